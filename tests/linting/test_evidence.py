"""Lint reports a fault, and changes a string, only on evidence. What a translator may have meant is advice."""

import json

import pytest

import bidilayout as bl
from bidilayout import get_display

from ..helpers import FSI, HOUSE, LRM, PDI, hebrew
from .helpers import lint_json, read_bytes, write_file

WORD = hebrew("ABG")


def sentence(token):
    """Return the token between two Hebrew words."""
    return f"{WORD} {token} {WORD}"


def write_catalogue(source, text):
    """Write a .po file with one source text and its translation, and return its name."""
    return write_file("he.po", f"msgid {json.dumps(source)}\nmsgstr {json.dumps(text, ensure_ascii=False)}\n")


def assert_only_advice(cli, name):
    """Assert that the file has findings, that none is a fault, and that even --strict --fix changes nothing."""
    before = read_bytes(name)
    assert lint_json(cli, name)
    assert cli("lint", name, "--fix").status == 0
    cli("lint", name, "--strict", "--fix")
    assert read_bytes(name) == before


@pytest.mark.parametrize("token", ["news#", '"Add note+"', "Done!,", "usr/bin/", ".gnome", "-f", "/or"])
def test_a_sign_on_an_unknown_word_is_advice(cli, token):
    assert_only_advice(cli, write_catalogue("Some text", sentence(token)))


@pytest.mark.parametrize(
    "token", ["C#", "F#", "C++", "Notepad++", "GTK+", "A+", "Android 12+", "-5", "+972 3 555 0123"]
)
def test_a_known_token_is_fixed_without_a_source_text(token):
    text = sentence(token)
    (finding,) = bl.lint(text)
    assert finding.fault
    assert token not in get_display(text)
    assert token in get_display(finding.fix)


@pytest.mark.parametrize("token", ["Acme+", "news#"])
def test_the_same_token_in_the_source_text_is_evidence(cli, token):
    (finding,) = lint_json(cli, write_catalogue(f"Try {token} today", sentence(token)))
    assert finding["fault"]
    assert token in get_display(finding["fix"])
    (finding,) = lint_json(cli, write_file("he.json", json.dumps({f"Try {token} today": sentence(token)})))
    assert finding["fault"]


@pytest.mark.parametrize(("opening", "closing"), [("[kbd]", "[/kbd]"), ("[doc@faq]", "[/doc]")])
def test_what_may_be_markup_in_the_source_text_is_no_evidence(cli, opening, closing):
    assert_only_advice(cli, write_catalogue(f"See {opening}this{closing} page", sentence(opening + WORD + closing)))


def test_a_signed_number_of_the_source_text_may_have_its_unit_apart(cli):
    (finding,) = lint_json(cli, write_catalogue("Hard clip -12dB", sentence("-12 dB")))
    assert "-12" in get_display(finding["fix"])


@pytest.mark.parametrize(
    ("source", "token"), [("Add #news", "news#"), ("Press +A", "A+"), ("Step 2", "-2"), ("Page %d", "-%d")]
)
def test_a_known_token_is_advice_if_the_source_text_has_it_differently(cli, source, token):
    assert_only_advice(cli, write_catalogue(source, sentence(token)))


@pytest.mark.parametrize("token", ["http(s)://", "ftp(s)://a.org/", "sample*", '"abc-"', '"-abc"', "tmp_", "a=", "^a"])
def test_a_word_whose_sign_changes_sides_is_found(token):
    text = sentence(token)
    assert token not in get_display(text)
    (finding,) = bl.lint(text)
    assert (finding.kind, text[finding.start : finding.end]) == ("scrambled", token.strip('"'))


@pytest.mark.parametrize(
    "text",
    [
        sentence("*two words*"),
        sentence("**bold**"),
        sentence("_File"),
        sentence("abc-"),
        sentence(f"[{WORD}](#part--{WORD})"),
        sentence(f'[{WORD}](https://example.org/a_(b)/ "A title")'),
        f"[{WORD}]: https://example.org/page/",
        f'{WORD}\n\n[{WORD}]: <https://example.org/page/> "A title"',
        sentence(":-1: :+1:"),
        f":smile: {WORD}",
        f"%count% {WORD}",
        sentence("%user_name%"),
    ],
)
def test_markup_and_punctuation_are_no_findings(text):
    assert bl.lint(text, "rtl") == []


def test_a_symfony_name_is_one_placeholder_and_printf_is_not_taken_for_one():
    assert bl.lint(f"%name% {WORD}", "rtl")[0].fix == f"{FSI}%name%{PDI} {WORD}"
    text = sentence("-%lld%%")
    (finding,) = bl.lint(text)
    assert text[finding.start : finding.end] == "-%lld%%"


@pytest.mark.parametrize(
    "text",
    [
        f"{WORD} Eco-Rank {{letter}}",
        f"{WORD} {{name}}'s {WORD}",
        f"{WORD} {{w}}\xd7{{h}}",
        f"{WORD} {LRM}{{w}}\xd7{{h}}",
        f"{HOUSE} %{{title}} (#%{{number_of_issue}})",
        f"{HOUSE} {{name}} - {{share}}%",
        f"{WORD} {LRM}{{name}} - 3",
        f"{WORD} &lrm;{{name}} - 3",
        f"{WORD} {{month}} {{day}}, {{year}}",
        f"{WORD} {{city}}, {{country}}",
        "D \u05d1MMM YY LT",
        f"dddd {WORD} LT",
    ],
)
def test_advice_is_not_taken_where_it_could_show_worse(cli, text):
    name = write_file("he.json", json.dumps({"k": text}))
    before = read_bytes(name)
    cli("lint", name, "--strict", "--fix")
    assert read_bytes(name) == before


def test_new_advice_does_not_take_the_baseline_line_of_an_accepted_fault(cli):
    text = f"{sentence('sample*')} C++ {WORD}"
    write_file("he.json", json.dumps({"k": text}))
    accepted = {"path": "he.json", "key": "k", "kind": "scrambled", "text": text}
    write_file("baseline.json", json.dumps({"bidilayout_baseline": 1, "findings": [accepted]}))
    assert cli("lint", "he.json", "--baseline", "baseline.json").status == 0


def test_one_mistyped_letter_does_not_make_a_text_backward():
    text = "می ةوانید مشخص کنید که آیتم رسانه چگونه نمایش داده شود"
    assert [(finding.kind, finding.fault, finding.fix) for finding in bl.lint(text)] == [("preshaped", False, None)]
