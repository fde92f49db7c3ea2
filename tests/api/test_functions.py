import pandas as pd
import pytest

import scxl
from tests.support.books import TINY_COST, sheets_of, template


def frames(**changes):
    return {
        "Plants": pd.DataFrame({"Name": ["NA", "007"], "Capacity": [60, None]}),
        "Customers": pd.DataFrame({"Name": ["Ann", "Bob"], "Demand": [70, 30]}),
        "Plant to Customer": pd.DataFrame({"Ann": [1, 3], "Bob": [4, 2]}, index=["NA", "007"]),
        **changes,
    }


def test_frames_in_and_frames_out():
    result = scxl.solve(scxl.from_frames(frames()))
    shipped = result.flows.set_index(["from", "to"])["quantity"].to_dict()
    assert shipped == {("NA", "Ann"): 60, ("007", "Ann"): 10, ("007", "Bob"): 30}
    assert result.objective == result.costs["average"].sum() == result.flows["cost"].sum() == TINY_COST
    assert result.sites["used"].tolist() == [60, 40]
    assert result.service["fill_rate"].tolist() == [1, 1]


def test_a_range_in_a_frame_is_a_tuple_or_text():
    lanes = pd.DataFrame({"From": ["NA", "007"], "To": ["Ann", "Bob"], "Unit cost": [(1, 2, 5), "[1, 3]"]})
    tables = frames(Lanes=lanes, Plants=pd.DataFrame({"Name": ["NA", "007"]}))
    del tables["Plant to Customer"]
    assert scxl.solve(scxl.from_frames(tables)).objectives["cost"]["corners"] == [100, 170, 230, 440]


def test_a_bad_frame_names_its_cell():
    with pytest.raises(scxl.InputError) as caught:
        scxl.from_frames(frames(Customers=pd.DataFrame({"Name": ["Ann", "Bob"], "Demand": [70, -30]})))
    assert [(problem.sheet, problem.cell) for problem in caught.value.problems] == [("Customers", "B3")]


def test_settings_hold_for_one_call_and_leave_the_network_as_it_was():
    net = scxl.read(template("interval-two-stage"))
    assert scxl.solve(net, method="interval-hw", weight=0.25).objective == 1453.25
    assert scxl.solve(net, **{"Stance": "middle"}).objective == 5532.25
    assert scxl.solve(net).objective == 3224.75
    with pytest.raises(scxl.InputError, match='Did you mean "Stance"'):
        scxl.solve(net, stanse="safe")


def test_writing_a_result_over_its_input_keeps_the_input(tmp_path):
    book = scxl.new(tmp_path / "a.xlsx", "interval-two-stage")
    before = sheets_of(book)
    scxl.solve(book).write(book)
    after = sheets_of(book)
    assert {name: after[name] for name in before} == before
    assert "Result flows" in after
