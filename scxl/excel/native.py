"""What xlwings lacks, gets wrong or does slowly, done through COM on Windows and AppleScript on macOS."""

import sys
from collections.abc import Iterable, Sequence
from datetime import datetime
from decimal import Decimal
from importlib import import_module
from typing import Any

from scxl.excel import live_charts
from scxl.excel.notation import Notation
from scxl.report.pages.page import Chart, Page

# COM gives an error value as one of these numbers.
_COM_ERRORS = range(-2146826288, -2146826200)
_ERROR_NAMES = {
    -2146826288: "#NULL!",
    -2146826281: "#DIV/0!",
    -2146826265: "#REF!",
    -2146826259: "#NAME?",
    -2146826252: "#NUM!",
    -2146826246: "#N/A",
}
# Excel's XlApplicationInternational, which counts from 1.
DECIMAL_SEPARATOR, THOUSANDS_SEPARATOR, LIST_SEPARATOR, GENERAL_FORMAT_NAME = 3, 4, 5, 26
# Excel's XlDVType, XlDVAlertStyle and XlFormatConditionOperator, and Office's MsoTriState.
VALIDATE_LIST, ALERT_STOP, BETWEEN, MSO_FALSE, MSO_TRUE = 3, 1, 1, 0, -1
MB_SETFOREGROUND = 0x10000
# Excel's XlPageOrientation.
LANDSCAPE = 2
# AppleScript takes only a number of pages, where COM takes False for any number.
MOST_PAGES = 9999


def _rows(block: Any) -> list[list[Any]]:
    """One cell comes bare, and on macOS one row comes flat."""
    if not isinstance(block, list | tuple):
        return [[block]]
    return [list(row) for row in block] if isinstance(block[0], list | tuple) else [list(block)]


def _from_com(value: Any, exact: Any) -> Any:
    if isinstance(value, Decimal):
        return exact
    if type(value) is int and value in _COM_ERRORS:
        return _ERROR_NAMES.get(value, "#VALUE!")
    if isinstance(value, datetime):
        return datetime.combine(value.date(), value.time())
    return None if value == "" else value


class Windows:
    # A click while scxl writes would make Excel refuse the rest.
    while_writing: tuple[tuple[str, Any], ...] = (("interactive", False),)

    def callers(self, apps: Iterable[Any], window: str | None) -> list[Any]:
        """The Excel that owns the window. Another may have a workbook of the same name, so it is never asked."""
        apps = list(apps)
        found = [app for app in apps if str(app.hwnd) == window]
        if found or not window:
            return found or apps
        # Each workbook has a window of its own, and xlwings knows an Excel by the uppermost.
        _, process = import_module("win32process").GetWindowThreadProcessId(int(window))
        return [app for app in apps if app.pid == process]

    def alert(self, app: Any, message: str, mode: str) -> None:
        try:
            app.alert(message, "scxl", mode=mode)
        except Exception:
            # The box belongs to Excel's window, which goes when its workbook is closed.
            import_module("win32api").MessageBox(0, message, "scxl", MB_SETFOREGROUND)

    def new_book(self, app: Any) -> Any:
        return app.books.add()

    def sheets(self, book: Any) -> dict[str, Any]:
        return {sheet.name: sheet for sheet in book.sheets}

    def add_sheets(self, book: Any, names: Sequence[str], last: Any) -> dict[str, Any]:
        sheets, added = book.sheets, {}
        for name in names:
            # Before and After go by position, as pywin32 can mislay an After that is named.
            # Without a count, Excel adds as many sheets as are selected.
            sheets.api.Add(None, last.api, 1).Name = name
            last = added[name] = sheets[name]
        return added

    def tables(self, sheet: Any) -> list[Any]:
        return list(sheet.tables) if sheet.api.ListObjects.Count else []

    def values(self, block: Any) -> list[list[Any]]:
        rows = _rows(block.raw_value)
        # COM rounds a cell with a currency format to four decimals. Value2 does not, but it hides dates.
        exact = _rows(block.api.Value2) if any(isinstance(value, Decimal) for row in rows for value in row) else rows
        return [list(map(_from_com, row, other)) for row, other in zip(rows, exact, strict=True)]

    def may_have_merges(self, block: Any) -> bool:
        """Excel says neither yes nor no for a range that is merged in part."""
        return block.merge_cells is not False

    def notation(self, app: Any) -> Notation:
        local = dict(enumerate(app.api.International, 1))
        between = local[LIST_SEPARATOR]
        return Notation(
            local[DECIMAL_SEPARATOR], local[THOUSANDS_SEPARATOR], local[GENERAL_FORMAT_NAME], between, between
        )

    def set_number_format(self, block: Any, english: str, notation: Notation) -> None:
        live_charts.set_com_format(block.api, english, notation)

    def set_list(self, block: Any, choices: Sequence[str], notation: Notation) -> None:
        """xlwings would join the choices with the letter that stands for a row."""
        rule = block.api.Validation
        rule.Delete()
        rule.Add(VALIDATE_LIST, ALERT_STOP, BETWEEN, notation.between_items.join(choices))

    def set_range_list(self, block: Any, source: Any) -> None:
        """By position: xlwings names the arguments, which pywin32 drops unless it has generated Excel's wrappers."""
        rule, sheet = block.api.Validation, source.sheet.name.replace("'", "''")
        rule.Delete()
        rule.Add(VALIDATE_LIST, ALERT_STOP, BETWEEN, f"='{sheet}'!{source.address}")

    def allow_other_entries(self, block: Any) -> None:
        block.api.Validation.ShowError = False

    def window(self, app: Any) -> Any:
        return app.api.ActiveWindow

    def set_view(self, window: Any, sheet: Any, page: Page, is_new: bool) -> None:
        """Gridlines and panes belong to the window, for the sheet that it shows."""
        sheet.api.Activate()
        window.DisplayGridlines = page.gridlines
        rows, columns = page.frozen
        if not is_new:
            # Unfreezing leaves the window split, and only one of its panes would scroll.
            window.FreezePanes = window.Split = False
            window.ScrollRow = window.ScrollColumn = 1
        if columns:
            window.SplitColumn = columns
        if rows or columns:
            window.SplitRow = rows
            window.FreezePanes = True

    def set_up_to_print(self, app: Any, sheets: Sequence[tuple[Any, Page]]) -> None:
        """One page wide, with the header row on each. Excel would otherwise ask the printer about every property."""
        app.api.PrintCommunication = False
        try:
            for sheet, page in sheets:
                setup = sheet.api.PageSetup
                setup.Orientation, setup.Zoom, setup.FitToPagesTall = LANDSCAPE, False, False
                if page.print_titles:
                    setup.PrintTitleRows = page.print_titles
        finally:
            app.api.PrintCommunication = True

    def activate(self, book_or_sheet: Any) -> None:
        book_or_sheet.api.Activate()

    def go_to(self, sheet: Any) -> None:
        self.activate(sheet.book)
        self.activate(sheet)

    def add_chart(self, sheet: Any, page: Page, chart: Chart, notation: Notation) -> None:
        live_charts.through_com(sheet, page, chart, notation)

    def add_picture(self, sheet: Any, path: str, anchor: Any, size: tuple[int, int]) -> None:
        sheet.api.Shapes.AddPicture(path, MSO_FALSE, MSO_TRUE, anchor.api.Left, anchor.api.Top, *size)

    def drop_drawings(self, sheet: Any) -> None:
        if sheet.api.Shapes.Count:
            for drawings in (sheet.api.ChartObjects(), sheet.api.Pictures()):
                if drawings.Count:
                    drawings.Delete()

    def drop_filter(self, sheet: Any) -> None:
        sheet.api.AutoFilterMode = False

    def add_filter(self, block: Any) -> None:
        block.api.AutoFilter(Field=1)

    def is_protected(self, sheet: Any) -> bool:
        return bool(sheet.api.ProtectContents)

    def is_locked(self, book: Any) -> bool:
        return bool(book.api.ProtectStructure)


class Mac(Windows):
    while_writing = ()

    def callers(self, apps: Iterable[Any], window: str | None) -> list[Any]:
        return list(apps)

    def alert(self, app: Any, message: str, mode: str) -> None:
        app.alert(message, "scxl", mode=mode)

    def new_book(self, app: Any) -> Any:
        # xlwings' own add and activate ask System Events, for which macOS wants a further permission.
        made = app.api.make(new=import_module("appscript").k.workbook)
        return app.books[made.name.get()]

    def sheets(self, book: Any) -> dict[str, Any]:
        """Listing gives references by position, which would follow a sheet that is moved there."""
        return {name: book.sheets[name] for name in [sheet.name for sheet in book.sheets]}

    def add_sheets(self, book: Any, names: Sequence[str], last: Any) -> dict[str, Any]:
        added = {}
        for name in names:
            last = added[name] = book.sheets.add(name, after=last)
        return added

    def tables(self, sheet: Any) -> list[Any]:
        return list(sheet.tables)

    def values(self, block: Any) -> list[list[Any]]:
        # Here xlwings' err_to_str fails on a range of several rows, so errors are found in the shown text.
        rows, shown = block.options(ndim=2).value, _rows(block.api.string_value.get())
        return [
            [
                text if value is None and str(text).startswith("#") else value
                for value, text in zip(row, texts, strict=True)
            ]
            for row, texts in zip(rows, shown, strict=True)
        ]

    def notation(self, app: Any) -> Notation:
        return Notation()

    def set_number_format(self, block: Any, english: str, notation: Notation) -> None:
        block.number_format = english

    def set_list(self, block: Any, choices: Sequence[str], notation: Notation) -> None:
        block.data_validation.set_list(choices)

    def set_range_list(self, block: Any, source: Any) -> None:
        block.data_validation.set_list(source)

    def allow_other_entries(self, block: Any) -> None:
        block.api.validation.show_error.set(False)

    def window(self, app: Any) -> Any:
        return app.api.active_window

    def set_view(self, window: Any, sheet: Any, page: Page, is_new: bool) -> None:
        # The window is whichever is active now, and the planner may have gone to another workbook.
        self.go_to(sheet)
        window.display_gridlines.set(page.gridlines)
        window.freeze_panes.set(False)
        window.scroll_row.set(1)
        window.scroll_column.set(1)
        window.split_row.set(page.frozen[0])
        window.split_column.set(page.frozen[1])
        window.freeze_panes.set(any(page.frozen))

    def set_up_to_print(self, app: Any, sheets: Sequence[tuple[Any, Page]]) -> None:
        for sheet, page in sheets:
            setup = sheet.api.page_setup_object
            setup.page_orientation.set(import_module("appscript").k.landscape)
            setup.zoom.set(False)
            setup.fit_to_pages_tall.set(MOST_PAGES)
            if page.print_titles:
                setup.print_title_rows.set(page.print_titles)

    def activate(self, book_or_sheet: Any) -> None:
        book_or_sheet.api.activate_object()

    def add_chart(self, sheet: Any, page: Page, chart: Chart, notation: Notation) -> None:
        live_charts.through_xlwings(sheet, page, chart)

    def add_picture(self, sheet: Any, path: str, anchor: Any, size: tuple[int, int]) -> None:
        sheet.pictures.add(path, width=size[0], height=size[1], anchor=anchor)

    def drop_drawings(self, sheet: Any) -> None:
        for drawings in (sheet.charts, sheet.pictures):
            for drawing in reversed(list(drawings)):
                drawing.delete()

    def drop_filter(self, sheet: Any) -> None:
        sheet.api.autofilter_mode.set(False)

    def add_filter(self, block: Any) -> None:
        block.api.autofilter_range(field=1)

    def is_protected(self, sheet: Any) -> bool:
        return bool(sheet.api.protect_contents.get())

    def is_locked(self, book: Any) -> bool:
        return bool(book.api.protect_structure.get())


def platform() -> Windows:
    return Mac() if sys.platform == "darwin" else Windows()
