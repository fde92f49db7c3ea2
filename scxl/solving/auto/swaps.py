"""Local search by add, drop and swap moves (Kuehn and Hamburger, 1963). The cuts screen out most moves unsolved."""

import time
from itertools import pairwise

import numpy as np

from scxl.data.arrays import Floats, Ints
from scxl.solving.auto.explorer import Evaluates
from scxl.solving.auto.params import LOCAL_SEARCH
from scxl.solving.auto.split import Split, at
from scxl.solving.search import Over


def rounded(split: Split, shares: Floats) -> Floats | None:
    """Open the levels in order of their share until the rules are met, and while shares are above a half.

    No rule asks for capacity where demand may go unserved. Such an echelon opens as many as its shares add up to.
    """
    design = np.zeros(len(shares))
    is_ruled = np.isin(split.echelon, split.echelon[(split.rules[split.rule_lower > 0] > 0).any(axis=0)])
    for level in np.argsort(-shares, kind="stable"):
        lacking = split.rules @ design < split.rule_lower - 1e-9
        peers = split.echelon == split.echelon[level]
        too_few = not is_ruled[level] and (shares - design)[peers].sum() >= 0.5
        if shares[level] >= 0.5 or too_few or (split.rules[lacking, level] > 0).any():
            design[level] = 1.0
            design[level] = (split.rules @ design <= split.rule_upper + 1e-9).all()
    return design if split.allows(design) else None


def _moves(split: Split, design: Floats, random: np.random.Generator, double: bool) -> tuple[Ints, Ints]:
    """Levels to close and levels to open, two of each; the number past the last level stands for none."""
    none, found = len(design), []
    for kind in np.unique(split.echelon):
        opened, closed = (
            np.append(np.flatnonzero((split.echelon == kind) & (design == state)), none) for state in (1, 0)
        )
        if double:
            found.append(
                np.column_stack(
                    [random.choice(side, LOCAL_SEARCH.most_moves) for side in (opened, opened, closed, closed)]
                )
            )
        else:
            out, into = (grid.ravel() for grid in np.meshgrid(opened, closed))
            found.append(np.column_stack([out, np.full(len(out), none), into, np.full(len(out), none)]))
    moves = np.concatenate(found)
    moves[moves[:, 0] == moves[:, 1], 1] = none
    moves[moves[:, 2] == moves[:, 3], 3] = none
    moves = moves[(moves != none).any(axis=1)]
    return moves[:, :2], moves[:, 2:]


def _after(rows: Floats, base: Floats, out: Ints, into: Ints) -> Floats:
    """The value of each row after each move."""
    columns = np.vstack([rows.T, np.zeros(len(rows))])
    return base + columns[into[:, 0]] + columns[into[:, 1]] - columns[out[:, 0]] - columns[out[:, 1]]


def descend(explorer: Evaluates, design: Floats, random: np.random.Generator, until: float) -> Floats:
    """Move to a cheaper neighbour for as long as one turns up. Double moves are tried when single ones fail."""
    split = explorer.split
    double = False
    while time.monotonic() < until:
        value = explorer.cost(design)
        out, into = _moves(split, design, random, double)
        activity = _after(split.rules, split.rules @ design, out, into)
        kept = ((activity >= split.rule_lower - 1e-9) & (activity <= split.rule_upper + 1e-9)).all(axis=1)
        out, into, least = out[kept], into[kept], np.full(int(kept.sum()), -np.inf)
        cuts = explorer.known.cuts.all()
        moved, seen, here = False, len(cuts), at(cuts, design)
        nearest = np.argsort(-here)
        batches = [cuts[nearest[start:stop]] for start, stop in pairwise((0, *LOCAL_SEARCH.screens))]
        patience = float(LOCAL_SEARCH.patience)
        while patience > 0:
            for batch in batches:
                if len(batch):
                    least = np.maximum(least, _after(batch[:, :-1], at(batch, design), out, into).max(axis=1))
                    hopeful = least < value - LOCAL_SEARCH.least_gain * explorer.search.scale_of(value)
                    out, into, least = out[hopeful], into[hopeful], least[hopeful]
            if explorer.search.over:
                raise Over
            if not len(least):
                break
            best, neighbour = int(least.argmin()), np.append(design, 0.0)
            neighbour[out[best]], neighbour[into[best]], least[best] = 0.0, 1.0, np.inf
            cost = explorer.cost(neighbour[:-1], enough=value)
            if cost < value - LOCAL_SEARCH.least_gain * explorer.search.scale_of(value):
                design, moved = neighbour[:-1], True
                break
            patience -= 1 if np.isfinite(cost) else LOCAL_SEARCH.refused_move
            cuts = explorer.known.cuts.all()
            batches, seen = [cuts[seen:]], len(cuts)
        if double and not moved:
            return design
        double = not moved
    return design
