"""Where a scene's places stand in a frame of pixels: on a map, on a plane, or in echelons."""

from dataclasses import dataclass, field

import numpy as np

from scxl.data.arrays import Floats
from scxl.geography import outlines
from scxl.geography.projections import Regional, World, projection_for
from scxl.report.drawing.scene import Scene

# Shares of the frame that are kept clear at each side, across and down, for the labels.
MAP_MARGIN, ECHELON_MARGIN = np.array([0.1, 0.07]), np.array([0.15, 0.03])
# A map is at least this many Earth radii across, which is 130 km. Below the second, it gets the finer coasts.
LEAST_SPAN, FINE_SPAN = 0.02, 0.25
# In a kind with more places than this, the closed ones shrink to leave the room to the open ones.
CROWD = 25


@dataclass(frozen=True, eq=False)
class Frame:
    """`points` are by place. The rest are lines in the same pixels, and are empty if there is no map."""

    points: Floats
    land: list[Floats] = field(default_factory=list)
    lakes: list[Floats] = field(default_factory=list)
    borders: list[Floats] = field(default_factory=list)


def framed(scene: Scene, width: int, height: int, beyond: float = 0.02, grain: float = 1.0) -> Frame:
    """Outlines reach `beyond` the frame by that share of it, and keep no detail finer than the `grain`."""
    size = np.array([width, height])
    if not scene.is_mapped:
        return Frame(_in_echelons(scene) * size * (1 - 2 * ECHELON_MARGIN) + size * ECHELON_MARGIN)
    known = ~np.isnan(scene.coordinates[:, 0])
    latitude, longitude = scene.coordinates[known].T
    ends = scene.coordinates[np.column_stack(scene.lanes[:2]), 1]
    projection = None if scene.is_on_plane else projection_for(latitude, longitude, ends)
    places = projection.points(latitude, longitude) if projection else scene.coordinates[known]
    low, high = places.min(axis=0), places.max(axis=0)
    least = LEAST_SPAN if projection else 1e-9 * float((high - low).max())
    scale = float((size * (1 - 2 * MAP_MARGIN) / np.maximum(high - low, least)).min())

    def in_pixels(points: Floats) -> Floats:
        return (points - (low + high) / 2) * [scale, -scale] + size / 2

    # Places without coordinates stand along the left edge.
    points = np.column_stack([np.full(len(known), 0.02), (np.cumsum(~known) - 0.5) / max((~known).sum(), 1)]) * size
    points[known] = in_pixels(places)
    if projection is None:
        return Frame(points)
    span = float(np.hypot(*size)) / scale

    def lines(layer: str) -> list[Floats]:
        reach = float(np.degrees(span * (1 + 2 * beyond))) if isinstance(projection, Regional) else 180.0
        found = (in_pixels(line) for line in _projected(projection, layer, reach))
        return [kept for line in found if len(kept := _clipped(line, size, beyond, grain)) > 1]

    land = outlines.FINE_LAND if span < FINE_SPAN else outlines.COARSE_LAND
    return Frame(points, lines(land), lines(outlines.LAKES), lines(outlines.BORDERS))


def _projected(projection: Regional | World, layer: str, reach: float) -> list[Floats]:
    near = outlines.outlines(layer, (projection.latitude, projection.longitude), reach)
    return [line for outline in near for line in projection.lines(outline)]


def _clipped(line: Floats, size: Floats, beyond: float, grain: float) -> Floats:
    """What lies outside is pressed onto the edge, which fills the same and takes only a few points."""
    low, high = -beyond * size, (1 + beyond) * size
    if (line.max(axis=0) < low).any() or (line.min(axis=0) > high).any():
        return line[:0]
    sides = (line <= low) * 1 + (line >= high) * 2
    like_neighbours = (sides == np.roll(sides, 1, axis=0)) & (sides == np.roll(sides, -1, axis=0))
    along_edge = like_neighbours.all(axis=1) & sides.any(axis=1)
    line = np.round(line.clip(low, high)[~along_edge] / grain) * grain
    return line[np.diff(line, axis=0, prepend=np.inf).any(axis=1)]


def _in_echelons(scene: Scene) -> Floats:
    """A column for each kind, in a square of side 1. Each place stands near its largest source, so few lanes cross."""
    points, kinds, (start, end, _) = np.zeros((len(scene.names), 2)), np.unique(scene.kind), scene.lanes
    for x, kind in zip(np.linspace(0, 1, len(kinds)), kinds, strict=True):
        nodes, feeding = np.flatnonzero(scene.kind == kind), scene.kind[start] < kind
        height = np.full(len(points), np.inf)
        height[end[feeding]] = points[start[feeding], 1]
        if len(nodes) > 6:
            nodes = nodes[np.lexsort((height[nodes], ~scene.is_open[nodes]))]
        is_open = scene.is_open[nodes]
        room = np.where(is_open | (len(nodes) <= CROWD), 1.0, 0.25 * max(is_open.mean(), 0.05))
        points[nodes, 0], points[nodes, 1] = x, (np.cumsum(room) - room / 2) / room.sum()
    return points
