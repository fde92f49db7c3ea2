"""Few sites that have a share of demand within reach: maximal covering (Church and ReVelle, 1974), by local search.

The best places to cover from are among the customers and the points where their circles of reach cross (Church, 1984).
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import sparse

from scxl.analysis.greenfield.siting import Demands
from scxl.data.arrays import Floats

# So many pairs of a spot and a customer are looked at.
MOST_PAIRS = 8_000_000
# Crossings are taken this share inside the circles, so that rounding cannot leave a customer out.
INSIDE = 1 - 1e-6
# Each count of sites is tried from so many shaken starts.
STARTS = 12
# In so many rounds, each site takes so many steps towards its customers, each the best of so many tries.
ROUNDS, STEPS, TRIES = 2, 30, 40
ROUNDING = 1e-9


def share_within(demands: Demands, sites: Floats, reach: float) -> float:
    nearest = demands.space.between(sites, demands.points).min(axis=0, initial=np.inf)
    return float((nearest <= reach * (1 + ROUNDING)) @ demands.weights / demands.weights.sum())


def keeps(demands: Demands, sites: Floats, reach: float, share: float) -> bool:
    return share_within(demands, sites, reach) >= share - ROUNDING


def _crossings(demands: Demands, reach: float, most: int, random: np.random.Generator) -> Floats:
    space, apart = demands.space, demands.space.between(demands.points, demands.points)
    pairs = np.argwhere((apart > 0) & (apart <= 2 * reach * (1 + ROUNDING)))
    pairs = pairs[np.sort(random.permutation(len(pairs))[:most])]
    first, second, half = *demands.points[pairs.T], np.minimum(apart[*pairs.T] / 2, reach * INSIDE)[:, None]
    middle = space.onto((first + second) / 2)
    if space.radius is None:
        across = (second - first)[:, ::-1] * [1, -1] / apart[*pairs.T][:, None]
        return middle + across * np.sqrt((reach * INSIDE) ** 2 - half**2)
    cosine = np.clip(np.cos(min(reach * INSIDE / space.radius, np.pi)) / np.cos(half / space.radius), -1, 1)
    return middle * cosine + space.onto(np.cross(first, second)) * np.sqrt(1 - cosine**2)


class Covering:
    """`near` is by (spot, customer), for the customers that no kept site is near."""

    def __init__(self, demands: Demands, coarse: Demands, reach: float, random: np.random.Generator) -> None:
        self.demands, self.reach, self.random = demands, reach, random
        room = max(MOST_PAIRS // len(demands.points) - len(coarse.points), len(coarse.points))
        self.spots = np.vstack([coarse.points, _crossings(coarse, reach, room, random)])
        left = demands.space.between(demands.kept, demands.points).min(axis=0, initial=np.inf) > reach * (1 + ROUNDING)
        points, self.weights = demands.points[left], demands.weights[left]
        chunks = (
            demands.space.between(each, points) for each in np.array_split(self.spots, len(self.spots) // 100 + 1)
        )
        self.near = sparse.vstack(
            [sparse.csr_array(each <= reach * (1 + ROUNDING), dtype=float) for each in chunks], "csr"
        )

    def _best_to_add(self, chosen: list[int]) -> tuple[int, float]:
        """The spot, and the demand that is then covered."""
        left = self.weights.copy()
        for spot in chosen:
            left[self.near.indices[self.near.indptr[spot] : self.near.indptr[spot + 1]]] = 0.0
        gains = self.near @ left
        return int(gains.argmax()), float(gains.max() + self.weights.sum() - left.sum())

    def _improved(self, chosen: list[int]) -> tuple[float, list[int]]:
        """Each site in turn goes to where it adds the most, until none gains."""
        covered, idle = -1.0, 0
        while idle < len(chosen):
            spot, then = self._best_to_add(chosen[1:])
            idle = 0 if then > covered * (1 + 1e-6) else idle + 1
            chosen, covered = [*chosen[1:], spot], max(then, covered)
        return covered, chosen

    def _sites(self, chosen: list[int]) -> Floats:
        return np.vstack([self.demands.kept, self.spots[chosen]])

    def fewest(self, share: float, most: int, go_on: Callable[[], bool]) -> Floats | None:
        """None if it takes more than the `most`."""
        chosen: list[int] = []
        while not keeps(self.demands, self._sites(chosen), self.reach, share):
            if len(self._sites(chosen)) >= most:
                return None
            chosen.append(self._best_to_add(chosen)[0])
        while len(chosen) > 1 and (fewer := self._with_one_less(chosen, share, go_on)):
            chosen = fewer
        return self._sites(chosen)

    def _with_one_less(self, chosen: list[int], share: float, go_on: Callable[[], bool]) -> list[int] | None:
        best = 0.0, chosen[:-1]
        for start in range(STARTS):
            if not go_on():
                break
            shaken = self.random.permutation(best[1]).tolist()
            shaken[: min(start, 2)] = self.random.integers(len(self.spots), size=min(start, 2, len(shaken))).tolist()
            best = max(self._improved(shaken[::-1]), best, key=lambda each: each[0])
            if keeps(self.demands, self._sites(best[1]), self.reach, share):
                return best[1]
        return None


def drawn_in(demands: Demands, sites: Floats, reach: float, share: float, random: np.random.Generator) -> Floats:
    """With each site as near to its customers as the promise allows, by a random search in ever shorter steps."""
    sites, space = sites.copy(), demands.space
    for site in list(range(len(demands.kept), len(sites))) * ROUNDS:
        others = space.between(np.delete(sites, site, axis=0), demands.points).min(axis=0, initial=np.inf)
        is_left = others > reach * (1 + ROUNDING)
        needed = (share - ROUNDING) * demands.weights.sum() - demands.weights @ ~is_left
        mine = demands.costs(sites).argmin(axis=0) == site
        # A site is not credited with what it could cover of another's customers, unless it covers that now.
        counts = mine | (space.between(sites[[site]], demands.points)[0] <= reach * (1 + ROUNDING))
        local = replace(demands, points=demands.points[counts], weights=demands.weights[counts])
        step = reach / (space.radius or 1.0)
        for _ in range(STEPS):
            tried = np.vstack([sites[site], space.onto(sites[site] + random.normal(0, step, (TRIES, sites.shape[1])))])
            covered = (space.between(tried, local.points) <= reach * (1 + ROUNDING)) @ (local.weights * is_left[counts])
            best = int(
                np.where(covered >= needed, local.costs(tried) @ (local.weights * mine[counts]), np.inf).argmin()
            )
            sites[site], step = tried[best], step * (1.0 if best else 0.5)
    return sites
