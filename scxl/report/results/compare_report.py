"""The report of a comparison of methods."""

from dataclasses import replace
from typing import Any

import numpy as np

from scxl.analysis.compare import Entry
from scxl.analysis.stress import Routed
from scxl.analysis.sweep import site_names
from scxl.data.arrays import Mask
from scxl.data.network import Network
from scxl.data.problems import Problem, figure, listing
from scxl.data.settings import COST
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import RED, Page, chart
from scxl.report.pages.table import PERCENT, Table
from scxl.report.results.plan_report import outcome_json, plan_report, stamp_of, status_of
from scxl.report.results.rank import RANK_COST, RANK_NOTE, cost_label, shared_label
from scxl.report.results.report import Report
from scxl.report.results.stress_report import (
    COST_COLUMNS,
    MET_HEADER,
    PERCENTILES,
    cut_short,
    floor_facts,
    sampling,
    short_draws,
    stress_json,
)
from scxl.report.results.summary import write_prose
from scxl.report.results.timeline import count_open

RARELY = 0.1
# Fill rates closer than this look the same when shown, and count as the same service.
SAME_SERVICE = 0.0005
PLANNED = ("Planned cost", "Low", "High")
SHARES = ("Copes unchanged", "Meets all demand", "Fill rate")
COLUMNS = ("Method", "Status", "Stance", *PLANNED, *SHARES, *COST_COLUMNS, "Sites open", "Planned demand")
ON_SHEET = (*COLUMNS[:3], "Planned demand", *COLUMNS[3:-1])
HOW_TO_READ = (
    "Copes unchanged is the share of draws that a plan's own shipments meet. The columns after it keep only the "
    "plan's sites and route again for each draw, so methods that open the same sites score the same there."
)


def _methods_table(entries: list[Entry]) -> Table:
    table = Table(COLUMNS, formats=dict.fromkeys(SHARES, PERCENT), alike=[PLANNED + COST_COLUMNS])
    labels = []
    for entry in entries:
        figures: list[Any] = [None] * 11
        if entry.outcome.answer:
            audit = entry.outcome.answer.point.audit
            demand = audit.expected([np.full(4, layer.figures.demand.sum()) for layer in audit.plan.layers]).mean()
            figures[:3] = audit.total(COST).mean(), *audit.range(COST)[[0, 3]]
            figures[9:] = count_open(entry.outcome.net, audit.plan), demand
            labels.append(cost_label(entry.outcome.net, audit))
        if entry.stress:
            routed = entry.stress.routed
            figures[3:6] = entry.stress.unchanged, routed.met.mean(), routed.fill_rate
            figures[6:9] = map(routed.cost_at, PERCENTILES)
        table.add(entry.method, entry.outcome.status, entry.stance, *figures)
    table.headers = {**MET_HEADER, "Planned cost": shared_label(labels)}
    return table


def _by_method(methods: Table, column: str) -> dict[str, float]:
    pairs = zip(methods.column("Method"), methods.column(column), strict=True)
    return {method: value for method, value in pairs if value is not None}


def _serving_less(methods: Table) -> dict[str, float]:
    """The fill rate of each plan whose sites serve less than another's."""
    rates = _by_method(methods, "Fill rate")
    return {method: rate for method, rate in rates.items() if rate < max(rates.values()) - SAME_SERVICE}


def _demands_planned(methods: Table) -> dict[str, str]:
    """Words to follow each plan's cost, if the plans are not all for the same demand."""
    demands = {method: figure(demand) for method, demand in _by_method(methods, "Planned demand").items()}
    return {method: f" (demand {demand})" for method, demand in demands.items() if len(set(demands.values())) > 1}


def _worded(methods: Table) -> list[list[Any]]:
    """The rows with what each cost buys written beside it, wherever that differs between the plans."""
    served = {method: f" (serves {rate:.1%})" for method, rate in _serving_less(methods).items()}
    remarks = {"Planned cost": _demands_planned(methods), **dict.fromkeys(COST_COLUMNS, served)}
    rows = [list(row) for row in methods.rows]
    for column, said in remarks.items():
        at = COLUMNS.index(column)
        for row in rows:
            if row[0] in said and row[at] is not None:
                row[at] = figure(row[at]) + said[row[0]]
    return rows


def _sites_table(net: Network, opened: dict[str, Mask]) -> Table:
    """The sites in dispute come first."""
    chosen, table = np.array(list(opened.values())), Table(("Site", "Verdict", *opened))
    for level in sorted(np.flatnonzero(chosen.any(axis=0)).tolist(), key=lambda level: bool(chosen[:, level].all())):
        name = site_names(net, np.arange(chosen.shape[1]) == level)[0]
        table.add(name, "All agree" if chosen[:, level].all() else "In dispute", *chosen[:, level])
    return table


def _unequal_service(entries: list[Entry], methods: Table) -> list[Fact]:
    facts = []
    if less := _serving_less(methods):
        rates = listing((f"{method} {rate:.1%}" for method, rate in less.items()), len(less))
        best = max(_by_method(methods, "Fill rate").values())
        message = f"these plans' sites serve less of the demand than the best, which serve {best:.1%}: {rates}."
        if any(entry.stress.routed.unpriced.any() for entry in entries if entry.stress and entry.method in less):
            message += " Their costs leave out what goes unserved. Give it a Shortage cost to compare like with like."
        else:
            message += " Their costs include the Shortage cost of what goes unserved."
        facts.append(Fact("Unequal service", message, RED))
    if _demands_planned(methods):
        demands = _by_method(methods, "Planned demand").values()
        span = f"from {figure(min(demands))} to {figure(max(demands))}"
        facts.append(Fact("Unequal demand", f"the plans are for demands {span}, so their own costs do not compare."))
    return facts


def _beware(entries: list[Entry], methods: Table) -> list[Fact]:
    """Optimistic plans that rarely cope, where their optimism is why."""
    costs, coping = _by_method(methods, "Planned cost"), _by_method(methods, "Copes unchanged")
    sober = max((costs.get(e.method, -np.inf) for e in entries if e.stance != "optimistic"), default=-np.inf)
    groups: dict[tuple[bool, tuple[str, ...]], list[str]] = {}
    for entry in entries:
        if entry.counts_on and coping[entry.method] < RARELY:
            groups.setdefault((costs[entry.method] < sober, entry.counts_on), []).append(entry.method)
    return [
        Fact(
            "Beware",
            f"the optimistic plan of {listing(names)} rarely copes. It {'looks cheap because it ' * cheaper}counts on "
            f"{listing(hopes)}; its shipments are enough in {max(coping[name] for name in names):.1%} of draws.",
            RED,
        )
        for (cheaper, hopes), names in groups.items()
    ]


def _missed_floors(entries: list[Entry]) -> list[Fact]:
    sharing: dict[Routed, list[str]] = {}
    for entry in entries:
        if entry.stress:
            sharing.setdefault(entry.stress.routed, []).append(entry.method)
    whose = {routed: f" with the sites of {listing(names, len(names))}" for routed, names in sharing.items()}
    return [fact for routed, words in whose.items() for fact in floor_facts(routed, words)]


def _draw_methods(page: Page, methods: Table) -> None:
    """Plans that serve less get a table of their own."""
    less = _serving_less(methods)
    page.table(replace(methods, rows=[row for row in methods.rows if row[0] not in less]).only(*ON_SHEET))
    if less:
        page.heading("Plans that serve less: their costs are not for the same service")
        page.table(replace(methods, rows=[row for row in methods.rows if row[0] in less]).only(*ON_SHEET))


def _draw_charts(page: Page, methods: Table) -> None:
    less, demands = _serving_less(methods), _demands_planned(methods)
    plans = [row for row in methods.rows if row[0] in _by_method(methods, "Planned cost")]
    equals = [[row[0] + demands.get(row[0], ""), *row[1:]] for row in plans if row[0] not in less]
    costs = replace(methods, rows=equals).only("Method", "Low", "Planned cost", "High")
    title = "Cost of the plans that serve the most" if less else "Cost of each plan"
    page.chart_beside(title, costs, chart("column", title), 6)
    if _by_method(methods, "Fill rate"):
        coping = replace(methods, rows=plans).only("Method", *SHARES[:2])
        page.chart_beside("How often each copes", coping, chart("column", "Share of draws"), 6)


def _problems(net: Network, entries: list[Entry]) -> tuple[Problem, ...]:
    problems = list(net.warnings)
    for entry in entries:
        if entry.outcome.answer is None:
            cause = entry.outcome.problems[0]
            problems.append(Problem("warning", f"{entry.method} has no plan. {cause.message}", cause.sheet, cause.cell))
        elif entry.stress:
            problems += cut_short(entry.stress)
    return tuple(dict.fromkeys(problems))


def compare_report(entries: list[Entry]) -> Report:
    opened = {e.method: e.outcome.answer.point.audit.plan.chosen for e in entries if e.outcome.answer}
    if not opened:
        return plan_report(entries[0].outcome, "compare")
    net = next(entry.outcome.net for entry in entries if entry.outcome.answer)
    stamp, methods, sites = stamp_of(net), _methods_table(entries), _sites_table(net, opened)
    agreed, disputed = ([row[0] for row in sites.rows if row[1] == said] for said in ("All agree", "In dispute"))
    tried = [entry.stress for entry in entries if entry.stress]
    facts = [
        *_unequal_service(entries, methods),
        *_beware(entries, methods),
        *_missed_floors(entries),
        Fact("All agree on", f"{listing(agreed, 20) or 'no site'}."),
        Fact("In dispute", f"{listing(disputed, 20) or 'no site'}."),
        Fact("", HOW_TO_READ),
        *[Fact("", RANK_NOTE)] * (RANK_COST in methods.headers.values()),
        *dict.fromkeys(fact for stress in tried for fact in short_draws(stress)),
        sampling(net, len(tried[0].routed) if tried else 0),
    ]

    def pages() -> list[Page]:
        page = write_prose(stamp.page("compare", "The methods side by side"), facts)
        _draw_methods(page, methods)
        page.heading("Which sites each method opens")
        page.table(sites)
        _draw_charts(page, methods)
        return [page]

    def details() -> dict[str, Any]:
        each = [
            outcome_json(entry.outcome, flows=False) | {"stress": stress_json(entry.stress) if entry.stress else None}
            for entry in entries
        ]
        return {"seconds": sum(e["seconds"] for e in each), "methods": each, "agreed": agreed, "disputed": disputed}

    status = status_of(entry.outcome for entry in entries)
    tables = {"methods": replace(methods, worded=_worded(methods)), "sites": sites}
    return Report("compare", status, stamp, _problems(net, entries), facts, pages, details, tables, net.unused)
