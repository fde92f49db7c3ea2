"""The buttons' work that needs the solver: read the workbook, work on it, and show the report."""

import webbrowser
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from scxl.api import commands
from scxl.api.failures import attempt
from scxl.data.network import Network
from scxl.data.problems import InputError, Problem, RunError
from scxl.excel import native
from scxl.excel.calling import is_open, running, say
from scxl.excel.delivering import deliver, save_report
from scxl.excel.editing import Editor
from scxl.excel.live_reading import live_book, own_results
from scxl.excel.live_writing import show_report, write_pages
from scxl.reading.network import read_network
from scxl.report.pages.page import Page
from scxl.report.pages.stamp import PLAN, PROBLEMS, family
from scxl.report.results.report import Report
from scxl.solving.session import Watch

# What of a check fits a message box. The rest is on its sheets.
CHECK_LINES = ("Result", "Check", "Results", "Numbers not used")
# Nobody changes an input during a run that is shorter than this.
BRIEF_SECONDS = 2
STALE = "The inputs were changed while scxl was working, so this result is stale. Run it again."
Work = Callable[[Network, Watch], Report]


def run(book: Any, of: str, work: Work, complete: bool = True) -> tuple[Report, str | None]:
    """Whatever the outcome, it takes the place of the last one. Gives it, and a message if there is one."""
    app, name = book.app, book.name

    def write() -> str | None:
        shown = report
        if report.succeeded and report.json()["seconds"] > BRIEF_SECONDS and _changed(book, report, complete):
            shown = replace(report, problems=(Problem("warning", STALE), *report.problems))
        return show_report(book, shown)

    with running(app, name) as watch:
        report = attempt(lambda: work(read_network(live_book(book), complete=complete), watch), of, name)
        say(app, "scxl. Writing the results.")
        message = deliver(report, write, lambda: is_open(book))
        if report.status == "invalid":
            _go_to(book, PROBLEMS)
    return report, message


def _changed(book: Any, report: Report, complete: bool) -> bool:
    try:
        return read_network(live_book(book), complete=complete).fingerprint != report.stamp.fingerprint
    except InputError:
        return True


def _go_to(book: Any, topic: str) -> None:
    """If Excel will not, the results are there all the same."""
    with suppress(Exception):
        for name in own_results(book):
            if name.lower().startswith(f"result {topic}") and book.sheets[name].visible:
                native.platform().go_to(book.sheets[name])


def solve_and_report(book: Any) -> str | None:
    """The sheets and the report come from one solve, so they agree."""
    report, message = run(book, PLAN, commands.solve)
    if not report.succeeded:
        return message
    path = save_report(report, _folder_of(book))
    with suppress(webbrowser.Error):
        webbrowser.open(path.as_uri())
    return "\n".join(filter(None, [f"The report is one file that you can mail: {path}", message]))


def _folder_of(book: Any) -> Path | None:
    """None for a workbook that was never saved, or is only online."""
    with suppress(Exception):
        if (path := Path(book.fullname)).is_absolute() and path.is_file():
            return path.parent
    return None


def add_candidates(book: Any) -> str | None:
    from scxl.api.greenfield import find_candidates

    pages: list[Page] = []

    def work(net: Network, watch: Watch) -> Report:
        report, pages[:] = find_candidates(net, watch, live_book(book))
        return report

    report, message = run(book, "greenfield", work, complete=False)
    if not report.succeeded:
        return message
    return "\n".join(filter(None, [f"{report.facts[-1].value} Then press Solve.", write_pages(book, pages), message]))


def check(book: Any) -> str:
    own = own_results(book)
    report = attempt(lambda: commands.check(read_network(live_book(book)), own), PROBLEMS, book.name)
    message = show_report(book, report)
    stale = not report.succeeded and any(made_from and family(name) != PROBLEMS for name, made_from in own.items())
    lines = [str(fact.value) for fact in report.facts if fact.label in CHECK_LINES]
    lines += [problem.message for problem in report.problems[:1]]
    lines += ["The results on view are from earlier inputs, and are stale."] * stale
    return "\n".join(filter(None, [*lines, message]))


def move_round(book: Any, step: int) -> str | None:
    """Going back sets Last round, so the verdicts stay where they were typed."""
    try:
        net = read_network(live_book(book))
    except InputError:
        return run(book, PLAN, commands.solve)[1]
    if net.settings["Method"] != "stem" or len(net.settings["Objectives"]) < 2:
        raise RunError(
            "Rounds are for the stem method. Choose it under Method, and list two Objectives or more in Settings."
        )
    reached = len({verdict.round for verdict in net.verdicts if verdict.improve}) + 1
    wanted = min(net.settings["Last round"] or reached, reached) + step
    if wanted < 1:
        raise RunError("This is the first compromise, so there is no round to take back.")
    if wanted < reached or net.settings["Last round"]:
        Editor(book).set_setting("Last round", wanted if wanted < reached else None)
    report, message = run(book, PLAN, commands.solve)
    if not report.succeeded:
        return message
    number = len(report.json()["rounds"])
    Editor(book).offer_round(number, net.settings["Objectives"])
    _go_to(book, "rounds")
    return (
        f"This is compromise {number}. "
        f"To steer on, give verdicts for round {number} on the Rounds sheet, and press Next round."
    ) + (f"\n{message}" if message else "")
