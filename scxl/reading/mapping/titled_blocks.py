"""Which table each block of a sheet is. A block is used only if its title or all its headers leave no doubt."""

import re
from dataclasses import replace
from functools import lru_cache

import numpy as np

from scxl.data import schema
from scxl.data.columns import LEGAL_LANES, Table, Type
from scxl.data.schema import LANES, PLACES
from scxl.reading.grid import Grid, Objects
from scxl.reading.mapping.body import is_sum
from scxl.reading.mapping.facilities import names_all_places
from scxl.reading.mapping.findings import Findings
from scxl.reading.mapping.format_one import lacking_headers
from scxl.reading.mapping.headers import Context, heading_of
from scxl.reading.mapping.layout import find_layout
from scxl.reading.mapping.meanings import Meaning, Part, kind_of, lane_heading, meaning_of
from scxl.reading.mapping.orders import names_orders
from scxl.reading.mapping.regions import SAMPLE, Region, find_regions, has_numbers
from scxl.reading.text.cells import high_end
from scxl.reading.text.words import mentions_total, name_key, text_of, word_key

_SIGNS = ("<=", ">=", "=", "≤", "≥", "=<", "=>", "≦", "≧")
_DECISIONS = re.compile(
    r"(?i)decision|variables|changing cells|shipment|shipped|\bflows?\b|solution|optimal|allocation|quantit|\bplan\b"
)
_NAMES_A_VALUE = re.compile(r"(?i)cost|rate|freight|price|distance|capacit|time|\b(km|miles)\b|[$€£]")
_PLACING = {"city", "town", "postalcode", "zip", "zipcode", "latitude", "lat"}
_LANE_VALUES = ("Unit cost", "Rate", "Cost per load", "Distance")
# Solver takes 200 variables and its rivals some thousands, so a sheet with more cells holds no such model.
LARGEST_MODEL = 50_000


def parts_among(regions: list[Region], untitled_too: bool) -> dict[Region, Part]:
    """The regions that are certainly tables."""
    found = {}
    for region in regions:
        # A block that reaches around another is a matrix's margins.
        if any(other is not region and _overlap(region, other) for other in regions):
            continue
        meaning = _meaning(region) if region.title or untitled_too else None
        if meaning and not (meaning.table is LANES and _may_be_decisions(region, regions)):
            found[region] = Part(region.title or meaning.table.name, meaning, region.grid, region.grid.address(0, 0))
    return found


def has_twin_matrices(regions: list[Region]) -> bool:
    """Whether two blocks have the same names, as a Solver model's costs and shipments do."""
    return any(_rivals(region, regions) for region in regions)


def _overlap(one: Region, other: Region) -> bool:
    return all(one.area[at] <= other.area[at + 2] and other.area[at] <= one.area[at + 2] for at in (0, 1))


def leave_out(region: Region, findings: Findings) -> None:
    """Remarks and headings are passed over."""
    if has_numbers(region.grid.values):
        title = region.title or next((text for text in _words(region.grid.values[0])), "")
        findings.skip(region.grid.address(0, 0), f'block "{title[:40]}"' if title else "block", has_numbers=True)


def without_decisions(grid: Grid, findings: Findings) -> Grid:
    """A matrix's own sheet, without the shipments and constraints that a Solver model keeps beside the costs."""
    if grid.values.size > LARGEST_MODEL:
        return grid
    regions = find_regions(grid)
    decided = [each for each in regions if _is_decided(each) and not all(map(_is_decided, _rivals(each, regions)))]
    if not decided:
        return grid
    kept = [each for each in regions if each not in decided and any(each in _rivals(one, regions) for one in decided)]
    if len(kept) > 1:
        return grid
    for region in regions:
        if region is not kept[0]:
            leave_out(region, findings)
    top, left, bottom, right = kept[0].area
    rows, columns = grid.span((top - bool(kept[0].title and not kept[0].title_in_corner), left, bottom, right))
    return grid.take(range(rows.start, rows.stop), range(columns.start, columns.stop))


def _meaning(region: Region) -> Meaning | None:
    grid, title = region.grid, region.title.rstrip(": ")
    if grid.values.shape[1] == 1:
        named = meaning_of(text_of(grid.values[0, 0]))
        return named if named and len(grid.values) > 1 and named.table in schema.AXIS_TABLES.values() else None
    if len(grid.values) < 2:
        return None
    if names_all_places(title) and not region.title_in_corner:
        return Meaning(schema.DCS, proper=False)
    if names_orders(title):
        return Meaning(schema.DEMAND, spare=True)
    named, headed = _by_title(title), _by_headers(grid)
    # "Supply" over Plant and Capacity is a column of Plants, though suppliers have a table of that name.
    is_column = headed and (not title or heading_of(title, headed, Context({})))
    if headed and is_column and not (named and named.table.kind is headed.kind):
        return Meaning(headed, unit=str(is_column.unit) if is_column is not True else "")
    if not named or named.table is LANES:
        return named
    layout = find_layout(grid, named.table, Context({}, named.value))
    if named.table in schema.NEWER_TABLES:
        # Among the blocks of a model, Shipments are its decisions.
        return None if named.table is schema.SHIPMENTS or lacking_headers(layout, named.table) else named
    if not layout or (named.table is schema.SETTINGS and not named.proper):
        return None
    has_value = any(heading.column.type is not Type.NAME for heading in layout.headings.values())
    return named if has_value or not region.title_in_corner else None


def _by_title(title: str) -> Meaning | None:
    value, _, ends = title.casefold().partition(" from ")
    named = meaning_of(title) or (meaning_of(f"{ends} {value}") if ends else None)
    if named and named.kinds and named.kinds not in LEGAL_LANES and named.value is not LANES["Distance"]:
        return None
    if named:
        return replace(named, proper=True) if named.table is LANES else named
    heading = lane_heading(title)
    if heading and heading.column.name in _LANE_VALUES and _NAMES_A_VALUE.search(title):
        return Meaning(LANES, heading.column, unit=str(heading.unit))
    return None


def _by_headers(grid: Grid) -> Table | None:
    """The table that has all these headers, the first of which says what its rows are."""
    for line in (grid.values[0], grid.values[:, 0]):
        texts = [text_of(value) for value in line[:SAMPLE]]
        kinds = [kind_of(re.sub("(?i)[ _]?(name|id)$", "", text)) for text in texts]
        others = [text for text, kind in zip(texts, kinds, strict=True) if kind is None]
        names = [heading.column.name if (heading := heading_of(text, LANES, Context({}))) else "" for text in others]
        ends = len(texts) - len(others) + names.count("From") + names.count("To")
        if ends == 2 and all(names) and set(names) & set(_LANE_VALUES):
            return LANES
        if kinds[0] is not None and all(heading_of(text, PLACES[kinds[0]], Context({})) for text in texts):
            return PLACES[kinds[0]]
        keys = {word_key(text) for text in texts}
        if word_key(texts[0]) in ("name", "customer", "city", "town") and "demand" in keys and keys & _PLACING:
            return schema.CUSTOMERS
    return None


def _words(line: Objects) -> list[str]:
    return [text_of(value) for value in line[:SAMPLE] if value != "" and high_end(value) is None]


@lru_cache(maxsize=4096)
def _is_a_name(text: str) -> bool:
    headings = (heading_of(text, table, Context({})) for table in (schema.PLANTS, schema.CUSTOMERS))
    is_header = any(heading and heading.column not in schema.TOWN for heading in headings)
    return not (text in _SIGNS or mentions_total(text) or is_header)


def _names(line: Objects) -> set[str]:
    texts = (text_of(value) for value in line[:SAMPLE] if value != "")
    return {name_key(text) for text in texts if _is_a_name(text)}


def _rivals(region: Region, regions: list[Region]) -> list[Region]:
    """The other blocks that have this one's names both down and across, either way up."""
    sides = _names(region.grid.values[0, 1:]), _names(region.grid.values[1:, 0])
    if not all(sides):
        return []

    def is_alike(other: Region) -> bool:
        names = _names(other.grid.values[0, 1:]) | _names(other.grid.values[1:, 0])
        return all(len(side & names) >= len(side) / 2 for side in sides)

    return [other for other in regions if other is not region and is_alike(other)]


def _is_decided(region: Region) -> bool:
    """Whether a block shows that it holds a plan: by its title, or by the signs of its constraints."""
    cells = region.grid.values[:SAMPLE, :SAMPLE].ravel()
    by_title = _DECISIONS.search(region.title) and not _NAMES_A_VALUE.search(region.title)
    return bool(by_title) or any(isinstance(value, str) and value.strip() in _SIGNS for value in cells)


def _has_totals(values: Objects) -> bool:
    """Whether a column, unnamed or called a total, adds up those on its left."""
    for at in range(3, min(values.shape[1], SAMPLE)):
        rows = np.flatnonzero(values[1:SAMPLE, at] != "") + 1
        is_unnamed = values[0, at] == "" or mentions_total(text_of(values[0, at]))
        if is_unnamed and len(rows) and all(is_sum(values[row, at], values[row, 1:at]) for row in rows):
            return True
    return False


def _may_be_decisions(region: Region, regions: list[Region]) -> bool:
    """Shipments have the shape of costs, and are often titled "Plant to DC" too."""
    if _is_decided(region):
        return True
    values = region.grid.values
    rivals = [other for other in _rivals(region, regions) if not _is_decided(other)]
    has_totals = _has_totals(values) or _has_totals(values.T)
    if _NAMES_A_VALUE.search(region.title):
        return has_totals and any(_NAMES_A_VALUE.search(other.title) for other in rivals)
    # "Plant to DC" beside "Plant to DC capacity" is the cost, as it is for sheets.
    named = (_by_title(other.title) for other in rivals)
    return has_totals or not all(each and each.kinds and each.value is not LANES["Unit cost"] for each in named)
