"""Real planners' files, after no more than copying blocks into sheets, naming them and converting units."""

import shutil

import openpyxl
import pytest

import scxl
from tests.support.books import cost, network, outside, solved


def block(path, area=None, sheet=0, factor=1):
    page = openpyxl.load_workbook(outside("planner-files") / path, data_only=True).worksheets[sheet]
    rows = page[area] if area else page.iter_rows()
    return [
        [cell.value * factor if isinstance(cell.value, int | float) else cell.value for cell in row] for row in rows
    ]


def test_plant_location():
    tables = {
        "Plant capacity": block("plant-location/capacity.xlsx", factor=1000),
        "Plant fixed cost": block("plant-location/fixed_cost.xlsx", factor=1000),
        "Plants": [["Name", "Variable Costs ($/Unit)"], *block("plant-location/variable_costs.xlsx", "A2:B6")],
        "Demand": block("plant-location/demand.xlsx"),
        "Plant to Customer": block("plant-location/freight_costs.xlsx", factor=0.001),
    }
    assert cost(tables, gap=0) == pytest.approx(92_981_000)


@pytest.mark.parametrize("kind", ["Plant", "Warehouse"])
def test_solver_sheet(kind):
    areas = {"Customers": "A1:B6", f"{kind}s": "D1:G3", f"{kind} to Customer": "A9:D14"}
    assert (
        cost({name: block("solver-sheet/Logistic Optimization.xlsx", area) for name, area in areas.items()}) == 11_150
    )


def test_supply_planning_says_that_its_names_differ_between_files(tmp_path):
    for source, name in (("demand", "Demand"), ("inprice", "Plant to DC"), ("outprice", "DC to Customer")):
        shutil.copyfile(outside(f"planner-files/supply-planning/df_{source}.csv"), tmp_path / f"{name}.csv")
    assert '"S1" is not in Demand' in str(scxl.check(tmp_path)[0])
    (tmp_path / "Demand.csv").write_text(
        (tmp_path / "Demand.csv").read_text().replace(",D", ",S").replace("SEMAND", "DEMAND")
    )
    assert scxl.solve(tmp_path).objective == pytest.approx(217_189.32)


def test_hvac_as_printed_equals_its_clean_form():
    rows = block("hvac/data file.xlsx")
    plants, cities = rows[0][1:4], [row for row in rows[1:] if row[0] and row[5] and row[1]]
    clean = {
        "Plants": [["Name", "Capacity"], *zip(plants, rows[-1][1:4], strict=True)],
        "Customers": [["Name", "Demand"], *([row[0], row[5]] for row in cities)],
        "Lanes": [
            ["From", "To", "Unit cost"],
            *([plant, row[0], row[at]] for row in cities for at, plant in enumerate(plants, 1)),
        ],
    }
    assert solved({"factories to cities": rows}).objective == cost(clean)


def test_coordinates_with_a_rate():
    tables = {name: block("coordinates/Sample Data.xlsx", sheet=at) for at, name in enumerate(("Plants", "Customers"))}
    net = network(tables | {"Lane rates": "From type | To type | Rate ;; Plant | Customer | 1"})
    assert len(net.lane_from) == 33 * 298


def test_every_file_as_it_is_gets_a_message():
    for path in outside("planner-files").rglob("*.xlsx"):
        assert scxl.check(path)[0].severity == "error"
