"""The report of a greenfield study."""

from typing import Any

import numpy as np

from scxl.analysis.greenfield.study import Greenfield, Layout
from scxl.data.columns import Kind
from scxl.data.problems import figure, listing
from scxl.report.drawing.scene import Flows, Scene
from scxl.report.pages.facts import Fact, Headline
from scxl.report.pages.page import RED, Page, chart
from scxl.report.pages.table import PERCENT, Table, tidy
from scxl.report.results.places import DEGREES, places_json, places_pages, places_table
from scxl.report.results.plan_report import stamp_of
from scxl.report.results.report import Report, Showing
from scxl.report.results.summary import write_prose

GREENFIELD = "greenfield"
NOT_PROVEN = "These are the best places that a search found. They are not proven best."


def site_names(study: Greenfield, layout: Layout) -> list[str]:
    """A kept site has its own name. The others are called after their towns, and differ from every other name."""
    names = [study.net.names[node] for node in study.kept]
    taken = {name.casefold() for name in study.net.names}
    for at in range(len(names), len(layout.coordinates)):
        stem = f"DC {layout.towns[at][0].name}" if layout.towns else f"Site {at + 1}"
        options = (stem + f" {number}" * (number > 1) for number in range(1, len(taken) + 2))
        names.append(next(name for name in options if name.casefold() not in taken))
        taken.add(names[-1].casefold())
    return names


def coordinate_columns(study: Greenfield) -> tuple[str, str]:
    return ("X", "Y") if study.net.is_on_plane else ("Latitude", "Longitude")


def _sites_table(study: Greenfield, layout: Layout) -> Table:
    axes, unit = coordinate_columns(study), f" ({study.question.unit})" * bool(study.question.unit)
    lengths = ("Distance to town", "Mean distance", "Longest distance")
    columns = (
        "Name",
        *axes,
        "Town",
        "Region",
        "Country",
        lengths[0],
        "Customers",
        "Demand",
        "Share",
        *lengths[1:],
        "Kept",
    )
    formats = {**dict.fromkeys(axes, DEGREES), **dict.fromkeys(lengths, "#,##0.0"), "Share": PERCENT}
    table = Table(columns, formats=formats, headers={name: name + unit for name in lengths})
    for at, name in enumerate(site_names(study, layout)):
        own = layout.served_by == at
        where: list[Any] = [None] * 4
        demand, distance = study.demand[own], layout.distance[own]
        if layout.towns:
            town, away = layout.towns[at]
            where = [town.name, town.region_name or None, town.country_name, away]
        lengths_here = (demand @ distance / demand.sum(), distance.max()) if own.any() else (None, None)
        load = int(own.sum()), demand.sum(), demand.sum() / study.demand.sum()
        table.add(name, *layout.coordinates[at], *where, *load, *lengths_here, at < len(study.kept))
    return table


def _mean(study: Greenfield, layout: Layout) -> float:
    return float(study.demand @ layout.distance / study.demand.sum())


def _points_table(study: Greenfield) -> Table:
    lengths, unit = ("Mean distance", "Longest distance"), f" ({study.question.unit})" * bool(study.question.unit)
    headers = {name: name + unit for name in lengths} | {"Count": "Sites", "Objective": "Demand × distance"}
    headers["Service share"] = f"Within {_length(study, study.question.reach or 0)}"
    formats = {**dict.fromkeys(lengths, "#,##0.0"), "Service share": PERCENT}
    table = Table(("Count", "Objective", *lengths, "Service share", "Names"), formats=formats, headers=headers)
    for each in study.layouts:
        figures = each.objective, _mean(study, each), each.distance.max(), each.share_near
        table.add(len(each.coordinates), *figures, listing(site_names(study, each), 12))
    return table


def _customers_table(study: Greenfield) -> Table:
    table, layout = Table(("Customer", "Demand", "Site", "Distance"), formats={"Distance": "#,##0.0"}), study.answer
    names = site_names(study, layout)
    for node, demand, site, distance in zip(
        study.customers, study.demand, layout.served_by, layout.distance, strict=True
    ):
        table.add(study.net.names[node], demand, names[site], distance)
    return table


def _length(study: Greenfield, length: float) -> str:
    return f"{figure(round(length, 1) if length > 10 else length)} {study.question.unit}".strip()


def _facts(study: Greenfield) -> list[Fact]:
    layout, question, weight = study.answer, study.question, study.net.settings["Inbound weight"]
    names, (mean, longest) = (
        site_names(study, layout),
        (_length(study, x) for x in (_mean(study, layout), layout.distance.max())),
    )
    facts = [
        Fact("Result", NOT_PROVEN + " The search was cut short." * study.cut_short),
        Fact("Sites", f"{len(names)}: {listing(names, 30)}"),
        Fact("Distance to customers", f"{mean} for the average unit, and {longest} at most, in a straight line."),
    ]
    if question.reach is not None:
        facts.append(Fact("Service", f"{layout.share_near:.1%} of demand is within {_length(study, question.reach)}."))
    if question.share is not None and not study.keeps_promise(layout):
        cure = "Leave out the number of sites to find the fewest that do."
        facts.append(Fact("Promise", f"These sites do not reach {question.share:.1%}. {cure}", RED))
    elif question.share is not None:
        among = "among the counts asked for" if question.counts else "that were found"
        facts.append(Fact("Promise", f"These are the fewest sites {among} that reach {question.share:.1%}."))
    if len(study.kept):
        facts.append(Fact("Kept", f"{listing(names[: len(study.kept)], 30)}, as their Status is Open."))
    inbound = f" The way from each site's nearest plant counts {figure(weight)} times." * bool(weight)
    return [
        *facts,
        Fact("Assumed", f"Demand × distance is made least. Costs, capacities and roads do not count.{inbound}"),
    ]


def _scene(study: Greenfield) -> Scene:
    net, layout = study.net, study.answer
    others, count = np.append(study.plants, study.customers), len(layout.coordinates)
    blank = np.zeros(len(study.customers), int)
    flows = Flows(layout.served_by, count + len(study.plants) + np.arange(len(blank)), blank, blank, study.demand)
    return Scene(
        (*site_names(study, layout), *(net.names[node] for node in others)),
        np.append(np.full(count, Kind.DC), net.kind[others]),
        np.ones(count + len(others), bool),
        np.vstack([layout.coordinates, net.coordinates[others]]),
        net.is_on_plane,
        flows,
    )


def greenfield_report(study: Greenfield) -> Report:
    net, stamp, facts, answer = study.net, stamp_of(study.net), _facts(study), study.answer
    tables = {
        "sites": _sites_table(study, answer),
        "points": _points_table(study),
        "customers": _customers_table(study),
    }
    tables["places"] = places_table(net)

    def pages() -> list[Page]:
        from scxl.report.drawing.picture import picture_of

        page = write_prose(stamp.page(GREENFIELD, "Where the sites should be"), facts)
        page.table(tables["sites"].only(*tables["sites"].columns[: None if len(study.kept) else -1]))
        page.picture_below(lambda anchor: picture_of(_scene(study), anchor))
        curve = stamp.page(f"{GREENFIELD} curve", "What each further site brings")
        curve.table(tables["points"])
        for column in ("Mean distance", "Service share")[: 1 + (study.question.reach is not None)]:
            series = tables["points"].only("Count", column)
            curve.chart_beside(series.columns[1], series, chart("column", series.columns[1], "Sites"), 4)
        served = stamp.table_pages(f"{GREENFIELD} areas", "Which site serves each customer", tables["customers"])
        return [page, *[curve] * (len(study.layouts) > 1), *served, *places_pages(stamp, net)]

    def sites_json(layout: Layout) -> list[dict[str, Any]]:
        return [{"kind": "dc", "level": None, "open": True, **row} for row in _sites_table(study, layout).records()]

    def details() -> dict[str, Any]:
        rows = zip(tables["points"].records(), study.layouts, strict=True)
        points = [row | {"sites": sites_json(layout)} for row, layout in rows]
        return {
            **{key: value for key, value in points[study.layouts.index(answer)].items() if key != "names"},
            "seconds": round(study.seconds, 3),
            "distance_unit": study.question.unit,
            "within": tidy(study.question.reach),
            "points": points,
            "customers": tables["customers"].records(),
            **places_json(net),
        }

    headlines = [
        Headline("Sites", str(len(answer.coordinates))),
        Headline("Mean distance", _length(study, _mean(study, answer))),
    ]
    if study.question.reach is not None:
        headlines.append(Headline(f"Within {_length(study, study.question.reach)}", f"{answer.share_near:.1%}"))
    shown = {"sites": "The sites", "points": "What each further site brings", "customers": "Customers"}
    return Report(
        GREENFIELD, "feasible", stamp, study.problems, facts, pages, details, tables, net.unused,
        showing=Showing("Where the sites should be", headlines, shown, lambda: _scene(study)),
    )  # fmt: skip
