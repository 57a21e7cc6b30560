"""Glyphs are placed finely, and their masks merge without seams."""

import numpy as np
import pytest

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import BEH, alpha, art
from .helpers import STEP_AT_5, STEP_FONT, draw_on_transparent


def test_a_glyph_with_edges_on_whole_pixels_fills_exactly_those_pixels():
    layout = bl.layout("a", **STEP_AT_5)
    assert art(layout) == ["#....", "#....", "#....", "###..", "....."]
    assert art(layout, padding=(1, 0, 2, 1))[3:] == [".###....", "........", "........"]
    assert art(layout, scale=2)[5:8] == ["##........", "######....", "######...."]


@pytest.mark.parametrize("size", [5, 100])
def test_placement_is_finer_than_a_pixel(size):
    top_row = alpha(bl.layout("a", font=STEP_FONT, size=size, indent=0.25))[0]
    stem_width = size // 5
    assert (top_row[0], top_row[stem_width]) == pytest.approx((191, 64), abs=1)  # three quarters and one quarter


@pytest.mark.parametrize("size", [13.3, 57.7, 130.3])
@pytest.mark.parametrize("overlap", [0, 150])
@pytest.mark.parametrize("opacity", [255, 128])
def test_joins_have_no_seam(size, overlap, opacity):
    font = factory.build({BEH: [(-overlap, 0, 1000 + overlap, 263)]})
    layout = bl.layout(BEH * 9, font=font, size=size, color=(0, 0, 0, opacity))
    inner_columns = alpha(layout, clip=True)[:, 1:-1]
    assert inner_columns.max() == opacity
    variation_in_rows = inner_columns.max(axis=1) - inner_columns.min(axis=1)
    assert variation_in_rows.max() <= (2 if overlap else 255 / 16)


@pytest.mark.parametrize("angle", [20, 45, 90, 200])
def test_rotated_joins_have_no_seam(angle):
    font = factory.build({BEH: [(0, 0, 1000, 800)]})
    image = draw_on_transparent(bl.layout(BEH * 9, font=font, size=23.3), (200, 200), "mm", angle)
    upright_alpha = np.asarray(image.rotate(-angle))[..., 3]
    assert upright_alpha[193:203, 105:295].min() >= 255 - 32


@pytest.mark.parametrize("count", [2, 3, 300])
def test_a_pile_of_glyphs_is_as_dark_as_one(count):
    options = {"font": STEP_FONT, "size": 10, "letter_spacing": -10, "width": 10}
    single = alpha(bl.layout("a", **options))
    pile = alpha(bl.layout("a" * count, **options))
    assert single.any()
    assert np.array_equal(single, pile)


def test_long_text_has_the_same_pixels_on_every_line():
    text = "abc def " * 5
    one_line = alpha(bl.layout(text))
    assert np.array_equal(alpha(bl.layout((text + "\n") * 100)), np.vstack([one_line] * 100))
