"""Test fonts that have a letter but cannot join it, show it only after shaping, or have only a bitmap for it."""

import io
import shutil
import struct

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import HOUSE

URDU = "پاکستان"


def unjoined(letters):
    """Return a font that has the letters, but no rules to join them."""
    return factory.build(dict.fromkeys(letters, factory.OPENING), family="Graphite")


def test_a_font_that_cannot_join_gets_a_warning():
    font = unjoined(HOUSE)
    with pytest.warns(bl.TextWarning, match="'Graphite Regular' cannot join"):
        bl.render(HOUSE, font=font)
    with pytest.raises(bl.FontError, match="cannot join"):
        bl.render(HOUSE, font=font, strict=True)
    assert bl.render(" ".join(HOUSE), font=font, strict=True)


def test_a_pool_takes_nastaliq_and_leaves_out_what_cannot_join(cli, tmp_path):
    pool = tmp_path / "pool"
    pool.mkdir()
    shutil.copy(bl.Font("Noto Nastaliq Urdu").path, pool)
    (pool / "a.ttf").write_bytes(unjoined(URDU))
    (tmp_path / "in.txt").write_text(f"{URDU}\n" * 8, encoding="utf-8")
    result = cli("batch", tmp_path / "in.txt", "-o", tmp_path / "out", "--font-pool", pool, "--workers", 1)
    assert result.status == 0 and "Noto Nastaliq Urdu Regular 8" in result.err
    assert "never used: Graphite" in result.err and result.err.count("cannot join") == 1


def drawn(font, text):
    """Return the pixels of a text that is drawn with Pillow's ImageDraw."""
    image = Image.new("L", (60, 40))
    ImageDraw.Draw(image).text((2, 2), text, 255, font)
    return np.asarray(image)


def test_a_colour_bitmap_whose_outline_only_gives_its_bounds_is_drawn_in_one_colour():
    font = factory.builder_of({factory.SMILE: []}).font
    pen = factory.TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((1000, 800))
    pen.closePath()
    font["glyf"][factory.name_of(factory.SMILE)] = pen.glyph()
    png = io.BytesIO()
    Image.new("RGBA", (100, 80), "white").save(png, "PNG")
    factory.add_sbix(font, png.getvalue())
    assert (drawn(bl.truetype(factory.saved(font), 20), factory.SMILE) > 128).sum() > 250


def test_a_font_of_bitmaps_is_drawn_as_pillow_draws_it():
    font = factory.builder_of({"a": []}).font
    glyph = font.getGlyphID("u0061")
    image = bytes([4, 5, 1, 6, 10, 0xF8, 0x88, 0x80, 0x90])  # format 1: metrics, rows
    index = struct.pack(">HHI", glyph, glyph, 8) + struct.pack(">HHIII", 1, 1, 4, 0, len(image))
    line = struct.pack(">bbB9x", 8, -2, 8)
    size = struct.pack(">IIII", 56, len(index), 1, 0) + line * 2 + struct.pack(">HHBBBb", glyph, glyph, 10, 10, 1, 1)
    factory.add_raw_table(font, "EBDT", b"\0\2\0\0" + image)
    factory.add_raw_table(font, "EBLC", b"\0\2\0\0\0\0\0\1" + size + index)
    del font["glyf"], font["loca"]
    data = factory.saved(font)
    by_pillow = drawn(ImageFont.truetype(io.BytesIO(data), 10), "aa")
    assert by_pillow.any() and (drawn(bl.truetype(io.BytesIO(data), 10), "aa") == by_pillow).all()
    with pytest.raises(OSError, match="sizes 10"):
        bl.truetype(io.BytesIO(data), 11)


def test_a_set_whose_fonts_were_chosen_by_their_character_maps_resumes(tmp_path, amiri):
    """An earlier release never chose Nastaliq from a pool. The first batch imitates a folder that it wrote."""
    pool = tmp_path / "pool"
    pool.mkdir()
    shutil.copy(amiri, pool)
    bl.write_batch([URDU] * 8, tmp_path / "out", font_pool=pool)
    shutil.copy(bl.Font("Noto Nastaliq Urdu").path, pool)
    assert bl.write_batch([URDU] * 9, tmp_path / "out", font_pool=pool, resume=True) == (1, 8, 0)
