"""The Benders subproblem: the best flows for a design, by column generation over the lanes.

With the sites fixed, a link is a plain bound, so the program stays small. Lanes are priced in as
they pay. Rows that a design may fail have a penalised slack, so there is always a solution.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from scxl.data.arrays import Floats, Ints
from scxl.solving import highs
from scxl.solving.auto.params import SUBPROBLEM
from scxl.solving.auto.split import Split, at
from scxl.solving.search import Search

TOLERANCE = 1e-7


@dataclass(frozen=True, eq=False)
class Routed:
    """`cuts` are true for the whole program, whatever was priced in. `value` is the highest at the design."""

    cuts: Floats
    value: float


class Routing:
    def __init__(self, split: Split, search: Search) -> None:
        self.split, self.search = split, search
        rises = np.flatnonzero(split.row_lower - split.shift.minimum(0).sum(axis=1) > 0)
        falls = np.flatnonzero(split.row_upper - split.shift.maximum(0).sum(axis=1) < 0)
        rows, signs = np.append(rises, falls), np.append(np.ones(len(rises)), -np.ones(len(falls)))
        self.slacks, self.height = len(rows), len(split.row_lower)
        self.penalty = SUBPROBLEM.penalty * float(np.abs(split.cost).max(initial=1.0)) + 1
        self.raises = 0
        slack = sparse.csc_array((signs, rows, np.arange(self.slacks + 1)), shape=(self.height, self.slacks))
        self.lp = highs.load(
            np.full(self.slacks, self.penalty), np.zeros(self.slacks), np.full(self.slacks, np.inf), slack,
            split.row_lower, split.row_upper, presolve="off", simplex_dual_edge_weight_strategy=2,
            simplex_scale_strategy=0,
        )  # fmt: skip
        self.moving = np.flatnonzero(np.diff(split.shift.indptr)).astype(np.int32)
        self.columns: Ints = np.zeros(0, int)
        self.bounds: Floats = np.zeros(0)
        self.idle = np.zeros(0, int)
        self.outside = np.ones(len(split.rest), bool)
        # Added rows: added · x + added_shift · design ≤ 0.
        self.added = self.no_rows = sparse.csr_array((0, len(split.rest)))
        self.added_shift = np.zeros((0, len(split.levels)))
        self.added_idle = np.zeros(0, int)
        crowd = np.bincount(split.group, minlength=1)[split.group]
        self._enter(
            np.flatnonzero((split.lower != 0) | (crowd <= SUBPROBLEM.few_columns)), np.ones(split.gates.shape[0])
        )

    def _upper(self, columns: Ints, openness: Floats) -> Floats:
        split = self.split
        return split.upper[columns] * np.minimum(
            openness[split.first_gate[columns]], openness[split.second_gate[columns]]
        )

    def _enter(self, columns: Ints, openness: Floats) -> None:
        """Take these columns into the program."""
        split, upper = self.split, self._upper(columns, openness)
        block = split.matrix[:, columns]
        if len(self.added_idle):
            block = sparse.vstack([block, self.added[:, columns]], format="csc")
        self.lp.addCols(len(columns), split.cost[columns], split.lower[columns], upper, *highs.packed(block))
        self.columns, self.bounds = np.append(self.columns, columns), np.append(self.bounds, upper)
        self.idle = np.append(self.idle, np.zeros(len(columns), int))
        self.outside[columns] = False

    def add_rows(self, new: sparse.csr_array, shift: Floats) -> None:
        """Rows that are at most 0 for every plan, and hold when nothing flows."""
        count = new.shape[0]
        held = sparse.hstack([sparse.csr_array((count, self.slacks)), new[:, self.columns]], format="csr")
        self.lp.addRows(count, np.full(count, -np.inf), np.zeros(count), *highs.packed(held))
        self.added = sparse.vstack([self.added, new], format="csr")
        self.added_shift = np.vstack([self.added_shift, shift])
        self.added_idle = np.append(self.added_idle, np.zeros(count, int))

    def _retire(self) -> None:
        """Drop the columns and added rows that have long been unused."""
        gone = self.idle > SUBPROBLEM.column_patience
        if gone.sum() > SUBPROBLEM.retired_share * len(gone):
            self.lp.deleteCols(int(gone.sum()), (self.slacks + np.flatnonzero(gone)).astype(np.int32))
            self.outside[self.columns[gone]] = True
            self.columns, self.bounds, self.idle = self.columns[~gone], self.bounds[~gone], self.idle[~gone]
        gone = self.added_idle > SUBPROBLEM.row_patience
        if gone.sum() > SUBPROBLEM.retired_share * len(gone):
            self.lp.deleteRows(int(gone.sum()), (self.height + np.flatnonzero(gone)).astype(np.int32))
            self.added, self.added_shift, self.added_idle = (
                self.added[~gone],
                self.added_shift[~gone],
                self.added_idle[~gone],
            )

    def raise_penalty(self) -> bool:
        """Raise the penalty on slack, if there is still room to."""
        if self.raises == SUBPROBLEM.most_raises:
            return False
        self.raises += 1
        self.penalty *= SUBPROBLEM.penalty_factor
        self.lp.changeColsCost(self.slacks, np.arange(self.slacks, dtype=np.int32), np.full(self.slacks, self.penalty))
        return True

    def _set(self, design: Floats, openness: Floats) -> None:
        """Move the sides and bounds to this design."""
        split, shift = self.split, (self.split.shift @ design)[self.moving]
        rows = np.append(self.moving, self.height + np.arange(len(self.added_idle))).astype(np.int32)
        lower = np.append(split.row_lower[self.moving] - shift, np.full(len(self.added_idle), -np.inf))
        self.lp.changeRowsBounds(
            len(rows), rows, lower, np.append(split.row_upper[self.moving] - shift, -self.added_shift @ design)
        )
        upper = self._upper(self.columns, openness)
        changed = np.flatnonzero(upper != self.bounds)
        self.lp.changeColsBounds(
            len(changed), (self.slacks + changed).astype(np.int32), split.lower[self.columns[changed]], upper[changed]
        )
        self.bounds = upper

    def route(self, design: Floats, perturbation: float, slack: float = 0.0, enough: float = np.inf) -> Routed:
        """Closed sites count as open by `perturbation`. Pricing stops when it could gain no more than `slack`, or once
        the design is shown to cost `enough`."""
        split, eased = self.split, np.maximum(design, perturbation)
        openness, most = split.openness(eased), SUBPROBLEM.first_columns
        self._retire()
        self._set(eased, openness)
        while True:
            with self.search.log.phase("subproblem LP"):
                highs.solve_linear(self.lp, self.search)
            price, extra = np.split(np.array(self.lp.getSolution().row_dual), [self.height])
            price[np.where(price > 0, np.isinf(split.row_lower), np.isinf(split.row_upper))] = 0.0
            reduced = split.cost - split.by_column @ price
            binding, rows = np.flatnonzero(extra < 0), self.no_rows
            if binding.size:
                rows = self.added[binding]
                reduced -= extra[binding] @ rows
            paying = np.flatnonzero(reduced < 0)
            cuts = split.cuts(price, reduced, openness, rows, -extra[binding, None] * self.added_shift[binding])
            wanted = paying[self.outside[paying] & (reduced[paying] < -TOLERANCE)]
            room = self._upper(wanted, openness)
            gain, value = reduced[wanted] * room, float(at(cuts, design).max())
            is_open = room > 2 * perturbation * split.upper[wanted]
            weight = np.where(is_open, 1.0, SUBPROBLEM.perturbed_weight / perturbation if perturbation else 0.0)
            if -(gain @ weight) <= slack or value >= enough:
                break
            wanted, gain = wanted[gain < 0], gain[gain < 0]
            order = np.lexsort((gain, split.group[wanted]))
            groups = split.group[wanted[order]]
            self._enter(wanted[order[np.arange(len(order)) - np.searchsorted(groups, groups) < most]], openness)
            most *= 2
        if perturbation:
            self.idle = (self.idle + 1) * (
                (reduced[self.columns] > SUBPROBLEM.idle_cost) & (split.lower[self.columns] == 0)
            )
            self.added_idle = (self.added_idle + 1) * (extra == 0)
        return Routed(cuts, value)

    def is_short(self) -> bool:
        """Whether the last routing needed slack."""
        return bool(highs.values_of(self.lp)[: self.slacks].max(initial=0.0) > TOLERANCE)

    def solution(self, design: Floats) -> Floats:
        """The last routing, as values of the program's variables."""
        solution, values = highs.values_of(self.lp), np.zeros(len(self.outside))
        values[self.columns] = solution[self.slacks :]
        return self.split.values(design, values)
