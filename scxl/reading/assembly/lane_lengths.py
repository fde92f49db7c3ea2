"""A distance for every lane that can have one, and the unit that the distances are in."""

from dataclasses import replace

import numpy as np

from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.columns import ABSENT, ZERO, Kind
from scxl.data.network import Network
from scxl.reading.assembly.distances import KM, any_distance, is_on_plane, straight
from scxl.reading.assembly.draft import Draft
from scxl.reading.assembly.lane_values import Lanes
from scxl.reading.typed.values import BLANK


def counts_distance(net: Network, draft: Draft, lanes: Lanes) -> bool:
    """Whether the study has something that format 1 lacks, and that needs the distances of listed lanes."""
    emits = bool((net.values["co2_rate"] != ZERO).any())
    return (draft.version or 1) > 1 or lanes.lists_rates or bool(net.promises) or emits


def with_all_distances(net: Network, draft: Draft, lanes: Lanes) -> Network:
    """A lane with no distance takes the one typed the other way or for all modes, or else one from coordinates."""
    index, typed = net.values["distance"], lanes.typed
    counts = counts_distance(net, draft, lanes)
    # In format 1 a lane with no distance took no time, and its workbooks keep that answer.
    may_fill = np.ones((1, 1, 1, 1), bool) if counts else ~_would_gain_time(net)
    if len(typed.identities) and (index == ABSENT).any():
        found = any_distance(draft, typed, net.lane_from, net.lane_to, net.lane_mode)
        index = np.where((index == ABSENT) & (found != BLANK) & may_fill, found, index)
    unit = draft.distance_unit
    lacking = (index == ABSENT) & may_fill
    at = np.flatnonzero(lacking.any(axis=(1, 2, 3)))
    length = straight(draft, net.lane_from[at], net.lane_to[at])
    at, length = at[~np.isnan(length)], length[~np.isnan(length)]
    if len(at):
        computed = np.full(len(index), ABSENT, np.int32)
        by_road = length * _road_factors(net, lanes, at)
        computed[at] = draft.exact_cells(by_road, net.node_address[net.lane_to[at]])
        index = np.where(lacking, computed[:, None, None, None], index)
        if not unit and len(typed.identities) and counts and not is_on_plane(draft):
            _warn_of_km(draft, int(typed.cells.max()))
    if not unit and not len(typed.identities) and (len(at) or lanes.spans) and not is_on_plane(draft):
        unit = KM
    return replace(net, cells=draft.cells, values={**net.values, "distance": index}, distance_unit=unit)


def has_speed(net: Network) -> Mask:
    """By lane. The row added at the end is for lanes with no mode."""
    speed = net.values["speed"] != ABSENT
    return np.concatenate([speed, np.zeros((1, *speed.shape[1:]), bool)])[net.lane_mode]


def _would_gain_time(net: Network) -> Mask:
    last_leg = (net.kind[net.lane_to] == Kind.CUSTOMER)[:, None, None, None]
    return has_speed(net) & (net.values["time"] == ABSENT) & last_leg


def _road_factors(net: Network, lanes: Lanes, at: Ints) -> Floats:
    """That of the row of Lane rates which covers each lane's ends, by the same mode if there is one; else 1."""
    factor = np.ones(len(at))
    for same_mode in (False, True):
        for span in sorted(lanes.spans, key=lambda span: span.standing):
            fits = net.lane_mode[at] == span.mode if same_mode else np.minimum(net.lane_mode[at], span.mode) == BLANK
            factor[span.covers(net.lane_from[at], net.lane_to[at]) & fits] = span.road_factor
    return factor


def _warn_of_km(draft: Draft, typed: int) -> None:
    message = "Lanes with no typed distance get one from their coordinates, in km."
    cure = 'Head this column "Distance (km)" or "Distance (miles)" to match.'
    draft.problems.warn(int(draft.cells.address[typed]), f"{message} {cure}")
