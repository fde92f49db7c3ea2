"""Coordinates are set against the commonly quoted ones for each city's centre."""

import subprocess
import sys

import numpy as np
import pytest

import scxl
from tests.support.books import TINY, TINY_COST, cost, errors, network, sheets_of, solved, warnings, write_xlsx

RATES = {"Lane rates": "From type | To type | Rate ;; Plant | Customer | 1"}


def study(customers, plant="Paris | France"):
    return {"Plants": f"Name | City | Country ;; Works | {plant}", "Customers": customers} | RATES


def test_a_town_is_not_doubted_for_a_hamlet_of_its_name_in_the_same_region():
    assert warnings(study("Name | City | Country | Demand ;; Shop | Swindon | UK | 1")) == []


def place(header, row):
    return network({"Customers": f"Name | {header} | Demand ;; Shop | {row} | 1"}, complete=False)


@pytest.mark.parametrize(
    ("header", "row", "point"),
    [
        ("City | Country", "München | Deutschland", (48.14, 11.58)),
        ("City | Country", "MUENCHEN | DEU", (48.14, 11.58)),
        ("Town | Country", "munich | de", (48.14, 11.58)),
        ("City | Country", "Lodz | Poland", (51.76, 19.46)),
        ("City | Country", "St Etienne | France", (45.43, 4.39)),
        ("City | Country", "Bombay | India", (19.07, 72.88)),
        ("City | Country", "Windhoek | NA", (-22.56, 17.08)),
        ("City", "北京", (39.91, 116.40)),
        ("City", "Portland, ME", (43.66, -70.26)),
        ("City | State | Country", "Paris | TX | USA", (33.66, -95.56)),
        ("City | Region | Country", "Springfield | Illinois | US", (39.80, -89.64)),
        ("City | Region | Country", "Halle | Nordrhein-Westfalen | DE", (52.06, 8.36)),
        ("City | Province | Country", "London | ON | Canada", (42.98, -81.23)),
        ("Postal code | Country", "2134 | US", (42.35, -71.13)),
        ("ZIP | Country", "02134-1234 | US", (42.35, -71.13)),
        ("ZIP | Country", "21341234 | US", (42.35, -71.13)),
        ("City | Postal code | Country", "Springfield | 62701 | US", (39.80, -89.65)),
        ("City | Postal code", "Berlin | 10115", (52.52, 13.41)),
        ("City | Latitude | Longitude", "Paris | 10 | 20", (10, 20)),
        ("Latitude | Longitude", "48°51'N | 74.0 W", (48.85, -74)),
        ("Latitude | Longitude", "S 33° 51′ 36″ | E151,2", (-33.86, 151.2)),
    ],
)
def test_a_place_is_found(header, row, point):
    assert place(header, row).coordinates[0] == pytest.approx(point, abs=0.05)


def test_lanes_are_priced_between_towns():
    # Paris to Lyon is 392 km as the crow flies.
    assert cost(study("Name | City | Country | Demand ;; Shop | Lyon | FR | 10")) == pytest.approx(3920, rel=0.01)


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        ("Chicgo | | US", "B2", 'Did you mean "Chicago, Illinois, United States"'),
        ("Springfield | | US", "B2", '"Springfield, Massachusetts, United States"'),
        ("Munich | | France", "B2", '"Munich, Bavaria, Germany"'),
        ("Munich | | Frnace", "D2", 'Did you mean "France"'),
        ("Chicago | Alaska | US", "C2", 'only "Chicago, Illinois, United States"'),
    ],
)
def test_an_unknown_or_doubtful_place_names_its_cell_and_the_candidates(row, cell, words):
    (error,) = errors(study(f"Name | City | State | Country | Demand ;; Shop | {row} | 1"))
    assert error.startswith(f"Customers!{cell}: ") and words in error


@pytest.mark.parametrize(("row", "words"), [("75001 | France", "Only US postal codes"), ("00000 | US", "not a US ZIP")])
def test_a_postal_code_that_is_not_known_is_never_guessed(row, words):
    (error,) = errors(study(f"Name | Postal code | Country | Demand ;; Shop | {row} | 1"))
    assert error.startswith("Customers!B2: ") and words in error


@pytest.mark.parametrize(
    ("header", "row", "words"),
    [
        ("City", "Paris", 'is taken for "Paris, Île-de-France, France"'),
        ("Postal code", "90210", "taken for US ZIP codes"),
        ("City | ZIP | Country", "Miami | 98101 | US", "far from any town"),
    ],
)
def test_a_guess_is_said(header, row, words):
    assert [problem.cell for problem in place(header, row).warnings if words in problem.message]


def test_sales_regions_do_not_move_a_town():
    rows = "Name | City | Region | Country | Demand ;; A | Syracuse | NE | US | 1 ;; B | Miami | SE | US | 1"
    assert network({"Customers": rows}, complete=False).located[0].region == "New York"


@pytest.mark.parametrize("typed", ["74 W | 40 N", "-40 S | 3", "48°75'N | 3"])
def test_a_coordinate_that_cannot_be_right_is_refused(typed):
    with pytest.raises(scxl.InputError, match="Customers!B2: Latitude"):
        place("Latitude | Longitude", typed)


def test_cities_may_be_the_customers_themselves():
    net = network(study("City | State | Demand ;; Portland | OR | 1 ;; Portland | ME | 1 ;; Boise | ID | 2"))
    assert net.names[1:] == ("Portland (OR)", "Portland (ME)", "Boise")
    assert net.coordinates[1:, 1] == pytest.approx([-122.68, -70.26, -116.2], abs=0.05)


def test_two_places_of_one_name_are_not_merged():
    (error,) = errors(study("Name | City | Country | Demand ;; Shop | Lyon | FR | 5 ;; Shop | Lille | FR | 5"))
    assert error.startswith("Customers!A3") and "a name of its own" in error


@pytest.mark.parametrize("settings", [None, "Setting | Value ;; Format version | 1"])
def test_towns_that_no_lane_needs_change_no_answer(settings):
    sheets = TINY | {"Customers": "Name | City | Demand ;; Ann | Nowhere at all | 70 ;; Bob | Oslo | 30"}
    sheets |= {"Plants": "Name | City | Capacity ;; North | Tromsø | 60 ;; South | Bern | 100", "Settings": settings}
    assert cost(sheets) == cost(sheets | {"Lanes": TINY["Lanes"].replace("Unit cost", "Rate")}) == TINY_COST
    assert [each for each in warnings(sheets) if each.startswith("Customers!B2") and "no place on the map" in each]


def test_x_and_y_lie_on_a_plane():
    sheets = {"Plants": "Name | X | Y ;; Works | -1 | 0", "Customers": "Name | X | Y | Demand ;; Shop | 299 | 400 | 2"}
    assert cost(sheets | RATES) == 1000
    assert network(sheets | RATES).distance_unit == ""


def test_result_places_shows_every_match(tmp_path):
    solved(study("Name | City | Country | Demand ;; Shop | Wien | AT | 1")).write(tmp_path / "out.xlsx")
    _, paris, vienna = sheets_of(tmp_path / "out.xlsx")["Result places"][3:]
    assert (paris[3], vienna[2:4]) == ("Paris", ["Wien, AT", "Vienna"])
    assert np.allclose(vienna[6:8], (48.21, 16.37), atol=0.02)


def test_a_study_with_no_names_never_loads_the_index(tmp_path):
    code = "import sys, scxl; scxl.read(sys.argv[1]); sys.exit('scxl.geography.matching' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, write_xlsx(tmp_path / "a.xlsx", TINY)]).returncode == 0


def test_x_and_y_may_still_be_the_names_of_customers():
    matrix = "From | X | Y | Capacity ;; North | 1 | 4 | 60 ;; South | 3 | 2 | 100 ;; Demand | 70 | 30"
    assert cost({"Plant to Customer": matrix}) == cost({"Sheet1": matrix}) == TINY_COST
