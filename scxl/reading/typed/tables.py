"""The typed rows of every table, from the blocks of a Mapping."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from scxl.data import schema
from scxl.data.columns import Kind, Table
from scxl.data.problems import Problems
from scxl.data.schema import LANES, PLACES
from scxl.reading.mapping.blocks import ListBlock, Mapping, MatrixBlock
from scxl.reading.mapping.headers import names_town
from scxl.reading.typed.lists import read_list
from scxl.reading.typed.matrices import read_matrix
from scxl.reading.typed.rows import Labels, Rows
from scxl.reading.typed.twins import twin_rows
from scxl.reading.typed.values import Store

Tables = defaultdict[Table, list[Rows]]


def read_tables(mapping: Mapping, store: Store) -> tuple[Tables, set[Kind]]:
    """Every table's rows, and the kinds of place that have a table of their own."""
    tables: Tables = defaultdict(list)
    declared = set()
    for block in mapping.blocks:
        if isinstance(block, MatrixBlock):
            tables[LANES].append(read_matrix(block, store))
            continue
        if block.layout.table is schema.WHAT_IFS:
            continue
        table, found = block.layout.table, read_list(_without_twins(block, store.problems), store)
        if table.kind is not None and table is PLACES[table.kind] and not block.is_margin:
            found = [_as_towns(_told_apart(_with_town(rows), store.problems), store.problems) for rows in found]
            declared |= {table.kind for rows in found if len(rows)}
        tables[table] += found
    return tables, declared


def _without_twins(block: ListBlock, problems: Problems) -> ListBlock:
    return replace(block, layout=replace(block.layout, body=np.delete(block.layout.body, twin_rows(block, problems))))


def _with_town(rows: Rows) -> Rows:
    """Names under the header City are towns too."""
    is_town = "City" not in rows.keys and "Name" in rows.headers and names_town(rows.headers["Name"].text)
    return replace(rows, keys={**rows.keys, "City": rows.keys["Name"]}) if is_town else rows


def _as_towns(rows: Rows, problems: Problems) -> Rows:
    """Towns of one name in different states, regions or countries get that in their name."""
    if rows.keys.get("City") is not rows.keys["Name"] or {"Product", "Period", "Scenario", "Level"} & set(rows.keys):
        return rows
    for column in ("State", "Region", "Country"):
        rows = _with_suffixes(rows, column, problems) if column in rows.keys else rows
    return rows


def _told_apart(rows: Rows, problems: Problems) -> Rows:
    """Places of one name with different IDs, like two Springfields, get their ID in their name."""
    if {name for name in rows.keys if not schema.is_newer(rows.table, rows.table[name])} != {"Name", "ID"}:
        return rows
    return _with_suffixes(rows, "ID", problems)


def _with_suffixes(rows: Rows, column: str, problems: Problems) -> Rows:
    names, codes = rows.keys["Name"], rows.keys[column]
    pairs = np.unique(np.column_stack([names.codes, codes.codes])[codes.codes >= 0], axis=0)
    shared = np.bincount(pairs[:, 0], minlength=len(names.texts))[names.codes] > 1
    if not shared.any():
        return rows
    texts = [f"{names.text(row)}" + f" ({codes.text(row)})" * bool(shared[row]) for row in range(len(rows))]
    first = int(shared.argmax())
    message = f'Some places share a name, and are told apart by their {column}, as in "{texts[first]}".'
    problems.warn(int(names.address[first]), message)
    return replace(rows, keys={**rows.keys, "Name": Labels.of(np.array(texts, object), names.address, problems)})
