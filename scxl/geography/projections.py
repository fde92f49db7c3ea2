"""A map projection that suits some places. Both keep areas true, and give x to the east and y to the north."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from scxl.data.arrays import Floats
from scxl.geography.globe import degrees_of, vectors_of

# Places that reach further than this many degrees from their middle get a map of the world.
WIDEST_REGION = 50.0
# A regional map shows nothing beyond this many degrees. An outline that passes it is drawn along the rim.
RIM = 100.0
# World maps are usually cut in the Bering Strait. So many of the widest gaps between places are tried instead.
USUAL_CUT, MOST_GAPS = -170.0, 20
# The coefficients of the Equal Earth projection (Šavrič, Patterson and Jenny, 2018).
A1, A2, A3, A4 = 1.340264, -0.081106, 0.000893, 0.003796


@dataclass(frozen=True)
class Regional:
    """Lambert's azimuthal projection about a centre."""

    latitude: float
    longitude: float

    @cached_property
    def _axes(self) -> Floats:
        """East, north and up at the centre, as columns."""
        up, east = vectors_of(np.array([self.latitude, 0.0]), np.array([self.longitude, self.longitude + 90]))
        return np.column_stack([east, np.cross(up, east), up])

    def _local(self, latitude: Floats, longitude: Floats) -> tuple[Floats, Floats, Floats]:
        """How far each point lies to the east and the north, and its angle from the centre."""
        east, north, up = (vectors_of(latitude, longitude) @ self._axes).T
        return east, north, np.arccos(np.clip(up, -1, 1))

    def reach(self, latitude: Floats, longitude: Floats) -> Floats:
        return np.degrees(self._local(latitude, longitude)[2])

    def points(self, latitude: Floats, longitude: Floats) -> Floats:
        x, y, angle = self._local(latitude, longitude)
        radius = 2 * np.sin(np.minimum(angle, np.radians(RIM)) / 2)
        return np.column_stack([x, y]) * (radius / np.maximum(np.hypot(x, y), 1e-300))[:, None]

    def lines(self, outline: Floats) -> list[Floats]:
        return [self.points(*outline.T)] if self.reach(*outline[:: len(outline) // 20 + 1].T).min() < RIM else []


@dataclass(frozen=True)
class World:
    """The Equal Earth projection about a meridian."""

    longitude: float
    latitude: float = 0.0

    def points(self, latitude: Floats, longitude: Floats) -> Floats:
        return _equal_earth(latitude, (longitude - self.longitude + 180) % 360 - 180)

    def lines(self, outline: Floats) -> list[Floats]:
        """An outline that crosses the map's edge shows on both sides."""
        east = np.unwrap((outline[:, 1] - self.longitude + 180) % 360 - 180, period=360)
        turns = (east + turn for turn in (-360, 0, 360))
        return [_equal_earth(outline[:, 0], each.clip(-180, 180)) for each in turns if (np.abs(each) < 180).any()]


def _equal_earth(latitude: Floats, longitude: Floats) -> Floats:
    t = np.arcsin(np.sqrt(3) / 2 * np.sin(np.radians(latitude)))
    slope = A1 + 3 * A2 * t**2 + 7 * A3 * t**6 + 9 * A4 * t**8
    x = 2 * np.radians(longitude) * np.cos(t) / (np.sqrt(3) * slope)
    return np.column_stack([x, A1 * t + A2 * t**3 + A3 * t**7 + A4 * t**9])


def _middle_meridian(longitude: Floats, lanes: Floats) -> float:
    """The map is cut between two places, where the fewest lanes cross: at the usual cut if it can, or else in the
    middle of the widest such gap."""
    around = np.unique(longitude)
    gaps = np.diff(around, append=around[0] + 360)
    widest = np.argsort(-gaps, kind="stable")[:MOST_GAPS]
    cuts = around[widest] + gaps[widest] / 2

    def crossings(cut: float) -> int:
        return int((np.abs(np.diff((lanes - cut) % 360, axis=1)) > 180).sum())

    best = min(cuts.tolist(), key=crossings)
    # With no place between the two cuts, one way round or the other, they lie in the same gap.
    between = (around - best) % 360 < (USUAL_CUT - best) % 360
    is_usual = between.all() or not between.any()
    return (USUAL_CUT if is_usual else best) % 360 - 180


def projection_for(latitude: Floats, longitude: Floats, lanes: Floats) -> Regional | World:
    """`lanes` has the longitudes of each lane's two ends."""
    vectors = vectors_of(latitude, longitude)
    north, east = degrees_of((vectors.min(axis=0) + vectors.max(axis=0)) / 2)
    regional = Regional(float(north), float(east))
    if regional.reach(latitude, longitude).max() <= WIDEST_REGION:
        return regional
    return World(_middle_meridian(longitude, lanes))
