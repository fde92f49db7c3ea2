"""The store of every number read, with its address, and the checks that each column makes of its cells."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from typing import Any

import numpy as np

from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.columns import ABSENT, DEFAULTS, UNLIMITED, ZERO, Column, Role, Type
from scxl.data.network import Cells
from scxl.data.problems import MOST_PER_SHEET, NOWHERE, SHEET_STEP, Problems
from scxl.data.schema import PREFERENCES
from scxl.data.uncertain import Corners, as_typed, corners_of
from scxl.reading.grid import Objects
from scxl.reading.mapping.qualifiers import Shape, shape_of
from scxl.reading.text import numbers
from scxl.reading.text.cells import MARKS, choose, readings_of
from scxl.reading.text.degrees import degrees_in
from scxl.reading.text.numbers import Mark
from scxl.reading.text.units import dimensions_of
from scxl.reading.text.words import fault_of, name_key, text_of
from scxl.reading.typed.stated import CellUnits, Source, Stated, stated_units

BLANK = -1
LARGEST = 1e15
_NAN: Corners = (np.nan,) * 4
_NO_LIMIT = ("unlimited", "no limit", "inf", "infinity", "infinite", "∞", "none")
_NO_LANE = ("n/a", "na", "n.a.", "x", "no", "none", "no lane", "inf", "∞", "m")
# The fields in which a dash means no lane.
_LANE_PRICES = ("lane_cost", "rate")


@dataclass(frozen=True)
class _Doubt:
    """A cell whose meaning hangs on how the file writes its numbers."""

    cell: int
    text: str
    separator: str


@dataclass
class _Typed:
    """The units typed in one column's cells, and the address and text of each cell typed like 1.5k."""

    units: CellUnits = field(default_factory=dict)
    scaled: list[tuple[int, str]] = field(default_factory=list)


class Store:
    """Takes columns of raw cells and gives cell numbers. Their values are final after `settle`."""

    def __init__(self, problems: Problems) -> None:
        self.problems = problems
        self.stated: list[Stated] = []
        self._sums: list[tuple[Ints, Ints]] = []
        self._corners: list[Floats] = [np.repeat(DEFAULTS, 4).reshape(-1, 4)]
        self._address: list[Ints] = [np.full(len(DEFAULTS), NOWHERE)]
        self._columns: list[tuple[Column, slice]] = []
        self._count = len(DEFAULTS)
        self._doubts: list[_Doubt] = []
        self._ranges: list[tuple[Ints, list[Ints]]] = []
        self._signs: defaultdict[tuple[int, str], set[str]] = defaultdict(set)

    def add(self, column: Column, values: Objects, address: Ints, separator: str, source: Source | None = None) -> Ints:
        """BLANK for a blank cell."""
        cells = np.full(len(values), BLANK, np.int32)
        at = np.flatnonzero(values != "")
        items, address = values[at].tolist(), address[at]
        cells[at] = self._count + np.arange(len(at))
        plain = column.type is not Type.CHOICE and set(map(type, items)) <= {float, int}
        if plain and not np.isnan(exact := np.array(items, float)).any():
            self._append(column, np.repeat(exact, 4).reshape(-1, 4), address)
            self._state(column, source, cells, _Typed())
            return cells
        corners: list[Corners] = []
        signs = self._signs[int(address[0]) // SHEET_STEP, separator] if items else set()
        typed = _Typed()
        for i, item in enumerate(items):
            found: Corners | int | None = None
            if column.type is not Type.CHOICE and type(item) is str:
                found = numbers.proper(item)
                if found and "." in item:
                    if not numbers.may_be_thousands(item):
                        signs.add("point")
                    else:
                        self._doubts.append(_Doubt(self._count + i, item, separator))
            if found is None:
                doubt = _Doubt(self._count + i, text_of(item), separator)
                found = self._unusual(column, item, int(address[i]), doubt, signs, typed)
            if isinstance(found, int):
                cells[at[i]], found = found, _NAN
            corners.append(found)
        self._state(column, source, cells, typed)
        self._append(column, np.array(corners, float).reshape(-1, 4), address)
        return cells

    def join(self, column: Column, parts: list[Ints], address: Ints) -> Ints:
        """Ranges from the cells of their low, likely low, likely high and high columns."""
        at = np.flatnonzero((np.array(parts) != BLANK).any(axis=0))
        cells = np.full(len(address), BLANK, np.int32)
        cells[at] = self._count + np.arange(len(at))
        self._ranges.append((cells[at], [part[at] for part in parts]))
        self._append(column, np.full((len(at), 4), np.nan), address[at])
        if column.field in _LANE_PRICES:
            cells[np.isin(parts, (ABSENT, BLANK)).all(axis=0) & (cells != BLANK)] = ABSENT
        return cells

    def add_up(self, column: Column, parts: list[Ints], extra: list[bool], address: Ints) -> Ints:
        """The sums of several columns' cells. A dash means no lane, unless a part that is no `extra` is priced."""
        stacked = np.array(parts)
        main = stacked[~np.array(extra)]
        closed = (main == ABSENT).any(axis=0) & ~(main > ABSENT).any(axis=0)
        at = np.flatnonzero((stacked > ABSENT).any(axis=0) & ~closed)
        cells = np.where((stacked == ABSENT).any(axis=0), ABSENT, BLANK).astype(np.int32)
        cells[at] = self._count + np.arange(len(at))
        self._sums.append((cells[at], np.where(stacked > ABSENT, stacked, ZERO)[:, at]))
        self._append(column, np.full((len(at), 4), np.nan), address[at])
        return cells

    def _append(self, column: Column, corners: Floats, address: Ints) -> None:
        self._columns.append((column, slice(self._count, self._count + len(corners))))
        self._corners.append(corners)
        self._address.append(address)
        self._count += len(corners)

    def _unusual(
        self, column: Column, item: Any, address: int, doubt: _Doubt, signs: set[str], typed: _Typed
    ) -> Corners | int:
        """Corners, or a default's cell number, for anything but a number written properly."""
        try:
            if fault := fault_of(item):
                raise ValueError(fault)
            if (word := self._word(column, item, address)) is not None:
                return word
            if isinstance(item, date | time | timedelta):
                raise ValueError(numbers.DATE)
            if type(item) in (int, float) and not np.isnan(item):
                return corners_of([float(item)])
            readings, error = readings_of(doubt.text)
            if not readings:
                raise ValueError(error)
        except ValueError as error:
            self.problems.error(address, f"{column.name}: {error}")
            return _NAN
        first = next(iter(readings.values()))
        if column.name in ("Give up", "Target") and "%" in doubt.text:
            self.problems.error(address, f"{column.name}: type an amount in the objective's units, not a percentage.")
        if len(readings) == 1:
            signs.update(readings)
        if first.tight and not first.doubtful:
            signs.add("tight")
        if first.doubtful or len({reading.corners for reading in readings.values()}) > 1:
            self._doubts.append(doubt)
        if first.unit:
            typed.units.setdefault(first.unit, (address, []))[1].append(doubt.cell)
        if first.scaled:
            typed.scaled.append((address, doubt.text))
        return first.corners

    def _word(self, column: Column, item: Any, address: int) -> Corners | int | None:
        key = name_key(text_of(item))
        if column.field in _LANE_PRICES and (key in _NO_LANE or re.fullmatch("-+", key)):
            return ABSENT
        if not key or re.fullmatch(r"[$€£]? ?-+ ?[$€£]?", key):
            if key and column.default == UNLIMITED:
                self.problems.warn(address, f"{column.name}: a dash is read as no limit. Type 0 if you mean none.")
            return BLANK
        if column.type is Type.CHOICE:
            return corners_of([choose(text_of(item), column.choices)])
        if column.default == UNLIMITED and key in _NO_LIMIT:
            return UNLIMITED
        if (degrees := degrees_in(text_of(item), column.field)) is not None:
            return corners_of([degrees])
        if column.name == "Preference" and key in PREFERENCES:
            return corners_of(PREFERENCES[key])
        return None

    def _state(self, column: Column, source: Source | None, cells: Ints, typed: _Typed) -> None:
        if source is None or column.type is Type.CHOICE or not (cells > ABSENT).any():
            return
        self.stated += stated_units(column, source, cells[cells > ABSENT], typed.units, self.problems)
        if not typed.scaled:
            return
        (address, text), shape, header = typed.scaled[0], shape_of(column) or Shape(), dimensions_of(source.unit)
        if header and header.scale:
            message = f'"{text}" is scaled, and so is its header, by "{source.unit}". Keep one of the two.'
            self.problems.error(address, f"{column.name}: {message}")
        elif not (shape.money or shape.amount):
            self.problems.error(address, f'{column.name}: "{text}" is not a number here. Write it out in full.')
        else:
            more = f", and {len(typed.scaled) - 1:,} more like it" * (len(typed.scaled) > 1)
            self.problems.note(address, f'{column.name}: "{text}" was multiplied out{more}.')

    def settle(self, mark: Mark | None, convert: Callable[[list[Stated], Floats], None]) -> Cells:
        """Decide the doubtful cells, convert units, join ranges and sums over columns, and check every value."""
        corners, address = np.concatenate(self._corners), np.concatenate(self._address)
        role = np.zeros(len(corners), np.int8)
        shown = {scope: self._shown(scope) for scope in list(self._signs)}
        for doubt in self._doubts:
            signs = shown[int(address[doubt.cell]) // SHEET_STEP, doubt.separator]
            try:
                corners[doubt.cell] = _decide(doubt, mark, signs) or corners[doubt.cell]
            except ValueError as error:
                self.problems.error(int(address[doubt.cell]), str(error))
                corners[doubt.cell] = np.nan
        convert(self.stated, corners)
        for cells, parts in self._ranges:
            corners[cells] = self._joined(corners, address[cells], np.column_stack(parts))
        for cells, addends in self._sums:
            corners[cells] = corners[addends].sum(axis=0)
        for column, cells_of_column in self._columns:
            role[cells_of_column] = column.role
            self._check(column, corners[cells_of_column], address[cells_of_column])
        return Cells(corners, address, role)

    def mark_beside(self, texts: list[str], address: int, separator: str) -> Mark | None:
        """The decimal mark that these texts of one sheet show, or else the cells that were added, if any do."""
        own = {mark for text in texts if len(readings := readings_of(text)[0]) == 1 for mark in readings}
        shown = [mark for mark in MARKS if mark in (own or self._shown((address // SHEET_STEP, separator)))]
        return shown[0] if len(shown) == 1 else None

    def _shown(self, scope: tuple[int, str]) -> set[str]:
        """What the sheet shows of its way with numbers; if nothing, what sheets saved like it show."""
        alike = set().union(*(signs for other, signs in self._signs.items() if other[1] == scope[1]))
        return (self._signs[scope] & set(MARKS) or alike) | (alike & {"tight"})

    def _joined(self, corners: Floats, address: Ints, parts: Ints) -> Floats:
        given = (parts != BLANK) & (parts != ABSENT)
        points = np.where(given, corners[parts, 0], np.nan)
        # One likely value alone is exact, and low and high alone are an interval.
        for target, source in ((0, 1), (3, 2)):
            alone = ~given[:, 0] & ~given[:, 3]
            points[alone, target] = points[alone, source]
            plain = ~given[:, 1] & ~given[:, 2]
            points[plain, source] = points[plain, target]
        partial = (given[:, 0] != given[:, 3]) | (given[:, 1] != given[:, 2])
        ranged = (given & (corners[parts, 0] < corners[parts, 3])).any(axis=1)
        with np.errstate(invalid="ignore"):
            disordered = (np.diff(points) < 0).any(axis=1)
            endless = np.isinf(points[:, 3]) & np.isfinite(points[:, 0])
        for wrong, message in (
            (partial, "Part of this range is blank. Fill in both its low and its high column."),
            (ranged | endless, "Each column of this range takes one plain number."),
            (disordered, "The columns of this range are out of order. They must go from low to high."),
        ):
            for at in address[wrong][: MOST_PER_SHEET + 1]:
                self.problems.error(int(at), message)
            points[wrong] = np.nan
        return points

    def _check(self, column: Column, corners: Floats, address: Ints) -> None:
        low, high = corners[:, 0], corners[:, 3]
        rules: list[tuple[Mask, str]] = []
        cause = "If you typed (100,200,300), Excel took it for a negative number: type (100, 200, 300)."
        if column.type is Type.SIGNED_RANGE:
            rules.append((_swallowed_ranges(low, high), f"is too large for a rebate. {cause}"))
        elif column.type is not Type.SIGNED:
            rules.append((low < 0, f"is negative. Type 0 or more. {cause}"))
        if column.type in (Type.EXACT, Type.SHARE, Type.SIGNED):
            rules.append((low < high, "is a range, but this column takes one exact number."))
        if column.type is Type.SHARE:
            rules.append((high > 1, "is more than 1. Type a share, such as 7% or 0.07."))
        if column.type is Type.POSITIVE:
            rules.append((low == 0, "reaches 0. Type a number above 0."))
        if most := {"latitude": 90, "longitude": 180}.get(column.field):
            rules.append((abs(low) > most, f"is not between -{most} and {most}. Are the two columns swapped?"))
        if column.role is Role.CAPACITY:
            corners[low >= LARGEST] = np.inf
        rules.append(((high >= LARGEST) & ((low < LARGEST) | (column.role is not Role.CAPACITY)), _TOO_LARGE))
        for wrong, message in rules:
            for at in np.flatnonzero(wrong)[: MOST_PER_SHEET + 1]:
                self.problems.error(int(address[at]), f"{column.name}: {as_typed(corners[at])} {message}")
        for wrong, _ in rules:
            corners[wrong] = np.nan


_TOO_LARGE = "is too large to work with. Use a larger unit; for no lane, leave the cell blank."


def _swallowed_ranges(low: Floats, high: Floats) -> Mask:
    """The negative numbers that Excel makes of ranges such as (100,200,300): their groups of digits never fall."""
    found = low <= -LARGEST
    for at in np.flatnonzero((low == high) & (low <= -1000) & ~found & (low == np.floor(low))):
        groups = [int(group) for group in f"{-low[at]:,.0f}".split(",")]
        found[at] = groups == sorted(groups) and (len(groups) > 2 or groups[0] >= 100)
    return found


def either_way(text: str, separator: str, mark: Mark | None) -> Corners | None:
    """What a text such as 1.200 means, as in any table. None if it has only one meaning. Raises ValueError."""
    meanings = {reading.corners for reading in readings_of(text)[0].values()}
    return _decide(_Doubt(0, text, separator), mark, set()) if len(meanings) > 1 else None


def _decide(doubt: _Doubt, mark: Mark | None, signs: set[str]) -> Corners | None:
    """None leaves the reading with a decimal point, which the cell holds already."""
    shown = [each for each in MARKS if each in signs]
    mark = mark or (shown[0] if len(shown) == 1 else None)
    if "," not in doubt.text.replace(", ", "") and (
        mark == "point" or (not shown and not mark and (doubt.separator == "," or doubt.text[0] in "[("))
    ):
        return None
    readings, _ = readings_of(doubt.text)
    first = next(iter(readings.values()))
    if first.doubtful:
        if "tight" in signs:
            return first.corners
        whole = doubt.text.strip("[]()").replace(",", "")
        raise ValueError(
            f'"{doubt.text}" could be the range {as_typed(first.corners)} or the number {whole}. '
            "Type a space after the comma for the range, or leave out the brackets for the number."
        )
    if len(readings) == 1:
        return first.corners
    if mark:
        return readings[mark].corners
    both = " or ".join(as_typed(reading.corners) for reading in readings.values())
    raise ValueError(
        f'"{doubt.text}" could be {both}, and the other numbers in the file do not show which. Retype it '
        'without the thousands mark, or add the setting "Decimal mark" with the value point or comma.'
    )
