"""Tests of `bl.truetype` with Pillow's drawing code. Positions must match Pillow's fonts, and shapes `layout`."""

import copy
import inspect
import io
import os
import pickle
import shutil
from pathlib import Path

import numpy as np
import PIL
import pytest
from fontTools.ttLib import TTCollection, TTFont
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageDraw, ImageFont, features

import bidilayout as bl

from .. import font_factory as factory
from ..font_factory import SMILE
from ..helpers import HOUSE, count_color, hebrew, mixed_text

PILLOW = tuple(map(int, PIL.__version__.split(".")[:2]))
ANCHORS = [across + down for across in "lmr" for down in "atmsbd"]
# Without raqm, Pillow rounds each advance, so only a short text can be compared.
LATIN = "A jiffy, Waverley!" if features.check("raqm") else "jW"
MIXED = f"{HOUSE} (PayPal 12)\t\u2211 {hebrew('ABC')}!"
RED = (255, 0, 0)
BLUE = (0, 0, 255)
GREEN = (0, 128, 0)


def draw_text(font, text, xy=(300, 150), mode="L", fill=255, **options):
    """Return a black image on which Pillow has drawn the text."""
    image = Image.new(mode, (700, 300))
    ImageDraw.Draw(image).text(xy, text, fill, font, **options)
    return image


def ink_box(image):
    """Return the bounding box of the pixels that are clearly not black."""
    return image.point(lambda value: 255 * (value > 40)).getbbox()


def largest_difference(first, second):
    return np.abs(np.subtract(first, second)).max()


def mask_array(mask):
    return np.array(mask, int).reshape(mask.size[::-1])


@pytest.fixture(scope="module")
def font(dejavu):
    return bl.truetype(dejavu, 30)


@pytest.fixture(scope="module")
def blocks():
    """Return a font in which, at a size of 10, each letter fills 10 by 8 pixels above the baseline."""
    return factory.blocks("ab" + hebrew("AB"))


class TestPositions:
    @pytest.mark.parametrize("size", [11, 17.5, 48])
    @pytest.mark.parametrize("name", ["dejavu", "amiri"])
    def test_latin_lands_where_pillow_puts_it(self, request, name, size):
        path = request.getfixturevalue(name)
        ours = bl.truetype(path, size)
        theirs = ImageFont.truetype(path, size)
        assert ours.getmetrics() == theirs.getmetrics()
        assert ours.getname() == theirs.getname()
        assert ours.getlength(LATIN) == pytest.approx(theirs.getlength(LATIN), abs=2)
        for anchor in [None, *ANCHORS]:
            for text in (LATIN, "_", "'", " a ", " ", ""):
                assert largest_difference(ours.getbbox(text, anchor=anchor), theirs.getbbox(text, anchor=anchor)) <= 2
            our_image = draw_text(ours, LATIN, (340.3, 150.6), anchor=anchor)
            their_image = draw_text(theirs, LATIN, (340.3, 150.6), anchor=anchor)
            assert largest_difference(ink_box(our_image), ink_box(their_image)) <= 2

    @pytest.mark.parametrize("anchor, align", [("la", "left"), ("mm", "center"), ("rd", "right"), ("ms", "left")])
    def test_several_lines_with_a_stroke_land_where_pillow_puts_them(self, font, dejavu, anchor, align):
        text = f"{LATIN}\n\nHi"
        options = {"anchor": anchor, "align": align, "spacing": 7, "stroke_width": 2}
        their_font = ImageFont.truetype(dejavu, 30)
        draw = ImageDraw.Draw(Image.new("L", (1, 1)))
        our_image = draw_text(font, text, **options)
        their_image = draw_text(their_font, text, **options)
        assert largest_difference(ink_box(our_image), ink_box(their_image)) <= 2
        our_box = draw.multiline_textbbox((5, 5), text, font, **options)
        their_box = draw.multiline_textbbox((5, 5), text, their_font, **options)
        assert largest_difference(our_box, their_box) <= 2

    def test_metrics_leave_out_the_line_gap(self):
        builder = factory.builder_of({"a": factory.BLOCK})
        builder.font["hhea"].lineGap = 500
        font = bl.truetype(factory.saved(builder.font), 11)
        assert font.getmetrics() == (9, 3)
        assert font.font.height == 17
        assert font.getbbox("a") == (0, 0, 11, 9)

    def test_fallback_does_not_move_the_text(self, blocks):
        font = bl.truetype(blocks, 10)
        for anchor in ("la", "lm", "ld"):
            alone = draw_text(font, "a ", anchor=anchor)
            mixed = draw_text(font, "a " + HOUSE, anchor=anchor)
            assert alone.crop((0, 0, 315, 300)) == mixed.crop((0, 0, 315, 300))
            assert alone != mixed

    def test_white_space_counts_at_the_end_of_either_direction(self, blocks):
        font = bl.truetype(blocks, 10)
        assert font.getlength("a  ") == font.getlength(hebrew("A  ")) == 30
        assert draw_text(font, "a  ", (0, 0)).getbbox() == (0, 0, 10, 8)
        assert draw_text(font, hebrew("A  "), (0, 0)).getbbox() == (20, 0, 30, 8)

    def test_a_fractional_start_shifts_the_mask_along_the_line_and_is_rounded_across_it(self, blocks):
        font = bl.truetype(blocks, 10)
        mask, offset = font.getmask2("a", start=(0.5, 0.75))
        assert offset == (0, 1)
        assert largest_difference(mask_array(mask), [[128, *[255] * 9, 128]] * 8) <= 1
        assert font.getmask2("a", start=(-0.5, -0.75))[1] == (-1, -1)

    @settings(max_examples=60)
    @given(mixed_text, st.sampled_from(["1", "L", "RGBA"]), st.sampled_from([0, 2]), st.sampled_from([None, "ttb"]))
    def test_the_mask_has_the_size_and_position_of_the_bounding_box(self, font, text, mode, stroke, direction):
        """TransposedFont depends on this, and wordcloud uses TransposedFont."""
        options = {"direction": direction, "stroke_width": stroke, "anchor": "mb"}
        mask, (x, y) = font.getmask2(text, mode, **options)
        assert (x, y, x + mask.size[0], y + mask.size[1]) == font.getbbox(text, mode, **options)

    @pytest.mark.parametrize(
        "anchor, box",
        [(None, (0, 0, 10, 20)), ("st", (-5, 0, 5, 20)), ("mm", (-5, -10, 5, 10)), ("rb", (-10, -20, 0, 0))],
    )
    def test_a_column_has_cells_of_the_typographic_height(self, anchor, box):
        builder = factory.builder_of({"a": factory.BLOCK})
        builder.font["hhea"].ascent = 1200
        builder.font["OS/2"].sTypoAscender = 800
        builder.font["OS/2"].sTypoDescender = -200
        font = bl.truetype(factory.saved(builder.font), 10)
        assert font.getlength("aa", direction="ttb") == 20
        assert font.getbbox("aa", direction="ttb", anchor=anchor) == box
        assert mask_array(font.getmask("aa", direction="ttb"))[:, 5].tolist() == [0, *[255] * 8, 0] * 2

    def test_a_column_of_rotated_text_is_as_long_as_the_line(self, dejavu):
        font = bl.truetype(dejavu, 30, orientation="mixed")
        assert font.getlength(HOUSE, direction="ttb") == font.getlength(HOUSE)


class TestText:
    @pytest.mark.parametrize(
        "options",
        [
            {},
            {"direction": "ltr"},
            {"language": "ur"},
            {"weight": "bold", "italic": True},
            {"letter_spacing": 3, "word_spacing": 5, "underline": True},
            {"tabs": [(250, "end")]},
        ],
    )
    def test_the_pixels_are_those_of_layout(self, options):
        layout = bl.layout(MIXED, size=28, color="white", **options)
        expected = Image.new("L", (700, 300))
        layout.draw(expected, (20.25, 150 - layout.lines[0].baseline))
        font = bl.truetype(size=28, **options)
        image = draw_text(font, MIXED, (20.25, 150), anchor="ls")
        assert largest_difference(np.array(image, int), expected) < 2

    def test_the_direction_and_language_of_a_call_overrule_those_of_the_font(self, font, dejavu):
        rtl = bl.truetype(dejavu, 30, direction="rtl")
        assert draw_text(rtl, "ab!") == draw_text(font, "ab!", direction="rtl") == draw_text(font, "!ab")
        assert draw_text(rtl, "ab!", direction="ltr") == draw_text(font, "ab!")
        default = bl.truetype(size=30)
        assert draw_text(default, HOUSE, language="ur") == draw_text(bl.truetype(size=30, language="ur"), HOUSE)
        assert draw_text(default, HOUSE, language="ur") != draw_text(default, HOUSE)

    @pytest.mark.parametrize("off", ["-kern", "kern=0", "kern off", '"kern" 0', "kern=off"])
    def test_each_spelling_of_a_feature_switches_it_off(self, font, dejavu, off):
        unkerned = pytest.approx(font.getlength("A") + font.getlength("V"), abs=0.05)
        assert font.getlength("AV", features=[off]) == unkerned
        assert font.getlength("AV") != unkerned
        without = bl.truetype(dejavu, 30, features=[off])
        assert without.getlength("AV", features=["-liga"]) == unkerned
        assert without.getlength("AV", features=["kern on"]) == font.getlength("AV")

    def test_other_line_ends_become_spaces_and_bytes_are_decoded(self, font):
        assert draw_text(font, "ab\r\ncd", align="right") == draw_text(font, "ab\ncd", align="right")
        assert font.getbbox("a\nb\u2028c") == font.getbbox("a b c")
        assert draw_text(font, MIXED.encode()) == draw_text(font, MIXED)
        assert font.getbbox(b"caf\xe9") == font.getbbox("caf\xe9")

    def test_a_missing_glyph_gets_a_warning_or_with_strict_an_error(self, blocks):
        with pytest.warns(bl.MissingGlyphWarning):
            draw_text(bl.truetype(blocks, fallback="none"), "z")
        with pytest.raises(bl.MissingGlyphError):
            draw_text(bl.truetype(blocks, fallback="none", strict=True), "z")


class TestPaint:
    @pytest.mark.parametrize("mode", ["1", "L", "P", "I", "F", "I;16", "LA", "PA", "RGB", "RGBA", "CMYK"])
    def test_each_image_mode_gets_the_same_pixels_as_with_pillows_font(self, blocks, mode):
        fill = 1 if Image.getmodebands(mode) == 1 else (200,) * Image.getmodebands(mode)
        our_font = bl.truetype(blocks, 10)
        their_font = ImageFont.truetype(io.BytesIO(blocks), 10)
        ours = draw_text(our_font, "a b", mode=mode, fill=fill).tobytes()
        theirs = draw_text(their_font, "a b", mode=mode, fill=fill).tobytes()
        assert ours == theirs
        assert any(ours)

    @pytest.mark.parametrize("options", [{}, {"stroke_width": 1.5}, {"direction": "ttb"}])
    def test_one_bit_masks_have_no_greys(self, font, options):
        assert set(mask_array(font.getmask(MIXED + SMILE, "1", **options)).flat) == {0, 255}

    @pytest.mark.parametrize("size", range(12, 19))
    def test_one_bit_text_keeps_its_full_stop(self, size):
        font = bl.truetype(size=size)
        assert all(draw_text(font, ".", (10 + shift / 8, 10), mode="1").getbbox() for shift in range(8))

    def test_a_stroke_is_filled_or_hollow_as_pillow_asks(self, blocks):
        font = bl.truetype(blocks, 10)
        filled, offset = font.getmask2("a", stroke_width=2, stroke_filled=True)
        assert offset == (-2, -2)
        assert largest_difference(mask_array(filled)[6], [255] * 14) < 9
        hollow = font.getmask("a", stroke_width=2)
        assert largest_difference(mask_array(hollow)[6], [255] * 4 + [0] * 6 + [255] * 4) < 9
        image = draw_text(font, "a", mode="RGB", fill=RED, stroke_width=2, stroke_fill=BLUE)
        assert count_color(image, RED) == 80
        assert image.getbbox() == (298, 148, 312, 160)
        assert draw_text(font, "a", stroke_width=1).getpixel((305, 154)) == 255

    def test_a_hollow_stroke_has_no_line_where_letters_join(self, blocks):
        mask = bl.truetype(blocks, 10).getmask("ab", stroke_width=1.5)
        assert not mask_array(mask)[6, 4:-4].any()

    @pytest.mark.parametrize("kind", ["COLR0", "COLR1", "CBDT", "sbix"])
    @pytest.mark.parametrize("direction", [None, "ttb"])
    def test_embedded_color_keeps_the_colors_of_emoji_and_the_fill_of_letters(self, blocks, kind, direction):
        font = bl.truetype([blocks, factory.colored(kind)], 40)
        image = draw_text(font, "a" + SMILE, mode="RGB", fill=GREEN, embedded_color=True, direction=direction)
        assert count_color(image, GREEN) == 40 * 32
        assert min(count_color(image, RED), count_color(image, BLUE)) > 400

    def test_emoji_without_color_keep_their_features(self):
        font = bl.truetype(size=60)
        colored = np.array(draw_text(font, SMILE, mode="RGBA", fill="black", embedded_color=True), int)
        solid = colored[..., 3] == 255
        dark = solid & (colored[..., 0] < 120)
        light = solid & (colored[..., 1] > 200)
        for fill, background in (("black", "white"), ("white", "black")):
            image = Image.new("RGB", (700, 300), background)
            ImageDraw.Draw(image).text((300, 150), SMILE, fill, font)
            greys = np.array(image)[..., 0]
            assert greys[dark].mean() + 80 < greys[light].mean()

    def test_a_color_font_is_drawn_by_its_plain_outlines(self):
        font = bl.truetype(factory.colored("COLR0"), 10)
        pixels = mask_array(font.getmask(SMILE))
        assert (pixels == 255).all()

    def test_emoji_are_outlined(self):
        font = bl.truetype(factory.colored("sbix"), 40)
        image = draw_text(font, SMILE, mode="RGB", fill="white", embedded_color=True, stroke_width=3, stroke_fill=GREEN)
        assert [image.getpixel((x, 158)) for x in (296, 297, 299, 303)] == [(0, 0, 0), GREEN, GREEN, RED]


class TestLoading:
    def test_each_kind_of_source_loads_and_survives_copying_and_pickling(self, font, dejavu):
        data = Path(dejavu).read_bytes()
        with open(dejavu, "rb") as file:
            sources = [Path(dejavu), os.fsencode(dejavu), file, io.BytesIO(data), data, bl.Font(dejavu), [dejavu]]
            fonts = [bl.truetype(source, 30, 0, "unic", ImageFont.Layout.BASIC) for source in sources]
        fonts += [bl.truetype(ImageFont.truetype(dejavu, 30)), bl.truetype(font)]
        for candidate in fonts:
            assert isinstance(candidate, ImageFont.FreeTypeFont)
            assert candidate.size == 30
            assert candidate.index == 0
            for same in (
                candidate,
                candidate.font_variant(),
                pickle.loads(pickle.dumps(candidate)),
                copy.deepcopy(candidate),
            ):
                assert same.getbbox(MIXED) == font.getbbox(MIXED)
        assert [candidate.path for candidate in fonts[:4]] == sources[:4]
        assert fonts[3].font_bytes == data

    def test_the_default_font_is_noto_sans_at_size_10(self):
        font = bl.truetype()
        assert font.size == 10
        assert font.getname() == ("Noto Sans", "Regular")
        assert font.path == bl.Font("Noto Sans").path

    @pytest.mark.parametrize("name", ["Other.ttf", "Other", "no/such/folder/Other.ttf", "Blocks"])
    def test_installed_files_are_found_as_pillow_finds_them(self, blocks, tmp_path, monkeypatch, name):
        (tmp_path / "Other.ttf").write_bytes(blocks)
        monkeypatch.setenv("BIDILAYOUT_FONT_PATH", str(tmp_path))
        assert bl.truetype(name).getname() == ("Blocks", "Regular")

    def test_index_chooses_a_font_of_a_collection(self, tmp_path):
        collection = TTCollection()
        collection.fonts = [TTFont(io.BytesIO(factory.blocks("a", family=name))) for name in ("One", "Two")]
        path = tmp_path / "both.ttc"
        collection.save(path)
        second = bl.truetype(path, 10, 1)
        assert second.getname()[0] == "Two"
        assert second.index == 1
        assert second.font_variant(size=5).index == 1
        assert second.font_variant(index=0).getname()[0] == "One"

    def test_the_font_works_after_its_file_is_deleted(self, font, dejavu, tmp_path):
        loaded = bl.truetype(shutil.copy(dejavu, tmp_path), 15)
        os.remove(loaded.path)
        unpickled = pickle.loads(pickle.dumps(loaded))
        assert draw_text(unpickled.font_variant(size=30), MIXED) == draw_text(font, MIXED)

    def test_a_variant_keeps_the_arguments_that_are_not_given(self, blocks, dejavu):
        font = bl.truetype([blocks, dejavu], 10, direction="rtl")
        assert draw_text(font.font_variant(size=20), "az!") == draw_text(bl.truetype([blocks, dejavu], 20), "!az")
        assert draw_text(font.font_variant(dejavu), "az!") == draw_text(bl.truetype(dejavu), "!az")
        bold = bl.truetype("Noto Sans", weight=700)
        assert bold.getname()[1] == "Bold"
        assert bold.font_variant(weight=400).getname()[1] == "Regular"

    def test_variation_axes_can_be_set_and_survive_copying(self):
        data = factory.variable()
        font = bl.truetype(data, 10)
        theirs = ImageFont.truetype(io.BytesIO(data), 10)
        assert font.get_variation_axes() == theirs.get_variation_axes()
        assert font.get_variation_names() == [b"Black"]

        def stem_width(font):
            return font.getmask("a").getbbox()[2]

        before = copy.copy(font)
        assert stem_width(font) == 2
        font.set_variation_by_name(b"Black")
        assert stem_width(font) == 8
        assert stem_width(before) == 2
        assert font.getname() == ("Stretchy", "Black")
        assert stem_width(font.font_variant(size=20)) == 16
        unpickled = pickle.loads(pickle.dumps(font))
        assert stem_width(unpickled) == 8
        assert stem_width(font.font_variant(weight=400)) == 2
        assert font.getlength(HOUSE) == bl.truetype(weight=900).getlength(HOUSE)
        font.set_variation_by_axes([650])
        assert stem_width(font) == 5


class TestProgramsThatUseTheFont:
    def test_every_method_is_ours_and_takes_pillows_arguments(self, font):
        for name, method in inspect.getmembers(ImageFont.FreeTypeFont, inspect.isfunction):
            theirs = list(inspect.signature(method).parameters)
            assert name in vars(type(font))
            our_method = getattr(type(font), name)
            ours = list(inspect.signature(our_method).parameters)
            assert ours[: len(theirs)] == theirs

    def test_transposed_font_rotates_our_mask(self, font):
        rotated_font = ImageFont.TransposedFont(font, Image.Transpose.ROTATE_90)
        image = draw_text(rotated_font, HOUSE + " ab", (0, 0)).crop(rotated_font.getbbox(HOUSE + " ab"))
        assert np.array_equal(image, np.rot90(mask_array(font.getmask(HOUSE + " ab"))))

    if PILLOW >= (12, 0):

        def test_image_text_draws_and_measures_as_the_font_does(self, font):
            from PIL import ImageText

            text = ImageText.Text(MIXED, font)
            assert draw_text(None, text) == draw_text(font, MIXED)
            assert text.get_bbox() == font.getbbox(MIXED)

    if PILLOW >= (12, 2):

        def test_image_text_wraps_and_shrinks(self, font):
            from PIL import ImageText

            text = ImageText.Text(" ".join([HOUSE] * 12), font)
            assert text.wrap(120, 60, "shrink") is None
            assert "\n" in text.text
            assert type(text.font) is type(font)
            assert text.font.size < 30
            _, _, right, bottom = draw_text(None, text, (0, 0)).getbbox()
            assert right <= 120
            assert bottom <= 60

    def test_wordcloud_places_words_without_overlap(self, monkeypatch):
        from wordcloud import WordCloud

        monkeypatch.setattr(ImageFont, "truetype", bl.truetype)
        cloud = WordCloud(width=200, height=120, random_state=1, prefer_horizontal=0.5)
        cloud.generate_from_frequencies({HOUSE * 2: 5, hebrew("ABC"): 4, "word": 3, HOUSE: 2})
        word_counts = np.zeros((120, 200), int)
        for (word, _), size, (y, x), rotation, _ in cloud.layout_:
            font = ImageFont.TransposedFont(bl.truetype(cloud.font_path, size), rotation)
            mask = mask_array(font.getmask(word)) > 0
            word_counts[y : y + len(mask), x : x + mask.shape[1]] += mask
        assert len(cloud.layout_) == 4
        assert word_counts.max() == 1
        assert not cloud.to_array()[word_counts == 0].any()
        assert cloud.to_array().any()
        assert HOUSE in cloud.to_svg()

    def test_layout_takes_the_font_with_its_size(self, font, dejavu):
        assert bl.render(MIXED, font=font) == bl.render(MIXED, font=dejavu, size=30)

    def test_layout_takes_the_fonts_options_and_variation(self, dejavu):
        fonts = [factory.variable(), dejavu]
        options = {"size": 30, "direction": "ltr", "letter_spacing": 2}
        font = bl.truetype(fonts, **options)
        text = MIXED + "a"
        assert bl.render(text, font=font) == bl.render(text, font=fonts, **options)
        font.set_variation_by_axes([700])
        assert bl.render(text, font=font) == bl.render(text, font=fonts, weight=700, **options)
        assert bl.layout(text, font=font, size=12).size == 12
        assert bl.render(bl.Span("z", font=font)) == bl.render("z", font=dejavu, weight=700, **options)

    @pytest.mark.parametrize("size", [29, 58, 99])
    def test_layout_rounds_the_ascender_as_pillow_does(self, size):
        font = ImageFont.truetype(bl.Font("Noto Sans").path, size)
        image = Image.new("L", (700, 300))
        bl.layout("H", font=font, color="white").draw(image, (300, 150), anchor="la")
        assert ink_box(image)[3] == ink_box(draw_text(font, "H"))[3]

    @pytest.mark.parametrize("anchor", ANCHORS)
    def test_layout_draws_at_the_same_position_as_pillow(self, font, anchor):
        image = Image.new("L", (700, 300))
        bl.layout(MIXED, font=font, color="white").draw(image, (350, 150), anchor=anchor)
        by_pillow = draw_text(font, MIXED, (350, 150), anchor=anchor)
        assert largest_difference(ink_box(image), ink_box(by_pillow)) <= 1


class TestErrors:
    @pytest.mark.parametrize(
        "call, kind, words",
        [
            (lambda font: bl.truetype("no/such.ttf"), OSError, "no/such.ttf"),
            (lambda font: bl.truetype("nosuch.ttf"), OSError, "nosuch.ttf"),
            (lambda font: bl.truetype(io.BytesIO(b"\0 not a font")), OSError, "font"),
            (lambda font: bl.truetype(io.StringIO("a")), TypeError, "binary file"),
            (lambda font: bl.truetype(font.path, index=3), OSError, "3"),
            (lambda font: bl.truetype(size=0), ValueError, "size"),
            (lambda font: bl.truetype(encoding="sjis"), ValueError, "Unicode"),
            (lambda font: bl.truetype(color="red"), TypeError, "give fill"),
            (lambda font: bl.truetype(width=100), TypeError, "use bidilayout.layout"),
            (lambda font: bl.truetype(wieght=100), TypeError, "'weight'"),
            (lambda font: font.getbbox("a", anchor="sa"), ValueError, "bad anchor"),
            (lambda font: font.getbbox("a", anchor="la", direction="ttb"), ValueError, "vertical"),
            (lambda font: font.getbbox("a", direction="btt"), ValueError, "direction"),
            (lambda font: font.getbbox("a", features=["kern[1:2]"]), ValueError, "features"),
            (lambda font: font.getmask("a", stroke_width=-1), ValueError, "stroke_width"),
            (lambda font: font.getmask("a", start=1), TypeError, "start"),
            (lambda font: font.getlength(None), TypeError, "text"),
            (lambda font: font.getlength("a" * 1_000_001), ValueError, "MAX_STRING_LENGTH"),
            (lambda font: font.get_variation_names(), OSError, "not a variable font"),
            (lambda font: bl.truetype(factory.variable()).set_variation_by_name("Thin"), ValueError, "'Black'"),
        ],
    )
    def test_errors_are_ours_and_also_of_the_classes_that_pillow_raises(self, font, call, kind, words):
        with pytest.raises(kind, match=words) as caught:
            call(font)
        assert isinstance(caught.value, bl.Error)

    def test_pillows_limit_on_pixels_gives_its_warning_and_its_error(self, blocks, monkeypatch):
        monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 100)
        with pytest.warns(Image.DecompressionBombWarning):
            bl.truetype(blocks).getmask("aa")
        with pytest.raises(Image.DecompressionBombError):
            bl.truetype(blocks).getmask("aaa")
