"""Which amounts must be in one unit, and the meanings of a unit that hang on the rest of the study."""

from dataclasses import replace

import numpy as np

from scxl.data import schema
from scxl.data.columns import ABSENT, Kind
from scxl.reading.mapping.qualifiers import GOODS, VOLUME, WEIGHT
from scxl.reading.text.units import KG_IN, LITRES_IN, LOADS, Dimensions, dimensions_of, ratio
from scxl.reading.text.words import words_of
from scxl.reading.typed.rows import Rows
from scxl.reading.typed.stated import Stated
from scxl.reading.typed.tables import Tables
from scxl.reading.typed.values import BLANK, Store


def has_values(tables: Tables, name: str) -> bool:
    blocks = (rows for found in tables.values() for rows in found)
    return any((rows.values[name] != BLANK).any() for rows in blocks if name in rows.values)


def names_places(tables: Tables) -> bool:
    """Whether any place has a town or a postal code."""
    blocks = (rows for found in tables.values() for rows in found)
    return any(rows.labels(name).texts for rows in blocks for name in ("City", "Postal code") if name in rows.keys)


class Families:
    """Where products have no Weight or no Volume, one unit of goods is one of those too."""

    def __init__(self, tables: Tables, stated: list[Stated]) -> None:
        self.has = {name: has_values(tables, name) for name in ("Weight", "Volume", "Capacity use")}
        self.has_recipes = any(len(rows) for rows in tables[schema.RECIPES])
        self.demanded_in = next((each.unit.amount for each in stated if each.column.name == "Demand"), "")

    def of_amount(self, each: Stated) -> str:
        if each.column.field in ("capacity", "minimum") and self.has["Capacity use"]:
            return f"work of {each.source.kind}"
        if each.column.name in ("Weight", "Volume"):
            return each.shape.amount
        return self._family(each.shape.amount, each)

    def of_divisor(self, each: Stated) -> str:
        if each.column.field == "idle_cost" and self.has["Capacity use"]:
            return f"work of {each.source.kind}"
        return self._family(each.shape.per_amount, each)

    def _family(self, family: str, each: Stated) -> str:
        if family in (WEIGHT, VOLUME) and not self.has[family.title()]:
            family = GOODS
        # Components may be bought by the kg for products that are sold by the piece.
        if family == GOODS and self.has_recipes and each.source.kind is Kind.SUPPLIER:
            unit = each.unit.amount or each.unit.per_amount
            return GOODS if not unit or ratio(unit, self.demanded_in) else "components"
        return family


def settle_meanings(tables: Tables, periods: int, store: Store) -> None:
    """Give each Rate the Rate per that its unit says, and take back what a one-period study does not need."""
    counted_in = next((each.unit.amount for each in store.stated if each.column.name == "Demand"), "")
    sized = has_values(tables, "Load size") or has_values(tables, "Load weight")
    for table in (schema.LANES, schema.LANE_RATES):
        for at, rows in enumerate(tables[table]):
            per_load = _unit(rows, "Cost per load").per_amount
            if table is schema.LANES and per_load and per_load == counted_in and not sized:
                rows = _renamed(rows, "Cost per load", "Unit cost")
            tables[table][at] = _with_rate_per(rows, tables, counted_in, sized, store)
    for table in schema.PLACES.values():
        once = any("Fixed cost" in rows.values for rows in tables[table])
        for at, rows in enumerate(tables[table]):
            if periods <= 1 and not once and "fixed" in _words(rows, "Operating cost"):
                tables[table][at] = _renamed(rows, "Operating cost", "Fixed cost")
            elif periods > 1 and "operating" in _words(rows, "Fixed cost") and "Fixed cost" in rows.values:
                store.problems.warn(
                    rows.headers["Fixed cost"].address,
                    f"This is read as Fixed cost, which is paid once for all {periods:,} periods. If it is paid in "
                    'each period, head it "Operating cost".',
                )


def _unit(rows: Rows, name: str) -> Dimensions:
    return dimensions_of(rows.units.get(name, "")) or Dimensions()


def _words(rows: Rows, name: str) -> tuple[str, ...]:
    return words_of(rows.headers[name].text) if name in rows.headers else ()


def _renamed(rows: Rows, name: str, other: str) -> Rows:
    if name not in rows.values or other in rows.values:
        return rows
    values = {other if each == name else each: cells for each, cells in rows.values.items()}
    return replace(rows, values=values, headers=rows.headers | {other: rows.headers[name]})


def _with_rate_per(rows: Rows, tables: Tables, counted_in: str, sized: bool, store: Store) -> Rows:
    unit = _unit(rows, "Rate")
    if "Rate" not in rows.values or not (unit.per_length or rows.table is schema.LANE_RATES):
        return rows
    open_rows = (rows.values["Rate"] > ABSENT) & (rows.cells("Rate per") == BLANK)
    if not open_rows.any() or ratio(unit.per_amount, counted_in or "?"):
        return rows
    if unit.per_amount in LOADS:
        basis = "load"
    elif unit.per_amount in KG_IN and has_values(tables, "Weight"):
        basis = "weight"
    elif unit.per_amount in LITRES_IN and has_values(tables, "Volume"):
        basis = "volume"
    else:
        if sized and unit.per_length and not unit.per_amount and "Rate per" not in rows.values:
            message = (
                f'This is paid on each unit. If it is for a whole load, head it "Rate per truck-{unit.per_length}".'
            )
            store.problems.warn(rows.headers["Rate"].address, message)
        return rows
    address = np.array([rows.headers["Rate"].address])
    (cell,) = store.add(schema.LANES["Rate per"], np.array([basis], object), address, "")
    return replace(rows, values=rows.values | {"Rate per": np.where(open_rows, cell, rows.cells("Rate per"))})
