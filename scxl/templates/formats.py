"""Which Format version a table, a column or a setting needs.

A workbook carries the lowest that covers it, so that an older scxl opens all that it can read, and refuses the rest.
"""

from collections.abc import Iterable

from scxl.data import schema
from scxl.data.columns import Table
from scxl.data.settings import CO2

FIRST, PLANNING = 1, 2
_SETTINGS = ("Site timing", "Discount rate", "Inbound weight")


def format_of_table(table: Table, columns: Iterable[str] = ()) -> int:
    is_later = table in schema.NEWER_TABLES or any(schema.is_newer(table, table[name]) for name in columns)
    return PLANNING if is_later else FIRST


def format_of_setting(name: str, value: object = None) -> int:
    return PLANNING if name in _SETTINGS or name.startswith("Greenfield") or CO2 in f"{name} {value}".lower() else FIRST
