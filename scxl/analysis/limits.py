"""The capacities that a plan fills, and what one more unit of each would save."""

import time
from dataclasses import dataclass, replace

import numpy as np

from scxl.data.arrays import Floats
from scxl.data.columns import ABSENT
from scxl.data.network import Network
from scxl.data.plan import Audit, Plan
from scxl.data.program import Program
from scxl.data.schema import FIELDS
from scxl.data.settings import COST
from scxl.methods import METHODS
from scxl.methods.base import Run
from scxl.model.supply_chain import Model
from scxl.solving.warm import OutOfTime, WarmSolver


@dataclass(frozen=True)
class FullLimit:
    """One typed capacity. `worth` is None where it was not worked out."""

    cell: int
    what: str
    worth: float | None = None


def full_limits(net: Network, audit: Audit) -> list[FullLimit]:
    """The capacities that are used up in some period and layer."""
    level_of = np.zeros(len(net.names), int)
    level_of[net.level_site[audit.plan.chosen]] = np.flatnonzero(audit.plan.chosen)
    found: dict[int, FullLimit] = {}
    for layer, account in zip(audit.plan.layers, audit.accounts, strict=True):
        for field, load in account.loads.items():
            for entity, product, period in np.argwhere(
                (load > 0) & (load >= account.limits[field] * (1 - 1e-7))
            ).tolist():
                index, kind = net.values[field], FIELDS[field].entity
                cells = net.cells_at(
                    field, np.array([level_of[entity] if kind == "level" else entity]), product, period
                )[0]
                name = (
                    net.describe_lane(entity)
                    if kind == "lane"
                    else (net.modes if kind == "mode" else net.names)[entity]
                )
                detail = net.qualifier(
                    product if field == "product_capacity" else None, period if index.shape[2] > 1 else None
                )
                for cell in (cells[layer.figures.weights > 0] if len(cells) > 1 else cells).tolist():
                    if cell > ABSENT:
                        found.setdefault(cell, FullLimit(cell, f"{FIELDS[field].name} of {name}{detail}"))
    return list(found.values())


def valued(run: Run, audit: Audit, seconds: float) -> list[FullLimit]:
    """Solve again with each full capacity one unit higher, keeping every yes/no choice.

    A dual value would be quicker, but it overstates the saving wherever two limits bind at once.
    """
    net, limits = run.net, full_limits(run.net, audit)
    method = METHODS[net.settings["Method"]]
    if run.objectives != (COST,) or method.extra_solves(net) or not limits or seconds <= 0:
        return limits
    solver, deadline = WarmSolver(0.0), time.monotonic() + seconds

    def best(corners: Floats) -> float:
        if time.monotonic() > deadline or run.session.watch.stop.is_set():
            raise OutOfTime
        changed = net.with_corners(corners)
        model = method.model(changed, design=audit.plan.chosen)
        goal = method.goal(replace(run, net=changed), model, COST).linear
        values = solver.solve(_with_choices(model, audit.plan).minimising(goal), deadline - time.monotonic())
        return np.nan if values is None else goal.at(values)

    try:
        base = best(net.cells.corners)
        for at, limit in enumerate(limits):
            corners = net.cells.corners.copy()
            corners[limit.cell] += 1
            worth = base - best(corners)
            limits[at] = replace(limit, worth=None if np.isnan(worth) else worth * (abs(worth) > 1e-11 * abs(base)))
    except OutOfTime:
        pass
    return limits


def _with_choices(model: Model, plan: Plan) -> Program:
    net, program = model.net, model.builder.program()
    for at, flows in enumerate(model.layers):
        layer, choices = plan.layers[-1 if plan.shape == "corners" else at], flows.choices
        used = (net.lane_from[layer.lane] * len(net.names) + net.lane_to[layer.lane]) * len(net.periods) + layer.period
        program = program.fixing(choices.charges.variable, layer.charged.ravel()[choices.charges.key].astype(float))
        program = program.fixing(choices.setups.variable, layer.setups.ravel()[choices.setups.key].astype(float))
        program = program.fixing(choices.sources.variable, np.isin(choices.sources.key, used).astype(float))
    return program
