"""Getting a report to the planner: into the workbook, or failing that into a file."""

import re
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from scxl.api.failures import explain
from scxl.data.problems import RunError
from scxl.files.atomic import write_bytes
from scxl.report.results.report import Report

FOLDER = "scxl results"
CLOSED = "{} was closed, or Excel no longer answers."


def deliver(report: Report, write: Callable[[], str | None], is_open: Callable[[], bool]) -> str | None:
    """Gives the message of `write`, which is tried twice, as a click at the wrong moment can make it fail."""
    try:
        try:
            return write()
        except RunError:
            raise
        except Exception:
            return write()
    except Exception as error:
        foreseen = isinstance(error, RunError)
        why = explain(error) if foreseen or is_open() else CLOSED.format(report.stamp.source)
        raise RunError(f"{why}\n{_save(report)}") from error


def _save(report: Report) -> str:
    """Says where it went."""
    from scxl.report.writers.workbook import workbook_bytes

    if report.status in ("invalid", "failed") and report.problems:
        return f"There is no result. {report.problems[0].message}"
    if path := _save_somewhere(report, "xlsx", workbook_bytes(report.pages())):
        return f"The results could not be put in the workbook, so they were saved as {path}"
    return "The results could not be saved to a file either."


def save_report(report: Report, folder: Path | None) -> Path:
    from scxl.report.writers.web import html_bytes

    if path := _save_somewhere(report, "html", html_bytes(report), folder):
        return path
    raise RunError("The report could not be saved, neither beside the workbook nor in your own folder.")


def _save_somewhere(report: Report, suffix: str, content: bytes, first: Path | None = None) -> Path | None:
    """Under a name with the time in it, so that no file is replaced."""
    stem = re.sub(r'[<>:"/\\|?*\[\]]', "_", report.stamp.source.rpartition(".")[0] or report.stamp.source)
    name = f"{stem} {report.family} {report.stamp.time:%Y-%m-%d %H.%M.%S}.{suffix}"
    folders: list[Callable[[], Path]] = [lambda: Path.home() / FOLDER, lambda: Path(tempfile.gettempdir(), FOLDER)]
    for folder in [lambda: first, *folders] if first else folders:
        with suppress(OSError, RunError, RuntimeError):
            folder().mkdir(exist_ok=True)
            write_bytes(folder() / name, content)
            return folder() / name
    return None
