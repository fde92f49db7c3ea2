"""How each town and postal code was matched."""

from typing import Any

from scxl.data.columns import Kind
from scxl.data.network import Network
from scxl.report.pages.page import Page
from scxl.report.pages.stamp import Stamp
from scxl.report.pages.table import Table

DEGREES = "0.0000"
CREDIT = "Places are from GeoNames (CC BY 4.0)."


def places_table(net: Network) -> Table:
    columns = ("Name", "Kind", "Typed as", "Town", "Region", "Country", "Latitude", "Longitude", "Note")
    table = Table(columns, formats=dict.fromkeys(("Latitude", "Longitude"), DEGREES))
    for each in net.located:
        matched = (text or None for text in (each.town, each.region, each.country))
        head = net.names[each.node], Kind(net.kind[each.node]).title, each.typed
        table.add(*head, *matched, *net.coordinates[each.node], each.remark or None)
    return table


def places_pages(stamp: Stamp, net: Network) -> list[Page]:
    note = f"To overrule a match, type the place's Latitude and Longitude. {CREDIT}"
    return stamp.table_pages("places", "Where each place was found", places_table(net), note) if net.located else []


def places_json(net: Network) -> dict[str, Any]:
    return {"places": places_table(net).records()} if net.located else {}
