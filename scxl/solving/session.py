"""One run's solves: they share a time limit, can be watched and stopped, and end in an honest status."""

import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from copy import copy
from dataclasses import dataclass, field, replace
from threading import Event, Thread
from typing import Literal

import numpy as np

from scxl.data.arrays import Floats
from scxl.data.deliveries import Deliveries, Siting
from scxl.data.program import Program
from scxl.data.settings import Settings
from scxl.solving import auto, highs
from scxl.solving.auto.minimax import cases_of
from scxl.solving.infeasibility import has_impossible_row, second_opinion
from scxl.solving.large.searching import LargeSearch
from scxl.solving.log import Log
from scxl.solving.scaling import Scaled, scale
from scxl.solving.search import FEASIBLE, Search

Status = Literal["optimal", "feasible", "infeasible", "no-plan"]
TICK_SECONDS = 0.1
# Sites that are chosen may take this long beyond the time limit to get their first flows.
OVERTIME_SHARE, LEAST_OVERTIME = 0.05, 10.0


@dataclass(frozen=True)
class Progress:
    """Where a long run stands. `best` and `gap` are None until there is a plan."""

    task: str
    seconds: float
    best: float | None = None
    gap: float | None = None

    def __str__(self) -> str:
        plan = f", best {self.best:,.{0 if abs(self.best) >= 1000 else 4}f}" if self.best is not None else ""
        gap = f", gap {self.gap:.2%}" if self.gap is not None and self.gap < 10 else ""
        return f"{self.task}: {self.seconds:.0f} s{plan}{gap}"


@dataclass
class Watch:
    """How a caller follows a run. Setting `stop` ends it with the best plan so far."""

    report: Callable[[Progress], None] = lambda progress: None
    stop: Event = field(default_factory=Event)


@dataclass(frozen=True, eq=False)
class Solution:
    """`values` is empty unless the status is optimal or feasible.

    It is `settled` if the wanted gap also holds for the cost that decisions can change.
    """

    status: Status
    values: Floats
    objective: float = np.nan
    bound: float = np.nan
    gap: float = np.nan
    settled: bool = False

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")


class Session:
    def __init__(self, settings: Settings, watch: Watch | None = None, label: str = "") -> None:
        self.solver: str = settings["Solver"]
        self.gap: float = settings["Gap"]
        self.limit: float = settings["Time limit"]
        self.watch, self.label = watch or Watch(), label
        self.started = time.monotonic()
        self.pending = 0
        self.overtime = 0.0

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.watch.stop.is_set() else self.limit - self.seconds

    @property
    def _time_to_polish(self) -> float:
        """A plan in hand is finished even if the run is stopped or out of time."""
        return max(self.seconds_left, 0.04 * self.limit, 0.2)

    def finishing(self) -> "Session":
        """A session for work that must be done even if this one is stopped or out of time.

        It ends with this one if it has a plan by then, and otherwise goes on for a while to find one.
        """
        own = copy(self)
        own.pending, own.overtime = 0, max(OVERTIME_SHARE * self.limit, LEAST_OVERTIME)
        if self.watch.stop.is_set():
            own.watch, own.limit = Watch(self.watch.report), self.seconds
        return own

    def lasting(self, seconds: float) -> "Session":
        """A session for work that may take no more than these seconds of this one."""
        own = copy(self)
        own.pending, own.limit = 0, min(self.seconds + seconds, self.limit)
        return own

    def expect(self, solves: int) -> None:
        """Announce solves to come, so that each takes only its share of the time."""
        self.pending += solves

    def share(self) -> float:
        """The seconds for the next of the announced solves."""
        self.pending = max(self.pending - 1, 0)
        return self.seconds_left / (self.pending + 1)

    def report(self, task: str, best: float | None = None, gap: float | None = None) -> None:
        self.watch.report(Progress(f"{self.label}{task}", self.seconds, best, gap))

    def solve(
        self, program: Program, task: str = "Solving", seconds: float | None = None, start: Floats | None = None,
        gap: float | None = None, floor: float = -np.inf,
    ) -> Solution:  # fmt: skip
        """With a plan in hand the solve ends after `seconds`; without one it goes on to the time limit.

        `floor` is a bound that is already proven.
        """
        if has_impossible_row(program):
            return Solution("infeasible", np.zeros(0))
        cost, constant = program.apart(program.cost)
        scaled = scale(replace(program, cost=cost))
        due = self.started + self.limit
        enough, deadline = due if seconds is None else min(time.monotonic() + seconds, due), due + self.overtime

        def whole(value: float) -> float:
            return value * scaled.objective + constant

        def show() -> None:
            found = search.values is not None
            self.report(task, whole(search.objective) if found else None, search.gap if found else None)

        wanted = self.gap if gap is None else gap
        search = Search(scaled.program, wanted, enough, deadline, self.watch.stop.is_set, constant / scaled.objective)
        search.log = self._log(task, scaled, constant)
        search.prove((floor - constant) / scaled.objective)
        known = start / scaled.column if start is not None else None
        try:
            for strict in (False, True):
                search.strict = strict
                if known is not None and scaled.program.violation(known) <= FEASIBLE:
                    search.offer(known, polished=True)
                search = self._searched(search, self._backend(), show)
                if search.infeasible:
                    search.forget_bound()
                    search = self._searched(search, second_opinion, show)
                    search = self._searched(search, highs.solve, show)
                if self._polished(search):
                    break
        finally:
            search.abandon()
        search.log.end(search.objective, search.bound)
        if search.values is None:
            return Solution("infeasible" if search.infeasible else "no-plan", np.zeros(0))
        objective, reached, search.wanted_gap = search.objective, search.gap, max(wanted, self.gap)
        bound = search.bound if objective - search.bound > search.rounding else objective
        status: Status = "optimal" if reached <= search.wanted_gap else "feasible"
        settled = search.proven or not reached
        return Solution(status, search.values * scaled.column, whole(objective), whole(bound), reached, settled)

    def takes_apart(self, program: Program) -> bool:
        """Whether the solver finds the largest of several costs about as easy to minimise as their sum."""
        only_sites = bool((program.site[program.choices] >= 0).all())
        return self.solver == "auto" and only_sites and cases_of(program) is not None

    def choose_sites(
        self, program: Program, deliveries: Deliveries, seconds: float, known: list[Floats]
    ) -> tuple[list[Siting], float, float]:
        """For a large study: the best designs, best first; a bound on its cost; and the part that decisions can change.

        `known` are values of the program whose designs are tried first.
        """
        cost, constant = program.apart(program.cost)
        scaled, deadline = scale(replace(program, cost=cost)), self.started + self.limit
        enough = min(time.monotonic() + seconds, deadline)
        search = Search(scaled.program, self.gap, enough, deadline, self.watch.stop.is_set, constant / scaled.objective)
        search.log = self._log("Choosing sites", scaled, constant)
        large = LargeSearch(search, scaled, deliveries, known)

        def show() -> None:
            found = search.values is not None
            best = search.objective * scaled.objective + constant
            self.report("Choosing sites", best if found else None, search.gap if found else None)

        try:
            self._watch(search, lambda _: large.run(), show)
        finally:
            search.abandon()
        search.log.end(search.objective, search.bound)
        best = [replace(each, objective=each.objective * scaled.objective + constant) for each in large.best()]
        return best, float(search.bound * scaled.objective + constant), float(search.stake * scaled.objective)

    def best_flows(self, program: Program, values: Floats) -> Floats | None:
        """The best plan with the same yes/no choices, if there is one."""
        scaled = scale(program)
        found = highs.polish(scaled.program, values / scaled.column, self._time_to_polish)[0]
        return None if found is None else found * scaled.column

    def _log(self, task: str, scaled: Scaled, constant: float) -> Log:
        log, (rows, columns) = Log(self.started, scaled.objective, constant), scaled.program.matrix.shape
        log.say(f"{self.label}{task}: {rows:,} rows, {columns:,} columns, {len(scaled.program.choices):,} choices")
        return log

    def _backend(self) -> Callable[[Search], None]:
        if self.solver == "cbc":
            from scxl.solving import cbc

            return cbc.solve
        return auto.solve if self.solver == "auto" else highs.solve

    def _searched(self, search: Search, backend: Callable[[Search], None], show: Callable[[], None]) -> Search:
        """The search, after this solver has taken it as far as it can."""
        if search.over:
            return search
        self._watch(search, backend, show)
        return search.taken_over()

    def _watch(self, search: Search, backend: Callable[[Search], None], show: Callable[[], None]) -> None:
        """Search in a thread, so that this one can report, hear Ctrl-C, and keep time if the solver does not."""
        done: Future[None] = Future()

        def work() -> None:
            try:
                backend(search)
                done.set_result(None)
            except BaseException as error:
                done.set_exception(error)

        Thread(target=work, name="scxl-solver").start()
        overdue = None
        try:
            while not wait([done], TICK_SECONDS).done:
                show()
                # A solver that fails abandons the search, and its error is waited for.
                if search.over and np.isfinite(search.deadline):
                    overdue = overdue or time.monotonic()
                    grace = min(0.02 * self.limit, 1.0) * search.out_of_time
                    if self.solver == "cbc":
                        # It is a process, which must be seen off, and which writes out its plan if interrupted.
                        grace = 3.0 if search.seconds_left > 0 else max(grace, 2 * TICK_SECONDS)
                    if time.monotonic() - overdue >= grace:
                        return
        except BaseException:
            self.watch.stop.set()
            wait([done], 2.0)
            raise
        done.result()

    def _polished(self, search: Search) -> bool:
        """Round the choices and find the best flows for them.

        False if that shows the plan to have leant on the solver's tolerance, as when a site that is open
        by a millionth carries goods; the search is then run again, strictly.
        """
        values, before, program = search.values, search.objective, search.program
        if values is None or search.polished:
            return True
        clean, decided = highs.polish(program, values, self._time_to_polish)
        if clean is None:
            clean = np.where(program.integer, np.round(values), values)
            clean = clean if program.violation(clean) <= FEASIBLE else None
        search.forget_plan()
        if clean is not None:
            search.offer(clean, polished=True)
        sound = search.objective <= before + search.rounding or search.proven
        return clean is not None and (sound or not decided)
