"""Small inputs written as text, and ways to solve them. A table is rows split by `;;` or lines, cells by `|`."""

import csv
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import scxl
from scxl.reading.grid import Book, Grid
from scxl.reading.network import read_network

ROOT = Path(__file__).parents[2]
EXAMPLE_DATA = Path(scxl.__file__).parent / "templates" / "examples"
EXAMPLES = ["interval-two-stage", "fuzzy-direct-shipment", "fully-fuzzy-assembly", "robust-scenarios", "closed-loop"]
METHODS = ["rank", "interval-uc", "interval-hw", "fully-fuzzy", "robust", "stem", "stochastic", "regret", "budget"]

# Solved by hand: North ships its 60 to Ann at 1, and South ships 10 to Ann at 3 and 30 to Bob at 2.
TINY = {
    "Plants": "Name | Capacity ;; North | 60 ;; South | 100",
    "Customers": "Name | Demand ;; Ann | 70 ;; Bob | 30",
    "Lanes": "From | To | Unit cost ;; North | Ann | 1 ;; North | Bob | 4 ;; South | Ann | 3 ;; South | Bob | 2",
}
TINY_COST = 150


def template(name):
    return ROOT / "workbook_templates" / f"{name}.xlsx"


def outside(folder):
    """A folder of public data that is not part of the project; the test is skipped without it."""
    path = Path(os.environ.get("SCXL_DATA", ROOT.parent / "shared")) / folder
    if not path.exists():
        pytest.skip(f"needs the outside data {folder}; set SCXL_DATA to the folder that holds it")
    return path


def rows_of(table):
    """Numbers become numbers, unless they start with an apostrophe, as in Excel."""
    if not isinstance(table, str):
        return table

    def cell(text):
        text = text.strip(" ")
        return float(text) if re.fullmatch(r"-?\d+(\.\d+)?(e-?\d+)?", text) else text.removeprefix("'") or None

    return [[cell(text) for text in line.split("|")] for line in re.split(r";;|\n", table.strip("\n"))]


def network(tables, complete=True, **settings):
    sheets = {name: table for name, table in tables.items() if table is not None}
    grids = [rows_of(table) for table in sheets.values()]
    return read_network(Book("test", tuple(sheets), lambda at: Grid.of(at, grids[at])), settings, complete)


def solved(tables, **settings):
    return scxl.solve(network(tables, **settings))


def cost(tables, **settings):
    return solved(tables, **settings).objectives["cost"]["average"]


def shipped(result, key=("from", "to"), value="quantity"):
    return {tuple(flow[part] for part in key): flow[value] for flow in result.to_json()["flows"]}


def opened(result):
    return {site["name"]: site["level"] for site in result.to_json()["sites"] if site["open"]}


def errors(tables, **settings):
    with pytest.raises(scxl.InputError) as caught:
        solved(tables, **settings)
    return [str(problem) for problem in caught.value.problems if problem.severity == "error"]


def warnings(tables, **settings):
    return [str(problem) for problem in scxl.check(network(tables, **settings))]


def write_xlsx(path, tables, edit=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, table in tables.items():
        sheet = book.create_sheet(name)
        for row in rows_of(table):
            sheet.append(row)
    if edit:
        edit(book)
    book.save(path)
    return path


def write_csv(folder, tables, encoding="utf-8", **dialect):
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        with (folder / f"{name}.csv").open("w", encoding=encoding, newline="") as file:
            rows = ([f"{v:.15g}" if isinstance(v, float) else v for v in row] for row in rows_of(table))
            csv.writer(file, **dialect).writerows(rows)
    return folder


def sheets_of(path):
    """Each sheet's rows of values."""
    book = openpyxl.load_workbook(path)
    return {sheet.title: [list(row) for row in sheet.iter_rows(values_only=True)] for sheet in book.worksheets}


def words_in(rows):
    return " ".join(str(value) for row in rows for value in row if value is not None)


def run(*arguments, **options):
    """scxl as a process of its own."""
    command = [sys.executable, "-m", "scxl", *map(str, arguments)]
    environment = {**os.environ, "PYTHONUTF8": "1", **options.pop("env", {})}
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", env=environment, **options)
    assert "Traceback" not in done.stderr
    return done


def invoke(*arguments):
    """A command in this process, which is quicker: its exit code and its JSON."""
    from typer.testing import CliRunner

    from scxl.cli.app import app

    done = CliRunner().invoke(app, [*map(str, arguments), "--json", "-"], catch_exceptions=False)
    return done.exit_code, json.loads(done.stdout)
