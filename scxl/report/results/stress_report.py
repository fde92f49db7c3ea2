"""The report of a stress test."""

from typing import Any

import numpy as np

from scxl.analysis.floors import FLOORS
from scxl.analysis.solve import Outcome
from scxl.analysis.stress import Routed, Stress
from scxl.data.network import Network
from scxl.data.problems import Problem, figure, listing, locate
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import RED, Page, chart
from scxl.report.pages.table import PERCENT, Table, tidy
from scxl.report.results.plan_report import outcome_json, stamp_of
from scxl.report.results.report import Report
from scxl.report.results.summary import write_prose
from scxl.report.results.timeline import open_names
from scxl.report.results.verdict import verdict

PERCENTILES = (5, 50, 95)
COST_COLUMNS = tuple(f"Cost at {at}%" for at in PERCENTILES)
MOST_LIMITS = 20
# Meeting demand counts what the sites can do, and not what it pays to do.
MET_HEADER = {"Meets all demand": "Can meet all demand"}


def sampling(net: Network, draws: int) -> Fact:
    link = "each cell is drawn on its own"
    if net.settings["Sampling"] == "together":
        link = "all demands move together, and so do capacities, costs and prices"
    return Fact(
        "Draws",
        f"{draws:,}, with seed {net.settings['Seed']}. Each picks a scenario by its probability, and a value from "
        "each range: evenly from an interval, and in proportion to the shape from a triangle or trapezoid. "
        f"Sampling is {net.settings['Sampling']}: {link}.",
    )


def short_draws(stress: Stress) -> list[Fact]:
    """The warning that goes with costs of draws that fall short."""
    message = "Demand that goes unmet costs nothing here unless it has a Shortage cost, so short draws look cheap."
    return [Fact("", message)] if stress.routed.unpriced.any() else []


def cut_short(stress: Stress) -> tuple[Problem, ...]:
    message = f"There was time for only {len(stress.routed):,} of {stress.wanted:,} draws. Raise Time limit for more."
    return (Problem("warning", message),) * (len(stress.routed) < stress.wanted)


def stress_json(stress: Stress) -> dict[str, Any]:
    routed = stress.routed
    return {
        "draws": len(routed),
        "chance_of_meeting_demand": tidy(routed.met.mean()),
        "chance_unchanged": tidy(stress.unchanged),
        "fill_rate": tidy(routed.fill_rate),
        "cost": {f"p{at}": tidy(routed.cost_at(at)) for at in PERCENTILES},
        "share_left_by_choice": tidy(routed.share_of_demand(routed.by_choice)),
        "share_that_cannot_be_met": tidy(routed.share_of_demand(routed.unmet)),
        "chance_of_leaving_by_choice": tidy((routed.by_choice > 0).mean()),
        "chance_of_missing": {floor: tidy((routed.misses(floor) > 0).mean()) for floor in FLOORS},
        "unroutable": int(np.isnan(routed.cost).sum()),
    }


def _percent(share: float) -> str:
    """A share above 0 never shows as 0."""
    return "under 0.1%" if 0 < share < 0.001 else f"{share:.1%}"


def _shortage_facts(routed: Routed) -> list[Fact]:
    reasons = (
        ("Cannot be met", routed.unmet, "No routing through these sites can serve it."),
        ("Left by choice", routed.by_choice, "It could be served, but paying its Shortage cost is cheaper."),
    )
    return [
        Fact(
            label,
            f"{_percent(routed.share_of_demand(left))} of demand, in {_percent((left > 0).mean())} of draws. {why}",
        )
        for label, left, why in reasons
        if left.any()
    ]


def floor_facts(routed: Routed, whose: str = "") -> list[Fact]:
    facts = []
    for floor, name in FLOORS.items():
        if (misses := routed.misses(floor)).any():
            message = (
                f"in {_percent((misses > 0).mean())} of draws{whose}, by up to {figure(misses.max())} in all. That is "
                "not a shortage: those draws are routed as close to it as they can be, and the miss costs nothing."
            )
            facts.append(Fact(f"{name} missed", message, RED))
    return facts


def _facts(outcome: Outcome, stress: Stress) -> list[Fact]:
    assert outcome.answer is not None
    net, routed = outcome.net, stress.routed
    chance, count = float(routed.met.mean()), len(routed)
    # Half of the 95% interval of Agresti and Coull, which is not 0 when every draw goes the same way.
    margin = 1.96 * ((chance * count + 2) * (count - chance * count + 2) / (count + 4) ** 3) ** 0.5
    met = (
        f"these sites can meet all demand in {chance:.1%} of draws (give or take {100 * margin:.1f} points), "
        f"and serve {routed.fill_rate:.1%} of it."
    )
    facts = [Fact("Routed again", met, RED if chance < 0.9 else None), *_shortage_facts(routed), *floor_facts(routed)]
    if lost := int(np.isnan(routed.cost).sum()):
        message = f"in {lost:,} draws the returns could not be taken back or replaced. They count as serving nothing."
        facts.append(Fact("No routing", message, RED))
    sites = listing(open_names(net, outcome.answer.point.audit.plan), 20)
    return [
        *facts,
        Fact("Left unchanged", f"the plan's own shipments cope with {stress.unchanged:.1%} of draws."),
        Fact("Sites kept", f"{sites}, as the {net.settings['Method']} method chose them. {verdict(outcome).value}"),
        *short_draws(stress),
        sampling(net, count),
    ]


def _limits_table(net: Network, routed: Routed) -> Table:
    shares = ("Full", "Full while short")
    table = Table(("Limit", *shares, "Sheet", "Cell"), formats=dict.fromkeys(shares, PERCENT))
    for key in sorted(routed.full, key=lambda key: (-routed.bites[key], -routed.full[key]))[:MOST_LIMITS]:
        cell, what = key
        place = locate(int(net.cells.address[cell]), net.sheets)
        table.add(what, routed.full[key] / len(routed), routed.bites[key] / len(routed), *place)
    return table


def stress_report(outcome: Outcome, stress: Stress) -> Report:
    net, routed, stamp = outcome.net, stress.routed, stamp_of(outcome.net)
    facts, limits = _facts(outcome, stress), _limits_table(net, routed)
    costs = [routed.cost_at(at) for at in PERCENTILES]
    shares = ("Meets all demand", "Copes unchanged", "Fill rate")
    apart = {"Cannot be met": routed.unmet, "Left by choice": routed.by_choice}
    misses = {f"{name} missed": routed.misses(floor) for floor, name in FLOORS.items()}
    formats = dict.fromkeys((*shares, *apart, *misses), PERCENT)
    figures = Table(
        (*shares, *COST_COLUMNS, *apart, *misses), formats=formats, alike=[COST_COLUMNS], headers=MET_HEADER
    )
    lapses = [*map(routed.share_of_demand, apart.values()), *((miss > 0).mean() for miss in misses.values())]
    figures.add(routed.met.mean(), stress.unchanged, routed.fill_rate, *costs, *lapses)
    amounts = {"Cost": routed.cost, "Demand": routed.demand, "Shortage": routed.short, **apart, **misses}
    each = Table(("Draw", *amounts))
    for number, row in enumerate(zip(*amounts.values(), strict=True), 1):
        each.add(number, *row)

    def pages() -> list[Page]:
        page = write_prose(stamp.page("stress", "Stress test"), facts)
        seen = [name for name, amounts in (apart | misses).items() if amounts.any()]
        page.table(figures.only(*shares, *COST_COLUMNS, *seen))
        if limits.rows:
            page.heading("The limits that bite most often, as a share of draws")
            page.table(limits)
        if costs[0] is not None:
            curve = Table(("Cost", "Chance of at most this"), formats={"Chance of at most this": "0%"})
            for at in (0, 5, *range(10, 91, 10), 95, 100):
                curve.add(routed.cost_at(at), at / 100)
            drawn = chart("line", "Chance that the cost is at most", "Cost")
            page.chart_beside("How the cost is spread", curve, drawn, 4)
        return [page]

    def details() -> dict[str, Any]:
        keys = ("limit", "full", "full_while_short", "sheet", "cell")
        bitten = [dict(zip(keys, row, strict=True)) for row in limits.rows]
        return outcome_json(outcome) | {"stress": stress_json(stress) | {"limits": bitten}}

    shown = facts + [Fact(name, cost) for name, cost in zip(COST_COLUMNS, costs, strict=True) if cost is not None]
    tables = {"stress": figures, "limits": limits, "draws": each}
    problems = outcome.problems + cut_short(stress)
    return Report("stress", outcome.status, stamp, problems, shown, pages, details, tables, net.unused)
