"""What every command that reads an input does around its own work."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import typer

from scxl.api.failures import attempt, explain, report_of
from scxl.api.outputs import deliver, output_path, require_apart
from scxl.cli.terminal import show, watching
from scxl.data.network import Network
from scxl.data.problems import InputError, RunError
from scxl.files.atomic import require_writable
from scxl.reading.files.sources import WORKBOOK_SUFFIXES, open_book
from scxl.reading.network import read_network
from scxl.report.pages.stamp import PLAN
from scxl.report.results.report import Report
from scxl.report.writers.saving import HTML, save_html
from scxl.solving.session import Watch


@contextmanager
def plainly() -> Iterator[None]:
    """End with a message and an exit code, never a traceback."""
    try:
        yield
    except typer.Exit:
        raise
    except (Exception, KeyboardInterrupt) as error:
        print(f"error: {'Stopped.' if isinstance(error, KeyboardInterrupt) else explain(error)}", file=sys.stderr)
        raise typer.Exit(2 if isinstance(error, InputError) else 1) from None


def show_log() -> None:
    """On standard error, so that JSON on standard output stays whole."""
    logger = logging.getLogger("scxl")
    logger.setLevel(logging.INFO)
    logger.addHandler(logging.StreamHandler(sys.stderr))


def overrides(assignments: list[str] | None, **flags: Any) -> dict[str, Any]:
    """Settings from --set, and then from their own flags."""
    settings = {}
    for assignment in assignments or []:
        name, equals, value = assignment.partition("=")
        if not equals or not value.strip():
            raise InputError(f'--set "{assignment}" needs a setting and a value, as in --set "Weight=0.8".')
        settings[name.strip()] = value.strip()
    return settings | {name: value for name, value in flags.items() if value is not None}


def expanded(sources: list[Path]) -> list[Path]:
    """With wildcards filled in, which Windows' shells do not do. A name that is a file's own is never one."""

    def matches(source: Path) -> list[Path]:
        if source.exists() or not set("*?") & set(str(source)):
            return []
        pattern = str(source.relative_to(source.anchor)).replace("[", "[[]")
        return sorted(Path(source.anchor).glob(pattern))

    return [path for source in sources for path in matches(source) or [source]]


def check_json_file(name: str | None, sources: list[Path]) -> None:
    if name is None or name == "-":
        return
    for source in sources:
        require_apart(source, Path(name), "--json")
    if Path(name).suffix.lower() in WORKBOOK_SUFFIXES:
        raise InputError(f"--json writes text, so {name} is the wrong name for it. End it in .json.")
    require_writable(Path(name))


def check_html_file(path: Path | None) -> None:
    if path is not None:
        if path.suffix.lower() not in HTML:
            raise InputError(f"--html writes a web page, so {path.name} must end in .html.")
        require_writable(path)


@dataclass
class Job:
    """One command on one input.

    `tail` ends the default output's name, if there is an output. Unless the job `saves` the report
    there, the work writes that file itself.
    """

    source: Path
    json_to: str | None
    assignments: list[str] | None
    flags: dict[str, Any]
    family: str = PLAN
    tail: str | None = None
    output: Path | None = None
    in_place: bool = False
    complete: bool = True
    saves: bool = True
    html: Path | None = None

    def run(self, work: Callable[[Network, Watch, Path], Report]) -> None:
        with plainly():
            check_json_file(self.json_to, [self.source])
            check_html_file(self.html)
            try:
                report, written = self._deliver(work)
            except KeyboardInterrupt:
                report, written = (
                    report_of(RunError("Stopped. No file was changed."), self.family, self.source.name),
                    None,
                )
            except Exception as error:
                report, written = report_of(error, self.family, self.source.name), None
            show(report, written, self.json_to)
            # A failure only takes the place of an older report, which could pass for current.
            if self.html and (report.succeeded or self.html.exists()):
                save_html(report, self.html)
                print(f"{'Report':<24}{self.html}", file=sys.stderr if self.json_to == "-" else sys.stdout)
        raise typer.Exit(report.exit_code)

    def _deliver(self, work: Callable[[Network, Watch, Path], Report]) -> tuple[Report, Path | None]:
        target = output_path(self.source, self.output, self.in_place, self.tail) if self.tail else self.source
        settings = overrides(self.assignments, **self.flags)

        def read_and_work() -> Report:
            net = read_network(open_book(self.source), settings, self.complete)
            with watching() as watch:
                return work(net, watch, target)

        report = attempt(read_and_work, self.family, self.source.name)
        if not (self.tail and self.saves):
            return report, target if self.tail and report.succeeded else None
        report, saved = deliver(report, target)
        return report, target if saved else None
