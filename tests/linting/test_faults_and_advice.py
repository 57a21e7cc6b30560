"""Lint tells faults from advice and from correct text, and checks only the strings that a program displays."""

import json

import pytest

import bidilayout as bl

from ..helpers import HOUSE, LRE, LRM, LRO, PDF, RLE, hebrew
from .consumers import CONTROL
from .helpers import lint_json, write_file

WORD = hebrew("ABG")
OTHER = hebrew("DH")
FAULT = f"{WORD} C++ {OTHER}"


def verdicts(text):
    """Return, for each finding except "base-direction": its kind, whether it is a fault, and whether it has a fix."""
    return [
        (finding.kind, finding.fault, bool(finding.fix))
        for finding in bl.lint(text, "rtl")
        if finding.kind != "base-direction"
    ]


@pytest.mark.parametrize("word", [WORD, HOUSE])
@pytest.mark.parametrize("code", ["*123#", "*140*1#", "*\u06f7\u06f2\u06f4#", "*#06#", "*\u0661\u0662*\u0663#"])
def test_a_dialling_code_keeps_its_star_and_its_hash(word, code):
    text = f"{word} {code} {word}"
    (finding,) = bl.lint(text)
    assert finding.fault
    assert code in CONTROL.sub("", bl.get_display(finding.fix))
    assert code in bl.get_display(text, tailoring=bl.Tailoring(numbers=True))


def test_an_open_control_is_a_fault_only_where_it_shows():
    assert verdicts(f"{RLE}%d {WORD}") == verdicts(f"{WORD} {LRE}abc") == [("unterminated", False, True)]
    assert verdicts(f"{WORD} {LRE}abc\u200f") == [("unterminated", False, False)]  # the translator has placed a mark
    assert verdicts(f"{LRE}{HOUSE} {HOUSE}!") == verdicts(f"{LRO}{HOUSE}") == [("unterminated", True, False)]
    assert verdicts(f"{RLE}{WORD}\n{WORD}{PDF}") == [("unterminated", False, True), ("stray", False, True)]
    assert verdicts(f"{LRO}12 {HOUSE}") == [("unterminated", True, False)]
    assert verdicts(f"{LRO}\u05dd\u05d5\u05dc\u05e9") == [("unterminated", False, False)]  # stored backward
    assert bl.lint(f"{WORD} {LRE}abc {OTHER}!")[0].fix == f"{WORD} {LRE}abc{PDF} {OTHER}!"


@pytest.mark.parametrize(
    "text",
    [
        f"{WORD} +100 {OTHER}",
        f"{WORD} +%d",
        f"ab:// {WORD} cd://",
        f".VBR {WORD} {OTHER}",
        f"{WORD} 5 100 {OTHER}",
        f"{WORD} 1280\xd7960",
        f"{WORD} 123 456",
        f"{HOUSE} 555 1234",
        f"{WORD} 7-Zip",
        f"{WORD} 6 x\u200f 4",
        f"{HOUSE} 2024-01-15T10:00:00Z",
    ],
)
def test_an_order_that_may_be_meant_is_advice_and_is_never_changed(text):
    assert set(verdicts(text)) == {("scrambled", False, False)}
    assert not any(finding.fix for finding in bl.lint(text, "rtl"))


@pytest.mark.parametrize("code", ["1280 x 960", "2 X 3 X 4", "macOS 14+", "iOS 15.2+", "Yahoo!", "Disney+"])
@pytest.mark.parametrize("word", [WORD, HOUSE])
def test_an_order_that_no_reader_wants_is_a_fault(word, code):
    (finding,) = bl.lint(f"{word} {code} {word}")
    assert finding.fault
    assert CONTROL.sub("", bl.get_display(finding.fix)) == f"{word[::-1]} {code} {word[::-1]}"


def test_correct_text_that_resembles_a_fault_has_no_finding():
    for text in ("Firefox!", '"]" {0} "["', "\xab)\xbb {0} \xab(\xbb", "-3-", "[0,1] {0}|]1,Inf[", "\n-2 {0}\n-3"):
        assert bl.lint(f"{WORD} {text.format(WORD)} {OTHER}", "rtl") == []
    assert bl.lint(f"{HOUSE}({LRM}a{LRM})\u060c {HOUSE}({LRM}b{LRM})") == []


@pytest.mark.parametrize(
    ("source", "text"), [("Latin-3", f"{WORD} -3"), ("after (?R or (?P", f"{WORD} (?R {WORD} (?P")]
)
def test_what_the_source_explains_is_advice(cli, source, text):
    assert not any(
        finding["fault"] for finding in lint_json(cli, write_file("he.po", f'msgid "{source}"\nmsgstr "{text}"'))
    )


XCODE_STRING = {"localizations": {"he": {"stringUnit": {"state": "translated", "value": FAULT}}}, "comment": FAULT}
XCODE = json.dumps({"sourceLanguage": "en", "strings": {"k": XCODE_STRING}})
ANDROID_ITEMS = f'<array name="a"><item>{FAULT}</item></array><item type="string" name="b">{FAULT}</item>'
XLIFF_TEMPLATE = (
    '<xliff version="2.0" {}><file id="f"><unit id="k"><segment><target>{}</target></segment></unit></file></xliff>'
)


@pytest.mark.parametrize(
    ("name", "content", "keys"),
    [
        ("a.xcstrings", XCODE, ["strings.k.localizations.he.stringUnit.value"]),
        ("messages.json", json.dumps({"k": {"message": FAULT, "description": FAULT}}), ["k.message"]),
        ("he.json", json.dumps({"k": {"title": WORD, "description": FAULT}}), ["k.description"]),
        ("he.json", f'// a\n{{"a//": "/* {WORD}", /* "b": "{FAULT}" */ "k": ["{FAULT}",],}}', ["k.0"]),
        ("a.xlf", XLIFF_TEMPLATE.format('trgLang="he" trgDir="ltr"', f"{WORD} C++"), []),
        ("a.xlf", XLIFF_TEMPLATE.format('trgLang="az" trgDir="rtl"', f"a b c {WORD} C++"), ["k"]),
        (
            "a.xlf",
            XLIFF_TEMPLATE.format('trgLang="he"', f'{WORD} <sc id="1" dir="ltr"/>C++<ec startRef="1"/> {WORD}'),
            [],
        ),
        ("a.xml", f"<resources>{ANDROID_ITEMS}</resources>", ["a.0", "b"]),
        ("a.po", f'domain "d"\nmsgid "k"\nmsgid_plural "ks"\nmsgstr [0] "{FAULT}"', ["k"]),
        ("a.strings", f'<?xml version="1.0"?><plist><dict><key>k</key><string>{FAULT}</string></dict></plist>', ["k"]),
        ("a.strings", f'{{ k = "{FAULT}"; }}', ["k"]),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_file_is_read_as_the_tools_of_its_format_read_it(cli, name, content, keys):
    assert [finding["key"] for finding in lint_json(cli, write_file(name, content), "--quiet")] == keys


def test_fluent_placeables_get_no_advice_to_isolate_them(cli):
    assert lint_json(cli, write_file("he.ftl", f"k = {{ $name }} {WORD}")) == []
    assert [finding["kind"] for finding in lint_json(cli, write_file("he.ftl", f"k = {WORD} -{{ NUMBER($n) }}"))] == [
        "scrambled"
    ]


def test_a_latin_word_stays_with_its_placeholder_and_every_branch_is_fixed():
    assert bl.lint(f"{{app}} Pro {WORD}", "rtl")[0].fix == f"\u200f{{app}} Pro {WORD}"
    text = f"{{n, plural, one{{{WORD} C++}} other{{{OTHER} C++}}}}"
    assert bl.lint(text, "rtl")[0].fix == text.replace("++", f"++{LRM}")
