"""The lanes that each row of Lane rates prices: every pair of its places that has a distance."""

from dataclasses import dataclass, replace

import numpy as np

from scxl.data import limits, schema
from scxl.data.arrays import Ints, Mask
from scxl.data.columns import ABSENT, Kind
from scxl.data.problems import figure, locate
from scxl.reading.assembly.distances import Typed, any_distance, has_coordinates, shortest, straight
from scxl.reading.assembly.draft import Draft
from scxl.reading.assembly.groups import Groups, by_product, places_grouped, places_named, unknown_place
from scxl.reading.assembly.lane_blocks import (
    BY_GROUP,
    BY_KIND,
    BY_NAME,
    IS_LEGAL,
    Block,
    Standing,
    goes_both_ways,
    identity,
    legal_pairs,
)
from scxl.reading.assembly.names import UNKNOWN
from scxl.reading.assembly.side_tables import number
from scxl.reading.mapping.sheets import kind_of
from scxl.reading.text.words import name_key
from scxl.reading.typed.rows import Labels, Rows
from scxl.reading.typed.values import BLANK

_PRICES = ("Rate", "Cost per load", "Minimum charge", "Tariff")
# Other tools write a factor of 1.17 as 17, and no road is five times the straight line.
SUSPECT_ROAD_FACTOR = 5


@dataclass(frozen=True, eq=False)
class Span:
    """One row of Lane rates, one way."""

    rows: Rows
    origins: Mask
    destinations: Mask
    mode: int
    keys: Ints
    standing: Standing
    grouped: bool
    road_factor: float
    longest: float

    @property
    def address(self) -> int:
        return int(self.rows.address[0])

    def covers(self, origin: Ints, destination: Ints) -> Mask:
        return self.origins[origin] & self.destinations[destination]


def read_spans(draft: Draft, groups: Groups) -> list[Span]:
    spans = []
    for typed in draft.tables[schema.LANE_RATES]:
        rate = np.where(typed.cells("Rate") == ABSENT, BLANK, typed.cells("Rate"))
        for rows, grouped in by_product(draft, groups, replace(typed, values=typed.values | {"Rate": rate})):
            mode, keys = draft.axes["Mode"].match(rows.labels("Mode"), draft.problems), draft.keys(rows)
            for row in np.flatnonzero(mode != UNKNOWN).tolist():
                spans += _spans(draft, groups, rows[np.array([row])], int(mode[row]), keys[:, [row]], grouped)
    return spans


def _spans(draft: Draft, groups: Groups, rows: Rows, mode: int, keys: Ints, grouped: bool) -> list[Span]:
    starts, ends = (_end(draft, groups, rows.keys[name]) for name in ("From type", "To type"))
    if not starts or not ends:
        return []
    (origins, first_kinds, first), (destinations, second_kinds, second) = starts, ends
    legal = IS_LEGAL[first_kinds][:, second_kinds].any()
    if not legal or all(rows.cells(name)[0] == BLANK for name in _PRICES):
        cure = "Type its Rate, Cost per load or Tariff." if legal else "Goods cannot go that way: change a type."
        draft.problems.error(int(rows.address[0]), f"This row prices no lanes. {cure}")
        return []
    _warn_of_stand_in(draft, rows)
    longest = number(rows, 0, "Longest distance", draft.cells)
    span = Span(
        rows=rows,
        origins=origins,
        destinations=destinations,
        mode=mode,
        keys=keys,
        standing=Standing(False, first + second),
        grouped=grouped,
        road_factor=_road_factor(draft, rows),
        longest=np.inf if longest is None else longest,
    )
    if not goes_both_ways(draft, rows)[0]:
        return [span]
    back = span.standing._replace(forward=False)
    return [span, replace(span, origins=destinations, destinations=origins, standing=back)]


def _end(draft: Draft, groups: Groups, labels: Labels) -> tuple[Mask, Ints, int] | None:
    """The places that From type or To type stands for, their kinds, and how closely it names them."""
    text, address, kinds = labels.text(0) or "", int(labels.address[0]), draft.nodes.kind
    kind, group = kind_of(text), groups.get(name_key(text))
    if kind is not None and not (group and group.listed):
        if group and len(group.places) and not np.array_equal(group.places, np.flatnonzero(kinds == kind)):
            message = f'"{text}" is read as all {kind.noun}s, not as the group of that name. To use it, rename it.'
            draft.problems.warn(address, message)
        return kinds == kind, np.array([kind]), BY_KIND
    members = places_grouped(draft, groups, text, address)
    places = members if len(members) else places_named(draft, text)
    if not len(places):
        draft.problems.error(address, unknown_place(draft, groups, text, kinds_too=True))
        return None
    return np.isin(np.arange(len(kinds)), places), np.unique(kinds[places]), BY_GROUP if len(members) else BY_NAME


def _warn_of_stand_in(draft: Draft, rows: Rows) -> None:
    sheet, _ = locate(int(rows.address[0]), draft.problems.sheets)
    if sheet == schema.GREENFIELD_RATES and number(rows, 0, "Rate", draft.cells) == schema.STAND_IN_RATE:
        message = "This Rate is still greenfield's stand-in, so its cost is only units × distance. Type your own."
        draft.problems.warn(int(draft.cells.address[rows.cells("Rate")[0]]), message)


def _road_factor(draft: Draft, rows: Rows) -> float:
    factor = number(rows, 0, "Road factor", draft.cells)
    if factor is None:
        return 1.0
    address = int(draft.cells.address[rows.cells("Road factor")[0]])
    if factor < 1:
        draft.problems.error(address, "Road factor is below 1. Type one such as 1.25 for 25% more.")
    elif factor >= SUSPECT_ROAD_FACTOR:
        draft.problems.warn(
            address,
            f"Road factor makes each road {figure(factor)} times the straight line. "
            f"For {figure(factor)}% more, type {figure(1 + factor / 100)}.",
        )
    return factor


def kinds_priced(draft: Draft, spans: list[Span]) -> set[tuple[Kind, Kind]]:
    kind = draft.nodes.kind
    return {
        (Kind(first), Kind(second))
        for span in spans
        for first in np.unique(kind[span.origins]).tolist()
        for second in np.unique(kind[span.destinations]).tolist()
    }


def rated_block(draft: Draft, span: Span, typed: Typed, listed: list[Block]) -> Block:
    """The span's lanes. Their Distance is the one from coordinates, which a typed one overrides later."""
    origin, destination = legal_pairs(draft, np.flatnonzero(span.origins), np.flatnonzero(span.destinations))
    by_road = straight(draft, origin, destination) * span.road_factor
    as_typed = shortest(draft, any_distance(draft, typed, origin, destination, span.mode))
    length = np.where(np.isnan(as_typed), by_road, as_typed)
    if np.isnan(length).any():
        _report_unplaced(draft, origin, destination, ~np.isnan(length), listed)
    near = np.flatnonzero(length <= span.longest)
    limits.require_flows(len(near))
    computed = np.flatnonzero(~np.isnan(by_road[near]))
    distance = np.full(len(near), BLANK, np.int32)
    distance[computed] = draft.exact_cells(by_road[near][computed], np.full(len(computed), span.address))
    values = {
        name: np.full(len(near), cells[0])
        for name, cells in span.rows.values.items()
        if span.rows.table[name].field and cells[0] != BLANK
    }
    rows = Rows(schema.LANES, np.full(len(near), span.address), {}, values | {"Distance": distance})
    mode, keys = np.full(len(near), span.mode), np.repeat(span.keys, len(near), axis=1)
    return Block(rows, origin[near], destination[near], mode, keys, span.standing, span.grouped)


def _report_unplaced(draft: Draft, origin: Ints, destination: Ints, measured: Mask, listed: list[Block]) -> None:
    """A place with no coordinates and no typed distance was forgotten, unless its lanes are typed out."""
    ends = np.array([origin, destination])
    unplaced = np.flatnonzero(~has_coordinates(draft))
    typed = [identity(draft, block.origin, block.destination, BLANK) for block in listed]
    is_listed = np.isin(identity(draft, origin, destination, BLANK), np.concatenate([np.zeros(0, np.int64), *typed]))
    names, address, with_lanes = draft.nodes.names, draft.nodes.address, set(ends[:, is_listed].ravel().tolist())
    for node in np.setdiff1d(np.intersect1d(unplaced, ends), ends[:, measured]).tolist():
        if node in with_lanes:
            message = f"{names[node]} has no coordinates or distances, so Lane rates gives it no lanes."
            draft.problems.warn(int(address[node]), f"{message} Type them if it needs more than its own.")
        elif node in draft.located:
            draft.unplaced.add(node)
            draft.problems.insist(draft.located[node].address, draft.located[node].remark)
        else:
            message = f"{names[node]} needs a Latitude and a Longitude, as Lane rates prices its lanes."
            draft.problems.error(int(address[node]), f"{message} Type them, or its City, or its distances.")
