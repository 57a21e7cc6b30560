"""bidilayout lint. In the files below, @@ is where a mark belongs, and @< and @> an isolate."""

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
from bidilayout.linting.catalogs import CatalogReview, LintSettings
from bidilayout.linting.formats import StringFile, format_of, read_file
from bidilayout.linting.formats.languages import language_of_path

from ..helpers import FSI, HOUSE, LRI, LRM, PDI, RLM, hebrew
from .consumers import bare
from .folders import found, read, write

WORD = hebrew("ABG")
FAULT = f"{WORD} C++@@ {WORD}"
BROKEN = FAULT.replace("@@", "")
ISOLATED = f"{WORD} @<C++@> {WORD}"
ESCAPED = json.dumps(FAULT)

# The name, the content, how the mark is written, and the line and key of each finding.
FILES = [
    (
        "a.po",
        f'# (\nmsgid ""\nmsgstr "Language: he\\n"\n\nmsgctxt "c"\nmsgid "one " "%d"\nmsgid_plural "many"\n'
        f'msgstr[0] "{WORD} \\"(%d)\\""\nmsgstr[1] ""\n"{WORD} C+"\n"+@@ {WORD}\\n"\n\n'
        f'#~ msgid "old"\n#~ msgstr "{BROKEN}"\n',
        LRM,
        [(10, "one %d")],
    ),
    ("octal.po", 'msgid "k"\nmsgstr "\\327\\220 C++@@ \\xd7\\x91"\n', LRM, [(2, "k")]),
    (
        "a.json",
        f'{{"a": {{"b\\"": [1, {{}}, "\\ud83d\\ude00 {FAULT}"]}},\n  "{BROKEN}": "(",\n"c": {ESCAPED}}}',
        "\\u200e",
        [(1, 'a.b".2'), (3, "c")],
    ),
    (
        "a.arb",
        f'{{"@@locale": "he",\n"k": "{{n, plural, one {{{WORD}}} other {{{FAULT}}}}}",\n'
        f'"@k": {{"description": "{BROKEN}"}}}}',
        "\\u200e",
        [(2, "k")],
    ),
    (
        "a.xlf",
        '<?xml version="1.0"?>\n<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">\n'
        '<file target-language="he"><body><group><trans-unit id="k"><source>(</source>\n'
        f'<target>&#x5D0; <x id="a"/> {WORD}<bpt id="1">)b(</bpt> &amp; <g id="2">{FAULT}</g></target>\n'
        f"<alt-trans><target>{BROKEN}</target></alt-trans></trans-unit></group></body></file></xliff>",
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
        f'<string name="a">\n  \\u05d0\\\' &app; <b>{FAULT}</b>\n</string><!-- {BROKEN} -->\n'
        f'<plurals name="b"><item quantity="one">"{WORD} <xliff:g id="n">%1$d</xliff:g> {FAULT}"</item></plurals>\n'
        f'<string-array name="c"><item/><item><![CDATA[{FAULT}]]></item></string-array></resources>',
        "\\u200E",
        [(4, "a"), (6, "b.one"), (7, "c.1")],
    ),
    (
        "a.strings",
        f'/* "x" = "{BROKEN}"; */\n"a b" = "\\U05D0 \\"%@\\" {FAULT}"; // )(\nbare = "{FAULT}";\n"alone";',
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
        f"WEBVTT\n\nNOTE {BROKEN}\n\n00:01.000 --> 00:02.000 line:0\n<v Dan>{ISOLATED}\n\n"
        f"end\n00:03.000 --> 00:04.000\n{ISOLATED}",
        "&lrm;",
        [(6, "00:01.000"), (10, "end")],
    ),
    (
        "a.ass",
        "[Script Info]\nTitle: a\n\n[Events]\nFormat: Layer, Start, End, Style, Text\n"
        f"Comment: 0,0:00:01.00,0:00:02.00,Default,{BROKEN}\n"
        f"Dialogue: 0,0:00:03.00,0:00:04.00,Default,{{\\an8}}{WORD}, {WORD}\\N{{note}}{ISOLATED}\n",
        LRM,
        [(7, "0:00:03.00")],
    ),
    (
        "a.yml",
        f"# {BROKEN}\nhe:\n  {BROKEN}: a\n  plain: {WORD}\n    {FAULT} # (\n  list: [1, '{WORD} ''a'' {FAULT}']\n"
        f"  block: |  # (\n    {WORD}\n\n    {FAULT}\n  folded: >-\n    {WORD}\n    {FAULT}\n",
        LRM,
        [(5, "he.plain"), (6, "he.list.1"), (10, "he.block"), (13, "he.folded")],
    ),
    ("a.yaml", f'- "\\u05d0 \\"\\U0001F600\\" \\\n  {FAULT}"\n---\nk: {ESCAPED}', "\\u200E", [(2, "0"), (4, "k")]),
    (
        "a.properties",
        f"# {BROKEN}\\\na\\ b\\=c = {WORD} \\\n   {FAULT}\n\n! (\nd:{ESCAPED[1:-1]}\nalone\n",
        "\\u200E",
        [(3, "a b=c"), (6, "d")],
    ),
    (
        "a.ftl",
        f"# {BROKEN}\n-brand = Shop\nk =\n    {WORD} {{ -brand }} {WORD}\n    {FAULT}\n    .title = {FAULT}\n"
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
        f'<message><source>c</source><translation type="vanished">{BROKEN}</translation></message></context></TS>',
        "&#x200E;",
        [(4, "a"), (6, "%n b")],
    ),
    (
        "a.resw",
        f'<root>\n<data name="Title.Text" xml:space="preserve"><value>{{0:d}} {FAULT}</value>\n'
        f'<comment>{BROKEN}</comment></data><data name="f" type="System.Drawing.Font"><value>{BROKEN}</value></data>'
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


def marked(content, mark):
    signs = {"@@": mark, "@<": LRI * bool(mark), "@>": PDI * bool(mark)}
    return re.sub("@@(?!locale)|@<(?=C)|@>", lambda sign: signs[sign[0]], content)


@pytest.mark.parametrize(("name", "content", "mark", "places"), FILES, ids=[own[0] for own in FILES])
@pytest.mark.parametrize(("start", "line_end", "encoding"), [("", "\n", "utf-8"), ("\ufeff", "\r\n", "utf-16-be")])
def test_each_format_is_read_and_mended_byte_for_byte(cli, name, content, mark, places, start, line_end, encoding):
    if name == "octal.po":
        encoding = "utf-8"
    content = start + content.replace("\n", line_end)
    write(name, marked(content, ""), encoding)
    assert [(own["line"], own["key"], own["kind"]) for own in found(cli, name)] == [(*p, "scrambled") for p in places]
    assert cli("lint", name).status == 1
    for _ in range(2):
        assert cli("lint", name, "--fix").status == 0
        assert read(name) == marked(content, mark).encode(encoding)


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
def test_yaml_with_tabs_is_read_and_mended_byte_for_byte(cli, content, values, line_end):
    """The values are those that js-yaml reads."""
    content = content.replace("TEXT", FAULT).replace("\n", line_end)
    write("he.yml", marked(content, ""))
    assert [entry.text for entry in read_file("he.yml").entries] == [own.replace("TEXT", BROKEN) for own in values]
    assert cli("lint", "he.yml", "--fix").status == 0
    assert read("he.yml") == marked(content, LRM).encode()


@pytest.mark.parametrize("entry", ["b = { $", "b = {{ $n }", "b = a }", "b", "b =", "!b = a", "b = { $n -> [one] a }"])
@pytest.mark.parametrize("path", ["he/a.ftl", "he"])
def test_a_broken_fluent_entry_is_reported_and_the_others_are_mended(cli, entry, path):
    content = f"a = {FAULT}\n{entry}\n\nc = {FAULT}\n"
    write("he/a.ftl", marked(content, ""))
    result = cli("lint", path)
    assert result.status == 2 and "a.ftl:2: not valid Fluent" in result.err
    assert result.out.count("scrambled:") == 2 and "1 string could not be read" in result.out
    assert cli("lint", path, "--fix").status == 2
    assert read("he/a.ftl") == marked(content, LRM).encode()


def test_a_template_that_has_the_extension_of_fluent_is_not_changed(cli):
    content = f"<#assign\na = {BROKEN}\n>\n"
    write("views/a.ftl", content)
    write("views/b.ftl", "<#assign\na = 1\n>\n")
    result = cli("lint", "views", "--fix")
    assert "b.ftl" not in result.err and read("views/a.ftl") == content.encode()


def test_a_code_page_gets_marks_for_want_of_isolates(cli):
    content = (
        f'msgid ""\nmsgstr "Content-Type: text/plain; charset=windows-1255\\n"\n\nmsgid "k"\nmsgstr "@@-5 {WORD}"\n'
    )
    assert cli("lint", write("a.po", marked(content, ""), "cp1255"), "--fix").status == 0
    assert read("a.po") == marked(content, RLM + LRM).encode("cp1255")
    content = f'<?xml version="1.0" encoding="ISO-8859-8"?><resources><string name="k">{FAULT}</string></resources>'
    assert cli("lint", write("a.xml", marked(content, ""), "iso-8859-8"), "--fix").status == 0
    assert ElementTree.parse("a.xml").find("string").text == marked(FAULT, "\\u200E")


def test_a_file_in_two_encodings_is_not_mended(cli, tmp_path):
    (tmp_path / "a.txt").write_bytes(data := f"{HOUSE}\n".encode("cp1256") + f"{HOUSE} C++".encode())
    result = cli("lint", "a.txt", "--encoding", "cp1256", "--fix")
    assert result.status == 2 and "one encoding" in result.err and read("a.txt") == data


def test_a_mended_catalogue_compiles_and_formats(cli, program):
    write("he.po", 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\n#, python-format\n'
          f'msgid "%(a)s -%(n)d"\nmsgstr "%(a)s {WORD} -%(n)d"\n')  # fmt: skip
    assert cli("lint", "he.po", "--fix", "--strict").status == 0
    subprocess.run([program("msgfmt"), "--check-format", "he.po", "-o", "he.mo"], check=True)
    with open("he.mo", "rb") as file:
        text = gettext.GNUTranslations(file).gettext("%(a)s -%(n)d") % {"a": "x", "n": 5}
    assert text == f"{FSI}x{PDI} {WORD} {LRM}-5"


def test_lines_counts_and_statuses(cli):
    write("he.json", json.dumps({"a\x1b": BROKEN, "b": f"iPhone {WORD}", "c": f"{WORD} ({WORD})", "d": "x"}))
    result = cli("lint", "he.json")
    fault, advice, count = result.out.splitlines()
    assert fault == 'he.json:1: a\\u001b: scrambled: the name "C++" will be shown as "++C"' and result.status == 1
    assert advice.startswith("he.json:1: b: base-direction: ")
    assert count == "1 fault and 1 piece of advice in 3 right-to-left strings of 1 file. --fix mends 1."
    assert cli("lint", "he.json", "-q").out.splitlines() == [fault, count]
    assert cli("lint", "he.json", "--ignore", "scrambled").status == 0
    assert cli("lint", "he.json", "--ignore", "scrambled", "--strict").status == 1
    assert cli("lint", "he.json", "--ignore", "scrambled,base-direction", "--strict").status == 0
    assert set(found(cli, "he.json")[0]) == {"path", "line", "key", "text", "reason", *bl.Finding._fields}
    assert cli("lint", "he.json", "--fix").status == 0 and json.loads(read("he.json"))["b"] == f"iPhone {WORD}"
    assert cli("lint", "-", "--format", "json", stdin=json.dumps([BROKEN]).encode()).status == 1


def test_addresses_are_not_broken_by_marks(cli):
    address = f"https://example.com/{WORD}/{WORD}"
    write("he.json", json.dumps([address, f"/blog/{WORD}", f"img/{WORD}.png", f"{WORD} {address}"]))
    assert [(own["key"], own["kind"], own["fix"]) for own in found(cli, "he.json")] == [("3", "scrambled", None)]


def test_a_font_is_checked(cli, dejavu):
    write("a.txt", f"{WORD} \u4e2d")
    assert [own["kind"] for own in found(cli, "a.txt", "--font", dejavu)] == ["missing"] and not found(cli, "a.txt")


def test_diff_only_shows(cli):
    result = cli("lint", write("a.txt", f"{WORD}\n-5 {WORD}"), "--diff", "--fix")
    assert result.status == 1 and read("a.txt") == f"{WORD}\n-5 {WORD}".encode()
    end = "\\ No newline at end of file\n"
    assert result.out == (
        f"--- a/a.txt\n+++ b/a.txt\n@@ -1,2 +1,2 @@\n {WORD}\n--5 {WORD}\n{end}+{LRI}-5{PDI} {WORD}\n{end}"
    )


def test_a_failed_write_loses_nothing(cli, monkeypatch):
    def refuse(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "replace", refuse)
    result = cli("lint", write("a.txt", BROKEN), "--fix")
    assert result.status == 2 and "No space" in result.err and "scrambled" in result.out
    assert os.listdir() == ["a.txt"] and read("a.txt") == BROKEN.encode()


@pytest.mark.parametrize(
    ("path", "language"),
    [
        *(("a/he.json", "he"), ("app_fa_IR.arb", "fa"), ("film.ar.srt", "ar"), ("ur/LC_MESSAGES/django.po", "ur")),
        *(("res/values-iw-rIL/strings.xml", "iw"), ("values-b+az+Arab/strings.xml", "az-Arab")),
        *(("he.lproj/Main.strings", "he"), ("en-US/a.json", "en"), ("my/notes_to.txt", None), ("year.txt", None)),
    ],
)
def test_the_language_of_a_path(path, language):
    assert language_of_path(path) == language


def test_the_direction_comes_from_the_file_then_its_path_then_the_text(cli):
    def is_right_to_left(name, content):
        return "scrambled" in [own["kind"] for own in found(cli, write(name, content))]

    mostly_english = f"learn all about {WORD} C++"
    assert is_right_to_left("he.txt", mostly_english) and not is_right_to_left("a.txt", mostly_english)
    assert is_right_to_left("a.txt", BROKEN) and not is_right_to_left("en.txt", f"{BROKEN}\nmore English words")
    assert is_right_to_left("en.arb", json.dumps({"@@locale": "he", "k": mostly_english}))
    assert is_right_to_left("a.json", json.dumps({"he": {"k": mostly_english}}))


def test_folders_are_searched(cli):
    for name in ("a/b/x.txt", "a/y.TXT", "a/.git/x.txt", "a/node_modules/x.txt", "a/env/x.txt", "a/x.py"):
        write(name, BROKEN)
    write("a/env/pyvenv.cfg", "")
    write("a/layout.xml", f"<View text='{BROKEN}'/>")
    assert [own["path"].replace(os.sep, "/") for own in found(cli, "a", "a/y.TXT")] == ["a/y.TXT", "a/b/x.txt"]
    assert cli("lint", "a").status == 1 and cli("lint", "a/layout.xml").status == 2


LAUGHS = "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 10}">' for n in range(12))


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
        ("a.xml", f'<!DOCTYPE r [<!ENTITY a0 "ha">\n{LAUGHS}]><resources a="&a12;">&a12;</resources>', "a.xml:2:"),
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
def test_a_broken_file_is_reported_and_the_others_go_on(cli, name, content, place):
    write(name, content)
    write("z.txt", BROKEN)
    result = cli("lint", name, "z.txt")
    assert result.status == 2 and place in result.err and result.out.count("scrambled") == 1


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
def test_mistakes_in_the_command(cli, arguments, cause):
    write("a.txt", BROKEN)
    result = cli("lint", *arguments.split())
    assert result.status == 2 and cause in result.err and read("a.txt") == BROKEN.encode()


SPLINTERS = [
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
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 3), st.sampled_from(SPLINTERS)), max_size=3),
)
def test_a_damaged_file_is_refused_or_mended_for_good(sample, changes):
    name, content = sample[0], marked(sample[1], "")
    for share, length, added in changes:
        place = int(share * len(content))
        content = content[:place] + added + content[place + length :]
    try:
        file = StringFile(name, content.encode(), "qt" if name == "a.ts" else format_of(name), "utf-8")
    except bl.Error:
        return
    mended = CatalogReview(file, LintSettings(strict=True)).mended or file
    assert CatalogReview(mended, LintSettings(strict=True)).mended is None
    assert [bare(entry.text) for entry in mended.entries] == [bare(entry.text) for entry in file.entries]


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def test_the_report_is_whole_and_users_text_stays_text(cli):
    markup = '</title></svg><script>document.title="run"</script><img src=x onerror=alert(1)>'
    write("a&b.json", json.dumps({markup: f"{BROKEN} {markup} &lt;script&gt;", "b": f"{WORD} ) {WORD} ( {WORD}"}))
    assert cli("lint", "a&b.json", "-o", "report.html").status == 1
    page = Page(read("report.html").decode())
    names = [name for name, _ in page.tags]
    assert {"script", "img", "link"}.isdisjoint(names) and markup in page.text and "needs a translator" in page.text
    assert sum(own.get("role") == "img" for _, own in page.tags) == 3  # the second has no mended form
    used = {own["xlink:href"] for name, own in page.tags if name == "use"}
    assert used == {f"#{own['id']}" for name, own in page.tags if name == "path"} and "mark" in names


@pytest.mark.parametrize(
    ("charset", "flags"), [("cp1256", []), ("ISO-8859-1", []), ("UTF-8", ["--encoding", "cp1255"])]
)
def test_utf8_is_not_mended_as_the_code_page_that_is_named(cli, charset, flags):
    content = f'msgid ""\nmsgstr "Content-Type: text/plain; charset={charset}\\n"\n\nmsgid "k"\nmsgstr "{FAULT}"\n'
    result = cli("lint", write("a.po", marked(content, "")), "--fix", *flags)
    assert result.status == 0 and "is UTF-8" in result.err and read("a.po") == marked(content, LRM).encode()


def test_the_line_in_another_encoding_is_named(cli, tmp_path):
    (tmp_path / "a.txt").write_bytes(f"{HOUSE}\r\n{HOUSE}\r\n".encode("cp1256") + f"{'a' * 5000} {HOUSE}".encode())
    assert "a.txt:3: this line is UTF-8" in cli("lint", "a.txt", "--encoding", "cp1256").err
