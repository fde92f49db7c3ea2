"""A page's layered styles as few strokes, each of which gives one style to many areas."""

from collections import defaultdict
from itertools import pairwise

from scxl.report.pages.page import Area, Page, Style


def strokes(page: Page) -> dict[tuple[Area, ...], Style]:
    """No two strokes set one property of one cell, so they can be made in any order."""
    found: dict[tuple[Area, ...], Style] = defaultdict(Style)
    for name in vars(Style()):
        layers = [(area, value) for area, style in page.styles if (value := getattr(style, name)) is not None]
        for value, areas in _uppermost(layers).items():
            # A cleared cell is neither bold nor wrapped already.
            if value:
                found[areas] = found[areas].under(Style(**{name: value}))  # type: ignore[arg-type]
    return dict(found)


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
