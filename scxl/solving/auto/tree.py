"""Branch and Benders cut over the designs, with reliability branching (Achterberg, Koch and Martin, 2005)."""

import heapq
import time
from dataclasses import dataclass, field
from threading import Lock

import numpy as np

from scxl.data.arrays import Floats, Mask
from scxl.solving.auto.explorer import Evaluates
from scxl.solving.auto.master import Master
from scxl.solving.auto.params import BRANCHING
from scxl.solving.search import Over

WHOLE = 1e-6
# A side (0 is down), a variable, and how far the side is from the variable's value.
Branch = tuple[int, int, float]


@dataclass(order=True)
class Node:
    """The designs within these bounds. `core` is a good fractional design near them."""

    bound: float
    lower: Floats = field(compare=False)
    upper: Floats = field(compare=False)
    core: Floats = field(compare=False)
    branch: Branch | None = field(compare=False, default=None)


class Tree:
    """Several threads may `work` on one tree. It branches on the `first` levels while any is far from whole.

    `floor` is the least bound of all that was set aside.
    """

    def __init__(self, master: Master, bound: float, core: Floats, first: Mask) -> None:
        self.open = [Node(bound, np.zeros(master.size), master.upper.copy(), core)]
        self.first = np.append(first, np.zeros(master.size - master.levels, bool))
        self.taken: list[float] = []
        self.floor = np.inf
        self.gain, self.trials = np.zeros((2, 2, master.size))
        self.lock = Lock()

    def work(self, explorer: Evaluates, master: Master, until: float = np.inf) -> None:
        """Take the node with the least bound, again and again, until there is none or the time comes."""
        with explorer.search.log.phase("tree"):
            self._work(explorer, master, until)

    def _work(self, explorer: Evaluates, master: Master, until: float) -> None:
        search = explorer.search
        while True:
            with self.lock:
                search.prove(min([self.floor, *self.taken, *(node.bound for node in self.open[:1])]))
                if search.over:
                    raise Over
                if not (self.open or self.taken) or time.monotonic() > until:
                    return
                node = heapq.heappop(self.open) if self.open else None
                self.taken += [node.bound] if node else []
            if node is None:
                time.sleep(BRANCHING.idle_seconds)
                continue
            children = [node]
            try:
                children = self._expand(node, explorer, master)
            finally:
                with self.lock:
                    self.taken.remove(node.bound)
                    for child in children:
                        heapq.heappush(self.open, child)

    def _set_aside(self, bound: float) -> list[Node]:
        with self.lock:
            self.floor = min(self.floor, bound)
        return []

    def _expand(self, node: Node, explorer: Evaluates, master: Master) -> list[Node]:
        """Bound the node with a few new cuts, fix levels by reduced cost, and give its children if it needs any."""
        search, levels = explorer.search, master.levels
        if node.bound >= search.cutoff:
            return self._set_aside(node.bound)
        master.set_bounds(node.lower, node.upper)
        core, cuts, settled = np.clip(node.core, node.lower[:levels], node.upper[:levels]), 0, set()
        while True:
            bound, point, reduced = master.solve(search.cutoff)
            design, whole = point[:levels], np.abs(point - np.round(point)) < WHOLE
            if bound >= search.cutoff or (cuts == BRANCHING.cuts_per_node and not whole.all()):
                break
            if not whole.all():
                core, cuts = core + BRANCHING.step * (design - core), cuts + 1
                explorer.learn(core, BRANCHING.pricing_slack * min(search.cutoff - bound, abs(bound)))
            elif (key := (design > 0.5).tobytes()) not in settled:
                settled.add(key)
                explorer.settle(np.round(design), BRANCHING.leaf_seconds, insist=True)
            else:
                # Routing a design made its cut exact, so to meet it again is to find nothing better here.
                break
        if node.branch and np.isfinite(bound):
            self._record(node.branch, min(bound, search.cutoff) - node.bound)
        cutoff = search.cutoff
        if bound >= cutoff or whole.all():
            return self._set_aside(max(bound, node.bound))
        node = Node(max(bound, node.bound), node.lower.copy(), node.upper.copy(), core)
        if (useless := (np.abs(reduced) > cutoff - bound) & (node.lower < node.upper) & whole).any():
            self._set_aside(bound + float(np.abs(reduced[useless]).min()))
            node.lower[useless] = node.upper[useless] = np.where(reduced > 0, node.lower, node.upper)[useless]
        return _children(node, self._choose(node, master, point, bound, cutoff), point)

    def _record(self, branch: Branch, rise: float) -> None:
        """Add to the branch's pseudo-cost."""
        side, variable, distance = branch
        self.gain[side, variable] += max(rise, 0.0) / distance
        self.trials[side, variable] += 1

    def _choose(self, node: Node, master: Master, point: Floats, bound: float, cutoff: float) -> int:
        """The variable whose sides raise the bound most: by pseudo-cost, or by strong branching if that is new."""
        apart = np.abs(point - np.round(point))
        eligible = (apart >= WHOLE) & (self.first | ~(apart[self.first] > BRANCHING.far_from_whole).any())
        usual = float(self.gain.sum() / max(self.trials.sum(), 1)) or 1.0
        rates = np.where(self.trials > 0, self.gain / np.maximum(self.trials, 1), BRANCHING.untried * usual)
        rises = rates * np.array([point % 1, 1 - point % 1])

        def scores() -> Floats:
            return np.where(eligible, np.maximum(rises, 1e-6 * usual).prod(axis=0), -1.0)

        for variable in np.argsort(-scores())[: BRANCHING.look_ahead].tolist():
            if eligible[variable] and self.trials[:, variable].min() < BRANCHING.reliable:
                for side, child in enumerate(_children(node, variable, point)):
                    master.set_bounds(child.lower, child.upper)
                    reached = min(master.solve(cutoff)[0], cutoff)
                    rises[side, variable] = min(reached - bound, BRANCHING.largest_rise * abs(bound))
                    assert child.branch is not None
                    self._record(child.branch, rises[side, variable])
        return int(scores().argmax())


def _children(node: Node, variable: int, point: Floats) -> list[Node]:
    below, above, fraction = node.upper.copy(), node.lower.copy(), float(point[variable] % 1)
    below[variable], above[variable] = np.floor(point[variable]), np.ceil(point[variable])
    return [
        Node(node.bound, node.lower, below, node.core, (0, variable, fraction)),
        Node(node.bound, above, node.upper, node.core, (1, variable, 1 - fraction)),
    ]
