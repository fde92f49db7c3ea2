"""The rows of Shipments, matched to places, products and periods, and added up."""

from dataclasses import replace

import numpy as np

from scxl.data import schema
from scxl.data.arrays import Floats, Ints
from scxl.data.columns import LEGAL_LANES, Kind, Role
from scxl.data.problems import MOST_PER_SHEET
from scxl.data.shipments import Shipments
from scxl.reading.assembly.draft import Draft
from scxl.reading.assembly.groups import places_named
from scxl.reading.assembly.names import MOST_SUGGESTIONS, UNKNOWN, shipments_are_demand
from scxl.reading.mapping.meanings import kind_of
from scxl.reading.text.periods import days_in, period_finder
from scxl.reading.text.words import did_you_mean
from scxl.reading.typed.rows import Labels, Rows
from scxl.reading.typed.values import BLANK

# Where a name is that of several kinds of place, these legs are taken first.
LIKELIEST = ((Kind.DC, Kind.CUSTOMER), (Kind.PLANT, Kind.DC), *LEGAL_LANES)


def read_shipments(draft: Draft) -> Shipments | None:
    """Without any other Demand, it also adds that table."""
    blocks = [rows for rows in draft.tables[schema.SHIPMENTS] if len(rows)]
    if not blocks:
        return None
    keys = np.hstack(
        [[*_ends(draft, rows), _modes(draft, rows), _products(draft, rows), _periods(draft, rows)] for rows in blocks]
    )
    if draft.problems.failed:
        return None
    quantity, paid = (np.concatenate([_numbers(draft, rows, name) for rows in blocks]) for name in ("Quantity", "Cost"))
    first, group = _groups(keys)
    address, has_cost = np.concatenate([rows.address for rows in blocks]), ~np.isnan(paid)
    _warn_of_blanks(draft, address[np.isnan(quantity)], "Quantity", "so it counts as moving nothing")
    quantity = np.nan_to_num(quantity)
    if has_cost.any():
        _warn_of_blanks(draft, address[~has_cost & (quantity != 0)], "Cost", "so the books look cheaper than they are")
    sums = [np.bincount(group, each).astype(float) for each in (quantity, np.nan_to_num(paid), quantity * has_cost)]
    origin, destination, mode, product, period = keys[:, first]
    found = Shipments(
        origin, destination, mode, product, period, sums[0], sums[1], sums[2], address[first], bool(has_cost.any())
    )
    if shipments_are_demand(draft.tables):
        _add_demand(draft, found)
    return found


def _warn_of_blanks(draft: Draft, address: Ints, column: str, effect: str) -> None:
    if address.size:
        more = f", like {len(address) - 1:,} more" * (len(address) > 1)
        draft.problems.warn(int(address[0]), f"This shipment has no {column}{more}, {effect}.")


def _groups(keys: Ints) -> tuple[Ints, Ints]:
    """For columns of keys from −1 up: the first of each kind, and each one's number among those."""
    joined = np.ravel_multi_index(tuple(keys + 1), keys.max(axis=1) + 2)
    _, first, group = np.unique(joined, return_index=True, return_inverse=True)
    return first, group


def _numbers(draft: Draft, rows: Rows, column: str) -> Floats:
    return np.where(rows.cells(column) == BLANK, np.nan, draft.cells.corners[rows.cells(column), 0])


def _options(draft: Draft, rows: Rows, end: str) -> tuple[Ints, list[list[int]]]:
    """For each row, a number into a list of the places that its From or its To could be."""
    names, types = rows.keys[end], rows.labels(f"{end} type")
    first, group = _groups(np.array([names.codes, types.codes]))
    options, unknown = [], 0
    for row in first.tolist():
        text, kind = names.text(row) or "", kind_of(types.text(row) or "")
        options.append(places_named(draft, text, kind).tolist())
        if not options[-1] and (unknown := unknown + 1) <= MOST_PER_SHEET + 1:
            hint = did_you_mean(text, draft.nodes.names) if unknown <= MOST_SUGGESTIONS else ""
            cure = "Correct the name, or list the place; a site that is gone may have Status Closed."
            draft.problems.error(int(names.address[row]), f'"{text}" is no site or customer.{hint} {cure}')
    return group, options


def _ends(draft: Draft, rows: Rows) -> Ints:
    (start, origins), (end, destinations), kind = (
        _options(draft, rows, "From"),
        _options(draft, rows, "To"),
        draft.nodes.kind.tolist(),
    )
    first, group = _groups(np.array([start, end]))
    chosen, doubts = [], []
    for row in first.tolist():
        pairs = [(one, other) for one in origins[start[row]] for other in destinations[end[row]]]
        legal = [pair for pair in pairs if (kind[pair[0]], kind[pair[1]]) in LEGAL_LANES and pair[0] != pair[1]]
        legal.sort(key=lambda pair: LIKELIEST.index((kind[pair[0]], kind[pair[1]])))
        chosen.append((legal or pairs or [(UNKNOWN, UNKNOWN)])[0])
        doubts += [(row, chosen[-1])] * (len(legal) > 1)
    for row, (one, other) in doubts[:1]:
        leg = f"from the {Kind(kind[one]).noun} to the {Kind(kind[other]).noun}"
        others = f", as on {len(doubts) - 1:,} more lanes" * (len(doubts) > 1)
        message = f"Several kinds of place have these names{others}. This is taken to go {leg}."
        draft.problems.warn(int(rows.address[row]), f'{message} Add columns "From type" and "To type" to say.')
    return np.array(chosen).T[:, group]


def _modes(draft: Draft, rows: Rows) -> Ints:
    labels, modes = rows.labels("Mode"), draft.axes["Mode"]
    numbers = labels.mapped(modes.numbers(labels))
    for row in np.flatnonzero(numbers == UNKNOWN)[: int(bool(modes.names))].tolist():
        message = f'"{labels.text(row)}" is not one of the study\'s modes. Such rows are priced as if they named none.'
        draft.problems.warn(int(labels.address[row]), message)
    return np.maximum(numbers, BLANK)


def _on_axis(draft: Draft, rows: Rows, axis: str) -> Ints:
    """BLANK where a row does not say, and there is more than one."""
    labels, register = rows.labels(axis), draft.axes[axis]
    if not register.names and labels.texts:
        draft.problems.note(
            int(labels.address[0]), f"The study has no {axis.lower()}s, so the shipments of all are added up."
        )
    numbers = register.match(labels, draft.problems) if register.names else np.zeros(len(rows), int)
    return np.where(numbers == BLANK, 0, numbers) if len(register) <= 1 else numbers


def _required(draft: Draft, rows: Rows, numbers: Ints, message: str) -> Ints:
    for address in rows.address[numbers == BLANK][:1].tolist():
        draft.problems.error(address, message)
    return numbers


def _products(draft: Draft, rows: Rows) -> Ints:
    message = "The study has several products, and this shipment names none. Fill in a Product column."
    return _required(draft, rows, _on_axis(draft, rows, "Product"), message)


def _periods(draft: Draft, rows: Rows) -> Ints:
    numbers = _on_axis(draft, rows, "Period")
    if (undated := np.flatnonzero(numbers == BLANK)).size and "Date" in rows.keys:
        numbers[undated] = _by_date(draft, rows.keys["Date"][undated])
    return _required(draft, rows, numbers, "The study has several periods. Give this shipment a Period or a Date.")


def _by_date(draft: Draft, dates: Labels) -> Ints:
    if not (find := period_finder(draft.axes["Period"].names)):
        cure = "Add a Period column, or name them like 2026, Q1 2026 or Mar 2026."
        draft.problems.error(int(dates.address[0]), f"The periods' names do not say which dates are in them. {cure}")
        return np.full(len(dates.codes), UNKNOWN)
    days = days_in(dates.texts)
    found = {day: find(day) for day in set(days) if day}
    numbers = dates.mapped([UNKNOWN if day is None or (at := found[day]) is None else at for day in days])
    for row in np.flatnonzero(numbers == UNKNOWN)[: MOST_PER_SHEET + 1].tolist():
        fault = (
            "is in none of the periods. Add one, or delete the row."
            if days[dates.codes[row]]
            else "is not clearly a date. Type it as 2026-03-31."
        )
        draft.problems.error(int(dates.address[row]), f'"{dates.text(row)}" {fault}')
    return numbers


def _add_demand(draft: Draft, shipments: Shipments) -> None:
    delivered = np.flatnonzero(draft.nodes.kind[shipments.destination] == Kind.CUSTOMER)
    if not len(delivered):
        return
    customer = shipments.destination[delivered] - draft.nodes.start(Kind.CUSTOMER)
    keys = np.array([customer, shipments.product[delivered], shipments.period[delivered]])
    first, group = _groups(keys)
    address, totals = shipments.address[delivered][first], np.bincount(group, shipments.quantity[delivered])
    registers = {
        "Customer": draft.nodes.of_kind[Kind.CUSTOMER],
        "Product": draft.axes["Product"],
        "Period": draft.axes["Period"],
    }
    labels = {
        name: Labels(codes, register.names, address)
        for (name, register), codes in zip(registers.items(), keys[:, first], strict=True)
        if register.names
    }
    draft.cells, cells = draft.cells.extended(np.maximum(totals, 0)[:, None] * np.ones(4), address, Role.DEMAND)
    draft.tables[schema.DEMAND].append(replace(Rows(schema.DEMAND, address, labels), values={"Demand": cells}))
    draft.problems.note(int(address.min()), "There is no Demand, so what was shipped to each customer is its demand.")
