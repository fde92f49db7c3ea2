"""Minimising the largest of several costs that share only the sites, as with the regret over scenarios.

The rows that tie those costs to their largest are dense, and slow routing a hundredfold. So the costs' sum is routed
instead, which is best for each of them, and each gives a cut of its own (the multicut of Birge and Louveaux, 1988).
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from scxl.data.arrays import Floats, Ints
from scxl.data.program import Program
from scxl.solving.auto.split import Split


@dataclass(frozen=True, eq=False)
class Cases:
    """The objective is the variable `largest`, which `rows` hold at or above costs · x + constants, for each case.

    `of_variable` is the case that each free variable other than a site belongs to.
    """

    largest: int
    rows: Ints
    costs: Floats
    constants: Floats
    of_variable: Ints


def cases_of(program: Program) -> Cases | None:
    """None unless the objective is the largest of costs whose flows no row ties together."""
    free = program.lower < program.upper
    paid = np.flatnonzero(program.cost * free)
    if len(paid) != 1 or program.integer[paid[0]] or program.cost[paid[0]] < 0:
        return None
    largest = int(paid[0])
    column = program.matrix[:, [largest]].toarray().ravel()
    rows = np.flatnonzero(column)
    if len(rows) < 2 or (column > 0).any() or np.isfinite(program.row_lower[rows]).any():
        return None
    free[largest] = False
    row_part, variable_part = _parts(program, np.flatnonzero(free & (program.site < 0)))
    if len(np.unique(row_part[rows])) < len(rows):
        return None
    to_objective = program.cost[largest] / -column[rows]
    costs = program.matrix[rows].toarray() * to_objective[:, None]
    costs[:, largest] = 0.0
    # What costs nothing in any case goes with the first.
    of_variable = (variable_part[:, None] == row_part[rows]).argmax(axis=1)
    return Cases(largest, rows, costs, -program.row_upper[rows] * to_objective, of_variable)


def _parts(program: Program, variables: Ints) -> tuple[Ints, Ints]:
    """Number the rows and these variables, alike where rows or possible path cuts join them. Other variables get −1."""
    # It takes a tenth of a second to load, which most solves are spared.
    from scipy.sparse.csgraph import connected_components

    joined = [program.matrix != 0]
    for relays in program.relays:
        flows = np.union1d(relays.inflow, relays.outflow)
        joined.append(sparse.csr_array((np.ones(len(flows), bool), flows, [0, len(flows)]), shape=(1, program.size)))
    touches = sparse.vstack(joined, format="csr")[:, variables]
    _, part = connected_components(sparse.bmat([[None, touches], [touches.T, None]]), directed=False)
    of_variable = np.full(program.size, -1)
    of_variable[variables] = part[touches.shape[0] :]
    return part[: len(program.row_lower)], of_variable


class MinimaxSplit(Split):
    """The split of the cases' sum, whose cuts and plans are for the largest."""

    def __init__(self, program: Program, cases: Cases) -> None:
        summed = replace(program.without_rows(cases.rows), cost=cases.costs.sum(axis=0))
        super().__init__(summed.fixing(np.array([cases.largest]), np.zeros(1)))
        self.cases, self.ceiling = cases, self.ceiling_of(program)
        self.price, self.least = program.cost[cases.largest], program.lower[cases.largest]
        self.has_column = cases.of_variable[self.rest] == np.arange(len(cases.rows))[:, None]
        self.has_row = self._touched_by(self.matrix)
        # What turns a cut with the sum's site costs into one with a case's own.
        own = np.column_stack([cases.costs @ self.spread, cases.costs @ self.fixed + cases.constants])
        self.corrections = own - np.append(self.design_cost, self.constant)

    def _touched_by(self, rows: sparse.sparray) -> Floats:
        """For each case, 1 for each of these rows that holds its columns."""
        return np.asarray(abs(rows) @ self.has_column.T > 0, float).T

    def cuts(self, price: Floats, reduced: Floats, openness: Floats, added: sparse.csr_array, slopes: Floats) -> Floats:
        cuts = self.corrections + [
            self.cut(price * rows, reduced * columns, openness)
            for rows, columns in zip(self.has_row, self.has_column, strict=True)
        ]
        cuts[:, :-1] += self._touched_by(added) @ slopes
        return cuts

    def values(self, design: Floats, rest: Floats) -> Floats:
        values = super().values(design, rest)
        dearest = (self.cases.costs @ values + self.cases.constants).max()
        values[self.cases.largest] = max(dearest / self.price, self.least)
        return values


def split_of(program: Program) -> Split:
    cases = cases_of(program)
    return MinimaxSplit(program, cases) if cases else Split(program)
