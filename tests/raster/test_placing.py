import io

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import bidilayout as bl
from bidilayout.block.anchors import rotation_of_angle
from bidilayout.block.bounds import ViewTransform
from bidilayout.block.drawing_steps import Bar
from bidilayout.block.rect import Rect
from bidilayout.raster.bars import bar_masks

from .. import font_factory as factory
from ..helpers import BEH, HOUSE, TECHNOLOGIST, alpha

STEP = {"font": factory.build({"a": factory.STEP}), "size": 10}
PICTURE = Image.linear_gradient("L").resize((20, 12)).convert("RGB")
RICH = [f"ab {HOUSE} ", bl.Span("cd", color="red", underline=True, stroke_width=1), TECHNOLOGIST, bl.Inline(PICTURE)]


def drawn(page, *arguments, **options):
    image = Image.new("RGBA", (400, 400))
    page.draw(image, *arguments, **options)
    return image


@pytest.mark.parametrize("anchor", [first + second for first in "lmr" for second in "atmsbd"])
@pytest.mark.parametrize("size", [17, 60])
def test_anchors_are_pillows(dejavu, anchor, size):
    theirs = Image.new("L", (400, 400))
    ImageDraw.Draw(theirs).text((200, 200), "Hgx", 255, ImageFont.truetype(dejavu, size), anchor)
    ours = drawn(bl.layout("Hgx", font=dejavu, size=size), (200, 200), anchor)
    assert ours.getbbox() == pytest.approx(theirs.getbbox(), abs=1)


@pytest.mark.parametrize("anchor", ["la", "lm", "ls", "ld"])
def test_fallback_does_not_move_anchored_text(anchor):
    plain, mixed = (bl.layout(text, **STEP) for text in ("a", f"a  {BEH}"))
    assert plain.lines[0].baseline != mixed.lines[0].baseline
    assert np.array_equal(*(drawn(page, (0, 50), anchor).crop((0, 0, 10, 99)) for page in (plain, mixed)))


def test_an_anchor_follows_the_lines_and_not_a_larger_box():
    assert bl.layout("aa\na", width=300, height=99, align="right", **STEP).bbox((0, 0), "mm") == (-10, -10, 6, 8)
    assert bl.layout("aa", writing_mode="vertical", **STEP).bbox((0, 0), "mm")[1::2] == (-10, 6)


@pytest.mark.parametrize("anchor", ["m", "xm", "sm", "MM", 5])
def test_a_wrong_anchor_is_named(anchor):
    with pytest.raises(bl.Error, match="anchor must be"):
        bl.layout("a").bbox(anchor=anchor)


@pytest.mark.parametrize("angle", [90, 180, -90])
@pytest.mark.parametrize("options", [{}, {"writing_mode": "vertical"}, {"highlight": "yellow", "shadow": bl.Shadow()}])
def test_a_quarter_turn_is_that_of_the_picture(angle, options):
    page = bl.layout(RICH, **options)
    ours = np.asarray(page.to_image(angle=angle, padding=(1, 2, 3, 4)), int)
    expected = np.rot90(np.asarray(page.to_image(padding=(1, 2, 3, 4)), int), angle // 90)
    assert ours.shape == expected.shape and np.abs(ours - expected).mean() < 1.5  # curves flatten otherwise


@pytest.mark.parametrize("angle", [0, 7, 45, 133.3, 270])
@pytest.mark.parametrize("options", [{}, {"writing_mode": "vertical", "shadow": bl.Shadow(4, 1)}])
def test_bbox_is_around_the_ink_and_a_turn_loses_none(angle, options):
    page = bl.layout(RICH, **options)
    image, box = drawn(page, (200, 200), "mm", angle), page.bbox((200, 200), "mm", angle)
    left, top, right, bottom = image.getbbox()
    assert box.left - 1 <= left and box.top - 1 <= top and right <= box.right + 1 and bottom <= box.bottom + 1
    assert (left, top, right, bottom) == pytest.approx(box, abs=9)  # an emoji is turned as its square
    upright = np.asarray(drawn(page, (200, 200), "mm"))[..., 3].sum(dtype=int)
    assert np.asarray(image)[..., 3].sum(dtype=int) == pytest.approx(upright, rel=0.02)


@pytest.mark.parametrize("angle", [20, 45, 90, 200])
def test_turned_joins_have_no_seam(angle):
    font = factory.build({BEH: [(0, 0, 1000, 800)]})
    image = drawn(bl.layout(BEH * 9, font=font, size=23.3), (200, 200), "mm", angle)
    upright = np.asarray(image.rotate(-angle))[..., 3]
    assert upright[193:203, 105:295].min() >= 255 - 32


@pytest.mark.parametrize(("mode", "channels"), [("RGB", "rgb"), ("RGB", "bgr"), ("RGBA", "bgr"), ("L", "rgb")])
def test_an_array_gets_the_pixels_of_an_image(mode, channels):
    page, image = bl.layout(RICH), Image.new("RGB", (150, 60), (10, 90, 200)).convert(mode)
    order = [2, 1, 0, 3][: len(mode)] if channels == "bgr" else slice(None)
    whole = np.pad(np.array(image)[..., order], [(5, 5)] * 2 + [(0, 0)] * (mode != "L"))
    page.draw(whole[5:-5, 5:-5], (-4, 9), angle=5, channels=channels)
    page.draw(image, (-4, 9), angle=5)
    assert np.array_equal(whole[5:-5, 5:-5][..., order], image) and not whole[:5].any() and not whole[:, :5].any()


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.zeros((9, 9, 3)), "uint8"),
        (np.zeros((3, 9, 9), np.uint8), "shape"),
        (np.zeros(9, np.uint8), "shape"),
        (np.asarray(Image.new("RGB", (9, 9))), "read-only"),
    ],
)
def test_an_unfit_array_is_refused(array, cause):
    with pytest.raises(bl.InvalidValueError, match=cause):
        bl.layout("a").draw(array)


@pytest.mark.parametrize("mode", ["1", "L", "LA", "RGB", "RGBA", "CMYK"])
@pytest.mark.parametrize("text", ["a", ["a", bl.Span(" ", highlight="white")]])
def test_every_mode_has_the_same_picture(mode, text):
    image = bl.render(text, mode=mode, **STEP)
    assert image.mode == mode and np.array_equal(image.convert("L"), bl.render(text, **STEP).convert("L"))


def test_what_a_mode_cannot_hold_is_refused():
    with pytest.raises(bl.InvalidValueError, match="transparent"):
        bl.render("a", mode="RGB", background=None)
    for format, mode in (("png", "CMYK"), ("webp", "CMYK"), ("svg", "L"), ("pgm", "RGB"), ("jpg", "RGBA")):
        with pytest.raises(bl.InvalidValueError, match=format.upper().replace("JPG", "JPEG")):
            bl.layout("a").save(io.BytesIO(), format, mode=mode)
    with pytest.warns(bl.TextWarning, match="comes out as its background"):
        bl.render("a", mode="1", color="yellow")


@pytest.mark.parametrize("format", ["png", "jpg", "tiff", "bmp"])
def test_dpi_sets_the_scale_and_is_recorded(format):
    page = bl.layout("a", width="2in", height="25.4mm", size="12pt")
    page.save(file := io.BytesIO(), format, dpi=300)
    assert Image.open(file).size == (600, 300) and Image.open(file).info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert page.to_image(dpi=300, scale=1).size == (144, 72)
    assert 'width="144pt"' in page.to_svg(dpi=300) and b"[0 0 144 72]" in page.to_pdf(dpi=300)


def test_lengths_take_units():
    assert bl.render("a", width="1in", height="2.54cm", padding=("1in", "0pt"), clip=True).size == (216, 72)
    with pytest.raises(bl.InvalidValueError, match="no known unit"):
        bl.layout("a", size="2em")


@pytest.mark.parametrize(("suffix", "start"), [("pbm", b"P4"), ("pgm", b"P5"), ("ppm", b"P6"), ("j2k", b"\xff\x4f")])
def test_a_suffix_means_its_format(suffix, start):
    bl.layout("a").save(file := io.BytesIO(), suffix)
    assert file.getvalue().startswith(start)


def test_icons_are_refused_and_a_transparent_gif_is_not_bold():
    with pytest.raises(bl.InvalidValueError, match="square"):
        bl.layout("a").save(io.BytesIO(), "icns")
    page = bl.layout("The quick brown fox", size=40)
    with pytest.warns(bl.TextWarning, match="jagged"):
        page.save(file := io.BytesIO(), "gif", background=None)
    assert np.asarray(Image.open(file).convert("RGBA"))[..., 3].sum() == pytest.approx(alpha(page).sum(), rel=0.08)


def test_inline_pictures_are_upright_and_grey():
    exif, wide = Image.Exif(), Image.new("RGB", (40, 20), "blue")
    exif[0x0112] = 6  # turn it clockwise to see it
    wide.paste("red", (0, 0, 20, 20))
    wide.save(file := io.BytesIO(), "JPEG", exif=exif)
    picture = bl.Inline(Image.open(file))
    assert (picture.width, picture.height) == (20, 40) and picture.image.getpixel((9, 5))[0] > 240
    assert bl.Inline(Image.new("I;16", (2, 2), 0x8080)).image.getpixel((0, 0)) == (128, 128, 128, 255)


def test_render_onto_a_picture(cli, tmp_path):
    (font := tmp_path / "step.ttf").write_bytes(STEP["font"])
    Image.new("RGB", (100, 50), "blue").save(tmp_path / "photo.png", dpi=(144, 144))
    common = ["render", "a", "--font", font, "--size", 10, "--onto", tmp_path / "photo.png", "-o", tmp_path / "a.png"]
    assert cli(*common, "--at", "0.5in,50%", "--anchor", "ls", "--angle", 90, "--color", "red").status == 0
    image = Image.open(tmp_path / "a.png")
    assert image.getchannel("R").getbbox() == (64, 19, 72, 25) and round(image.info["dpi"][0]) == 144
    assert "cut off" in cli(*common, "--at", "98,0").err
    assert "--padding cannot" in cli(*common, "--padding", 3).err
    assert "--onto" in cli("render", "a", "--at", "1,1", "-o", tmp_path / "b.png").err


@pytest.mark.parametrize(("name", "flags"), [("a.png", ["--mode", "RGB"]), ("a.pbm", []), ("a.pgm", [])])
def test_a_clear_picture_turns_white_in_a_mode_without_alpha(cli, tmp_path, name, flags):
    Image.new("RGBA", (60, 40)).save(tmp_path / "clear.png")
    assert cli("render", "a", "--onto", tmp_path / "clear.png", "-o", tmp_path / name, *flags).status == 0
    image = Image.open(tmp_path / name).convert("L")
    assert image.getextrema() == (0, 255) and image.getpixel((59, 39)) == 255


def test_text_onto_a_picture_in_a_1_bit_format_is_not_dithered(cli, tmp_path):
    Image.new("RGB", (60, 30), "white").save(tmp_path / "paper.png")
    cli("render", HOUSE, "--size", 13, "--at", "-1,2", "--onto", tmp_path / "paper.png", "-o", tmp_path / "a.pbm")
    bl.layout(HOUSE, size=13).draw(expected := Image.new("1", (60, 30), 1), (-1, 2))
    assert Image.open(tmp_path / "a.pbm").tobytes() == expected.tobytes()


def test_frames_that_are_left_out_are_warned_of(cli, tmp_path):
    first, second = (Image.new("RGB", (60, 40), color) for color in ("red", "blue"))
    first.save(tmp_path / "a.gif", save_all=True, append_images=[second])
    assert "only the first" in cli("render", "a", "--onto", tmp_path / "a.gif", "-o", tmp_path / "b.gif").err


@pytest.mark.parametrize("angle", [0.01, 30, 89.9, 135, -100])
def test_a_turned_pill_has_its_area_and_a_close_bbox(angle):
    page = bl.layout("a" * 8, font=STEP["font"], size=40, color="#0000", highlight="red", highlight_radius=99)
    image = drawn(page, (200, 200), "mm", angle)
    assert np.asarray(image)[..., 3].sum() / 255 == pytest.approx(280 * 40 + np.pi * 20**2, rel=0.005)
    page = bl.layout("\xa0" * 8, font=STEP["font"], size=40, highlight="red", highlight_radius=99)
    assert page.bbox((200, 200), "mm", angle) == pytest.approx(drawn(page, (200, 200), "mm", angle).getbbox(), abs=1.25)


def test_a_long_turned_bar_takes_memory_by_its_own_area():
    masks = bar_masks(Bar(Rect(0, 0, 4000, 2)), 0, ViewTransform(rotation=rotation_of_angle(45)), None)
    assert sum(planes[0].sum() for *_, planes in masks) / 255 == pytest.approx(8000, rel=0.05)
    assert sum(planes[0].size for *_, planes in masks) < 4000**2 / 2 / 20


@pytest.mark.parametrize("version", [0, 1])
def test_a_colour_glyph_is_stroked_whole_where_its_outline_is_larger(version):
    builder = factory.builder_of({"a": factory.BLOCK, "layer": [(400, 300, 600, 500)]})
    builder.setupCPAL([[(1, 0, 0, 1)]])
    paint = {"Format": 10, "Glyph": "layer", "Paint": {"Format": 2, "PaletteIndex": 0, "Alpha": 1}}
    builder.setupCOLR({"u0061": paint if version else [("layer", 0)]}, version=version)
    page = bl.layout("a", font=factory.saved(builder.font), size=100, stroke_width=2)
    left, top, right, bottom = drawn(page, (50, 50)).getbbox()
    assert (left, top, right, bottom) == ((48, 48, 152, 132) if version else (88, 78, 112, 102))
    box = page.bbox((50, 50))
    assert box.left <= left and box.top <= top and box.right >= right and box.bottom >= bottom
