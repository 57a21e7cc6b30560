"""The command `lint` reads each file format, and fixes a file without changing any other byte.

The sample files have markers for the controls that --fix should add: @@ for a mark, and @< and @> for the two ends of
an isolate. `without_fixes` and `with_fixes` make the file before and after the fix from such a sample.
"""

import gettext
import json
import os
import re
import subprocess
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bidilayout as bl
from bidilayout.linting.catalogues import CatalogueReview, LintSettings
from bidilayout.linting.formats import StringFile, format_of, read_file
from bidilayout.linting.formats.languages import language_of_path

from ..helpers import FSI, HOUSE, LRI, LRM, PDI, RLM, hebrew
from .consumers import without_fixable_parts
from .helpers import lint_json, read_bytes, write_file

WORD = hebrew("ABG")
FAULT = f"{WORD} C++@@ {WORD}"
UNFIXED = FAULT.replace("@@", "")  # the same fault without a marker, for places that lint must not change
ISOLATED = f"{WORD} @<C++@> {WORD}"
ESCAPED = json.dumps(FAULT)

# The name, the content, how the mark is written, and the line and key of each finding.
FILES = [
    (
        "a.po",
        f'# (\nmsgid ""\nmsgstr "Language: he\\n"\n\nmsgctxt "c"\nmsgid "one " "%d"\nmsgid_plural "many"\n'
        f'msgstr[0] "{WORD} \\"(%d)\\""\nmsgstr[1] ""\n"{WORD} C+"\n"+@@ {WORD}\\n"\n\n'
        f'#~ msgid "old"\n#~ msgstr "{UNFIXED}"\n',
        LRM,
        [(10, "one %d")],
    ),
    ("octal.po", 'msgid "k"\nmsgstr "\\327\\220 C++@@ \\xd7\\x91"\n', LRM, [(2, "k")]),
    (
        "a.json",
        f'{{"a": {{"b\\"": [1, {{}}, "\\ud83d\\ude00 {FAULT}"]}},\n  "{UNFIXED}": "(",\n"c": {ESCAPED}}}',
        "\\u200e",
        [(1, 'a.b".2'), (3, "c")],
    ),
    (
        "a.arb",
        f'{{"@@locale": "he",\n"k": "{{n, plural, one {{{WORD}}} other {{{FAULT}}}}}",\n'
        f'"@k": {{"description": "{UNFIXED}"}}}}',
        "\\u200e",
        [(2, "k")],
    ),
    (
        "a.xlf",
        '<?xml version="1.0"?>\n<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">\n'
        '<file target-language="he"><body><group><trans-unit id="k"><source>(</source>\n'
        f'<target>&#x5D0; <x id="a"/> {WORD}<bpt id="1">)b(</bpt> &amp; <g id="2">{FAULT}</g></target>\n'
        f"<alt-trans><target>{UNFIXED}</target></alt-trans></trans-unit></group></body></file></xliff>",
        "&#x200E;",
        [(4, "k")],
    ),
    (
        "a.xliff",
        '<xliff version="2.0" trgLang="he"><file id="f"><unit id="k"><segment><source>a</source>\n'
        f'<target><pc id="1" dir="ltr">-5</pc> {WORD} <ph id="2"/>\n{FAULT}</target></segment></unit></file></xliff>',
        "&#x200E;",
        [(3, "k")],
    ),
    (
        "cdata.xlf",
        '<xliff><file><body><trans-unit id="k">'
        f"<target><![CDATA[<b>{FAULT}</b>]]></target></trans-unit></body></file></xliff>",
        LRM,
        [(1, "k")],
    ),
    (
        "strings.xml",
        '<!DOCTYPE resources [<!ENTITY app "Shop">]>\n<resources xmlns:xliff="urn:x">\n'
        f'<string name="a">\n  \\u05d0\\\' &app; <b>{FAULT}</b>\n</string><!-- {UNFIXED} -->\n'
        f'<plurals name="b"><item quantity="one">"{WORD} <xliff:g id="n">%1$d</xliff:g> {FAULT}"</item></plurals>\n'
        f'<string-array name="c"><item/><item><![CDATA[{FAULT}]]></item></string-array></resources>',
        "\\u200E",
        [(4, "a"), (6, "b.one"), (7, "c.1")],
    ),
    (
        "a.strings",
        f'/* "x" = "{UNFIXED}"; */\n"a b" = "\\U05D0 \\"%@\\" {FAULT}"; // )(\nbare = "{FAULT}";\n"alone";',
        "\\U200E",
        [(2, "a b"), (3, "bare")],
    ),
    (
        "a.srt",
        f"1\n00:00:01,000 --> 00:00:02,000\n-5 {WORD} ({WORD}\n\n2\n00:00:03,000 --> 00:00:04,000\n"
        f"{{\\an8}}{WORD}) {WORD} ({WORD})\n<i>{ISOLATED}</i>\n",
        LRM,
        [(8, "2")],
    ),
    (
        "a.vtt",
        f"WEBVTT\n\nNOTE {UNFIXED}\n\n00:01.000 --> 00:02.000 line:0\n<v Dan>{ISOLATED}\n\n"
        f"end\n00:03.000 --> 00:04.000\n{ISOLATED}",
        "&lrm;",
        [(6, "00:01.000"), (10, "end")],
    ),
    (
        "a.ass",
        "[Script Info]\nTitle: a\n\n[Events]\nFormat: Layer, Start, End, Style, Text\n"
        f"Comment: 0,0:00:01.00,0:00:02.00,Default,{UNFIXED}\n"
        f"Dialogue: 0,0:00:03.00,0:00:04.00,Default,{{\\an8}}{WORD}, {WORD}\\N{{note}}{ISOLATED}\n",
        LRM,
        [(7, "0:00:03.00")],
    ),
    (
        "a.yml",
        f"# {UNFIXED}\nhe:\n  {UNFIXED}: a\n  plain: {WORD}\n    {FAULT} # (\n  list: [1, '{WORD} ''a'' {FAULT}']\n"
        f"  block: |  # (\n    {WORD}\n\n    {FAULT}\n  folded: >-\n    {WORD}\n    {FAULT}\n",
        LRM,
        [(5, "he.plain"), (6, "he.list.1"), (10, "he.block"), (13, "he.folded")],
    ),
    ("a.yaml", f'- "\\u05d0 \\"\\U0001F600\\" \\\n  {FAULT}"\n---\nk: {ESCAPED}', "\\u200E", [(2, "0"), (4, "k")]),
    (
        "a.properties",
        f"# {UNFIXED}\\\na\\ b\\=c = {WORD} \\\n   {FAULT}\n\n! (\nd:{ESCAPED[1:-1]}\nalone\n",
        "\\u200E",
        [(3, "a b=c"), (6, "d")],
    ),
    (
        "a.ftl",
        f"# {UNFIXED}\n-brand = Shop\nk =\n    {WORD} {{ -brand }} {WORD}\n    {FAULT}\n    .title = {FAULT}\n"
        f"n = {{ $n ->\n    [one] {WORD}\n   *[other] {{ $n }} {FAULT}\n}}\n",
        LRM,
        [(5, "k"), (6, "k.title"), (9, "n")],
    ),
    (
        "a.ts",
        '<?xml version="1.0"?>\n<!DOCTYPE TS>\n<TS version="2.1" language="he"><context><name>C</name>\n'
        f"<message><source>a</source><translation>&amp;{FAULT}</translation></message>\n"
        f'<message numerus="yes"><source>%n b</source><translation><numerusform>{WORD}</numerusform>\n'
        f"<numerusform>%n {FAULT}</numerusform></translation></message>\n"
        f'<message><source>c</source><translation type="vanished">{UNFIXED}</translation></message></context></TS>',
        "&#x200E;",
        [(4, "a"), (6, "%n b")],
    ),
    (
        "a.resw",
        f'<root>\n<data name="Title.Text" xml:space="preserve"><value>{{0:d}} {FAULT}</value>\n'
        f'<comment>{UNFIXED}</comment></data><data name="f" type="System.Drawing.Font"><value>{UNFIXED}</value></data>'
        "</root>",
        "&#x200E;",
        [(2, "Title.Text")],
    ),
    (
        "a.stringsdict",
        "<plist><dict><key>files</key><dict><key>NSStringLocalizedFormatKey</key><string>%#@n@</string>\n"
        "<key>n</key><dict><key>NSStringFormatValueTypeKey</key><string>d</string>\n"
        f"<key>other</key><string>%d {FAULT}</string></dict></dict></dict></plist>",
        "&#x200E;",
        [(3, "files.n.other")],
    ),
    ("a.txt", f"english (only(\n\n{FAULT}\n", LRM, [(3, "line 3")]),
]


MARKER = re.compile("@@(?!locale)|@<(?=C)|@>")  # "@@locale" is a key of .arb files


def without_fixes(sample):
    return MARKER.sub("", sample)


def with_fixes(sample, mark):
    """Return the sample with its controls. `mark` is how the file's format writes a direction mark."""
    controls = {"@@": mark, "@<": LRI, "@>": PDI}
    return MARKER.sub(lambda marker: controls[marker[0]], sample)


@pytest.mark.parametrize(("name", "content", "mark", "places"), FILES, ids=[name for name, *_ in FILES])
@pytest.mark.parametrize(("bom", "line_end", "encoding"), [("", "\n", "utf-8"), ("\ufeff", "\r\n", "utf-16-be")])
def test_each_format_is_read_and_fixed_byte_for_byte(cli, name, content, mark, places, bom, line_end, encoding):
    if name == "octal.po":
        encoding = "utf-8"
    content = bom + content.replace("\n", line_end)
    write_file(name, without_fixes(content), encoding)
    expected = [(line, key, "scrambled") for line, key in places]
    assert [(finding["line"], finding["key"], finding["kind"]) for finding in lint_json(cli, name)] == expected
    assert cli("lint", name).status == 1
    for _ in range(2):
        assert cli("lint", name, "--fix").status == 0
        assert read_bytes(name) == with_fixes(content, mark).encode(encoding)


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("content", "values"),
    [
        ("a: TEXT\t\nb: c\t# note", ["TEXT", "c"]),
        ("a:\tTEXT\nb\t:\t\n  c: 'd'\t", ["TEXT", "d"]),
        ("a: \U0001f600\tb\t\n  c\nd: TEXT", ["\U0001f600\tb c", "TEXT"]),
        ("-\tTEXT\n- \t'a\tb'\n-\tc\td", ["TEXT", "a\tb", "c\td"]),
        ("a: b\n\t\n\t# note\nc: TEXT\n\t", ["b", "TEXT"]),
        ("a: [\tb,\n \tTEXT\t]\t", ["b", "TEXT"]),
        ("-\t|\t# note\n  a\tb\n  \tc\t\n-\tTEXT", ["a\tb\n\tc\t\n", "TEXT"]),
        ('a:\t"\\ud83d\\ude00\t"\t\nb:\t&x\tc\nd: TEXT', ["\U0001f600\t", "c", "TEXT"]),
    ],
)
def test_yaml_with_tabs_is_read_and_fixed_byte_for_byte(cli, content, values, line_end):
    """The values are those that js-yaml reads."""
    content = content.replace("TEXT", FAULT).replace("\n", line_end)
    write_file("he.yml", without_fixes(content))
    assert [entry.text for entry in read_file("he.yml").entries] == [value.replace("TEXT", UNFIXED) for value in values]
    assert cli("lint", "he.yml", "--fix").status == 0
    assert read_bytes("he.yml") == with_fixes(content, LRM).encode()


@pytest.mark.parametrize("entry", ["b = { $", "b = {{ $n }", "b = a }", "b", "b =", "!b = a", "b = { $n -> [one] a }"])
@pytest.mark.parametrize("path", ["he/a.ftl", "he"])
def test_a_broken_fluent_entry_is_reported_and_the_others_are_fixed(cli, entry, path):
    content = f"a = {FAULT}\n{entry}\n\nc = {FAULT}\n"
    write_file("he/a.ftl", without_fixes(content))
    result = cli("lint", path)
    assert result.status == 2
    assert "a.ftl:2: not valid Fluent" in result.err
    assert result.out.count("scrambled:") == 2
    assert "1 string could not be read" in result.out
    assert cli("lint", path, "--fix").status == 2
    assert read_bytes("he/a.ftl") == with_fixes(content, LRM).encode()


def test_a_template_that_has_the_extension_of_fluent_is_not_changed(cli):
    content = f"<#assign\na = {UNFIXED}\n>\n"
    write_file("views/a.ftl", content)
    write_file("views/b.ftl", "<#assign\na = 1\n>\n")
    result = cli("lint", "views", "--fix")
    assert "b.ftl" not in result.err
    assert read_bytes("views/a.ftl") == content.encode()


def test_a_code_page_gets_marks_because_it_has_no_isolates(cli):
    content = (
        f'msgid ""\nmsgstr "Content-Type: text/plain; charset=windows-1255\\n"\n\nmsgid "k"\nmsgstr "@@-5 {WORD}"\n'
    )
    assert cli("lint", write_file("a.po", without_fixes(content), "cp1255"), "--fix").status == 0
    assert read_bytes("a.po") == with_fixes(content, RLM + LRM).encode("cp1255")
    content = f'<?xml version="1.0" encoding="ISO-8859-8"?><resources><string name="k">{FAULT}</string></resources>'
    assert cli("lint", write_file("a.xml", without_fixes(content), "iso-8859-8"), "--fix").status == 0
    assert ElementTree.parse("a.xml").find("string").text == with_fixes(FAULT, "\\u200E")


def test_a_file_in_two_encodings_is_not_fixed(cli, tmp_path):
    data = f"{HOUSE}\n".encode("cp1256") + f"{HOUSE} C++".encode()
    (tmp_path / "a.txt").write_bytes(data)
    result = cli("lint", "a.txt", "--encoding", "cp1256", "--fix")
    assert result.status == 2
    assert "one encoding" in result.err
    assert read_bytes("a.txt") == data


def test_a_fixed_catalogue_compiles_and_formats(cli, program):
    write_file("he.po", 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\n#, python-format\n'
          f'msgid "%(a)s -%(n)d"\nmsgstr "%(a)s {WORD} -%(n)d"\n')  # fmt: skip
    assert cli("lint", "he.po", "--fix", "--strict").status == 0
    subprocess.run([program("msgfmt"), "--check-format", "he.po", "-o", "he.mo"], check=True)
    with open("he.mo", "rb") as file:
        text = gettext.GNUTranslations(file).gettext("%(a)s -%(n)d") % {"a": "x", "n": 5}
    assert text == f"{FSI}x{PDI} {WORD} {LRM}-5"


def test_the_output_lists_and_counts_the_findings_and_only_faults_fail(cli):
    write_file("he.json", json.dumps({"a\x1b": UNFIXED, "b": f"iPhone {WORD}", "c": f"{WORD} ({WORD})", "d": "x"}))
    result = cli("lint", "he.json")
    fault, advice, count = result.out.splitlines()
    assert fault == 'he.json:1: a\\u001b: scrambled: the name "C++" will be shown as "++C"'
    assert result.status == 1
    assert advice.startswith("he.json:1: b: base-direction: ")
    assert count == "1 fault and 1 piece of advice in 3 right-to-left strings of 1 file. --fix can fix 1."
    assert cli("lint", "he.json", "-q").out.splitlines() == [fault, count]
    assert cli("lint", "he.json", "--ignore", "scrambled").status == 0
    assert cli("lint", "he.json", "--ignore", "scrambled", "--strict").status == 1
    assert cli("lint", "he.json", "--ignore", "scrambled,base-direction", "--strict").status == 0
    assert set(lint_json(cli, "he.json")[0]) == {"path", "line", "key", "text", "reason", *bl.Finding._fields}
    assert cli("lint", "he.json", "--fix").status == 0
    assert json.loads(read_bytes("he.json"))["b"] == f"iPhone {WORD}"
    assert cli("lint", "-", "--format", "json", stdin=json.dumps([UNFIXED]).encode()).status == 1


def test_addresses_are_not_broken_by_marks(cli):
    address = f"https://example.com/{WORD}/{WORD}"
    write_file("he.json", json.dumps([address, f"/blog/{WORD}", f"img/{WORD}.png", f"{WORD} {address}"]))
    assert [(finding["key"], finding["kind"], finding["fix"]) for finding in lint_json(cli, "he.json")] == [
        ("3", "scrambled", None)
    ]


def test_missing_characters_are_reported_only_if_a_font_is_given(cli, dejavu):
    write_file("a.txt", f"{WORD} \u4e2d")
    assert [finding["kind"] for finding in lint_json(cli, "a.txt", "--font", dejavu)] == ["missing"]
    assert not lint_json(cli, "a.txt")


def test_diff_prints_a_patch_and_changes_nothing(cli):
    result = cli("lint", write_file("a.txt", f"{WORD}\n-5 {WORD}"), "--diff", "--fix")
    assert result.status == 1
    assert read_bytes("a.txt") == f"{WORD}\n-5 {WORD}".encode()
    end = "\\ No newline at end of file\n"
    assert result.out == (
        f"--- a/a.txt\n+++ b/a.txt\n@@ -1,2 +1,2 @@\n {WORD}\n--5 {WORD}\n{end}+{LRI}-5{PDI} {WORD}\n{end}"
    )


def test_a_failed_write_loses_nothing(cli, monkeypatch):
    def refuse(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "replace", refuse)
    result = cli("lint", write_file("a.txt", UNFIXED), "--fix")
    assert result.status == 2
    assert "No space" in result.err
    assert "scrambled" in result.out
    assert os.listdir() == ["a.txt"]
    assert read_bytes("a.txt") == UNFIXED.encode()


@pytest.mark.parametrize(
    ("path", "language"),
    [
        ("a/he.json", "he"),
        ("app_fa_IR.arb", "fa"),
        ("film.ar.srt", "ar"),
        ("ur/LC_MESSAGES/django.po", "ur"),
        ("res/values-iw-rIL/strings.xml", "iw"),
        ("values-b+az+Arab/strings.xml", "az-Arab"),
        ("he.lproj/Main.strings", "he"),
        ("en-US/a.json", "en"),
        ("my/notes_to.txt", None),
        ("year.txt", None),
    ],
)
def test_the_language_is_guessed_from_the_path(path, language):
    assert language_of_path(path) == language


def test_the_direction_comes_from_the_file_then_its_path_then_the_text(cli):
    def is_right_to_left(name, content):
        return "scrambled" in [finding["kind"] for finding in lint_json(cli, write_file(name, content))]

    mostly_english = f"learn all about {WORD} C++"
    assert is_right_to_left("he.txt", mostly_english)
    assert not is_right_to_left("a.txt", mostly_english)
    assert is_right_to_left("a.txt", UNFIXED)
    assert not is_right_to_left("en.txt", f"{UNFIXED}\nmore English words")
    assert is_right_to_left("en.arb", json.dumps({"@@locale": "he", "k": mostly_english}))
    assert is_right_to_left("a.json", json.dumps({"he": {"k": mostly_english}}))


def test_folders_are_searched_except_hidden_ones_and_installed_packages(cli):
    for name in ("a/b/x.txt", "a/y.TXT", "a/.git/x.txt", "a/node_modules/x.txt", "a/env/x.txt", "a/x.py"):
        write_file(name, UNFIXED)
    write_file("a/env/pyvenv.cfg", "")
    write_file("a/layout.xml", f"<View text='{UNFIXED}'/>")
    assert [finding["path"].replace(os.sep, "/") for finding in lint_json(cli, "a", "a/y.TXT")] == [
        "a/y.TXT",
        "a/b/x.txt",
    ]
    assert cli("lint", "a").status == 1
    assert cli("lint", "a/layout.xml").status == 2


# XML entities that each hold the one before ten times, so that the last would expand without bound.
BILLION_LAUGHS = "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 10}">' for n in range(12))


@pytest.mark.parametrize(
    ("name", "content", "place"),
    [
        ("a.po", 'msgid "a"\nmsgstr "b\n', "a.po:2:"),
        ("a.po", 'msgid "a"\n\nmsgid "b"\nmsgstr ""', "a.po:3:"),
        ("a.po", 'msgid "a"\nmsgstr ""\n\nmsgid "b"', "a.po:4:"),
        ("a.json", '{\n"a": 1,\n"b" 2}', "a.json:3:"),
        ("a.json", "[" * 100_000, "a.json:1:"),
        ("a.xml", "<resources>\n<string>\n</resources>", "a.xml:3:"),
        ("a.xml", "<a>" * 5000, "a.xml:1:"),
        (
            "a.xml",
            f'<!DOCTYPE r [<!ENTITY a0 "ha">\n{BILLION_LAUGHS}]><resources a="&a12;">&a12;</resources>',
            "a.xml:2:",
        ),
        ("a.xml", '<!DOCTYPE r [\n<!ENTITY e SYSTEM "z.txt">]><resources><string>&e;</string></resources>', "a.xml:2:"),
        ("a.strings", '"a" = "b";\n"c" = "d"\n"e" = "f";', "a.strings:2:"),
        ("a.strings", '"a" = "b";\n/* c', "a.strings:2:"),
        ("a.srt", "1\n00:00:01,000 --> 00:00:02,000\na\n\n2\n00:00:03,000 -> x\nb", "a.srt:6:"),
        ("a.yml", "a: 1\nb: [\n- }", "a.yml:3:"),
        ("a.yml", "a:\t1\nb:\n\tc: 1", "a.yml:3:"),
        ("a.yml", "a: \u05d0\u05d0\u05d0\u05d0\u05d0\nb: \x01\nc: 1\nd: 1", "a.yml:2:"),
        ("a.yml", "[" * 5000, "a.yml:1:"),
        ("a.yml", 'a: "\\UFFFFFFFF"', "a.yml:1:"),
        ("a.properties", "a=1\nb=\\u05d", "a.properties:2:"),
        ("a.ftl", "a = 1\nb = { $", "a.ftl:2:"),
        ("a.ftl", "a = " + "{" * 5000, "a.ftl:1:"),
        ("a.ass", "[Events]\nDialogue: 0,1", "a.ass:2:"),
        ("a.strings", '{ "a" = "b";', "a.strings:1:"),
        ("a.stringsdict", "bplist00abc", "a.stringsdict:1:"),
        ("a.vtt", "a", "a.vtt:1:"),
        ("a.txt", "\0\1\2" * 9, "a.txt:"),
    ],
    ids=lambda value: value[:12],
)
def test_a_broken_file_is_reported_with_its_line_and_the_others_are_checked(cli, name, content, place):
    write_file(name, content)
    write_file("z.txt", UNFIXED)
    result = cli("lint", name, "z.txt")
    assert result.status == 2
    assert place in result.err
    assert result.out.count("scrambled") == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("nowhere.po", "nowhere.po"),
        ("a.txt --ignore reverse", "reversed"),
        ("a.txt -o a.txt", ".html"),
        ("- --fix", "standard input"),
        ("a.txt --json --diff", "give one"),
        ("a.txt --font Nowhere", "Nowhere"),
    ],
)
def test_a_wrong_command_names_the_cause_and_changes_nothing(cli, arguments, cause):
    write_file("a.txt", UNFIXED)
    result = cli("lint", *arguments.split())
    assert result.status == 2
    assert cause in result.err
    assert read_bytes("a.txt") == UNFIXED.encode()


DAMAGING_PIECES = [
    *"\"\\\n\r\t<>&;{}[],=/*#@ ()'-:|!.$",
    "\\u05d0",
    "\\ud83d",
    "]]>",
    "&#10;",
    "msgstr",
    "-->",
    "-5 ",
    WORD,
    LRI,
    PDI,
]


@settings(max_examples=int(os.environ.get("BIDILAYOUT_EXAMPLES", 1000)))
@given(
    st.sampled_from(FILES),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 3), st.sampled_from(DAMAGING_PIECES)), max_size=3),
)
def test_a_damaged_file_is_refused_or_is_completely_fixed_in_one_run(sample, changes):
    name, content, _, _ = sample
    content = without_fixes(content)
    for fraction, deleted_length, inserted in changes:
        place = int(fraction * len(content))
        content = content[:place] + inserted + content[place + deleted_length :]
    try:
        file = StringFile(name, content.encode(), "qt" if name == "a.ts" else format_of(name), "utf-8")
    except bl.Error:
        return
    fixed = CatalogueReview(file, LintSettings(strict=True)).fixed_file or file
    assert CatalogueReview(fixed, LintSettings(strict=True)).fixed_file is None
    assert [without_fixable_parts(entry.text) for entry in fixed.entries] == [
        without_fixable_parts(entry.text) for entry in file.entries
    ]


class ParsedHtml(HTMLParser):
    """The start tags of a page, each as its name and its attributes, and the text between the tags."""

    def __init__(self, source):
        super().__init__()
        self.tags = []
        self.text = ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def test_the_report_is_self_contained_and_escapes_the_users_text(cli):
    markup = '</title></svg><script>document.title="run"</script><img src=x onerror=alert(1)>'
    write_file("a&b.json", json.dumps({markup: f"{UNFIXED} {markup} &lt;script&gt;", "b": f"{WORD} ) {WORD} ( {WORD}"}))
    assert cli("lint", "a&b.json", "-o", "report.html").status == 1
    page = ParsedHtml(read_bytes("report.html").decode())
    names = [name for name, _ in page.tags]
    assert {"script", "img", "link"}.isdisjoint(names)
    assert markup in page.text
    assert "needs a translator" in page.text
    assert sum(attributes.get("role") == "img" for _, attributes in page.tags) == 3  # the second has no fixed form
    used_glyphs = {attributes["xlink:href"] for name, attributes in page.tags if name == "use"}
    assert used_glyphs == {f"#{attributes['id']}" for name, attributes in page.tags if name == "path"}
    assert "mark" in names


@pytest.mark.parametrize(
    ("charset", "flags"), [("cp1256", []), ("ISO-8859-1", []), ("UTF-8", ["--encoding", "cp1255"])]
)
def test_utf8_is_not_fixed_as_the_code_page_that_is_named(cli, charset, flags):
    content = f'msgid ""\nmsgstr "Content-Type: text/plain; charset={charset}\\n"\n\nmsgid "k"\nmsgstr "{FAULT}"\n'
    result = cli("lint", write_file("a.po", without_fixes(content)), "--fix", *flags)
    assert result.status == 0
    assert "is UTF-8" in result.err
    assert read_bytes("a.po") == with_fixes(content, LRM).encode()


def test_the_line_in_another_encoding_is_named(cli, tmp_path):
    (tmp_path / "a.txt").write_bytes(f"{HOUSE}\r\n{HOUSE}\r\n".encode("cp1256") + f"{'a' * 5000} {HOUSE}".encode())
    assert "a.txt:3: this line is UTF-8" in cli("lint", "a.txt", "--encoding", "cp1256").err
