"""Round ends and steps for a chart's axes. Left to choose, Excel runs a share to 120% and crowds long numbers."""

import math
from dataclasses import dataclass

from scxl.report.pages.page import Chart, Page
from scxl.report.pages.table import tidy

MOST_STEPS = 6


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    step: float
    number: str


def axis_for(values: list[float], from_zero: bool = False, percent: bool = False) -> Axis:
    values = [*values, 0.0] if from_zero or not values else values
    low, high = min(values), max(values)
    if high - low <= 1e-9 * abs(high):
        low, high = (low - 0.1 * abs(low), high + 0.1 * abs(high)) if high else (0.0, 1.0)
    power = math.floor(math.log10((high - low) / MOST_STEPS))
    step = next(size * 10.0**power for size in (1, 2, 5, 10) if size * 10.0**power * MOST_STEPS >= high - low)
    in_millions = max(-low, high) >= 1e6 and step >= 1e4
    decimals = -math.floor(math.log10(step) + 1e-9) + (-2 if percent else 6 * in_millions)
    number = "#,##0" + f".{'0' * decimals}" * (decimals > 0) + ("%" if percent else ',,"M"' * in_millions)
    ends = math.floor(low / step + 1e-6) * step, math.ceil(high / step - 1e-6) * step
    return Axis(tidy(ends[0]), tidy(ends[1]), tidy(step), number)


def axes_of(page: Page, chart: Chart) -> tuple[Axis | None, Axis]:
    """The axis of x values, if the chart plots points, and the axis of its series. Bars start at zero."""
    top, left, bottom, right = chart.data

    def numbers(first: int, last: int) -> list[float]:
        cells = (value for row in page.rows[top:bottom] for value in row[first - 1 : last])
        return [value for value in cells if isinstance(value, int | float)]

    across = axis_for(numbers(left, left)) if chart.plotted else None
    return across, axis_for(numbers(left + 1, right), not chart.plotted, chart.percent)
