"""The Mapping sheet, in which a planner says what their own sheets and headers are. It wins over every guess."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import PurePath

import numpy as np

from scxl.data.columns import LEGAL_LANES, Table
from scxl.data.problems import Problems, column_number
from scxl.data.schema import TABLES
from scxl.reading.grid import Area, Book, Grid, NamedTable
from scxl.reading.mapping.headers import Context, heading_of
from scxl.reading.text.cells import high_end
from scxl.reading.text.words import did_you_mean, name_key, text_of, word_key

MAPPING, IGNORE = "Mapping", "Ignore"
# The hidden sheet that the drop-downs of Mapping point at.
LISTS = "Mapping lists"
HEADERS = ("Sheet", "Range", "Header", "Read as")
# A header is looked for this far down and across.
DEPTH = 60
LAST_ROW = 1_048_576
_CELL = r"\$?([A-Z]{1,3})\$?(\d{1,7})"
_MATRIX_VALUES = ("", " distance", " fixed cost", " capacity", " time")


def table_choices() -> list[str]:
    """The usual things that a sheet or a range may be read as."""
    matrices = [f"{a.title} to {b.title}{value}" for value in _MATRIX_VALUES for a, b in LEGAL_LANES]
    return [IGNORE, *TABLES, *matrices]


def column_choices(table: Table) -> list[str]:
    return [IGNORE, *(column.name for column in table.columns)]


@dataclass(frozen=True)
class Entry:
    """One row of Mapping. `address` has the cell under each of its HEADERS."""

    sheet: int
    area: Area | None
    header: str
    read_as: str
    address: tuple[int, ...]

    @property
    def ignores(self) -> bool:
        return word_key(self.read_as) == word_key(IGNORE)


@dataclass(frozen=True, eq=False)
class Mapped:
    """Cells, with their mapped headers put in, that the cell at `address` says to `read_as`, or leaves blank."""

    read_as: str
    grid: Grid
    address: int


@dataclass(frozen=True, eq=False)
class Followed:
    """`book` has the mapped headers put in, and what is ignored taken out. `settled` sheets need no guess.

    `typed` has, by address, what each mapped header says in the planner's own cell.
    """

    book: Book
    mapped: list[Mapped] = field(default_factory=list)
    settled: set[int] = field(default_factory=set)
    typed: dict[int, str] = field(default_factory=dict)


def follow_mapping(book: Book, names: Sequence[NamedTable], problems: Problems) -> Followed:
    """`names` are the workbook's defined names. A planner's own sheet called Mapping is left alone."""
    own = [at for at, sheet in enumerate(book.sheets) if word_key(sheet) == word_key(MAPPING)]
    found = [(at, rows) for at in own if (rows := _rows(book.grid(at))) is not None]
    if not found:
        return Followed(book)
    listed = (_entry(book, names, texts, address, problems) for _, rows in found for texts, address in rows)
    entries = [entry for entry in listed if entry]
    lists = {at for at, sheet in enumerate(book.sheets) if word_key(sheet) == word_key(LISTS)}
    followed = Followed(book, settled={at for at, _ in found} | lists)

    @cache
    def changed(sheet: int) -> Grid:
        return _changed(book.grid(sheet), [each for each in entries if each.sheet == sheet], followed.typed, problems)

    for entry in _once_each([entry for entry in entries if not entry.header], problems):
        if entry.read_as and not entry.ignores:
            grid = _part(changed(entry.sheet), entry.area)
            if grid.filled.any():
                followed.mapped.append(Mapped(entry.read_as, grid, entry.address[3]))
            else:
                problems.error(entry.address[bool(entry.area)], "There is nothing in these cells. Correct the Range.")
        if entry.read_as and not (entry.ignores and entry.area):
            followed.settled.add(entry.sheet)
    for entry in entries:
        if not entry.header and not entry.read_as and entry.area and entry.sheet in followed.settled:
            followed.mapped.append(Mapped("", _part(changed(entry.sheet), entry.area), entry.address[3]))
    touched = {entry.sheet for entry in entries if entry.read_as}
    for sheet in touched - followed.settled:
        changed(sheet)
    return replace(followed, book=replace(book, grid=lambda at: changed(at) if at in touched else book.grid(at)))


def _rows(grid: Grid) -> list[tuple[list[str], tuple[int, ...]]] | None:
    """Each row's texts and addresses under the HEADERS. None if the sheet lacks Sheet or Read as."""
    wanted = [word_key(header) for header in HEADERS]
    for top in range(min(len(grid.values), DEPTH)):
        keys = [word_key(text_of(value)) for value in grid.values[top]]
        if wanted[0] in keys and wanted[3] in keys:
            columns = [keys.index(key) if key in keys else None for key in wanted]
            first = keys.index(wanted[0])
            return [
                (
                    ["" if at is None else text_of(grid.values[row, at]) for at in columns],
                    tuple(grid.address(row, first if at is None else at) for at in columns),
                )
                for row in range(top + 1, len(grid.values))
            ]
    return None


def _entry(
    book: Book, names: Sequence[NamedTable], texts: list[str], address: tuple[int, ...], problems: Problems
) -> Entry | None:
    """None, perhaps with an error, for a row that says nothing that can be followed."""
    sheet_name, reference, header, read_as = texts
    # A row that is not decided yet is no fault, whatever it names.
    quiet = problems if read_as else Problems(book.sheets)
    if not (sheet_name or reference):
        quiet.error(address[0], "Sheet is blank in this row. Type the sheet's name.")
        return None
    sheet = _sheet(book, sheet_name)
    if sheet_name and sheet is None:
        quiet.error(
            address[0],
            f'There is no sheet called "{sheet_name}" here.{did_you_mean(sheet_name, book.sheets)} Mapping can name '
            "only sheets of this workbook, or files of this folder.",
        )
        return None
    named = [each for each in (*book.tables, *names) if name_key(each.name) == name_key(reference)]
    named = [each for each in named if sheet in (None, each.sheet)]
    area = named[0].area if named else _area(reference)
    sheet = named[0].sheet if named else sheet
    if sheet is None or (reference and area is None):
        quiet.error(
            address[1],
            f'"{reference}" is not a range of this row\'s Sheet. Type an address such as B4:F7, or the name of an '
            "Excel Table or a defined name on that sheet.",
        )
        return None
    if header and read_as and not _is_a_column(read_as):
        hint = did_you_mean(read_as, [column.name for table in TABLES.values() for column in table.columns])
        problems.error(address[3], f'"{read_as}" is no column of scxl\'s.{hint} Pick one from the list, or {IGNORE}.')
        return None
    return Entry(sheet, area, header, read_as, address)


def _is_a_column(text: str) -> bool:
    """Or the start of one, as in "Demand Jan": only its table can tell what the rest is."""
    starts = (" ".join(text.split()[:count]) for count in range(len(text.split()), 0, -1))
    named = any(heading_of(start, table, Context({})) for start in starts for table in TABLES.values())
    return named or word_key(text) in (word_key(IGNORE), "type", "x", "y")


def _sheet(book: Book, name: str) -> int | None:
    """A file of a folder may be named with its ending."""
    keys = [name_key(sheet) for sheet in book.sheets]
    stem = name.removesuffix(PurePath(name).suffix) if not re.search(r"[\\/]", name) else name
    return next((keys.index(key) for key in (name_key(name), name_key(stem)) if key and key in keys), None)


def _area(reference: str) -> Area | None:
    """Such as B4:F7, or B:F for whole columns."""
    text = reference.upper().replace(" ", "").removeprefix("=")
    if found := re.fullmatch(r"\$?([A-Z]{1,3}):\$?([A-Z]{1,3})", text):
        text = f"{found[1]}1:{found[2]}{LAST_ROW}"
    if not (found := re.fullmatch(rf"{_CELL}(?::{_CELL})?", text)):
        return None
    top, bottom = sorted((int(found[2]), int(found[4] or found[2])))
    left, right = sorted((column_number(found[1]), column_number(found[3] or found[1])))
    return top, left, bottom, right


def _once_each(entries: list[Entry], problems: Problems) -> list[Entry]:
    """The same cells may be read as two things, such as distances and costs, but not ignored as well."""
    kept: dict[tuple[int, Area | None, str], Entry] = {}
    for entry in entries:
        kept.setdefault((entry.sheet, entry.area, word_key(entry.read_as)), entry)
    for entry in kept.values():
        ignored = kept.get((entry.sheet, entry.area, word_key(IGNORE)))
        if ignored and entry.read_as and not entry.ignores:
            where = problems.name(ignored.address[3])
            problems.error(entry.address[3], f"{where} says to ignore these same cells. Delete one of the two rows.")
    return list(kept.values())


def _part(grid: Grid, area: Area | None) -> Grid:
    if area is None:
        return grid
    rows, columns = grid.span(area)
    return grid.take(range(rows.start, rows.stop), range(columns.start, columns.stop))


def _changed(grid: Grid, entries: list[Entry], typed: dict[int, str], problems: Problems) -> Grid:
    """One sheet with its mapped headers in place of the planner's, and without what is ignored."""
    values = grid.values.copy()
    read = [each.area for each in entries if each.area and not each.header and each.read_as and not each.ignores]
    for area in (each.area for each in entries if each.area and not each.header and each.ignores):
        values[grid.span(area)] = ""
    for area in read:
        values[grid.span(area)] = grid.values[grid.span(area)]
    for entry in (each for each in entries if each.header and each.read_as):
        spans = [grid.span(area) for area in ([entry.area] if entry.area else read)] or [(slice(0, None),) * 2]
        places = [(span, place) for span in spans if (place := _find(grid, span, entry.header))]
        if not places:
            top = [text_of(value) for span in spans for value in grid.values[span][:DEPTH, :DEPTH].ravel()]
            hint = did_you_mean(entry.header, list(dict.fromkeys(filter(None, top))))
            problems.error(entry.address[2], f'There is no header "{entry.header}" in these cells.{hint} Correct it.')
        for span, (row, column) in places:
            typed[grid.address(row, column)] = text_of(grid.values[row, column])
            values[row, column] = entry.read_as
            if entry.ignores and _heads_a_row(grid, span, row):
                values[row, column : span[1].stop] = ""
            elif entry.ignores:
                values[row : span[0].stop, column] = ""
    return replace(grid, values=values)


def _find(grid: Grid, span: tuple[slice, slice], header: str) -> tuple[int, int] | None:
    """The cell that says `header`, but not as a title if another does; else the cell of that address."""
    block, key = grid.values[span], name_key(header)
    cells = [(row, at) for row in range(min(len(block), DEPTH)) for at in np.flatnonzero(block[row] != "").tolist()]
    cells += [(row, at) for row in range(DEPTH, len(block))[-DEPTH:] for at in range(min(block.shape[1], DEPTH))]
    found = [cell for cell in cells if name_key(text_of(block[cell])) == key]
    if found:
        row, column = next((cell for cell in found if (block[cell[0]] != "").sum() > 1), found[0])
        return row + span[0].start, column + span[1].start
    if re.fullmatch(_CELL, header.upper()) and (area := _area(header)):
        rows = np.flatnonzero(grid.row_numbers == area[0])
        columns = np.flatnonzero(grid.column_keys == area[1])
        inside = [range(*part.indices(size)) for part, size in zip(span, grid.values.shape, strict=True)]
        if len(rows) and len(columns) and rows[0] in inside[0] and columns[0] in inside[1]:
            return int(rows[0]), int(columns[0])
    return None


def _heads_a_row(grid: Grid, span: tuple[slice, slice], row: int) -> bool:
    """As a matrix's margin does: it has numbers beside it, and is below the row of headers."""
    beside = [value for value in grid.values[row, span[1]] if value != ""]
    has_row_above = ((grid.values[span[0].start : row, span[1]] != "").sum(axis=1) > 1).any()
    return bool(has_row_above) and sum(high_end(value) is not None for value in beside) >= len(beside) / 2
