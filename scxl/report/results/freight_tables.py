"""A plan's loads, the tariff bands that it reaches, and its emissions."""

import numpy as np

from scxl.data.arrays import Floats
from scxl.data.network import Network
from scxl.data.plan import Account, Audit, Layer
from scxl.data.problems import figure, listing
from scxl.data.settings import CO2
from scxl.methods.wording import has_ranges
from scxl.report.pages.facts import Fact
from scxl.report.pages.table import PERCENT, Table
from scxl.report.results.plan_tables import breakdown_table, cases, mean_over_layers
from scxl.report.results.rank import spans_scenarios

TRANSPORT = "Transport"


def loads_table(net: Network, audit: Audit) -> Table:
    columns = ("From", "To", "Mode", "Period", "Scenario", "Case", "Loads", "Fill", "Volume", "Weight")
    table = Table(columns, formats={"Fill": PERCENT})
    for scenario, case, layer, account in cases(net, audit):
        loads = account.lane_loads
        if not len(loads.lane):
            continue
        weight = np.zeros((len(net.lane_from), len(net.periods)))
        np.add.at(weight, (layer.lane, layer.period), layer.quantity * net.exact("weight")[layer.product])
        weighed = net.uses("weight", "load_weight")
        for at in np.lexsort((loads.period, loads.lane)):
            lane, period, mode = loads.lane[at], loads.period[at], net.lane_mode[loads.lane[at]]
            ends = net.names[net.lane_from[lane]], net.names[net.lane_to[lane]], net.modes[mode] if mode >= 0 else None
            carried = account.loads["lane_capacity"][lane, 0, period], weight[lane, period] if weighed else None
            table.add(*ends, net.periods[period], scenario, case, loads.count[at], loads.fill[at], *carried)
    return table


def tariffs_table(net: Network, audit: Audit) -> Table:
    amounts = ("Quantity", "Band from", "Next band from")
    table = Table(("Tariff", "Paid on", "Period", "Scenario", "Case", *amounts, "Cost"), alike=[amounts])
    starts = net.exact("band_from") if net.tariffs else np.zeros(0)
    for scenario, case, _, account in cases(net, audit):
        for use in account.band_uses:
            billed, following = use.billed, use.band + 1
            payer = net.describe_lane(billed.entity) if billed.on_lane else net.names[billed.entity]
            is_last = following == len(starts) or net.band_tariff[following] != billed.tariff
            bands = starts[use.band], None if is_last else starts[following]
            when = net.periods[billed.period], scenario, case
            cost = use.cost.mean() * net.discount[billed.period]
            table.add(net.tariffs[billed.tariff], payer, *when, use.quantity, *bands, cost)
    return table


def _sources(net: Network, layer: Layer, account: Account) -> dict[str, Floats]:
    """The account's emissions, with transport split by mode."""
    sources = {source: corners for source, corners in account.emissions.items() if source != TRANSPORT}
    for mode, name in enumerate([TRANSPORT, *(f"{TRANSPORT} by {mode}" for mode in net.modes)], -1):
        sources[name] = account.flow_emissions[net.lane_mode[layer.lane] == mode].sum(axis=0)
    return sources


def emissions_table(net: Network, audit: Audit) -> Table:
    table = breakdown_table(audit, "Source", [_sources(net, *case[2:]) for case in cases(net, audit)])
    measure = " (rank)" if has_ranges(net) else " (expected)" if spans_scenarios(net, audit) else ""
    table.headers = {"Average": "CO2" + measure * (table.column("Low") != table.column("High"))}
    if not audit.accounts[0].emissions:
        table.rows = []
    return table


def freight_facts(net: Network, audit: Audit) -> list[Fact]:
    facts, expected = [], " (expected)" * spans_scenarios(net, audit)
    loads = [account.lane_loads for account in audit.accounts]
    if count := mean_over_layers(audit, [each.count.sum() for each in loads]):
        fill = mean_over_layers(audit, [float(each.count @ each.fill) for each in loads]) / count
        measure = " (rank)" if audit.plan.shape == "corners" else expected
        facts.append(Fact("Loads", f"{figure(round(count, 2))} in all{measure}, {fill:.1%} full on average."))
    return [Fact("Freight"), *facts] if facts else []


def emission_facts(audit: Audit, table: Table) -> list[Fact]:
    if not table.rows:
        return []
    low, *_, high = audit.range(CO2)
    facts = [Fact("Emissions"), Fact(table.headers["Average"], float(audit.total(CO2).mean()))]
    facts += [Fact("", f"It may be from {figure(low)} to {figure(high)}.")] * bool(low < high)
    shares = [f"{source} {share:.0%}" for source, *_, share in table.rows[:-1] if share]
    return facts + [Fact("CO2 by source", f"{listing(shares, 12)}.")] * bool(shares)
