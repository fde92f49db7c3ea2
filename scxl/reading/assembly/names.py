"""The names of places, products, periods, scenarios and modes, and matching typed names to them."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from scxl.data import schema
from scxl.data.arrays import Ints
from scxl.data.columns import Kind
from scxl.data.network import Names
from scxl.data.problems import Problems
from scxl.data.schema import AXIS_TABLES
from scxl.reading.text.periods import MONTHS
from scxl.reading.text.words import closest, did_you_mean, name_key
from scxl.reading.typed.families import has_values
from scxl.reading.typed.rows import Labels, Rows
from scxl.reading.typed.tables import Tables
from scxl.reading.typed.values import BLANK

UNKNOWN = -2
MOST_SUGGESTIONS = 20
ALL_WORDS = ("*", "all", "(all)", "any")


@dataclass
class Register:
    """Names in order, each with the cell that first gave it. `table` is where they are declared."""

    table: str
    names: list[str] = field(default_factory=list)
    address: list[int] = field(default_factory=list)
    number: dict[str, int] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.names)

    def add(self, labels: Labels, but: tuple[str, ...] = ()) -> None:
        for code, row in labels.first_rows().items():
            if (key := name_key(labels.texts[code])) not in self.number and key not in but:
                self.number[key] = len(self.names)
                self.names.append(labels.texts[code])
                self.address.append(int(labels.address[row]))

    def declare(self, rows: Rows) -> None:
        """Add the names of a table's own rows. An ID stands for its row's name, unless it is a name itself."""
        self.add(rows.keys["Name"])
        codes = rows.labels("ID")
        for row in np.flatnonzero(codes.codes != BLANK).tolist():
            name = name_key(rows.keys["Name"].text(row) or "")
            self.number.setdefault(name_key(codes.text(row) or ""), self.number[name])

    def numbers(self, labels: Labels) -> list[int]:
        """One for each of the texts."""
        return [self.number.get(name_key(text), UNKNOWN) for text in labels.texts]

    def match(self, labels: Labels, problems: Problems, wildcard: bool = False) -> Ints:
        """Each row's number: BLANK where blank, and UNKNOWN, with an error, where the name is not here."""
        numbers = self.numbers(labels)
        reported = 0
        for code, row in labels.first_rows().items():
            text = labels.texts[code]
            if numbers[code] == UNKNOWN and wildcard and name_key(text) in ALL_WORDS:
                numbers[code] = BLANK
            elif numbers[code] == UNKNOWN:
                reported += 1
                hint = did_you_mean(text, self.names) if reported <= MOST_SUGGESTIONS else ""
                message = f'"{text}" is not in {self.table}.{hint} Correct the name, or add it to {self.table}.'
                problems.error(int(labels.address[row]), message)
        return labels.mapped(numbers)

    def or_unnamed(self) -> Names:
        return tuple(self.names) or (None,)


@dataclass(frozen=True)
class Nodes:
    """Sites and customers, numbered kind by kind."""

    of_kind: dict[Kind, Register]

    def start(self, kind: Kind) -> int:
        return sum(len(self.of_kind[earlier]) for earlier in Kind if earlier < kind)

    def match(self, kind: Kind, labels: Labels, problems: Problems) -> Ints:
        numbers = self.of_kind[kind].match(labels, problems)
        return np.where(numbers >= 0, numbers + self.start(kind), UNKNOWN)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for kind in Kind for name in self.of_kind[kind].names)

    @cached_property
    def kind(self) -> Ints:
        return np.repeat(np.array(list(Kind), np.int8), [len(self.of_kind[kind]) for kind in Kind])

    @property
    def address(self) -> Ints:
        return np.array([at for kind in Kind for at in self.of_kind[kind].address], np.int64)


def find_nodes(tables: Tables, declared: set[Kind], problems: Problems) -> Nodes:
    """A kind with no table of its own takes its names from the matrices, or customers from Demand."""
    registers = {kind: Register(kind.table) for kind in Kind}
    for kind, register in registers.items():
        for rows in tables[schema.PLACES[kind]]:
            register.declare(rows)
        if kind is Kind.CUSTOMER and kind not in declared and tables[schema.DEMAND]:
            register.table = schema.DEMAND.name
            for rows in tables[schema.DEMAND]:
                register.add(rows.keys["Customer"])
        elif kind not in declared:
            bare = not register.names
            for rows in tables[schema.LANES]:
                for end, each in zip(("From", "To"), rows.kinds or (), strict=False):
                    if each is kind:
                        register.add(rows.keys[end])
            if bare and register.names and kind is not Kind.CUSTOMER:
                problems.warn(
                    register.address[0],
                    f"No table lists the {kind.noun}s, so they have no limits or costs. "
                    f"Add a sheet called {kind.table}.",
                )
    if not registers[Kind.CUSTOMER].names and shipments_are_demand(tables):
        sites = tuple(key for register in registers.values() for key in register.number)
        for rows in tables[schema.SHIPMENTS]:
            registers[Kind.CUSTOMER].add(rows.keys["To"], but=sites)
    return Nodes(registers)


def shipments_are_demand(tables: Tables) -> bool:
    return bool(tables[schema.SHIPMENTS]) and not has_values(tables, "Demand")


def find_axes(tables: Tables, problems: Problems) -> dict[str, Register]:
    """Products, periods and modes that have no table are those that the other tables name."""
    axes = {}
    groups = tuple(name_key(text) for rows in tables[schema.GROUPS] for text in rows.keys["Group"].texts)
    for axis, table in AXIS_TABLES.items():
        register = axes[axis] = Register(table.name)
        for rows in tables[table]:
            register.declare(rows)
        if register.names or axis == "Scenario":
            continue
        columns = (axis, "Component") if axis == "Product" else (axis,)
        order = sorted(tables, key=lambda table: table not in (schema.DEMAND, schema.CUSTOMERS))
        # A rule only picks from what there is, so a name that only it has is a slip.
        naming = [table for table in order if table not in schema.NEWER_TABLES]
        naming += [schema.SHIPMENTS] * (axis != "Mode" and shipments_are_demand(tables))
        for rows in (rows for table in naming for rows in tables[table]):
            takes_groups = axis == "Product" and rows.table in (schema.LANES, schema.LANE_RATES)
            for column in columns:
                register.add(rows.labels(column), but=ALL_WORDS + groups * takes_groups)
        if axis == "Period":
            axes[axis] = _in_time_order(register)
        if axis == "Product":
            _warn_of_lookalikes(register, problems)
    return axes


def _in_time_order(periods: Register) -> Register:
    """Dates, numbered names and months sort themselves; other names stay as they first appear."""
    keys = [name_key(name) for name in periods.names]
    numbers = [[int(n) for n in re.findall(r"\d+", key)] for key in keys]
    alike = len({re.sub(r"\d+", "", key) for key in keys}) == 1
    year_first = all(len(found) == 1 or (found and found[0] > 999) for found in numbers)
    if alike and year_first:
        order = sorted(range(len(keys)), key=numbers.__getitem__)
    elif all(key[:3] in MONTHS and len(found) == 1 for key, found in zip(keys, numbers, strict=True)):
        order = sorted(range(len(keys)), key=lambda i: (numbers[i], MONTHS.index(keys[i][:3])))
    else:
        return periods
    names, address = [periods.names[i] for i in order], [periods.address[i] for i in order]
    return Register(periods.table, names, address, {name_key(name): i for i, name in enumerate(names)})


def _warn_of_lookalikes(products: Register, problems: Problems) -> None:
    """With no Products table, a slip of the hand makes a new product."""
    for at, name in enumerate(products.names[:200]):
        digits = re.findall(r"\d+", name)
        earlier = [o for o in products.names[:at] if re.findall(r"\d+", o) == digits and o[:-1] != name[:-1]]
        if twin := closest(name, earlier, 0.87):
            problems.warn(
                products.address[at],
                f'"{name}" counts as a product of its own. Did you mean "{twin}"? A Products sheet would settle it.',
            )
