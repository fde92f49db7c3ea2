import csv
import shutil

import pytest

import scxl
from tests.benchmarks.public import instances
from tests.support.books import outside, write_xlsx


@pytest.mark.parametrize("name", ["cap41", "cap124", "bk4x3", "bal8x12", "p1"])
def test_through_a_workbook(name, solver, tmp_path):
    sheets, optimum = instances(outside("benchmarks"))[name]
    result = scxl.solve(write_xlsx(tmp_path / "a.xlsx", sheets()), solver=solver, gap=0, time_limit=600)
    assert (result.status, result.objective) == ("optimal", pytest.approx(optimum, rel=1e-8))


def textbook(name):
    rows = csv.reader(outside(f"benchmarks/textbook/{name}.csv").read_text().splitlines())
    return [[float(text) if text[:1].isdigit() else text or None for text in row] for row in rows]


def test_the_textbook_cases_through_a_workbook(solver, tmp_path):
    nodes = textbook("williams1_nodes")
    williams = {
        sheet: [["Name", column], *([row[0], row[2]] for row in nodes if row[1] == kind)]
        for sheet, kind, column in (
            ("Factories", "factory", "Capacity"),
            ("Depots", "depot", "Capacity"),
            ("Customers", "customer", "Demand"),
        )
    }
    cases = [
        ({"Plant to Customer": textbook("gams_trnsport")}, 153_675 / 90),
        ({"Plant to Customer": textbook("sunoil")}, 23_751),
        (williams | {"Lanes": textbook("williams1_lanes")}, 198_500),
    ]
    for sheets, optimum in cases:
        assert scxl.solve(write_xlsx(tmp_path / "a.xlsx", sheets), solver=solver).objective == pytest.approx(optimum)


def test_a_textbook_csv_as_it_is(tmp_path):
    assert (
        scxl.solve(shutil.copyfile(outside("benchmarks/textbook/sunoil.csv"), tmp_path / "sunoil.csv")).objective
        == 23_751
    )
