"""Whole template workbooks: blank studies, and examples from their tables."""

import csv
import re
from pathlib import Path
from typing import Any

from scxl.data.columns import AXES, Type
from scxl.data.schema import PLACES, TABLES
from scxl.report.pages.page import Page
from scxl.report.writers.workbook import workbook_bytes
from scxl.templates import template_file
from scxl.templates.catalogue import EXAMPLES, STUDIES
from scxl.templates.formats import FIRST, format_of_setting, format_of_table
from scxl.templates.regional import regional_tables
from scxl.templates.sheets import blank_page, list_page, matrix_page, settings_page, start_page

EXAMPLE_DATA = Path(__file__).with_name("examples")
MOST_MATRICES = 4
Rows = list[list[Any]]


def _csv_tables(name: str) -> dict[str, Rows]:
    tables = {}
    for path in (EXAMPLE_DATA / name).glob("*.csv"):
        table = TABLES[path.stem]
        header, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
        named = [
            table[column].type is Type.NAME and column not in ("Value", "Set to", "Times", "Add") for column in header
        ]
        tables[path.stem] = [
            header,
            *([_typed(v, is_name) for v, is_name in zip(row, named, strict=True)] for row in rows),
        ]
    return tables


def _typed(text: str, is_name: bool) -> Any:
    if not is_name and re.fullmatch(r"\d+%", text):
        return int(text[:-1]) / 100
    return float(text) if not is_name and re.fullmatch(r"[\d.]+", text) else text or None


def _lane_pages(tables: dict[str, Rows]) -> list[Page]:
    """Matrices if a few will do, else the list."""
    header, *rows = tables["Lanes"]
    if format_of_table(TABLES["Lanes"], header) > FIRST:
        return [list_page(TABLES["Lanes"], header, rows)]
    kind_of = {row[0]: kind for kind, table in PLACES.items() for row in tables.get(table.name, [])[1:]}
    keys = [name for name in header if name in ("Mode", *AXES)]
    matrices: dict[str, dict[tuple[Any, ...], dict[str, Any]]] = {}
    for value in header[2 + len(keys) :]:
        for row in (dict(zip(header, row, strict=True)) for row in rows):
            name = f"{kind_of[row['From']].title} to {kind_of[row['To']].title}" + f" {value.lower()}" * (
                value != "Unit cost"
            )
            if row[value] is not None:
                matrices.setdefault(name, {}).setdefault((*(row[key] for key in keys), row["From"]), {})[row["To"]] = (
                    row[value]
                )
    if len(matrices) > MOST_MATRICES:
        return [list_page(TABLES["Lanes"], header, rows)]
    pages = []
    for name, lines in matrices.items():
        across = list(dict.fromkeys(end for line in lines.values() for end in line))
        pages.append(
            matrix_page(name, keys, across, [[*start, *map(line.get, across)] for start, line in lines.items()])
        )
    return pages


def example_pages(name: str) -> list[Page]:
    tables = regional_tables() if name == "regional-network" else _csv_tables(name)
    if name == "closed-loop":
        tables["Judgements"] = _csv_tables("supplier-ranking")["Judgements"]
    settings = {row[0]: row[1] for row in tables.pop("Settings", [])[1:]}
    if settings.get("Method") in ("rank", "interval-uc"):
        settings.setdefault("Stance", "")
    formats = [format_of_table(TABLES[table], rows[0]) for table, rows in tables.items()]
    pages = [settings_page(settings, max(*formats, *map(format_of_setting, settings, settings.values()), FIRST))]
    for table in TABLES.values():
        if table.name == "Lanes" and table.name in tables:
            pages += _lane_pages(tables)
        elif table.name in tables:
            pages.append(list_page(table, tables[table.name][0], tables[table.name][1:]))
    pages += [blank_page("Rounds")] if settings.get("Method") == "stem" else []
    return [start_page(f"scxl example: {name}", EXAMPLES[name], pages), *pages]


def study_pages(name: str) -> list[Page]:
    study = STUDIES[name]
    pages = [settings_page(study.settings), *(blank_page(sheet, columns) for sheet, columns in study.sheets.items())]
    return [start_page("scxl: plan your supply chain", study.about, pages), *pages]


def all_templates() -> dict[str, bytes]:
    """Each template's file name and content."""
    books = {template_file(study=name).name: study_pages(name) for name in STUDIES}
    books |= {template_file(example=name).name: example_pages(name) for name in EXAMPLES}
    return {name: workbook_bytes(pages, [page.name for page in pages]) for name, pages in books.items()}
