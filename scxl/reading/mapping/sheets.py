"""Which table each sheet, or each Excel Table on a sheet, is."""

import re
from dataclasses import replace

import numpy as np

from scxl.data.columns import LEGAL_LANES
from scxl.data.problems import SHEET_STEP, listing
from scxl.data.schema import ADDED_SHEETS, DCS, LANES, NEWER_TABLES, PLANTS, SHIPMENTS, TABLES, is_newer
from scxl.reading.grid import Book, Grid, NamedTable
from scxl.reading.mapping.explicit import IGNORE, Followed, follow_mapping, table_choices
from scxl.reading.mapping.facilities import all_places, names_all_places, split_by_type
from scxl.reading.mapping.findings import Findings
from scxl.reading.mapping.format_one import former_column, lacking_headers
from scxl.reading.mapping.headers import Context, heading_of, spellings
from scxl.reading.mapping.layout import find_layout
from scxl.reading.mapping.meanings import Meaning, Part, kind_of, meaning_of
from scxl.reading.mapping.regions import has_numbers
from scxl.reading.mapping.titled_blocks import without_decisions
from scxl.reading.mapping.unknown_sheets import gives_prices, read_blocks, read_unknown, tables_of
from scxl.reading.text.words import closest, did_you_mean, text_of, word_key

__all__ = ["Meaning", "Part", "find_parts", "kind_of", "meaning_of"]


def find_parts(book: Book, findings: Findings) -> list[Part]:
    """The tables of a book. Sheets that are none are listed as unused."""
    followed = follow_mapping(book, book.names, findings.problems)
    findings.typed |= followed.typed
    book, mapped = followed.book, _mapped_parts(followed, findings)
    parts: list[Part] = []
    unknown, added = [], []
    for number, sheet in enumerate(book.sheets):
        if number in followed.settled or re.match(r"(?i)result |start$", sheet.strip()):
            continue
        if table := ADDED_SHEETS.get(sheet.casefold()):
            added.append(Part(sheet, Meaning(table), book.grid(number), number * SHEET_STEP))
            continue
        meaning = meaning_of(sheet)
        if meaning and _is_newer(meaning):
            meaning = _if_it_fits(meaning, book.grid(number), number * SHEET_STEP, findings)
        found = _named_tables(book, number, meaning, findings)
        if not found and meaning:
            grid = without_decisions(book.grid(number), findings) if meaning.kinds else book.grid(number)
            found = [Part(sheet, meaning, grid, number * SHEET_STEP)]
        parts += [part for part in found if part.grid.filled.any()]
        if not found:
            unknown.append(number)
    parts = _one_of_each(_split_places(mapped + _not_overruled(parts, mapped, findings), findings), findings)
    unknown = [number for number in unknown if not _by_near_name(book, number, parts, findings)]
    parts = read_unknown(book, unknown, parts, findings)
    for undecided in (each for each in followed.mapped if not each.read_as):
        parts += read_blocks(undecided.grid, parts, findings)
    parts += [part for part in added if part.grid.filled.any()]
    return parts if any(gives_prices(part.meaning) for part in parts) else [_priced(part, findings) for part in parts]


def _priced(part: Part, findings: Findings) -> Part:
    """With no costs anywhere, "Plant to DC (km)" asks for the shortest plan, and not for one that costs nothing."""
    if part.meaning.value is not LANES["Distance"] or "(" not in part.name or "distance" in part.name.lower():
        return part
    message = "These distances are read as costs, as there are no others. To price them, add a Lane rates sheet."
    findings.problems.warn(part.address, message)
    return replace(part, name=part.name.split("(")[0], meaning=replace(part.meaning, value=None, unit=""))


def _mapped_parts(followed: Followed, findings: Findings) -> list[Part]:
    parts = []
    for each in (each for each in followed.mapped if each.read_as):
        address = each.grid.address(0, 0)
        is_places = names_all_places(each.read_as)
        if meaning := all_places(each.read_as, each.grid, address).meaning if is_places else meaning_of(each.read_as):
            grid = _with_header(each.grid, meaning)
            parts.append(Part(each.read_as, replace(meaning, proper=True), grid, address, mapped=True))
        else:
            hint = did_you_mean(each.read_as, table_choices())
            message = f'"{each.read_as}" is not a table of scxl\'s.{hint} Pick one from the list, or {IGNORE}.'
            findings.problems.error(each.address, message)
    return parts


def _with_header(grid: Grid, meaning: Meaning) -> Grid:
    """One row or column of names, such as those across a matrix, is a list even with no header."""
    if min(grid.values.shape) != 1 or meaning.table.columns[0].name != "Name":
        return grid
    line = grid if grid.values.shape[1] == 1 else grid.transposed
    line = line.take(np.flatnonzero(line.filled[:, 0]), [0])
    if any(heading_of(value, meaning.table, Context({})) for value in line.values[:2, 0]):
        return line
    # The header has no cell of its own, so it shares the first name's address.
    headed = line.take([0, *range(len(line.values))], [0])
    headed.values[0, 0] = "Name"
    return headed


def _not_overruled(parts: list[Part], mapped: list[Part], findings: Findings) -> list[Part]:
    """A table that Mapping gives is not also taken from a sheet that has its name."""
    given = {replace(part.meaning, proper=True) for part in mapped}
    overruled = [part for part in parts if replace(part.meaning, proper=True) in given]
    for part in overruled:
        findings.leave_out(f'sheet "{part.name}"', has_numbers(part.grid.values))
    return [part for part in parts if part not in overruled]


def _split_places(parts: list[Part], findings: Findings) -> list[Part]:
    mixed = [part for part in parts if names_all_places(part.name)]
    if not mixed:
        return parts
    others = [part for part in parts if part not in mixed]
    present = tables_of([part for part in others if part.meaning.table.kind is not None])
    for part in mixed:
        split = split_by_type(part, present, findings)
        others += [part] if split is None else split
    return others


def _one_of_each(parts: list[Part], findings: Findings) -> list[Part]:
    """Without lanes that goods cannot take, and without tables that go by another word beside the proper one."""
    proper = tables_of([part for part in parts if part.meaning.proper and part.meaning.table is not LANES])
    for part in list(parts):
        kinds = part.meaning.kinds
        # A distance serves both ways.
        either_way = kinds and part.meaning.value is LANES["Distance"] and kinds[::-1] in LEGAL_LANES
        if kinds and kinds not in LEGAL_LANES and not either_way:
            legal = listing([f"{a.title} to {b.title}" for a, b in LEGAL_LANES], 12, "or")
            findings.problems.error(part.address, f"Goods cannot go that way. Name the sheet {legal}.")
            parts.remove(part)
        elif not part.meaning.proper and part.meaning.table in proper:
            table = part.meaning.table.name
            findings.problems.warn(
                part.address, f"This is not used, as there is a table called {table}. Move its rows there."
            )
            findings.leave_out(f'sheet "{part.name}"', has_numbers(part.grid.values))
            parts.remove(part)
    return parts


def _is_newer(meaning: Meaning) -> bool:
    return meaning.table in NEWER_TABLES or bool(meaning.value and is_newer(meaning.table, meaning.value))


def _if_it_fits(meaning: Meaning, grid: Grid, address: int, findings: Findings) -> Meaning | None:
    """A name that format 1 did not know may be that of a planner's own sheet. Its headers must bear it out."""
    table, value = meaning.table, meaning.value
    if table is SHIPMENTS and findings.format_one:
        return None
    if table in NEWER_TABLES:
        layout = find_layout(grid, table, Context({}, value))
        if not grid.filled.any() or not (lacking := lacking_headers(layout, table)):
            return meaning
        if layout and layout.score >= 2:
            message = (
                f'This is not read as the {table.name} table, as it has no column "{listing(lacking, last="or")}".'
            )
            findings.problems.warn(address, f"{message} If it should be, add one.")
        return None
    former = former_column(table, value) if value else None
    if findings.format_one:
        return replace(meaning, value=former) if former else None
    if former or meaning.kinds:
        return meaning if former or meaning.kinds in LEGAL_LANES else None
    layout = find_layout(grid, table, Context({}, value))
    present = {heading.column.name for heading in layout.headings.values()} if layout else set()
    return meaning if present >= {column.name for column in table.columns if column.required} else None


def _by_near_name(book: Book, number: int, parts: list[Part], findings: Findings) -> bool:
    """Whether the sheet is dealt with: added to the parts as one value of Plants, or refused as a mistyped table."""
    sheet, address = book.sheets[number], number * SHEET_STEP
    present = {(part.meaning.table, part.meaning.kinds, part.meaning.value) for part in parts}
    tables = {table for table, _, _ in present}
    if word_key(sheet) in ("capacity", "fixedcost") and DCS not in tables:
        value = spellings(PLANTS)[word_key(sheet)][0]
        parts.append(Part(sheet, Meaning(PLANTS, value), book.grid(number), address))
        return True
    if names_all_places(sheet):
        return False
    matrices = [f"{a.title} to {b.title}{tail}" for a, b in LEGAL_LANES for tail in ("", " fixed cost", " capacity")]
    match = closest(sheet, [*TABLES, *matrices], 0.8)
    meant = meaning_of(match) if match else None
    if meant and meant.table in NEWER_TABLES:
        if not lacking_headers(find_layout(book.grid(number), meant.table, Context({})), meant.table):
            findings.problems.warn(address, f'This sheet is not used. Did you mean "{match}"? If so, rename it.')
    elif meant and (meant.table, meant.kinds, meant.value) not in present:
        layout = None if meant.kinds else find_layout(book.grid(number), meant.table, Context({}))
        if meant.kinds or (layout and layout.score >= min(2, len(meant.table.columns))):
            findings.problems.error(
                address, f'scxl has no table of this name. Did you mean "{match}"? Rename the sheet.'
            )
            return True
    return False


def _named_tables(book: Book, number: int, meaning: Meaning | None, findings: Findings) -> list[Part]:
    """A sheet's Excel Tables, unless the sheet is one table anyway."""
    tables = [table for table in book.tables if table.sheet == number]
    if not tables or (meaning and len(tables) == 1 and meaning_of(tables[0].name) in (None, meaning)):
        return []
    grid = book.grid(number)
    taken = np.zeros(grid.values.shape, bool)
    for table in tables:
        taken[grid.span(table.area)] = True
    parts, filled = [], grid.filled
    for table in tables:
        rows, columns = grid.span(table.area)
        end = rows.stop
        # Rows typed right under a Table belong to it, even where Excel did not stretch it over them.
        while end + 1 <= len(filled) and filled[end, columns].any() and not taken[end : end + 2, columns].any():
            end += 1
        block = grid.take(range(rows.start, end), range(columns.start, columns.stop))
        taken[rows.start : end, columns] = True
        if not block.values.size:
            continue
        if found := _table_meaning(table, grid, block, meaning, findings):
            parts.append(Part(table.name, found, block, block.address(0, 0)))
        else:
            findings.skip(block.address(0, 0), f'table "{table.name}"', has_numbers(block.values))
    if parts and meaning and all(part.meaning.table is not meaning.table for part in parts):
        rest = replace(grid, values=np.where(taken, "", grid.values))
        parts.append(Part(book.sheets[number], meaning, rest, number * SHEET_STEP))
    return parts


def _table_meaning(
    table: NamedTable, grid: Grid, block: Grid, of_sheet: Meaning | None, findings: Findings
) -> Meaning | None:
    """By the Table's name, the title above it, or, where it names a site or a lane, its header."""
    top, left = table.area[:2]
    above = grid.values[grid.span((max(top - 2, 1), left, top - 1, left))].ravel()
    for name in (table.name, *(text_of(value) for value in above[::-1])):
        found = meaning_of(name)
        if found and _is_newer(found):
            found = _if_it_fits(found, block, block.address(0, 0), findings)
        if found:
            return found
    header = block.values[0]
    if {"From", "To"} <= {h.column.name for value in header if (h := heading_of(value, LANES, Context({})))}:
        return Meaning(LANES)
    kind = kind_of(re.sub("(?i)name$", "", text_of(header[0])))
    if kind is not None and all(heading_of(value, TABLES[kind.table], Context({})) for value in header[:2]):
        return Meaning(TABLES[kind.table])
    layout = find_layout(block, of_sheet.table, Context({})) if of_sheet else None
    return of_sheet if layout and layout.score >= 2 else None
