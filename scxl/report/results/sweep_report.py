"""The report of a sweep."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from scxl.analysis.sweep import Step
from scxl.data.problems import Problem, figure, listing
from scxl.data.settings import CO2, COST, title_of
from scxl.data.uncertain import as_typed
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import Page, chart
from scxl.report.pages.table import Table
from scxl.report.results.objectives import value_sign
from scxl.report.results.plan_report import outcome_json, plan_report, stamp_of, status_of
from scxl.report.results.rank import RANK_COST, RANK_NOTE, cost_label, shared_label
from scxl.report.results.report import Report
from scxl.report.results.summary import write_prose
from scxl.report.results.timeline import count_open, open_names, with_retiming

COSTS = ("Average cost", "Low", "High")
NOTE = "An objective's value is the method's own measure of it. The three costs after it describe the plan."


def _as_cell(value: Any) -> str | float:
    """A range, or a list of objectives or of weights, becomes text."""
    if isinstance(value, tuple) and isinstance(value[0], float):
        return as_typed(np.array(value))
    if isinstance(value, tuple):
        return ", ".join(part if isinstance(part, str) else f"{part[1]:g}" for part in value)
    return value


def _shown(value: str | float) -> str:
    return value if isinstance(value, str) else figure(value)


def _points_table(steps: list[Step], names: list[str]) -> Table:
    measures = [f"{title_of(name)} value" for name in names]
    columns = ("Value", "Status", *measures, *COSTS, "Sites open", "Site changes", "Lane changes", "CO2")
    labels = (cost_label(s.outcome.net, s.outcome.answer.point.audit) for s in steps if s.outcome.answer)
    table = Table(columns, alike=[("Cost value", *COSTS)], headers={COSTS[0]: shared_label(labels)})
    for step in steps:
        figures: list[Any] = [None] * (len(names) + 4)
        emitted = None
        if answer := step.outcome.answer:
            net, audit = step.outcome.net, answer.point.audit
            values = [value_sign(net, n) * answer.values[n] if n in answer.values else None for n in names]
            figures = [*values, audit.total(COST).mean(), *audit.range(COST)[[0, 3]], count_open(net, audit.plan)]
            emitted = audit.total(CO2).mean() if audit.accounts[0].emissions and CO2 not in names else None
        table.add(_as_cell(step.value), step.outcome.status, *figures, step.sites or None, step.lanes or None, emitted)
    return table


def _with_timing(steps: list[Step]) -> list[Step]:
    """A site that opens or closes at another time is a change of sites too."""
    found, last = [], None
    for step in steps:
        plan = step.outcome.answer.point.audit.plan if step.outcome.answer else None
        sites = with_retiming(step.outcome.net, last, plan, step.sites) if last and plan else step.sites
        found.append(replace(step, sites=sites))
        last = plan or last
    return found


def sweep_report(setting: str, steps: list[Step]) -> Report:
    steps = _with_timing(steps)
    solved = [(step, step.outcome.answer) for step in steps if step.outcome.answer]
    if not solved:
        return plan_report(steps[0].outcome, "sweep")
    start, first = solved[0]
    net, stamp = start.outcome.net, stamp_of(start.outcome.net)
    names = list(dict.fromkeys(name for _, answer in solved for name in answer.values))
    table, problems = _points_table(steps, names), list(net.warnings)
    for step in (step for step in steps if not step.outcome.answer):
        cause = step.outcome.problems[0]
        message = f"No plan at {setting} {_shown(_as_cell(step.value))}. {cause.message}"
        problems.append(Problem("warning", message, cause.sheet, cause.cell))
    changes = [(_as_cell(a.value), _as_cell(b.value), b.sites) for (a, _), (b, _) in pairwise(solved) if b.sites]
    sites = listing(open_names(net, first.point.audit.plan), 20)
    facts = [Fact(f"At {setting} {_shown(_as_cell(start.value))}", f"the plan opens {sites}.")]
    facts += [Fact(f"From {_shown(a)} to {_shown(b)}", f"the plan {change}.") for a, b, change in changes]
    if len(steps) > 1 and all(row[1:] == table.rows[0][1:] for row in table.rows):
        facts.append(
            Fact("", f"Nothing changes. {setting} may not bear on this network under {net.settings['Method']}.")
        )
    elif not changes:
        facts.append(Fact("", f"The same sites open at every value of {setting} that has a plan."))
    facts += [Fact("", RANK_NOTE)] * (RANK_COST in table.headers.values())

    def pages() -> list[Page]:
        page = write_prose(stamp.page("sweep", f"Sweep of {setting}"), [*facts, Fact("", NOTE)])
        shown = replace(table, columns=(setting, *table.columns[1:]))
        page.table(shown)
        plans = replace(shown, rows=[row for row, step in zip(table.rows, steps, strict=True) if step.outcome.answer])
        numeric = all(type(value) in (int, float) for value in plans.column(setting))
        for name in names:
            ranged = name == COST and plans.column("Low") != plans.column("High")
            series = plans.only(setting, f"{title_of(name)} value", *COSTS[1:] * ranged)
            title = f"{title_of(name)} against {setting}"
            page.chart_beside(title, series, chart("line" if numeric else "column", title, setting), 6)
        return [page]

    def details() -> dict[str, Any]:
        points = [
            {"value": row[0], **outcome_json(s.outcome, flows=False), "site_changes": s.sites, "lane_changes": s.lanes}
            for row, s in zip(table.rows, steps, strict=True)
        ]
        found = [{"from": before, "to": after, "change": change} for before, after, change in changes]
        seconds = sum(point["seconds"] for point in points)
        return {"seconds": seconds, "setting": setting, "points": points, "design_changes": found}

    status = status_of(step.outcome for step in steps)
    return Report("sweep", status, stamp, tuple(problems), facts, pages, details, {"points": table}, net.unused)
