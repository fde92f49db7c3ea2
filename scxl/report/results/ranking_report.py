"""The report of a supplier ranking."""

from typing import Any

from scxl.data.network import Network
from scxl.methods.ranking import INCONSISTENT, Scores
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import Page, chart
from scxl.report.pages.stamp import Stamp
from scxl.report.pages.table import Table, tidy
from scxl.report.results.report import Report

CORNERS = ("Low", "Likely", "High")


def ranking_report(net: Network, ranked: Scores) -> Report:
    stamp = Stamp(net.source, net.fingerprint)
    scores = Table(("Supplier", "Rank", *CORNERS, *(f"On {name}" for name in ranked.by_criterion)))
    for rank, name in enumerate(sorted(ranked.scores, key=lambda name: -ranked.scores[name][1]), 1):
        scores.add(name, rank, *ranked.scores[name], *(weights[name][1] for weights in ranked.by_criterion.values()))
    criteria = Table(("Criterion", *CORNERS))
    for name, weights in ranked.criteria.items():
        criteria.add(name, *weights)
    consistency = Table(("Judgements on", "Ratio", "Consistent"), formats={"Ratio": "0.000"})
    for name, ratio in ranked.consistency.items():
        consistency.add(name, ratio, ratio <= INCONSISTENT)

    def pages() -> list[Page]:
        page = stamp.page("suppliers", "Supplier ranking")
        page.line("A solve uses these scores wherever Suppliers leaves Score blank. Rank goes by the likely score.")
        page.table(scores)
        page.heading("How much each criterion counts")
        page.table(criteria)
        page.heading(f"Whether the judgements agree with each other (a ratio up to {INCONSISTENT:.2f} is fine)")
        page.table(consistency)
        page.chart_beside("Scores", scores.only("Supplier", *CORNERS), chart("column", "Supplier scores"), 6)
        return [page]

    def details() -> dict[str, Any]:
        lists = {"scores": ranked.scores, "criteria": ranked.criteria}
        found = {key: {name: [tidy(v) for v in values] for name, values in of.items()} for key, of in lists.items()}
        return found | {"consistency": ranked.consistency}

    facts = [Fact("", "Rank goes by the likely score.")]
    tables = {"scores": scores, "criteria": criteria, "consistency": consistency}
    return Report(
        "suppliers", "optimal", stamp, net.warnings + ranked.warnings, facts, pages, details, tables, net.unused
    )
