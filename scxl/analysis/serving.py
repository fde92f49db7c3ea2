"""Cost to serve: every cost of an audited plan, carried down the flows to the customers.

A *pool* is one product at one place in one period. All that enters it mixes, so each unit that leaves takes the same
share of its cost. A fixed cost is shared by quantity. What enters no customer's pool reaches nobody.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from scxl.data.arrays import Floats, Ints
from scxl.data.columns import ZERO, Kind
from scxl.data.network import Network
from scxl.data.plan import SHORTAGE, Account, Audit, Charge, Layer
from scxl.data.schema import FIELDS

REVENUE = "Revenue"
# The kinds of cost in each group. Any other, such as Closing or Rule penalties, belongs to no goods.
GROUPS = {
    "Goods": ("Purchasing", "Production", "Setups"),
    "Transport": ("Transport", "Lane charges", "Duty"),
    "Handling and stock": ("Handling", "Returns handling", "Stock"),
    "Site costs": ("Opening", "Startup", "Operating", "Idle capacity"),
    "CO2 cost": ("CO2",),
    "Shortage cost": (SHORTAGE,),
}
_GROUP_OF = {kind: at for at, kinds in enumerate(GROUPS.values()) for kind in kinds}
# Each step loses this share, so that goods which only go round a loop leave the equations solvable.
LEAK = 1e-15


@dataclass(frozen=True, eq=False)
class Serving:
    """By (node, product), over all periods. `costs` has a last axis of GROUPS."""

    quantity: Floats
    costs: Floats
    revenue: Floats


def amounts_of(charge: Charge, layer: Layer, corner_shares: Floats) -> Floats:
    """What each entry adds to the cost. Revenue is at its highest where the cost is at its lowest."""
    rates = charge.rates @ corner_shares[:: charge.sign]
    return charge.sign * charge.quantity * (rates[:, 0] if rates.shape[1] == 1 else rates @ layer.figures.weights)


def nodes_of(net: Network, charge: Charge) -> Ints | None:
    """The place that each entry is paid for, if it is one."""
    entity = FIELDS[charge.field].entity if charge.field else ""
    return charge.entity if entity == "node" else net.level_site[charge.entity] if entity == "level" else None


def site_costs(net: Network, layer: Layer, account: Account, corner_shares: Floats) -> Floats:
    """By (node, period): all that is paid at a site, which leaves out its lanes."""
    costs = np.zeros((len(net.names), len(net.periods)))
    for charge in account.charges:
        if (nodes := nodes_of(net, charge)) is not None:
            np.add.at(costs, (nodes, charge.period), amounts_of(charge, layer, corner_shares))
    return costs * (net.kind != Kind.CUSTOMER)[:, None]


def _shared(amounts: Floats, work: Floats) -> Floats:
    """Amounts by (node, period), shared over that period's work, or over all the site's if it has none then."""
    each = work.sum(axis=1)
    left, whole = (amounts * (each == 0)).sum(axis=1), each.sum(axis=1)
    rate = np.divide(amounts, each, out=np.zeros(each.shape), where=each > 0)
    return work * (rate + np.divide(left, whole, out=np.zeros(whole.shape), where=whole > 0)[:, None])[:, None, :]


class _Pools:
    def __init__(self, net: Network, layer: Layer, account: Account) -> None:
        self.net, self.layer, self.account = net, layer, account
        self.number = np.arange(np.prod(net.shape)).reshape(net.shape)
        self.arrives = self.number[net.lane_to[layer.lane], layer.product, layer.period]

    def own_costs(self, charge: Charge, amounts: Floats) -> Floats:
        """What a charge adds to each pool."""
        net, added = self.net, np.zeros(self.net.shape)
        if (nodes := nodes_of(net, charge)) is None:
            np.add.at(added.reshape(-1), self.arrives, self._on_flows(charge, amounts))
            return added
        varies, work = FIELDS[charge.field].varies, self.account.loads["product_capacity"]
        if "Product" in varies and charge.field != "tariff":
            np.add.at(added, (nodes, np.asarray(charge.product), charge.period), amounts)
            if charge.field == "holding_cost":
                # It is paid by the goods that are kept, in the period that they are kept for.
                added[..., -1] = 0.0
                return np.roll(added, 1, axis=2)
            return added
        by_period = np.zeros((len(net.names), len(net.periods)))
        np.add.at(by_period, (nodes, charge.period), amounts)
        if "Period" not in varies:
            return _shared(by_period.sum(axis=1, keepdims=True), work.reshape(len(work), -1, 1)).reshape(net.shape)
        return _shared(by_period, work * (net.values["tariff"][..., 0] != ZERO) if charge.field == "tariff" else work)

    def _on_flows(self, charge: Charge, amounts: Floats) -> Floats:
        layer = self.layer
        if charge.shares is not None:
            return charge.shares @ amounts
        if charge.field != "lane_fixed_cost":
            return amounts
        paid, carried = np.zeros((2, *layer.charged.shape))
        paid[charge.entity, charge.period] = amounts
        np.add.at(carried, where := (layer.lane, layer.period), layer.quantity)
        return paid[where] * layer.quantity / carried[where]

    def _moves(self) -> tuple[Ints, Ints, Floats]:
        """From which pool, into which, and how much: on lanes, into recipes, and into the next period."""
        net, layer, number = self.net, self.layer, self.number
        origin = net.lane_from[layer.lane]
        left_in = layer.period - net.lag("Recovery lag") * (net.kind[origin] == Kind.RECOVERY)
        # What a customer returns takes none of that customer's costs with it.
        carried = layer.quantity * (net.kind[origin] != Kind.CUSTOMER)
        moves = [(number[origin, layer.product, left_in], self.arrives, carried)]
        plants = net.kind == Kind.PLANT
        for recipe in net.recipes:
            used = recipe.quantity * layer.made[plants, recipe.product]
            moves.append((number[plants, recipe.component], number[plants, recipe.product], used))
        moves.append((number[..., :-1], number[..., 1:], layer.stock[..., :-1]))
        source, target, amount = (
            np.concatenate([part.ravel() for part in parts]) for parts in zip(*moves, strict=True)
        )
        return source[amount > 0], target[amount > 0], amount[amount > 0]

    def carried_down(self, own: Floats) -> Floats:
        """Each pool's whole cost, from its `own` by (pool, group)."""
        from scipy.sparse.linalg import splu

        source, target, amount = self._moves()
        if not len(amount):
            return own
        entered = self.account.received + self.layer.made
        left = np.bincount(source, amount, len(own)).astype(float).reshape(self.net.shape)
        entered[..., 1:] += self.layer.stock[..., :-1]
        left[..., -1] += self.layer.stock[..., -1]
        share = amount / np.maximum(entered, left).ravel()[source] * (1 - LEAK)
        passing = np.unique(source)
        steps = sparse.csr_array((share, (target, np.searchsorted(passing, source))), shape=(len(own), len(passing)))
        passed_on = splu(sparse.eye_array(len(passing), format="csc") - steps[passing].tocsc()).solve(own[passing])
        return own + steps @ passed_on


def cost_to_serve(net: Network, audit: Audit) -> Serving:
    """Ranges count at their rank, and scenarios by their probability."""
    quantity: Floats = np.zeros(net.shape)
    revenue: Floats = np.zeros(net.shape)
    costs: Floats = np.zeros((*net.shape, len(GROUPS)))
    for layer, account, shares in zip(audit.plan.layers, audit.accounts, audit.corner_shares, strict=True):
        pools, own = _Pools(net, layer, account), np.zeros(costs.shape)
        for charge in account.charges:
            if not (amounts := amounts_of(charge, layer, shares)).any():
                continue
            if charge.kind == REVENUE:
                revenue -= pools.own_costs(charge, amounts)
            elif charge.kind in _GROUP_OF:
                own[..., _GROUP_OF[charge.kind]] += pools.own_costs(charge, amounts)
        costs += pools.carried_down(own.reshape(-1, len(GROUPS))).reshape(costs.shape)
        quantity += account.received * shares.sum()
    is_customer = (net.kind == Kind.CUSTOMER)[:, None]
    return Serving(quantity.sum(axis=2) * is_customer, costs.sum(axis=2) * is_customer[..., None], revenue.sum(axis=2))
