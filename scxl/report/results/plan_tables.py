"""An audited plan as tables. Every figure here comes from the audit."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from scxl.analysis.causes import CORNER_NAMES
from scxl.analysis.serving import site_costs
from scxl.analysis.solve import Outcome
from scxl.data.arrays import Floats
from scxl.data.columns import Kind
from scxl.data.network import Network
from scxl.data.plan import LAYER_OF_CORNER, Account, Audit, Layer, sense
from scxl.data.problems import listing, locate
from scxl.data.settings import COST, title_of
from scxl.data.uncertain import as_typed
from scxl.report.pages.table import PERCENT, Table
from scxl.report.results import timeline
from scxl.report.results.rank import cost_label

FLOW_COLUMNS = (
    "From", "To", "Mode", "Product", "Period", "Scenario", "Quantity", "Quantity low", "Quantity likely",
    "Quantity likely high", "Quantity high", "Cost low", "Cost", "Cost high", "Lane charge", "From type", "To type",
    "Distance", "CO2",
)  # fmt: skip


def cases(net: Network, audit: Audit) -> Iterator[tuple[str | None, str | None, Layer, Account]]:
    """Each layer with its scenario and its fuzzy case, where it has one."""
    plan = audit.plan
    for at, (layer, account) in enumerate(zip(plan.layers, audit.accounts, strict=True)):
        case = CORNER_NAMES[len(plan.layers)][at].capitalize() or None if plan.shape == "corners" else None
        yield net.scenarios[at] if plan.shape in ("scenarios", "shared") else None, case, layer, account


def mean_over_layers(audit: Audit, amounts: list[float]) -> float:
    """From one amount for each layer: the expected value, or the rank."""
    return float(audit.expected([np.full(4, amount) for amount in amounts]).mean())


def _fuzzy_flows(net: Network, audit: Audit, by_layer: list[Floats]) -> Floats:
    """Corners for each flow of the highest layer, each taken from its own layer's corners."""
    layers = audit.plan.layers
    arcs = [(each.lane * len(net.products) + each.product) * len(net.periods) + each.period for each in layers]
    found = np.zeros((len(arcs[-1]), 4))
    for corner, at in enumerate(LAYER_OF_CORNER[len(layers)]):
        known = np.isin(arcs[at], arcs[-1])
        found[np.searchsorted(arcs[-1], arcs[at][known]), corner] = by_layer[at][known, corner]
    return found


def flow_extras(net: Network, audit: Audit) -> Iterator[tuple[Floats, Floats]]:
    """For each of `flow_groups`, the ranks of each flow's distance and CO2. They are NaN where not known."""
    distances = [account.flow_distances for account in audit.accounts]
    emitted = [account.flow_emissions for account in audit.accounts]
    if audit.plan.shape == "corners":
        distances, emitted = distances[-1:], [_fuzzy_flows(net, audit, emitted)]
    elif audit.plan.shape == "shared":
        distances, emitted = ([np.tensordot(audit.probability, each, 1)] for each in (distances, emitted))
    counted = net.uses("lane_co2", "co2_rate")
    for distance, corners in zip(distances, emitted, strict=True):
        yield distance, corners.mean(axis=1) if counted else np.full(len(corners), np.nan)


def flow_groups(net: Network, audit: Audit) -> Iterator[tuple[str | None, Layer, Floats, Floats, Floats]]:
    """For each set of flows: its scenario, its layer, and corners of each flow's quantity, cost and lane charge."""
    plan, periods = audit.plan, len(net.periods)

    def charges(layer: Layer, account: Account) -> Floats:
        """A lane's charge is shared among its products by quantity."""
        use, row = np.unique(layer.lane * periods + layer.period, return_inverse=True)
        paid = np.zeros((len(use), 4))
        charged = np.flatnonzero(layer.charged)
        paid[np.isin(use, charged)] = account.lane_charges[np.isin(charged, use)]
        return paid[row] * (layer.quantity / np.bincount(row, layer.quantity)[row])[:, None]

    top = plan.layers[-1]
    if plan.shape == "corners":
        quantity = _fuzzy_flows(net, audit, [layer.quantity[:, None] * np.ones(4) for layer in plan.layers])
        cost = _fuzzy_flows(net, audit, [account.flow_costs for account in audit.accounts])
        charge = charges(top, audit.accounts[-1])
        yield None, top, quantity, cost + charge, charge
    elif plan.shape == "shared":
        shares = np.array([charges(top, account) for account in audit.accounts])
        each = np.array([account.flow_costs for account in audit.accounts]) + shares
        cost = np.tensordot(audit.probability, each, 1)
        mean = cost.mean(axis=1)
        # The ends span the scenarios, and the middle corners keep the expected cost as the rank.
        cost[:, 0], cost[:, 3] = each[..., 0].min(axis=0), each[..., 3].max(axis=0)
        cost[:, 1] = cost[:, 2] = (4 * mean - cost[:, 0] - cost[:, 3]) / 2
        yield None, top, top.quantity[:, None] * np.ones(4), cost, np.tensordot(audit.probability, shares, 1)
    else:
        for scenario, _, layer, account in cases(net, audit):
            charge = charges(layer, account)
            yield scenario, layer, layer.quantity[:, None] * np.ones(4), account.flow_costs + charge, charge


def flows_table(net: Network, audit: Audit) -> Table:
    table = Table(FLOW_COLUMNS, alike=(FLOW_COLUMNS[6:11], FLOW_COLUMNS[11:15]))
    fuzzy, flat_top = audit.plan.shape == "corners", len(audit.plan.layers) == 4
    titles = [Kind(kind).title for kind in net.kind]
    groups = zip(flow_groups(net, audit), flow_extras(net, audit), strict=True)
    for (scenario, layer, quantity, cost, charge), extras in groups:
        charged = charge.any()
        columns = (layer.lane, layer.product, layer.period, quantity, cost, charge.mean(axis=1), *extras)
        for lane, product, period, (a, b, c, d), paid, fixed, distance, co2 in zip(
            *(column.tolist() for column in columns), strict=True
        ):
            start, end, mode = net.lane_from[lane], net.lane_to[lane], net.lane_mode[lane]
            spread = (a, b, c if flat_top else None, d) if fuzzy else (None,) * 4
            table.add(
                net.names[start], net.names[end], net.modes[mode] if mode >= 0 else None, net.products[product],
                net.periods[period], scenario, (a + b + c + d) / 4, *spread, paid[0], sum(paid) / 4, paid[3],
                fixed if charged else None, titles[start], titles[end], distance, co2,
            )  # fmt: skip
    return table


def sites_table(net: Network, audit: Audit) -> Table:
    columns = ("Name", "Kind", "Open", "Level", "Today", "Period", "Scenario", "Case", "Used", "Capacity", "Use")
    table = Table((*columns, "Change", "Cost"), formats={"Use": PERCENT}, alike=[("Used", "Capacity")])
    levels, changed = timeline.levels_by_period(net, audit.plan), timeline.changes(net, audit.plan)
    today = set(net.level_site[net.exact("today") == 1].tolist())
    marked_kinds = {net.kind[site] for site in today}
    costs = [site_costs(net, layer, account, np.full(4, 1 / 4)) for _, _, layer, account in cases(net, audit)]
    for site in net.sites.tolist():
        head = net.names[site], Kind(net.kind[site]).title
        runs = site in today if net.kind[site] in marked_kinds else None
        if (levels[site] == timeline.CLOSED).all():
            closing = audit.shares @ [each[site].sum() for each in costs] or None
            table.add(*head, False, None, runs, None, None, None, 0.0, None, None, changed.get((site, 0)), closing)
            continue
        for (scenario, case, _, account), cost in zip(cases(net, audit), costs, strict=True):
            for period, level in enumerate(levels[site].tolist()):
                is_open = level != timeline.CLOSED
                used, room = account.loads["capacity"][site, 0, period], account.limits["capacity"][site, 0, period]
                state = is_open, net.level_names[level] if is_open else None, runs
                use = used, room if is_open else None, used / room if 0 < room < np.inf else None
                when = net.periods[period], scenario, case
                table.add(*head, *state, *when, *use, changed.get((site, period)), cost[site, period])
    return table


def service_table(net: Network, audit: Audit) -> Table:
    columns = (
        "Customer", "Product", "Period", "Scenario", "Case", "Demand", "Delivered", "Shortage", "Fill rate", "Surplus",
        "Replacements", "Returned", "Demand low", "Demand high", "Source",
    )  # fmt: skip
    table = Table(columns, formats={"Fill rate": PERCENT}, alike=[columns[5:-1]])
    ranged = net.cells.ranged[net.values["demand"]].any()
    customer = (net.kind == Kind.CUSTOMER)[:, None, None]
    for scenario, case, layer, account in cases(net, audit):
        figures, sources = layer.figures, _sources(net, layer)
        where = np.nonzero((figures.demand + account.received + figures.returned > 0) & customer)
        typed = net.cells.corners[net.cells_at("demand", *where)]
        typed = typed[:, figures.weights > 0] if typed.shape[1] > 1 else typed
        amounts = (
            figures.demand,
            account.received,
            account.shortage,
            account.surplus,
            figures.replaced,
            figures.returned,
        )
        shown = (audit.plan.shape == "shared", figures.replaced.any(), figures.returned.any(), ranged, ranged)
        arrays = (*where, *(array[where] for array in amounts), typed[..., 0].min(axis=1), typed[..., 3].max(axis=1))
        for node, product, period, demand, delivered, short, *rest in zip(*(a.tolist() for a in arrays), strict=True):
            table.add(
                net.names[node], net.products[product], net.periods[period], scenario, case, demand, delivered, short,
                1 - short / demand if demand else None,
                *(v if show else None for v, show in zip(rest, shown, strict=True)),
                sources.get((node, product, period)),
            )  # fmt: skip
    return table


def _sources(net: Network, layer: Layer) -> dict[tuple[int, int, int], str]:
    """By (node, product, period): the sites that deliver, the largest first."""
    order = np.argsort(-layer.quantity, kind="stable")
    senders: dict[tuple[int, int, int], dict[str, None]] = defaultdict(dict)
    arrays = net.lane_from[layer.lane], net.lane_to[layer.lane], layer.product, layer.period
    for origin, node, product, period in zip(*(array[order].tolist() for array in arrays), strict=True):
        senders[node, product, period][net.names[origin]] = None
    return {where: listing(names, 3) for where, names in senders.items()}


def production_table(net: Network, audit: Audit) -> Table:
    table = Table(("Site", "Kind", "Product", "Period", "Scenario", "Case", "Made", "Stock"))
    for scenario, case, layer, _ in list(cases(net, audit))[: 1 if audit.plan.shape == "shared" else None]:
        for where in map(tuple, np.argwhere(layer.made + layer.stock > 0).tolist()):
            node, product, period = where
            table.add(
                net.names[node], Kind(net.kind[node]).title, net.products[product], net.periods[period],
                None if audit.plan.shape == "shared" else scenario, case, layer.made[where],
                layer.stock[where] if layer.figures.may_stock.any() else None,
            )  # fmt: skip
    return table


def costs_table(net: Network, audit: Audit) -> Table:
    table = breakdown_table(audit, "Kind", [account.costs for account in audit.accounts])
    table.headers = {"Average": cost_label(net, audit)}
    return table


def breakdown_table(audit: Audit, title: str, parts: list[dict[str, Floats]]) -> Table:
    """From each layer's corners by kind. Low and High are each kind's part of the lowest and the highest total."""
    amounts = ("Low", "Average", "High")
    table = Table((title, *amounts, "Share"), formats={"Share": PERCENT}, has_total=True, alike=[amounts])
    names = dict.fromkeys(kind for layer in parts for kind in layer)
    kinds = {kind: [layer.get(kind, np.zeros(4)) for layer in parts] for kind in names}
    expected = {kind: audit.expected(by_layer) for kind, by_layer in kinds.items()}
    by_scenario = audit.plan.shape in ("scenarios", "shared")
    cases_of = {kind: np.ravel(by_layer) if by_scenario else expected[kind] for kind, by_layer in kinds.items()}
    totals = np.sum(list(cases_of.values()), axis=0)
    low, high = totals.argmin(), len(totals) - 1 - totals[::-1].argmax()
    spent = sum(corners.mean() for kind, corners in expected.items() if kind != "Revenue")
    for kind, corners in expected.items():
        if cases_of[kind].any():
            share = corners.mean() / spent if spent and kind != "Revenue" else None
            table.add(kind, cases_of[kind][low], corners.mean(), cases_of[kind][high], share)
    table.add("Total", totals[low], sum(corners.mean() for corners in expected.values()), totals[high], None)
    return table


def scenarios_table(outcome: Outcome, audit: Audit) -> Table:
    net, foresight = outcome.net, outcome.answer.details.get("foresight") if outcome.answer else None
    others = [name for name in net.settings["Objectives"] if name != COST]
    columns = ("Scenario", "Probability", "Cost", "Penalties", "Demand", "Shortage", "Surplus", "Cost with foresight")
    table = Table((*columns, *(title_of(name) for name in others)), formats={"Probability": PERCENT})
    if audit.plan.shape in ("scenarios", "shared") and len(net.scenarios) > 1:
        for at, (scenario, _, layer, account) in enumerate(cases(net, audit)):
            table.add(
                scenario, net.probability[at], account.totals[COST].mean(), account.penalties.mean(),
                layer.figures.demand.sum(), account.shortage.sum(), account.surplus.sum(),
                None if foresight is None else foresight[at], *(sense(n) * account.totals[n].mean() for n in others),
            )  # fmt: skip
    return table


def limits_table(outcome: Outcome) -> Table:
    net = outcome.net
    table = Table(("Limit", "Sheet", "Cell", "Typed as", "Worth of one more unit", "Note"))
    for limit in sorted(outcome.limits, key=lambda limit: -(limit.worth or 0)):
        place = locate(int(net.cells.address[limit.cell]), net.sheets)
        corners = net.cells.corners[limit.cell]
        typed = corners[0] if corners[0] == corners[3] else as_typed(corners)
        table.add(limit.what, *place, typed, limit.worth, limit.note)
    return table
