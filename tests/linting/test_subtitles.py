"""A subtitle must hold in libass, which lays out every line from left to right, and in players that do not."""

from pathlib import Path

import pytest

import bidilayout as bl

from ..helpers import LRO, PDF, RLE, hebrew
from . import consumers
from .folders import found, read, write

ASS = "[Script Info]\nScriptType: v4.00+\n\n[Events]\nFormat: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text\n"  # noqa: E501


def subtitles(name, *lines, encoding="utf-8"):
    if name.endswith(".ass"):
        cues = [f"Dialogue: 0,0:00:0{n}.00,0:00:0{n + 1}.00,Default,,0,0,0,,{own}\n" for n, own in enumerate(lines)]
    else:
        cues = [f"{n + 1}\n00:00:0{n},000 --> 00:00:0{n + 1},000\n{own}\n\n" for n, own in enumerate(lines)]
    return Path(write(name, ASS * name.endswith(".ass") + "".join(cues), encoding))


@pytest.mark.parametrize("name", ["he.srt", "he.ass"])
def test_libass_shows_a_mended_line_as_it_is_meant(cli, program, name):
    program("ffmpeg")
    cases = {"AB GD -5 HA": "AH -5 DG BA", "AB -5": "-5 BA", "c++ AB GD": "DG BA c++", "AB )GD(": "(DG) BA"}
    path = subtitles(name, *map(hebrew, cases))
    meant = consumers.libass(subtitles(f"meant.{name}", *(LRO + hebrew(own) for own in cases.values())), len(cases))
    assert not any(map(consumers.look_alike, consumers.libass(path, len(cases)), meant))
    assert cli("lint", path, "--fix").status == 0
    assert all(map(consumers.look_alike, consumers.libass(path, len(cases)), meant))


@pytest.mark.parametrize(
    ("line", "encoding"), [("AB -5 GD", "cp1255"), ("AB <i>-5</i> GD", "utf-8"), ("AB java GD -5", "utf-8")]
)
def test_a_fix_that_would_hold_in_one_direction_only_is_not_made(cli, line, encoding):
    before = read(path := subtitles("he.srt", hebrew(line), encoding=encoding))
    assert "not mended" in cli("lint", path, "--fix", "--encoding", encoding).out and read(path) == before


STORED = {".AB GD": "AB GD.", "?AB GD -": "- AB GD?", "<i>!(AB (GD</i>": "<i>AB (GD)!</i>", "AB": "AB"}


def test_punctuation_stored_first_is_one_finding_and_moves_only_when_asked(cli, program):
    before = read(path := subtitles("he.srt", *map(hebrew, STORED)))
    assert [(own["kind"], own["fault"]) for own in found(cli, path)] == [("punctuation-first", False)]
    assert "--fix-punctuation" in cli("lint", path, "--strict", "--fix").out and read(path) == before
    program("ffmpeg")
    shown = consumers.libass(path, len(STORED))
    assert cli("lint", path, "--fix-punctuation").status == 0 and found(cli, path) == []
    moved = read(path).decode()
    assert consumers.CONTROL.sub("", moved) == read(subtitles("b.srt", *map(hebrew, STORED.values()))).decode()
    assert hebrew(f"{RLE}AB GD.{PDF}") in moved
    assert all(map(consumers.look_alike, consumers.libass(path, len(STORED)), shown))


HELLO_WORLD = "\u05e9\u05dc\u05d5\u05dd \u05e2\u05d5\u05dc\u05dd"
BACKWARD = HELLO_WORLD[::-1]
STYLES = """[V4+ Styles]
Format: Name, Fontsize, PrimaryColour, ScaleX, ScaleY, Spacing, Alignment
Style: Default,20,&HFFFFFF,100,100,0,2
Style: Wide,20,&HFFFFFF,100,100,0.01,2

[Events]"""


def styled(name, style, line):
    event = f"Dialogue: 0,0:00:00.00,0:00:01.00,{style},,0,0,0,,{line}\n"
    return Path(write(name, ASS.replace("[Events]", STYLES) + event))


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
    before = read(path := styled("he.ass", style, tags + BACKWARD))
    assert found(cli, path) == []
    assert cli("lint", path, "--strict", "--fix-punctuation").status == 0
    assert read(path) == before
    program("ffmpeg")
    meant = styled("meant.ass", "Default", HELLO_WORLD)
    assert consumers.look_alike(*consumers.libass(path), *consumers.libass(meant))


@pytest.mark.parametrize(("style", "tags"), [("Default", ""), ("Wide", r"{\fsp0}"), ("Wide", r"{\rDefault}")])
def test_backward_text_without_spacing_is_fixed_for_libass(cli, program, style, tags):
    program("ffmpeg")
    path = styled("he.ass", style, tags + BACKWARD)
    (meant,) = consumers.libass(styled("meant.ass", "Default", HELLO_WORLD))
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
    before = read(path := subtitles("he.ass", line))
    assert cli("lint", path).status == 0
    cli("lint", path, "--strict", "--fix")
    assert read(path) == before


def test_backward_text_is_left_if_libass_would_misplace_the_words_of_the_fix(cli):
    before = read(path := subtitles("he.srt", f"{BACKWARD} Dana {BACKWARD[:4]}"))
    assert "left to right" in cli("lint", path, "--fix").out
    assert read(path) == before


def test_the_punctuation_of_backward_text_stays_where_libass_showed_it(cli, program):
    program("ffmpeg")
    path = subtitles("he.srt", f"!{BACKWARD}", hebrew("AB."), hebrew("GD."))
    assert cli("lint", path, "--fix").status == 0
    meant = subtitles("meant.srt", f"{LRO}!{BACKWARD}")
    assert consumers.look_alike(*consumers.libass(path), *consumers.libass(meant))


def test_an_ellipsis_or_one_odd_line_is_not_that(cli):
    assert found(cli, subtitles("he.srt", *map(hebrew, ["...AB", "- AB GD?", "AB.", ".AB"]))) == []
    assert bl.lint(hebrew(".AB GD")) == []
