import pytest
from openpyxl.utils.cell import coordinate_to_tuple

from tests.support.books import METHODS, TINY, rows_of, solved, warnings
from tests.support.random_networks import as_sheets, random_network

PARTS = TINY | {"Recipes": "Product | Component | Quantity ;; Bike | Wheel | 2"}


def reasons(tables, **settings):
    result = solved(tables, **settings)
    assert result.status == "infeasible"
    return "\n".join(map(str, result.problems))


def mended(tables, result):
    """The input with the suggested changes typed in, and the suggested settings."""
    sheets, settings = {name: [list(row) for row in rows_of(table)] for name, table in tables.items()}, {}
    for change in result.to_json()["changes"]:
        if change["setting"]:
            settings[change["setting"]] = change["value"]
        else:
            row, column = coordinate_to_tuple(change["cell"])
            sheets[change["sheet"]][row - 1][column - 1] = change["value"]
    return sheets, settings


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        (TINY | {"Customers": TINY["Customers"] + " ;; Cy | 5"}, "Customers!A4: No lane reaches Cy"),
        (
            TINY | {"Customers": "Name | Demand ;; Ann | 170 ;; Bob | 30"},
            "Demand is 200 but plants can make 160: 40 short",
        ),
        (
            TINY | {"Plants": "Name | Capacity ;; North | 60 ;; South | 70", "Settings": "Most plants | 1"},
            "Settings!B1: Demand is 100 but with Most plants at 1, plants can make 70: 30 short. Raise Most plants",
        ),
        (PARTS, "Recipes!C2: Bike needs Wheel, which nobody supplies"),
        (PARTS | {"Suppliers": "Name ;; S"}, "no lane brings it to North"),
        (TINY | {"DCs": "Name ;; D", "Lanes": "From | To ;; North | Bob ;; D | Ann"}, "ship to Ann cannot get goods"),
        (
            TINY | {"Customers": "Name | Demand | Return rate ;; Ann | 70 | 0.1 ;; Bob"},
            "Ann returns goods, but no lane",
        ),
        (
            TINY | {"Production": "Plant | Capacity ;; North | 20 ;; South | 30"},
            "is 100 but those who offer it can give 50",
        ),
    ],
)
def test_plain_causes(tables, reason):
    assert reason in reasons(tables)
    assert any(reason.split(": ", 1)[-1] in warning for warning in warnings(tables))


@pytest.mark.parametrize(
    ("change", "cure"),
    [
        ({"Lanes": "From | To | Capacity ;; South | Ann | 50 ;; South | Bob"}, ("Lanes!C2: This change gives a plan: "
        "Raise Capacity of South to Ann by 20, to 70.")),
        ({"Plants": "Name | Status ;; North | Closed ;; South | Closed"}, "Set Status of"),
        ({"Plants": "Name | Status | Minimum ;; North | Open | 120 ;; South"}, "Lower Minimum of North by 20, to 100."),
        ({"Plants": "Name | Capacity ;; North | 60 ;; South | 60", "Settings": "Most plants | 1"}, "by 40, to 100"),
    ],
)  # fmt: skip
def test_the_least_change_names_its_cell(change, cure):
    assert cure in reasons(TINY | change)


def test_the_stance_or_the_method_is_named_when_it_is_the_cause():
    ranged = TINY | {"Customers": "Name | Demand ;; Ann | [70, 150] ;; Bob | 30"}
    assert "With Stance middle there is a plan" in reasons(ranged, stance="safe")
    assert "The method is the cause" in reasons(ranged, method="fully-fuzzy")


@pytest.mark.parametrize("seed", range(45))
def test_making_the_suggested_changes_gives_a_plan(seed):
    tables = random_network(seed, rich=True, scenarios=seed % 2, ranges=True, tight=True)
    for customer in tables["Customers"]:
        customer["Shortage cost"] = None
    for plant in tables["Plants"]:
        plant["Capacity"] = 3
    for row in tables["Production"]:
        row["Capacity use"] = 1
    sheets, method = as_sheets(tables), METHODS[seed % len(METHODS)]
    result = solved(sheets, method=method)
    assert result.status == "infeasible"
    assert result.to_json()["changes"]
    sheets, settings = mended(sheets, result)
    assert solved(sheets, **{"Method": method} | settings).status == "optimal"
