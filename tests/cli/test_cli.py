import codecs
import json
import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

import bidilayout as bl
from bidilayout.readers.encodings import decode
from bidilayout.readers.option_table import TEXT_OPTIONS, parse_option
from bidilayout.request.options import LAYOUT_CHECKS

from .. import font_factory as factory
from ..conftest import ROOT
from ..helpers import HOUSE, count_color, hebrew

TEXT = f"{HOUSE} (ab) 12\n{hebrew('AB')} \U0001f600\n"
SENTENCES = {
    "cp1256": [
        "ذهب الولد إلى المدرسة صباحا.",
        "مرحبا بكم في موقعنا الجديد (Beta 2)",
        "امروز هوا بسيار خوب است و ما به پارک رفتيم.",
    ],
    "iso-8859-6": ["ذهب الولد إلى المدرسة صباحا.", "القراءة غذاء العقل والروح"],
    "cp1255": ["הילד הלך לבית הספר בבוקר.", "שלום לכולם, מה שלומכם היום?", "בְּרוּכִים הַבָּאִים לַסִּפְרִיָּה"],
    "cp1252": [
        "Le garçon est allé à l’école très tôt.",
        "She said “hello” — it cost £5.",
        "We met at the café by the station.",
    ],
}


@pytest.fixture
def rendered(cli, tmp_path):
    def render(*arguments, **options):
        result = cli("render", *arguments, "-o", tmp_path / "out.png", **options)
        assert (result.status, result.err) == (0, "")
        return np.asarray(Image.open(tmp_path / "out.png"))

    return render


def test_every_option_is_a_flag():
    assert TEXT_OPTIONS.keys() == LAYOUT_CHECKS.keys()


def test_flags_give_the_pixels_of_the_options(rendered):
    flags = "--width 120 --size=30,5 --line_height 1.5 --align CENTER --color 200,0,0 --weight bold --underline"
    more = ["--background", "none", "--padding", "4 8", "--shadow", "1 2 3 rgb(0, 0, 255)", "--features=-kern"]
    options = {"width": 120, "size": 30.5, "line_height": 1.5, "align": "center", "color": (200, 0, 0), "weight": 700}
    expected = bl.render(
        TEXT,
        underline=True,
        background=None,
        padding=(4, 8),
        shadow=bl.Shadow(1, 2, 3, "blue"),
        features=["-kern"],
        **options,
    )
    assert np.array_equal(rendered(TEXT, *flags.split(), *more), expected)


@pytest.mark.parametrize(
    ("name", "written", "value"),
    [
        ("shadow", "1,5 2", bl.Shadow(1.5, 2)),
        ("shadow", "1,2,3", bl.Shadow(1, 2, 3)),
        ("shadow", "1, 2, red", bl.Shadow(1, 2, 0, "red")),
        ("shadow", "1 2 0,0,128", bl.Shadow(1, 2, 0, (0, 0, 128))),
        ("variations", "wdth=87,5,wght=600", {"wdth": 87.5, "wght": 600}),
        ("width", "1 200,5 px", 1200.5),
        ("weight", "semi-bold", "semibold"),
    ],
)
def test_written_values(name, written, value):
    assert parse_option(name, written) == value


def test_two_numbers_are_not_one():
    with pytest.raises(bl.InvalidValueError, match="must be a number"):
        parse_option("size", "1 2")


def test_a_file_name_as_the_text_gets_a_hint(cli):
    assert "--file" in cli("wrap", ROOT / "README.md", "--width", 9999).err


def test_closed_streams(tmp_path):
    """Python makes None of a stream that is closed as it starts, and of all under pythonw.exe."""

    def status(stream, *arguments):
        script = f"import sys; from bidilayout.cli import start; sys.{stream} = None; sys.exit(start())"
        command = [sys.executable, "-c", script, "render", *arguments, "-o", tmp_path / "a.png"]
        return subprocess.run(command, cwd=ROOT, capture_output=True).returncode

    assert (status("stdout", "a"), status("stdin", "-f", "-")) == (0, 2)


def test_fonts_describes_a_file(cli, tmp_path):
    (path := tmp_path / "font.ttf").write_bytes(factory.variable())
    (face,) = json.loads(cli("fonts", "--font", path, "--json").out)
    assert "Black" in face["instances"] and face["axes"]["wght"][1] == 900
    assert "to 900" in cli("fonts", "--font", path).out


def test_the_contact_sheet_of_a_text_shows_its_faults(cli, tmp_path):
    def fault_pixels(text):
        cli("mirrors", hebrew(text), "-o", tmp_path / "a.png")
        return count_color(Image.open(tmp_path / "a.png"), (0xFB, 0xD5, 0xD5))

    assert fault_pixels("AB )GD(") > 10_000 and fault_pixels("AB (GD)") == 0


def test_markup_and_font_flags(rendered, tmp_path):
    assert np.array_equal(rendered("<b>a</b>", "--markup"), bl.render("a", weight=700))
    (path := tmp_path / "font.ttf").write_bytes(factory.variable())
    assert np.array_equal(
        rendered("a", "--font", path, "--font-instance", "Black"), bl.render("a", font=path, weight=900)
    )


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_any_unicode_file_gives_the_same_pixels(rendered, tmp_path, encoding, mark, newline):
    data = (mark + TEXT.replace("\n", newline)).encode(encoding)
    (path := tmp_path / "in.txt").write_bytes(data)
    assert np.array_equal(rendered("--file", path), bl.render(TEXT))
    assert np.array_equal(rendered(stdin=data), bl.render(TEXT))


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", [HOUSE, "שלום", "ab", "中文 文字", "今天天气很好,我们去公园散步。"])
def test_one_word_of_utf16_without_a_mark(text, encoding):
    assert decode(text.encode(encoding), "", None) == decode(text.encode(encoding), "", "utf-16") == text


@pytest.mark.parametrize(("encoding", "sentence"), [(name, own) for name, found in SENTENCES.items() for own in found])
def test_code_pages_are_recognised_and_announced(cli, encoding, sentence):
    result = cli("wrap", "--width", 9999, stdin=sentence.encode(encoding))
    assert result.out == sentence + "\n"
    assert f"({encoding})" in result.err and len(result.err.splitlines()) == 1


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"\xc8\xed\xca", ["cp1256", "--encoding"]),
        (b"\xe0\xe1\xe2", ["cp1255", "--encoding"]),
        ("Мальчик утром пошёл в школу.".encode("cp1251"), ["--encoding"]),
        ((HOUSE * 9).encode() + b"\xff" + HOUSE.encode(), ["UTF-8", "byte offset 54"]),
        (HOUSE.encode()[:-1], ["byte offset 4"]),
        (b"He said hello to all of them\xe2\x80", ["byte offset 28"]),
        (b"plain English with one bad \xff byte", ["byte offset 27"]),
        (codecs.BOM_UTF16_LE + b"a\x00b", ["UTF-16-LE", "byte offset 4"]),
        (b"\x89PNG\r\n\x1a\n", ["binary"]),
        (bytes(range(256)), ["binary"]),
        (factory.blocks("a"), ["binary"]),
    ],
    ids=lambda value: "",
)
def test_what_cannot_be_read_says_why(cli, data, words):
    result = cli("wrap", "--width", 99, stdin=data)
    assert (result.status, result.out) == (2, "") and all(word in result.err for word in words)


def test_a_stray_nul_is_no_sign_of_a_binary_file():
    assert decode(f"{HOUSE * 40}\0\n".encode(), "", None) == f"{HOUSE * 40}\0\n"


def test_a_named_encoding(cli):
    assert cli("wrap", "--width", 99, "--encoding", "cp1256", stdin=b"\xc8\xed\xca").out == HOUSE + "\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("render a", "--output"),
        ("render a -o no/such/folder.png", "folder.png"),
        ("render -f gone.txt -o a.png", "gone.txt"),
        ("render a -f a.txt -o a.png", "not both"),
        ("render a -o a.png --size big", "size"),
        ("render a -o a.png --size nan", "finite"),
        ("render a -o a.png --padding 10,20", "'10 20'"),
        ("render a -o a.png --width 1,200", "1200 or 1.200"),
        ("render \u4e2d -o a.png --strict", "U+4E2D"),
        ("render <b> -o a.png --markup", "position 0"),
        ("render a -o a.png --tailoring iri", "'iris'"),
        ("render a -o a.png --tailoring {", "JSON"),
        ("render -o a.png --encoding rot13", "unknown"),
        ("wrap a", "--width"),
        ("explain a -o a.svg", ".png"),
        ("mirrors --font Nowhere", "Nowhere"),
        ("paint", "render"),
    ],
)
def test_mistakes_get_a_message_and_status_2(cli, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    result = cli(*arguments.split())
    assert result.status == 2 and cause in result.err and os.listdir() == []


def test_a_warning_is_one_line(cli, tmp_path):
    result = cli("render", "\u4e2d", "-o", tmp_path / "a.png")
    assert result.status == 0 and result.err.startswith("bidilayout: warning: no font") and result.err.count("\n") == 1


def test_wrap_does_not_pass_on_escape_sequences(cli):
    assert cli("wrap", "a\x1b[2Jb", "--width", 999).out == "a\\u001b[2Jb\n"


def test_the_locale_does_not_matter():
    environment = os.environ | {
        "LC_ALL": "C",
        "PYTHONCOERCECLOCALE": "0",
        "PYTHONUTF8": "0",
        "PYTHONIOENCODING": "cp1252",
    }
    for arguments, stdin in (([HOUSE], b""), ([], HOUSE.encode())):
        command = [sys.executable, "-m", "bidilayout", "render", *arguments, "-o", "-", "--format", "json"]
        done = subprocess.run(command, input=stdin, capture_output=True, env=environment, cwd=ROOT, check=True)
        assert json.loads(done.stdout)["text"] == HOUSE


@pytest.mark.parametrize("command", ["render", "wrap", "explain", "mirrors", "fonts", "batch"])
def test_help(cli, command):
    result = cli(command, "--help")
    assert result.status == 0 and "--font" in result.out
