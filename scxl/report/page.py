"""A sheet as plain data. The file writer and the live writer both draw from this, so they agree."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from scxl.report.table import Table, number_format, tidy

# First row, first column, last row and last column, counted from 1.
Area = tuple[int, int, int, int]
NAVY, TEAL, AMBER, GREY, RED, GREEN, PALE = "1F3864", "2A7F9E", "E09F3E", "6B7280", "B42318", "1E7B45", "EEF2F8"
SERIES_COLOURS = (TEAL, AMBER, NAVY, GREEN, RED, GREY)
SHEET_ROWS = 1_048_576
CHART_SIZE = (480, 270)
CHART_ROWS = 19


@dataclass(frozen=True)
class Style:
    """Styles that cover one cell are laid over each other; None leaves a property as it is."""

    bold: bool | None = None
    size: int | None = None
    colour: str | None = None
    fill: str | None = None
    number: str | None = None
    wrap: bool | None = None
    align: Literal["left", "right", "center"] | None = None
    top: bool | None = None

    def under(self, other: "Style") -> "Style":
        return replace(self, **{name: value for name, value in vars(other).items() if value is not None})


TITLE = Style(bold=True, size=15, colour=NAVY)
HEADING = Style(bold=True, size=12, colour=NAVY)
FAINT = Style(size=9, colour=GREY)
HEADER = Style(bold=True, colour="FFFFFF", fill=NAVY)
PROSE = Style(wrap=True, top=True, align="left")
LINK = Style(colour="0563C1")


@dataclass(frozen=True)
class Chart:
    """`data` has a header row. Its first column holds the categories or x values, and each other is a series."""

    kind: Literal["bar", "column", "line", "points"]
    title: str
    data: Area
    anchor: tuple[int, int]
    x_title: str = ""
    y_title: str = ""


@dataclass(frozen=True)
class Picture:
    """A PNG image, shown at `size` in points."""

    png: bytes
    anchor: tuple[int, int]
    size: tuple[int, int]


@dataclass(frozen=True)
class Hint:
    """Help for a column: a note on its header, a tip in its first cell, and perhaps a list to pick from."""

    area: Area
    title: str
    text: str
    choices: tuple[str, ...] = ()
    noted: bool = True

    def spans(self) -> list[tuple[Area, bool]]:
        """The areas that need a rule, and whether each shows the tip."""
        top, left, bottom, right = self.area
        rest = [((top + 1, left, bottom, right), False)] if self.choices and bottom > top else []
        return [((top, left, top, right), True), *rest]


@dataclass
class Page:
    """Text in `rows` is always text, never a formula. `links` lead from a cell to a sheet and a cell."""

    name: str
    rows: list[list[Any]] = field(default_factory=list)
    styles: list[tuple[Area, Style]] = field(default_factory=list)
    column_styles: dict[int, Style] = field(default_factory=dict)
    widths: dict[int, float] = field(default_factory=dict)
    frozen: tuple[int, int] = (0, 0)
    filter: Area | None = None
    links: dict[tuple[int, int], tuple[str, str]] = field(default_factory=dict)
    charts: list[Chart] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    hints: list[Hint] = field(default_factory=list)
    gridlines: bool = False
    hidden: bool = False

    def line(self, *values: Any, style: Style | None = None) -> int:
        """Add a row, and give its number."""
        self.rows.append([tidy(value) for value in values])
        if style:
            self.styles.append(((len(self.rows), 1, len(self.rows), len(values)), style))
        return len(self.rows)

    def style(self, row: int, column: int, style: Style) -> None:
        self.styles.append(((row, column, row, column), style))

    def heading(self, text: str) -> None:
        if self.rows and self.rows[-1]:
            self.line()
        self.line(text, style=HEADING)

    def table(self, table: Table, main: bool = False) -> Area:
        """Add a table. The `main` one gets a frozen header and filters."""
        table = table.without_empty_columns()
        top, width = self.line(*table.columns, style=HEADER), len(table.columns)
        shown = [[("Yes" if v else "No") if isinstance(v, bool) else v for v in row] for row in table.rows]
        self.rows += shown
        bottom = len(self.rows)
        for at, name in enumerate(table.columns, 1):
            values = [row[at - 1] for row in shown]
            numbers = [value for value in values if isinstance(value, int | float)]
            longest = max((len(value) for value in values if isinstance(value, str)), default=0)
            if numbers:
                style = Style(number=table.formats.get(name) or number_format(numbers), align="right")
                longest = max(longest, len(f"{max(map(abs, numbers)):,.2f}") + 2)
                self.styles.append(((top + 1, at, bottom, at), style))
                self.style(top, at, Style(align="center" if main else "right"))
            elif longest > 70:
                self.styles += [((top + 1, 1, bottom, width), Style(top=True)), ((top + 1, at, bottom, at), PROSE)]
            self.widths[at] = max(self.widths.get(at, 0), min(longest * 1.1 + 2, 80), len(name) + (6 if main else 2.5))
        if table.has_total:
            self.styles.append(((bottom, 1, bottom, width), Style(bold=True, fill=PALE)))
        if main:
            self.frozen, self.filter = (top, 0), (top, 1, bottom - table.has_total, width)
        return top, 1, bottom, width

    def chart_beside(self, heading: str, table: Table, chart: Chart, column: int) -> None:
        """A heading and a table, with a chart of the table in `column`, and room kept for it."""
        self.heading(heading)
        top = len(self.rows)
        self.charts.append(replace(chart, data=self.table(table), anchor=(top, column)))
        self.rows += [[] for _ in range(top + CHART_ROWS - len(self.rows))]


def chart(kind: Literal["bar", "column", "line", "points"], title: str, x_title: str = "", y_title: str = "") -> Chart:
    """A chart that `Page.chart_beside` will place."""
    return Chart(kind, title, (0, 0, 0, 0), (0, 0), x_title, y_title)


def axis_start(page: Page, chart: Chart, columns: Iterable[int]) -> float | None:
    """Bars start at zero. An axis of plotted points starts at a round number below them."""
    rows = page.rows[chart.data[0] : chart.data[2]]
    values = [row[at - 1] for at in columns for row in rows if isinstance(row[at - 1], int | float)]
    low, high = min(values, default=0), max(values, default=0)
    if chart.kind in ("bar", "column") or low == 0:
        return 0 if low >= 0 else None
    if high - low <= 1e-9 * abs(high):
        return None
    step = 10.0 ** math.floor(math.log10(high - low))
    return tidy(math.floor(low / step - 0.05) * step)


def link_target(sheet: str, cell: str) -> str:
    return "'" + sheet.replace("'", "''") + f"'!{cell}"
