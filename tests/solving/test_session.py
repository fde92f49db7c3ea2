import pytest

import scxl
from tests.benchmarks.generated import fixed_charge, realistic, with_ranges
from tests.support.books import TINY, network, solved


def test_a_time_limit_is_never_called_optimal(solver):
    result = solved(fixed_charge(30, 30), solver=solver, time_limit=3)
    assert result.status in ("feasible", "no-plan")
    if result.status == "feasible":
        assert result.gap == pytest.approx(1 - result.bound / result.objective)
        assert result.gap > 0.001
        assert "not proven best" in result.summary


def stopped_at_the_first_plan(sheets, **settings):
    """The result, and the progress that showed that plan."""
    seen = []

    def report(progress):
        if progress.best is not None:
            seen.append(progress)
            watch.stop.set()

    watch = scxl.Watch(report)
    return scxl.solve(network(sheets), watch=watch, time_limit=600, **settings), seen[0]


@pytest.mark.parametrize("sheets", [fixed_charge(30, 30), realistic(20, 100, 300)], ids=["lanes", "sites"])
def test_stopping_keeps_the_best_plan_so_far(sheets):
    result, first = stopped_at_the_first_plan(sheets)
    assert (result.status, "stopped" in result.summary) == ("feasible", True)
    assert result.bound < result.objective <= first.best * (1 + 1e-9)


@pytest.mark.parametrize("method", ["fully-fuzzy", "budget"])
def test_stopping_during_the_head_start_gives_a_plan_for_the_whole_model(method):
    result, first = stopped_at_the_first_plan(with_ranges(realistic(20, 60, 200)), method=method)
    assert (first.task, result.status) == ("Finding a first plan", "feasible")
    assert result.bound < result.objective


def test_with_no_plan_there_are_no_numbers(solver):
    result = solved(TINY | {"Plants": "Name | Capacity | Fixed cost ;; North | 1 | 1 ;; South | 1 | 1"}, solver=solver)
    assert (result.status, result.objective, result.to_json()["flows"]) == ("infeasible", None, [])
    with pytest.raises(scxl.RunError, match="no plan"):
        _ = result.flows
