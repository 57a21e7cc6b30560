"""What the commands print, and their exit statuses. `lint` and `batch` are tested in tests/linting and tests/batch."""

import json
import os
import subprocess
import sys

import pytest
from PIL import Image

from .. import font_factory as factory
from ..conftest import ROOT
from ..helpers import HOUSE, count_color, hebrew

FAULT_BACKGROUND = (0xFB, 0xD5, 0xD5)  # A contact sheet gives this colour to the card of a fault.


def test_a_file_name_as_the_text_gets_a_hint(cli):
    assert "--file" in cli("wrap", ROOT / "README.md", "--width", 9999).err


def test_closed_output_is_no_error_but_closed_input_is(tmp_path):
    """Python sets a stream to None if it is closed at the start. Under pythonw.exe, that holds for all three."""

    def status_without(stream, *arguments):
        script = f"import sys; from bidilayout.cli import start; sys.{stream} = None; sys.exit(start())"
        command = [sys.executable, "-c", script, "render", *arguments, "-o", tmp_path / "a.png"]
        return subprocess.run(command, cwd=ROOT, capture_output=True).returncode

    assert status_without("stdout", "a") == 0
    assert status_without("stdin", "-f", "-") == 2


def test_fonts_lists_the_axes_and_instances_of_a_font_file(cli, tmp_path):
    path = tmp_path / "font.ttf"
    path.write_bytes(factory.variable())
    (face,) = json.loads(cli("fonts", "--font", path, "--json").out)
    assert "Black" in face["instances"]
    _, maximum_weight = face["axes"]["wght"]
    assert maximum_weight == 900
    assert "to 900" in cli("fonts", "--font", path).out


def test_the_contact_sheet_of_a_text_shows_its_faults(cli, tmp_path):
    def count_fault_pixels(text):
        cli("mirrors", hebrew(text), "-o", tmp_path / "a.png")
        return count_color(Image.open(tmp_path / "a.png"), FAULT_BACKGROUND)

    assert count_fault_pixels("AB )GD(") > 10_000
    assert count_fault_pixels("AB (GD)") == 0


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
    assert result.status == 2
    assert cause in result.err
    assert os.listdir() == []


def test_a_warning_is_one_line(cli, tmp_path):
    result = cli("render", "\u4e2d", "-o", tmp_path / "a.png")
    assert result.status == 0
    assert result.err.startswith("bidilayout: warning: no font")
    assert result.err.count("\n") == 1


def test_wrap_does_not_pass_on_escape_sequences(cli):
    assert cli("wrap", "a\x1b[2Jb", "--width", 999).out == "a\\u001b[2Jb\n"


def test_arguments_input_and_output_are_utf8_in_any_locale():
    environment = os.environ | {
        "LC_ALL": "C",
        "PYTHONCOERCECLOCALE": "0",
        "PYTHONUTF8": "0",
        "PYTHONIOENCODING": "cp1252",
    }
    for arguments, stdin in (([HOUSE], b""), ([], HOUSE.encode())):
        command = [sys.executable, "-m", "bidilayout", "render", *arguments, "-o", "-", "--format", "json"]
        process = subprocess.run(command, input=stdin, capture_output=True, env=environment, cwd=ROOT, check=True)
        assert json.loads(process.stdout)["text"] == HOUSE


@pytest.mark.parametrize("command", ["render", "wrap", "explain", "mirrors", "fonts", "batch"])
def test_help_lists_the_shared_flags(cli, command):
    result = cli(command, "--help")
    assert result.status == 0
    assert "--font" in result.out
