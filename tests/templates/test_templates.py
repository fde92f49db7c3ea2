import io

import openpyxl
import pytest

import scxl
from scxl.data.schema import TABLES
from scxl.templates.catalogue import EXAMPLES, STUDIES
from scxl.templates.workbooks import all_templates
from tests.support.books import ROOT, template


def described(file):
    book = openpyxl.load_workbook(file)
    return {
        sheet.title: (
            [
                (c.coordinate, c.value, c.number_format, c.comment and c.comment.text)
                for row in sheet.iter_rows()
                for c in row
            ],
            [(str(rule.sqref), rule.formula1, rule.prompt) for rule in sheet.data_validations.dataValidation],
            {name: column.width for name, column in sheet.column_dimensions.items()},
        )
        for sheet in book
    }


def test_the_shipped_files_are_current():
    """Run `python -m scxl.templates` if this fails."""
    fresh = all_templates()
    assert {path.name for path in (ROOT / "workbook_templates").iterdir()} == set(fresh)
    for name, content in fresh.items():
        assert described(ROOT / "workbook_templates" / name) == described(io.BytesIO(content)), name


@pytest.mark.parametrize("study", STUDIES)
def test_blank_templates_have_hints_text_names_and_a_version(study, tmp_path):
    book = openpyxl.load_workbook(scxl.new(tmp_path / "a", study=study))
    assert ("Format version", 1) in book["Settings"].iter_rows(max_col=2, values_only=True)
    assert any("interval-uc" in str(rule.formula1) for rule in book["Settings"].data_validations.dataValidation)
    for sheet in (sheet for sheet in book if sheet.title in TABLES and sheet.title != "Settings"):
        assert all(cell.comment for cell in sheet[1])
    columns = book["Plants"].column_dimensions
    assert (columns["A"].number_format, columns["E"].number_format) == ("@", "General")
    assert [problem.message[:22] for problem in scxl.check(tmp_path / "a.xlsx")][:1] == ["There are no customers"]


def test_the_blank_template_filled_in(tmp_path):
    book = openpyxl.load_workbook(template("blank"))
    cells = {
        "Plants": {"A2": "007", "B2": 5},
        "Customers": {"A2": "Ann", "B2": "[8, 12]"},
        "Plant to Customer": {"A2": "007", "B1": "Ann", "B2": 2},
    }
    for sheet, values in cells.items():
        for address, value in values.items():
            book[sheet][address] = value
    book.save(tmp_path / "a.xlsx")
    result = scxl.solve(tmp_path / "a.xlsx")
    assert (result.objective, result.problems, result.to_json()["unused"]) == (25, (), [])


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name not in ("supplier-ranking", "customer-towns")])
def test_examples_are_clean(name):
    assert (scxl.check(template(name)), scxl.read(template(name)).unused) == ((), ())


def test_the_regional_example_shows_what_it_is_for():
    result = scxl.solve(template("regional-network"), gap=0.01, capacity_values="all", time_limit=600)
    found = result.to_json()
    assert found["today"]["saving"] > 0
    assert 4 <= sum(site["open"] for site in found["sites"] if site["kind"] == "dc") <= 10
    assert "Stock" in set(result.costs["kind"])
    assert max(limit["worth"] for limit in found["limits"]) > 0


def test_new_never_replaces_a_file(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(b"mine")
    with pytest.raises(scxl.InputError, match="exists already"):
        scxl.new(tmp_path / "a.xlsx")
    with pytest.raises(scxl.InputError, match='Did you mean "closed-loop"'):
        scxl.new(tmp_path / "b.xlsx", "closed loop")


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_carries_the_lowest_version_that_covers_it(name):
    newer = ("freight-and-service", "five-year-expansion", "customer-towns", "last-year-and-what-ifs")
    version = 2 if name in newer else 1
    rows = openpyxl.load_workbook(template(name))["Settings"].iter_rows(max_col=2, values_only=True)
    assert ("Format version", version) in rows


def test_the_freight_example_shows_what_it_is_for():
    result = scxl.solve(template("freight-and-service"), time_limit=600)
    found = result.to_json()
    assert {load["mode"] for load in found["loads"]} == {"Full truck", "Rail"}
    assert max(band["band_from"] for band in found["tariffs"]) > 0
    assert "Just kept" in {row["status"] for row in found["rules"] + found["promises"]}


def test_the_expansion_example_opens_grows_and_closes():
    result = scxl.solve(template("five-year-expansion"), time_limit=600)
    assert {"Opens", "Small to Large", "Closes"} <= set(result.sites["change"])
    assert result.objective < scxl.solve(template("five-year-expansion"), site_timing="once").objective
