"""The ribbon's buttons, from the add-in's VBA through Windows Python, xlwings and pywin32 to the stand-in Excel."""

import os
import shutil

import openpyxl
import pytest

import scxl
from tests.benchmarks.generated import fixed_charge
from tests.support.books import TINY, template, words_in, write_xlsx
from tests.windows import wine
from tests.windows.excel import ribbon, started
from tests.windows.sheets import SMALLEST, assert_same_as_file, filled, headless, total

# Under seventy for each of nine sheets, with its page set-up.
MOST_CALLS = 600
# A later Solve also checks and empties the sheets that are there.
MOST_CALLS_AGAIN = 740


@pytest.fixture
def excel():
    with started() as excel:
        yield excel


@pytest.fixture
def tiny(excel, tmp_path):
    excel.open(write_xlsx(tmp_path / "tiny.xlsx", TINY))
    return excel


def test_solve_gives_the_headless_sheets_in_few_calls(excel, tmp_path):
    excel.open(shutil.copy(template(SMALLEST), tmp_path / "Zürich = plan [1] & 100%.xlsx"))
    outcome = excel.press("solve()")
    assert outcome.message == ""
    assert outcome.count < MOST_CALLS
    assert (total(excel)[0], total(excel)[2]) == (1559, 3780)
    assert excel.on_view() == "Result summary"
    assert_same_as_file(excel, headless(template(SMALLEST), tmp_path))
    assert excel.sheets()["Result network"]["pictures"] == 1
    charts = excel.sheets()["Result charts"]["charts"]
    assert len(charts) == 3
    assert all(chart["title"] and chart["source"] and all(chart["x values"]) for chart in charts)

    assert excel.press("solve()").count < MOST_CALLS_AGAIN
    assert_same_as_file(excel, headless(template(SMALLEST), tmp_path))
    assert "They were made from these inputs" in excel.press("check()").message
    excel.press("clear_results()")
    assert "The results were cleared" in words_in(excel.values("Result costs"))
    assert not any(sheet["charts"] or sheet["pictures"] for sheet in excel.sheets().values())


def test_more_rows_take_no_more_calls(excel, tmp_path):
    counts = []
    for customers in (3, 300):
        book = openpyxl.load_workbook(template(SMALLEST))
        for number in range(4, customers + 1):
            book["Customers"].append([f"Customer {number}", "[0.01, 0.02]"])
            for row, value in enumerate([f"Customer {number}", "[3, 4]", "[5, 6]", "[7, 8]"], 1):
                book["DC to Customer"].cell(row, number + 1, value)
        book.save(path := tmp_path / f"{customers}.xlsx")
        excel.open(path)
        counts.append(excel.press("solve()").count)
        assert len(excel.values("Result flows")) > customers
    assert counts[1] <= counts[0] < MOST_CALLS


def test_names_that_excel_would_take_for_numbers_dates_or_formulas_stay_text(excel, tmp_path):
    names = ["007", "1-2", "=A1", "TRUE", "'t Hof", "1E5", "50%"]
    tables = {
        "Plants": "Name ;; North",
        "Customers": [["Name", "Demand"], *([name, 1] for name in names)],
        "Lanes": [["From", "To", "Unit cost"], *(["North", name, 2] for name in names)],
    }

    def as_text(book):
        book["Customers"]["A4"].data_type = book["Lanes"]["B4"].data_type = "s"

    excel.open(write_xlsx(tmp_path / "names.xlsx", tables, as_text))
    excel.press("solve()")
    assert set(names) <= {value for row in excel.values("Result flows") for value in row}


def test_a_first_study_from_new_to_solve(excel):
    excel.press("new('network')")
    assert_same_as_file(excel, template("blank"))
    for sheet, address, text in [("Plants", "A2", "'007"), ("Customers", "A2", "Ann"), ("Customers", "B2", "10")]:
        excel.type(sheet, address, text)
    excel.press("build_cost_tables()")
    excel.type("Plant to Customer", "B2", "=1+2")
    assert filled(excel.values("Plant to Customer")) == [["From \\ To", "Ann"], ["007", 3]]
    excel.press("solve()")
    assert total(excel)[1] == 30


def test_examples_and_help_open_beside_the_planners_workbook(tiny):
    before = tiny.sheets()
    tiny.press(f"example('{SMALLEST}')")
    assert_same_as_file(tiny, template(SMALLEST))
    tiny.press("show_help()")
    assert "Solve" in words_in(tiny.values(tiny.on_view()))
    assert len(tiny.books()) == 3
    assert tiny.sheets("tiny.xlsx") == before


def test_the_buttons_that_add_to_a_workbook(tiny):
    assert "The method is now robust" in tiny.press("method('robust')").message
    assert ["Method", "robust"] in [row[:2] for row in tiny.values("Settings")]
    tiny.press("add_setting('Time limit')")
    assert "Time limit" in [row[0] for row in tiny.values("Settings")]
    tiny.press("add_table('DCs')")
    assert (tiny.on_view(), tiny.values("DCs")[0][0]) == ("DCs", "Name")
    tiny.select("Plants", "A1")
    tiny.press("add_column('Status')")
    assert tiny.values("Plants")[0] == ["Name", "Capacity", "Status"]
    (offered,) = tiny.sheets()["Plants"]["drop-downs"]
    assert (offered["choices"], offered["refuses others"]) == (["Consider", "Open", "Closed"], False)


def test_the_mapping_buttons(excel, tmp_path):
    excel.open(write_xlsx(tmp_path / "own.xlsx", {"Blatt": TINY["Plants"], **TINY, "Plants": "Note"}))
    excel.select("Blatt", "A1:B3")
    assert "as Plants" in excel.press("use_selection('Plants')").message
    assert "Then press Check" in excel.press("draft_mapping()").message
    assert {"Blatt", "Customers", "Lanes"} <= {value for row in excel.values("Mapping") for value in row}
    assert excel.sheets()["Mapping"]["drop-downs"]


def test_the_decision_buttons_each_draw_their_own_sheet(excel, tmp_path):
    tables = {
        **TINY,
        "Customers": "Name | Demand ;; Ann | [60, 80] ;; Bob | 30",
        "Lanes": "From | To | Unit cost | Time ;; North | Ann | 1 | 9 ;; South | Ann | 3 | 1 ;; South | Bob | 2 | 1",
        "Settings": "Draws | 5 ;; Objectives | cost, delivery time ;; Frontier points | 3",
    }
    excel.open(write_xlsx(tmp_path / "ranges.xlsx", tables))
    for tag in ("stress()", "compare()", "frontier()", "sweep('Spread')"):
        assert excel.press(tag).message == ""
        assert excel.sheets()[f"Result {tag.partition('(')[0]}"]["charts"], tag


def test_rounds_go_forward_and_back(excel):
    excel.open(template("closed-loop"))
    assert "compromise 1" in excel.press("next_round()").message
    assert filled(excel.values("Rounds"))[1:] == [[1, "cost"], [1, "supplier score"], [1, "delivery time"]]
    first = total(excel)
    for address, text in {"C2": "Improve", "C4": "Satisfied", "D4": "0.5"}.items():
        excel.type("Rounds", address, text)
    assert "compromise 1" in excel.press("take_back_round()").message
    assert total(excel) == first


def test_rank_suppliers_gives_the_headless_ranking(excel, tmp_path):
    excel.open(template("supplier-ranking"))
    assert excel.press("rank_suppliers()").message == ""
    scxl.rank_suppliers(template("supplier-ranking")).write(tmp_path / "headless.xlsx")
    assert_same_as_file(excel, tmp_path / "headless.xlsx")


def test_excel_is_free_during_a_search_and_stop_keeps_the_best_plan(excel, tmp_path):
    excel.open(write_xlsx(tmp_path / "hard.xlsx", fixed_charge(30, 30)))
    excel.click("solve()")
    excel.wait_for_status("gap")
    excel.click("stop()")
    assert excel.outcome().message == ""
    assert "not proven best. The search was stopped" in words_in(excel.values("Result summary"))


def test_doctor_tries_excel_and_leaves_the_open_workbook_alone(tiny, tmp_path):
    before = tiny.sheets(), tiny.settings()
    wine.scxl("doctor", "--excel", "-o", wine.windows_path(tmp_path / "report.txt"))
    tiny.outcome()
    lines = (tmp_path / "report.txt").read_text(encoding="utf-8-sig").splitlines()
    for step in ("Solve", "Charts", "Own formulas", "Bad input", "Stale results", "Add column", "Files"):
        assert any(line.startswith("ok") and f" {step}:" in line for line in lines), "\n".join(lines)
    assert (tiny.books(), (tiny.sheets(), tiny.settings())) == (["tiny.xlsx"], before)


@pytest.mark.skipif(not os.environ.get("SCXL_EVERY_BUTTON"), reason="takes long: set SCXL_EVERY_BUTTON=1")
def test_every_entry_of_every_menu(excel, tmp_path):
    path = write_xlsx(tmp_path / "tiny.xlsx", TINY)
    for tag in ribbon():
        excel.open(path)
        outcome = excel.press(tag)
        assert outcome.count, tag
        assert "unexpected" not in outcome.message, tag
        for book in excel.books():
            excel.close(book)


def test_what_ifs_and_outages_are_written_beside_the_study(excel, tmp_path):
    excel.open(shutil.copy(template("last-year-and-what-ifs"), tmp_path))
    assert (excel.press("what_if()").message, excel.on_view()) == ("", "Result what-ifs")
    assert ["Keep Chicago", "optimal"] in [list(row[:2]) for row in excel.values("Result what-ifs")]
    assert (excel.press("outages()").message, excel.on_view()) == ("", "Result outages")
    assert ["Dallas DC", "DC", 14900] in [list(row[:3]) for row in excel.values("Result outages")]
