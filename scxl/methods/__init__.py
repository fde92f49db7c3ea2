"""How uncertainty becomes exact programs: a file for each method, and a line for it here."""

from scxl.methods import budget, fully_fuzzy, interval, rank, regret, robust, stem, stochastic
from scxl.methods.base import Method

METHODS: dict[str, Method] = {
    "rank": rank.METHOD,
    "interval-uc": interval.UPPER_AND_CENTRE,
    "interval-hw": interval.CENTRE_AND_WIDTH,
    "fully-fuzzy": fully_fuzzy.METHOD,
    "robust": robust.METHOD,
    "stem": stem.METHOD,
    "stochastic": stochastic.METHOD,
    "regret": regret.METHOD,
    "budget": budget.METHOD,
}
