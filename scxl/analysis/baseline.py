"""The flows that really moved, as a plan that is costed at the study's rates. No rule refuses them."""

from dataclasses import dataclass, replace

import numpy as np

from scxl.analysis.audit import account_for
from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.columns import ABSENT, ZERO, Kind, Status
from scxl.data.figures import Figures, figures_of
from scxl.data.network import Network
from scxl.data.plan import Audit, Layer, Plan
from scxl.data.schema import FIELDS
from scxl.data.shipments import Shipments

# A count of loads within this of a whole number is that number.
WHOLE = 1e-9


@dataclass(frozen=True, eq=False)
class Baseline:
    """`net` is the study with a free lane for each pair that it has none for. `lane` and `is_priced` are by shipment.

    `unexplained` is what each node sent beyond all that it had, by product. `faults` are the rules that are broken.
    """

    net: Network
    shipments: Shipments
    lane: Ints
    is_priced: Mask
    audit: Audit
    unexplained: Floats
    faults: list[str]


def _lanes_of(net: Network, shipments: Shipments, figures: Figures) -> Ints:
    """Each shipment's lane, or −1: the one of its mode, or else the cheapest where either of them names no mode."""
    count = len(net.names)
    pairs = net.lane_from.astype(np.int64) * count + net.lane_to
    wanted, order = shipments.origin.astype(np.int64) * count + shipments.destination, np.argsort(pairs, kind="stable")
    first, end = (np.searchsorted(pairs[order], wanted, side) for side in ("left", "right"))
    chosen, least = np.full(len(wanted), -1), np.full(len(wanted), np.inf)
    for step in range(int((end - first).max())):
        lane = order[np.minimum(first + step, len(order) - 1)]
        where, mode = (lane, shipments.product, shipments.period), net.lane_mode[lane]
        same_mode, any_mode = mode == shipments.mode, (mode < 0) | (shipments.mode < 0)
        cost = np.where(same_mode, -np.inf, _unit_costs(net, figures, *where))
        better = (first + step < end) & figures.usable[where] & (same_mode | any_mode) & (cost < least)
        chosen[better], least[better] = lane[better], cost[better]
    return chosen


def _unit_costs(net: Network, figures: Figures, lane: Ints, product: Ints, period: Ints) -> Floats:
    """Roughly, in full loads and with no tariff. It only chooses between modes."""
    flat, rate, distance, by_load = (
        np.nan_to_num(figures.at(net, field, lane, product, period))
        for field in ("lane_cost", "rate", "distance", "load_cost")
    )
    weight, volume = net.exact("weight")[product], net.exact("volume")[product]
    loads = np.maximum(volume / figures.load_volume[lane, 0, period], weight / figures.load_weight[lane, 0, period])
    rated = np.choose(net.exact("rate_per")[lane].astype(int), [1.0, weight, volume, loads])
    return flat + rate * distance * rated + by_load * loads


def _with_free_lanes(net: Network, origin: Ints, destination: Ints) -> tuple[Network, Ints]:
    """So that goods on a lane with no price still count where they are made and handled."""
    pairs, pair = np.unique(np.array([origin, destination]), axis=1, return_inverse=True)
    values, count = dict(net.values), pairs.shape[1]
    for field, index in net.values.items():
        if FIELDS[field].entity == "lane":
            default = {"lane_cost": ZERO, "distance": ABSENT}.get(field, FIELDS[field].default)
            values[field] = np.concatenate([index, np.full((count, *index.shape[1:]), default, index.dtype)])
    ends = np.append(net.lane_from, pairs[0]), np.append(net.lane_to, pairs[1])
    extended = replace(
        net, lane_from=ends[0], lane_to=ends[1], lane_mode=np.append(net.lane_mode, np.full(count, -1)), values=values
    )
    return extended, len(net.lane_from) + pair.ravel()


def _made_and_kept(net: Network, figures: Figures, net_sent: Floats) -> tuple[Floats, Floats, Floats]:
    """What the sources must have made, the stock where any may be kept, and what others sent beyond their means."""
    made, stock, lacking = np.zeros((3, *net.shape))
    held, is_plant = figures.opening_stock.copy(), net.kind == Kind.PLANT
    order = list(dict.fromkeys([*(recipe.product for recipe in net.recipes), *range(len(net.products))]))
    for period in range(len(net.periods)):
        need = net_sent[..., period] - held
        for product in order:
            made[:, product, period] = np.maximum(need[:, product], 0.0) * net.offered[:, product]
            for recipe in (recipe for recipe in net.recipes if recipe.product == product):
                need[:, recipe.component] += recipe.quantity * made[:, product, period] * is_plant
        lacking[..., period] = (need - made[..., period]) * (net.kind <= Kind.DC)[:, None]
        held = stock[..., period] = np.maximum(-need, 0.0) * figures.may_stock[..., period]
        lacking[..., period] += held
    return made, stock, lacking.sum(axis=2)


def _loads(net: Network, layer: Layer) -> dict[tuple[int, int], float]:
    carried = np.zeros((2, len(net.lane_from), len(net.periods)))
    for amounts, field in zip(carried, ("volume", "weight"), strict=True):
        np.add.at(amounts, (layer.lane, layer.period), layer.quantity * net.exact(field)[layer.product])
    loads = np.maximum(carried[0] / layer.figures.load_volume[:, 0], carried[1] / layer.figures.load_weight[:, 0])
    loads = np.where(net.exact("whole_loads")[:, None] == 1, np.ceil(loads - WHOLE), loads)
    return {(lane, period): float(loads[lane, period]) for lane, period in np.argwhere(loads > 0).tolist()}


def _levels(net: Network, layer: Layer) -> Mask:
    """Those that run Today. Any other site that is used has its smallest size that fits, or else its largest."""
    figures, received = layer.figures, np.zeros(net.shape)
    np.add.at(received, (net.lane_to[layer.lane], layer.product, layer.period), layer.quantity)
    load = (np.where(net.is_source[:, None, None], layer.made, received) * figures.use).sum(axis=1)
    used = np.isin(np.arange(len(net.names)), [net.lane_from[layer.lane], net.lane_to[layer.lane]])
    on = net.exact("today") == 1
    has_marks = np.isin(net.kind, net.kind[net.level_site[on]])
    runs = (used | ((net.status == Status.OPEN) & ~has_marks)) & ~np.isin(np.arange(len(used)), net.level_site[on])
    for site in np.intersect1d(np.flatnonzero(runs), net.sites).tolist():
        levels = np.flatnonzero(net.level_site == site)
        room = figures.limits["capacity"][levels, 0]
        fits, size = (room >= load[site]).all(axis=1), room.max(axis=1)
        on[levels[fits][size[fits].argmin()] if fits.any() else levels[size.argmax()]] = True
    return on


def _as_layer(net: Network, shipments: Shipments, lane: Ints) -> tuple[Layer, Floats]:
    """The shipments as flows, with what they imply at each site; and what each sent beyond its means."""
    figures, shape = figures_of(net), (len(net.lane_from), *net.shape[1:])
    arcs, arc = np.unique(np.ravel_multi_index((lane, shipments.product, shipments.period), shape), return_inverse=True)
    totals = np.bincount(arc, shipments.quantity).astype(float)
    (lane, product, period), quantity = np.unravel_index(arcs[totals > 0], shape), totals[totals > 0]
    sent, received = np.zeros((2, *net.shape))
    np.add.at(sent, (net.lane_from[lane], product, period), quantity)
    np.add.at(received, (net.lane_to[lane], product, period), quantity)
    made, stock, unexplained = _made_and_kept(net, figures, sent - received)
    used, charged = (sent + received).sum(axis=(1, 2)) > 0, np.zeros((shape[0], shape[2]), bool)
    charged[lane, period] = True
    works = np.where(net.is_source[:, None, None], made, received) > 0
    layer = Layer(figures, lane, product, period, quantity, made, stock * used[:, None, None], works, charged)
    return replace(layer, loads=_loads(net, layer)), unexplained * used[:, None]


def baseline_of(study: Network) -> Baseline | None:
    """Ranges count at their rank, and scenarios by their probability."""
    if (shipments := study.shipments) is None:
        return None
    lane = _lanes_of(study, shipments, figures_of(study))
    is_priced = lane >= 0
    net, lane[~is_priced] = _with_free_lanes(study, shipments.origin[~is_priced], shipments.destination[~is_priced])
    layer, unexplained = _as_layer(net, shipments, lane)
    on = np.repeat(_levels(net, layer)[:, None], len(net.periods), axis=1)
    audit, faults = account_for(net, Plan("single", on, (layer,)))
    return Baseline(net, shipments, lane, is_priced, audit, unexplained, faults)
