"""Seeded made-up networks of any size, as sheets."""

import numpy as np


def names(prefix, count):
    return [f"{prefix}{number + 1}" for number in range(count)]


def matrix(origins, destinations, values):
    return [
        [None, *destinations],
        *([name, *row] for name, row in zip(origins, np.asarray(values).tolist(), strict=True)),
    ]


def table(header, *columns):
    return [header, *map(list, zip(*(np.asarray(column).tolist() for column in columns), strict=True))]


def realistic(plants, dcs, customers, seed=1, products=1, as_list=False):
    """Customers cluster round cities and differ widely in size. Freight grows with distance, and is dearer on
    the last leg. DCs cost less per unit when larger, and together could carry four times the demand."""
    random = np.random.default_rng(seed)
    cities = random.uniform(0, 1500, (40, 2))
    weight = random.pareto(1.5, 40) + 1

    def near_cities(count, spread):
        return cities[random.choice(40, count, p=weight / weight.sum())] + random.normal(0, spread, (count, 2))

    at_plant, at_dc, at_customer = (
        random.uniform(0, 1500, (plants, 2)),
        near_cities(dcs, 70),
        near_cities(customers, 60),
    )
    demand = np.ceil(random.lognormal(4.2, 0.9, (customers, products)) / products)

    def capacities(count, cover):
        size = random.uniform(0.5, 1.5, count)
        return np.ceil(size / size.sum() * cover * demand.sum())

    def freight(start, end, rate):
        distance = np.linalg.norm(start[:, None] - end, axis=2)
        return np.round(0.5 + rate * distance * random.uniform(1.1, 1.4, distance.shape), 2)

    p, d, c = names("Plant ", plants), names("DC ", dcs), names("Customer ", customers)
    plant_room, dc_room = capacities(plants, 3), capacities(dcs, 4)
    sheets = {
        "Plants": table(
            ["Name", "Capacity", "Fixed cost", "Unit cost"],
            p,
            plant_room,
            np.round(30 * plant_room**0.8 * random.uniform(0.8, 1.2, plants)),
            np.round(random.uniform(9, 12, plants), 2),
        ),
        "DCs": table(
            ["Name", "Capacity", "Fixed cost", "Unit cost"],
            d,
            dc_room,
            np.round(25 * dc_room**0.75 * random.uniform(0.8, 1.2, dcs)),
            np.round(random.uniform(1, 2, dcs), 2),
        ),
        "Customers": table(["Name", "Demand"], c, demand[:, 0]),
    }
    if products > 1:
        goods = np.tile(names("Product ", products), customers)
        sheets["Demand"] = table(["Customer", "Product", "Demand"], np.repeat(c, products), goods, demand.ravel())
    legs = {
        "Plant to DC": (p, d, freight(at_plant, at_dc, 0.012)),
        "DC to Customer": (d, c, freight(at_dc, at_customer, 0.04)),
    }
    if not as_list:
        return sheets | {name: matrix(*leg) for name, leg in legs.items()}
    rows = (
        [a, b, cost]
        for starts, ends, costs in legs.values()
        for a, line in zip(starts, costs.tolist(), strict=True)
        for b, cost in zip(ends, line, strict=True)
    )
    return sheets | {"Lanes": [["From", "To", "Unit cost"], *rows]}


def with_ranges(sheets):
    """Demands, DC capacities and delivery costs may each be 20% lower or higher."""

    def spread(name, columns, decimals):
        header, *rows = sheets[name]
        ranges = ([f"[{x * 0.8:.{decimals}f}, {x * 1.2:.{decimals}f}]" for x in row[1 : columns + 1]] for row in rows)
        return {name: [header, *([row[0], *new, *row[columns + 1 :]] for row, new in zip(rows, ranges, strict=True))]}

    deliveries = spread("DC to Customer", len(sheets["Customers"]), 2)
    return sheets | spread("Customers", 1, 0) | spread("DCs", 1, 0) | deliveries


def variations(sheets):
    """A `realistic` network under other rules and methods."""
    customers, dcs = ([row[0] for row in sheets[name][1:]] for name in ("Customers", "DCs"))
    demand = np.array([row[1] for row in sheets["Customers"][1:]])
    random, futures = np.random.default_rng(0), {"Low": 0.8, "Likely": 1.0, "High": 1.3}
    drawn = np.ceil(np.outer(list(futures.values()), demand) * random.uniform(0.9, 1.1, (3, len(demand))))
    scenarios = sheets | {
        "Customers": table(["Name", "Shortage cost"], customers, [80] * len(customers)),
        "Scenarios": table(["Name", "Probability"], list(futures), [0.25, 0.5, 0.25]),
        "Demand": table(
            ["Customer", "Scenario", "Demand"], customers * 3, np.repeat(list(futures), len(demand)), drawn.ravel()
        ),
    }
    single = table(["Name", "Demand", "Single source"], customers, demand, ["yes"] * len(demand))
    charges = matrix(dcs, customers, random.integers(50, 300, (len(dcs), len(customers))))
    methods = dict.fromkeys(("stochastic", "robust", "regret"), scenarios)
    methods |= dict.fromkeys(("interval-uc", "fully-fuzzy", "budget"), with_ranges(sheets))
    return {
        "every customer has a single source": sheets | {"Customers": single},
        "a charge on every lane to a customer": sheets | {"DC to Customer fixed": charges},
    } | {f"`{name}`": each | {"Settings": [["Method", name]]} for name, each in methods.items()}


def fixed_charge(plants, customers, seed=1):
    """A transport problem with a charge on every lane, which is slow to prove even when small."""
    random = np.random.default_rng(seed)
    p, c, shape = names("Plant ", plants), names("Customer ", customers), (plants, customers)
    demand = random.integers(10, 40, customers)
    return {
        "Plants": table(["Name", "Capacity"], p, random.multinomial(demand.sum(), np.full(plants, 1 / plants))),
        "Customers": table(["Name", "Demand"], c, demand),
        "Plant to Customer": matrix(p, c, random.integers(1, 10, shape)),
        "Plant to Customer fixed": matrix(p, c, random.integers(200, 400, shape)),
    }
