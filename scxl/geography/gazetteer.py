"""The index of towns, regions, countries and ZIP codes that `building` makes. Only the parts in need are read."""

import json
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

import numpy as np

from scxl.data.arrays import Floats
from scxl.geography.globe import km_of, vectors_of

INDEX = Path(__file__).with_name("data") / "places.zip"
# A point is named after a town of at least this many people: the largest that is not much further than the nearest.
LANDMARK_PEOPLE, HARDLY_FURTHER_KM, NEIGHBOURS = 5000, 10.0, 60


class Town(NamedTuple):
    """`country` is an ISO code, and `region` GeoNames' code within it."""

    name: str
    country: str
    region: str
    latitude: float
    longitude: float
    people: int

    @property
    def country_name(self) -> str:
        return countries()[self.country].name

    @property
    def region_name(self) -> str:
        return countries()[self.country].region_names.get(self.region, "")

    def __str__(self) -> str:
        return ", ".join(dict.fromkeys(filter(None, (self.name, self.region_name, self.country_name))))


class Country(NamedTuple):
    """`keys` are its folded names. `regions` has the codes that each folded name of a region stands for."""

    name: str
    keys: list[str]
    region_names: dict[str, str]
    regions: dict[str, list[str]]


def _read(member: str) -> str:
    with ZipFile(INDEX) as archive:
        return archive.read(member).decode()


@cache
def countries() -> dict[str, Country]:
    return {code: Country(*parts) for code, parts in json.loads(_read("countries.json")).items()}


@cache
def country_codes() -> dict[str, str]:
    """By folded name."""
    return {key: code for code, country in countries().items() for key in country.keys}


def _lines(codes: Iterable[str]) -> Iterable[tuple[str, list[str]]]:
    """A line has a town's own spellings, its other names, and then its fields. The largest come first."""
    with ZipFile(INDEX) as archive:
        for code in codes:
            yield code, archive.read(f"towns/{code}.txt").decode().splitlines()


def _town(line: str, country: str) -> Town:
    _, _, name, region, latitude, longitude, people = line.split("\t")
    return Town(name, country, region, float(latitude), float(longitude), int(people))


def towns_named(keys: set[str], codes: Iterable[str]) -> dict[str, list[tuple[Town, bool]]]:
    """For each folded name, the towns of these countries that go by it, and whether it is their own name."""
    found = defaultdict(list)
    for code, lines in _lines(codes):
        for line in lines:
            own, others, _ = line.split("\t", 2)
            for key in keys.intersection(f"{own} {others}".split()):
                found[key].append((_town(line, code), key in own.split()))
    return found


@cache
def landmarks() -> list[Town]:
    """The larger towns of every country."""
    by_country = ((_town(line, code) for line in lines) for code, lines in _lines(countries()))
    return [town for towns in by_country for town in takewhile(lambda each: each.people >= LANDMARK_PEOPLE, towns)]


def nearest_towns(latitude: Floats, longitude: Floats) -> list[tuple[Town, float]]:
    """For each point, the town to name it after, and how many km away that is."""
    from scipy.spatial import KDTree

    towns = landmarks()
    north, east, people = np.array([town[3:] for town in towns]).T
    chords, near = KDTree(vectors_of(north, east)).query(vectors_of(latitude, longitude), NEIGHBOURS)
    km = km_of(chords)
    best = np.where(km <= km[:, :1] + HARDLY_FURTHER_KM, people[near], 0).argmax(axis=1)
    return [(towns[near[row, at]], float(km[row, at])) for row, at in enumerate(best)]


@cache
def zip_codes() -> dict[str, tuple[float, float]]:
    rows = (line.split("\t") for line in _read("zip-codes.txt").splitlines())
    return {code: (float(latitude), float(longitude)) for code, latitude, longitude in rows}
