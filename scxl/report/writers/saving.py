"""Saving a report to a file, without losing a sheet that scxl did not write."""

import io
from pathlib import Path
from zipfile import ZipFile

from scxl.data.problems import InputError, RunError
from scxl.files.atomic import replacing, write_bytes
from scxl.files.package import Package
from scxl.reading.files.sources import open_book
from scxl.report.pages.stamp import PLAN, PROBLEMS, STAMP_ROWS, arrange, family, own_sheets
from scxl.report.results.report import Report
from scxl.report.writers.graft import graft, is_signed, planners_objects

WRITABLE, HTML = (".xlsx", ".xlsm"), (".html", ".htm")


def sheets_in(path: Path) -> tuple[tuple[str, ...], dict[str, str]]:
    """A workbook's sheets, and scxl's own among them; nothing if there is no such workbook."""
    try:
        book = open_book(path)
        top = own_sheets(book.sheets, lambda name: book.grid(book.sheets.index(name)).values[:STAMP_ROWS].ravel())
    except InputError:
        return (), {}
    return book.sheets, top


def holds_result(path: Path, of: str) -> bool:
    return path.is_file() and any(family(name) == of for name in sheets_in(path)[1])


def save_sheets(sheets: bytes, path: Path) -> None:
    """Write a plan's ready workbook, unless the file there has sheets that it would not replace."""
    names, own = sheets_in(path) if path.is_file() else ((), {})
    if kept := [name for name in names if name not in own or family(name) not in (PLAN, PROBLEMS)]:
        raise RunError(
            f'{path.name} was not replaced, as it has a sheet "{kept[0]}" that would be lost. Move or rename the file.'
        )
    write_bytes(path, sheets)


def _was_worked_on(host: Package) -> bool:
    return is_signed(host) or any(planners_objects(host, link.part) for link in host.sheets().values())


def save_html(report: Report, path: Path) -> None:
    from scxl.report.writers.web import html_bytes

    write_bytes(path, html_bytes(report))


def save(report: Report, path: Path) -> None:
    """Write a new workbook, or refresh the result sheets of one that has other sheets too."""
    from scxl.report.writers.workbook import workbook_bytes

    pages = report.pages()
    content = path.read_bytes() if path.is_file() else b""
    names, own = sheets_in(path) if content else ((), {})
    if not names and content.startswith((b"PK", b"\xd0\xcf")):
        raise RunError(
            f"{path.name} exists but cannot be read, so it was not changed. Delete it, or write to another file."
        )
    host = Package(ZipFile(io.BytesIO(content))) if content.startswith(b"PK") else None
    only_ours = all(name in own and family(name) in (report.family, PROBLEMS) for name in names)
    if path.suffix.lower() == ".xlsx" and only_ours and not (host and _was_worked_on(host)):
        write_bytes(path, workbook_bytes(pages))
        return
    if host is None or not host.workbook.endswith(".xml"):
        raise RunError(
            f"Results can only be added to an .xlsx or .xlsm file. Save {path.name} as one, or write to a new .xlsx."
        )
    tabs = list(host.sheets())
    sheets = workbook_bytes(arrange(pages, tabs, own, report.stamp, report.family), tabs)
    with replacing(path) as draft, draft.open("wb") as output:
        graft(host, sheets, output)
