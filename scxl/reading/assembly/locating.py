"""Coordinates for the places that have a town or a postal code instead."""

from typing import TYPE_CHECKING

import numpy as np

from scxl.data import schema
from scxl.data.columns import ABSENT
from scxl.data.located import Located
from scxl.reading.assembly.draft import Draft
from scxl.reading.typed.families import has_values, names_places

if TYPE_CHECKING:
    from scxl.geography.matching import Match, Typed

COLUMNS = ("City", "State", "Region", "Country", "Postal code")
# A place's texts and their cells, in the order of COLUMNS.
Entry = tuple[tuple[str, ...], tuple[int, ...]]


def locate_places(draft: Draft) -> None:
    """Fills what it can of Latitude and Longitude, and notes each outcome in `draft.located`."""
    _keep_one_surface(draft)
    entries = _entries(draft) if names_places(draft.tables) and not has_both(draft, "x", "y").any() else {}
    if not entries:
        return
    if draft.version == 1 and draft.tables[schema.LANE_RATES] and has_values(draft.tables, "Distance"):
        message = "Towns are not looked up, as they could add lanes that Format version 1 did not have."
        draft.problems.warn(next(iter(entries.values()))[1][0], f"{message} To use them, set Format version to 2.")
        return
    from scxl.geography.matching import Typed, find

    typed = [Typed(*texts) for texts, _ in entries.values()]
    matches = dict(zip(entries, find(typed), strict=True))
    for (node, match), each in zip(matches.items(), typed, strict=True):
        draft.located[node] = _located(node, each, match, entries[node][1])
    towns = {node: match.town for node, match in matches.items() if match.town}
    address = np.array([draft.located[node].address for node in towns], np.int64)
    for field in ("latitude", "longitude"):
        index = draft.values[field].copy()
        index[list(towns), 0, 0, 0] = draft.exact_cells(np.array([getattr(t, field) for t in towns.values()]), address)
        draft.values[field] = index


def has_both(draft: Draft, first: str, second: str) -> np.ndarray:
    """By node."""
    return np.asarray((draft.values[first] != ABSENT) & (draft.values[second] != ABSENT)).ravel()


def _keep_one_surface(draft: Draft) -> None:
    """No distance leads from a plane to the globe."""
    on_plane, on_globe = has_both(draft, "x", "y"), has_both(draft, "latitude", "longitude")
    if on_plane.any() and on_globe.any():
        first = int(draft.values["x"].ravel()[on_plane][0])
        message = "X and Y are not used, as some places have a Latitude and a Longitude. Give all the same kind."
        draft.problems.warn(int(draft.cells.address[first]), message)
        draft.values["x"] = draft.values["y"] = np.full_like(draft.values["x"], ABSENT)


def _entries(draft: Draft) -> dict[int, Entry]:
    """By node, for those that lack coordinates. A place with several rows needs its town on only one."""
    entries: dict[int, Entry] = {}
    placed = has_both(draft, "latitude", "longitude")
    for kind, table in schema.PLACES.items():
        for rows in draft.tables[table]:
            nodes, labels = draft.nodes.match(kind, rows.keys["Name"], draft.problems), list(map(rows.labels, COLUMNS))
            named = (labels[0].codes >= 0) | (labels[-1].codes >= 0)
            for row in np.flatnonzero(named & (nodes >= 0) & ~placed[nodes]).tolist():
                texts = tuple((each.text(row) or "") * (each.text(row) != "-") for each in labels)
                entry = texts, tuple(int(each.address[row]) for each in labels)
                first = entries.setdefault(int(nodes[row]), entry) if texts[0] or texts[-1] else entry
                if any(one != other for one, other in zip(texts, first[0], strict=True) if one and other):
                    there = draft.problems.name(first[1][0])
                    draft.problems.warn(
                        entry[1][0], f"{there} puts this place elsewhere, and is used. Make them agree."
                    )
    return entries


def _located(node: int, typed: "Typed", match: "Match", cells: tuple[int, ...]) -> Located:
    address = cells[COLUMNS.index(match.column)]
    if not (town := match.town):
        return Located(node, str(typed), address, match.remark)
    name = f"{match.zip_code}, near {town.name}" if match.zip_code else town.name
    return Located(node, str(typed), address, match.remark, True, name, town.region_name, town.country_name)


def warn_of_places(draft: Draft) -> None:
    """For those whose lanes did not need them, a failure is no error. One doubt about many places is said once."""
    first = {each.remark: each for each in reversed(draft.located.values()) if each.remark and each.found}
    failed = [each for each in draft.located.values() if not each.found and each.node not in draft.unplaced]
    for each in sorted([*first.values(), *failed], key=lambda each: (each.found, each.address)):
        draft.problems.warn(each.address, each.remark + " Until then it has no place on the map." * (not each.found))
