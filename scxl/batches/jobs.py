"""One input as a job that any machine can do: bytes in, bytes out, and no shared disk."""

import hashlib
import json
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from scxl.api import commands
from scxl.api.failures import attempt, report_of
from scxl.data import limits
from scxl.data.problems import InputError
from scxl.reading.files.csv_folder import csv_files
from scxl.reading.files.folders import workbook_files
from scxl.reading.files.sources import open_book
from scxl.reading.network import read_network
from scxl.report.pages.stamp import PLAN
from scxl.report.results.report import Report
from scxl.report.writers.workbook import workbook_bytes
from scxl.solving.session import Watch
from scxl.version import __version__


@dataclass(frozen=True)
class Job:
    name: str
    is_folder: bool
    files: dict[str, bytes]
    settings: dict[str, Any]

    @staticmethod
    def of(source: Path, settings: dict[str, Any]) -> "Job":
        if not source.exists():
            raise InputError(f"There is no file or folder called {source}. Check its name and where it is.")
        files = csv_files(source) + workbook_files(source) if source.is_dir() else [source]
        limits.require_bytes(sum(path.stat().st_size for path in files))
        return Job(source.name, source.is_dir(), {path.name: path.read_bytes() for path in files}, settings)

    @property
    def digest(self) -> str:
        """Changes with the files, the settings or scxl's version."""
        parts = [(name, hashlib.sha256(content).hexdigest()) for name, content in self.files.items()]
        return hashlib.sha256(
            json.dumps([__version__, parts, self.settings], sort_keys=True, default=str).encode()
        ).hexdigest()


@dataclass(frozen=True)
class Done:
    """`outcome` is the JSON without its long lists, and `sheets` the workbook. A `settled` job need not be redone."""

    outcome: dict[str, Any]
    sheets: bytes
    settled: bool

    @staticmethod
    def of(report: Report) -> "Done":
        outcome = report.json()
        for long in ("flows", "cost_to_serve"):
            outcome.pop(long, None)
        return Done(outcome, workbook_bytes(report.pages()), report.status not in ("failed", "no-plan"))

    @staticmethod
    def failing(error: BaseException, name: str) -> "Done":
        return Done.of(report_of(error, PLAN, name))


def do(job: Job) -> Done:
    with tempfile.TemporaryDirectory(prefix="scxl-", ignore_cleanup_errors=True) as scratch:
        source = Path(scratch, job.name)
        folder = source if job.is_folder else source.parent
        folder.mkdir(exist_ok=True)
        for name, content in job.files.items():
            (folder / name).write_bytes(content)
        return Done.of(
            attempt(lambda: commands.solve(read_network(open_book(source), job.settings), Watch()), PLAN, job.name)
        )
