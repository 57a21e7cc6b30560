"""A new image has the right size, mode and colours."""

import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import bidilayout as bl
from bidilayout.block.building import build_single_line
from bidilayout.request.options import resolve_options

from .. import font_factory as factory
from ..helpers import BEH, PIECES, alpha, art, mixed_text
from .helpers import RICH_TEXT, STEP_AT_5, STEP_AT_10

TALL_URDU_WORDS = "کھینچیں گیت"
EXIF_ORIENTATION = 0x0112


def test_the_image_grows_for_overhanging_ink():
    layout = bl.layout("j", **STEP_AT_5)
    assert layout.ink_bounds == (-2, -2, 1, 7)
    image = layout.to_image()
    assert image.size == (7, 9)
    assert image.info["origin"] == (2, 2)
    assert layout.to_image(padding=3).size == (11, 11)
    assert art(layout, clip=True) == ["#...."] * 5


@pytest.mark.parametrize(
    ("text", "options"),
    [(TALL_URDU_WORDS, {"language": "ur", "line_height": 0.8}), ("f", {"italic": True, "size": 90})],
)
@pytest.mark.parametrize("scale", [1, 1.7])
def test_no_ink_is_clipped(text, options, scale):
    layout = bl.layout(text, **options)
    assert alpha(layout, scale=scale).sum() == alpha(layout, padding=100, scale=scale).sum() > 0


@pytest.mark.parametrize("text", ["", " ", "\n", "\u200f"])
def test_empty_text_gives_a_blank_image(text):
    image = bl.render(text)
    assert min(image.size) > 0
    assert image.getextrema() == ((255, 255),) * 3


def test_lengths_take_units():
    assert bl.render("a", width="1in", height="2.54cm", padding=("1in", "0pt"), clip=True).size == (216, 72)
    with pytest.raises(bl.InvalidValueError, match="no known unit"):
        bl.layout("a", size="2em")


def test_an_opaque_background_gives_rgb_and_any_other_gives_rgba():
    layout = bl.layout("a", color="red", **STEP_AT_5)
    in_glyph = (0, 0)
    beside_glyph = (4, 0)
    on_blue = layout.to_image(background="blue")
    assert on_blue.getpixel(in_glyph) == (255, 0, 0)
    assert on_blue.getpixel(beside_glyph) == (0, 0, 255)
    on_nothing = layout.to_image(background=None)
    assert on_nothing.getpixel(in_glyph) == (255, 0, 0, 255)
    assert on_nothing.getpixel(beside_glyph) == (0, 0, 0, 0)
    assert layout.to_image(background="#0000ff80").getpixel(beside_glyph) == (0, 0, 255, 128)


def test_edges_on_a_transparent_background_have_no_dark_fringe():
    pixels = np.asarray(bl.render("abc", color="white", background=None))
    inked_pixels = pixels[pixels[..., 3] > 0]
    assert (inked_pixels[:, :3] == 255).all()


@pytest.mark.parametrize(
    ("color", "expected_alpha"),
    [
        ("rgba(255, 0, 0, 1)", 255),
        ("rgba(255,0,0,.2)", 51),
        ("rgb(255 0 0 / 40%)", 102),
        ("hsla(0, 100%, 50%, 0.6)", 153),
        ("rgba(255, 0, 0, 128)", 128),
    ],
)
def test_a_css_colour_keeps_its_alpha(color, expected_alpha):
    assert bl.render("", background=color).convert("RGBA").getpixel((0, 0)) == (255, 0, 0, expected_alpha)


@pytest.mark.parametrize("mode", ["1", "L", "LA", "RGB", "RGBA", "CMYK"])
@pytest.mark.parametrize("text", ["a", ["a", bl.Span(" ", highlight="white")]])
def test_every_mode_shows_the_same_image(mode, text):
    image = bl.render(text, mode=mode, **STEP_AT_10)
    assert image.mode == mode
    assert np.array_equal(image.convert("L"), bl.render(text, **STEP_AT_10).convert("L"))


@pytest.mark.parametrize("angle", [90, 180, -90])
@pytest.mark.parametrize("options", [{}, {"writing_mode": "vertical"}, {"highlight": "yellow", "shadow": bl.Shadow()}])
def test_text_at_a_right_angle_looks_like_the_rotated_image(angle, options):
    layout = bl.layout(RICH_TEXT, **options)
    actual = np.asarray(layout.to_image(angle=angle, padding=(1, 2, 3, 4)), int)
    expected = np.rot90(np.asarray(layout.to_image(padding=(1, 2, 3, 4)), int), angle // 90)
    assert actual.shape == expected.shape
    assert np.abs(actual - expected).mean() < 1.5  # rotated curves are divided into lines differently


def test_an_inline_image_is_rotated_as_its_exif_says():
    wide = Image.new("RGB", (40, 20), "blue")
    wide.paste("red", (0, 0, 20, 20))
    exif = Image.Exif()
    exif[EXIF_ORIENTATION] = 6  # it must be rotated clockwise, which brings the red half to the top
    file = io.BytesIO()
    wide.save(file, "JPEG", exif=exif)
    inline = bl.Inline(Image.open(file))
    assert (inline.width, inline.height) == (20, 40)
    assert inline.image.getpixel((9, 5))[0] > 240


def test_an_inline_image_of_16_bits_keeps_its_grey():
    assert bl.Inline(Image.new("I;16", (2, 2), 0x8080)).image.getpixel((0, 0)) == (128, 128, 128, 255)


@given(
    text=mixed_text,
    background=st.sampled_from(["white", None, "#20406080"]),
    color=st.sampled_from(["black", "#c0000080"]),
    size=st.floats(6, 60),
)
def test_a_new_image_has_the_pixels_of_drawing_on_one_and_the_size_of_the_svg(text, background, color, size):
    layout = bl.layout(text, width=200, color=color, size=size)
    new_image = layout.to_image(background=background)
    drawn_on = Image.new(new_image.mode, new_image.size, background or 0)
    layout.draw(drawn_on, new_image.info["origin"])
    assert np.array_equal(new_image, drawn_on)
    assert f'width="{new_image.width}" height="{new_image.height}"' in layout.to_svg()


line_text = st.lists(st.sampled_from([*PIECES[:27], "\u2211", "\u06dd", "\u200f", "\u2067"]), max_size=14).map("".join)


@settings(max_examples=400)
@given(
    text=line_text | mixed_text,
    options=st.fixed_dictionaries(
        {},
        optional={
            "size": st.floats(5, 120),
            "color": st.just("#ff000080"),
            "direction": st.sampled_from(["ltr", "rtl"]),
            "language": st.just("ur"),
            "weight": st.just(700),
            "font": st.sampled_from(["Noto Sans Math", factory.build({"(": factory.STEP, BEH: factory.BLOCK})]),
        },
    ),
    image_options=st.fixed_dictionaries(
        {},
        optional={"dpi": st.floats(40, 150), "padding": st.floats(0, 3), "background": st.none(), "angle": st.just(9)},
    ),
)
def test_the_shortcut_for_one_line_gives_the_image_of_a_layout(text, options, image_options):
    by_shortcut = bl.render(text, **options, **image_options)
    by_layout = bl.layout(text, **options).to_image(**image_options)
    assert np.array_equal(by_shortcut, by_layout)
    assert by_shortcut.info == by_layout.info


def test_a_usual_label_takes_the_shortcut_for_one_line():
    assert build_single_line(f"{BEH * 3} (ab) 12", resolve_options({})) is not None
