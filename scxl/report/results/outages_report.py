"""The open sites, ranked by what losing each would do."""

from typing import Any

from scxl.analysis.outages import Rerouted
from scxl.analysis.solve import Outcome
from scxl.data.columns import Kind
from scxl.data.problems import figure, listing
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import RED, Page, chart
from scxl.report.pages.table import PERCENT, Table
from scxl.report.results.headlines import deliveries_of, rounded
from scxl.report.results.plan_report import outcome_json, stamp_of
from scxl.report.results.report import Report, Showing
from scxl.report.results.summary import write_prose

OUTAGES, MOST_BARS = "outages", 15
ASSUMED = (
    "Each site is lost for the whole study, and its fixed costs go on. No other site opens. Unserved demand costs "
    "only its Shortage cost and its lost Price."
)
NOT_A_SAVING = "Not a saving: less is made and moved."
# A difference below this share of the whole is the solver's rounding.
ROUNDING = 1e-9


def _table(base: Outcome, whole: Rerouted, lost: dict[int, Rerouted], demand: float) -> Table:
    net, before = base.net, whole.cost or 0.0
    columns = ("Name", "Kind", "Unserved", "Share of demand", "Extra cost", "Note")
    table = Table(columns, formats={"Share of demand": PERCENT})
    for site, each in lost.items():
        figures: tuple[float | None, ...] = (None,) * 3
        if each.cost is not None:
            unserved, extra = each.unserved - whole.unserved, each.cost - before
            unserved *= unserved > ROUNDING * demand
            figures = unserved, unserved / (demand or 1.0), extra * (abs(extra) > ROUNDING * abs(before))
        notes = [each.note, f"Cannot keep: {listing(each.missed)}." * bool(each.missed)]
        notes += [NOT_A_SAVING] * bool(figures[0] and (figures[2] or 0) < 0)
        table.add(net.names[site], Kind(net.kind[site]).title, *figures, " ".join(filter(None, notes)) or None)
    table.rows.sort(key=lambda row: (row[2] is not None, -(row[2] or 0), -(row[4] or 0)))
    return table


def outages_report(base: Outcome, whole: Rerouted, lost: dict[int, Rerouted], seconds: float) -> Report:
    """`whole` is the plan's sites routed in the same way, with none lost."""
    assert base.answer is not None
    demand = deliveries_of(base.net, base.answer.point.audit).demand
    stamp, table = stamp_of(base.net), _table(base, whole, lost, demand)
    known = [row for row in table.records() if row["unserved"] is not None]
    critical = [f"{row['name']} ({figure(row['unserved'])})" for row in known if row["unserved"]]
    spare = [
        f"{row['name']} (+{rounded(max(row['extra_cost'], 0))}{', and a rule is missed' * bool(row['note'])})"
        for row in known
        if not row["unserved"]
    ]
    facts = [Fact("Demand unserved without", f"{listing(critical, 12)}.", RED)] * bool(critical)
    facts += [Fact("All served without", f"{listing(spare, 12)}.")] * bool(spare)
    if unknown := [row[0] for row in table.rows if row[2] is None]:
        facts.append(Fact("No figures for", f"{listing(unknown, 12)}. See their Note.", RED))
    if base.status != "optimal":
        facts.append(Fact("The plan", f"It is not proven best: its gap is {base.gap or 0:.2%}.", RED))
    facts.append(Fact("Assumed", ASSUMED))

    def pages() -> list[Page]:
        page = write_prose(stamp.page(OUTAGES, "If a site is lost"), facts)
        page.table(table)
        for column, title, rows in (
            ("Unserved", "Demand unserved without each site", [row for row in table.rows if row[2]]),
            ("Extra cost", "Extra cost, where all is still served", [row for row in table.rows if row[2] == 0]),
        ):
            if rows:
                bars = Table(table.columns, rows[:MOST_BARS]).only("Name", column)
                page.chart_beside(title, bars, chart("bar", title), 4)
        return [page]

    def details() -> dict[str, Any]:
        own = {"status": status, "seconds": round(seconds, 3), "what_ifs": [], OUTAGES: table.records()}
        return outcome_json(base, flows=False) | own

    status = "feasible" if unknown else base.status
    return Report(
        OUTAGES, status, stamp, base.problems, facts, pages, details, {OUTAGES: table}, base.net.unused,
        showing=Showing("If a site is lost"),
    )  # fmt: skip
