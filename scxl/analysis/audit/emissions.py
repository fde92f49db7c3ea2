"""CO2 from the work of sites and from lanes."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from scxl.analysis.audit.capacities import work_by_kind
from scxl.analysis.audit.charging import charge_at, charge_on, times
from scxl.analysis.audit.tally import Tally
from scxl.data.plan import Charge


def emitted(counted: Tally) -> list[Charge]:
    """As charges whose rates are in CO2, each with its source as its kind."""
    net, layer = counted.net, counted.layer
    if not net.uses("site_co2", "lane_co2", "co2_rate"):
        return []
    where = (layer.lane, layer.product, layer.period)
    by_weight = charge_at(net, "Transport", "co2_rate", where, layer.quantity * net.exact("weight")[layer.product])
    on_lanes = (
        charge_at(net, "Transport", "lane_co2", where, layer.quantity),
        times(by_weight, net.cells.corners[net.cells_at("distance", *where)]),
    )
    return [
        *(charge_on(net, kind, "site_co2", work) for kind, work in work_by_kind(counted).items()),
        *(replace(each, shares=sparse.eye_array(len(layer.lane), format="csr")) for each in on_lanes),
    ]


def charges(counted: Tally) -> list[Charge]:
    net, found = counted.net, []
    for each in emitted(counted) if net.uses("co2_price") else ():
        priced = charge_at(net, "CO2", "co2_price", (np.zeros_like(each.period), 0, each.period), each.quantity)
        found.append(replace(times(priced, each.rates), field=each.field, entity=each.entity, product=each.product))
    return found
