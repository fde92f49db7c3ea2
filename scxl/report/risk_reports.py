"""The reports of a stress test and of a comparison of methods."""

from textwrap import wrap
from typing import Any

import numpy as np

from scxl.analysis.compare import Entry
from scxl.analysis.solve import Outcome
from scxl.analysis.stress import Stress
from scxl.analysis.sweep import site_names
from scxl.data.network import Network
from scxl.data.problems import Problem, listing, locate
from scxl.data.settings import COST
from scxl.methods import METHODS
from scxl.report.page import RED, Page, Style, chart
from scxl.report.plan_report import outcome_json, plan_report, stamp_of
from scxl.report.report import Report
from scxl.report.summary import Fact, verdict
from scxl.report.table import PERCENT, Table, tidy

PERCENTILES = (5, 50, 95)
RARELY = 0.1
COST_COLUMNS = tuple(f"Cost at {percent}%" for percent in PERCENTILES)


def write_prose(page: Page, facts: list[Fact]) -> None:
    """Facts as short lines, on a sheet whose columns belong to its tables."""
    for fact in facts:
        for line in wrap(f"{fact.label}: {fact.value}" if fact.label else str(fact.value), 125):
            page.line(line, style=Style(colour=fact.colour, bold=True) if fact.colour else None)


def _sampling(net: Network, draws: int) -> list[Fact]:
    together = net.settings["Sampling"] == "together"
    link = (
        "all demands move together, and so do capacities, costs and prices"
        if together
        else "each cell is drawn on its own"
    )
    return [
        Fact(
            "Draws",
            f"{draws:,}, with seed {net.settings['Seed']}. Each picks a scenario by its probability, and a value from "
            f"each range: evenly from an interval, and in proportion to the shape from a triangle or trapezoid. "
            f"Sampling is {net.settings['Sampling']}: {link}.",
        )
    ]


def _cut_short(stress: Stress) -> tuple[Problem, ...]:
    message = f"There was time for only {len(stress.routed):,} of {stress.wanted:,} draws. Raise Time limit for more."
    return (Problem("warning", message),) * (len(stress.routed) < stress.wanted)


def _stress_json(stress: Stress) -> dict[str, Any]:
    routed = stress.routed
    return {
        "draws": len(routed),
        "chance_of_meeting_demand": tidy(routed.met.mean()),
        "chance_unchanged": tidy(stress.unchanged),
        "fill_rate": tidy(routed.fill_rate),
        "cost": {f"p{percent}": tidy(routed.cost_at(percent)) for percent in PERCENTILES},
        "unroutable": int(np.isnan(routed.cost).sum()),
    }


def stress_report(outcome: Outcome, stress: Stress) -> Report:
    assert outcome.answer is not None
    net, routed, stamp = outcome.net, stress.routed, stamp_of(outcome.net)
    chance, count = float(routed.met.mean()), len(routed)
    margin = 1.96 * ((chance * count + 2) * (count - chance * count + 2) / (count + 4) ** 3) ** 0.5
    costs = [routed.cost_at(percent) for percent in PERCENTILES]
    figures = Table(("Meets all demand", "Copes unchanged", "Fill rate", *COST_COLUMNS))
    figures.formats = dict.fromkeys(figures.columns[:3], PERCENT)
    figures.add(chance, stress.unchanged, routed.fill_rate, *costs)
    limits = Table(
        ("Limit", "Full", "Full while short", "Sheet", "Cell"), formats={"Full": PERCENT, "Full while short": PERCENT}
    )
    for key in sorted(routed.full, key=lambda key: (-routed.bites[key], -routed.full[key]))[:20]:
        limits.add(
            key[1],
            routed.full[key] / count,
            routed.bites[key] / count,
            *locate(int(net.cells.address[key[0]]), net.sheets),
        )
    each = Table(("Draw", "Cost", "Demand", "Shortage"))
    for number, row in enumerate(zip(routed.cost, routed.demand, routed.short, strict=True), 1):
        each.add(number, *row)
    sites = listing(site_names(net, outcome.answer.point.audit.plan.chosen), 20)
    facts = [
        Fact("Routed again", f"these sites meet all demand in {chance:.1%} of draws (give or take {100 * margin:.1f} points), and serve {routed.fill_rate:.1%} of it.", RED if chance < 0.9 else None),
        Fact("Left unchanged", f"the plan's own shipments cope with {stress.unchanged:.1%} of draws."),
        Fact("Sites kept", f"{sites}, as the {net.settings['Method']} method chose them. {verdict(outcome).value}"),
        *[Fact("", "Demand that goes unmet costs nothing here unless it has a Shortage cost, so short draws look cheap.")] * (chance < 1),
        *_sampling(net, count),
    ]  # fmt: skip
    if lost := int(np.isnan(routed.cost).sum()):
        facts.insert(
            1,
            Fact(
                "No routing",
                f"in {lost:,} draws a Minimum or the returns could not be met at all. They count as serving nothing.",
                RED,
            ),
        )

    def pages() -> list[Page]:
        page = stamp.page("stress", "Stress test")
        write_prose(page, facts)
        page.line()
        page.table(figures)
        if limits.rows:
            page.heading("The limits that bite most often, as a share of draws")
            page.table(limits)
        if costs[0] is not None:
            curve = Table(("Cost", "Chance of at most this"), formats={"Chance of at most this": "0%"})
            for percent in (0, 5, *range(10, 91, 10), 95, 100):
                curve.add(routed.cost_at(percent), percent / 100)
            page.chart_beside(
                "How the cost is spread", curve, chart("line", "Chance that the cost is at most", "Cost"), 4
            )
        return [page]

    def details() -> dict[str, Any]:
        bitten = [
            dict(zip(("limit", "full", "full_while_short", "sheet", "cell"), row, strict=True)) for row in limits.rows
        ]
        return outcome_json(outcome) | {"stress": _stress_json(stress) | {"limits": bitten}}

    shown = facts + [Fact(name, cost) for name, cost in zip(COST_COLUMNS, costs, strict=True) if cost is not None]
    tables = {"stress": figures, "limits": limits, "draws": each}
    return Report(
        "stress",
        outcome.status,
        stamp,
        outcome.problems + _cut_short(stress),
        shown,
        pages,
        details,
        tables,
        net.unused,
    )


def compare_report(entries: list[Entry]) -> Report:
    solved = [(entry, entry.outcome.answer.point.audit) for entry in entries if entry.outcome.answer]
    if not solved:
        return plan_report(entries[0].outcome, "compare")
    net = solved[0][0].outcome.net
    shares = ("Copes unchanged", "Meets all demand", "Fill rate")
    methods = Table(("Method", "Status", "Stance", "Planned cost", "Low", "High", *shares, *COST_COLUMNS, "Sites open"))
    methods.formats = dict.fromkeys(shares, PERCENT)
    facts, problems = [], list(net.warnings)
    for entry in entries:
        outcome, tried, default = entry.outcome, entry.stress, METHODS[entry.method].stance
        stance = outcome.net.settings.get("Stance", default) if default else None
        if outcome.answer is None:
            methods.add(entry.method, outcome.status, stance, *[None] * 10)
            cause = outcome.problems[0]
            problems.append(Problem("warning", f"{entry.method} has no plan. {cause.message}", cause.sheet, cause.cell))
            continue
        audit = outcome.answer.point.audit
        drawn: list[float | None] = [None] * 6
        if tried:
            routed = tried.routed
            drawn = [tried.unchanged, float(routed.met.mean()), routed.fill_rate, *map(routed.cost_at, PERCENTILES)]
            problems += _cut_short(tried)
        methods.add(
            entry.method,
            outcome.status,
            stance,
            audit.total(COST).mean(),
            *audit.range(COST)[[0, 3]],
            *drawn,
            audit.plan.chosen.sum(),
        )
    hopeful = [row for row in methods.rows if row[2] == "optimistic" and row[6] is not None and row[6] < RARELY]
    if hopeful:
        facts.append(Fact("Beware", (
            f"the optimistic plan of {listing(row[0] for row in hopeful)} rarely copes. It looks cheap because it counts on the "
            f"lowest demand and the highest capacity; its shipments are enough in {max(row[6] for row in hopeful):.1%} of draws."
        ), RED))  # fmt: skip
    chosen = np.array([audit.plan.chosen for _, audit in solved])
    agreed, disputed = (
        site_names(net, np.array(chosen.all(axis=0))),
        site_names(net, np.array(chosen.any(axis=0) & ~chosen.all(axis=0))),
    )
    sites = Table(("Site", "Verdict", *(entry.method for entry, _ in solved)))
    for level in sorted(np.flatnonzero(chosen.any(axis=0)).tolist(), key=lambda level: bool(chosen[:, level].all())):
        name = site_names(net, np.arange(chosen.shape[1]) == level)[0]
        sites.add(name, "All agree" if chosen[:, level].all() else "In dispute", *chosen[:, level])
    count = next((len(entry.stress.routed) for entry in entries if entry.stress), 0)
    facts += [
        Fact("All agree on", f"{listing(agreed, 20) or 'no site'}."),
        Fact("In dispute", f"{listing(disputed, 20) or 'no site'}."),
        Fact("", "Copes unchanged is the share of draws that a plan's own shipments meet. The columns after it keep only the "
             "plan's sites and route again for each draw, so methods that open the same sites score the same there."),
        *_sampling(net, count),
    ]  # fmt: skip
    stamp = stamp_of(net)

    def pages() -> list[Page]:
        page = stamp.page("compare", "The methods side by side")
        write_prose(page, facts)
        page.line()
        page.table(methods)
        page.heading("Which sites each method opens")
        page.table(sites)
        planned = Table(methods.columns, [row for row in methods.rows if row[3] is not None], methods.formats)
        page.chart_beside(
            "What each plan expects to cost",
            planned.only("Method", "Low", "Planned cost", "High"),
            chart("column", "Cost of the plan"),
            6,
        )
        if count:
            page.chart_beside(
                "How often each copes", planned.only("Method", *shares[:2]), chart("column", "Share of draws"), 6
            )
        return [page]

    def details() -> dict[str, Any]:
        each = [
            outcome_json(e.outcome, flows=False) | {"stress": _stress_json(e.stress) if e.stress else None}
            for e in entries
        ]
        return {"seconds": sum(e["seconds"] for e in each), "methods": each, "agreed": agreed, "disputed": disputed}

    status = "optimal" if all(entry.outcome.status in ("optimal", "infeasible") for entry in entries) else "feasible"
    tables = {"methods": methods, "sites": sites}
    return Report("compare", status, stamp, tuple(dict.fromkeys(problems)), facts, pages, details, tables, net.unused)
