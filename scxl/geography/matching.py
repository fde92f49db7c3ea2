"""From what a planner typed to a point. A name matches exactly or not at all; near misses are only suggested."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np

from scxl.data.problems import listing
from scxl.geography import gazetteer
from scxl.geography.gazetteer import Town, countries, country_codes
from scxl.geography.globe import km_of, vectors_of
from scxl.geography.spelling import fold

# Of several towns, the largest is taken if it has this many times the people of the next.
CLEARLY_LARGER = 5
# Nobody means a village by the name of a town in the same region that is so many times as large. A village whose
# size is not known counts as one of the least size that the data lists.
DWARFING, LEAST_PEOPLE = 100, 500
# Namesakes within this many km are one place, such as a city and its old town.
SAME_PLACE_KM = 25
# A ZIP code this far from its town is taken for a slip in one of the two.
FAR_FROM_TOWN_KM = 80
# A column in which fewer entries than this are real regions holds the planner's own, such as sales regions.
REAL_REGIONS = 0.6
MOST_CANDIDATES, MOST_SUGGESTED = 6, 20
WITH_ZIP_CODES = ("US", "PR", "GU", "VI", "AS", "MP")
OR_COORDINATES = "or type its Latitude and Longitude."
ASSUMED_US = "Postal codes with no Country are taken for US ZIP codes. Fill in Country to confirm it."
Named = dict[str, list[tuple[Town, bool]]]


@dataclass(frozen=True)
class Typed:
    """A blank is empty text."""

    city: str
    state: str
    region: str
    country: str
    postal_code: str

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.city, self.state, self.region, self.postal_code, self.country)))


@dataclass(frozen=True)
class Match:
    """With no `town`, `remark` says why and `column` where. With one, a remark is a doubt."""

    town: Town | None
    remark: str = ""
    column: str = "City"
    zip_code: str = ""


def find(places: Sequence[Typed]) -> list[Match]:
    places = _without_own_regions(places)
    distinct = list(dict.fromkeys(places))
    with_city = [each for each in distinct if each.city]
    codes = {_country(each) for each in with_city}
    keys = {fold(name) for each in with_city for name in (each.city, each.city.split(",")[0])}
    named = gazetteer.towns_named(keys, countries() if None in codes else filter(None, codes))
    found = _with_suggestions(_with_towns_of_zip_codes({each: _match(each, named) for each in distinct}))
    return [found[each] for each in places]


def _country(typed: Typed) -> str | None:
    """None if none is typed, and empty if it is not known."""
    return country_codes().get(fold(typed.country), "") if typed.country else None


def _without_own_regions(places: Sequence[Typed]) -> Sequence[Typed]:
    """So that the sales region NE does not move Syracuse to Nebraska."""

    def is_real(region: str, code: str | None) -> bool:
        return any(fold(region) in countries()[each].regions for each in ([code] if code else countries()))

    pairs = {(each.region, _country(each)) for each in places if each.region}
    if sum(is_real(*pair) for pair in pairs) >= REAL_REGIONS * len(pairs):
        return places
    return [replace(each, region="") for each in places]


def _match(typed: Typed, named: Named) -> Match:
    code = _country(typed)
    if code == "":
        near = get_close_matches(fold(typed.country), country_codes(), 1)
        hint = f' Did you mean "{countries()[country_codes()[near[0]]].name}"?' if near else ""
        return Match(None, f'"{typed.country}" is not a country.{hint} Type its name, or a code such as DE.', "Country")
    towns = _namesakes(typed.city, code, named)
    if typed.postal_code and (match := _by_zip_code(typed, code, towns)):
        return match
    if not typed.city:
        message = "Only US postal codes are known. Type the City and the Country too,"
        return Match(None, f"{message} {OR_COORDINATES}", "Postal code")
    if not towns:
        return Match(None)
    for column, region in (("State", typed.state), ("Region", typed.region)):
        if inside := [town for town in towns if _lies_in(town, region)]:
            towns = inside
        elif fold(region) in countries()[towns[0].country].regions:
            there = listing((f'"{town}"' for town in _apart(towns)), MOST_CANDIDATES)
            message = f'No town called "{typed.city}" is known in {region}, only {there}. Correct it,'
            return Match(None, f"{message} {OR_COORDINATES}", column)
    return _largest(typed, _apart(towns))


def _namesakes(city: str, code: str | None, named: Named) -> list[Town]:
    """The largest first. What follows a comma may be a region or a country, as in "Portland, OR"."""
    name, *within = city.split(",")
    found = named.get(fold(city)) or [
        (town, is_own)
        for town, is_own in named.get(fold(name), ())
        if all(_lies_in(town, part) or country_codes().get(fold(part)) == town.country for part in within)
    ]
    found = [(town, is_own) for town, is_own in found if code in (None, town.country)]
    # Another name may be an old or a foreign one, so it does not count against a larger town's own.
    own = max((town.people for town, is_own in found if is_own), default=0)
    towns = (town for town, is_own in found if is_own or town.people >= own)
    return sorted(towns, key=lambda town: -town.people)


def _lies_in(town: Town, region: str) -> bool:
    return town.region in countries()[town.country].regions.get(fold(region), ())


def _km(one: Sequence[float], other: Sequence[float]) -> float:
    start, end = vectors_of(*np.transpose([one, other]))
    return float(km_of(np.array(math.dist(start, end))))


def _apart(towns: list[Town]) -> list[Town]:
    kept: list[Town] = []
    for town in towns[: 2 * MOST_CANDIDATES]:
        if all(_km(town[3:5], other[3:5]) > SAME_PLACE_KM for other in kept):
            kept.append(town)
    return kept + towns[2 * MOST_CANDIDATES :]


def _largest(typed: Typed, towns: list[Town]) -> Match:
    if len(towns) == 1:
        return Match(towns[0])
    in_one_country = len({town.country for town in towns}) == 1
    cure = "Type its State or Region" if in_one_country else "Type its Country" + " and Region" * (not typed.region)
    is_clear = towns[0].people >= CLEARLY_LARGER * max(towns[1].people, 1)
    if str(towns[0]) == str(towns[1]):
        if towns[0].people >= DWARFING * max(towns[1].people, LEAST_PEOPLE):
            return Match(towns[0])
        sizes = f"of {towns[0].people:,} and {towns[1].people:,} people"
        twins = f'There are two places called "{towns[0]}", {sizes}.'
        if is_clear:
            return Match(towns[0], f"{twins} The larger is taken. If that is wrong, type Latitude and Longitude.")
        return Match(None, f"{twins} Type Latitude and Longitude to say which.")
    if is_clear:
        doubt = f'"{typed.city}" is taken for "{towns[0]}", which is far larger than "{towns[1]}".'
        return Match(towns[0], f"{doubt} {cure} if that is wrong.")
    candidates = listing((f'"{town}" ({town.people:,} people)' for town in towns), MOST_CANDIDATES, "or")
    return Match(None, f'"{typed.city}" could be {candidates}. {cure}, {OR_COORDINATES}')


def _by_zip_code(typed: Typed, code: str | None, towns: list[Town]) -> Match | None:
    """None leaves it to the town."""
    digits = re.fullmatch(r"(\d{3,5})(?:[- ]?\d{4})?", typed.postal_code)
    if code not in (None, *WITH_ZIP_CODES) or (code is None and not digits):
        return None
    # Excel drops the leading zeros of a number.
    zip_code = digits[1].zfill(5) if digits else ""
    if digits and typed.postal_code.isdecimal() and len(typed.postal_code) > 5:
        zip_code = typed.postal_code.zfill(9)[:5]
    if (point := gazetteer.zip_codes().get(zip_code)) is None:
        fault = f'"{typed.postal_code}" is not a US ZIP code. Correct it, or type the City and the Country.'
        return None if typed.city else Match(None, fault, "Postal code")
    agrees = any(_km(point, town[3:5]) <= FAR_FROM_TOWN_KM for town in towns)
    if code is None and towns and not agrees:
        return None
    doubt = ASSUMED_US * (code is None and not agrees)
    if towns and not agrees:
        doubt = f'ZIP code {zip_code} is far from any town called "{typed.city}". The code was used. Correct one.'
    return Match(Town("", "US", "", *point, 0), doubt, "Postal code", zip_code)


def _with_towns_of_zip_codes(found: dict[Typed, Match]) -> dict[Typed, Match]:
    """A code keeps its own point, and is shown with the town that it is in or near."""
    points = {typed: match.town for typed, match in found.items() if match.town and match.zip_code}
    if not points:
        return found
    nearest = gazetteer.nearest_towns(*np.array([town[3:5] for town in points.values()]).T)
    for (typed, point), (town, _) in zip(points.items(), nearest, strict=True):
        found[typed] = replace(found[typed], town=town._replace(latitude=point.latitude, longitude=point.longitude))
    return found


def _with_suggestions(found: dict[Typed, Match]) -> dict[Typed, Match]:
    unknown = [typed for typed, match in found.items() if not (match.town or match.remark)]
    for number, typed in enumerate(unknown):
        code = _country(typed)
        where = f" in {countries()[code].name}" if code else ""
        near = _near_misses(typed.city.split(",")[0], code) if number < MOST_SUGGESTED else []
        quoted = [f'"{town}"' for town in near]
        hint = f" Did you mean {listing(quoted, last='or')}?" * bool(near)
        cure = f"Correct it, or name a larger town nearby, {OR_COORDINATES}"
        found[typed] = Match(None, f'No town called "{typed.city}" is known{where}.{hint} {cure}')
    return found


def _near_misses(city: str, code: str | None) -> list[Town]:
    """Towns of a like name; or else those of this very name in other countries."""
    key = fold(city)
    alike = [
        town for town in gazetteer.landmarks() if code in (None, town.country) and abs(len(town.name) - len(key)) < 4
    ]
    by_key = {fold(town.name): town for town in sorted(alike, key=lambda town: town.people)}
    elsewhere = [town for town in gazetteer.landmarks() if town.name.casefold() == city.casefold()]
    near = [by_key[each] for each in get_close_matches(key, by_key, 3, 0.75)]
    return list(dict.fromkeys(sorted(elsewhere, key=lambda town: -town.people)[:2] + near))
