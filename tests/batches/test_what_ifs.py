"""A what-if is the same change typed into the cells."""

import json

import pytest

import scxl
from tests.support.books import (
    invoke,
    network,
    opened,
    run,
    sheets_of,
    solved,
    warnings,
    words_in,
    write_csv,
    write_xlsx,
)
from tests.support.last_year import STUDY

HEADER = "What-if | Table | Name | To | Product | Period | Column | Set to | Times | Add"
GROUPED = STUDY | {"Groups": "Group | Member ;; Old | East ;; Old | West"}
SEASONS = {
    "Periods": "Name ;; Jan ;; Feb",
    "Products": "Name | Weight ;; Tea | 1 ;; Jam | 2",
    "Plants": "Name | Capacity | Unit cost | Latitude | Longitude ;; Works | 50 | 1 | 50 | 0 ;; Far | | 2 | 50 | 3",
    "Customers": "Name | Latitude | Longitude ;; Ann | 51 | 0 ;; Bob | 50 | 1",
    "Demand": "Customer | Product | Demand ;; Ann | Tea | 10 ;; Ann | Jam | 20 ;; Bob | Tea | [4, 6]",
    "Lane rates": "From type | To type | Rate | Rate per ;; Plant | Customer | 0.1 | weight",
}
TONNES = {
    "Plants": "Name | Capacity (t) | Unit cost ;; Cheap | 1 | 1 ;; Dear | | 2",
    "Customers": "Name | Demand (kg) ;; Ann | 5000",
    "Lanes": "From | To | Unit cost ;; Cheap | Ann | 0 ;; Dear | Ann | 0",
}
NEAR = {
    "Plants": "Name | Fixed cost ;; Near | 100 ;; Far | 10",
    "Customers": "Name | Demand ;; Ann | 10",
    "Lanes": "From | To | Unit cost | Distance ;; Near | Ann | 1 | 10 ;; Far | Ann | 2 | 500",
    "Service": "Within distance | Share ;; 600 | 1",
}


def typed(study, table, old, new):
    assert old in study[table]
    return study | {table: study[table].replace(old, new)}


def with_rows(study, *rows):
    return study | {"What-ifs": " ;; ".join([HEADER, *rows])}


def tried(study, *rows, **options):
    return scxl.what_if(network(with_rows(study, *rows)), **options)


def fault(study, row):
    with pytest.raises(scxl.InputError) as caught:
        tried(study, f"X | {row}")
    return str(caught.value.problems[0])


CHEAP_AND_OLD = typed(typed(STUDY, "DCs", "East | 100", "East | 1"), "DCs", "West | 60", "West | 1")
MORE_TEA = typed(typed(SEASONS, "Demand", "10", "30"), "Demand", "[4, 6]", "[12, 18]")
DEAR_FROM_MID = typed(STUDY, "Lanes", "2 ;; Mid | Bob | 2", "4 ;; Mid | Bob | 4")
SAME = [
    (STUDY, "DCs | Mid | | | | Capacity | 50", typed(STUDY, "DCs", "50 | 100", "50 | 50")),
    (STUDY, "DCs | Mid | | | | Fixed cost | | | 500", typed(STUDY, "DCs", "Mid | 50", "Mid | 550")),
    (STUDY, "DCs | mid | | | | Status | closed", typed(STUDY, "DCs", "Mid | 50 | 100", "Mid | 50 | 0")),
    (STUDY, "DCs | Mid | | | | Unit cost | [1, 2]", typed(STUDY, "DCs", "50 | 100 | 1", "50 | 100 | [1, 2]")),
    (STUDY, "Customers | | | | | Demand | | 2", STUDY | {"Customers": "Name | Demand ;; Ann | 80 ;; Bob | 60"}),
    (STUDY, "Demand | Bob | | | | | | | -10", typed(STUDY, "Customers", "30", "20")),
    (STUDY, "Lanes | Mid | Bob | | | Unit cost | | 110%", typed(STUDY, "Lanes", "Mid | Bob | 2", "Mid | Bob | 2.2")),
    (STUDY, "Lanes | Mid | Ann | | | Unit cost | -", typed(STUDY, "Lanes", " ;; Mid | Ann | 2", "")),
    (STUDY, "Lanes | Works | Ann | | | Unit cost | 1", STUDY | {"Lanes": STUDY["Lanes"] + " ;; Works | Ann | 1"}),
    (STUDY, "DC to Customer | Mid | | | | Unit cost | | | 2", DEAR_FROM_MID),
    (STUDY, "Settings | | | | | Least DCs | 2", STUDY | {"Settings": "Setting | Value ;; Least DCs | 2"}),
    (GROUPED, "DCs | Old | | | | Fixed cost | 1", CHEAP_AND_OLD),
    (SEASONS, "Lane rates | | | | | Rate | | 1.5", typed(SEASONS, "Lane rates", "0.1", "0.15")),
    (SEASONS, "Products | Jam | | | | Weight | 5", typed(SEASONS, "Products", "Jam | 2", "Jam | 5")),
    (SEASONS, "Plants | Far | | | | Longitude | 1", typed(SEASONS, "Plants", "50 | 3", "50 | 1")),
    (SEASONS, "Demand | | | Tea | | Demand | | 3", MORE_TEA),
    (SEASONS, "Demand | Ann | | Jam | Feb | Demand | 90", SEASONS | {"Demand": """Customer | Product | Period | Demand
        Ann | Tea | | 10 ;; Ann | Jam | Jan | 20 ;; Ann | Jam | Feb | 90 ;; Bob | Tea | | [4, 6]"""}),
    (TONNES, "Plants | Cheap | | | | Capacity | 3", typed(TONNES, "Plants", "Cheap | 1", "Cheap | 3")),
    (TONNES, "Plants | Cheap | | | | Capacity | 999999999", typed(TONNES, "Plants", "Cheap | 1", "Cheap |")),
    (NEAR, "Service | | | | | Within distance | 100", typed(NEAR, "Service", "600", "100")),
]  # fmt: skip


@pytest.mark.parametrize(("study", "row", "changed"), SAME, ids=[row for _, row, _ in SAME])
def test_a_what_if_equals_the_same_change_typed_into_the_cells(study, row, changed):
    found, truth = tried(study, f"X | {row}").to_json(), solved(changed)
    (what_if,) = found["what_ifs"]
    assert what_if["objective"] == pytest.approx(truth.objective) != found["objective"] == solved(study).objective
    assert {site["name"] for site in what_if["sites"] if site["open"]} == set(opened(truth))


THREE = (
    "Dear Mid | DCs | Mid | | | | Fixed cost | 500",
    "Too much | Customers | Ann | | | | Demand | 1000",
    "Both | Customers | Bob | | | | Demand | | 2",
    "both | Plants | | | | | Unit cost | | | 1",
)


def assert_three(found):
    # With Mid dear, East and West serve one customer each. Both is 50 + 100 × 7.
    assert [(each["name"], each["status"], each["objective"], each["difference"]) for each in found["what_ifs"]] == [
        ("Dear Mid", "optimal", 540, 70),
        ("Too much", "infeasible", None, None),
        ("Both", "optimal", 750, 280),
    ]
    assert "1,030" in found["what_ifs"][1]["reason"] and found["always_open"] == ["Works"]


def test_each_starts_from_the_unchanged_study_and_one_with_no_plan_does_not_stop_the_rest():
    study = tried(STUDY, *THREE)
    assert_three(study.to_json())
    differences = study.tables["differences"].set_index("name")
    assert differences.loc["Dear Mid", ["opening", "transport", "total"]].tolist() == [110, -40, 70]


def test_from_the_command_line_on_two_workers(tmp_path):
    book = write_xlsx(tmp_path / "in.xlsx", with_rows(STUDY, *THREE))
    done = run("what-if", book, "--jobs", 2, "--json", "-", "--html", tmp_path / "report.html")
    assert done.returncode == 0
    assert_three(json.loads(done.stdout))
    assert "Opens East and West. Closes Mid." in words_in(sheets_of(tmp_path / "in.what-ifs.xlsx")["Result what-ifs"])
    assert "Dear Mid" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_what_ifs_and_outages_on_a_cluster():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**options) as cluster:
        assert_three(tried(STUDY, *THREE, cluster=cluster.scheduler_address).to_json())
        lost = scxl.what_if(network(STUDY), outages=True, cluster=cluster.scheduler_address).tables["outages"]
    assert lost["unserved"].tolist() == [70, 70]


def test_a_stop_keeps_those_that_are_done():
    def stop_at_the_second(progress):
        if progress.task.startswith("1 of 3"):
            watch.stop.set()

    watch = scxl.Watch(stop_at_the_second)
    first, _, last = tried(STUDY, *THREE, watch=watch).to_json()["what_ifs"]
    assert (first["objective"], last["status"]) == (540, "no-plan") and "stopped" in last["reason"]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("DCs | Mdi | | | | Capacity | 5", "What-ifs!C2"),
        ("DCs | Ann | | | | Capacity | 5", "What-ifs!"),
        ("Lanes | Works | Ann | | | Unit cost | | 2", "What-ifs!G2: This row matches no Unit cost in Lanes."),
        ("DCs | | | | | Storage capacity | | 2", "matches no Storage capacity"),
        (
            "DCs | | | | | Capacty | 5",
            'What-ifs!G2: "Capacty" is no column of figures in DCs. Did you mean "Capacity"?',
        ),
        ("DCs | | | | | | 5", "Fill in the Column to change. Use one of"),
        ("DCs | | | | | Capacity (t) | 5", 'Type just "Capacity" here.'),
        ("Ships | | | | | Capacity | 5", "What-ifs!B2"),
        ("DCs | | | | | Capacity | 5 | 2", "Fill in just one of"),
        ("DCs | | | | | Capacity", "Fill in just one of"),
        ("DCs | | | | | Capacity | lots", "What-ifs!H2"),
        ("DCs | | | | | Capacity | | +10%", 'What-ifs!I2: "+10%" is unclear here. For 10% more, type 1.1'),
        ("DCs | | | | | Capacity | | | -101", "What-ifs!J2: This makes a Capacity negative."),
        ("DCs | | | | | Status | | 2", "Status is no number. Use Set to."),
        ("Settings | | | | | Most DCs | | 2", "Most DCs has no plain number to change."),
        ("Settings | | | | | Method | magic", "What-ifs!H2: Method"),
    ],
)
def test_a_row_that_is_wrong_or_matches_no_cell_is_an_error(row, words):
    assert words in fault(STUDY, row)


def test_a_wrong_row_does_not_stop_a_plain_solve_and_check_names_it(tmp_path):
    tables = with_rows(STUDY, "X | DCs | Mdi | | | | Capacity | 5")
    assert solved(tables).objective == 470 and "What-ifs!C2" in warnings(tables)[0]
    code, found = invoke("what-if", write_xlsx(tmp_path / "in.xlsx", tables))
    assert (code, found["status"]) == (2, "invalid")


def test_with_no_what_ifs_it_says_how_to_add_some():
    with pytest.raises(scxl.InputError, match="Add a sheet called What-ifs"):
        scxl.what_if(network(STUDY))


def saved_with_semicolons(folder, *rows, settings=None):
    study = with_rows(NEAR | {"Settings": settings or "Method | rank"}, *rows)
    return write_csv(folder, study, delimiter=";")


@pytest.mark.parametrize("figure", ["| | '1.200", "'1.210 | |", "| | [1.100; 1.300]"])
@pytest.mark.parametrize("shown_by", ["another row", "the setting"])
def test_a_point_marks_thousands_in_a_file_with_decimal_commas(figure, shown_by, tmp_path):
    rows = [f"Grows | Customers | | | | | Demand | {figure}", "Fuel | Lanes | | | | | Unit cost | | 1,5"]
    if shown_by == "the setting":
        folder = saved_with_semicolons(tmp_path, rows[0], settings="Decimal mark | comma")
    else:
        folder = saved_with_semicolons(tmp_path, *rows)
    # Near then serves 1,210 at 1 each, for a fixed 100.
    assert scxl.what_if(folder).to_json()["what_ifs"][0]["cost"] == 1310


def test_a_figure_whose_point_may_mark_thousands_is_refused(tmp_path):
    with pytest.raises(scxl.InputError, match=r'What-ifs!J2: Add: "1.200" could be 1.2 or 1200'):
        scxl.what_if(saved_with_semicolons(tmp_path, "Grows | Customers | | | | | Demand | | | '1.200"))


def test_a_setting_whose_point_may_mark_thousands_is_pointed_out(tmp_path):
    (warning,) = scxl.check(write_csv(tmp_path, NEAR | {"Settings": "Time limit | '1.200"}, delimiter=";"))
    assert str(warning).startswith('Settings!B1: Time limit: "1.200" is read with a decimal point.')
