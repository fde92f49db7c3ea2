"""Made-up inputs for timing the baseline, greenfield siting and the report."""

from datetime import datetime, timedelta

import numpy as np
import openpyxl


def places(prefix, count, random, *more):
    """In a box that covers most of the United States."""
    points = random.uniform((30, -120), (47, -75), (count, 2)).round(4).tolist()
    return [[f"{prefix} {number}", *point, *more] for number, point in enumerate(points)]


def customers_only(count):
    random = np.random.default_rng(1)
    rows = [[*row, int(random.integers(1, 100))] for row in places("Customer", count, random)]
    return {"Customers": [["Name", "Latitude", "Longitude", "Demand"], *rows]}


def with_sites(sheets, dcs):
    random = np.random.default_rng(2)
    return sheets | {
        "Plants": [["Name", "Latitude", "Longitude"], *places("Plant", 1, random)],
        "DCs": [["Name", "Latitude", "Longitude", "Fixed cost"], *places("DC", dcs, random, 200_000)],
        "Lane rates": [["From type", "To type", "Rate"], ["Plant", "DC", 0.002], ["DC", "Customer", 0.01]],
    }


def year_of_shipments(count, customers=1000, dcs=10, products=5):
    """The shipments are the demand. Each delivery has a row of its own into the DC."""
    random, rows = np.random.default_rng(3), [["From", "To", "Product", "Date", "Quantity", "Cost"]]
    drawn = random.integers(0, (customers, products, 365, 50), (count // 2, 4)).tolist()
    for customer, product, day, extra in drawn:
        dc, same = f"DC {customer % dcs}", [f"Product {product}", datetime(2026, 1, 1) + timedelta(day), 1 + extra]
        rows += [["Plant 0", dc, *same, 3.1 * (1 + extra)], [dc, f"Customer {customer}", *same, 14.7 * (1 + extra)]]
    listed = [["Name", "Latitude", "Longitude"], *places("Customer", customers, random)]
    return with_sites({"Customers": listed, "Shipments": rows}, dcs)


def write_long_xlsx(path, sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path
