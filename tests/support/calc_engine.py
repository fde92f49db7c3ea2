"""An xlwings engine over a live LibreOffice, so that the real xlwings API runs against a real spreadsheet.

Each class has only members that the add-in reaches, and a test holds every one against xlwings' Windows and
macOS engines. Where Excel is stricter than LibreOffice, this follows Excel: text is read as if typed, currency
comes as Decimal on Windows, and errors come as numbers. Charts, pictures and drop-downs are only recorded.
"""

import datetime
import re
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from types import SimpleNamespace

from openpyxl.utils import get_column_letter, range_boundaries

from tests.support.calc_com import ENGLISH, Drawings, Positioned, Union, international
from tests.support.office import import_uno

ERRORS = {532: ("#DIV/0!", -2146826281), 32767: ("#N/A", -2146826246), 524: ("#REF!", -2146826265)}
PRINTING = ("Orientation", "Zoom", "FitToPagesTall", "PrintTitleRows")
APPLESCRIPT = {
    "PageSetup": "page_setup_object",
    "Orientation": "page_orientation",
    "Activate": "activate_object",
    "AutoFilter": "autofilter_range",
    "AutoFilterMode": "autofilter_mode",
}
SPILL = ("#SPILL!", -2146826243)
VALUE, DATE, TEXT, FORMULA, ALL = 1, 2, 4, 16, 1023


def named(**values):
    return tuple(
        import_uno().createUnoStruct("com.sun.star.beans.PropertyValue", k, 0, v, 0) for k, v in values.items()
    )


def setter(write):
    return property(None, write)


class Native:
    """An `.api` object. Properties have COM names on Windows; on macOS they are snake_case, with get and set."""

    def __init__(self, mac, **members):
        def term(name):
            return APPLESCRIPT.get(name) or re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).lower()

        vars(self).update(mac=mac, members={term(name) if mac else name: member for name, member in members.items()})

    def __getattr__(self, name):
        member = self.members[name]
        if not isinstance(member, tuple):
            return member
        return SimpleNamespace(get=member[0], set=member[1]) if self.mac else member[0]()

    def __setattr__(self, name, value):
        assert not self.mac
        self.members[name][1](value)


class Engine:
    name, type = "calc", "desktop"

    @staticmethod
    def prepare_xl_data_element(x, options):
        return "" if x is None else x

    @staticmethod
    def clean_value_data(data, datetime_builder, empty_as, number_builder, err_to_str):
        known = {code: text for text, code in ERRORS.values()}
        return [
            [
                empty_as if v in ("", None) else known[v] if err_to_str and v in known else None if v in known else v
                for v in row
            ]
            for row in data
        ]


class App:
    engine, hwnd, pid, version = Engine(), 1, 1, "16.0"

    def __init__(self, desktop, mac=False):
        self._desktop, self._mac, self._books, self._active = desktop, mac, [], None
        self._alerts, self._statuses, self._reads, self._on_status = [], [], [], lambda text: None
        self._locale, self._asked_system_events = ENGLISH, False
        self._state = {
            "screen_updating": True,
            "display_alerts": True,
            "enable_events": True,
            "calculation": "automatic",
            "interactive": True,
        }

    def _open(self, url, name):
        document = self._desktop.loadComponentFromURL(url, "_blank", 0, ())
        self._active = Book(self, document, name)
        self._books.append(self._active)
        return self._active

    def _keep(name):
        return property(lambda self: self._state[name], lambda self, value: self._state.update({name: value}))

    screen_updating, display_alerts = _keep("screen_updating"), _keep("display_alerts")
    enable_events, calculation = _keep("enable_events"), _keep("calculation")

    interactive = _keep("interactive")

    @setter
    def status_bar(self, value):
        self._statuses.append(value)
        self._on_status(value)

    @property
    def selection(self):
        return self._active.sheets.active._area(self._active._document.CurrentSelection.RangeAddress)

    @property
    def books(self):
        return Books(self)

    @property
    def api(self):
        split = {}

        def freeze(on):
            view = self._active._document.CurrentController
            view.freezeAtPosition(*((split.get("column", 0), split.get("row", 0)) if on else (0, 0)))
            # Each sheet starts with no split of its own.
            split.clear()

        def make(new):
            assert new == "workbook"
            name = Books(self)._add().name
            return Native(True, Name=(lambda: name, None))

        members = {name: (None, lambda value: None) for name in ("ScrollRow", "ScrollColumn", "Split")}
        members |= {
            f"Split{end.title()}": (None, lambda value, end=end: split.update({end: value}))
            for end in ("row", "column")
        }
        members["DisplayGridlines"] = (None, lambda value: self._active.sheets.active._drawn["grid"].append(value))
        window = Native(self._mac, FreezePanes=(None, freeze), **members)
        own = {"International": (lambda: international(self._locale), None), "PrintCommunication": (None, bool)}
        own = {"Make": make} if self._mac else own
        return Native(self._mac, ActiveWindow=window, **own)

    def calculate(self):
        for book in self._books:
            book._document.calculateAll()

    def alert(self, prompt, title, buttons, mode, callback):
        self._alerts.append(prompt)


class Books:
    def __init__(self, app):
        self._app = app

    def __iter__(self):
        books = self._app._books
        return (Positioned(books, at) for at in range(len(books))) if self._app._mac else iter(books)

    def __call__(self, name_or_index):
        return {book.name: book for book in self._app._books}[name_or_index]

    def add(self):
        self._app._asked_system_events = self._app._mac
        return self._add()

    def _add(self):
        return self._app._open("private:factory/scalc", f"Book{len(self._app._books) + 1}")

    app = property(lambda self: self._app)

    def open(self, path, *options):
        return self._app._open(Path(path).as_uri(), Path(path).name)


class Book:
    def __init__(self, app, document, name):
        self._app, self._document, self._name, self._drawn = app, document, name, {}

    app = property(lambda self: self._app)
    sheets = property(lambda self: Sheets(self))
    api = property(
        lambda self: Native(
            self._app._mac, ProtectStructure=(self._document.isProtected, None), Activate=self._activate
        )
    )

    @property
    def name(self):
        assert self in self._app._books, "the workbook was closed"
        return self._name

    def _close(self):
        self._app._books.remove(self)
        self._document.close(True)

    @property
    def names(self):
        scopes = {"": self._document, **{f"'{sheet.name}'!": sheet._uno for sheet in self.sheets}}
        return Names(
            [Name(scope + each.Name, each.Content) for scope, owner in scopes.items() for each in owner.NamedRanges]
        )

    def _activate(self):
        self._app._active = self

    def _save(self, path):
        self._document.storeToURL(path.as_uri(), named(FilterName="Calc MS Excel 2007 XML"))
        return path

    def save(self, path, password):
        self._save(Path(path))

    def close(self):
        self._app._books.remove(self)
        self._app._active = next(reversed(self._app._books), None)
        self._document.close(True)


class Names:
    def __init__(self, names):
        self._names = names

    def snapshot(self):
        return [(name.name, name) for name in self._names]


class Name:
    def __init__(self, name, content):
        self._name, self._content = name, content

    name = property(lambda self: self._name)
    refers_to = property(lambda self: "=" + re.sub(r"\$('[^']+'|\w+)\.", r"\1!", self._content).replace("~", ","))


class Sheets:
    def __init__(self, book):
        self._book, self._all = book, book._document.Sheets

    def __call__(self, name_or_index):
        return Sheet(
            self._book, self._all.ElementNames[name_or_index - 1] if isinstance(name_or_index, int) else name_or_index
        )

    active = property(lambda self: Sheet(self._book, self._book._document.CurrentController.ActiveSheet.Name))

    @property
    def api(self):
        def add(before, after, count):
            assert (before, count) == (None, 1)
            sheet = self.add(after=after.Owner, name="Unnamed")
            return Native(False, Name=(None, sheet._uno.setName))

        return Native(False, Add=add)

    def __len__(self):
        return self._all.Count

    def __iter__(self):
        return (Sheet(self._book, name) for name in self._all.ElementNames)

    def add(self, before=None, after=None, name=None):
        assert len(name) <= 31
        self._all.insertNewByName(name, self._all.ElementNames.index(after.name) + 1)
        return Sheet(self._book, name)


class Sheet:
    def __init__(self, book, name):
        self._book, self._name = book, name
        self._drawn = book._drawn.setdefault(
            name, {"charts": [], "pictures": [], "lists": [], "filter": [], "grid": [], "print": [], "refusing": {}}
        )

    @cached_property
    def _uno(self):
        return self._book._document.Sheets.getByName(self._name)

    name = property(lambda self: self._name)
    book = property(lambda self: self._book)
    charts = property(lambda self: Charts(self))
    pictures = property(lambda self: Pictures(self))
    visible = property(lambda self: self._uno.IsVisible, lambda self, value: setattr(self._uno, "IsVisible", value))

    @property
    def api(self):
        unfilter = (None, lambda value: self._drawn["filter"].clear())
        charts, pictures = self._drawn["charts"], self._drawn["pictures"]

        def add_picture(path, *place):
            Picture(pictures, png=Path(path).read_bytes())

        shapes = Native(False, Count=(lambda: len(charts + pictures), None), AddPicture=add_picture)
        return Native(
            self._book.app._mac,
            Owner=self,
            PageSetup=Native(self._book.app._mac, **dict.fromkeys(PRINTING, (None, self._drawn["print"].append))),
            Shapes=shapes,
            ChartObjects=lambda: Drawings(charts),
            Pictures=lambda: Drawings(pictures),
            ListObjects=Native(False, Count=(lambda: len(self.tables), None)),
            ProtectContents=(self._uno.isProtected, None),
            AutoFilterMode=unfilter,
            Activate=self._activate,
        )

    @property
    def tables(self):
        ranges = self._book._document.DatabaseRanges
        areas = {name: ranges.getByName(name).DataArea for name in ranges.ElementNames}
        return [
            Table(name, self._area(area)) for name, area in areas.items() if area.Sheet == self._uno.RangeAddress.Sheet
        ]

    def _area(self, a):
        return Range(self, a.StartRow + 1, a.StartColumn + 1, a.EndRow + 1, a.EndColumn + 1)

    @property
    def used_range(self):
        cursor = self._uno.createCursor()
        cursor.gotoStartOfUsedArea(False)
        cursor.gotoEndOfUsedArea(True)
        return self._area(cursor.RangeAddress)

    def range(self, arg1, arg2=None):
        if isinstance(arg1, Range):
            return Range(self, *arg1._box[:2], *(arg2 or arg1)._box[2:])
        if isinstance(arg1, str) and (between := self._book.app._locale.between) in arg1:
            assert len(arg1) <= 255
            assert not self._book.app._mac
            return Union([self.range(part) for part in arg1.split(between)])
        if isinstance(arg1, str):
            left, top, right, bottom = range_boundaries(arg1)
            return Range(self, top or 1, left, bottom or 1_048_576, right)
        if len(arg1) == 4:
            return Range(self, *arg1[:2], arg1[0] + arg1[2] - 1, arg1[1] + arg1[3] - 1)
        return Range(self, *arg1, *(arg2 or arg1))

    def _activate(self):
        assert self.visible
        self._book._document.CurrentController.setActiveSheet(self._uno)

    def delete(self):
        assert not self._book.app.display_alerts
        self._book._document.Sheets.removeByName(self._name)


class Table:
    def __init__(self, name, block):
        self._name, self._block = name, block

    name = property(lambda self: self._name)
    range = property(lambda self: self._block)

    def resize(self, range):
        self._block.sheet.book._document.DatabaseRanges.getByName(self._name).DataArea = range.impl._uno.RangeAddress


def styled(name, convert=lambda value: value):
    return setter(lambda self, value: setattr(self._uno, name, convert(value)))


def colour(value):
    return int(value[1:], 16)


class Range:
    max_cells_per_read = max_cells_per_write = None

    def __init__(self, sheet, top, left, bottom, right):
        self._sheet, self._box, self._app = sheet, (top, left, bottom, right), sheet.book.app

    @cached_property
    def _uno(self):
        top, left, bottom, right = self._box
        return self._sheet._uno.getCellRangeByPosition(left - 1, top - 1, right - 1, bottom - 1)

    sheet = property(lambda self: self._sheet)
    row = property(lambda self: self._box[0])
    column = property(lambda self: self._box[1])
    shape = property(lambda self: (self._box[2] - self._box[0] + 1, self._box[3] - self._box[1] + 1))
    address = property(lambda self: "${1}${0}:${3}${2}".format(*self._lettered))
    _lettered = property(lambda self: [get_column_letter(n) if at % 2 else n for at, n in enumerate(self._box)])
    font = property(lambda self: Font(self._uno))
    data_validation = property(lambda self: DataValidation(self))
    note = property(lambda self: self._uno.getCellByPosition(0, 0).Annotation.String or None)
    color = styled("CellBackColor", colour)
    wrap_text = styled("IsTextWrapped")
    horizontal_alignment = styled("HoriJustify", lambda value: {"left": 1, "center": 2, "right": 3}[value])
    vertical_alignment = styled("VertJustify", lambda value: {"top": 1}[value])
    column_width = setter(lambda self, value: setattr(self._uno.Columns, "Width", int(value * 200)))

    def __len__(self):
        return self.shape[0] * self.shape[1]

    def __call__(self, *args):
        return self._sheet.range((self.row + args[0] - 1, self.column + args[1] - 1))

    def _cells(self, ranges):
        """The cells of some ranges, each with its place in this one."""
        for a in ranges.RangeAddresses:
            for row in range(a.StartRow, a.EndRow + 1):
                for column in range(a.StartColumn, a.EndColumn + 1):
                    yield row + 1 - self.row, column + 1 - self.column, self._sheet._uno.getCellByPosition(column, row)

    def _read(self, error, exact=False):
        rows = [list(row) for row in self._uno.DataArray]
        for r, c, cell in self._cells(self._uno.queryFormulaCells(4)):
            rows[r][c] = error(*ERRORS.get(cell.getError(), SPILL))
        formats = self._sheet.book._document.NumberFormats
        for part in (
            () if exact or not self._uno.queryContentCells(VALUE | DATE).Count else self._uno.UniqueCellFormatRanges
        ):
            kind = formats.getByKey(key).Type if (key := part.NumberFormat) else 0
            for r, c, cell in self._cells(part.queryContentCells(VALUE | DATE)) if kind & 10 else ():
                if kind & 2:
                    rows[r][c] = datetime.datetime(1899, 12, 30) + datetime.timedelta(cell.Value)
                elif not self._app._mac:
                    rows[r][c] = Decimal(f"{cell.Value:.4f}")
        return rows if self.shape != (1, 1) else rows[0][0]

    @property
    def raw_value(self):
        assert not (self._app._mac and self.options.get("err_to_str")), "xlwings fails here on macOS"
        self._app._reads.append(self._sheet.name)
        return self._read(lambda text, code: None if self._app._mac else code)

    @raw_value.setter
    def raw_value(self, data):
        assert not self._sheet._uno.isProtected()
        rows = data if isinstance(data, list) else [[data]]
        self._uno.DataArray = tuple(
            tuple(v.removeprefix("'") if isinstance(v, str) else float(v) for v in row) for row in rows
        )
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if isinstance(value, str) and value and not value.startswith("'"):
                    self._uno.getCellByPosition(c, r).FormulaLocal = value

    @property
    def formula(self):
        return self._uno.FormulaArray

    @formula.setter
    def formula(self, value):
        for row, (entry,) in enumerate([[value]] if isinstance(value, str) else value):
            text = re.sub(r"^=('[^']+')!", r"=$\1.", str(entry))
            self._uno.getCellByPosition(0, row).Formula = text.replace('","', '";"')

    @property
    def api(self):
        filtering = {"AutoFilter": lambda **_: self._sheet._drawn["filter"].append(self._box)}
        rule = self.data_validation

        def add_list(kind, alert, operator, items):
            rule._add([items] if items.startswith("=") else items.split(self._app._locale.between))

        def show_error(value):
            self._sheet._drawn["refusing"][self._box] = value

        shown = (lambda: self._read(lambda text, code: text, True), None)
        return Native(
            self._app._mac,
            Value2=(lambda: self._read(lambda text, code: code, True), None),
            StringValue=shown,
            Validation=Native(self._app._mac, ShowError=(None, show_error), Add=add_list, Delete=rule.delete),
            NumberFormat=(None, lambda value: setattr(self, "number_format", self._app._locale.read(value))),
            NumberFormatLocal=(None, lambda value: setattr(self, "number_format", self._app._locale.read(value))),
            Left=0.0,
            Top=0.0,
            **filtering,
        )

    @setter
    def number_format(self, value):
        formats = self._sheet.book._document.NumberFormats
        english = import_uno().createUnoStruct("com.sun.star.lang.Locale", "en", "US", "")
        key = formats.queryKey(value, english, True)
        self._uno.NumberFormat = key if key >= 0 else formats.addNew(value, english)

    def _merged(self):
        cursor = self._sheet._uno.createCursorByRange(self._uno)
        cursor.collapseToMergedArea()
        return self._sheet._area(cursor.RangeAddress)

    @property
    def merge_cells(self):
        inside = any(part.getIsMerged() for part in self._uno.CellFormatRanges)
        return None if inside or self._merged()._box != self._box else False

    merge_area = property(_merged)

    def end(self, direction):
        above = self._sheet.range((1, self.column), (self.row, self.column))._uno.queryContentCells(
            VALUE | DATE | TEXT | FORMULA
        )
        return self._sheet.range((max((a.EndRow + 1 for a in above.RangeAddresses), default=1), self.column))

    def clear(self):
        assert not self._sheet._uno.isProtected()
        self._uno.clearContents(ALL)

    def insert(self, shift=None, copy_origin=None):
        assert (shift, self.shape[0]) == ("right", 1_048_576)
        self._sheet._uno.Columns.insertByIndex(self.column - 1, self.shape[1])

    def autofit(self, axis=None):
        self._uno.Rows.OptimalHeight = True

    def add_note(self, text):
        self._sheet._uno.Annotations.insertNew(self._uno.getCellByPosition(0, 0).CellAddress, text)


class Font:
    def __init__(self, uno):
        self._uno = uno

    bold = styled("CharWeight", lambda value: 150.0 if value else 100.0)
    size = styled("CharHeight", float)
    color = styled("CharColor", colour)


class DataValidation:
    def __init__(self, block):
        self._block = block

    def set_list(self, source, in_cell_dropdown):
        assert isinstance(source, Range) or self._block._app._mac, "xlwings garbles the list on Windows"
        self._add(source)

    def _add(self, source):
        self._block.sheet._drawn["refusing"][self._block._box] = True
        assert isinstance(source, Range) or len(",".join(source)) <= 255
        self._block.sheet._drawn["lists"].append((self._block._box, source))

    def delete(self):
        lists = self._block.sheet._drawn["lists"]
        lists[:] = [(box, source) for box, source in lists if box != self._block._box]


def noted(name):
    return setter(lambda self, value: self._facts.update({name: value}))


class Picture:
    def __init__(self, among, **facts):
        self._among, self._facts = among, facts
        among.append(self)

    def delete(self):
        self._among.remove(self)


class Pictures:
    def __init__(self, sheet):
        self._sheet = sheet

    def __iter__(self):
        return iter(list(self._sheet._drawn["pictures"]))

    def add(self, filename, link_to_file, save_with_document, left, top, width, height, anchor):
        return Picture(self._sheet._drawn["pictures"], png=Path(filename).read_bytes(), anchor=anchor.impl._box[:2])


class Chart(Picture):
    chart_type, title = noted("type"), noted("title")
    legend = property(lambda self: ChartLegend(self._facts))
    category_axis = value_axis = property(lambda self: ChartAxis())
    series = property(lambda self: [ChartSeries() for _ in range(self._facts["data"].shape[1])])

    def set_source_data(self, rng, plot_by=None):
        self._facts["data"] = rng

    def set_x_axis_values(self, rng):
        self._facts["x"] = rng


class Charts:
    def __init__(self, sheet):
        self._sheet = sheet

    def __iter__(self):
        return iter(list(self._sheet._drawn["charts"]))

    def add(
        self, left, top, width, height, chart_type=None, source=None, plot_by=None, name=None, anchor=None, style=227
    ):
        return Chart(self._sheet._drawn["charts"], anchor=anchor.impl._box[:2])


class ChartLegend:
    def __init__(self, facts):
        self._facts = facts

    visible = noted("legend")


class ChartAxis:
    def set(self, **changes):
        assert changes


class ChartSeries(ChartAxis):
    pass
