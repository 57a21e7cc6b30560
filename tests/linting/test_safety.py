"""--fix leaves alone what a program reads, and each format's real consumer reads a fixed file as it did before."""

import json
import os
import plistlib
import random
from pathlib import Path
from xml.sax.saxutils import escape

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import bidilayout as bl
from bidilayout.linting.catalogues import CatalogueReview, LintSettings
from bidilayout.linting.formats import StringFile, read_file

from ..helpers import FSI, HOUSE, LRE, LRI, LRM, PDF, PDI, RLE, RLM, hebrew
from . import consumers
from .helpers import lint_json, read_bytes, write_file

WORD = hebrew("ABG")
OTHER = hebrew("DH")
FAULT = f"{WORD} C++ {OTHER}"


def assert_left_alone(cli, name, content):
    """Assert that the file has findings, that each says why it has no fix, and that the file is not changed."""
    findings = lint_json(cli, write_file(name, content), "--strict")
    assert findings
    assert all(finding["fix"] is None and finding["reason"] for finding in findings)
    result = cli("lint", name, "--strict", "--fix")
    assert result.status == 1
    assert "not fixed: " in result.out
    assert read_bytes(name) == content.encode()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.js", f'x.trim() + " {WORD}"'),
        ("he.ts", f'export const a = "{FAULT}"'),
        ("a.ini", "title=\u05dd\u05dc\u05d5\u05e2 \u05dd\u05d5\u05dc\u05e9"),
        ("CMakeLists.txt", f"# {FAULT}"),
        ("package.json", json.dumps({"name": "a", "version": "1", "a": "b", "title": FAULT})),
    ],
)
def test_only_known_formats_are_fixed(cli, name, content):
    assert_left_alone(cli, name, content)


WITH_SLOTS = f"%1 {WORD} %2"


def po_with_slots(flags):
    return f'#, {flags}\nmsgctxt "a"\nmsgid "%1 and %2"\nmsgstr "{WITH_SLOTS}"\n'


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("he.json", json.dumps({"OPERATORS_AND": WITH_SLOTS})),
        ("he.po", po_with_slots("no-qt-format")),
        ("he.po", '#, qt-format\nmsgid "%1"\nmsgstr "%1"\n\n' + po_with_slots("fuzzy")),
    ],
)
def test_what_may_be_the_slot_of_a_block_is_left_alone(cli, name, content):
    """Blockly 12 makes a separate, empty label of an FSI before the first slot."""
    assert_left_alone(cli, name, content)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("he.po", po_with_slots("fuzzy, qt-format")),
        ("he.po", po_with_slots("kde-format")),
        ("he.ts", f"<TS><context><message><translation>{WITH_SLOTS}</translation></message></context></TS>"),
    ],
)
def test_a_numbered_placeholder_is_isolated_if_qt_fills_it_in(cli, name, content):
    cli("lint", write_file(name, content), "--strict", "--fix")
    assert read_file(name).entries[0].text.startswith(f"{FSI}%1{PDI}")


def test_a_format_that_is_given_is_trusted(cli):
    assert cli("lint", write_file("notes.md", FAULT), "--format", "text", "--fix").status == 0
    assert read_bytes("notes.md").decode() == FAULT.replace("++", f"++{LRM}")


@pytest.mark.parametrize(
    "directive",
    ["%I'd", "%Id", "%ls", "%.*s", "%<PRIu64>", "%1$#@n@", "%2$-*3$.2Lf", "%<name>s", "%zu", "%'.0f", "%qs"],
)
def test_a_directive_is_one_placeholder(directive):
    text = f"{directive} {WORD} C++ {directive}"
    findings = bl.lint(text, "rtl")
    assert all(finding.fix is None or finding.fix.count(directive) == 2 for finding in findings)
    assert all(finding.kind != "base-direction" for finding in bl.lint(f"{directive} {WORD}", "rtl")), text


@pytest.mark.parametrize(
    "text",
    [
        f"{HOUSE} (*.epub)",
        f"{HOUSE}|*.epub",
        f"{HOUSE} *.epub;;{HOUSE} (*)",
        f"EPUB {HOUSE} (*.epub)",
        f"{WORD} https://example.org/a/ {OTHER}",
        f"{WORD} <https://example.org/a/> {OTHER}",
        f"{WORD} /usr/bin {OTHER}",
        f"{WORD} --force {OTHER}",
        f"{WORD} c:\\{WORD}\\{OTHER}\\x",
        f"{WORD} @dan",
        f"{WORD} `g++` {OTHER}",
        f"{WORD} <code>C++</code>",
        f"{WORD} sudo apt install g++ {OTHER}",
        f"{WORD} <kbd><b>-5</b></kbd>",
        f"{WORD}\n\n    {WORD} -5",
        f"{WORD} print() {OTHER}",
        f"{WORD} .txt",
        f"Book;Shelf;{HOUSE};",
        f"Book Shelf;{HOUSE} {HOUSE}",
        f"d {WORD} MMMM y",
        f"%B {WORD} %Y",
        f"%-d %b {WORD}",
        f"Help:{WORD} {OTHER}",
        f"{{a}} {WORD} | {{a}} {OTHER}",
        f"%name {WORD}",
        f":name {WORD}",
        f"@:a {WORD}",
        f"'{{a}}' {WORD}",
        f"{{url}} {WORD}",
        f"# Title {WORD} {OTHER}",
        f"1. Item {WORD} {OTHER}",
        f"**{{a}}** {WORD}",
        f"Wiki [[Main|{WORD}]] {OTHER}",
        f"[b]{WORD} C++[/b]",
        f"^a {WORD}$",
        f"{WORD} }}{OTHER}{{ {WORD}",
        f"{WORD}\t-5",
        f"{PDF}\n{WORD}",
        f"{WORD} %{PDF}s",
        f"<ul>{{a}} {WORD}</ul>",
        f"{PDF}?{WORD}",
        f"{WORD} SAVE20+",
        f'{WORD} "-1"',
        "\u05d4\u05e7\u05d5\u05d3 012 345 678",
        f"{{apiKey}} {WORD}",
        f"{{first}} {{last}} {WORD}",
        f"ID,{WORD},{OTHER},-5",
        f"Subject: {WORD} {OTHER}",
        f"{WORD} example.org/ {WORD}",
    ],
)
def test_what_a_program_reads_or_a_person_copies_is_only_reported(cli, text):
    assert_left_alone(cli, "he.json", json.dumps({"k": text}))


@pytest.mark.parametrize(
    "link",
    [
        "[https://example.org/a/ {0}]",
        "[[#Top|{0}]]",
        "[url=https://example.org/a/]{0}[/url]",
        "{{{{PLURAL:$1|{0}|{{{{B}}}}}}}}",
    ],
)
def test_the_target_of_a_link_is_not_checked(link):
    assert bl.lint(f"{WORD} {link.format(OTHER)} {WORD}", "rtl") == []


def test_prose_beside_a_link_is_fixed():
    text = f"{FAULT} https://example.org/a/ {WORD}"
    name, address = bl.lint(text)
    assert (name.fix, name.reason) == (text.replace("++", f"++{LRM}"), None)
    assert address.fix is None
    assert "link" in address.reason
    assert len(address) == 6  # as it was released


def xliff(unit_attributes, content, file_attributes=""):
    """Return an XLIFF 1.2 file with one unit."""
    unit = f'<trans-unit id="k" {unit_attributes}>{content}</trans-unit>'
    return f"<xliff><file {file_attributes}><body>{unit}</body></file></xliff>"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.xlf", xliff('translate="no"', f"<target>{FAULT}</target>")),
        ("a.xlf", xliff("", f"<target>{FAULT}</target>", 'translate="no"')),
        ("a.xlf", xliff('maxwidth="9"', f"<target>{FAULT}</target>")),
        ("a.xlf", xliff("", f"<source>{FAULT}</source>")),
        ("a.xlf", xliff("", f'<target>{WORD} <mrk mtype="protected">C++</mrk> {WORD}</target>')),
        ("a.xlf", xliff("", f'<target>{WORD} <x id="START_TAG_CODE"/>-5<x id="CLOSE_TAG_CODE"/></target>')),
        ("a.xml", f'<resources><string name="k" translatable="false">{FAULT}</string></resources>'),
        ("a.xml", f'<resources><string name="k">{WORD} <xliff:g id="a">C++</xliff:g></string></resources>'),
        ("he.json", json.dumps({"@metadata": {}, "mainpage": f"Wiki {WORD}"})),
        ("he.yml", f"he:\n  date:\n    formats:\n      long: Q1 {WORD}\n  k: !x {FAULT}"),
        ("he.po", f'#. Search terms. Do not translate the semicolons!\nmsgid "a"\nmsgstr "CD {WORD}"'),
        ("he.resx", f'<root><data name="k"><value>{FAULT}</value><comment>{{MaxLength=9}}</comment></data></root>'),
        ("he.json", json.dumps({"fileName": FAULT, "routes": {"course": FAULT}})),
        ("he.json", json.dumps({"k": {"message": f"$A$ {WORD}", "placeholders": {"a": {"content": "https://a.org"}}}})),
        ("a.xlf", xliff("", f'<target><x id="1" equiv-text="{{{{url}}}}"/> {WORD}</target>')),
        ("he.ftl", f"-a = b\n  .gender = {FAULT}"),
        ("he.ass", f"[Events]\nDialogue: 0,0,0,S,,0,0,0,,{{\\p1}}{FAULT}"),
    ],
)
def test_what_the_file_protects_is_only_reported(cli, name, content):
    assert_left_alone(cli, name, content)


def test_a_string_that_cannot_be_written_does_not_stop_the_other_fixes(cli):
    write_file("he.yml", f"a: {PDF}'{WORD} {OTHER}\nb: {FAULT}\n")
    assert "file's syntax" in cli("lint", "he.yml", "--fix").out
    assert yaml.safe_load(read_bytes("he.yml")) == {"a": f"{PDF}'{WORD} {OTHER}", "b": FAULT.replace("++", f"++{LRM}")}


def test_a_compiled_property_list_is_read_but_not_fixed(cli):
    data = plistlib.dumps({"k": FAULT}, fmt=plistlib.FMT_BINARY)
    Path("a.strings").write_bytes(data)
    assert "compiled" in cli("lint", "a.strings", "--fix").out
    assert read_bytes("a.strings") == data


def fluent_file(text):
    """Return a Fluent file with this message. Its braces and line ends are written as string literals."""
    return "k = " + "".join(c if c not in "{}\n" else f'{{ "\\u{ord(c):04x}" }}' for c in text)


def quote_for_android(text):
    return json.dumps(escape(text), ensure_ascii=False).replace("'", "\\'")


RESX_HEADERS = "".join(
    f'<resheader name="{name}"><value>{value}</value></resheader>'
    for name, value in [
        ("resmimetype", "text/microsoft-resx"),
        ("version", "2.0"),
        *((role, f"System.Resources.ResXResource{role.title()}") for role in ("reader", "writer")),
    ]
)
# For each extension: the format, the program that its consumer needs, and how a string is written in it.
WRITERS = {
    ".po": (
        "po",
        "msgfmt",
        lambda text: (
            'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\n'
            f'msgid "%1$s %2$d"\nmsgstr {json.dumps(text, ensure_ascii=False)}\n'
        ),
    ),
    ".xml": (
        "android",
        "aapt2",
        lambda text: f'<resources><string name="k">{quote_for_android(text)}</string></resources>',
    ),
    ".ts": (
        "qt",
        "lrelease",
        lambda text: (
            '<TS version="2.1" language="he"><context><name>C</name><message><source>a</source>'
            f"<translation>{escape(text)}</translation></message></context></TS>"
        ),
    ),
    ".resx": (
        "resx",
        "resgen",
        lambda text: f'<root>{RESX_HEADERS}<data name="k"><value>{escape(text)}</value></data></root>',
    ),
    ".properties": ("properties", "java", lambda text: "k=" + json.dumps(text)[1:-1]),
    ".ftl": ("fluent", None, fluent_file),
    ".yml": ("yaml", None, lambda text: yaml.safe_dump({"he": {"k": text}}, allow_unicode=True, width=20)),
    ".json": ("json", None, lambda text: json.dumps({"k": text})),
    ".xlf": ("xliff", None, lambda text: xliff("", f"<target>{escape(text)}</target>")),
    ".strings": ("strings", None, lambda text: f'"k" = {json.dumps(text, ensure_ascii=False)};'),
    ".stringsdict": ("stringsdict", None, lambda text: plistlib.dumps({"k": {"n": {"other": text}}}).decode()),
}


@pytest.mark.parametrize("extension", WRITERS)
def test_the_real_consumer_reads_the_fixed_string(cli, program, extension):
    _, needed_program, make_file = WRITERS[extension]
    if needed_program:
        program(needed_program)
    path = Path(write_file(f"he{extension}", make_file(f"%1$s {WORD} -%2$d {OTHER} ){WORD}( https://example.org/a/")))
    before = consumers.READERS[extension](path)
    assert "Fixed" in cli("lint", path, "--strict", "--fix").out
    after = consumers.READERS[extension](path)
    assert list(map(consumers.without_fixable_parts, after)) == list(map(consumers.without_fixable_parts, before))
    assert any(f" {WORD} {LRM}-%2$d {OTHER} ({WORD}) https://example.org/a/" in text for text in after)


PIECES = [
    WORD,
    HOUSE,
    OTHER,
    *" " * 9,
    "ab",
    "Ab",
    "C++",
    "-5",
    "+972 3 555 0123",
    "*123#",
    "1280 x 960",
    "\u0661",
    "%s",
    "%I'd",
    "%1$s",
    "%(a)s",
    "%<PRIu64>",
    "%B",
    "%1",
    "{a}",
    "{{a}}",
    "${a}",
    "$a",
    "$1",
    "#",
    "'{a}'",
    "{n, plural, one {",
    "} other {",
    "}}",
    "<b>",
    "</b>",
    "<code>",
    "</code>",
    "&amp;",
    "[a](/b/)",
    "](",
    "**",
    "https://a.org/b/",
    "www.a.org",
    "a.org",
    "a@b.org",
    "/a/b/",
    "*.epub",
    "--all",
    "[[a|",
    "]]",
    "\n",
    "\n\n",
    "1.",
    *"()«»[]{}<>%$&_~`*|;:.,!?'\"\\-=@\t",
    LRM,
    RLM,
    LRI,
    FSI,
    PDI,
    LRE,
    RLE,
    PDF,
]


@settings(max_examples=int(os.environ.get("BIDILAYOUT_EXAMPLES", 3000)))
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join), st.sampled_from(list(WRITERS)), st.booleans())
def test_a_fix_changes_only_controls_and_no_token(text, extension, is_first):
    format, _, make_file = WRITERS[extension]
    text = f"{text} {WORD}" if is_first else f"{WORD} {text}"
    file = StringFile(f"he{extension}", make_file(text).encode(), format, "utf-8")
    fixed = CatalogueReview(file, LintSettings(strict=True)).fixed_file or file
    before = file.entries[0].text
    after = fixed.entries[0].text
    assert consumers.without_fixable_parts(after) == consumers.without_fixable_parts(before)
    assert consumers.tokens(after) == consumers.tokens(before)


def test_properties_are_read_as_java_reads_them(program):
    program("java")
    generator = random.Random(1)
    pieces = [*"ab=:#! \t\f\\\\\n\n\rtu", "\r\n", "\\\n", "\\u05d0", "\\u05", "d1", WORD]
    names = [write_file(f"{n}.properties", "k" + "".join(generator.choices(pieces, k=14)) + "z") for n in range(600)]
    for name, java_strings in zip(names, consumers.java_properties(names), strict=True):
        try:
            ours = {entry.key: entry.text for entry in read_file(name, encoding="utf-8").entries}
        except bl.Error:
            ours = None
        expected = java_strings and dict(zip(java_strings[::2], java_strings[1::2]))  # None if Java refuses the file
        assert ours == expected, read_bytes(name)


@settings(max_examples=500)
@given(
    st.text("ab \n'\"#:-\\\t\x85\u2028\u05d0\U0001f600", max_size=30),
    st.sampled_from([None, "'", '"', "|", ">"]),
    st.booleans(),
)
def test_each_character_of_yaml_is_found_where_it_is_written(text, style, allow_unicode):
    source = yaml.safe_dump({"k": text}, default_style=style, allow_unicode=allow_unicode, width=12).replace('"k"', "k")
    (entry,) = StringFile("a.yml", source.encode(), "yaml", "utf-8").entries
    text = yaml.safe_load(source)["k"]
    assert entry.text == text
    assert entry.lock_reason is None or "!" in source
    assert all(
        source[start:end] == character
        for character, start, end in zip(text, entry.starts, entry.ends)
        if character in "ab#:-"
    )
