"""Settings from the Settings sheet, from flags and from keyword arguments."""

import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from scxl.data.problems import NOWHERE, Problems, figure
from scxl.data.schema import FORMAT_VERSION, MUST_USE
from scxl.data.schema import SETTINGS as SETTINGS_TABLE
from scxl.data.settings import CO2, OBJECTIVES, SETTINGS, Setting, Settings
from scxl.reading.grid import Grid
from scxl.reading.mapping.headers import Context, heading_of, units_in_brackets
from scxl.reading.text.cells import choose, lone_number, lone_range
from scxl.reading.text.numbers import may_be_thousands
from scxl.reading.text.units import Dimensions, dimensions_of, is_unit, ratio
from scxl.reading.text.words import closest, did_you_mean, fault_of, is_note, text_of, word_key

_BY_KEY = {word_key(name): setting for name, setting in SETTINGS.items()}
_BY_KEY |= {"lambda": SETTINGS["Risk weight"], "λ": SETTINGS["Risk weight"], "alpha": SETTINGS["Certainty"]}
_OTHER_WORDS = {CO2: ("emissions", "co2e", "co2 emissions", "carbon"), "by period": ("per period", "each period")}


def setting_named(name: str) -> Setting | None:
    return _BY_KEY.get(word_key(name)) or _BY_KEY.get(word_key(re.sub(r"\(.*?\)", "", name)))


def unknown_setting(name: str) -> str:
    return f'There is no setting called "{name}".{did_you_mean(name.replace("_", " "), SETTINGS)}'


def objective_named(text: str) -> str:
    return OBJECTIVES[choose(text, tuple((name, *_OTHER_WORDS.get(name, ())) for name in OBJECTIVES))]


def split_list(value: Any) -> list[Any]:
    """The items of "a, b", of "0,5; 1" or of a Python sequence."""
    if isinstance(value, list | tuple | np.ndarray | range):
        return list(value)
    text = text_of(value).strip("[]()")
    separator = ";" if ";" in text else r",\s+" if re.search(r"\d,\d.*,\s|,\s.*\d,\d", text) else r",|\band\b"
    return [item.strip() for item in re.split(separator, text) if item.strip()]


def parse_setting(setting: Setting, value: Any) -> Any:
    """Raises ValueError with the cure."""
    if fault := fault_of(value):
        raise ValueError(fault)
    if setting.type == "choice":
        spellings = tuple((choice, *_OTHER_WORDS.get(choice, ())) for choice in setting.choices)
        return setting.choices[choose(text_of(value), spellings)]
    if setting.type == "flag":
        return bool(choose(text_of(value), MUST_USE.choices))
    if setting.type == "text":
        return value
    if setting.type == "objectives":
        names = tuple(dict.fromkeys(objective_named(text_of(item)) for item in split_list(value)))
        return names or setting.default
    if setting.type == "weights":
        return _weights(value)
    if setting.name == "Time limit" and isinstance(value, str):
        value = re.sub(r"(?i)\s*s(ec(ond)?s?)?$", "", value)
        if re.search(r"(?i)[a-df-z]", value):
            raise ValueError(f'"{value}" is not a number of seconds. Type one such as 120.')
    number = lone_range(value) if setting.type == "range" else lone_number(value)
    if isinstance(number, tuple):
        return tuple(_in_span(setting, corner) for corner in number)
    return _in_span(setting, number)


def _in_span(setting: Setting, number: float) -> float:
    if setting.name == "Discount rate" and 1 < number <= 100:
        raise ValueError(f"{number:g} is out of range. Type {number:g}% or {number / 100:g}.")
    if not (setting.low <= number <= setting.high and math.isfinite(number)):
        low = "above 0" if 0 < setting.low < 1 else f"of {figure(setting.low)} or more"
        span = f"from {figure(setting.low)} to {figure(setting.high)}" if setting.high < math.inf else low
        raise ValueError(f"{number:g} is out of range. Type a number {span}.")
    if setting.type == "whole" and not number.is_integer():
        raise ValueError(f"{number:g} is not a whole number.")
    return int(number) if setting.type == "whole" else number


def _weights(value: Any) -> tuple[tuple[str | None, float], ...]:
    """Weights in the objectives' order, or each after its objective's name."""
    items = [f"{k} {v}" for k, v in value.items()] if isinstance(value, Mapping) else split_list(value)
    weights = []
    for item in items:
        name, number = re.findall(r"(?i)^((?:co[2₂]|[a-z_ ])*)[:=]?\s*(.*)", text_of(item))[0]
        weights.append((objective_named(name) if name else None, lone_number(number)))
    if any(weight < 0 for _, weight in weights) or not sum(weight for _, weight in weights):
        raise ValueError("Weights must be 0 or more, and not all 0.")
    return tuple(weights)


def parse_overrides(overrides: Mapping[str, Any], problems: Problems) -> dict[str, Any]:
    """Settings given outside the workbook, by their proper names."""
    values = {}
    for name, value in overrides.items():
        if not (setting := setting_named(name)):
            problems.error(NOWHERE, unknown_setting(name))
        elif value is not None:
            try:
                values[setting.name] = parse_setting(setting, value)
            except ValueError as error:
                problems.error(NOWHERE, f"{setting.name}: {error}")
    return values


def locate_settings(grid: Grid) -> tuple[int, int, int]:
    """The first row below the header, and the columns of names and of values. The header may be missing."""
    for row, line in enumerate(grid.values[:50]):
        found: dict[str, int] = {}
        for at, value in enumerate(line[:50]):
            if heading := heading_of(value, SETTINGS_TABLE, Context({})):
                found.setdefault(heading.column.name, at)
        if len(found) == 2:
            return row + 1, found["Setting"], found["Value"]
    counts = [sum(bool(setting_named(text_of(value))) for value in line[:200]) for line in grid.values.T[:50]]
    names = int(np.argmax(counts)) if any(counts) else int(grid.filled.any(axis=0).argmax())
    return 0, names, names + 1


def _check_unit(setting: Setting, name: str) -> None:
    """Raises ValueError if a setting's name states a unit that its value is not read in."""
    text = units_in_brackets(name)
    unit = dimensions_of(text) or Dimensions()
    if unit.scale or unit.per_scale or (unit.time and setting.name == "Time limit"):
        plain = "in seconds" if unit.time else "in full"
        raise ValueError(f'"{text}" is not converted here. Take it out of the name, and type the value {plain}.')


def check_co2_price(grids: list[Grid], emitted_in: str, problems: Problems) -> None:
    """A price for each tonne must not be paid on each kg."""
    for grid in grids:
        first, names, values = locate_settings(grid)
        for row, line in enumerate(grid.values[first:], first):
            name, value = text_of(line[names]), text_of(line[values]) if values < len(line) else ""
            if value and setting_named(name) is SETTINGS["CO2 price"]:
                unit = dimensions_of(units_in_brackets(name) or re.sub(r"[\d.,]+", " ", value)) or Dimensions()
                if emitted_in and unit.per_amount and ratio(unit.per_amount, emitted_in) != 1:
                    message = f"CO2 price is per {unit.per_amount}, but CO2 is in {emitted_in}."
                    problems.error(grid.address(row, values), f"{message} Type the price per {emitted_in}.")


def _may_be_thousands(value: Any) -> bool:
    """As 1.200 may be, in a file whose semicolons hint at decimal commas."""
    return isinstance(value, str) and "." in value and may_be_thousands(value)


def read_settings(grids: list[Grid], problems: Problems) -> Settings:
    given: dict[str, Any] = {}
    cells: dict[str, int] = {}
    for grid in grids:
        first, names, values = locate_settings(grid)
        for row in range(first, len(grid.values)):
            name = text_of(grid.values[row, names])
            value = grid.values[row, values] if values < grid.values.shape[1] else ""
            setting = setting_named(name)
            if not text_of(value) or (not name and (text_of(value) == "-" or is_unit(text_of(value)))):
                if not setting and not is_note(name) and closest(name, SETTINGS, 0.85):
                    problems.warn(grid.address(row, names), unknown_setting(name))
            elif not name:
                problems.error(
                    grid.address(row, names), "This row has a value but no setting. Type the setting's name."
                )
            elif not setting:
                if word_key(name) != "total":
                    problems.error(grid.address(row, names), unknown_setting(name) + " Rename it, or clear the row.")
            else:
                address = grid.address(row, values)
                try:
                    _check_unit(setting, name)
                    parsed = parse_setting(setting, value)
                    if given.setdefault(setting.name, parsed) != parsed:
                        raise ValueError(f"{problems.name(cells[setting.name])} says otherwise. Delete one of them.")
                    cells.setdefault(setting.name, address)
                    if grid.separator == ";" and setting.high > 1 and _may_be_thousands(value):
                        cure = "If the point marks thousands, retype the number without it."
                        problems.warn(address, f'{setting.name}: "{value}" is read with a decimal point. {cure}')
                except ValueError as error:
                    problems.error(address, f"{setting.name}: {error}")
    if given.get("Format version", FORMAT_VERSION) > FORMAT_VERSION:
        problems.error(cells["Format version"], "This workbook was made by a newer scxl. Upgrade scxl to open it.")
        problems.raise_errors()
    return Settings(given, cells)
