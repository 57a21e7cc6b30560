"""Small glyphs and thin bars survive in mode "1", wherever they fall between pixels."""

import numpy as np
import pytest
from PIL import Image

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import BEH, TECHNOLOGIST

OFFSETS = [(2 + x / 4, 2 + y / 4) for x in range(4) for y in range(4)]


def black_pixels(layout, xy):
    """Draw a layout on a white 1-bit image, and return an array that is true where the image is black."""
    image = Image.new("1", (round(layout.width) + 9, round(layout.height) + 9), 1)
    layout.draw(image, xy)
    return ~np.asarray(image)


@pytest.mark.parametrize("size", range(12, 19))
@pytest.mark.parametrize("character", ".\u0627\u0660\u05d9,-")
def test_no_small_glyph_is_lost_at_any_offset(size, character):
    layout = bl.layout(character, size=size)
    assert all(black_pixels(layout, xy).any() for xy in OFFSETS)


@pytest.mark.parametrize("thickness", [15, 40, 90])
def test_a_thin_stem_is_unbroken_and_a_dot_beside_it_is_kept(thickness):
    dot = (700, 300, 700 + thickness, 300 + thickness)
    layout = bl.layout("a", font=factory.build({"a": [(200, 0, 200 + thickness, 800), dot]}), size=10)
    for xy in OFFSETS:
        pixels = black_pixels(layout, xy)
        stem_widths = pixels[3:10, :7].sum(axis=1)
        assert set(stem_widths) == {1}
        dot_area = pixels[:, 7:].sum()
        assert 1 <= dot_area <= 2


@pytest.mark.parametrize("size", [12, 13.3, 17.7])
def test_thin_joins_are_unbroken(size):
    font = factory.build({BEH: [(0, 0, 1000, 40), (430, 0, 520, 500)]})
    layout = bl.layout(BEH * 12, font=font, size=size)
    for xy in OFFSETS:
        columns_have_ink = black_pixels(layout, xy).any(axis=0)
        assert columns_have_ink[3 : int(layout.width) + 1].all()


def test_inline_images_and_emoji_are_dithered():
    grey = bl.render([bl.Inline(Image.new("L", (40, 40), 191))], mode="1").crop((0, 0, 40, 40))
    assert np.asarray(grey).mean() == pytest.approx(0.75, abs=0.03)
    assert not np.asarray(bl.render(TECHNOLOGIST, mode="1")).all()


@pytest.mark.parametrize("bar", ["underline", "strikethrough"])
@pytest.mark.parametrize("scale", [0.3, 0.5, 1])
@pytest.mark.parametrize("y", [0, 0.25, 0.5, 0.75])
def test_a_thin_bar_is_one_row_at_any_offset(bar, scale, y):
    image = Image.new("1", (40, 20), 1)
    bl.layout("\xa0" * 9, size=12, **{bar: True}).draw(image, (0, y), scale=scale)
    assert (~np.asarray(image))[:, 3].sum() == 1
