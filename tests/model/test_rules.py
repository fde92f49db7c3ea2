"""Each rule of the network, on a case that can be solved by hand."""

import pytest

from tests.support.books import TINY, TINY_COST, cost, errors, opened, shipped, solved, warnings

ONE_LANE = {
    "Plants": "Name ;; P",
    "Customers": "Name | Demand ;; C | 10",
    "Lanes": "From | To | Unit cost ;; P | C | 1",
}


def test_the_tiny_network(solver):
    result = solved(TINY, solver=solver)
    assert (result.objective, result.status, result.gap) == (TINY_COST, "optimal", 0)
    assert shipped(result) == {("North", "Ann"): 60, ("South", "Ann"): 10, ("South", "Bob"): 30}


def test_one_level_opens_and_an_empty_site_is_not_shown_as_open():
    plants = (
        "Name | Level | Fixed cost | Capacity ;; North | S | 5 | 60 ;; North | L | 9 | 100 ;; South | | | 100 ;; Spare"
    )
    result = solved(TINY | {"Plants": plants})
    assert opened(result) == {"North": "L", "South": None}
    assert result.objective == 9 + 70 + 60


def test_status_keeps_an_empty_site_open_and_a_good_one_closed():
    plants = "Name | Fixed cost | Status ;; North | | Closed ;; South ;; Spare | 7 | Open"
    result = solved(TINY | {"Plants": plants})
    assert (set(opened(result)), result.objective) == ({"South", "Spare"}, 7 + 210 + 60)


def test_minimum_idle_cost_and_single_source():
    assert cost(TINY | {"Plants": "Name | Capacity | Minimum ;; North | 60 ;; South | 100 | 50"}) == 50 + 60 + 60
    assert cost(TINY | {"Plants": "Name | Capacity | Idle cost ;; North | 60 ;; South | 100 | 5"}) == 210 + 60
    assert cost(TINY | {"Customers": "Name | Demand | Single source ;; Ann | 70 | yes ;; Bob | 30"}) == 210 + 60


def test_price_is_earned_on_what_is_served_and_shortage_needs_a_cost():
    short = ONE_LANE | {"Plants": "Name | Capacity ;; P | 6"}
    assert solved(short).status == "infeasible"
    assert cost(short | {"Customers": "Name | Demand | Price | Shortage cost ;; C | 10 | 5 | 2"}) == 6 - 30 + 8


def test_a_lane_charge_and_capacity_are_for_all_products_together_in_each_period():
    tables = ONE_LANE | {
        "Products": "Name | Volume ;; A | 1 ;; B | 2",
        "Periods": "Name ;; T1 ;; T2",
        "Lanes": "From | To | Mode | Unit cost | Fixed cost | Capacity ;; P | C | | 1 | 3 | 20 ;; P | C | Air | 4",
    }
    assert cost(tables) == 2 * (3 + 10 + 5 + 5 * 4)


def test_nested_recipes_and_a_cycle():
    tables = ONE_LANE | {
        "Suppliers": "Name ;; S",
        "Supply": "Supplier | Product | Unit cost ;; S | Spoke | 0.5",
        "Production": "Plant | Product ;; P | Bike ;; P | Wheel",
        "Recipes": "Product | Component | Quantity ;; Wheel | Spoke | 30 ;; Bike | Wheel | 2",
        "Lanes": "From | To | Unit cost ;; P | C | 1 ;; S | P | 0",
    }
    assert shipped(solved(tables), ("from", "product")) == {("S", "Spoke"): 600, ("P", "Bike"): 10}
    assert "form a cycle" in errors(tables | {"Recipes": tables["Recipes"] + " ;; Spoke | Bike | 1"})[0]


def test_goods_sent_round_a_loop_dodge_no_idle_cost_and_meet_no_minimum():
    lanes = "From | To | Unit cost ;; P | A | 0 ;; A | B | 0 ;; B | A | 0 ;; A | C | 0"
    loop = ONE_LANE | {"Lanes": lanes}
    assert cost(loop | {"DCs": "Name | Capacity | Idle cost | Status ;; A | 50 | 1 | Open ;; B"}) == 40
    assert solved(loop | {"DCs": "Name | Minimum | Status ;; A | 15 | Open ;; B"}).status == "infeasible"


def test_a_plant_that_only_passes_goods_on_must_be_open():
    tables = ONE_LANE | {
        "Plants": "Name | Fixed cost | Unit cost ;; P ;; Q | 7 | 100",
        "Lanes": "From | To | Unit cost ;; P | Q | 1 ;; Q | C | 1",
    }
    assert cost(tables) == 27


def test_returns_follow_their_lags_and_are_replaced():
    tables = {
        "Periods": "Name ;; 1 ;; 2 ;; 3",
        "Plants": "Name ;; P",
        "DCs": "Name ;; D",
        "Customers": "Name | Demand | Return rate ;; C | 100 | 0.1",
        "Collection centres": "Name | Scrap rate ;; K | 0.3",
        "Recovery centres": "Name ;; R",
        "Recycling centres": "Name ;; X",
        "Lanes": "From | To ;; P | D ;; D | C ;; C | K ;; K | R ;; K | X ;; R | D",
    }
    flows = shipped(solved(tables, replace_returns="yes"), ("from", "to", "period"))
    assert [flows.get(("C", "K", t), 0) for t in "123"] == [0, 10, 10]
    assert [flows.get(("R", "D", t), 0) for t in "123"] == [0, 0, 7]
    assert [flows["P", "D", t] for t in "123"] == [100, 100, 103]
    assert flows["K", "X", "2"] == 3


def test_stock_is_carried_at_its_holding_cost_within_its_storage():
    tables = ONE_LANE | {
        "Plants": "Name | Capacity | Holding cost | Storage capacity ;; P | 10 | 0.5 | 4",
        "Customers": "Name | Shortage cost ;; C | 9",
        "Demand": "Customer | Period | Demand ;; C | 1 | 2 ;; C | 2 | 15",
    }
    assert cost(tables) == 16 + 4 * 0.5 + 9


def test_least_and_most_sites():
    assert cost(TINY, most_plants=1) == 270
    result = solved(TINY | {"Plants": "Name | Fixed cost ;; North ;; South ;; X | 4 ;; Y | 3"}, least_plants=3)
    assert (set(opened(result)), result.objective) == ({"North", "South", "Y"}, 133)


def test_a_tiny_demand_beside_a_huge_one_still_opens_its_site(solver):
    tables = {
        "Plants": "Name | Fixed cost ;; Big | 1 ;; Far | 1000",
        "Customers": "Name | Demand ;; Huge | 1e9 ;; Small | 1",
        "Lanes": "From | To | Unit cost ;; Big | Huge | 0 ;; Far | Huge | 1 ;; Far | Small | 1",
    }
    assert solved(tables, solver=solver).objective == 1002


@pytest.mark.parametrize("money", [1e-6, 1e7])
@pytest.mark.parametrize("goods", [1e-5, 1e7])
def test_the_units_of_money_and_goods_do_not_matter(money, goods, solver):
    tables = {
        "Plants": [
            ["Name", "Capacity", "Fixed cost"],
            ["North", 60 * goods, 9 * money * goods],
            ["South", 100 * goods],
        ],
        "Customers": [["Name", "Demand"], ["Ann", 70 * goods], ["Bob", 30 * goods]],
        "Plant to Customer": [[None, "Ann", "Bob"], ["North", money, 4 * money], ["South", 3 * money, 2 * money]],
    }
    assert solved(tables, solver=solver).objective == pytest.approx(159 * money * goods, rel=1e-9)


def test_delivery_time_divides_by_the_demand_as_typed():
    tables = ONE_LANE | {
        "Customers": "Name | Demand | Priority ;; C | (5, 10, 20) | 2",
        "Modes": "Name | Speed ;; Van | [50, 100]",
        "Lanes": "From | To | Mode | Unit cost | Distance ;; P | C | Van | 1 | 200",
    }
    corners = solved(tables, objectives="delivery time").objectives["delivery time"]["corners"]
    assert corners == pytest.approx([2 * 11.25 * time / demand for time, demand in ((2, 20), (2, 10), (4, 10), (4, 5))])


def test_dcs_are_the_source_where_there_is_no_plant():
    tables = {"Warehouses": TINY["Plants"], "Customers": TINY["Customers"], "Lanes": TINY["Lanes"]}
    assert cost(tables) == TINY_COST
    assert "start at the DCs" in warnings(tables)[0]
