"""A stroke covers what lies within its width of the outline, and nothing else."""

import subprocess

import numpy as np
import pytest
from PIL import Image

import bidilayout as bl
from bidilayout.raster.strokes import points_along_outline, stroked_mask

IDENTITY = (1, 0, 0, 1)


def polygon(*corners):
    return [("M", corners[:1]), *[("L", (corner,)) for corner in corners[1:]], ("Z", ())]


@pytest.mark.parametrize("radius", [0.4, 3, 8, 12.3, 30])
def test_a_stroke_equals_a_whole_disc_around_every_point(radius):
    dot = polygon((1.2, 1.7), (2.9, 1.1), (2.3, 2.6))
    triangle = polygon((20.5, 38.1), (69.2, 9.4), (60.7, 30.9))
    points = points_along_outline(dot + triangle, IDENTITY, radius)
    no_fill = (0, 0, 70, 40, np.zeros((2, 40, 70), np.uint8))
    left, top, right, bottom, (coverage, _) = stroked_mask(no_fill, points, radius)
    ys, xs = np.mgrid[top:bottom, left:right] + 0.5
    distances = np.hypot(xs[..., None] - points[:, 0], ys[..., None] - points[:, 1]).min(axis=2)
    assert np.abs(coverage - 255 * (radius + 0.5 - distances).clip(0, 1)).max() < 0.51


def test_a_side_whose_length_is_a_multiple_of_the_spacing_gets_no_extra_point():
    radius = 6.25  # Points may then lie one pixel apart.
    for side in range(1, 40):
        square = polygon((0, 0), (side, 0), (side, side), (0, side))
        assert len(points_along_outline(square, IDENTITY, radius)) == 4 * (side + 1)


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_a_contour_of_one_point_gets_no_stroke(dejavu, program, tmp_path, suffix):
    """The u of DejaVu Sans has such a contour at (637, 1147) of 2048 units, in the opening between its stems."""
    layout = bl.layout("u", font=dejavu, size=204.8, stroke_width=6)
    path = tmp_path / f"u.{suffix}"
    layout.save(path, clip=True)
    if suffix == "svg":
        subprocess.run([program("rsvg-convert"), path, "-o", tmp_path / "u.png"], check=True)
    elif suffix == "pdf":
        subprocess.run([program("pdftoppm"), "-r", "72", "-png", "-singlefile", path, tmp_path / "u"], check=True)
    y = round(layout.lines[0].baseline) - 112
    with Image.open(tmp_path / "u.png") as image:
        assert [image.convert("L").getpixel((x, y)) for x in (26, 64)] == [0, 255]
