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
    stem = re.sub(r'[<>:"/\\|?*\[\]]', "_", report.stamp.source.rpartition(".")[0] or report.stamp.source)
    name = f"{stem} {report.family} {report.stamp.time:%Y-%m-%d %H.%M.%S}.xlsx"
    content = workbook_bytes(report.pages())
    for place in (Path.home, tempfile.gettempdir):
        with suppress(OSError, RunError, RuntimeError):
            path = Path(place(), FOLDER, name)
            path.parent.mkdir(exist_ok=True)
            write_bytes(path, content)
            return f"The results could not be put in the workbook, so they were saved as {path}"
    return "The results could not be saved to a file either."
