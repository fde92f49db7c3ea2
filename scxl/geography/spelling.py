"""What two spellings of one place's name share."""

import re
import unicodedata

# Letters that Unicode does not take apart into a plain letter and an accent.
_PLAIN = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"})
_WRITTEN_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_SHORT = {"saint": "st", "sankt": "st", "sint": "st", "sainte": "ste", "fort": "ft", "mount": "mt", "and": ""}
_WORD = re.compile(r"[^\W_]+")


def fold(name: str) -> str:
    """Without case, accents, spaces and punctuation, so that Saint-Étienne and ST ETIENNE are one."""
    text = name.casefold()
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text.translate(_PLAIN)) if not unicodedata.combining(c))
    return "".join(_SHORT.get(word, word) for word in _WORD.findall(text))


def spellings(name: str) -> list[str]:
    """The folded name, and the same as it is typed on a keyboard without its accents: munchen and muenchen."""
    return [key for key in dict.fromkeys((fold(name), fold(name.casefold().translate(_WRITTEN_OUT)))) if key]
