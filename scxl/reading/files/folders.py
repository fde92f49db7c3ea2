"""A folder of CSV files and workbooks, as one book."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from scxl.data import limits
from scxl.data.problems import SHEET_STEP, InputError, Problem
from scxl.data.schema import TABLES
from scxl.reading.files.csv_folder import csv_book, csv_files
from scxl.reading.grid import Book, Grid, NamedTable
from scxl.reading.text.words import word_key

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
OVERVIEW = "overview.xlsx"
OUR_OUTPUT = re.compile(r"(?i).*\.(results|stress|compare|sweep|frontier|suppliers|greenfield|what-ifs|outages)\.xlsx")
_TABLE_KEYS = {word_key(name) for name in TABLES}
_DEFAULT_NAME = re.compile(r"(?i)(sheet|tabelle|feuil|hoja|foglio|blad|planilha) ?\d+")
# A sheet of the folder: its name there, its book, and its number in that book.
Member = tuple[str, Book, int]


def workbook_files(folder: Path) -> list[Path]:
    """Without Excel's lock files and scxl's own results."""
    files = (path for path in sorted(folder.iterdir()) if path.suffix.lower() in WORKBOOK_SUFFIXES and path.is_file())
    return [
        path
        for path in files
        if not (path.name.startswith((".", "~$")) or OUR_OUTPUT.fullmatch(path.name) or path.name == OVERVIEW)
    ]


def folder_book(name: str, folder: Path, open_workbook: Callable[[Path], Book]) -> Book:
    texts, workbooks = csv_files(folder), workbook_files(folder)
    if not (texts or workbooks):
        raise InputError(f"The folder {name} has no CSV files or workbooks. Give a workbook, or a folder of tables.")
    base = csv_book(name, texts)
    members: list[Member] = [(sheet, base, number) for number, sheet in enumerate(base.sheets)]
    has_tables = any(word_key(sheet) in _TABLE_KEYS for sheet in base.sheets)
    if not has_tables:
        limits.require_bytes(sum(path.stat().st_size for path in workbooks))
    for path in workbooks:
        try:
            members += _told_apart(_members(path, open_workbook(path)), members, path)
        except InputError as error:
            # Beside a study in CSV files, a workbook may be its source, or nothing to do with it.
            in_csv = word_key(path.stem) in map(word_key, base.sheets)
            if not has_tables or (word_key(path.stem) in _TABLE_KEYS and not in_csv):
                raise
            base.problems.append(Problem("warning", f"{path.name} is not used. {error.problems[0].message}"))
    return _joined(name, members, base.problems) if workbooks else base


def _members(path: Path, book: Book) -> list[Member]:
    """A file's single sheet goes by the file's name, unless only the sheet's own name is a table's."""
    found = [(sheet, book, at) for at, sheet in enumerate(book.sheets) if not re.match(r"(?i)result |start$", sheet)]
    if not found:
        return []
    sheet, _, first = found[0]
    is_single = len(found) == 1 or all(_DEFAULT_NAME.fullmatch(name) for name, _, _ in found)
    if not is_single or (word_key(sheet) in _TABLE_KEYS and word_key(path.stem) not in _TABLE_KEYS):
        return found
    return [(path.stem, book, first), *((f"{name} of {path.name}", book, at) for name, _, at in found[1:])]


def _told_apart(new: list[Member], members: list[Member], path: Path) -> list[Member]:
    taken = {word_key(name) for name, _, _ in members}
    for name, _, _ in new:
        if word_key(name) in taken and (word_key(name) in _TABLE_KEYS or len(new) == 1):
            raise InputError(
                f'Both {path.name} and another file of the folder have a table "{name}". Keep one of them there, or '
                "use scxl batch if each workbook is a study of its own."
            )
    return [(f"{name} of {path.name}" if word_key(name) in taken else name, book, at) for name, book, at in new]


def _joined(name: str, members: list[Member], problems: list[Problem]) -> Book:
    def grid(number: int) -> Grid:
        _, book, own = members[number]
        cells = book.grid(own)
        return replace(cells, row_keys=cells.row_keys + (number - own) * SHEET_STEP)

    def moved(areas_of: Callable[[Book], tuple[NamedTable, ...]]) -> tuple[NamedTable, ...]:
        return tuple(
            replace(each, sheet=number)
            for number, (_, book, own) in enumerate(members)
            for each in areas_of(book)
            if each.sheet == own
        )

    return Book(
        name,
        tuple(sheet for sheet, _, _ in members),
        grid,
        moved(lambda book: book.tables),
        problems,
        moved(lambda book: book.names),
        lambda number: members[number][1].is_large(members[number][2]),
    )
