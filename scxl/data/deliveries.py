"""The last leg of a large study, held as dense arrays instead of a variable for each lane, product and period."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from scxl.data.arrays import Floats, Ints, Mask


@dataclass(frozen=True, eq=False)
class Promised:
    """The deliveries that count as `near`; by group, the row in which a variable equals their sum; and by period, the
    `least` that the sum must be, which is 0 if it may fall short at a penalty."""

    near: Mask
    tie: Ints
    least: Floats


@dataclass(frozen=True, eq=False)
class Deliveries:
    """Each customer's demand in each *group*, which is a product and a period, is shared among some *options*.

    The options are the sites that deliver, and last of all going without. `cost` is per unit, by (group, customer,
    option), and infinite where there is no lane. By (group, site), `gate` is the program's variable for the site being
    open, and `tie` the row in which a variable equals what the site delivers, or −1. `room` has the most units that
    each site can deliver in each period; group g is in period g modulo their number. `levels` has the program's
    variable for each site's level being on, by (level, period).
    """

    cost: NDArray[np.float32]
    demand: Floats
    gate: Ints
    tie: Ints
    room: Floats
    levels: Ints
    promises: tuple[Promised, ...] = ()


@dataclass(frozen=True, eq=False)
class Siting:
    """A choice of sites, as `values` of a program's variables, with what deliveries then cost at the margin.

    `surcharge` is by (group, option), and `rewards` by (promise, group). Added to the deliveries' own cost, they make
    each customer's cheapest option the one that a best plan uses.
    """

    values: Floats
    objective: float
    surcharge: Floats
    rewards: Floats


def landed(
    deliveries: Deliveries,
    surcharge: Floats,
    rewards: Floats,
    groups: slice,
    options: Ints | slice = slice(None),
) -> NDArray[np.float32]:
    """The cost of some options with their surcharges and rewards, for some groups."""
    total = deliveries.cost[groups][..., options] + surcharge[groups][:, None, options].astype(np.float32)
    for promise, reward in zip(deliveries.promises, rewards, strict=True):
        if reward[groups].any():
            total += promise.near[groups][..., options] * reward[groups, None, None].astype(np.float32)
    return total
