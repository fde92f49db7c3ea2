"""What to call the one figure that stands for a range, and the true mean beside it."""

from collections.abc import Iterable

import numpy as np

from scxl.data.arrays import Floats
from scxl.data.network import Network
from scxl.data.plan import Audit
from scxl.data.settings import COST
from scxl.methods.wording import has_ranges

RANK_COST, EXPECTED_COST, TOTAL_COST = "Planning cost (rank)", "Expected cost", "Total cost"
RANK_NOTE = "The rank counts a range as (low + 2 × likely + high) / 4, or as its middle. It need not be the mean."


def spans_scenarios(net: Network, audit: Audit) -> bool:
    return audit.plan.shape in ("scenarios", "shared") and len(net.scenarios) > 1


def cost_label(net: Network, audit: Audit) -> str:
    low, *_, high = audit.range(COST)
    if low == high:
        return TOTAL_COST
    return EXPECTED_COST if spans_scenarios(net, audit) and not has_ranges(net) else RANK_COST


def shared_label(labels: Iterable[str]) -> str:
    """One header for several plans' costs. An exact cost is its own expected value, and its own rank."""
    return max(labels, key=(TOTAL_COST, EXPECTED_COST, RANK_COST).index, default=TOTAL_COST)


def mean_cost(net: Network, audit: Audit) -> float | None:
    """The planned quantities' mean cost, with each rate drawn as in a stress test. Fuzzy shipments have none."""
    if audit.plan.shape == "corners":
        return None
    gains = []
    for layer, account in zip(audit.plan.layers, audit.accounts, strict=True):
        gain = 0.0
        for charge in account.charges:
            lean = _mean_less_rank(charge.rates)
            per_unit = lean[:, 0] if lean.shape[1] == 1 else lean @ layer.figures.weights
            gain += charge.sign * float(charge.quantity @ per_unit)
        gains.append(np.full(4, gain))
    return float((audit.total(COST) + audit.expected(gains)).mean())


def _mean_less_rank(corners: Floats) -> Floats:
    """The centre of the area under a range's shape, less the mean of its corners: 0 if the shape is symmetric."""
    a, b, c, d = np.moveaxis(corners, -1, 0)
    rise, fall, widths = b - a, d - c, (d - a) + (c - b)
    return np.divide(fall**2 - rise**2, 12 * widths, out=np.zeros(widths.shape), where=widths > 0)
