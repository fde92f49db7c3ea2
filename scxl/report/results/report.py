"""What a command has to say, in each form: sheets, tables, JSON and lines for a terminal."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Any

from scxl.data.problems import Problem
from scxl.report.drawing.scene import Scene
from scxl.report.pages.facts import Fact, Headline
from scxl.report.pages.page import Page
from scxl.report.pages.stamp import PLAN, PROBLEMS, Stamp
from scxl.report.pages.table import Table
from scxl.report.results.summary import failure_facts, problem_facts, problems_page, write_facts

JSON_FORMAT = 1
EXIT_CODES = {"optimal": 0, "feasible": 0, "invalid": 2, "infeasible": 3, "no-plan": 4}


@dataclass(frozen=True, eq=False)
class Showing:
    """What a meeting is shown. `tables` has the title of each table to show, by its name; with none, all are.

    `span` has the corners of the cost, if that is a range.
    """

    title: str = "Results"
    headlines: list[Headline] = field(default_factory=list)
    tables: dict[str, str] = field(default_factory=dict)
    scene: Callable[[], Scene | None] = lambda: None
    span: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Report:
    """`family` names the result sheets that this report replaces. Its `own_pages` are drawn on demand."""

    family: str
    status: str
    stamp: Stamp
    problems: tuple[Problem, ...]
    facts: list[Fact]
    own_pages: Callable[[], list[Page]]
    details: Callable[[], dict[str, Any]] = dict
    tables: dict[str, Table] = field(default_factory=dict)
    unused: tuple[str, ...] = ()
    unsaved: bool = False
    showing: Showing = field(default_factory=Showing)

    @property
    def succeeded(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def exit_code(self) -> int:
        return 1 if self.unsaved and self.succeeded else EXIT_CODES.get(self.status, 1)

    def pages(self) -> list[Page]:
        wanted = self.problems or self.family == PROBLEMS
        return self.own_pages() + ([problems_page(self.stamp, self.problems)] if wanted else [])

    def json(self) -> dict[str, Any]:
        """Every command gives these keys, null or empty where they do not apply, and then its own."""
        return {
            "format": JSON_FORMAT,
            "status": "no-plan" if self.status == "failed" else self.status,
            **dict.fromkeys(("method", "solver", "objective", "bound", "gap")),
            "seconds": 0.0,
            "objectives": {},
            "sites": [],
            "flows": [],
            **self.details(),
            "problems": [asdict(problem) for problem in self.problems],
            "unused": list(self.unused),
        }


def failure(
    family: str, status: str, stamp: Stamp, problems: tuple[Problem, ...], details: dict[str, Any] | None = None,
    unused: tuple[str, ...] = (),
) -> Report:  # fmt: skip
    """A report whose sheet takes the place of the last result, so that the old one cannot pass for current."""
    facts = failure_facts(status)

    def pages() -> list[Page]:
        page = stamp.page("summary" if family == PLAN else family, "No result")
        return [] if family == PROBLEMS else [write_facts(page, facts + problem_facts(problems, unused))]

    return Report(family, status, stamp, problems, facts, pages, lambda: details or {}, unused=unused)
