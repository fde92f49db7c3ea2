"""Studies whose last leg is priced, against plain HiGHS on the whole program."""

import logging

import pytest
from pytest import approx

import scxl
from scxl.api import commands
from scxl.data import limits
from scxl.methods import large, split_sources
from scxl.report.results import verdict
from tests.benchmarks.generated import realistic, variations, with_ranges
from tests.benchmarks.studies import study
from tests.support.books import network, solved
from tests.support.random_networks import as_sheets, random_network
from tests.support.random_rules import random_rules


@pytest.fixture
def priced(monkeypatch):
    """Every study that can be is priced, and is not written out afterwards. Gives the outcomes of that."""
    outcomes, by_pricing = [], large._by_pricing
    for name in ("MANY_DELIVERIES", "MANY_CHOICES", "MANY_WITH_RULES"):
        monkeypatch.setattr(large, name, 1)
    monkeypatch.setattr(large, "SECONDS_PER_FLOW", float("inf"))
    monkeypatch.setattr(large, "_by_pricing", lambda *given: outcomes.append(by_pricing(*given)) or outcomes[-1])
    return outcomes


def both(sheets, **settings):
    settings |= {"capacity_values": "none", "time_limit": 600}
    return solved(sheets, **settings), solved(sheets, solver="highs", gap=1e-7, **settings)


def assert_brackets(ours, plain):
    slack = 1e-6 * abs(plain.objective) + 1e-6
    assert ours.bound - slack <= plain.objective <= ours.objective + slack
    if ours.status == "optimal":
        assert ours.objective == approx(plain.objective, rel=1.01e-4, abs=1e-6)


@pytest.mark.parametrize("periods", [1, 3])
@pytest.mark.parametrize("seed", range(3))
def test_split_flows_by_pricing_alone(seed, periods, priced):
    ours, plain = both(study(10, 40, 3, periods, seed))
    assert priced[0][0]
    assert_brackets(ours, plain)
    assert ours.objective < 1.001 * plain.objective
    assert ours.gap < 0.01


@pytest.mark.parametrize("method", ["rank", "interval-uc", "interval-hw"])
def test_ranges(method, priced):
    ours, plain = both(with_ranges(realistic(3, 8, 30)), method=method)
    assert_brackets(ours, plain)


@pytest.mark.parametrize("rule", [0, 1])
def test_single_sources_and_lane_charges(rule, priced):
    ours, plain = both(list(variations(realistic(3, 8, 30)).values())[rule])
    assert priced[0][0]
    assert_brackets(ours, plain)
    assert ours.objective < 1.03 * plain.objective


@pytest.fixture
def split(priced, monkeypatch):
    """Single sources alone make a study large. Gives the plans found with its customers split."""
    plans, relaxed = [], split_sources.relaxed
    monkeypatch.setattr(large, "MANY_DELIVERIES", 10**6)
    monkeypatch.setattr(split_sources, "relaxed", lambda *given: plans.append(relaxed(*given)) or plans[-1])
    return plans


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_split_customers_give_single_sources_a_bound(seed, split):
    sheets = realistic(4, 8, 30, seed)
    ours, plain = both(variations(sheets)["every customer has a single source"])
    assert_brackets(ours, plain)
    unsplit = solved(sheets, solver="highs", gap=1e-7).objective
    assert split[0].objective == approx(unsplit, rel=1.01e-4)
    assert ours.bound >= unsplit * (1 - 1.01e-4)
    assert ours.objective < 1.03 * plain.objective


def test_a_stop_while_customers_are_split_keeps_the_plan_with_single_sources(split, monkeypatch):
    relaxed = split_sources.relaxed
    monkeypatch.setattr(
        split_sources, "relaxed", lambda run, *rest: run.session.watch.stop.set() or relaxed(run, *rest)
    )
    ours, plain = both(variations(realistic(4, 8, 30))["every customer has a single source"])
    assert len(split) == 1
    assert_brackets(ours, plain)


@pytest.mark.parametrize("plants_cost", [True, False])
def test_a_first_plan_by_pricing_leads_to_the_optimum_with_single_sources(plants_cost, monkeypatch, caplog):
    monkeypatch.setattr(large, "MANY_SOURCES", 1)
    sheets = variations(realistic(3, 8, 30))["every customer has a single source"]
    sheets["Plants"] = [row[: 4 if plants_cost else 2] for row in sheets["Plants"]]
    with caplog.at_level(logging.INFO, "scxl.solving"):
        ours, plain = (solved(sheets, solver=solver, gap=1e-7, time_limit=600) for solver in ("auto", "highs"))
    assert "Choosing sites" in caplog.text
    assert (ours.status, ours.objective) == ("optimal", approx(plain.objective, rel=1e-6))


def test_service_whole_loads_and_sites_by_period(priced):
    sheets = study(8, 25, 2, 3, rules=True) | {"Service": [["Within distance", "Share"], [900, 0.6]]}
    ours, plain = solved(sheets, time_limit=600), solved(sheets, solver="highs", gap=1e-3, time_limit=600)
    assert priced[0][0]
    assert ours.bound <= plain.objective
    assert plain.bound <= ours.objective < 1.005 * plain.objective


@pytest.mark.parametrize("seed", range(40))
def test_the_bound_is_true_under_any_rules(seed, priced):
    tables = random_rules(seed) if seed % 2 else random_network(seed, rich=seed % 4, ranges=True)
    ours, plain = both(as_sheets(tables), method="rank")
    assert (ours.objective is None) == (plain.objective is None)
    if plain.objective is not None:
        assert_brackets(ours, plain)


def test_with_time_to_spare_the_whole_program_finishes_the_proof(priced, monkeypatch):
    monkeypatch.setattr(large, "SECONDS_PER_FLOW", 0.0)
    ours, plain = both(study(9, 30, 2, single=True))
    assert priced[0][1] < 0.9999 * plain.objective
    assert (ours.status, ours.objective) == ("optimal", approx(plain.objective, rel=1e-4))


def test_a_study_that_is_large_as_it_stands(caplog):
    sheets = study(20, 500, 20)
    with caplog.at_level(logging.INFO, "scxl.solving"):
        ours = solved(sheets, time_limit=600, capacity_values="none")
    assert "pricing the last leg" in caplog.text
    # Plain HiGHS would take minutes to choose the sites, so it is given them.
    opened = set(ours.sites.query("open")["name"])
    header, *rows = sheets["DCs"]
    fixed = [[*header, "Status"], *([*row, "open" if row[0] in opened else "closed"] for row in rows)]
    plain = solved(sheets | {"DCs": fixed}, solver="highs", time_limit=600, capacity_values="none")
    assert (ours.status, ours.objective) == ("optimal", approx(plain.objective, rel=1e-4))


@pytest.fixture
def beyond_the_limit(priced, monkeypatch):
    """10 DCs, 40 customers and 3 products make 460 lanes, and 1,380 possible flows."""
    monkeypatch.setattr(limits, "FLOWS", 1000)


def test_beyond_the_limit_on_flows_it_is_checked_and_solved(beyond_the_limit):
    sheets = study(10, 40, 3)
    assert not commands.check(network(sheets)).problems
    assert solved(sheets, capacity_values="all").gap < 0.01
    with pytest.raises(scxl.InputError, match="Too large"):
        solved(sheets, solver="highs")


def test_beyond_the_limit_a_shortfall_is_named(beyond_the_limit):
    result = solved(study(10, 40, 3) | {"Settings": [["Most DCs", 1]]})
    assert result.status == "infeasible"
    assert "with Most DCs at 1" in result.problems[0].message


def test_beyond_the_limit_an_open_gap_is_not_blamed_on_time(beyond_the_limit, monkeypatch):
    monkeypatch.setattr(verdict, "WIDE_GAP", 1e-6)
    report = commands.solve(network(study(10, 40, 3, single=True)), scxl.Watch())
    assert report.facts[0].value.startswith("UNFINISHED")
    assert "too large for a closer proof" in report.facts[0].value
    assert "Time limit" not in report.facts[0].value
