"""Seeded made-up networks, as lists of records that both scxl and the reference model can read."""

from itertools import product
from random import Random


def random_network(seed, rich=False, scenarios=False, ranges=False, tight=None, size=1):
    """`rich` adds suppliers, recipes, periods, stock, modes, DC loops and returns. `size` multiplies the places."""
    r = Random(seed)

    def maybe(chance, value):
        return value if r.random() < chance else None

    def number(low, high):
        value = r.randint(low, high)
        if ranges and r.random() < 0.6:
            down, up = r.randint(0, max(value // 4, 0)), r.randint(1, value // 3 + 1)
            return r.choice([f"[{value - down}, {value + up}]", f"({value - down}, {value}, {value + up})"])
        return value

    products = ["A", "B"][: r.randint(1, 2)]
    periods = ["T1", "T2", "T3"][: r.randint(1, 3)] if rich else [None]
    futures = ["Low", "Mid", "High"] if scenarios else [None]
    plants, dcs = [f"P{i}" for i in range(2 * size)], [f"D{i}" for i in range(r.randint(1, 2 + rich) * size)]
    customers = [f"C{i}" for i in range(r.randint(2, 3) * size**2)]
    tight = r.random() < 0.5 if tight is None else tight
    room = len(customers) * len(products) * (18 if tight else 60) // size

    def sites(names):
        rows = []
        for name in names:
            shared = {
                "Unit cost": maybe(0.6, number(1, 4)),
                "Status": maybe(0.12, r.choice(["Open", "Open", "Closed"])),
            }
            shared |= {
                "Idle cost": maybe(0.25, number(1, 3)),
                "Holding cost": maybe(0.5 * (len(periods) > 1), number(0, 2)),
            }
            for level in ["S", "L"] if r.random() < 0.25 else [None]:
                limited = shared["Idle cost"] is not None or r.random() < 0.8
                own = {"Fixed cost": maybe(0.7, number(10 * size, 150 * size)), "Minimum": maybe(0.2, r.randint(1, 15))}
                capacity = number(room // 2, room + room // 2) if limited else None
                rows.append({"Name": name, "Level": level, "Capacity": capacity, **own, **shared})
        return rows

    pairs = [
        *product(plants, dcs),
        *product(dcs, customers),
        *(p for p in product(plants, customers) if r.random() < 0.25),
    ]
    tables = {
        "Products": [{"Name": name, "Volume": r.choice([1, 1, 2])} for name in products],
        "Plants": sites(plants),
        "DCs": sites(dcs),
        "Customers": [
            {
                "Name": c,
                "Single source": maybe(0.15, "yes"),
                "Price": maybe(0.3, number(5, 30)),
                "Shortage cost": maybe(0.4, number(5, 40)),
            }
            for c in customers
        ],
        "Demand": [
            {"Customer": c, "Product": p, "Period": t, "Scenario": s, "Demand": number(3, 25)}
            for c, p, t, s in product(customers, products, periods, futures)
        ],
        "Production": [
            {
                "Plant": plant,
                "Product": p,
                "Setup cost": maybe(0.2, number(5, 40)),
                "Capacity": maybe(0.2, number(20, 60) if size == 1 else room),
                "Capacity use": maybe(0.3, r.choice([0, 0.5, 2])),
                "Unit cost": maybe(0.4, number(1, 6)),
            }
            for plant, p in product(plants, products)
        ],
    }
    if scenarios:
        tables["Scenarios"] = [{"Name": s, "Probability": p} for s, p in zip(futures, (0.25, 0.6, 0.15), strict=True)]
    if rich:
        tables["Periods"] = [{"Name": t} for t in periods]
        tables["Modes"] = [
            {"Name": "Van", "Capacity": r.randint(30, 120) * size**2, "Speed": number(40, 80), "Deterioration": 0.1}
        ]
        pairs += [p for p in product(dcs, dcs) if p[0] != p[1] and r.random() < 0.5] + [("P0", "P1")] * (
            r.random() < 0.5
        )
        if r.random() < 0.6:
            tables["Products"] += [{"Name": "Part", "Volume": 1}, {"Name": "Ore", "Volume": 1}]
            tables["Recipes"] = [
                {"Product": "A", "Component": "Part", "Quantity": 2},
                {"Product": "Part", "Component": "Ore", "Quantity": 1.5},
            ]
            tables["Production"].append({"Plant": "P0", "Product": "Part", "Unit cost": 1, "Capacity use": 0.1})
            tables["Suppliers"] = [
                {"Name": s, "Fixed cost": number(5, 60), "Unit cost": number(1, 3), "Score": number(1, 9)}
                for s in ("S0", "S1")
            ]
            pairs += product(("S0", "S1"), plants)
        if r.random() < 0.5:
            tables["Customers"][0]["Return rate"] = 0.1
            tables["Collection centres"] = [
                {"Name": "Sort", "Fixed cost": number(5, 20), "Scrap rate": 0.25, "Unit cost": 1}
            ]
            tables["Recovery centres"] = [{"Name": "Mend", "Fixed cost": number(5, 20), "Capacity": 50}]
            tables["Recycling centres"] = [{"Name": "Melt", "Unit cost": number(1, 3)}]
            tables["Settings"] = [{"Setting": "Replace returns", "Value": r.choice(["yes", "no"])}]
            pairs += [("C0", "Sort"), ("Sort", "Mend"), ("Sort", "Melt"), *product(["Mend"], dcs)]
    tables["Lanes"] = [
        {
            "From": a,
            "To": b,
            "Mode": maybe(0.25 * rich, "Van"),
            "Unit cost": number(1, 9),
            "Time": r.randint(1, 9),
            "Fixed cost": maybe(0.15 / size**2, number(5, 40)),
            "Capacity": maybe(0.15, number(15, 60)),
        }
        for a, b in pairs
    ]
    return tables


def as_sheets(tables):
    sheets = {}
    for name, records in tables.items():
        header = list(dict.fromkeys(key for record in records for key in record))
        sheets[name] = [header, *([record.get(key) for key in header] for record in records)]
    return sheets
