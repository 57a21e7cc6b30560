"""Image files have the format, the resolution and the pixels that were asked for."""

import io

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader

import bidilayout as bl

from ..helpers import HOUSE, alpha


def file_of(layout, format, **options):
    file = io.BytesIO()
    layout.save(file, format, **options)
    return file


@pytest.mark.parametrize(("suffix", "start"), [("pbm", b"P4"), ("pgm", b"P5"), ("ppm", b"P6"), ("j2k", b"\xff\x4f")])
def test_a_suffix_chooses_the_exact_format(suffix, start):
    assert file_of(bl.layout("a"), suffix).getvalue().startswith(start)


def test_a_transparent_background_is_refused_in_mode_rgb():
    with pytest.raises(bl.InvalidValueError, match="transparent"):
        bl.render("a", mode="RGB", background=None)


@pytest.mark.parametrize(
    ("suffix", "mode", "format_name"),
    [
        ("png", "CMYK", "PNG"),
        ("webp", "CMYK", "WEBP"),
        ("svg", "L", "SVG"),
        ("pgm", "RGB", "PGM"),
        ("jpg", "RGBA", "JPEG"),
    ],
)
def test_a_mode_that_the_format_cannot_hold_is_refused(suffix, mode, format_name):
    with pytest.raises(bl.InvalidValueError, match=format_name):
        file_of(bl.layout("a"), suffix, mode=mode)


def test_a_format_for_square_icons_is_refused():
    with pytest.raises(bl.InvalidValueError, match="square"):
        file_of(bl.layout("a"), "icns")


def test_text_in_a_transparent_gif_does_not_become_bold():
    layout = bl.layout("The quick brown fox", size=40)
    with pytest.warns(bl.TextWarning, match="jagged"):
        file = file_of(layout, "gif", background=None)
    gif_alpha = np.asarray(Image.open(file).convert("RGBA"))[..., 3]
    assert gif_alpha.sum() == pytest.approx(alpha(layout).sum(), rel=0.08)


@pytest.mark.parametrize("format", ["png", "jpg", "tiff", "bmp"])
def test_dpi_sets_the_scale_and_is_recorded(format):
    layout = bl.layout("a", width="2in", height="25.4mm", size="12pt")
    image = Image.open(file_of(layout, format, dpi=300))
    assert image.size == (600, 300)
    assert image.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert layout.to_image(dpi=300, scale=1).size == (144, 72)
    assert 'width="144pt"' in layout.to_svg(dpi=300)
    [page] = PdfReader(io.BytesIO(layout.to_pdf(dpi=300))).pages
    assert page.mediabox == [0, 0, 144, 72]


@pytest.mark.parametrize(
    ("layout_options", "image_options"),
    [({}, {}), ({}, {"background": None}), ({"size": 200}, {}), ({}, {"padding": 300}), ({"stroke_width": 2}, {})],
)
@pytest.mark.parametrize("text", ["l", "a short label", f"office {HOUSE} 12.50 " * 4])
def test_our_png_has_the_pixels_of_pillows_and_is_no_larger(text, layout_options, image_options):
    layout = bl.layout(text, width=600, **layout_options)
    our_file = file_of(layout, "png", **image_options)
    image = layout.to_image(**image_options)
    pillow_file = io.BytesIO()
    image.save(pillow_file, "png")
    assert Image.open(our_file).mode == image.mode
    assert np.array_equal(Image.open(our_file), image)
    assert len(our_file.getvalue()) <= len(pillow_file.getvalue())
