"""Natural Earth's countries, lakes and borders of states, as `building` stores them."""

from functools import cache
from pathlib import Path

import numpy as np

from scxl.data.arrays import Floats, Ints
from scxl.geography.globe import vectors_of

OUTLINES = Path(__file__).with_name("data") / "outlines.npz"
# Coordinates are kept as whole steps of this many degrees, which is about 400 m.
STEP = 0.004
COARSE_LAND, FINE_LAND, LAKES, BORDERS = "coarse", "fine", "lakes", "borders"


# A line of this many points may enclose a whole map without coming near it.
LONG = 200


@cache
def _stored(layer: str) -> tuple[Floats, Ints]:
    with np.load(OUTLINES) as stored:
        return np.cumsum(stored[layer], axis=1).T * STEP, np.append(0, stored[f"{layer}_ends"])


def outlines(layer: str, centre: tuple[float, float], degrees: float) -> list[Floats]:
    """The lines of (latitude, longitude) that may show within so many degrees of a centre.

    Rings of land come largest first, so that an enclave is drawn over its host.
    """
    points, ends = _stored(layer)
    nearness = np.maximum.reduceat(vectors_of(*points.T) @ vectors_of(*np.array(centre)), ends[:-1])
    shown = (nearness >= np.cos(np.radians(min(degrees, 180)))) | (np.diff(ends) >= LONG)
    return [points[ends[at] : ends[at + 1]] for at in np.flatnonzero(shown)]
