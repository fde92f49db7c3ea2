"""Where results go, and that they never go over the input."""

from dataclasses import replace
from pathlib import Path

from scxl.api.failures import explain
from scxl.data.problems import InputError, Problem
from scxl.files.atomic import require_writable
from scxl.reading.files.csv_folder import csv_files
from scxl.reading.files.folders import workbook_files
from scxl.report.pages.stamp import PROBLEMS
from scxl.report.results.report import Report
from scxl.report.writers.saving import WRITABLE, holds_result, save, sheets_in


def stem_of(source: Path) -> str:
    return source.resolve().name if source.is_dir() else source.stem


def _is_result(path: Path, source: Path) -> bool:
    """A workbook in an input folder that holds nothing but scxl's own sheets."""
    names, own = sheets_in(path) if path != source and path.suffix.lower() in WRITABLE else ((), {})
    return bool(names) and all(name in own for name in names)


def require_apart(source: Path, target: Path, flag: str) -> None:
    inputs = [source, *csv_files(source), *workbook_files(source)] if source.is_dir() else [source]
    if target.exists() and any(
        path.exists() and target.samefile(path) for path in inputs if not _is_result(path, source)
    ):
        cure = (
            "Give another name, or use --in-place to add the results to it." if flag == "-o" else "Give another name."
        )
        raise InputError(f"{flag} would overwrite the input {source.name}. {cure}")


def output_path(source: Path, output: Path | None, in_place: bool, tail: str) -> Path:
    """By default NAME + tail, beside the input. Raises at once if the file could not be written."""
    if in_place and output:
        raise InputError("Use either -o or --in-place, not both.")
    if in_place and (source.is_dir() or source.suffix.lower() not in WRITABLE):
        raise InputError(f"--in-place needs an .xlsx or .xlsm workbook. Save {source.name} as one, or use -o.")
    name = stem_of(source) + tail
    beside = (source.resolve() if source.is_dir() else source).parent / name
    target = source if in_place else beside if output is None else output / name if output.is_dir() else output
    if not in_place:
        require_apart(source, target, "-o")
    if tail.endswith(".xlsx") and target.suffix.lower() not in WRITABLE[: 1 + target.exists()]:
        raise InputError(f"The results are a workbook, so {target.name} must end in .xlsx.")
    require_writable(target)
    return target


def deliver(report: Report, target: Path) -> tuple[Report, bool]:
    """Save a report, and tell whether it was. Bad input only replaces an older result; it makes no new file.

    A check is the exception, as what it understood helps to mend the input.
    """
    is_check = report.family == PROBLEMS and bool(report.tables)
    if report.status in ("invalid", "failed") and not is_check and not holds_result(target, report.family):
        return report, False
    try:
        save(report, target)
    except Exception as error:
        problems = (Problem("error", explain(error)), *report.problems)
        return replace(report, problems=problems, unsaved=True), False
    return report, True
