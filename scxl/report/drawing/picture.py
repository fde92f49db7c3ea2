"""The network as a picture: on a map where places have coordinates, and in echelons otherwise."""

import io
from functools import cache
from typing import Any

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from scxl.data.arrays import Floats, Ints, Mask
from scxl.data.columns import Kind
from scxl.data.network import Network
from scxl.data.plan import Audit
from scxl.data.problems import figure
from scxl.report.pages.page import Page, Picture
from scxl.report.pages.stamp import Stamp

# Drawn at twice the size at which it is shown, which smooths its lines.
WIDTH, HEIGHT, MARGIN, TOP = 2200, 1300, 70, 150
COLOURS = ("#7A5195", "#1F3864", "#2A7F9E", "#E09F3E", "#1E7B45", "#5B9E2D", "#8C5A2B")
LANE_COLOURS = ("#C3B0D2", "#8FA0C0", "#9CC9D9", "#F0CF9F", "#9CCBB0", "#B9D8A2", "#CDB59C")
CLOSED, INK = "#C4C8CE", "#1F2937"
FONTS = ("Arial Unicode.ttf", "segoeui.ttf", "arial.ttf", "Arial.ttf", "DejaVuSans.ttf")
WIDE_FONTS = ("msyh.ttc", "malgun.ttf", "NotoSansCJK-Regular.ttc")
Box = tuple[float, float, float, float]


@cache
def _font(size: int, wide: bool = False) -> Any:
    for name in WIDE_FONTS * wide + FONTS:
        try:
            return ImageFont.truetype(name, size)
        except OSError:
            continue
    return ImageFont.load_default(size)


def network_page(stamp: Stamp, net: Network, audit: Audit) -> Page:
    page = stamp.page("network", "The network")
    page.pictures.append(Picture(draw(net, audit), (4, 1), (WIDTH * 3 // 8, HEIGHT * 3 // 8)))
    return page


def _totals(net: Network, audit: Audit) -> tuple[Ints, Ints, Floats]:
    """The flow between each two places, over all modes, products and periods, averaged over the layers."""
    layers = audit.plan.layers
    shares = audit.probability if audit.plan.shape in ("scenarios", "shared") else np.full(len(layers), 1 / len(layers))
    lane = np.concatenate([layer.lane for layer in layers])
    pairs, pair = np.unique(net.lane_from[lane] * len(net.names) + net.lane_to[lane], return_inverse=True)
    amounts = np.concatenate([layer.quantity * share for layer, share in zip(layers, shares, strict=True)])
    return pairs // len(net.names), pairs % len(net.names), np.bincount(pair, amounts, len(pairs)).astype(float)


def on_map(net: Network) -> Floats | None:
    """Places without coordinates stand along the left edge. None if most have none."""
    north, east = net.exact("latitude"), net.exact("longitude")
    known = ~np.isnan(north + east)
    if known.mean() < 0.5 or not np.ptp(north[known]) + np.ptp(east[known]):
        return None
    east = east % 360 if np.ptp(east[known] % 360) < np.ptp(east[known]) - 1e-9 else east
    points = np.column_stack([east * np.cos(np.radians(north[known].mean())), -north])
    low, high = points[known].min(axis=0), points[known].max(axis=0)
    room = np.array([WIDTH - 10 * MARGIN, HEIGHT - TOP - MARGIN])
    points = (points - (low + high) / 2) * (room / np.maximum(high - low, 1e-9)).min() + [
        WIDTH / 2,
        (TOP + HEIGHT - MARGIN) / 2,
    ]
    points[~known] = np.column_stack(
        [np.full((~known).sum(), MARGIN), np.linspace(TOP, HEIGHT - MARGIN, (~known).sum())]
    )
    return points


def in_echelons(net: Network, start: Ints, end: Ints, amount: Floats, is_open: Mask) -> Floats:
    """A column for each kind. Each place stands near its largest source, so that few lanes cross."""
    points = np.zeros((len(net.names), 2))
    kinds = np.unique(net.kind)
    for x, kind in zip(np.linspace(4.5 * MARGIN, WIDTH - 4.5 * MARGIN, len(kinds)), kinds, strict=True):
        nodes = np.flatnonzero(net.kind == kind)
        height = np.full(len(net.names), np.inf)
        feeding = np.flatnonzero(net.kind[start] < kind)
        feeding = feeding[np.argsort(amount[feeding], kind="stable")]
        height[end[feeding]] = points[start[feeding], 1]
        if len(nodes) > 6:
            nodes = nodes[np.lexsort((height[nodes], ~is_open[nodes]))]
        # In a crowd, closed sites shrink to leave the room to open ones.
        room = np.where(is_open[nodes] | (len(nodes) <= 25), 1.0, 0.25 * max(is_open[nodes].mean(), 0.05))
        points[nodes, 0] = x
        points[nodes, 1] = TOP + (np.cumsum(room) - room / 2) / room.sum() * (HEIGHT - TOP - MARGIN / 2)
    return points


def draw(net: Network, audit: Audit) -> bytes:
    start, end, amount = _totals(net, audit)
    is_open = np.isin(np.arange(len(net.names)), net.level_site[audit.plan.chosen]) | (net.kind == Kind.CUSTOMER)
    mapped = on_map(net)
    points = in_echelons(net, start, end, amount, is_open) if mapped is None else mapped
    image = Image.new("RGB", (WIDTH, HEIGHT), "white")
    pen = ImageDraw.Draw(image)
    largest = float(amount.max(initial=0.0)) or 1.0
    column = np.unique(net.kind, return_inverse=True)[1]
    for at in np.argsort(-amount, kind="stable")[:20_000]:
        path = points[[start[at], end[at]]]
        if mapped is None and (apart := abs(int(column[start[at]] - column[end[at]]))) != 1:
            path = _bowed(path, same_column=not apart)
        width = max(round(22 * amount[at] / largest), 2)
        pen.line([tuple(point) for point in path.tolist()], LANE_COLOURS[net.kind[start[at]]], width, "curve")
    crowd = np.bincount(net.kind, is_open, len(Kind))[net.kind]
    radius = np.clip(450 / np.maximum(crowd, 1), 3 if mapped is None else 6, 18) * np.where(is_open, 1, 0.7)
    for node in np.lexsort((net.kind != Kind.CUSTOMER, is_open)).tolist():
        _mark(pen, points[node, 0], points[node, 1], radius[node], Kind(net.kind[node]), is_open[node])
    taken: list[Box] = [
        (x - r, y - r, x + r, y + r)
        for (x, y), r in zip(points[is_open & (crowd < 60)], radius[is_open & (crowd < 60)], strict=True)
    ]
    named = np.flatnonzero((crowd <= 60) & (is_open | (np.bincount(net.kind)[net.kind] <= 40)))
    for node in named[np.lexsort((net.kind[named] == Kind.CUSTOMER, ~is_open[named]))].tolist():
        leftmost = mapped is None and net.kind[node] == net.kind.min()
        rightmost = mapped is not None or net.kind[node] == net.kind.max()
        sides = ["left"] * bool(leftmost) + ["right"] * bool(rightmost) + ["above", "right", "left"]
        _label(pen, net.names[node], points[node], radius[node], sides, INK if is_open[node] else "#8A9099", taken)
    _legend(pen, net, is_open, largest)
    buffer = io.BytesIO()
    image.save(buffer, "PNG", compress_level=1)
    return buffer.getvalue()


def _bowed(ends: Floats, same_column: bool) -> Floats:
    """A curve, for a lane that would otherwise run through the places between its ends."""
    bend = ends.mean(axis=0) + ([-150, 0] if same_column else [0, -130])
    along = np.linspace(0, 1, 24)[:, None]
    return (1 - along) ** 2 * ends[0] + 2 * along * (1 - along) * bend + along**2 * ends[1]


def _mark(pen: ImageDraw.ImageDraw, x: float, y: float, radius: float, kind: Kind, is_open: bool) -> None:
    colour, edge = COLOURS[kind] if is_open else CLOSED, "white" if radius > 5 else None
    if kind is Kind.CUSTOMER:
        pen.ellipse((x - radius, y - radius, x + radius, y + radius), colour, edge)
    else:
        sides, turn = {Kind.PLANT: (3, 0), Kind.DC: (4, 0)}.get(kind, (4, 45))
        pen.regular_polygon((x, y, radius * 1.4), sides, turn, colour, edge)


def _label(
    pen: ImageDraw.ImageDraw, name: str, point: Floats, radius: float, sides: list[str], colour: str, taken: list[Box]
) -> None:
    """Write a name on the first side where it covers nothing; leave it out if there is none."""
    text = name if len(name) <= 20 else f"{name[:19]}…"
    font, gap, (x, y) = _font(26, max(text) >= "\u2e80"), radius * 1.3 + 8, point.tolist()
    for side in sides:
        spot, anchor = {"left": ((x - gap, y), "rm"), "right": ((x + gap, y), "lm"), "above": ((x, y - gap), "mb")}[
            side
        ]
        box = pen.textbbox(spot, text, font, anchor)
        if (
            box[0] >= 0
            and box[2] <= WIDTH
            and not any(box[0] < o[2] and o[0] < box[2] and box[1] < o[3] and o[1] < box[3] for o in taken)
        ):
            pen.text(spot, text, colour, font, anchor, stroke_width=3, stroke_fill="white")
            taken.append(box)
            return


def _legend(pen: ImageDraw.ImageDraw, net: Network, is_open: Mask, largest: float) -> None:
    x = MARGIN / 2
    for kind in map(Kind, np.unique(net.kind)):
        count = net.kind == kind
        text = f"{count.sum():,}" if kind is Kind.CUSTOMER else f"{(count & is_open).sum()} of {count.sum()}"
        text = f"{kind.table.removesuffix(' centres')}: {text}"
        _mark(pen, x, 34, 12, kind, True)
        pen.text((x + 26, 34), text, INK, _font(26), "lm")
        x += pen.textlength(text, _font(26)) + 70
    note = f"Grey sites are closed. A lane is as thick as its flow; the thickest carries {figure(round(largest, 2))}."
    pen.text((MARGIN / 2 - 12, 80), note, "#6B7280", _font(24), "lm")
