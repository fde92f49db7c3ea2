"""The search over the designs of a large study: one thread leads with the bound, and the other looks for designs."""

import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from threading import Event

import numpy as np

from scxl.data.arrays import Floats
from scxl.data.deliveries import Deliveries, Siting
from scxl.solving import highs
from scxl.solving.auto import swaps
from scxl.solving.auto.explorer import Evaluates, Knowledge
from scxl.solving.auto.master import Master
from scxl.solving.auto.params import IN_OUT
from scxl.solving.auto.split import Cuts, Split
from scxl.solving.auto.tree import Tree
from scxl.solving.large.evaluating import CoveringMaster, Evaluator
from scxl.solving.large.params import PARAMS
from scxl.solving.large.runs import ByRuns, Runs
from scxl.solving.large.subproblem import Ties
from scxl.solving.scaling import Scaled
from scxl.solving.search import Over, Search


class LargeSearch:
    """`shares` is how far the relaxation opens each level. `found` has each design that was the best for a time."""

    def __init__(self, search: Search, scaled: Scaled, deliveries: Deliveries, known: list[Floats]) -> None:
        self.search, self.split = search, Split(search.program)
        self.given = [np.round(values[self.split.levels]) for values in known]
        self.ties = Ties(self.split, scaled, deliveries)
        self.known = Knowledge(self.split, search, Cuts(len(self.split.levels)))
        self.found: list[Siting] = []
        self.shares: Floats = 1 / np.bincount(self.split.site)[self.split.site]
        self.roughly_relaxed, self.relaxed, self.done = Event(), Event(), Event()
        self.tree: Tree | None = None
        # Whether a site opens at all matters more than when, so the tree branches on the last period first.
        self.in_last_period = np.isin(self.split.levels, deliveries.levels[:, -1])
        self.runs = (
            Runs(self.split, deliveries.levels) if (deliveries.levels != deliveries.levels[:, :1]).any() else None
        )

    def best(self) -> list[Siting]:
        """The best few, each design once."""
        each = {siting.values.tobytes(): siting for siting in sorted(self.found, key=lambda siting: -siting.objective)}
        return sorted(each.values(), key=lambda siting: siting.objective)[: PARAMS.designs_kept]

    def run(self) -> None:
        if self.split.broken:
            return
        evaluator = Evaluator(self.known, self.ties, self.found)
        # With every site open at no cost, what is left is paid by every plan.
        everything = evaluator.subproblem.priced(np.ones(len(self.shares)), evaluator.subproblem.prices)
        self.known.cuts.add(everything.cut)
        self.known.floor = everything.cut[-1] + float(np.minimum(everything.cut[:-1], 0.0).sum())
        self.search.prove(self.known.floor)
        with ThreadPoolExecutor(1, "scxl-solver") as second_core:
            helper = second_core.submit(self._look_for_designs)
            try:
                with suppress(Over), self.search.log.phase("root bound"):
                    try:
                        self._lead(evaluator)
                    except highs.Trouble:
                        # The bound stays where it is, and the other thread still has its restarts.
                        self._end_relaxation()
                        wait([helper])
            finally:
                self.done.set()
                self.roughly_relaxed.set()
                self.search.finish()
            helper.result()

    def _lead(self, evaluator: Evaluator) -> None:
        if not len(self.split.levels):
            self.search.prove(evaluator.cost(np.zeros(0)))
            return
        master = CoveringMaster(evaluator)
        self._relax(evaluator, master)
        self._end_relaxation()
        self._restart(evaluator, np.random.default_rng(0), 0.0)
        self.tree = Tree(master, self.search.bound, self.shares, self.in_last_period)
        self.tree.work(evaluator, master)

    def _end_relaxation(self) -> None:
        self.relaxed.set()
        self.roughly_relaxed.set()

    def _relax(self, evaluator: Evaluator, master: Master) -> None:
        """The in-out search (Ben-Ameur and Neto, 2007) for the bound in which sites may be partly open."""
        core, core_value, best, stalls = self.shares * PARAMS.first_core, np.inf, -np.inf, 0
        bounds: list[float] = []
        while True:
            bound, point, _ = master.solve()
            design, size = point[: master.levels], self.search.scale_of(bound)
            self.search.prove(bound)
            if np.isinf(bound):
                raise Over
            bounds.append(bound)
            gap = min(self.search.objective - bound, PARAMS.widest_gap * size)
            if len(bounds) > PARAMS.window and bound - bounds[-PARAMS.window] <= PARAMS.pace * gap:
                return
            stalls, best = (stalls + 1, best) if bound <= best + IN_OUT.stall * size else (0, bound)
            if core_value - bound <= PARAMS.close * size or stalls > PARAMS.most_stalls:
                # The core's value may rest on stale prices. If it cannot serve all, the next point takes its place.
                core_value = evaluator.at_most(core)
                if core_value - bound <= PARAMS.close * size or stalls > 2 * PARAMS.most_stalls:
                    return
            between = (
                core + PARAMS.towards_master * (design - core) if (stalls + 1) % PARAMS.stalls_to_kelley else design
            )
            value = evaluator.learn(between)
            core_value = max(core_value, float((self.known.cuts.all() @ np.append(core, 1.0)).max()))
            if value < core_value:
                core, core_value = between, value
            self.shares = core
            if (core >= 0.5).sum() <= design.sum() + 1 and core_value - bound <= PARAMS.worth_rounding * size:
                self.roughly_relaxed.set()

    def _restart(self, evaluator: Evaluator, random: np.random.Generator, noise: float, until: float = np.inf) -> None:
        """Round the relaxation, ever more generously until the design can serve all, and descend from there."""
        shares = self.shares + random.normal(0, noise, len(self.shares)) * (self.shares > PARAMS.least_open)
        if noise and self.search.values is not None:
            shares += random.uniform(0, PARAMS.towards_best) * (self.search.values[self.split.levels] - self.shares)
        mover: Evaluates = ByRuns(evaluator, self.runs) if self.runs else evaluator
        for threshold in PARAMS.thresholds:
            raised = shares + 0.5 - threshold
            design = swaps.rounded(mover.split, self.runs.shares(raised) if self.runs else raised)
            design = None if design is None else self._covering(mover.split, design, shares)
            bound = self.search.bound
            enough = min(evaluator.hopeless, bound + PARAMS.hopeless * abs(bound) if threshold else np.inf)
            if design is not None and mover.cost(design, enough) < enough:
                mover.cost(swaps.descend(mover, design, random, until))
                return

    def _covering(self, split: Split, design: Floats, shares: Floats) -> Floats | None:
        """Open, one by one, what covers the most demand for the promises and is most open in the relaxation."""
        covers = self.runs.covers if self.runs else np.eye(len(design))
        liking = (np.maximum(shares, 0.0) + PARAMS.least_liking) @ covers / covers.sum(axis=0) ** 2
        while rows := self.ties.uncovered(covers @ design):
            merit = -np.sum(rows, axis=0)[:-1] @ covers * liking * (design == 0)
            room = split.rule_upper - split.rules @ design
            merit *= (split.rules <= room[:, None] + 1e-9).all(axis=0)
            if merit.max() <= 0:
                return None
            design[merit.argmax()] = 1.0
        return design

    def _look_for_designs(self) -> None:
        """Round the relaxation and descend, for as long as that pays; then help with the tree."""
        evaluator, random, failures = Evaluator(self.known, self.ties, self.found), np.random.default_rng(1), 0
        with suppress(Over, highs.Trouble), self.search.log.phase("local search"):
            for design in filter(self.split.allows, self.given):
                evaluator.cost(design)
            self.roughly_relaxed.wait(PARAMS.wait_share * self.search.seconds_left)
            while len(self.split.levels) and not self.done.is_set():
                before, was_relaxed, began = self.search.objective, self.relaxed.is_set(), time.monotonic()
                self._restart(
                    evaluator,
                    random,
                    PARAMS.noise * was_relaxed,
                    np.inf if was_relaxed else began + PARAMS.short_descent,
                )
                failures = (failures + was_relaxed) * (self.search.objective >= before)
                if self.tree and failures >= (PARAMS.most_failures_by_period if self.runs else PARAMS.most_failures):
                    self.tree.work(evaluator, CoveringMaster(evaluator))
                    return
                if failures >= PARAMS.most_failures_alone:
                    return
