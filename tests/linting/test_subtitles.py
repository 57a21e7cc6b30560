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


def test_an_ellipsis_or_one_odd_line_is_not_that(cli):
    assert found(cli, subtitles("he.srt", *map(hebrew, ["...AB", "- AB GD?", "AB.", ".AB"]))) == []
    assert bl.lint(hebrew(".AB GD")) == []
