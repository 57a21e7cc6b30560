"""In every output format and with every mix of features, visible text is drawn, or else the caller is told."""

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


def render_svg(layout, program, **options):
    process = subprocess.run([program("rsvg-convert")], input=layout.to_svg(**options).encode(), capture_output=True)
    return Image.open(io.BytesIO(process.stdout)).convert("RGB")


def render_pdf(layout, **options):
    pdf_page = pypdfium2.PdfDocument(layout.to_pdf(**options))[0]
    return pdf_page.render(scale=4, may_draw_forms=False).to_pil().convert("RGB").reduce(4)


def render_all_formats(layout, program, **options):
    """Return our raster image, our SVG as librsvg renders it, and our PDF as PDFium renders it."""
    return [layout.to_image(**options), render_svg(layout, program, **options), render_pdf(layout, **options)]


def font_with_colored_letter(version):
    """Return a font in which "a" is a red block from a COLR table of this version, and "b" is a plain block."""
    shapes = {"a": [] if version == 0 else factory.BLOCK, "b": factory.BLOCK, "body": factory.BLOCK}
    builder = factory.builder_of(shapes)
    builder.setupCPAL([[(1, 0, 0, 1)]])
    paint = {"Format": 10, "Glyph": "body", "Paint": {"Format": 2, "PaletteIndex": 0, "Alpha": 1}}
    builder.setupCOLR({"u0061": paint if version else [("body", 0)]}, version=version)
    return factory.saved(builder.font)


FONTS = [
    None,
    *map(str, (ROOT / "tests/fonts").glob("*.ttf")),
    factory.variable(),
    *map(font_with_colored_letter, (0, 1)),
]
FONTS += map(factory.colored, ("COLR1", "CBDT", "sbix"))
texts = st.lists(st.sampled_from([*PIECES, factory.SMILE, "a", "\u2714"]), min_size=1, max_size=6).map("".join)
styles = st.fixed_dictionaries(
    {},
    optional={
        "font": st.sampled_from(FONTS),
        "size": st.floats(20, 50),
        "color": st.sampled_from(["navy", "#c00000c0"]),
        "italic": st.just(value=True),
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
    layout = bl.layout(text, **options)
    image = layout.to_image(background=None)
    x, y = image.info["origin"]
    pixels = np.asarray(image)[..., 3]
    visible_symbols = "()[],!-\u2211\u2714" + factory.SMILE
    for box in layout.boxes("grapheme"):
        if any(character.isalnum() or character in visible_symbols for character in box.text):
            left, top, right, bottom = box.ink
            assert pixels[int(top + y) : int(bottom + y + 1), int(left + x) : int(right + x + 1)].any()


@settings(max_examples=60)
@given(spans, boxes, st.sampled_from([0, 0, 30, 90]), st.booleans())
def test_png_svg_and_pdf_agree(program, text, options, angle, is_decorated):
    decorations = {"highlight": "#ffc00080", "highlight_radius": 5, "highlight_padding": 2, "underline": True}
    layout = bl.layout(text, **options, **(decorations if is_decorated else {}))
    images = render_all_formats(layout, program, padding=4, angle=angle)
    ours, *others = (np.asarray(image.filter(ImageFilter.GaussianBlur(1.5)), int) for image in images)
    for other in others:
        assert np.abs(ours - other).sum() <= 0.25 * (255 - ours).sum()


def damage_font(data, generator):
    """Return a copy of a font file with one of four kinds of random damage."""
    tables = list(TTFont(io.BytesIO(data)).reader.tables.values())
    data = bytearray(data)
    table_index = generator.randrange(len(tables))
    start = tables[table_index].offset
    length = tables[table_index].length
    match generator.randrange(4):
        case 0:  # the end of the file is zeros
            cut = generator.randrange(len(data))
            data[cut:] = bytes(len(data) - cut)
        case 1:  # one table is zeros or noise
            data[start : start + length] = bytes(length) if generator.random() < 0.5 else generator.randbytes(length)
        case 2:  # one bit is wrong in a record of the table directory
            data[12 + 16 * table_index + generator.randrange(16)] ^= 1 << generator.randrange(8)
        case _:  # some bytes of one table are wrong
            for _ in range(1 + length // 40):
                data[start + generator.randrange(length)] = generator.randrange(256)
    return bytes(data)


@pytest.mark.parametrize("source", ["Noto Sans Hebrew", "CFF", "COLR1", "CBDT"])
def test_a_damaged_font_gives_ink_a_warning_or_an_error(source):
    text = factory.SMILE
    if source == "Noto Sans Hebrew":
        text = hebrew("ABC")
        data = bl.Font(source).face.data
    elif source == "CFF":
        data = factory.build({text: factory.STEP}, flavor=source)
    else:
        data = factory.colored(source)
    for seed in range(60):
        font = damage_font(data, random.Random(seed))
        for format in ("png", "svg", "pdf"):
            file = io.BytesIO()
            with warnings.catch_warnings(record=True) as caught_warnings:
                warnings.simplefilter("always")
                try:
                    bl.layout(text, font=font, fallback="none").save(file, format)
                except bl.Error:
                    continue
            if format == "png":
                has_ink = Image.open(file).getextrema() != ((255, 255),) * 3
            elif format == "svg":
                has_ink = b"<use" in file.getvalue()
            else:
                has_ink = set(pymupdf.open(stream=file.getvalue())[0].get_pixmap(dpi=20).samples) != {255}
            assert caught_warnings or has_ink, (seed, format)


@pytest.mark.parametrize("format", ["png", "svg", "pdf"])
def test_a_blank_letter_is_reported(format):
    font = factory.build({"a": factory.BLOCK, "b": [], "c": [(0, 0, 0, 800)]})
    with pytest.warns(bl.MissingGlyphWarning, match="nothing for U.0062 .*, U.0063"):
        bl.layout("a b\u200ec", font=font).save(io.BytesIO(), format)
    with pytest.raises(bl.FontError):
        bl.layout("b", font=font, strict=True).save(io.BytesIO(), format)


def test_a_large_colour_glyph_is_drawn_completely():
    small, large = (bl.render("\U0001f1f8\U0001f1e6", size=100, scale=scale, clip=True) for scale in (1, 20))
    assert np.abs(np.asarray(small, int)[:, :120] - np.asarray(large.reduce(20))[:, :120]).mean() < 3


@pytest.mark.parametrize("version", [0, 1])
def test_coloured_letters_are_slanted_and_outlined_like_plain_ones(version):
    for options in ({"italic": True}, {"stroke_width": 3}):
        font = font_with_colored_letter(version)
        colored = alpha(bl.layout("a", font=font, size=50, **options))
        plain = alpha(bl.layout("b", font=font, size=50, **options))
        assert colored.shape == plain.shape
        assert np.abs(colored - plain).mean() < 2


def test_a_flipped_glyph_leans_with_its_neighbours(program):
    layout = bl.layout(RLO + "\u2211", font=factory.build({"\u2211": factory.STEP}), size=50, italic=True)
    for image in render_all_formats(layout, program):
        dark = np.asarray(image.convert("L")) < 128
        # The stem is at the right. Between these rows, a slant of 0.2 moves it by 4 pixels.
        assert np.flatnonzero(dark[5])[-1] - np.flatnonzero(dark[25])[-1] == pytest.approx(4, abs=1)


def test_the_outline_of_a_dot_is_solid(program):
    layout = bl.layout(f"{HOUSE}. i \u05e9\u05b8\u05c1", stroke_width=4)
    images = render_all_formats(layout, program, scale=4)
    images.append(pymupdf.open(stream=layout.to_pdf(scale=4))[0].get_pixmap().pil_image())
    inside = np.asarray(images[0].convert("L").filter(ImageFilter.MaxFilter(5))) == 0
    assert [np.asarray(image.convert("L"))[inside].max() < 64 for image in images] == [True] * 4


@pytest.mark.parametrize("text", [f"{hebrew('ABC (DE) FG')}", f"{HOUSE} PayPal {BEH * 3}", f"abc {hebrew('ABC')} def"])
def test_readers_that_follow_the_file_get_the_logical_text(text):
    data = bl.layout(text).to_pdf()
    assert pymupdf.open(stream=data)[0].get_text().split() == text.split()
    assert pypdf.PdfReader(io.BytesIO(data)).pages[0].extract_text().split() == text.split()


def test_a_photograph_is_embedded_at_the_size_of_its_place(program):
    photo = Image.fromarray(np.random.default_rng(1).integers(0, 256, (1000, 1500, 3), np.uint8))
    small, large = (bl.layout([bl.Inline(photo, height=height)]) for height in (20, 1000))
    assert len(small.to_svg()) < 60_000
    assert len(small.to_pdf()) < 60_000
    assert render_svg(large, program).size == large.to_image().size


def test_a_pdf_in_cmyk_has_no_other_colours():
    layout = bl.layout(["a", bl.Span("b", color="red", underline=True)])
    content = pymupdf.open(stream=layout.to_pdf(mode="CMYK"))[0].read_contents()
    assert b"0 0 0 1 k" in content
    assert b"0 1 1 0 k" in content
    assert b" rg" not in content


def test_what_would_exhaust_the_memory_is_refused():
    with pytest.raises(bl.LimitError, match="stroke"):
        bl.render("a", stroke_width=256, scale=25)
    with pytest.raises(bl.LimitError, match="paragraphs"):
        bl.layout("a\n" * 2_000_000)
