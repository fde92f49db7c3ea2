"""The bridge from the books to the plan, against figures worked by hand."""

from datetime import datetime
from itertools import count

import openpyxl
import pytest

import scxl
from tests.support.books import errors, sheets_of, solved, warnings, words_in, write_xlsx
from tests.support.last_year import LAST_YEAR, SHIPMENTS, STUDY
from tests.support.random_networks import as_sheets
from tests.support.random_rules import RULES, random_rules

MONTHS = {
    "Periods": "Name ;; Jan 2026 ;; Feb 2026",
    "Plants": "Name ;; Works",
    "Customers": "Name ;; Ann",
    "Lanes": "From | To | Period | Unit cost ;; Works | Ann | Jan 2026 | 1 ;; Works | Ann | Feb 2026 | 10",
}


def baseline(tables, **settings):
    return solved(tables, **settings).to_json()["baseline"]


def figures(tables, **settings):
    found = baseline(tables, **settings)
    return found["booked"], found["transport"], found["cost"]


def findings(tables):
    return [(row["what"], row["where"], row["quantity"]) for row in baseline(tables)["findings"]]


def test_the_bridge_has_four_figures_and_the_cause_of_each_step():
    assert figures(LAST_YEAR) == (244, 200, 570)
    assert [(row["total"], row["change"], row["due_to"]) for row in baseline(LAST_YEAR)["bridge"]] == [
        (614, None, None),
        (570, -44, "Rates"),
        (540, -30, "Better flows"),
        (470, -70, "Better sites"),
    ]
    assert findings(LAST_YEAR) == []


def test_the_lanes_whose_rates_differ_most_come_first():
    rates = [(row["lane"], row["paid"], row["difference"]) for row in baseline(LAST_YEAR)["rates"]]
    assert rates[:3] == [("East to Bob", 80, -30), ("Works to East", 60, -10), ("East to Ann", 44, -4)]


def test_shipments_do_not_change_the_plan():
    assert solved(LAST_YEAR).objective == solved(STUDY).objective == 470
    assert "baseline" not in solved(STUDY).to_json()


def test_with_no_today_marks_the_sites_that_shipped_are_todays():
    unmarked = LAST_YEAR | {"DCs": STUDY["DCs"].replace("yes", "")}
    assert solved(unmarked).to_json()["today"] == {"status": "optimal", "cost": 540, "saving": 70}


def test_a_site_that_runs_today_is_paid_for_though_it_shipped_nothing():
    only_east = "From | To | Quantity ;; Works | East | 70 ;; East | Ann | 40 ;; East | Bob | 30"
    assert figures(STUDY | {"Shipments": only_east}) == (None, 70 + 40 + 150, 160 + 210 + 260)


@pytest.mark.parametrize("customers", ["Name ;; Ann ;; Bob", "Name | Demand ;; Ann ;; Bob", None])
def test_without_demand_the_shipments_are_the_demand(customers):
    result = solved(LAST_YEAR | {"Customers": customers})
    assert result.objective == 470 and result.service["demand"].tolist() == [40, 30]


def test_a_lane_with_no_price_and_a_broken_limit_are_listed_and_not_refused():
    tables = LAST_YEAR | {
        "DCs": STUDY["DCs"].replace("East | 100 | 100", "East | 100 | 45"),
        "Lanes": STUDY["Lanes"].replace(" ;; East | Bob | 5", ""),
    }
    assert figures(tables) == (244, 150, 520)
    assert findings(tables) == [("No price, so not costed", "East to Bob", 10), ("Above Capacity", "East", 50)]
    assert "Not like for like" in solved(tables).summary


def test_books_with_only_the_last_leg_are_said_to_be_unlike_the_plan():
    outbound = STUDY | {"Shipments": "From | To | Quantity ;; East | Ann | 40 ;; West | Bob | 30"}
    assert ("Sent or used more than it got", "East", 40) in findings(outbound)
    assert "Not like for like" in solved(outbound).summary


def test_a_credit_note_is_taken_off_and_a_total_is_left_out():
    more = SHIPMENTS + " ;; East | Ann | 5 | 7 ;; East | Ann | -5 | -7 ;; Total | | 140 | 244"
    assert figures(STUDY | {"Shipments": more}) == (244, 200, 570)


def test_whole_trucks_and_ranges_are_costed_as_in_a_plan():
    tables = {
        "Plants": "Name ;; Works",
        "Customers": "Name | Demand ;; Ann | 25",
        "Lanes": """From | To | Unit cost | Cost per load | Load size | Whole loads
            Works | Ann | [1, 3] | 100 | 10 | yes""",
        "Shipments": "From | To | Quantity ;; Works | Ann | 21",
    }
    assert figures(tables) == (None, 21 * 2 + 300, 342)


def test_a_shipment_takes_its_mode_or_else_the_cheapest():
    tables = {
        "Plants": "Name ;; Works",
        "Customers": "Name | Demand ;; Ann | 11",
        "Lanes": "From | To | Mode | Unit cost ;; Works | Ann | Air | 9 ;; Works | Ann | Road | 2",
        "Shipments": "From | To | Mode | Quantity ;; Works | Ann | Air | 1 ;; Works | Ann | | 10",
    }
    assert figures(tables)[1] == 9 + 20


@pytest.mark.parametrize(
    "days",
    [
        (datetime(2026, 1, 31, 17, 30), datetime(2026, 2, 1)),
        ("2026-01-31", "2026-02-01"),
        ("31.01.2026", "01.02.2026"),
        ("31/01/2026", "01/02/2026"),
        ("1/31/2026", "2/1/2026"),
    ],
)
def test_a_date_tells_the_period(days):
    rows = [["From", "To", "Date", "Quantity"], ["Works", "Ann", days[0], 3], ["Works", "Ann", days[1], 5]]
    assert figures(MONTHS | {"Shipments": rows})[1] == 3 + 50


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Works | Ann | 01/02/2026 | 3", 'Shipments!C2: "01/02/2026" is not clearly a date'),
        ("Works | Ann | 2026-03-01 | 3", "is in none of the periods"),
        ("Works | Ann | | 3", "Give this shipment a Period or a Date"),
        ("Wroks | Ann | 2026-01-01 | 3", 'Shipments!A2: "Wroks" is no site or customer. Did you mean "Works"?'),
    ],
)
def test_a_shipment_that_cannot_be_placed_names_its_cell(row, words):
    assert words in errors(MONTHS | {"Shipments": f"From | To | Date | Quantity ;; {row}"})[0]


def test_a_shipment_with_no_cost_is_pointed_out():
    (warning,) = warnings(STUDY | {"Shipments": SHIPMENTS.replace("10 | 80", "10 |")})
    assert warning.startswith("Shipments!A6") and "no Cost" in warning


def test_a_shipment_with_no_quantity_is_pointed_out():
    warning = warnings(STUDY | {"Shipments": SHIPMENTS.replace("10 | 80", "| 80")})[0]
    assert warning.startswith("Shipments!A6") and "no Quantity" in warning


def test_a_workbook_of_format_1_whose_own_shipments_do_not_fit_is_solved_as_before():
    own = "From | To | Quantity ;; Dock 4 | Truck 9 | a few"
    result = solved(STUDY | {"Shipments": own, "Settings": "Setting | Value ;; Format version | 1"})
    assert result.objective == 470 and "baseline" not in result.to_json()
    assert any("Shipments" in str(problem) for problem in result.problems)


@pytest.mark.parametrize("seed", range(len(RULES)))
def test_a_plans_own_flows_cost_what_its_transport_does(seed):
    studies = (as_sheets(random_rules(each)) for each in count(seed, len(RULES)))
    tables, result = next((each, result) for each in studies if (result := solved(each)).status == "optimal")
    keys = ("from", "to", "mode", "product", "period", "quantity")
    rows = [[key.title() for key in keys], *([flow[key] for key in keys] for flow in result.to_json()["flows"])]
    found = baseline(tables | {"Shipments": rows})
    assert found["transport"] == pytest.approx(found["bridge"][-1]["transport"], rel=1e-6, abs=1e-4)


def test_the_sheet_has_the_bridge_as_a_table_and_a_chart(tmp_path):
    scxl.solve(write_xlsx(tmp_path / "in.xlsx", LAST_YEAR)).write(tmp_path / "out.xlsx")
    assert "The books 244 370 614" in words_in(sheets_of(tmp_path / "out.xlsx")["Result baseline"])
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["Result baseline"]._charts
