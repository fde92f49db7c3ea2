"""Checks and costs a plan from the network alone, with none of the model's code. A plan that fails is never shown.

Each subject has a file named as in `scxl.model`, with its `check` and its `charges`.
"""

from itertools import pairwise

from scxl.analysis.audit import balances, capacities, demand, freight, limits, service, sites, stock, tariffs, timing
from scxl.analysis.audit.accounts import draw_up
from scxl.analysis.audit.checks import AuditError, Checks
from scxl.analysis.audit.layers import check_pair
from scxl.analysis.audit.tally import tally
from scxl.data.network import Network
from scxl.data.plan import Audit, Layer, Plan

__all__ = ["AuditError", "account_for", "audit", "keeps_rules"]
CHECKS = tuple(
    subject.check for subject in (sites, timing, freight, tariffs, stock, balances, demand, capacities, limits, service)
)


def keeps_rules(net: Network, plan: Plan, layer: Layer) -> bool:
    """Whether one layer's flows keep the hard rows of Limits and Service, on that layer's figures."""
    checks = Checks(net, plan)
    if net.limits or net.promises:
        counted = tally(net, plan, layer)
        limits.check(checks, counted)
        service.check(checks, counted)
    return not checks.faults


def account_for(net: Network, plan: Plan) -> tuple[Audit, list[str]]:
    """The account of flows that need keep no rule, and the Limits, promises and single sources that they break."""
    checks, counted = Checks(net, plan), tally(net, plan, plan.layers[0])
    limits.check(checks, counted)
    service.check(checks, counted)
    demand.check_sources(checks, net, [plan.layers])
    checks.at_most(counted.minimum, counted.fresh_load, "a Minimum is not met")
    return Audit(plan, (draw_up(counted),), net.probability), checks.faults


def audit(net: Network, plan: Plan) -> Audit:
    """Raises AuditError, naming the first rules broken."""
    checks = Checks(net, plan)
    tallies = [tally(net, plan, layer) for layer in plan.layers]
    for counted in tallies:
        for check in CHECKS:
            check(checks, counted)
    demand.check_sources(checks, net, [plan.layers] if plan.shape == "corners" else [(each,) for each in plan.layers])
    for pair in pairwise(tallies if plan.shape in ("corners", "shared") else ()):
        check_pair(checks, pair)
    if checks.faults:
        raise AuditError(list(dict.fromkeys(checks.faults)))
    return Audit(plan, tuple(map(draw_up, tallies)), net.probability)
