"""What the plan's other sites can do when one is lost. Its lanes carry nothing, and its fixed costs go on."""

from dataclasses import dataclass, replace

import numpy as np

from scxl.analysis.rerouting import Router
from scxl.data.arrays import Floats, Mask
from scxl.data.figures import Figures
from scxl.data.network import Network
from scxl.data.plan import Audit
from scxl.data.settings import COST
from scxl.solving.session import Session, Watch
from scxl.solving.warm import OutOfTime, WarmSolver

NO_ROUTING = "No routing handles all the returns, or keeps the limits, without it."
TIME_RAN_OUT = "Time ran out. Raise Time limit."


@dataclass(frozen=True)
class Rerouted:
    """With no `cost`, the `note` says why. `missed` names the kinds of floor that cannot be kept."""

    cost: float | None
    unserved: float = 0.0
    missed: tuple[str, ...] = ()
    note: str = ""


@dataclass(frozen=True, eq=False)
class Design:
    """A plan's sites, and the figures that it was made for, each with what it counts for."""

    net: Network
    on: Mask
    cases: tuple[Figures, ...]
    shares: Floats

    @staticmethod
    def of(net: Network, audit: Audit) -> "Design":
        cases = tuple(layer.figures for layer in audit.plan.layers)
        return Design(replace(net, variants_of=None, shipments=None), audit.plan.on, cases, audit.shares)

    @property
    def sites(self) -> list[int]:
        return np.unique(self.net.level_site[self.on.any(axis=1)]).tolist()

    def without(self, site: int | None, watch: Watch | None = None) -> Rerouted:
        """All that can be served is, unless its Shortage cost is cheaper; and then for the least cost."""
        net, session = self.net, Session(self.net.settings, watch)
        cut = ((net.lane_from == site) | (net.lane_to == site))[:, None, None]
        solver, cost, unserved, missed = WarmSolver(session.gap), 0.0, 0.0, dict[str, float]()
        for figures, share in zip(self.cases, self.shares.tolist(), strict=True):
            session.report("Routing" + (f" without {net.names[site]}" if site is not None else ""))
            try:
                routing = Router(net, _lost(figures, net, site, cut), self.on, solver, session).route()
            except OutOfTime:
                return Rerouted(None, note=TIME_RAN_OUT)
            if routing is None:
                return Rerouted(None, note=NO_ROUTING)
            cost += share * float(routing.audit.total(COST).mean())
            unserved, missed = unserved + share * float(routing.short.sum()), missed | routing.missed
        return Rerouted(cost, unserved, tuple(missed))


def _lost(figures: Figures, net: Network, site: int | None, cut: Mask) -> Figures:
    """Nothing is asked of the lost site."""
    runs = np.arange(len(net.names)) != site
    minimum, least_stock = figures.minimum * runs[net.level_site, None, None], figures.least_stock * runs[:, None, None]
    return replace(figures, usable=figures.usable & ~cut, minimum=minimum, least_stock=least_stock)
