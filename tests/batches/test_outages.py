"""Losing each open site in turn, against figures worked by hand."""

import scxl
from tests.support.books import invoke, network, sheets_of, words_in, write_xlsx
from tests.support.last_year import STUDY

# East serves Ann's 40 for 2 a unit, and West serves Bob's 30 for 3. Either could serve the other's, for 6.
TWO_DCS = STUDY | {
    "DCs": "Name | Fixed cost | Capacity | Status ;; East | 100 | 100 ;; West | 60 | 45 ;; Mid | 9000 | 100",
}


def outages(tables, **settings):
    found = scxl.what_if(network(tables, **settings), outages=True).to_json()
    return [(each["name"], each["unserved"], each["extra_cost"]) for each in found["outages"]]


def test_sites_are_ranked_by_demand_unserved_and_then_by_extra_cost():
    # Without East, West has room for 15 of Ann's 40. The other 25 are neither made nor moved.
    east = 15 * (6 - 2) - 25 * (2 + 2)
    assert outages(TWO_DCS) == [("Works", 70, -(140 + 80 + 90)), ("East", 25, east), ("West", 0, 30 * (6 - 3))]


def test_a_shortage_cost_prices_what_is_not_served():
    tables = TWO_DCS | {"Customers": "Name | Demand | Shortage cost ;; Ann | 40 | 50 ;; Bob | 30 | 50"}
    assert outages(tables)[1] == ("East", 25, -40 + 25 * 50)


def test_a_single_source_is_chosen_again():
    tables = TWO_DCS | {"Customers": "Name | Demand | Single source ;; Ann | 40 | yes ;; Bob | 30 | yes"}
    assert outages(tables)[-1] == ("West", 0, 90)


def test_scenarios_count_by_their_probability():
    tables = TWO_DCS | {
        "Scenarios": "Name | Probability ;; Low | 0.8 ;; High | 0.2",
        "Customers": "Name ;; Ann ;; Bob",
        "Demand": "Customer | Scenario | Demand ;; Ann | Low | 10 ;; Ann | High | 40 ;; Bob | | 30",
        "Settings": "Setting | Value ;; Least DCs | 2",
    }
    assert outages(tables, method="stochastic")[1][:2] == ("East", 0.2 * 25)


def test_the_command_writes_its_own_sheet_and_gives_the_reason_if_there_is_no_plan(tmp_path):
    code, found = invoke("what-if", write_xlsx(tmp_path / "in.xlsx", TWO_DCS), "--outages")
    assert code == 0 and found["objective"] == 470
    assert "All served without: West (+90)." in words_in(sheets_of(tmp_path / "in.outages.xlsx")["Result outages"])
    assert invoke("what-if", tmp_path / "in.xlsx", "--outages", "--set", "Most DCs=0")[0] == 3
