"""Bringing every number into the study's own units, with a note of each conversion."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from scxl.data import schema
from scxl.data.arrays import Floats, Ints
from scxl.data.columns import ABSENT, Column, Measure, RatePer, Table
from scxl.data.problems import Problems, figure
from scxl.data.understood import Units
from scxl.reading.mapping.qualifiers import EMISSIONS, GOODS, LOAD, VOLUME, WEIGHT
from scxl.reading.text.periods import period_length, times_in
from scxl.reading.text.units import KG_IN, LOADS, ratio
from scxl.reading.typed.families import Families, has_values, names_places
from scxl.reading.typed.stated import Stated
from scxl.reading.typed.tables import Tables

# A symbol that several currencies share agrees with any one of them.
_SYMBOLS = {"$": ("cad", "aud", "nzd", "sgd", "hkd", "mxn"), "¥": ("jpy", "cny"), "kr": ("sek", "nok", "dkk")}
_SCALE_NAMES = {1e3: "thousand", 1e6: "million", 1e9: "billion"}
_RATES_PER: dict[int, str] = {RatePer.WEIGHT: WEIGHT, RatePer.VOLUME: VOLUME, RatePer.LOAD: LOAD}
# Loads, lanes and sites are counted, so they have no unit to agree on.
_MEASURES: dict[int, str] = {
    Measure.WEIGHT: WEIGHT,
    Measure.VOLUME: VOLUME,
    Measure.CO2: EMISSIONS,
    Measure.LANES: LOAD,
    Measure.SITES: LOAD,
}
# One use of a unit: by whom, which unit, and 1 if it stands before the "per" or -1 if after.
Use = tuple[Stated, str, int]


class Conversion:
    """The study's unit of goods is that of its Demand, and its unit of distance that of its distances."""

    def __init__(self, tables: Tables, periods: Sequence[str], problems: Problems) -> None:
        self.tables, self.periods, self.problems = tables, periods, problems
        self.units = Units()
        self._stated: list[Stated] = []
        self._factors: defaultdict[Stated, float] = defaultdict(lambda: 1.0)
        self._targets: defaultdict[Stated, list[str]] = defaultdict(list)

    def __call__(self, stated: list[Stated], corners: Floats) -> None:
        """Converts `corners` in place, and sets `units`."""
        stated = [part for each in stated for part in self._by_row(each, corners)]
        stated.sort(key=lambda each: each.column.name not in ("Demand", "Distance", "Time", "Weight", "Volume"))
        self._stated = stated
        money = self._money([each for each in stated if each.shape.money], corners)
        amounts = self._amounts(stated)
        self.units = Units(
            money=money,
            quantity=amounts.get(GOODS, ""),
            weight=amounts.get(WEIGHT, ""),
            volume=amounts.get(VOLUME, ""),
            co2=amounts.get(EMISSIONS, ""),
            distance=self._distances(stated),
            time=self._durations(stated),
            period=self._period(stated),
        )
        for each, factor in self._factors.items():
            if not np.isclose(factor, 1, rtol=1e-12) and len(each.cells):
                corners[each.cells] *= factor
                how = f"multiplied by {figure(factor)}" if factor > 1 else f"divided by {figure(1 / factor)}"
                target = ", to be " + " and ".join(self._targets[each]) if self._targets[each] else ""
                self.problems.note(each.address, f'{each.column.name} in "{each.text}" was {how}{target}.')

    def factors_of(self, table: Table, column: Column) -> set[float]:
        """What the column's numbers were multiplied by: in this table, or else in any for the same places or lanes."""
        alike = [each for each in self._stated if (each.column.name, each.column.field) == (column.name, column.field)]
        own = [each for each in alike if each.source.table is table]
        kin = [each for each in alike if each.source.table.kind is table.kind]
        return {float(f"{self._factors.get(each, 1.0):.12g}") for each in own or kin}

    def _by_row(self, each: Stated, corners: Floats) -> list[Stated]:
        """Split by what its rows say in Rate per, Measure and Distance unit."""
        parts = [each]
        if each.column.name == "Rate":
            parts = self._by_family(each, "Rate per", _RATES_PER, corners)
        elif each.source.table is schema.LIMITS:
            parts = self._by_family(each, "Measure", _MEASURES, corners)
            if each.unit.per_time and (self._row_choices(each, "Over", corners) > 0).any():
                message = f'This is "{each.text}", but a row is over all periods. Take the time out of the header.'
                self.problems.error(each.address, message)
        if each.source.table is schema.LANE_RATES and (each.shape.length or each.shape.per_length):
            parts = [piece for part in parts for piece in self._by_distance_unit(part, corners)]
        return parts

    def _by_family(self, each: Stated, name: str, families: Mapping[int, str], corners: Floats) -> list[Stated]:
        choices, parts = self._row_choices(each, name, corners), []
        for choice in np.unique(choices).tolist():
            family, shape = families.get(choice, GOODS), each.shape
            shape = replace(shape, amount=family) if shape.amount else replace(shape, per_amount=family)
            parts.append(replace(each, cells=each.cells[choices == choice], shape=shape))
        return parts or [each]

    def _by_distance_unit(self, each: Stated, corners: Floats) -> list[Stated]:
        name = "length" if each.shape.length else "per_length"
        choices, own, parts = self._row_choices(each, "Distance unit", corners), getattr(each.unit, name), []
        for choice in np.unique(choices).tolist():
            unit = ("km", "miles", "")[choice]
            if unit and own and unit != own and each.column.name == "Rate":
                message = f"This Rate is per {own}, but its Distance unit says {unit}. Change one of them."
                self.problems.error(each.address, message)
            # With coordinates, a blank Distance unit is km.
            unit = own or unit or "km" * self._is_on_globe()
            text = each.text if own else f"{each.text} {'per ' * each.shape.per_length}{unit}".strip()
            dimensions = replace(each.unit, length=unit) if each.shape.length else replace(each.unit, per_length=unit)
            parts.append(replace(each, cells=each.cells[choices == choice], unit=dimensions, text=text))
        return parts

    def _is_on_globe(self) -> bool:
        by_town = names_places(self.tables) and not any(has_values(self.tables, name) for name in ("Distance", "X"))
        return by_town or has_values(self.tables, "Latitude")

    def _row_choices(self, each: Stated, name: str, corners: Floats) -> Ints:
        """For each cell, the choice in another column of its row, or -1."""
        found = np.full(len(corners), -1)
        for rows in self.tables[each.source.table]:
            if name in rows.values:
                own, choice = rows.cells(each.column.name), rows.cells(name)
                both = (own > ABSENT) & (choice > ABSENT)
                found[own[both]] = np.nan_to_num(corners[choice[both], 0], nan=-1)
        return found[each.cells]

    def _money(self, stated: list[Stated], corners: Floats) -> str:
        named = [each for each in stated if each.unit.currency]
        named.sort(key=lambda each: each.unit.currency in _SYMBOLS)
        currency = named[0].unit.currency if named else ""
        for each in named:
            if each.unit.currency != currency and currency not in _SYMBOLS.get(each.unit.currency, ()):
                self._disagree(each, named[0], "scxl knows no exchange rates: convert one of them, and its header.")
        scales = {each.unit.scale or 1.0 for each in stated if np.nan_to_num(corners[each.cells]).any()}
        shared = scales.pop() if len(scales) == 1 else 1.0
        for each in stated:
            if each.unit.scale:
                self._factors[each] *= each.unit.scale / shared
        return _scaled(shared, currency.upper())

    def _amounts(self, stated: list[Stated]) -> dict[str, str]:
        """The unit of each family of amounts."""
        families = Families(self.tables, stated)
        uses: defaultdict[str, list[Use]] = defaultdict(list)
        for each in stated:
            if each.shape.amount:
                uses[families.of_amount(each)].append((each, each.unit.amount, 1))
        for each in stated:
            if each.shape.per_amount:
                # "Per unit" is for each one of whatever the goods are counted in.
                unit = each.unit.per_amount
                uses[families.of_divisor(each)].append((each, "" if unit == "unit" else unit, -1))
            elif not each.shape.money and not each.shape.amount and each.unit.scale:
                self._factors[each] *= each.unit.scale
        found = {}
        for family, used in uses.items():
            scales = [(each.unit.scale if power > 0 else each.unit.per_scale) or 1.0 for each, _, power in used]
            shared = scales[0] if family == GOODS and len(set(scales)) == 1 else 1.0
            for (each, _, power), scale in zip(used, scales, strict=True):
                self._factors[each] *= (scale / shared) ** power
            base = self._agree(used, _amount_cure) if family != LOAD else ""
            found[family] = _scaled(shared, base)
        self._check_goods(uses[GOODS])
        return found

    def _check_goods(self, used: list[Use]) -> None:
        """Where no amount has a unit, that of a cost is taken for it. A truck or a Weight puts that in doubt."""
        if any(unit and power > 0 for _, unit, power in used):
            return
        for each, unit, _ in used:
            if unit in LOADS:
                self.problems.error(
                    each.address,
                    f"{each.column.name} is paid on each unit of goods, not on each {unit}. Give it for one unit; or, "
                    f'if Demand counts those, head that "Demand ({unit}s)".',
                )
        by_weight = next((each for each, unit, _ in used if unit in KG_IN), None)
        if by_weight and has_values(self.tables, "Weight"):
            self.problems.warn(
                by_weight.address,
                f"This is paid on each unit of Demand, as if that were in {by_weight.unit.per_amount}, and not on the "
                "products' Weight. If Demand counts pieces, give the cost of one piece of each product.",
            )

    def _distances(self, stated: list[Stated]) -> str:
        used: list[Use] = [(each, each.unit.length, 1) for each in stated if each.shape.length]
        used += [(each, each.unit.per_length, -1) for each in stated if each.shape.per_length]
        used.sort(key=lambda use: (use[0].column.name != "Distance", use[0].column.name != "Rate"))
        base = next((unit for _, unit, _ in used if unit), "")
        bare_rate = next((each for each, unit, _ in used if unit == "km" and each.text == "per km"), None)
        if base == "miles" and bare_rate and not bare_rate.source.unit and not has_values(self.tables, "Distance unit"):
            message = "This is taken to be per km, as Distance unit is blank, though distances are typed in miles."
            self.problems.warn(bare_rate.address, f"{message} If it is per mile, say so in its header.")
        return self._agree(used, lambda *_: "", "km" if base == "metre" else base)

    def _durations(self, stated: list[Stated]) -> str:
        used: list[Use] = [
            (each, each.unit.per_time, -1) if each.shape.length else (each, each.unit.time, 1)
            for each in stated
            if each.shape.time
        ]
        return self._agree(used, lambda *_: "Give both in hours, or both in days.")

    def _period(self, stated: list[Stated]) -> str:
        timed = [each for each in stated if each.shape.per_period and each.unit.per_time not in ("", "period")]
        length = period_length(self.periods)
        for each in timed:
            unit = each.unit.per_time
            if not length:
                if unit != timed[0].unit.per_time:
                    cure = "Give both for the same time, or list Periods whose names say how long they are, such as "
                    self._disagree(each, timed[0], f"{cure}2030, Q1 or Jan.")
            elif (times := times_in(unit, length)) is None:
                message = f'This is "{each.text}", but each period is a {length}. Give it for a whole {length}.'
                self.problems.error(each.address, message)
            elif unit != length:
                self._factors[each] *= times
                self._targets[each].append(f"per {length}, as the periods are")
                if unit == "day":
                    message = f"This is counted for every day of a {length}. If some are idle, give it per {length}."
                    self.problems.warn(each.address, message)
        if timed and not length and len(self.periods) > 1:
            message = f"Each period is taken to last one {timed[0].unit.per_time}, as their names do not say."
            self.problems.warn(timed[0].address, f"{message} If they do not, name them like 2030, Q1 or Jan.")
        return length or (timed[0].unit.per_time if timed else "")

    def _agree(self, used: list[Use], cure: Callable[[str, str], str], base: str = "") -> str:
        """Convert a family to its first unit, and give that. A column that names none is taken to be in it."""
        named = [use for use in used if use[1]]
        if not named:
            return ""
        base, converted = base or named[0][1], False
        for each, unit, power in named:
            if (factor := ratio(unit, base)) is None:
                self._disagree(each, named[0][0], cure(unit, base))
            elif factor != 1:
                converted = True
                self._factors[each] *= factor**power
                self._targets[each].append(_in_words(base, power))
        for each, unit, power in used if converted else ():
            if not unit and len(each.cells):
                message = f"{each.column.name} is taken to be {_in_words(base, power)}"
                self.problems.warn(
                    each.address, f"{message}, though other units are in use. Put its unit in its header."
                )
        return base

    def _disagree(self, each: Stated, first: Stated, cure: str) -> None:
        there = self.problems.name(first.address)
        self.problems.error(each.address, f'The unit here is "{each.text}", but {there} is in "{first.text}". {cure}')


def _in_words(unit: str, power: int) -> str:
    return f"in {unit}" if power > 0 else f"per {unit.removesuffix('s')}"


def _amount_cure(unit: str, base: str) -> str:
    if {unit, base} == {"ton", "lb"}:
        return "A ton may be 2,000 lb or 1,000 kg: write tonnes, or convert to lb."
    return f"Nothing says how many {base} make one {unit}: convert this to {base}, and its header too."


def _scaled(scale: float, unit: str) -> str:
    return unit if scale == 1 else f"{_SCALE_NAMES.get(scale, figure(scale))} {unit}".strip()
