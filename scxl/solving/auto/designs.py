"""The search over designs: one thread leads with the bound, and a second, if there is one, looks for plans."""

import time
from contextlib import suppress
from threading import Event

import numpy as np
from scipy import sparse

from scxl.data.arrays import Floats
from scxl.solving import highs
from scxl.solving.auto import neighbourhoods, swaps
from scxl.solving.auto.explorer import Explorer, Knowledge
from scxl.solving.auto.master import Master
from scxl.solving.auto.minimax import split_of
from scxl.solving.auto.params import LOCAL_SEARCH, NEIGHBOURHOODS, PATH_CUTS
from scxl.solving.auto.relaxation import relax, tighten
from scxl.solving.auto.split import Cuts
from scxl.solving.auto.tree import Tree
from scxl.solving.search import Over, Search


class DesignSearch:
    """`shares` is how far the relaxation opens each level. `rows` are the path cuts that bound it last."""

    def __init__(self, search: Search) -> None:
        self.search, self.split = search, split_of(search.program)
        self.known = Knowledge(self.split, search, Cuts(len(self.split.levels)))
        self.shares: Floats = 1 / np.bincount(self.split.site)[self.split.site]
        self.rows: tuple[sparse.csr_array, Floats] | None = None
        self.tree: Tree | None = None
        self.relaxed, self.done = Event(), Event()
        self.floor, self.began = search.bound, time.monotonic()

    def lead(self, alone: bool) -> None:
        """Solve the root, round it, add path cuts, and branch. `alone` means that no thread runs `find_plans`."""
        try:
            if not self.split.broken:
                with self.search.log.phase("root bound"):
                    self._lead(Explorer(self.known), alone)
        finally:
            self.done.set()
            self.relaxed.set()

    def _lead(self, explorer: Explorer, alone: bool) -> None:
        search, split, random = self.search, self.split, np.random.default_rng(0)
        if not len(split.levels):
            return search.prove(explorer.cost(np.zeros(0), insist=True))
        if search.values is None and (everything := swaps.rounded(split, self.shares + 0.5)) is not None:
            explorer.cost(everything)
        explorer.learn(self.shares)
        master = Master(split, self.known.cuts, self.floor)
        due = self._in_a_while()
        for bound, shares in relax(explorer, master, self.shares):
            self.shares = shares
            search.prove(np.inf if bound > split.ceiling else bound)
            # With no second thread, a slow relaxation is rounded on the way, in case time runs out.
            if alone and time.monotonic() > due and (design := swaps.rounded(split, shares)) is not None:
                explorer.cost(design)
                if search.values is None:
                    explorer.settle(design, LOCAL_SEARCH.settle_seconds)
                due = self._in_a_while()
        self.relaxed.set()
        self._restart(explorer, self.shares, random, 0.0, until=np.inf if alone else 0.0)
        while split.has_choices and search.values is not None:
            if search.objective - explorer.cost(self._best()) <= NEIGHBOURHOODS.lanes_matter * search.scale_of(
                search.objective
            ):
                break
            neighbourhoods.improve(search, NEIGHBOURHOODS.patience)
            self._restart(explorer, self.shares, random, LOCAL_SEARCH.noise)
        first = np.zeros(len(split.levels), bool)
        if search.program.relays:
            before = search.bound
            with search.log.phase("path cuts"):
                self.shares = tighten(explorer, master, self.shares)
            self.rows = explorer.routing.added, explorer.routing.added_shift
            gap = min(search.objective - before, PATH_CUTS.widest_gap * search.scale_of(before))
            if search.bound - before > PATH_CUTS.matter * gap:
                first = split.echelon < split.echelon.max()
        self.tree = Tree(master, search.bound, self.shares, first)
        return self.tree.work(explorer, master)

    def _in_a_while(self) -> float:
        """A time to come, further off the longer the search has run."""
        now = time.monotonic()
        return now + LOCAL_SEARCH.short_seconds + LOCAL_SEARCH.short_share * (now - self.began)

    def _best(self) -> Floats:
        assert self.search.values is not None
        return np.round(self.search.values[self.split.levels])

    def _restart(
        self, explorer: Explorer, shares: Floats, random: np.random.Generator, noise: float, until: float = np.inf
    ) -> None:
        """Round the shares, shaken and drawn towards the best design if there is `noise`, and improve on that."""
        if self.search.over:
            raise Over
        if noise:
            best = shares if self.search.values is None else self._best()
            shaken = random.normal(0, noise, len(shares)) * (shares > LOCAL_SEARCH.least_open)
            shares = shares + LOCAL_SEARCH.towards_best * (best - shares) + shaken
        if (design := swaps.rounded(self.split, shares)) is not None:
            explorer.settle(swaps.descend(explorer, design, random, until), LOCAL_SEARCH.settle_seconds)

    def find_plans(self) -> None:
        """Restart for as long as that pays, and give ever more of the time to the tree once it does not."""
        search, random = self.search, np.random.default_rng(1)
        with suppress(Over, highs.Trouble), search.log.phase("local search"):
            explorer, failures = Explorer(self.known), 0
            guides: dict[bytes, Floats] = {}
            helper: tuple[Explorer, Master] | None = None
            self.relaxed.wait(min(LOCAL_SEARCH.first_wait, LOCAL_SEARCH.wait_share * search.seconds_left))
            while not self.done.is_set():
                was_relaxed, before, began = self.relaxed.is_set(), search.objective, time.monotonic()
                guided = (
                    search.values is not None
                    and bool(guides or failures)
                    and was_relaxed
                    and random.random() < LOCAL_SEARCH.guided_share
                )
                shares = self._guide(explorer, guides) if guided else self.shares
                # Until the relaxation is solved, its next shares are worth more than a long descent.
                until = np.inf if was_relaxed else self._in_a_while()
                self._restart(explorer, shares, random, LOCAL_SEARCH.noise * bool(guides or failures), until)
                if search.values is None and was_relaxed:
                    highs.solve(search, lambda: search.values is not None)
                failures = (failures + 1) * (search.objective >= before)
                if self.tree and failures > LOCAL_SEARCH.most_failures:
                    helper = helper or (
                        Explorer(self.known, self.rows),
                        Master(self.split, self.known.cuts, self.floor),
                    )
                    now = time.monotonic()
                    seconds = (now - began) * failures / LOCAL_SEARCH.most_failures + LOCAL_SEARCH.least_help
                    self.tree.work(*helper, until=now + seconds)
                elif not was_relaxed:
                    self.relaxed.wait(time.monotonic() - began)

    def _guide(self, explorer: Explorer, guides: dict[bytes, Floats]) -> Floats:
        """The relaxation's shares for the last echelon, with the others as the best design has them."""
        best, upstream = self._best(), self.split.echelon < self.split.echelon.max()
        if (key := best[upstream].tobytes()) not in guides:
            guides[key] = self.shares
            if upstream.any():
                master, held = Master(self.split, self.known.cuts, self.floor), np.flatnonzero(upstream)
                lower, upper = master.bounds
                lower[held] = upper[held] = best[held]
                master.set_bounds(lower, upper)
                core = np.where(upstream, best, np.minimum((best + self.shares) / 2 + LOCAL_SEARCH.guide_opening, 1.0))
                *_, (_, guides[key]) = relax(explorer, master, core)
        return guides[key]
