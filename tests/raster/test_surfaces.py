"""Drawing on the caller's image or array: anchors, angles, bounding boxes, modes and channel orders."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import BEH
from .helpers import RICH_TEXT, STEP_AT_5, STEP_AT_10, draw_on_transparent


def total_alpha(image):
    return np.asarray(image)[..., 3].sum(dtype=int)


def holds(box, pixels, tolerance=0):
    """Tell whether a bounding box encloses a rectangle of pixels."""
    left, top, right, bottom = pixels
    return min(left - box.left, top - box.top, box.right - right, box.bottom - bottom) >= -tolerance


@pytest.mark.parametrize("anchor", [horizontal + vertical for horizontal in "lmr" for vertical in "atmsbd"])
@pytest.mark.parametrize("size", [17, 60])
def test_anchors_place_text_where_pillow_does(dejavu, anchor, size):
    by_pillow = Image.new("L", (400, 400))
    ImageDraw.Draw(by_pillow).text((200, 200), "Hgx", 255, ImageFont.truetype(dejavu, size), anchor)
    ours = draw_on_transparent(bl.layout("Hgx", font=dejavu, size=size), (200, 200), anchor)
    assert ours.getbbox() == pytest.approx(by_pillow.getbbox(), abs=1)


@pytest.mark.parametrize("anchor", ["la", "lm", "ls", "ld"])
def test_fallback_does_not_move_anchored_text(anchor):
    plain = bl.layout("a", **STEP_AT_10)
    with_fallback = bl.layout(f"a  {BEH}", **STEP_AT_10)
    assert plain.lines[0].baseline != with_fallback.lines[0].baseline

    def first_letter(layout):
        return draw_on_transparent(layout, (0, 50), anchor).crop((0, 0, 10, 99))

    assert np.array_equal(first_letter(plain), first_letter(with_fallback))


def test_an_anchor_follows_the_lines_and_not_a_larger_box():
    in_large_box = bl.layout("aa\na", width=300, height=99, align="right", **STEP_AT_10)
    assert in_large_box.bbox((0, 0), "mm") == (-10, -10, 6, 8)
    vertical_box = bl.layout("aa", writing_mode="vertical", **STEP_AT_10).bbox((0, 0), "mm")
    assert (vertical_box.top, vertical_box.bottom) == (-10, 6)


@pytest.mark.parametrize("anchor", ["m", "xm", "sm", "MM", 5])
def test_an_invalid_anchor_is_refused(anchor):
    with pytest.raises(bl.Error, match="anchor must be"):
        bl.layout("a").bbox(anchor=anchor)


@pytest.mark.parametrize("angle", [0, 7, 45, 133.3, 270])
@pytest.mark.parametrize("options", [{}, {"writing_mode": "vertical", "shadow": bl.Shadow(4, 1)}])
def test_bbox_encloses_the_ink_and_a_rotation_loses_no_ink(angle, options):
    layout = bl.layout(RICH_TEXT, **options)
    image = draw_on_transparent(layout, (200, 200), "mm", angle)
    box = layout.bbox((200, 200), "mm", angle)
    assert holds(box, image.getbbox(), tolerance=1)
    assert image.getbbox() == pytest.approx(box, abs=9)  # the box of a rotated emoji is that of its whole square
    upright = draw_on_transparent(layout, (200, 200), "mm")
    assert total_alpha(image) == pytest.approx(total_alpha(upright), rel=0.02)


@pytest.mark.parametrize(("colr_version", "expected_ink"), [(0, (88, 78, 112, 102)), (1, (48, 48, 152, 132))])
def test_the_stroke_of_a_colour_glyph_is_complete_where_its_outline_is_larger(colr_version, expected_ink):
    builder = factory.builder_of({"a": factory.BLOCK, "layer": [(400, 300, 600, 500)]})
    builder.setupCPAL([[(1, 0, 0, 1)]])
    paint = {"Format": 10, "Glyph": "layer", "Paint": {"Format": 2, "PaletteIndex": 0, "Alpha": 1}}
    builder.setupCOLR({"u0061": paint if colr_version else [("layer", 0)]}, version=colr_version)
    layout = bl.layout("a", font=factory.saved(builder.font), size=100, stroke_width=2)
    assert draw_on_transparent(layout, (50, 50)).getbbox() == expected_ink
    assert holds(layout.bbox((50, 50)), expected_ink)


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "L", "LA", "CMYK", "1"])
def test_an_image_of_every_mode_can_be_drawn_on(mode):
    image = Image.new("RGB", (6, 4), "white").convert(mode)
    bl.layout("aa", **STEP_AT_5).draw(image, (-1, -1))
    rows = ["".join("#" if level < 128 else "." for level in row) for row in np.asarray(image.convert("L"))]
    assert rows == ["....#.", "....#.", "##..##", "......"]


@pytest.mark.parametrize(("color", "inks"), [("black", (0, 0, 0, 255)), ("#800000", (0, 255, 255, 127))])
def test_dark_colours_use_black_ink_in_cmyk(color, inks):
    image = Image.new("CMYK", (6, 4))
    bl.layout("aa", color=color, **STEP_AT_5).draw(image, np.array([-1, -1]))
    assert image.getpixel((0, 2)) == inks


def test_draw_refuses_a_palette_image():
    with pytest.raises(bl.InvalidValueError, match="convert"):
        bl.layout("a").draw(Image.new("P", (9, 9)), (0, 0))


@pytest.mark.parametrize(("mode", "channels"), [("RGB", "rgb"), ("RGB", "bgr"), ("RGBA", "bgr"), ("L", "rgb")])
def test_an_array_gets_the_same_pixels_as_an_image(mode, channels):
    layout = bl.layout(RICH_TEXT)
    image = Image.new("RGB", (150, 60), (10, 90, 200)).convert(mode)
    channel_order = [2, 1, 0, 3][: len(mode)] if channels == "bgr" else slice(None)
    # The array is a view into a larger one, whose border must stay empty.
    padding = [(5, 5), (5, 5)] if mode == "L" else [(5, 5), (5, 5), (0, 0)]
    with_border = np.pad(np.array(image)[..., channel_order], padding)
    array = with_border[5:-5, 5:-5]
    layout.draw(array, (-4, 9), angle=5, channels=channels)
    layout.draw(image, (-4, 9), angle=5)
    assert np.array_equal(array[..., channel_order], image)
    assert not with_border[:5].any()
    assert not with_border[:, :5].any()


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.zeros((9, 9, 3)), "uint8"),
        (np.zeros((3, 9, 9), np.uint8), "shape"),
        (np.zeros(9, np.uint8), "shape"),
        (np.asarray(Image.new("RGB", (9, 9))), "read-only"),
    ],
)
def test_an_unsuitable_array_is_refused_with_the_cause(array, cause):
    with pytest.raises(bl.InvalidValueError, match=cause):
        bl.layout("a").draw(array)


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "L", "1", "CMYK"])
def test_a_layout_that_is_drawn_again_gives_the_same_pixels(mode):
    caption = bl.layout("ab \U0001f600", stroke_width=2, color="red")
    frames = []
    for xy in [(3, 3), (3, 3), (3, 3), (4, 3)]:
        frame = Image.new(mode, (90, 50), "white")
        caption.draw(frame, xy)
        frames.append(frame.tobytes())
    assert frames[0] == frames[1] == frames[2] != frames[3]
