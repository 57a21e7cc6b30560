"""A fixed subtitle must be correct in libass, which lays out every line from left to right, and in other players."""

from pathlib import Path

import pytest

import bidilayout as bl

from ..helpers import LRO, PDF, RLE, hebrew
from . import consumers
from .helpers import lint_json, read_bytes, write_file

ASS_HEADER = """[Script Info]
ScriptType: v4.00+

[Events]
Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
"""


def write_subtitles(name, *lines, encoding="utf-8"):
    """Write an .ass or .srt file that shows each line for one second, and return its path."""
    is_ass = name.endswith(".ass")
    content = ASS_HEADER if is_ass else ""
    for second, line in enumerate(lines):
        if is_ass:
            content += f"Dialogue: 0,0:00:0{second}.00,0:00:0{second + 1}.00,Default,,0,0,0,,{line}\n"
        else:
            content += f"{second + 1}\n00:00:0{second},000 --> 00:00:0{second + 1},000\n{line}\n\n"
    return Path(write_file(name, content, encoding))


@pytest.mark.parametrize("name", ["he.srt", "he.ass"])
def test_libass_shows_a_fixed_line_as_it_is_meant(cli, program, name):
    program("ffmpeg")
    cases = {"AB GD -5 HA": "AH -5 DG BA", "AB -5": "-5 BA", "c++ AB GD": "DG BA c++", "AB )GD(": "(DG) BA"}
    path = write_subtitles(name, *map(hebrew, cases))
    meant = consumers.libass(
        write_subtitles(f"meant.{name}", *(LRO + hebrew(line) for line in cases.values())), len(cases)
    )
    assert not any(map(consumers.look_alike, consumers.libass(path, len(cases)), meant))
    assert cli("lint", path, "--fix").status == 0
    assert all(map(consumers.look_alike, consumers.libass(path, len(cases)), meant))


@pytest.mark.parametrize(
    ("line", "encoding"), [("AB -5 GD", "cp1255"), ("AB <i>-5</i> GD", "utf-8"), ("AB java GD -5", "utf-8")]
)
def test_a_fix_that_would_work_in_only_one_kind_of_player_is_not_made(cli, line, encoding):
    path = write_subtitles("he.srt", hebrew(line), encoding=encoding)
    before = read_bytes(path)
    assert "not fixed" in cli("lint", path, "--fix", "--encoding", encoding).out
    assert read_bytes(path) == before


# Each line as it is stored for an old player, and as it is once the punctuation has moved.
CONVERTED_LINES = {".AB GD": "AB GD.", "?AB GD -": "- AB GD?", "<i>!(AB (GD</i>": "<i>AB (GD)!</i>", "AB": "AB"}


def test_punctuation_stored_first_is_one_finding_and_moves_only_when_asked(cli, program):
    path = write_subtitles("he.srt", *map(hebrew, CONVERTED_LINES))
    before = read_bytes(path)
    assert [(finding["kind"], finding["fault"]) for finding in lint_json(cli, path)] == [("punctuation-first", False)]
    assert "--fix-punctuation" in cli("lint", path, "--strict", "--fix").out
    assert read_bytes(path) == before
    program("ffmpeg")
    original_frames = consumers.libass(path, len(CONVERTED_LINES))
    assert cli("lint", path, "--fix-punctuation").status == 0
    assert lint_json(cli, path) == []
    moved = read_bytes(path).decode()
    assert (
        consumers.CONTROL.sub("", moved)
        == read_bytes(write_subtitles("b.srt", *map(hebrew, CONVERTED_LINES.values()))).decode()
    )
    assert hebrew(f"{RLE}AB GD.{PDF}") in moved
    assert all(map(consumers.look_alike, consumers.libass(path, len(CONVERTED_LINES)), original_frames))


HELLO_WORLD = "\u05e9\u05dc\u05d5\u05dd \u05e2\u05d5\u05dc\u05dd"
BACKWARD = HELLO_WORLD[::-1]
STYLES = """[V4+ Styles]
Format: Name, Fontsize, PrimaryColour, ScaleX, ScaleY, Spacing, Alignment
Style: Default,20,&HFFFFFF,100,100,0,2
Style: Wide,20,&HFFFFFF,100,100,0.01,2

[Events]"""


def write_styled_event(name, style, line):
    """Write an .ass file with one event in this style, and return its path. The style Wide has letter spacing."""
    event = f"Dialogue: 0,0:00:00.00,0:00:01.00,{style},,0,0,0,,{line}\n"
    return Path(write_file(name, ASS_HEADER.replace("[Events]", STYLES) + event))


@pytest.mark.parametrize(
    ("style", "tags"),
    [
        ("Default", r"{\fsp0.01}"),
        ("Default", r"{\b0\fsp-0.01}"),
        ("Wide", ""),
        ("Default", r"{\rWide}"),
        ("Wide", r"{\fsp0\fsp}"),
        ("*Wide", r"{\fsp0}{\r}"),
    ],
)
def test_letter_spaced_text_is_stored_as_libass_draws_it(cli, program, style, tags):
    path = write_styled_event("he.ass", style, tags + BACKWARD)
    before = read_bytes(path)
    assert lint_json(cli, path) == []
    assert cli("lint", path, "--strict", "--fix-punctuation").status == 0
    assert read_bytes(path) == before
    program("ffmpeg")
    meant = write_styled_event("meant.ass", "Default", HELLO_WORLD)
    assert consumers.look_alike(*consumers.libass(path), *consumers.libass(meant))


@pytest.mark.parametrize(("style", "tags"), [("Default", ""), ("Wide", r"{\fsp0}"), ("Wide", r"{\rDefault}")])
def test_backward_text_without_spacing_is_fixed_for_libass(cli, program, style, tags):
    program("ffmpeg")
    path = write_styled_event("he.ass", style, tags + BACKWARD)
    (meant,) = consumers.libass(write_styled_event("meant.ass", "Default", HELLO_WORLD))
    assert not consumers.look_alike(*consumers.libass(path), meant)
    assert cli("lint", path, "--fix").status == 0
    assert consumers.look_alike(*consumers.libass(path), meant)


@pytest.mark.parametrize(
    "line",
    [
        "".join(rf"{{\c&H{number}0&}}{letter}" for number, letter in enumerate(BACKWARD)),  # a colour for each letter
        hebrew("(AB (GD"),  # libass shows (DG) BA
    ],
)
def test_what_libass_shows_well_is_only_advice(cli, line):
    path = write_subtitles("he.ass", line)
    before = read_bytes(path)
    assert cli("lint", path).status == 0
    cli("lint", path, "--strict", "--fix")
    assert read_bytes(path) == before


def test_backward_text_is_left_if_libass_would_misplace_the_words_of_the_fix(cli):
    path = write_subtitles("he.srt", f"{BACKWARD} Dana {BACKWARD[:4]}")
    before = read_bytes(path)
    assert "left to right" in cli("lint", path, "--fix").out
    assert read_bytes(path) == before


def test_the_punctuation_of_backward_text_stays_where_libass_showed_it(cli, program):
    program("ffmpeg")
    path = write_subtitles("he.srt", f"!{BACKWARD}", hebrew("AB."), hebrew("GD."))
    assert cli("lint", path, "--fix").status == 0
    meant = write_subtitles("meant.srt", f"{LRO}!{BACKWARD}")
    assert consumers.look_alike(*consumers.libass(path), *consumers.libass(meant))


def test_an_ellipsis_or_one_odd_line_does_not_make_a_file_punctuation_first(cli):
    assert lint_json(cli, write_subtitles("he.srt", *map(hebrew, ["...AB", "- AB GD?", "AB.", ".AB"]))) == []
    assert bl.lint(hebrew(".AB GD")) == []
