"""Pages as a new .xlsx file, by openpyxl."""

import io
import re
from collections.abc import Container, Sequence
from copy import copy
from functools import reduce
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.chart import BarChart, Reference, ScatterChart, Series
from openpyxl.chart.data_source import NumFmt
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties

from scxl.data.problems import column_letters
from scxl.report.pages.axes import axes_of
from scxl.report.pages.page import CHART_SIZE, SERIES_COLOURS, Area, Chart, Page, Style, link_target
from scxl.report.writers.long_sheets import FORMULA_STARTS, PLAIN_TYPES, RowWriter, storable, with_rows

CM_PER_POINT = 2.54 / 72
# Excel's codes for the sheet's name, the page and the count of pages.
FOOTER = "&A, &P of &N"
LINE_POINTS, MOST_ROW_POINTS = 15, 409
# From this row on, rows with no note, link or height of their own bypass openpyxl.
LONG = 200


def reference(area: Area) -> str:
    return f"{column_letters(area[1])}{area[0]}:{column_letters(area[3])}{area[2]}"


def workbook_bytes(pages: Sequence[Page], beside: Container[str] = ()) -> bytes:
    """`beside` names the sheets that will share a workbook with these pages, and so can be linked to."""
    book = Workbook(write_only=True)
    book.properties.creator = "scxl"
    tails = {}
    for number, page in enumerate(pages, 1):
        sheet = book.create_sheet(page.name)
        _set_up(sheet, page)
        tails[f"xl/worksheets/sheet{number}.xml"] = _write_rows(sheet, page, beside)
    buffer = io.BytesIO()
    book.save(buffer)
    return with_rows(buffer.getvalue(), tails)


def _dress(target: Any, style: Style) -> Any:
    target.font = Font(
        name="Calibri", size=style.size or 11, bold=bool(style.bold), color=style.colour and f"FF{style.colour}"
    )
    target.alignment = Alignment(style.align, "top" if style.top else None, wrap_text=style.wrap)
    target.number_format = style.number or "General"
    if style.fill:
        target.fill = PatternFill("solid", fgColor=f"FF{style.fill}")
    return target


def _set_up(sheet: Any, page: Page) -> None:
    sheet.sheet_view.showGridLines = page.gridlines
    sheet.sheet_state = "hidden" if page.hidden else "visible"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.page_margins = PageMargins(left=0.4, right=0.4, top=0.5, bottom=0.7, header=0.3, footer=0.3)
    sheet.oddFooter.center.text = FOOTER
    sheet.print_title_rows = page.print_titles
    for column, width in page.widths.items():
        sheet.column_dimensions[column_letters(column)].width = width
    for column, style in page.column_styles.items():
        _dress(sheet.column_dimensions[column_letters(column)], style)
    for row, lines in page.wrapped_lines().items():
        sheet.row_dimensions[row].height = min(lines * LINE_POINTS + 1, MOST_ROW_POINTS)
    if any(page.frozen):
        sheet.freeze_panes = f"{column_letters(page.frozen[1] + 1)}{page.frozen[0] + 1}"
    if page.filter:
        sheet.auto_filter.ref = reference(page.filter)
    for chart in page.charts:
        sheet.add_chart(_chart(sheet, page, chart), f"{column_letters(chart.anchor[1])}{chart.anchor[0]}")
    for picture in page.pictures:
        image = Image(io.BytesIO(picture.png))
        image.width, image.height = (points * 4 // 3 for points in picture.size)
        sheet.add_image(image, f"{column_letters(picture.anchor[1])}{picture.anchor[0]}")
    for hint in page.hints:
        for area, prompt in hint.spans():
            rule = DataValidation(sqref=reference(area), allow_blank=True, showInputMessage=prompt)
            rule.promptTitle, rule.prompt = (hint.title[:32], hint.text[:255]) if prompt else (None, None)
            if hint.choices:
                rule.type, rule.formula1 = "list", f'"{",".join(hint.choices)}"'
            elif hint.source:
                fixed = re.sub(r"([A-Z]+)(\d+)", r"$\1$\2", reference(hint.source[1]))
                rule.type, rule.formula1 = "list", link_target(hint.source[0], fixed)
            sheet.data_validations.append(rule)


def _styles_at(page: Page, row: int) -> dict[int, Style]:
    layers: dict[int, list[Style]] = {column: [style] for column, style in page.column_styles.items()}
    for area, style in page.styles:
        for column in range(area[1], area[3] + 1) if area[0] <= row <= area[2] else ():
            layers.setdefault(column, []).append(style)
    return {column: reduce(Style.under, styles) for column, styles in layers.items()}


def _style_numbers(sheet: Any, look: Any) -> tuple[int, int]:
    """The number of a look, and of the same with the mark that keeps text from being a formula."""
    usual, marked = WriteOnlyCell(sheet), WriteOnlyCell(sheet)
    usual._style, marked._style = copy(look), copy(look)
    marked.quotePrefix = True
    return usual.style_id, marked.style_id


def _write_rows(sheet: Any, page: Page, beside: Container[str]) -> list[str]:
    """Gives the XML of the rows that are still to be added."""
    notes = {(hint.area[0] - 1, hint.area[1]): hint.text for hint in page.hints if hint.noted}
    turning = {1} | {row for area, _ in page.styles for row in (area[0], area[2] + 1)}
    head = max([LONG, *sheet.row_dimensions, *(row for row, _ in (*notes, *page.links))])
    if not {type(value) for row in page.rows[head:] for value in row} <= PLAIN_TYPES:
        head = len(page.rows)
    width = max(map(len, page.rows), default=0)
    tail, plain = RowWriter(width), _dress(WriteOnlyCell(sheet), Style())._style
    ready: dict[Style, Any] = {}
    looks: dict[int, Any] = {}
    numbers: list[tuple[int, int]] = []
    for number, values in enumerate(page.rows, 1):
        if number in turning:
            merged = _styles_at(page, number)
            ready |= {s: _dress(WriteOnlyCell(sheet), s)._style for s in merged.values() if s not in ready}
            looks, numbers = {column: ready[style] for column, style in merged.items()}, []
        if number > head:
            numbers = numbers or [_style_numbers(sheet, looks.get(column, plain)) for column in range(1, width + 1)]
            tail.add(number, values, numbers)
            continue
        cells = []
        for column, value in enumerate(values, 1):
            is_text = isinstance(value, str)
            cell = WriteOnlyCell(sheet, storable(value) or None if is_text else value)
            if column in looks:
                cell._style = copy(looks[column])
            if is_text and value:
                cell.data_type = "s"
                if value[0] in FORMULA_STARTS:
                    cell.quotePrefix = True
                if (number, column) in notes:
                    cell.comment = Comment(notes[number, column], "scxl", height=110, width=300)
                if (link := page.links.get((number, column))) and link[0] in beside:
                    cell.row, cell.column = number, column
                    cell.hyperlink = Hyperlink(ref=cell.coordinate, location=link_target(*link))
            cells.append(cell)
        sheet.append(cells)
    return tail.rows


def _chart(sheet: Any, page: Page, chart: Chart) -> Any:
    (top, left, bottom, right), plotted = chart.data, chart.plotted
    drawn = (
        ScatterChart(scatterStyle="lineMarker")
        if plotted
        else BarChart(barDir="bar" if chart.kind == "bar" else "col", gapWidth=60)
    )
    across = Reference(sheet, left, top + 1, left, bottom)
    for at, column in enumerate(range(left + 1, right + 1)):
        series = Series(
            Reference(sheet, column, top, column, bottom), across if plotted else None, title_from_data=True
        )
        colour = SERIES_COLOURS[at % len(SERIES_COLOURS)]
        if plotted:
            series.smooth = False
            series.marker.symbol, series.marker.size = "circle", 7
            series.marker.graphicalProperties = GraphicalProperties(
                solidFill=colour, ln=LineProperties(solidFill=colour)
            )
            line = LineProperties(solidFill=colour, w=22_000) if chart.kind == "line" else LineProperties(noFill=True)
            series.graphicalProperties = GraphicalProperties(solidFill=colour, ln=line)
        else:
            series.invertIfNegative = False
            series.graphicalProperties = GraphicalProperties(solidFill=colour)
        drawn.series.append(series)
    if plotted:
        drawn.x_axis.majorGridlines = None
    else:
        drawn.set_categories(across)
        drawn.x_axis.scaling.orientation = "maxMin" if chart.kind == "bar" else "minMax"
        drawn.y_axis.crosses = "max" if chart.kind == "bar" else "autoZero"
    for target, axis in zip((drawn.x_axis, drawn.y_axis), axes_of(page, chart), strict=True):
        if axis:
            target.scaling.min, target.scaling.max, target.majorUnit = axis.low, axis.high, axis.step
            target.numFmt = NumFmt(axis.number, sourceLinked=False)
    drawn.varyColors, drawn.roundedCorners = False, False
    drawn.width, drawn.height = (points * CM_PER_POINT for points in CHART_SIZE)
    for owner, title, size in (
        (drawn, chart.title, 1200),
        (drawn.x_axis, chart.x_title, 900),
        (drawn.y_axis, chart.y_title, 900),
    ):
        if title:
            owner.title = title
            owner.title.overlay = False
            owner.title.tx.rich.p[0].r[0].rPr = CharacterProperties(sz=size, b=owner is drawn)
    drawn.x_axis.delete = drawn.y_axis.delete = False
    drawn.x_axis.tickLblPos = "low"
    drawn.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E5E7EB"))
    if right - left == 1:
        drawn.legend = None
    else:
        drawn.legend.position = "b"
    return drawn
