"""From the books to the plan: the bridge, the lanes whose rates differ most, and what does not fit the study."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from scxl.analysis.baseline import Baseline
from scxl.analysis.solve import Outcome, transport_of
from scxl.data.arrays import Floats
from scxl.data.columns import Kind
from scxl.data.plan import Audit
from scxl.data.problems import figure, locate
from scxl.data.settings import COST
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import RED, Page, chart
from scxl.report.pages.stamp import Stamp
from scxl.report.pages.table import PERCENT, Table, tidy
from scxl.report.results.cost_facts import is_discounted
from scxl.report.results.headlines import cost_or_profit, rounded
from scxl.report.results.serving_tables import transport_by_flow

BOOKS, SAME_FLOWS, BEST_FLOWS, PLAN = "The books", "At the study's rates", "Today's sites, rerouted", "The plan"
CAUSES = {SAME_FLOWS: "Rates", BEST_FLOWS: "Better flows", PLAN: "Better sites"}
MOST_LANES, MOST_FINDINGS = 25, 5_000
# Quantities that differ by less than this share agree.
AGREES = 0.005
ROUNDING = 1e-9
# What, where, a quantity, the figure that it is set against, and a cell.
Finding = tuple[str, str, float, float | None, str | None]
_LIMITS = {
    "capacity": "Above Capacity",
    "product_capacity": "Above a product's Capacity",
    "storage": "Above Storage capacity",
    "lane_capacity": "Above the lane's Capacity",
    "mode_capacity": "Above the mode's Capacity",
}


def baseline_json(baseline: Baseline) -> dict[str, Any]:
    return {
        "booked": tidy(baseline.shipments.paid.sum()) if baseline.shipments.has_costs else None,
        "transport": tidy(transport_of(baseline.audit)),
        "cost": tidy(baseline.audit.total(COST).mean()),
    }


def bridge_table(outcome: Outcome, baseline: Baseline, audit: Audit) -> Table:
    """The books hold only transport, so their other costs are the study's."""
    shipments, total = baseline.shipments, float(baseline.audit.total(COST).mean())
    transport, booked = transport_of(baseline.audit), float(shipments.paid @ baseline.net.discount[shipments.period])
    steps = [(BOOKS, booked, booked + total - transport)] * shipments.has_costs + [(SAME_FLOWS, transport, total)]
    if outcome.today and outcome.today.cost is not None:
        steps.append((BEST_FLOWS, outcome.today.transport, outcome.today.cost))
    steps.append((PLAN, transport_of(audit), float(audit.total(COST).mean())))
    amounts = ("Transport", "Other costs", "Total", "Change")
    headers = {"Other costs": "Other costs, less revenue"} if outcome.net.uses("price") else {}
    table = Table(("Step", *amounts, "Due to"), alike=[amounts], headers=headers)
    for at, (step, transport, total) in enumerate(steps):
        cause = "Better flows and sites" if step == PLAN and steps[at - 1][0] != BEST_FLOWS else CAUSES.get(step)
        change = (total - steps[at - 1][2], cause) if at else (None, None)
        table.add(step, transport, total - transport, total, *change)
    return table


def _transport_by_lane(baseline: Baseline) -> Floats:
    """At the study's rates, and not discounted."""
    net, (layer,), (account,) = baseline.net, baseline.audit.plan.layers, baseline.audit.accounts
    costs, (charged, when) = np.zeros(len(net.lane_from)), np.nonzero(layer.charged)
    np.add.at(costs, layer.lane, transport_by_flow(layer, account).mean(axis=1) / net.discount[layer.period])
    np.add.at(costs, charged, account.lane_charges.mean(axis=1) / net.discount[when])
    return costs


def rates_table(baseline: Baseline) -> Table:
    """For the priced lanes that have a Cost, the widest difference first."""
    shipments, costs = baseline.shipments, _transport_by_lane(baseline)
    carried, billed, paid = (
        np.bincount(baseline.lane, each, len(costs)) for each in (shipments.quantity, shipments.billed, shipments.paid)
    )
    lanes = np.intersect1d(baseline.lane[baseline.is_priced], np.flatnonzero((billed > 0) & (carried > 0)))
    own = costs[lanes] * billed[lanes] / carried[lanes]
    money = ("Paid", "At study's rates", "Difference")
    columns = ("Lane", "Quantity", *money, "Difference %", "Paid per unit", "Study's per unit")
    table = Table(columns, formats={"Difference %": PERCENT}, alike=[money, columns[-2:]])
    for at in np.argsort(-np.abs(own - paid[lanes]), kind="stable").tolist():
        name, quantity, spent = baseline.net.describe_lane(lanes[at]), billed[lanes[at]], paid[lanes[at]]
        difference = round(own[at] - spent, 8), own[at] / spent - 1 if spent else None
        table.add(name, quantity, spent, own[at], *difference, spent / quantity, own[at] / quantity)
    return table


def _unpriced(baseline: Baseline) -> Iterator[Finding]:
    net, shipments, unpriced = baseline.net, baseline.shipments, np.flatnonzero(~baseline.is_priced)
    lanes, first, lane = np.unique(baseline.lane[unpriced], return_index=True, return_inverse=True)
    for at, quantity in enumerate(np.bincount(lane, shipments.quantity[unpriced]).tolist()):
        cell = "!".join(filter(None, locate(int(shipments.address[unpriced[first[at]]]), net.sheets)))
        yield "No price, so not costed", net.describe_lane(lanes[at]), quantity, None, cell


def _above_limits(baseline: Baseline) -> Iterator[Finding]:
    net, (account,) = baseline.net, baseline.audit.accounts
    for field, what in _LIMITS.items():
        load, limit = account.loads[field], account.limits[field]
        names = net.modes if field == "mode_capacity" else net.names
        for entity, product, period in np.argwhere(load > limit * (1 + ROUNDING)).tolist():
            name = net.describe_lane(entity) if field == "lane_capacity" else names[entity]
            where = name + net.qualifier(product if field == "product_capacity" else None, period)
            yield what, where, load[entity, product, period], limit[entity, product, period], None


def _out_of_balance(baseline: Baseline) -> Iterator[Finding]:
    net, got = baseline.net, baseline.audit.accounts[0].received.sum(axis=2)
    for node, product in np.argwhere(np.abs(baseline.unexplained) > AGREES * got + ROUNDING).tolist():
        more = baseline.unexplained[node, product]
        what = "Sent or used more than it got" if more > 0 else "Got more than it sent or used"
        yield what, net.names[node] + net.qualifier(product, None), abs(more), None, None
    demand = baseline.audit.plan.layers[0].figures.demand.sum(axis=2)
    differs = (np.abs(got - demand) > AGREES * demand) & (net.kind == Kind.CUSTOMER)[:, None]
    for node, product in np.argwhere(differs).tolist():
        where = net.names[node] + net.qualifier(product, None)
        yield "Delivered is not the Demand", where, got[node, product], demand[node, product], None


def findings_table(baseline: Baseline) -> Table:
    """What the shipments did that the study does not price, allow or explain."""
    table = Table(("What", "Where", "Quantity", "Against", "Cell"), alike=[("Quantity", "Against")])
    for finding in chain(_unpriced(baseline), _above_limits(baseline), _out_of_balance(baseline)):
        table.add(*finding)
    for fault in baseline.faults:
        table.add("Breaks a rule", fault[0].upper() + fault[1:], None, None, None)
    return table


def _doubts(baseline: Baseline) -> Iterator[str]:
    """Why the books and the plan may not be for the same work."""
    delivered = baseline.audit.accounts[0].received[baseline.net.kind == Kind.CUSTOMER].sum()
    demand = baseline.audit.plan.layers[0].figures.demand.sum()
    if abs(delivered - demand) > AGREES * demand:
        yield f"The shipments delivered {figure(delivered)}, but Demand is {figure(demand)}."
    if not baseline.is_priced.all():
        yield "Some lanes have no price in the study."
    if np.maximum(baseline.unexplained, 0).sum() > AGREES * delivered:
        yield "Some sites sent more than they got, so the cost of getting that is missing."


def baseline_facts(baseline: Baseline, tables: dict[str, Table]) -> list[Fact]:
    facts = []
    for step, transport, _, total, change, cause in tables["bridge"].rows:
        moved = f" {cause} {'add' if change > 0 else 'save'} {rounded(abs(change))}." if change else ""
        facts.append(Fact(step, f"{cost_or_profit(total)}, with transport of {rounded(transport)}.{moved}"))
    if doubts := " ".join(_doubts(baseline)):
        facts.append(Fact("Not like for like", f"{doubts} See Result baseline.", RED))
    elif tables["findings"].rows:
        facts.append(Fact("", "The shipments do not fit the study everywhere. Result baseline lists where."))
    return facts


def baseline_page(stamp: Stamp, baseline: Baseline, tables: dict[str, Table]) -> Page:
    page, bridge = stamp.page("baseline", "From the books to the plan"), tables["bridge"]
    note = "The books hold only transport, so their other costs are the study's." * baseline.shipments.has_costs
    page.rows[2] = [note + " The bridge is discounted, and the lanes are not." * is_discounted(baseline.net)]
    page.table(bridge)
    page.chart_beside(
        "The total at each step", bridge.only("Step", "Total"), chart("column", "From the books to the plan"), 3
    )
    steps = Table(("Due to", "Change"), [[cause, change] for *_, change, cause in bridge.rows if cause])
    page.chart_beside("What each step changes", steps, chart("column", "The change in cost"), 3)
    if (rates := tables["rates"]).rows:
        page.heading("The lanes where the study's rates differ most from what was paid")
        page.table(replace(rates, rows=rates.rows[:MOST_LANES]))
    if (findings := tables["findings"]).rows:
        more = f" (the first {MOST_FINDINGS:,} of {len(findings.rows):,})" * (len(findings.rows) > MOST_FINDINGS)
        page.heading(f"What does not fit the study{more}")
        page.table(replace(findings, rows=findings.rows[:MOST_FINDINGS]))
    return page
