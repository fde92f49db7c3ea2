"""The reports of a sweep and of a frontier."""

from itertools import pairwise
from typing import Any

from scxl.analysis.frontier import Frontier
from scxl.analysis.sweep import Step, differences, site_names
from scxl.data.plan import sense
from scxl.data.problems import Problem, listing
from scxl.data.settings import COST
from scxl.report.objectives import value_sign
from scxl.report.page import RED, Page, chart
from scxl.report.plan_report import outcome_json, plan_report, sites_json, stamp_of
from scxl.report.report import Report
from scxl.report.risk_reports import write_prose
from scxl.report.summary import Fact
from scxl.report.table import Table, tidy


def sweep_report(setting: str, steps: list[Step]) -> Report:
    solved = [step for step in steps if step.outcome.answer]
    if not solved:
        return plan_report(steps[0].outcome, "sweep")
    net, stamp = solved[0].outcome.net, stamp_of(solved[0].outcome.net)
    names = list(dict.fromkeys(name for step in solved if step.outcome.answer for name in step.outcome.answer.values))
    measures = [f"{name.capitalize()} value" for name in names]
    table = Table(
        ("Value", "Status", *measures, "Average cost", "Low", "High", "Sites open", "Site changes", "Lane changes")
    )
    problems = list(net.warnings)
    for step in steps:
        value, answer = (
            ", ".join(step.value) if isinstance(step.value, tuple) and setting == "Objectives" else step.value,
            step.outcome.answer,
        )
        value = value if isinstance(value, str | int | float) else ", ".join(f"{weight:g}" for _, weight in value)
        if answer is None:
            table.add(value, step.outcome.status, *[None] * (len(names) + 6))
            cause = step.outcome.problems[0]
            problems.append(
                Problem("warning", f"No plan at {setting} {value}. {cause.message}", cause.sheet, cause.cell)
            )
            continue
        audit = answer.point.audit
        values = [value_sign(step.outcome.net, n) * answer.values[n] if n in answer.values else None for n in names]
        costs = (audit.total(COST).mean(), *audit.range(COST)[[0, 3]])
        table.add(
            value, step.outcome.status, *values, *costs, audit.plan.chosen.sum(), step.sites or None, step.lanes or None
        )
    rows = [row for row in table.rows if row[-3] is not None]
    changes = [(before[0], after[0], after[-2]) for before, after in pairwise(rows) if after[-2]]
    facts = [Fact(f"From {before} to {after}", f"the plan {change}.") for before, after, change in changes]
    facts = facts or [Fact("", f"The same sites open at every value of {setting} that has a plan.")]
    assert solved[0].outcome.answer is not None
    first = listing(site_names(net, solved[0].outcome.answer.point.audit.plan.chosen), 20)
    facts.insert(0, Fact(f"At {setting} {rows[0][0]}", f"the plan opens {first}."))

    def pages() -> list[Page]:
        page = stamp.page("sweep", f"Sweep of {setting}")
        write_prose(page, facts)
        page.line(
            "An objective's value is the method's own measure of it. Average cost, Low and High describe the plan."
        )
        page.line()
        columns = (setting, *table.columns[1:])
        page.table(Table(columns, table.rows))
        numeric = all(type(row[0]) in (int, float) for row in rows)
        for name, measure in zip(names, measures, strict=True):
            series = (measure, "Low", "High") if name == COST and any(row[-5] < row[-4] for row in rows) else (measure,)
            title = f"{name.capitalize()} against {setting}"
            page.chart_beside(
                title,
                Table(columns, rows).only(setting, *series),
                chart("line" if numeric else "column", title, setting),
                6,
            )
        return [page]

    def details() -> dict[str, Any]:
        points = [
            {
                "value": row[0],
                **outcome_json(step.outcome, flows=False),
                "site_changes": step.sites,
                "lane_changes": step.lanes,
            }
            for row, step in zip(table.rows, steps, strict=True)
        ]
        found = [{"from": before, "to": after, "change": change} for before, after, change in changes]
        return {
            "seconds": sum(p["seconds"] for p in points),
            "setting": setting,
            "points": points,
            "design_changes": found,
        }

    status = "optimal" if all(step.outcome.status in ("optimal", "infeasible") for step in steps) else "feasible"
    return Report("sweep", status, stamp, tuple(problems), facts, pages, details, {"points": table}, net.unused)


def frontier_report(frontier: Frontier) -> Report:
    net, plans, stamp = frontier.net, frontier.plans, stamp_of(frontier.net)
    names = net.settings["Objectives"]
    first, second = (name.capitalize() for name in names)
    price = f"{first} per unit of {names[1]}"
    table = Table(("Plan", first, second, price, "Weights find it", "Sites open", "Site changes"))
    for number, (before, plan) in enumerate(zip([None, *plans], plans, strict=False), 1):
        values = [value_sign(net, name) * value for name, value in zip(names, plan.values, strict=True)]
        rate = (plan.values[0] - before.values[0]) / (before.values[1] - plan.values[1]) if before else None
        change = differences(net, before.audit.plan, plan.audit.plan)[0] if before else ""
        table.add(number, *values, rate, plan.weighable, plan.audit.plan.chosen.sum(), change or None)
    hidden = sum(not plan.weighable for plan in plans)
    facts = [
        Fact(
            "Plans", f"{len(plans)}, none of which can improve on {names[0]} or {names[1]} without losing on the other."
        ),
        Fact("Plan 1", f"is best on {names[0]}, and opens {listing(site_names(net, plans[0].audit.plan.chosen), 20)}."),
        *[Fact("", f"No weights on the two objectives would find {hidden} of these plans.")] * bool(hidden),
        *[Fact("", "Time ran out or the search was stopped, so better plans may exist.", RED)] * (not frontier.proven),
    ]

    def pages() -> list[Page]:
        page = stamp.page("frontier", f"{first} against {names[1]}")
        write_prose(page, facts)
        page.line(
            f"Values are as the {net.settings['Method']} method measures them. The rate is for the step from the plan above."
        )
        page.line()
        page.table(table)
        page.chart_beside(
            "The frontier", table.only(second, first), chart("points", f"{first} against {names[1]}", second, first), 4
        )
        return [page]

    def details() -> dict[str, Any]:
        points = [
            {
                "objectives": {
                    name: {"value": row[at], "corners": [tidy(c) for c in plan.audit.range(name)], "average": tidy(sense(name) * plan.audit.total(name).mean())}
                    for at, name in enumerate(names, 1)
                },
                "weights_find_it": plan.weighable,
                "sites": sites_json(net, plan.audit),
            }
            for row, plan in zip(table.rows, plans, strict=True)
        ]  # fmt: skip
        return {
            "method": net.settings["Method"],
            "solver": net.settings["Solver"],
            "seconds": round(frontier.seconds, 3),
            "points": points,
        }

    status = "optimal" if frontier.proven else "feasible"
    return Report("frontier", status, stamp, net.warnings, facts, pages, details, {"points": table}, net.unused)
