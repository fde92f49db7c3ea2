"""A table's rows, column by column, before their names are matched to anything."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, time

import numpy as np

from scxl.data.arrays import Ints
from scxl.data.columns import Kind, Table
from scxl.data.problems import Problems
from scxl.reading.grid import Objects
from scxl.reading.mapping.blocks import Header
from scxl.reading.text.words import fault_of, name_key, text_of
from scxl.reading.typed.values import BLANK


@dataclass(frozen=True, eq=False)
class Labels:
    """A column of names: each row's code, which is BLANK or points into `texts`, and its address."""

    codes: Ints
    texts: list[str]
    address: Ints

    @staticmethod
    def of(values: Objects, address: Ints, problems: Problems, dates: bool = False) -> "Labels":
        """Spellings of one name get one code, and the first of them is kept."""
        items = values.tolist()
        code_of: dict[str, int] = {"": BLANK}
        texts: list[str] = []
        by_item, faults = {}, {}
        for item in dict.fromkeys(items):
            text = text_of(item)
            if fault := fault_of(item):
                faults[item] = fault
            elif isinstance(item, date | time) and not dates:
                faults[item] = "This name is a date: Excel turns 1-2 into one. Format the cell as Text and retype it."
            if (key := name_key(text)) not in code_of:
                code_of[key] = len(texts)
                texts.append(text)
            by_item[item] = code_of[key]
        if faults:
            for item, at in zip(items, address, strict=True):
                if item in faults:
                    problems.error(int(at), faults[item])
        return Labels(np.fromiter(map(by_item.__getitem__, items), np.int32, len(items)), texts, address)

    @staticmethod
    def constant(text: str, address: int, count: int) -> "Labels":
        return Labels(np.zeros(count, np.int32), [text], np.full(count, address))

    def __getitem__(self, rows: Ints) -> "Labels":
        return Labels(self.codes[rows], self.texts, self.address[rows])

    def text(self, row: int) -> str | None:
        return self.texts[self.codes[row]] if self.codes[row] != BLANK else None

    def first_rows(self) -> dict[int, int]:
        """Each code in use and the first row that has it, in the order of the rows."""
        codes, rows = np.unique(self.codes, return_index=True)
        order = np.argsort(rows)
        return {code: row for code, row in zip(codes[order].tolist(), rows[order].tolist(), strict=True) if code >= 0}

    def mapped(self, numbers: Ints | Sequence[int], blank: int = BLANK) -> Ints:
        """Each row's number, given one for each text."""
        return np.append(np.asarray(numbers, np.int32), np.int32(blank))[self.codes]


@dataclass(frozen=True, eq=False)
class Rows:
    """One block of a table. `values` holds cell numbers. A matrix knows the `kinds` at its two ends."""

    table: Table
    address: Ints
    keys: dict[str, Labels]
    values: dict[str, Ints] = field(default_factory=dict)
    kinds: tuple[Kind, Kind] | None = None
    headers: dict[str, Header] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)

    def __getitem__(self, rows: Ints) -> "Rows":
        keys = {name: labels[rows] for name, labels in self.keys.items()}
        values = {name: cells[rows] for name, cells in self.values.items()}
        return Rows(self.table, self.address[rows], keys, values, self.kinds, self.headers, self.units)

    def __len__(self) -> int:
        return len(self.address)

    def copy(self) -> "Rows":
        return replace(self, keys=dict(self.keys), values=dict(self.values))

    def labels(self, name: str) -> Labels:
        return self.keys.get(name) or Labels(np.full(len(self), BLANK, np.int32), [], self.address)

    def cells(self, name: str) -> Ints:
        return self.values[name] if name in self.values else np.full(len(self), BLANK, np.int32)
