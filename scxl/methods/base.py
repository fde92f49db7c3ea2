"""What a method is, and the steps that all of them take to minimise something."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

from scxl.data.arrays import Floats
from scxl.data.figures import Figures, figures_of
from scxl.data.network import Network
from scxl.data.plan import Audit, Plan
from scxl.data.problems import RunError
from scxl.data.program import Linear, Program
from scxl.data.uncertain import HIGHEST, LOWEST, Corners, blend
from scxl.methods import dominant, ties
from scxl.model.decisions import Decisions, decisions_of, following
from scxl.model.plans import plan_of
from scxl.model.supply_chain import Model
from scxl.solving.session import Session, Solution, Status

LEAD_GAP = 0.002
# The audit may differ from the solver by this share of the terms that can change, and this share of the whole.
AUDIT_NOISE, SUM_NOISE = 1e-5, 1e-9

T = TypeVar("T")


class NoPlan(Exception):
    def __init__(self, status: Status) -> None:
        self.status = status


class Understated(Exception):
    """The best plan pays more of a softened cost than the least, so it may not be the best at the true cost."""


@dataclass(frozen=True, eq=False)
class Goal:
    """Something to minimise: as the solver sees it, and as it is measured again from an audit.

    `ties` choose among the plans that are equally good by it. A good start comes sooner by minimising `lead`
    instead, or by leaving out the family of rows named `burden`. `doubt` is how much the true value may exceed
    the measured one, where that rests on solves that were cut short. `stake` is the part that decisions can change.
    """

    name: str
    linear: Linear
    measure: Callable[[Audit], float]
    ties: tuple[Linear, ...] = ()
    precision: float = 0.0
    lead: Linear | None = None
    burden: str = ""
    doubt: float = 0.0
    stake: Linear | None = None


@dataclass(frozen=True, eq=False)
class Point:
    """An audited plan, with its value by the goal that it was found for and the bound on that."""

    values: Floats
    audit: Audit
    objective: float
    bound: float
    gap: float
    decisions: Decisions
    doubt: float = 0.0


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
    """One method at work on one network. `gaps` holds those of the solves that were cut short.

    A solve is `unsettled` if it reached the Gap on the whole objective, but not on the part that decisions can change.
    Each solve starts from the `known` plans. `strength` says how far dominant costs are softened, if they are.
    """

    net: Network
    session: Session
    audit: Callable[[Network, Plan], Audit]
    on_final: Callable[[Program], None] = lambda program: None
    gaps: list[float] = field(default_factory=list)
    ties_unproven: bool = False
    unsettled: bool = False
    exhausted: bool = False
    known: list[Decisions] = field(default_factory=list)
    strength: float | None = None

    @property
    def objectives(self) -> tuple[str, ...]:
        return self.net.settings["Objectives"]

    def at_true_cost(self, work: Callable[[], T]) -> T:
        """Do the work with dominant costs softened, and less so each time that this changes a plan's cost."""
        pending = self.session.pending
        for self.strength in dominant.STRENGTHS[:-1]:
            with suppress(Understated):
                return work()
            self.gaps, self.ties_unproven, self.unsettled, self.session.pending = [], False, False, pending
        self.strength = dominant.STRENGTHS[-1]
        return work()

    def minimise(
        self,
        model: Model,
        program: Program,
        goal: Goal,
        then: Sequence[Linear] = (),
        start: Floats | None = None,
        final: bool = False,
        gap: float | None = None,
    ) -> Point:
        """The best plan by `goal`, with ties broken by `then` and the goal's own, in turn."""
        session = self.session
        first = program.minimising(goal.linear, goal.precision, goal.stake)
        if final:
            self.on_final(first)
        order = [goal.linear, *ties.distinct(program, goal.linear, [*then, *goal.ties])]
        began, seconds = session.seconds, session.share() * (0.8 if order[1:] else 1)
        known = [self._taken_up(model, first, decisions, seconds / 4) for decisions in self.known]
        start, floor = self._head_start(model, first, goal, seconds / 2) if start is None else (start, -np.inf)
        start = min((each for each in (start, *known) if each is not None), key=goal.linear.at, default=None)
        seconds -= session.seconds - began
        solution = session.solve(first, f"Minimising {goal.name}", seconds, start, gap, floor)
        if not solution.found:
            raise NoPlan(solution.status)
        values = self._among_equals(model, program, order, solution.values, goal.precision, session.seconds - began)
        plan = plan_of(model, values)
        decisions = decisions_of(model, values, plan)
        if dominant.is_understated(model, values):
            self.known.append(decisions)
            raise Understated
        audited = self.audit(model.net, plan)
        measured = _confirmed(goal, solution, ties.size_of(program, goal.linear, values), audited)
        point = Point(values, audited, measured, *_proof(solution, measured), decisions, goal.doubt)
        self.unsettled |= not solution.settled
        if solution.status != "optimal":
            self.gaps.append(point.gap or solution.gap)
        if goal.doubt:
            worst = point.objective + goal.doubt
            self.gaps.append((worst - point.bound) / (abs(worst) or goal.doubt))
        return point

    def _taken_up(self, model: Model, program: Program, decisions: Decisions, seconds: float) -> Floats | None:
        """A known plan's choices with their best flows, if they are allowed here."""
        fixed = following(model, program, decisions)
        if not len(fixed.choices):
            return self.session.best_flows(fixed, fixed.lower)
        solution = self.session.solve(fixed, "Trying a known plan", seconds)
        return solution.values if solution.found else None

    def _among_equals(
        self, model: Model, program: Program, order: list[Linear], values: Floats, precision: float, spent: float
    ) -> Floats:
        """Minimise each objective after the first, holding those before it."""
        session, narrowed, patience = self.session, program, max(3 * spent, 5.0)
        for at, (held, tie) in enumerate(pairwise(order)):
            seconds = min(patience, session.seconds_left / (session.pending + len(order) - 1 - at))
            slack = 0.0 if at else precision
            narrowed, values, proven = ties.break_tie(session, narrowed, held, tie, values, seconds, slack)
            self.ties_unproven |= not proven
        return ties.without_slivers(session, model, program, order, values, precision) if order[1:] else values

    def _head_start(self, model: Model, program: Program, goal: Goal, seconds: float) -> tuple[Floats | None, float]:
        """A plan and a bound from an easier program, if the goal has one."""
        session, task = self.session, "Finding a first plan"
        if goal.lead is not None and not session.takes_apart(program):
            led = session.solve(program.minimising(goal.lead), task, seconds, gap=LEAD_GAP)
            return led.values if led.found else None, -np.inf
        rows = [block.rows for block in model.builder.blocks if block.name == goal.burden]
        if rows and len(program.choices):
            eased = session.solve(program.without_rows(np.concatenate(rows)), task, seconds, gap=LEAD_GAP)
            if eased.found:
                return session.best_flows(program, eased.values), eased.bound
        return None, -np.inf


def _confirmed(goal: Goal, solution: Solution, size: float, audit: Audit) -> float:
    """The audit's value, which must lie between the solver's bound and the solver's own value."""
    measured = goal.measure(audit)
    noise = AUDIT_NOISE * size + SUM_NOISE * (abs(measured) + 1) + 100 * goal.precision
    if not solution.bound - noise <= measured <= solution.objective + noise:
        raise RunError(
            f"The plan failed its audit, so it is not shown: the solver put {goal.name} at {solution.objective:.10g}, "
            f"but costing the plan again gives {measured:.10g}. Try another solver, and please report this."
        )
    return measured


def _proof(solution: Solution, measured: float) -> tuple[float, float]:
    """The bound and the gap of a plan with this audited value."""
    distance = measured - solution.bound
    if solution.bound == solution.objective or distance <= 0:
        return measured, 0.0
    return solution.bound, min(distance / (abs(measured) or distance), solution.gap)


@dataclass(frozen=True)
class Method:
    """`lay_out` adds the sets of flows, and `goal` says how an objective is measured over them.

    `assumptions` puts both in a planner's words. `optimise` replaces the usual way to a plan. A method
    with one set of flows and a blend of corners as its cost has `plain`, which gives those figures and that blend.
    """

    lay_out: Callable[[Model], None]
    goal: Callable[[Run, Model, str], Goal]
    assumptions: Callable[[Network], list[str]]
    stance: str | None = None
    optimise: Callable[[Run, "Method"], Answer] | None = None
    extra_solves: Callable[[Network], int] = lambda net: 0
    plain: Callable[[Network], tuple[Figures, Corners]] | None = None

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


def stance_figures(net: Network, default: str, middle: Corners) -> Figures:
    """The capacities and demands that the Stance picks."""
    picks = {"optimistic": (HIGHEST, LOWEST), "middle": (middle, middle), "safe": (LOWEST, HIGHEST)}
    return figures_of(net, *picks[net.settings.get("Stance", default)])


def by_stance(default: str, middle: Corners) -> Callable[[Model], None]:
    """One set of flows, on those figures."""
    return lambda model: model.add_single(stance_figures(model.net, default, middle))


def each_scenario(model: Model) -> None:
    model.add_scenarios([figures_of(model.net, scenario=s) for s in range(len(model.net.scenarios))])
