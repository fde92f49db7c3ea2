"""Rows that name the same thing, and differ in a column that is not used. They are never merged in silence."""

import numpy as np

from scxl.data import schema
from scxl.data.arrays import Ints
from scxl.data.columns import Role, Type
from scxl.data.problems import MOST_PER_SHEET, Problems, listing
from scxl.reading.mapping.blocks import ListBlock
from scxl.reading.mapping.headers import names_town
from scxl.reading.mapping.layout import is_index
from scxl.reading.text.words import name_key, text_of
from scxl.reading.typed.rows import Labels

# In these, a row is the one statement about what its keys name.
KEYED = (*schema.PLACES.values(), *schema.DETAILS, schema.LANES, schema.RECIPES, schema.PRODUCTS, schema.MODES)
# Two equal rates are one rate. Two equal amounts may be one amount or two.
AMOUNTS = ("Fixed cost", "Operating cost", "Setup cost", "Minimum", "Quantity")


def twin_rows(block: ListBlock, problems: Problems) -> Ints:
    """Reports them, and gives their positions in the body, so that they cause no second error."""
    layout, found = block.layout, []
    is_demand = layout.table in (schema.DEMAND, schema.CUSTOMERS)
    if layout.table not in KEYED or layout.column_of("Order") is not None:
        return np.zeros(0, int)
    others = [at for at in block.unused_columns() if not _only_counts(block, at)] + _addresses(block)
    if not (others or is_demand):
        return np.zeros(0, int)
    values = {at: heading.column for at, heading in layout.headings.items() if heading.column.type is not Type.NAME}
    for first, second in _pairs(block):
        one, other = (layout.grid.values[layout.body[row]] for row in (first, second))
        same = {at: name_key(text_of(one[at])) == name_key(text_of(other[at])) for at in (*values, *others)}
        both = [at for at in values if one[at] != "" and other[at] != ""]
        amounts = [at for at in both if values[at].role in (Role.DEMAND, Role.CAPACITY) or values[at].name in AMOUNTS]
        apart = [at for at in others if not same[at]]
        here, there = (layout.grid.address(layout.body[row], block.first_column) for row in (second, first))
        if apart and (amounts or not all(same[at] for at in both)):
            found.append(second)
            if len(found) <= MOST_PER_SHEET:
                problems.error(here, _differ(block, apart, problems.name(there), is_demand))
        elif any(values[at].role is Role.DEMAND and same[at] for at in amounts):
            problems.warn(
                here,
                f"This demand repeats that of {problems.name(there)}, and counts once. If they are two orders, list "
                "them on Demand with a column headed Order, and they add up.",
            )
    return np.array(found, int)


def _addresses(block: ListBlock) -> list[int]:
    """The columns that say where a place is. Only towns that are listed as such are told apart by them."""
    layout, name = block.layout, block.layout.column_of("Name")
    found = [at for at, heading in layout.headings.items() if heading.column in schema.TOWN]
    lists_towns = name is not None and names_town(layout.title(name))
    return [at for at in found if not (lists_towns and layout.headings[at].column.name == "State")]


def _only_counts(block: ListBlock, at: int) -> bool:
    """A column that a program added to number the rows."""
    layout = block.layout
    nameless = layout.title(at).lower().startswith(("unnamed", "index", "#", "row")) or not layout.title(at)
    return nameless and is_index(layout.grid.values[layout.body[:100], at])


def _pairs(block: ListBlock) -> list[tuple[int, int]]:
    """Each row that repeats the keys of an earlier one, after the first of those."""
    layout = block.layout
    keys = [at for at, heading in layout.headings.items() if heading.column.type is Type.NAME]
    keys = [at for at in keys if at not in _addresses(block)]
    # Faults in the names are reported when the list is read.
    codes = np.array(
        [Labels.of(layout.grid.values[layout.body, at], -np.ones_like(layout.body), Problems()).codes for at in keys]
    )
    if not codes.size:
        return []
    order = np.lexsort(codes)
    repeats = np.append(False, (np.diff(codes[:, order], axis=1) == 0).all(axis=0))
    first = order[np.maximum.accumulate(np.where(repeats, 0, np.arange(len(order))))]
    return sorted(zip(first[repeats].tolist(), order[repeats].tolist(), strict=True), key=lambda pair: pair[1])


def _differ(block: ListBlock, apart: list[int], other: str, is_demand: bool) -> str:
    layout = block.layout
    titles = listing([f'"{layout.title(at)}"' if layout.title(at) else "a column with no header" for at in apart], 3)
    axes = [name for name in ("Product", "Period", "Scenario", "Mode", "Level") if name in layout.table]
    axes += ["Order"] * (layout.table is schema.DEMAND)
    rename = f"If it is a {listing(axes, last='or')}, head it so, or say so in Mapping. Otherwise " if axes else ""
    cure = "add the rows up" if is_demand else "keep one row"
    if set(apart) <= set(_addresses(block)):
        return f"This row and {other} have one name, but differ in {titles}. Give each place a name of its own."
    return (
        f"This row and {other} name the same thing, and are told apart only by {titles}, which is not used. "
        f"{rename}{cure if rename else cure.capitalize()}."
    )
