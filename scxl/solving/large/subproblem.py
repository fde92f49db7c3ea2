"""What a design costs at the least: a Lagrangian bound at prices on the rows of all but the last leg.

A *step* improves the prices. It routes all that is upstream for the deliveries that the present prices ask for, and
may move demand to each customer's next-best site. Moves are pooled, so the program has no row for a customer. Slacks
on the ties keep each step within a trust region (the boxstep method of Marsten, Hogan and Blankenship, 1975).
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.deliveries import Deliveries
from scxl.solving import highs
from scxl.solving.auto.split import Split, at
from scxl.solving.large.assigning import Assigned, Moves, assign
from scxl.solving.large.covering import Covering
from scxl.solving.large.params import PARAMS
from scxl.solving.large.rents import Rents
from scxl.solving.scaling import Scaled
from scxl.solving.search import Search

# A slack below this is the solver's rounding.
USED = 1e-6
# Prices are carried down this many rows: into a site, through it, and on to its tie.
PRICING_DEPTH = 6


class Ties:
    """The last leg in the terms of a split and scaled program. `rows` are the ties, sites first, then promises."""

    def __init__(self, split: Split, scaled: Scaled, deliveries: Deliveries) -> None:
        self.split, self.money = split, scaled.objective
        dearest = float(np.max(deliveries.cost[..., :-1], where=np.isfinite(deliveries.cost[..., :-1]), initial=0.0))
        self.must = np.isinf(deliveries.cost[..., -1])
        upstream = float(
            np.abs(split.cost * scaled.objective / scaled.column[split.rest])[~split.program.integer[split.rest]].max(
                initial=0
            )
        )
        deliveries.cost[..., -1][self.must] = PARAMS.unreachable * ((dearest + upstream) or 1.0)
        self.deliveries, self.covering, self.rents = deliveries, Covering(deliveries), Rents(deliveries)
        # No plan's deliveries cost more than this.
        short = np.where(self.must, 0.0, deliveries.cost[..., -1])
        self.ceiling = float((np.maximum(short, dearest) * deliveries.demand).sum()) / self.money
        sample = deliveries.cost[0, :, :-1]
        self.usual = float(np.median(np.abs(sample[np.isfinite(sample)]))) if np.isfinite(sample).any() else 0.0
        self.usual = self.usual or upstream or 1.0
        rows = np.concatenate([deliveries.tie.ravel(), *(promise.tie for promise in deliveries.promises)])
        self.exists = rows >= 0
        self.row, self.factor = np.where(self.exists, split.place_of_row[rows], 0), scaled.row[rows] * self.exists
        gates = deliveries.gate.ravel()
        self.opening = split.spread[gates]
        self.always = np.where(np.isin(gates, split.rest), 1.0, split.fixed[gates])

    def openness(self, design: Floats) -> Floats:
        """By (group, option)."""
        sites = (self.opening @ design + self.always).reshape(self.deliveries.tie.shape)
        return np.column_stack([sites * (sites >= PARAMS.least_open), np.ones(len(sites))])

    def uncovered(self, design: Floats) -> list[Floats]:
        """The covering rows that this design breaks, in the form of cuts."""
        if not self.covering.parts:
            return []
        is_open = (self.opening @ design + self.always).reshape(self.deliveries.tie.shape)
        rows = self.covering.broken(is_open)
        return [np.append(slope @ self.opening, constant + slope @ self.always) for slope, constant in rows]

    def in_money(self, prices: Floats) -> tuple[Floats, Floats]:
        """The surcharges and the rewards."""
        each, shape = prices[self.row] * self.factor * self.money, self.deliveries.tie.shape
        sites, rewards = np.split(each, [self.deliveries.tie.size])
        return np.column_stack([sites.reshape(shape), np.zeros(shape[0])]), rewards.reshape(-1, shape[0])

    def on_rows(self, ties: Ints, amounts: Floats) -> Floats:
        return np.bincount(self.row[ties], amounts * self.factor[ties], len(self.split.row_lower)).astype(float)

    def pooled(self, moves: Moves) -> tuple[sparse.csc_array, Floats, Floats]:
        """A column for each group, pair of options and band of loss, with its cost and its most."""
        deliveries, (groups, sites) = self.deliveries, self.deliveries.tie.shape
        old, new = ((moves.group, moves.customer, option) for option in (moves.source, moves.target))
        nearer = [promise.near[new].astype(int) - promise.near[old] for promise in deliveries.promises]
        band = np.log(np.maximum(moves.loss / self.usual, 1e-30)) / np.log(PARAMS.band_ratio) + PARAMS.bands
        key = (moves.group * (sites + 1) + moves.source) * (sites + 1) + moves.target
        key = (key * (PARAMS.bands + 2) + np.clip(band, 0, PARAMS.bands + 1).astype(int)) * 3 + np.sign(sum(nearer))
        _, first, pool = np.unique(key, return_index=True, return_inverse=True)
        most = np.bincount(pool, moves.amount).astype(float)

        def mean(values: Floats) -> Floats:
            return np.bincount(pool, values * moves.amount) / most

        group, each = moves.group[first], np.arange(len(first))
        entries = [
            (group * sites + option[first], sign * (option[first] < sites))
            for option, sign in ((moves.source, 1.0), (moves.target, -1.0))
        ]
        entries += [(groups * (sites + number) + group, -mean(change)) for number, change in enumerate(nearer)]
        ties, values = (np.concatenate(arrays) for arrays in zip(*entries, strict=True))
        ties, columns = np.where(values != 0, ties, 0), np.tile(each, len(entries))
        shape = (len(self.split.row_lower), len(first))
        matrix = sparse.csc_array((values * self.factor[ties], (self.row[ties], columns)), shape=shape)
        return matrix, mean(deliveries.cost[new].astype(float) - deliveries.cost[old]) / self.money, most


@dataclass(frozen=True, eq=False)
class Priced:
    """`cut` is true for the whole study, and `value` is that cut at the design."""

    prices: Floats
    cut: Floats
    value: float
    assigned: Assigned


class _Rises:
    """Variables that only follow the design, such as a site's start: x ≥ on(t) − on(t − 1), at a cost.

    Their best prices for a design are known, so a cut has the exact cost of opening and closing without a step.
    """

    def __init__(self, split: Split) -> None:
        rows = split.matrix.tocsr()
        alone = np.flatnonzero((np.diff(rows.indptr) == 1) & (np.diff(split.shift.indptr) > 0))
        column, entry = rows.indices[rows.indptr[alone]], rows.data[rows.indptr[alone]]
        ungated = split.first_gate[column] == split.gates.shape[0] - 1
        side = np.where(entry > 0, split.row_lower[alone], split.row_upper[alone])
        lifts = ungated & np.isfinite(side) & (split.cost[column] > 0)
        lifts &= np.bincount(column[lifts], minlength=len(split.rest))[column] == 1
        self.split, self.others = split, alone[np.isin(column, column[lifts])]
        self.row, self.column, self.entry, self.side = alone[lifts], column[lifts], entry[lifts], side[lifts]

    def priced(self, design: Floats, prices: Floats) -> Floats:
        if not len(self.row):
            return prices
        split, prices = self.split, prices.copy()
        prices[self.others] = 0.0
        least = (self.side - (split.shift @ design)[self.row]) / self.entry
        cost = (split.cost - split.by_column @ prices)[self.column]
        prices[self.row] = np.maximum(cost, 0.0) / self.entry * (least >= -USED)
        return prices


def _carriers(split: Split) -> tuple[Ints, Floats]:
    """Rows such as flow ≤ room × used, where `used` is in no other row, and the price at which it breaks even.

    Without that price, a lane into a closed site would look free of its charge.
    """
    alone = np.flatnonzero((np.diff(split.matrix.indptr) == 1) & (split.cost > 0))
    row, entry = (array[split.matrix.indptr[alone]] for array in (split.matrix.indices, split.matrix.data))
    is_cover = np.isinf(np.where(entry > 0, split.row_upper[row], split.row_lower[row]))
    is_cover &= np.where(entry > 0, split.row_lower[row], split.row_upper[row]) == 0
    is_cover &= (np.diff(split.shift.indptr)[row] == 0) & (np.bincount(row, minlength=1)[row] == 1)
    return row[is_cover], (split.cost[alone] / entry)[is_cover]


class Subproblem:
    """One thread's own."""

    def __init__(self, ties: Ties, search: Search) -> None:
        self.ties, self.split, self.search = ties, ties.split, search
        split = self.split
        self.is_tie = np.isin(np.arange(len(split.row_lower)), ties.row[ties.exists])
        self.supplies = split.matrix.maximum(0).tocsr()
        # Older scipy keeps the zeros that took the place of negative entries.
        self.supplies.eliminate_zeros()
        self.balances = np.flatnonzero((split.row_lower == split.row_upper) & (np.diff(self.supplies.indptr) > 0))
        self.penalty = 4 * float(np.abs(split.cost).max(initial=1.0)) + 4 * ties.usual / ties.money
        self.basic_columns, self.basic_rows = np.zeros(len(split.rest), bool), np.ones(len(split.row_lower), bool)
        self.rises = _Rises(split)
        self.carriers = _carriers(split)
        self.feeds = self._feeding_gates()
        self.prices = self._carried_down(np.zeros(len(split.row_lower)), np.ones(len(split.row_lower), bool))

    def _feeding_gates(self) -> Mask:
        """Those of sites that deliver to no customer."""
        delivering = np.asarray(abs(self.ties.opening).sum(axis=0)).ravel() > 0
        return np.asarray(self.split.gates @ delivering.astype(float) == 0)

    def _carried_down(self, prices: Floats, rows: Mask) -> Floats:
        """These balances priced at their cheapest supply, as by shortest paths, and any other raised to that."""
        split, chosen = self.split, self.balances
        rows_carried, price = self.carriers
        prices[rows_carried] = price
        supplies, least = self.supplies[chosen], np.where(rows[chosen], -np.inf, 0.0)
        for _ in range(PRICING_DEPTH if len(chosen) else 0):
            reduced = split.cost - split.by_column @ prices
            cheapest = np.minimum.reduceat(reduced[supplies.indices] / supplies.data, supplies.indptr[:-1])
            prices[chosen] += np.maximum(cheapest, least)
        return prices

    def priced(self, design: Floats, prices: Floats, in_full: bool = False) -> Priced:
        split, ties, prices = self.split, self.ties, self.rises.priced(design, prices)
        with self.search.log.phase("pricing the last leg"):
            assigned = assign(ties.deliveries, ties.rents, *ties.in_money(prices), ties.openness(design), in_full)
        slope = assigned.slope[:, :-1].ravel() / ties.money
        cut = split.cut(prices, split.cost - split.by_column @ prices, split.openness(design))
        cut[:-1] += slope @ ties.opening
        cut[-1] += (assigned.constant + assigned.slope[:, -1].sum()) / ties.money + slope @ ties.always
        return Priced(prices, cut, float(at(cut, design)), assigned)

    def step(self, design: Floats, now: Priced, radius: float) -> tuple[Floats, float, bool]:
        """Better prices; what the design then costs; and whether that routing needed slack."""
        split, ties, assigned = self.split, self.ties, now.assigned
        assert assigned.moves is not None
        openness = split.openness(design)
        openness = np.where(
            self.feeds, np.maximum(openness, PARAMS.perturbation), openness * (openness >= PARAMS.least_open)
        )
        upper = split.upper * np.minimum(openness[split.first_gate], openness[split.second_gate])
        own = np.flatnonzero(upper > 0)
        moves, move_cost, move_most = ties.pooled(assigned.moves)
        asked = ties.on_rows(np.arange(len(ties.row)), np.append(assigned.sent[:, :-1], assigned.near))
        shift = split.shift @ design - asked
        matrix = sparse.hstack([split.matrix[:, own], moves], format="csr")
        is_live = (np.diff(matrix.indptr) > 0) & (np.isfinite(split.row_lower) | np.isfinite(split.row_upper))
        lower, higher = (split.row_lower - shift)[is_live], (split.row_upper - shift)[is_live]
        slacks, slack_cost = self._slacks(now.prices[is_live], is_live, lower, higher, radius)
        hubs = np.zeros(slacks.shape[0] - len(lower))
        lp = highs.load(
            np.concatenate([split.cost[own], move_cost, slack_cost]),
            np.concatenate([np.minimum(split.lower, upper)[own], np.zeros(len(move_cost) + len(slack_cost))]),
            np.concatenate([upper[own], move_most, np.full(len(slack_cost), np.inf)]),
            sparse.hstack(
                [sparse.vstack([matrix[is_live], sparse.csr_array((len(hubs), matrix.shape[1]))]), slacks], format="csc"
            ),
            np.append(lower, hubs),
            np.append(higher, hubs),
            presolve="off",
            simplex_dual_edge_weight_strategy=1,
        )
        basic = np.append(self.basic_columns[own], np.zeros(len(move_cost) + len(slack_cost), bool))
        if basic.any():
            highs.start_from(lp, basic, np.append(self.basic_rows[is_live], np.ones(len(hubs), bool)))
        with self.search.log.phase("upstream LP"):
            highs.solve_linear(lp, self.search)
        columns, rows = highs.basis_of(lp)
        self.basic_columns[own], self.basic_rows[is_live] = columns[: len(own)], rows[: len(lower)]
        solution, prices = lp.getSolution(), np.zeros(len(is_live))
        prices[is_live] = solution.row_dual[: len(lower)]
        prices[np.where(prices > 0, np.isinf(split.row_lower), np.isinf(split.row_upper))] = 0.0
        cost = lp.getObjectiveValue() + split.constant + split.design_cost @ design + assigned.cost / ties.money
        used = np.array(solution.col_value)[len(own) + len(move_cost) :]
        return self._carried_down(prices, ~is_live), float(cost), bool((used > USED).any())

    def _slacks(
        self, prices: Floats, is_live: Mask, lower: Floats, upper: Floats, radius: float
    ) -> tuple[sparse.csc_array, Floats]:
        """Any row that doing nothing fails may be missed at a penalty, and a tie either way at its price ± the radius.

        What the ties of a group's sites miss adds up in a further row, which has a wider radius.
        """
        ties, (groups, sites) = self.ties, self.ties.deliveries.tie.shape
        is_tie, per_row, hub = self.is_tie[is_live], np.ones(len(is_live)), np.full(len(is_live), -1)
        per_row[ties.row[ties.exists]] = ties.factor[ties.exists]
        at_sites = np.flatnonzero(ties.exists[: groups * sites])
        hub[ties.row[at_sites]] = at_sites // sites
        per_row, hub, usual = per_row[is_live], hub[is_live], ties.usual / ties.money
        rises, falls = np.flatnonzero(is_tie | (lower > 0)), np.flatnonzero(is_tie | (upper < 0))
        rows, signs = np.append(rises, falls), np.append(np.ones(len(rises)), -np.ones(len(falls)))
        wide = max(PARAMS.together * radius, 1.0)
        costs = np.where(is_tie[rows], radius * usual / per_row[rows] + signs * prices[rows], wide * self.penalty)
        joined, each = np.flatnonzero(hub[rows] >= 0), np.arange(2 * groups)
        entries = (
            np.concatenate([signs, (signs / per_row[rows])[joined], 1 - 2.0 * (each % 2)]),
            (
                np.concatenate([rows, len(lower) + hub[rows[joined]], len(lower) + each // 2]),
                np.concatenate([np.arange(len(rows)), joined, len(rows) + each]),
            ),
        )
        matrix = sparse.csc_array(entries, shape=(len(lower) + groups, len(rows) + len(each)))
        return matrix, np.append(costs, np.full(len(each), wide * usual))

    def leaves_demand(self, design: Floats) -> bool:
        """Whether some demand that must be met has no lane from an open site."""
        deliveries, is_open = self.ties.deliveries, self.ties.openness(design)[:, :-1] > 0
        for cost, sites, must, demand in zip(deliveries.cost, is_open, self.ties.must, deliveries.demand, strict=True):
            if (must & (demand > 0) & np.isinf(cost[:, np.flatnonzero(sites)]).all(axis=1)).any():
                return True
        return False
