"""A report as one HTML file that needs no network. The users' text is escaped, or reaches the page as data."""

import json
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from scxl.data.arrays import Floats
from scxl.data.columns import Kind
from scxl.data.problems import figure
from scxl.report.drawing.framing import framed
from scxl.report.drawing.scene import KIND_COLOURS, Scene
from scxl.report.pages.facts import Fact, Headline
from scxl.report.pages.table import Table
from scxl.report.results.report import Report
from scxl.report.results.summary import problem_facts

MAP_SIZE = (1200, 680)
# Outlines reach half a map beyond its edges, and are fine enough to zoom in on. Points are stored in whole grains.
BEYOND, GRAIN = 0.5, 0.25
# A longer table would make the file too large to mail.
MOST_ROWS = 20_000
CREDIT = "Outlines are from Natural Earth, and towns from GeoNames (CC BY 4.0)."


def html_bytes(report: Report) -> bytes:
    showing, scene = report.showing, report.showing.scene()
    titles = showing.tables or {name: name.capitalize() for name in report.tables}
    tables = [_table(title, report.tables[name]) for name, title in titles.items() if report.tables[name].rows]
    data = json.dumps({"map": scene and _map(scene), "tables": tables}, allow_nan=False, separators=(",", ":"))
    facts = [*report.facts, *problem_facts(report.problems, report.unused)]
    first_heading = next((at for at, fact in enumerate(facts) if fact.value is None), len(facts))
    has_outlines = scene and scene.is_mapped and not scene.is_on_plane
    page = Template(_source("page.html")).substitute(
        title=escape(f"{showing.title}: {report.stamp.source}"),
        stamp=escape(report.stamp.origin),
        lead=_facts(facts[:first_heading]),
        headlines="".join(map(_headline, showing.headlines)),
        span=_span(*showing.span) if showing.span else "",
        facts=_facts(facts[first_heading:]),
        credit=CREDIT if has_outlines else "",
        style=_source("page.css"),
        script="\n".join(map(_source, ("map.js", "tables.js", "page.js"))),
        data=data.replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026"),
    )
    return page.encode(errors="replace")


def _source(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _headline(headline: Headline) -> str:
    parts = (escape(text) for text in (headline.label, headline.value, headline.note))
    return '<div class="tile"><span>{}</span><strong>{}</strong><small>{}</small></div>'.format(*parts)


def _facts(facts: list[Fact]) -> str:
    lines = []
    for fact in facts:
        if fact.value is None:
            lines.append(f"<h3>{escape(fact.label)}</h3>")
            continue
        value = fact.value if isinstance(fact.value, str) else figure(fact.value)
        colour = f' style="color:#{fact.colour}"' * bool(fact.colour)
        lines.append(f'<div class="fact"><span>{escape(fact.label)}</span><span{colour}>{escape(value)}</span></div>')
    return "\n".join(lines)


def _span(low: float, likely_low: float, likely_high: float, high: float) -> str:
    """The cost's range as a bar, with its most likely part darker."""
    left, right = (100 * (value - low) / (high - low) for value in (likely_low, likely_high))
    likely = " to ".join(dict.fromkeys(figure(value) for value in (likely_low, likely_high)))
    middle = f"Most likely {likely}" if low < likely_low or likely_high < high else ""
    return (
        f'<section id="range"><h2>The range that the cost may take</h2><div class="bar">'
        f'<i style="left:{left:.1f}%;width:{right - left:.1f}%"></i></div><div class="ends">'
        f"<span>Lowest {figure(low)}</span><span>{middle}</span><span>Highest {figure(high)}</span></div></section>"
    )


def _table(title: str, table: Table) -> dict[str, Any]:
    table = table.only(*table.columns).without_empty_columns()
    formats = [table.format_of(name) for name in table.columns]
    return {
        "title": title,
        "columns": table.columns,
        "formats": [{"decimals": shown.partition(".")[2].count("0"), "percent": "%" in shown} for shown in formats],
        "rows": table.rows[:MOST_ROWS],
        "left_out": max(len(table.rows) - MOST_ROWS, 0),
        "has_total": table.has_total and len(table.rows) <= MOST_ROWS,
    }


def _steps(lines: list[Floats]) -> list[list[int]]:
    """Each line as its steps from point to point, which take the fewest digits."""
    return [np.diff(np.round(line / GRAIN), axis=0, prepend=0).astype(int).ravel().tolist() for line in lines]


def _map(scene: Scene) -> dict[str, Any]:
    frame, flows = framed(scene, *MAP_SIZE, BEYOND, GRAIN), scene.flows
    return {
        "size": MAP_SIZE,
        "grain": GRAIN,
        "beyond": BEYOND,
        "is_mapped": scene.is_mapped,
        "has_sea": scene.is_mapped and not scene.is_on_plane,
        **{name: _steps(getattr(frame, name)) for name in ("land", "lakes", "borders")},
        "kinds": [{"title": kind.title, "colour": KIND_COLOURS[kind]} for kind in Kind],
        "customer": int(Kind.CUSTOMER),
        "places": {
            "name": scene.names,
            "kind": scene.kind.tolist(),
            "open": scene.is_open.astype(int).tolist(),
            "colour": scene.colours,
            "point": frame.points.round(3).tolist(),
        },
        "flows": {
            **{part: getattr(flows, part).tolist() for part in ("start", "end", "product", "period")},
            "amount": [float(f"{amount:.8g}") for amount in flows.amount.tolist()],
        },
        "products": scene.products,
        "periods": scene.periods,
    }
