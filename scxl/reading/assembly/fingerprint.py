"""A short code that changes with anything that can change the answer, and not with layout or format."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from scxl.data import schema
from scxl.data.arrays import Floats
from scxl.data.columns import ABSENT, ZERO
from scxl.data.network import Network
from scxl.data.rules import Limit, Promise

_SHIPPED = ("origin", "destination", "mode", "product", "period", "quantity", "paid")


def fingerprint(net: Network, what_ifs: Sequence[str] = ()) -> str:
    """What format 1 lacks counts only where it is used, so results saved with that format stay current."""
    digest = hashlib.sha256()
    lists = [[replace(item, address=0) for item in items] for items in (net.recipes, net.judgements, net.verdicts)]
    names = (net.names, net.level_names, net.modes, net.products, net.periods, net.scenarios)
    digest.update(repr((names, lists, sorted(net.settings.given.items()))).encode(errors="replace"))
    for array in (net.kind, net.level_site, net.lane_from, net.lane_to, net.lane_mode, net.offered, net.probability):
        digest.update(array.astype(float).tobytes())
    summary = _summary(net.cells.corners)
    unit_costs = _rates_as_unit_costs(net, summary)
    for field, index in sorted(net.values.items()):
        if field in schema.NEWER_FIELDS:
            if (index == schema.FIELDS[field].default).all() or (field == "rate" and unit_costs is not None):
                continue
            digest.update(f"{field}{index.shape}".encode())
        digest.update((unit_costs if field == "lane_cost" and unit_costs is not None else summary[index]).tobytes())
    if net.tariffs or net.limits or net.promises:
        rules = [_described(rule) for rules in (net.limits, net.promises) for rule in rules]
        digest.update(repr((net.tariffs, net.band_tariff.tolist(), rules)).encode(errors="replace"))
    for name in _SHIPPED if net.shipments else ():
        digest.update(_summary(getattr(net.shipments, name)[:, None] * np.ones(4)).tobytes())
    digest.update("".join(what_ifs).encode(errors="replace"))
    return digest.hexdigest()[:10]


def _summary(corners: Floats) -> Floats:
    # Excel keeps 15 digits, so the last bits of a number may differ between a file and the live workbook.
    mantissa, exponent = np.frexp(corners)
    summary = np.ldexp(np.round(mantissa, 12), exponent) @ np.array([1.0, np.pi, np.e, np.sqrt(2)])
    return np.nan_to_num(summary, nan=-1.0)


def _rates_as_unit_costs(net: Network, summary: Floats) -> Floats | None:
    """The summary of lane costs with Rate × distance as the Unit cost, if that is all that the rates do."""
    if not net.values["rate"].any() or net.exact("rate_per").any():
        return None
    cost, rate, distance = np.broadcast_arrays(*(net.values[field] for field in ("lane_cost", "rate", "distance")))
    rated = (rate != ZERO) & (cost != ABSENT)
    if (cost[rated] != ZERO).any():
        return None
    costs = summary[cost]
    costs[rated] = _summary(net.cells.corners[distance[rated]] * net.cells.corners[rate[rated]])
    return costs


def _described(rule: Limit | Promise) -> list[object]:
    parts = [value for name, value in vars(rule).items() if name != "address"]
    return [np.flatnonzero(part).tolist() if isinstance(part, np.ndarray) else part for part in parts]
