"""The what-ifs side by side with the unchanged study."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

from scxl.analysis.solve import Outcome
from scxl.data.problems import Problem, listing
from scxl.data.settings import CO2, COST
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import RED, Page, chart
from scxl.report.pages.stamp import Stamp
from scxl.report.pages.table import PERCENT, Table, tidy
from scxl.report.results.headlines import cost_or_profit, deliveries_of, rounded, share_near
from scxl.report.results.plan_report import outcome_json, stamp_of
from scxl.report.results.plan_tables import costs_table
from scxl.report.results.rank import cost_label, shared_label
from scxl.report.results.report import Report, Showing
from scxl.report.results.summary import write_prose
from scxl.report.results.timeline import open_names

WHAT_IFS, UNCHANGED = "what-ifs", "Unchanged"
OVERVIEW = (
    "Name", "Status", "Cost", "Difference", "Difference %", "Low", "High", "Sites open", "Demand served", "Near share",
    "Mean distance", "CO2", "Opens", "Closes", "Gap",
)  # fmt: skip
TITLES = {
    "what_ifs": "Side by side",
    "differences": "The difference, by kind of cost",
    "costs": "The cost, by kind",
    "sites": "The sites",
    "changes": "What was changed",
}
# A difference below this share of the cost is the solver's rounding.
ROUNDING = 1e-9


@dataclass(frozen=True)
class Brief:
    """What is kept of a solve, which is little enough to send between machines. With no plan, `problems` say why."""

    status: str
    problems: tuple[Problem, ...]
    outcome: dict[str, Any] = field(default_factory=dict)
    label: str = ""
    costs: dict[str, float] = field(default_factory=dict)
    figures: dict[str, float | None] = field(default_factory=dict)
    sites: tuple[str, ...] = ()

    @staticmethod
    def of(outcome: Outcome) -> "Brief":
        found = outcome_json(outcome, flows=False)
        if outcome.answer is None:
            return Brief(outcome.status, outcome.problems, found)
        net, audit = outcome.net, outcome.answer.point.audit
        costs, deliveries, (low, *_, high) = costs_table(net, audit), deliveries_of(net, audit), audit.range(COST)
        figures = {
            "Cost": float(audit.total(COST).mean()),
            "Low": low if low < high else None,
            "High": high if low < high else None,
            "Demand served": deliveries.served,
            "Near share": share_near(audit, 0) if net.promises else None,
            "Mean distance": deliveries.mean_distance,
            "CO2": float(audit.total(CO2).mean()) if audit.accounts[0].emissions else None,
        }
        by_kind = dict(zip(costs.column("Kind")[:-1], costs.column("Average"), strict=False))
        sites = tuple(open_names(net, audit.plan))
        return Brief(outcome.status, outcome.problems, found, cost_label(net, audit), by_kind, figures, sites)

    @property
    def reason(self) -> str | None:
        errors = [str(problem) for problem in self.problems if problem.severity == "error"]
        return None if self.figures else " ".join(errors[:2]) or "There is no plan."

    @property
    def open_sites(self) -> list[tuple[str, str]]:
        return [(site["kind"], site["name"]) for site in self.outcome.get("sites", ()) if site["open"]]


@dataclass(frozen=True)
class Tried:
    name: str
    changes: tuple[str, ...]
    brief: Brief


def _against(brief: Brief, first: Brief) -> dict[str, Any]:
    """How a what-if differs from the unchanged study."""
    cost, before = brief.figures.get("Cost"), first.figures.get("Cost")
    if cost is None or before is None or brief is first:
        return {}
    difference = (cost - before) * (abs(cost - before) > ROUNDING * abs(before))
    return {
        "Difference": difference,
        "Difference %": difference / abs(before) if before else None,
        "Opens": listing(name for name in brief.sites if name not in first.sites) or None,
        "Closes": listing(name for name in first.sites if name not in brief.sites) or None,
    }


def _overview(tried: list[Tried]) -> Table:
    formats = dict.fromkeys(("Difference %", "Demand served", "Near share"), PERCENT)
    label = shared_label(each.brief.label for each in tried if each.brief.label)
    table = Table(
        OVERVIEW,
        formats=formats | {"Gap": "0.00%", "Mean distance": "#,##0.0"},
        alike=[("Cost", "Difference", "Low", "High")],
        headers={"Name": "What-if", "Cost": label, "Near share": "Within first promise"},
    )
    for each in tried:
        brief = each.brief
        row = {"Name": each.name, "Status": brief.status, **brief.figures, **_against(brief, tried[0].brief)}
        row["Sites open"] = len(brief.open_sites) if brief.figures else None
        row["Gap"] = brief.outcome["gap"] if brief.status == "feasible" else None
        table.add(*map(row.get, OVERVIEW))
    return table


def _costs(tried: list[Tried], against: dict[str, float] | None = None) -> Table:
    """Each kind of cost, or how far it is from that of `against`."""
    kinds = list(dict.fromkeys(kind for each in tried for kind in each.brief.costs))
    table = Table(("Name", *kinds, "Total"), alike=[(*kinds, "Total")], headers={"Name": "What-if"})
    for each in tried[against is not None :]:
        if each.brief.figures:
            amounts = [round(each.brief.costs.get(kind, 0.0) - (against or {}).get(kind, 0.0), 8) for kind in kinds]
            table.add(each.name, *amounts, sum(amounts))
    return table


def _sites(solved: list[Tried]) -> Table:
    """A row for each site that is open in any, those that are in the most first."""
    opened = [set(each.brief.open_sites) for each in solved]
    sites = dict.fromkeys(site for each in solved for site in each.brief.open_sites)
    table = Table(("Site", "Kind", "Open in", "Not open in"))
    for kind, name in sorted(sites, key=lambda site: -sum(site in each for each in opened)):
        closed = [each.name for each, own in zip(solved, opened, strict=True) if (kind, name) not in own]
        share = f"{len(solved) - len(closed)} of {len(solved)}" if closed else "all"
        table.add(name, "DC" if kind == "dc" else kind.title(), share, listing(closed, 12) or None)
    return table


def _facts(tried: list[Tried], overview: Table, always: list[str]) -> list[Fact]:
    facts = []
    for each, row in zip(tried, overview.records(), strict=True):
        if each.brief.reason:
            facts.append(Fact(each.name, f"No plan. {each.brief.reason}", RED))
            continue
        words, difference = [cost_or_profit(row["cost"])], row["difference"]
        if difference is not None:
            size = f"{rounded(abs(difference))} {'more' if difference * row['cost'] > 0 else 'less'}"
            words[0] += f", which is {size if difference else 'the same'}"
        words += [f"{verb.capitalize()} {row[verb]}" for verb in ("opens", "closes") if row[verb]]
        words += [f"Not proven best: its gap is {row['gap']:.2%}"] if row["gap"] else []
        facts.append(Fact(each.name, ". ".join(words) + "."))
    return [*facts, Fact("Open in every one", f"{listing(always, 30) or 'No site'}.")]


def _pages(stamp: Stamp, facts: list[Fact], tables: dict[str, Table]) -> list[Page]:
    page = write_prose(stamp.page(WHAT_IFS, "What if"), facts)
    for name in (name for name in TITLES if tables[name].rows):
        page.heading(TITLES[name])
        if name == "changes":
            page.rows += [list(row) for row in tables[name].rows]
            continue
        widths = dict(page.widths)
        page.table(tables[name])
        if name == "sites" and len(widths) > 3:
            # Its last column runs on over empty cells, and need not widen the figures above it.
            page.widths[4] = widths[4]
        if name == "what_ifs" and tables["differences"].rows:
            title = "Cost against the unchanged study"
            page.chart_beside(title, tables["differences"].only("Name", "Total"), chart("bar", title), 4)
    return [page]


def what_if_report(base: Outcome, what_ifs: list[Tried], seconds: float) -> Report:
    tried, stamp = [Tried(UNCHANGED, (), Brief.of(base)), *what_ifs], stamp_of(base.net)
    solved = [each for each in tried if each.brief.figures]
    tables = {"what_ifs": _overview(tried), "costs": _costs(tried), "sites": _sites(solved)}
    tables["differences"] = _costs(tried if base.answer else [], tried[0].brief.costs)
    tables["changes"] = Table(
        ("Name", "Change"), [[each.name, row] for each in what_ifs for row in each.changes], headers={"Name": "What-if"}
    )
    always = [name for name, _, share, _ in tables["sites"].rows if share == "all"]
    facts, known = _facts(tried, tables["what_ifs"], always), set(base.net.warnings)
    problems = [*base.net.warnings] + [
        Problem("warning", f"{each.name}: {problem.message}", problem.sheet, problem.cell)
        for each in tried
        for problem in each.brief.problems
        if problem not in known
    ]

    def details() -> dict[str, Any]:
        first, *rest = (
            {"objective": None, "sites": [], **each.brief.outcome, **row, "reason": each.brief.reason}
            | {"costs": {kind: tidy(cost) for kind, cost in each.brief.costs.items()}, "changes": list(each.changes)}
            for each, row in zip(tried, tables["what_ifs"].records(), strict=True)
        )
        found = {key: value for key, value in tried[0].brief.outcome.items() if key != "status"}
        return found | {"seconds": round(seconds, 3), "unchanged": first, "what_ifs": rest, "always_open": always}

    is_proven = all(each.brief.status in ("optimal", "infeasible", "invalid") for each in tried)
    status = ("optimal" if is_proven else "feasible") if solved else base.status
    return Report(
        WHAT_IFS, status, stamp, tuple(problems), facts, partial(_pages, stamp, facts, tables), details, tables,
        base.net.unused, showing=Showing("What if", tables=TITLES),
    )  # fmt: skip
