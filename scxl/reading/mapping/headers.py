"""What a column's header means."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from typing import Any

from scxl.data.columns import Column, Table, Type
from scxl.data.schema import CUSTOMERS, PLANE, TABLES, is_newer
from scxl.reading.mapping.cost_parts import cost_part
from scxl.reading.mapping.qualifiers import column_for, fits, shape_of
from scxl.reading.text.units import dimensions_of, is_qualifier, is_unit, joined, unknown_words
from scxl.reading.text.words import closest, name_key, text_of, word_key, words_of

# The corners that a column of a spread-out range fills.
PARTS = {
    **dict.fromkeys(("low", "lo", "lower", "lowest", "min", "minimum"), (0,)),
    **dict.fromkeys(("likely", "mostlikely", "mode"), (1, 2)),
    "likelylow": (1,),
    "likelyhigh": (2,),
    **dict.fromkeys(("high", "hi", "upper", "highest", "max", "maximum"), (3,)),
}
SIZE_WORDS = ("small", "medium", "large", "big", "xl", "extralarge", "s", "m", "l", "low", "high")
_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")
_SYMBOLS = re.compile("[%$€£¥₹₩₽₺]")
_WORDS = re.compile(r"[\s_]+|(?<=[a-z]{2})(?=[A-Z])|(?=/)|(?<=[a-z]),|(?<=[a-z]{3})(?=[%$€£])")
# These change nothing for a score, a share or a coordinate.
_REMARKS = re.compile(r"(?i)(0 ?(-|–|to) ?1|1 ?(-|–|to) ?\d+|wgs ?84|°? ?[ne])")
# Headers that name a column by its unit.
_OWN_UNITS = {"km": "km", "mile": "miles"}


@dataclass(frozen=True)
class Heading:
    """A column of a table, or of it for one `label`: a corner, a size, a product, a period or a scenario.

    `rank` is 0 for the proper name and grows with the distance of a synonym. `contract` marks a header
    written as "Capacity low" is. `unit` is as typed; where it made this another column, `named` is the one that the
    header names. A `part` of a cost, such as handling, adds to the others.
    """

    column: Column
    rank: int = 0
    unit: str = ""
    label: str = ""
    axis: str = ""
    contract: bool = False
    named: Column | None = None
    part: str = ""

    @property
    def corners(self) -> tuple[int, ...]:
        return PARTS[word_key(self.label)] if self.axis == "corner" else ()


@dataclass(frozen=True)
class Context:
    """The names declared so far, by axis and key, and the value that the sheet's name speaks of."""

    names: Mapping[str, Mapping[str, str]]
    wide: Column | None = None


def names_town(header: str) -> bool:
    return word_key(header) in ("city", "cityname", "town")


@cache
def spellings(table: Table) -> dict[str, tuple[Column, int]]:
    # X and Y are common names of places and products, so `find_layout` takes them only as a pair.
    columns = [column for column in table.columns if column not in PLANE]
    found: dict[str, tuple[Column, int]] = {word_key(column.name): (column, 0) for column in columns}
    for column in columns:
        for rank, synonym in enumerate(column.synonyms, 1):
            found.setdefault(word_key(synonym), (column, rank))
    # A list of cities may be the customers themselves. `find_layout` makes it their City if they have other names.
    if table is CUSTOMERS:
        found["city"] = table["Name"], table["Name"].synonyms.index("City") + 1
    return found


def heading_of(value: Any, table: Table, context: Context) -> Heading | None:
    """None unless every word is understood: as a column's name, as a unit, or as a label."""
    text = unicodedata.normalize("NFKC", text_of(value)).rstrip("*:")
    if not text or len(text) > 80:
        return None
    if type(value) in (int, float) and not any(text in names for names in context.names.values()):
        return None
    wide = context.wide or (table[table.wide] if table.wide else None)
    declared = any(name_key(text) in names for names in context.names.values())
    has_symbol = _SYMBOLS.search(text)
    plain = None if has_symbol else _named(text, table)
    # A product or a period keeps its column, even if a newer column has its name.
    if plain and not (wide and declared and is_newer(table, plain.column)):
        return plain
    is_date = isinstance(value, date)
    if (
        wide
        and (declared or not has_symbol)
        and (bare := _labelled(Heading(wide), text, table, context, is_date, True))
    ):
        return bare
    brackets = [inner.strip() for inner in _BRACKETS.findall(text) if inner.strip()]
    units, labels = [b for b in brackets if is_qualifier(b)], [b for b in brackets if not is_qualifier(b)]
    stem = _BRACKETS.sub(" ", text).strip()
    found = _qualified(stem, table, context)
    if found is None and wide and units:
        found = _labelled(Heading(wide), stem, table, context, False, bare=True)
    if found is None or found.column.type in (Type.NAME, Type.CHOICE):
        return found
    if shape_of(found.column) is None:
        labels = [label for label in labels if not _REMARKS.fullmatch(label)]
    if labels:
        alone = len(labels) == 1 and not found.axis
        found = _labelled(found, labels[0], table, context, False, bare=True) if alone else None
    return with_unit(found, joined(*units), table) if found and dimensions_of(joined(found.unit, *units)) else None


def with_unit(heading: Heading, unit: str, table: Table) -> Heading:
    """With more said of its unit, which may make it another column."""
    named, unit = heading.named or heading.column, joined(heading.unit, unit)
    column = column_for(named, unit, table)
    if column is named:
        return replace(heading, unit=unit)
    return replace(heading, column=column, unit=unit, named=named, rank=max(heading.rank, 1))


def with_default_unit(heading: Heading, unit: str, table: Table) -> Heading:
    """A unit stated for a whole table counts for the columns that can have it, and state none of their own."""
    found = with_unit(heading, unit, table)
    return found if not heading.unit and fits(found.column, unit) else heading


def units_in_brackets(text: str) -> str:
    return joined(*(inner for inner in _BRACKETS.findall(text) if is_qualifier(inner)))


def _qualified(stem: str, table: Table, context: Context) -> Heading | None:
    """A column's name among units and a label. Any word may be a size, so that reading comes last."""
    sized = None
    for rest, unit in _without_units([word for word in _WORDS.split(stem) if word]):
        found = None if _SYMBOLS.search(rest) else _named(rest, table) or _split(rest, table, context)
        if not found or (unit and found.column.type in (Type.NAME, Type.CHOICE)):
            continue
        found = replace(found, unit=joined(found.unit, unit))
        if found.axis != "Level":
            return found
        if not re.search(r"(?i)\bper\b|/", found.label):
            sized = found
    return sized


def _without_units(words: list[str]) -> Iterator[tuple[str, str]]:
    """Each way to take a unit off the front and another from further on, with the least taken first."""
    yield " ".join(words), ""
    known = [not unknown_words(word) for word in words]
    if not any(known):
        return

    def is_run(start: int, end: int) -> bool:
        run = " ".join(words[start:end])
        return not run or (all(known[start:end]) and is_qualifier(run) and run.lower() not in (*SIZE_WORDS, "d"))

    count = len(words)
    # In front, "Unit" and "Truck" are part of a name, not its unit.
    fronts = [n for n in range(count) if is_run(0, n) and not getattr(dimensions_of(" ".join(words[:n])), "amount", "")]
    runs = [(start, end) for start in range(1, count) for end in range(start + 1, count + 1) if is_run(start, end)]
    ways = [(front, *run) for front in fronts for run in [(count, count), *runs] if run[0] > front]
    for front, start, end in sorted(ways, key=lambda way: way[0] + way[2] - way[1])[1:]:
        yield " ".join(words[front:start] + words[end:]), joined(" ".join(words[:front]), " ".join(words[start:end]))


def _named(text: str, table: Table) -> Heading | None:
    key = word_key(text)
    if key not in spellings(table):
        return None
    column, rank = spellings(table)[key]
    return Heading(column, rank, _OWN_UNITS.get(key, ""), part=cost_part(key) if column.name == "Unit cost" else "")


def _split(text: str, table: Table, context: Context) -> Heading | None:
    """A column's name with a label after it or before it; the longest name wins."""
    words = re.split(r"[\s_]+|(?<=[a-z]{2})(?=[A-Z][a-z])", text)
    for size in range(len(words) - 1, 0, -1):
        for name, label, after in ((words[:size], words[size:], True), (words[-size:], words[:-size], False)):
            named = _named(" ".join(name), table)
            if named and (found := _labelled(named, " ".join(label).strip(" -:,/"), table, context, False)):
                return replace(found, contract=after)
    return None


def _labelled(
    named: Heading, label: str, table: Table, context: Context, is_date: bool, bare: bool = False
) -> Heading | None:
    column = named.column
    if column.type in (Type.NAME, Type.CHOICE) or not label:
        return None
    for axis, key in (("Scenario", "Scenario"), ("Period", "Period"), ("Product", "Product"), ("Component", "Product")):
        usable = axis in table and not table[axis].required if axis != "Component" else axis in table
        if usable and name_key(label) in context.names.get(key, ()):
            return replace(named, label=label, axis=axis)
    if "Period" in table and (is_date or re.fullmatch(r"\d{4}-\d\d(-\d\d)?", label)):
        return replace(named, label=label, axis="Period")
    if word_key(label) in PARTS and column.type in (Type.RANGE, Type.SIGNED_RANGE, Type.POSITIVE):
        return replace(named, label=label, axis="corner")
    sized = column.entity == "level" and "Level" in table
    if (
        sized
        and not is_unit(label * (word_key(label) not in SIZE_WORDS))
        and (not bare or word_key(label) in SIZE_WORDS)
    ):
        return replace(named, label=label, axis="Level")
    return None


def near_miss(text: str, table: Table, present: set[str], numeric: bool, any_spelling: bool = False) -> Column | None:
    """The missing column of which an unknown header is a misspelling. Another word is no misspelling."""
    key = word_key(_BRACKETS.sub("", text))
    missing = {
        spelling: column
        for spelling, (column, rank) in spellings(table).items()
        if column.name not in present
        and (not rank or column.required or ((numeric or any_spelling) and column.type is not Type.NAME))
    }
    if key in spellings(table) and key not in missing:
        return None
    if len(key) <= 3 or set(words_of(_BRACKETS.sub("", text))) <= _vocabulary():
        return None
    match = closest(key, [known for known in missing if len(known) > 4 and abs(len(known) - len(key)) < 3], 0.82)
    opposite = match and {key[:3], match[:3]} == {"min", "max"}
    return missing[match] if match and not opposite else None


@cache
def _vocabulary() -> set[str]:
    columns = (column for table in TABLES.values() for column in table.columns)
    return {word for column in columns for name in (column.name, *column.synonyms) for word in words_of(name)}


def words_not_understood(text: str, table: Table) -> tuple[Column, str] | None:
    """The column of numbers that a header names in part, and the words that keep it from being that column."""
    words = [word for word in _WORDS.split(re.sub(r"[()\[\]{}]", " ", text)) if word]
    for size in range(len(words) - 1, 0, -1):
        for start in range(len(words) - size + 1):
            named = _named(" ".join(words[start : start + size]), table)
            if named and named.column.type is not Type.NAME:
                rest = " ".join(words[:start] + words[start + size :])
                return named.column, " ".join(unknown_words(rest)) or rest
    return None
