"""Changes to the values of places and lanes. A row for all products or periods can be changed for only one of them."""

import numpy as np

from scxl.data import schema
from scxl.data.arrays import Ints, Mask
from scxl.data.columns import ABSENT, ONE, ZERO, Kind
from scxl.data.problems import SHEET_STEP
from scxl.reading.assembly.draft import Draft
from scxl.reading.assembly.filters import axis_filter, place_filter
from scxl.reading.assembly.groups import Groups
from scxl.reading.assembly.lane_values import PRICE_FIELDS, Lanes
from scxl.reading.assembly.what_ifs.changes import Change
from scxl.reading.typed.what_ifs import ADD, SET


def places_of(draft: Draft, groups: Groups, change: Change, column: str, kind: Kind | None) -> Mask:
    """Those of a kind that Name or To stands for."""
    named = place_filter(draft, groups, change.row.rows, 0, column, kind)
    of_kind = np.full(len(draft.nodes.kind), True) if kind is None else draft.nodes.kind == kind
    return of_kind if named is None else of_kind & named


def _cases(draft: Draft, groups: Groups, change: Change, entities: Mask) -> Mask:
    """With the axes of a field's values."""
    cases = entities[:, None, None, None]
    for axis, shape in (("Product", (-1, 1, 1)), ("Period", (-1, 1))):
        if (chosen := axis_filter(draft, groups, change.row.rows, 0, axis)) is not None:
            if axis not in change.column.varies:
                cure = "Clear this cell." + " For one product, change Supply, Production or Handling." * (
                    axis == "Product"
                )
                raise change.refusal(draft, axis, f"Here {change.column.name} cannot differ by {axis.lower()}. {cure}")
            cases = cases & chosen.reshape(shape)
    return cases


def _apply(draft: Draft, change: Change, cases: Mask) -> None:
    index, cases = np.broadcast_arrays(draft.values[change.column.field], cases)
    cases = cases if change.operation == SET else cases & change.has_figure(index)
    if not cases.any():
        raise change.no_cell(draft)
    changed = index.copy()
    changed[cases] = change.applied(draft, index[cases])
    draft.values[change.column.field] = changed


def change_places(draft: Draft, groups: Groups, change: Change, level_site: Ints, is_component: Mask) -> None:
    if change.row.text("To"):
        raise change.refusal(draft, "To", "To is only for lanes. Clear it.")
    nodes, field = places_of(draft, groups, change, "Name", change.table.kind), change.column.field
    cases = _cases(draft, groups, change, nodes[level_site] if change.column.entity == "level" else nodes)
    if field == "demand" and not (change.row.text("Product") and change.row.text("Name")):
        # Only what is in demand is meant, unless nothing is yet.
        typed = cases & (draft.values[field] > ABSENT)
        cases = typed if typed.any() else cases & (~is_component[:, None, None] | bool(change.row.text("Product")))
    _apply(draft, change, cases)
    for other, cell in (("must_use", ZERO), ("can_use", ONE)) if field == "status" else ():
        draft.values[other] = np.where(cases, cell, draft.values[other])


def lane_cases(draft: Draft, groups: Groups, change: Change, origin: Ints, destination: Ints) -> Mask:
    start, end = change.kinds or (None, None)
    chosen = (
        places_of(draft, groups, change, "Name", start)[origin]
        & places_of(draft, groups, change, "To", end)[destination]
    )
    return _cases(draft, groups, change, chosen)


def sets_price(change: Change) -> bool:
    """Whether it gives lanes a price of their own, which takes the place of any from Lane rates."""
    is_figure = change.operation == SET and not isinstance(change.value, int)
    return is_figure and change.table is schema.LANES and change.column.field in PRICE_FIELDS


def change_lanes(draft: Draft, groups: Groups, change: Change, lanes: Lanes) -> None:
    cases, index = lane_cases(draft, groups, change, lanes.origin, lanes.destination), draft.values[change.column.field]
    if change.table is schema.LANE_RATES:
        own = [cell for rows in draft.tables[change.table] for cell in rows.cells(change.column.name).tolist()]
        is_own = np.isin(index, own) | (draft.cells.address[index] < 0) | _is_changed(draft, change, index)
        rated = np.any([span.covers(lanes.origin, lanes.destination) for span in lanes.spans], axis=0)
        cases = cases & is_own & np.reshape(rated, (-1, 1, 1, 1))
    if sets_price(change):
        cases = cases & (index > ABSENT)
    elif change.column.field == "rate" and isinstance(change.value, int):
        # A dash as the Rate means no lane.
        draft.values["lane_cost"] = np.where(cases & (index > ABSENT), ABSENT, draft.values["lane_cost"])
        return
    elif change.column.field == "lane_cost" and change.operation != SET:
        cases = cases & ((index > ABSENT) | ((index == ZERO) & (change.operation == ADD)))
    _apply(draft, change, cases)


def _is_changed(draft: Draft, change: Change, index: Ints) -> Mask:
    """The cells that an earlier row of the what-if made."""
    return np.asarray(draft.cells.address[index] // SHEET_STEP == change.row.at("What-if") // SHEET_STEP)
