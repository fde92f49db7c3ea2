"""Finding a list's header among titles and notes, and what each of its columns is."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from scxl.data.arrays import Ints
from scxl.data.columns import Table, Type
from scxl.data.schema import is_newer
from scxl.reading.grid import Grid
from scxl.reading.mapping.headers import (
    SIZE_WORDS,
    Context,
    Heading,
    heading_of,
    names_town,
    units_in_brackets,
    with_default_unit,
)
from scxl.reading.mapping.unit_rows import with_remark, with_units_row
from scxl.reading.text.cells import high_end
from scxl.reading.text.words import text_of, word_key

SEARCH_DEPTH, WIDEST = 60, 2000
_AXIS = re.compile(r"(?i)([xy])([ _-]?coord(inate)?)?( ?[(\[].*[)\]])?")


@dataclass(frozen=True, eq=False)
class Layout:
    """`body` is the rows below the header that hold something. The grid may be the sheet's transpose."""

    table: Table
    grid: Grid
    header: int
    headings: dict[int, Heading]
    body: Ints
    stacked: bool = False

    def address(self, column: int) -> int:
        """The header's cell, which for a two-row header may be in either row."""
        above = self.stacked and self.grid.values[self.header, column] == ""
        return self.grid.address(self.header - above, column)

    def title(self, column: int) -> str:
        values = self.grid.values
        return text_of(values[self.header, column]) or text_of(values[self.header - 1, column]) * self.stacked

    def column_of(self, name: str) -> int | None:
        found = [(heading.rank, at) for at, heading in self.headings.items() if heading.column.name == name]
        return min(found)[1] if found else None

    @property
    def score(self) -> float:
        """How many different columns were recognised. Proper names count a little more than synonyms."""
        found = {(heading.column.name, heading.label) for heading in self.headings.values()}
        return len(found) + 0.01 * sum(not heading.rank and not heading.axis for heading in self.headings.values())

    @property
    def has_numbers(self) -> bool:
        """Whether a column that should hold numbers starts with one."""
        columns = [at for at, heading in self.headings.items() if heading.column.type is not Type.NAME]
        return any(high_end(value) is not None for value in self.grid.take(self.body[:2], columns).values.ravel())


def find_layout(grid: Grid, table: Table, context: Context) -> Layout | None:
    """The best reading of a grid as this table, with its headers along a row or else down a column."""
    upright = _best_header(grid, table, context)
    if not (upright and upright.score >= 2):
        turned = _best_header(grid.transposed, table, context)
        if turned and turned.score + turned.has_numbers > max(
            upright.score + upright.has_numbers if upright else 0, 1.9
        ):
            upright = turned
    return _with_units(_with_name_column(_with_plane(_with_city(upright)))) if upright else None


def _best_header(grid: Grid, table: Table, context: Context) -> Layout | None:
    filled = grid.filled
    rows = np.flatnonzero(filled.any(axis=1))
    best: Layout | None = None
    numbered = 0
    for position, row in enumerate(rows[:SEARCH_DEPTH]):
        columns, line = np.flatnonzero(filled[row])[:WIDEST], grid.values[row]
        # A header comes before the numbers, though a few rows of remarks with numbers may come before it.
        numbered += any(high_end(value) is not None for value in line[columns[:20]])
        if numbered > (3 if best and best.score >= 2 else 12):
            break
        if len(columns) > 50 and not any(heading_of(value, table, context) for value in line[columns[:50]]):
            continue
        single = {int(c): h for c in columns if (h := heading_of(line[c], table, context))}
        candidates = [Layout(table, grid, int(row), single, rows[position + 1 :])]
        if position and rows[position - 1] == row - 1:
            stacked = _two_rows(grid.values[row - 1, :WIDEST], line[:WIDEST], table, context)
            candidates.append(Layout(table, grid, int(row), stacked, rows[position + 1 :], stacked=True))
        for layout in map(_with_sizes, candidates):
            # A title such as "Plants" or "Demand" scores as a lone header would; the real header follows it.
            alone = best is not None and filled[best.header].sum() == 1 < len(columns) and not layout.stacked
            better = best is None or layout.score + 0.02 * alone > best.score + 0.015 * layout.stacked
            if layout.headings and (better or (best and layout.stacked and _completes(layout, best))):
                best = layout
    return best


def _completes(stacked: Layout, single: Layout) -> bool:
    """Whether a header's other row changes what it means, as "Costs" does under "Production"."""
    if stacked.header - single.header not in (0, 1) or len(stacked.headings) < len(single.headings):
        return False
    lines = stacked.grid.values[stacked.header - 1 : stacked.header + 1]
    return any(
        (heading.column, heading.unit) != (single.headings[at].column, single.headings[at].unit)
        for at, heading in stacked.headings.items()
        if at in single.headings and not heading.axis and (lines[:, at] != "").all()
    )


def _with_units(layout: Layout) -> Layout:
    """The units in the row under a header are part of it, and so are those that a remark above it states."""
    if not len(layout.body):
        return layout
    values, table = layout.grid.values, layout.table
    headings = with_units_row(layout.headings, values[layout.body[0]], table)
    above = values[: layout.header - layout.stacked, :WIDEST]
    for value in above[above != ""].tolist():
        headings = with_remark(headings, text_of(value), table)
    return replace(layout, headings=headings)


def _two_rows(top: Any, bottom: Any, table: Table, context: Context) -> dict[int, Heading]:
    """Headers made of a group's name, which runs on to the right, over each column's own."""
    headings, group = {}, ""
    for at, (above, below) in enumerate(zip(top, bottom, strict=True)):
        upper, lower = text_of(above), text_of(below)
        group = upper or group
        own = heading_of(below, table, context)
        joined = heading_of(f"{group} {lower}", table, context) if group and lower and group != lower else None
        if joined and high_end(below) is not None and joined.axis not in ("Period", "Product", "Scenario"):
            return {}
        if joined and own and not own.axis and joined.column is own.column and joined.axis == "Level":
            # "Small" over "Capacity" is a size, but "Values" over it only groups columns.
            twice = sum(text_of(value) == lower for value in bottom) > 1
            joined = joined if twice or word_key(group) in SIZE_WORDS else None
        if joined and joined.axis:
            headings[at] = replace(joined, contract=False)
        elif joined and (upper or not joined.unit):
            headings[at] = joined
        elif found := own or joined or (heading_of(above, table, context) if not lower else None):
            headings[at] = found
        elif high_end(below) is not None:
            return {}
    return headings


def _with_sizes(layout: Layout) -> Layout:
    """Keep a label as a size only if it is a word for one, or has both a capacity and a cost."""
    by_label: dict[str, set[str]] = {}
    for heading in layout.headings.values():
        if heading.axis == "Level" or (heading.axis == "corner" and heading.column.entity == "level"):
            by_label.setdefault(word_key(heading.label), set()).add(heading.column.name)
    sizes = {
        label for label, columns in by_label.items() if label in SIZE_WORDS or (len(columns) > 1 and len(by_label) > 1)
    }
    guessed = {word_key(h.label) for h in layout.headings.values() if h.axis == "Level"} & sizes
    headings = {}
    for at, heading in layout.headings.items():
        if heading.axis == "corner" and heading.column.entity == "level" and guessed:
            heading = replace(heading, axis="Level")
        if heading.axis != "Level" or word_key(heading.label) in sizes:
            headings[at] = heading
    return replace(layout, headings=headings)


def is_index(values: Any) -> bool:
    """Whether a column only counts its rows, as pandas and some exports add one."""
    texts = [text_of(value) for value in values if value != ""]
    return all(text.isdecimal() for text in texts) and (
        [int(text) for text in texts] in (list(range(len(texts))), list(range(1, len(texts) + 1)))
    )


def _with_city(layout: Layout) -> Layout:
    """Beside a better column of names, City is where they are."""
    names = [at for at, heading in layout.headings.items() if heading.column.name == "Name"]
    if "City" not in layout.table or len(names) < 2:
        return layout
    filled = [at for at in names if layout.grid.filled[layout.body, at].any()] or names
    best = min(filled, key=lambda at: layout.headings[at].rank)
    towns = [at for at in names if at != best and names_town(layout.title(at))]
    return replace(layout, headings=layout.headings | dict.fromkeys(towns[:1], Heading(layout.table["City"])))


def _with_plane(layout: Layout) -> Layout:
    free = [at for at in range(min(layout.grid.values.shape[1], WIDEST)) if at not in layout.headings] * (
        "X" in layout.table
    )
    axes = {at: found[1].upper() for at in free if (found := _AXIS.fullmatch(layout.title(at)))}
    if sorted(axes.values()) != ["X", "Y"]:
        return layout
    headings = {at: Heading(layout.table[name], unit=units_in_brackets(layout.title(at))) for at, name in axes.items()}
    return replace(layout, headings=layout.headings | headings)


def _with_name_column(layout: Layout) -> Layout:
    """Where no header says which column holds the names, take the ID, or the first unclaimed column."""
    key = layout.table.columns[0]
    needed = [column for column in layout.table.columns if column.required and column.type is Type.NAME]
    claimed = {heading.axis for heading in layout.headings.values()}
    if layout.column_of(key.name) is not None or [c for c in needed if c.name not in claimed] != [key]:
        return layout
    at = layout.column_of("ID")
    if at is None:
        # Customers may well be headed Region or Country.
        known = {c: h for c, h in layout.headings.items() if not is_newer(layout.table, h.column)}
        known = known if any(h.column.type is not Type.NAME for h in known.values()) else layout.headings
        body, corner = layout.grid.values[layout.body], min(known)
        # A corner cell such as "Capacity (t)" above the names says what the table holds.
        is_title = known[corner].column.type is Type.RANGE and len(known) > 1
        is_title = is_title and all(value != "" and high_end(value) is None for value in body[:20, corner])
        used = np.flatnonzero((body != "").any(axis=0)).tolist()
        taken = {c: known[c].column for c in used if c in known and not (is_title and c == corner)}
        first_value = min((c for c, column in taken.items() if column.type is not Type.NAME), default=0)
        free = [c for c in used if c < first_value and c not in taken]
        worded = [c for c in free if not is_index(body[:, c])]
        titled = [c for c in free if not re.match(r"(?i)unnamed|index$|#$|$", layout.title(c))]
        at = next(iter(worded or titled or free), None)
    if at is None:
        return layout
    unit = layout.headings[at].unit if at in layout.headings else units_in_brackets(layout.title(at))
    headings = {c: with_default_unit(heading, unit, layout.table) for c, heading in layout.headings.items()}
    return replace(layout, headings={**headings, at: Heading(key)})
