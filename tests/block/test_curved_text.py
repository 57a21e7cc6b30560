"""Text on a circle lies where the geometry says, has no seams, and looks the same in every output."""

import io
import math
import subprocess

import numpy as np
import pymupdf
import pytest
from PIL import Image

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import ALEF, BEH, FATHA, HOUSE, LAM, TECHNOLOGIST, alpha, count_color
from ..page.viewers import by_mupdf, by_pdfium, by_rsvg, difference, quarters, saved

UNIVERSITY = "جامعة القاهرة"
PEACE = "שלום עולם"
SIDE = 300
CENTRE = SIDE / 2
# The options of a layout, and those of `draw`.
STYLES = {
    "plain": ({}, {}),
    "rotated and scaled": ({"size": 16, "underline": "wavy"}, {"angle": 130, "scale": 1.2}),
    "translucent with a stroke": ({"color": "#c0000080", "stroke_width": 2, "underline": True}, {}),
    "highlight": ({"highlight": "gold", "highlight_padding": 4, "highlight_radius": 6, "overline": True}, {}),
    "shadow": ({"shadow": bl.Shadow(5, 3, 4), "strikethrough": True, "decoration_color": "red"}, {"angle": -90}),
}


def mixed_text():
    """Return a text with a ligature and a mark in several colours, an emoji and an inline image."""
    ligature = [bl.Span(LAM, color="green"), ALEF, " ", BEH, bl.Span(FATHA, color="blue")]
    return [f"{UNIVERSITY} ", *ligature, f" {TECHNOLOGIST} ", bl.Inline(quarters((24, 16))), " abc"]


def around_centre(layout, radius, anchor="ms", **options):
    """Return the alpha of a layout that is drawn on a circle around the middle of a square image."""
    image = Image.new("RGBA", (SIDE, SIDE))
    layout.draw(image, (CENTRE, CENTRE - radius * options.get("scale", 1)), anchor, curve=radius, **options)
    return np.asarray(image)[..., 3].astype(float)


def polar_coordinates():
    """Return each pixel's distance from the middle of the square image, and its angle clockwise from the top."""
    ys, xs = np.mgrid[:SIDE, :SIDE] + 0.5 - CENTRE
    return np.hypot(xs, ys), np.arctan2(xs, -ys)


def ink_box(pixels):
    rows, columns = np.nonzero(pixels)
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1


@pytest.mark.parametrize(("radius", "inner", "outer"), [(100, 100, 116), (-100, 84, 100)])
def test_a_row_of_blocks_becomes_a_sector_of_a_ring(radius, inner, outer):
    # Ten blocks are 200 pixels long and 16 high, so they take two radians.
    pixels = around_centre(bl.layout("a" * 10, font=factory.blocks("a"), size=20), radius)
    distances, angles = polar_coordinates()
    from_axis = np.abs(angles) if radius > 0 else math.pi - np.abs(angles)
    depth = np.minimum.reduce([distances - inner, outer - distances, (1 - from_axis) * distances])
    assert (pixels[depth > 0.75] == 255).all()  # also where two blocks meet
    assert (pixels[depth < -0.75] == 0).all()
    assert pixels.sum() / 255 == pytest.approx(outer**2 - inner**2, rel=0.002)


@pytest.mark.parametrize("radius", [90, -90])
def test_bent_letters_equal_a_large_straight_image_that_is_bent_pixel_by_pixel(amiri, radius):
    layout = bl.layout(f"{UNIVERSITY} (12)\n{PEACE}", font=amiri, weight="bold", size=26, line_height=1.2)
    zoom = 8
    straight = Image.new("L", (400 * zoom, 200 * zoom))
    bl.layout(layout.text, font=amiri, weight="bold", size=26, line_height=1.2, color="white").draw(
        straight, (200 * zoom, 100 * zoom), "ms", scale=zoom
    )
    ys, xs = (np.mgrid[: SIDE * 4, : SIDE * 4] + 0.5) / 4 - CENTRE
    sign = np.sign(radius)
    columns = (200 + np.arctan2(xs, -sign * ys) * abs(radius)) * zoom
    rows = (100 + radius - sign * np.hypot(xs, ys)) * zoom
    samples = np.asarray(straight)[rows.astype(int).clip(0, 1599), columns.astype(int).clip(0, 3199)]
    expected = samples.reshape(SIDE, 4, SIDE, 4).mean(axis=(1, 3))
    errors = np.abs(around_centre(layout, radius) - expected)
    assert errors.max() < 64
    assert errors.sum() < 0.05 * expected.sum()


@pytest.mark.parametrize("anchor", [None, "la", "ls", "mm", "rd", "mt"])
@pytest.mark.parametrize("radius", [1_000_000, -1_000_000])
def test_on_a_huge_circle_text_stays_where_straight_text_is(anchor, radius):
    layout = bl.layout(mixed_text(), stroke_width=1)
    curved = layout.bbox((40, 50), anchor, 30, scale=2, curve=radius)
    assert curved == pytest.approx(layout.bbox((40, 50), anchor, 30, scale=2), abs=1.5)


@pytest.mark.parametrize(("anchor", "first_angle"), [("ls", 0), ("ms", -0.5), ("rs", -1)])
def test_the_centre_lies_straight_below_the_anchor(anchor, first_angle):
    pixels = around_centre(bl.layout("aaaaa", font=factory.blocks("a"), size=20), 100, anchor)
    angles = polar_coordinates()[1][pixels > 127]
    assert (angles.min(), angles.max()) == pytest.approx((first_angle, first_angle + 1), abs=0.01)


def test_scale_enlarges_the_radius_too():
    layout = bl.layout(UNIVERSITY)
    assert layout.bbox(curve="2cm", scale=3) == pytest.approx([3 * edge for edge in layout.bbox(curve=72 * 2 / 2.54)])


def overlapping_fonts():
    """Return fonts in which a, b and c are bars that reach into their neighbours, with contours of both directions."""
    clockwise = (-300, 0, 1300, 800)
    counterclockwise = (1300, 0, -300, 800)
    large_part_elsewhere = (-600, 1000, 1600, 1900)
    first = factory.builder_of({"a": [clockwise], "b": [counterclockwise, large_part_elsewhere]})
    first.font["hmtx"][factory.name_of("b")] = (1000, -600)
    return [factory.saved(first.font), factory.build({"c": [counterclockwise]}, flavor="CFF", family="Other")]


@pytest.mark.parametrize("weight", [400, 700])
@pytest.mark.parametrize("output", ["png", "svg", "pdf"])
def test_overlapping_contours_of_both_directions_leave_no_hole_and_no_dark_seam(program, output, weight):
    page = bl.Page((SIDE, SIDE))
    options = {"font": overlapping_fonts(), "size": 20, "weight": weight, "color": "#00000080", "strikethrough": True}
    bl.layout("abcabcacba", **options).draw(page, (CENTRE, CENTRE - 100), "ms", curve=100)
    data = saved(page, output)
    if output == "svg":
        image = by_rsvg(program, data, (SIDE, SIDE))
    else:
        image = by_mupdf(data) if output == "pdf" else Image.open(io.BytesIO(data))
    distances, angles = polar_coordinates()
    inside = np.asarray(image.convert("L"))[(np.abs(distances - 108) < 6) & (np.abs(angles) < 0.9)]
    assert 125 <= inside.min() <= inside.max() <= 129


def test_a_flipped_glyph_leaves_no_hole_in_a_strikethrough():
    text = bl.Span("\u221a" * 8, direction="rtl", bidi="override")
    layout = bl.layout(text, font=factory.build({"\u221a": factory.STEP}), size=20, strikethrough=True)
    distances, angles = polar_coordinates()
    assert (around_centre(layout, 100)[(np.abs(distances - 107) < 0.25) & (np.abs(angles) < 0.75)] == 255).all()


def test_two_colours_meet_without_a_seam():
    text = [bl.Span("a", color=color) for color in ["red", "blue"] * 5]
    pixels = around_centre(bl.layout(text, font=factory.blocks("a"), size=20), 100)
    distances, angles = polar_coordinates()
    assert pixels[(np.abs(distances - 108) < 6) & (np.abs(angles) < 0.95)].min() >= 245


def test_a_stroke_has_the_same_width_on_both_sides():
    pixels = around_centre(bl.layout("a" * 10, font=factory.blocks("a"), size=20, stroke_width=5), 100)
    distances, angles = polar_coordinates()
    covered = distances[(pixels > 127) & (np.abs(angles) < 0.9)]
    assert (covered.min(), covered.max()) == pytest.approx((95, 121), abs=0.1)


def test_an_inline_image_is_rotated_and_keeps_its_area():
    # After 147 pixels of text, the middle of the image is a quarter of the way around the circle.
    text = ["a" * 7, bl.Inline(Image.new("RGB", (34, 12), "red"))]
    image = Image.new("RGB", (SIDE, SIDE), "white")
    bl.layout(text, font=factory.blocks("a"), size=20).draw(image, (CENTRE, CENTRE - 100), "ls", curve=100)
    left, top, right, bottom = ink_box((np.asarray(image) == (255, 0, 0)).all(axis=2))
    assert (right - left, bottom - top) == pytest.approx((12, 34), abs=1)
    assert (top + bottom) / 2 == pytest.approx(CENTRE, abs=1)


@pytest.mark.parametrize("kind", ["COLR0", "CBDT"])
def test_a_colour_glyph_is_rotated_but_not_enlarged(kind):
    layout = bl.layout(factory.SMILE * 3, font=factory.colored(kind), size=40, letter_spacing=10)
    assert alpha(layout, curve=50).sum() == pytest.approx(alpha(layout).sum(), rel=0.03)


@pytest.mark.parametrize("radius", [80, -80])
@pytest.mark.parametrize("style", STYLES)
def test_bbox_holds_the_ink_and_a_surface_shows_its_part_of_it(style, radius):
    options, placement = STYLES[style]
    layout = bl.layout(mixed_text(), **options)
    unclipped = Image.new("RGBA", (500, 500))
    layout.draw(unclipped, (250, 250), "mm", curve=radius, **placement)
    left, top, right, bottom = layout.bbox((250, 250), "mm", curve=radius, **placement)
    margins = np.subtract(unclipped.getbbox(), (left, top, right, bottom)) * (1, 1, -1, -1)
    assert -1 < margins.min() <= margins.max() < 8  # an emoji does not fill its box, and a blur fades out

    part = np.zeros((60, 70, 4), np.uint8)
    layout.draw(part, (30, 20), "mm", curve=radius, **placement)
    expected = np.asarray(unclipped.crop((220, 230, 290, 290)))
    assert np.abs(part[..., 3].astype(int) - expected[..., 3]).max() <= 1


@pytest.mark.parametrize("radius", [80, -80])
@pytest.mark.parametrize("style", STYLES)
def test_svg_and_pdf_show_what_the_image_shows(program, style, radius):
    options, placement = STYLES[style]
    layout = bl.layout(mixed_text(), **options)
    output = {"curve": radius, "padding": 6, "angle": placement.get("angle", 0), "scale": 2}
    image = layout.to_image(**output)
    pdf = layout.to_pdf(**output)
    for other in (by_rsvg(program, layout.to_svg(**output).encode(), image.size), by_mupdf(pdf), by_pdfium(pdf)):
        assert difference(image, other) < 2


def test_svg_and_pdf_hold_no_image_of_the_letters():
    layout = bl.layout(UNIVERSITY, stroke_width=1, underline=True)
    assert "<image" not in layout.to_svg(curve=80)
    assert not pymupdf.open(stream=layout.to_pdf(curve=80))[0].get_images()


@pytest.mark.parametrize("output", [{"curve": 70}, {"curve": -70}, {"curve": 70, "angle": 100, "scale": 2}])
def test_the_text_of_a_pdf_can_be_found(program, output):
    lines = [f"{UNIVERSITY} {HOUSE} {UNIVERSITY}", "Cairo University"]
    pdf = bl.layout("\n".join(lines), size=20, line_height=1.3).to_pdf(**output)
    poppler = subprocess.run([program("pdftotext"), "-", "-"], input=pdf, capture_output=True, check=True)
    for text in (poppler.stdout.decode(), pymupdf.open(stream=pdf)[0].get_text()):
        assert all(line in text for line in lines)


def test_a_reportlab_canvas_shows_what_a_page_shows():
    canvas = pytest.importorskip("reportlab.pdfgen.canvas").Canvas(None, (SIDE, SIDE))
    page = bl.Page((SIDE, SIDE))
    layout = bl.layout(f"{UNIVERSITY} {PEACE}", size=40)
    layout.draw(canvas, (CENTRE, SIDE - 60), "ms", curve=90)
    layout.draw(page, (CENTRE, 60), "ms", curve=90)
    assert difference(by_mupdf(canvas.getpdfdata()), by_mupdf(saved(page, "pdf"))) < 0.05


def test_an_image_holds_the_bent_box_and_its_padding():
    # The box is 20 high, with its baseline at 16, and takes half of the circle.
    options = {"font": factory.blocks("a"), "size": 20, "curve": 200 / math.pi, "clip": True}
    outer = 200 / math.pi + 16
    width, height = bl.render("a" * 10, **options).size
    assert (width, height) == pytest.approx((2 * outer, outer), abs=1)
    assert bl.render("a" * 10, padding=(5, 7), **options).size == (width + 10, height + 14)
    assert bl.render("a" * 10, angle=90, **options).size == (height, width)


def test_in_black_and_white_no_dot_is_lost():
    font = factory.build({"a": [(450, 350, 520, 420)]})  # a dot of 0.7 pixels
    assert count_color(bl.render("a" * 20, font=font, size=10, curve=50, mode="1").convert("RGB"), (0, 0, 0)) >= 20


@pytest.mark.parametrize("text", ["", " ", "\n"])
def test_a_text_without_ink_gives_a_blank_image(text):
    layout = bl.layout(text, stroke_width=1, shadow=bl.Shadow())
    assert not alpha(layout, curve=100).any()
    assert layout.to_pdf(curve=100).startswith(b"%PDF")


@pytest.mark.parametrize(
    ("text", "options", "radius", "code"),
    [
        ("a" * 20, {}, 63, "text-longer-than-circle"),  # 400 pixels need a radius of 63.7
        ("a" * 20, {}, -63, "text-longer-than-circle"),
        ("a", {}, 19, "curve-too-tight"),
        ("a", {}, 0, "curve-too-tight"),
        ("a\na", {}, -39, "curve-too-tight"),
        ("a", {"line_height": 0.2}, -10, "curve-too-tight"),
    ],
)
def test_a_circle_that_is_too_small_is_refused_and_the_advised_one_works(text, options, radius, code):
    layout = bl.layout(text, font=factory.blocks("a"), size=20, **options)
    with pytest.raises(bl.InvalidValueError) as caught:
        layout.to_image(curve=radius)
    assert (caught.value.code, caught.value.key) == (code, "curve")
    assert alpha(layout, curve=math.copysign(caught.value.details["smallest_radius"], radius)).any()


def test_what_cannot_be_curved_is_refused():
    with pytest.raises(bl.InvalidValueError) as caught:
        bl.render("abc", writing_mode="vertical", curve=100)
    assert caught.value.code == "curve-in-vertical-text"
    with pytest.raises(bl.InvalidValueError) as caught:
        bl.layout("abc").to_pdf(page_size="a4", curve=100)
    assert caught.value.code == "curve-with-page-size"


@pytest.mark.parametrize("curve", [math.nan, math.inf, True, "round", [100]])
def test_a_radius_must_be_a_length(curve):
    with pytest.raises(bl.Error, match="curve"):
        bl.render("abc", curve=curve)
    with pytest.raises(bl.Error, match="curve"):
        bl.layout("abc").bbox(curve=curve)


def test_the_flag_gives_the_same_image(cli, tmp_path):
    assert cli("render", UNIVERSITY, "--curve", "-3cm", "-o", tmp_path / "new.png").status == 0
    assert np.array_equal(Image.open(tmp_path / "new.png"), bl.render(UNIVERSITY, curve="-3cm"))
    expected = Image.new("RGB", (SIDE, SIDE), "white")
    expected.save(tmp_path / "blank.png")
    flags = ["--onto", tmp_path / "blank.png", "--at", "150,50", "--anchor", "ms", "--curve", "90"]
    assert cli("render", UNIVERSITY, *flags, "-o", tmp_path / "onto.png").status == 0
    bl.layout(UNIVERSITY).draw(expected, (150, 50), "ms", curve=90)
    assert np.array_equal(Image.open(tmp_path / "onto.png"), expected)
