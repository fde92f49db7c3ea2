"""What a method is, and the steps that all of them take to minimise something."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from scxl.data.arrays import Floats
from scxl.data.figures import figures_of
from scxl.data.network import Network
from scxl.data.plan import Audit, Plan
from scxl.data.problems import RunError
from scxl.data.program import Linear, Program
from scxl.data.uncertain import HIGHEST, LOWEST, Corners, blend
from scxl.model.plans import plan_of
from scxl.model.supply_chain import Model
from scxl.solving.session import Session, Solution, Status

LEAD_GAP = 0.002


class NoPlan(Exception):
    def __init__(self, status: Status) -> None:
        self.status = status


@dataclass(frozen=True, eq=False)
class Goal:
    """Something to minimise: as the solver sees it, and as it is measured again from an audit.

    `ties` choose among the plans that are equally good by it. A good start comes sooner by minimising `lead`
    instead, or by leaving out the family of rows named `burden`. `doubt` is how much the true value may exceed
    the measured one, where that rests on solves that were cut short.
    """

    name: str
    linear: Linear
    measure: Callable[[Audit], float]
    ties: tuple[Linear, ...] = ()
    precision: float = 0.0
    lead: Linear | None = None
    burden: str = ""
    doubt: float = 0.0


@dataclass(frozen=True, eq=False)
class Point:
    """An audited plan, with its value by the goal that it was found for and the bound on that."""

    values: Floats
    audit: Audit
    objective: float
    bound: float
    gap: float


@dataclass(frozen=True, eq=False)
class Answer:
    """`values` and `ideals` are by objective, as minimised. `details` holds what only one method has."""

    point: Point
    values: dict[str, float]
    ideals: dict[str, float]
    weights: dict[str, float] = field(default_factory=dict)
    payoff: dict[str, dict[str, float]] = field(default_factory=dict)
    details: dict[str, Any] = field(default_factory=dict)


@dataclass
class Run:
    """One method at work on one network. `gaps` holds those of the solves that were cut short."""

    net: Network
    session: Session
    audit: Callable[[Network, Plan], Audit]
    on_final: Callable[[Program], None] = lambda program: None
    gaps: list[float] = field(default_factory=list)
    ties_unproven: bool = False

    @property
    def objectives(self) -> tuple[str, ...]:
        return self.net.settings["Objectives"]

    def minimise(
        self, model: Model, program: Program, goal: Goal, then: Sequence[Linear] = (), start: Floats | None = None,
        final: bool = False, gap: float | None = None,
    ) -> Point:  # fmt: skip
        """The best plan by `goal`, with ties broken by `then` and the goal's own, in turn."""
        session = self.session
        first = program.minimising(goal.linear, goal.precision)
        if final:
            self.on_final(first)
        ties = _distinct(program, goal.linear, [*then, *goal.ties])
        began, seconds = session.seconds, session.share() * (0.8 if ties else 1)
        start, floor = self._head_start(model, first, goal, seconds / 2) if start is None else (start, -np.inf)
        seconds -= session.seconds - began
        solution = session.solve(first, f"Minimising {goal.name}", seconds, start, gap, floor)
        if not solution.found:
            raise NoPlan(solution.status)
        values, held, patience = solution.values, goal.linear, max(3 * (session.seconds - began), 5.0)
        for at, tie in enumerate(ties):
            seconds = min(patience, session.seconds_left / (session.pending + len(ties) - at))
            program, values = self._break_tie(program, held, tie, values, seconds, 0.0 if at else goal.precision)
            held = tie
        point = _confirmed(goal, solution, values, self.audit(model.net, plan_of(model, values)))
        if solution.status != "optimal":
            self.gaps.append(point.gap or solution.gap)
        if goal.doubt:
            worst = point.objective + goal.doubt
            self.gaps.append((worst - point.bound) / (abs(worst) or goal.doubt))
        return point

    def _head_start(self, model: Model, program: Program, goal: Goal, seconds: float) -> tuple[Floats | None, float]:
        """A plan and a bound from an easier program, if the goal has one."""
        session, task = self.session, "Finding a first plan"
        if goal.lead is not None:
            led = session.solve(program.minimising(goal.lead), task, seconds, gap=LEAD_GAP)
            return led.values if led.found else None, -np.inf
        rows = [block.rows for block in model.builder.blocks if block.name == goal.burden]
        if rows and len(program.choices):
            eased = session.solve(program.without_rows(np.concatenate(rows)), task, seconds, gap=LEAD_GAP)
            if eased.found:
                return session.best_flows(program, eased.values), eased.bound
        return None, -np.inf

    def _break_tie(
        self, program: Program, held: Linear, tie: Linear, values: Floats, seconds: float, precision: float
    ) -> tuple[Program, Floats]:
        session, reached = self.session, held.at(values)
        size = float(np.abs(held.coefficients * values[held.variables]).sum())
        exact, until = program.holding(held, reached + 1e-14 * size), session.seconds + seconds
        solution = session.solve(exact.minimising(tie), "Breaking ties", seconds, values)
        if solution.status != "optimal" and session.seconds < until:
            # Some solvers need slack here. They spend it on slivers of flow, which are then taken back.
            loose = program.holding(held, reached + 1e-9 * size + precision).minimising(tie)
            solution = session.solve(loose, "Breaking ties", until - session.seconds, values)
            if solution.found and (flows := session.best_flows(exact.minimising(tie), solution.values)) is not None:
                solution = replace(solution, values=flows)
            else:
                exact = loose
        self.ties_unproven |= solution.status != "optimal"
        return exact, solution.values if solution.found else values


def _distinct(program: Program, first: Linear, ties: list[Linear]) -> list[Linear]:
    """Leave out ties that are constant, or only a multiple of something minimised before them."""
    free = program.lower < program.upper
    seen: list[Floats] = []
    kept = []
    for linear in [first, *ties] if ties else []:
        direction = linear.dense(program.size)[free]
        size = np.abs(direction).max(initial=0.0)
        if size and not any(np.allclose(direction / size, other, rtol=1e-12, atol=0) for other in seen):
            seen.append(direction / size)
            kept += [linear] * (linear is not first)
    return kept


def _confirmed(goal: Goal, solution: Solution, values: Floats, audit: Audit) -> Point:
    """The audit's value must lie between the solver's bound and the solver's own value."""
    measured = goal.measure(audit)
    linear = goal.linear
    noise = 1e-5 * float(np.abs(linear.coefficients * values[linear.variables]).sum()) + 100 * goal.precision + 1e-9
    if not solution.bound - noise <= measured <= solution.objective + noise:
        raise RunError(
            f"The plan failed its audit, so it is not shown: the solver put {goal.name} at {solution.objective:.10g}, "
            f"but costing the plan again gives {measured:.10g}. Try another solver, and please report this."
        )
    distance = measured - solution.bound
    if not solution.gap or distance <= 0:
        return Point(values, audit, measured, measured, 0.0)
    return Point(values, audit, measured, solution.bound, min(distance / (abs(measured) or distance), solution.gap))


@dataclass(frozen=True)
class Method:
    """`lay_out` adds the sets of flows, and `goal` says how an objective is measured over them.

    `assumptions` puts both in a planner's words. `optimise` replaces the usual way to a plan.
    """

    lay_out: Callable[[Model], None]
    goal: Callable[[Run, Model, str], Goal]
    assumptions: Callable[[Network], list[str]]
    stance: str | None = None
    optimise: Callable[[Run, "Method"], Answer] | None = None
    extra_solves: Callable[[Network], int] = lambda net: 0

    def model(self, net: Network, **options: Any) -> Model:
        model = Model(net, **options)
        self.lay_out(model)
        return model


def blended(model: Model, objective: str, weights: Corners, ties: tuple[Corners, ...] = ()) -> Goal:
    """The goal of a method with one set of flows: a weighted sum of the objective's corners."""
    return Goal(
        objective,
        model.value(0, objective, weights),
        lambda audit: float(blend(audit.total(objective), weights)),
        tuple(model.value(0, objective, tie) for tie in ties),
    )


def by_stance(default: str, middle: Corners) -> Callable[[Model], None]:
    """One set of flows, on the capacities and demands that the Stance picks."""
    picks = {"optimistic": (HIGHEST, LOWEST), "middle": (middle, middle), "safe": (LOWEST, HIGHEST)}
    return lambda model: model.add_single(figures_of(model.net, *picks[model.net.settings.get("Stance", default)]))


def each_scenario(model: Model) -> None:
    model.add_scenarios([figures_of(model.net, scenario=s) for s in range(len(model.net.scenarios))])
