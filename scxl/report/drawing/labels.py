"""Names on a picture, each where it covers nothing."""

from functools import cache
from typing import Any

from PIL import ImageDraw, ImageFont

FONTS = ("Arial Unicode.ttf", "segoeui.ttf", "arial.ttf", "Arial.ttf", "DejaVuSans.ttf")
WIDE_FONTS = ("msyh.ttc", "malgun.ttf", "NotoSansCJK-Regular.ttc")
LONGEST = 20
# Each side's direction from the place, and the point of the text that is put there.
SIDES = {
    "right": ((1.0, 0.0), "lm"),
    "left": ((-1.0, 0.0), "rm"),
    "above": ((0.0, -1.0), "mb"),
    "below": ((0.0, 1.0), "mt"),
    "above right": ((0.8, -0.8), "lb"),
    "below right": ((0.8, 0.8), "lt"),
    "above left": ((-0.8, -0.8), "rb"),
    "below left": ((-0.8, 0.8), "rt"),
}
Box = tuple[float, float, float, float]


@cache
def font(size: int, wide: bool = False) -> Any:
    for name in WIDE_FONTS * wide + FONTS:
        try:
            return ImageFont.truetype(name, size)
        except OSError:
            continue
    return ImageFont.load_default(size)


def overlap(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


class Labeller:
    """`taken` starts with the marks that no name may cover."""

    def __init__(self, pen: ImageDraw.ImageDraw, size: tuple[int, int], taken: list[Box]) -> None:
        self.pen, self.size, self.taken = pen, size, taken

    def write(self, name: str, at: tuple[float, float], gap: float, first: str, colour: str, size: int) -> None:
        """On the `first` side, or else on any that is free. A name with none is left out."""
        text = name if len(name) <= LONGEST else f"{name[: LONGEST - 1]}…"
        letters = font(size, max(text) >= "\u2e80")
        for (across, down), anchor in (SIDES[side] for side in dict.fromkeys([first, *SIDES])):
            spot = at[0] + across * gap, at[1] + down * gap
            box = self.pen.textbbox(spot, text, letters, anchor, stroke_width=3)
            inside = min(box) >= 0 and box[2] <= self.size[0] and box[3] <= self.size[1]
            if inside and not any(overlap(box, other) for other in self.taken):
                self.pen.text(spot, text, colour, letters, anchor, stroke_width=3, stroke_fill="white")
                self.taken.append(box)
                return
