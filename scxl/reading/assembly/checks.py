"""Checks that need the whole network: what it lacks, and what looks like a slip."""

import re

import numpy as np

from scxl.data.columns import ABSENT, UNLIMITED, ZERO, Kind, Measure, Status
from scxl.data.network import Network
from scxl.data.problems import NOWHERE, Problems, figure
from scxl.data.schema import FIELDS
from scxl.reading.assembly.lane_values import CHARGE_FIELDS, price_cells

BY_GREENFIELD = " Or let Greenfield find sites for these customers."


def check_complete(net: Network, problems: Problems) -> None:
    """A network needs customers, a source of goods and lanes."""
    customers = net.kind == Kind.CUSTOMER
    if not customers.any():
        problems.error(NOWHERE, "There are no customers. List them, with their Demand, on a sheet called Customers.")
    elif (net.values["demand"] == ZERO).all():
        cure = "Fill in a Demand column. Or list what they got on a sheet called Shipments."
        problems.error(int(net.node_address[customers][0]), f"No customer has a Demand. {cure}")
    if not (net.kind <= Kind.DC).any():
        problems.error(
            NOWHERE,
            "Nothing makes or supplies goods. List your plants on a sheet called Plants."
            + BY_GREENFIELD * bool(net.located),
        )
    if not len(net.lane_from):
        problems.error(
            NOWHERE,
            "There are no lanes. Fill in a cost matrix on a sheet named like Plant to DC, DC to Customer or "
            "Plant to Customer, or list them on a sheet called Lanes.",
        )


def check_sites(net: Network, problems: Problems) -> None:
    top, address = net.cells.corners[:, 3], net.cells.address
    idle = net.values["idle_cost"][net.level_site]
    capacity, minimum = net.values["capacity"], net.values["minimum"]
    for cell in np.unique(np.where((top[idle] > 0) & np.isinf(top[capacity]), idle, ZERO)):
        if cell != ZERO:
            problems.error(int(address[cell]), "Idle cost is paid on unused capacity, so this site needs a Capacity.")
    for cell in np.unique(np.where(top[minimum] > top[capacity], minimum, ZERO)):
        if cell != ZERO:
            problems.warn(int(address[cell]), "Minimum is above Capacity, so this site cannot open at this size.")
    today = np.bincount(net.level_site, net.exact("today"), len(net.names))
    for site in np.flatnonzero(today > 1):
        problems.error(int(net.node_address[site]), "Today is yes for several sizes of this site. Keep one.")
    linked = np.isin(np.arange(len(net.names)), [net.lane_from, net.lane_to])
    for site in net.sites[~linked[net.sites] & (net.status[net.sites] != Status.CLOSED)]:
        problems.warn(int(net.node_address[site]), f"No lane starts or ends at {net.names[site]}. Add its lanes.")
    for customer in np.flatnonzero((net.kind == Kind.CUSTOMER) & (net.values["demand"] == ZERO).all(axis=(1, 2, 3))):
        problems.warn(
            int(net.node_address[customer]), f"{net.names[customer]} has no Demand, so it gets nothing. Type one, or 0."
        )
    idle_suppliers = np.flatnonzero((net.kind == Kind.SUPPLIER) & ~net.offered.any(axis=1))
    if len(idle_suppliers):
        problems.warn(
            int(net.node_address[idle_suppliers[0]]),
            "No recipe needs a component, so plants buy nothing from this supplier. Say what goes into each "
            "product on a sheet called Recipes.",
        )


def check_values(net: Network, problems: Problems) -> None:
    _warn_of_stand_ins(net, problems)
    if len(net.scenarios) == 1:
        return
    prices = price_cells(net.values)
    for field, index in {**net.values, "lane_cost": prices}.items():
        default = FIELDS[field].default
        if field != "lane_cost" and field in CHARGE_FIELDS:
            # A scenario that has another price, or no lane, lacks nothing here.
            index = np.where((index == ZERO) & (prices != ZERO), ABSENT, index)
        gaps = (index == default).any(axis=3) & (index > ABSENT).any(axis=3)
        if gaps.any():
            cells = index[tuple(np.argwhere(gaps)[0])]
            scenario = net.scenarios[int((cells == default).argmax())]
            effect = {ZERO: "0", UNLIMITED: "no limit"}.get(default, "not given")
            if field == "lane_cost":
                effect = "no lane, and only the stochastic and regret methods will use this lane at all"
            problems.warn(
                int(net.cells.address[cells.max()]),
                f"{FIELDS[field].name} is given for this scenario but not for {scenario}, where it counts as "
                f"{effect}. Add a row for it, or one with Scenario blank.",
            )


def check_co2(net: Network, problems: Problems) -> None:
    if any(net.values[field].any() for field in ("site_co2", "lane_co2", "co2_rate")):
        return
    cure = "Fill in CO2 for sites or lanes, or a CO2 rate in Modes."
    for limit in net.limits:
        if limit.measure is Measure.CO2:
            problems.warn(limit.address, f"Nothing emits CO2, so this limit counts nothing. {cure}")


def _warn_of_stand_ins(net: Network, problems: Problems) -> None:
    """A huge cost that stands for "no lane" would be paid, and reported, if the lane were needed."""
    for field in ("lane_cost", "lane_fixed_cost"):
        cells = net.values[field][net.values[field] > ABSENT]
        cost = net.cells.corners[cells, 0]
        large = np.unique(cost[(cost >= 999) & (cost == np.floor(cost))])
        marks = [value for value in large if re.fullmatch("9+|[1-9]0{3,}", f"{value:.0f}")]
        usual = cost[~np.isin(cost, marks) & (cost > 0)] if marks else cost
        for mark in marks:
            if len(usual) and mark >= (10 if mark % 10 else 100) * np.median(usual):
                found = np.unique(cells[cost == mark])
                more = f" and in {len(found) - 1:,} more cells" * (len(found) > 1)
                problems.warn(
                    int(net.cells.address[found[0]]),
                    f'{mark:.0f}, here{more}, looks like a stand-in for "no lane", but it counts as a real cost of '
                    f"{figure(mark)}. For no lane, type a dash as the unit cost.",
                )
