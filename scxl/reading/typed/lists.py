"""A list's cells as names and numbers."""

from dataclasses import replace

import numpy as np

from scxl.data.arrays import Ints
from scxl.data.columns import Type
from scxl.data.problems import listing
from scxl.reading.grid import Objects
from scxl.reading.mapping.blocks import Header, ListBlock
from scxl.reading.mapping.cost_parts import SURCHARGES
from scxl.reading.mapping.headers import Heading, units_in_brackets, with_default_unit
from scxl.reading.text.cells import high_end
from scxl.reading.text.units import dimensions_of
from scxl.reading.text.words import name_key, text_of
from scxl.reading.typed.rows import Labels, Rows
from scxl.reading.typed.stated import Source
from scxl.reading.typed.values import BLANK, Store


def read_list(block: ListBlock, store: Store) -> list[Rows]:
    layout, body = block.layout, block.layout.body
    grid, table = layout.grid, layout.table
    keys: dict[str, Labels] = {}
    groups: dict[tuple[str, str], dict[str, list[tuple[Heading, Ints, Ints]]]] = {}
    named: dict[tuple[str, str], Labels] = {}
    of_sheet = units_in_brackets(block.name)
    headings = {at: with_default_unit(heading, of_sheet, table) for at, heading in layout.headings.items()}
    kind = block.kinds[0] if block.kinds else table.kind
    for at, heading in sorted(headings.items()):
        column, values, address = heading.column, grid.values[body, at], grid.row_keys[body] + grid.column_keys[at]
        if column.type is Type.NAME:
            dates = column.name in ("Period", "Earliest period", "Date") or table.name == "Periods"
            keys[column.name] = Labels.of(values, address, store.problems, dates)
            continue
        unit = dimensions_of(heading.unit)
        if unit and unit.share and (column.type is Type.SHARE or column.field == "deterioration"):
            values = _percentages(values)
        group = (heading.axis, name_key(heading.label)) if heading.axis not in ("", "corner") else ("", "")
        named.setdefault(group, Labels.constant(heading.label, layout.address(at), len(body)))
        cells = store.add(
            column, values, address, grid.separator, Source(table, kind, heading.unit, layout.address(at))
        )
        groups.setdefault(group, {}).setdefault(column.name, []).append((heading, cells, address))
    first = block.first_column
    blocks = []
    headers = {h.column.name: Header(f"{layout.title(at)} {h.unit}", layout.address(at)) for at, h in headings.items()}
    units = {heading.column.name: heading.unit for heading in headings.values()}
    _note_sums(block, store)
    groups.setdefault(("", ""), {})
    for group, columns in sorted(groups.items(), key=lambda item: bool(item[0][0])):
        values_of = {name: _added_up(parts, store) for name, parts in columns.items()}
        rows = Rows(table, grid.row_keys[body] + grid.column_keys[first], keys, values_of, block.kinds, headers, units)
        if group[0]:
            kept = np.flatnonzero((np.array(list(values_of.values())) != BLANK).any(axis=0))
            rows = replace(rows, keys={**keys, group[0]: named[group]})[kept]
        elif not columns and len(groups) > 1 and table.columns[0].name != "Name":
            continue
        blocks.append(rows)
    return blocks


def _note_sums(block: ListBlock, store: Store) -> None:
    layout = block.layout
    for column in dict.fromkeys(heading.column for heading in layout.headings.values() if heading.part):
        parts = {heading.part: at for at, heading in sorted(layout.headings.items()) if heading.column is column}
        if len(parts) > 1:
            titles = listing(f'"{layout.title(at)}"' for at in parts.values())
            store.problems.note(layout.address(min(parts.values())), f"{titles} were added up as {column.name}.")


def _added_up(columns: list[tuple[Heading, Ints, Ints]], store: Store) -> Ints:
    """One value's cells, from the parts of a cost that have a column each."""
    parts = dict.fromkeys(heading.part for heading, _, _ in columns)
    cells = [_one_column([each for each in columns if each[0].part == part], store) for part in parts]
    heading, _, address = columns[0]
    extra = [part in SURCHARGES for part in parts]
    return cells[0] if len(cells) == 1 else store.add_up(heading.column, cells, extra, address)


def _percentages(values: Objects) -> Objects:
    """Under a header that says %, 7 is 7%. Cells formatted as percentages hold shares already."""
    if all((high_end(value) or 0) <= 1 for value in values):
        return values
    return np.array([v if high_end(v) is None or "%" in str(v) else f"{text_of(v)}%" for v in values], object)


def _one_column(parts: list[tuple[Heading, Ints, Ints]], store: Store) -> Ints:
    """One value's cells, from its own column and from the columns of a spread-out range."""
    plain = next((cells for heading, cells, _ in parts if not heading.corners), None)
    spread = [part for part in parts if part[0].corners]
    if not spread and plain is not None:
        return plain
    heading, cells, address = spread[0]
    corners = [next((c for h, c, _ in spread if k in h.corners), np.full_like(cells, BLANK)) for k in range(4)]
    if plain is not None and not any(1 in h.corners for h, _, _ in spread):
        corners[1] = corners[2] = np.where((corners[0] != BLANK) | (corners[3] != BLANK), plain, BLANK)
    elif plain is not None:
        for at in address[(plain != BLANK) & (np.array(corners) != BLANK).any(axis=0)]:
            store.problems.error(int(at), f"{heading.column.name} is given twice in this row. Clear one of them.")
    joined = store.join(heading.column, corners, address)
    return joined if plain is None else np.where(joined == BLANK, plain, joined)
