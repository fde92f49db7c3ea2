"""How a plan stands against each row of Limits and of Service."""

from typing import Any

import numpy as np

from scxl.data.arrays import Floats
from scxl.data.columns import ABSENT
from scxl.data.network import Names, Network
from scxl.data.plan import BREACHES, Account, Audit, Layer
from scxl.data.problems import figure, listing, locate
from scxl.report.pages.facts import Fact
from scxl.report.pages.page import RED
from scxl.report.pages.table import PERCENT, Table
from scxl.report.results.plan_tables import cases

KEPT, TIGHT, BROKEN = "Kept", "Just kept", "Broken"
# A use within this share of its bound is at the bound.
AT_BOUND = 1e-6
MOST_LINES = 8


def _penalties(layer: Layer, account: Account) -> list[Floats]:
    """The rank of what each entry pays, for each limit and then for each promise."""
    paid = []
    for charge in (charge for charge in account.charges if charge.kind == BREACHES):
        rates = charge.rates.mean(axis=2)
        paid.append(charge.quantity * (rates[:, 0] if rates.shape[1] == 1 else rates @ layer.figures.weights))
    return paid


def _standing(used: float, bounds: list[float | None], breach: float, paid: float, is_soft: bool) -> list[Any]:
    """Status, Breach and Penalty. The audit has passed a hard rule, so any breach of one is rounding."""
    if is_soft and breach > 0:
        return [BROKEN, breach, paid]
    is_tight = any(bound is not None and abs(used - bound) <= AT_BOUND * bound for bound in bounds)
    return [TIGHT if is_tight else KEPT, *[0.0 if is_soft else None] * 2]


def _named(names: Names, at: int) -> str | None:
    return names[at] if at >= 0 else None


def rules_table(net: Network, audit: Audit) -> Table:
    amounts = ("Used", "At least", "At most")
    keys = ("Limit", "Measure", "From", "To", "Product", "Period", "Scenario", "Case")
    columns = (*keys, *amounts, "Share", "Status", "Breach", "Penalty", "Sheet", "Cell")
    table = Table(columns, formats={"Share": PERCENT}, alike=[(*amounts, "Breach")])
    layers = [(*case, _penalties(*case[2:])) for case in cases(net, audit)]
    for number, limit in enumerate(net.limits):
        measure, place = limit.measure.name.lower(), locate(limit.address, net.sheets)
        is_soft = net.values["limit_penalty"][number].max() != ABSENT
        is_share = net.exact("least_share")[number] > 0 or net.exact("most_share")[number] < 1
        for scenario, case, _, account, paid in layers:
            use = account.limit_uses[number]
            for at, used in enumerate(use.used.tolist()):
                ends = _named(net.names, use.origin[at]), _named(net.names, use.destination[at])
                which = _named(net.products, use.product[at]), _named(net.periods, use.period[at]), scenario, case
                bounds = [use.least[at] or None, use.most[at] if np.isfinite(use.most[at]) else None]
                share = used / use.base[at] if is_share and use.base[at] else None
                standing = _standing(used, bounds, use.breach[at], paid[number][at], is_soft)
                table.add(limit.name, measure, *ends, *which, used, *bounds, share, *standing, *place)
    return table


def promises_table(net: Network, audit: Audit) -> Table:
    amounts, shares = ("Demand", "Within reach"), ("Share", "Promised")
    keys = ("Promise", "Period", "Scenario", "Case")
    columns = (*keys, *amounts, *shares, "Status", "Breach", "Penalty", "Sheet", "Cell")
    table = Table(columns, formats=dict.fromkeys(shares, PERCENT), alike=[(*amounts, "Breach")])
    layers = [(*case, _penalties(*case[2:])[len(net.limits) :]) for case in cases(net, audit)]
    for number, promise in enumerate(net.promises):
        promised, place = net.exact("service_share")[number], locate(promise.address, net.sheets)
        is_soft = net.values["service_penalty"][number].max() != ABSENT
        for scenario, case, _, account, paid in layers:
            use = account.service_uses[number]
            for at, (demand, near) in enumerate(zip(use.demand.tolist(), use.near.tolist(), strict=True)):
                standing = _standing(near, [promised * demand or None], use.breach[at], paid[number][at], is_soft)
                when, share = (net.periods[use.period[at]], scenario, case), near / demand if demand else None
                table.add(promise.name, *when, demand, near, share, promised, *standing, *place)
    return table


def _by_rule(table: Table) -> list[list[dict[str, Any]]]:
    """Each typed row's records. Two rules may have one name."""
    found: dict[tuple[Any, ...], list[dict[str, Any]]] = {}
    for record in table.records():
        found.setdefault((record[table.columns[0].lower()], record["sheet"], record["cell"]), []).append(record)
    return list(found.values())


def _promise_fact(records: list[dict[str, Any]]) -> Fact:
    worst = min(records, key=lambda record: 1 if record["share"] is None else record["share"])
    if worst["share"] is None:
        return Fact("Service", f"No demand falls under the promise {worst['promise']}.")
    words = f"{worst['share']:.1%} of demand {worst['promise']}" + " at the worst" * (len(records) > 1)
    words += f", against a promise of {figure(100 * worst['promised'])}%."
    if worst["status"] == BROKEN:
        return Fact("Service missed", f"{words} The plan pays the Penalty on {figure(worst['breach'])} units.", RED)
    return Fact("Service", words)


def _limit_facts(limits: list[list[dict[str, Any]]]) -> list[Fact]:
    broken: list[str] = []
    tight: list[str] = []
    slack: list[str] = []
    for records in limits:
        name, states = records[0]["limit"], {record["status"] for record in records}
        if BROKEN in states:
            most = figure(max(record["breach"] or 0 for record in records))
            broken.append(f"{name} (by {'up to ' * (len(records) > 1)}{most})")
        else:
            (tight if TIGHT in states else slack).append(name)
    lines = (
        (broken, Fact("Limits broken", f"{listing(broken, MOST_LINES)}. The plan pays the Penalty.", RED)),
        (tight, Fact("Limits just kept", f"{listing(tight, MOST_LINES)}.")),
        (slack, Fact("Limits with room left", f"{listing(slack, MOST_LINES)}.")),
    )
    return [fact for names, fact in lines if names]


def rule_facts(tables: dict[str, Table]) -> list[Fact]:
    promises = sorted(map(_promise_fact, _by_rule(tables["promises"])), key=lambda fact: fact.colour != RED)
    facts = promises[:MOST_LINES] + [Fact("", f"Result promises lists all {len(promises):,}.")] * (
        len(promises) > MOST_LINES
    )
    facts += _limit_facts(_by_rule(tables["rules"]))
    return [Fact("Limits and service"), *facts] if facts else []
