"""Test `shaped=True`, with which `get_display` and `wrap` replace Arabic letters by presentation forms."""

import io
import re
import warnings
from itertools import pairwise

import pytest
import uharfbuzz as hb
from fontTools import subset
from fontTools.ttLib import TTFont
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from reportlab.pdfbase import pdfmetrics, ttfonts

import bidilayout as bl
from bidilayout.ucd import name_of

from ..helpers import ALEF, BEH, FATHA, HOUSE, LAM, RLM, SHADDA, SHY, ZWJ, ZWNJ, mixed_text

DISPLAYED_HOUSE = "\ufe96\ufef4\ufe91"
HEBREW_WORD = "שלום"
SALAM = "سلام"
SCHOOL = "مدرسة"
ARABIC_TWELVE = "\u0661\u0662"
LETTERS_AND_TATWEEL = "بلاأآدءىيةپکیـ"
PARAGRAPH = "تُدفع الفاتورة (رقم 2041) خلال ثلاثين يومًا إلى Atlas Office AVA، ولا تُقبل الشيكات في أي حال من الأحوال."


@pytest.mark.parametrize(
    ("text", "displayed"),
    [
        (HOUSE, DISPLAYED_HOUSE),
        (SALAM, "\ufee1\ufefc\ufeb3"),
        ("لآ لأ لإ ماء", "\ufe80\ufe8e\ufee3 \ufef9 \ufef7 \ufef5"),
        (LAM + SHADDA + FATHA + ALEF, FATHA + SHADDA + "\ufefb"),
        (LAM + ALEF + "\u0654", "\ufef7"),  # decomposed
        (LAM + ZWJ + ALEF, "\ufe8e\ufedf"),
        (LAM + SHY + ALEF, "\ufe8e\ufedf"),
        (BEH + ZWNJ + BEH, "\ufe8f\ufe8f"),
        (ZWJ + BEH + ZWJ, "\ufe92"),
        (BEH + RLM + BEH, "\ufe90\ufe91"),
        (BEH + "\u0640", "\u0640\ufe91"),
        (f"{BEH}\n{BEH}", "\ufe8f\n\ufe8f"),
        ("پیچ گ", "\ufb92 \ufb7b\ufbff\ufb58"),
        ("ٹھہرے", "\ufbae\ufeae\ufba9\ufbad\ufb68"),
        ("میں", "\ufb9f\ufbff\ufee3"),
        ("\u06b5", "\u06b5"),  # alone, it needs no form
        (f"{HOUSE} (ab) 12", f"12 (ab) {DISPLAYED_HOUSE}"),
        (f"{HEBREW_WORD} f{ZWNJ}i", f"f{ZWNJ}i {HEBREW_WORD[::-1]}"),
    ],
)
def test_letters_become_the_expected_presentation_forms(text, displayed):
    assert bl.get_display(text, shaped=True) == displayed
    assert "\n".join(bl.wrap(text, 900, visual=True, shaped=True)) == displayed


@pytest.mark.filterwarnings("ignore:the text seems")
@settings(max_examples=400)
@given(st.text(f"{LETTERS_AND_TATWEEL} {ZWNJ}", min_size=1, max_size=10))
def test_the_forms_are_the_glyphs_that_harfbuzz_chooses(dejavu, text):
    font = hb.Font(hb.Face(hb.Blob.from_file_path(dejavu)))
    buffer = hb.Buffer()
    buffer.add_str(text)
    buffer.direction = "rtl"
    buffer.script = "Arab"
    buffer.flags = hb.BufferFlags.REMOVE_DEFAULT_IGNORABLES
    hb.shape(font, buffer)
    # This font has no rule for the isolated forms, since they are its ordinary letters.
    displayed = [
        bl.to_logical(form) if "ISOLATED" in name_of(form) and len(bl.to_logical(form)) == 1 else form
        for form in bl.get_display(text, "R", shaped=True)
    ]
    harfbuzz_glyphs = [info.codepoint for info in buffer.glyph_infos or ()]
    assert [font.get_nominal_glyph(ord(form)) for form in displayed] == harfbuzz_glyphs


def test_marks_may_follow_their_ligature():
    assert bl.get_display(LAM + FATHA + ALEF + BEH, shaped=True, marks_after_base=True) == f"\ufe8f\ufefb{FATHA}"


@pytest.mark.parametrize(
    "function", [bl.get_display, lambda text, **options: bl.wrap(text, 900, visual=True, **options)[0]]
)
def test_a_warning_names_a_letter_that_has_no_forms(function):
    with pytest.warns(bl.TextWarning, match="U[+]06B5 ARABIC LETTER LAM WITH SMALL V") as caught:
        assert function(f"{BEH}\u06b5{BEH}", shaped=True) == "\ufe90\u06b5\ufe91"
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    "function", [bl.get_display, lambda text, **options: bl.wrap(text, 900, visual=True, **options)]
)
@pytest.mark.parametrize("text", [DISPLAYED_HOUSE, SCHOOL[::-1], HEBREW_WORD[::-1]])
def test_text_in_visual_order_is_warned_of_once(function, text):
    with pytest.warns(bl.TextWarning, match="to_logical") as caught:
        function(text, shaped=True)
    assert len(caught) == 1


def test_visual_arabic_without_shaping_is_warned_of():
    with pytest.warns(bl.TextWarning, match="shaped=True"):
        assert bl.wrap(HOUSE, 900, visual=True) == [HOUSE[::-1]]
    nothing_to_join = f"{HEBREW_WORD} {BEH} {ARABIC_TWELVE}"
    assert bl.wrap(nothing_to_join, 900, visual=True) == [f"{ARABIC_TWELVE} {BEH} {HEBREW_WORD[::-1]}"]
    assert bl.wrap(DISPLAYED_HOUSE[::-1], 900, visual=True) == [DISPLAYED_HOUSE]


def test_shaped_lines_may_stay_in_logical_order():
    assert bl.wrap(f"{SALAM} {BEH}{ZWNJ}{BEH}", 900, shaped=True) == ["\ufeb3\ufefc\ufee1 \ufe8f\ufe8f"]


@pytest.mark.parametrize("name", ["amiri", "dejavu"])
def test_lines_fit_as_reportlab_measures_them_and_are_full(request, name):
    path = request.getfixturevalue(name)
    pdfmetrics.registerFont(ttfonts.TTFont(name, path))
    for width in range(90, 400, 7):
        lines = bl.wrap(PARAGRAPH, width, font=path, size=14, shaped=True)
        assert max(pdfmetrics.stringWidth(line, name, 14) for line in lines) <= width + 0.05
        for line, following in pairwise(lines):
            assert pdfmetrics.stringWidth(f"{line} {following.split()[0]}", name, 14) > width - 0.05


def test_shaped_lines_are_measured_with_kerning_only_on_request(dejavu):
    width = bl.layout("AVA AVA", font=dejavu).width + 0.1
    assert len(bl.wrap("AVA AVA", width, font=dejavu, shaped=True)) == 2
    assert len(bl.wrap("AVA AVA", width, font=dejavu, shaped=True, features=["kern"])) == 1


def test_shaping_works_with_spans_inline_images_and_the_ellipsis():
    text = [BEH, bl.Span([HOUSE[1]], color="red", features=["smcp"]), HOUSE[2], bl.Inline(Image.new("L", (2, 2))), BEH]
    assert bl.wrap(text, 900, visual=True, shaped=True) == [f"\ufe8f\ufffc{DISPLAYED_HOUSE}"]
    (line,) = bl.wrap(PARAGRAPH, 200, visual=True, shaped=True, max_lines=1, overflow="ellipsis", ellipsis=f" {HOUSE}")
    assert line.startswith(f"{DISPLAYED_HOUSE} ")


def test_the_indices_of_a_tailoring_count_the_text_before_shaping():
    tailoring = bl.Tailoring(overrides=[(3, 5, "rtl")])
    assert bl.wrap(f"{LAM}{ALEF} ab", 900, visual=True, shaped=True, tailoring=tailoring) == ["ba \ufefb"]
    assert bl.get_display(f"{LAM}{ALEF} ab", shaped=True, tailoring=tailoring) == "ba \ufefb"


def test_a_missing_isolated_form_becomes_its_letter_and_a_missing_joined_form_warns(dejavu):
    font = TTFont(dejavu)
    subsetter = subset.Subsetter()
    subsetter.populate(text=f" {BEH}\ufe90\ufe91")
    subsetter.subset(font)
    for table in font["cmap"].tables:
        table.cmap.pop(0xFE92, None)
    file = io.BytesIO()
    font.save(file)
    assert bl.wrap(f"{BEH} {BEH * 2}", 900, font=file.getvalue(), shaped=True) == [f"{BEH} \ufe91\ufe90"]
    with pytest.warns(bl.MissingGlyphWarning, match="the font lacks U[+]FE92"):
        bl.wrap(BEH * 3, 900, font=file.getvalue(), shaped=True)


@given(mixed_text.filter(lambda text: not re.search("[\n\u2028\u202d]", text)))
def test_wrap_chooses_the_same_forms_as_get_display(text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", bl.TextWarning)
        lines = bl.wrap(text, 1e5, visual=True, shaped=True)
        displayed = bl.get_display(text, shaped=True)
    assert re.findall("[\ufb50-\ufefc]", "".join(lines)) == re.findall("[\ufb50-\ufefc]", displayed)


@pytest.mark.parametrize("name", ["labels", "paragraphs", "udhr_arb", "udhr_pes_1", "udhr_urd"])
@pytest.mark.filterwarnings("ignore:Unicode has no joined")
def test_the_shaped_corpus_is_displayed_as_before_after_to_logical(corpus, name):
    for line in corpus(name).splitlines():
        displayed = bl.get_display(line, shaped=True)
        assert bl.get_display(bl.to_logical(displayed), shaped=True) == displayed


def test_shaping_works_with_the_arguments_of_python_bidi():
    assert bl.get_display(str_or_bytes=HOUSE, base_dir="R", shaped=True) == DISPLAYED_HOUSE
    assert bl.get_display(HOUSE.encode("utf-16"), "utf-16", shaped=True) == DISPLAYED_HOUSE.encode("utf-16")
    assert bl.get_display(str_or_bytes=b"") == b""


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bl.get_display(), "text must be"),
        (lambda: bl.get_display("a", str_or_bytes="a"), "the text once"),
        (lambda: bl.get_display("a", shaped="yes"), "shaped must be"),
        (lambda: bl.wrap("a", 9, shaped="yes"), "shaped must be"),
        (lambda: bl.wrap(b"a", 9, shaped=True), "decode it first"),
        (lambda: bl.get_display(HOUSE.encode("cp1256"), "cp1256", shaped=True), "written as 'cp1256'"),
    ],
)
def test_bad_arguments_are_refused_with_their_cause(call, message):
    with pytest.raises(bl.Error, match=message):
        call()


def test_the_wrap_command_shapes_with_its_flag_and_suggests_the_flag_otherwise(cli):
    result = cli("wrap", f"{HOUSE} {HOUSE}!", "--width", 50, "--visual", "--shaped")
    assert (result.out, result.err) == (f"{DISPLAYED_HOUSE}\n!{DISPLAYED_HOUSE}\n", "")
    assert "--shaped" in cli("wrap", HOUSE, "--width", 50, "--visual").err
