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


def test_forms_are_what_the_generator_writes(ucd_file, tmp_path):
    folder = ucd_file("UnicodeData.txt").parent
    subprocess.run([sys.executable, ROOT / "tools/generate_forms.py", folder, tmp_path], check=True)
    assert (tmp_path / "form_tables.py").read_text() == (ROOT / "bidilayout/ucd/form_tables.py").read_text()


@pytest.mark.parametrize(
    ("shown", "base", "typed"),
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
def test_order(shown, base, typed):
    assert bl.to_logical(hebrew(shown), base) == hebrew(typed)


@pytest.mark.parametrize(
    ("shown", "typed"),
    [
        (RESHAPED_HOUSE, HOUSE),
        ("\ufee1\ufefc\ufeb3", "سلام"),  # the ligature's letters are not reversed
        ("\ufdf2 \ufdfa", "\ufdfa الله"),
        (f"\ufe8f{SHADDA}{FATHA}\ufefb", LAM + FATHA + SHADDA + ALEF + BEH),
        ("\ufe90\ufe77\ufe91", f"{BEH}\u0640{FATHA}{BEH}"),
        ("\ufeaa\ufee8\ufedb\ufbfd\ufee3", f"می{ZWNJ}كند"),
        ("\ufeeb 1440", f"1440 ه{ZWJ}"),
        ("\ufe8f\u06b5\ufe8f", f"{BEH}\u06b5{BEH}"),  # a letter that the reshaper did not know broke no join on purpose
    ],
)
def test_forms(shown, typed):
    assert bl.to_logical(shown) == typed


@pytest.mark.parametrize("marks_after_base", [False, True])
@pytest.mark.parametrize("typed", ["בְּרֵאשִׁית בָּרָא (1) אֱלֹהִים", "كَتَبَ abc الوَلَدُ 12"])
def test_marks_on_either_side(typed, marks_after_base):
    assert bl.to_logical(bl.get_display(typed, marks_after_base=marks_after_base)) == typed


def test_brackets_that_were_not_mirrored():
    assert bl.to_logical(hebrew("ab (cd) ef ].DC[ )BA( FE")) == hebrew("EF (AB) [CD.] ab (cd) ef")
    assert bl.to_logical(hebrew(".(DC )BA")) == hebrew("AB( CD).")  # only spaced badly


@pytest.mark.parametrize("name", ["labels", "paragraphs", "udhr_arb", "udhr_heb", "udhr_pes_1", "udhr_urd"])
def test_the_corpus_is_displayed_as_before(corpus, name):
    for line in corpus(name).splitlines():
        shown = bl.get_display(line)
        typed = bl.to_logical(shown)
        assert bl.get_display(typed) == shown
        assert typed == line.replace(ZWNJ, "") or not name.startswith("udhr")


@settings(max_examples=500)
@given(st.text("abAB\u062812\u0661 \t.,-+%!", max_size=16), st.sampled_from(["L", "R", None]))
def test_any_order_is_kept(notation, base):
    shown = hebrew(notation)
    assert bl.get_display(bl.to_logical(shown, base), base) == shown


@given(mixed_text)
def test_no_character_is_lost(text):
    def content(own):
        return sorted(c for c in own.replace(")", "(").replace("]", "[") if c not in CONTROLS)

    assert content(bl.to_logical(text)) == content(text)


@pytest.mark.parametrize(("arguments", "message"), [((b"a",), "text must be"), (("a", "right"), "base_dir must be")])
def test_errors(arguments, message):
    with pytest.raises(bl.Error, match=message):
        bl.to_logical(*arguments)


def test_the_flag(cli, tmp_path):
    (tmp_path / "old.txt").write_bytes("(1) םלוע םולש".encode("iso-8859-8"))
    result = cli("wrap", "-f", tmp_path / "old.txt", "--encoding", "iso-8859-8", "--visual-input", "--width", 900)
    assert (result.out, result.err) == ("שלום עולם (1)\n", "")
    assert cli("wrap", "ab םולש", "--visual-input", "--direction", "ltr", "--width", 900).out == "ab שלום\n"


def test_the_flag_keeps_styles_on_their_letters(cli):
    def picture(*arguments):
        return cli("render", "--markup", "-o", "-", "--format", "svg", *arguments).out

    shown = f"<b>{RESHAPED_HOUSE}</b> <span color=red>םו<u>לש</u></span>"
    assert picture(shown, "--visual-input") == picture(f"<span color=red><u>של</u>ום</span> <b>{HOUSE}</b>") != ""
