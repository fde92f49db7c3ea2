"""From the books to the plan: the bridge, the lanes whose rates differ most, and what does not fit the study."""

from dataclasses import replace
from typing import Any

import numpy as np

from scxl.analysis.baseline import Baseline
from scxl.analysis.solve import Outcome, transport_of
from scxl.data.columns import Kind
from scxl.data.plan import Audit
from scxl.data.problems import figure, locate
from scxl.data.settings import COST
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import RED, Page, chart
from scxl.report.pages.stamp import Stamp
from scxl.report.pages.table import PERCENT, Table, tidy
from scxl.report.results.cost_facts import is_discounted
from scxl.report.results.headlines import rounded
from scxl.report.results.serving_tables import transport_by_flow

BOOKS, SAME_FLOWS, BEST_FLOWS, PLAN = "The books", "Same flows, study's rates", "Today's sites, best flows", "The plan"
CAUSES = {SAME_FLOWS: "Rates", BEST_FLOWS: "Better flows", PLAN: "Better sites"}
MOST_LANES = 25
# Quantities that differ by less than this share agree.
AGREES = 0.005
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
    shipments, total, transport = (
        baseline.shipments,
        float(baseline.audit.total(COST).mean()),
        transport_of(baseline.audit),
    )
    booked = float(shipments.paid @ baseline.net.discount[shipments.period])
    steps = [(BOOKS, booked, booked + total - transport)] * shipments.has_costs + [(SAME_FLOWS, transport, total)]
    if outcome.today and outcome.today.cost is not None:
        steps.append((BEST_FLOWS, outcome.today.transport, outcome.today.cost))
    steps.append((PLAN, transport_of(audit), float(audit.total(COST).mean())))
    amounts = ("Transport", "Other costs", "Total", "Change")
    table = Table(("Step", *amounts, "Due to"), alike=[amounts])
    for at, (step, transport, total) in enumerate(steps):
        cause = "Better flows and sites" if step == PLAN and steps[at - 1][0] != BEST_FLOWS else CAUSES.get(step)
        table.add(
            step, transport, total - transport, total, *((total - steps[at - 1][2], cause) if at else (None, None))
        )
    return table


def rates_table(baseline: Baseline) -> Table:
    """For the priced lanes that have a Cost, the widest difference first. Money is not discounted."""
    net, shipments, (layer,), (account,) = (
        baseline.net,
        baseline.shipments,
        baseline.audit.plan.layers,
        baseline.audit.accounts,
    )
    count, (charged, when) = len(net.lane_from), np.nonzero(layer.charged)
    by_flow = transport_by_flow(layer, account).mean(axis=1)
    costs = np.bincount(layer.lane, by_flow / net.discount[layer.period], count)
    costs = costs + np.bincount(charged, account.lane_charges.mean(axis=1) / net.discount[when], count)
    carried, billed, paid = (
        np.bincount(baseline.lane, each, count) for each in (shipments.quantity, shipments.billed, shipments.paid)
    )
    lanes = np.intersect1d(baseline.lane[baseline.is_priced], np.flatnonzero((billed > 0) & (carried > 0)))
    own = costs[lanes] * billed[lanes] / carried[lanes]
    money = ("Paid", "At study's rates", "Difference")
    columns = ("Lane", "Quantity", *money, "Difference %", "Paid per unit", "Study's per unit")
    table = Table(columns, formats={"Difference %": PERCENT}, alike=[money, columns[-2:]])
    for at in np.argsort(-np.abs(own - paid[lanes]), kind="stable").tolist():
        quantity, spent = billed[lanes[at]], paid[lanes[at]]
        difference = round(own[at] - spent, 8), own[at] / spent - 1 if spent else None
        table.add(
            net.describe_lane(lanes[at]), quantity, spent, own[at], *difference, spent / quantity, own[at] / quantity
        )
    return table


def findings_table(baseline: Baseline) -> Table:
    """What the shipments did that the study does not price, allow or explain."""
    net, shipments, (account,) = baseline.net, baseline.shipments, baseline.audit.accounts
    table = Table(("What", "Where", "Quantity", "Against", "Cell"), alike=[("Quantity", "Against")])
    unpriced = np.flatnonzero(~baseline.is_priced)
    lanes, first, lane = np.unique(baseline.lane[unpriced], return_index=True, return_inverse=True)
    for at, quantity in enumerate(np.bincount(lane, shipments.quantity[unpriced]).tolist()):
        cell = "!".join(filter(None, locate(int(shipments.address[unpriced[first[at]]]), net.sheets)))
        table.add("No price, so not costed", net.describe_lane(lanes[at]), quantity, None, cell)
    for field, what in _LIMITS.items():
        load, limit = account.loads[field], account.limits[field]
        for entity, product, period in np.argwhere(load > limit * (1 + 1e-9)).tolist():
            name = (
                net.describe_lane(entity)
                if field == "lane_capacity"
                else (net.modes if field == "mode_capacity" else net.names)[entity]
            )
            where = name + net.qualifier(product if field == "product_capacity" else None, period)
            table.add(what, where, load[entity, product, period], limit[entity, product, period], None)
    moved = account.received.sum(axis=2)
    for node, product in np.argwhere(np.abs(baseline.unexplained) > AGREES * moved + 1e-9).tolist():
        more = baseline.unexplained[node, product]
        what = "Sent or used more than it got" if more > 0 else "Got more than it sent or used"
        table.add(what, net.names[node] + net.qualifier(product, None), abs(more), None, None)
    demand = baseline.audit.plan.layers[0].figures.demand.sum(axis=2)
    differs = (np.abs(moved - demand) > AGREES * demand) & (net.kind == Kind.CUSTOMER)[:, None]
    for node, product in np.argwhere(differs).tolist():
        where = net.names[node] + net.qualifier(product, None)
        table.add("Delivered is not the Demand", where, moved[node, product], demand[node, product], None)
    for fault in baseline.faults:
        table.add("Breaks a rule", fault[0].upper() + fault[1:], None, None, None)
    return table


def baseline_facts(baseline: Baseline, tables: dict[str, Table]) -> list[Fact]:
    facts = []
    for step, transport, _, total, change, cause in tables["bridge"].rows:
        moved = f" {cause}: {'+' * (change > 0)}{rounded(change)}." if cause else ""
        facts.append(Fact(step, f"{rounded(total)}, of which transport {rounded(transport)}.{moved}"))
    net, (account,), kinds = baseline.net, baseline.audit.accounts, set(tables["findings"].column("What"))
    delivered, demand = (
        account.received[net.kind == Kind.CUSTOMER].sum(),
        baseline.audit.plan.layers[0].figures.demand.sum(),
    )
    doubts = [f"The shipments delivered {figure(delivered)}, but Demand is {figure(demand)}."] * bool(
        abs(delivered - demand) > AGREES * demand
    )
    doubts += ["Some lanes have no price in the study."] * (not baseline.is_priced.all())
    if np.maximum(baseline.unexplained, 0).sum() > AGREES * delivered:
        doubts.append("Some sites sent more than they got, so the cost of getting that is missing.")
    if doubts:
        facts.append(Fact("Not like for like", f"{' '.join(doubts)} See Result baseline.", RED))
    elif kinds:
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
    if tables["findings"].rows:
        page.heading("What does not fit the study")
        page.table(tables["findings"])
    return page
