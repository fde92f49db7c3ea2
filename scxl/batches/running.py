"""Running a batch: what to skip, who does the rest, and where the results go."""

import json
import os
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from threading import Lock
from typing import Any

from scxl.api.failures import report_of
from scxl.api.results import Study
from scxl.batches.jobs import Done, Job, do
from scxl.batches.naming import OVERVIEW, find_inputs, result_names
from scxl.batches.overview import Item, overview_report
from scxl.batches.workers import Runner, side_by_side
from scxl.data.problems import InputError, Problems, RunError
from scxl.files.atomic import require_writable
from scxl.reading.mapping.settings import parse_overrides
from scxl.report.pages.stamp import PLAN
from scxl.report.results.report import Report
from scxl.report.writers.saving import save, save_sheets
from scxl.solving.session import Watch

JOURNAL = ".scxl-batch.jsonl"


class _Journal:
    """A line for each finished input, so that even a killed batch is not redone. The last line for an input counts."""

    def __init__(self, path: Path) -> None:
        self.path, self.lock = path, Lock()
        self.entries: dict[str, dict[str, Any]] = {}
        for line in path.read_text(encoding="utf-8", errors="replace").splitlines() if path.exists() else ():
            with suppress(ValueError, KeyError, TypeError):
                entry = json.loads(line)
                self.entries[entry["input"]] = {key: entry[key] for key in ("result", "digest", "outcome")}

    def record(self, source: Path, result: str, digest: str | None, outcome: dict[str, Any]) -> None:
        line = json.dumps({"input": str(source), "result": result, "digest": digest, "outcome": outcome})
        with self.lock, self.path.open("a", encoding="utf-8") as file:
            file.write(f"\n{line}")


def _process(
    source: Path, target: Path, settings: dict[str, Any], journal: _Journal, force: bool, watch: Watch, run: Runner
) -> Item:
    digest = None
    try:
        job = Job.of(source, settings)
        digest, earlier = job.digest, journal.entries.get(str(source))
        if earlier and earlier["digest"] == digest and target.exists() and not force:
            return Item(source, target.name, earlier["outcome"], skipped=True)
        done: Done = run(partial(do, job))
    except Exception as error:
        if watch.stop.is_set():
            return _stopped(source)
        done = Done.failing(error, source.name)
    try:
        save_sheets(done.sheets, target)
        journal.record(source, target.name, digest if done.settled else None, done.outcome)
    except Exception as error:
        return Item(source, None, Done.failing(error, source.name).outcome)
    return Item(source, target.name, done.outcome)


def _stopped(source: Path) -> Item:
    return Item(
        source, None, report_of(RunError("The batch was stopped before this input was done."), PLAN, source.name).json()
    )


def run_batch(
    sources: Iterable[Path], folder: Path, settings: Mapping[str, Any], watch: Watch, jobs: int | None = None,
    cluster: str | None = None, force: bool = False,
) -> Report:  # fmt: skip
    started, problems = time.monotonic(), Problems()
    parse_overrides(settings, problems)
    problems.raise_errors()
    if not (inputs := find_inputs(sources, folder)):
        raise InputError("No workbooks or CSV folders were found. Check the paths.")
    if folder.is_file():
        raise InputError(f"-o must be a folder, but {folder} is a file.")
    folder.mkdir(parents=True, exist_ok=True)
    require_writable(folder / OVERVIEW)
    journal = _Journal(folder / JOURNAL)
    names = result_names(inputs, {source: entry["result"] for source, entry in journal.entries.items()})
    calls = [
        partial(_process, source, folder / names[source], dict(settings), journal, force, watch) for source in inputs
    ]
    found = side_by_side(calls, "inputs", watch, jobs, cluster)
    items = [item or _stopped(source) for source, item in zip(inputs, found, strict=True)]
    try:
        root = Path(os.path.commonpath([source.parent for source in inputs]))
        shown = {source: str(source.relative_to(root)) for source in inputs}
    except ValueError:
        shown = {source: str(source) for source in inputs}
    report = overview_report(items, shown, time.monotonic() - started)
    save(report, folder / OVERVIEW)
    return report


def batch(
    inputs: Iterable[str | os.PathLike[str]], folder: str | os.PathLike[str], *, jobs: int | None = None,
    cluster: str | None = None, force: bool = False, watch: Watch | None = None, **settings: Any,
) -> Study:  # fmt: skip
    """Solve many inputs into a folder. It starts processes, so call it under `if __name__ == "__main__":`."""
    paths = [Path(inputs)] if isinstance(inputs, str | os.PathLike) else map(Path, inputs)
    return Study(run_batch(paths, Path(folder), settings, watch or Watch(), jobs, cluster, force))
