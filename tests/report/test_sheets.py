import numpy as np
import openpyxl
import pytest
from pytest import approx

import scxl
from scxl.model.plans import denoised
from scxl.report.pages.stamp import Stamp
from scxl.report.pages.table import Table
from tests.support.books import EXAMPLES, METHODS, TINY, sheets_of, solved, template, words_in
from tests.support.random_networks import as_sheets, random_network


@pytest.mark.parametrize("name", EXAMPLES)
def test_tables_have_real_numbers_formats_frozen_headers_and_filters(name, tmp_path):
    result = scxl.solve(template(name))
    result.write(tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    for topic in ("flows", "sites", "service", "costs"):
        sheet = book[f"Result {topic}"]
        assert sheet.freeze_panes == "A5"
        assert (sheet.auto_filter.ref or "")[:3] == ("" if sheet.title == "Result costs" else "A4:")
        numbers = [cell for row in sheet.iter_rows(min_row=5) for cell in row if cell.data_type == "n" and cell.value]
        assert numbers
        assert all(cell.number_format != "General" and abs(cell.value) > 1e-6 for cell in numbers)
    assert len(book["Result charts"]._charts) == 3
    assert len(book["Result network"]._images) == 1
    assert "This plan is proven best" in words_in(sheets_of(tmp_path / "a.xlsx")["Result summary"])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", [0, 4])
def test_the_tables_add_up(method, seed):
    result = solved(as_sheets(random_network(seed, rich=True, scenarios=True, ranges=True, tight=False)), method=method)
    cost, costs, flows = result.objectives["cost"], result.costs.set_index("kind"), result.flows
    assert list(costs[["low", "average", "high"]].sum()) == approx(
        [cost["corners"][0], cost["average"], cost["corners"][3]]
    )
    share = flows["scenario"].map({"Low": 0.25, "Mid": 0.6, "High": 0.15}).fillna(1)
    assert (flows["cost"] * share).sum() == approx(costs["average"].reindex(["Transport", "Lane charges"]).sum())
    assert (flows["cost_low"] <= flows["cost_high"]).all()


def test_names_stay_text(tmp_path):
    names = {"North": "=SUM(A1)", "South": "'007", "Ann": "+1", "Bob": "@x\x07<b>"}
    tables = TINY
    for old, new in names.items():
        tables = {sheet: table.replace(old, new) for sheet, table in tables.items()}
    solved(tables).write(tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type in "fe"]
    assert [[cell.value for cell in row] for row in book["Result flows"]["A5:B7"]] == [
        ["=SUM(A1)", "+1"],
        ["007", "+1"],
        ["007", "@x<b>"],
    ]


def test_noise_goes_and_real_digits_stay():
    values = np.array([49.9999999997, 1e-12, -1e-12, 0.1 + 0.2, 1 / 3])
    assert denoised(values, np.full(5, 1e-9)).tolist() == [50, 0, 0, 0.3, 1 / 3]


def test_a_table_longer_than_a_sheet_continues():
    pages = Stamp("a").table_pages("flows", "Flows", Table(("N",), [[n] for n in range(5)]), most=2)
    assert [page.name for page in pages] == ["Result flows", "Result flows 2", "Result flows 3"]
    assert [row[0] for page in pages for row in page.rows[4:]] == [0, 1, 2, 3, 4]
    assert "continues on Result flows 2" in pages[0].rows[2][0]
