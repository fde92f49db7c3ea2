"""Drafting the Mapping sheet of the open workbook. Only the cells that change are written."""

from typing import Any

from scxl.data.problems import RunError
from scxl.excel import native
from scxl.excel.dressing import as_text, dress, offer
from scxl.excel.live_reading import area_of, block_at, defined_names, live_book
from scxl.excel.live_writing import quiet, require_editable, write_pages
from scxl.importing.drafting import draft, outlook, use_as
from scxl.importing.sheet import LISTS, MappingSheet, lists_page
from scxl.importing.solver_cells import SOLVER_NAME, solver_cells
from scxl.report.pages.page import HEADER


def draft_mapping(book: Any) -> str:
    cells = live_book(book)
    sheet = MappingSheet.of(cells)
    draft(cells, sheet, _decisions(book))
    if not sheet.entries:
        raise RunError("No table was found in this workbook. A table is a row of headers with rows under it.")
    missing = _write(book, sheet)
    native.platform().go_to(book.sheets[sheet.name])
    return f"{outlook(sheet)} Then press Check." + (f"\n{missing}" if missing else "")


def use_selection(book: Any, read_as: str) -> str:
    cells, selected = live_book(book), book.selection
    sheet = MappingSheet.of(cells)
    if not selected or selected.sheet.name == sheet.name:
        raise RunError("Select one of your own tables first, with its headers, or click a cell in it.")
    own = selected.sheet
    entry = use_as(cells, sheet, own.name, area_of(selected), read_as, _decisions(book))
    _write(book, sheet)
    native.platform().go_to(own if read_as else book.sheets[sheet.name])
    block, cell = f"{entry.sheet}!{entry.range}", f"{sheet.name}!{sheet.cell(entry)}"
    if not read_as:
        return f"Pick what {block} is in {cell}."
    return f"{cell} now reads {block} as {read_as}. Draft mapping lists any headers that are not understood."


def _decisions(book: Any) -> dict[str, list[tuple[int, int, int, int]]]:
    return solver_cells([formula for name, formula in defined_names(book) if SOLVER_NAME.fullmatch(name)])


def _write(book: Any, sheet: MappingSheet) -> str | None:
    """Says what of a new sheet's looks is missing."""
    require_editable(book, sheet.name)
    write_pages(book, [lists_page()])
    if sheet.is_new:
        return write_pages(book, [sheet.page()])
    target, rows = book.sheets[sheet.name], {row for row, _ in sheet.changed}
    with quiet(book.app):
        target.visible = True
        for place, text in sheet.changed.items():
            target.range(place).value = as_text(text)
            if place[0] == sheet.header:
                dress(target.range(place), HEADER)
        for entry in (entry for entry in sheet.entries if entry.row in rows):
            for area, style in sheet.styles(entry):
                dress(block_at(target, area), style)
        for cell, source in sheet.drop_downs():
            offer(block_at(target, cell), block_at(book.sheets[LISTS], source))
    return None
