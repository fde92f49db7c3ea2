"""Random networks against a model that shares nothing with scxl."""

import numpy as np
import pytest

from tests.support.books import solved
from tests.support.random_networks import as_sheets, random_network
from tests.support.reference import Reference

SMALL = [seed for seed in range(120) if len(Reference(random_network(seed)).choices()) <= 7][:30]


def agrees(result, truth):
    if np.isinf(truth):
        return result.status == "infeasible"
    return result.status == "optimal" and result.objective == pytest.approx(truth, rel=1e-5, abs=1e-2)


@pytest.mark.parametrize("seed", SMALL)
def test_brute_force_over_every_yes_no_choice(seed):
    tables = random_network(seed)
    truth = Reference(tables).every_way().min()
    for solver in ("highs", "cbc", "auto"):
        assert agrees(solved(as_sheets(tables), solver=solver, gap=0), truth), solver


@pytest.mark.parametrize("seed", range(80))
def test_bounds_from_data_cut_off_nothing_that_a_big_m_allows(seed):
    tables = random_network(seed, rich=True)
    truth = Reference(tables).solver()({})
    assert agrees(solved(as_sheets(tables), solver=("highs", "cbc", "auto")[seed % 3], gap=0), truth)


def test_the_random_networks_mostly_have_plans():
    assert len(SMALL) == 30
    assert sum(np.isfinite(Reference(random_network(seed, rich=True)).solver()({})) for seed in range(20)) >= 10
