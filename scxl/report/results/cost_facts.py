"""The summary's lines on cost: what each figure is, and why one may surprise."""

import numpy as np

from scxl.analysis.audit.tally import tally
from scxl.data.columns import Role
from scxl.data.network import Network
from scxl.data.plan import Audit
from scxl.data.problems import figure, listing
from scxl.data.settings import COST
from scxl.methods.base import Answer
from scxl.methods.wording import has_ranges
from scxl.report.pages.facts import Fact
from scxl.report.results.rank import RANK_COST, RANK_NOTE, TOTAL_COST, cost_label, mean_cost, spans_scenarios

PLANNED_QUANTITIES = (
    "This is the cost of the planned quantities. If demand turns out otherwise, so will the cost: run a stress test."
)
MEAN_NOTE = "That is what these shipments cost in the long run, if each rate varies as its range's shape says."


def total_facts(net: Network, audit: Audit) -> list[Fact]:
    low, likely_low, likely_high, high = audit.range(COST).tolist()
    label, total, by_scenario = cost_label(net, audit), float(audit.total(COST).mean()), spans_scenarios(net, audit)
    facts = [Fact(label, total)]
    if label == RANK_COST:
        facts.append(Fact("", RANK_NOTE + " Scenarios count by their probability." * by_scenario))
        if (mean := mean_cost(net, audit)) is not None and figure(mean) != figure(total):
            facts += [Fact("Mean cost", mean), Fact("", MEAN_NOTE)]
    if label != TOTAL_COST:
        facts.append(Fact("Lowest cost", low))
        if not by_scenario and low < likely_low and likely_high < high:
            likely = likely_low if likely_low == likely_high else f"{figure(likely_low)} to {figure(likely_high)}"
            facts.append(Fact("Most likely cost", likely))
        facts.append(Fact("Highest cost", high))
    if audit.plan.shape == "single" and (has_ranges(net, Role.DEMAND) or len(net.scenarios) > 1):
        facts.append(Fact("", PLANNED_QUANTITIES))
    if revenue := spent_on(audit, "Revenue"):
        profit = f" Below zero, it is a profit of {figure(-total)}." if total < 0 else ""
        facts.append(Fact("Revenue", f"Cost is after revenue of {figure(-revenue)}.{profit}"))
    return facts


def is_discounted(net: Network) -> bool:
    return bool(net.settings["Discount rate"]) and len(net.periods) > 1


def discount_facts(net: Network) -> list[Fact]:
    message = (
        f"All money is at its worth in {net.periods[0]}, discounted by {figure(100 * net.settings['Discount rate'])}% "
        f"a period. So 100 spent in {net.periods[-1]} counts as {100 * net.discount[-1]:.3g}."
    )
    return [Fact("Discounting", message)] * is_discounted(net)


def spent_on(audit: Audit, kind: str) -> float:
    return float(audit.expected([account.costs.get(kind, np.zeros(4)) for account in audit.accounts]).mean())


def fixed_cost_facts(net: Network, audit: Audit) -> list[Fact]:
    """Over several periods, the same header means two things."""
    rules = {
        "Opening": f"A site's Fixed cost is paid once for all {len(net.periods):,} periods",
        "Lane charges": "A lane's Fixed cost is paid in each period in which it is used",
    }
    paid = [f"{rule}: {figure(total)} in all." for kind, rule in rules.items() if (total := spent_on(audit, kind))]
    return [Fact("Fixed costs", " ".join(paid))] if paid and len(net.periods) > 1 else []


def loop_facts(net: Network, audit: Audit) -> list[Fact]:
    """Why a DC pays Idle cost on capacity that shows as used."""
    if not spent_on(audit, "Idle capacity"):
        return []
    charged = (net.cells.corners[net.values["idle_cost"], 3] > 0).any(axis=3)
    pays = np.zeros(len(net.names), bool)
    for layer in audit.plan.layers:
        counted = tally(net, audit.plan, layer)
        pays |= (charged & (counted.fresh_load < counted.loads["capacity"])).any(axis=(1, 2))
    if not pays.any():
        return []
    message = (
        f"At {listing([net.names[site] for site in np.flatnonzero(pays)], 10)}, it is also paid on capacity that shows "
        "as used. Goods from a DC to which lanes lead back do not count as use, or a plan could send them round the "
        "loop to look busy. Delete the lanes back if you do not need them."
    )
    return [Fact("Idle cost", message)]


def foresight_facts(net: Network, answer: Answer) -> list[Fact]:
    """What knowing the scenario is worth: over all scenarios, and by the method's own measure if that is another."""
    if "perfect_information" not in answer.details:
        return []
    weight, alone = net.settings["CVaR weight"], len(net.settings["Objectives"]) == 1
    saving = (
        "That is the expected saving from knowing the scenario before choosing sites"
        + " and then planning for cost alone" * (not alone)
        + ": each scenario's saving, weighted by its probability."
        + " Ranges count at their rank." * has_ranges(net)
    )
    facts = [Fact("Perfect information", answer.details["expected_saving"]), Fact("", saving)]
    if weight or not alone:
        measure = f"the measure that this method minimises (CVaR weight {weight:g})" if weight else "the same measure"
        against = "" if alone else ", and against the plan that is best for cost alone"
        facts.append(Fact("", f"By {measure}{against}, it saves {figure(answer.details['perfect_information'])}."))
    return facts
