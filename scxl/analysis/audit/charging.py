"""What the audit's subjects share to put a price on a quantity."""

from dataclasses import replace

import numpy as np

from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.network import Network
from scxl.data.plan import Charge

# A difference below this share of its two sides is rounding.
ROUNDING = 1e-8


def difference(more: Floats, less: Floats) -> Floats:
    """more − less where that is more than rounding, else 0."""
    return np.where(more - less > ROUNDING * np.maximum(more, less), more - less, 0.0)


def charge_at(net: Network, kind: str, field: str, where: tuple[Ints, Ints | int, Ints], quantity: Floats) -> Charge:
    """Quantities at a field's rates, for an entity, a product and a period each. What is not given counts as 0."""
    cells = net.cells_at(field, *where)
    rates = np.nan_to_num(net.cells.corners[cells])
    return Charge(kind, cells, rates, quantity, where[2], field=field, entity=where[0], product=where[1])


def charge_on(net: Network, kind: str, field: str, amounts: Floats | Mask) -> Charge:
    """As `charge_at`, for amounts by (entity, product, period)."""
    entity, product, period = np.nonzero(amounts)
    return charge_at(net, kind, field, (entity, product, period), amounts[entity, product, period].astype(float))


def times(charge: Charge, rates: Floats) -> Charge:
    """With its rates multiplied, corner by corner, by others. One that is not given counts as 0."""
    product = charge.rates * np.nan_to_num(rates)
    own = charge.rates * np.nan_to_num(rates).sum(axis=-1, keepdims=True) / 4
    return replace(charge, rates=product, cells=np.broadcast_to(charge.cells, product.shape[:2]), own_rates=own)


def mean_of(rates: Floats, scenarios: Floats) -> Floats:
    """Corners by (entry, scenario), averaged over the scenarios."""
    return rates[:, 0] if rates.shape[1] == 1 else np.einsum("nsk,s->nk", rates, scenarios)


def total_of(charge: Charge, scenarios: Floats) -> Floats:
    corners = charge.quantity @ mean_of(charge.rates, scenarios)
    return corners if charge.sign > 0 else -corners[::-1]
