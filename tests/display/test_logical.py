"""Test `to_logical` and the flag --visual-input. In ASCII examples, capital letters stand for Hebrew letters."""

import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bidilayout as bl
from bidilayout.bidi.classes import CONTROLS

from ..conftest import ROOT
from ..helpers import ALEF, BEH, FATHA, HOUSE, LAM, LRM, RLM, SHADDA, TECHNOLOGIST, ZWJ, ZWNJ, hebrew, mixed_text

RESHAPED_HOUSE = "\ufe96\ufef4\ufe91"  # in visual order
HELLO_WORLD = "שלום עולם"
HELLO = HELLO_WORLD.split()[0]


def test_the_form_tables_are_what_the_generator_writes(ucd_file, tmp_path):
    folder = ucd_file("UnicodeData.txt").parent
    subprocess.run([sys.executable, ROOT / "tools/generate_forms.py", folder, tmp_path], check=True)
    assert (tmp_path / "form_tables.py").read_text() == (ROOT / "bidilayout/ucd/form_tables.py").read_text()


@pytest.mark.parametrize(
    ("displayed", "base", "typed"),
    [
        ("", None, ""),
        ("plain (text)!", None, "plain (text)!"),
        ("!ab", "R", "ab!"),
        (".(DC) BA", None, "AB (CD)."),
        ("DC ab cd 10 BA", None, "AB ab cd 10 CD"),
        ("12.5% BA", None, "AB 12.5%"),
        ("2020-A", None, "A-2020"),
        ("he said DC 12 BA.", None, "he said AB 12 CD."),
        ("ab BA", "L", "ab AB"),
        ("ab BA", "R", "AB ab"),
        ("(DC cd) ab BA", None, "AB ab (cd CD)"),
        ("BA\r\nDC\n\nab\u2028FE\n", None, "AB\r\nCD\n\nab\u2028EF\n"),
        ("DC\tBA", None, "AB\tCD"),
        (f"{TECHNOLOGIST} e\u0301 BA", None, f"AB e\u0301 {TECHNOLOGIST}"),
        (f"B{LRM}A", None, "AB"),
        (f"%50 {HOUSE[::-1]}", None, f"{HOUSE} 50%"),
        (f"31-12-2020 {HOUSE[::-1]}", None, f"{HOUSE} 2020-12-31"),
        ("DC BA ab", None, f"{RLM}ab AB CD"),  # only a mark makes it right-to-left
        ("DC BA ab", "R", "ab AB CD"),
        ("12 ab BA", "R", f"AB ab{RLM} 12"),  # W7 would set the number after the word
    ],
)
def test_a_display_string_is_put_into_logical_order(displayed, base, typed):
    assert bl.to_logical(hebrew(displayed), base) == hebrew(typed)


@pytest.mark.parametrize(
    ("displayed", "typed"),
    [
        (RESHAPED_HOUSE, HOUSE),
        ("\ufee1\ufefc\ufeb3", "سلام"),  # the ligature's letters are not reversed
        ("\ufdf2 \ufdfa", "\ufdfa الله"),
        (f"\ufe8f{SHADDA}{FATHA}\ufefb", LAM + FATHA + SHADDA + ALEF + BEH),
        ("\ufe90\ufe77\ufe91", f"{BEH}\u0640{FATHA}{BEH}"),
        ("\ufeaa\ufee8\ufedb\ufbfd\ufee3", f"می{ZWNJ}كند"),
        ("\ufeeb 1440", f"1440 ه{ZWJ}"),
        ("\ufe8f\u06b5\ufe8f", f"{BEH}\u06b5{BEH}"),  # The reshaper did not know U+06B5, so no ZWNJ is added.
    ],
)
def test_presentation_forms_become_letters_and_joiners(displayed, typed):
    assert bl.to_logical(displayed) == typed


@pytest.mark.parametrize("marks_after_base", [False, True])
@pytest.mark.parametrize(
    "typed",
    [
        "בְּרֵאשִׁית בָּרָא (1) אֱלֹהִים",
        "كَتَبَ abc الوَلَدُ 12",
    ],
)
def test_marks_are_restored_from_either_side_of_their_letters(typed, marks_after_base):
    assert bl.to_logical(bl.get_display(typed, marks_after_base=marks_after_base)) == typed


def test_unmirrored_brackets_are_fixed_but_badly_spaced_ones_are_not():
    assert bl.to_logical(hebrew("ab (cd) ef ].DC[ )BA( FE")) == hebrew("EF (AB) [CD.] ab (cd) ef")
    assert bl.to_logical(hebrew(".(DC )BA")) == hebrew("AB( CD).")  # only spaced badly


@pytest.mark.parametrize("name", ["labels", "paragraphs", "udhr_arb", "udhr_heb", "udhr_pes_1", "udhr_urd"])
def test_restored_lines_of_the_corpus_are_displayed_as_before(corpus, name):
    for line in corpus(name).splitlines():
        displayed = bl.get_display(line)
        typed = bl.to_logical(displayed)
        assert bl.get_display(typed) == displayed
        if name.startswith("udhr"):
            assert typed == line.replace(ZWNJ, "")


@settings(max_examples=500)
@given(st.text("abAB\u062812\u0661 \t.,-+%!", max_size=16), st.sampled_from(["L", "R", None]))
def test_any_restored_string_is_displayed_as_before(notation, base):
    displayed = hebrew(notation)
    assert bl.get_display(bl.to_logical(displayed, base), base) == displayed


@pytest.mark.parametrize("displayed", [f"{BEH}\t 1", f"{BEH}\t 1\ta", f"{BEH}\t 1  "])
def test_a_space_keeps_its_place_in_a_line_that_needs_overrides(displayed):
    assert bl.get_display(bl.to_logical(displayed, "L"), "L") == displayed


@given(mixed_text)
def test_no_character_is_lost(text):
    def sorted_characters(string):
        unmirrored = string.replace(")", "(").replace("]", "[")
        return sorted(character for character in unmirrored if character not in CONTROLS)

    assert sorted_characters(bl.to_logical(text)) == sorted_characters(text)


@pytest.mark.parametrize(("arguments", "message"), [((b"a",), "text must be"), (("a", "right"), "base_dir must be")])
def test_bad_arguments_are_refused_with_their_cause(arguments, message):
    with pytest.raises(bl.Error, match=message):
        bl.to_logical(*arguments)


def test_visual_input_restores_the_text_of_a_command(cli, tmp_path):
    (tmp_path / "old.txt").write_bytes(f"(1) {HELLO_WORLD[::-1]}".encode("iso-8859-8"))
    result = cli("wrap", "-f", tmp_path / "old.txt", "--encoding", "iso-8859-8", "--visual-input", "--width", 900)
    assert (result.out, result.err) == (f"{HELLO_WORLD} (1)\n", "")
    result = cli("wrap", f"ab {HELLO[::-1]}", "--visual-input", "--direction", "ltr", "--width", 900)
    assert result.out == f"ab {HELLO}\n"


def test_visual_input_keeps_styles_on_their_letters(cli):
    def render_svg(*arguments):
        return cli("render", "--markup", "-o", "-", "--format", "svg", *arguments).out

    head = HELLO[:2]
    tail = HELLO[2:]
    displayed = f"<b>{RESHAPED_HOUSE}</b> <span color=red>{tail[::-1]}<u>{head[::-1]}</u></span>"
    typed = f"<span color=red><u>{head}</u>{tail}</span> <b>{HOUSE}</b>"
    assert render_svg(displayed, "--visual-input") == render_svg(typed) != ""
