"""A page's layered styles and its widths as few strokes, each of which gives one look to many areas."""

import math
from collections import defaultdict
from itertools import combinations, pairwise

from scxl.report.pages.page import Area, Page, Style

# A column that needs at least this share of another's width is made as wide as that one.
ALIKE_SHARE = 0.75


def alike_widths(widths: dict[int, float]) -> dict[int, list[int]]:
    """The columns by the width that they get, which is never less than they need."""
    alike: dict[int, list[int]] = defaultdict(list)
    width = 0
    for column in sorted(widths, key=lambda column: -widths[column]):
        if not width or widths[column] < ALIKE_SHARE * width:
            width = math.ceil(widths[column])
        alike[width].append(column)
    return alike


def strokes(page: Page) -> dict[tuple[Area, ...], Style]:
    """No two strokes set one property of one cell, so they can be made in any order."""
    found: dict[tuple[Area, ...], Style] = defaultdict(Style)
    for name in vars(Style()):
        layers = [(area, value) for area, style in page.styles if (value := getattr(style, name)) is not None]
        for value, areas in _uppermost(layers).items():
            # A cleared cell is neither bold nor wrapped already.
            if value:
                found[areas] = found[areas].under(Style(**{name: value}))  # type: ignore[arg-type]
    return _folded(dict(found))


def _folded(found: dict[tuple[Area, ...], Style]) -> dict[tuple[Area, ...], Style]:
    """A stroke of one property that covers just what two others do is left to them, which saves finding its range."""
    for areas in list(found):
        if sum(value is not None for value in vars(found[areas]).values()) > 1:
            continue
        within = [other for other in found if set(other) < set(areas)]
        if pair := next((pair for pair in combinations(within, 2) if sorted(sum(pair, ())) == list(areas)), None):
            style = found.pop(areas)
            found |= {other: found[other].under(style) for other in pair}
    return found


def _uppermost(layers: list[tuple[Area, object]]) -> dict[object, tuple[Area, ...]]:
    """For each value, the areas in which no later layer covers it."""
    edges = sorted({row for area, _ in layers for row in (area[0], area[2] + 1)})
    band_at = {row: band for band, row in enumerate(edges)}
    bands: list[dict[int, object]] = [{} for _ in edges]
    for (top, left, bottom, right), value in layers:
        for band in bands[band_at[top] : band_at[bottom + 1]]:
            band.update(dict.fromkeys(range(left, right + 1), value))
    # Each value's rectangles, by their last row and their columns, so that the next band can lengthen them.
    tops: dict[object, dict[tuple[int, int, int], int]] = defaultdict(dict)
    for (top, after), band in zip(pairwise(edges), bands, strict=False):
        for left, right, value in _runs(band):
            tops[value][after - 1, left, right] = tops[value].pop((top - 1, left, right), top)
    return {
        value: tuple(sorted((top, left, bottom, right) for (bottom, left, right), top in ends.items()))
        for value, ends in tops.items()
    }


def _runs(band: dict[int, object]) -> list[tuple[int, int, object]]:
    """The first and last column of each stretch of one value."""
    runs: list[tuple[int, int, object]] = []
    for column, value in sorted(band.items()):
        left = runs.pop()[0] if runs and runs[-1][1:] == (column - 1, value) else column
        runs.append((left, column, value))
    return runs
