"""What the terminal shows: progress, results and problems. And what Ctrl-C does."""

import json
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from scxl.data.problems import Problem, figure
from scxl.files.atomic import write_bytes
from scxl.report.pages.stamp import PROBLEMS
from scxl.report.pages.table import Table
from scxl.report.results.report import Report
from scxl.solving.session import Progress, Watch

MOST_ROWS = 40
# The table that sums up each kind of report, and which of its columns fit a terminal.
_SHOWN: dict[str, tuple[str, tuple[str, ...] | slice]] = {
    "compare": ("methods", ("Method", "Status", "Planned cost", "Copes unchanged", "Meets all demand", "Cost at 95%")),
    "sweep": ("points", slice(-2)),
    "frontier": ("points", slice(3)),
    "greenfield": ("points", ("Count", "Mean distance", "Longest distance", "Service share")),
    "outages": ("outages", slice(None)),
    "suppliers": ("scores", slice(5)),
    "import": ("mapping", slice(5)),
    "batch": ("overview", ("Input", "Status", "Average cost", "Result")),
}


@contextmanager
def watching() -> Iterator[Watch]:
    """Show progress on a terminal. The first Ctrl-C in a search keeps its best plan; any other ends the run."""
    # Asked now, since rich stands in for stderr while it shows anything.
    searching, on_terminal = threading.Event(), sys.stderr.isatty()
    with ExitStack() as stack:
        status: list[Any] = []

        def report(progress: Progress) -> None:
            searching.set()
            if progress.seconds > 0.5 and on_terminal:
                from rich.console import Console
                from rich.text import Text

                if not status:
                    status.append(stack.enter_context(Console(stderr=True).status("")))
                status[0].update(
                    Text(f"{progress}. " + ("Stopping." if watch.stop.is_set() else "Ctrl-C keeps the best so far."))
                )

        def interrupt(number: int, frame: object) -> None:
            if watch.stop.is_set() or not searching.is_set():
                raise KeyboardInterrupt
            watch.stop.set()

        watch = Watch(report)
        if threading.current_thread() is threading.main_thread():
            stack.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, interrupt))
        yield watch


def show_problems(problems: tuple[Problem, ...]) -> None:
    for problem in problems:
        print(f"{problem.severity}: {problem}", file=sys.stderr)


def show(report: Report, written: Path | None, json_to: str | None) -> None:
    """With JSON on standard output, nothing else goes there."""
    if json_to == "-":
        print(json.dumps(report.json(), allow_nan=False))
    else:
        for fact in report.facts:
            if fact.value is not None:
                print(fact)
        if report.family in _SHOWN and report.tables:
            name, columns = _SHOWN[report.family]
            table = report.tables[name]
            _show_table(
                table.only(*(table.columns[columns] if isinstance(columns, slice) else columns)).without_empty_columns()
            )
        for table in report.tables.values() if report.family == PROBLEMS else ():
            _show_table(table)
        if report.unused:
            print(f"{'Not used':<24}{', '.join(report.unused)}")
        if written:
            print(f"{'Written to':<24}{written}")
    sys.stdout.flush()
    show_problems(report.problems)
    if json_to not in (None, "-"):
        write_bytes(Path(str(json_to)), json.dumps(report.json(), allow_nan=False, indent=1).encode())


def _show_table(table: Table) -> None:
    def text(column: str, value: Any) -> str:
        if isinstance(value, float):
            return f"{value:.1%}" if table.formats.get(column, "").endswith("%") else figure(value)
        return "" if value is None else str(value)

    lines = [
        list(table.columns),
        *([text(c, v) for c, v in zip(table.columns, row, strict=True)] for row in table.rows[:MOST_ROWS]),
    ]
    widths = [max(len(line[at]) for line in lines) for at in range(len(table.columns))]
    print()
    for line in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())
    print(f"and {len(table.rows) - MOST_ROWS:,} more\n" if len(table.rows) > MOST_ROWS else "")
