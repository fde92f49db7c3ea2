"""The checked network, which nothing changes once it is read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.columns import Kind, Status
from scxl.data.located import Located
from scxl.data.problems import Problem, Severity, locate
from scxl.data.rules import Limit, Promise
from scxl.data.schema import FIELDS
from scxl.data.settings import Settings
from scxl.data.shipments import Shipments
from scxl.data.understood import Understood

Names = tuple[str | None, ...]


@dataclass(frozen=True, eq=False)
class Cells:
    """Every number of the input, with where it was typed and its role."""

    corners: Floats
    address: Ints
    role: Ints

    @cached_property
    def ranged(self) -> Mask:
        return self.corners[:, 0] < self.corners[:, 3]

    def extended(self, corners: Floats, address: Ints, role: int) -> tuple["Cells", Ints]:
        """With cells derived from others added, and their numbers."""
        cells = Cells(
            np.concatenate([self.corners, corners]),
            np.concatenate([self.address, address]),
            np.concatenate([self.role, np.full(len(corners), role, np.int8)]),
        )
        return cells, np.arange(len(self.corners), len(cells.corners), dtype=np.int32)


@dataclass(frozen=True)
class Recipe:
    product: int
    component: int
    quantity: float
    address: int


@dataclass(frozen=True)
class Judgement:
    criterion: str | None
    judge: str | None
    first: str
    second: str
    preference: tuple[float, float, float]
    address: int


@dataclass(frozen=True)
class Verdict:
    round: int
    objective: str
    improve: bool
    give_up: float
    target: float | None
    lowest_certainty: float | None
    address: int


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A supply chain and its settings. Get one from `scxl.read` or `scxl.from_frames`.

    Sites and customers are *nodes*. Each site has one or more *levels*. `values` holds, for each field
    of the schema, cell numbers with the axes (entity, product, period, scenario); an axis over which
    the field does not vary has length 1. `recipes` lists a product before its components' own recipes.

    A *band* is a row of Tariffs. Bands are in order of `band_tariff` and then of quantity, and each tariff's first
    starts at 0. A field that names a tariff holds its number plus 1, and one that names a period its number. What
    Modes says of loads and CO2 is in the fields of its lanes. `distance_unit` is km, miles, or empty if not known.
    """

    names: tuple[str, ...]
    kind: Ints
    node_address: Ints
    level_site: Ints
    level_names: Names
    lane_from: Ints
    lane_to: Ints
    lane_mode: Ints
    modes: tuple[str, ...]
    products: Names
    periods: Names
    scenarios: Names
    probability: Floats
    offered: Mask
    recipes: tuple[Recipe, ...]
    cells: Cells
    values: Mapping[str, Ints]
    judgements: tuple[Judgement, ...]
    verdicts: tuple[Verdict, ...]
    settings: Settings
    source: str
    sheets: tuple[str, ...]
    fingerprint: str = ""
    warnings: tuple[Problem, ...] = ()
    unused: tuple[str, ...] = ()
    tariffs: tuple[str, ...] = ()
    band_tariff: Ints = field(default_factory=lambda: np.zeros(0, int))
    limits: tuple[Limit, ...] = ()
    promises: tuple[Promise, ...] = ()
    distance_unit: str = ""
    understood: Understood = field(default_factory=Understood)
    located: tuple[Located, ...] = ()
    shipments: Shipments | None = None
    variants_of: "Callable[[Network], list[Variant]] | None" = None

    def __post_init__(self) -> None:
        for array in (*vars(self).values(), *self.values.values(), self.cells.corners):
            if isinstance(array, np.ndarray):
                array.flags.writeable = False

    def __repr__(self) -> str:
        counts = ", ".join(f"{n} {Kind(k).noun}s" for k, n in enumerate(np.bincount(self.kind)) if n)
        return f"<Network of {counts}, {len(self.lane_from)} lanes>"

    @property
    def shape(self) -> tuple[int, int, int]:
        """Nodes, products and periods."""
        return len(self.names), len(self.products), len(self.periods)

    @cached_property
    def status(self) -> Ints:
        status = np.where(self.exact("must_use") == 1, Status.OPEN, self.exact("status")).astype(np.int8)
        return np.where(self.exact("can_use") == 0, Status.CLOSED, status)

    @cached_property
    def sites(self) -> Ints:
        return np.flatnonzero(self.kind != Kind.CUSTOMER)

    @cached_property
    def is_source(self) -> Mask:
        """Where goods come into being: suppliers, plants, and the first DCs of a network with no plant."""
        return (self.kind <= Kind.PLANT) | self.offered.any(axis=1)

    @cached_property
    def discount(self) -> Floats:
        """What each period's money weighs."""
        return (1 + self.settings["Discount rate"]) ** -np.arange(len(self.periods), dtype=float)

    def uses(self, *fields: str) -> bool:
        """Whether any of these fields is typed anywhere."""
        return any((self.values[name] != FIELDS[name].default).any() for name in fields)

    def is_positive(self, field: str) -> Mask:
        """For each entity, whether the field is above 0 in any case."""
        return np.asarray((self.cells.corners[self.values[field], 3] > 0).any(axis=(1, 2, 3)))

    def exact(self, field: str) -> Floats:
        """A field that has one exact value for each entity."""
        return self.cells.corners[self.values[field][:, 0, 0, 0], 0]

    @cached_property
    def is_on_plane(self) -> bool:
        return not np.isnan(self.exact("x") + self.exact("y")).all()

    @cached_property
    def coordinates(self) -> Floats:
        """By node: X and Y on a plane, and else latitude and longitude. Both are NaN if either is missing."""
        found = np.column_stack([*map(self.exact, ("x", "y") if self.is_on_plane else ("latitude", "longitude"))])
        return np.where(np.isnan(found).any(axis=1, keepdims=True), np.nan, found)

    def cells_at(self, field: str, entity: Ints, product: Ints | int = 0, period: Ints | int = 0) -> Ints:
        """Cell numbers with the axes (entry, scenario); the second has length 1 if scenarios agree."""
        index = self.values[field]
        return index[entity, product if index.shape[1] > 1 else 0, period if index.shape[2] > 1 else 0]

    def lag(self, setting: str) -> int:
        return self.settings.get(setting, int(len(self.periods) > 1))

    def qualifier(self, product: int | None, period: int | None) -> str:
        """Such as " (Bikes, March)", to follow a name."""
        pairs = ((self.products, product), (self.periods, period))
        words = [str(names[at]) for names, at in pairs if at is not None and len(names) > 1]
        return f" ({', '.join(words)})" if words else ""

    def describe_lane(self, lane: int) -> str:
        mode = f" by {self.modes[self.lane_mode[lane]]}" if self.lane_mode[lane] >= 0 else ""
        return f"{self.names[self.lane_from[lane]]} to {self.names[self.lane_to[lane]]}{mode}"

    def problem(self, severity: Severity, address: int, message: str) -> Problem:
        return Problem(severity, message, *locate(address, self.sheets))

    def variants(self) -> "list[Variant]":
        """The study under each of its what-ifs. Raises InputError if their rows have faults."""
        return self.variants_of(self) if self.variants_of else []

    def with_settings(self, values: Mapping[str, Any]) -> "Network":
        return replace(self, settings=self.settings.changed(values))

    def with_corners(self, corners: Floats) -> "Network":
        return replace(self, cells=Cells(corners, self.cells.address, self.cells.role))


@dataclass(frozen=True, eq=False)
class Variant:
    """A what-if, with its rows in words. It has `errors` in place of a network if its changes make that unsound."""

    name: str
    changes: tuple[str, ...]
    net: Network | None
    errors: tuple[Problem, ...] = ()
