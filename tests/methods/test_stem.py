import pytest
from pytest import approx

from tests.support.books import errors, shipped, solved
from tests.support.random_networks import as_sheets, random_network
from tests.support.reference import Reference

HEAD = "Round | Objective | Verdict | Give up | Target | Lowest certainty ;; "
# With x units by Fast, cost at certainty 1 is 20 + x, and delivery time is 8 - 0.6 x.
STUDY = {
    "Settings": "Setting | Value ;; Method | stem ;; Objectives | cost, delivery time ;; Certainty | 1",
    "Plants": "Name ;; Cheap ;; Fast",
    "Customers": "Name | Demand ;; C | 10",
    "Lanes": "From | To | Unit cost | Time ;; Cheap | C | (1, 2, 4) | 8 ;; Fast | C | (2, 3, 5) | 2",
}
WEIGHTS = (10 / 20 / (2**2 + 3**2) ** 0.5, 6 / 2 / (0.8**2 + 0.2**2) ** 0.5)
FIRST = 6 * WEIGHTS[1] / (WEIGHTS[0] + 0.6 * WEIGHTS[1])


def fast(rounds=None, **settings):
    result = solved(STUDY | {"Rounds": rounds and HEAD + rounds}, **settings)
    return result, shipped(result)["Fast", "C"]


def test_the_first_compromise_follows_the_papers_weights(solver):
    result, amount = fast(solver=solver)
    assert amount == approx(FIRST)
    assert result.to_json()["payoff"] == {
        "cost": {"cost": 20, "delivery time": 8},
        "delivery time": {"cost": 30, "delivery time": 2},
    }
    assert result.objective == approx(FIRST * WEIGHTS[0] / sum(WEIGHTS))
    by_certainty = result.tables["certainty"].set_index("certainty")["cost"]
    assert by_certainty[0.7] == approx(17 + FIRST)


def test_lowering_certainty_suffices_and_nothing_is_given_up(solver):
    result, amount = fast("1 | cost | Improve | | 27 | 0.6 ;; 1 | delivery time | Satisfied | 3", solver=solver)
    last = result.to_json()["rounds"][-1]
    assert (amount, last["values"]["cost"]) == approx((FIRST, 27))
    assert last["certainty"]["cost"] == approx((17 - FIRST) / 10)


def test_a_satisfied_objective_gives_way_when_certainty_cannot_fall_enough(solver):
    result, amount = fast("1 | cost | Improve | | 25 | 0.9 ;; 1 | delivery time | Satisfied | 3", solver=solver)
    assert amount == approx(FIRST - 5)
    assert result.to_json()["rounds"][-1]["certainty"]["cost"] == 1


def test_rounds_stay_on_view_and_the_last_can_be_taken_back():
    rounds = " ;; ".join(f"{n} | cost | Improve ;; {n} | delivery time | Satisfied | 1.2" for n in (1, 2))
    result, amount = fast(rounds)
    assert (amount, list(result.tables["rounds"]["round"])) == (approx(FIRST - 4), [1, 1, 2, 2, 3, 3])
    assert fast(rounds, last_round=2)[1] == approx(FIRST - 2)
    assert fast("1 | cost ;; 1 | delivery time")[1] == approx(FIRST)


@pytest.mark.parametrize(
    ("rounds", "message"),
    [
        ("2 | cost | Improve", "Round 1 has no verdicts"),
        ("1 | deterioration | Improve", "not among the Objectives"),
        ("1 | cost | Improve | 5", "cannot give anything up"),
        ("1 | cost | Satisfied | 5%", "not a percentage"),
        ("1 | cots | Improve", 'Did you mean "cost"'),
    ],
)
def test_verdicts_that_cannot_be_followed(rounds, message):
    assert message in errors(STUDY | {"Rounds": HEAD + rounds})[0]


@pytest.mark.parametrize("seed", [0, 1, 2, 4, 5, 7])
def test_no_plan_of_any_round_is_dominated(seed):
    """The reference model, held to the plan's delivery time, finds no lower cost, and the other way round."""
    tables = random_network(seed, tight=False)
    for customer in tables["Customers"]:
        customer["Shortage cost"] = None
    sheets = as_sheets(tables) | {"Rounds": HEAD + "1 | cost | Improve ;; 1 | delivery time | Satisfied | 1"}
    result = solved(sheets, method="stem", objectives="cost, delivery time", gap=0)
    for each in result.to_json()["rounds"]:
        money, hours = each["values"].values()
        model = Reference(tables)
        time = [
            ((lane["From"], lane["To"], p, 0), lane["Time"] / model.demand[lane["To"], p, 0])
            for lane in tables["Lanes"]
            for p in model.products
            if lane["To"].startswith("C")
        ]
        model.add(time, high=hours + 1e-8)
        assert model.solver()({}) == approx(money, abs=0.02)
        model.add(model.cost, high=money - model.constant + 1e-6)
        model.cost, model.constant = time, 0
        assert model.solver()({}) == approx(hours, abs=0.01)
