"""The Mapping sheet as rows that can be added to, and as pages."""

from dataclasses import dataclass, field
from typing import Any

from scxl.data import schema
from scxl.data.columns import Table
from scxl.data.problems import InputError, column_letters, listing
from scxl.importing.gathering import rows_of
from scxl.reading.grid import Area, Book
from scxl.reading.mapping.explicit import HEADERS, IGNORE, MAPPING, column_choices, table_choices
from scxl.reading.mapping.meanings import meaning_of
from scxl.reading.text.words import name_key, text_of, word_key
from scxl.report.pages.page import GREY, HEADER, PALE, PROSE, Hint, Page, Style

LISTS = "Mapping lists"
COLUMNS = (*HEADERS, "Sample", "Note")
WIDTHS = (22, 12, 24, 36, 46, 58)
READ_AS = "Read as"
TO_SET = Style(fill="FFF2CC")
_TABLES, _ANY_COLUMN = "Tables", "Columns"
_TIPS = {
    "Sheet": "The name of one of this workbook's sheets.",
    "Range": "Blank for the whole sheet, or an address such as B4:F7, an Excel Table or a defined name.",
    "Header": "Blank to say what the sheet or range is. Else one of its headers, or that header's cell.",
    READ_AS: "Pick from the list, or type. You may add a unit, as in Capacity (thousands). Blank is not decided.",
}


@dataclass
class Entry:
    """One row. `row` is its number on the sheet, once it is there."""

    sheet: str
    range: str = ""
    header: str = ""
    read_as: str = ""
    sample: str = ""
    note: str = ""
    row: int = 0

    @property
    def block(self) -> tuple[str, str]:
        return name_key(self.sheet), self.range.replace("$", "").casefold()

    @property
    def values(self) -> tuple[str, ...]:
        return self.sheet, self.range, self.header, self.read_as, self.sample, self.note


def table_of(read_as: str) -> Table | None:
    """The table that a block is read as, whatever value or unit follows its name."""
    words = read_as.split()
    meanings = (meaning_of(" ".join(words[:size])) for size in range(len(words), 0, -1))
    return next((meaning.table for meaning in meanings if meaning), None)


def _lists() -> dict[str, list[str]]:
    def of_all(*tables: Table) -> list[str]:
        return [*dict.fromkeys(name for table in tables for name in column_choices(table) if name != IGNORE), IGNORE]

    lists = {_TABLES: list(table_choices()), _ANY_COLUMN: of_all(schema.CUSTOMERS, schema.PLANTS, schema.LANES)}
    return lists | {table.name: of_all(table) for table in schema.TABLES.values()}


def lists_page() -> Page:
    """What the drop-downs offer. A list typed into a drop-down itself can have only 255 characters."""
    lists = _lists()
    depth = max(map(len, lists.values()))
    rows = [[names[at] if at < len(names) else None for names in lists.values()] for at in range(depth)]
    return Page(LISTS, [list(lists), *rows], hidden=True)


@dataclass
class MappingSheet:
    """`rows` start at A1, and keep whatever else the planner has put there. `changed` holds the cells set since."""

    name: str = MAPPING
    rows: list[list[Any]] = field(default_factory=list)
    header: int = 1
    columns: dict[str, int] = field(default_factory=dict)
    entries: list[Entry] = field(default_factory=list)
    changed: dict[tuple[int, int], str] = field(default_factory=dict)
    is_new: bool = True

    @staticmethod
    def of(book: Book) -> "MappingSheet":
        sheet = MappingSheet()
        for at, name in enumerate(book.sheets):
            if name_key(name.strip()) == name_key(MAPPING):
                sheet.name, sheet.rows = name, rows_of(book.grid(at), name)
            elif name_key(name) == name_key(LISTS) and _TABLES not in book.grid(at).values[:1, :1]:
                raise InputError(f"The sheet {name} holds something else, so nothing was changed. Rename it first.")
        if any(sheet.rows):
            sheet._read()
        for title in COLUMNS:
            if title not in sheet.columns:
                sheet.columns[title] = max(map(len, sheet.rows), default=0) + 1
                sheet._put(sheet.header, title, title)
        return sheet

    def _read(self) -> None:
        titles = {word_key(title): title for title in COLUMNS}
        for top, row in enumerate(self.rows, 1):
            keys = [word_key(text_of(value)) for value in row]
            self.columns = {title: keys.index(key) + 1 for key, title in titles.items() if key in keys}
            if {"Sheet", READ_AS} <= self.columns.keys():
                self.header = top
                break
        else:
            raise InputError(
                f"The sheet {self.name} lacks the headers {listing(HEADERS)}, so nothing was changed. "
                "Add them, or rename the sheet."
            )
        self.is_new = False
        for number, row in enumerate(self.rows[self.header :], self.header + 1):
            cells = {at: text_of(value) for at, value in enumerate(row, 1) if value is not None}
            sheet, area, header, read_as, sample, note = (cells.get(self.columns.get(t, 0), "") for t in COLUMNS)
            if sheet:
                self.entries.append(Entry(sheet, area, header, read_as, sample, note, number))

    def _put(self, row: int, title: str, text: str) -> None:
        column = self.columns[title]
        self.rows += [[] for _ in range(row - len(self.rows))]
        cells = self.rows[row - 1]
        cells += [None] * (column - len(cells))
        if (cells[column - 1] or "") != text:
            cells[column - 1] = self.changed[row, column] = text

    def save(self, entry: Entry) -> None:
        """Write an entry to its row, or under the last row if it is new."""
        if not entry.row:
            entry.row = max(number for number, row in enumerate(self.rows, 1) if row) + 1
            self.entries.append(entry)
        for title, text in zip(COLUMNS, entry.values, strict=True):
            cells = self.rows[entry.row - 1] if entry.row <= len(self.rows) else []
            present = cells[self.columns[title] - 1] if self.columns[title] <= len(cells) else None
            if text != ("" if present is None else text_of(present)):
                self._put(entry.row, title, text)

    def cell(self, entry: Entry) -> str:
        return f"{column_letters(self.columns[READ_AS])}{entry.row}"

    def owner(self, entry: Entry) -> Entry | None:
        """The row that says what a header's block is."""
        blocks = [each for each in self.entries if not each.header and each.block[0] == entry.block[0]]
        return next((each for each in blocks if each.block == entry.block or not entry.range), None)

    def undecided(self) -> list[Entry]:
        """The rows with no Read as, but for the headers of a block that is ignored."""
        blank = [(entry, self.owner(entry)) for entry in self.entries if not entry.read_as]
        return [e for e, owner in blank if not (e.header and owner and name_key(owner.read_as) == name_key(IGNORE))]

    def drop_downs(self) -> list[tuple[Area, Area]]:
        """Each Read as cell, with the cells of the lists' sheet that it offers."""
        lists, column = _lists(), self.columns[READ_AS]
        places = {name: (2, at, len(names) + 1, at) for at, (name, names) in enumerate(lists.items(), 1)}
        found = []
        for entry in self.entries:
            owner = self.owner(entry)
            table = table_of(owner.read_as) if owner else None
            # A matrix's margins belong to its sites and customers.
            is_list = table and owner and " to " not in owner.read_as
            name = _TABLES if not entry.header else table.name if table and is_list else _ANY_COLUMN
            found.append(((entry.row, column, entry.row, column), places[name]))
        return found

    def styles(self, entry: Entry) -> list[tuple[Area, Style]]:
        def at(title: str) -> Area:
            return entry.row, self.columns[title], entry.row, self.columns[title]

        whole = entry.row, min(self.columns.values()), entry.row, max(self.columns.values())
        styles = [(whole, PROSE if entry.header else PROSE.under(Style(bold=True, fill=PALE)))]
        styles += [(at(title), Style(colour=GREY, bold=False)) for title in ("Sample", "Note")]
        return styles + [(at(READ_AS), TO_SET)] * (not entry.read_as)

    def page(self) -> Page:
        width = max(map(len, self.rows))
        rows = [row + [None] * (width - len(row)) for row in self.rows]
        page = Page(self.name, rows, frozen=(self.header, 0), gridlines=True)
        page.widths = {self.columns[title]: size for title, size in zip(COLUMNS, WIDTHS, strict=True)}
        page.styles = [((self.header, 1, self.header, width), HEADER)]
        page.styles += [style for entry in self.entries for style in self.styles(entry)]
        page.hints = [
            Hint(cell, READ_AS, _TIPS[READ_AS], noted=False, source=(LISTS, source))
            for cell, source in self.drop_downs()
        ]
        for title in HEADERS[:-1]:
            cell = (self.header, self.columns[title]) * 2
            page.hints.append(Hint(cell, title, _TIPS[title], noted=False))
        return page
