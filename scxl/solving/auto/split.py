"""A program split in two, as Benders decomposition needs it: the choice of sites, and the rest.

A *design* is a vector with one entry for each level that is still to be decided, from 0 to 1.
"""

from threading import Lock

import numpy as np
from scipy import sparse

from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.program import Program


def _groups(matrix: sparse.csc_array, is_balance: Mask) -> Ints:
    """Columns compete for entry within their last balance, which for a delivery is its customer's demand.

    A column that is in no balance takes its last row.
    """
    group = np.append(matrix.indices, 0)[matrix.indptr[1:] - 1]
    column = np.repeat(np.arange(matrix.shape[1]), np.diff(matrix.indptr))
    balanced = is_balance[matrix.indices]
    group[column[balanced]] = matrix.indices[balanced]
    return group


class Split:
    """The rest must meet row_lower ≤ matrix · x + shift · design ≤ row_upper, and a design its own `rules`."""

    def __init__(self, program: Program) -> None:
        self.program = program
        free = program.lower < program.upper
        opens = free & (program.site >= 0)
        self.levels = np.flatnonzero(opens & (program.echelon >= 0))
        self.echelon, self.site = program.echelon[self.levels], program.site[self.levels]
        self.rest = np.flatnonzero(free & ~opens)
        self.fixed = np.where(free, 0.0, program.lower)
        sums = np.flatnonzero(opens & (program.echelon < 0))
        of_sum, part = np.nonzero(program.site[sums, None] == self.site)
        entries = (np.append(self.levels, sums[of_sum]), np.append(np.arange(len(self.levels)), part))
        # `spread` turns a design into the program's site variables.
        self.spread = sparse.csr_array((np.ones(len(entries[0])), entries), shape=(program.size, len(self.levels)))
        self.design_cost = program.cost @ self.spread
        self.constant = float(program.cost @ self.fixed)
        self.cost, self.lower, self.upper = (array[self.rest] for array in (program.cost, program.lower, program.upper))
        self.ceiling = self.ceiling_of(program)
        self.has_choices = bool(program.integer[self.rest].any())

        matrix, shift, used = program.matrix[:, self.rest], program.matrix @ self.spread, program.matrix @ self.fixed
        mixed = np.diff(matrix.indptr) > 0
        self.place_of_row = np.cumsum(mixed) - 1
        self.floored = np.flatnonzero(self.lower)
        self.matrix, self.shift = matrix[mixed].tocsc(), shift[mixed]
        self.by_column, self.by_level = self.matrix.T, self.shift.T.tocsr()
        self.row_lower, self.row_upper = (program.row_lower - used)[mixed], (program.row_upper - used)[mixed]
        self.group = _groups(self.matrix, self.row_lower == self.row_upper)
        own = ~mixed & (abs(shift).sum(axis=1) > 0)
        self.rules = np.vstack([shift[own].toarray(), self.spread[sums].toarray()])
        self.rule_lower = np.append((program.row_lower - used)[own], np.zeros(len(sums)))
        self.rule_upper = np.append((program.row_upper - used)[own], np.ones(len(sums)))
        self.broken = bool(((program.row_lower - used > 1e-6) | (used - program.row_upper > 1e-6))[~mixed & ~own].any())

        # Each of the rest has up to two gates. The last gate is a dummy that is always open.
        links = program.links[opens[program.links.gate] & free[program.links.variable]]
        links = links[links.bound <= program.upper[links.variable] * (1 + 1e-12)]
        gates, gate = np.unique(links.gate, return_inverse=True)
        self.gates = sparse.vstack([self.spread[gates], sparse.csr_array((1, len(self.levels)))], format="csr")
        column = np.searchsorted(self.rest, links.variable)
        self.first_gate, self.second_gate = np.full((2, len(self.rest)), len(gates), np.int32)
        order = np.argsort(gate, kind="stable")
        self.first_gate[column[order]], self.second_gate[column[order[::-1]]] = gate[order], gate[order[::-1]]

    @staticmethod
    def ceiling_of(program: Program) -> float:
        """No plan can cost more than this, so a bound above it shows that there is none."""
        most = float(np.maximum(program.cost * program.lower, program.cost * program.upper).sum())
        return most + 0.01 * abs(most) + 1

    def openness(self, design: Floats) -> Floats:
        """How far each gate is open."""
        values = self.gates @ design
        values[-1] = 1.0
        return values

    def cut(self, price: Floats, reduced: Floats, openness: Floats) -> Floats:
        """The Lagrangian bound at these prices. Each paying column runs full, as far as its tighter gate allows."""
        paying = np.flatnonzero(reduced < 0)
        first, second = self.first_gate[paying], self.second_gate[paying]
        gate = np.where(openness[first] < openness[second], first, second)
        gains = np.bincount(gate, reduced[paying] * self.upper[paying], len(openness))
        priced = np.flatnonzero(price)
        sides = np.where(price[priced] > 0, self.row_lower[priced], self.row_upper[priced])
        floors = np.maximum(reduced[self.floored], 0.0) @ self.lower[self.floored]
        slope = self.design_cost - self.by_level @ price + gains @ self.gates
        rounding = 1e-14 * (np.abs(price[priced]) @ np.abs(sides) - gains.sum())
        return np.append(slope, self.constant + price[priced] @ sides + gains[-1] + floors - rounding)

    def cuts(self, price: Floats, reduced: Floats, openness: Floats, added: sparse.csr_array, slopes: Floats) -> Floats:
        """All that these prices prove, a cut to a row. `slopes` is what the price of each `added` row adds to a cut."""
        cut = self.cut(price, reduced, openness)
        cut[:-1] += slopes.sum(axis=0)
        return cut[None, :]

    def allows(self, designs: Floats) -> Mask:
        activity = designs @ self.rules.T
        return np.asarray(((activity >= self.rule_lower - 1e-9) & (activity <= self.rule_upper + 1e-9)).all(axis=-1))

    def values(self, design: Floats, rest: Floats) -> Floats:
        values = self.fixed + self.spread @ design
        values[self.rest] = rest
        return values


class Cuts:
    """What routing has taught: every design costs at least constant + slope · design, for each cut."""

    def __init__(self, levels: int) -> None:
        self._rows, self._count, self._lock = np.zeros((256, levels + 1)), 0, Lock()

    def add(self, *cuts: Floats) -> None:
        with self._lock:
            for cut in cuts:
                if self._count == len(self._rows):
                    self._rows = np.vstack([self._rows, np.zeros_like(self._rows)])
                self._rows[self._count] = cut
                self._count += 1

    def all(self) -> Floats:
        """A row for each cut: its slope, then its constant."""
        with self._lock:
            return self._rows[: self._count]


def at(cuts: Floats, design: Floats) -> Floats:
    return cuts[..., :-1] @ design + cuts[..., -1]
