"""How a plan's sites cope with futures drawn from the ranges and scenarios."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from scxl.analysis.audit import audit
from scxl.analysis.limits import full_limits
from scxl.data.arrays import Floats, Mask
from scxl.data.columns import Role
from scxl.data.figures import Figures, figures_of
from scxl.data.network import Network
from scxl.data.plan import Audit
from scxl.data.program import Linear
from scxl.data.settings import COST
from scxl.data.uncertain import RANK, quantile
from scxl.model.plans import plan_of
from scxl.model.supply_chain import Model
from scxl.solving.session import Session
from scxl.solving.warm import OutOfTime, WarmSolver


@dataclass(frozen=True, eq=False)
class Routed:
    """Each draw routed through one set of sites. A draw with no routing at all has no cost, and fills 0.

    `full` counts the draws in which each capacity is used up, and `bites` those that also fall short.
    """

    cost: Floats
    demand: Floats
    short: Floats
    full: Counter[tuple[int, str]]
    bites: Counter[tuple[int, str]]

    def __len__(self) -> int:
        return len(self.cost)

    @property
    def met(self) -> Mask:
        return (self.short == 0) & ~np.isnan(self.cost)

    @property
    def fill_rate(self) -> float:
        return 1 - float(self.short.sum() / (self.demand.sum() or 1.0))

    def cost_at(self, percent: float) -> float | None:
        costs = self.cost[~np.isnan(self.cost)]
        return float(np.percentile(costs, percent)) if len(costs) else None


@dataclass(frozen=True, eq=False)
class Stress:
    """`unchanged` is the share of draws that the plan's own shipments cope with, without routing again."""

    routed: Routed
    unchanged: float
    wanted: int


def draws(net: Network, count: int) -> Iterator[tuple[Network, int]]:
    """Networks of exact numbers, each with its scenario. One typed cell gets one draw, wherever it applies."""
    random = np.random.default_rng(net.settings["Seed"])
    cells = net.cells
    ranged = np.flatnonzero(cells.ranged)
    together = net.settings["Sampling"] == "together"
    groups, group = np.unique((cells.role if together else cells.address)[ranged], return_inverse=True)
    for _ in range(count):
        scenario = int(random.choice(len(net.scenarios), p=net.probability))
        share = random.random(len(Role) if together else len(groups))
        corners = cells.corners.copy()
        corners[ranged] = quantile(corners[ranged], share[groups[group] if together else group])[:, None]
        yield net.with_corners(corners), scenario


def _route(net: Network, figures: Figures, design: Mask, solver: WarmSolver, session: Session) -> Audit | None:
    """Serve as much as possible of the demand that must be met, and do so as cheaply as possible."""
    model = Model(net, design=design)
    model.add_single(replace(figures, may_fall_short=np.ones(net.shape, bool)))
    shortage, cost = model.layers[0].shortage, model.value(0, COST, RANK)
    unpriced = shortage.variable[~figures.may_fall_short.ravel()[shortage.slot]]
    program = model.builder.program().minimising(cost)
    values = solver.solve(program.fixing(unpriced, np.zeros(len(unpriced))), session.seconds_left)
    if values is None and len(unpriced):
        missed = Linear.of(unpriced)
        values = solver.solve(program.minimising(missed), session.seconds_left, "least short")
        if values is not None:
            cheapest = solver.solve(
                program.holding(missed, missed.at(values) * (1 + 1e-12)), session.seconds_left, "short"
            )
            values = values if cheapest is None else cheapest
    return None if values is None else audit(net, plan_of(model, values))


def route_draws(net: Network, design: Mask, count: int, session: Session) -> Routed:
    """Ends early, with fewer draws, when the session's time is up."""
    solver = WarmSolver(session.gap)
    results: list[tuple[float, float, float]] = []
    full: Counter[tuple[int, str]] = Counter()
    bites: Counter[tuple[int, str]] = Counter()
    for number, (drawn, scenario) in enumerate(draws(net, count), 1):
        if session.seconds_left <= 0:
            break
        session.report(f"Draw {number:,} of {count:,}")
        figures = figures_of(drawn, scenario=scenario)
        try:
            routed = _route(drawn, figures, design, solver, session)
        except OutOfTime:
            break
        demand = float(figures.demand.sum())
        if routed is None:
            results.append((np.nan, demand, demand))
            continue
        short = float(routed.accounts[0].shortage.sum())
        results.append((float(routed.total(COST)[0]), demand, short))
        limits = [(limit.cell, limit.what) for limit in full_limits(drawn, routed)]
        full.update(limits)
        bites.update(limits if short else [])
    costs, demands, shorts = np.array(results).reshape(-1, 3).T
    return Routed(costs, demands, shorts, full, bites)


def share_unchanged(net: Network, audited: Audit, count: int) -> float:
    """The share of draws in which the planned deliveries cover demand, and the planned loads fit."""
    plan, coping = audited.plan, 0
    for drawn, scenario in draws(net, count):
        figures = figures_of(drawn, scenario=scenario)
        limits = {**figures.limits, "capacity": np.zeros((len(net.names), 1, len(net.periods)))}
        limits["capacity"][net.level_site[plan.chosen]] = figures.limits["capacity"][plan.chosen]
        layers = [scenario] if plan.shape == "scenarios" else range(len(plan.layers))
        coping += any(
            (account.received >= (figures.demand + figures.replaced) * (1 - 1e-7)).all()
            and all((load <= limits[field] * (1 + 1e-7)).all() for field, load in account.loads.items())
            and figures.usable[layer.lane, layer.product, layer.period].all()
            for layer, account in ((plan.layers[at], audited.accounts[at]) for at in layers)
        )
    return coping / max(count, 1)


def stress(net: Network, audited: Audit, session: Session) -> Stress:
    wanted = net.settings["Draws"] or 1000
    routed = route_draws(net, audited.plan.chosen, wanted, session)
    return Stress(routed, share_unchanged(net, audited, len(routed)), wanted)
