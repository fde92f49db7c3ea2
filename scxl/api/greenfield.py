"""The greenfield command, and the sheets that turn its sites into candidate DCs."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from scxl.analysis.greenfield.study import MOST_SITES, Greenfield, Question, greenfield
from scxl.api.importing import require_new, write_gathered
from scxl.data import schema
from scxl.data.columns import ABSENT, Kind
from scxl.data.network import Network
from scxl.data.problems import InputError, figure
from scxl.data.schema import GREENFIELD_DCS, GREENFIELD_RATES, STAND_IN_RATE
from scxl.importing.gathering import files_in, gather
from scxl.reading.grid import Book, Grid
from scxl.reading.network import read_network
from scxl.reading.text.cells import lone_number
from scxl.reading.text.units import KM_IN, dimensions_of
from scxl.reading.text.words import text_of
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import Page
from scxl.report.results.greenfield_report import coordinate_columns, greenfield_report, site_names
from scxl.report.results.report import Report
from scxl.solving.session import Watch
from scxl.templates.sheets import list_page

GROUP = "Greenfield"
# Sites of different layouts within this share of the mean distance to customers are one candidate.
SAME_SITE = 0.05


def _refusal(net: Network, setting: str, message: str) -> InputError:
    return InputError([net.problem("error", net.settings.address(setting), f"{setting}: {message}")])


def _counts(net: Network) -> tuple[int, ...]:
    """From 3, from 1..8, or from a list of such."""
    typed = net.settings["Greenfield sites"]
    text = (
        ",".join(map(str, typed))
        if isinstance(typed, list | tuple | range)
        else text_of("" if typed is None else typed)
    )
    counts: set[int] = set()
    for part in re.split("[,;]", text) if text else ():
        span = re.fullmatch(r"(\d+)(?: ?(?:\.\.+|…|-|–|to) ?(\d+))?", part.strip())
        if not span or not 1 <= int(span[1]) <= int(span[2] or span[1]) <= MOST_SITES:
            cure = f"Type a number from 1 to {MOST_SITES}, or a span such as 1..8."
            raise _refusal(net, "Greenfield sites", f'"{text}" is not a number of sites. {cure}')
        counts |= set(range(int(span[1]), int(span[2] or span[1]) + 1))
    return tuple(sorted(counts))


def question_of(net: Network) -> Question:
    """A unit that is typed with the distance is that of all the results."""
    typed, share, reach = net.settings["Greenfield distance"], net.settings["Greenfield share"], None
    unit = net.distance_unit or net.understood.units.distance or "km" * (not net.is_on_plane)
    if typed is not None:
        number, word = re.findall(r"^(.*?) ?([A-Za-z]*)$", text_of(typed))[0]
        own = getattr(dimensions_of(word), "length", "")
        try:
            reach = lone_number(number if isinstance(typed, str) else typed)
        except ValueError:
            reach = 0.0
        if not 0 < reach < np.inf or (word and not own):
            raise _refusal(
                net, "Greenfield distance", f'"{typed}" is not a distance. Type one such as 300 or 200 miles.'
            )
        if own and own != unit and net.is_on_plane:
            raise _refusal(net, "Greenfield distance", "Give it in the unit of X and Y, with no word after it.")
        unit = own or unit
    if share is not None and reach is None:
        raise _refusal(
            net, "Greenfield share", "Say how near is near, with --within or the setting Greenfield distance."
        )
    return Question(_counts(net), reach, share, unit, KM_IN.get(unit, 1.0))


def find_sites(net: Network, watch: Watch) -> Report:
    return greenfield_report(greenfield(net, question_of(net), watch))


def find_candidates(net: Network, watch: Watch, book: Book) -> tuple[Report, list[Page]]:
    """Also gives the sheets to add to the book."""
    for sheet in book.sheets:
        if sheet.casefold() in (GREENFIELD_DCS.casefold(), GREENFIELD_RATES.casefold()):
            raise InputError(
                f"The sheet {sheet} may hold your changes, so it is not replaced. Delete or rename it first."
            )
    study = greenfield(net, question_of(net), watch)
    dcs = _dcs_page(study)
    rates = _rate_rows(study, _with_page(book, dcs), [row[0] for row in dcs.rows[1:]])
    pages = [dcs, *[list_page(schema.LANE_RATES, rates[0], rates[1:])] * (len(rates) > 1)]
    pages[-1].name = GREENFIELD_RATES if len(rates) > 1 else GREENFIELD_DCS
    advice = f"{GREENFIELD_DCS} lists {len(dcs.rows) - 1}. Type their Fixed cost and Capacity there."
    if len(rates) > 1:
        is_stand_in = rates[1][2] == STAND_IN_RATE
        origin = "is a stand-in: type your own" if is_stand_in else "comes from your other lanes: check it"
        advice += f" The Rate of {figure(rates[1][2])} on {GREENFIELD_RATES} {origin}."
    report = greenfield_report(study)
    return replace(report, facts=[*report.facts, Fact("Candidates", advice)]), pages


def write_candidates(net: Network, watch: Watch, source: Path, target: Path) -> Report:
    """Writes a copy of the input that has the candidates too. It never replaces a file."""
    gathered = gather(files_in([source]))
    require_new(gathered, target)
    report, pages = find_candidates(net, watch, gathered.book(source.name))
    write_gathered(gathered, [*gathered.pages, *pages], target)
    return replace(report, facts=[*report.facts, Fact("Then run", f'scxl solve "{target}"')])


def _dcs_page(study: Greenfield) -> Page:
    """With several counts and no promise, it has the sites of them all, for Solve to choose from."""
    rows: dict[str, list[Any]] = {}
    points = np.zeros((0, 2))
    near = SAME_SITE * float(study.demand @ study.answer.distance / study.demand.sum())
    others = [each for each in study.layouts[::-1] if each is not study.answer and study.question.share is None]
    for layout in [study.answer, *others]:
        for name, point in list(zip(site_names(study, layout), layout.coordinates, strict=True))[len(study.kept) :]:
            apart = study.space.between(study.space.points_of(points), study.space.points_of(point[None]))
            if layout is study.answer or not (apart <= near).any():
                name = name if name not in rows else f"{name} ({len(layout.coordinates)})"
                rows[name], points = (
                    [name, None, None, None, *point.round(5).tolist(), GROUP],
                    np.vstack([points, point]),
                )
    if not rows:
        raise InputError("All these sites are DCs already. Ask for more sites.")
    columns = ("Name", "Fixed cost", "Capacity", "Unit cost", *coordinate_columns(study), "Group")
    return replace(list_page(schema.DCS, columns, list(rows.values())), name=GREENFIELD_DCS)


def _with_page(book: Book, page: Page) -> Network:
    count = len(book.sheets)

    def grid(number: int) -> Grid:
        return book.grid(number) if number < count else Grid.of(count, page.rows)

    return read_network(
        replace(book, sheets=(*book.sheets, page.name), grid=grid, is_large=lambda _: False), complete=False
    )


def _usual_rate(net: Network, lanes: np.ndarray) -> float | None:
    """What these lanes cost for a unit of goods and of distance, taken together."""
    fields = ("lane_cost", "rate", "distance")
    cost, rate, distance = (net.cells.corners[net.values[field][lanes]].mean(axis=-1) for field in fields)
    cost, distance = np.broadcast_arrays(cost + rate * distance, distance)
    known = (cost > 0) & (distance > 0)
    return float(f"{cost[known].sum() / distance[known].sum():.4g}") if known.any() else None


def _rate_rows(study: Greenfield, net: Network, names: list[str]) -> list[list[Any]]:
    """A header, and a row for each leg of the new DCs that the study's own Lane rates do not price."""
    is_new = np.isin(net.names, names) & (net.kind == Kind.DC)
    exists = (net.values["lane_cost"] != ABSENT).any(axis=(1, 2, 3))
    outward = _usual_rate(net, net.kind[net.lane_to] == Kind.CUSTOMER) or STAND_IN_RATE
    inward = _usual_rate(net, net.kind[net.lane_to] == Kind.DC) or outward * (net.settings["Inbound weight"] or 1.0)
    unit = [net.distance_unit or study.question.unit] * (not net.is_on_plane)
    rows: list[list[Any]] = [["From type", "To type", "Rate", "Road factor", *["Distance unit"] * len(unit)]]
    if not (exists & is_new[net.lane_from]).any():
        rows.append([GROUP, "Customer", outward, None, *unit])
    if (net.kind == Kind.PLANT).any() and not (exists & is_new[net.lane_to]).any():
        rows.append(["Plant", GROUP, inward, None, *unit])
    return rows
