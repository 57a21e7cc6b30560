"""Across features and outputs: what should be seen is drawn, or else the caller is told."""

import io
import random
import subprocess
import warnings

import numpy as np
import pymupdf
import pypdf
import pypdfium2
import pytest
from fontTools.ttLib import TTFont
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageFilter

import bidilayout as bl

from .. import font_factory as factory
from ..conftest import ROOT
from ..helpers import BEH, HOUSE, PIECES, RLO, alpha, hebrew


def from_svg(page, program, **options):
    done = subprocess.run([program("rsvg-convert")], input=page.to_svg(**options).encode(), capture_output=True)
    return Image.open(io.BytesIO(done.stdout)).convert("RGB")


def from_pdf(page, **options):
    sheet = pypdfium2.PdfDocument(page.to_pdf(**options))[0]
    return sheet.render(scale=4, may_draw_forms=False).to_pil().convert("RGB").reduce(4)


def in_all_outputs(page, program, **options):
    return [page.to_image(**options), from_svg(page, program, **options), from_pdf(page, **options)]


def colored_letters(version):
    """ "a" has colours and no outline of its own; "b" is plain."""
    shapes = {"a": [] if version == 0 else factory.BLOCK, "b": factory.BLOCK, "body": factory.BLOCK}
    builder = factory.builder_of(shapes)
    builder.setupCPAL([[(1, 0, 0, 1)]])
    paint = {"Format": 10, "Glyph": "body", "Paint": {"Format": 2, "PaletteIndex": 0, "Alpha": 1}}
    builder.setupCOLR({"u0061": paint if version else [("body", 0)]}, version=version)
    return factory.saved(builder.font)


FONTS = [None, *map(str, (ROOT / "tests/fonts").glob("*.ttf")), factory.variable(), *map(colored_letters, (0, 1))]
FONTS += map(factory.colored, ("COLR1", "CBDT", "sbix"))
texts = st.lists(st.sampled_from([*PIECES, factory.SMILE, "a", "\u2714"]), min_size=1, max_size=6).map("".join)
styles = st.fixed_dictionaries(
    {},
    optional={
        "font": st.sampled_from(FONTS),
        "size": st.floats(20, 50),
        "color": st.sampled_from(["navy", "#c00000c0"]),
        "italic": st.just(True),
        "weight": st.just(700),
        "stroke_width": st.floats(0.5, 3),
        "letter_spacing": st.floats(0, 3),
    },
)
spans = st.lists(st.builds(lambda text, style: bl.Span(text, **style), texts, styles), min_size=1, max_size=3)
boxes = st.fixed_dictionaries(
    {},
    optional={
        "width": st.floats(80, 300),
        "align": st.sampled_from(["center", "justify-all"]),
        "writing_mode": st.just("vertical"),
        "tabs": st.just([(60, "end"), (120, "decimal")]),
    },
)


@settings(max_examples=300)
@given(spans, boxes)
def test_every_visible_grapheme_leaves_ink(text, options):
    page = bl.layout(text, **options)
    image = page.to_image(background=None)
    (x, y), pixels = image.info["origin"], np.asarray(image)[..., 3]
    for box in page.boxes("grapheme"):
        if any(character.isalnum() or character in "()[],!-\u2211\u2714" + factory.SMILE for character in box.text):
            left, top, right, bottom = box.ink
            assert pixels[int(top + y) : int(bottom + y + 1), int(left + x) : int(right + x + 1)].any()


@settings(max_examples=60)
@given(spans, boxes, st.sampled_from([0, 0, 30, 90]), st.booleans())
def test_png_svg_and_pdf_agree(program, text, options, angle, is_decorated):
    decorations = {"highlight": "#ffc00080", "highlight_radius": 5, "highlight_padding": 2, "underline": True}
    page = bl.layout(text, **options, **decorations if is_decorated else {})
    images = in_all_outputs(page, program, padding=4, angle=angle)
    ours, *others = (np.asarray(image.filter(ImageFilter.GaussianBlur(1.5)), int) for image in images)
    for other in others:
        assert np.abs(ours - other).sum() <= 0.25 * (255 - ours).sum()


def damaged(data, chance):
    data, tables = bytearray(data), list(TTFont(io.BytesIO(data)).reader.tables.values())
    number = chance.randrange(len(tables))
    start, length = tables[number].offset, tables[number].length
    match chance.randrange(4):
        case 0:
            cut = chance.randrange(len(data))
            data[cut:] = bytes(len(data) - cut)
        case 1:
            data[start : start + length] = bytes(length) if chance.random() < 0.5 else chance.randbytes(length)
        case 2:
            data[12 + 16 * number + chance.randrange(16)] ^= 1 << chance.randrange(8)
        case _:
            for _ in range(1 + length // 40):
                data[start + chance.randrange(length)] = chance.randrange(256)
    return bytes(data)


@pytest.mark.parametrize("source", ["Noto Sans Hebrew", "CFF", "COLR1", "CBDT"])
def test_a_damaged_font_gives_ink_a_warning_or_an_error(source):
    text = factory.SMILE
    if source == "Noto Sans Hebrew":
        data, text = bl.Font(source).face.data, hebrew("ABC")
    else:
        data = factory.build({text: factory.STEP}, flavor=source) if source == "CFF" else factory.colored(source)
    for seed in range(60):
        font = damaged(data, random.Random(seed))
        for format in ("png", "svg", "pdf"):
            with warnings.catch_warnings(record=True) as told:
                warnings.simplefilter("always")
                try:
                    bl.layout(text, font=font, fallback="none").save(file := io.BytesIO(), format)
                except bl.Error:
                    continue
            if format == "png":
                has_ink = Image.open(file).getextrema() != ((255, 255),) * 3
            elif format == "svg":
                has_ink = b"<use" in file.getvalue()
            else:
                has_ink = set(pymupdf.open(stream=file.getvalue())[0].get_pixmap(dpi=20).samples) != {255}
            assert told or has_ink, (seed, format)


@pytest.mark.parametrize("format", ["png", "svg", "pdf"])
def test_a_blank_letter_is_reported(format):
    font = factory.build({"a": factory.BLOCK, "b": [], "c": [(0, 0, 0, 800)]})
    with pytest.warns(bl.MissingGlyphWarning, match="nothing for U.0062 .*, U.0063"):
        bl.layout("a b\u200ec", font=font).save(io.BytesIO(), format)
    with pytest.raises(bl.FontError):
        bl.layout("b", font=font, strict=True).save(io.BytesIO(), format)


def test_a_large_colour_glyph_is_whole():
    small, large = (bl.render("\U0001f1f8\U0001f1e6", size=100, scale=scale, clip=True) for scale in (1, 20))
    assert np.abs(np.asarray(small, int)[:, :120] - np.asarray(large.reduce(20))[:, :120]).mean() < 3


@pytest.mark.parametrize("version", [0, 1])
def test_coloured_letters_are_slanted_and_outlined_like_plain_ones(version):
    for options in ({"italic": True}, {"stroke_width": 3}):
        first, second = (alpha(bl.layout(text, font=colored_letters(version), size=50, **options)) for text in "ab")
        assert first.shape == second.shape and np.abs(first - second).mean() < 2


def test_a_flipped_glyph_leans_with_its_neighbours(program):
    page = bl.layout(RLO + "\u2211", font=factory.build({"\u2211": factory.STEP}), size=50, italic=True)
    for image in in_all_outputs(page, program):
        dark = np.asarray(image.convert("L")) < 128
        # The stem is at the right. Between these rows, a slant of 0.2 moves it by 4 pixels.
        assert np.flatnonzero(dark[5])[-1] - np.flatnonzero(dark[25])[-1] == pytest.approx(4, abs=1)


def test_the_outline_of_a_dot_is_solid(program):
    page = bl.layout(f"{HOUSE}. i \u05e9\u05b8\u05c1", stroke_width=4)
    images = in_all_outputs(page, program, scale=4)
    images.append(pymupdf.open(stream=page.to_pdf(scale=4))[0].get_pixmap().pil_image())
    inside = np.asarray(images[0].convert("L").filter(ImageFilter.MaxFilter(5))) == 0
    assert [np.asarray(image.convert("L"))[inside].max() < 64 for image in images] == [True] * 4


@pytest.mark.parametrize("text", [f"{hebrew('ABC (DE) FG')}", f"{HOUSE} PayPal {BEH * 3}", f"abc {hebrew('ABC')} def"])
def test_readers_that_follow_the_file_get_the_logical_text(text):
    data = bl.layout(text).to_pdf()
    found = [pymupdf.open(stream=data)[0].get_text(), pypdf.PdfReader(io.BytesIO(data)).pages[0].extract_text()]
    assert [own.split() for own in found] == [text.split()] * 2


def test_a_photograph_is_embedded_at_the_size_of_its_place(program):
    photo = Image.fromarray(np.random.default_rng(1).integers(0, 256, (1000, 1500, 3), np.uint8))
    small, large = (bl.layout([bl.Inline(photo, height=height)]) for height in (20, 1000))
    assert len(small.to_svg()) < 60_000 and len(small.to_pdf()) < 60_000
    assert from_svg(large, program).size == large.to_image().size


def test_a_pdf_in_cmyk_has_no_other_colours():
    page = bl.layout(["a", bl.Span("b", color="red", underline=True)])
    content = pymupdf.open(stream=page.to_pdf(mode="CMYK"))[0].read_contents()
    assert b"0 0 0 1 k" in content and b"0 1 1 0 k" in content and b" rg" not in content


def test_what_would_exhaust_the_memory_is_refused():
    with pytest.raises(bl.LimitError, match="stroke"):
        bl.render("a", stroke_width=256, scale=25)
    with pytest.raises(bl.LimitError, match="paragraphs"):
        bl.layout("a\n" * 2_000_000)
