"""The tuning numbers of the search over large studies."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Params:
    # Entries of the cost array that are worked on at once, so that they stay in the processor's cache.
    chunk: int = 200_000
    # Demand that has no open site costs this many times the dearest delivery, which tells the master to open one.
    unreachable: float = 100.0
    # A site that is open by less than this is left out of the subproblem, which keeps that small.
    least_open: float = 0.01
    # A closed site that feeds others is open by this much, so that its prices show what opening it would be worth.
    perturbation: float = 1e-4
    # Moves between two sites are pooled in so many bands of what they lose, each this many times the one before.
    bands: int = 8
    band_ratio: float = 3.0
    # The rents on sites' room are read from this many units of demand, and no fewer than the least in each period.
    sample: int = 1500
    least_sample: int = 400
    # A partly open site pays rent only if it would draw this many times its room.
    overdrawn: float = 1.2
    # Single-precision sums may be off by this share, which is taken off every cut.
    rounding: float = 5e-7
    # A step may at first move one site's surcharge against the others' by this share of the usual delivery cost.
    first_radius: float = 0.05
    # Below this, the radius starts afresh.
    least_radius: float = 5e-5
    # The radius grows by this factor after a step that gains the good share of what it promised, and shrinks after one
    # that gains less than the poor share.
    widening: float = 3.0
    good_step: float = 0.6
    poor_step: float = 0.1
    # At a fractional design, rents and barely open sites blur the promise, so only a loss shrinks the radius.
    poor_fractional_step: float = 0.0
    # There it grows no wider. Such a design may be unable to keep a promise, whose reward would then run away.
    widest_fractional_radius: float = 0.15
    widest_with_promises: float = 0.02
    # All of a group's surcharges may move together by this many times the radius, and at least by the usual cost.
    together: float = 10.0
    # The most steps on the surcharges of one whole design.
    most_steps: int = 20
    # And where the tree's bound rests on them.
    most_proving_steps: int = 150
    # If they do not settle, steps with these radii follow.
    last_radii: tuple[float, ...] = (0.05, 0.5, 5.0)
    # Surcharges are settled once a step could gain less than this share of the wanted gap.
    settled_share: float = 0.3
    # While cuts are gathered for the bound, steps may take this share of the time.
    step_time_share: float = 0.5
    # And they wait until no more ties than this are open, as the first cuts need no good prices.
    most_ties: int = 2500
    # The second thread starts once the relaxation is within this share of its bound, or after this share of the time.
    worth_rounding: float = 0.05
    wait_share: float = 0.2
    # The in-out search takes cuts this far from its core towards the master's design.
    towards_master: float = 0.3
    # The relaxation counts as solved within this share of its bound, or after so many cuts that raise nothing.
    close: float = 3e-4
    most_stalls: int = 12
    # It is left to the tree once so many cuts close less than this share of the gap, taken as at most the widest.
    window: int = 30
    pace: float = 0.02
    widest_gap: float = 0.03
    # The first core opens every site by this share. Each so many stalls, a cut is taken at the master's own design.
    first_core: float = 0.2
    stalls_to_kelley: int = 6
    # Seconds for a descent before the relaxation is solved.
    short_descent: float = 2.0
    # Restarts shake the relaxation's shares by this much, and give way to the tree after so many that bring nothing.
    noise: float = 0.15
    most_failures: int = 3
    most_failures_alone: int = 30
    # Designs by period are many more, and the tree gains little on them.
    most_failures_by_period: int = 20
    # A restart takes up to this share from the best design, and the rest from the relaxation.
    towards_best: float = 0.6
    # Rounding opens the sites above the first of these shares at which all can be served.
    thresholds: tuple[float, ...] = (0.5, 0.4, 0.3, 0.22, 0.15, 0.1, 0.03, 0.0)
    # In covering greedily, a site that the relaxation leaves closed counts as open by this share.
    least_liking: float = 0.1
    # A design is given up once it is dearer than the best by this many times what is at stake.
    hopeless: float = 0.5
    # A covering cut charges between these many times what is at stake for missing a whole promise.
    gentlest: float = 10.0
    steepest: float = 1e4
    # The master takes so many rounds of covering cuts, until its design misses no promise by more than this share.
    covering_rounds: int = 10
    nearly_covered: float = 1e-3
    # So many of the best designs are kept, in case the first cannot be routed.
    designs_kept: int = 3


PARAMS = Params()
