"""The sheet of charts for a plan. Each chart stands beside the cells that it is drawn from."""

import numpy as np

from scxl.data.network import Network
from scxl.data.plan import Audit
from scxl.data.settings import COST
from scxl.report.pages.page import Page, chart
from scxl.report.pages.stamp import Stamp
from scxl.report.pages.table import PERCENT, Table

MOST_BARS = 15
CHART_COLUMN = 5


def charts_page(stamp: Stamp, net: Network, audit: Audit, tables: dict[str, Table]) -> Page:
    page = stamp.page("charts", "Charts")
    corners = audit.range(COST)
    if tables["scenarios"].rows:
        title = "Cost in each scenario"
        page.chart_beside(title, tables["scenarios"].only("Scenario", "Cost"), chart("column", title), CHART_COLUMN)
    elif corners[0] < corners[3]:
        shape = Table(("Total cost", "Possibility"))
        for value, height in dict.fromkeys(zip(corners.tolist(), (0, 1, 1, 0), strict=True)):
            shape.add(value, height)
        drawn = chart("line", "The range that the cost may take", "Total cost", "1 is fully possible")
        page.chart_beside("The cost's range", shape, drawn, CHART_COLUMN)
    kinds = tables["costs"].only("Kind", "Average")
    kinds = Table(kinds.columns, kinds.rows[:-1])
    if kinds.rows:
        page.chart_beside("Cost by kind", kinds, chart("bar", "Cost by kind"), CHART_COLUMN)
    used = np.array([account.loads["capacity"][:, 0] for account in audit.accounts])
    room = np.array([account.limits["capacity"][:, 0] for account in audit.accounts])
    limited = ((room > 0) & np.isfinite(room)).any(axis=(0, 2))
    shares = np.divide(used, room, out=np.zeros(used.shape), where=room > 0).max(axis=(0, 2))
    as_share = bool(limited.any())
    values = shares if as_share else used.max(axis=(0, 2))
    sites = np.flatnonzero(limited if as_share else values)
    use = Table(("Site", "Use" if as_share else "Used"), formats={"Use": PERCENT})
    for site in sites[np.argsort(-values[sites], kind="stable")][:MOST_BARS]:
        use.add(net.names[site], values[site])
    if use.rows:
        title = f"Use of the {MOST_BARS} fullest sites" if len(sites) > MOST_BARS else "Use of each site"
        title += ", at its peak" * (used.shape[0] * used.shape[2] > 1)
        page.chart_beside(title, use, chart("bar", title), CHART_COLUMN)
    return page
