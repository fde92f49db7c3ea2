"""The rows of What-ifs as they were typed. What a value means depends on the column that it is for."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from scxl.data import schema
from scxl.reading.mapping.blocks import ListBlock, Mapping
from scxl.reading.text.numbers import Mark
from scxl.reading.text.words import text_of
from scxl.reading.typed.rows import Labels, Rows
from scxl.reading.typed.values import BLANK, Store

SET, TIMES, ADD = OPERATIONS = ("Set to", "Times", "Add")


@dataclass(frozen=True)
class WhatIfRow:
    """By column: what is in the cell, if anything, and its address. `mark` is the decimal mark, where that is known."""

    values: dict[str, Any]
    addresses: dict[str, int]
    separator: str
    mark: Mark | None = None

    def text(self, column: str) -> str:
        return text_of(self.values.get(column, ""))

    def at(self, column: str) -> int:
        return self.addresses.get(column, self.addresses["What-if"])

    def labels(self, column: str) -> Labels:
        codes = np.array([0 if self.text(column) else BLANK])
        return Labels(codes, [self.text(column)], np.array([self.at(column)]))

    @property
    def rows(self) -> Rows:
        keys = {column.name: self.labels(column.name) for column in schema.WHAT_IFS.columns}
        return Rows(schema.WHAT_IFS, np.array([self.at("What-if")]), keys)

    @property
    def operations(self) -> list[str]:
        return [name for name in OPERATIONS if self.text(name)]

    def __str__(self) -> str:
        """Such as "Capacity of DCs (Lyon) × 2"."""
        whose = " to ".join(filter(None, (self.text("Name") or "all" * bool(self.text("To")), self.text("To"))))
        filters = ", ".join(filter(None, (whose, self.text("Product"), self.text("Period"))))
        signs = " ".join(
            f"{sign} {self.text(name)}" for name, sign in zip(OPERATIONS, "=×+", strict=True) if self.text(name)
        )
        return f"{self.text('Table')}" + f" ({filters})" * bool(filters) + f": {self.text('Column')} {signs}"


def what_if_rows(mapping: Mapping) -> list[WhatIfRow]:
    found = []
    for block in mapping.blocks:
        if isinstance(block, ListBlock) and (layout := block.layout).table is schema.WHAT_IFS:
            grid, columns = layout.grid, {heading.column.name: at for at, heading in layout.headings.items()}
            for row in layout.body.tolist():
                values = {name: grid.values[row, at] for name, at in columns.items()}
                found.append(
                    WhatIfRow(values, {name: grid.address(row, at) for name, at in columns.items()}, grid.separator)
                )
    return found


def with_marks(rows: list[WhatIfRow], given: Mark | None, store: Store) -> list[WhatIfRow]:
    """With the decimal mark that Settings gives, or that their own figures or the study's show."""
    if not rows:
        return rows
    texts = [value for row in rows for name in OPERATIONS if isinstance(value := row.values.get(name), str)]
    mark = given or store.mark_beside(texts, rows[0].at("What-if"), rows[0].separator)
    return [replace(row, mark=mark) for row in rows]
