"""Tables as planners lay them out give the answer of the clean ones."""

import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.worksheet.table import Table

import scxl
from tests.support.books import TINY, TINY_COST, cost, network, opened, rows_of, shipped, solved, warnings, write_xlsx

PLANTS = {
    "title and notes": (
        "Plant capacities ;; ;; | Name | Capacity ;; | North | 60 ;; ;; | South | 100 ;; ;; | Source: finance"
    ),
    "title like a header": "Plants ;; Plant | Capacity ;; North | 60 ;; South | 100 ;; ;; checked",
    "index": " | Name | Capacity ;; 0 | North | 60 ;; 1 | South | 100",
    "total": "Name | Capacity ;; North | 60 ;; South | 100 ;; Total | 160",
    "unlabelled total": "Name | Capacity ;; North | 60 ;; South | 100 ;; | 160",
    "units": "NAME | Capacity (t/month) ;; north\u00a0 | 60 ;; SOUTH | 100",
    "per": "Factory | capacity_per_month ;; North | 60 ;; South | 100",
    "units row": "Name | Capacity ;; | t/month ;; North | 60 ;; South | 100",
    "group above": "Details | Values ;; Name | Capacity ;; North | 60 ;; South | 100",
    "two-row range": "Name | Capacity ;; | Low | High ;; North | 50 | 70 ;; South | 90 | 110",
    "range columns": "Name | Capacity low | Capacity likely | Capacity high ;; North | 50 | 60 | 70 ;; South | | 100",
    "min and max": "Name | Capacity (min) | Capacity (max) ;; North | 50 | 70 ;; South | 90 | 110",
    "trapezoid": (
        "Name | Capacity low | Capacity likely low | Capacity likely high | Capacity high ;; "
        "North | 40 | 50 | 70 | 80 ;; South"
    ),
    "anura": (
        "FacilityName | FacilityStatus | FixedOperatingCost | ThroughputCapacity ;; North | Consider | 0 | 60 ;; "
        "South | Open | 0 | 100"
    ),
    "unnamed names": "(units/month) | Capacity ;; North | 60 ;; South | unlimited",
    "across": "Inventory ;; Plant | North | South ;; Units | 60 | 100",
    "repeated header": "Name | Capacity ;; North | 60 ;; Name | Capacity ;; South | 100",
    "agreeing duplicate": "Name | Capacity ;; North | 60 ;; North | 60 ;; South | 100",
    "id and remarks": "ID | Name | City | Capacity | Remarks ;; 7 | North | Oslo | 60 | ok ;; 9 | South | Rome | 100",
    "sizes": (
        "Name | Small capacity | Small fixed cost | Large capacity | Large fixed cost ;; North | 10 | 0 | 60 | 0 ;; "
        "South | 100 | 0"
    ),
    "two-row sizes": (
        " | A | | B ;; Name | Capacity | Fixed cost | Capacity | Fixed cost ;; North | 10 | 0 | 60 | 0 ;; "
        "South | 100 | 0"
    ),
    "low and high sizes": (
        "Name | Low Fixed Cost ($) | Low Capacity | High Fixed Cost ($) | High Capacity ;; "
        "North | 0 | 10 | 0 | 60 ;; South | 0 | 1 | 0 | 100"
    ),
}
MATRICES = {
    "plain": " | Ann | Bob ;; North | 1 | 4 ;; South | 3 | 2",
    "transposed": "x | North | South ;; Ann | 1 | 3 ;; Bob | 4 | 2",
    "title, note, dash": (
        "Freight per tonne ;; ;; | From \\ To | Ann | Bob ;; | North | 1 | - ;; | South | 3 | 2 ;; ;; "
        "| Note: 2026 rates"
    ),
    "index": " | from | Ann | Bob ;; 0 | North | 1 | 4 ;; 1 | South | 3 | 2",
    "totals": " | Ann | Bob | Total ;; North | 1 | 4 | 5 ;; South | 3 | 2 | 5 ;; Total | 4 | 6 | 10",
    "two-row header": " | | Customers ;; | | Ann | Bob ;; Plants | North | 1 | 4 ;; | South | 3 | 2",
    "remarks": " | Ann | Bob | Remarks ;; North | 1 | n/a | by road ;; South | 3 | 2",
    "names on the right": "Bob | Ann | From ;; 4 | 1 | North ;; 2 | 3 | South",
    "a list": TINY["Lanes"],
}
TEXTBOOK = {
    "upright": " | Ann | Bob | Supply ;; North | 1 | 4 | 60 ;; South | 3 | 2 | 100 ;; Demand | 70 | 30",
    "corner total": (
        "Cost ($) | Ann | Bob | Total capacity ;; North | 1 | 4 | 60 ;; South | 3 | 2 | 100 ;; "
        "Total demand | 70 | 30 | 100"
    ),
    "turned": (
        " | North | South | | Demand ;; Ann | 1 | 3 | | 70 ;; Bob | 4 | 2 | | 30 ;; | | | | 100 ;; "
        "Capacity | 60 | 100 | 160"
    ),
}


@pytest.mark.parametrize("layout", PLANTS)
def test_lists(layout):
    result = solved(TINY | {"Plants": PLANTS[layout]})
    assert result.objective == TINY_COST
    assert len(result.to_json()["sites"]) == 2


@pytest.mark.parametrize("layout", MATRICES)
def test_matrices(layout):
    assert cost(TINY | {"Lanes": None, "Plant to Customer": MATRICES[layout]}) == TINY_COST


@pytest.mark.parametrize("layout", TEXTBOOK)
@pytest.mark.parametrize("sheet", ["Plant to Customer", "Sheet1"])
def test_a_textbook_matrix_needs_no_other_sheet(layout, sheet):
    assert shipped(solved({sheet: TEXTBOOK[layout]})) == shipped(solved(TINY))


@pytest.mark.parametrize(
    "names",
    [
        ("plants ", "CUSTOMERS", "lanes"),
        ("Factories", "Markets", "Routes"),
        ("Facilities", "CustomerDemand", "TransportationPolicies"),
        ("1. Plant capacity", "Demand", "Factories → Stores"),
        ("tblPlants", "Customer", "plant_to_customer (EUR)"),
    ],
)
def test_sheet_names(names):
    lanes = TINY["Lanes"].replace("From | To | Unit cost", "OriginName | Destination | cost_per_ton")
    assert cost(dict(zip(names, (TINY["Plants"], TINY["Customers"], lanes), strict=True))) == TINY_COST


@pytest.mark.parametrize("sheet", ["Lanes", "Costs"])
def test_a_matrix_whose_names_tell_what_it_joins(sheet):
    assert cost(TINY | {"Lanes": None, sheet: MATRICES["transposed"]}) == TINY_COST


def test_a_square_matrix_of_the_same_names_has_origins_down():
    tables = {
        "Plants": "Name ;; A ;; B",
        "Customers": "Name | Demand ;; A | 1 ;; B | 10",
        "Plant to Customer": " | A | B ;; A | 9 | 2 ;; B | 3 | 9",
    }
    assert cost(tables) == 23


def test_sizes_on_sheets_of_their_own():
    tables = TINY | {
        "Plants": None,
        "Plant capacity": " | Low | High ;; North | 10 | 60 ;; South | 50 | 100",
        "Plant fixed cost": " | Low | High ;; North | 1 | 2 ;; South | 3 | 4",
    }
    assert opened(solved(tables)) == {"North": "High", "South": "Low"}
    assert "read as two sizes" in warnings(tables)[0]
    assert cost(tables, low_and_high_columns="ranges") == 1.5 + 3.5 + 35 + 35 * 3 + 60


@pytest.mark.parametrize(
    "names", [("NA", "007"), ("P-1", "P 1"), (101, 102), ("Total", "None"), ("nan", "TRUE"), ("Zürich", "東京")]
)
def test_odd_names_are_names(names):
    first, second = names
    tables = {
        "Plants": [["Name", "Capacity"], [first, 60], [second, 100]],
        "Customers": [["Name", "Demand"], [second, 70], [first, 30]],
        "Plant to Customer": [[None, str(second), str(first)], [first, 1, 4.5], [second, 3, 2]],
    }
    assert shipped(solved(tables)) == {
        (str(first), str(second)): 60,
        (str(second), str(second)): 10,
        (str(second), str(first)): 30,
    }


def test_places_of_one_name_are_told_apart_by_id():
    tables = TINY | {"Customers": "ID | Name | Demand ;; Ann | Springfield | 70 ;; Bob | Springfield | 30"}
    assert shipped(solved(tables))["South", "Springfield (Bob)"] == 30


def test_lanes_may_use_ids():
    lanes = "From | To | Unit cost ;; 7 | Ann | 1 ;; 9 | Ann | 3 ;; South | Bob | 2"
    assert cost(TINY | {"Plants": PLANTS["id and remarks"], "Lanes": lanes}) == TINY_COST


@pytest.mark.parametrize("word", ["yes", "Y", True, "TRUE", 1, "x", "Ja", "✓", "Yes."])
def test_yes(word):
    assert (
        cost(TINY | {"Customers": [["Name", "Demand", "Single source"], ["Ann", 70, word], ["Bob", 30, "No"]]}) == 270
    )


def test_periods_typed_as_dates_down_or_across():
    march, april = datetime.datetime(2026, 3, 1), datetime.date(2026, 4, 1)
    down = [["Customer", "Month", "Demand"], ["Ann", april, 5], ["Ann", "2026-03-01", 7], ["Bob", march, 1]]
    across = [["Customer", april, march], ["Ann", 5, 7], ["Bob", None, 1]]
    for demand in (down, across):
        net = network(TINY | {"Customers": None, "Demand": demand})
        assert (net.periods, scxl.solve(net).objective) == (("2026-03-01", "2026-04-01"), 14)


def test_one_value_for_each_scenario_across_columns():
    tables = TINY | {
        "Scenarios": "Name | Probability (%) ;; Low | 25 ;; High | 75",
        "Customers": "Name | Demand (Low) | Demand (High) ;; Ann | 40 | 80 ;; Bob | 30 | 30",
    }
    assert solved(tables, method="stochastic").objectives["cost"]["scenarios"] == {"Low": 100, "High": 180}


def test_key_columns_in_a_matrix_and_the_most_specific_row():
    tables = TINY | {
        "Plants": "Name ;; North",
        "Demand": "Customer | Product | Demand ;; Ann | A | 1 ;; Ann | B | 10 ;; Bob | * | 0",
        "Lanes": "From | To | Product | Unit cost ;; North | Ann | | 5",
        "Plant to Customer": "Product | From | Ann ;; B | North | 2",
    }
    assert cost(tables) == 5 + 20


def test_a_matrix_of_charges_makes_no_lane():
    tables = TINY | {
        "Lanes": None,
        "Plant to Customer": " | Ann | Bob ;; North | 1 ;; South | 3 | 2",
        "Plant to Customer fixed": " | Ann | Bob ;; North | 1 | 1 ;; South | 1 | 1",
    }
    assert cost(tables) == TINY_COST + 3
    assert warnings(tables)[0].startswith("Plant to Customer fixed!C2: This lane has no unit cost")


def test_merged_cells(tmp_path):
    def merge(book):
        for sheet, area in (("Plants", "A1:A2"), ("Plants", "B1:C1"), ("Lanes", "A2:A3"), ("Lanes", "A4:A5")):
            book[sheet].merge_cells(area)

    assert (
        scxl.solve(write_xlsx(tmp_path / "a.xlsx", TINY | {"Plants": PLANTS["two-row range"]}, merge)).objective
        == TINY_COST
    )


@pytest.mark.parametrize("names", [("Plants", "tblCustomers", "Plant_to_Customer"), ("Table1", "Table2", "Table3")])
def test_several_excel_tables_on_one_sheet(tmp_path, names):
    data = """Plants | | | Customers
Name | Capacity | | Name | Demand
North | 60 | | Ann | 70
South | 100 | | Bob | 30

Plant to Customer
From | Ann | Bob
North | 1 | 4
South | 3 | 2"""

    def mark(book):
        for name, area in zip(names, ("A2:B4", "D2:E3", "A7:C9"), strict=True):
            book["Data"].add_table(Table(displayName=name, ref=area))

    assert scxl.solve(write_xlsx(tmp_path / "a.xlsx", {"Data": data}, mark)).objective == TINY_COST


CELLS = st.sampled_from(
    [
        None,
        "",
        "-",
        "Total",
        "Name",
        "Capacity",
        "Demand",
        "North",
        "Ann",
        0,
        -1,
        2.5,
        "[1, 2]",
        "x",
        "#N/A",
        "Product",
        "Low",
        True,
        datetime.date(2026, 1, 1),
    ]
)


@settings(max_examples=300)
@given(st.booleans(), st.lists(st.tuples(st.integers(0, 2), st.integers(0, 5), st.integers(0, 4), CELLS), max_size=5))
def test_scribbling_on_a_workbook_gives_a_network_or_problems_and_never_a_crash(as_matrix, scribbles):
    tables = TINY | ({"Lanes": None, "Plant to Customer": TEXTBOOK["upright"]} if as_matrix else {})
    sheets = {
        name: [[*row, *[None] * (5 - len(row))] for row in [*rows_of(t), [], [], []]] for name, t in tables.items() if t
    }
    for sheet, row, column, value in scribbles:
        list(sheets.values())[sheet][row][column] = value
    try:
        assert len(network(sheets).lane_from)
    except scxl.InputError as error:
        assert error.problems[0].severity == "error"
