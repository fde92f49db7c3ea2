import csv
from itertools import product

import numpy as np
import pytest
from scipy.optimize import minimize

import scxl
from tests.support.books import invoke, network, outside, sheets_of, template, write_csv, write_xlsx

SQUARE = [(0, 0, 1), (2, 0, 1), (0, 2, 1), (2, 2, 1)]
# One degree of a great circle.
DEGREE_KM = 111.195


def customers(points, axes=("X", "Y")):
    return {"Customers": [["Name", *axes, "Demand"], *([f"C{n}", *map(float, row)] for n, row in enumerate(points))]}


def found(sheets, *sites, **options):
    return scxl.greenfield(network(sheets, complete=False), *sites, **options).to_json()


def spots(result, axes=("x", "y")):
    return np.array(sorted([site[axis] for axis in axes] for site in result["sites"]))


def test_one_site_goes_to_the_middle_of_a_square():
    result = found(customers(SQUARE), 1)
    assert result["objective"] == pytest.approx(4 * 2**0.5)
    assert spots(result) == pytest.approx(np.array([[1, 1]]), abs=1e-3)
    assert (result["status"], result["bound"]) == ("feasible", None)


def test_a_customer_with_half_of_the_demand_gets_the_site_and_not_the_centre_of_gravity():
    assert spots(found(customers([*SQUARE, (9, 7, 4.5)]), 1)).tolist() == [[9, 7]]


@pytest.mark.parametrize("seed", range(3))
def test_two_sites_match_trying_every_split(seed):
    points = np.random.default_rng(seed).uniform([0, 0, 1], [10, 10, 5], (7, 3))

    def alone(own):
        def total(at):
            return np.hypot(*(own[:, :2] - at).T) @ own[:, 2]

        return min(minimize(total, own[:, :2].mean(axis=0), method="Nelder-Mead").fun, *map(total, own[:, :2]))

    splits = (np.array([True, *rest]) for rest in product([True, False], repeat=6) if not all(rest))
    best = min(alone(points[split]) + alone(points[~split]) for split in splits)
    assert found(customers(points), 2)["objective"] == pytest.approx(best, rel=1e-4)


def test_distances_cross_the_date_line():
    result = found(customers([(1, 179, 1), (-1, 179, 1), (1, -179, 1), (-1, -179, 1)], ("Latitude", "Longitude")), 1)
    assert np.abs(spots(result, ("latitude", "longitude"))) == pytest.approx(np.array([[0, 180]]), abs=0.01)
    assert result["mean_distance"] == pytest.approx(2**0.5 * DEGREE_KM, rel=1e-3)


def test_the_curve_has_each_count_with_its_service_share():
    points = found(customers([(0, 0, 6), (10, 0, 3), (30, 0, 1)]), "1..3", within=5)["points"]
    assert [(each["count"], each["objective"], each["service_share"]) for each in points] == [
        (1, 60, 0.6),
        (2, 20, 0.9),
        (3, 0, 1),
    ]


def test_the_fewest_sites_for_a_promise_need_not_be_the_nearest_on_average():
    # The heavy customer would pull the site onto itself, out of the other's reach.
    result = found(customers([(0, 0, 9), (10, 0, 1)]), within=6, share=1)
    assert (result["count"], result["service_share"]) == (1, 1)
    assert spots(result) == pytest.approx(np.array([[4, 0]]), abs=0.1)
    assert found(customers([(0, 0, 9), (10, 0, 1)]), within=4, share="95%")["count"] == 2


def test_a_promise_on_the_globe_takes_its_unit():
    sheets = customers([(0, 0, 9), (0, 2, 1)], ("Latitude", "Longitude"))
    assert [found(sheets, within=reach, share=1)["count"] for reach in (100, "100 miles")] == [2, 1]
    assert found(sheets, 1, within="100mi")["objective"] == pytest.approx(2 * DEGREE_KM / 1.609344, rel=1e-4)


def test_an_open_dc_is_kept_and_counts():
    sheets = customers([(0, 0, 5), (100, 0, 1)]) | {
        "DCs": "Name | X | Y | Status ;; Old | 97 | 4 | Open ;; Other | 0 | 1"
    }
    result = found(sheets, 2)
    assert [(site["name"], site["kept"]) for site in result["sites"]] == [("Old", True), ("Site 2", False)]
    assert result["objective"] == 5


@pytest.mark.parametrize(("weight", "x", "total"), [(0, 10, 0), (0.5, 10, 10), (2, 0, 20)])
def test_inbound_distance_pulls_a_site_towards_the_plant(weight, x, total):
    result = found(customers([(10, 0, 2)]) | {"Plants": "Name | X | Y ;; Works | 0 | 0"}, 1, inbound_weight=weight)
    assert (spots(result).tolist(), result["objective"]) == ([[x, 0]], total)


def test_many_customers_in_clusters_get_a_site_for_each():
    centres = np.array(list(product((0, 100, 200), (0, 100))))
    points = np.repeat(centres, 300, axis=0) + np.random.default_rng(0).normal(0, 3, (1800, 2))
    sites = spots(found(customers(np.column_stack([points, np.ones(1800)])), 6))
    assert sorted(np.round(sites, -1).tolist()) == sorted(centres.tolist())


def test_the_best_known_values_for_654_points():
    folder = outside("benchmarks/weber")
    sheets = customers(np.loadtxt(folder / "p654.txt"))
    for row in csv.DictReader((folder / "best-known.csv").read_text().splitlines()):
        assert found(sheets, int(row["sites"]))["objective"] == pytest.approx(float(row["best known"]), rel=1e-3)


@pytest.mark.parametrize(
    ("sheets", "options", "words"),
    [
        (customers(SQUARE), {"sites": "many"}, "not a number of sites"),
        (customers(SQUARE), {"sites": 999999999}, "not a number of sites"),
        (customers(SQUARE), {"sites": 5}, "Ask for fewer"),
        (customers(SQUARE), {"share": 0.9}, "how near is near"),
        (customers(SQUARE), {"within": "near"}, "not a distance"),
        (customers(SQUARE), {"inbound_weight": 1}, "needs plants"),
        ({"Customers": "Name | Demand ;; Ann | 1"}, {}, "Customers!A2: Ann has no place"),
        ({"Customers": "Name | City | Demand ;; Ann | Xqzv | 1"}, {}, "Customers!B2: No town"),
    ],
)
def test_a_question_that_has_no_answer_says_why(sheets, options, words):
    with pytest.raises(scxl.InputError, match=words):
        found(sheets, **options)


@pytest.mark.parametrize("shape", ["example", "folder", "plain sheet"])
def test_towns_become_a_solved_plan(shape, tmp_path):
    rows = sheets_of(template("customer-towns"))["Customers"]
    source = {
        "example": lambda: template("customer-towns"),
        "folder": lambda: write_csv(tmp_path / "towns", {"Customers": rows}),
        "plain sheet": lambda: write_xlsx(tmp_path / "towns.xlsx", {"Sheet1": rows}),
    }[shape]()
    study = tmp_path / "study.xlsx"
    code, sites = invoke("greenfield", source, "--sites", 3, "--candidates", study, "-o", tmp_path / "sites.xlsx")
    assert code == 0, sites["problems"]
    code, plan = invoke("solve", study)
    assert plan["objective"] == pytest.approx(sites["objective"], rel=1e-5)
    assert [site["name"] for site in plan["sites"] if site["open"]] == [site["name"] for site in sites["sites"]]
    assert [problem["cell"] for problem in plan["problems"] if "stand-in" in problem["message"]] == ["C2"]
    assert invoke("greenfield", source, "--candidates", study, "-o", tmp_path / "sites.xlsx")[0] == 2


def test_candidates_join_the_studys_own_dcs_at_its_own_rates(tmp_path):
    sheets = customers([(0, 0, 1), (30, 0, 5)]) | {
        "Plants": "Name | X | Y ;; Works | 0 | 0",
        "Warehouses": "Name | X | Y ;; Old | 0 | 0",
        "Lane rates": "From type | To type | Rate ;; Plant | DC | 1 ;; DC | Customer | 3",
    }
    scxl.greenfield(write_xlsx(tmp_path / "a.xlsx", sheets), 1, candidates=tmp_path / "b.xlsx")
    assert list(sheets_of(tmp_path / "b.xlsx")) == [*sheets, "Greenfield DCs"]
    assert scxl.solve(tmp_path / "b.xlsx").objective == 5 * 30
