"""Test loading fonts in every form, choosing styles, missing characters, colour fonts and installed fonts."""

import io
import json
import os
import pickle

import pytest
from fontTools.ttLib import TTCollection, TTFont
from PIL import ImageFont

import bidilayout as bl
from bidilayout.request.options import _options_cache
from bidilayout.typefaces import fallback, installed

from .. import font_factory as factory
from ..helpers import TECHNOLOGIST, alpha, art, count_color, font_at, glyphs, hebrew

STEP_ART = ["#....", "#....", "#....", "###..", "....."]
HAN = "\u4e2d"


def step(**options):
    """Return a font whose "a" looks like STEP_ART at the size 5."""
    return factory.build({"a": factory.STEP}, **options)


def collection(*fonts):
    combined = TTCollection()
    combined.fonts = [TTFont(io.BytesIO(font)) for font in fonts]
    return factory.saved(combined)


@pytest.mark.parametrize(
    "options", [{}, {"flavor": "CFF"}, {"flavor": "CFF2"}, {"packing": "woff"}, {"packing": "woff2"}]
)
def test_every_font_format_is_drawn(options):
    assert art(bl.layout("a", font=step(**options), size=5)) == STEP_ART


def test_a_font_may_be_a_path_bytes_a_name_a_list_or_a_pillow_font(tmp_path):
    path = tmp_path / "step.ttf"
    path.write_bytes(step())
    pillow = [ImageFont.truetype(path, 5), ImageFont.truetype(io.BytesIO(step()), 5)]
    for font in (path, str(path), step(), bytearray(step()), bl.Font(path), [factory.blocks("b"), path], *pillow):
        assert art(bl.layout("a", font=font, size=5)) == STEP_ART
    assert bl.layout("a", font=pillow[0]).size == 5
    assert font_at(bl.layout("a", font="noto naskh arabic"), 0).family == "Noto Naskh Arabic"


def test_a_changed_file_is_read_again(tmp_path):
    path = tmp_path / "font.ttf"
    for family in ("One", "Another"):
        path.write_bytes(step(family=family))
        assert font_at(bl.layout("a", font=path), 0).family == family


def test_the_index_chooses_a_face_of_a_collection():
    data = collection(factory.blocks("a"), step(family="Second"))
    assert art(bl.layout("a", font=bl.Font(data, 1), size=5)) == STEP_ART
    with pytest.raises(bl.FontError, match="2 face"):
        bl.Font(data, 2)


def test_weight_italic_instance_and_variations_set_the_axes_of_a_variable_font():
    data = factory.variable()

    def bar(font=data, **options):
        """Return the width of the letter in pixels."""
        return art(bl.layout("a", font=font, size=10, **options))[0].count("#")

    assert [bar(), bar(weight=650), bar(weight=1000), bar(variations={"wght": 650}, weight=900)] == [2, 5, 8, 5]
    assert [bar(bl.Font(data, instance="black")), bar(bl.Font(data, variations={"wght": 650}))] == [8, 5]
    font = font_at(bl.layout("a", font=data, weight="bold", italic=True), 0)
    assert (font.variations, font.synthetic) == ({"wght": 700, "slnt": -12}, ())
    with pytest.raises(bl.FontError, match="'Black'"):
        bl.Font(data, instance="Thin")
    with pytest.warns(bl.TextWarning, match="wdth"):
        bar(variations={"wdth": 80})


def test_styles_are_imitated_only_where_no_face_has_them():
    family = [step(), step(style="Bold", weight=700), step(style="Italic")]

    def chosen(font, **options):
        chosen_font = font_at(bl.layout("a", font=font, **options), 0)
        return chosen_font.style, chosen_font.synthetic

    assert chosen(family, weight=600) == chosen(None, weight=700) == ("Bold", ())
    assert chosen(family, weight=500) == ("Regular", ())
    assert chosen(family, italic=True) == ("Italic", ())
    assert chosen(step(), weight=700, italic=True) == ("Regular", ("bold", "italic"))
    assert alpha(bl.layout("a", font=step(), weight=700)).sum() > 1.1 * alpha(bl.layout("a", font=step())).sum()


def test_a_font_survives_pickling_without_its_file(tmp_path):
    path = tmp_path / "font.ttf"
    path.write_bytes(factory.variable())
    pickled = pickle.dumps(bl.Font(path, instance="Black"))
    path.unlink()
    assert art(bl.layout("a", font=pickle.loads(pickled), size=10))[0].count("#") == 8
    assert len(pickle.dumps(bl.Font("Noto Sans"))) < 1000


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not a font"),
        (b"<html>", "not a font"),
        (step()[:20], "cut short"),
        (step()[:-20], "cut short"),
        (step(packing="woff2")[:-20], "cut short"),
        (b"\x00\x01\x00\x00" + bytes(8), "damaged"),
    ],
)
def test_the_error_for_a_bad_font_file_names_the_file_and_the_cause(tmp_path, data, cause):
    path = tmp_path / "bad.ttf"
    path.write_bytes(data)
    with pytest.raises(bl.FontError, match=rf"bad\.ttf.*{cause}"):
        bl.layout("a", font=path)


def test_an_unknown_family_gets_a_suggestion_and_a_missing_file_is_named(tmp_path):
    with pytest.raises(ValueError, match="Did you mean 'Noto Sans Hebrew'"):
        bl.layout("a", font="Noto Sans Hebrow")
    with pytest.raises(OSError, match=r"gone\.ttf"):
        bl.layout("a", font=tmp_path / "gone.ttf")


class TestMissing:
    def test_missing_characters_are_listed_and_named_in_one_warning(self):
        with pytest.warns(bl.MissingGlyphWarning, match=r"U\+0378.*U\+4E2D CJK UNIFIED") as warnings:
            layout = bl.layout(hebrew(f"AB\u0378G{HAN}{HAN}"))
        assert (layout.missing, len(warnings), warnings[0].filename) == ([2, 4, 5], 1, __file__)

    def test_the_box_is_visible_although_that_of_the_font_is_blank(self):
        with pytest.warns(bl.MissingGlyphWarning):
            assert alpha(bl.layout("b", font=step(), fallback="none")).any()

    def test_a_missing_character_is_an_error_in_strict_mode(self):
        with pytest.raises(bl.MissingGlyphError, match="U\\+4E2D"):
            bl.layout(HAN, strict=True)

    def test_a_lone_surrogate_is_the_replacement_character(self):
        layout = bl.layout("a\ud83d\ude00b")
        assert layout.text == "a\ud83d\ude00b"
        assert glyphs(layout) == glyphs(bl.layout("a\ufffd\ufffdb"))

    @pytest.mark.parametrize(
        "name", ["labels", "paragraphs", *(f"udhr_{n}" for n in ("arb", "eng", "heb", "pes_1", "urd"))]
    )
    def test_no_character_of_the_corpus_is_missing(self, corpus, name):
        layout = bl.layout(corpus(name), width=600, fallback="bundled", language="ur" if "urd" in name else None)
        assert not layout.missing and all(glyph.id for glyph in glyphs(layout))

    def test_syriac_thaana_nko_and_adlam_have_bundled_fonts(self):
        layout = bl.layout("\u0712\u0780\u07ca\U0001e900", fallback="bundled")
        assert [font_at(layout, index).family.split()[-1] for index in range(4)] == ["Syriac", "Thaana", "NKo", "Adlam"]


class TestColor:
    @pytest.mark.parametrize("kind", ["COLR0", "COLR1", "sbix", "CBDT"])
    @pytest.mark.parametrize("size", [20, 230])
    def test_every_colour_format_is_drawn_at_any_size(self, kind, size):
        image = bl.render(factory.SMILE, font=factory.colored(kind), size=size, fallback="none")
        assert image.size == (size, size)
        column = [image.getpixel((size // 2, int(size * share))) for share in (0.1, 0.7, 0.9)]
        assert column == [(255, 0, 0), (0, 0, 255), (255, 255, 255)]

    @pytest.mark.parametrize(
        "emoji",
        [TECHNOLOGIST, "\U0001f44d\U0001f3fd", "\U0001f1ee\U0001f1f1", "1\ufe0f\u20e3", "\u2764\ufe0f", factory.SMILE],
    )
    def test_a_sequence_is_one_coloured_glyph(self, dejavu, emoji):
        layout = bl.layout(hebrew(f"AB {emoji} GD"), font=dejavu, size=23)
        (run,) = [run for run in layout.lines[0].runs if run.font.family == "Noto Color Emoji"]
        assert (run.start, run.end) == (3, 3 + len(emoji))
        assert sum(glyph.advance > 0 for glyph in run.glyphs) == 1
        assert any(len(set(color)) > 1 for _, color in layout.to_image().getcolors(1 << 16))

    @pytest.mark.parametrize("text", ["\u263a\ufe0e", "\u231a\ufe0e", "\u263a", "1", "#"])
    def test_a_character_in_text_presentation_stays_in_the_text_font(self, text):
        assert font_at(bl.layout(text, font=factory.blocks("\u263a\u231a1#")), 0).family == "Blocks"

    def test_digits_and_spaces_never_come_from_the_emoji_font(self):
        layout = bl.layout(f"1 # {factory.SMILE} 2", font="Noto Color Emoji")
        assert [font_at(layout, index).family == "Noto Color Emoji" for index in range(7)] == [i == 4 for i in range(7)]
        assert count_color(layout.to_image(), (0, 0, 0))


class TestInstalled:
    @pytest.fixture(autouse=True)
    def folder(self, tmp_path, monkeypatch):
        self.fonts = tmp_path / "fonts" / "deep"
        self.cache = tmp_path / "cache"
        self.fonts.mkdir(parents=True)
        monkeypatch.setenv("BIDILAYOUT_FONT_PATH", str(self.fonts.parent))
        monkeypatch.setenv("BIDILAYOUT_CACHE", str(self.cache))
        (self.fonts / "han.ttc").write_bytes(
            collection(*(factory.blocks(HAN, family=f"Han {region}") for region in ("JP", "SC")))
        )
        (self.fonts / "a.otf").write_bytes(step(family="My Font", flavor="CFF"))
        (self.fonts / "b.TTF").write_bytes(step(family="My Font", style="Bold", weight=700))
        (self.fonts / "broken.ttf").write_bytes(step()[:99])
        self.restart()
        yield
        self.restart()

    def restart(self):
        """Empty the caches in memory, as if a new process had started."""
        installed._index = None
        _options_cache.clear()
        fallback._cached_chain.cache_clear()

    def test_an_installed_font_is_found_by_family_style_or_file_name(self):
        requests = [("my font", None), ("My Font", 800), ("My Font Bold", None), ("b.ttf", None)]
        styles = [font_at(bl.layout("a", font=name, weight=weight), 0).style for name, weight in requests]
        assert styles == ["Regular", "Bold", "Bold", "Bold"]

    def test_installed_fonts_are_the_last_fallback(self):
        assert [font_at(bl.layout(HAN, language=tag), 0).family for tag in (None, "ja")] == ["Han SC", "Han JP"]

    def test_installed_fonts_are_not_read_unless_needed(self):
        bl.layout(f"a {TECHNOLOGIST} \u2211 \u05d0")
        with pytest.warns(bl.MissingGlyphWarning):
            bl.layout(HAN, fallback="bundled")
        assert installed._index is None and not self.cache.exists()

    def test_the_cache_is_used_and_refreshed(self, monkeypatch):
        bl.Font("My Font")
        self.restart()
        scanned = []
        scan_file = installed._scan_file

        def record_and_scan(path):
            scanned.append(os.path.basename(path))
            return scan_file(path)

        monkeypatch.setattr(installed, "_scan_file", record_and_scan)
        bl.Font("My Font")
        (self.fonts / "new.ttf").write_bytes(step(family="Newcomer"))
        assert bl.Font("Newcomer").family == "Newcomer"
        assert scanned == ["new.ttf"]
        assert [file.name for file in self.cache.iterdir()] == ["fonts-1.json"]

    def test_a_font_that_once_could_not_be_opened_is_found_later(self, monkeypatch):
        locked_path = self.fonts / "locked.ttf"
        locked_path.write_bytes(step(family="Latecomer"))
        real_open = open

        def refusing_open(path, *args, **kwargs):
            if path == str(locked_path):
                raise PermissionError(13, "Permission denied")
            return real_open(path, *args, **kwargs)

        with monkeypatch.context() as patch, pytest.raises(bl.FontError):
            patch.setattr("builtins.open", refusing_open)
            bl.Font("Latecomer")
        self.restart()
        assert bl.Font("Latecomer").family == "Latecomer"

    @pytest.mark.parametrize("content", ["{", "[]", json.dumps({"checksum": 1, "fonts": {"x": 1}})])
    def test_a_corrupt_cache_does_no_harm(self, content):
        self.cache.mkdir()
        (self.cache / "fonts-1.json").write_text(content)
        assert bl.Font("My Font").style == "Regular"

    def test_an_unwritable_cache_does_no_harm(self):
        self.cache.write_text("a file where the folder should be")
        assert bl.Font("My Font").style == "Regular"

    def test_the_fonts_command_lists_installed_fonts(self, cli):
        assert any(
            line.split() == ["My", "Font", "installed", "Bold,", "Regular"] for line in cli("fonts").out.splitlines()
        )
        assert "My Font" not in cli("fonts", "--fallback", "bundled").out
        parts = json.loads(cli("fonts", f"a{HAN}\u0378", "--json").out)
        assert [part["font"] for part in parts] == ["Noto Sans Regular", "Han SC Regular", None]

    @pytest.mark.parametrize(
        ("platform", "part"), [("linux", "/usr/share"), ("darwin", "/System/Library"), ("win32", "Microsoft")]
    )
    def test_the_usual_font_folders_of_each_system_are_searched(self, monkeypatch, platform, part):
        monkeypatch.delenv("BIDILAYOUT_FONT_PATH")
        monkeypatch.setattr("sys.platform", platform)
        assert any(part in folder for folder in installed.font_folders())
