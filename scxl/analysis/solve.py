"""From a network to an audited plan, or to the reason why there is none."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from scxl.analysis.audit import audit
from scxl.analysis.baseline import Baseline, baseline_of
from scxl.analysis.infeasible import explain, plain_causes
from scxl.analysis.limits import FullLimit, valued
from scxl.analysis.preparing import prepare
from scxl.analysis.repairs import Change
from scxl.analysis.today import todays_network
from scxl.data.arrays import Floats
from scxl.data.network import Network
from scxl.data.plan import Audit
from scxl.data.problems import Problem
from scxl.data.program import Program
from scxl.data.settings import COST
from scxl.methods import METHODS, compromise, large
from scxl.methods.base import Answer, NoPlan, Run
from scxl.model.decisions import Decisions
from scxl.solving.session import Session, Status, Watch


@dataclass(frozen=True)
class Today:
    """Today's sites with their best flows: the rank of their cost, if they have a plan."""

    status: Status
    cost: float | None = None
    decisions: Decisions | None = None
    transport: float = 0.0


@dataclass(frozen=True, eq=False)
class Outcome:
    """`answer` is None unless the status is optimal or feasible. `gap` is the widest of all the solves'.

    A plan is `settled` if the Gap also holds for the cost that decisions can change.
    """

    net: Network
    status: Status
    seconds: float
    problems: tuple[Problem, ...]
    stopped: bool = False
    answer: Answer | None = None
    gap: float | None = None
    assumptions: list[str] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    limits: list[FullLimit] = field(default_factory=list)
    today: Today | None = None
    settled: bool = True
    # The search ended with time to spare, as the study is too large for a closer proof.
    exhausted: bool = False
    baseline: Baseline | None = None


def transport_of(audit: Audit) -> float:
    """The rank of what the lanes cost, without duty."""
    by_layer: list[Floats] = [each.costs["Transport"] + each.costs["Lane charges"] for each in audit.accounts]
    return float(audit.expected(by_layer).mean())


def optimise(run: Run) -> Answer:
    method = METHODS[run.net.settings["Method"]]
    # An export has no strength, and must write the whole model.
    if run.strength is not None and large.is_large(run.net, method) and (answer := large.optimise(run, method)):
        return answer
    return (method.optimise or compromise.optimise)(run, method)


def solve(
    typed: Network, watch: Watch | None = None, extras: bool = True, label: str = "", known: Sequence[Decisions] = ()
) -> Outcome:
    """`extras` are today's cost and the worth of full capacities. Raises InputError for unfit settings.

    The plan is no worse than today's sites, or than any of the `known` plans, where those are allowed.
    """
    session = Session(typed.settings, watch, label)
    net = prepare(typed)
    baseline = baseline_of(net)
    today = _today(net, session, baseline)
    run = Run(net, session, audit, known=[*known, *([today.decisions] if today and today.decisions else [])])
    try:
        answer = run.at_true_cost(lambda: optimise(run))
    except NoPlan as failure:
        return no_plan(typed, session, failure.status)
    warnings = list(net.warnings)
    if run.ties_unproven:
        message = (
            "Time ran out while ties were being broken, so another plan may be as good on one count and "
            "better on another."
        )
        warnings.append(Problem("warning", message))
    proven = not run.gaps and not (run.ties_unproven and len(run.objectives) > 1)
    limits = []
    if extras:
        quick = min(0.5 + 0.05 * session.seconds, max(session.seconds_left, 0.0) + 0.02 * session.limit)
        quick *= large.needs_a_start(net) or not large.is_large(net, METHODS[net.settings["Method"]])
        seconds = {"quick": quick, "all": float("inf"), "none": 0.0}[net.settings["Capacity values"]]
        limits = valued(run, answer.point, seconds)
    return Outcome(
        net,
        "optimal" if proven else "feasible",
        session.seconds,
        tuple(warnings),
        session.watch.stop.is_set(),
        answer,
        max([answer.point.gap, *run.gaps]),
        METHODS[net.settings["Method"]].assumptions(net),
        limits=limits,
        today=today if extras else None,
        settled=not run.unsettled,
        exhausted=run.exhausted,
        baseline=baseline if extras else None,
    )


def no_plan(typed: Network, session: Session, status: Status) -> Outcome:
    net, stopped = prepare(typed), session.watch.stop.is_set()
    changes: list[Change] = []
    if status == "no-plan" and not stopped and plain_causes(net)[0].failed:
        status = "infeasible"
    if status == "infeasible":
        causes, changes = explain(typed, session)
    elif stopped:
        causes = (Problem("error", "The search was stopped before it found a plan. Let it run longer."),)
    else:
        message = f"No plan was found within {session.limit:g} s, though there may be one. Raise Time limit."
        if large.is_only_priced(net, METHODS[net.settings["Method"]]):
            message += " Or give the customers a Shortage cost, to see which demand cannot be met."
        causes = (net.problem("error", net.settings.address("Time limit"), message),)
    return Outcome(net, status, session.seconds, (*causes, *net.warnings), stopped, changes=changes)


def _today(net: Network, session: Session, shipped: Baseline | None) -> Today | None:
    if (found := todays_network(net, shipped.audit.plan.chosen if shipped else None)) is None:
        return None
    baseline, kept = found
    own = Session(net.settings.changed({"Time limit": session.limit / 4}), session.watch, "Today's network. ")
    run = Run(baseline, own, audit)
    try:
        point = run.at_true_cost(lambda: optimise(run)).point
    except NoPlan as failure:
        return Today(failure.status)
    on = np.zeros((len(kept), len(net.periods)), bool)
    on[kept] = point.decisions.on
    cost = float(point.audit.total(COST).mean())
    return Today(
        "feasible" if run.gaps else "optimal", cost, replace(point.decisions, on=on), transport_of(point.audit)
    )


class _Reached(Exception):
    pass


def final_program(typed: Network, watch: Watch | None = None) -> Program | Outcome:
    """The program whose optimum is the method's objective. Any solves that it builds on are run first."""
    found: list[Program] = []

    def capture(program: Program) -> None:
        found.append(program)
        raise _Reached

    session = Session(typed.settings, watch)
    try:
        optimise(Run(prepare(typed), session, audit, capture))
    except NoPlan as failure:
        return no_plan(typed, session, failure.status)
    except _Reached:
        pass
    return found[0]
