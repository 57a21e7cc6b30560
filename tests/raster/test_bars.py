"""Underlines and highlights have the right place and area, also when they are rotated."""

import numpy as np
import pytest

import bidilayout as bl
from bidilayout.block.anchors import rotation_of_angle
from bidilayout.block.bounds import ViewTransform
from bidilayout.block.drawing_steps import Bar
from bidilayout.block.rect import Rect
from bidilayout.raster.bars import bar_masks

from ..helpers import HOUSE, alpha
from .helpers import STEP_FONT, draw_on_transparent


@pytest.mark.parametrize("size", [14, 18, 40])
def test_an_underline_lies_below_arabic_dots(size):
    plain = alpha(bl.layout(HOUSE, size=size))
    underlined = alpha(bl.layout(HOUSE, size=size, underline=True))
    underline_rows = (underlined != plain).any(axis=1)
    assert not plain[underline_rows].any()
    assert underlined.sum() > plain.sum()


@pytest.mark.parametrize("angle", [0.01, 30, 89.9, 135, -100])
def test_a_rotated_highlight_with_round_ends_keeps_its_area_and_has_a_tight_bbox(angle):
    options = {"font": STEP_FONT, "size": 40, "highlight": "red", "highlight_radius": 99}
    placement = ((200, 200), "mm", angle)
    image = draw_on_transparent(bl.layout("a" * 8, color="#0000", **options), *placement)
    expected_area = 280 * 40 + np.pi * 20**2  # a rectangle and two half circles
    assert np.asarray(image)[..., 3].sum() / 255 == pytest.approx(expected_area, rel=0.005)

    spaces = bl.layout("\xa0" * 8, **options)
    assert spaces.bbox(*placement) == pytest.approx(draw_on_transparent(spaces, *placement).getbbox(), abs=1.25)


def test_a_long_rotated_bar_takes_far_less_memory_than_its_bounding_box():
    view = ViewTransform(rotation=rotation_of_angle(45))
    masks = bar_masks(Bar(Rect(0, 0, 4000, 2)), stroke=0, view=view, visible=None)
    coverages = [coverage for *_, (coverage, _) in masks]
    assert sum(coverage.sum() for coverage in coverages) / 255 == pytest.approx(8000, rel=0.05)
    bounding_box_area = 4000**2 / 2
    assert sum(coverage.size for coverage in coverages) < bounding_box_area / 20
