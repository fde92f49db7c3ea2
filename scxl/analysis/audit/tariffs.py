"""The band that each quantity under a tariff reaches, and what it pays."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
from scipy import sparse

from scxl.analysis.audit.capacities import WORK
from scxl.analysis.audit.charging import charge_at
from scxl.analysis.audit.checks import TOLERANCE, Checks
from scxl.analysis.audit.tally import Tally
from scxl.data.arrays import Floats
from scxl.data.columns import Kind
from scxl.data.network import Network
from scxl.data.plan import Charge
from scxl.data.uses import BandUse, Billed

# A quantity within this share of a band's start is on the boundary.
ON_BOUNDARY = 1e-9


def _quantities(counted: Tally) -> tuple[dict[Billed, float], dict[Billed, list[int]]]:
    """What each tariff is paid on, and for those on lanes, the flows that make it up."""
    net, layer = counted.net, counted.layer
    totals: dict[Billed, float] = defaultdict(float)
    flows: dict[Billed, list[int]] = defaultdict(list)
    node, product, period = np.nonzero(counted.work)
    for on_lane, where, amounts in (
        (True, (layer.lane, layer.product, layer.period), layer.quantity),
        (False, (node, product, period), counted.work[node, product, period]),
    ):
        named = net.cells.corners[net.cells_at("lane_tariff" if on_lane else "tariff", *where)[:, 0], 0]
        for at in np.flatnonzero(named).tolist():
            billed = Billed(on_lane, int(where[0][at]), int(named[at]) - 1, int(where[2][at]))
            totals[billed] += float(amounts[at])
            flows[billed] += [at] * on_lane
    return totals, flows


class _Tariff:
    def __init__(self, net: Network, number: int) -> None:
        self.bands = np.flatnonzero(net.band_tariff == number)
        self.starts = net.exact("band_from")[self.bands]
        self.ends = np.append(self.starts[1:], np.inf)
        self.incremental = bool(net.exact("incremental")[self.bands[0]])
        self.rates, self.fixed = (
            net.cells.corners[net.values[field][self.bands, 0, 0, 0]] for field in ("band_cost", "band_fixed_cost")
        )

    def holding(self, quantity: float, margin: float) -> list[int]:
        return self.bands[(self.starts * (1 - margin) <= quantity) & (quantity <= self.ends * (1 + margin))].tolist()

    def amounts(self, quantity: float, reached: int) -> Floats:
        """The quantity at each band's price."""
        if self.incremental:
            return np.clip(quantity, self.starts, self.ends) - self.starts
        return quantity * (self.bands == reached)

    def cost(self, quantity: float, reached: int) -> Floats:
        return self.amounts(quantity, reached) @ self.rates + self.fixed[reached - self.bands[0]]

    def reached(self, quantity: float, claimed: int | None) -> int:
        """On a boundary, the cheaper band. Where ranges leave that open, the one that the plan claims."""
        costs = {band: self.cost(quantity, band) for band in self.holding(quantity, ON_BOUNDARY)}
        cheapest = min(costs, key=lambda band: costs[band].mean())
        if claimed is None:
            return cheapest
        own = self.cost(quantity, claimed)
        return cheapest if (costs[cheapest] <= own).all() and np.ptp(costs[cheapest]) <= np.ptp(own) else claimed


def check(checks: Checks, counted: Tally) -> None:
    net, claims = counted.net, counted.layer.bands
    tariffs = [_Tariff(net, number) for number in range(len(net.tariffs))]
    for billed, quantity in _quantities(counted)[0].items() if claims else ():
        if billed in claims and claims[billed] not in tariffs[billed.tariff].holding(quantity, TOLERANCE):
            where = net.describe_lane(billed.entity) if billed.on_lane else net.names[billed.entity]
            checks.faults.append(f"a band of {net.tariffs[billed.tariff]} is claimed but not reached at {where}")


def billing(counted: Tally) -> tuple[list[BandUse], list[Charge]]:
    net, layer = counted.net, counted.layer
    if not net.tariffs:
        return [], []
    tariffs = [_Tariff(net, number) for number in range(len(net.tariffs))]
    totals, flows = _quantities(counted)
    kind_of = {kind: name for name, kinds in WORK.items() for kind in kinds}
    by_kind: dict[str, list[BandUse]] = defaultdict(list)
    for billed, quantity in totals.items():
        tariff = tariffs[billed.tariff]
        band = tariff.reached(quantity, layer.bands.get(billed))
        kind = "Transport" if billed.on_lane else kind_of[Kind(net.kind[billed.entity])]
        by_kind[kind].append(BandUse(billed, quantity, band, tariff.cost(quantity, band)))
    charges = []
    for kind, uses in by_kind.items():
        period = np.array([use.billed.period for use in uses])
        amounts = np.zeros((len(uses), len(net.band_tariff)))
        shares = sparse.lil_array((len(layer.lane), len(uses)))
        for at, use in enumerate(uses):
            tariff, own = tariffs[use.billed.tariff], flows[use.billed]
            amounts[at, tariff.bands] = tariff.amounts(use.quantity, use.band)
            for flow in own:
                shares[flow, at] = layer.quantity[flow] / use.quantity
        owner, bands = np.nonzero(amounts)
        reached = np.array([use.band for use in uses])
        by_unit = charge_at(net, kind, "band_cost", (bands, 0, period[owner]), amounts[owner, bands])
        fixed = charge_at(net, kind, "band_fixed_cost", (reached, 0, period), np.ones(len(uses)))
        if kind != "Transport":
            sites = np.array([use.billed.entity for use in uses])
            by_unit, fixed = (
                replace(by_unit, field="tariff", entity=sites[owner]),
                replace(fixed, field="tariff", entity=sites),
            )
        charges += [replace(by_unit, shares=shares.tocsr()[:, owner]), replace(fixed, shares=shares.tocsr())]
    return [use for uses in by_kind.values() for use in uses], charges
