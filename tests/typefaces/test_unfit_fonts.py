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


def font_of_one_bitmap(size):
    """Return a font file without outlines, whose "a" is a bitmap. OpenType's EBLC and EBDT tables define the fields."""
    font = factory.builder_of({"a": []}).font
    glyph = font.getGlyphID("u0061")
    version = b"\0\2\0\0"
    height, width, left, top, advance = 4, 5, 1, 6, 10
    rows = [0b11111000, 0b10001000, 0b10000000, 0b10010000]
    image = bytes([height, width, left, top, advance, *rows])

    # The index has one range of glyphs, which is followed by the start and the end of its one image.
    index_format = image_format = 1
    index = struct.pack(">HHI", glyph, glyph, struct.calcsize(">HHI"))
    index += struct.pack(">HHIII", index_format, image_format, len(version), 0, len(image))

    # The record of a size says where its index is, and has the line metrics for both directions.
    size_count = range_count = bit_depth = is_horizontal = 1
    index_offset = 8 + 48  # the table's header, and this record
    ascender, descender, widest = 8, -2, 8
    record = struct.pack(">III4x", index_offset, len(index), range_count)
    record += struct.pack(">bbB9x", ascender, descender, widest) * 2
    record += struct.pack(">HHBBBb", glyph, glyph, size, size, bit_depth, is_horizontal)

    factory.add_raw_table(font, "EBDT", version + image)
    factory.add_raw_table(font, "EBLC", version + struct.pack(">I", size_count) + record + index)
    del font["glyf"], font["loca"]
    return factory.saved(font)


def test_a_font_of_bitmaps_is_drawn_as_pillow_draws_it():
    data = font_of_one_bitmap(size=10)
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
    summary = bl.write_batch([URDU] * 9, tmp_path / "out", font_pool=pool, resume=True)
    assert (summary.written, summary.skipped, summary.failed) == (1, 8, 0)
