"""A result table, from which both its sheet and its DataFrame are made."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

PERCENT = "0.0%"


def tidy(value: Any) -> Any:
    """A plain Python value. A float keeps 12 digits, and is None if it is not finite."""
    if value is None or type(value) is str:
        return value
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, float):
        return float(f"{value:.12g}") + 0.0 if math.isfinite(value) else None
    return value


def number_format(values: Iterable[Any]) -> str:
    """As many decimals as the numbers need, for their size."""
    numbers = [abs(value) for value in values if isinstance(value, int | float)]
    largest = max(numbers, default=0)
    if largest >= 1e6 or not any(number % 1 for number in numbers):
        return "#,##0"
    if largest >= 10 or all(number == round(number, 2) for number in numbers):
        return "#,##0.00"
    return "0.0000" if largest >= 0.01 else "0.00E+00"


@dataclass
class Table:
    """A sheet leaves out a column with nothing in it; a DataFrame keeps it.

    Each group of columns in `alike` shows the same decimals. A DataFrame keeps its released names and plain values,
    while a planner sees a column under its name in `headers`, and `worded` in place of the rows if it is given.
    """

    columns: Sequence[str]
    rows: list[list[Any]] = field(default_factory=list)
    formats: Mapping[str, str] = field(default_factory=dict)
    has_total: bool = False
    alike: Sequence[Sequence[str]] = ()
    headers: Mapping[str, str] = field(default_factory=dict)
    worded: list[list[Any]] | None = None

    def add(self, *values: Any) -> None:
        self.rows.append([tidy(value) for value in values])

    def column(self, name: str) -> list[Any]:
        at = self.columns.index(name)
        return [row[at] for row in self.rows]

    def format_of(self, name: str) -> str:
        group = next((group for group in self.alike if name in group), (name,))
        values = (value for other in group if other in self.columns for value in self.column(other))
        return self.formats.get(name) or number_format(values)

    def only(self, *names: str) -> "Table":
        """These columns, as a planner sees them."""
        at = [self.columns.index(name) for name in names]
        return replace(self, columns=names, rows=[[row[i] for i in at] for row in self.worded or self.rows]).headed()

    def headed(self) -> "Table":
        """With each column under its header."""

        def header(name: str) -> str:
            return self.headers.get(name, name)

        formats = {header(name): shown for name, shown in self.formats.items()}
        alike = [[header(name) for name in group] for group in self.alike]
        return Table([header(name) for name in self.columns], self.rows, formats, self.has_total, alike)

    def without_empty_columns(self) -> "Table":
        used = [at for at in range(len(self.columns)) if not self.rows or any(row[at] is not None for row in self.rows)]
        rows = self.rows if len(used) == len(self.columns) else [[row[at] for at in used] for row in self.rows]
        return replace(self, columns=[self.columns[at] for at in used], rows=rows)

    def frame(self) -> "pd.DataFrame":
        """With snake_case columns, and no total row."""
        import pandas as pd

        return pd.DataFrame(self.rows[: -1 if self.has_total else None], columns=self._keys())

    def records(self) -> list[dict[str, Any]]:
        """The DataFrame's rows, for JSON."""
        keys = self._keys()
        return [dict(zip(keys, row, strict=True)) for row in self.rows[: -1 if self.has_total else None]]

    def _keys(self) -> list[str]:
        return ["_".join(name.lower().replace("%", " percent").split()) for name in self.columns]
