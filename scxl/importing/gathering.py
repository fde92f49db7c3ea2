"""Several files as the sheets of one workbook."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import numpy as np

from scxl.data.problems import InputError, Problem, column_letters, listing
from scxl.files.package import Package
from scxl.importing.solver_cells import solver_cells_in
from scxl.reading.files.csv_folder import SUFFIXES
from scxl.reading.files.sources import WORKBOOK_SUFFIXES, open_book
from scxl.reading.grid import Area, Book, Fault, Grid, NamedTable
from scxl.reading.mapping.meanings import meaning_of
from scxl.report.pages.page import SHEET_ROWS, Page

LONGEST_NAME, SHEET_COLUMNS, LONGEST_TEXT = 31, 16_384, 32_767
# What Excel calls a new sheet, in its commonest languages.
_UNNAMED = re.compile(r"(?i)(sheet|feuil|feuille|tabelle|hoja|foglio|planilha|folha|blad|ark|arkusz|list|лист) ?\d*")
# No leading zero, and no more digits than Excel keeps, so that the number reads back as it was typed.
_WHOLE = r"(0|-?[1-9]\d{0,14})"


@dataclass
class Gathered:
    """The `host` is a workbook that is kept whole, and `pages` are the sheets of all other files.

    `decisions` holds, by sheet, the cells that Excel's Solver changes.
    """

    host: Package | None = None
    pages: list[Page] = field(default_factory=list)
    grids: dict[str, Grid] = field(default_factory=dict)
    tables: list[NamedTable] = field(default_factory=list)
    names: tuple[NamedTable, ...] = ()
    decisions: dict[str, list[Area]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

    def book(self, name: str) -> Book:
        grids = list(self.grids.values())
        return Book(name, tuple(self.grids), grids.__getitem__, tuple(self.tables), names=self.names)


def files_in(sources: Sequence[Path]) -> list[Path]:
    """Each file once, with a folder standing for its workbooks and CSV files."""
    files: dict[Path, Path] = {}
    for source in sources:
        found = [path for path in sorted(source.iterdir()) if _is_input(path)] if source.is_dir() else [source]
        if not found:
            raise InputError(f"The folder {source} has no workbooks or CSV files. Give the folder that holds them.")
        files |= {path.resolve(): path for path in found}
    if not files:
        raise InputError("Name the workbooks or CSV files to import.")
    return list(files.values())


def _is_input(path: Path) -> bool:
    is_table = path.suffix.lower() in (*SUFFIXES, *WORKBOOK_SUFFIXES)
    return is_table and path.is_file() and not path.name.startswith((".", "~$"))


def gather(files: Sequence[Path]) -> Gathered:
    books = {path: open_book(path) for path in files}
    packages = {path: package for path in files if (package := _package(path))}
    gathered = Gathered()
    if len(packages) == 1:
        ((path, gathered.host),) = packages.items()
        book = books.pop(path)
        gathered.grids = {sheet: book.grid(at) for at, sheet in enumerate(book.sheets)}
        gathered.tables, gathered.names = list(book.tables), book.names
        gathered.decisions = solver_cells_in(packages[path])
    for path, book in books.items():
        _add(gathered, path, book, solver_cells_in(packages[path]) if path in packages else {})
    if copied := [path.name for path in books if path.suffix.lower() not in SUFFIXES]:
        message = (
            f"The cells of {listing(copied)} were copied as values, without formulas or formats. "
            "To keep those, import one .xlsx or .xlsm workbook alone."
        )
        gathered.problems.append(Problem("warning", message))
    return gathered


def _package(path: Path) -> Package | None:
    """The parts of an .xlsx or .xlsm file."""
    content = b"" if path.suffix.lower() in SUFFIXES else path.read_bytes()
    package = Package(ZipFile(io.BytesIO(content))) if content.startswith(b"PK") else None
    return package if package and package.workbook.endswith(".xml") else None


def _add(gathered: Gathered, path: Path, book: Book, decisions: dict[str, list[Area]]) -> None:
    grids = {sheet: grid for at, sheet in enumerate(book.sheets) if (grid := book.grid(at)).filled.any()}
    if any(problem.severity == "error" for problem in book.problems):
        raise InputError(book.problems)
    gathered.problems += book.problems
    for sheet, grid in grids.items():
        by_file = len(grids) == 1 and (_UNNAMED.fullmatch(sheet) or (meaning_of(path.stem) and not meaning_of(sheet)))
        taken = [*gathered.grids, *(gathered.host.sheets() if gathered.host else ())]
        name = _free_name(path.stem if by_file else sheet, path.stem, taken)
        rows = rows_of(grid, f"{path.name}, sheet {sheet}")
        if grid.separator:
            rows = _with_numbers(rows, grid.separator)
        gathered.grids[name] = Grid.of(len(gathered.grids), rows)
        gathered.decisions[name] = decisions.get(sheet, [])
        gathered.pages.append(Page(name, rows, widths=_widths(rows), gridlines=True))


def _free_name(wanted: str, stem: str, taken: Sequence[str]) -> str:
    """A name that Excel allows for a sheet, and that no other has in any letter case."""
    used = {name.casefold() for name in taken} | {"history"}
    tries = [(wanted, ""), (f"{stem} {wanted}" if stem != wanted else wanted, "")]
    tries += [(wanted, f" {number}") for number in range(2, len(used) + 3)]
    names = (re.sub(r"[\[\]:*?/\\]", " ", text)[: LONGEST_NAME - len(tail)].strip("' ") + tail for text, tail in tries)
    return next(name for name in names if name and name.casefold() not in used)


def rows_of(grid: Grid, where: str) -> list[list[Any]]:
    """The cells from A1 on, each in its own place."""
    numbers, columns = grid.row_numbers.tolist(), grid.column_keys.tolist()
    rows: list[list[Any]] = [[] for _ in range(max(numbers, default=0))]
    for r, c in np.argwhere(grid.filled).tolist():
        value, row = grid.values[r, c], rows[numbers[r] - 1]
        if isinstance(value, Fault):
            raise InputError(f"{where}, cell {column_letters(columns[c])}{numbers[r]}: {value.message}")
        if numbers[r] > SHEET_ROWS or columns[c] > SHEET_COLUMNS or len(str(value)) > LONGEST_TEXT:
            cell = f"{column_letters(columns[c])}{numbers[r]}"
            raise InputError(f"{where} has more than a sheet can hold, from {cell} on. Shorten it, or split it.")
        row += [None] * (columns[c] - len(row) - 1) + [value]
    return rows


def _with_numbers(rows: list[list[Any]], separator: str) -> list[list[Any]]:
    """A CSV file's plain numbers as numbers. Where the decimal mark is in doubt, they stay as they were typed."""
    texts = {value for row in rows for value in row if value and re.fullmatch(r"-?[\d.,]+", value)}
    marks = [mark for mark in ".," if any(mark in text for text in texts)]
    mark = re.escape(marks[0]) if len(marks) == 1 else ""
    # Three digits after the mark may be thousands.
    shown = mark and any(re.fullmatch(rf"-?(\d+{mark}(\d\d?|\d{{4,}})|0{mark}\d+)", text) for text in texts)
    certain = shown or (marks == ["."] and separator == ",")
    plain = re.compile(rf"{_WHOLE}|-?(0|[1-9]\d*){mark}\d+" if certain else _WHOLE)
    numbers = {text: float(text.replace(",", ".")) for text in texts if plain.fullmatch(text)}
    # Codes such as 1.1 and 1.10 would become one number.
    if len(set(numbers.values())) < len(numbers):
        codes = {row[0] for row in rows if row} | set(rows[0])
        numbers = {text: number for text, number in numbers.items() if text.isdecimal() or text not in codes}
    return [[numbers.get(value, value) for value in row] for row in rows]


def _widths(rows: list[list[Any]]) -> dict[int, float]:
    widths: dict[int, float] = {}
    for row in rows[:100]:
        for at, value in enumerate(row, 1):
            widths[at] = max(widths.get(at, 10), min(len(str(value)) + 2, 40))
    return widths
