"""Distances on a plane or on the globe, between points that are vectors either way."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from scxl.data.arrays import Floats
from scxl.geography.globe import degrees_of, vectors_of


@dataclass(frozen=True)
class Space:
    """`radius` is the Earth's in the unit of distance, or None for a plane."""

    radius: float | None

    def points_of(self, coordinates: Floats) -> Floats:
        return coordinates if self.radius is None else vectors_of(*coordinates.T)

    def coordinates_of(self, points: Floats) -> Floats:
        return points if self.radius is None else np.column_stack(degrees_of(points))

    def lengths(self, chords: Floats) -> Floats:
        return chords if self.radius is None else 2 * self.radius * np.arcsin(np.minimum(chords / 2, 1.0))

    def between(self, some: Floats, others: Floats) -> Floats:
        """Every distance from one of the first to one of the second."""
        return self.lengths(cdist(some, others))

    def onto(self, points: Floats) -> Floats:
        """The nearest points that are in the space."""
        if self.radius is None:
            return points
        return points / np.maximum(np.linalg.norm(points, axis=-1, keepdims=True), np.finfo(float).tiny)

    def headings(self, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
        """For each pair, the direction in which to set out, and the distance (on the globe, in radians)."""
        step = ends - starts
        distance = np.sqrt(np.einsum("ij,ij->i", step, step))
        if self.radius is not None:
            step += starts * (distance**2 / 2)[:, None]
            distance = 2 * np.arcsin(np.minimum(distance / 2, 1.0))
        size = distance if self.radius is None else np.sin(distance)
        return step / np.maximum(size, np.finfo(float).tiny)[:, None], distance
