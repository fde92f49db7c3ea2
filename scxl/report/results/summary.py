"""A solve in plain words: for the summary sheet and for the terminal."""

from textwrap import wrap

import numpy as np

from scxl.analysis.solve import Outcome
from scxl.analysis.sweep import site_names
from scxl.analysis.today import todays_levels
from scxl.data.columns import SITE_KINDS
from scxl.data.network import Network
from scxl.data.plan import Audit, sense
from scxl.data.problems import Problem, figure, listing
from scxl.data.settings import CO2, COST, title_of
from scxl.methods.base import Answer
from scxl.methods.wording import has_ranges
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import HEADING, LINK, NAVY, PROSE, RED, Page, Style
from scxl.report.pages.stamp import Stamp
from scxl.report.pages.table import Table, number_format, tidy
from scxl.report.results.baseline_report import baseline_facts
from scxl.report.results.cost_facts import discount_facts, fixed_cost_facts, foresight_facts, loop_facts, total_facts
from scxl.report.results.freight_tables import emission_facts, freight_facts
from scxl.report.results.headlines import deliveries_of, length_text, share_near
from scxl.report.results.rank import cost_label
from scxl.report.results.reading_report import note_facts, unit_facts, unused_facts
from scxl.report.results.rule_tables import rule_facts
from scxl.report.results.timeline import count_open, is_phased, open_names, timeline_facts
from scxl.report.results.verdict import verdict

NO_PLAN = {
    "infeasible": "No plan can meet all the limits.",
    "no-plan": "No plan was found in the time allowed.",
    "invalid": "The input has errors, so nothing was solved.",
    "failed": "The run failed, so there is no result.",
}
MOST_PROBLEMS_SHOWN, MOST_PROMISES_SHOWN = 8, 2
# With the cost itself, these stand on the first screen. The other lines on cost come later.
LEADING = ("Lowest cost", "Most likely cost", "Highest cost", "Revenue")
DEARER_THAN_TODAY = (
    "The plan costs more than today's sites because a Status or a limit rules those out, or because the method or "
    "another objective counts for more than this cost."
)


def plan_facts(outcome: Outcome, answer: Answer, tables: dict[str, Table]) -> list[Fact]:
    net, audit = outcome.net, answer.point.audit
    method = net.settings["Method"]
    costs, label = _cost_facts(outcome, answer), cost_label(net, audit)
    leading = [fact for fact in costs if fact.label in (label, *LEADING)]
    warned = f"{len(outcome.problems):,} to look at. See the end of this summary."
    facts = [
        verdict(outcome),
        *unused_facts(net.understood),
        *[Fact("Warnings", warned)] * bool(outcome.problems),
        *unit_facts(net.understood),
        Fact("What to open"),
        *_change_facts(outcome, audit),
        *_site_facts(net, audit),
        Fact("Cost"),
        *leading,
        *_today_facts(outcome, audit),
        Fact("Service"),
        *_service_facts(net, audit),
        *([Fact("From the books to the plan"), *baseline_facts(outcome.baseline, tables)] if outcome.baseline else []),
        *timeline_facts(net, audit.plan),
        *[Fact("About the cost")] * (len(leading) < len(costs)),
        *(fact for fact in costs if fact not in leading),
        *freight_facts(net, audit),
        *rule_facts(tables),
        *emission_facts(audit, tables["emissions"]),
    ]
    others = [
        name for name in net.settings["Objectives"] if name != COST and not (name == CO2 and tables["emissions"].rows)
    ]
    facts += [Fact("Other objectives")] * bool(others)
    for name in others:
        low, *_, high = audit.range(name)
        measure = "rank" if has_ranges(net) else "expected"
        spread = f" ({measure}), from {figure(low)} to {figure(high)}" * bool(low < high)
        facts.append(Fact(title_of(name), f"{figure(sense(name) * audit.total(name).mean())}{spread}"))
    facts += [
        Fact("What the method assumed"),
        Fact("Method", method),
        *(Fact("", note) for note in outcome.assumptions),
    ]
    if answer.weights and method != "stem":
        weights = listing(f"{name} {weight:.0%}" for name, weight in answer.weights.items())
        facts.append(Fact("", f"Each objective's distance from its own best was weighed: {weights}."))
    if rounds := answer.details.get("rounds"):
        facts.append(
            Fact("", f"This is compromise {len(rounds)}. To steer on, give verdicts on it in Rounds, and solve again.")
        )
    if net.settings["Spread"] != 1:
        facts.append(Fact("", f"Every range was widened by the factor {net.settings['Spread']:g} (Spread)."))
    audited = "The plan was then checked and costed again from your cells."
    return [
        *facts,
        *note_facts(net.understood),
        Fact("How it was solved"),
        Fact("Value minimised", answer.point.objective),
        Fact("Solver", f"{net.settings['Solver']}, {outcome.seconds:.1f} s. {audited}"),
    ]


def _cost_facts(outcome: Outcome, answer: Answer) -> list[Fact]:
    net, audit = outcome.net, answer.point.audit
    facts = [*total_facts(net, audit), *discount_facts(net), *fixed_cost_facts(net, audit), *loop_facts(net, audit)]
    return facts + foresight_facts(net, answer)


def _today_facts(outcome: Outcome, audit: Audit) -> list[Fact]:
    facts = []
    if outcome.today and outcome.today.cost is not None:
        saving, today = outcome.today.cost - float(audit.total(COST).mean()), outcome.today.cost
        share = f" The saving is {saving / abs(today):.1%}." if today else ""
        proof = "the best flows" if outcome.today.status == "optimal" else "the best flows found in the time allowed"
        facts += [
            Fact("Today's sites cost", today),
            Fact("Saving against today", saving),
            Fact("", f"Today's sites are costed with {proof}.{share}"),
        ]
        if saving < -1e-9 * abs(today):
            facts.append(Fact("", DEARER_THAN_TODAY))
    elif outcome.today:
        why = (
            "cannot meet these demands and limits"
            if outcome.today.status == "infeasible"
            else "got no plan in the time allowed"
        )
        facts.append(Fact("Today's sites", f"They {why}, so there is no saving to show."))
    return facts


def _service_facts(net: Network, audit: Audit) -> list[Fact]:
    found = deliveries_of(net, audit)
    facts = [Fact("Demand served", "All of it.")]
    if found.short:
        unserved = f"{figure(found.short)} of {figure(found.demand)} ({1 - found.served:.1%}), at its Shortage cost."
        facts = [Fact("Demand not served", unserved, RED)]
    if found.mean_distance is not None and found.longest_distance is not None:
        mean, longest = (length_text(net, length) for length in (found.mean_distance, found.longest_distance))
        facts.append(
            Fact("Distance to customers", f"{mean} for the average unit, and {longest} at most, on the last leg.")
        )
    for number, promise in enumerate(net.promises[:MOST_PROMISES_SHOWN]):
        if (share := share_near(audit, number)) is not None:
            facts.append(Fact("Near", f"{share:.1%} of demand is served {promise.name}."))
    return facts


def _change_facts(outcome: Outcome, audit: Audit) -> list[Fact]:
    """Against today, for the kinds of site that it is known for, as they stand in the last period."""
    net, shipping = outcome.net, outcome.baseline.audit.plan.chosen if outcome.baseline else None
    today, last = todays_levels(net, shipping), audit.plan.on[:, -1]
    if not today.any():
        return []
    known = np.isin(net.kind[net.level_site], net.kind[net.level_site[today]])
    ran, runs = (np.isin(net.level_site, net.level_site[levels]) for levels in (today, last))
    changes = {"Open": last & known & ~ran, "Close": today & ~runs, "Change size": last & ran & ~today}
    facts = [Fact(verb, listing(site_names(net, levels), 30), NAVY) for verb, levels in changes.items() if levels.any()]
    return facts or [Fact("Against today", f"The same sites{' in the end' * is_phased(net)}.")]


def _site_facts(net: Network, audit: Audit) -> list[Fact]:
    facts = []
    for kind in SITE_KINDS:
        if listed := int((net.kind == kind).sum()):
            among = net.kind[net.level_site] == kind
            names, count = open_names(net, audit.plan, among), count_open(net, audit.plan, among)
            facts.append(Fact(kind.table, f"{count} of {listed}" + f": {listing(names, 30)}" * bool(names)))
    working = np.any([account.loads["capacity"].any(axis=(1, 2)) for account in audit.accounts], axis=0)
    for layer in audit.plan.layers:
        working[net.lane_from[layer.lane]] = working[net.lane_to[layer.lane]] = True
    if idle := site_names(net, audit.plan.chosen & ~working[net.level_site]):
        why = "A Status, a least number of sites or an objective asks for that."
        why += " Or it costs more to close." * net.uses("closing_cost")
        facts.append(Fact("Open but unused", f"{listing(idle, 30)}. {why}"))
    return facts


def failure_facts(status: str) -> list[Fact]:
    return [Fact("Result", NO_PLAN[status], RED)]


def problem_facts(problems: tuple[Problem, ...], unused: tuple[str, ...]) -> list[Fact]:
    facts = [Fact("What to look at")] * bool(problems or unused)
    for problem in problems[:MOST_PROBLEMS_SHOWN]:
        facts.append(Fact(problem.severity.capitalize(), str(problem), RED if problem.severity == "error" else None))
    if len(problems) > MOST_PROBLEMS_SHOWN:
        facts.append(Fact("", f"Result problems lists all {len(problems):,}."))
    return facts + [Fact("Not used", f"{listing(unused, 40)}.")] * bool(unused)


def write_facts(page: Page, facts: list[Fact]) -> Page:
    page.widths |= {1: 26, 2: 100}
    sums = [fact.value for fact in facts if not isinstance(fact.value, str | None) and abs(fact.value) >= 10]
    for fact in facts:
        if fact.value is None:
            page.line()
            page.line(fact.label, style=HEADING)
            continue
        row = page.line(fact.label or None, fact.value, style=PROSE)
        number = None
        if not isinstance(fact.value, str):
            number = number_format(map(tidy, sums if fact.value in sums else [fact.value]))
        bold = bool(number) or fact.label == "Result" or fact.colour == NAVY
        page.style(row, 2, Style(number=number, colour=fact.colour, bold=bold))
    return page


def write_prose(page: Page, facts: list[Fact]) -> Page:
    """Facts as short lines and then a gap, on a sheet whose columns belong to its tables."""
    for fact in facts:
        for line in wrap(f"{fact.label}: {fact.value}" if fact.label else str(fact.value), 125):
            page.line(line, style=Style(colour=fact.colour, bold=True) if fact.colour else None)
    page.line()
    return page


def problems_table(problems: tuple[Problem, ...]) -> Table:
    rows = [[problem.severity, problem.sheet, problem.cell, problem.message] for problem in problems]
    return Table(("Severity", "Sheet", "Cell", "Message"), rows)


def problems_page(stamp: Stamp, problems: tuple[Problem, ...]) -> Page:
    page = stamp.page("problems", "Problems" if problems else "No problems were found")
    if problems:
        table = problems_table(problems)
        table.rows = [[severity, sheet or "", cell or "", message] for severity, sheet, cell, message in table.rows]
        top = page.table(table, main=True)[0]
        for row, problem in enumerate(problems, top + 1):
            page.style(
                row, 1, Style(colour=RED if problem.severity == "error" else None, bold=problem.severity == "error")
            )
            if problem.sheet:
                column = 3 if problem.cell else 2
                page.links[row, column] = problem.sheet, problem.cell or "A1"
                page.style(row, column, LINK)
    return page
