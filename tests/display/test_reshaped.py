"""Test the warning about text that is reshaped or in visual order already."""

import pytest

import bidilayout as bl
from bidilayout.display.reshaped import Verdict, detect_reshaping

from ..helpers import HOUSE, LRO, PDF

HELLO_WORLD = "שלום עולם"
FILE = "קובץ"
SCHOOL = "مدرسة"
POINTED_VISUAL = "םֹולָׁש"
VISUAL = HELLO_WORLD[::-1]


@pytest.mark.parametrize(
    ("text", "verdict", "fixed"),
    [
        (VISUAL, Verdict(reshaped=False, visual=True), HELLO_WORLD),
        (FILE[::-1], Verdict(reshaped=False, visual=True), FILE),
        (POINTED_VISUAL, Verdict(reshaped=False, visual=True), POINTED_VISUAL[::-1]),
        (SCHOOL[::-1], Verdict(reshaped=False, visual=True), SCHOOL),
        ("\ufe96\ufef4\ufe91", Verdict(reshaped=True, visual=True), HOUSE),
        ("\ufe91\ufef4\ufe96", Verdict(reshaped=True, visual=False), HOUSE),
    ],
)
def test_reshaped_or_visual_text_is_detected_and_can_be_fixed(text, verdict, fixed):
    assert detect_reshaping(text) == verdict
    assert bl.to_logical(text) == fixed


@pytest.mark.parametrize(
    "text",
    [
        "",
        "abc",
        "שלום עולם",
        "לְךָ",
        'תנ"ך',
        'או"םי',
        "תלמידים/ןת",
        "ךםןףץ",
        "ך ם ן ף ץ",
        "סקייפ",
        "עמ' 3",
        "ןאני הולך מכאן",
        "איך בין אַ ייִד",
        "מענטשנ זײַנענ",
        "مدرسةجديدة",
        "محمد \ufdfa",
        "100 \ufdfc",
        "\ufefb",
        LRO + VISUAL + PDF,
    ],
)
def test_ordinary_text_is_not_taken_for_reshaped_or_visual_text(text):
    assert detect_reshaping(text) is None


@pytest.mark.parametrize("name", ["labels", "paragraphs", "udhr_arb", "udhr_heb", "udhr_pes_1", "udhr_urd"])
def test_no_line_of_the_corpus_is_taken_for_reshaped_or_visual_text(corpus, name):
    assert not any(map(detect_reshaping, corpus(name).splitlines()))


@pytest.mark.parametrize(
    "function", [bl.layout, bl.render, bl.check_mirroring, lambda text: bl.wrap([bl.Span(text)], 99)]
)
def test_functions_warn_of_text_in_visual_order(function):
    with pytest.warns(bl.TextWarning, match="final letters start its words.*to_logical or --visual-input"):
        function(VISUAL)


@pytest.mark.parametrize("command", ["render -o - --format svg", "wrap --width 99", "explain", "mirrors", "fonts"])
def test_commands_warn_of_visual_order_and_fix_it_with_visual_input(cli, command):
    assert cli(*command.split(), VISUAL).err.count("--visual-input") == 1
    assert vars(cli(*command.split(), VISUAL, "--visual-input")) == vars(cli(*command.split(), HELLO_WORLD))


def test_a_batch_warns_of_text_in_visual_order():
    (row,) = bl.render_many([VISUAL])
    assert "--visual-input" in row.warnings[0]


def test_text_in_the_ascii_notation_gets_no_warning_of_visual_order(cli):
    assert cli("explain", "--notation", "hebrew", "KAB NAB").err == ""
