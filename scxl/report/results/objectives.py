"""Sheets for several objectives: where each stands, the pay-off table, and the rounds of stem."""

from textwrap import wrap

from scxl.data.network import Network
from scxl.data.plan import sense
from scxl.data.problems import figure, listing
from scxl.data.settings import title_of
from scxl.data.uncertain import blend
from scxl.methods.base import Answer
from scxl.methods.stem import Round, at_certainty
from scxl.methods.wording import has_ranges
from scxl.report.pages.page import Page
from scxl.report.pages.stamp import Stamp
from scxl.report.pages.table import PERCENT, Table
from scxl.report.results.rank import RANK_NOTE
from scxl.report.results.timeline import open_names

# Cost, time and score share these columns, so each number shows the decimals that suit its own size.
MIXED = "[>=1000]#,##0;[<=-1000]-#,##0;0.0000"
RANK_VALUE = "Planning value (rank)"


def objectives_table(net: Network, answer: Answer) -> Table:
    audit, columns = answer.point.audit, ("Value", "Ideal", "Low", "Average", "High")
    table = Table(("Objective", *columns, "Weight"), formats={**dict.fromkeys(columns, MIXED), "Weight": "0.00%"})
    table.headers = {"Average": RANK_VALUE if has_ranges(net) else "Outcome" if len(net.scenarios) == 1 else "Expected"}
    for name in answer.values:
        sign, (low, *_, high) = value_sign(net, name), audit.range(name)
        ideal = sign * answer.ideals[name] if name in answer.ideals else None
        mean = sense(name) * audit.total(name).mean()
        table.add(name, sign * answer.values[name], ideal, low, mean, high, answer.weights.get(name))
    return table


def value_sign(net: Network, objective: str) -> int:
    """A regret is better when lower, even a regret in score."""
    return 1 if net.settings["Method"] == "regret" else sense(objective)


def payoff_table(net: Network, answer: Answer) -> Table:
    names = list(answer.payoff)
    titles = [title_of(name) for name in names]
    table = Table(("Best for", *titles), formats=dict.fromkeys(titles, MIXED))
    for best_for, row in answer.payoff.items():
        table.add(best_for, *(value_sign(net, name) * row[name] for name in names))
    return table


def certainty_table(last: Round) -> Table:
    """The last compromise's values as certainty falls; the plan stays the same."""
    titles = [title_of(name) for name in last.certainty]
    table = Table(("Certainty", *titles), formats={"Certainty": "0.00", **dict.fromkeys(titles, MIXED)})
    for step in (*range(100, 49, -5), 25, 0):
        values = (sense(name) * blend(last.audit.total(name), at_certainty(step / 100)) for name in last.certainty)
        table.add(step / 100, *values)
    return table


def rounds_table(rounds: list[Round]) -> Table:
    numbers = ("Value", "Ideal", "Low", "High")
    formats = {**dict.fromkeys(numbers, MIXED), "Certainty": "0.000", "Weight": PERCENT}
    table = Table(("Round", "Objective", *numbers, "Certainty", "Weight", "Your verdict"), formats=formats)
    for number, each in enumerate(rounds, 1):
        said = {}
        for verdict in each.verdicts:
            target = f" to {figure(verdict.target)}" if verdict.target is not None else ""
            spare = f", may give up {figure(verdict.give_up)}" if verdict.give_up else ""
            said[verdict.objective] = f"Improve{target}" if verdict.improve else f"Satisfied{spare}"
        for name, certainty in each.certainty.items():
            low, *_, high = each.audit.range(name)
            values = (sense(name) * each.values[name], sense(name) * each.ideals[name], low, high)
            table.add(number, name, *values, certainty, each.weights[name], said.get(name))
    return table


def objectives_page(stamp: Stamp, tables: dict[str, Table]) -> Page:
    page = stamp.page("objectives", "Objectives")
    page.line("Value is the method's measure of an objective, and Ideal the best that it could be on its own.")
    if RANK_VALUE in tables["objectives"].headers.values():
        page.line(RANK_NOTE)
    page.table(tables["objectives"])
    if tables["payoff"].rows:
        page.heading("Pay-off table: each row is the best plan for one objective")
        page.table(tables["payoff"])
    if "certainty" in tables:
        page.heading("The same plan as certainty falls")
        page.line("A lower certainty only makes the estimate more hopeful. The plan does not change.")
        page.table(tables["certainty"])
    return page


def rounds_page(stamp: Stamp, net: Network, rounds: list[Round], table: Table) -> Page:
    page = stamp.page("rounds", "Rounds")
    page.line(f"To go on, give verdicts for round {len(rounds)} on the Rounds sheet and solve again.")
    page.line("To take a round back, clear its verdicts there.")
    page.line()
    page.table(table)
    for number, each in enumerate(rounds, 1):
        page.heading(f"Round {number}")
        for line in wrap(f"{each.story} Open: {listing(open_names(net, each.audit.plan), 40)}.", 110):
            page.line(line)
    return page
