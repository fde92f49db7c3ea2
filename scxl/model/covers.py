"""Rows on the sites alone that every plan meets: an echelon's open capacity covers what must pass through it."""

import numpy as np

from scxl.data.arrays import Floats
from scxl.data.columns import Kind
from scxl.data.figures import Figures
from scxl.data.network import Network
from scxl.data.program import Linear
from scxl.model.builder import Builder
from scxl.model.capacities import most_load
from scxl.model.flows import Flows
from scxl.model.sites import Sites


def throughput(net: Network, figures: Figures, required: Floats) -> dict[Kind, Floats]:
    """The least of each product that plants must make, and that DCs must carry, in each period."""
    skips_dcs = (net.kind[net.lane_from] == Kind.PLANT) & (net.kind[net.lane_to] == Kind.CUSTOMER)
    direct = np.zeros(net.shape, bool)
    np.logical_or.at(direct, net.lane_to[skips_dcs], figures.usable[skips_dcs])
    bought = net.offered[net.kind == Kind.SUPPLIER].any(axis=0)[:, None]
    recovered = figures.returned.sum(axis=(0, 2))[:, None]
    return {
        Kind.PLANT: np.maximum(required.sum(axis=0) - recovered, 0.0) * ~bought,
        Kind.DC: (required * ~direct).sum(axis=0),
    }


def add_covers(builder: Builder, net: Network, sites: Sites, flows: Flows, required: Floats) -> None:
    """Σ Capacity × level ≥ load, and Σ level ≥ the fewest sites that could carry it."""
    routes, figures = flows.routes, flows.figures
    room = np.minimum(figures.limits["capacity"], most_load(net, flows))[:, 0]
    for kind, amounts in throughput(net, figures, required).items():
        levels = np.flatnonzero((net.kind[net.level_site] == kind) & (builder.upper[sites.level] > 0))
        if not builder.is_free(sites.level[levels]).any():
            continue
        works = (net.kind == kind)[:, None, None] & (routes.work > 0)
        least_use = np.where(works, figures.use, np.inf).min(axis=0)
        load = (amounts * np.where(np.isfinite(least_use), least_use, 0.0)).sum(axis=0) * (1 - 1e-9)
        # With stock, one period's demand can be met from earlier periods, so only the first stands alone.
        periods = (
            [0]
            if figures.may_stock.any()
            else {int(load.argmax()), int((load / (room[levels].sum(axis=0) + 1e-300)).argmax())}
        )
        for period in sorted(periods):
            if load[period] > 0:
                sizes = np.minimum(room[levels, period], load[period] * (1 + 2e-9))
                largest = np.zeros(len(net.names))
                np.maximum.at(largest, net.level_site[levels], sizes)
                fewest = int(np.searchsorted(np.cumsum(np.sort(largest)[::-1]), load[period])) + 1
                builder.row("cover", Linear.of(sites.level[levels], sizes), lower=load[period])
                builder.row("fewest", Linear.of(sites.level[levels]), lower=fewest)
