"""Counts up and costs a plan from the network and its flows, with none of the model's code."""

from dataclasses import dataclass

import numpy as np

from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.columns import Kind
from scxl.data.network import Network
from scxl.data.plan import SHORTAGE, SURPLUS, Account, Charge, Layer, Plan
from scxl.data.settings import COST, DELIVERY_TIME, DETERIORATION, SUPPLIER_SCORE

WORK = {
    "Purchasing": (Kind.SUPPLIER,),
    "Production": (Kind.PLANT,),
    "Handling": (Kind.DC,),
    "Returns handling": (Kind.COLLECTION, Kind.RECOVERY, Kind.RECYCLING),
}


@dataclass(frozen=True, eq=False)
class Tally:
    """One layer's quantities by (node, product, period). `loads` and `limits` match, field by field."""

    is_open: Mask
    received: Floats
    sent: Floats
    bought: Floats
    scrapped: Floats
    work: Floats
    fresh_load: Floats
    minimum: Floats
    loads: dict[str, Floats]
    limits: dict[str, Floats]


def _comes_back(net: Network) -> Mask:
    """Lanes between DCs whose destination can reach their origin again through DCs."""
    between = np.flatnonzero((net.kind[net.lane_from] == Kind.DC) & (net.kind[net.lane_to] == Kind.DC))
    dcs, ends = np.unique([net.lane_from[between], net.lane_to[between]], return_inverse=True)
    start, end = ends.reshape(2, -1)
    reaches = np.zeros((len(dcs), len(dcs)), bool)
    reaches[start, end] = True
    for via in range(len(dcs)):
        reaches[reaches[:, via]] |= reaches[via]
    back = np.zeros(len(net.lane_from), bool)
    back[between] = reaches[end, start]
    return back


def tally(net: Network, plan: Plan, layer: Layer) -> Tally:
    figures, periods = layer.figures, len(net.periods)
    origin, destination, mode = net.lane_from[layer.lane], net.lane_to[layer.lane], net.lane_mode[layer.lane]

    def at_nodes(node: Ints, counted: Mask | bool = True) -> Floats:
        amounts = np.zeros(net.shape)
        np.add.at(amounts, (node, layer.product, layer.period), layer.quantity * counted)
        return amounts

    def of_level(values: Floats) -> Floats:
        amounts = np.zeros((len(net.names), 1, periods))
        amounts[net.level_site[plan.chosen]] = values[plan.chosen]
        return amounts

    def carried(entity: Ints, count: int) -> Floats:
        volumes = np.zeros((count + 1, 1, periods))
        np.add.at(
            volumes, (entity, np.zeros_like(entity), layer.period), layer.quantity * net.exact("volume")[layer.product]
        )
        return volumes[:count]

    received = at_nodes(destination)
    work = np.where(net.is_source[:, None, None], layer.made, received) * (net.kind != Kind.CUSTOMER)[:, None, None]
    circling = at_nodes(destination, _comes_back(net)[layer.lane])
    return Tally(
        is_open=np.isin(np.arange(len(net.names)), net.level_site[plan.chosen]),
        received=received,
        sent=at_nodes(origin),
        bought=at_nodes(destination, net.kind[origin] == Kind.SUPPLIER),
        scrapped=at_nodes(origin, net.kind[destination] == Kind.RECYCLING),
        work=work,
        fresh_load=((work - circling) * figures.use).sum(axis=1, keepdims=True),
        minimum=of_level(figures.minimum),
        loads={
            "capacity": (work * figures.use).sum(axis=1, keepdims=True),
            "product_capacity": work,
            "storage": (layer.stock * net.exact("volume")[:, None]).sum(axis=1, keepdims=True),
            "lane_capacity": carried(layer.lane, len(net.lane_from)),
            "mode_capacity": carried(mode, len(net.modes)),
        },
        limits={**figures.limits, "capacity": of_level(figures.limits["capacity"])},
    )


def _difference(more: Floats, less: Floats) -> Floats:
    """more − less where that is more than rounding, else 0."""
    return np.where(more - less > 1e-8 * np.maximum(more, less), more - less, 0.0)


def draw_up(net: Network, plan: Plan, layer: Layer, counted: Tally) -> Account:
    figures = layer.figures

    def mean(corners: Floats) -> Floats:
        """Corners by (entry, scenario), averaged over the scenarios. What is not given counts as 0."""
        corners = np.nan_to_num(corners)
        return corners[:, 0] if corners.shape[1] == 1 else np.einsum("nsk,s->nk", corners, figures.weights)

    def charge(field: str, amounts: Floats | Mask, sign: int = 1) -> Charge:
        where = np.nonzero(amounts)
        return Charge(net.cells_at(field, *where), amounts[where].astype(float), sign)

    def total(paid: Charge) -> Floats:
        corners = paid.quantity @ mean(net.cells.corners[paid.cells])
        return corners if paid.sign > 0 else -corners[::-1]

    customer = (net.kind == Kind.CUSTOMER)[:, None, None]
    need = figures.demand + figures.replaced
    shortage = _difference(need, counted.received) * figures.may_fall_short
    surplus = _difference(counted.received * customer, need) * (plan.shape == "shared")
    capacity = np.nan_to_num(counted.limits["capacity"], posinf=0.0)
    transport = Charge(net.cells_at("lane_cost", layer.lane, layer.product, layer.period), layer.quantity, 1)
    charges = {
        "Opening": charge("fixed_cost", plan.chosen),
        **{
            name: charge("unit_cost", counted.work * np.isin(net.kind, kinds)[:, None, None])
            for name, kinds in WORK.items()
        },
        "Setups": charge("setup_cost", layer.setups),
        "Idle capacity": charge("idle_cost", _difference(capacity, counted.fresh_load)),
        "Stock": charge("holding_cost", layer.stock),
        "Transport": transport,
        "Lane charges": charge("lane_fixed_cost", layer.charged[:, None, :]),
        SHORTAGE: charge("shortage_cost", shortage),
        "Revenue": charge("price", figures.demand - shortage, -1),
    }
    costs = {name: total(paid) for name, paid in charges.items()}
    costs[SURPLUS] = np.full(4, surplus.sum() * net.settings["Surplus penalty"])
    by_fleet = net.lane_mode[layer.lane] >= 0
    harmed = net.cells_at(
        "deterioration", net.lane_mode[layer.lane][by_fleet], layer.product[by_fleet], layer.period[by_fleet]
    )
    totals = {
        COST: np.sum(list(costs.values()), axis=0),
        DETERIORATION: total(Charge(harmed, layer.quantity[by_fleet], 1)),
        DELIVERY_TIME: layer.quantity @ mean(_time_per_unit(net, layer)),
        SUPPLIER_SCORE: total(charge("score", counted.is_open, -1)),
    }
    flow_costs = layer.quantity[:, None] * mean(net.cells.corners[transport.cells])
    lane_charges = mean(net.cells.corners[charges["Lane charges"].cells])
    return Account(
        totals,
        costs,
        tuple(charges.values()),
        flow_costs,
        lane_charges,
        counted.loads,
        counted.limits,
        counted.received,
        shortage,
        surplus,
    )


def _time_per_unit(net: Network, layer: Layer) -> Floats:
    """Priority × time / demand for each flow. It is not a number, and so 0, off the lanes into customers."""

    def corners(field: str, entity: Ints) -> Floats:
        if not len(net.values[field]):
            return np.full((len(entity), 1, 4), np.nan)
        found = net.cells.corners[net.cells_at(field, entity, layer.product, layer.period)]
        return np.where(entity[:, None, None] >= 0, found, np.nan)

    customer = net.lane_to[layer.lane]
    typed, demand = corners("time", layer.lane), corners("demand", customer)
    time = np.where(
        np.isnan(typed), corners("distance", layer.lane) / corners("speed", net.lane_mode[layer.lane])[..., ::-1], typed
    )
    demand = np.where(demand == 0, demand.sum(axis=2, keepdims=True) / 4, demand)
    return corners("priority", customer) * time / np.where(demand == 0, np.nan, demand)[..., ::-1]
