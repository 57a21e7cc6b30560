"""In a folder, lint parses only the files that may have right-to-left text, however that is written."""

import json
from pathlib import Path

import pytest

from bidilayout.linting.formats import FORMATS

from ..helpers import hebrew
from .helpers import lint_json, write_file

WORD = hebrew("SHALOM")
ADLAM = "\U0001e900\U0001e901"  # a right-to-left script beyond the Basic Multilingual Plane
ARABIC = "السلام عليكم ورحمة الله"
MISREAD = WORD.encode().decode("latin-1")


def each(pattern, text):
    """Write each character's code point with a format string."""
    return "".join(pattern.format(ord(character)) for character in text)


def android(text):
    return f'<resources><string name="a">{text}</string></resources>'


FILES = {
    "escapes.json": json.dumps({"a": WORD}),
    "surrogates.json": json.dumps({"a": ADLAM}),
    "override.json": json.dumps({"a": "\u202eabc"}),
    "digits.arb": json.dumps({"a": "\u0661\u0662"}),
    "short.yml": 'a: "' + each(r"\u{:04X}", WORD) + '"',
    "long.yml": 'a: "' + each(r"\U{:08x}", ADLAM) + '"',
    "escapes.properties": "a=" + each(r"\u{:04x}", WORD),
    "continued.properties": "a=\\u0\\\n   5d0",
    "short.ftl": 'a = {"' + each(r"\u{:04x}", WORD) + '"}',
    "long.ftl": 'a = {"' + each(r"\U{:06x}", ADLAM) + '00"}',
    "escapes.strings": '"a" = "' + each(r"\U{:04x}", WORD[0]) + '0000";',
    "octal.po": 'msgid "a"\nmsgstr "' + each(r"\{:o}", MISREAD) + '"',
    "hexadecimal.po": 'msgid "a"\nmsgstr "' + each(r"\x{:x}", MISREAD) + '"',
    "decimal.xml": android(each("&#{:08};", WORD)),
    "escapes.xml": android(each(r"\u{:04x}", WORD)),
    "two_layers.xml": android("&#92;u05d0"),
    "hexadecimal.resx": '<root><data name="a"><value>' + each("&#x{:x};", WORD) + "</value></data></root>",
    "mark.vtt": "WEBVTT\n\n00:01.000 --> 00:02.000\n&rlm;abc\n",
    "misread_escapes.json": json.dumps({"a": MISREAD}),
    "misread_bytes.yml": 'a: "' + each(r"\x{:02x}", MISREAD) + '"',
    "misread_references.xml": android(each("&#{};", MISREAD)),
    "misread_twice.txt": MISREAD.encode().decode("latin-1"),
    "misread_as_cyrillic.txt": ARABIC.encode().decode("cp1251"),
    "misread_with_a_space.txt": "\u05e9\u05e0\u05d4".encode().decode("cp1252").replace("\xa0", " "),
    "misread_as_dos.txt": WORD.encode().decode("cp437"),
    "misread_code_page.json": json.dumps({"a": "\n" + ARABIC.encode("cp1256").decode("cp1252")}),
}


@pytest.fixture(autouse=True)
def source_catalogue():
    """A folder in which no file has been parsed is looked at again, so each test's folder has one that is."""
    write_file("locale/he.json", '{"a": "b"}')


@pytest.mark.parametrize("name", FILES)
def test_right_to_left_text_is_found_however_it_is_written(cli, name):
    write_file(f"locale/{name}", FILES[name])
    assert " in 1 right-to-left string of 2 files." in cli("lint", "locale").out


@pytest.mark.parametrize(
    ("encoding", "flags"), [("utf-16", []), ("utf-16-be", []), ("cp1256", []), ("iso8859-6", ["--encoding=iso8859-6"])]
)
def test_right_to_left_text_is_found_in_other_encodings(cli, encoding, flags):
    write_file("locale/texts.yml", f"a: {ARABIC} C++ {ARABIC}\n", encoding)
    assert [finding["kind"] for finding in lint_json(cli, "locale", *flags)] == ["scrambled"]


@pytest.mark.parametrize("name", ["texts.yml", "texts.json", "texts.properties", "texts.xml"])
def test_a_broken_file_is_reported_if_it_has_escaped_right_to_left_text(cli, name):
    write_file(f"locale/{name}", '{"a": "\\u05d0\\u05')
    result = cli("lint", "locale")
    assert result.status == 2
    assert name in result.err


def test_a_broken_file_without_right_to_left_text_is_reported_if_it_is_named_or_for_such_a_language(cli):
    write_file("locale/de.json", '{"a": ')
    assert cli("lint", "locale").status == 0
    assert cli("lint", "locale/de.json").status == 2
    Path("locale/de.json").rename("locale/ar.json")
    assert cli("lint", "locale").status == 2


def test_catalogues_of_other_scripts_are_counted_but_not_parsed(cli, monkeypatch):
    texts = ["d\xe9j\xe0 \xe9t\xe9", "\u0457\u0445\u043d\u0456 \u0434\u0456\u0457", "\u65e5\u672c\u8a9e", "\U0001f600"]
    for number, text in enumerate(texts):
        write_file(f"locale/literal{number}.yml", f"a: {text}")
        write_file(f"locale/escaped{number}.yml", f"a: {json.dumps(text)}")
    write_file("locale/layout.xml", "<LinearLayout/>")
    monkeypatch.setitem(FORMATS, "yaml", lambda *_: pytest.fail("a file was parsed"))
    assert (
        cli("lint", "locale").out == "0 faults in 0 right-to-left strings of 9 files. Skipped 1 file of other kinds.\n"
    )


def test_a_baseline_notices_that_a_file_has_lost_its_right_to_left_text(cli):
    write_file("locale/texts.json", json.dumps({"a": f"{WORD} C++ {WORD}"}))
    cli("lint", "locale", "--write-baseline", "baseline.json")
    write_file("locale/texts.json", '{"a": "C++"}')
    assert "no longer" in cli("lint", "locale", "--baseline", "baseline.json").out
