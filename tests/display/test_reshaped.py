import pytest

import bidilayout as bl
from bidilayout.display.reshaped import Verdict, detect_reshaping

from ..helpers import HOUSE, LRO, PDF

VISUAL = "םלוע םולש"


@pytest.mark.parametrize(
    ("text", "verdict", "mended"),
    [
        (VISUAL, Verdict(reshaped=False, visual=True), "שלום עולם"),
        ("ץבוק", Verdict(reshaped=False, visual=True), "קובץ"),
        ("םֹולָׁש", Verdict(reshaped=False, visual=True), "םֹולָׁש"[::-1]),
        ("ةسردم", Verdict(reshaped=False, visual=True), "مدرسة"),
        ("\ufe96\ufef4\ufe91", Verdict(reshaped=True, visual=True), HOUSE),
        ("\ufe91\ufef4\ufe96", Verdict(reshaped=True, visual=False), HOUSE),
    ],
)
def test_verdicts(text, verdict, mended):
    assert detect_reshaping(text) == verdict
    assert bl.to_logical(text) == mended


@pytest.mark.parametrize(
    "text",
    [
        *("", "abc", "שלום עולם", "לְךָ", 'תנ"ך', 'או"םי', "תלמידים/ןת", "ךםןףץ", "ך ם ן ף ץ", "סקייפ", "עמ' 3"),
        *("ןאני הולך מכאן", "איך בין אַ ייִד", "מענטשנ זײַנענ", "مدرسةجديدة", "محمد \ufdfa", "100 \ufdfc", "\ufefb"),
        LRO + VISUAL + PDF,
    ],
)
def test_no_false_alarm(text):
    assert detect_reshaping(text) is None


@pytest.mark.parametrize("name", ["labels", "paragraphs", "udhr_arb", "udhr_heb", "udhr_pes_1", "udhr_urd"])
def test_no_false_alarm_in_the_corpus(corpus, name):
    assert not any(map(detect_reshaping, corpus(name).splitlines()))


@pytest.mark.parametrize("way", [bl.layout, bl.render, bl.check_mirroring, lambda text: bl.wrap([bl.Span(text)], 99)])
def test_functions_warn(way):
    with pytest.warns(bl.TextWarning, match="final letters start its words.*to_logical or --visual-input"):
        way(VISUAL)


@pytest.mark.parametrize("command", ["render -o - --format svg", "wrap --width 99", "explain", "mirrors", "fonts"])
def test_commands_warn_and_mend(cli, command):
    assert cli(*command.split(), VISUAL).err.count("--visual-input") == 1
    assert vars(cli(*command.split(), VISUAL, "--visual-input")) == vars(cli(*command.split(), "שלום עולם"))


def test_a_batch_warns():
    (row,) = bl.render_many([VISUAL])
    assert "--visual-input" in row.warnings[0]


def test_the_notation_is_not_warned_of(cli):
    assert cli("explain", "--notation", "hebrew", "KAB NAB").err == ""
