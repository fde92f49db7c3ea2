"""The few figures that a meeting asks for first."""

from dataclasses import dataclass

import numpy as np

from scxl.analysis.solve import Outcome
from scxl.data.columns import SITE_KINDS, Kind
from scxl.data.network import Network
from scxl.data.plan import Audit
from scxl.data.problems import figure
from scxl.data.settings import CO2, COST
from scxl.report.pages.facts import Headline
from scxl.report.results.rank import cost_label
from scxl.report.results.timeline import count_open


@dataclass(frozen=True)
class Deliveries:
    """Over the whole study. The distances are of the last leg, and None unless every delivery has one."""

    demand: float
    short: float
    mean_distance: float | None
    longest_distance: float | None

    @property
    def served(self) -> float:
        return 1 - self.short / self.demand if self.demand else 1.0

    @property
    def served_text(self) -> str:
        """Never rounded up to all."""
        return f"{min(self.served, 0.999):.1%}" if self.short else "100%"


def deliveries_of(net: Network, audit: Audit) -> Deliveries:
    sums, longest = [], 0.0
    for layer, account in zip(audit.plan.layers, audit.accounts, strict=True):
        last = net.kind[net.lane_to[layer.lane]] == Kind.CUSTOMER
        quantity, distance = layer.quantity[last], account.flow_distances[last]
        sums.append((layer.figures.demand.sum(), account.shortage.sum(), quantity.sum(), quantity @ distance))
        longest = max(longest, float(distance.max(initial=0)))
    demand, short, delivered, travelled = (audit.shares @ np.array(sums)).tolist()
    is_known = delivered and not np.isnan(travelled)
    return Deliveries(demand, short, *((travelled / delivered, longest) if is_known else (None, None)))


def share_near(audit: Audit, promise: int) -> float | None:
    """Of the demand that a promise is about, over all periods."""
    uses = (account.service_uses[promise] for account in audit.accounts)
    near, demand = (audit.shares @ np.array([[use.near.sum(), use.demand.sum()] for use in uses])).tolist()
    return near / demand if demand else None


def length_text(net: Network, length: float) -> str:
    return f"{figure(round(length, 1))} {net.distance_unit}".strip()


def rounded(amount: float) -> str:
    """Without the cents of a large sum."""
    return figure(round(amount) if abs(amount) >= 10_000 else amount)


def cost_or_profit(cost: float) -> str:
    return f"Costs {rounded(cost)}" if cost >= 0 else f"Makes a profit of {rounded(-cost)}"


def plan_headlines(outcome: Outcome, audit: Audit) -> list[Headline]:
    net, (low, *_, high), total = outcome.net, audit.range(COST), float(audit.total(COST).mean())
    span = f"from {rounded(low)} to {rounded(high)}" if low < high else net.understood.units.money
    found = [Headline(cost_label(net, audit), rounded(total), span)]
    if outcome.today and (today := outcome.today.cost):
        found.append(Headline("Saving against today", rounded(today - total), f"{(today - total) / abs(today):.1%}"))
    for kind in (kind for kind in SITE_KINDS if kind in (Kind.PLANT, Kind.DC) and (net.kind == kind).any()):
        count = count_open(net, audit.plan, net.kind[net.level_site] == kind)
        found.append(Headline(f"{kind.table} open", f"{count} of {int((net.kind == kind).sum())}"))
    deliveries = deliveries_of(net, audit)
    if deliveries.mean_distance is not None:
        found.append(Headline("Mean distance", length_text(net, deliveries.mean_distance), "to customers"))
    found.append(Headline("Demand served", deliveries.served_text))
    if audit.accounts[0].emissions:
        found.append(Headline("CO2", rounded(float(audit.total(CO2).mean())), net.understood.units.co2))
    return found
