"""The tuning numbers of the default solver. None affects whether a bound is true, only how soon it is found.

A share of "the size" is of `Search.scale_of`: the cost that decisions can change.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Racing:
    # With up to this many entries HiGHS often ends at once, so it gets these seconds alone: the same plan on every run.
    light_entries: int = 40_000
    head_start: float = 0.5
    # With fewer links than this for each site, HiGHS can hold them all.
    sparse_links: int = 80


@dataclass(frozen=True)
class Subproblem:
    # A closed site is open by this much, so that the duals show what opening it would be worth.
    perturbation: float = 1e-4
    # A column's gain behind such a site counts as if the site were open by this much, as it makes the cut's slope.
    perturbed_weight: float = 0.05
    # Slack costs this many times the dearest column, and that may be raised by this factor so many times.
    penalty: float = 4.0
    penalty_factor: float = 10.0
    most_raises: int = 5
    # Columns that enter for each balance in the first round of pricing. It doubles in each further round.
    first_columns: int = 3
    # A balance with no more columns than this starts with them all.
    few_columns: int = 2
    # How many solves a column, or an added row, may go unused; and the share that must be so before they are dropped.
    column_patience: int = 25
    row_patience: int = 60
    retired_share: float = 0.3
    # A column with a reduced cost above this is unused.
    idle_cost: float = 1e-5
    # Pricing a whole design ends once it could gain less than this share of the size.
    whole_slack: float = 2e-4


@dataclass(frozen=True)
class Master:
    # Cuts that are added at a time, and that are held at most. The rest wait in the pool.
    cuts_at_once: int = 8
    most_held: int = 90
    # With no fixed costs, cost is measured in a unit of at most this share of the dearest plan.
    largest_unit: float = 1e-2


@dataclass(frozen=True)
class InOut:
    # The relaxation counts as solved when its core is within this share of the size from its bound.
    close: float = 2e-4
    # A cut is taken this far from the core towards the master's design.
    step: float = 0.2
    # A bound that rises by less than this share of the size has stalled.
    stall: float = 1e-6
    # After so many stalls the cut is taken at the master's design itself; after so many more, the search ends.
    stalls_to_kelley: int = 5
    most_stalls: int = 15
    # Pricing ends once it could gain less than this share of what lies between core and bound.
    pricing_slack: float = 0.05


@dataclass(frozen=True)
class PathCuts:
    # The in-out step while these cuts are added.
    step: float = 0.3
    # They go on while so many rounds close this share of the gap, which counts as at most this share of the size.
    window: int = 25
    pace: float = 0.1
    widest_gap: float = 0.05
    # If so many rounds find none, there are none.
    first_rounds: int = 3
    # New rows raise every design's cost, so a design may become the core though it is dearer by this share of the
    # distance to the bound, which counts as at least this share of the size.
    dearer_core: float = 0.5
    least_distance: float = 1e-3
    # They are sought for sites that are open between these shares, and kept if broken by this share of the supply.
    least_open: float = 0.02
    most_open: float = 0.95
    least_violation: float = 0.03
    # If they close this share of the gap, the tree branches on the upstream sites first.
    matter: float = 0.05


@dataclass(frozen=True)
class Branching:
    # Cuts taken at a node before it is split, each this far from the node's core towards the master's design.
    cuts_per_node: int = 6
    step: float = 0.3
    # Pricing there ends once it could gain less than this share of the node's gap.
    pricing_slack: float = 0.01
    # Seconds for the other yes/no choices of a whole design that the tree meets.
    leaf_seconds: float = 2.0
    # Strong branching tries so many candidates, until each side's pseudo-cost rests on so many trials.
    look_ahead: int = 8
    reliable: int = 4
    # A variable that was never tried is taken to be this many times as good as the usual one.
    untried: float = 100.0
    # A trial counts as raising the bound by at most this share, so that an infeasible side does not swamp the rest.
    largest_rise: float = 0.1
    # Upstream sites go first while one is at least this far from whole.
    far_from_whole: float = 0.2
    # Seconds that a thread waits when another holds the only node.
    idle_seconds: float = 0.01


@dataclass(frozen=True)
class LocalSearch:
    # Double moves that are drawn, and moves that are solved in vain before a descent gives up.
    most_moves: int = 60_000
    patience: int = 10
    # A move that is refused without a solve counts as this share of one.
    refused_move: float = 0.05
    # Moves are screened by the cuts that are tightest here, in batches that end at these ranks.
    screens: tuple[int, ...] = (2, 10, 50, 300)
    # A move must gain this share of the size.
    least_gain: float = 1e-7
    # A restart takes this share from the best design and the rest from the relaxation. It shakes by this much each
    # level that is open by more than the least.
    towards_best: float = 0.3
    noise: float = 0.15
    least_open: float = 0.01
    # Seconds for the other yes/no choices of a design that a descent ends at.
    settle_seconds: float = 1.0
    # Seconds that the second thread waits for the relaxation before it starts, up to this share of the time.
    first_wait: float = 2.0
    wait_share: float = 0.4
    # Before the relaxation is solved, a descent gets these seconds and this share of the time so far.
    short_seconds: float = 0.5
    short_share: float = 0.2
    # This share of restarts keeps the best design's upstream sites, with the core opened this much further.
    guided_share: float = 0.7
    guide_opening: float = 0.02
    # After so many restarts in vain the second thread helps with the tree, for ever longer, and at least these seconds.
    most_failures: int = 4
    least_help: float = 0.05


@dataclass(frozen=True)
class Neighbourhoods:
    # A plan this far above the relaxed cost of its own sites shows that lanes, not sites, are the hard part.
    lanes_matter: float = 0.02
    # Neighbourhoods that may bring nothing before other sites are tried.
    patience: int = 20
    # One turn in so many frees the promising choices; the others free a region, at first of so many choices.
    cycle: int = 6
    first_region: float = 40.0
    # A neighbourhood grows by this factor when it is solved in time, and shrinks by that, to the least, when not.
    growth: float = 1.1
    shrinkage: float = 1.3
    least_size: float = 3.0
    # Each gets these seconds. The promising one gets one more for so many choices that are on.
    seconds: float = 0.2
    choices_per_second: float = 300.0
    # A region grows along an unused lane with these odds, which fall by e for each so many ranks per lane in use.
    unused_odds: float = 0.3
    odds_decay: float = 3.0
    # The odds that it jumps to a lane that it does not touch.
    jump_odds: float = 1e-6


RACING, SUBPROBLEM, MASTER, IN_OUT, PATH_CUTS = Racing(), Subproblem(), Master(), InOut(), PathCuts()
BRANCHING, LOCAL_SEARCH, NEIGHBOURHOODS = Branching(), LocalSearch(), Neighbourhoods()
