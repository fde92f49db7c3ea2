"""A study whose last leg is too large to write out: choose the sites, then plan the flows on the likely lanes.

The sites and the bound come from a relaxation that prices every lane. The plan comes from the usual model, with all
of its rules, on the open sites and the few lanes that those prices favour.
"""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from scxl.data import limits
from scxl.data.arrays import Mask
from scxl.data.columns import Kind
from scxl.data.deliveries import Deliveries, Siting
from scxl.data.network import Network
from scxl.data.plan import Plan
from scxl.data.problems import RunError
from scxl.data.program import Program
from scxl.data.settings import COST
from scxl.data.uncertain import blend
from scxl.methods import compromise, split_sources
from scxl.methods.base import Answer, Method, NoPlan, Point, Run
from scxl.model.decisions import Decisions, following
from scxl.model.last_leg import LastLeg
from scxl.model.upstream import holds_upstream, last_leg

# With this many possible deliveries, writing each out costs more than it gains.
MANY_DELIVERIES = 200_000
# Likewise where each lane has a yes/no choice. And where the relaxation must leave out a rule on the last leg.
MANY_CHOICES, MANY_WITH_RULES = 50_000, 1_500_000
# With this many and single sources, the usual search is slow to find a good plan, so pricing gives it a first one.
MANY_SOURCES = 12_000
# The dense arrays have a place for every site and customer, which is a waste where few pairs have a lane.
MOST_PLACES_PER_LANE = 5
# The whole study is written out afterwards only if this many seconds are left for each possible flow.
SECONDS_PER_FLOW = 4e-5
# And this many times as long where each lane has a yes/no choice.
SLOWER_WITH_CHOICES = 10
# A plan within this share of its bound equals it, as far as single precision can tell.
SAME_COST = 2e-8
# How many more lanes than demands the plan may use, in each attempt. The last has them all.
SPARE_LANES = (0.15, 1.0, np.inf)
# The same where customers are served whole, which needs more room to fit.
SPARE_LANES_WHOLE = (0.5, 2.0, np.inf)
# Seconds that are kept for planning the flows and writing them down: at the least, and for each demand.
PLANNING_SECONDS, SECONDS_PER_DEMAND = 1.5, 1.5e-4
# Where the flows have choices of their own, they get so many seconds for each demand, up to this share of the time.
CHOOSING_SECONDS, CHOOSING_SHARE = 5e-3, 0.25
# And this share where only loads or other choices upstream are left.
UPSTREAM_SHARE = 0.08
# The flows are planned to this share of the gap that the sites leave.
GAP_SHARE = 0.1
# Splitting single sources pays if so many seconds are left for each possible flow.
SECONDS_PER_SPLIT_FLOW = 2.5e-4
# A first plan then gets at most this share of the time. Pricing gets so many seconds for it, and for known sites.
FIRST_PLAN_SHARE, FIRST_PRICING_SECONDS, KNOWN_SITES_SECONDS = 0.25, 4.0, 1.0


def _has_lane_choices(net: Network) -> bool:
    return bool(net.exact("single_source").any() or net.is_positive("lane_fixed_cost")[last_leg(net)].any())


def _loses_rules(net: Network) -> bool:
    """Whether the last leg has rules that the relaxation leaves out."""
    lanes = last_leg(net)
    limited = np.isfinite(net.cells.corners[net.values["lane_capacity"][lanes], 0]).any()
    fleets = np.isfinite(net.cells.corners[net.values["mode_capacity"], 0]).any() and (net.lane_mode[lanes] >= 0).any()
    priced = any(net.is_positive(field)[lanes].any() for field in ("lane_minimum", "lane_tariff", "whole_loads"))
    return bool(limited or fleets or priced or not holds_upstream(net).all())


def _flows(net: Network, lanes: int) -> int:
    return lanes * len(net.products) * len(net.periods)


def needs_a_start(net: Network) -> bool:
    """Whether the study is quick to write out, and is priced only for a first plan."""
    return bool(net.exact("single_source").any()) and MANY_SOURCES <= _flows(net, last_leg(net).sum()) < MANY_CHOICES


def is_large(net: Network, method: Method) -> bool:
    settings = net.settings
    if method.plain is None or settings["Objectives"] != (COST,) or settings["Solver"] != "auto":
        return False
    if (net.kind > Kind.CUSTOMER).any() or net.uses("return_rate"):
        return False
    lanes = last_leg(net)
    count = _flows(net, int(lanes.sum()))
    if count < (MANY_CHOICES if _has_lane_choices(net) else MANY_DELIVERIES) and not needs_a_start(net):
        return False
    dense = _flows(net, len(np.unique(net.lane_from[lanes])) * int((net.kind == Kind.CUSTOMER).sum()))
    if dense > min(limits.DELIVERIES, MOST_PLACES_PER_LANE * count):
        return False
    return count >= MANY_WITH_RULES or not _loses_rules(net)


def is_only_priced(net: Network, method: Method) -> bool:
    """Whether the study can be solved this way, but is too large to write out."""
    return _flows(net, len(net.lane_from)) > limits.FLOWS and is_large(net, method)


def optimise(run: Run, method: Method) -> Answer | None:
    """None if no plan was found this way, and there is still time to write the whole study out."""
    net, session = run.net, run.session
    if _splitting_pays(run):
        best, bound, stake = _by_splitting(run, method)
    elif needs_a_start(net):
        best, bound, stake = _first_plan(run, method)
    else:
        best, bound, stake = _by_pricing(run, method)
    only_priced = is_only_priced(net, method)
    if best is None:
        if only_priced or session.seconds_left <= 0:
            raise NoPlan("no-plan")
        return None

    def is_open(point: Point) -> bool:
        return point.objective - bound > session.gap * min(stake, abs(point.objective))

    has_time = session.seconds_left > _seconds_to_write_out(net)
    if is_open(best) and has_time and not only_priced and (whole := _written_out(run, method, best)):
        best, bound = min(best, whole, key=lambda point: point.objective), max(bound, whole.bound)
    distance = float(best.objective - bound) if best.objective - bound > SAME_COST * abs(best.objective) else 0.0
    gap = distance / (abs(best.objective) or distance or 1.0)
    run.gaps += [gap] * (gap > session.gap)
    run.unsettled |= bool(distance and is_open(best))
    best = replace(best, bound=best.objective - distance, gap=gap)
    return Answer(best, {COST: best.objective}, {COST: best.objective})


def _seconds_to_write_out(net: Network) -> float:
    """The time that must be left for the usual search to go on from a priced plan."""
    if needs_a_start(net):
        return 0.0
    per_flow = SECONDS_PER_FLOW * (SLOWER_WITH_CHOICES if _has_lane_choices(net) else 1)
    return per_flow * _flows(net, len(net.lane_from))


def _splitting_pays(run: Run) -> bool:
    """Whether single sources alone make the study large, and sites upstream are chosen too, which weakens pricing."""
    net, lanes = run.net, last_leg(run.net)
    if net.is_positive("lane_fixed_cost").any() or _flows(net, int(lanes.sum())) >= MANY_DELIVERIES:
        return False
    paid_for = net.level_site[net.is_positive("fixed_cost")]
    has_time = run.session.seconds_left > SECONDS_PER_SPLIT_FLOW * _flows(net, len(net.lane_from))
    return has_time and not np.isin(paid_for, net.lane_from[lanes]).all()


def _first_plan(run: Run, method: Method) -> tuple[Point | None, float, float]:
    """As `_by_pricing`, in a small part of the time."""
    brief = run.session.lasting(FIRST_PLAN_SHARE * run.session.seconds_left)
    return _by_pricing(replace(run, session=brief), method, FIRST_PRICING_SECONDS)


def _by_splitting(run: Run, method: Method) -> tuple[Point | None, float, float]:
    """As `_by_pricing`, which here gives a first plan, and then the flows for the sites that split customers favour."""
    session, began = run.session, run.session.seconds
    best, bound, stake = _first_plan(run, method)
    # The second plan is left as long as the first took.
    spare = session.seconds_left - (session.seconds - began)
    if best is None or spare <= 0 or not (split := split_sources.relaxed(run, method, best, spare)):
        return best, bound, stake
    if (split.decisions.on != best.decisions.on).any() and session.seconds_left > 0:
        guided = replace(run, known=[Decisions(split.decisions.on, {})])
        other, _, _ = _by_pricing(guided, method, KNOWN_SITES_SECONDS)
        best = other if other and other.objective < best.objective else best
    return best, max(bound, split.bound), stake


def _by_pricing(run: Run, method: Method, most_seconds: float = np.inf) -> tuple[Point | None, float, float]:
    """The best plan, a bound, and the part of the cost that decisions can change."""
    assert method.plain is not None
    net, session = run.net, run.session
    session.report("Pricing the lanes")
    leg = LastLeg(net, *method.plain(net))
    method.lay_out(leg.model)
    program, deliveries = leg.split()
    kept_back = _planning_seconds(run, program, int(np.count_nonzero(deliveries.demand)))
    known = [following(leg.model, program, replace(each, others={})).lower for each in run.known]
    seconds = min(session.seconds_left - kept_back, most_seconds)
    sitings, bound, stake = session.choose_sites(program, deliveries, seconds, known)
    run.exhausted = is_only_priced(net, method) and session.seconds_left > kept_back + PLANNING_SECONDS
    points = _known_points(run, leg)
    for siting in sitings:
        if point := _planned(run, method, leg, deliveries, siting, bound, stake):
            points.append(point)
            break
    return min(points, key=lambda point: point.objective, default=None), bound, stake


def _planning_seconds(run: Run, upstream: Program, demands: int) -> float:
    """The time that the choice of sites must leave."""
    net, left = run.net, run.session.seconds_left
    seconds = PLANNING_SECONDS + SECONDS_PER_DEMAND * demands
    if _has_lane_choices(net) or _loses_rules(net):
        seconds = max(seconds, min(CHOOSING_SECONDS * demands, CHOOSING_SHARE * left))
    elif net.is_positive("whole_loads").any() or (upstream.site[upstream.choices] < 0).any():
        seconds = max(seconds, UPSTREAM_SHARE * left)
    return min(seconds, left / 2)


def _written_out(run: Run, method: Method, best: Point) -> Point | None:
    """The usual search, from this plan, which can prove what the relaxation cannot."""
    own = Run(run.net, run.session, run.audit, known=[best.decisions])
    with suppress(NoPlan):
        return own.at_true_cost(partial(_on_lanes, own, method, None, None, None))
    return None


def _known_points(run: Run, leg: LastLeg) -> list[Point]:
    """The known plans that pass the audit here as they are."""
    points = []
    for decisions in (each for each in run.known if each.flows):
        plan = Plan("single", decisions.on, (replace(decisions.flows[0], figures=leg.figures),))
        with suppress(RunError):
            audited = run.audit(run.net, plan)
            value = float(blend(audited.total(COST), leg.weights))
            points.append(Point(np.zeros(0), audited, value, -np.inf, np.inf, decisions))
    return points


def _planned(
    run: Run, method: Method, leg: LastLeg, deliveries: Deliveries, siting: Siting, bound: float, stake: float
) -> Point | None:
    """A siting in hand is planned even if the run is stopped or out of time."""
    net, session = run.net, run.session
    on = siting.values[leg.model.sites.level] > 0.5
    whole = max(abs(siting.objective), stake)
    gap = max(session.gap * stake / 2, GAP_SHARE * (siting.objective - bound)) / whole
    for share in SPARE_LANES_WHOLE if _has_lane_choices(net) else SPARE_LANES:
        arcs = leg.likely_arcs(deliveries, siting, share)
        own = Run(net, session.finishing(), run.audit)
        with suppress(NoPlan):
            return own.at_true_cost(partial(_on_lanes, own, method, on, arcs, gap))
        if session.seconds_left <= 0:
            break
    return None


def _on_lanes(run: Run, method: Method, on: Mask | None, arcs: Mask | None, gap: float | None) -> Point:
    model = compromise.softened(run, method.model(run.net, design=on, arcs=arcs))
    return run.minimise(model, model.builder.program(), method.goal(run, model, COST), gap=gap)
