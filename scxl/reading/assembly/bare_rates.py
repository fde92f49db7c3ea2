"""What a Rate with no Rate per means on Lanes. In format 1 it was another word for Unit cost."""

import re

import numpy as np

from scxl.data.columns import ABSENT
from scxl.reading.assembly.distances import Typed, any_distance, is_on_plane, straight
from scxl.reading.assembly.draft import Draft
from scxl.reading.assembly.lane_blocks import PRICES, Block
from scxl.reading.mapping.blocks import Header
from scxl.reading.text.units import Dimensions, dimensions_of
from scxl.reading.typed.rows import Rows
from scxl.reading.typed.values import BLANK

_FOR_DISTANCE = 'To pay it for each km or mile, add a column "Rate per" and type unit, weight, volume or load.'


def with_rates_settled(draft: Draft, blocks: list[Block], typed: Typed) -> list[Block]:
    """The blocks, with each Rate either paid on distance or turned into a Unit cost."""
    settled = list(blocks)
    for header in dict.fromkeys(block.rows.headers["Rate"] for block in blocks if "Rate" in block.rows.values):
        own = [at for at, block in enumerate(blocks) if block.rows.headers.get("Rate") == header]
        same = [blocks[at] for at in own]
        kinds = same[0].rows.kinds
        beside = [block.rows for block in blocks if block.rows.kinds == kinds] if kinds else [b.rows for b in same]
        reading = _reading(draft, header, same, beside, typed)
        matrix_beside = bool(kinds) and any(_has(rows, name) for rows in beside for name in PRICES if name != "Rate")
        for at in own:
            block = blocks[at]
            values = {name: cells for name, cells in block.rows.values.items() if name != "Rate"}
            if reading == "Rate":
                settled[at] = _without_dashes(block, matrix_beside)
            elif reading:
                settled[at] = block.with_values(values | {reading: block.rows.values["Rate"]})
            else:
                settled[at] = block.with_values(values)
    return settled


def _has(rows: Rows, column: str) -> bool:
    return bool((rows.cells(column) != BLANK).any())


def _reading(draft: Draft, header: Header, same: list[Block], beside: list[Rows], typed: Typed) -> str | None:
    """The column that the rates count as, or None if they are not used."""
    by_distance = bool((dimensions_of(same[0].rows.units.get("Rate", "")) or Dimensions()).per_length)
    if any("Rate per" in rows.values for rows in beside) or (by_distance and draft.version != 1):
        return "Rate"
    has_cost = any(_has(rows, "Unit cost") for rows in beside)
    if not any(_has(block.rows, "Rate") for block in same):
        return None if has_cost else "Unit cost"
    by_amount = not by_distance and re.search(r"(?i)[\s_(]per[\s_]|/", header.text) is not None
    measured = any(_has_distance(draft, block, typed) for block in same)
    if by_distance and measured:
        return "Rate"
    if has_cost and (by_amount or not measured):
        why = f"It does not seem to be for each km or mile. {_FOR_DISTANCE}"
        why = why if measured else "It is paid on distance, and these lanes have none. Give them a Distance."
        draft.problems.warn(header.address, f"This Rate is not used, as the lanes have a Unit cost. {why}")
        return None
    if not has_cost and (draft.version == 1 or by_amount or not measured):
        if measured and not (by_amount and re.search(r"(?i)unit", header.text)):
            message = f"Rate is read as the whole cost of shipping one unit. {_FOR_DISTANCE} Else call it Unit cost."
            draft.problems.warn(header.address, message)
        elif not measured and (by_distance or (draft.version or 1) > 1):
            message = "Rate is read as the whole cost of shipping one unit, as these lanes have no distance."
            draft.problems.warn(header.address, f"{message} Give them a Distance, or call it Unit cost.")
        return "Unit cost"
    if draft.version == 1 or (draft.version is None and not has_cost):
        draft.problems.warn(
            header.address,
            "Rate is paid on each unit for each km or mile. If it is the whole cost of shipping one unit, call it "
            'Unit cost. If not, add a column "Rate per" to say so.',
        )
    return "Rate"


def _has_distance(draft: Draft, block: Block, typed: Typed) -> bool:
    rated = block.rows.cells("Rate") > ABSENT
    origin, destination = block.origin[rated], block.destination[rated]
    if (any_distance(draft, typed, origin, destination, block.mode[rated]) != BLANK).any():
        return True
    # Format 1 knew neither towns nor planes, so they alone do not change what its Rate means.
    is_new = (bool(draft.located) or is_on_plane(draft)) and (draft.version or 1) == 1
    return not is_new and not np.isnan(straight(draft, origin, destination)).all()


def _without_dashes(block: Block, matrix_beside: bool) -> Block:
    """A dash as the Rate means no lane, unless the lane has another price."""
    rows = block.rows
    dash = rows.values["Rate"] == ABSENT
    if not dash.any():
        return block
    if matrix_beside:
        return block[np.flatnonzero(~dash)]
    unpriced = np.all([rows.cells(name) == BLANK for name in PRICES if name != "Rate"], axis=0)
    cost = np.where(dash & unpriced, ABSENT, rows.cells("Unit cost"))
    return block.with_values(rows.values | {"Rate": np.where(dash, BLANK, rows.values["Rate"]), "Unit cost": cost})
