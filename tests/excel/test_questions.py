"""The buttons for the meeting's questions."""

import webbrowser

from tests.support.books import template, words_in


def test_towns_become_sites_a_plan_and_a_report(excel, monkeypatch, tmp_path):
    opened = []
    monkeypatch.setattr(webbrowser, "open", opened.append)
    excel.open(template("customer-towns"))
    excel.type("Settings", "B2", "2")
    assert excel.press("greenfield()") == ""
    assert excel.on_view == "Result greenfield" and excel.book._drawn["Result greenfield"]["pictures"]
    assert "Greenfield DCs lists 2" in excel.press("add_candidates()")
    excel.type("Greenfield DCs", "B2", "777")
    assert "is not replaced" in words_in([[excel.press("add_candidates()")], *excel.values("Result problems")])
    assert excel.values("Greenfield DCs")[1][1] == 777
    message = excel.press("report()")
    (report,) = tmp_path.rglob("*.html")
    assert str(report) in message and opened == [report.as_uri()]
    assert "2 of 2" in report.read_text(encoding="utf-8") and "2 of 2" in words_in(excel.values("Result summary"))
