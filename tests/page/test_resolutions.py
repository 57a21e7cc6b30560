"""Images whose pixels are not square, such as a fax of 204 by 98 dots per inch."""

import io

import pytest
import zxingcpp
from PIL import Image, ImageOps

import bidilayout as bl

from ..helpers import HOUSE
from .viewers import by_mupdf, by_rsvg, difference, quarters, saved

SQUARE_DPI = (204, 204)
PAPER_PIXELS = (816, 612)  # 4 by 3 inches, at 204 dpi
TEMPLATE = """
[[text]]
text = "{name}"
at = ["50%", "60mm"]
anchor = "mm"
size = "30pt"
angle = 10
background = "#ccc"
clip = true
[[qr]]
text = "{name}"
at = ["95mm", "5mm"]
anchor = "rt"
size = "30mm"
[[picture]]
file = "photo.png"
at = ["5mm", "10mm"]
size = ["30mm", "30mm"]
fit = "cover"
radius = "15mm"
"""


@pytest.fixture(params=[(204, 98), (204, 392)])
def dpi(request):
    return request.param


def design(folder, dpi):
    """Write a white image of 4 by 3 inches at this resolution, and return its path."""
    path = folder / f"{dpi[1]}.tif"
    Image.new("RGB", (4 * dpi[0], 3 * dpi[1]), "white").save(path, dpi=dpi)
    return path


def on_paper(program, data, format):
    """Render a file as it would be printed, with square pixels."""
    if format == "pdf":
        return by_mupdf(data, zoom=204 / 72)
    if format == "svg":
        return by_rsvg(program, data, PAPER_PIXELS)
    return Image.open(io.BytesIO(data)).convert("RGB").resize(PAPER_PIXELS)


def ink_box(image):
    """Return the bounding box of the dark pixels."""
    return ImageOps.invert(image.convert("L")).point(lambda level: 255 * (level > 100)).getbbox()


def filled_page(path):
    """Return a page on this image with a rotated text, a rotated image and a pasted page."""
    page = bl.Page(image=path)
    bl.layout(HOUSE, size=30, stroke_width=1).draw(page, ("70mm", "60mm"), "mm", 20, scale=204 / 72)
    page.paste(quarters(), ("30mm", "30mm"), ("30mm", "30mm"), "mm", "cover", "5mm", angle=30)
    page.paste(bl.Page(("10mm", "10mm"), "black"), ("80mm", "10mm"))
    return page


@pytest.mark.parametrize("format", ["png", "pdf", "svg"])
def test_a_page_looks_on_paper_as_one_with_square_pixels(program, tmp_path, dpi, format):
    expected = filled_page(design(tmp_path, SQUARE_DPI)).to_image()
    page = filled_page(design(tmp_path, dpi))
    outer = bl.Page(("4in", "3in"), dpi=204)
    outer.paste(page, (0, 0))
    for candidate in (page, outer):
        rendered = on_paper(program, saved(candidate, format), format)
        assert difference(rendered, expected) < 1.5
        assert ink_box(rendered) == pytest.approx(ink_box(expected), abs=3)


def test_a_pasted_fax_keeps_its_proportions(tmp_path, dpi):
    Image.new("1", dpi).save(tmp_path / "inch.tif", dpi=dpi)
    page = bl.Page((300, 300))
    page.paste(tmp_path / "inch.tif", (0, 0))
    assert ink_box(page.to_image()) == (0, 0, 204, 204)


@pytest.mark.parametrize("format", ["png", "pdf"])
def test_a_card_looks_on_paper_as_one_with_square_pixels(program, tmp_path, dpi, format):
    quarters().save(tmp_path / "photo.png")
    cards = []
    for resolution in (SQUARE_DPI, dpi):
        template = tmp_path / "card.toml"
        template.write_text(f'image = "{design(tmp_path, resolution).name}"{TEMPLATE}')
        cards += bl.render_many([HOUSE], template=template, format=format)
    expected, rendered = (on_paper(program, card.data, format) for card in cards)
    assert not cards[1].warnings
    assert difference(rendered, expected) < 3
    assert [code.text for code in zxingcpp.read_barcodes(rendered)] == [HOUSE]
    left, top, right, bottom = cards[0].metadata["words"][0]["box"]
    stretch = dpi[1] / dpi[0]
    expected_box = [left, top * stretch, right, bottom * stretch]
    assert cards[1].metadata["words"][0]["box"] == pytest.approx(expected_box, abs=0.1)


def test_the_command_draws_on_a_fax_in_black_and_white(cli, tmp_path, dpi):
    inks = []
    for across, down in (SQUARE_DPI, dpi):
        Image.new("1", (4 * across, 3 * down), 1).save(tmp_path / "fax.tif", dpi=(across, down))
        flags = ["--onto", tmp_path / "fax.tif", "--at", "20mm,50mm", "--size", 90, "-o", tmp_path / "out.tif"]
        assert not cli("render", "HH", *flags).err
        with Image.open(tmp_path / "out.tif") as image:
            assert image.mode == "1"
            assert image.info["dpi"] == (across, down)
            inks.append(ink_box(image.resize(PAPER_PIXELS)))
    assert inks[1] == pytest.approx(inks[0], abs=2)
