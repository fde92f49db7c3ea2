"""How long the periods are, where their names say so."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import cache
from itertools import pairwise

_MONTH = (
    "(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|"
    "dec(ember)?)"
)
MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_YEAR = r"(fy ?)?'?(\d\d|\d{4})"
_NAMES = {
    "year": r"(19|20|21)\d\d|(fy|cy|y|yr|year) ?\d+([-/]\d+)?",
    "quarter": rf"({_YEAR}\W*)?(q|qtr|quarter) ?[1-4](\W*{_YEAR})?",
    "month": rf"({_YEAR}\W*)?({_MONTH}|(m|month) ?\d\d?)(\W*{_YEAR})?",
    "week": rf"({_YEAR}\W*)?(w|wk|cw|kw|week) ?\d\d?(\W*{_YEAR})?",
    "day": r"day ?\d+|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?",
}
_DAYS_APART = {"day": (1, 1), "week": (7, 7), "month": (28, 31), "quarter": (89, 92), "year": (365, 366)}
# Planners count 52 weeks to the year, and 7 days to the week.
_IN_A_YEAR = {"year": 1, "quarter": 4, "month": 12, "week": 52, "day": 365}


def period_length(names: Sequence[str]) -> str:
    """Such as "month". Empty if the names do not say."""
    texts = [name.casefold() for name in names]
    for length, pattern in _NAMES.items():
        if texts and all(re.fullmatch(pattern, text) for text in texts):
            return length
    try:
        days = sorted(date.fromisoformat(text + "-01" * (len(text) == len("2030-01"))) for text in texts)
    except ValueError:
        return ""
    gaps = [(later - earlier).days for earlier, later in pairwise(days)]
    fitting = (length for length, (low, high) in _DAYS_APART.items() if all(low <= gap <= high for gap in gaps))
    return next(fitting, "") if gaps else ""


def times_in(unit: str, period: str) -> float | None:
    """How many of `unit` one period lasts. None for hours, as nothing says how many are worked."""
    if unit == period:
        return 1.0
    if {unit, period} == {"day", "week"}:
        return 7.0 if unit == "day" else 1 / 7
    return _IN_A_YEAR[unit] / _IN_A_YEAR[period] if {unit, period} <= _IN_A_YEAR.keys() else None


def _number_in(text: str, length: str) -> tuple[int | None, int]:
    """The year in a period's name, if it has one, and its number within the year."""
    if month := re.search(_MONTH, text) if length == "month" else None:
        number, rest = MONTHS.index(month[0][:3]) + 1, text
    else:
        own = re.search(r"(?<![a-z])(?:q|qtr|quarter|m|month|w|wk|cw|kw|week) ?(\d\d?)", text)
        number, rest = (int(own[1]), text.replace(own[0], " ")) if own else (0, text)
    year = re.search(r"\d{4}|\d\d", rest)
    return (int(year[0]) + 2000 * (len(year[0]) == 2) if year else None), number


def period_finder(names: Sequence[str]) -> Callable[[date], int | None] | None:
    """What tells the period that a day is in. None if the names do not say, as fiscal years do not."""
    texts, length = [name.casefold() for name in names], period_length(names)
    if length and all(re.fullmatch(r"\d{4}-\d\d(-\d\d)?", text) for text in texts):
        starts = [date.fromisoformat((text + "-01")[:10]) for text in texts]
        spans = [
            (start, min((s for s in starts if s > start), default=start + timedelta(_DAYS_APART[length][1])))
            for start in starts
        ]
        return lambda day: next((at for at, (start, end) in enumerate(spans) if start <= day < end), None)
    if length in ("", "day") or any(
        re.search(r"fy|y(ea)?r? ?\d(?!\d{3})", text) and not re.search(_MONTH, text) for text in texts
    ):
        return None
    numbers = {_number_in(text, length): at for at, text in enumerate(texts)}

    def find(day: date) -> int | None:
        week = day.isocalendar()
        within = {"year": 0, "quarter": (day.month + 2) // 3, "month": day.month, "week": week.week}[length]
        return numbers.get((week.year if length == "week" else day.year, within), numbers.get((None, within)))

    return find


def days_in(texts: Sequence[str]) -> list[date | None]:
    """Dates as 2026-03-31, 31.03.2026, or with slashes in the order that some of them show. None for any other."""
    slashed = [found for text in texts if (found := re.match(r"(\d\d?)/(\d\d?)/\d{4}", text))]
    day_first, month_first = (any(int(found[at]) > 12 for found in slashed) for at in (1, 2))
    layouts = ["%Y-%m-%d", "%d.%m.%Y", *["%d/%m/%Y" if day_first else "%m/%d/%Y"] * (day_first != month_first)]

    @cache
    def day_of(text: str) -> date | None:
        for layout in layouts:
            with suppress(ValueError):
                return datetime.strptime(text, layout).date()
        return None

    return [day_of(text.replace("T", " ").partition(" ")[0]) for text in texts]
