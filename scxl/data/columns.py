"""What a table and a column of the workbook are. `schema` lists them."""

from dataclasses import dataclass
from enum import Enum, IntEnum
from typing import Literal

# The first cells of every network hold the defaults.
ZERO, ONE, UNLIMITED, ABSENT = range(4)
DEFAULTS = (0.0, 1.0, float("inf"), float("nan"))

Entity = Literal["node", "level", "lane", "mode", "product", "band", "limit", "promise", "study", "shipment"]
AXES = ("Product", "Period", "Scenario")


class Kind(IntEnum):
    """The kinds of place, in the order in which goods pass through them."""

    SUPPLIER = 0
    PLANT = 1
    DC = 2
    CUSTOMER = 3
    COLLECTION = 4
    RECOVERY = 5
    RECYCLING = 6

    @property
    def title(self) -> str:
        """As in a cost matrix's name."""
        return "DC" if self is Kind.DC else self.name.title()

    @property
    def noun(self) -> str:
        """As in a sentence."""
        return "DC" if self is Kind.DC else self.name.lower() + " centre" * (self > Kind.CUSTOMER)

    @property
    def table(self) -> str:
        return f"{self.noun[0].upper()}{self.noun[1:]}s"


SITE_KINDS = tuple(kind for kind in Kind if kind is not Kind.CUSTOMER)
LEGAL_LANES = (
    (Kind.SUPPLIER, Kind.PLANT),
    (Kind.PLANT, Kind.PLANT),
    (Kind.PLANT, Kind.DC),
    (Kind.PLANT, Kind.CUSTOMER),
    (Kind.DC, Kind.DC),
    (Kind.DC, Kind.CUSTOMER),
    (Kind.CUSTOMER, Kind.COLLECTION),
    (Kind.COLLECTION, Kind.RECOVERY),
    (Kind.COLLECTION, Kind.RECYCLING),
    (Kind.RECOVERY, Kind.DC),
)


class Status(IntEnum):
    CONSIDER = 0
    OPEN = 1
    CLOSED = 2


class RatePer(IntEnum):
    """What a lane's Rate is paid on, for each unit of distance."""

    UNIT = 0
    WEIGHT = 1
    VOLUME = 2
    LOAD = 3


class Measure(IntEnum):
    """What a limit counts."""

    FLOW = 0
    WEIGHT = 1
    VOLUME = 2
    LANES = 3
    SITES = 4
    CO2 = 5


class Type(Enum):
    """What a column takes; the value is how the reference page says it."""

    NAME = "a name"
    RANGE = "a number or a range"
    POSITIVE = "a number or a range above 0"
    SIGNED_RANGE = "a number or a range, which may be negative"
    EXACT = "a number"
    SHARE = "a share from 0 to 1"
    SIGNED = "a number, which may be negative"
    CHOICE = "a choice"


class Role(IntEnum):
    """Which way a number hurts, and which unit it is in."""

    OTHER = 0
    COST = 1
    PRICE = 2
    CAPACITY = 3
    DEMAND = 4


@dataclass(frozen=True)
class Column:
    """One column.

    `field` is its key in `Network.values`, `entity` what it belongs to, and `varies` the axes over
    which it may differ. Each choice lists its spellings, the proper one first; its position is its value.
    """

    name: str
    help: str
    type: Type = Type.NAME
    field: str = ""
    entity: Entity = "node"
    default: int = ZERO
    varies: tuple[str, ...] = ()
    role: Role = Role.OTHER
    synonyms: tuple[str, ...] = ()
    choices: tuple[tuple[str, ...], ...] = ()
    required: bool = False


@dataclass(frozen=True)
class Table:
    """One table. `wide` names the value that a column headed by a product, period or scenario holds."""

    name: str
    help: str
    columns: tuple[Column, ...]
    synonyms: tuple[str, ...] = ()
    kind: Kind | None = None
    wide: str = ""

    def __getitem__(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    def __contains__(self, name: str) -> bool:
        return any(column.name == name for column in self.columns)

    def __hash__(self) -> int:
        return hash(self.name)
