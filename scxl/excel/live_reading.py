"""The open workbook as raw cells, unsaved values included, in one block for each sheet."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from scxl.data import limits
from scxl.excel import native
from scxl.excel.notation import address_of, area_at
from scxl.importing.areas import areas_in
from scxl.reading.grid import Area, Book, Grid, NamedTable
from scxl.reading.mapping.explicit import MAPPING
from scxl.reading.text.words import word_key
from scxl.report.pages.stamp import STAMP_ROWS, own_sheets

# A used range past this size is mostly formatting, so only the part that holds something is read.
SUSPICIOUS_CELLS = 2_000_000
# A sheet past this size is not pulled out of Excel just to see what it is.
LARGE_CELLS = 50_000
# One call carries no more than this, as 32-bit Excel runs out of memory on a few million.
CELLS_PER_READ = 1_000_000
_PLAIN_RANGE = re.compile(r"=('([^']|'')+'|[\w.]+)![$A-Z\d:]+")


def area_of(block: Any) -> Area:
    return area_at(block.address)


def block_at(sheet: Any, area: Area) -> Any:
    return sheet.range(address_of(area))


def _size(area: Area) -> int:
    return (area[2] - area[0] + 1) * (area[3] - area[1] + 1)


def live_book(book: Any) -> Book:
    app, platform = book.app, native.platform()
    if app.calculation != "automatic":
        app.calculate()
    named = platform.sheets(book)
    tabs, sheets = tuple(named), list(named.values())
    tables = [
        NamedTable(table.name, at, area_of(table.range))
        for at, sheet in enumerate(sheets)
        for table in platform.tables(sheet)
    ]
    # Only a Mapping uses defined names, and asking Excel for thousands of them takes time.
    names = _named_ranges(book, tabs) if word_key(MAPPING) in map(word_key, tabs) else ()

    @cache
    def used(at: int) -> tuple[Any, Area]:
        block = sheets[at].used_range
        return block, area_of(block)

    @cache
    def grid(at: int) -> Grid:
        return _grid(sheets[at], tabs[at], at, *used(at))

    return Book(book.name, tabs, grid, tuple(tables), names=names, is_large=lambda at: _size(used(at)[1]) > LARGE_CELLS)


def _named_ranges(book: Any, tabs: tuple[str, ...]) -> tuple[NamedTable, ...]:
    """The defined names that are one plain range."""
    return tuple(
        NamedTable(name.rpartition("!")[2], tabs.index(sheet), area)
        for name, formula in defined_names(book)
        if _PLAIN_RANGE.fullmatch(formula)
        for sheet, area in areas_in(formula)
        if sheet in tabs
    )


def defined_names(book: Any) -> list[tuple[str, str]]:
    """Each name with its formula. A name that belongs to one sheet starts with that sheet's."""
    return [(name.name, name.refers_to) for name in book.names]


def own_results(book: Any, sheets: dict[str, Any] | None = None) -> dict[str, str]:
    """`sheets` saves asking for the workbook's sheets again."""
    named = sheets or native.platform().sheets(book)

    def top_cells(name: str) -> list[Any]:
        rows = native.platform().values(block_at(named[name], (1, 1, STAMP_ROWS, 8)))
        return [value for row in rows for value in row]

    return own_sheets(named, top_cells)


def _grid(sheet: Any, name: str, number: int, block: Any, area: Area) -> Grid:
    if _size(area) > SUSPICIOUS_CELLS:
        area = (*area[:2], *_last_filled(sheet, area))
        block = block_at(sheet, area)
    limits.require_cells(_size(area), name)
    top, left, bottom, right = area
    step = max(CELLS_PER_READ // (right - left + 1), 1)
    parts = [(row, left, min(row + step - 1, bottom), right) for row in range(top, bottom + 1, step)]
    blocks = [block] if len(parts) == 1 else [block_at(sheet, part) for part in parts]
    grid = Grid.of(number, [row for part in blocks for row in native.platform().values(part)], top, left)
    grid.fill_merged(list(_merged(sheet, grid, area, block)))
    return grid


def _last_filled(sheet: Any, area: Area) -> tuple[int, int]:
    """The last row and column with a value, found as Ctrl+Up finds them."""
    top, left, bottom, right = area
    last_row, last_column = top, left
    lowest = native.platform().values(block_at(sheet, (bottom, left, bottom, right)))[0]
    for column, value in enumerate(lowest, left):
        row = bottom if value is not None else sheet.range((bottom, column)).end("up").row
        if row > top or sheet.range((top, column)).value is not None:
            last_row, last_column = max(last_row, row), column
    return last_row, last_column


def _merged(sheet: Any, grid: Grid, area: Area, block: Any = None) -> Iterator[Area]:
    """Merged ranges, by halving the parts of the sheet that have any. A part with no blank cell has none."""
    if (grid.values[grid.span(area)] != "").all():
        return
    block = block_at(sheet, area) if block is None else block
    if not native.platform().may_have_merges(block):
        return
    top, left, bottom, right = area
    if (top, left) == (bottom, right):
        yield area_of(block.merge_area)
    elif bottom - top >= right - left:
        middle = (top + bottom) // 2
        yield from _merged(sheet, grid, (top, left, middle, right))
        yield from _merged(sheet, grid, (middle + 1, left, bottom, right))
    else:
        middle = (left + right) // 2
        yield from _merged(sheet, grid, (top, left, bottom, middle))
        yield from _merged(sheet, grid, (top, middle + 1, bottom, right))
