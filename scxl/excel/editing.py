"""Changes that buttons make to the planner's own sheets. They only add, or set a setting; nothing typed is lost."""

from typing import Any

import numpy as np

from scxl.data.columns import LEGAL_LANES, Kind, Table
from scxl.data.problems import ROW_STEP, SHEET_STEP, Problems, RunError, column_letters
from scxl.data.schema import JUDGEMENTS, PLACES, ROUNDS, SETTINGS
from scxl.excel.dressing import as_text, dress
from scxl.excel.live_reading import live_book
from scxl.excel.live_writing import quiet, require_editable, write_pages
from scxl.reading.grid import Grid
from scxl.reading.mapping.findings import Findings
from scxl.reading.mapping.headers import Context
from scxl.reading.mapping.layout import Layout, find_layout
from scxl.reading.mapping.matrices import Matrix, find_matrix
from scxl.reading.mapping.settings import locate_settings, setting_named
from scxl.reading.mapping.sheets import Part, find_parts
from scxl.reading.text.words import is_note, is_total, name_key, text_of
from scxl.report.pages.page import HEADER, PALE, Page, Style
from scxl.templates.sheets import blank_page, comparison_page, matrix_page, settings_page

USUAL_CRITERIA = ("Price", "Quality", "Service")


class Editor:
    """A look at the workbook as it stands, errors and all."""

    def __init__(self, book: Any) -> None:
        self.book, self.cells = book, live_book(book)
        problems = Problems(self.cells.sheets)
        self.parts = find_parts(self.cells, Findings(problems))

    def _parts(self, table: Table) -> list[Part]:
        return [part for part in self.parts if part.meaning.table is table]

    def _layouts(self, table: Table) -> list[Layout]:
        return [found for part in self._parts(table) if (found := find_layout(part.grid, table, Context({})))]

    def _sheet_of(self, grid: Grid) -> str:
        return self.cells.sheets[grid.address(0, 0) // SHEET_STEP]

    def _add(self, page: Page) -> str | None:
        """A sheet of that name is used only if it is empty. Says what of its looks is missing."""
        for at, name in enumerate(self.cells.sheets):
            if name.lower() == page.name.lower():
                if self.cells.grid(at).filled.any():
                    raise RunError(f"The sheet {name} holds something else, so it was not changed. Rename it first.")
                page.name = name
        return write_pages(self.book, [page])

    def _put(
        self,
        grid: Grid,
        row: int,
        column: int,
        rows: list[list[Any]],
        style: Style | None = None,
        replacing: bool = False,
    ) -> None:
        """Write at a position of the grid, which may lie past its last row or column."""

        def key(keys: np.ndarray, at: int, step: int) -> int:
            return int(keys[min(at, len(keys) - 1)]) + max(at - len(keys) + 1, 0) * step

        top, left = divmod(
            (key(grid.row_keys, row, ROW_STEP) + key(grid.column_keys, column, 1)) % SHEET_STEP, ROW_STEP
        )
        require_editable(self.book, self._sheet_of(grid))
        block = self.book.sheets[self._sheet_of(grid)].range(
            (top, left), (top + len(rows) - 1, left + len(rows[0]) - 1)
        )
        if not replacing and any(np.ravel(block.formula)):
            place = f"{self._sheet_of(grid)}!{column_letters(left)}{top}"
            raise RunError(f"The cells from {place} on are needed, but hold something. Move that, and try again.")
        with quiet(self.book.app):
            dress(block, Style(number="General"))
            block.value = [[as_text(value) for value in line] for line in rows]
            dress(block, style or Style())

    def names(self, kind: Kind) -> list[str]:
        found: dict[str, str] = {}
        for layout in self._layouts(PLACES[kind]):
            at = layout.column_of("Name")
            for text in map(text_of, layout.grid.values[layout.body, at] if at is not None else ()):
                if text and not is_total(text) and not is_note(text):
                    found.setdefault(name_key(text), text)
        return list(found.values())

    def build_cost_tables(self) -> int:
        """Add missing matrices, and missing names to those that are there. Gives how many matrices there are."""
        names = {kind: self.names(kind) for kind in Kind}
        known = {kind: {name_key(name) for name in listed} for kind, listed in names.items()}
        count = 0
        for pair in LEGAL_LANES:
            if not (names[pair[0]] and names[pair[1]]):
                continue
            present = [part for part in self.parts if part.meaning.kinds == pair]
            for part in present:
                header = int(part.grid.filled.any(axis=1).argmax())
                bare = Matrix(part.grid, header, int(np.flatnonzero(part.grid.filled[header])[-1]), pair, False)
                as_list = find_layout(part.grid, part.meaning.table, Context({}))
                if not (as_list and None not in (as_list.column_of("From"), as_list.column_of("To"))):
                    self._extend(find_matrix(part.grid, pair, known, Context({})) or bare, names)
            optional = pair[0] is pair[1] or (pair == (Kind.PLANT, Kind.CUSTOMER) and names[Kind.DC])
            if not present and not optional:
                rows = [[name] for name in names[pair[0]]]
                self._add(matrix_page(f"{pair[0].title} to {pair[1].title}", (), names[pair[1]], rows))
            count += len(present) or not optional
        return count

    def _extend(self, matrix: Matrix, names: dict[Kind, list[str]]) -> None:
        grid = matrix.grid
        down, across = set(matrix.names_down()), set(matrix.names_across())
        if missing := [name for name in names[matrix.down] if name_key(name) not in down]:
            self._put(grid, _after_last(grid), matrix.label, [[name] for name in missing], Style(bold=True, fill=PALE))
        if missing := [name for name in names[matrix.across] if name_key(name) not in across]:
            self._put(grid, matrix.header, _after_last(grid.transposed), [missing], HEADER.under(Style(align="right")))

    def find_setting(self, name: str) -> tuple[Grid, int, int] | None:
        """The grid, row and column of a setting's value."""
        for grid in (part.grid for part in self._parts(SETTINGS)):
            first, names, values = locate_settings(grid)
            for row in range(first, len(grid.values)):
                if (setting := setting_named(text_of(grid.values[row, names]))) and setting.name == name:
                    return grid, row, values
        return None

    def set_setting(self, name: str, value: Any) -> None:
        if not (parts := self._parts(SETTINGS)):
            # A Format version could change how the planner's own headers are read, so none is given.
            self._add(settings_page({name: value}, version=None))
            return None
        if found := self.find_setting(name):
            return self._put(*found, [[value]], replacing=True)
        grid = parts[0].grid
        _, names, values = locate_settings(grid)
        row = _after_last(grid.take(range(len(grid.values)), range(names, min(values + 1, grid.values.shape[1]))))
        self._put(grid, row, names, [[name]])
        return self._put(grid, row, values, [[value]])

    def _append(self, layout: Layout, columns: dict[str, list[Any]]) -> None:
        for name, values in columns.items():
            if (at := layout.column_of(name)) is not None:
                self._put(layout.grid, _after_last(layout.grid), at, [[value] for value in values])

    def offer_round(self, number: int, objectives: tuple[str, ...]) -> None:
        """Rows for the verdicts on one compromise, unless they are there."""
        if not self._layouts(ROUNDS):
            self._add(blank_page(ROUNDS.name))
            return Editor(self.book).offer_round(number, objectives)
        layout = self._layouts(ROUNDS)[0]
        if str(number) not in map(text_of, layout.grid.values[layout.body, layout.column_of("Round") or 0]):
            self._append(layout, {"Round": [number] * len(objectives), "Objective": list(objectives)})
        return None

    def offer_pairs(self) -> bool:
        """Lay out the pairs to judge, if Judgements has no rows. Tells whether it did."""
        layouts, suppliers = self._layouts(JUDGEMENTS), self.names(Kind.SUPPLIER)
        if any(len(layout.body) for layout in layouts):
            return False
        if len(suppliers) < 2:
            raise RunError("There is nothing to compare. Use Add table > Suppliers, and list two suppliers or more.")
        page = comparison_page(suppliers, USUAL_CRITERIA)
        if layouts:
            header, *rows = page.rows
            self._append(layouts[0], {name: [row[at] for row in rows] for at, name in enumerate(header)})
        else:
            self._add(page)
        return True


def _after_last(grid: Grid) -> int:
    return int(np.flatnonzero(grid.filled.any(axis=1)).max(initial=-1)) + 1
