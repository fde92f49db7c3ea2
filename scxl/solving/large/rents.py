"""Rents: the multipliers of the knapsack in the cut for capacitated location (Fischetti, Ljubić and Sinnl, 2016).

At its rent, a site that is not fully open would draw no more than it has room for. Any rent gives a true cut, so it is
read from a sample. Units of demand are drawn, not customers, as a few large customers would make the estimate wild.
"""

import numpy as np

from scxl.data.arrays import Floats
from scxl.data.deliveries import Deliveries
from scxl.solving.large.params import PARAMS


class Rents:
    """The sample is by (period, draw), and each draw stands for an equal part of its period's demand."""

    def __init__(self, deliveries: Deliveries) -> None:
        self.room, (groups, customers) = deliveries.room, deliveries.demand.shape
        periods = len(self.room)
        products, self.count = groups // periods, max(PARAMS.sample // periods, PARAMS.least_sample)
        # Customer by customer, so that evenly spaced draws meet as many customers as they can.
        running = (
            deliveries.demand.reshape(products, periods, customers).transpose(1, 2, 0).reshape(periods, -1).cumsum(1)
        )
        marks = (np.arange(self.count) + 0.5) / self.count
        drawn = np.array([np.searchsorted(each, marks * each[-1]) for each in running])
        self.customer, product = np.divmod(drawn, products)
        self.group = product * periods + np.arange(periods)[:, None]
        self.cost = deliveries.cost[self.group, self.customer, :-1]
        self.near = [promise.near[self.group, self.customer, :-1] for promise in deliveries.promises]
        self.weight = np.maximum(running[:, -1:], np.finfo(float).tiny) / self.count

    def at(self, surcharge: Floats, rewards: Floats, price: Floats, openness: Floats) -> Floats:
        """By (period, site), where `price` is that of each customer's last unit."""
        is_open = openness[: len(self.room), :-1]
        room = self.room * np.where(is_open > 0, PARAMS.overdrawn, 1.0)
        binds = (room < self.weight * self.count) & (is_open < 1)
        if not binds.any():
            return np.zeros(room.shape)
        gains = price[self.group, self.customer, None] - self.cost - surcharge[:, :-1].astype(np.float32)[self.group]
        for near, reward in zip(self.near, rewards, strict=True):
            gains -= near * reward[self.group, None].astype(np.float32)
        ranked = np.sort(np.ascontiguousarray(gains.transpose(0, 2, 1)), axis=2)
        fitting = (np.where(binds, room, 0.0) / self.weight).astype(int)
        first_left_out = np.take_along_axis(ranked, np.maximum(self.count - 1 - fitting, 0)[..., None], axis=2)[..., 0]
        return np.maximum(first_left_out, 0.0).astype(float) * binds
