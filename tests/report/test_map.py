import io
from itertools import combinations

import numpy as np
import pytest
from PIL import Image, ImageColor, ImageDraw

from scxl.data.columns import Kind
from scxl.report.drawing import picture
from scxl.report.drawing.framing import framed
from scxl.report.drawing.labels import Labeller, overlap
from scxl.report.drawing.scene import Flows, Scene


def scene(coordinates, kinds=None, lanes=()):
    count, (start, end, amount) = len(coordinates), np.array(lanes, int).reshape(-1, 3).T
    flows = Flows(start, end, 0 * start, 0 * start, amount.astype(float))
    kinds = np.array(kinds or [Kind.CUSTOMER] * count)
    return Scene(("x",) * count, kinds, np.ones(count, bool), np.array(coordinates, float), False, flows)


@pytest.mark.parametrize(
    ("land", "sea"),
    [
        ([(48.2, 3.0), (40.0, -3.0), (55.0, 37.0)], [(45.5, -5.0), (38.0, 5.0)]),
        ([(52.2, 5.9), (51.4, 4.8)], [(52.6, 4.0)]),
        ([(-38.5, 175.8), (-17.8, 178.0), (-25.0, 140.0)], [(-25.0, -175.0)]),
        ([(67.0, -176.0), (65.0, -155.0), (65.0, 160.0)], [(57.0, 178.0)]),
        ([(40.0, -100.0), (30.0, 110.0), (-25.0, 135.0), (-10.0, -55.0), (60.0, 90.0)], [(0.0, -25.0), (-20.0, 80.0)]),
    ],
    ids=["Europe", "Netherlands", "South Pacific", "Bering Strait", "world"],
)
def test_land_and_sea_are_where_they_belong(land, sea):
    """The points are drawn on a frame of their own, without their marks."""
    frame = framed(scene(land + sea), 1100, 600)
    image = Image.new("1", (1100, 600))
    for ring in frame.land:
        ImageDraw.Draw(image).polygon(ring.ravel().tolist(), 1)
    assert [bool(image.getpixel(tuple(point))) for point in frame.points] == [True] * len(land) + [False] * len(sea)


def test_north_is_up_and_the_date_line_is_no_edge():
    west, middle, east = framed(scene([(0, 170), (10, 180), (0, -170)]), 1000, 600).points
    assert west[0] < middle[0] < east[0] and middle[1] < west[1]


def test_a_world_map_is_cut_where_no_lane_crosses():
    rotterdam, shenzhen, los_angeles, new_york = (52, 4), (23, 114), (34, -118), (41, -74)
    lanes = [(1, 0, 1), (1, 2, 1), (2, 3, 1)]
    frame = framed(scene([rotterdam, shenzhen, los_angeles, new_york], lanes=lanes), 1100, 600)
    assert np.argsort(frame.points[:, 0]).tolist() == [0, 1, 2, 3]


def test_a_customer_is_drawn_in_the_colour_of_its_main_source():
    shown = scene([(50, 0), (50, 20), (45, 10)], [Kind.DC, Kind.DC, Kind.CUSTOMER], [(0, 2, 1), (1, 2, 9)])
    image = Image.open(io.BytesIO(picture.picture_of(shown, (1, 1)).png))
    x, y = framed(shown, image.width, image.height - picture.LEGEND_HEIGHT).points[2]
    assert shown.colours[0] != shown.colours[1]
    assert image.getpixel((x, y + picture.LEGEND_HEIGHT)) == ImageColor.getrgb(shown.colours[1])


def test_names_never_cover_each_other():
    labeller = Labeller(ImageDraw.Draw(Image.new("RGB", (600, 300))), (600, 300), [])
    for x, y in np.random.default_rng(0).uniform(100, 250, (40, 2)):
        labeller.write("Rotterdam", (x, y), 10, "right", "black", 20)
    assert len(labeller.taken) > 5 and not any(overlap(*pair) for pair in combinations(labeller.taken, 2))


def test_places_without_coordinates_stand_apart_in_echelons():
    shown = scene(np.full((1002, 2), np.nan), [Kind.PLANT] * 2 + [Kind.CUSTOMER] * 1000, [(0, 5, 1)])
    points = framed(shown, 1000, 600).points
    assert len(np.unique(points, axis=0)) == 1002 and len(np.unique(points[:, 0])) == 2
    assert (points > 0).all() and (points < [1000, 600]).all()
