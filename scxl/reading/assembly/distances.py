"""How far apart places are: as typed, either way, or else from their coordinates."""

from dataclasses import dataclass

import numpy as np

from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.columns import ABSENT
from scxl.data.schema import FIELDS
from scxl.geography.globe import EARTH_RADIUS_KM
from scxl.reading.assembly.draft import Draft, over
from scxl.reading.assembly.lane_blocks import Block, distinct, identity, only_distance, positions
from scxl.reading.text.units import KM_IN
from scxl.reading.typed.values import BLANK

KM = "km"


@dataclass(frozen=True, eq=False)
class Typed:
    """The typed distances, by lane identity. `cells` ends in a BLANK row, for lanes that have none.

    A `shared` distance was given on its own and with no Mode, so it serves every mode.
    """

    identities: Ints
    cells: Ints
    shared: Mask


def typed_distances(draft: Draft, blocks: list[Block]) -> Typed:
    giving = [block for block in blocks if (block.rows.cells("Distance") != BLANK).any()]
    lanes = [identity(draft, block.origin, block.destination, block.mode) for block in giving]
    given = [lane[block.rows.cells("Distance") != BLANK] for block, lane in zip(giving, lanes, strict=True)]
    identities = distinct(given)
    count, column = len(identities) + 1, FIELDS["distance"]
    cells: Ints = np.full((count, 1, 1, 1), BLANK, np.int32)
    shared = np.zeros(count, bool)
    for standing in sorted({block.standing for block in giving}):
        parts = []
        for block, lane in zip(giving, lanes, strict=True):
            if block.standing == standing:
                at, typed = positions(identities, lane), block.rows.cells("Distance")
                parts.append(block.entries(column, at, typed))
                shared[at[only_distance(block.rows) & (block.mode == BLANK)]] = True
        cells = over(draft.overlay(column, parts, count), cells)
    return Typed(identities, cells, shared)


def own_distance(draft: Draft, typed: Typed, origin: Ints, destination: Ints, mode: Ints | int) -> Ints:
    """The cells typed for exactly these lanes, or BLANK."""
    return typed.cells[_rows(draft, typed, origin, destination, mode)]


def any_distance(draft: Draft, typed: Typed, origin: Ints, destination: Ints, mode: Ints | int) -> Ints:
    """The cells typed for these lanes or their way back, by their own mode or else for all modes; or BLANK."""
    if not len(typed.identities):
        return np.full((len(origin), 1, 1, 1), BLANK, np.int32)
    found = over(
        own_distance(draft, typed, origin, destination, mode), own_distance(draft, typed, destination, origin, mode)
    )
    if np.any(mode != BLANK):
        for ends in ((origin, destination), (destination, origin)):
            at = _rows(draft, typed, *ends, BLANK)
            found = over(found, typed.cells[np.where(typed.shared[at], at, -1)])
    return found


def _rows(draft: Draft, typed: Typed, origin: Ints, destination: Ints, mode: Ints | int) -> Ints:
    return np.maximum(positions(typed.identities, identity(draft, origin, destination, mode)), -1)


def shortest(draft: Draft, cells: Ints) -> Floats:
    """One figure for each lane's typed distance: the middle of a range, and the least of several. NaN for none."""
    middle = draft.cells.corners[np.where(cells == BLANK, ABSENT, cells)].mean(axis=-1)
    return np.fmin.reduce(middle, axis=(1, 2, 3))


def _exact(draft: Draft, field: str) -> Floats:
    return draft.cells.corners[draft.values[field][:, 0, 0, 0], 0]


def is_on_plane(draft: Draft) -> bool:
    return not np.isnan(_exact(draft, "x") + _exact(draft, "y")).all()


def has_coordinates(draft: Draft) -> Mask:
    first, second = ("x", "y") if is_on_plane(draft) else ("latitude", "longitude")
    return ~np.isnan(_exact(draft, first) + _exact(draft, second))


def straight(draft: Draft, origin: Ints, destination: Ints) -> Floats:
    """The distance on the plane or along a great circle, in the study's unit. NaN where a place has no coordinates."""
    if is_on_plane(draft):
        x, y = _exact(draft, "x"), _exact(draft, "y")
        return np.hypot(x[destination] - x[origin], y[destination] - y[origin])
    north, east = np.radians(_exact(draft, "latitude")), np.radians(_exact(draft, "longitude"))
    if np.isnan(north).all():
        return np.full(len(origin), np.nan)
    half = np.sin((north[destination] - north[origin]) / 2) ** 2
    half += np.cos(north[origin]) * np.cos(north[destination]) * np.sin((east[destination] - east[origin]) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(half, 1.0))) / KM_IN[draft.distance_unit or KM]
