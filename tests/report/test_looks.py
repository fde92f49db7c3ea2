"""What makes a sheet pleasant: round axes, like decimals, and room for wrapped text."""

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import scxl
from scxl.report.pages.axes import Axis, axis_for
from tests.support.books import TINY, network, solved, template


@pytest.mark.parametrize(
    ("values", "options", "axis"),
    [
        ([0, 1], {}, Axis(0, 1, 0.2, "#,##0.0")),
        ([0.4, 1.0], {"from_zero": True, "percent": True}, Axis(0, 1, 0.2, "#,##0%")),
        ([1559, 3780], {}, Axis(1500, 4000, 500, "#,##0")),
        ([11_455_148, 13_945_036], {}, Axis(11e6, 14e6, 5e5, '#,##0.0,,"M"')),
        ([-275e6, 508e6], {"from_zero": True}, Axis(-4e8, 6e8, 2e8, '#,##0,,"M"')),
    ],
)
def test_axes_are_round(values, options, axis):
    assert axis_for(values, **options) == axis


@given(st.lists(st.floats(-1e12, 1e12).map(lambda value: round(value, 6)), max_size=4), st.booleans())
def test_an_axis_holds_every_value_in_a_few_steps(values, from_zero):
    axis = axis_for(values, from_zero)
    assert all(axis.low - 0.01 * axis.step <= value <= axis.high + 0.01 * axis.step for value in values)
    assert 0 < (axis.high - axis.low) / axis.step < 8.01


def test_costs_show_the_same_decimals_and_prose_has_room(tmp_path):
    scxl.solve(template("interval-two-stage")).write(tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert {cell.number_format for cell in book["Result costs"][5][1:4]} == {"#,##0.00"}
    summary = book["Result summary"]
    long = next(cell for cell in summary["B"] if "optimistic" in str(cell.value))
    assert summary.row_dimensions[long.row].height >= 30


def test_today_is_blank_for_kinds_that_have_no_mark():
    tables = {
        "Plants": "Name ;; P",
        "DCs": "Name | Today ;; Old | yes ;; New",
        "Customers": "Name | Demand ;; C | 1",
        "Lanes": "From | To | Unit cost ;; P | Old | 1 ;; P | New | 1 ;; Old | C | 2 ;; New | C | 1",
    }
    assert solved(tables).sites["today"].tolist() == [None, True, False]


def test_the_summary_names_sites_that_are_open_but_unused():
    plants = "Name | Status ;; North ;; South ;; Spare | Open"
    assert "Open but unused         Spare." in solved(TINY | {"Plants": plants}).summary
    assert "unused" not in solved(TINY).summary


def test_a_sweep_says_when_its_setting_changes_nothing():
    assert "Nothing changes" in scxl.sweep(network(TINY), "Weight", [0, 1]).summary
