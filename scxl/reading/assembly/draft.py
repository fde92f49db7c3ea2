"""What the steps from rows to a network share: the tables, the names, and the cells so far."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.columns import AXES, Column, Role
from scxl.data.located import Located
from scxl.data.network import Cells
from scxl.data.schema import FIELDS
from scxl.reading.assembly.names import Nodes, Register
from scxl.reading.assembly.overlay import Entries, overlay
from scxl.reading.held import HeldProblems
from scxl.reading.typed.rows import Rows
from scxl.reading.typed.tables import Tables
from scxl.reading.typed.values import BLANK


@dataclass
class Draft:
    """`values` fills field by field. `version` is the Format version that the workbook states, if it states one.

    All distances and rates are in `distance_unit`, which is empty if nothing says what it is.
    """

    tables: Tables
    nodes: Nodes
    axes: dict[str, Register]
    cells: Cells
    problems: HeldProblems
    version: int | None
    distance_unit: str = ""
    values: dict[str, Ints] = field(default_factory=dict)
    located: dict[int, Located] = field(default_factory=dict)
    # The places that have an error for lack of coordinates.
    unplaced: set[int] = field(default_factory=set)

    def copy(self) -> "Draft":
        """One to assemble apart from this, whose rows and problems so far it has."""
        tables = defaultdict(list, {table: [rows.copy() for rows in blocks] for table, blocks in self.tables.items()})
        return replace(self, tables=tables, problems=self.problems.copy(), values={}, located={}, unplaced=set())

    @property
    def sizes(self) -> tuple[int, ...]:
        return tuple(max(len(self.axes[axis]), 1) for axis in AXES)

    def keys(self, rows: Rows) -> Ints:
        """Each row's product, period and scenario, BLANK for all."""
        return np.array([self.axes[axis].match(rows.labels(axis), self.problems, wildcard=True) for axis in AXES])

    def overlay(self, column: Column, parts: list[Entries], count: int, for_all_products: Mask | None = None) -> Ints:
        return overlay(column, parts, count, self.sizes, self.cells, self.problems, for_all_products)

    def exact_cells(self, numbers: Floats | Ints, address: Ints) -> Ints:
        """New cells for numbers that were worked out, not typed."""
        self.cells, cells = self.cells.extended(numbers[:, None] * np.ones(4), address, Role.OTHER)
        return cells

    def fill(self, entity: str, count: int, layers: Mapping[str, Ints]) -> None:
        """Set every field of an entity, to its default where `layers` leaves it BLANK."""
        for name, column in FIELDS.items():
            if column.entity == entity:
                default = np.broadcast_to(np.int32(column.default), (count, 1, 1, 1))
                self.values[name] = over(layers[name], default) if name in layers else default

    def fill_from_rows(self, entity: str, listed: list[tuple[Rows, int]]) -> None:
        """The fields of an entity of which each row is one."""
        layers = {
            name: np.array([rows.cells(column.name)[row] for rows, row in listed], np.int32).reshape(-1, 1, 1, 1)
            for name, column in FIELDS.items()
            if column.entity == entity
        }
        self.fill(entity, len(listed), layers)


def over(upper: Ints, lower: Ints | None) -> Ints:
    """The upper cells, with the lower ones showing where those are BLANK."""
    return upper if lower is None else np.where(upper != BLANK, upper, lower)
