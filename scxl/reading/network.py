"""The reader's one entry: a book in, a checked network out."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from scxl.data import schema
from scxl.data.arrays import Mask
from scxl.data.columns import Kind
from scxl.data.network import Judgement, Network
from scxl.data.problems import NOWHERE, InputError, Problem, Problems, ReadError, listing
from scxl.data.settings import Settings
from scxl.data.understood import Understood
from scxl.reading.assembly import checks
from scxl.reading.assembly.added_matrices import add_up_matrices
from scxl.reading.assembly.assemble import Assembly
from scxl.reading.assembly.draft import Draft
from scxl.reading.assembly.fingerprint import fingerprint
from scxl.reading.assembly.freight_checks import check_freight, check_product_figures
from scxl.reading.assembly.groups import read_groups
from scxl.reading.assembly.lane_lengths import counts_distance, with_all_distances
from scxl.reading.assembly.lane_values import Lanes, read_lanes
from scxl.reading.assembly.limit_rules import check_limits, read_limits
from scxl.reading.assembly.locating import locate_places, warn_of_places
from scxl.reading.assembly.names import find_axes, find_nodes
from scxl.reading.assembly.order_lines import add_up_orders
from scxl.reading.assembly.origins import starting_at_dcs
from scxl.reading.assembly.rebates import check_rebates
from scxl.reading.assembly.service import check_promises, read_promises, with_promises_named
from scxl.reading.assembly.side_tables import read_judgements, read_probabilities, read_recipes, read_verdicts
from scxl.reading.assembly.stock import check_stock, with_stock_by_product
from scxl.reading.assembly.tariffs import read_tariffs
from scxl.reading.assembly.timing import check_timing, number_earliest_periods
from scxl.reading.assembly.zeros import restore_zeros
from scxl.reading.grid import Book
from scxl.reading.held import HeldProblems
from scxl.reading.mapping.describing import describe
from scxl.reading.mapping.findings import Findings
from scxl.reading.mapping.settings import check_co2_price, parse_overrides, read_settings
from scxl.reading.mapping.sheets import find_parts
from scxl.reading.mapping.study import map_parts
from scxl.reading.text.words import name_key
from scxl.reading.typed.conversion import Conversion
from scxl.reading.typed.families import settle_meanings
from scxl.reading.typed.tables import read_tables
from scxl.reading.typed.values import Store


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
    del parts, mapping
    findings.has_newer_table = any(tables.get(table) for table in schema.NEWER_TABLES)
    axes = find_axes(tables, problems)
    settle_meanings(tables, len(axes["Period"]), store)
    conversion = Conversion(tables, axes["Period"].names, problems)
    cells = store.settle(settings["Decimal mark"], conversion)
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
    net, lanes, demanded = _assembled(draft, book, own)
    net = check_product_figures(net, problems)
    if complete and not problems.failed:
        checks.check_complete(net, problems)
        if problems.failed and findings.unused:
            problems.warn(NOWHERE, f"These were not recognised: {listing(findings.unused)}.")
    if complete and not problems.failed:
        checks.check_sites(net, problems)
        if not (net.kind <= Kind.PLANT).any():
            net = starting_at_dcs(net, demanded, problems)
        checks.check_values(net, problems)
    problems.raise_errors()
    as_typed = with_stock_by_product(net, draft, demanded)
    net = with_promises_named(with_all_distances(as_typed, draft, lanes), draft)
    if complete:
        net = _checked(net, settings, demanded, problems)
    problems.raise_errors()
    code = fingerprint(net if counts_distance(net, draft, lanes) else as_typed)
    net = replace(net, understood=replace(_understood(findings), units=conversion.units))
    return replace(net, settings=settings, fingerprint=code, warnings=problems.all(), unused=tuple(findings.unused))


def _assembled(draft: Draft, book: Book, settings: Settings) -> tuple[Network, Lanes, Mask]:
    """The network as its rows give it, its lanes, and which products are in demand."""
    tables, nodes, axes, problems = draft.tables, draft.nodes, draft.axes, draft.problems
    recipes = read_recipes(tables, axes["Product"], draft.cells, problems)
    assembly = Assembly(draft, recipes)
    groups = read_groups(draft)
    tariffs, band_tariff = read_tariffs(draft)
    number_earliest_periods(draft)
    level_site, level_names, offered = assembly.places()
    assembly.fleets()
    locate_places(draft)
    lanes = read_lanes(draft, groups)
    warn_of_places(draft)
    limits, promises = read_limits(draft, groups), read_promises(draft, groups)
    draft.fill("study", 1, {})
    net = Network(
        names=nodes.names,
        kind=nodes.kind,
        node_address=nodes.address,
        level_site=level_site,
        level_names=level_names,
        lane_from=lanes.origin,
        lane_to=lanes.destination,
        lane_mode=lanes.mode,
        modes=tuple(axes["Mode"].names),
        products=axes["Product"].or_unnamed(),
        periods=axes["Period"].or_unnamed(),
        scenarios=axes["Scenario"].or_unnamed(),
        probability=read_probabilities(tables, axes["Scenario"], draft.cells, problems),
        offered=offered,
        recipes=recipes,
        cells=draft.cells,
        values=draft.values,
        judgements=_judgements(draft),
        verdicts=read_verdicts(tables, draft.cells, problems),
        settings=settings,
        source=book.name,
        sheets=book.sheets,
        tariffs=tariffs,
        band_tariff=band_tariff,
        limits=limits,
        promises=promises,
        located=tuple(draft.located.values()),
    )
    return net, lanes, assembly.demanded()


def _judgements(draft: Draft) -> tuple[Judgement, ...]:
    """With the suppliers' names spelt as Suppliers has them."""
    suppliers = draft.nodes.of_kind[Kind.SUPPLIER]

    def spelt(name: str) -> str:
        return suppliers.names[suppliers.number[name_key(name)]] if name_key(name) in suppliers.number else name

    judgements = read_judgements(draft.tables, draft.cells, draft.problems)
    return tuple(replace(each, first=spelt(each.first), second=spelt(each.second)) for each in judgements)


def _checked(net: Network, settings: Settings, demanded: Mask, problems: Problems) -> Network:
    """The checks that need every lane's distance, or values that are free of errors."""
    net = check_freight(net, demanded, problems)
    if not problems.failed:
        check_rebates(net, problems)
    check_limits(net, problems)
    check_promises(net, problems)
    check_timing(net, settings, problems)
    check_stock(net, problems)
    checks.check_co2(net, problems)
    return net


def with_overrides(net: Network, overrides: Mapping[str, Any]) -> Network:
    problems = Problems()
    values = parse_overrides(overrides, problems)
    problems.raise_errors()
    for name in ("Decimal mark", "Low and high columns"):
        if name in values and values[name] != net.settings[name]:
            raise InputError([Problem("error", f"{name} says how to read the input, so give it when reading.")])
    return net.with_settings(values)
