"""The last leg at given surcharges, in closed form: each customer fills its cheapest options, as far as each is open.

The price of its last unit gives the Benders cut of uncapacitated location (Fischetti, Ljubić and Sinnl, 2017). The cut
holds whatever the surcharges are, and however they were found.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from scxl.data.arrays import Floats, Ints
from scxl.data.deliveries import Deliveries, landed
from scxl.solving.large.params import PARAMS
from scxl.solving.large.rents import Rents


@dataclass(frozen=True, eq=False)
class Moves:
    """Demand that could go from one option to another. `loss` is at the surcharges, and `cost` without them."""

    group: Ints
    customer: Ints
    source: Ints
    target: Ints
    amount: Floats
    loss: Floats


@dataclass(frozen=True, eq=False)
class Assigned:
    """The last leg costs at least `constant` + Σ `slope` × how far each (group, option) is open.

    `sent` is by (group, option), and `near` by (promise, group). `cost` is without surcharges and rewards.
    """

    constant: float
    slope: Floats
    sent: Floats
    near: Floats
    cost: float
    moves: Moves | None


def _in_order(costs: NDArray[np.float32]) -> Ints:
    """The positions along the last axis, cheapest first.

    Each position rides in the last bits of its cost, as numpy sorts several times faster than it ranks.
    """
    last_bits = np.uint32((1 << (costs.shape[-1] - 1).bit_length()) - 1)
    packed = (costs - costs.min(axis=-1, keepdims=True)).view(np.uint32) & ~last_bits
    packed |= np.arange(costs.shape[-1], dtype=np.uint32)
    packed.sort(axis=-1)
    return (packed & last_bits).astype(np.intp)


def assign(
    deliveries: Deliveries, rents: Rents, surcharge: Floats, rewards: Floats, openness: Floats, in_full: bool
) -> Assigned:
    """`openness` is by (group, option). Only `in_full` are the amounts and the moves worked out."""
    groups, customers, options = deliveries.cost.shape
    active = np.flatnonzero(openness.any(axis=0))
    # Single precision holds the differences between surcharges, not a large cost that they share.
    shared = np.where(openness > 0, surcharge, np.inf)[:, :-1].min(axis=1, initial=np.inf)
    shared = np.where(np.isfinite(shared), shared, 0.0)
    surcharge = surcharge - shared[:, None]
    sent, near, price = np.zeros(openness.shape), np.zeros(rewards.shape), np.zeros((groups, customers), np.float32)
    cost, moves = 0.0, []
    for part in _chunks(groups, customers * len(active)):
        demand = deliveries.demand[part]
        filling = _Filling(landed(deliveries, surcharge, rewards, part, active), openness[part][:, active])
        price[part] = filling.cost_at(filling.last)
        if in_full:
            group, customer, option, share = filling.shares()
            where, amount = (group + part.start, customer, active[option]), share * demand[group, customer]
            sent += np.bincount(where[0] * options + where[2], amount, sent.size).reshape(sent.shape)
            cost += float(amount @ deliveries.cost[where])
            for number, promise in enumerate(deliveries.promises):
                near[number] += np.bincount(where[0], amount * promise.near[where], groups)
            moves += filling.moves(part.start, active, demand)
    rent, periods = rents.at(surcharge, rewards, price, openness), len(deliveries.room)
    surcharge[:, :-1] += np.tile(rent, (groups // periods, 1))
    slope = np.zeros(openness.shape)
    for part in _chunks(groups, customers * options):
        gains = landed(deliveries, surcharge, rewards, part)
        gains -= price[part, :, None]
        slope[part] = (deliveries.demand[part, None, :].astype(np.float32) @ np.minimum(gains, 0.0, out=gains))[:, 0]
    slope[:periods, :-1] -= rent * np.where(rent > 0, deliveries.room, 0.0)
    paid = deliveries.demand * price
    constant = shared @ deliveries.demand.sum(axis=1) + paid.sum() - PARAMS.rounding * np.abs(paid).sum()
    found = Moves(*map(np.concatenate, zip(*moves, strict=True))) if in_full else None
    return Assigned(float(constant), slope * (1 + PARAMS.rounding), sent, near, cost, found)


def _chunks(groups: int, width: int) -> list[slice]:
    step = max(PARAMS.chunk // width, 1)
    return [slice(start, min(start + step, groups)) for start in range(0, groups, step)]


class _Filling:
    """By (group, customer): the options in `order`, how far each is `open`, and the place of the `last` one needed."""

    def __init__(self, costs: NDArray[np.float32], openness: Floats) -> None:
        self.costs = np.where(openness[:, None, :] > 0, costs, np.float32(np.inf)) if not openness.all() else costs
        self.order = _in_order(self.costs)
        groups, _, count = costs.shape
        # No customer goes further down its order than the least open options would take it.
        depth = int((np.cumsum(np.sort(np.where(openness > 0, openness, 1.0)), axis=1) < 1).sum(axis=1).max()) + 2
        self.order = self.order[..., :depth]
        self.open = openness.astype(np.float32).ravel()[self.order + count * np.arange(groups)[:, None, None]]
        self.filled = np.cumsum(self.open, axis=-1)
        self.last = (self.filled >= 1 - 1e-6).argmax(axis=-1)

    def _at(self, array: np.ndarray, place: Ints) -> np.ndarray:
        return array.reshape(-1, array.shape[-1])[np.arange(place.size), place.ravel()].reshape(place.shape)

    def cost_at(self, place: Ints) -> NDArray[np.float32]:
        return self._at(self.costs, self._at(self.order, place))

    def shares(self) -> tuple[Ints, Ints, Ints, Floats]:
        group, customer, place = np.nonzero(np.arange(self.order.shape[-1]) <= self.last[..., None])
        is_open, filled = self.open[group, customer, place], self.filled[group, customer, place]
        return group, customer, self.order[group, customer, place], np.minimum(is_open, 1 - filled + is_open)

    def moves(self, first_group: int, options: Ints, demand: Floats) -> list[tuple[np.ndarray, ...]]:
        """From the last option to the one after it, and into it from the one before."""
        last, found = self.last, []
        spare = np.maximum(self._at(self.filled, last) - 1, 0.0)
        before, after = np.maximum(last - 1, 0), np.minimum(last + 1, self.order.shape[-1] - 1)
        onward = np.minimum(self._at(self.open, last) - spare, self._at(self.open, after))
        for source, target, share in (
            (last, after, onward),
            (before, last, np.minimum(self._at(self.open, before), spare)),
        ):
            loss = self.cost_at(target) - self.cost_at(source)
            at = np.nonzero((source != target) & (share * demand > 0) & np.isfinite(loss))
            ends = (options[self._at(self.order, place)[at]] for place in (source, target))
            found.append((at[0] + first_group, at[1], *ends, (share * demand)[at], loss[at]))
        return found
