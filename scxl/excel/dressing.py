"""All of a page but its values, on the open workbook: styles, links, drop-downs, charts and pictures."""

import math
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from scxl.excel import native
from scxl.excel.live_reading import block_at
from scxl.excel.notation import Notation
from scxl.excel.strokes import alike_widths, strokes
from scxl.report.pages.page import SHEET_ROWS, Area, Hint, Page, Picture, Style, link_target

USUAL_WIDTH = 10
Step = tuple[str, Callable[[], None]]


def as_text(value: Any) -> Any:
    """Excel reads what it is given as if it were typed; an apostrophe keeps 007 and =A1 as text."""
    return f"'{value}" if isinstance(value, str) and value else value


def as_cell(value: Any) -> Any:
    """What both COM and AppleScript can carry. Neither takes NaN, or a whole number of any size."""
    if isinstance(value, str | bool):
        return as_text(value)
    return "" if value is None or math.isnan(value) else float(value)


def _notation_at(block: Any) -> Notation:
    return native.platform().notation(block.sheet.book.app)


def dress(block: Any, style: Style, notation: Notation | None = None) -> None:
    if style.number:
        native.platform().set_number_format(block, style.number, notation or _notation_at(block))
    letters = {"bold": style.bold, "size": style.size, "color": style.colour and f"#{style.colour}"}
    if letters := {name: value for name, value in letters.items() if value is not None}:
        font = block.font
        for name, value in letters.items():
            setattr(font, name, value)
    if style.fill:
        block.color = f"#{style.fill}"
    if style.wrap:
        block.wrap_text = True
    if style.align:
        block.horizontal_alignment = style.align
    if style.top:
        block.vertical_alignment = "top"


def offer(block: Any, choices: Any, notation: Notation | None = None) -> None:
    """A drop-down of words, or of a range's cells. As in the templates, it also lets through what is not on it."""
    if isinstance(choices, tuple | list):
        native.platform().set_list(block, choices, notation or _notation_at(block))
    else:
        native.platform().set_range_list(block, choices)
    native.platform().allow_other_entries(block)


class Dresser:
    """One page on its sheet, which holds its values already."""

    def __init__(self, sheets: dict[str, Any], page: Page, notation: Notation) -> None:
        self.sheets, self.sheet, self.page, self.notation = sheets, sheets[page.name], page, notation

    def steps(self) -> Iterator[Step]:
        """Each with the words for what is missing if it fails. None needs another to have worked."""
        page, platform = self.page, native.platform()
        # Excel gives a new link a style of its own, which would undo what was set before.
        yield "links", self._links
        yield "column widths", self._widths
        for column, style in page.column_styles.items():
            yield "formats", partial(self._stroke, [(1, column, SHEET_ROWS, column)], style)
        for areas, style in strokes(page).items():
            yield "formats", partial(self._stroke, areas, style)
        if any(style.wrap for _, style in page.styles):
            yield "row heights", block_at(self.sheet, (1, 1, len(page.rows), max(map(len, page.rows)))).rows.autofit
        for hint in page.hints:
            yield "notes or drop-downs", partial(self._hint, hint)
        for chart in page.charts:
            yield "charts", partial(platform.add_chart, self.sheet, page, chart, self.notation)
        for picture in page.pictures:
            yield "pictures", partial(self._picture, picture)
        yield "filters", self._filter

    def _ranges(self, areas: Sequence[Area]) -> Iterator[Any]:
        for addresses in self.notation.unions(areas):
            try:
                blocks = [self.sheet.range((self.notation.between_areas or "").join(addresses))]
            except Exception:
                # Which separator Excel wants is not documented, and one area needs none.
                blocks = [self.sheet.range(address) for address in addresses]
            yield from blocks

    def _stroke(self, areas: Sequence[Area], style: Style) -> None:
        for block in self._ranges(areas):
            dress(block, style, self.notation)

    def _widths(self) -> None:
        wanted = dict.fromkeys(self.page.column_styles, float(USUAL_WIDTH)) | self.page.widths
        for width, columns in alike_widths(wanted).items():
            for block in self._ranges([(1, column, SHEET_ROWS, column) for column in columns]):
                block.column_width = width

    def _links(self) -> None:
        """One block for each column, in which the cells between the links are written as they were."""
        columns: dict[int, dict[int, str]] = defaultdict(dict)
        for (row, column), target in self.page.links.items():
            if target[0] in self.sheets:
                parts = (link_target(*target), self.page.rows[row - 1][column - 1])
                address, text = (part.replace('"', '""') for part in parts)
                columns[column][row] = f'=HYPERLINK("#{address}","{text}")'
        for column, links in columns.items():
            top, bottom = min(links), max(links)
            block_at(self.sheet, (top, column, bottom, column)).formula = [
                [links.get(number) or as_cell(row[column - 1] if column <= len(row) else None)]
                for number, row in enumerate(self.page.rows[top - 1 : bottom], top)
            ]

    def _hint(self, hint: Hint) -> None:
        if hint.noted:
            self.sheet.range((hint.area[0] - 1, hint.area[1])).add_note(hint.text)
        if hint.choices:
            offer(block_at(self.sheet, hint.area), hint.choices, self.notation)
        elif hint.source:
            offer(block_at(self.sheet, hint.area), block_at(self.sheets[hint.source[0]], hint.source[1]))

    def _picture(self, picture: Picture) -> None:
        with tempfile.TemporaryDirectory(prefix="scxl-", ignore_cleanup_errors=True) as scratch:
            path = Path(scratch, "picture.png")
            path.write_bytes(picture.png)
            anchor = block_at(self.sheet, (*picture.anchor, *picture.anchor))
            native.platform().add_picture(self.sheet, str(path), anchor, picture.size)

    def _filter(self) -> None:
        if (area := self.page.filter) and area[2] > area[0]:
            native.platform().add_filter(block_at(self.sheet, area))
