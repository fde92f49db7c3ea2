"""The default solver against plain CBC."""

import time
from contextlib import suppress

import numpy as np
import pytest
from pytest import approx

from scxl.analysis.solve import final_program
from scxl.data.program import Linear
from scxl.solving import auto, highs
from scxl.solving.auto import designs, neighbourhoods, swaps
from scxl.solving.auto.designs import DesignSearch
from scxl.solving.auto.minimax import MinimaxSplit, cases_of
from scxl.solving.auto.params import Neighbourhoods, Racing
from scxl.solving.auto.split import Split
from scxl.solving.scaling import scale
from scxl.solving.search import Over, Search
from tests.benchmarks.generated import fixed_charge, realistic, variations
from tests.support.books import METHODS, network, solved
from tests.support.random_networks import as_sheets, random_network
from tests.support.random_rules import random_rules


def search_of(net, gap=1e-6):
    scaled, deadline = scale(final_program(net)), time.monotonic() + 300
    return Search(scaled.program, gap, deadline, deadline, lambda: False), scaled.objective


@pytest.fixture
def as_if_large(monkeypatch):
    """Small networks would go straight to HiGHS."""
    monkeypatch.setattr(auto, "RACING", Racing(light_entries=0, sparse_links=0))


def seeded(seed, tight, sites_only):
    tables = random_network(seed, rich=seed % 2, scenarios=seed % 3 == 0, ranges=True, tight=tight, size=2 - seed % 2)
    for name, column in (("Lanes", "Fixed cost"), ("Production", "Setup cost"), ("Customers", "Single source")):
        for row in tables[name] if sites_only else ():
            row[column] = None
    return as_sheets(tables)


@pytest.mark.parametrize("tight", [True, False])
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(5))
def test_same_optimum_as_cbc(seed, method, tight, as_if_large):
    sheets = seeded(seed + 5 * METHODS.index(method), tight, sites_only=seed != 3)
    objectives = "cost, delivery time" if method == "stem" or seed == 1 else "cost"
    ours, plain = (
        solved(sheets, method=method, objectives=objectives, solver=s, gap=1e-7, capacity_values="none")
        for s in ("auto", "cbc")
    )
    assert ours.status == plain.status
    assert ours.objective == (plain.objective and approx(plain.objective, rel=1e-4, abs=1e-5))


@pytest.mark.parametrize("seed", range(60))
def test_the_decomposition_alone_never_proves_more_than_is_true(seed, monkeypatch):
    monkeypatch.setattr(designs, "NEIGHBOURHOODS", Neighbourhoods(lanes_matter=float("inf")))
    sheets, method = (
        seeded(seed, seed % 4 < 2, sites_only=seed % 5),
        ["rank", "fully-fuzzy", "robust", "stochastic", "budget"][seed // 12],
    )
    truth = solved(sheets, method=method, solver="cbc", gap=0, capacity_values="none").objective
    search, unit = search_of(network(sheets, method=method))
    try:
        DesignSearch(search).lead(alone=True)
    except Over:
        assert search.over
    if truth is None:
        assert search.values is None
    else:
        assert (search.bound * unit, search.objective * unit) == approx((truth, truth), rel=1e-5, abs=1e-3)


@pytest.mark.parametrize("seed", range(24))
def test_the_decomposition_alone_is_right_under_the_planning_rules(seed, monkeypatch):
    monkeypatch.setattr(designs, "NEIGHBOURHOODS", Neighbourhoods(lanes_matter=float("inf")))
    sheets = as_sheets(random_rules(seed))
    truth = solved(sheets, solver="highs", gap=0, capacity_values="none").objective
    search, unit = search_of(network(sheets))
    with suppress(Over):
        DesignSearch(search).lead(alone=True)
    if truth is None:
        assert search.values is None
    else:
        assert (search.bound * unit, search.objective * unit) == approx((truth, truth), rel=1e-5, abs=1e-3)


@pytest.mark.parametrize(("seed", "products"), [(1, 1), (2, 1), (3, 1), (4, 2), (5, 2)])
def test_two_stages_with_path_cuts_and_both_threads(seed, products, as_if_large):
    sheets = realistic(6, 10, 30, seed, products)
    ours, plain = (solved(sheets, solver=solver, gap=1e-7, time_limit=300) for solver in ("auto", "cbc"))
    assert (ours.status, ours.objective) == ("optimal", approx(plain.objective, rel=1e-6))


def assert_regret_is_decomposed(sheets):
    """The decomposition alone ends at the optimum that plain HiGHS finds."""
    net = network(sheets, method="regret", gap=0, solver="highs")
    (search, _), (plain, _) = search_of(net), search_of(net)
    designs_search = DesignSearch(search)
    with suppress(Over):
        designs_search.lead(alone=True)
    highs.solve(plain)
    assert (search.bound, search.objective) == approx((plain.objective,) * 2, rel=1e-5, abs=100 * search.rounding)
    assert isinstance(designs_search.split, MinimaxSplit)
    assert search.objective > 0


@pytest.mark.parametrize("seed", range(1, 5))
def test_each_scenario_gives_its_own_cuts_on_the_regret(seed):
    assert_regret_is_decomposed(variations(realistic(5, 8, 25, seed))["`regret`"])


# Under most seeds one design is best in every scenario. Under these there is a regret.
@pytest.mark.parametrize("seed", [39, 42, 81, 84, 87, 120, 126, 129, 144, 147])
def test_the_regret_by_decomposition_on_random_networks(seed, monkeypatch):
    monkeypatch.setattr(designs, "NEIGHBOURHOODS", Neighbourhoods(lanes_matter=float("inf")))
    assert_regret_is_decomposed(seeded(seed, tight=seed % 5 == 0, sites_only=seed % 4))


def test_scenarios_that_a_row_ties_together_are_not_taken_apart():
    program = final_program(network(variations(realistic(2, 3, 5))["`regret`"]))
    case = cases_of(program).of_variable
    flows = np.flatnonzero((program.lower < program.upper) & ~program.integer & (program.cost == 0))
    one_of_each = np.array([flows[case[flows] == number][0] for number in (1, 2)])
    assert cases_of(program.holding(Linear.of(one_of_each), 1.0)) is None


def test_where_demand_may_go_unserved_rounding_opens_as_many_as_the_shares_add_up_to():
    sheets = realistic(5, 10, 20)
    sheets["Customers"] = [[*row, 80 if at else "Shortage cost"] for at, row in enumerate(sheets["Customers"])]
    split = Split(final_program(network(sheets)))
    design = swaps.rounded(split, np.full(15, 0.4))
    assert sorted(design[split.echelon == kind].sum() for kind in np.unique(split.echelon)) == [2, 4]


def test_path_cuts_raise_the_bound_and_cut_off_no_plan():
    search, _ = search_of(network(realistic(8, 14, 60, 2)))
    designs_search = DesignSearch(search)
    with pytest.raises(Over):
        designs_search.lead(alone=True)
    plain, _ = search_of(network(realistic(8, 14, 60, 2)))
    highs.solve(plain)
    rows, shift = designs_search.rows
    split = designs_search.split
    assert rows.shape[0]
    assert (rows @ plain.values[split.rest] + shift @ plain.values[split.levels]).max() < 1e-5
    assert search.objective == approx(plain.objective, rel=2e-6)


def test_a_linear_program_is_solved_by_pricing_lanes_in(as_if_large):
    sheets = realistic(4, 8, 60)
    for name in ("Plants", "DCs"):
        sheets[name] = [row[:2] for row in sheets[name]]
    assert solved(sheets).objective == approx(solved(sheets, solver="cbc").objective, rel=1e-9)


def test_neighbourhoods_find_sound_plans_and_prove_nothing():
    search, _ = search_of(network(fixed_charge(5, 7)))
    neighbourhoods.improve(search, patience=6)
    assert search.program.violation(search.values) < 1e-6
    assert search.bound == 0
    assert search.objective <= 1.05 * solved(fixed_charge(5, 7), solver="cbc").objective
