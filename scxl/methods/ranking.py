"""Supplier scores from judgements on pairs (Van Laarhoven and Pedrycz, as Fallah-Tafti et al. apply it)."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from scxl.data.arrays import Floats
from scxl.data.columns import Kind
from scxl.data.network import Judgement, Network
from scxl.data.problems import NOWHERE, Problem, Problems, listing

# Saaty's mean consistency index of random matrices, by size.
RANDOM_INDEX = (0.0, 0.0, 0.0, 0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59)
INCONSISTENT = 0.1
CRITERIA = "criteria"


@dataclass(frozen=True, eq=False)
class Scores:
    """Weights are (low, likely, high). `consistency` has a ratio for the criteria and for each criterion."""

    scores: dict[str, Floats]
    criteria: dict[str, Floats]
    by_criterion: dict[str, dict[str, Floats]]
    consistency: dict[str, float]
    warnings: tuple[Problem, ...]


def score_suppliers(net: Network) -> Scores:
    """Raises InputError if the judgements do not rank every supplier that they name."""
    problems = Problems(net.sheets)
    groups: dict[str | None, list[Judgement]] = defaultdict(list)
    for judgement in net.judgements:
        groups[judgement.criterion].append(judgement)
    if not groups:
        problems.error(NOWHERE, "There are no judgements. Fill in Preference on a sheet called Judgements.")
    listed = [name for name, kind in zip(net.names, net.kind, strict=True) if kind == Kind.SUPPLIER]
    of_criteria = groups.pop(None, [])
    if not groups and of_criteria:
        # With no criterion anywhere, the rows can only be about the suppliers themselves.
        groups, of_criteria = {"Overall": of_criteria}, []
    named = _items([judgement for group in groups.values() for judgement in group])
    for name, address in named.items():
        if listed and name not in listed:
            problems.error(
                address, f'"{name}" is not in Suppliers. Correct the name, or fill in this row\'s Criterion.'
            )
    suppliers = [name for name in listed if name in named] or list(named)
    criteria = [str(criterion) for criterion in groups]
    for name, address in _items(of_criteria).items():
        if name not in criteria:
            problems.error(address, f'No suppliers are compared on "{name}". Add those rows, or correct the name.')
    problems.raise_errors()
    weights: dict[str, Floats] = {criteria[0]: np.ones(3)}
    consistency = {}
    if len(criteria) > 1:
        weights, consistency[CRITERIA] = _weigh(
            of_criteria, criteria, "the criteria", net.judgements[0].address, problems
        )
    by_criterion = {}
    for name, group in zip(criteria, groups.values(), strict=True):
        by_criterion[name], consistency[name] = _weigh(group, suppliers, name, group[0].address, problems)
    problems.raise_errors()
    scores = {s: np.sum([weights[c] * by_criterion[c][s] for c in criteria], axis=0) for s in suppliers}
    return Scores(scores, weights, by_criterion, consistency, problems.all())


def _items(judgements: list[Judgement]) -> dict[str, int]:
    items: dict[str, int] = {}
    for judgement in judgements:
        for name in (judgement.first, judgement.second):
            items.setdefault(name, judgement.address)
    return items


def _logs(judgements: list[Judgement], items: list[str], problems: Problems) -> list[tuple[int, int, Floats]]:
    """One log preference for each judge and pair. A pair typed both ways counts once, as the mean of the two."""
    said: dict[tuple[str | None, int, int], list[tuple[Judgement, Floats]]] = defaultdict(list)
    for judgement in judgements:
        i, j, logs = items.index(judgement.first), items.index(judgement.second), np.log(judgement.preference)
        earlier = said[judgement.judge, min(i, j), max(i, j)]
        logs = logs if i < j else -logs[::-1]
        for other, known in earlier:
            if not np.allclose(known, logs, atol=0.02):
                where = problems.name(other.address)
                if other.first == judgement.first:
                    problems.error(
                        judgement.address, f"{where} judges this pair otherwise. Delete one, or name each Judge."
                    )
                else:
                    problems.warn(
                        judgement.address,
                        f"This is not the reciprocal of its mirror pair in {where}, so their mean is used. Delete one.",
                    )
        earlier.append((judgement, logs))
    return [(i, j, np.mean([logs for _, logs in found], axis=0)) for (_, i, j), found in said.items()]


def _weigh(
    judgements: list[Judgement], items: list[str], topic: str, address: int, problems: Problems
) -> tuple[dict[str, Floats], float]:
    """Solve equations A.1 to A.3 by least norm, and normalise as in A.6."""
    size = len(items)
    count, sums = np.zeros((size, size)), np.zeros((size, size, 3))
    for i, j, logs in _logs(judgements, items, problems):
        count[[i, j], [j, i]] += 1
        sums[i, j] += logs
        sums[j, i] -= logs[::-1]
    reached = np.arange(size) == count.sum(axis=1).argmax()
    for _ in items:
        reached |= count[reached].any(axis=0)
    if not reached.all():
        apart = listing(name for name, linked in zip(items, reached, strict=True) if not linked)
        problems.error(
            address,
            f"Under {topic}, nothing compares {apart} with {items[int(reached.argmax())]}. Add a pair that does.",
        )
        return {}, 0.0
    degree, right = np.diag(count.sum(axis=1)), sums.sum(axis=1)
    likely = np.linalg.lstsq(degree - count, right[:, 1], rcond=1e-10)[0]
    ends = np.linalg.lstsq(np.block([[degree, -count], [-count, degree]]), right[:, [0, 2]].T.ravel(), rcond=1e-10)[0]
    low, middle, high = np.exp([ends[:size], likely, ends[size:]])
    weights = np.column_stack([low / high.sum(), middle / middle.sum(), high / low.sum()])
    if (np.diff(weights) < -1e-9).any():
        problems.warn(
            address,
            f"Under {topic}, some weights came out with low, likely and high out of order, and were sorted. "
            "Judging more pairs helps.",
        )
    ratios = np.exp(np.where(count > 0, sums[..., 1] / np.maximum(count, 1), likely[:, None] - likely))
    index = (np.linalg.eigvals(ratios).real.max() - size) / max(size - 1, 1)
    ratio = round(max(float(index), 0.0) / RANDOM_INDEX[min(size, len(RANDOM_INDEX) - 1)], 12) if size > 2 else 0.0
    if ratio > INCONSISTENT:
        problems.warn(
            address,
            f"The judgements under {topic} contradict each other (consistency ratio {ratio:.2f}, above 0.10). "
            "Look at them again.",
        )
    return dict(zip(items, np.sort(weights), strict=True)), ratio
