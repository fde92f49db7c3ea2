"""A sheet as plain data. The file writer and the live writer both draw from this, so they agree."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from textwrap import wrap
from typing import Any, Literal

from scxl.report.pages.table import Table, tidy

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
# Sets text off from the right-aligned numbers before it.
PADDED = Style(number='"   "@')


@dataclass(frozen=True)
class Chart:
    """`data` has a header row. Its first column holds the categories or x values, and each other is a series."""

    kind: Literal["bar", "column", "line", "points"]
    title: str
    data: Area
    anchor: tuple[int, int]
    x_title: str = ""
    y_title: str = ""
    percent: bool = False

    @property
    def plotted(self) -> bool:
        return self.kind in ("line", "points")


@dataclass(frozen=True)
class Picture:
    """A PNG image, shown at `size` in points."""

    png: bytes
    anchor: tuple[int, int]
    size: tuple[int, int]


@dataclass(frozen=True)
class Hint:
    """Help for a column: a note on its header, a tip in its first cell, and perhaps a list to pick from.

    The list is `choices`, or else the cells of the sheet and area in `source`.
    """

    area: Area
    title: str
    text: str
    choices: tuple[str, ...] = ()
    noted: bool = True
    source: tuple[str, Area] | None = None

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

    @property
    def print_titles(self) -> str | None:
        """The header row, to repeat on each printed page."""
        return f"${self.frozen[0]}:${self.frozen[0]}" if self.frozen[0] else None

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
        """Add a table. The `main` one gets a frozen header, and filters unless it has a total."""
        table = table.headed().without_empty_columns()
        top, width = self.line(*table.columns, style=HEADER), len(table.columns)
        shown = [[("Yes" if v else "No") if isinstance(v, bool) else v for v in row] for row in table.rows]
        self.rows += shown
        bottom, follows_number = len(self.rows), False
        # Excel stretches a filter over a total below it, which sorting would then move among the rows.
        is_filtered = main and not table.has_total
        for at, name in enumerate(table.columns, 1):
            values = [row[at - 1] for row in shown]
            numbers = [value for value in values if isinstance(value, int | float)]
            longest = max((len(value) for value in values if isinstance(value, str)), default=0)
            if numbers:
                # Numbers stand on the right by themselves. Any words among them must be put there.
                style = Style(number=table.format_of(name), align="right" if longest else None)
                longest = max(longest, len(f"{max(map(abs, numbers)):,.2f}") + 2)
                self.styles.append(((top + 1, at, bottom, at), style))
                self.style(top, at, Style(align="center" if is_filtered else "right"))
            elif longest > 70:
                self.styles += [((top + 1, 1, bottom, width), Style(top=True)), ((top + 1, at, bottom, at), PROSE)]
            padded = follows_number and not numbers and longest < 256
            self.styles += [((top, at, bottom, at), PADDED)] * padded
            wanted = max(min(longest * 1.1 + 2, 80), len(name) + (6 if main else 2.5)) + 2 * padded
            self.widths[at], follows_number = max(self.widths.get(at, 0), wanted), bool(numbers)
        if table.has_total:
            self.styles.append(((bottom, 1, bottom, width), Style(bold=True, fill=PALE)))
        if main:
            self.frozen, self.filter = (top, 0), (top, 1, bottom, width) if is_filtered else None
        return top, 1, bottom, width

    def chart_beside(self, heading: str, table: Table, chart: Chart, column: int) -> None:
        """A heading and a table, with a chart of the table in `column`, and room kept for it."""
        self.heading(heading)
        top, percent = len(self.rows), table.formats.get(table.columns[-1], "").endswith("%")
        self.charts.append(replace(chart, data=self.table(table), anchor=(top, column), percent=percent))
        self.rows += [[] for _ in range(top + CHART_ROWS - len(self.rows))]

    def picture_below(self, draw: Callable[[tuple[int, int]], Picture]) -> None:
        """`draw` is given the anchor."""
        self.pictures.append(draw((len(self.rows) + 2, 1)))

    def wrapped_lines(self) -> dict[int, int]:
        """How many lines each row needs, where wrapped text takes more than one."""
        lines: dict[int, int] = {}
        for top, left, bottom, right in (area for area, style in self.styles if style.wrap):
            for number, row in enumerate(self.rows[top - 1 : bottom], top):
                for column, value in enumerate(row[left - 1 : right], left):
                    if isinstance(value, str) and len(value) > (room := int(self.widths.get(column, 9) * 1.05)):
                        lines[number] = max(lines.get(number, 1), len(wrap(value, room)))
        return lines


def chart(kind: Literal["bar", "column", "line", "points"], title: str, x_title: str = "", y_title: str = "") -> Chart:
    """A chart that `Page.chart_beside` will place."""
    return Chart(kind, title, (0, 0, 0, 0), (0, 0), x_title, y_title)


def link_target(sheet: str, cell: str) -> str:
    return "'" + sheet.replace("'", "''") + f"'!{cell}"
