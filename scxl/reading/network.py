"""The reader's one entry: a book in, a checked network out."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from scxl.data import schema
from scxl.data.network import Network
from scxl.data.problems import InputError, Problem, Problems, ReadError, listing
from scxl.data.understood import Understood
from scxl.reading.assembly.added_matrices import add_up_matrices
from scxl.reading.assembly.draft import Draft
from scxl.reading.assembly.names import find_axes, find_nodes
from scxl.reading.assembly.order_lines import add_up_orders
from scxl.reading.assembly.shipments import read_shipments
from scxl.reading.assembly.zeros import restore_zeros
from scxl.reading.building import Source, build, variants
from scxl.reading.grid import Book
from scxl.reading.held import HeldProblems
from scxl.reading.mapping.blocks import Header
from scxl.reading.mapping.describing import describe
from scxl.reading.mapping.findings import Findings
from scxl.reading.mapping.settings import check_co2_price, parse_overrides, read_settings
from scxl.reading.mapping.sheets import find_parts
from scxl.reading.mapping.study import map_parts
from scxl.reading.typed.conversion import Conversion
from scxl.reading.typed.families import settle_meanings
from scxl.reading.typed.tables import read_tables
from scxl.reading.typed.values import Store
from scxl.reading.typed.what_ifs import what_if_rows, with_marks


def read_network(book: Book, overrides: Mapping[str, Any] | None = None, complete: bool = True) -> Network:
    """Raises InputError with every problem found. Ranking suppliers does not need a `complete` network."""
    problems = HeldProblems(book.sheets)
    findings = Findings(problems, topic_at=problems.topic_at)
    try:
        return _read(book, overrides or {}, complete, findings, problems)
    except InputError as error:
        if findings.version == 1 and findings.newer and not findings.has_newer_table:
            with suppress(InputError):
                return _read_as_format_one(book, overrides or {}, complete, findings, error)
        failure = ReadError(error.problems)
        failure.understood = _understood(findings)
        raise failure from None


def _understood(findings: Findings) -> Understood:
    return Understood(findings.tables, tuple(findings.problems.notes), tuple(findings.unused_numbers))


def _read_as_format_one(
    book: Book, overrides: Mapping[str, Any], complete: bool, first: Findings, error: InputError
) -> Network:
    """A workbook of format 1 opens as it always did if its only faults are in columns that the format lacks."""
    problems = HeldProblems(book.sheets)
    titles = listing(dict.fromkeys(f'"{header.text}"' for header in first.newer))
    problems.warn(
        first.newer[0].address,
        f"This workbook says Format version 1 and is read as that format was, without the meaning that {titles} "
        f"would now have. To use it, mend this: {error.problems[0]}",
    )
    return _read(book, overrides, complete, Findings(problems, format_one=True), problems)


def _read(
    book: Book, overrides: Mapping[str, Any], complete: bool, findings: Findings, problems: HeldProblems
) -> Network:
    parts = find_parts(book, findings)
    for problem in book.problems:
        problems.add(problem)
    settings_grids = [part.grid for part in parts if part.meaning.table is schema.SETTINGS]
    own = read_settings(settings_grids, problems)
    settings = own.changed(parse_overrides(overrides, problems))
    findings.low_and_high, findings.version = settings["Low and high columns"], settings.get("Format version", None)
    store = Store(problems)
    mapping = map_parts(parts, findings)
    findings.tables = describe(mapping, book.sheets)
    tables, declared = read_tables(mapping, store)
    what_ifs = what_if_rows(mapping)
    del parts, mapping
    # A workbook of format 1 may well have a sheet of its own called Shipments.
    findings.newer += [
        Header(schema.SHIPMENTS.name, int(rows.address[0])) for rows in tables[schema.SHIPMENTS] if len(rows)
    ]
    findings.has_newer_table = any(tables.get(table) for table in schema.NEWER_TABLES if table is not schema.SHIPMENTS)
    axes = find_axes(tables, problems)
    settle_meanings(tables, len(axes["Period"]), store)
    conversion = Conversion(tables, axes["Period"].names, problems)
    cells = store.settle(settings["Decimal mark"], conversion)
    what_ifs = with_marks(what_ifs, settings["Decimal mark"], store)
    check_co2_price(settings_grids, conversion.units.co2, problems)
    if findings.version == 1 < schema.FORMAT_VERSION and findings.newer and not findings.has_newer_table:
        problems.warn(
            findings.newer[0].address,
            f'"{findings.newer[0].text}" now counts, though it did not in Format version 1. If it should, set Format '
            f"version to {schema.FORMAT_VERSION} in Settings. If not, rename it.",
        )

    nodes = find_nodes(tables, declared, problems)
    restore_zeros(tables, nodes, axes["Product"], problems)
    draft = Draft(tables, nodes, axes, cells, problems, findings.version, conversion.units.distance)
    add_up_orders(draft)
    add_up_matrices(draft)
    source = Source(book, own, complete, findings, conversion.factors_of, read_shipments(draft), what_ifs)
    fresh = draft.copy() if what_ifs else None
    net = build(draft, source, settings)
    net = replace(net, understood=replace(_understood(findings), units=conversion.units))
    return replace(net, variants_of=partial(variants, fresh, source)) if fresh else net


def with_overrides(net: Network, overrides: Mapping[str, Any]) -> Network:
    problems = Problems()
    values = parse_overrides(overrides, problems)
    problems.raise_errors()
    for name in ("Decimal mark", "Low and high columns"):
        if name in values and values[name] != net.settings[name]:
            raise InputError([Problem("error", f"{name} says how to read the input, so give it when reading.")])
    return net.with_settings(values)
