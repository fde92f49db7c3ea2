"""From blocks of rows to the arrays of places, modes and products."""

from collections import defaultdict

import numpy as np

from scxl.data import limits, schema
from scxl.data.arrays import Ints, Mask
from scxl.data.columns import Kind, Table
from scxl.data.network import Recipe
from scxl.data.schema import FIELDS
from scxl.reading.assembly.draft import Draft, over
from scxl.reading.assembly.names import UNKNOWN, Register
from scxl.reading.assembly.overlay import ONE_KEY, Entries
from scxl.reading.typed.rows import Rows
from scxl.reading.typed.values import BLANK


class Assembly:
    """Fills the fields of places, modes and products."""

    def __init__(self, draft: Draft, recipes: tuple[Recipe, ...]) -> None:
        self.draft, self.sizes = draft, draft.sizes
        self.tables, self.nodes, self.axes, self.problems = draft.tables, draft.nodes, draft.axes, draft.problems
        self.is_component = np.isin(np.arange(self.sizes[0]), [recipe.component for recipe in recipes])
        limits.require_combinations(len(self.nodes.kind) * int(np.prod(self.sizes)), "places")
        # What Supply and Production list for each node. The last product stands for a blank one.
        self._listed = np.zeros((len(self.nodes.kind), self.sizes[0] + 1), bool)

    def _finish(self, entity: str, count: int, *tiers: dict[str, list[Entries]]) -> None:
        """Each later tier overrides the earlier ones, however specific their rows are."""
        layers: dict[str, Ints] = {}
        for tier in tiers:
            for field, parts in tier.items():
                # Nobody means "so many of every component" by a demand that names no product.
                finished = ~self.is_component if field == "demand" else None
                layers[field] = over(self.draft.overlay(FIELDS[field], parts, count, finished), layers.get(field))
        self.draft.fill(entity, count, layers)

    def _gather(self, rows: Rows, entity: Ints, keys: Ints, into: dict[str, list[Entries]], of: str) -> None:
        for name, cells in rows.values.items():
            column = rows.table[name]
            if column.entity == of:
                into[column.field].append(Entries.of(entity, keys, cells, rows.address))

    def places(self) -> tuple[Ints, tuple[str | None, ...]]:
        """Each level's site and name."""
        own: dict[str, list[Entries]] = defaultdict(list)
        details: dict[str, list[Entries]] = defaultdict(list)
        sited = []
        count = len(self.nodes.kind)
        for table in (*schema.PLACES.values(), *schema.DETAILS):
            assert table.kind is not None
            for rows in self.tables[table]:
                node = self.nodes.match(table.kind, rows.keys[table.columns[0].name], self.problems)
                keys = self.draft.keys(rows)
                self._gather(rows, node, keys, details if table in schema.DETAILS else own, "node")
                if table in (schema.SUPPLY, schema.PRODUCTION):
                    known = (node >= 0) & (keys[0] != UNKNOWN)
                    self._listed[node[known], keys[0, known]] = True
                elif "Level" in table:
                    sited.append((rows, node, keys))
                    self._warn_of_shared_capacity(table, rows, keys)
        self._finish("node", count, self._product_prices(), own, details)
        return self._levels(sited)

    def offered(self) -> Mask:
        """By (node, product)."""
        kind, listed = self.nodes.kind, self._listed
        usual = listed[:, -1] | ~listed.any(axis=1)
        offered = listed[:, :-1].copy()
        offered[usual & (kind == Kind.SUPPLIER)] |= self.is_component
        offered[usual & (kind == Kind.PLANT)] |= self.demanded()
        return offered

    def _product_prices(self) -> dict[str, list[Entries]]:
        """A Price in Products is every customer's."""
        customers = np.flatnonzero(self.nodes.kind == Kind.CUSTOMER)
        entries = []
        for rows in self.tables[schema.PRODUCTS]:
            if "Price" in rows.values:
                keys = self.draft.keys(rows)
                keys[0] = self.axes["Product"].match(rows.keys["Name"], self.problems)
                at, node = np.repeat(np.arange(len(rows)), len(customers)), np.tile(customers, len(rows))
                entries.append(Entries.of(node, keys[:, at], rows.values["Price"][at], rows.address[at]))
        return {"price": entries} if entries else {}

    def demanded(self) -> Mask:
        wanted = (self.draft.cells.corners[:, 3] > 0)[self.draft.values["demand"]].any(axis=(0, 2, 3))
        return np.broadcast_to(wanted, self.sizes[0])

    def _warn_of_shared_capacity(self, table: Table, rows: Rows, keys: Ints) -> None:
        by_product = np.flatnonzero((keys[0] >= 0) & (rows.cells("Capacity") != BLANK))
        if len(by_product) and self.sizes[0] > 1:
            self.problems.warn(
                int(rows.address[by_product[0]]),
                f"Capacity in {table.name} is for all products together, though this row names one. A site's limit "
                "for one product goes in Supply, Production or Handling.",
            )

    def _levels(self, sited: list[tuple[Rows, Ints, Ints]]) -> tuple[Ints, tuple[str | None, ...]]:
        names = Register("Level")
        for rows, _, _ in sited:
            names.add(rows.labels("Level"))
        labels = [names.match(rows.labels("Level"), self.problems) for rows, _, _ in sited]
        of_site: dict[int, dict[int, None]] = {int(s): {} for s in np.flatnonzero(self.nodes.kind != Kind.CUSTOMER)}
        for (_, node, _), label in zip(sited, labels, strict=True):
            for site, level in zip(node[label >= 0].tolist(), label[label >= 0].tolist(), strict=True):
                of_site[site][level] = None
        pairs = [(site, level) for site, levels in of_site.items() for level in levels or [BLANK]]
        position = {pair: at for at, pair in enumerate(pairs)}
        entries: dict[str, list[Entries]] = defaultdict(list)
        for (rows, node, keys), label in zip(sited, labels, strict=True):
            spread = [
                (row, position[site, each])
                for row, (site, level) in enumerate(zip(node.tolist(), label.tolist(), strict=True))
                for each in ([level] if level >= 0 else of_site[site] or [BLANK])
            ]
            at, level_of = np.array(spread, int).reshape(-1, 2).T
            for name, cells in rows.values.items():
                if (column := rows.table[name]).entity == "level":
                    found = Entries.of(level_of, keys[:, at], cells[at], rows.address[at], ONE_KEY * (label[at] >= 0))
                    entries[column.field].append(found)
        self._finish("level", len(pairs), entries)
        level_names = tuple(names.names[level] if level >= 0 else None for _, level in pairs)
        return np.array([site for site, _ in pairs], np.int64), level_names

    def fleets(self) -> None:
        """The values of modes and of products."""
        for entity, axis, table in (("mode", "Mode", schema.MODES), ("product", "Product", schema.PRODUCTS)):
            entries: dict[str, list[Entries]] = defaultdict(list)
            for rows in self.tables[table]:
                numbers = self.axes[axis].match(rows.keys["Name"], self.problems)
                self._gather(rows, numbers, self.draft.keys(rows), entries, entity)
            self._finish(entity, max(len(self.axes[axis]), int(entity == "product")), entries)
