"""Telling what a planner keeps for their own use from the tables and columns that format 1 lacks.

Format 1 passed over sheets and columns that it did not know. Such a workbook must still open.
"""

from dataclasses import replace

from scxl.data import schema
from scxl.data.columns import Column, Table, Type
from scxl.reading.mapping.layout import Layout
from scxl.reading.text.cells import high_end
from scxl.reading.text.words import fault_of, text_of

# A table has its headers if it has a column from each of these sets.
HEADERS = {
    schema.TARIFFS: (("Tariff",), ("From quantity",), ("Unit cost", "Fixed cost")),
    schema.GROUPS: (("Group",), ("Member",)),
    schema.LIMITS: (("At least", "At most", "Least share", "Most share"),),
    schema.SERVICE: (("Within distance", "Within time"),),
    schema.SHIPMENTS: (("From",), ("To",), ("Quantity",)),
    schema.WHAT_IFS: (("What-if",), ("Table",)),
}
# With one of these, and no header that the table lacks, a sheet is that table even if it is incomplete.
_TELLING = ("From quantity", "Member", "Measure", "For each", "Share", "Set to")
# The columns that these headers were read as in format 1.
_FORMER = {
    (schema.LANES, "Rate"): "Unit cost",
    (schema.LANES, "Cost per load"): "Unit cost",
    (schema.LANE_RATES, "Cost per load"): "Rate",
}


def lacking_headers(layout: Layout | None, table: Table) -> tuple[str, ...]:
    """The columns of which a sheet needs one more to be this newer table. Empty if it is that table."""
    if layout is None:
        return HEADERS[table][0]
    proper = {heading.column.name for heading in layout.headings.values() if not heading.rank}
    if len(layout.headings) == layout.grid.filled[layout.header].sum() and proper & set(_TELLING):
        return ()
    present = {
        heading.column.name
        for at, heading in layout.headings.items()
        if not (heading.rank and holds_only_words(layout, at))
    }
    return next((names for names in HEADERS[table] if not present & set(names)), ())


def holds_only_words(layout: Layout, at: int) -> bool:
    """Whether a column that should have numbers has text and not one number."""
    if layout.headings[at].column.type in (Type.NAME, Type.CHOICE):
        return False
    held = (value for value in layout.grid.values[layout.body, at] if text_of(value).strip("-"))
    first = next(held, None)
    if first is None:
        return False
    return not any(high_end(value) is not None or fault_of(value) for values in ([first], held) for value in values)


def former_column(table: Table, column: Column) -> Column | None:
    """What format 1 read this column as, if it read it."""
    if not schema.is_newer(table, column):
        return column
    return table[_FORMER[table, column.name]] if (table, column.name) in _FORMER else None


def as_in_format_one(layout: Layout) -> Layout:
    """The layout without its newer columns."""
    headings = {}
    for at, heading in layout.headings.items():
        if heading.named and not schema.is_newer(layout.table, heading.named):
            headings[at] = replace(heading, column=heading.named, named=None, unit="")
        elif column := former_column(layout.table, heading.column):
            # A Rate was the last of the other words for a Unit cost, and a Cost per load was a Cost.
            word = "Cost" if heading.column.name == "Cost per load" else ""
            rank = (*column.synonyms, "").index(word) + 1 if column is not heading.column else heading.rank
            headings[at] = replace(heading, column=column, rank=rank, unit=heading.unit * (column is heading.column))
    return replace(layout, headings=headings) if headings else layout
