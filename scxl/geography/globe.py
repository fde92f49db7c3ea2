"""Places as points on a sphere of radius 1, where the date line and the poles are nothing special."""

import numpy as np

from scxl.data.arrays import Floats

EARTH_RADIUS_KM = 6371.0088


def vectors_of(latitude: Floats, longitude: Floats) -> Floats:
    north, east = np.radians(latitude), np.radians(longitude)
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=-1)


def degrees_of(vectors: Floats) -> tuple[Floats, Floats]:
    """Latitudes and longitudes."""
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def km_of(chords: Floats) -> Floats:
    """The great-circle distances between points that lie these straight lines apart."""
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chords / 2, 1.0))
