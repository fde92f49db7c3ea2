"""The multi-source Weber problem: sites anywhere, so that Σ demand × distance is least.

Sites and their customers are improved in turn (Cooper, 1964), by Weiszfeld's steps as Vardi and Zhang (2000) mend them
at a customer's own place. Variable neighbourhood search then moves sites elsewhere (Brimberg et al., 2000).
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from scxl.analysis.greenfield.space import Space
from scxl.data.arrays import Floats, Ints

# The search sees the customers merged into so many points. Its best few results are finished on them all.
MOST_POINTS, FINISHED = 800, 3
# Weiszfeld's steps are short, and may be taken up to twice over.
STRIDE = 1.6
# Improving in turn ends at a gain of less than this share: during the search, and at its end.
ROUGH, FINE, MOST_TURNS = 2e-5, 1e-10, 400
# The search shakes its best sites so many times at least, and so many more for each site, moving up to so many at once.
LEAST_SHAKES, SHAKES_PER_SITE, MOST_SHAKES, MOST_MOVED = 10, 5, 120, 4
# Of the moves that look best before the sites adjust, so many are tried.
MOVES_TRIED = 2
# A site is at a customer within this share of the spread of all customers.
SAME_PLACE = 1e-9


@dataclass(frozen=True, eq=False)
class Demands:
    """Sites are points, the `kept` ones first. Each pays `inbound` for the way from its nearest plant."""

    space: Space
    points: Floats
    weights: Floats
    kept: Floats
    plants: Floats
    inbound: float

    def costs(self, sites: Floats) -> Floats:
        """For one unit, by (site, customer)."""
        costs = self.space.between(sites, self.points)
        return (
            costs + self.inbound * self.space.between(sites, self.plants).min(axis=1)[:, None]
            if self.inbound
            else costs
        )

    def total(self, sites: Floats) -> float:
        return float(self.costs(sites).min(axis=0) @ self.weights)

    @cached_property
    def spread(self) -> float:
        return float(np.ptp(self.points, axis=0).max()) or 1.0

    @cached_property
    def spots(self) -> Floats:
        """Where a site may be moved to, to adjust from there."""
        return np.concatenate([self.points, self.plants]) if self.inbound else self.points

    @cached_property
    def spot_costs(self) -> np.ndarray:
        return self.costs(self.spots).astype(np.float32)

    def merged(self, random: np.random.Generator, most: int = MOST_POINTS) -> "Demands":
        """With each customer added to the nearest of some that are drawn, the large and the remote more likely."""
        from scipy.spatial import KDTree

        if len(self.points) <= most:
            return self
        seeds, chance = np.zeros(0, int), self.weights
        for size in np.diff(np.linspace(0, most, 9).astype(int)):
            size = min(size, np.count_nonzero(chance))
            seeds = np.append(
                seeds, random.choice(len(chance), size, False, chance / chance.sum()) if size else seeds[:0]
            )
            distance, nearest = KDTree(self.points[seeds]).query(self.points)
            chance = self.weights * distance
        nearest = np.unique(nearest, return_inverse=True)[1]
        weights = np.bincount(nearest, self.weights).astype(float)
        centres = _sums(nearest, self.points * self.weights[:, None], len(weights)) / weights[:, None]
        return replace(self, points=self.space.onto(centres), weights=weights)


def _sums(group: Ints, vectors: Floats, count: int) -> Floats:
    return np.column_stack([np.bincount(group, column, count) for column in vectors.T]).astype(float)


def _pulls(demands: Demands, sites: Floats, served_by: Ints) -> tuple[Ints, Floats, Floats]:
    """Each site, point and weight that pulls: its customers, and its nearest plant with all that the site serves."""
    if not demands.inbound:
        return served_by, demands.points, demands.weights
    plants = demands.plants[demands.space.between(sites, demands.plants).argmin(axis=1)]
    loads = demands.inbound * np.bincount(served_by, demands.weights, len(sites))
    return (
        np.append(served_by, np.arange(len(sites))),
        np.vstack([demands.points, plants]),
        np.append(demands.weights, loads),
    )


def _stepped(demands: Demands, sites: Floats, served_by: Ints) -> Floats:
    site, points, weights = _pulls(demands, sites, served_by)
    heading, distance = demands.space.headings(sites[site], points)
    apart, count = distance > SAME_PLACE * demands.spread, len(sites)
    pull = _sums(site, heading * (weights * apart)[:, None], count)
    stiffness = np.bincount(site, weights * apart / np.where(apart, distance, 1.0), count)
    # A site that stands on a customer moves only if the others pull harder than that one holds.
    strength, held = np.linalg.norm(pull, axis=1), np.bincount(site, weights * ~apart, count)
    share = np.divide(strength - held, strength * stiffness, out=np.zeros(count), where=strength > held)
    share[: len(demands.kept)] = 0.0
    return demands.space.onto(sites + pull * (share * np.where(held > 0, 1.0, STRIDE))[:, None])


def adjusted(demands: Demands, sites: Floats, tolerance: float = ROUGH) -> tuple[float, Floats]:
    best = np.inf, sites
    for _ in range(MOST_TURNS):
        costs = demands.costs(sites)
        served_by = costs.argmin(axis=0)
        total = float(costs[served_by, np.arange(len(served_by))] @ demands.weights)
        if total >= best[0] * (1 - tolerance):
            return (total, sites) if total < best[0] else best
        best = total, sites
        sites = _stepped(demands, _stepped(demands, sites, served_by), served_by)
    return best


def _snapped(demands: Demands, sites: Floats) -> Floats:
    """Steps only ever near a best place that is a customer's own, so that place is tried."""
    costs = demands.costs(sites)
    served_by, sites = costs.argmin(axis=0), sites.copy()
    spots = demands.spots[demands.space.between(sites, demands.spots).argmin(axis=1)]
    saved = (costs - demands.costs(spots))[served_by, np.arange(len(served_by))]
    gains = np.bincount(served_by, saved * demands.weights, len(sites))
    better = (gains >= 0) & (np.arange(len(sites)) >= len(demands.kept))
    sites[better] = spots[better]
    return sites


def _best_moves(demands: Demands, sites: Floats) -> list[tuple[int, int]]:
    """Pairs of a site and the spot to move it to, by what that gains before anything adjusts."""
    costs = np.vstack([demands.costs(sites), np.full(len(demands.points), np.inf)]).astype(np.float32)
    first, second = np.partition(costs, 1, axis=0)[:2]
    weights = demands.weights.astype(np.float32)
    with_spot = np.minimum(demands.spot_costs, first)
    owned = (costs.argmin(axis=0)[:, None] == np.arange(len(sites))) * weights[:, None]
    after = (with_spot @ weights)[:, None] + (np.minimum(demands.spot_costs, second) - with_spot) @ owned
    # A move within a site's own area is left to the steps.
    after[np.arange(len(after)), demands.space.between(demands.spots, sites).argmin(axis=1)] = np.inf
    after[:, : len(demands.kept)] = np.inf
    ranked = np.argsort(after.min(axis=0), kind="stable")[:MOVES_TRIED]
    return [(site, int(after[:, site].argmin())) for site in ranked.tolist() if np.isfinite(after[:, site].min())]


def _descended(demands: Demands, sites: Floats) -> tuple[float, Floats]:
    best = adjusted(demands, sites)
    while True:
        for site, spot in _best_moves(demands, best[1]):
            moved = best[1].copy()
            moved[site] = demands.spots[spot]
            if (tried := adjusted(demands, moved))[0] < best[0] * (1 - ROUGH):
                best = tried
                break
        else:
            return best


def _grown(demands: Demands, sites: Floats, count: int) -> Floats:
    """With sites added one by one where they gain the most."""
    while len(sites) < count:
        least = demands.costs(sites).min(axis=0, initial=np.inf)
        sites = np.vstack([sites, demands.spots[(np.minimum(demands.spot_costs, least) @ demands.weights).argmin()]])
    return sites


def _shaken(demands: Demands, sites: Floats, moved: int, random: np.random.Generator) -> Floats:
    """With some sites taken to customers that are badly served."""
    burden, sites = demands.costs(sites).min(axis=0) * demands.weights, sites.copy()
    which = random.choice(np.arange(len(demands.kept), len(sites)), min(moved, len(sites) - len(demands.kept)), False)
    sites[which] = demands.points[random.choice(len(burden), len(which), p=burden / burden.sum())]
    return sites


def place(
    demands: Demands, coarse: Demands, start: Floats, count: int, random: np.random.Generator, go_on: Callable[[], bool]
) -> Floats:
    """So many sites, beginning with those of `start`. `coarse` has the same customers merged."""
    if count == len(demands.kept):
        return demands.kept
    found = [_descended(coarse, _grown(coarse, start, count))]
    for shake in range(min(LEAST_SHAKES + SHAKES_PER_SITE * count, MOST_SHAKES)):
        if not found[0][0] or not go_on():
            break
        tried = _descended(coarse, _shaken(coarse, found[0][1], shake % MOST_MOVED + 1, random))
        if all(abs(tried[0] - total) > ROUGH * total for total, _ in found):
            found = sorted([*found, tried], key=lambda each: each[0])[:FINISHED]
    finished = (adjusted(demands, _snapped(demands, adjusted(demands, sites)[1]), FINE) for _, sites in found)
    return _snapped(demands, min(finished, key=lambda each: each[0])[1])
