"""Test which bundled font draws which character, and which characters stay together in one font."""

import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bidilayout as bl
from bidilayout.segment.number_signs import NUMBER_SIGNS
from bidilayout.typefaces import bundled
from bidilayout.ucd import EMOJI

from .. import font_factory as factory
from ..helpers import BEH, FATHA, HOUSE, RLM, SHY, ZWJ, ZWNJ, alpha, font_at, glyph_at, glyphs, hebrew

NASKH = "Noto Naskh Arabic"
SANS = "Noto Sans"
NASTALIQ = "Noto Nastaliq Urdu"
VERSE = "\u06dd"  # the end-of-verse sign, which encloses the digits after it
CHECK = "\u2714"
URDU_WORD = "\u06c1\u06d2"
UYGHUR_WORD = f"مەك{SHY}تەپ"
ARABIC_WORD = "تم"


def families(text, **options):
    """Return the font family of each character."""
    layout = bl.layout(text, **options)
    return [font_at(layout, index).family for index in range(len(text))]


def inserted_run(layout):
    """Return the run of the hyphen or the ellipsis in the first line."""
    (run,) = [run for run in layout.lines[0].runs if run.start == run.end]
    return run


class TestDigitsAndPunctuation:
    @pytest.mark.parametrize("word", [HOUSE, hebrew("AB"), "\u0712", "\u0780", "\u07ca", "\U0001e900", "ab"])
    @pytest.mark.parametrize("options", [{}, {"language": "ur"}, {"weight": 700}])
    def test_digits_and_punctuation_have_one_face_beside_any_script(self, word, options):
        shared = string.digits + string.punctuation + "€°…“”–"
        layout = bl.layout(f"{word} {shared} {word}", **options)
        used = {font_at(layout, len(word) + 1 + index) for index in range(len(shared))}
        assert used == {font_at(bl.layout("a", **options), 0)}

    def test_digits_that_a_requested_font_lacks_come_from_the_default_font(self):
        assert families(f"{BEH}(1)", font=factory.blocks(BEH)) == ["Blocks", SANS, SANS, SANS]

    @pytest.mark.parametrize("family", [NASKH, "Noto Sans Arabic"])
    def test_a_requested_font_draws_its_digits_and_punctuation(self, family):
        assert set(families(f"{HOUSE} (12).", font=family)) == {family}

    def test_arabic_signs_and_word_spaces_come_from_the_arabic_font(self):
        assert families(f"«{BEH}»\u060c \u0661. {CHECK} {BEH}") == [
            *[NASKH] * 6, SANS, NASKH, "Noto Sans Symbols 2", NASKH, NASKH
        ]  # fmt: skip

    @pytest.mark.parametrize("ellipsis", ["…", "..."])
    def test_an_ellipsis_comes_from_the_default_font(self, ellipsis):
        layout = bl.layout(f"{HOUSE} " * 9, width=120, max_lines=1, overflow="ellipsis", ellipsis=ellipsis)
        assert inserted_run(layout).font.family == SANS

    @given(st.text(f"{BEH}{FATHA}{VERSE} 1.(\u0661«{ZWJ}{ZWNJ}{RLM}", max_size=8))
    def test_fonts_do_not_depend_on_a_symbol_later_in_the_text(self, text):
        alone = families(BEH + text)
        beside_a_symbol = families(f"{BEH}{text} {CHECK}")
        assert all(a == b for a, b, character in zip(alone, beside_a_symbol, BEH + text) if character.isprintable())


def test_noto_sans_arabic_has_a_real_bold():
    font = font_at(bl.layout(HOUSE, font="Noto Sans Arabic", weight=700), 0)
    assert (font.name, font.synthetic) == ("Noto Sans Arabic Bold", ())


@pytest.mark.parametrize(
    ("language", "family"),
    [
        *((tag, NASTALIQ) for tag in ("ks", "ks-Arab-IN", "urd", "fa-Aran", "pa-Aran-PK", "und-Aran")),
        *((tag, NASKH) for tag in ("fa", "ksh", "ar-x-aran")),
    ],
)
def test_the_language_or_its_script_subtag_chooses_nastaliq(language, family):
    assert set(families(HOUSE, language=language)) == {family}


def test_the_hyphen_of_arabic_stands_on_the_baseline():
    run = inserted_run(bl.layout(UYGHUR_WORD, language="ug", width=45))
    assert (run.font.family, run.glyphs[0].id) == (NASKH, run.font.glyph_id("\u2010"))


class TestNumberSigns:
    @pytest.mark.parametrize("sign", NUMBER_SIGNS)
    @pytest.mark.parametrize("digits", ["12", "\u0662\u0668\u0666", "\u06f1\u06f2"])
    @pytest.mark.parametrize("before", ["", "ab ", f"{HOUSE} ", hebrew("AB ")])
    def test_a_number_sign_is_shaped_with_all_its_digits(self, dejavu, sign, digits, before):
        for options in ({}, {"font": dejavu}, {"language": "ur"}):
            runs = bl.layout(before + sign + digits, **options).lines[0].runs
            assert any(run.start <= len(before) and run.end == len(before + sign + digits) for run in runs)

    @pytest.mark.parametrize("before", ["", "ab ", f"{HOUSE} "])
    @pytest.mark.parametrize("digits", ["12", "\u0662\u0668\u0666"])
    @pytest.mark.parametrize("spacing", [0, 30])
    def test_a_verse_number_lies_within_its_mark(self, dejavu, before, digits, spacing):
        layout = bl.layout(before + VERSE + digits, font=dejavu, size=100, letter_spacing=spacing)
        font = font_at(layout, len(before))

        def ink_range(glyph):
            left, _, right, _ = font.shapes.boxes()[glyph.id]
            return glyph.x + left / 10, glyph.x + right / 10

        left, right = ink_range(glyph_at(layout, len(before)))
        inner = [ink_range(glyph) for glyph in glyphs(layout) if glyph.cluster > len(before)]
        assert len(inner) == len(digits) and all(left < a < b < right for a, b in inner)

    def test_a_font_that_leaves_its_sign_empty_is_passed_over(self, amiri):
        number = VERSE + "\u0661\u0662"
        font = factory.blocks(number)
        assert set(families(number, font=font)) == {NASKH}
        assert set(families(number, font=font, fallback="none") + families(VERSE, font=font)) == {"Blocks"}
        assert set(families(number, font=amiri)) == {"Amiri"}

    def test_digits_are_drawn_although_their_sign_is_missing(self):
        with pytest.warns(bl.MissingGlyphWarning):
            assert bl.layout(VERSE + "12", font=factory.blocks("12"), fallback="none").missing == [0]


class TestSymbols:
    def test_every_emoji_with_a_text_form_has_a_text_glyph(self):
        emoji = [c for c in map(chr, bundled.face_of(bundled.EMOJI).hb.unicodes) if EMOJI.of(c) != "N"]
        by_default = [c for c in emoji if EMOJI.of(c) == "Text"]
        selected = [c + "\ufe0e" for c in emoji if c < "\U0001f1e6" or c in "\U0001f44d\U0001f600\U0001f30d"]
        layout = bl.layout(" ".join(by_default + selected), fallback="bundled")
        assert len(by_default) > 200
        assert not any(run.font.face.is_color for run in layout.lines[0].runs)

    def test_symbols_take_the_colour_of_the_text(self):
        image = bl.render(
            f"{ARABIC_WORD} \u2714 \u260e \u27a1 ✗ ☐ ① ➤ ❖", color="red", background="black", fallback="bundled"
        )
        assert [high for _, high in image.convert("RGB").getextrema()] == [255, 0, 0]

    @pytest.mark.parametrize("text", [CHECK + "\ufe0f", "\u2705", "\u261d\U0001f3fd", f"\U0001f441{ZWJ}\U0001f5e8"])
    def test_emoji_come_from_the_colour_font(self, text):
        assert set(families(text)) == {bundled.EMOJI}

    def test_a_requested_emoji_font_draws_symbols(self):
        assert families(CHECK, font=bundled.EMOJI) == [bundled.EMOJI]

    def test_symbols_do_not_make_a_line_taller(self):
        assert bl.layout(f"a {CHECK} ① \u303d").height == bl.layout("a").height


def test_what_is_reported_as_a_box_is_drawn_as_one():
    with pytest.warns(bl.MissingGlyphWarning):
        layout = bl.layout("aПр", font=factory.blocks("a"), fallback="none")
    assert layout.missing == [1, 2]
    assert [glyph.id for glyph in glyphs(layout)][1:] == [0, 0]
    assert alpha(layout)[:, 24:].any()


@pytest.mark.parametrize("text", ["\u0640" * 3, f"{HOUSE} \u0640 {HOUSE} \u0640\u0640", "1\u06402"])
def test_a_tatweel_used_as_a_dash_is_seen_in_nastaliq(text):
    layout = bl.layout(text, language="ur", strict=True)
    layout.to_image()
    for index, character in enumerate(text):
        assert (font_at(layout, index).family == NASKH) == (character == "\u0640")


@pytest.mark.parametrize("text", [f"{BEH}\u0640\u0640{BEH}", f"{BEH}\u0640", f"\u0640{BEH}", f"\u0640{FATHA}"])
def test_a_tatweel_in_a_word_stays_in_its_font(text):
    assert font_at(bl.layout(text, language="ur"), text.index("\u0640")).family == NASTALIQ


@pytest.mark.parametrize("direction", ["rtl", "ltr"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"12 15 18 {URDU_WORD}", [SANS, SANS, NASTALIQ]),
        (f"{URDU_WORD} 12% + (15)", [NASTALIQ, SANS, SANS]),
        (f"{URDU_WORD} 12  abc", [NASTALIQ, SANS, SANS]),
        (f"{URDU_WORD} \u206612\u2069\xa0\u206615\u2069", [NASTALIQ, SANS]),
        (f"{URDU_WORD}: 12", [NASTALIQ]),
        (f"{URDU_WORD} \U0001f600 \U0001f600", [NASTALIQ, NASTALIQ]),
    ],
)
def test_a_space_between_two_words_of_one_font_comes_from_that_font(text, expected, direction):
    runs = bl.layout(text, language="ur", direction=direction, fallback="bundled").lines[0].runs
    spaces = [index for index, character in enumerate(text) if character.isspace()]
    assert [run.font.family for index in spaces for run in runs if run.start <= index < run.end] == expected


def test_a_space_keeps_the_font_that_its_span_names(amiri):
    runs = bl.layout(["12", bl.Span(" ", font=amiri), "15"], fallback="bundled").lines[0].runs
    assert [run.font.family for run in runs] == [SANS, "Amiri", SANS]


def test_a_space_of_nearly_the_right_width_keeps_the_font_of_its_script():
    hebrew_word = "\u05d0\u05d1"
    runs = bl.layout(f"{hebrew_word} 12 15", fallback="bundled").lines[0].runs
    assert {run.font.family for run in runs if run.start <= 5 < run.end} == {"Noto Sans Hebrew"}
