"""The four objectives, as uncertain coefficients on the variables. All are minimised."""

from dataclasses import dataclass

import numpy as np

from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.columns import ABSENT, ZERO, Kind
from scxl.data.figures import average
from scxl.data.network import Network
from scxl.data.program import Linear
from scxl.data.settings import COST, DELIVERY_TIME, DETERIORATION
from scxl.data.uncertain import Corners, blend
from scxl.model.capacities import by_level, fresh_load
from scxl.model.flows import Amounts, Flows
from scxl.model.sites import Sites


@dataclass(frozen=True, eq=False)
class Term:
    """Σ factor × rate × variable, with rates as corners by (entry, scenario) and `cells` saying which they are.

    A `gain` is subtracted, which reverses its corners. A `penalty` is for missing demand.
    """

    variables: Ints
    factor: Floats
    rates: Floats
    cells: Ints | None = None
    gain: bool = False
    penalty: bool = False

    def linear(self, weights: Corners, scenarios: Floats) -> Linear:
        rates = -self.rates[..., ::-1] if self.gain else self.rates
        return Linear(self.variables, self.factor * average(blend(rates, weights), scenarios))


def _term(
    net: Network, variables: Ints, cells: Ints, factor: Floats | float = 1.0, gain: bool = False, penalty: bool = False
) -> Term:
    cells = np.where(cells == ABSENT, ZERO, cells)
    kept = (cells != ZERO).any(axis=1)
    factors = np.broadcast_to(np.asarray(factor, float), kept.shape)[kept]
    return Term(variables[kept], factors, net.cells.corners[cells[kept]], cells[kept], gain, penalty)


def terms(net: Network, sites: Sites, flows: Flows, looped: Mask, one: int, objective: str) -> list[Term]:
    if objective == COST:
        return _cost(net, sites, flows, looped, one)
    routes = flows.routes
    if objective == DETERIORATION:
        arcs = np.flatnonzero(net.lane_mode[routes.lane] >= 0)
        cells = net.cells_at(
            "deterioration", net.lane_mode[routes.lane[arcs]], routes.product[arcs], routes.period[arcs]
        )
        return [_term(net, flows.flow[arcs], cells)]
    if objective == DELIVERY_TIME:
        return [_delivery_time(net, flows)]
    return [_term(net, sites.level, net.cells_at("score", net.level_site), gain=True)]


def _cost(net: Network, sites: Sites, flows: Flows, looped: Mask, one: int) -> list[Term]:
    routes, figures, periods = flows.routes, flows.figures, len(net.periods)
    charges, setups = flows.choices.charges, flows.choices.setups

    def at(field: str, slot: Ints) -> Ints:
        return net.cells_at(field, *np.unravel_index(slot, net.shape))

    def on(field: str, amounts: Amounts) -> Term:
        return _term(net, amounts.variable, at(field, amounts.slot), penalty=field == "shortage_cost")

    capacity = np.nan_to_num(figures.limits["capacity"], posinf=0.0)
    idle = [by_level(net, sites, capacity), *((k, v, -c) for k, v, c in fresh_load(net, flows, looped))]
    sold = np.flatnonzero(figures.demand)
    surplus = flows.surplus.variable
    return [
        _term(net, sites.level, net.cells_at("fixed_cost", np.arange(len(sites.level)))),
        _term(net, flows.flow, net.cells_at("lane_cost", routes.lane, routes.product, routes.period)),
        _term(net, charges.variable, net.cells_at("lane_fixed_cost", charges.key // periods, 0, charges.key % periods)),
        on("unit_cost", flows.work),
        on("setup_cost", Amounts(setups.key, setups.variable)),
        on("holding_cost", flows.stock),
        on("shortage_cost", flows.shortage),
        *(_term(net, v, net.cells_at("idle_cost", k // periods, 0, k % periods), c) for k, v, c in idle),
        _term(net, np.full(len(sold), one), at("price", sold), figures.demand.ravel()[sold], gain=True),
        _term(net, flows.shortage.variable, at("price", flows.shortage.slot), -1.0, gain=True),
        Term(
            surplus, np.full(len(surplus), net.settings["Surplus penalty"]), np.ones((len(surplus), 1, 4)), penalty=True
        ),
    ]


def _delivery_time(net: Network, flows: Flows) -> Term:
    """Priority × time / demand on each flow into a customer. Dividing reverses a number's corners."""
    routes, corners = flows.routes, net.cells.corners
    arcs = np.flatnonzero(net.kind[net.lane_to[routes.lane]] == Kind.CUSTOMER)
    lane, product, period = routes.lane[arcs], routes.product[arcs], routes.period[arcs]
    mode, customer = net.lane_mode[lane], net.lane_to[lane]
    speed = np.full((len(arcs), net.values["speed"].shape[3]), ABSENT)
    speed[mode >= 0] = net.cells_at("speed", mode[mode >= 0], product[mode >= 0], period[mode >= 0])
    time = corners[net.cells_at("time", lane, product, period)]
    travel = corners[net.cells_at("distance", lane, product, period)] / corners[speed][..., ::-1]
    time = np.nan_to_num(np.where(np.isnan(time), travel, time))
    demand = corners[net.cells_at("demand", customer, product, period)]
    demand = np.where(demand > 0, demand, demand.mean(axis=-1, keepdims=True))
    share = np.divide(1.0, demand, out=np.zeros(demand.shape), where=demand > 0)[..., ::-1]
    rates = corners[net.cells_at("priority", customer, product, period)] * time * share
    return Term(flows.flow[arcs], np.ones(len(arcs)), rates)
