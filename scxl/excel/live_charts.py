"""Charts on the open workbook: through COM on Windows, where xlwings takes four times the calls, else through xlwings.

The series and the x values are given apart, or Excel would take a column of numbers for a series.
"""

from typing import Any

from scxl.excel.notation import Notation, address_of
from scxl.report.pages.axes import Axis, axes_of
from scxl.report.pages.page import CHART_SIZE, SERIES_COLOURS, Chart, Page

CHART_TYPES = {"bar": "bar_clustered", "column": "column_clustered", "line": "xy_scatter_lines", "points": "xy_scatter"}
# Excel's XlChartType, XlRowCol and XlAxisType.
COM_CHART_TYPES = {"bar": 57, "column": 51, "line": 74, "points": -4169}
BY_COLUMNS, CATEGORY_AXIS, VALUE_AXIS = 2, 1, 2


def _addresses(chart: Chart) -> tuple[str, str, str]:
    """Of the anchor, the series with their headers, and the x values."""
    top, left, bottom, right = chart.data
    series, across = (top, left + 1, bottom, right), (top + 1, left, bottom, left)
    return address_of((*chart.anchor, *chart.anchor)), address_of(series), address_of(across)


def set_com_format(target: Any, english: str, notation: Notation) -> None:
    if notation.is_english:
        target.NumberFormat = english
    else:
        target.NumberFormatLocal = notation.number_format(english)


def through_com(sheet: Any, page: Page, chart: Chart, notation: Notation) -> None:
    anchor, source, x_values = (sheet.range(address).api for address in _addresses(chart))
    count = chart.data[3] - chart.data[1]
    drawn = sheet.api.ChartObjects().Add(anchor.Left, anchor.Top, *CHART_SIZE).Chart
    drawn.SetSourceData(source, BY_COLUMNS)
    drawn.ChartType = COM_CHART_TYPES[chart.kind]
    for at in range(count):
        series = drawn.SeriesCollection(at + 1)
        series.XValues = x_values
        _colour(series, chart, SERIES_COLOURS[at % len(SERIES_COLOURS)])
    drawn.HasTitle = True
    drawn.ChartTitle.Text = chart.title
    drawn.HasLegend = count > 1
    titles = {CATEGORY_AXIS: chart.x_title, VALUE_AXIS: chart.y_title}
    for (kind, title), scale in zip(titles.items(), axes_of(page, chart), strict=True):
        axis = drawn.Axes(kind)
        if title:
            axis.HasTitle = True
            axis.AxisTitle.Text = title
        if scale:
            axis.MinimumScale, axis.MaximumScale, axis.MajorUnit = scale.low, scale.high, scale.step
            set_com_format(axis.TickLabels, scale.number, notation)
        elif chart.kind == "bar":
            axis.ReversePlotOrder = True


def _colour(series: Any, chart: Chart, colour: str) -> None:
    # COM has red in the lowest byte.
    number = int.from_bytes(bytes.fromhex(colour), "little")
    if chart.kind == "line":
        series.Format.Line.ForeColor.RGB = number
    if chart.plotted:
        series.MarkerForegroundColor = series.MarkerBackgroundColor = number
    else:
        series.Format.Fill.ForeColor.RGB = number


def through_xlwings(sheet: Any, page: Page, chart: Chart) -> None:
    anchor, source, x_values = map(sheet.range, _addresses(chart))
    drawn = sheet.charts.add(width=CHART_SIZE[0], height=CHART_SIZE[1], anchor=anchor)
    drawn.set_source_data(source, "columns")
    drawn.chart_type = CHART_TYPES[chart.kind]
    drawn.set_x_axis_values(x_values)
    drawn.title = chart.title
    drawn.legend.visible = chart.data[3] - chart.data[1] > 1
    for series, colour in zip(drawn.series, (f"#{colour}" for colour in SERIES_COLOURS), strict=False):
        marks = {"marker_foreground_color": colour, "marker_background_color": colour}
        looks = {"line": marks | {"line_color": colour}, "points": marks}
        series.set(**looks.get(chart.kind, {"fill_color": colour}))
    across, along = axes_of(page, chart)
    scale = _scale(across) if across else {"reverse_order": chart.kind == "bar"}
    drawn.category_axis.set(title=chart.x_title or None, **scale)
    drawn.value_axis.set(title=chart.y_title or None, **_scale(along))


def _scale(axis: Axis) -> dict[str, Any]:
    return {
        "minimum_scale": axis.low,
        "maximum_scale": axis.high,
        "major_unit": axis.step,
        "number_format": axis.number,
    }
