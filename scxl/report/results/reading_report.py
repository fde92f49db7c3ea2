"""What scxl understood of the input: the sheet that Check writes, and the summary's lines on it."""

from dataclasses import asdict
from typing import Any

import numpy as np

from scxl.data.columns import SITE_KINDS, Kind, Status
from scxl.data.figures import figures_of
from scxl.data.network import Network
from scxl.data.problems import listing
from scxl.data.understood import Understood
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import LINK, RED, Page, Style
from scxl.report.pages.stamp import READING, Stamp
from scxl.report.pages.table import Table, tidy

NOT_USED = "not used"
# A wide table, such as one with a column for each week, shows this many of its columns.
MOST_COLUMNS = 40
MOST_NOTES = 12


def unused_facts(understood: Understood) -> list[Fact]:
    """For beside the verdict, which holds only for the numbers that were used."""
    if not understood.unused_numbers:
        return []
    cure = "If they matter, the plan may be wrong: say what they are in Mapping, or mark them Ignore there."
    return [Fact("Numbers not used", f"{listing(understood.unused_numbers, 6)}. {cure}", RED)]


def unit_facts(understood: Understood) -> list[Fact]:
    units = understood.units
    named = {"money": units.money, "quantities": units.quantity, "distances": units.distance, "CO2": units.co2}
    said = listing(f"{what} in {unit}" for what, unit in named.items() if unit)
    return [Fact("Units", f"{said[0].upper()}{said[1:]}.")] if said else []


def note_facts(understood: Understood) -> list[Fact]:
    notes = list(understood.notes[:MOST_NOTES])
    if len(understood.notes) > MOST_NOTES:
        notes.append(f"Check lists all {len(understood.notes):,}.")
    return [Fact("How the input was read")] * bool(notes) + [Fact("Read", note) for note in notes]


def totals_table(net: Network) -> Table:
    """Ranges count at their rank, and scenarios by their probability."""
    figures, table = figures_of(net), Table(("Of", "Count", "What", "Total", "Note"))
    table.add("Customers", int((net.kind == Kind.CUSTOMER).sum()), "Demand", figures.demand.sum(), None)
    largest = np.zeros((len(net.names), 1, len(net.periods)))
    np.maximum.at(largest, net.level_site, figures.limits["capacity"])
    for kind in (kind for kind in SITE_KINDS if (net.kind == kind).any()):
        sites = (net.kind == kind) & (net.status != Status.CLOSED)
        unlimited = int(np.isinf(largest[sites]).any(axis=(1, 2)).sum())
        total = float(np.nan_to_num(largest[sites], posinf=0.0).sum())
        note = f"{unlimited:,} with no limit" if unlimited else None
        table.add(
            kind.table, int((net.kind == kind).sum()), "Capacity", total if total or not unlimited else None, note
        )
    table.add("Lanes", len(net.lane_from), None, None, None)
    for title, names in (("Products", net.products), ("Periods", net.periods), ("Scenarios", net.scenarios)):
        if len(names) > 1:
            table.add(title, len(names), None, None, listing(map(str, names), 6))
    return table


def tables_table(understood: Understood) -> Table:
    rows: list[list[Any]] = [[each.meaning, each.sheet, each.area, each.rows] for each in understood.tables]
    return Table(("Read as", "Sheet", "Range", "Rows"), rows)


def _columns_table(understood: Understood) -> Table:
    table = Table(("Table", "Sheet", "Cell", "Header", "Read as", "Unit"))
    for each in understood.tables:
        for at, column in enumerate(each.columns):
            if at < MOST_COLUMNS or not column.meaning:
                meaning = column.meaning or NOT_USED
                table.add(each.meaning, each.sheet, column.cell, column.header, meaning, column.unit or None)
    return table


def reading_page(stamp: Stamp, understood: Understood, unused: tuple[str, ...], totals: Table | None) -> Page:
    page = stamp.page(READING, "What scxl understood")
    page.rows[2] = ["If anything here is not what you meant, rename its header, or say what it is in Mapping."]
    if totals:
        page.heading("Totals over all periods, with each site at its largest size")
        page.table(totals)
    page.heading("The tables")
    _link(page, page.table(tables_table(understood))[0], [(t.sheet, t.area.split(":")[0]) for t in understood.tables])
    for title, lines in (("Converted or added up", understood.notes), ("Not used", unused)):
        if lines:
            page.heading(title)
            for line in lines:
                page.line(line)
    page.heading("The columns")
    columns = _columns_table(understood)
    top = page.table(columns)[0]
    _link(page, top, [(row[1], row[2]) for row in columns.rows])
    for row, meaning in enumerate(columns.column("Read as"), top + 1):
        if meaning == NOT_USED:
            page.style(row, 5, Style(colour=RED, bold=True))
    return page


def _link(page: Page, top: int, places: list[tuple[str, str | None]]) -> None:
    for row, (sheet, cell) in enumerate(places, top + 1):
        page.links[row, 3] = sheet, cell or "A1"
        page.style(row, 3, LINK)


def understood_json(understood: Understood, totals: Table | None) -> dict[str, Any]:
    keys = ("of", "count", "what", "total")
    return {
        "tables": [asdict(table) for table in understood.tables],
        "totals": [dict(zip(keys, map(tidy, row), strict=False)) for row in totals.rows] if totals else [],
    }
