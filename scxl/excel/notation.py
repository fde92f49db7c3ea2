"""Addresses, lists and number formats, as Excel reads them from another process: in the planner's own locale."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from scxl.data.problems import column_letters
from scxl.report.pages.page import SHEET_ROWS, Area

SHEET_COLUMNS = 16_384
LONGEST_ADDRESS = 255
# Quoted and escaped text is matched only so that it is passed over.
_FORMAT_PARTS = re.compile(r'"[^"]*"|\\.|General|[.,]')


@dataclass(frozen=True)
class Notation:
    """`between_areas` is None where a range cannot have several areas."""

    decimal: str = "."
    thousands: str = ","
    general: str = "General"
    between_items: str = ","
    between_areas: str | None = None

    @property
    def is_english(self) -> bool:
        return (self.decimal, self.thousands, self.general) == (".", ",", "General")

    def number_format(self, english: str) -> str:
        local = {".": self.decimal, ",": self.thousands, "General": self.general}
        return _FORMAT_PARTS.sub(lambda part: local.get(part[0], part[0]), english)

    def unions(self, areas: Iterable[Area]) -> list[list[str]]:
        """The areas' addresses, in as few groups as will each make one range."""
        groups: list[list[str]] = []
        for address in map(address_of, areas):
            if groups and self.between_areas and len(",".join([*groups[-1], address])) <= LONGEST_ADDRESS:
                groups[-1].append(address)
            else:
                groups.append([address])
        return groups


def address_of(area: Area) -> str:
    top, left, bottom, right = area
    if (top, bottom) == (1, SHEET_ROWS):
        return f"{column_letters(left)}:{column_letters(right)}"
    first, last = f"{column_letters(left)}{top}", f"{column_letters(right)}{bottom}"
    return first if first == last else f"{first}:{last}"


def area_at(address: str) -> Area:
    """The first area of an address, which may be whole rows or columns."""
    corners = re.split("[,;]", address.replace("$", ""))[0].split(":")
    (left, top), (right, bottom) = (_corner(corner) for corner in (corners[0], corners[-1]))
    return top or 1, left or 1, bottom or SHEET_ROWS, right or SHEET_COLUMNS


def _corner(text: str) -> tuple[int, int]:
    """The column and the row, each 0 if it is left out."""
    letters, column = text.rstrip("0123456789"), 0
    for letter in letters:
        column = column * 26 + ord(letter) - ord("A") + 1
    return column, int(text[len(letters) :] or 0)
