"""Result sheets go into a planner's own workbook, and nothing else in it changes."""

import zipfile

import openpyxl
import pytest
from lxml import etree
from openpyxl.chart import BarChart, Reference

import scxl
from scxl.files.package import Package
from tests.support import office
from tests.support.books import TINY, invoke, outside, sheets_of, solved, template, words_in, write_xlsx

MAY_CHANGE = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def assert_intact(before, path):
    """Old parts keep their bytes, old styles their numbers, and the package is whole."""
    after = parts_of(path)
    assert {name for name in before if after.get(name) != before[name]} <= MAY_CHANGE
    for name in MAY_CHANGE:
        old, new = (etree.fromstring(parts[name]) for parts in (before, after))
        kept = [(element.tag, dict(element.attrib)) for element in new.iter()]
        assert all(
            (e.tag, dict(e.attrib)) in kept or "count" in e.attrib or e.tag.endswith("calcPr") for e in old.iter()
        )
    formats = [
        [etree.tostring(xf) for xf in etree.fromstring(p["xl/styles.xml"]).find("{*}cellXfs")] for p in (before, after)
    ]
    assert formats[1][: len(formats[0])] == formats[0]
    package = Package(zipfile.ZipFile(path))
    assert all(link.part in package for part in after for link in package.relations(part))
    listed = [entry.get("PartName") for entry in etree.fromstring(after["[Content_Types].xml"]).iterfind("{*}Override")]
    assert len(set(listed)) == len(listed)
    assert all(name[1:] in package for name in listed)


@pytest.mark.parametrize("name", ["Cf_examples", "charts", "form_control", "table_slicer"])
def test_rich_workbooks_lose_nothing(name, tmp_path):
    path = tmp_path / f"{name}.xlsx"
    path.write_bytes(outside(f"office/rich-workbooks/{name}.xlsx").read_bytes())
    before, result = parts_of(path), scxl.solve(template("interval-two-stage"))
    for _ in range(2):
        result.write(path)
        assert_intact(before, path)
    assert "Plant 1" in words_in(sheets_of(office.convert([path], "xlsx", tmp_path / "out")[0])["Result flows"])


def test_solving_in_place_again_refreshes_and_does_not_grow(tmp_path):
    def extras(book):
        chart = BarChart()
        chart.add_data(Reference(book["Plants"], 2, 1, 2, 3))
        book["Plants"].add_chart(chart, "E2")

    path = write_xlsx(tmp_path / "a.xlsm", TINY | {"Result flows": "mine"}, extras)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/vbaProject.bin", b"macros")
    before, counts = parts_of(path), []
    for _ in range(3):
        assert invoke("solve", path, "--in-place")[0] == 0
        assert_intact(before, path)
        counts.append((len(parts_of(path)), len(parts_of(path)["xl/styles.xml"])))
    assert len(set(counts)) == 1
    book = openpyxl.load_workbook(path)
    assert book["Result flows"]["A1"].value == "mine"
    assert (book["Result flows (scxl)"]["A4"].font.b, book["Result sites"]["F5"].number_format) == (True, "0.0%")
    assert len(book["Result charts"]._charts) == 2
    assert list(tmp_path.iterdir()) == [path]


def test_after_another_program_has_saved_the_results(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", TINY)
    invoke("solve", path, "--in-place")
    book = openpyxl.load_workbook(path)
    book.create_sheet("Mine")["A1"] = "='Result costs'!C6"
    book["Customers"]["B3"] = 40
    book.save(path)
    (saved,) = office.convert([path], "xlsx", tmp_path / "out")
    assert invoke("check", saved)[1]["stale"]
    assert invoke("solve", saved, "--in-place")[1]["objective"] == 170
    assert not invoke("check", saved)[1]["stale"]
    assert b'fullCalcOnLoad="1"' in parts_of(saved)["xl/workbook.xml"]
    assert sheets_of(saved)["Mine"] == [["='Result costs'!C6"]]
    assert sum("chart" in name.rpartition("/")[2] for name in parts_of(saved)) == 2


def test_bad_input_changes_nothing_unless_an_old_plan_is_on_view(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", TINY)
    original = path.read_bytes()
    assert invoke("solve", path, "--in-place", "--method", "guess")[0] == 2
    assert path.read_bytes() == original
    invoke("solve", path, "--in-place")
    invoke("solve", path, "--in-place", "--method", "guess")
    sheets = sheets_of(path)
    assert "North" not in words_in(sheets["Result flows"])
    assert "has errors" in words_in(sheets["Result summary"])


def test_problems_link_to_their_cells(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", TINY | {"Plants": "Name | Capacity ;; North | 1 ;; South | 1"})
    assert invoke("solve", path, "--in-place")[0] == 3
    assert openpyxl.load_workbook(path)["Result problems"]["C5"].hyperlink.location == "'Plants'!B2"


def test_a_sheet_that_the_planner_added_to_a_results_file_is_kept(tmp_path):
    solved(TINY).write(path := tmp_path / "a.results.xlsx")
    book = openpyxl.load_workbook(path)
    book.create_sheet("Notes")["A1"] = "keep me"
    book.save(path)
    solved(TINY).write(path)
    assert sheets_of(path)["Notes"] == [["keep me"]]
