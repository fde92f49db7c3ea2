"""The made-up data of the regional-network example, the same on every run."""

import math
from random import Random
from typing import Any

# Rounded coordinates of real cities; everything else is invented.
PLANTS = {
    "Lille": (50.6, 3.1),
    "Lyon": (45.8, 4.8),
    "Leipzig": (51.3, 12.4),
    "Verona": (45.4, 11.0),
    "Zaragoza": (41.6, -0.9),
}
CITIES = {
    "Paris": (48.9, 2.4), "Nantes": (47.2, -1.6), "Bordeaux": (44.8, -0.6), "Toulouse": (43.6, 1.4),
    "Marseille": (43.3, 5.4), "Dijon": (47.3, 5.0), "Strasbourg": (48.6, 7.8), "Brussels": (50.8, 4.4),
    "Utrecht": (52.1, 5.1), "Cologne": (50.9, 7.0), "Hamburg": (53.6, 10.0), "Berlin": (52.5, 13.4),
    "Frankfurt": (50.1, 8.7), "Munich": (48.1, 11.6), "Prague": (50.1, 14.4), "Vienna": (48.2, 16.4),
    "Zurich": (47.4, 8.5), "Milan": (45.5, 9.2), "Bologna": (44.5, 11.3), "Rome": (41.9, 12.5),
    "Barcelona": (41.4, 2.2), "Madrid": (40.4, -3.7), "Valencia": (39.5, -0.4), "Bilbao": (43.3, -2.9),
    "Poznan": (52.4, 16.9),
}  # fmt: skip
TODAY = (
    "Paris", "Toulouse", "Marseille", "Brussels", "Hamburg", "Berlin",
    "Munich", "Vienna", "Milan", "Rome", "Barcelona", "Madrid",
)  # fmt: skip
PRODUCTS = {"Water": 22, "Juice": 41, "Cola": 33, "Tea": 37, "Tonic": 45}
SEASONS = {"Spring": 0.8, "Summer": 1.25}


def regional_tables() -> dict[str, list[list[Any]]]:
    """Each table's rows, with its header first."""
    random = Random(7).random

    def around(value: float, spread: float) -> str:
        return f"({round(value * (1 - spread))}, {round(value)}, {round(value * (1 + 1.5 * spread))})"

    customers, demand = [], []
    for number in range(300):
        city, (north, east) = list(CITIES.items())[number % len(CITIES)]
        reach, angle, size = 1.1 * math.sqrt(random()), 2 * math.pi * random(), 30 + 220 * random() ** 2
        name = f"{city} {number // len(CITIES) + 1:02}"
        customers.append(
            [name, round(north + reach * math.sin(angle), 2), round(east + 1.4 * reach * math.cos(angle), 2)]
        )
        for product in [product for product in PRODUCTS if random() < 0.5] or ["Water"]:
            amount = size * (0.5 + random())
            demand += [[name, product, season, around(amount * factor, 0.15)] for season, factor in SEASONS.items()]
    production = [
        [f"{plant} plant", product, around(cost * (0.9 + 0.2 * random()), 0.06)]
        for i, plant in enumerate(PLANTS)
        for j, (product, cost) in enumerate(PRODUCTS.items())
        if (i + j) % 5 < 3
    ]
    return {
        "Settings": [["Setting", "Value"], ["Method", "rank"], ["Stance", ""], ["Least DCs", 4], ["Most DCs", 10]],
        "Plants": [
            ["Name", "Capacity", "Holding cost", "Status", "Latitude", "Longitude"],
            *([f"{name} plant", 19_000, 2, "Open", *place] for name, place in PLANTS.items()),
        ],
        "DCs": [
            ["Name", "Fixed cost", "Capacity", "Unit cost", "Today", "Latitude", "Longitude"],
            *(
                [f"{name} DC", around(1000 * round(170 + 110 * random()), 0.1), 1000 * round(16 + 12 * random()),
                 round(3 + 2 * random(), 1), "yes" if name in TODAY else "no", *place]
                for name, place in CITIES.items()
            ),
        ],
        "Customers": [["Name", "Latitude", "Longitude"], *customers],
        "Demand": [["Customer", "Product", "Period", "Demand"], *demand],
        "Products": [["Name"], *([name] for name in PRODUCTS)],
        "Production": [["Plant", "Product", "Unit cost"], *production],
        "Lane rates": [
            ["From type", "To type", "Rate", "Road factor", "Longest distance"],
            ["Plant", "DC", "(0.026, 0.03, 0.038)", 1.25, None],
            ["DC", "Customer", "(0.07, 0.08, 0.1)", 1.3, 650],
        ],
        "Periods": [["Name"], *([name] for name in SEASONS)],
    }  # fmt: skip
