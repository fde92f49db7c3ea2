"""The default solver. It splits the choice of sites from the flows (Benders decomposition), on two cores.

Whatever it leaves out, every bound that it proves holds for the whole program: cuts are Lagrangian
bounds over all lanes, and parts of the search that are set aside keep their bound.

`split` divides the program, and `minimax` one that minimises the largest of several costs. `master` and `routing` are
the master and the subproblem, and an `explorer` is one thread's use of the subproblem. `relaxation` and `path_cuts`
give the root bound, and `tree` branches. `swaps` and `neighbourhoods` are the primal heuristics. `designs` puts these
in order, and `params` has every tuning number.
"""

from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress

from scxl.solving import highs
from scxl.solving.auto import neighbourhoods
from scxl.solving.auto.designs import DesignSearch
from scxl.solving.auto.params import RACING
from scxl.solving.search import Over, Search


def _whole(search: Search) -> None:
    with search.log.phase("HiGHS on the whole"):
        highs.solve(search)


def solve(search: Search) -> None:
    """HiGHS works on the whole program on the second core wherever it might win, and finishes what is left."""
    program = search.program
    light = program.matrix.nnz + 2 * len(program.links) <= RACING.light_entries
    levels = int((program.echelon[program.choices] >= 0).sum())
    other_choices = bool((program.site[program.choices] < 0).any())
    if light and not len(program.choices):
        return _whole(search)
    racing = light or other_choices or len(program.links) < RACING.sparse_links * levels
    with ThreadPoolExecutor(1, "scxl-solver") as second_core:
        try:
            second = second_core.submit(_whole, search) if racing else None
            wait([second] if second else [], RACING.head_start * light)
            with suppress(Over, highs.Trouble):
                if search.over:
                    raise Over
                if other_choices and not levels:
                    neighbourhoods.improve(search)
                else:
                    designs = DesignSearch(search)
                    if not racing and levels:
                        second = second_core.submit(designs.find_plans)
                    designs.lead(alone=racing)
            if not racing and not search.over:
                _whole(search)
            return second.result() if second else None
        except BaseException:
            search.abandon()
            raise
