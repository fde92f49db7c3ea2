"""A scene as a PNG image."""

import io

import numpy as np
from PIL import Image, ImageColor, ImageDraw

from scxl.data.arrays import Floats
from scxl.data.columns import Kind
from scxl.data.problems import figure
from scxl.report.drawing.framing import Frame, framed
from scxl.report.drawing.labels import Labeller, font
from scxl.report.drawing.scene import KIND_COLOURS, UNSERVED, Scene
from scxl.report.pages.page import Picture

# It is drawn with twice the pixels that it is shown with, which smooths its lines.
POINTS_PER_PIXEL = 3 / 8
FULL, BESIDE = (2200, 1300), (1400, 1000)
LEGEND_HEIGHT = 100
SEA, LAND, COAST, BORDER, INK, FAINT = "#E4EEF6", "#FAFAF7", "#B5BEC8", "#D9DDE2", "#1F2937", "#6B7280"
MOST_LANES = 20_000
# A kind with more open places than this gets no names, and one with more places in all names none that are closed.
MOST_NAMED, MOST_CLOSED_NAMED = 60, 40


def picture_of(scene: Scene, anchor: tuple[int, int], size: tuple[int, int] = FULL) -> Picture:
    image = Image.new("RGB", size, "white")
    image.paste(_drawing(scene, (size[0], size[1] - LEGEND_HEIGHT)), (0, LEGEND_HEIGHT))
    _legend(ImageDraw.Draw(image), scene, size[0])
    buffer = io.BytesIO()
    image.save(buffer, "PNG", compress_level=1)
    return Picture(buffer.getvalue(), anchor, (round(size[0] * POINTS_PER_PIXEL), round(size[1] * POINTS_PER_PIXEL)))


def _drawing(scene: Scene, size: tuple[int, int]) -> Image.Image:
    frame = framed(scene, *size)
    image = Image.new("RGB", size, SEA if scene.is_mapped and not scene.is_on_plane else "white")
    pen = ImageDraw.Draw(image)
    for rings, fill in ((frame.land, LAND), (frame.lakes, SEA)):
        for ring in rings:
            pen.polygon(ring.ravel().tolist(), fill)
    for lines, colour in ((frame.borders, BORDER), (frame.land, COAST)):
        for line in lines:
            pen.line(line.ravel().tolist(), colour, 2)
    _lanes(pen, scene, frame)
    radius = _radii(scene)
    for node in np.lexsort((scene.kind != Kind.CUSTOMER, scene.is_open)).tolist():
        _mark(pen, tuple(frame.points[node]), radius[node], Kind(scene.kind[node]), scene.colours[node])
    _names(pen, scene, frame, radius, size)
    return image


def _paler(colour: str) -> tuple[int, ...]:
    return tuple(round(0.42 * part + 0.58 * 255) for part in ImageColor.getrgb(colour))


def _lanes(pen: ImageDraw.ImageDraw, scene: Scene, frame: Frame) -> None:
    starts, ends, amounts = (each[::-1][:MOST_LANES] for each in scene.lanes)
    column = np.unique(scene.kind, return_inverse=True)[1]
    thickest = (12 if scene.is_mapped else 22) / (amounts.max(initial=0.0) or 1.0)
    for start, end, amount in zip(starts.tolist(), ends.tolist(), amounts.tolist(), strict=True):
        path = frame.points[[start, end]]
        if not scene.is_mapped and (apart := abs(int(column[start] - column[end]))) != 1:
            path = _bowed(path, same_column=not apart)
        colour = scene.colours[start] if scene.kind[end] == Kind.CUSTOMER else KIND_COLOURS[scene.kind[start]]
        pen.line(path.ravel().tolist(), _paler(colour), max(round(thickest * amount), 2), "curve")


def _bowed(ends: Floats, same_column: bool) -> Floats:
    """A curve, for a lane that would otherwise run through the places between its ends."""
    bend = ends.mean(axis=0) + ([-150, 0] if same_column else [0, -130])
    along = np.linspace(0, 1, 24)[:, None]
    return (1 - along) ** 2 * ends[0] + 2 * along * (1 - along) * bend + along**2 * ends[1]


def _crowds(scene: Scene) -> Floats:
    """By place, how many of its kind are open."""
    return np.bincount(scene.kind, scene.is_open, len(Kind))[scene.kind].astype(float)


def _radii(scene: Scene) -> Floats:
    """On a map, a customer's area grows with what it gets."""
    crowd = np.maximum(_crowds(scene), 1)
    radius = np.clip(450 / crowd, 9 if scene.is_mapped else 3, 15 if scene.is_mapped else 18)
    if scene.is_mapped:
        received = np.bincount(scene.lanes[1], scene.lanes[2], len(scene.names)) * (scene.kind == Kind.CUSTOMER)
        largest = np.clip(200 / np.sqrt(crowd), 6, 15)
        radius = np.where(
            scene.kind == Kind.CUSTOMER, largest * (0.35 + 0.65 * np.sqrt(received / (received.max() or 1))), radius
        )
    return radius * np.where(scene.is_open, 1, 0.6)


def _mark(pen: ImageDraw.ImageDraw, at: tuple[float, float], radius: float, kind: Kind, colour: str) -> None:
    x, y = at
    if kind is Kind.CUSTOMER:
        pen.ellipse((x - radius, y - radius, x + radius, y + radius), colour, "white" if radius > 5 else None)
    else:
        sides, turn = {Kind.PLANT: (3, 0), Kind.DC: (4, 0)}.get(kind, (4, 45))
        pen.regular_polygon((x, y, radius * 1.5), sides, turn, colour, INK if radius > 10 else "white", 2)


def _names(pen: ImageDraw.ImageDraw, scene: Scene, frame: Frame, radius: Floats, size: tuple[int, int]) -> None:
    """Open sites get theirs first, then the largest customers, then closed sites."""
    few, is_customer = _crowds(scene) <= MOST_NAMED, scene.kind == Kind.CUSTOMER
    kept_clear = scene.is_open & few
    corners = frame.points[kept_clear] - radius[kept_clear, None], frame.points[kept_clear] + radius[kept_clear, None]
    labeller = Labeller(pen, size, list(map(tuple, np.hstack(corners).tolist())))
    named = np.flatnonzero(few & (scene.is_open | (np.bincount(scene.kind)[scene.kind] <= MOST_CLOSED_NAMED)))
    for node in named[np.lexsort((-radius[named], is_customer[named], ~scene.is_open[named]))].tolist():
        side = "left" if scene.kind[node] == scene.kind.min() else "above"
        side = "right" if scene.is_mapped or scene.kind[node] == scene.kind.max() else side
        is_minor = not scene.is_open[node] or (scene.is_mapped and is_customer[node])
        look = (FAINT, 22) if is_minor else (INK, 27)
        labeller.write(scene.names[node], tuple(frame.points[node]), radius[node] * 1.2 + 8, side, *look)


def _legend(pen: ImageDraw.ImageDraw, scene: Scene, width: int) -> None:
    texts = {}
    for kind in map(Kind, np.unique(scene.kind)):
        count, opened = int((scene.kind == kind).sum()), int(scene.is_open[scene.kind == kind].sum())
        texts[kind] = f"{kind.table.removesuffix(' centres')}: " + f"{opened} of " * (opened < count) + f"{count:,}"
    needed = sum(pen.textlength(text, font(26)) + 70 for text in texts.values())
    shrink, x = min(width / needed, 1.0), 24.0
    for kind, text in texts.items():
        by_area = scene.is_mapped and kind in (Kind.DC, Kind.CUSTOMER)
        _mark(pen, (x, 28), 10 * shrink, kind, UNSERVED if by_area else KIND_COLOURS[kind])
        pen.text((x + 24 * shrink, 28), text, INK, font(int(26 * shrink)), "lm")
        x += (pen.textlength(text, font(26)) + 70) * shrink
    notes = ["Pale grey sites are closed."] * (not scene.is_open.all())
    notes += ["Customers have their main source's colour."] * scene.is_mapped
    notes.append(f"The thickest lane carries {figure(round(float(scene.lanes[2].max(initial=0.0)), 2))}.")
    pen.text((10, 72), " ".join(notes), FAINT, font(23), "lm")
