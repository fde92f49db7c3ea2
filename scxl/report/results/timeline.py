"""When each site opens, changes size and closes."""

from collections import defaultdict
from typing import Any

import numpy as np

from scxl.analysis.sweep import site_names
from scxl.data.arrays import Ints, Mask
from scxl.data.network import Network
from scxl.data.plan import Plan
from scxl.data.problems import listing
from scxl.report.pages.facts import Fact

CLOSED = -1
OPENS, CLOSES = "Opens", "Closes"
MOST_NAMES = 30


def is_phased(net: Network) -> bool:
    """Whether the sites may differ between periods."""
    return len(net.periods) > 1 and (net.settings["Site timing"] == "by period" or net.uses("earliest_period"))


def levels_by_period(net: Network, plan: Plan) -> Ints:
    """The level that is on, or CLOSED, by (node, period)."""
    levels = np.full((len(net.names), len(net.periods)), CLOSED)
    level, period = np.nonzero(plan.on)
    levels[net.level_site[level], period] = level
    return levels


def count_open(net: Network, plan: Plan, among: Mask | bool = True) -> int:
    """The sites that are open at any time. One that changes size counts once."""
    return len(np.unique(net.level_site[plan.chosen & among]))


def changes(net: Network, plan: Plan) -> dict[tuple[int, int], str]:
    """What happens to a site at the start of a period. The first period is set against Today, for kinds so marked."""
    if not is_phased(net):
        return {}
    levels, today = levels_by_period(net, plan), np.flatnonzero(net.exact("today") == 1)
    start = np.where(np.isin(net.kind, net.kind[net.level_site[today]]), CLOSED, levels[:, 0])
    start[net.level_site[today]] = today
    before, found = np.column_stack([start, levels[:, :-1]]), {}
    for site, period in np.argwhere(before != levels).tolist():
        old, new = before[site, period], levels[site, period]
        resized = f"{net.level_names[old]} to {net.level_names[new]}"
        found[site, period] = OPENS if old == CLOSED else CLOSES if new == CLOSED else resized
    return found


def _run(net: Network, on: Mask) -> str:
    """Such as "2028 to 2030", or nothing for the whole study."""
    first, last = (str(net.periods[at]) for at in np.flatnonzero(on)[[0, -1]])
    if on.all():
        return ""
    return f"in {first}" if first == last else f"from {first}" if on[-1] else f"{first} to {last}"


def open_names(net: Network, plan: Plan, among: Mask | bool = True) -> list[str]:
    """Such as "Lyon (Small, 2027 to 2028)". `among` picks levels."""
    names = []
    for level in np.flatnonzero(plan.chosen & among):
        details = ", ".join(words for words in (net.level_names[level], _run(net, plan.on[level])) if words)
        names.append(net.names[net.level_site[level]] + f" ({details})" * bool(details))
    return names


def with_retiming(net: Network, before: Plan, after: Plan, said: str) -> str:
    """What was `said` of the sites that two plans differ in, and then those that both have, but at other times."""
    moved = before.chosen & after.chosen & (before.on != after.on).any(axis=1)
    runs = [_run(net, on) or "throughout" for on in after.on[moved]]
    names = [f"{name} {run}" for name, run in zip(site_names(net, moved), runs, strict=True)]
    return "; ".join([said] * bool(said) + [f"runs {listing(names, 8)}"] * bool(names))


def timeline_facts(net: Network, plan: Plan) -> list[Fact]:
    if not is_phased(net):
        return []
    levels, events = levels_by_period(net, plan), defaultdict(list)
    for (site, period), change in changes(net, plan).items():
        size = net.level_names[levels[site, period]] if change == OPENS else None
        verb = change.lower() if change in (OPENS, CLOSES) else f"goes from {change}"
        events[period].append(f"{net.names[site]} {verb}" + f" ({size})" * bool(size))
    facts = [Fact(f"Start of {net.periods[at]}", f"{listing(events[at], MOST_NAMES)}.") for at in sorted(events)]
    return [Fact("When"), *(facts or [Fact("Changes", "None. The same sites are open in every period.")])]


def timing_json(net: Network, levels: Ints) -> dict[str, Any]:
    """From one site's level in each period."""
    is_open = np.flatnonzero(levels != CLOSED).tolist()
    return {
        "first_period": net.periods[is_open[0]] if is_open else None,
        "last_period": net.periods[is_open[-1]] if is_open else None,
        "periods": [{"period": net.periods[at], "level": net.level_names[levels[at]]} for at in is_open],
    }
