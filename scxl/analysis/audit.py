"""Checks a plan against the network, with none of the model's code. A plan that fails is never shown."""

from itertools import pairwise

import numpy as np

from scxl.analysis.costing import Tally, draw_up, tally
from scxl.data.arrays import Floats, Mask
from scxl.data.columns import ABSENT, SITE_KINDS, Kind, Status
from scxl.data.network import Network
from scxl.data.plan import Audit, Layer, Plan
from scxl.data.problems import RunError, listing

TOLERANCE = 2e-6


class AuditError(RunError):
    def __init__(self, faults: list[str]) -> None:
        super().__init__(
            f"The plan failed its audit, so it is not shown: {listing(faults, 4)}. Numbers that differ in size by "
            "more than a billion times can cause this. Otherwise try another solver, and please report it."
        )


class _Checks:
    def __init__(self, net: Network, plan: Plan) -> None:
        self.net = net
        self.faults: list[str] = []
        needs = np.concatenate([layer.figures.demand[layer.figures.demand > 0] for layer in plan.layers])
        # A millionth of the smallest demand is rounding even where nothing should flow.
        self.floor = float(needs.min()) if len(needs) else 1.0

    def never(self, wrong: Mask, what: str, of: str = "node") -> None:
        if wrong.any():
            first = int(np.argwhere(wrong)[0, 0])
            where = (
                self.net.describe_lane(first)
                if of == "lane"
                else (self.net.modes if of == "mode" else self.net.names)[first]
            )
            self.faults.append(f"{what} at {where}")

    def at_most(self, low: Floats, high: Floats, what: str, where: Mask | bool = True, of: str = "node") -> None:
        size = np.maximum(np.maximum(np.abs(low), np.abs(np.nan_to_num(high, posinf=0.0))), self.floor)
        self.never(~(low <= high + TOLERANCE * size) & where, what, of)

    def equal(self, left: Floats, right: Floats, what: str, where: Mask | bool = True, of: str = "node") -> None:
        self.at_most(left, right, what, where, of)
        self.at_most(right, left, what, where, of)


def audit(net: Network, plan: Plan) -> Audit:
    """Raises AuditError, naming the first rules broken."""
    checks = _Checks(net, plan)
    _check_design(checks, net, plan.chosen)
    tallies = [tally(net, plan, layer) for layer in plan.layers]
    for layer, counted in zip(plan.layers, tallies, strict=True):
        _check_flows(checks, net, layer, counted)
        _check_balances(checks, net, plan, layer, counted)
        _check_limits(checks, net, layer, counted)
    _check_sources(checks, net, [plan.layers] if plan.shape == "corners" else [(layer,) for layer in plan.layers])
    for low, high in pairwise(range(len(plan.layers)) if plan.shape in ("corners", "shared") else ()):
        _check_pair(checks, net, plan, (plan.layers[low], plan.layers[high]), (tallies[low], tallies[high]))
    if checks.faults:
        raise AuditError(list(dict.fromkeys(checks.faults)))
    accounts = (draw_up(net, plan, layer, counted) for layer, counted in zip(plan.layers, tallies, strict=True))
    return Audit(plan, tuple(accounts), net.probability)


def _check_design(checks: _Checks, net: Network, chosen: Mask) -> None:
    levels = np.bincount(net.level_site[chosen], minlength=len(net.names))
    checks.never(levels > 1, "two levels are open")
    checks.never((levels == 0) & (net.status == Status.OPEN), "Status Open is not kept")
    checks.never((levels > 0) & (net.status == Status.CLOSED), "Status Closed is not kept")
    for kind in SITE_KINDS:
        count, most = levels[net.kind == kind].sum(), net.settings[f"Most {kind.noun}s"]
        if count < (net.settings[f"Least {kind.noun}s"] or 0) or (most is not None and count > most):
            checks.faults.append(f"{count} {kind.noun}s are open")


def _check_flows(checks: _Checks, net: Network, layer: Layer, counted: Tally) -> None:
    def on_lanes(wrong: Mask) -> Mask:
        return np.bincount(layer.lane[wrong], minlength=len(net.lane_from)) > 0

    costs = net.cells.corners[:, 3] > 0
    charge = costs[net.cells_at("lane_fixed_cost", layer.lane, 0, layer.period)].any(axis=1)
    checks.never(on_lanes(~(layer.quantity > 0) | np.isinf(layer.quantity)), "a flow is not a positive number", "lane")
    checks.never(
        on_lanes(~layer.figures.usable[layer.lane, layer.product, layer.period]), "there is no such lane", "lane"
    )
    checks.never(on_lanes(charge & ~layer.charged[layer.lane, layer.period]), "a lane's Fixed cost is unpaid", "lane")
    checks.never(
        (counted.work > 0) & costs[net.values["setup_cost"]].any(axis=3) & ~layer.setups, "a Setup cost is unpaid"
    )
    busy = (counted.received + counted.sent + layer.made + layer.stock).any(axis=(1, 2))
    checks.never(busy & ~counted.is_open & (net.kind != Kind.CUSTOMER), "a closed site carries goods")
    checks.never((layer.made < 0) | ((layer.made > 0) & ~net.offered[:, :, None]), "a product is not offered")
    may_stock = layer.figures.may_stock & (net.values["holding_cost"] != ABSENT).any(axis=3)
    checks.never((layer.stock < 0) | ((layer.stock > 0) & ~may_stock), "stock is not allowed")


def _check_balances(checks: _Checks, net: Network, plan: Plan, layer: Layer, counted: Tally) -> None:
    figures, kind = layer.figures, net.kind[:, None, None]
    consumed, brought = np.zeros(net.shape), np.zeros(net.shape)
    for recipe in net.recipes:
        consumed[:, recipe.component] += recipe.quantity * layer.made[:, recipe.product] * (kind[:, 0] == Kind.PLANT)
    brought[..., 1:] = layer.stock[..., :-1]
    comes, goes = counted.received + layer.made + brought, counted.sent + consumed + layer.stock
    may_be_left = counted.bought * (plan.shape == "corners" and layer is not plan.layers[-1])
    checks.at_most(goes, comes, "more leaves than comes in", kind <= Kind.DC)
    checks.at_most(comes, goes + may_be_left, "more comes in than leaves", kind <= Kind.DC)

    customer = kind == Kind.CUSTOMER
    least = figures.demand * ~figures.may_fall_short + figures.replaced
    largest = (
        np.max([each.figures.demand for each in plan.layers], axis=0) if plan.shape == "shared" else figures.demand
    )
    checks.at_most(least, counted.received, "demand is not met", customer)
    checks.at_most(counted.received, largest + figures.replaced, "more is delivered than demanded", customer)
    checks.equal(counted.sent, figures.returned, "returns are not collected", customer)
    checks.equal(counted.sent, counted.received, "collected goods go missing", kind == Kind.COLLECTION)
    checks.equal(
        counted.scrapped, figures.scrap * counted.received, "the Scrap rate is not kept", kind == Kind.COLLECTION
    )
    lag, due = net.lag("Recovery lag"), np.zeros(net.shape)
    for period in range(lag, len(net.periods)):
        due[..., period] = counted.received[..., period - lag]
    checks.equal(counted.sent, due, "recovered goods are not sent on", kind == Kind.RECOVERY)


def _check_limits(checks: _Checks, net: Network, layer: Layer, counted: Tally) -> None:
    for field, load in counted.loads.items():
        checks.at_most(load, counted.limits[field], "a capacity is exceeded", of=_entity(field))
    checks.at_most(counted.minimum, counted.fresh_load, "a Minimum is not met")


def _entity(field: str) -> str:
    return {"lane_capacity": "lane", "mode_capacity": "mode"}.get(field, "node")


def _check_sources(checks: _Checks, net: Network, groups: list[tuple[Layer, ...]]) -> None:
    for layers in groups:
        deliveries = [np.column_stack([net.lane_to[k.lane], k.period, net.lane_from[k.lane]]) for k in layers]
        single = np.concatenate(deliveries)
        single = np.unique(single[net.exact("single_source")[single[:, 0]] == 1], axis=0)
        origins = np.zeros((len(net.names), len(net.periods)))
        np.add.at(origins, (single[:, 0], single[:, 1]), 1)
        checks.never(origins > 1, "there is more than one source")


def _check_pair(
    checks: _Checks, net: Network, plan: Plan, layers: tuple[Layer, Layer], tallies: tuple[Tally, Tally]
) -> None:
    """Neighbouring layers of a fuzzy plan rise; those of a robust plan are the same."""
    shape = (len(net.lane_from), len(net.products), len(net.periods))
    keys = [np.ravel_multi_index((layer.lane, layer.product, layer.period), shape) for layer in layers]
    arcs = np.union1d(*keys)
    low, high = (
        np.bincount(np.searchsorted(arcs, k), layer.quantity, len(arcs)) for k, layer in zip(keys, layers, strict=True)
    )
    lane = np.unravel_index(arcs, shape)[0]
    fixed = (net.kind[net.lane_from[lane]] == Kind.SUPPLIER) | (plan.shape == "shared")
    noise = TOLERANCE * np.maximum(np.maximum(low, high), checks.floor)
    wrong = (low > high + noise) | (fixed & (high > low + noise))
    checks.never(np.bincount(lane[wrong], minlength=shape[0]) > 0, "the flows of two cases do not fit together", "lane")
    checks.at_most(tallies[0].work, tallies[1].work, "work falls from one case to the next")
    checks.never(layers[0].setups != layers[1].setups, "setups differ between cases")
    checks.never(layers[0].charged != layers[1].charged, "lane charges differ between cases", "lane")
    if plan.shape == "corners" and net.settings["Fuzzy slack"] == "ordered":
        for field, load in tallies[1].loads.items():
            finite = np.isfinite(tallies[1].limits[field])
            below, above = (np.where(finite, each.limits[field], 0.0) for each in tallies)
            checks.at_most(
                below + load, above + tallies[0].loads[field], "spare capacity shrinks", finite, _entity(field)
            )
