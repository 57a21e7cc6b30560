import io
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import bidilayout as bl
from bidilayout.block.building import line_alone
from bidilayout.raster import strikes
from bidilayout.request.options import resolve_options

from .. import font_factory as factory
from ..helpers import BEH, HOUSE, PIECES, alpha, art, mixed_text

STEP = {"font": factory.build({"a": factory.STEP, "j": [(-400, -600, 200, 1200)]}), "size": 5}


def test_exact_pixels():
    assert art(bl.layout("a", **STEP)) == ["#....", "#....", "#....", "###..", "....."]
    assert art(bl.layout("a", **STEP), padding=(1, 0, 2, 1))[3:] == [".###....", "........", "........"]
    assert art(bl.layout("a", **STEP), scale=2)[5:8] == ["##........", "######....", "######...."]


@pytest.mark.parametrize("size", [5, 100])
def test_placement_is_finer_than_a_pixel(size):
    row = alpha(bl.layout("a", font=STEP["font"], size=size, indent=0.25))[0]
    assert (row[0], row[size // 5]) == pytest.approx((191, 64), abs=1)


def test_the_image_grows_for_overhanging_ink():
    page = bl.layout("j", **STEP)
    assert page.ink_bounds == (-2, -2, 1, 7)
    assert (page.to_image().size, page.to_image().info["origin"]) == ((7, 9), (2, 2))
    assert page.to_image(padding=3).size == (11, 11)
    assert art(page, clip=True) == ["#...."] * 5


@pytest.mark.parametrize(
    ("text", "options"), [("کھینچیں گیت", {"language": "ur", "line_height": 0.8}), ("f", {"italic": True, "size": 90})]
)
@pytest.mark.parametrize("scale", [1, 1.7])
def test_no_ink_is_clipped(text, options, scale):
    page = bl.layout(text, **options)
    assert alpha(page, scale=scale).sum() == alpha(page, padding=100, scale=scale).sum() > 0


@pytest.mark.parametrize("size", [13.3, 57.7, 130.3])
@pytest.mark.parametrize("overlap", [0, 150])
@pytest.mark.parametrize("opacity", [255, 128])
def test_joins_have_no_seam(size, overlap, opacity):
    font = factory.build({BEH: [(-overlap, 0, 1000 + overlap, 263)]})
    inside = alpha(bl.layout(BEH * 9, font=font, size=size, color=(0, 0, 0, opacity)), clip=True)[:, 1:-1]
    assert inside.max() == opacity
    assert (inside.max(axis=1) - inside.min(axis=1)).max() <= (2 if overlap else 255 / 16)


def test_modes_and_colours():
    page = bl.layout("a", color="red", **STEP)
    assert [page.to_image(background="blue").getpixel(xy) for xy in ((0, 0), (4, 0))] == [(255, 0, 0), (0, 0, 255)]
    assert [page.to_image(background=None).getpixel(xy) for xy in ((0, 0), (4, 0))] == [(255, 0, 0, 255), (0, 0, 0, 0)]
    assert page.to_image(background="#0000ff80").getpixel((4, 0)) == (0, 0, 255, 128)


def test_edges_on_a_transparent_background_have_no_dark_fringe():
    pixels = np.asarray(bl.render("abc", color="white", background=None))
    assert (pixels[pixels[..., 3] > 0][:, :3] == 255).all()


@pytest.mark.parametrize(("color", "inks"), [("black", (0, 0, 0, 255)), ("#800000", (0, 255, 255, 127))])
def test_cmyk_uses_the_black_plate(color, inks):
    image = Image.new("CMYK", (6, 4))
    bl.layout("aa", color=color, **STEP).draw(image, np.array([-1, -1]))
    assert image.getpixel((0, 2)) == inks


@pytest.mark.parametrize(
    ("color", "alpha"),
    [
        ("rgba(255, 0, 0, 1)", 255),
        ("rgba(255,0,0,.2)", 51),
        ("rgb(255 0 0 / 40%)", 102),
        ("hsla(0, 100%, 50%, 0.6)", 153),
        ("rgba(255, 0, 0, 128)", 128),
    ],
)
def test_alpha_in_css_notations(color, alpha):
    assert bl.render("", background=color).convert("RGBA").getpixel((0, 0)) == (255, 0, 0, alpha)


@pytest.mark.parametrize("size", [14, 18, 40])
def test_an_underline_clears_arabic_dots(size):
    plain, underlined = (alpha(bl.layout(HOUSE, size=size, underline=on)) for on in (False, True))
    assert not plain[(underlined != plain).any(axis=1)].any() and underlined.sum() > plain.sum()


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "L", "LA", "CMYK", "1"])
def test_draws_onto_an_image(mode):
    image = Image.new("RGB", (6, 4), "white").convert(mode)
    bl.layout("aa", **STEP).draw(image, (-1, -1))
    rows = ["".join(".#"[value < 128] for value in row) for row in np.asarray(image.convert("L")).tolist()]
    assert rows == ["....#.", "....#.", "##..##", "......"]


def test_draw_refuses_a_palette_image():
    with pytest.raises(bl.InvalidValueError, match="convert"):
        bl.layout("a").draw(Image.new("P", (9, 9)), (0, 0))


@pytest.mark.parametrize("text", ["", " ", "\n", "\u200f"])
def test_empty_text_gives_a_blank_image(text):
    image = bl.render(text)
    assert min(image.size) > 0 and image.getextrema() == ((255, 255),) * 3


@given(
    mixed_text, st.sampled_from(["white", None, "#20406080"]), st.sampled_from(["black", "#c0000080"]), st.floats(6, 60)
)
def test_a_new_image_has_the_pixels_of_drawing_on_one_and_the_size_of_the_svg(text, background, color, size):
    page = bl.layout(text, width=200, color=color, size=size)
    fast = page.to_image(background=background)
    general = Image.new(fast.mode, fast.size, background or 0)
    page.draw(general, fast.info["origin"])
    assert np.array_equal(fast, general)
    assert f'width="{fast.width}" height="{fast.height}"' in page.to_svg()


line_text = st.lists(st.sampled_from([*PIECES[:27], "\u2211", "\u06dd", "\u200f", "\u2067"]), max_size=14).map("".join)


@settings(max_examples=400)
@given(
    line_text | mixed_text,
    st.fixed_dictionaries(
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
    st.fixed_dictionaries(
        {},
        optional={"dpi": st.floats(40, 150), "padding": st.floats(0, 3), "background": st.none(), "angle": st.just(9)},
    ),
)
def test_the_shortcut_for_one_line_gives_the_image_of_a_layout(text, options, image_options):
    quick, general = bl.render(text, **options, **image_options), bl.layout(text, **options).to_image(**image_options)
    assert np.array_equal(quick, general) and quick.info == general.info


def test_a_usual_label_takes_it():
    assert line_alone(f"{BEH * 3} (ab) 12", resolve_options({})) is not None


def test_sliced_and_whole_masks_agree(monkeypatch):
    page = bl.layout(f"office {BEH} é", size=31, letter_spacing=2)
    sliced = alpha(page)
    monkeypatch.setattr(strikes, "LARGEST_SLICED_SIZE", 0)
    monkeypatch.setattr(strikes, "cache", strikes.StrikeCache())
    difference = np.abs(alpha(page) - sliced)
    assert difference.max() <= 16 and difference[sliced > 0].mean() < 2  # curves are flattened at another scale


@pytest.mark.parametrize("count", [2, 3, 300])
def test_a_pile_of_glyphs_is_as_dark_as_one(count):
    font = factory.build({"a": factory.STEP})
    one, pile = (alpha(bl.layout("a" * n, font=font, size=10, letter_spacing=-10, width=10)) for n in (1, count))
    assert np.array_equal(one, pile) and one.any()


@pytest.mark.parametrize("options", [{}, {"background": None}, {"size": 200}, {"padding": 300}, {"stroke_width": 2}])
@pytest.mark.parametrize("text", ["l", "a short label", f"office {HOUSE} 12.50 " * 4])
def test_our_png_has_the_pixels_of_pillows_and_is_no_larger(text, options):
    image_options = {name: value for name, value in options.items() if name in ("background", "padding")}
    page = bl.layout(text, width=600, **{name: options[name] for name in options if name not in image_options})
    page.save(ours := io.BytesIO(), "png", **image_options)
    (image := page.to_image(**image_options)).save(theirs := io.BytesIO(), "png")
    assert Image.open(ours).mode == image.mode and np.array_equal(Image.open(ours), image)
    assert len(ours.getvalue()) <= len(theirs.getvalue())


def test_long_text_has_the_same_pixels_on_every_line():
    line = alpha(bl.layout("abc def " * 5))
    assert np.array_equal(alpha(bl.layout(("abc def " * 5 + "\n") * 100)), np.vstack([line] * 100))


def test_the_glyph_cache_is_bounded(monkeypatch):
    monkeypatch.setattr(strikes, "CACHE_BYTES", 300_000)
    expected = alpha(bl.layout("abc"))
    for size in range(10, 80):
        bl.render("abcdefgh", size=size)
        held = [mask[4].size for strike in strikes.cache.strikes.values() for mask in strike.masks.values() if mask]
        assert sum(held) <= 2 * 300_000
    assert np.array_equal(alpha(bl.layout("abc")), expected)


def test_threads_get_the_same_pixels(monkeypatch):
    monkeypatch.setattr(strikes, "CACHE_BYTES", 2_000_000)  # so that it is emptied while others read it
    texts = [" ".join(PIECES[first:27] + PIECES[:first]) * 2 for first in range(24)] * 2

    def pixels(number):
        return bl.render(texts[number], width=300, size=15 + number % 4, weight=400 + number % 2 * 300).tobytes()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(pixels, range(len(texts)))) == list(map(pixels, range(len(texts))))


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "L", "1", "CMYK"])
def test_a_layout_that_is_drawn_again_gives_the_same_pixels(mode):
    caption, frames = bl.layout("ab \U0001f600", stroke_width=2, color="red"), []
    for xy in [(3, 3)] * 3 + [(4, 3)]:
        caption.draw(frame := Image.new(mode, (90, 50), "white"), xy)
        frames.append(frame.tobytes())
    assert frames[0] == frames[1] == frames[2] != frames[3]
