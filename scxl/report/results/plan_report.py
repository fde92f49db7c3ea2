"""The report of a solve."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache, partial
from math import isnan
from typing import Any

from scxl.analysis.solve import Outcome
from scxl.data.columns import Kind
from scxl.data.network import Network
from scxl.data.plan import Audit, sense
from scxl.data.problems import locate
from scxl.data.settings import COST
from scxl.methods.base import Answer
from scxl.report.drawing.scene import Scene, plan_scene
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import Page
from scxl.report.pages.stamp import PLAN, Stamp
from scxl.report.pages.table import Table, tidy
from scxl.report.results import (
    baseline_report,
    freight_tables,
    objectives,
    plan_tables,
    rule_tables,
    serving_tables,
    timeline,
)
from scxl.report.results.charts import charts_page
from scxl.report.results.cost_facts import is_discounted, loop_facts
from scxl.report.results.headlines import plan_headlines
from scxl.report.results.places import places_json, places_pages, places_table
from scxl.report.results.rank import RANK_COST, cost_label, mean_cost
from scxl.report.results.report import Report, Showing, failure
from scxl.report.results.summary import plan_facts, problem_facts, write_facts

# Each table that has a sheet: its title, a note on it, and whether it is written even when empty.
SHEETS = {
    "flows": ("What to ship", "Cost is for transport, with the flow's share of its lane's fixed charge.", True),
    "sites": ("What to open", "Used, Capacity and Cost are for one period. A blank Capacity has no limit.", True),
    "service": ("What each customer gets", "Demand is the figure that the method planned on.", True),
    "costs": ("What it costs", "Low and High are each kind's part of the lowest and the highest total.", True),
    "site totals": (
        "Each site over the whole study",
        "Cost is all that is paid at the site, without its lanes.",
        False,
    ),
    "cost to serve": (
        "What each customer costs",
        "Every cost is carried down the flows. Fixed costs are shared by quantity.",
        True,
    ),
    "production": (
        "What to buy, make and keep",
        "Made is what a supplier supplies or a plant makes. Stock is at the period's end.",
        False,
    ),
    "scenarios": ("The plan in each scenario", "Cost includes the Penalties for shortage and surplus.", False),
    "limits": (
        "Capacities that are full",
        "Worth is the saving from raising that cell by 1, with the same sites and lanes.",
        False,
    ),
    "loads": ("Loads", "Fill is the share of the loads' size or weight that is taken, whichever is higher.", False),
    "tariffs": (
        "Tariff bands reached",
        "Cost is the tariff's own. Result costs counts it with the lane or site.",
        False,
    ),
    "rules": ("Your Limits", "At least and At most include the shares, turned into amounts.", False),
    "promises": ("Your Service promises", "Breach is how many more units should have come from within reach.", False),
    "emissions": ("Emissions", "Low and High are each source's part of the lowest and the highest total.", False),
}
WITH_MONEY = SHEETS.keys() - {"service", "production", "loads", "emissions"}
# The width of the summary's text, in characters, so that the picture fits beside it on a laptop's screen.
BESIDE_PICTURE = 66
# The tables of an HTML report.
SHOWN = ("costs", "site totals", "scenarios", "promises", "emissions", "cost to serve", "service", "flows")
# These are in the JSON too, under the same names, if they have rows.
PLANNING_TABLES = {
    "loads": freight_tables.loads_table,
    "tariffs": freight_tables.tariffs_table,
    "rules": rule_tables.rules_table,
    "promises": rule_tables.promises_table,
    "emissions": freight_tables.emissions_table,
}


def stamp_of(net: Network) -> Stamp:
    return Stamp(net.source, net.fingerprint)


def status_of(outcomes: Iterable[Outcome]) -> str:
    """A study of several solves is optimal if each ended in a proof."""
    return "optimal" if all(outcome.status in ("optimal", "infeasible") for outcome in outcomes) else "feasible"


def plan_report(outcome: Outcome, family: str = PLAN) -> Report:
    net, answer, stamp = outcome.net, outcome.answer, stamp_of(outcome.net)
    if answer is None:
        return failure(family, outcome.status, stamp, outcome.problems, outcome_json(outcome), net.unused)
    audit, rounds = answer.point.audit, answer.details.get("rounds")
    tables: dict[str, Table] = {
        "flows": plan_tables.flows_table(net, audit),
        "sites": plan_tables.sites_table(net, audit),
        "service": plan_tables.service_table(net, audit),
        "costs": plan_tables.costs_table(net, audit),
        "production": plan_tables.production_table(net, audit),
        "scenarios": plan_tables.scenarios_table(outcome, audit),
        "limits": plan_tables.limits_table(outcome),
        "objectives": objectives.objectives_table(net, answer),
        "payoff": objectives.payoff_table(net, answer),
        **{name: make(net, audit) for name, make in PLANNING_TABLES.items()},
        "places": places_table(net),
        "legs": serving_tables.legs_table(net, audit),
        "site_totals": serving_tables.site_totals_table(net, audit),
        "cost_to_serve": serving_tables.serving_table(net, audit),
    }
    if baseline := outcome.baseline:
        tables["bridge"] = baseline_report.bridge_table(outcome, baseline, audit)
        tables |= {"rates": baseline_report.rates_table(baseline), "findings": baseline_report.findings_table(baseline)}
    if rounds:
        tables |= {"rounds": objectives.rounds_table(rounds), "certainty": objectives.certainty_table(rounds[-1])}
    facts = plan_facts(outcome, answer, tables)

    def details() -> dict[str, Any]:
        found = outcome_json(outcome) | {"cost_to_serve": tables["cost_to_serve"].records()}
        if baseline:
            parts = {name: tables[name].records() for name in ("bridge", "rates", "findings")}
            found["baseline"] = baseline_report.baseline_json(baseline) | parts
        return found

    corners, scene = tuple(audit.range(COST).tolist()), cache(partial(plan_scene, net, audit))
    shown = {"bridge": "From the books to the plan"} if baseline else {}
    shown |= {_key(topic): SHEETS[topic][0] for topic in SHOWN}
    showing = Showing("The plan", plan_headlines(outcome, audit), shown, scene, corners * (corners[0] < corners[3]))
    pages = partial(_pages, outcome, answer, stamp, facts, tables, scene)
    return Report(
        PLAN, outcome.status, stamp, outcome.problems, facts, pages, details, tables, net.unused, showing=showing
    )


def _key(topic: str) -> str:
    return topic.replace(" ", "_")


def _pages(
    outcome: Outcome,
    answer: Answer,
    stamp: Stamp,
    facts: list[Fact],
    tables: dict[str, Table],
    scene: Callable[[], Scene],
) -> list[Page]:
    from scxl.report.drawing.picture import BESIDE, picture_of

    net, audit, rounds = outcome.net, answer.point.audit, answer.details.get("rounds")
    summary = write_facts(stamp.page("summary", "Summary"), facts + problem_facts(outcome.problems, net.unused))
    summary.widths |= {2: BESIDE_PICTURE, 3: 2}
    summary.pictures.append(picture_of(scene(), (4, 4), BESIDE))
    made, remarks = [summary], _remarks(net, audit)
    made += [baseline_report.baseline_page(stamp, outcome.baseline, tables)] if outcome.baseline else []
    # These would only repeat another sheet.
    repeats = {
        "production": len(net.products) == len(net.periods) == 1,
        "site totals": len(tables["sites"].rows) == len(net.sites),
    }
    for topic, (title, note, always) in SHEETS.items():
        table = tables[_key(topic)]
        if always or (table.rows and not repeats.get(topic)):
            made += stamp.table_pages(
                topic, title, replace(table, rows=table.worded or table.rows), note + remarks.get(topic, "")
            )
        if topic == "costs" and len(tables["legs"].rows) > 2:
            made[-1].heading("Transport, by leg")
            made[-1].table(tables["legs"])
    if len(answer.values) > 1:
        made.append(objectives.objectives_page(stamp, tables))
    if rounds:
        made.append(objectives.rounds_page(stamp, net, rounds, tables["rounds"]))
    network = stamp.page("network", "The network")
    network.pictures.append(picture_of(scene(), (4, 1)))
    return [*made, network, charts_page(stamp, net, audit, tables), *places_pages(stamp, net)]


def _remarks(net: Network, audit: Audit) -> dict[str, str]:
    """What to add to some sheets' notes for this plan."""
    remarks = {}
    if cost_label(net, audit) == RANK_COST:
        remarks = dict.fromkeys(("flows", "scenarios"), " It is the rank, which the summary explains.")
        remarks |= dict.fromkeys(("site totals", "cost to serve"), " Ranges count at their rank.")
        remarks["costs"] = " The summary explains the rank."
    if loop_facts(net, audit):
        remarks["sites"] = " Goods from inside a loop of DCs do not lower Idle cost: see the summary."
    if net.uses("duty"):
        remarks["flows"] = remarks.get("flows", "") + " It includes Duty."
    if is_discounted(net):
        for topic in WITH_MONEY:
            remarks[topic] = remarks.get(topic, "") + " Money is discounted."
    return remarks


def outcome_json(outcome: Outcome, flows: bool = True) -> dict[str, Any]:
    net, answer = outcome.net, outcome.answer
    found: dict[str, Any] = {
        "status": outcome.status,
        "method": net.settings["Method"],
        "solver": net.settings["Solver"],
        "objective": tidy(answer.point.objective) if answer else None,
        "bound": tidy(answer.point.bound) if answer else None,
        "gap": tidy(outcome.gap),
        "seconds": round(outcome.seconds, 3),
        "objectives": {name: _objective_json(net, answer, name) for name in answer.values} if answer else {},
        "sites": sites_json(net, answer.point.audit) if answer else [],
    }
    if answer is None:
        places = (locate(change.address, net.sheets) for change in outcome.changes)
        changes = zip(outcome.changes, places, strict=True)
        return found | {
            "changes": [{"sheet": s, "cell": c, "setting": x.setting, "value": x.value} for x, (s, c) in changes]
        }
    if flows:
        found |= {"flows": _flows_json(net, answer.point.audit), "assumptions": outcome.assumptions}
        tables = {name: make(net, answer.point.audit) for name, make in PLANNING_TABLES.items()}
        found |= {name: table.records() for name, table in tables.items() if table.rows} | places_json(net)
    if flows and net.understood.notes:
        found["notes"] = list(net.understood.notes)
    if answer.payoff:
        found["payoff"] = {row: _as_read(net, values) for row, values in answer.payoff.items()}
    if rounds := answer.details.get("rounds"):
        found["rounds"] = [
            {"round": number, "values": _as_read(net, r.values), "certainty": r.certainty, "weights": r.weights}
            for number, r in enumerate(rounds, 1)
        ]
    if "perfect_information" in answer.details:
        found["perfect_information"] = tidy(answer.details["perfect_information"])
        found["expected_saving"] = tidy(answer.details["expected_saving"])
    if outcome.today:
        cost, mean = outcome.today.cost, answer.point.audit.total(COST).mean()
        found["today"] = {
            "status": outcome.today.status,
            "cost": tidy(cost),
            "saving": None if cost is None else tidy(cost - mean),
        }
    if outcome.limits:
        rows = plan_tables.limits_table(outcome).rows
        found["limits"] = [
            {"limit": what, "sheet": sheet, "cell": cell, "worth": worth} | ({"note": note} if note else {})
            for what, sheet, cell, _, worth, note in rows
        ]
    return found


def _as_read(net: Network, values: dict[str, float]) -> dict[str, float]:
    return {name: tidy(objectives.value_sign(net, name) * value) for name, value in values.items()}


def _objective_json(net: Network, answer: Answer, name: str) -> dict[str, Any]:
    audit = answer.point.audit
    by_scenario = audit.plan.shape in ("scenarios", "shared") and net.scenarios != (None,)
    values = zip(net.scenarios, audit.by_scenario(name), strict=True) if by_scenario else ()
    return {
        "value": _as_read(net, answer.values)[name],
        **range_json(audit, name),
        **({"mean": tidy(mean_cost(net, audit))} if name == COST else {}),
        "ideal": _as_read(net, answer.ideals).get(name),
        "scenarios": {scenario: tidy(sense(name) * value) for scenario, value in values},
    }


def range_json(audit: Audit, name: str) -> dict[str, Any]:
    return {"corners": [tidy(c) for c in audit.range(name)], "average": tidy(sense(name) * audit.total(name).mean())}


def sites_json(net: Network, audit: Audit) -> list[dict[str, Any]]:
    """A site is open if it is so in any period, and its level is the last that it has."""
    levels, sites = timeline.levels_by_period(net, audit.plan), []
    for site in net.sites.tolist():
        held = levels[site][levels[site] != timeline.CLOSED].tolist()
        sites.append(
            {
                "kind": Kind(net.kind[site]).name.lower(),
                "name": net.names[site],
                "level": net.level_names[held[-1]] if held else None,
                "open": bool(held),
                **(timeline.timing_json(net, levels[site]) if timeline.is_phased(net) else {}),
            }
        )
    return sites


def _flows_json(net: Network, audit: Audit) -> list[dict[str, Any]]:
    kinds = [Kind(kind).name.lower() for kind in net.kind]
    groups = zip(plan_tables.flow_groups(net, audit), plan_tables.flow_extras(net, audit), strict=True)
    return [
        {
            "from": net.names[net.lane_from[lane]],
            "to": net.names[net.lane_to[lane]],
            "mode": net.modes[net.lane_mode[lane]] if net.lane_mode[lane] >= 0 else None,
            "product": net.products[product],
            "period": net.periods[period],
            "scenario": scenario,
            "quantity": tidy(sum(corners) / 4),
            "corners": [tidy(corner) for corner in corners],
            "from_kind": kinds[net.lane_from[lane]],
            "to_kind": kinds[net.lane_to[lane]],
            **{key: tidy(value) for key, value in (("distance", distance), ("co2", co2)) if not isnan(value)},
        }
        for (scenario, layer, quantity, _, _), extras in groups
        for lane, product, period, corners, distance, co2 in zip(
            layer.lane, layer.product, layer.period, quantity.tolist(), *extras, strict=True
        )
    ]
