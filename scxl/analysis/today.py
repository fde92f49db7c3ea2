"""Today's network, as the Today column marks it."""

from dataclasses import replace

import numpy as np

from scxl.data.arrays import Mask
from scxl.data.columns import ONE, SITE_KINDS, ZERO, Role, Status
from scxl.data.network import Network
from scxl.data.schema import FIELDS
from scxl.data.settings import Settings


def todays_levels(net: Network, shipping: Mask | None) -> Mask:
    """Those marked Today; and for a kind of site with no mark, those that the books show to be `shipping`."""
    today, kind = net.exact("today") == 1, net.kind[net.level_site]
    return today if shipping is None else today | (shipping & ~np.isin(kind, kind[today]))


def todays_network(net: Network, shipping: Mask | None = None) -> tuple[Network, Mask] | None:
    """Each kind of site with a mark is fixed as marked, whatever its Status. Other kinds stay as they are.

    Also gives which of the levels it keeps.
    """
    today = todays_levels(net, shipping)
    if not today.any():
        return None
    runs = np.isin(np.arange(len(net.names)), net.level_site[today])
    marked = np.isin(net.kind, net.kind[runs])[:, None, None, None]
    states = np.repeat([[float(Status.OPEN)], [float(Status.CLOSED)]], 4, axis=1)
    cells, (is_open, is_closed) = net.cells.extended(states, np.full(2, -1), Role.OTHER)
    kept = today | ~runs[net.level_site]
    values = {field: index[kept] if FIELDS[field].entity == "level" else index for field, index in net.values.items()}
    status = np.where(runs, is_open, is_closed)[:, None, None, None]
    for field, cell in (("status", status), ("must_use", ZERO), ("can_use", ONE)):
        values[field] = np.where(marked, cell, values[field])
    counts = {f"{end} {kind.noun}s" for kind in SITE_KINDS if kind in net.kind[runs] for end in ("Least", "Most")}
    given = {name: value for name, value in net.settings.given.items() if name not in counts}
    baseline = replace(
        net,
        cells=cells,
        values=values,
        level_site=net.level_site[kept],
        level_names=tuple(name for name, keep in zip(net.level_names, kept, strict=True) if keep),
        settings=Settings(given, net.settings.cells),
        verdicts=(),
    )
    return baseline, kept
