"""What --fix leaves alone, and that the formats' own programs read a mended file as they read it before."""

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
from bidilayout.linting.catalogs import CatalogReview, LintSettings
from bidilayout.linting.formats import StringFile, read_file

from ..helpers import FSI, HOUSE, LRE, LRI, LRM, PDF, PDI, RLE, RLM, hebrew
from . import consumers
from .folders import found, read, write

WORD, OTHER = hebrew("ABG"), hebrew("DH")
FAULT = f"{WORD} C++ {OTHER}"


def assert_left_alone(cli, name, content):
    findings = found(cli, write(name, content), "--strict")
    assert findings and all(own["fix"] is None and own["reason"] for own in findings)
    result = cli("lint", name, "--strict", "--fix")
    assert result.status == 1 and "not mended: " in result.out and read(name) == content.encode()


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
def test_only_known_formats_are_mended(cli, name, content):
    assert_left_alone(cli, name, content)


def test_a_format_that_is_given_is_trusted(cli):
    assert cli("lint", write("notes.md", FAULT), "--format", "text", "--fix").status == 0
    assert read("notes.md").decode() == FAULT.replace("++", f"++{LRM}")


@pytest.mark.parametrize(
    "directive",
    ["%I'd", "%Id", "%ls", "%.*s", "%<PRIu64>", "%1$#@n@", "%2$-*3$.2Lf", "%<name>s", "%zu", "%'.0f", "%qs"],
)
def test_a_directive_is_one_placeholder(directive):
    findings = bl.lint(text := f"{directive} {WORD} C++ {directive}", "rtl")
    assert all(own.fix is None or own.fix.count(directive) == 2 for own in findings)
    assert all(own.kind != "base-direction" for own in bl.lint(f"{directive} {WORD}", "rtl")), text


@pytest.mark.parametrize(
    "text",
    [
        *(f"{HOUSE} (*.epub)", f"{HOUSE}|*.epub", f"{HOUSE} *.epub;;{HOUSE} (*)", f"EPUB {HOUSE} (*.epub)"),
        *(f"{WORD} https://example.org/a/ {OTHER}", f"{WORD} <https://example.org/a/> {OTHER}"),
        *(f"{WORD} /usr/bin {OTHER}", f"{WORD} --force {OTHER}", f"{WORD} c:\\{WORD}\\{OTHER}\\x", f"{WORD} @dan"),
        *(f"{WORD} `g++` {OTHER}", f"{WORD} <code>C++</code>", f"{WORD} sudo apt install g++ {OTHER}"),
        *(f"{WORD} <kbd><b>-5</b></kbd>", f"{WORD}\n\n    {WORD} -5", f"{WORD} print() {OTHER}", f"{WORD} .txt"),
        *(f"Book;Shelf;{HOUSE};", f"Book Shelf;{HOUSE} {HOUSE}", f"d {WORD} MMMM y", f"%B {WORD} %Y", f"%-d %b {WORD}"),
        *(f"Help:{WORD} {OTHER}", f"{{a}} {WORD} | {{a}} {OTHER}", f"%name {WORD}", f":name {WORD}", f"@:a {WORD}"),
        *(
            f"'{{a}}' {WORD}",
            f"{{url}} {WORD}",
            f"# Title {WORD} {OTHER}",
            f"1. Item {WORD} {OTHER}",
            f"**{{a}}** {WORD}",
        ),
        *(f"Wiki [[Main|{WORD}]] {OTHER}", f"[b]{WORD} C++[/b]", f"^a {WORD}$", f"{WORD} }}{OTHER}{{ {WORD}"),
        *(f"{WORD}\t-5", f"{PDF}\n{WORD}", f"{WORD} %{PDF}s", f"<ul>{{a}} {WORD}</ul>"),
        *(
            f"{PDF}?{WORD}",
            f"{WORD} SAVE20+",
            f'{WORD} "-1"',
            "\u05d4\u05e7\u05d5\u05d3 012 345 678",
            f"{{apiKey}} {WORD}",
        ),
        *(
            f"{{first}} {{last}} {WORD}",
            f"ID,{WORD},{OTHER},-5",
            f"Subject: {WORD} {OTHER}",
            f"{WORD} example.org/ {WORD}",
        ),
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
def test_what_a_link_hides_is_not_shown(link):
    assert bl.lint(f"{WORD} {link.format(OTHER)} {WORD}", "rtl") == []


def test_prose_beside_a_link_is_mended():
    text = f"{FAULT} https://example.org/a/ {WORD}"
    name, address = bl.lint(text)
    assert (name.fix, name.reason) == (text.replace("++", f"++{LRM}"), None)
    assert address.fix is None and "link" in address.reason
    assert len(address) == 6  # as it was released


def xliff(unit, target, file=""):
    return f'<xliff><file {file}><body><trans-unit id="k" {unit}>{target}</trans-unit></body></file></xliff>'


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


def test_one_string_that_cannot_be_written_does_not_hold_up_the_others(cli):
    write("he.yml", f"a: {PDF}'{WORD} {OTHER}\nb: {FAULT}\n")
    assert "file's syntax" in cli("lint", "he.yml", "--fix").out
    assert yaml.safe_load(read("he.yml")) == {"a": f"{PDF}'{WORD} {OTHER}", "b": FAULT.replace("++", f"++{LRM}")}


def test_a_compiled_property_list_is_read_but_not_mended(cli):
    Path("a.strings").write_bytes(data := plistlib.dumps({"k": FAULT}, fmt=plistlib.FMT_BINARY))
    assert "compiled" in cli("lint", "a.strings", "--fix").out and read("a.strings") == data


def fluent(text):
    return "k = " + "".join(c if c not in "{}\n" else f'{{ "\\u{ord(c):04x}" }}' for c in text)


def android(text):
    return json.dumps(escape(text), ensure_ascii=False).replace("'", "\\'")


RESX = "".join(
    f'<resheader name="{name}"><value>{value}</value></resheader>'
    for name, value in [
        *(("resmimetype", "text/microsoft-resx"), ("version", "2.0")),
        *((own, f"System.Resources.ResXResource{own.title()}") for own in ("reader", "writer")),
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
    ".xml": ("android", "aapt2", lambda text: f'<resources><string name="k">{android(text)}</string></resources>'),
    ".ts": (
        "qt",
        "lrelease",
        lambda text: (
            '<TS version="2.1" language="he"><context><name>C</name><message><source>a</source>'
            f"<translation>{escape(text)}</translation></message></context></TS>"
        ),
    ),
    ".resx": ("resx", "resgen", lambda text: f'<root>{RESX}<data name="k"><value>{escape(text)}</value></data></root>'),
    ".properties": ("properties", "java", lambda text: "k=" + json.dumps(text)[1:-1]),
    ".ftl": ("fluent", None, fluent),
    ".yml": ("yaml", None, lambda text: yaml.safe_dump({"he": {"k": text}}, allow_unicode=True, width=20)),
    ".json": ("json", None, lambda text: json.dumps({"k": text})),
    ".xlf": ("xliff", None, lambda text: xliff("", f"<target>{escape(text)}</target>")),
    ".strings": ("strings", None, lambda text: f'"k" = {json.dumps(text, ensure_ascii=False)};'),
    ".stringsdict": ("stringsdict", None, lambda text: plistlib.dumps({"k": {"n": {"other": text}}}).decode()),
}


@pytest.mark.parametrize("extension", WRITERS)
def test_the_real_consumer_reads_the_mended_string(cli, program, extension):
    _, needed, written = WRITERS[extension]
    if needed:
        program(needed)
    path = Path(write(f"he{extension}", written(f"%1$s {WORD} -%2$d {OTHER} ){WORD}( https://example.org/a/")))
    before = consumers.READERS[extension](path)
    assert "Mended" in cli("lint", path, "--strict", "--fix").out
    after = consumers.READERS[extension](path)
    assert list(map(consumers.bare, after)) == list(map(consumers.bare, before))
    assert any(f" {WORD} {LRM}-%2$d {OTHER} ({WORD}) https://example.org/a/" in own for own in after)


PIECES = [
    *(WORD, HOUSE, OTHER, *" " * 9, "ab", "Ab", "C++", "-5", "+972 3 555 0123", "*123#", "1280 x 960", "\u0661"),
    *("%s", "%I'd", "%1$s", "%(a)s", "%<PRIu64>", "%B", "%1", "{a}", "{{a}}", "${a}", "$a", "$1", "#", "'{a}'"),
    *("{n, plural, one {", "} other {", "}}", "<b>", "</b>", "<code>", "</code>", "&amp;", "[a](/b/)", "](", "**"),
    *(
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
    ),
    *"()«»[]{}<>%$&_~`*|;:.,!?'\"\\-=@\t",
    *(LRM, RLM, LRI, FSI, PDI, LRE, RLE, PDF),
]


@settings(max_examples=int(os.environ.get("BIDILAYOUT_EXAMPLES", 3000)))
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join), st.sampled_from(list(WRITERS)), st.booleans())
def test_a_fix_changes_only_controls_and_no_token(text, extension, is_first):
    format, _, written = WRITERS[extension]
    text = f"{text} {WORD}" if is_first else f"{WORD} {text}"
    file = StringFile(f"he{extension}", written(text).encode(), format, "utf-8")
    mended = CatalogReview(file, LintSettings(strict=True)).mended or file
    before, after = (own.entries[0].text for own in (file, mended))
    assert consumers.bare(after) == consumers.bare(before)
    assert consumers.tokens(after) == consumers.tokens(before)


def test_properties_are_read_as_java_reads_them(program):
    program("java")
    chance = random.Random(1)
    pieces = [*"ab=:#! \t\f\\\\\n\n\rtu", "\r\n", "\\\n", "\\u05d0", "\\u05", "d1", WORD]
    names = [write(f"{n}.properties", "k" + "".join(chance.choices(pieces, k=14)) + "z") for n in range(600)]
    for name, theirs in zip(names, consumers.java_of_many(names), strict=True):
        try:
            ours = {entry.key: entry.text for entry in read_file(name, encoding="utf-8").entries}
        except bl.Error:
            ours = None
        assert ours == (theirs and dict(zip(theirs[::2], theirs[1::2]))), read(name)


@settings(max_examples=500)
@given(
    st.text("ab \n'\"#:-\\\t\x85\u2028\u05d0\U0001f600", max_size=30),
    st.sampled_from([None, "'", '"', "|", ">"]),
    st.booleans(),
)
def test_each_character_of_yaml_is_found_where_it_is_written(text, style, as_is):
    source = yaml.safe_dump({"k": text}, default_style=style, allow_unicode=as_is, width=12).replace('"k"', "k")
    (entry,) = StringFile("a.yml", source.encode(), "yaml", "utf-8").entries
    text = yaml.safe_load(source)["k"]
    assert entry.text == text and (entry.lock is None or "!" in source)
    assert all(source[start:end] == c for c, start, end in zip(text, entry.starts, entry.ends) if c in "ab#:-")
