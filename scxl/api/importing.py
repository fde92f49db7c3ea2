"""The import command: files into one workbook with a drafted Mapping."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from scxl.data.problems import InputError, Problem
from scxl.files.atomic import replacing, write_bytes
from scxl.importing.drafting import draft, outlook
from scxl.importing.gathering import Gathered, files_in, gather
from scxl.importing.sheet import Entry, MappingSheet, lists_page
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import Page
from scxl.report.pages.stamp import Stamp
from scxl.report.pages.table import Table
from scxl.report.results.report import Report

IMPORT = "import"
_COLUMNS = ("Cell", "Sheet", "Range", "Header", "Read as", "Sample", "Note")


def import_files(sources: Sequence[Path], output: Path) -> Report:
    gathered = gather(files_in(sources))
    require_new(gathered, output)
    book = gathered.book(output.name)
    sheet = MappingSheet.of(book)
    draft(book, sheet, gathered.decisions)
    if not sheet.entries:
        raise InputError("No table was found in these files. A table is a row of headers with rows under it.")
    lists = lists_page()
    copied = [page for page in gathered.pages if page.name not in (sheet.name, lists.name)]
    write_gathered(gathered, [sheet.page(), *copied, lists], output)

    undecided = sheet.undecided()
    to_set = [Problem("warning", _question(entry), sheet.name, sheet.cell(entry)) for entry in undecided]
    rows = [[sheet.cell(entry), *(value or None for value in entry.values)] for entry in sheet.entries]
    facts = [
        Fact("Sheets", ", ".join(gathered.grids)),
        Fact("Mapping", outlook(sheet)),
        Fact("Then run", f'scxl check "{output}"'),
    ]

    def details() -> dict[str, Any]:
        keys = [column.lower().replace(" ", "_") for column in _COLUMNS]
        return {
            "workbook": str(output),
            "sheets": list(gathered.grids),
            "mapping": [dict(zip(keys, row, strict=True)) for row in rows],
            "to_set": [sheet.cell(entry) for entry in undecided],
        }

    problems = (*gathered.problems, *to_set)
    tables = {"mapping": Table(_COLUMNS, rows)}
    return Report(IMPORT, "feasible", Stamp(output.name), problems, facts, list, details, tables)


def _question(entry: Entry) -> str:
    block = f"{entry.sheet}!{entry.range}" if entry.range else f"the sheet {entry.sheet}"
    what = f'"{entry.header}" in {block}' if entry.header else block
    return f"Say what {what} is. {entry.note}".strip()


def require_new(gathered: Gathered, output: Path) -> None:
    if output.exists():
        raise InputError(f"{output} exists already, and was not changed. Give another name, or delete it first.")
    # Excel refuses a file whose name does not say whether it may hold macros.
    has_macros = gathered.host is not None and b"sheet.macroEnabled" in gathered.host.read("[Content_Types].xml")
    suffix = ".xlsm" if has_macros else ".xlsx"
    if output.suffix.lower() != suffix:
        raise InputError(f"{output.name} must end in {suffix}" + (", to keep the macros." if has_macros else "."))


def write_gathered(gathered: Gathered, pages: list[Page], output: Path) -> None:
    """The pages, after the sheets of the workbook that is kept whole, if there is one."""
    from scxl.report.writers.graft import graft
    from scxl.report.writers.workbook import workbook_bytes

    if gathered.host is None:
        write_bytes(output, workbook_bytes(pages))
        return
    with replacing(output) as unfinished, unfinished.open("wb") as file:
        graft(gathered.host, workbook_bytes(pages), file)
