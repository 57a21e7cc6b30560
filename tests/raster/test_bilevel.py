import numpy as np
import pytest
from PIL import Image

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import BEH, TECHNOLOGIST

OFFSETS = [(2 + x / 4, 2 + y / 4) for x in range(4) for y in range(4)]


def bits(page, xy, angle=0):
    image = Image.new("1", (round(page.width) + 9, round(page.height) + 9), 1)
    page.draw(image, xy, angle=angle)
    return ~np.asarray(image)


@pytest.mark.parametrize("size", range(12, 19))
@pytest.mark.parametrize("character", ".\u0627\u0660\u05d9,-")
def test_no_small_glyph_is_lost_at_any_offset(size, character):
    page = bl.layout(character, size=size)
    assert all(bits(page, xy).any() for xy in OFFSETS)


@pytest.mark.parametrize("thickness", [15, 40, 90])
def test_a_thin_stem_is_unbroken_and_a_dot_beside_it_is_kept(thickness):
    dot = (700, 300, 700 + thickness, 300 + thickness)
    page = bl.layout("a", font=factory.build({"a": [(200, 0, 200 + thickness, 800), dot]}), size=10)
    for xy in OFFSETS:
        found = bits(page, xy)
        assert set(found[3:10, :7].sum(axis=1)) == {1} and 1 <= found[:, 7:].sum() <= 2


@pytest.mark.parametrize("size", [12, 13.3, 17.7])
def test_thin_joins_are_unbroken(size):
    font = factory.build({BEH: [(0, 0, 1000, 40), (430, 0, 520, 500)]})
    page = bl.layout(BEH * 12, font=font, size=size)
    assert all(bits(page, xy)[:, 3 : int(page.width) + 1].any(axis=0).all() for xy in OFFSETS)


def test_a_picture_is_dithered():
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
