"""Trying a design of a large study: its cuts, and the steps on its prices."""

import time

import numpy as np

from scxl.data.arrays import Floats
from scxl.data.deliveries import Siting
from scxl.solving.auto.explorer import Knowledge
from scxl.solving.auto.master import Master
from scxl.solving.auto.split import at
from scxl.solving.large.params import PARAMS
from scxl.solving.large.subproblem import Priced, Subproblem, Ties
from scxl.solving.search import Over


class Evaluator:
    """One thread's means of trying designs, as `auto`'s explorer is."""

    def __init__(self, known: Knowledge, ties: Ties, found: list[Siting]) -> None:
        self.known, self.split, self.search, self.found = known, known.split, known.search, found
        self.ties, self.subproblem = ties, Subproblem(ties, known.search)
        self.began, self.stepping, self.radius = time.monotonic(), 0.0, PARAMS.first_radius
        self.widest = PARAMS.widest_with_promises if ties.deliveries.promises else PARAMS.widest_fractional_radius

    @property
    def hopeless(self) -> float:
        """A design that costs this much is taken to be unable to serve all, and is priced no further."""
        ceiling, best = self.split.ceiling + self.ties.ceiling, self.search.objective
        return min(ceiling, best + PARAMS.hopeless * abs(best - self.known.floor))

    def _priced(self, design: Floats, prices: Floats, in_full: bool) -> Priced:
        if self.search.over:
            raise Over
        priced = self.subproblem.priced(design, prices, in_full)
        self.known.cuts.add(priced.cut)
        return priced

    def breaks_promise(self, design: Floats, rise: float = 0.0, by: float = 0.0) -> bool:
        """If so, cuts are added that lie below the known bound for every plan, and `rise` above it here if they can."""
        bound, rows = self.search.bound, [row for row in self.ties.uncovered(design) if at(row, design) > by]
        size = abs(bound - self.known.floor) or abs(bound) or 1.0
        for row in rows:
            cut = row * np.clip(rise / at(row, design), PARAMS.gentlest * size, PARAMS.steepest * size)
            cut[-1] += bound
            self.known.cuts.add(cut)
        return bool(rows)

    def _stepped(self, design: Floats, now: Priced, in_full: bool) -> tuple[Priced, float]:
        """One step: the better of the new prices and the present ones, and what the design costs if that is known."""
        self.radius = self.radius if in_full else min(self.radius, self.widest)
        prices, cost, is_short = self.subproblem.step(design, now, self.radius)
        if not is_short and in_full and cost < self.search.objective:
            self._keep(design, cost, prices)
        tried, promised = self._priced(design, prices, in_full), cost - now.value
        if tried.value - now.value < (PARAMS.poor_step if in_full else PARAMS.poor_fractional_step) * promised:
            narrower = self.radius / PARAMS.widening
            self.radius = narrower if narrower >= PARAMS.least_radius else PARAMS.first_radius
        elif is_short and tried.value - now.value > PARAMS.good_step * promised:
            self.radius *= PARAMS.widening
        if tried.value > now.value:
            self.subproblem.prices, now = prices, tried
        return now, np.inf if is_short else cost

    def learn(self, design: Floats, slack: float = 0.0) -> float:
        """A cut at a fractional design, with a step on the prices if it is their turn."""
        began = time.monotonic()
        self.breaks_promise(design)
        is_small = int(np.count_nonzero(self.ties.openness(design))) <= PARAMS.most_ties
        steps = is_small and self.stepping <= PARAMS.step_time_share * (began - self.began)
        now = self._priced(design, self.subproblem.prices, steps)
        if steps:
            now = self._stepped(design, now, False)[0]
            self.stepping += time.monotonic() - began
        return now.value

    def at_most(self, design: Floats) -> float:
        """What a fractional design costs with the flows of one step; infinite if those do not meet every row."""
        cost = self._stepped(design, self._priced(design, self.subproblem.prices, True), False)[1]
        return np.inf if self.breaks_promise(design) else cost

    def cost(self, design: Floats, enough: float = np.inf, insist: bool = False) -> float:
        """What a whole design costs at the least. If it is the best so far, it is kept."""
        key, search = np.packbits(design > 0.5).tobytes(), self.search
        if key in self.known.costs and not (insist and self.known.costs[key] < search.cutoff):
            return self.known.costs[key]
        if self.breaks_promise(design, min(search.objective, self.split.ceiling) - search.bound):
            return np.inf
        before, radius, self.radius = self.subproblem.prices, self.radius, PARAMS.first_radius
        now = self._priced(design, before, True)
        for _ in range(PARAMS.most_proving_steps if insist else PARAMS.most_steps):
            if now.value >= (
                min(search.cutoff, self.split.ceiling + self.ties.ceiling) if insist else min(enough, self.hopeless)
            ):
                self.subproblem.prices = before
                break
            now, cost = self._stepped(design, now, True)
            # A design that cannot be the best needs no exact price.
            if cost - now.value <= PARAMS.settled_share * max(search.tolerance, now.value - search.objective):
                break
        else:
            now = self._without_slack(design, now)
        self.known.costs[key], self.radius = now.value, radius
        return now.value

    def _without_slack(self, design: Floats, now: Priced) -> Priced:
        """Short steps may never meet every row. Wider ones do, so that a design which may be the best is kept."""
        for self.radius in PARAMS.last_radii:
            if now.value >= self.search.objective:
                break
            now, cost = self._stepped(design, now, True)
            if np.isfinite(cost):
                break
        return now

    def settle(self, design: Floats, seconds: float, insist: bool = False) -> float:
        return self.cost(design, insist=insist)

    def _keep(self, design: Floats, cost: float, prices: Floats) -> None:
        if not self.subproblem.leaves_demand(design):
            values = self.split.fixed + self.split.spread @ design
            self.found.append(Siting(values, cost, *self.ties.in_money(prices)))
            self.search.accept(values, cost, abs(cost - self.known.floor))


class CoveringMaster(Master):
    """A master whose designs nearly keep the promises. Covering cuts cost far less than pricing does."""

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator.split, evaluator.known.cuts, evaluator.known.floor)
        self.evaluator = evaluator

    def solve(self, enough: float = np.inf) -> tuple[float, Floats, Floats]:
        found = super().solve(enough)
        for _ in range(PARAMS.covering_rounds):
            if found[0] >= enough or not self.evaluator.breaks_promise(
                found[1][: self.levels], by=PARAMS.nearly_covered
            ):
                break
            found = super().solve(enough)
        return found
