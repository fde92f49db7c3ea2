"""The report of a frontier."""

from typing import Any

from scxl.analysis.frontier import Frontier
from scxl.analysis.sweep import differences
from scxl.data.problems import listing
from scxl.data.settings import CO2, title_of
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import RED, Page, chart
from scxl.report.pages.table import Table
from scxl.report.results.objectives import value_sign
from scxl.report.results.plan_report import range_json, sites_json, stamp_of
from scxl.report.results.report import Report
from scxl.report.results.summary import write_prose
from scxl.report.results.timeline import count_open, open_names, with_retiming


def frontier_report(frontier: Frontier) -> Report:
    net, plans, stamp = frontier.net, frontier.plans, stamp_of(frontier.net)
    names, method = net.settings["Objectives"], net.settings["Method"]
    first, second = (title_of(name) for name in names)
    spoken = [title_of(name) if name == CO2 else name for name in names]
    price = f"{first} per unit of {spoken[1]}"
    table = Table(("Plan", first, second, price, "Weights find it", "Sites open", "Site changes"))
    for number, (before, plan) in enumerate(zip([None, *plans], plans, strict=False), 1):
        values = [value_sign(net, name) * value for name, value in zip(names, plan.values, strict=True)]
        rate = (plan.values[0] - before.values[0]) / (before.values[1] - plan.values[1]) if before else None
        change = differences(net, before.audit.plan, plan.audit.plan)[0] if before else ""
        change = with_retiming(net, before.audit.plan, plan.audit.plan, change) if before else ""
        table.add(number, *values, rate, plan.weighable, count_open(net, plan.audit.plan), change or None)
    sites = listing(open_names(net, plans[0].audit.plan), 20)
    facts = [
        Fact("Plans", f"{len(plans)}. None can improve on {spoken[0]} or {spoken[1]} without losing on the other."),
        Fact("Plan 1", f"the best on {spoken[0]}. It opens {sites}."),
    ]
    if hidden := sum(not plan.weighable for plan in plans):
        facts.append(Fact("", f"No weights on the two objectives would find {hidden} of these plans."))
    if not frontier.proven:
        facts.append(Fact("", "Time ran out or the search was stopped, so better plans may exist.", RED))

    def pages() -> list[Page]:
        title = f"{first} against {spoken[1]}"
        note = f"Values are as the {method} method measures them. The rate is for the step from the plan above."
        page = write_prose(stamp.page("frontier", title), [*facts, Fact("", note)])
        page.table(table)
        page.chart_beside("The frontier", table.only(second, first), chart("points", title, second, first), 4)
        return [page]

    def details() -> dict[str, Any]:
        points = [
            {
                "objectives": {n: {"value": row[at], **range_json(plan.audit, n)} for at, n in enumerate(names, 1)},
                "weights_find_it": plan.weighable,
                "sites": sites_json(net, plan.audit),
            }
            for row, plan in zip(table.rows, plans, strict=True)
        ]
        seconds = round(frontier.seconds, 3)
        return {"method": method, "solver": net.settings["Solver"], "seconds": seconds, "points": points}

    status = "optimal" if frontier.proven else "feasible"
    return Report("frontier", status, stamp, net.warnings, facts, pages, details, {"points": table}, net.unused)
