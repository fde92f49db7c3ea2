"""One function for each button. The tags in addin/ribbon.xml call them.

Each press starts Python afresh, so a button imports only what it needs, and only once it has left Excel free.
"""

import sys
from collections.abc import Callable
from functools import partial, wraps
from typing import TYPE_CHECKING, Any

from scxl.data.problems import RunError
from scxl.excel import native
from scxl.excel.calling import BLANK, LAST_WORD_SECONDS, Signals, caller, detach, say
from scxl.excel.patience import BusyError
from scxl.report.pages.page import Page
from scxl.report.pages.stamp import PLAN, Stamp, emptied

if TYPE_CHECKING:
    from scxl.excel.extending import Extender

NO_BOOK = "Open a workbook first, or press New. If it is in Protected View, press Enable Editing."
NO_EXCEL = (
    "scxl could not reach Excel. Finish editing the cell and close any dialog. On a Mac, allow Excel to control "
    "Excel under System Settings > Privacy & Security > Automation."
)
Action = Callable[..., str | None]


def _button(long: bool = False, needs_book: bool = True) -> Callable[[Action], Callable[..., None]]:
    """An action takes the workbook (after Excel itself, if it needs none) and may give a message to show."""

    def decorate(action: Action) -> Callable[..., None]:
        @wraps(action)
        def press(*arguments: str) -> None:
            try:
                app, book = caller()
            except Exception as error:
                raise SystemExit(f"{NO_EXCEL} ({error})") from None
            failure: Exception | None = None
            try:
                if needs_book and book is None:
                    raise RunError(NO_BOOK)
                if long and detach():
                    return
                message = action(book, *arguments) if needs_book else action(app, book, *arguments)
            except Exception as error:
                from scxl.api.failures import explain

                message, failure = explain(error), error
            if message:
                native.platform().alert(app, message, "critical" if failure else "info")
            if failure and isinstance(failure.__cause__, BusyError):
                # Excel was too busy to free its status bar when the run ended.
                say(app, False, LAST_WORD_SECONDS)

        return press

    return decorate


def _run(book: Any, of: str, command: str | None = None, **options: Any) -> str | None:
    """`of` is the family of result sheets, after which most commands are named."""
    from scxl.api import commands
    from scxl.excel.runs import run

    return run(book, of, partial(getattr(commands, command or of), **options))[1]


def _open(app: Any, active: Any, pages: list[Page]) -> str | None:
    from scxl.excel.live_writing import quiet, write_pages

    book = active if active is not None and BLANK in sys.argv else native.platform().new_book(app)
    spare = native.platform().sheets(book)
    message = write_pages(book, pages, spare)
    with quiet(app):
        for sheet in spare.values():
            sheet.delete()
    return message


@_button(needs_book=False)
def new(app: Any, active: Any, study: str) -> str | None:
    from scxl.templates.workbooks import study_pages

    return _open(app, active, study_pages(study))


@_button(needs_book=False)
def example(app: Any, active: Any, name: str) -> str | None:
    from scxl.templates.workbooks import example_pages

    return _open(app, active, example_pages(name))


@_button(needs_book=False)
def show_help(app: Any, active: Any) -> str | None:
    from scxl.templates.guide import guide_pages

    return _open(app, active, guide_pages())


def _editor(book: Any) -> "Extender":
    from scxl.excel.extending import Extender

    return Extender(book)


@_button()
def add_table(book: Any, name: str) -> str | None:
    return _editor(book).add_table(name)


@_button()
def add_column(book: Any, name: str) -> str | None:
    return _editor(book).add_column(name)


@_button()
def add_setting(book: Any, name: str) -> str | None:
    return _editor(book).add_setting(name)


@_button()
def build_cost_tables(book: Any) -> str:
    if not _editor(book).build_cost_tables():
        raise RunError("Type the names of your plants or DCs and of your customers first, each on its own sheet.")
    return "The cost tables have every name. Type a cost for each lane; a blank cell means no lane."


@_button()
def draft_mapping(book: Any) -> str:
    from scxl.excel import mapping

    return mapping.draft_mapping(book)


@_button()
def use_selection(book: Any, read_as: str = "") -> str:
    from scxl.excel import mapping

    return mapping.use_selection(book, read_as)


@_button()
def method(book: Any, name: str) -> str:
    _editor(book).set_setting("Method", name)
    return f"The method is now {name}. Press Solve."


@_button()
def check(book: Any) -> str:
    from scxl.excel import runs

    return runs.check(book)


@_button(long=True)
def solve(book: Any) -> str | None:
    return _run(book, PLAN, "solve")


@_button(long=True)
def report(book: Any) -> str | None:
    from scxl.excel.runs import solve_and_report

    return solve_and_report(book)


@_button(long=True)
def greenfield(book: Any) -> str | None:
    from scxl.api.greenfield import find_sites
    from scxl.excel.runs import run

    return run(book, "greenfield", find_sites, complete=False)[1]


@_button(long=True)
def add_candidates(book: Any) -> str | None:
    from scxl.excel import runs

    return runs.add_candidates(book)


@_button(long=True)
def what_if(book: Any) -> str | None:
    from scxl.batches.questions import what_ifs
    from scxl.excel.runs import run

    if _editor(book).offer_what_ifs():
        return (
            "Type a change on each row of What-ifs. For 10% more demand: What-if Growth, Table Demand, Column Demand, "
            "Times 1.1. Then press What-ifs again."
        )
    return run(book, "what-ifs", what_ifs)[1]


@_button(long=True)
def outages(book: Any) -> str | None:
    from scxl.batches import questions
    from scxl.excel.runs import run

    return run(book, "outages", questions.outages)[1]


@_button()
def stop(book: Any) -> str | None:
    signals = Signals(book.name, book.app.pid)
    if not signals.running:
        return "scxl is not working on this workbook."
    signals.stop.touch()
    return None


def _round(book: Any, step: int) -> str | None:
    from scxl.excel.runs import move_round

    return move_round(book, step)


@_button(long=True)
def next_round(book: Any) -> str | None:
    return _round(book, 1)


@_button(long=True)
def take_back_round(book: Any) -> str | None:
    return _round(book, -1)


@_button()
def rank_suppliers(book: Any) -> str | None:
    from scxl.api import commands
    from scxl.excel.runs import run

    if _editor(book).offer_pairs():
        return (
            "Judgements now lists the pairs. "
            "Rename the criteria if you wish, pick each Preference, and press Rank suppliers again."
        )
    return run(book, "suppliers", lambda net, watch: commands.rank_suppliers(net), complete=False)[1]


@_button(long=True)
def stress(book: Any) -> str | None:
    return _run(book, "stress")


@_button(long=True)
def compare(book: Any) -> str | None:
    return _run(book, "compare")


@_button(long=True)
def sweep(book: Any, setting: str | None = None) -> str | None:
    return _run(book, "sweep", setting=setting)


@_button(long=True)
def frontier(book: Any) -> str | None:
    return _run(book, "frontier")


@_button()
def clear_results(book: Any) -> str | None:
    from scxl.excel.live_reading import own_results
    from scxl.excel.live_writing import write_pages

    if not (own := own_results(book)):
        return "There are no results to clear."
    stamp = Stamp(book.name)
    return write_pages(book, [emptied(name, stamp, "The results were cleared.") for name in own])
