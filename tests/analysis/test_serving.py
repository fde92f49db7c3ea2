"""Cost to serve, each site's cost and transport by leg, against figures worked by hand."""

from itertools import count

import pytest

import scxl
from tests.model.test_rules_against_reference import small_network
from tests.support.books import EXAMPLES, METHODS, solved, template
from tests.support.last_year import STUDY
from tests.support.random_networks import as_sheets
from tests.support.random_rules import RULES

ONE_PLANT = {"Plants": "Name ;; Works", "Lanes": "From | To | Unit cost ;; Works | Ann | 1 ;; Works | Bob | 1"}


def serving(tables, key="customer", **settings):
    return {row[key]: row["cost"] for row in solved(tables, **settings).to_json()["cost_to_serve"]}


def assert_adds_up(result):
    rows, total = result.to_json()["cost_to_serve"], result.objectives["cost"]["average"]
    assert sum(row["cost"] - (row.get("revenue") or 0) for row in rows) == pytest.approx(total, rel=1e-8, abs=1e-5)


def test_a_sites_fixed_cost_is_shared_by_quantity():
    assert serving(STUDY) == pytest.approx({"Ann": 40 * 6 + 50 * 4 / 7, "Bob": 30 * 6 + 50 * 3 / 7})


def test_goods_from_two_plants_mix_at_a_dc():
    tables = {
        "Plants": "Name | Capacity | Unit cost ;; Cheap | 10 | 1 ;; Dear | | 5",
        "DCs": "Name ;; Hub",
        "Customers": "Name | Demand ;; Ann | 10 ;; Bob | 30",
        "Lanes": """From | To | Unit cost | Fixed cost ;; Cheap | Hub | 0 ;; Dear | Hub | 0 | 40
            Hub | Ann | 2 | 7 ;; Hub | Bob | 1""",
    }
    # 10 + 150 + 40 reaches the hub, which is 5 a unit.
    assert serving(tables) == pytest.approx({"Ann": 50 + 20 + 7, "Bob": 150 + 30})


def test_parts_are_carried_through_recipes():
    tables = {
        "Products": "Name ;; Bike ;; Trike ;; Wheel",
        "Recipes": "Product | Component | Quantity ;; Bike | Wheel | 2 ;; Trike | Wheel | 3",
        "Suppliers": "Name | Unit cost | Fixed cost ;; Rims | 4 | 70",
        "Plants": "Name ;; Works",
        "Demand": "Customer | Product | Demand ;; Ann | Bike | 10 ;; Ann | Trike | 5",
        "Lanes": "From | To | Unit cost ;; Rims | Works | 1 ;; Works | Ann | 0",
    }
    assert serving(tables, "product") == pytest.approx({"Bike": 20 * 7, "Trike": 15 * 7})


def test_stock_is_paid_for_by_the_customer_that_it_is_kept_for():
    tables = ONE_PLANT | {
        "Periods": "Name ;; Jan ;; Feb",
        "Plants": "Name | Capacity | Unit cost | Holding cost ;; Works | 10 | 2 | 3",
        "Demand": "Customer | Period | Demand ;; Ann | Jan | 4 ;; Bob | Feb | 16",
    }
    assert serving(tables) == pytest.approx({"Ann": 4 * 3, "Bob": 16 * 3 + 6 * 3})


def test_an_idle_site_reaches_nobody_and_a_shortage_is_its_customers():
    tables = ONE_PLANT | {
        "Plants": "Name | Capacity | Fixed cost | Status ;; Works | 12 | 24 ;; Spare | 0 | 99 | Open",
        "Customers": "Name | Demand | Shortage cost ;; Ann | 10 ;; Bob | 5 | 50",
    }
    assert serving(tables) == pytest.approx({"Ann": 10 * 3, "Bob": 2 * 3 + 3 * 50, None: 99})


def test_a_price_gives_the_margin():
    tables = ONE_PLANT | {"Customers": "Name | Demand | Price ;; Ann | 10 | 4 ;; Bob | 5 | 0.5"}
    rows = solved(tables).to_json()["cost_to_serve"]
    assert [(row["cost"], row["revenue"], row["margin"]) for row in rows] == [(10, 40, 30), (5, 2.5, -2.5)]


def test_scenarios_count_by_probability_and_ranges_at_their_rank():
    tables = {
        "Scenarios": "Name | Probability ;; Low | 0.75 ;; High | 0.25",
        "Plants": "Name ;; Works",
        "Demand": "Customer | Scenario | Demand ;; Ann | Low | 10 ;; Ann | High | 30",
        "Lanes": "From | To | Unit cost ;; Works | Ann | (1, 2, 7)",
    }
    (row,) = solved(tables, method="stochastic").to_json()["cost_to_serve"]
    assert (row["quantity"], row["cost"]) == (15, 45)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", EXAMPLES[:4])
def test_it_adds_up_under_every_method(name, method):
    result = scxl.solve(template(name), method=method, gap=0.05)
    if result.status == "infeasible":
        pytest.skip("this method has no plan for this example")
    assert_adds_up(result)


def delivers_everything(result):
    """Whether the plan has nothing that ends short of a customer: no returns, stock, rebates or idle sites."""
    kinds = result.costs.set_index("kind")["average"]
    returns = (result.flows["from_type"] == "Customer").any()
    stock = result.tables["production"]["stock"].fillna(0).any()
    return (
        not (returns or stock or (kinds.drop("Revenue", errors="ignore") < 0).any())
        and (result.tables["site_totals"]["quantity"] > 0).all()
    )


@pytest.mark.parametrize("seed", range(len(RULES)))
def test_on_random_networks_only_what_belongs_to_no_goods_reaches_nobody(seed):
    method = METHODS[seed % len(METHODS)]
    studies = (small_network(each, method, ranges=seed % 2 == 0) for each in count(seed, len(RULES)))
    results = (solved(as_sheets(tables), method=method) for tables in studies)
    result = next(each for each in results if each.status == "optimal")
    assert_adds_up(result)
    kinds = dict(zip(result.costs["kind"], result.costs["average"], strict=True))
    assert result.tables["legs"]["average"].sum() == pytest.approx(kinds.get("Transport", 0), abs=1e-5)
    if delivers_everything(result):
        nobody = sum(row["cost"] for row in result.to_json()["cost_to_serve"] if row["customer"] is None)
        assert nobody == pytest.approx(kinds.get("Closing", 0) + kinds.get("Rule penalties", 0), abs=1e-4)


def test_transport_is_split_by_leg_and_each_site_and_customer_has_its_own_figures():
    result = solved(STUDY)
    assert result.tables["legs"][["leg", "average"]].values.tolist() == [["Plant to DC", 70], ["DC to Customer", 140]]
    totals = result.tables["site_totals"][["name", "quantity", "peak_use", "cost"]]
    assert totals.values.tolist() == [["Works", 70, 0.35, 140], ["Mid", 70, 0.7, 120]]
    assert result.sites.dropna(subset="cost")["cost"].tolist() == [140, 120]
    assert result.service["source"].tolist() == ["Mid", "Mid"]
