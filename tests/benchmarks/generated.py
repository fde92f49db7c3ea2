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
