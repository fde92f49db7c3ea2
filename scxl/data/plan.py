"""A plan, and the accounts that the audit draws up for it."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from scipy import sparse

from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.figures import Figures
from scxl.data.settings import SUPPLIER_SCORE
from scxl.data.uses import BandUse, Billed, LaneLoads, LimitUse, ServiceUse

# How a plan's layers relate: a single one; one for each corner, three meaning a triangle; one for each
# scenario with flows of its own; or one for each scenario, all with the same flows.
Shape = Literal["single", "corners", "scenarios", "shared"]
# For fuzzy flows in so many layers, the layer that meets each of the four corners.
LAYER_OF_CORNER = {1: (0, 0, 0, 0), 3: (0, 1, 1, 2), 4: (0, 1, 2, 3)}
SHORTAGE, SURPLUS, BREACHES = "Shortage", "Surplus", "Rule penalties"


@dataclass(frozen=True, eq=False)
class Layer:
    """One set of flows, with the figures that it is meant to meet.

    `lane`, `product`, `period` and `quantity` list the flows that are not zero. `made`, `stock` and
    `setups` have the axes (node, product, period), and `charged` has (lane, period). `loads` has how many
    are paid for, by (lane, period), and `bands` the band that is claimed wherever a tariff leaves a choice.
    """

    figures: Figures
    lane: Ints
    product: Ints
    period: Ints
    quantity: Floats
    made: Floats
    stock: Floats
    setups: Mask
    charged: Mask
    loads: Mapping[tuple[int, int], float] = field(default_factory=dict)
    bands: Mapping[Billed, int] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Plan:
    """`on` marks the levels that are open, by (level, period)."""

    shape: Shape
    on: Mask
    layers: tuple[Layer, ...]

    @property
    def chosen(self) -> Mask:
        """The levels that are open at any time."""
        return np.asarray(self.on.any(axis=1))


@dataclass(frozen=True, eq=False)
class Charge:
    """Quantities paid for at `rates`, which are corners by (entry, scenario). Revenue has a `sign` of −1.

    `cells` has the typed cell behind each rate. `shares` has, by (flow, entry), each flow's part of a lane's cost.
    Where the typed rate is multiplied by another range, `own_rates` have that one at its rank. An entry is for one
    `entity` of the kind that `field` belongs to, and for one `product` if that field may differ by product.
    """

    kind: str
    cells: Ints
    rates: Floats
    quantity: Floats
    period: Ints
    sign: int = 1
    shares: sparse.csr_array | None = None
    own_rates: Floats | None = None
    field: str = ""
    entity: Ints = dataclasses.field(default_factory=lambda: np.zeros(0, int))
    product: Ints | int = 0


@dataclass(frozen=True, eq=False)
class Account:
    """What one layer does and costs. Totals are four corners, and lower is better, so a score is negative.

    `flow_costs` has corners for each flow, and `lane_charges` for each lane and period that is charged. A flow's
    cost has its rates, its duty and its part of its lane's loads and tariff. Money is discounted. `emissions` has
    corners by source, and `flow_emissions` by flow. A flow's distance is NaN where it is not known. `limit_uses` and
    `service_uses` follow the network's limits and promises.
    """

    totals: dict[str, Floats]
    costs: dict[str, Floats]
    charges: tuple[Charge, ...]
    flow_costs: Floats
    lane_charges: Floats
    loads: dict[str, Floats]
    limits: dict[str, Floats]
    received: Floats
    shortage: Floats
    surplus: Floats
    flow_distances: Floats
    flow_emissions: Floats
    emissions: dict[str, Floats]
    lane_loads: LaneLoads
    band_uses: list[BandUse]
    limit_uses: list[LimitUse]
    service_uses: list[ServiceUse]

    @property
    def penalties(self) -> Floats:
        return np.sum([self.costs.get(kind, np.zeros(4)) for kind in (SHORTAGE, SURPLUS, BREACHES)], axis=0)


@dataclass(frozen=True, eq=False)
class Audit:
    """A plan that has passed the audit, with an account for each layer."""

    plan: Plan
    accounts: tuple[Account, ...]
    probability: Floats

    @property
    def corner_shares(self) -> Floats:
        """By (layer, corner): what each counts for in the rank of the whole."""
        if self.plan.shape == "corners":
            return np.eye(len(self.accounts))[list(LAYER_OF_CORNER[len(self.accounts)])].T / 4
        return np.outer([1.0] if self.plan.shape == "single" else self.probability, np.full(4, 1 / 4))

    @property
    def shares(self) -> Floats:
        """What each layer counts for."""
        return self.corner_shares.sum(axis=1)

    def expected(self, by_layer: list[Floats]) -> Floats:
        """Four corners from each layer's: averaged over scenarios, or each from its own fuzzy layer."""
        if self.plan.shape == "corners":
            return np.array([by_layer[layer][k] for k, layer in enumerate(LAYER_OF_CORNER[len(by_layer)])])
        return by_layer[0] if self.plan.shape == "single" else self.probability @ np.array(by_layer)

    def total(self, objective: str) -> Floats:
        return self.expected([account.totals[objective] for account in self.accounts])

    def by_scenario(self, objective: str) -> Floats:
        return np.array([account.totals[objective].mean() for account in self.accounts])

    def range(self, objective: str) -> Floats:
        """The objective's corners as a planner reads them. Its ends span every scenario."""
        corners = self.total(objective).copy()
        if self.plan.shape in ("scenarios", "shared"):
            totals = np.array([account.totals[objective] for account in self.accounts])
            corners[0], corners[3] = totals.min(), totals.max()
        return np.sort(sense(objective) * corners)


def sense(objective: str) -> int:
    """Multiply by this to go between an objective as it is minimised and as it is read."""
    return -1 if objective == SUPPLIER_SCORE else 1
