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


def test_what_ifs_and_outages_keep_their_sheets_beside_the_plans(excel):
    excel.open(template("last-year-and-what-ifs"))
    assert excel.press("solve()") == ""
    assert excel.book._drawn["Result summary"]["pictures"] and excel.book._drawn["Result baseline"]["charts"]
    assert excel.book._drawn["Result flows"]["print"][::3] == [2, "$4:$4"]
    assert (excel.press("what_if()"), excel.on_view) == ("", "Result what-ifs")
    assert (excel.press("outages()"), excel.on_view) == ("", "Result outages")
    assert "Keep Chicago" in words_in(excel.values("Result what-ifs"))
    assert "The books" in words_in(excel.values("Result baseline"))


def test_what_ifs_offers_its_table_and_then_solves_what_is_typed_there(excel):
    excel.open(template("interval-two-stage"))
    assert "Type a change on each row" in excel.press("what_if()") and excel.on_view == "What-ifs"
    for cell, text in {"A2": "'=Less", "B2": "Demand", "G2": "Demand", "I2": "0.5"}.items():
        excel.type("What-ifs", cell, text)
    assert excel.press("what_if()") == ""
    assert ["=Less", "optimal"] in [row[:2] for row in excel.values("Result what-ifs")]
