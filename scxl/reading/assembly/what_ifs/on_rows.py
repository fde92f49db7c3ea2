"""Changes to the cells of a table's rows, before anything is made of them."""

from dataclasses import replace

import numpy as np

from scxl.data import schema
from scxl.data.arrays import Mask
from scxl.data.columns import ABSENT, Type
from scxl.reading.assembly.draft import Draft
from scxl.reading.assembly.groups import Groups
from scxl.reading.assembly.what_ifs.changes import FILTERS, Change
from scxl.reading.mapping.meanings import kind_of
from scxl.reading.text.words import name_key
from scxl.reading.typed.rows import Labels, Rows
from scxl.reading.typed.what_ifs import SET

# The column of a table that a filter is set against, where it has another name than the table's first or its own.
_KEYS = {
    (schema.SERVICE, "Name"): "Customers",
    (schema.LANE_RATES, "To"): "To type",
    (schema.RECIPES, "Product"): "Component",
    (schema.PRODUCTS, "Product"): "Name",
}


def _names(draft: Draft, groups: Groups, text: str) -> set[str]:
    """The keys of a name, and of its members if it is a group's."""
    names = [text]
    if group := groups.get(name_key(text)):
        names += [draft.nodes.names[at] for at in group.places] + [
            draft.axes["Product"].names[at] for at in group.products
        ]
    return set(map(name_key, names))


def _matching(draft: Draft, groups: Groups, change: Change, rows: Rows) -> Mask:
    matches = np.ones(len(rows), bool)
    for column in (column for column in FILTERS if change.row.text(column)):
        text = change.row.text(column)
        labels = rows.labels(
            _KEYS.get((rows.table, column), rows.table.columns[0].name if column == "Name" else column)
        )
        names, kind = _names(draft, groups, text), kind_of(text) if rows.table is schema.LANE_RATES else None
        fits = [name_key(each) in names or (kind is not None and kind_of(each) is kind) for each in labels.texts]
        matches &= labels.mapped(fits, blank=False) == 1
    return matches


def _changed(draft: Draft, change: Change, rows: Rows, matches: Mask) -> Rows:
    name = change.column.name
    if change.column.type is Type.NAME:
        old, texts = rows.labels(name), [*rows.labels(name).texts, change.row.text(SET)]
        labels = Labels(
            np.where(matches, len(texts) - 1, old.codes), texts, np.where(matches, change.row.at(SET), old.address)
        )
        return replace(rows, keys=rows.keys | {name: labels})
    cells = rows.cells(name).copy()
    cells[matches] = change.applied(draft, cells[matches])
    return replace(rows, values=rows.values | {name: cells})


def change_rows(draft: Draft, groups: Groups, change: Change) -> None:
    blocks, found = draft.tables[change.table], False
    for at, rows in enumerate(blocks):
        matches = _matching(draft, groups, change, rows)
        matches &= change.operation == SET or change.has_figure(rows.cells(change.column.name))
        if matches.any():
            blocks[at], found = _changed(draft, change, rows, matches), True
    if not found:
        raise change.no_cell(draft)


def add_lane(draft: Draft, groups: Groups, change: Change) -> None:
    """A price for lanes that have none typed: in place of their dash, or else on a new row of Lanes."""
    if not (change.row.text("Name") and change.row.text("To")):
        raise change.no_cell(draft)
    blocks, found = draft.tables[schema.LANES], False
    for at, rows in enumerate(blocks):
        if (dashes := _matching(draft, groups, change, rows) & (rows.cells(change.column.name) == ABSENT)).any():
            blocks[at], found = _changed(draft, change, rows, dashes), True
    if not found:
        keys = {key: change.row.labels(column) for key, column in zip(("From", *FILTERS[1:]), FILTERS, strict=True)}
        rows = Rows(schema.LANES, np.array([change.row.at("What-if")]), keys, kinds=change.kinds)
        blocks.append(_changed(draft, change, rows, np.ones(1, bool)))
