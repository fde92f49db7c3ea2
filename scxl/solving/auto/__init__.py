"""The default solver. It splits the choice of sites from the flows (Benders decomposition), on two cores.

Whatever it leaves out, every bound that it proves holds for the whole program: cuts are Lagrangian
bounds over all lanes, and parts of the search that are set aside keep their bound.
"""

from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress

from scxl.solving import highs
from scxl.solving.auto import neighbourhoods
from scxl.solving.auto.designs import DesignSearch
from scxl.solving.search import Over, Search

# With up to this many entries, HiGHS often ends at once. Alone, it gives the same plan on every run.
LIGHT_ENTRIES, HEAD_START = 40_000, 0.5
# With fewer links than this for each site, HiGHS can hold them all.
SPARSE_LINKS = 80


def solve(search: Search) -> None:
    """HiGHS works on the whole program on the second core wherever it might win, and finishes what is left."""
    program = search.program
    light = program.matrix.nnz + 2 * len(program.links) <= LIGHT_ENTRIES
    levels = int((program.echelon[program.choices] >= 0).sum())
    other_choices = bool((program.site[program.choices] < 0).any())
    if light and not len(program.choices):
        return highs.solve(search)
    racing = light or other_choices or len(program.links) < SPARSE_LINKS * levels
    with ThreadPoolExecutor(1, "scxl-solver") as second_core:
        try:
            second = second_core.submit(highs.solve, search) if racing else None
            wait([second] if second else [], HEAD_START * light)
            with suppress(Over, highs.Trouble):
                if search.over:
                    raise Over
                if other_choices and not levels:
                    neighbourhoods.improve(search)
                else:
                    designs = DesignSearch(search)
                    if not racing and levels:
                        second = second_core.submit(designs.hunt)
                    designs.lead(alone=racing)
            if not racing and not search.over:
                highs.solve(search)
            return second.result() if second else None
        except BaseException:
            search.abandon()
            raise
