"""From a draft to a checked network: once for the study, and again for each of its what-ifs."""

from dataclasses import dataclass, replace

from scxl.data.arrays import Mask
from scxl.data.columns import Kind
from scxl.data.network import Judgement, Network, Variant
from scxl.data.problems import NOWHERE, InputError, Problem, Problems, listing
from scxl.data.settings import Settings
from scxl.data.shipments import Shipments
from scxl.reading.assembly import checks
from scxl.reading.assembly.assemble import Assembly
from scxl.reading.assembly.draft import Draft
from scxl.reading.assembly.fingerprint import fingerprint
from scxl.reading.assembly.freight_checks import check_freight, check_product_figures
from scxl.reading.assembly.groups import read_groups
from scxl.reading.assembly.lane_lengths import counts_distance, with_all_distances
from scxl.reading.assembly.lane_values import Lanes, read_lanes
from scxl.reading.assembly.limit_rules import check_limits, read_limits
from scxl.reading.assembly.locating import locate_places, warn_of_places
from scxl.reading.assembly.origins import starting_at_dcs
from scxl.reading.assembly.rebates import check_rebates
from scxl.reading.assembly.service import check_promises, read_promises, with_promises_named
from scxl.reading.assembly.side_tables import read_judgements, read_probabilities, read_recipes, read_verdicts
from scxl.reading.assembly.stock import check_stock, with_stock_by_product
from scxl.reading.assembly.tariffs import read_tariffs
from scxl.reading.assembly.timing import check_timing, number_earliest_periods
from scxl.reading.assembly.what_ifs.changes import Factors, WhatIfError, change_of, changed_settings, is_for_settings
from scxl.reading.assembly.what_ifs.edits import Edits
from scxl.reading.grid import Book
from scxl.reading.mapping.findings import Findings
from scxl.reading.text.words import name_key
from scxl.reading.typed.what_ifs import WhatIfRow


@dataclass(frozen=True)
class Source:
    """`own` are the workbook's settings, without any given from outside. Ranking does not need a `complete` network."""

    book: Book
    own: Settings
    complete: bool
    findings: Findings
    factors: Factors
    shipments: Shipments | None
    what_ifs: list[WhatIfRow]


def build(draft: Draft, source: Source, settings: Settings, edits: Edits | None = None) -> Network:
    """Raises InputError with every problem found."""
    problems, findings = draft.problems, source.findings
    net, lanes, demanded = _assembled(draft, source, edits)
    net = check_product_figures(net, problems)
    if source.complete and not problems.failed:
        checks.check_complete(net, problems)
        if problems.failed and findings.unused:
            problems.warn(NOWHERE, f"These were not recognised: {listing(findings.unused)}.")
    if source.complete and not problems.failed:
        checks.check_sites(net, problems)
        if not (net.kind <= Kind.PLANT).any():
            net = starting_at_dcs(net, demanded, problems)
        checks.check_values(net, problems)
    problems.raise_errors()
    as_typed = with_stock_by_product(net, draft, demanded)
    net = with_promises_named(with_all_distances(as_typed, draft, lanes), draft)
    if source.complete:
        net = _checked(net, settings, demanded, problems)
    problems.raise_errors()
    code = fingerprint(
        net if counts_distance(net, draft, lanes) else as_typed,
        [str(row) + row.text("What-if") for row in source.what_ifs],
    )
    return replace(net, settings=settings, fingerprint=code, warnings=problems.all(), unused=tuple(findings.unused))


def variants(draft: Draft, source: Source, base: Network) -> list[Variant]:
    """The study under each what-if. Raises InputError for the faults in their rows, all together."""
    named: dict[str, list[WhatIfRow]] = {}
    for row in source.what_ifs:
        named.setdefault(name_key(row.text("What-if")), []).append(row)
    found, faults = [], list[Problem]()
    for rows in named.values():
        name, changes = rows[0].text("What-if"), tuple(map(str, rows))
        try:
            found.append(Variant(name, changes, _variant(draft.copy(), source, base, rows)))
        except WhatIfError as error:
            faults += error.problems
        except InputError as error:
            found.append(Variant(name, changes, None, error.problems))
    if faults:
        raise InputError(faults)
    return found


def _variant(draft: Draft, source: Source, base: Network, rows: list[WhatIfRow]) -> Network:
    settings = base.settings
    for row in filter(is_for_settings, rows):
        settings = changed_settings(source.book.sheets, row, settings)
    changes = [change_of(draft, row, source.factors) for row in rows if not is_for_settings(row)]
    return replace(build(draft, source, settings, Edits(changes, base)), understood=base.understood, shipments=None)


def _assembled(draft: Draft, source: Source, edits: Edits | None) -> tuple[Network, Lanes, Mask]:
    """The network as its rows give it, its lanes, and which products are in demand."""
    tables, nodes, axes, problems = draft.tables, draft.nodes, draft.axes, draft.problems
    if edits:
        edits.on_rows(draft)
    recipes = read_recipes(tables, axes["Product"], draft.cells, problems)
    assembly = Assembly(draft, recipes)
    groups = read_groups(draft)
    tariffs, band_tariff = read_tariffs(draft)
    number_earliest_periods(draft)
    level_site, level_names = assembly.places()
    if edits:
        edits.on_places(draft, groups, level_site, assembly.is_component)
    assembly.fleets()
    locate_places(draft)
    lanes = read_lanes(draft, groups)
    if edits:
        edits.on_lanes(draft, groups, lanes)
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
        offered=assembly.offered(),
        recipes=recipes,
        cells=draft.cells,
        values=draft.values,
        judgements=_judgements(draft),
        verdicts=read_verdicts(tables, draft.cells, problems),
        settings=source.own,
        source=source.book.name,
        sheets=source.book.sheets,
        shipments=source.shipments,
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
