"""How far a plan is proven, in a planner's words."""

import math

from scxl.analysis.solve import Outcome
from scxl.data.problems import figure
from scxl.data.settings import COST
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import GREEN, RED

# A gap below this shows as 0.0000%.
LEAST_GAP_SHOWN = 5e-7
SEARCH_ON = "Raise Time limit to search on."
TOO_LARGE, GROUP = "The study is too large for a closer proof", "Group similar products or customers to get one."
# From this gap on, a better plan would likely open other sites.
WIDE_GAP, UNFINISHED = 0.05, "UNFINISHED: do not decide on this plan. "


def verdict(outcome: Outcome) -> Fact:
    gap, money = outcome.gap or 0.0, _in_money(outcome)
    cause = "The search was stopped" if outcome.stopped else "Time ran out"
    cause, cure = (TOO_LARGE, GROUP) if outcome.exhausted else (cause, SEARCH_ON)
    if outcome.status == "optimal" and outcome.settled:
        within = f", to within {gap:.4%}" * (gap >= LEAST_GAP_SHOWN)
        return Fact("Result", f"This plan is proven best{within}" + f": {money}" * bool(money) + ".", GREEN)
    if outcome.status == "optimal":
        doubt = "Most of that total is the same in every plan, so other sites may still be better"
        text = f"This plan is within {gap:.4%} of the best, but not proven best. {cause}. {doubt}"
        return Fact("Result", text + f": {money}" * bool(money) + f". {cure}", RED)
    margin = f"a plan up to {gap:.2%} better may exist" if 0 < gap < 1 else "a better plan may exist"
    text = UNFINISHED * (gap >= WIDE_GAP) + f"This plan works, but is not proven best. {cause}, and {margin}"
    return Fact("Result", text + f": {money}" * bool(money) + f". {cure}", RED)


def _in_money(outcome: Outcome) -> str:
    """The gap as an amount, where cost alone was minimised."""
    settings = outcome.net.settings
    if outcome.answer is None or settings["Objectives"] != (COST,):
        return ""
    point = outcome.answer.point
    margin = point.objective - point.bound + point.doubt
    is_the_cost_shown = math.isclose(point.objective, point.audit.total(COST).mean(), rel_tol=1e-12)
    by_method = "" if is_the_cost_shown else f" by the {settings['Method']} method's measure"
    if margin <= 0:
        return f"no plan is cheaper{by_method}"
    return f"no plan is cheaper by more than {figure(_rounded_up(margin))}{',' * bool(by_method)}{by_method}"


def _rounded_up(amount: float) -> float:
    """To three digits, or to a whole number if it has more."""
    step = min(10.0 ** (math.floor(math.log10(amount)) - 2), 1.0)
    return math.ceil(amount / step) * step
