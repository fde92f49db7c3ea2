"""What "proven best" and the worth of capacity mean beside costs that every plan pays."""

from dataclasses import replace
from itertools import combinations
from random import Random

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

import scxl
from scxl.analysis.solve import solve
from scxl.report.results.verdict import verdict
from scxl.solving import auto
from tests.benchmarks.generated import realistic
from tests.support.books import TINY, network, solved, template
from tests.support.random_networks import as_sheets, random_network

DCS, CUSTOMERS = 6, 7


def study(seed, production=0, shortage=None, plant=None, today=()):
    """Made-up DCs behind one plant, and the cost of each set of DCs that can carry what the plant can make."""
    r = Random(seed)
    fixed, room = ([r.randint(*span) for _ in range(DCS)] for span in ((600, 1400), (90, 200)))
    demand = [r.randint(20, 80) for _ in range(CUSTOMERS)]
    freight = np.array([[r.randint(2, 25) for _ in demand] for _ in fixed])
    tables = {
        "Plants": [["Name", "Unit cost", "Capacity"], ["P", production, plant]],
        "DCs": [["Name", "Fixed cost", "Capacity", "Today"]]
        + [[f"D{d}", fixed[d], room[d], "yes" if d in today else None] for d in range(DCS)],
        "Customers": [["Name", "Demand", "Shortage cost"]] + [[f"C{c}", q, shortage] for c, q in enumerate(demand)],
        "Lanes": [["From", "To", "Unit cost"]]
        + [["P", f"D{d}", 0] for d in range(DCS)]
        + [[f"D{d}", f"C{c}", int(rate)] for (d, c), rate in np.ndenumerate(freight)],
    }
    served, costs = min(plant or np.inf, sum(demand)), {}
    for chosen in (list(each) for count in range(1, DCS + 1) for each in combinations(range(DCS), count)):
        sums = np.vstack([np.kron(np.eye(len(chosen)), np.ones(CUSTOMERS)), np.tile(np.eye(CUSTOMERS), len(chosen))])
        limits = [room[d] for d in chosen] + demand
        routed = linprog(freight[chosen].ravel(), sums, limits, np.ones((1, sums.shape[1])), [served])
        if routed.success:
            floor = production * served + (shortage or 0) * (sum(demand) - served)
            costs[tuple(chosen)] = floor + routed.fun + sum(fixed[d] for d in chosen)
    return tables, costs


@pytest.mark.parametrize("floor", [{"production": 20000}, {"production": 1e9}, {"shortage": 900, "plant": 200}])
@pytest.mark.parametrize("seed", range(3))
def test_the_best_sites_are_found_whatever_every_plan_pays(seed, floor, solver):
    tables, costs = study(seed, **floor)
    result = solved(tables, solver=solver)
    assert (result.status, result.objective) == ("optimal", approx(min(costs.values()), abs=0.5))
    assert result.bound <= min(costs.values()) + 1e-3


def test_a_shortage_that_capacity_forces_hides_nothing(solver):
    tables, costs = study(4, shortage=1e9, plant=200)
    result = solved(tables, solver=solver, gap=0)
    assert (result.objective, result.bound) == approx((min(costs.values()),) * 2, abs=1e-3)


def test_a_plan_is_never_worse_than_today_however_wide_the_gap(solver):
    best = min((costs := study(2)[1]), key=costs.get)
    assert solved(study(2, today=best)[0], solver=solver, gap=1).to_json()["today"]["saving"] >= 0


@pytest.mark.parametrize("seed", range(4))
def test_a_looser_limit_is_never_dearer_however_wide_the_gap(seed, solver):
    points = scxl.sweep(network(study(seed)[0]), "Most DCs", [6, 3, 5, 4], solver=solver, gap=1).to_json()["points"]
    assert [point["value"] for point in points] == [6, 3, 5, 4]
    costs = [point["objective"] for point in sorted(points, key=lambda point: point["value"]) if point["objective"]]
    assert costs == sorted(costs, reverse=True)


def test_the_verdict_gives_the_gap_in_money_and_owns_up_to_an_unsettled_search():
    outcome = solve(network(TINY | {"Plants": "Name | Unit cost ;; North | 1e6 ;; South | 1e6"}))
    assert verdict(outcome).value == "This plan is proven best: no plan is cheaper."
    point = replace(outcome.answer.point, bound=outcome.answer.point.objective - 1239.2)
    loose = replace(outcome, answer=replace(outcome.answer, point=point), gap=1.24e-5)
    assert verdict(loose).value == "This plan is proven best, to within 0.0012%: no plan is cheaper by more than 1,240."
    assert "not proven best" in verdict(replace(loose, settled=False)).value


def test_a_solver_that_wrongly_finds_no_plan_is_overruled(monkeypatch):
    monkeypatch.setattr(auto, "solve", lambda search: search.prove(np.inf))
    sheets = realistic(2, 3, 5)
    assert solved(sheets).objective == approx(solved(sheets, solver="highs").objective)


def two_plants(demand, cheap, far="0"):
    return {
        "Plants": f"Name | Capacity | Unit cost ;; Cheap | {cheap} | 2 ;; Dear | | 2.05",
        "Customers": f"Name | Demand | Shortage cost ;; Ann | {demand} | 1e9 ;; Far | {far} | 1e9",
        "Lanes": "From | To | Unit cost ;; Cheap | Ann | 1 ;; Dear | Ann | 1",
    }


@pytest.mark.parametrize("method", ["rank", "robust", "stochastic", "fully-fuzzy", "budget"])
@pytest.mark.parametrize("sizes", [(1000, 600, 500), ("1e10", "6e9"), ("3e12", "1e12", "1e9")])
def test_one_more_unit_keeps_its_worth_beside_large_totals(sizes, method):
    (limit,) = solved(two_plants(*sizes), method=method).to_json()["limits"]
    assert limit["worth"] == approx(0.05, rel=1e-6)


@pytest.mark.parametrize(
    ("sizes", "settings", "reason"),
    [
        (("1e14", "6e13"), {}, "too small a part"),
        ((10, 6), {"objectives": "cost, delivery time"}, "not the only objective"),
        ((10, 6), {"method": "regret"}, "under regret"),
        ((10, 6), {"capacity_values": "none"}, "Capacity values is none"),
    ],
)
def test_a_worth_that_is_not_known_is_blank_with_its_reason(sizes, settings, reason):
    (limit,) = solved(two_plants(*sizes), **settings).to_json()["limits"]
    assert (limit["worth"], reason in limit["note"]) == (None, True)


def test_regret_with_two_objectives_ships_no_slivers(solver):
    found = scxl.solve(template("robust-scenarios"), method="regret", solver=solver).to_json()
    assert min(flow["quantity"] for flow in found["flows"]) > 1
    shipping = {flow[end] for flow in found["flows"] for end in ("from", "to")}
    assert {site["name"] for site in found["sites"] if site["open"]} <= shipping


@pytest.mark.parametrize("seed", range(6))
def test_regret_with_two_objectives_is_the_same_under_a_huge_shortage_cost(seed, solver):
    """All demand can be met, so a Shortage cost of 1e9 is as good as none."""
    tables = random_network(seed, scenarios=True, ranges=True, tight=False)
    results = []
    for penalty in (None, 1e9):
        for row in tables["Customers"]:
            row["Shortage cost"] = penalty
        results.append(solved(as_sheets(tables), method="regret", objectives="cost, delivery time", solver=solver))
    if results[0].objective is not None:
        assert results[1].objective == approx(results[0].objective, rel=1e-3, abs=1e-4)
    assert results[1].status == "optimal"
