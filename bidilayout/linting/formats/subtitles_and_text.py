"""Read plain text, and subtitles in the formats SubRip (.srt) and WebVTT (.vtt).

A subtitle file is made of blocks with blank lines between them. Most blocks are cues. A cue has an optional number or
name, a timing line such as `00:00:01,000 --> 00:00:02,000`, and lines of text. Each cue becomes one entry.
"""

import html
import re
from collections.abc import Iterator
from itertools import groupby

from ...bidi.classes import CONTROLS, LRM, RLM
from .entries import FileLine, StringEntry, error_at, make_escaper, split_lines
from .substation import has_letter_spacing

_TIME = r"(?:\d+:)?\d\d?:\d\d?(?:[.,]\d{1,3})?"
# Matches "00:00:01,000 --> 00:00:02,000" and "1:02.5-->1:03", but not "a --> b".
_TIMING = re.compile(rf"\s*(?P<start_time>{_TIME})\s*-->\s*{_TIME}(?!\S)")
# A character reference that may stand for a direction control.
# Matches "&lrm;" and "&#x200E;", but not "&amp;".
_VTT_REFERENCE = re.compile(r"&(?:lrm|rlm|#[0-9]{1,5}|#[xX][0-9A-Fa-f]{1,4});")
# The start of a block that is not a cue.
# Matches "NOTE by the translator", but not "NOTEBOOK".
_VTT_OTHER_BLOCK = re.compile(r"(?:NOTE|STYLE|REGION)(?!\S)")
_VTT_LANGUAGE = re.compile(r"Language: *(?P<language>\S+)")
_escape_for_vtt = make_escaper({LRM: "&lrm;", RLM: "&rlm;"})  # older players know no numeric references


def read_plain_text(content: str, encoding: str) -> list[StringEntry]:
    """Return an entry for each line that is not blank."""
    entries = []
    for number, line in enumerate(split_lines(content), 1):
        if line.text.strip():
            entry = StringEntry(f"line {number}")
            entry.add_literal(line.text, line.start)
            entries.append(entry)
    return entries


def read_srt(content: str, encoding: str) -> list[StringEntry]:
    """Return the cues of a SubRip file."""
    entries: list[StringEntry] = []
    for block in _split_blocks(content):
        if _is_cue_number(block[0]) or "-->" in block[0].text or not entries:
            key, text_lines = _parse_cue(content, block)
        else:  # this text follows a blank line within a cue, which players accept
            key = entries[-1].key
            text_lines = block
        entry = StringEntry(key)
        for line in text_lines:
            entry.add_literal(line.text, line.start)
            if line is not text_lines[-1]:
                entry.add_decoded("\n", line.end, line.next_start)
        # Some players obey SubStation's tags in SubRip files too.
        entry.is_letter_spaced = has_letter_spacing(entry.text, style="", spacing_by_style={})
        entries.append(entry)
    return entries


def read_vtt(content: str, encoding: str) -> list[StringEntry]:
    """Return the cues of a WebVTT file."""
    if not content.startswith("WEBVTT"):
        raise error_at(content, 0, "a WebVTT file starts with WEBVTT")
    header, *blocks = _split_blocks(content)
    language = _vtt_language(header)
    entries = []
    for block in blocks:
        if _VTT_OTHER_BLOCK.match(block[0].text):
            continue
        key, text_lines = _parse_cue(content, block)
        entry = StringEntry(key, escape=_escape_for_vtt, language=language)
        for line in text_lines:
            _add_vtt_line(entry, content, line)
            if line is not text_lines[-1]:
                entry.add_decoded("\n", line.end, line.next_start)
        entries.append(entry)
    return entries


def _vtt_language(header: list[FileLine]) -> str | None:
    for line in header:
        match = _VTT_LANGUAGE.match(line.text)
        if match:
            return match["language"]
    return None


def _split_blocks(content: str) -> Iterator[list[FileLine]]:
    """Yield the groups of lines between blank lines. A timing also starts a block where the blank line is missing."""
    for is_blank, lines in groupby(split_lines(content), key=lambda line: not line.text.strip()):
        if is_blank:
            continue
        block: list[FileLine] = []
        for line in lines:
            # A timing belongs to the current block only as its first line, or after the cue's number or name.
            is_past_timing = len(block) > 1 or (len(block) == 1 and block[0].text.startswith("WEBVTT"))
            if is_past_timing and _TIMING.match(line.text):
                next_block = [block.pop()] if _is_cue_number(block[-1]) else []
                yield block
                block = next_block
            block.append(line)
        yield block


def _is_cue_number(line: FileLine) -> bool:
    return line.text.strip().isdecimal()


def _parse_cue(content: str, block: list[FileLine]) -> tuple[str, list[FileLine]]:
    """Return the key of a cue, which is its number or name or else its start time, and its lines of text."""
    timing = _TIMING.match(block[0].text)
    if timing:
        return timing["start_time"], block[1:]
    if len(block) > 1 and _TIMING.match(block[1].text):
        return block[0].text.strip(), block[2:]
    wrong_line = block[0] if len(block) == 1 or "-->" in block[0].text else block[1]
    raise error_at(content, wrong_line.start, "a cue's times are expected, as START --> END")


def _add_vtt_line(entry: StringEntry, content: str, line: FileLine) -> None:
    """Append a line of a WebVTT cue. References to direction controls are decoded; others stay, as markup does."""
    position = line.start
    for reference in _VTT_REFERENCE.finditer(content, line.start, line.end):
        character = html.unescape(reference[0])
        if character and character in CONTROLS:
            entry.add_literal(content[position : reference.start()], position)
            entry.add_decoded(character, *reference.span())
            position = reference.end()
    entry.add_literal(content[position : line.end], position)
