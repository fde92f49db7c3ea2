"""Styles and addresses as they are sent to Excel."""

import random

import pytest
import xlwings

from scxl.excel.notation import Notation, address_of, area_at
from scxl.excel.strokes import alike_widths, strokes
from scxl.report.pages.page import SHEET_ROWS, Page, Style
from tests.support.books import write_xlsx

STYLES = [Style(bold=True), Style(bold=False, fill="1"), Style(fill="2", number="0"), Style(number="0%", wrap=True)]


def painted(layers):
    cells = {}
    for (top, left, bottom, right), style in layers:
        for row in range(top, bottom + 1):
            for column in range(left, right + 1):
                cells |= {(row, column, name): value for name, value in vars(style).items() if value is not None}
    return {place: value for place, value in cells.items() if value}


@pytest.mark.parametrize("seed", range(30))
def test_strokes_in_any_order_paint_what_the_layers_do(seed):
    chance, page = random.Random(seed), Page("A")
    for _ in range(12):
        top, left = chance.randint(1, 6), chance.randint(1, 6)
        area = (top, left, top + chance.randint(-1, 3), left + chance.randint(0, 3))
        page.styles.append((area, chance.choice(STYLES)))
    made = [(area, style) for areas, style in strokes(page).items() for area in areas]
    assert painted(made) == painted(made[::-1]) == painted(page.styles)


def test_a_style_on_each_row_is_one_area():
    page = Page("A", styles=[((row, 2, row, 2), STYLES[0]) for row in range(5, 5000)])
    assert strokes(page) == {((5, 2, 4999, 2),): STYLES[0]}


def test_addresses():
    for area, address in {(2, 27, 9, 703): "AA2:AAA9", (3, 3, 3, 3): "C3", (1, 2, SHEET_ROWS, 2): "B:B"}.items():
        assert (address_of(area), area_at(address)) == (address, area)
    assert area_at("$2:$3,$A$9") == (2, 1, 3, 16_384)
    groups = Notation(between_areas=";").unions((row, 1, row, 2) for row in range(1, 200))
    assert sum(map(len, groups)) == 199
    assert 240 < max(len(";".join(group)) for group in groups) <= 255


def test_number_formats_in_german():
    german = Notation(",", ".", "Standard").number_format
    assert german('[>=1000]#,##0;0.00 "a.b, General"') == '[>=1000]#.##0;0,00 "a.b, General"'
    assert german("General") == "Standard"


def test_the_ranges_that_solve_asks_for_do_not_grow_with_the_rows(excel, tmp_path, monkeypatch):
    asked, find = [], xlwings.Sheet.range
    monkeypatch.setattr(xlwings.Sheet, "range", lambda *arguments: asked.append(1) or find(*arguments))
    counts = []
    for size in (20, 400):
        customers = "Name | Demand" + "".join(f" ;; C{at:03} | {400 // size}" for at in range(size))
        lanes = "From | To | Unit cost" + "".join(f" ;; North | C{at:03} | 1" for at in range(size))
        sheets = {"Plants": "Name | Capacity ;; North | 500", "Customers": customers, "Lanes": lanes}
        excel.open(write_xlsx(tmp_path / f"{size}.xlsx", sheets))
        asked.clear()
        assert excel.press("solve()") == ""
        assert len(excel.values("Result flows")) > size
        counts.append(len(asked))
    # Columns of one width share a range, so longer numbers may take one or two more.
    assert counts[1] <= counts[0] + 2 < 120


def test_a_title_and_a_header_each_take_their_own_bold():
    title, header = (1, 1, 1, 1), (4, 1, 4, 3)
    page = Page("Sheet", styles=[(title, Style(bold=True, size=15)), (header, Style(bold=True, colour="FFFFFF"))])
    assert strokes(page) == {(area,): style for area, style in page.styles}


def test_columns_of_like_width_share_the_widest():
    assert alike_widths({1: 16.2, 2: 13, 3: 12, 4: 9, 5: 2}) == {17: [1, 2], 12: [3, 4], 2: [5]}
