import io

import openpyxl
import pytest

from scxl.report.pages.page import Page
from scxl.report.pages.table import Table
from scxl.report.writers.workbook import LONG, workbook_bytes

AWKWARD = ["=1+1", "<b>&", " padded ", "two\r\nlines", "bell\x07", "007", "München", None, 1e-9, -3, 2.5e15]


@pytest.mark.parametrize("value", AWKWARD)
def test_a_row_far_down_is_stored_as_the_first_is(value):
    page = Page("Result flows")
    page.table(Table(("Name", "Amount"), [[value, 1234.5]] * (LONG + 50)), main=True)
    sheet = openpyxl.load_workbook(io.BytesIO(workbook_bytes([Page("First"), page])))["Result flows"]

    def stored(row):
        return [(c.value, c.data_type, c.number_format, c.quotePrefix, c.alignment.horizontal) for c in sheet[row]]

    assert sheet.max_row == LONG + 51
    assert stored(sheet.max_row) == stored(2)
