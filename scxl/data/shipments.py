"""What really moved."""

from dataclasses import dataclass

from scxl.data.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Shipments:
    """The rows of Shipments, added up for each origin, destination, mode, product and period.

    `mode` is −1 where none is named. `paid` is the sum of the Cost cells, and `billed` the quantity of the rows that
    have one. `address` is the first row's.
    """

    origin: Ints
    destination: Ints
    mode: Ints
    product: Ints
    period: Ints
    quantity: Floats
    paid: Floats
    billed: Floats
    address: Ints
    has_costs: bool
