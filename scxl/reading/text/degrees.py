"""Coordinates as people copy them from maps: 48°51'24"N, N 48 51.4, or 74.0 W."""

import re

_NUMBER = r"\d+(?:[.,]\d+)?"
_COORDINATE = re.compile(
    rf"(?P<before>[NSEW])? ?(?P<sign>[-−+])?(?P<degrees>{_NUMBER}) ?(?:°|º|˚|DEG|:)? ?"
    rf"(?:(?<!\d)(?P<minutes>{_NUMBER}) ?['′’:]? ?(?:(?<!\d)(?P<seconds>{_NUMBER}) ?(?:\"|″|”|''|′′)?)?)?"
    r" ?(?P<after>[NSEW])?"
)
_SIDES = {"latitude": "NS", "longitude": "EW"}


def degrees_in(text: str, field: str) -> float | None:
    """None for a plain number, and for text that is no coordinate. Raises ValueError for one that cannot be right."""
    parts = _COORDINATE.fullmatch(text.upper()) if field in _SIDES else None
    if not parts or not re.search("[NSEW°º˚]", text.upper()):
        return None
    side = (parts["before"] or "") + (parts["after"] or "")
    degrees, minutes, seconds = (
        float((parts[name] or "0").replace(",", ".")) for name in ("degrees", "minutes", "seconds")
    )
    is_negative = parts["sign"] in ("-", "−")
    if len(side) == 1 and side not in _SIDES[field]:
        raise ValueError(f'"{text}" is not a {field}. Are the two columns swapped?')
    if len(side) > 1 or (side and is_negative):
        raise ValueError(f'"{text}" gives its side twice. Keep either the minus sign or one letter.')
    if max(minutes, seconds) >= 60:
        raise ValueError(f'"{text}" has 60 or more minutes or seconds. Type it in degrees, such as 48.85.')
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if is_negative or side in ("S", "W") else 1)
