"""The papers' examples, from CSV and from the shipped workbooks, with every solver."""

import pytest
from pytest import approx

import scxl
from tests.support.books import EXAMPLE_DATA, EXAMPLES, METHODS, opened, shipped, template


@pytest.fixture(params=["csv", "workbook"])
def solve(request, solver):
    def run(name, **settings):
        result = scxl.solve(
            EXAMPLE_DATA / name if request.param == "csv" else template(name), solver=solver, **settings
        )
        assert result.status == ("infeasible" if settings.get("stance") == "safe" else "optimal")
        return result

    return run


def ends(result):
    return result.objectives["cost"]["corners"][::3]


def test_interval_two_stage(solve):
    first_stage = {("Plant 1", "DC 1"): 50, ("Plant 1", "DC 2"): 20, ("Plant 2", "DC 3"): 80}

    def deliveries(*flows):
        return first_stage | {(f"DC {j}", f"Customer {k}"): amount for j, k, amount in flows}

    uc = solve("interval-two-stage")
    assert (uc.objective, ends(uc)) == (3224.75, [1559, 3780])
    assert shipped(uc) == deliveries((1, 3, 50), (2, 2, 20), (3, 1, 40), (3, 2, 40))
    hw = solve("interval-two-stage", method="interval-hw", weight=0.25)
    assert (hw.objective, ends(hw)) == (1453.25, [1785, 3799])
    assert shipped(hw) == deliveries((1, 2, 40), (1, 3, 10), (2, 2, 20), (3, 1, 40), (3, 3, 40))
    centre = solve("interval-two-stage", method="interval-hw", weight=1)
    assert (centre.objective, ends(centre)) == (2640.5, [1416, 3865])
    middle = solve("interval-two-stage", stance="middle")
    assert (middle.objective, ends(middle)) == (5532.25, [3058, 6357])
    causes = str([problem.message for problem in solve("interval-two-stage", stance="safe").problems])
    assert "Demand is 270 but plants can make 150: 120 short" in causes
    assert "DCs can carry 150" in causes


def test_fuzzy_direct_shipment(solve):
    result = solve("fuzzy-direct-shipment")
    assert result.objective == 65228.75
    assert result.objectives["cost"]["corners"] == [39210, 57820, 72230, 91655]
    assert set(opened(result)) == {"Plant 2", "DC 2"}


@pytest.mark.parametrize("slack", ["free", "ordered"])
def test_fully_fuzzy_assembly(solve, slack):
    result = solve("fully-fuzzy-assembly", fuzzy_slack=slack)
    assert (result.objective, result.objectives["cost"]["corners"]) == (393925, [330600, 392800, 392800, 459500])
    flows = {key: (a, b, d) for key, (a, b, _, d) in shipped(result, ("from", "to", "product"), "corners").items()}
    orders = {
        ("V1", plant, part): (n,) * 3 for plant, n in (("MF1", 1000), ("MF2", 7300)) for part in ("K1", "K2", "K3")
    }
    assert flows == orders | {
        ("MF1", "RT1", "P1"): (300, 400, 400),
        ("MF1", "RT1", "P2"): (400, 500, 600),
        ("MF2", "RT1", "P1"): (1600, 1600, 1700),
        ("MF2", "RT1", "P2"): (2000, 2000, 2000),
        ("MF2", "RT2", "P1"): (1300, 1400, 1500),
        ("MF2", "RT2", "P2"): (1900, 2000, 2100),
    }
    made = result.tables["production"].query("site == 'MF2' and product == 'P1'")
    assert list(made["made"]) == [2900, 3000, 3200]


def test_robust_scenarios(solve):
    def plants(result):
        return {name: level for name, level in opened(result).items() if level}

    result = solve("robust-scenarios")
    cost, harm = result.objectives["cost"], result.objectives["deterioration"]
    assert (cost["ideal"], harm["ideal"]) == approx((724_115_934.17, 3121), rel=1e-9)
    assert (cost["value"], harm["value"]) == approx((812_344_246.4, 3121), rel=1e-9)
    assert result.objective == approx(0.0974742, abs=1e-7)
    assert plants(result) == {"Plant 2": "Small", "Plant 3": "Large"}
    made = result.tables["production"].query("kind == 'Plant'").groupby("product")["made"].sum()
    assert dict(made) == approx({"Product 1": 3700, "Product 2": 4500})
    only_cost = solve("robust-scenarios", weight=1).objectives
    assert [each["value"] for each in only_cost.values()] == approx([724_115_934.17, 9030.16], rel=1e-8)
    assert solve("robust-scenarios", method="stochastic", objectives="cost").objective == approx(
        577_432_072.29, rel=1e-10
    )
    ranked = solve("robust-scenarios", method="rank", objectives="cost")
    assert (ranked.objective, plants(ranked)) == (approx(433_270_108.8, rel=1e-10), {"Plant 3": "Large"})


def test_closed_loop(solve):
    ideals = [each["ideal"] for each in solve("closed-loop").objectives.values()]
    assert ideals == approx([339_716.747, 1.0113, 3.400398], rel=1e-7)
    assert solve("closed-loop", method="rank", objectives="cost").objective == approx(369_822.2796, rel=1e-9)


@pytest.mark.parametrize(
    "source", [EXAMPLE_DATA / "supplier-ranking", template("supplier-ranking"), template("closed-loop")]
)
def test_supplier_ranking(source):
    study = scxl.rank_suppliers(source)
    found = study.to_json()
    criteria = [(0.3570, 0.4393, 0.5297), (0.2565, 0.3107, 0.3806), (0.1207, 0.1464, 0.1791), (0.0867, 0.1036, 0.1287)]
    assert list(found["criteria"].values()) == [approx(weights, abs=6e-5) for weights in criteria]
    low = (0.1208, 0.1244, 0.0864, 0.1048, 0.1053, 0.0735, 0.0676)
    likely = (0.1866, 0.1859, 0.1326, 0.1436, 0.1485, 0.1034, 0.0995)
    high = (0.2850, 0.2731, 0.2060, 0.1961, 0.2091, 0.1488, 0.1481)
    assert list(found["scores"].values()) == [approx(score, abs=6e-5) for score in zip(low, likely, high, strict=True)]
    assert [name[-1] for name in study.tables["scores"]["supplier"]] == list("1254367")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", EXAMPLES)
def test_every_method_runs_on_every_example_and_the_solvers_agree(name, method):
    first, *others = (scxl.solve(template(name), method=method, solver=s, gap=1e-7) for s in ("highs", "cbc", "auto"))
    for other in others:
        assert other.status == first.status
        assert other.objective == (first.objective and approx(first.objective, rel=1e-4, abs=1e-7))
    assert first.status == "optimal" or any("give" in problem.message and problem.cell for problem in first.problems)
