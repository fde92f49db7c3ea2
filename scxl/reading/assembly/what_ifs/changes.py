"""One row of What-ifs as a change to a column: which column, and what it does to a cell."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from scxl.data import schema
from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.columns import ABSENT, ONE, UNLIMITED, ZERO, Column, Kind, Table, Type
from scxl.data.problems import InputError, Problem, Problems, listing, locate
from scxl.data.settings import Setting, Settings
from scxl.reading.assembly.draft import Draft
from scxl.reading.mapping.headers import Context, heading_of
from scxl.reading.mapping.meanings import meaning_of
from scxl.reading.mapping.settings import parse_setting, setting_named, unknown_setting
from scxl.reading.text.cells import lone_range, readings_of
from scxl.reading.text.words import did_you_mean, fault_of
from scxl.reading.typed.values import BLANK, Store, either_way
from scxl.reading.typed.what_ifs import ADD, OPERATIONS, SET, TIMES, WhatIfRow

FILTERS = ("Name", "To", "Product", "Period")
UNCHANGEABLE = (schema.WHAT_IFS, schema.SHIPMENTS, schema.GROUPS, schema.PERIODS, schema.JUDGEMENTS, schema.ROUNDS)
READING_SETTINGS = ("Decimal mark", "Low and high columns", "Format version")
# For a table and a column, what its typed numbers were multiplied by to be in the study's units.
Factors = Callable[[Table, Column], set[float]]


class WhatIfError(InputError):
    """A fault in the rows of What-ifs themselves, and not in the study that they make."""


def refusal(sheets: Any, row: WhatIfRow, column: str, message: str) -> WhatIfError:
    return WhatIfError([Problem("error", message, *locate(row.at(column), sheets))])


def _operation(sheets: Any, row: WhatIfRow) -> str:
    if len(row.operations) != 1:
        raise refusal(sheets, row, SET, f"Fill in just one of {listing(OPERATIONS)} in this row.")
    if fault := fault_of(row.values[operation := row.operations[0]]):
        raise refusal(sheets, row, operation, fault)
    return operation


def _entry(sheets: Any, row: WhatIfRow, operation: str) -> Any:
    """What is typed, or what it means if that hangs on the decimal mark."""
    value = row.values[operation]
    try:
        corners = either_way(row.text(operation), row.separator, row.mark) if isinstance(value, str) else None
    except ValueError as error:
        raise refusal(sheets, row, operation, f"{operation}: {error}") from None
    if corners is None:
        return value
    return corners[0] if corners[0] == corners[3] else corners


def _amount(sheets: Any, row: WhatIfRow, operation: str, is_share: bool) -> Floats:
    """The corners of what is typed under Times or Add."""
    text, cure = row.text(operation), "For 10% more, type 1.1 under Times; for 10% less, 0.9."
    entry = _entry(sheets, row, operation)
    try:
        amount = np.broadcast_to(np.asarray(entry if isinstance(entry, tuple) else lone_range(entry), float), 4)
    except ValueError as error:
        raise refusal(sheets, row, operation, f"{operation}: {error}") from None
    is_step = text.startswith("+") or amount[0] < 0
    if (operation == TIMES and is_step) or (operation == ADD and "%" in text and not is_share):
        raise refusal(sheets, row, operation, f'"{text}" is unclear here. {cure}')
    return amount


def is_for_settings(row: WhatIfRow) -> bool:
    return getattr(meaning_of(row.text("Table")), "table", None) is schema.SETTINGS


def changed_settings(sheets: Any, row: WhatIfRow, settings: Settings) -> Settings:
    name, operation = row.text("Column") or row.text("Name"), _operation(sheets, row)
    setting: Setting | None = setting_named(name)
    if setting is None or setting.name in READING_SETTINGS:
        raise refusal(
            sheets, row, "Column", f"{name} says how to read the workbook." if setting else unknown_setting(name)
        )
    value, now = _entry(sheets, row, operation), settings[setting.name]
    if operation != SET:
        if isinstance(now, bool) or not isinstance(now, int | float):
            raise refusal(sheets, row, operation, f"{setting.name} has no plain number to change. Use Set to.")
        amount = float(_amount(sheets, row, operation, setting.high <= 1).mean())
        value = now * amount if operation == TIMES else now + amount
    try:
        return Settings(
            {**settings.given, setting.name: parse_setting(setting, value)},
            {**settings.cells, setting.name: row.at(operation)},
        )
    except ValueError as error:
        raise refusal(sheets, row, operation, f"{setting.name}: {error}") from None


@dataclass(frozen=True, eq=False)
class Change:
    """`kinds` are those at the ends of the matrix that Table names. A `value` that is a number is a default's cell."""

    row: WhatIfRow
    table: Table
    column: Column
    kinds: tuple[Kind, Kind] | None
    operation: str
    value: Floats | int

    def has_figure(self, cells: Ints) -> Mask:
        """Which cells Times or Add can work on. A blank counts as 1 where that is what it means, and for Add as 0."""
        blank = (cells == BLANK) | (cells == self.column.default)
        means_zero = (
            self.operation == ADD and self.column.default == ZERO and self.column.name not in ("Demand", "Rate")
        )
        return (cells > ABSENT) | (blank & (self.column.default == ONE or means_zero))

    def applied(self, draft: Draft, cells: Ints) -> Ints:
        """The new cell for each. Those that were one cell stay one."""
        if isinstance(self.value, int):
            return np.full_like(cells, self.value)
        typed = np.where(cells == BLANK, self.column.default, cells)
        old, number = np.unique(typed * (self.operation != SET), return_inverse=True)
        corners = draft.cells.corners[old]
        if self.operation == SET:
            corners = np.zeros_like(corners)
        corners = corners * self.value if self.operation == TIMES else corners + self.value
        self._check(draft, corners := np.sort(corners, axis=1))
        draft.cells, new = draft.cells.extended(
            corners, np.full(len(old), self.row.at(self.operation)), self.column.role
        )
        return new[number.reshape(cells.shape)]

    def _check(self, draft: Draft, corners: Floats) -> None:
        kind, low, high = self.column.type, corners[:, 0], corners[:, 3]
        faults = {
            "negative": (low < 0) & (kind not in (Type.SIGNED, Type.SIGNED_RANGE)),
            "more than 100%": (high > 1) & (kind is Type.SHARE),
            "0": (low == 0) & (kind is Type.POSITIVE),
            "a range, which it cannot be": (low < high) & (kind in (Type.EXACT, Type.SHARE, Type.SIGNED)),
        }
        for fault in (fault for fault, wrong in faults.items() if wrong.any()):
            raise self.refusal(draft, self.operation, f"This makes a {self.column.name} {fault}. Change the figure.")

    def refusal(self, draft: Draft, column: str, message: str) -> WhatIfError:
        return refusal(draft.problems.sheets, self.row, column, message)

    def no_cell(self, draft: Draft) -> WhatIfError:
        cure = "Check Name, To, Product and Period, or use Set to for cells that are blank."
        if self.table is schema.LANES and draft.tables[schema.LANE_RATES]:
            cure += " For lanes that are priced by distance, change the Rate of Lane rates."
        return self.refusal(draft, "Column", f"This row matches no {self.column.name} in {self.table.name}. {cure}")


def _column(sheets: Any, row: WhatIfRow, table: Table, implied: Column | None) -> Column:
    """A matrix and Demand each have one column that goes without saying."""
    text, heading = row.text("Column"), heading_of(row.text("Column"), table, Context({}))
    if not text and (implied or table is schema.DEMAND):
        return implied or table["Demand"]
    if text.upper() in ("X", "Y") and "X" in table:
        return table[text.upper()]
    if heading and (heading.axis or heading.unit):
        raise refusal(sheets, row, "Column", f'Type just "{heading.column.name}" here.')
    if heading and (heading.column.type is not Type.NAME or heading.column.field):
        return heading.column
    names = [each.name for each in table.columns if each.type is not Type.NAME]
    fault = f'"{text}" is no column of figures in {table.name}.' if text else "Fill in the Column to change."
    hint = did_you_mean(text, names) or f" Use one of {listing(names, 12, last='or')}."
    raise refusal(sheets, row, "Column", fault + hint)


def change_of(draft: Draft, row: WhatIfRow, factors: Factors) -> Change:
    """Raises WhatIfError."""
    sheets, meaning = draft.problems.sheets, meaning_of(row.text("Table"))
    if meaning is None or meaning.table in UNCHANGEABLE:
        changeable = [name for name, each in schema.TABLES.items() if each not in UNCHANGEABLE]
        hint = did_you_mean(row.text("Table"), changeable) or f" Use one of {listing(changeable, 30, last='or')}."
        raise refusal(sheets, row, "Table", f'"{row.text("Table")}" is no table that a what-if can change.{hint}')
    table, operation = meaning.table, _operation(sheets, row)
    column = _column(sheets, row, table, meaning.value)
    if column.type in (Type.NAME, Type.CHOICE) and operation != SET:
        raise refusal(sheets, row, operation, f"{column.name} is no number. Use Set to.")
    value: Floats | int = BLANK
    if column.type is not Type.NAME:
        is_share = column.type is Type.SHARE
        value = _typed(draft, row, column) if operation == SET else _amount(sheets, row, operation, is_share)
    if operation != TIMES and not isinstance(value, int):
        value = value * _factor(sheets, row, factors(table, column))
    return Change(row, table, column, meaning.kinds, operation, value)


def _typed(draft: Draft, row: WhatIfRow, column: Column) -> Floats | int:
    """What Set to would be in that column's own cell. A dash clears the cell, or as a price closes the lane."""
    problems = Problems(draft.problems.sheets)
    store = Store(problems)
    (cell,) = store.add(column, np.array([row.values[SET]], object), np.array([row.at(SET)]), row.separator).tolist()
    corners = store.settle(row.mark, lambda stated, corners: None).corners
    if problems.failed:
        raise WhatIfError(problems.all())
    if cell > ABSENT and not np.isinf(corners[cell, 0]):
        return corners[cell]
    return column.default if cell == BLANK else min(cell, ABSENT) if cell <= ABSENT else UNLIMITED


def _factor(sheets: Any, row: WhatIfRow, factors: set[float]) -> float:
    """A figure is in the unit of the column's header, as if it were typed there."""
    operation = row.operations[0]
    if any(reading.unit for reading in readings_of(row.text(operation))[0].values()):
        raise refusal(sheets, row, operation, "Type the number alone, in the unit of the column that it changes.")
    if len(factors) > 1:
        raise refusal(
            sheets, row, operation, "That column is typed in several units, so this figure is unclear. Use Times."
        )
    return min(factors, default=1.0)
