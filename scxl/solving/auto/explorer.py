"""One thread's means of trying designs: its own routing, with what all threads know."""

from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
from scipy import sparse

from scxl.data.arrays import Floats
from scxl.solving.auto import path_cuts
from scxl.solving.auto.neighbourhoods import solve_part
from scxl.solving.auto.params import SUBPROBLEM
from scxl.solving.auto.routing import Routing
from scxl.solving.auto.split import Cuts, Split
from scxl.solving.search import FEASIBLE, Search


@dataclass
class Knowledge:
    """`costs` has a lower bound for each whole design that was routed. Those in `settled` had their other
    yes/no choices searched too."""

    split: Split
    search: Search
    cuts: Cuts
    costs: dict[bytes, float] = field(default_factory=dict)
    settled: dict[bytes, float] = field(default_factory=dict)
    floor: float = -np.inf


class Evaluates(Protocol):
    """What the local search and the tree ask of a subproblem. `Explorer` says what each call means."""

    known: Knowledge
    split: Split
    search: Search

    def learn(self, design: Floats, slack: float = 0.0) -> float: ...

    def cost(self, design: Floats, enough: float = np.inf, insist: bool = False) -> float: ...

    def settle(self, design: Floats, seconds: float, insist: bool = False) -> float: ...


class Explorer:
    def __init__(self, knowledge: Knowledge, rows: tuple[sparse.csr_array, Floats] | None = None) -> None:
        self.known, self.split, self.search = knowledge, knowledge.split, knowledge.search
        self.routing = Routing(self.split, self.search)
        if rows and len(rows[1]):
            self.routing.add_rows(*rows)

    def learn(self, design: Floats, slack: float = 0.0, tighten: bool = False) -> float:
        """Route a fractional design for its cut. To `tighten` is to add the path cuts that its flows break."""
        routed = self.routing.route(design, SUBPROBLEM.perturbation, slack)
        self.known.cuts.add(*routed.cuts)
        if tighten:
            rows = path_cuts.violated(self.search.program, self.routing.solution(design))
            if rows is not None:
                self.routing.add_rows(rows[:, self.split.rest], (rows @ self.split.spread).toarray())
        return routed.value

    def cost(self, design: Floats, enough: float = np.inf, insist: bool = False) -> float:
        """What a whole design costs at the least. If it makes the best plan so far, that is offered.

        To `insist` is to raise the penalty until a design that needs slack no longer looks the best.
        """
        key, search, routing = np.packbits(design > 0.5).tobytes(), self.search, self.routing
        if key in self.known.costs and not (insist and self.known.costs[key] < search.cutoff):
            return self.known.costs[key]
        slack = SUBPROBLEM.whole_slack * min(abs(search.bound), search.scale_of(search.objective))
        routed = routing.route(design, SUBPROBLEM.perturbation, slack, enough)
        self.known.cuts.add(*routed.cuts)
        value = routed.value
        # With other choices still relaxed, nearly every design looks better than the best plan.
        promising = insist or not self.split.has_choices or value < min(self.known.costs.values(), default=np.inf)
        while promising and value < min(search.objective, enough):
            routed = routing.route(design, 0.0)
            self.known.cuts.add(*routed.cuts)
            value = max(value, routed.value)
            values, short = routing.solution(design), routing.is_short()
            # A lane or a setup that is partly paid for is paid in full.
            values = np.where(search.program.integer, np.ceil(values - 1e-9), values)
            if not short and search.program.violation(values) <= FEASIBLE:
                search.offer(values, polished=not self.split.has_choices)
            if not short or value >= search.objective or not (insist and routing.raise_penalty()):
                break
        self.known.costs[key] = value
        return value

    def settle(self, design: Floats, seconds: float, insist: bool = False) -> float:
        """As `cost`, but with the other yes/no choices made too, for which the bound becomes a cut."""
        key, search, split = np.packbits(design > 0.5).tobytes(), self.search, self.split
        value = self.known.settled.get(key) or self.cost(design, insist=insist)
        if split.has_choices and value < search.cutoff and key not in self.known.settled:
            sites = np.flatnonzero(search.program.site >= 0)
            floor, fixed = search.bound, search.program.fixing(sites, (split.fixed + split.spread @ design)[sites])
            value = self.known.settled[key] = max(value, min(solve_part(fixed, search, seconds)[0], split.ceiling))
            # The integer L-shaped cut (Laporte and Louveaux, 1993): `value` here, the known bound one step away.
            fall = max(value - floor, 0.0)
            self.known.cuts.add(np.append(fall * (2 * design - 1), value - fall * design.sum()))
        return value
