"""All the rows of one what-if, each applied at the step of the assembly that it belongs to."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from scxl.data import schema
from scxl.data.arrays import Ints, Mask
from scxl.data.columns import ABSENT, Type
from scxl.data.network import Network
from scxl.reading.assembly.draft import Draft
from scxl.reading.assembly.groups import Groups, read_groups
from scxl.reading.assembly.lane_values import Lanes
from scxl.reading.assembly.what_ifs.changes import Change, WhatIfError
from scxl.reading.assembly.what_ifs.on_fields import change_lanes, change_places, lane_cases, sets_price
from scxl.reading.assembly.what_ifs.on_rows import add_lane, change_rows


def _is_for_places(change: Change) -> bool:
    return change.table.kind is not None and change.column.type is not Type.NAME and bool(change.column.field)


def _is_for_lanes(change: Change) -> bool:
    is_figure = change.column.type is not Type.NAME and bool(change.column.field)
    return change.table in (schema.LANES, schema.LANE_RATES) and is_figure


def _each(draft: Draft, changes: Iterable[Change], apply: Callable[[Change], None]) -> None:
    """A name that is not known is the fault to report, and not that nothing matches it."""
    for change in changes:
        count = len(draft.problems.all())
        try:
            apply(change)
        finally:
            if unknown := [each for each in draft.problems.all()[count:] if each.severity == "error"]:
                raise WhatIfError(unknown)


@dataclass
class Edits:
    """`base` is the unchanged study."""

    changes: list[Change]
    base: Network
    _left: list[Change] = field(default_factory=list)

    def on_rows(self, draft: Draft) -> None:
        groups = read_groups(draft)

        def apply(change: Change) -> None:
            if sets_price(change) and not self._is_priced(draft, groups, change):
                add_lane(draft, groups, change)
            elif _is_for_places(change) or _is_for_lanes(change):
                self._left.append(change)
            else:
                change_rows(draft, groups, change)

        _each(draft, self.changes, apply)

    def _is_priced(self, draft: Draft, groups: Groups, change: Change) -> bool:
        cases = lane_cases(draft, groups, change, self.base.lane_from, self.base.lane_to)
        return bool((cases & (self.base.values[change.column.field] > ABSENT)).any())

    def on_places(self, draft: Draft, groups: Groups, level_site: Ints, is_component: Mask) -> None:
        changes = filter(_is_for_places, self._left)
        _each(draft, changes, lambda change: change_places(draft, groups, change, level_site, is_component))

    def on_lanes(self, draft: Draft, groups: Groups, lanes: Lanes) -> None:
        _each(draft, filter(_is_for_lanes, self._left), lambda change: change_lanes(draft, groups, change, lanes))
