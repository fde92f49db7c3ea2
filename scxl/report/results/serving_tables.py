"""Who and what the cost is for: each customer, each site and each leg."""

from collections.abc import Sequence

import numpy as np

from scxl.analysis.serving import GROUPS, REVENUE, cost_to_serve, site_costs
from scxl.data.arrays import Floats
from scxl.data.columns import Kind
from scxl.data.network import Names, Network
from scxl.data.plan import Account, Audit, Layer
from scxl.data.settings import COST
from scxl.report.pages.table import PERCENT, Table
from scxl.report.results import timeline
from scxl.report.results.plan_tables import breakdown_table
from scxl.report.results.rank import cost_label

NOBODY = "(reaches nobody)"
# What is left over is rounding below this share of all that is spent.
ROUNDING = 1e-9


def serving_table(net: Network, audit: Audit) -> Table:
    """What reaches nobody has no Customer."""
    found, has_prices = cost_to_serve(net, audit), net.uses("price")
    columns = ("Customer", "Product", "Quantity", "Cost", "Cost per unit", *GROUPS, REVENUE, "Margin", "Margin %")
    table = Table(columns, formats={"Margin %": PERCENT}, has_total=True, alike=[("Cost", *GROUPS, REVENUE, "Margin")])
    is_used = (np.abs(found.costs).sum(axis=(0, 1)) > 0).tolist()

    def add(names: Names, quantity: float, cost: float, parts: Sequence[float | None], revenue: float) -> None:
        margin = (revenue, revenue - cost, 1 - cost / revenue if revenue else None) if has_prices else (None,) * 3
        groups = (part if used else None for part, used in zip(parts, is_used, strict=True))
        table.add(*names, quantity, cost, cost / quantity if quantity else None, *groups, *margin)

    where = np.nonzero((found.quantity > 0) | found.costs.any(axis=2))
    arrays = (*where, found.quantity[where], found.costs[where], found.revenue[where])
    for node, product, quantity, parts, revenue in zip(*(array.tolist() for array in arrays), strict=True):
        add((net.names[node], net.products[product]), quantity, sum(parts), parts, revenue)
    earned = float(found.revenue.sum())
    spent = float(audit.total(COST).mean()) + earned
    if is_left := abs(left := spent - float(found.costs.sum())) > ROUNDING * (abs(spent) + earned):
        add((None, None), 0.0, left, [None] * len(GROUPS), 0.0)
    add(("Total", None), float(found.quantity.sum()), spent, found.costs.sum(axis=(0, 1)).tolist(), earned)
    if is_left:
        table.worded = [*table.rows[:-2], [NOBODY, *table.rows[-2][1:]], table.rows[-1]]
    return table


def site_totals_table(net: Network, audit: Audit) -> Table:
    """One row for each site that is open at any time, or costs something to close."""
    layers = list(zip(audit.plan.layers, audit.accounts, audit.corner_shares, strict=True))
    cost = np.sum([site_costs(net, *each).sum(axis=1) for each in layers], axis=0)
    work = audit.shares @ np.array([account.loads["product_capacity"].sum(axis=(1, 2)) for account in audit.accounts])
    used, room = (
        np.array([getattr(a, part)["capacity"][:, 0] for a in audit.accounts]) for part in ("loads", "limits")
    )
    is_limited = (room > 0) & np.isfinite(room)
    peak = np.divide(used, room, out=np.zeros(used.shape), where=is_limited).max(axis=(0, 2))
    levels = timeline.levels_by_period(net, audit.plan)
    columns = ("Name", "Kind", "Level", "Periods open", "Quantity", "Peak use", "Cost", "Cost per unit")
    table = Table(columns, formats={"Peak use": PERCENT})
    for site in net.sites.tolist():
        held = levels[site][levels[site] != timeline.CLOSED].tolist()
        if held or cost[site]:
            sizes = " to ".join(dict.fromkeys(filter(None, (net.level_names[level] for level in held)))) or None
            state = sizes, len(held) if timeline.is_phased(net) else None
            use = work[site], peak[site] if is_limited[:, site].any() else None
            per_unit = cost[site] / work[site] if work[site] else None
            table.add(net.names[site], Kind(net.kind[site]).title, *state, *use, cost[site], per_unit)
    return table


def transport_by_flow(layer: Layer, account: Account) -> Floats:
    """Corners, with no duty and no lane charges."""
    by_flow = np.zeros((len(layer.lane), 4))
    for charge in account.charges:
        if charge.kind == "Transport" and charge.shares is not None:
            rates = charge.rates[:, 0] if charge.rates.shape[1] == 1 else layer.figures.weights @ charge.rates
            by_flow += charge.shares @ (charge.quantity[:, None] * rates)
    return by_flow


def _by_leg(net: Network, layer: Layer, account: Account) -> dict[str, Floats]:
    by_flow = transport_by_flow(layer, account)
    leg = net.kind[net.lane_from[layer.lane]].astype(int) * len(Kind) + net.kind[net.lane_to[layer.lane]]
    names = {
        code: " to ".join(Kind(kind).title for kind in divmod(code, len(Kind))) for code in np.unique(leg).tolist()
    }
    return {name: by_flow[leg == code].sum(axis=0) for code, name in names.items()} or {"Transport": np.zeros(4)}


def legs_table(net: Network, audit: Audit) -> Table:
    table = breakdown_table(
        audit, "Leg", [_by_leg(net, *each) for each in zip(audit.plan.layers, audit.accounts, strict=True)]
    )
    table.headers = {"Average": cost_label(net, audit)}
    return table
