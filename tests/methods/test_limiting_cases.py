from dataclasses import replace
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from pytest import approx

import scxl
from scxl.solving.session import Session
from tests.support.books import METHODS, TINY, cost, opened, shipped, solved, template
from tests.support.random_networks import as_sheets, random_network
from tests.support.reference import Reference

# Two ways to one customer: Cheap is slow and Fast is dear.
TWO_WAYS = {
    "Plants": "Name ;; Cheap ;; Fast",
    "Customers": "Name | Demand ;; C | 10",
    "Lanes": "From | To | Unit cost | Time ;; Cheap | C | 2 | 8 ;; Fast | C | 3 | 2",
}
FUTURES = {
    "Scenarios": "Name | Probability ;; Low | 0.5 ;; High | 0.5",
    "Plants": "Name ;; P",
    "Customers": "Name | Price | Shortage cost ;; C | 10 | 0",
    "Demand": "Customer | Scenario | Demand ;; C | Low | 10 ;; C | High | 30",
    "Lanes": "From | To | Unit cost ;; P | C | 2",
}


@pytest.mark.parametrize("seed", range(10))
def test_on_exact_data_all_methods_give_the_same_cost(seed):
    sheets = as_sheets(random_network(seed, rich=True, tight=False))
    results = [solved(sheets, method=method, gap=0) for method in METHODS]
    assert len({result.status for result in results}) == 1
    for result in results if results[0].objectives else ():
        assert result.objectives["cost"]["corners"] == approx([results[0].objective] * 4, rel=1e-6), result.method


def test_the_robust_objective_never_falls_as_the_risk_weight_grows():
    net = scxl.read(template("robust-scenarios"), objectives="cost", gap=0)
    values = [scxl.solve(net, risk_weight=weight).objective for weight in (0, 0.25, 0.5, 1, 2, 5)]
    assert all(a < b for a, b in pairwise(values))


@pytest.mark.parametrize("risk", [0, 0.5, 0.9, 3])
def test_robust_against_trying_every_quantity(risk, solver):
    def measure(sent):
        psi = np.array([2 * sent - 10 * min(sent, demand) for demand in (10, 30)])
        return psi.mean() + risk * np.abs(psi - psi.mean()).mean() + 0.5 * max(sent - 10, 0)

    result = solved(FUTURES, method="robust", risk_weight=risk, surplus_penalty=1, solver=solver)
    assert result.objective == approx(min(map(measure, range(31))))
    assert not (result.service["shortage"] * result.service["surplus"]).any()


def test_robust_keeps_within_every_scenarios_capacity():
    tables = FUTURES | {"Plants": "Name | Scenario | Capacity ;; P | Low | 25 ;; P | High | 12"}
    assert shipped(solved(tables, method="robust", risk_weight=0)) == {("P", "C"): 12}


def test_a_profit_does_not_flip_the_lp_metric():
    tables = TWO_WAYS | {"Customers": "Name | Demand | Price ;; C | 10 | 4"}
    both = {"objectives": "cost, delivery time"}
    assert set(opened(solved(tables, **both, objective_weights="0.9, 0.1"))) == {"Cheap"}
    result = solved(tables, **both, objective_weights="cost 1, delivery time 1")
    assert (set(opened(result)), result.objective) == ({"Fast"}, approx(0.5 * (20 - 10) / 20))


def test_an_ideal_of_zero_is_scaled_by_the_payoff_range():
    tables = TWO_WAYS | {"Lanes": TWO_WAYS["Lanes"].replace("3 | 2", "3 | 0")}
    assert solved(tables, objectives="cost, delivery time", objective_weights="3, 1").objective == approx(0.25)


def test_no_objective_wins_by_shipping_nothing():
    tables = TWO_WAYS | {"Customers": "Name | Demand | Shortage cost ;; C | 10 | 50"}
    assert shipped(solved(tables, objectives="delivery time")) == {("Fast", "C"): 10}


def test_ties_are_broken_at_weights_of_zero_and_one():
    lanes = "From | To | Unit cost ;; Cheap | C | [1, 5] ;; Fast | C | [2, 4]"
    assert set(opened(solved(TWO_WAYS | {"Lanes": lanes}, method="interval-hw", weight=1))) == {"Fast"}
    assert set(opened(solved(TWO_WAYS | {"Lanes": lanes}, method="interval-uc", weight=0))) == {"Fast"}
    assert cost(TINY, method="interval-hw", weight=0) == 150


def test_a_score_keeps_a_supplier_open_that_supplies_nothing():
    tables = TINY | {"Suppliers": "Name | Fixed cost | Score ;; S | 1 | 5"}
    assert "S" not in opened(solved(tables))
    assert "S" in opened(solved(tables, objectives="supplier score"))


def test_ordered_slack_is_named_as_the_cause():
    tables = TINY | {"Customers": "Name | Demand ;; Ann | (60, 70, 80) ;; Bob | 30"}
    assert solved(tables, method="fully-fuzzy").objectives["cost"]["corners"] == [120, 150, 150, 180]
    result = solved(tables, method="fully-fuzzy", fuzzy_slack="ordered")
    assert (result.status, result.problems[0].message[:24]) == ("infeasible", "Fuzzy slack is the cause")


def test_fuzzy_totals_with_revenue_are_sorted():
    tables = TWO_WAYS | {"Customers": "Name | Demand | Price ;; C | (10, 20, 30, 40) | 5"}
    assert solved(tables, method="fully-fuzzy").objectives["cost"]["corners"] == [-120, -90, -60, -30]


@pytest.mark.parametrize("seed", [0, 3, 5, 6, 8, 11, 12])
def test_stochastic_and_regret_against_every_design(seed):
    tables = random_network(seed, scenarios=True, tight=False)
    costs = np.array([Reference(tables, name).every_way("?open") for name in ("Low", "Mid", "High")])
    best, usable, probability = costs.min(axis=1), costs[:, np.isfinite(costs).all(axis=0)], np.array([0.25, 0.6, 0.15])
    assert usable.size

    def cvar(totals):
        return min(eta + probability @ np.maximum(totals - eta, 0) / 0.3 for eta in totals)

    sheets, close = as_sheets(tables), {"rel": 1e-5, "abs": 1e-2}
    neutral = solved(sheets, method="stochastic", gap=0)
    assert neutral.objective == approx((probability @ usable).min(), **close)
    assert neutral.to_json()["perfect_information"] == approx(neutral.objective - probability @ best, **close)
    for weight in (0.4, 1):
        truth = min((1 - weight) * probability @ totals + weight * cvar(totals) for totals in usable.T)
        assert solved(sheets, method="stochastic", cvar_weight=weight, cvar_level=0.7, gap=0).objective == approx(
            truth, **close
        )
    assert solved(sheets, method="regret", gap=0).objective == approx(
        (usable - best[:, None]).max(axis=0).min(), **close
    )


def test_the_gap_in_regret_counts_what_is_unproven_of_each_scenarios_best(monkeypatch):
    sheets, solve = as_sheets(random_network(3, scenarios=True, tight=False)), Session.solve
    regret = solved(sheets, method="regret", gap=0).objective

    def cut_short(session, program, task, *rest, **options):
        found = solve(session, program, task, *rest, **options)
        if task != "Minimising cost":
            return found
        return replace(found, status="feasible", bound=found.objective - 10, gap=10 / abs(found.objective))

    monkeypatch.setattr(Session, "solve", cut_short)
    result = solved(sheets, method="regret", gap=0)
    assert (result.status, result.gap) == ("feasible", approx(10 / (regret + 10), rel=1e-3))


@pytest.mark.parametrize("budget", [0, 1, 1.5, 2, 99, None])
def test_budget_against_every_assignment_and_every_set_of_cells(budget, solver):
    random = np.random.default_rng(3)
    low, width = random.integers(1, 9, (3, 3)), random.integers(1, 12, (3, 3))
    demand = np.array([5, 8, 3])
    tables = {
        "Plants": "Name ;; A ;; B ;; C",
        "Customers": [["Name", "Demand", "Single source"], *([f"K{k}", int(d), "yes"] for k, d in enumerate(demand))],
        "Plant to Customer": [
            [None, "K0", "K1", "K2"],
            *(
                [name, *(f"[{a}, {a + w}]" for a, w in zip(low[i], width[i], strict=True))]
                for i, name in enumerate("ABC")
            ),
        ],
    }
    gamma = min(3 if budget is None else budget, 3)

    def worst(sources):
        harm = width[sources, range(3)] / 2 * demand
        sets = combinations(range(3), int(gamma))
        extra = max(
            harm[list(s)].sum() + gamma % 1 * max((harm[k] for k in range(3) if k not in s), default=0) for s in sets
        )
        return low[sources, range(3)] @ demand + harm.sum() + extra

    truth = min(worst(list(sources)) for sources in product(range(3), repeat=3))
    assert solved(tables, method="budget", budget=budget, solver=solver, gap=0).objective == approx(truth)


def test_one_typed_cell_is_one_unit_of_budget_however_often_it_applies():
    tables = TWO_WAYS | {"Periods": "Name ;; 1 ;; 2", "Lanes": "From | To | Unit cost ;; Cheap | C | [1, 3]"}
    assert solved(tables, method="budget", budget=1).objective == 60
