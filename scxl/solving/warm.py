"""Solving many programs that differ only in their numbers, each from where the last one ended."""

from typing import Any

import numpy as np

from scxl.data.arrays import Floats
from scxl.data.program import Program
from scxl.solving import highs
from scxl.solving.scaling import scale

FEW_CHOICES = 100


class OutOfTime(Exception):
    pass


class WarmSolver:
    def __init__(self, gap: float) -> None:
        self.gap = gap
        self._bases: dict[tuple[object, ...], Any] = {}

    def solve(self, program: Program, seconds: float, series: str = "") -> Floats | None:
        """The best values, or None if there are none. Programs of one `series` start from each other."""
        scaled = scale(program)
        whole = len(program.choices) > 0
        options = highs.LIGHT if len(program.choices) <= FEW_CHOICES else {"mip_heuristic_run_feasibility_jump": False}
        solver = highs.load_program(scaled.program, mip_rel_gap=self.gap, **options)
        key = (series, *program.matrix.shape)
        if not whole and key in self._bases:
            solver.setBasis(self._bases[key])
        status = highs.run(solver, seconds)
        if status not in (highs.Status.kOptimal, *highs.INFEASIBLE, *highs.CUT_SHORT):
            solver.clearSolver()
            status = highs.run(solver, seconds)
        if not whole and solver.getBasis().valid:
            self._bases[key] = solver.getBasis()
        if status in highs.INFEASIBLE:
            return None
        if status != highs.Status.kOptimal:
            raise OutOfTime
        values = highs.values_of(solver)
        if whole and scaled.program.violation(np.where(program.integer, np.round(values), values)) > 1e-10:
            polished = highs.polish(scaled.program, values, seconds)[0]
            values = values if polished is None else polished
        return values * scaled.column
