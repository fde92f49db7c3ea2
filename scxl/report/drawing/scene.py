"""What a picture of the network shows, whatever its size and whoever draws it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.columns import Kind
from scxl.data.network import Names, Network
from scxl.data.plan import Audit

KIND_COLOURS = ("#7A5195", "#1F3864", "#2A7F9E", "#E09F3E", "#1E7B45", "#5B9E2D", "#8C5A2B")
# For the sites that serve customers. The first six stay apart for readers who confuse red and green.
AREA_COLOURS = (
    "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#6A3D9A", "#8C8C00", "#A6761D", "#E7298A",
)  # fmt: skip
CLOSED, UNSERVED = "#AEB4BC", "#6B7280"


@dataclass(frozen=True, eq=False)
class Flows:
    start: Ints
    end: Ints
    product: Ints
    period: Ints
    amount: Floats


@dataclass(frozen=True, eq=False)
class Scene:
    """`coordinates` are as `Network.coordinates`."""

    names: tuple[str, ...]
    kind: Ints
    is_open: Mask
    coordinates: Floats
    is_on_plane: bool
    flows: Flows
    products: Names = (None,)
    periods: Names = (None,)

    @cached_property
    def is_mapped(self) -> bool:
        """Whether enough places have coordinates, and not all the same."""
        known = self.coordinates[~np.isnan(self.coordinates[:, 0])]
        return 2 * len(known) >= len(self.names) and bool(np.ptp(known, axis=0).any())

    @cached_property
    def lanes(self) -> tuple[Ints, Ints, Floats]:
        """The flow between each two places, over all products and periods, the smallest first."""
        count = len(self.names)
        pairs, pair = np.unique(self.flows.start * count + self.flows.end, return_inverse=True)
        amount = np.bincount(pair, self.flows.amount, len(pairs)).astype(float)
        order = np.argsort(amount, kind="stable")
        return pairs[order] // count, pairs[order] % count, amount[order]

    @cached_property
    def source(self) -> Ints:
        """For each customer, the site that sends it the most. Otherwise −1."""
        start, end, _ = self.lanes
        source = np.full(len(self.names), -1)
        source[end] = start
        return np.where(self.kind == Kind.CUSTOMER, source, -1)

    @cached_property
    def colours(self) -> list[str]:
        """On a map, each site that serves customers shares a colour with them. Neighbours differ where they can."""
        colours = [
            KIND_COLOURS[kind] if is_open else CLOSED for kind, is_open in zip(self.kind, self.is_open, strict=True)
        ]
        if not self.is_mapped:
            return colours
        start, end, _ = self.lanes
        servers, points = np.unique(start[self.kind[end] == Kind.CUSTOMER]), np.nan_to_num(self.coordinates)
        taken = np.zeros(len(servers), int)
        for at, site in enumerate(servers):
            nearest = np.full(len(AREA_COLOURS), np.inf)
            np.minimum.at(nearest, taken[:at], np.linalg.norm(points[servers[:at]] - points[site], axis=1))
            taken[at] = nearest.argmax()
            colours[site] = AREA_COLOURS[taken[at]]
        for customer in np.flatnonzero(self.kind == Kind.CUSTOMER).tolist():
            colours[customer] = colours[self.source[customer]] if self.source[customer] >= 0 else UNSERVED
        return colours


def plan_scene(net: Network, audit: Audit) -> Scene:
    """The flows are averaged over the plan's scenarios or cases."""
    layers = audit.plan.layers
    lane, product, period = (
        np.concatenate([getattr(each, part) for each in layers]) for part in ("lane", "product", "period")
    )
    amount = np.concatenate([layer.quantity * share for layer, share in zip(layers, audit.shares, strict=True)])
    flows = Flows(net.lane_from[lane].astype(np.int64), net.lane_to[lane], product, period, amount)
    is_open = np.isin(np.arange(len(net.names)), net.level_site[audit.plan.chosen]) | (net.kind == Kind.CUSTOMER)
    return Scene(net.names, net.kind, is_open, net.coordinates, net.is_on_plane, flows, net.products, net.periods)
