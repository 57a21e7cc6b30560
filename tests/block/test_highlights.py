"""Padded and rounded highlights."""

import numpy as np
import pytest

import bidilayout as bl

from ..helpers import alpha, art, hebrew
from ..lines.samples import DIGIT_BLOCKS

ALEPH = hebrew("A")


class TestHighlights:
    def test_padding_does_not_move_the_text(self):
        layout = bl.layout("a", highlight="red", highlight_padding=(3, 1), **DIGIT_BLOCKS)
        assert layout.ink_bounds == layout.boxes("word")[0].ink == (-3, -1, 13, 11) and layout.width == 10

    @pytest.mark.parametrize("scale", [1, 1.37])
    @pytest.mark.parametrize("padding", [0, 2.5])
    def test_lines_merge_without_a_seam_a_notch_or_doubled_alpha(self, scale, padding):
        box = {"highlight": "#ff000080", "highlight_padding": padding, "highlight_radius": 4, "color": (0, 0, 0, 0)}
        pixels = alpha(bl.layout("aa\naa\naa", **box, **DIGIT_BLOCKS), scale=scale)
        assert pixels.max() == 128 and pixels[0, 0] == 0
        assert np.ptp(pixels[7:-7], axis=0).max() <= 1

    def test_corners_are_quarter_circles(self):
        layout = bl.layout("aaaa", highlight="red", highlight_radius=99, color=(0, 0, 0, 0), **DIGIT_BLOCKS)
        assert alpha(layout, scale=4).sum() / 255 / 16 == pytest.approx(30 * 10 + np.pi * 25, rel=0.002)
        assert art(layout)[5] == "+" + "#" * 38 + "+"
