"""Workbooks as each released format saved them, with their answers. Add to these; never change one."""

import json
from pathlib import Path

import pytest

import scxl
from scxl.data.schema import FORMAT_VERSION
from tests.support.books import METHODS

HERE = Path(__file__).parent


def test_every_format_has_a_workbook_for_each_method():
    for version in range(1, FORMAT_VERSION + 1):
        assert set(METHODS) <= {path.stem for path in (HERE / f"format-{version}").glob("*.xlsx")}


@pytest.mark.parametrize(
    "book", sorted(HERE.glob("format-*/*.xlsx")), ids=lambda path: f"{path.parent.name}/{path.stem}"
)
def test_a_released_workbook_opens_whole_and_gives_its_answer(book):
    answer = json.loads(book.with_name("answers.json").read_text())[book.stem]
    found = scxl.solve(book, gap=1e-7, time_limit=600).to_json()
    assert (found["status"], found["method"], found["unused"]) == ("optimal", answer["method"], [])
    assert found["objective"] == pytest.approx(answer["objective"], rel=1e-5)
    assert found["objectives"]["cost"]["corners"] == pytest.approx(answer["cost"], rel=1e-5)
