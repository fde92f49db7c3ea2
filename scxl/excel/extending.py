"""Adding a table, a column or a setting to the open workbook, and the Format version that it needs."""

from dataclasses import replace
from typing import Any

import numpy as np

from scxl.data.columns import Column, Type
from scxl.data.problems import ROW_STEP, SHEET_STEP, RunError, column_letters, listing
from scxl.data.schema import LANES, SETTINGS, TABLES, WHAT_IFS, is_newer
from scxl.excel import native
from scxl.excel.dressing import as_text, dress, offer
from scxl.excel.editing import Editor
from scxl.excel.live_reading import area_of, block_at
from scxl.excel.live_writing import quiet, require_editable
from scxl.reading.grid import Area, Grid, NamedTable
from scxl.reading.mapping.headers import Context
from scxl.reading.mapping.layout import Layout, find_layout
from scxl.reading.mapping.settings import locate_settings
from scxl.reading.mapping.sheets import Part, meaning_of
from scxl.reading.text.words import text_of, words_of
from scxl.report.pages.page import GREY, HEADER, PROSE, Style
from scxl.templates import sheets
from scxl.templates.formats import FIRST, PLANNING, format_of_setting, format_of_table

VERSION = "Format version"
LONGEST_SHEET_NAME = 31
OLD_RATE = (
    "In Format version 1, Rate on {sheet} is a cost for each unit, whatever the distance. Rename it to Unit cost, "
    "and then {cure}."
)


def _position(grid: Grid, row: int, column: int) -> tuple[int, int]:
    """The sheet's row and column."""
    return divmod(grid.address(row, column) % SHEET_STEP, ROW_STEP)


class Extender(Editor):
    """Each public method gives the message to show, if there is one."""

    def add_table(self, name: str) -> str | None:
        meaning = meaning_of(name)
        assert meaning is not None
        if meaning.kinds:
            present = [part for part in self.parts if part.meaning == meaning]
            down, across = map(self.names, meaning.kinds)
            page = sheets.matrix_page(name, (), across, [[origin] for origin in down])
        else:
            present, page = self._parts(meaning.table), sheets.blank_page(name)
        if present:
            self._show(self._sheet_of(present[0].grid))
            return None
        # Rates on typed distances came with the planning rules.
        needed = PLANNING if meaning.kinds else format_of_table(meaning.table)
        if meaning.value:
            self._refuse_second_meaning(meaning.value)
        self._require_version_editable(needed)
        return _joined(self._add(page), self._raise_version(needed)) or None

    def offer_what_ifs(self) -> bool:
        """Add or show the table, if it has no rows. Tells whether it did."""
        if any(len(layout.body) for layout in self._layouts(WHAT_IFS)):
            return False
        self.add_table(WHAT_IFS.name)
        return True

    def add_setting(self, name: str) -> str | None:
        needed, note = format_of_setting(name), sheets.setting_note(name)
        if not self._parts(SETTINGS):
            return self._add(sheets.settings_page({name: None}, version=None))
        if found := self.find_setting(name):
            self._show(self._sheet_of(found[0]))
            return f"{name} is in row {_position(found[0], found[1], 0)[0]} already. {note}"
        self.set_setting(name, None)
        found = Editor(self.book).find_setting(name)
        assert found is not None
        grid, row, values = found
        top, left = _position(grid, row, values - 1)
        sheet = self.book.sheets[self._sheet_of(grid)]
        cell, beside = sheet.range((top, left + 1)), sheet.range((top, left + 2))
        header = grid.values[max(locate_settings(grid)[0] - 1, 0)]
        with quiet(self.book.app):
            if sheets.NOTES_HEADER in header[values + 1 : values + 2] and not any(np.ravel(beside.formula)):
                beside.value = as_text(note)
                dress(block_at(sheet, (top, left, top, left + 2)), PROSE)
                dress(beside, Style(colour=GREY))
                beside.rows.autofit()
            dress(cell, sheets.SETTING_VALUE)
            _replace_list(cell, sheets.setting_choices(name))
        self._show(sheet.name)
        return _joined(f"Type {name} in {column_letters(left + 1)}{top}. {note}", self._raise_version(needed))

    def add_column(self, name: str) -> str | None:
        part = self._part_on_view(name)
        table = part.meaning.table
        layout = find_layout(part.grid, table, Context({}))
        is_list = layout and (table is not LANES or None not in (layout.column_of("From"), layout.column_of("To")))
        if part.meaning.kinds and not is_list:
            return self._add_matrix(part, table[name])
        if not (layout and is_list):
            needs = listing(column.name for column in table.columns if column.required)
            raise RunError(f"{part.name} is not a list with a row of headers, such as {needs}. Nothing was added.")
        self._refuse_second_meaning(table[name] if table is LANES else None)
        if (at := layout.column_of(name)) is not None:
            top, left = _position(layout.grid, layout.header, at)
            return f'{part.name} has this column already: "{layout.title(at)}", in {column_letters(left)}{top}.'
        hint, needed = sheets.column_hint(table[name]), format_of_table(table, [name])
        if layout.grid is not part.grid:
            raise RunError(f"The headers of {part.name} run down a column. Type {name} under the last one. {hint}")
        self._require_version_editable(needed)
        top, left = self._write_column(layout, table[name])
        return _joined(f"{name} is in {column_letters(left)}{top}. {hint}", self._raise_version(needed))

    def _show(self, name: str) -> None:
        self.book.sheets[name].visible = True
        native.platform().go_to(self.book.sheets[name])

    def _part_on_view(self, name: str) -> Part:
        """The table on the current sheet that takes this column. Among several, the selected cell decides."""
        sheet = self.book.sheets.active.name
        here = [part for part in self.parts if self._sheet_of(part.grid) == sheet]
        fitting = [part for part in here if name in part.meaning.table]
        if not fitting:
            homes = listing([table.name for table in TABLES.values() if name in table], 20, "or")
            what = f"has no column {name}" if here else "is not one of scxl's tables"
            raise RunError(f"The sheet {sheet} {what}. Go to {homes}, and add it there.")
        if len(fitting) > 1 and (selected := self.book.selection):
            cell = (selected.row, selected.column) * 2
            fitting = [part for part in fitting if part.grid.values[part.grid.span(cell)].size] or fitting
        if len(fitting) > 1:
            raise RunError(f"Click a cell in {listing([part.name for part in fitting], 8, 'or')}, and try again.")
        return fitting[0]

    def _add_matrix(self, part: Part, column: Column) -> str | None:
        """A matrix holds one value, so another value takes another matrix."""
        assert part.meaning.kinds is not None
        start, end = part.meaning.kinds
        value = column.name if column.name.startswith("CO2") else column.name.lower()
        name = f"{start.title} to {end.title}" + f" {value}" * (column.name != "Unit cost")
        if column.type in (Type.NAME, Type.CHOICE) or len(name) > LONGEST_SHEET_NAME:
            raise RunError(f"{part.name} is a matrix. For {column.name}, use Add table > Lanes, and add it there.")
        said = f"A matrix holds one value, so {column.name} has the sheet {name}. {sheets.column_hint(column)}"
        return _joined(said, self.add_table(name))

    def _write_column(self, layout: Layout, column: Column) -> tuple[int, int]:
        """Put the column after the table's last, and give its header's cell."""
        grid, sheet = layout.grid, self.book.sheets[self._sheet_of(layout.grid)]
        require_editable(self.book, sheet.name)
        titled = np.ravel(grid.filled[layout.header - layout.stacked : layout.header + 1].any(axis=0))
        last = max(layout.headings)
        while last + 1 < len(titled) and titled[last + 1]:
            last += 1
        header, right = _position(grid, layout.header, last)
        tables = [table for table in self.cells.tables if self.cells.sheets[table.sheet] == sheet.name]
        corner = _position(grid, layout.header, min(layout.headings))
        own = next((table for table in tables if _overlap(table.area, corner * 2)), None)
        others = [table for table in tables if table is not own]
        left = (own.area[3] if own else right) + 1
        # In a header of two rows, a name in the lower one would be read as part of the group before it.
        top = header - (layout.stacked and not own)
        bottom = int(grid.row_numbers[-1]) if others else max(int(grid.row_numbers[-1]), sheets.HINTED_ROWS)
        with quiet(self.book.app):
            _make_room(sheet, (top, left, bottom, left), others)
            if own:
                live = next(table for table in sheet.tables if table.name == own.name)
                live.resize(block_at(sheet, (*own.area[:3], left)))
            _fill(sheet, column, (top, left, header, left), max(bottom, header + 1), styled=not own)
        return top, left

    def _old_rate(self) -> str | None:
        """The sheet with a Rate that the workbook's Format version 1 makes a Unit cost."""
        if self._version() != FIRST:
            return None
        for part in self._parts(LANES):
            layout = find_layout(part.grid, LANES, Context({}))
            titles = [words_of(text_of(value)) for value in layout.grid.values[layout.header]] if layout else []
            in_header = any(words[:1] == ["rate"] and words != ["rate", "per"] for words in map(list, titles))
            if in_header or (part.meaning.value and part.meaning.value.name == "Rate"):
                return part.name
        return None

    def _refuse_second_meaning(self, column: Column | None) -> None:
        if column and column.name in ("Rate", "Rate per", "Unit cost") and (sheet := self._old_rate()):
            cure = "it is there" if column.name == "Unit cost" else f"add {column.name}"
            raise RunError(OLD_RATE.format(sheet=sheet, cure=cure))

    def _version(self) -> int | None:
        """None if the workbook states none, and so needs none."""
        grid, row, column = self.find_setting(VERSION) or (None, 0, 0)
        text = text_of(grid.values[row, column]) if grid and column < grid.values.shape[1] else ""
        return int(text) if text.isdecimal() else None

    def _require_version_editable(self, needed: int) -> None:
        if (self._version() or needed) < needed and not self._old_rate() and (found := self.find_setting(VERSION)):
            require_editable(self.book, self._sheet_of(found[0]))

    def _raise_version(self, needed: int) -> str | None:
        if (self._version() or needed) >= needed:
            return None
        if sheet := self._old_rate():
            return f"{VERSION} stays 1. " + OLD_RATE.format(sheet=sheet, cure=f"set {VERSION} to {needed}")
        Editor(self.book).set_setting(VERSION, needed)
        if headers := self._newer_headers():
            return f"{VERSION} is now {needed}, in which {listing(headers)} will count too. Rename any that should not."
        return None

    def _newer_headers(self) -> list[str]:
        """The planner's own headers that format 1 passed over."""
        return [
            f'"{layout.title(at)}" on {self._sheet_of(layout.grid)}'
            for table in TABLES.values()
            for layout in self._layouts(table)
            for at, heading in layout.headings.items()
            if is_newer(table, heading.column)
        ]


def _joined(*messages: str | None) -> str:
    return "\n".join(message for message in messages if message)


def _overlap(one: Area, other: Area) -> bool:
    return all(one[at] <= other[at + 2] and other[at] <= one[at + 2] for at in (0, 1))


def _make_room(sheet: Any, area: Area, tables: list[NamedTable]) -> None:
    """Insert a whole column if anything stands in the area or next to it, so that a gap stays a gap."""
    top, left, bottom, _ = area
    lowest = min(bottom, area_of(sheet.used_range)[2])
    near, head = block_at(sheet, (top, left, max(lowest, top), left + 1)), sheet.range((top, left))
    if not (any(np.ravel(near.formula)) or head.note or native.platform().may_have_merges(near)):
        return
    letter = column_letters(left)
    if cut := [table.name for table in tables if table.area[1] < left <= table.area[3]]:
        raise RunError(
            f"The cells from {letter}{top} down are needed, and a new column there would cut through the table "
            f"{cut[0]}. Move what stands in them and next to them, and try again."
        )
    sheet.range(f"{letter}:{letter}").insert("right")


def _fill(sheet: Any, column: Column, header: Area, bottom: int, styled: bool) -> None:
    """An inserted column takes its neighbour's format and drop-down, so both are set afresh."""
    top, left, last, _ = header
    head, body, style = sheet.range((top, left)), block_at(sheet, (last + 1, left, bottom, left)), sheets.look(column)
    head.value = as_text(column.name)
    head.add_note(sheets.column_hint(column))
    if styled:
        dress(block_at(sheet, header), HEADER.under(Style(align=style.align or "left")))
    dress(body, replace(style, number=style.number or "General"))
    _replace_list(body, sheets.column_choices(column))
    head.column_width = sheets.width_for(column.name)


def _replace_list(block: Any, choices: tuple[str, ...]) -> None:
    block.data_validation.delete()
    if choices:
        offer(block, choices)
