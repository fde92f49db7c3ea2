"""Which templates there are, and which sheets, columns and settings each shows."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Study:
    """A sheet is its name and its usual columns; for a matrix, those are its key columns."""

    about: str
    sheets: dict[str, str]
    settings: dict[str, str]


_SITE = "Name, Fixed cost, Capacity, Unit cost, Status"
_CUSTOMER = "Name, Demand, Shortage cost, Single source"
_RECIPES = "Product, Component, Quantity"
_SUPPLY = "Supplier, Product, Unit cost, Capacity"

# The columns that a table has when it is added to a workbook on its own.
USUAL_COLUMNS = {
    "Suppliers": "Name, Fixed cost, Capacity, Unit cost, Score, Status",
    "Plants": _SITE,
    "DCs": _SITE,
    "Customers": _CUSTOMER,
    "Collection centres": "Name, Fixed cost, Capacity, Unit cost, Scrap rate, Status",
    "Recovery centres": _SITE,
    "Recycling centres": _SITE,
    "Demand": "Customer, Product, Period, Scenario, Demand, Price, Shortage cost, Return rate",
    "Products": "Name, Volume",
    "Recipes": _RECIPES,
    "Supply": _SUPPLY,
    "Production": "Plant, Product, Unit cost, Setup cost, Capacity, Capacity use",
    "Handling": "DC, Product, Unit cost, Setup cost, Capacity, Capacity use",
    "Lanes": "From, To, Mode, Product, Unit cost, Fixed cost, Capacity, Distance, Time",
    "Lane rates": "From type, To type, Rate, Road factor, Longest distance, Distance unit",
    "Modes": "Name, Capacity, Speed, Deterioration",
    "Tariffs": "Tariff, From quantity, Unit cost, Fixed cost, Applies",
    "Groups": "Group, Member",
    "Limits": "Name, Measure, From, To, Product, For each, At least, At most, Least share, Most share, Penalty",
    "Service": "Within distance, Within time, Share, Customers, Product, Penalty",
    "Periods": "Name",
    "Scenarios": "Name, Probability",
    "Judgements": "Criterion, Judge, First, Second, Preference",
    "Rounds": "Round, Objective, Verdict, Give up, Target, Lowest certainty",
    "Shipments": "From, To, Product, Date, Mode, Quantity, Cost",
    "What-ifs": "What-if, Table, Name, To, Product, Period, Column, Set to, Times, Add",
}
DISTANCE_MATRICES = tuple(
    f"{ends} distance" for ends in ("Supplier to Plant", "Plant to DC", "DC to Customer", "Plant to Customer")
)


def _usual(*names: str) -> dict[str, str]:
    return {name: USUAL_COLUMNS.get(name, "") for name in names}


STUDIES = {
    "network": Study(
        "Which plants and DCs to open, and what to ship where.",
        _usual("Plants", "DCs", "Customers", "Plant to DC", "DC to Customer", "Plant to Customer"),
        {"Method": "rank", "Stance": "", "Weight": ""},
    ),
    "assembly": Study(
        "Suppliers, recipes and plants, with low, likely and high shipments.",
        {
            "Suppliers": "Name, Fixed cost, Capacity, Status",
            "Plants": "Name, Fixed cost, Capacity, Status",
            "Customers": "Name, Single source",
            "Demand": "Customer, Product, Demand, Shortage cost",
            **_usual("Recipes", "Supply", "Production", "Supplier to Plant", "Plant to Customer"),
        },
        {"Method": "fully-fuzzy", "Fuzzy slack": ""},
    ),
    "scenarios": Study(
        "One design for several futures.",
        {
            **_usual("Scenarios"),
            "Plants": "Name, Level, Scenario, Fixed cost, Capacity, Unit cost, Status",
            "DCs": "Name, Level, Scenario, Fixed cost, Capacity, Unit cost, Status",
            "Customers": "Name, Price, Shortage cost",
            "Demand": "Customer, Product, Scenario, Demand, Price",
            **dict.fromkeys(("Plant to DC", "DC to Customer", "Plant to Customer"), "Scenario"),
        },
        {"Method": "robust", "Risk weight": "", "Surplus penalty": "", "CVaR weight": "", "CVaR level": ""},
    ),
    "closed-loop": Study(
        "Returns and recovery over several periods, balancing cost, supplier score and delivery time.",
        {
            **_usual("Periods", "Suppliers", "Plants", "DCs"),
            "Customers": "Name, Priority, Return rate",
            "Demand": "Customer, Product, Period, Demand",
            **_usual("Collection centres", "Recovery centres", "Recycling centres", "Recipes", "Supply"),
            "Modes": "Name, Capacity, Speed",
            "Lanes": "From, To, Mode, Unit cost, Distance",
            **_usual("Judgements", "Rounds"),
        },
        {
            "Method": "stem",
            "Objectives": "cost, supplier score, delivery time",
            **dict.fromkeys(("Certainty", "Feasibility degree", "Return lag", "Recovery lag", "Replace returns"), ""),
        },
    ),
}

EXAMPLES = {
    "interval-two-stage": "Two plants, three DCs and three customers, where every number is an interval. "
    "The figures are from Sanei, Mahmoodirad and Niroomand (2016).",
    "fuzzy-direct-shipment": "Two products that may go direct or through a DC, with trapezoidal costs. "
    "The figures are from Molla-Alizadeh-Zavardehi and Shoja (2018).",
    "fully-fuzzy-assembly": "Products assembled from bought components, with low, likely and high shipments. "
    "The figures are from Bashiri and Sherafati; supplier and setup costs are made up.",
    "robust-scenarios": "Plants of two sizes under three scenarios, weighing cost against deterioration. "
    "The figures are from Arabzad, Ghorbani and Hashemkhani Zolfani (2015); the risk weight is made up.",
    "closed-loop": "Returns and recovery over three periods, with three objectives. Sizes, capacities, scores and "
    "judgements are from Fallah-Tafti et al. (2012); the other figures are made up. Clear Score on Suppliers to "
    "use the Judgements.",
    "supplier-ranking": "Seven suppliers compared in pairs on four criteria. Use Rank suppliers, not Solve. "
    "The judgements are from Fallah-Tafti et al. (2012).",
    "regional-network": "Five plants, 25 possible DCs, 300 customers and five products in two seasons, with lanes "
    "priced from coordinates, stock, and today's DCs marked. All the data is made up.",
    "freight-and-service": "A week of pallets through your own and third-party DCs, with whole trucks, rail, a volume "
    "tariff, a service promise and CO2. Weight is in tonnes and distance in km. To see what less CO2 costs, set "
    "Objectives to cost, co2 and press Frontier. The CO2 rates are the UK government's 2025 factors in kg CO2e per "
    "tonne-km, as a third party's copy gives them; all other data is made up.",
    "five-year-expansion": "When to open, enlarge and close sites as demand grows and moves east, with operating, "
    "startup and closing costs, opening stock and discounting. Set Site timing to once to see what phasing saves. "
    "All the data is made up.",
    "customer-towns": "Forty stores in Europe, with only their towns and their demand. Use Greenfield to see where DCs "
    "should be, and then to add those as candidates for Solve. The stores and their demand are made up.",
    "last-year-and-what-ifs": "A US network with last year's shipments and five what-ifs. Solve bridges from the books "
    "to the plan, and gives what each customer costs. Then press What-ifs, and Outages. All the data is made up.",
}
