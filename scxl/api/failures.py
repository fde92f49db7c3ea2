"""Turning whatever goes wrong into a report that a planner can read."""

import tempfile
import traceback
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from scxl.data.problems import InputError, Problem, ReadError, RunError
from scxl.report.pages.stamp import PROBLEMS, Stamp
from scxl.report.results.reading_report import reading_page, tables_table, understood_json
from scxl.report.results.report import Report, failure
from scxl.version import __version__


def explain(error: BaseException) -> str:
    """A plain message. For an error that nobody foresaw, the traceback goes to a log file."""
    if isinstance(error, InputError | RunError):
        return str(error)
    if isinstance(error, MemoryError):
        return (
            "There is not enough memory for this study. Close other programs, or group products, customers or periods."
        )
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename} could not be used: {error.strerror}. Check that it exists and that you may change it."
    message = f"Something unexpected went wrong in scxl ({type(error).__name__}). Your input was not changed."
    try:
        prefix = f"scxl-error-{datetime.now():%Y%m%d-%H%M%S}-"
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", prefix=prefix, suffix=".log", delete=False) as log:
            log.write(f"scxl {__version__}\n{''.join(traceback.format_exception(error))}")
    except OSError:
        return message
    return f"{message} Please report it, with the log file {log.name}"


def report_of(error: BaseException, family: str, source: str) -> Report:
    if isinstance(error, ReadError) and family == PROBLEMS and error.understood.tables:
        report, understood = failure(family, "invalid", Stamp(source), error.problems), error.understood
        return replace(
            report,
            own_pages=lambda: [reading_page(report.stamp, understood, (), None)],
            details=lambda: {"understood": understood_json(understood, None)},
            tables={"tables": tables_table(understood)},
        )
    if isinstance(error, InputError):
        return failure(family, "invalid", Stamp(source), error.problems)
    return failure(family, "failed", Stamp(source), (Problem("error", explain(error)),))


def attempt(work: Callable[[], Report], family: str, source: str) -> Report:
    try:
        return work()
    except Exception as error:
        return report_of(error, family, source)
