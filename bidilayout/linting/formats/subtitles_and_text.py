"""Formats made of lines: SubRip, WebVTT and SubStation subtitles, and plain text."""

import html
import re
from collections.abc import Iterator
from itertools import groupby

from ...bidi.classes import CONTROLS, LRM, RLM
from .entries import StringEntry, broken, escaper

_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|\Z)")
_TIME = r"(?:\d+:)?\d\d?:\d\d?(?:[.,]\d{1,3})?"
_TIMING = re.compile(rf"\s*({_TIME})\s*-->\s*{_TIME}(?!\S)")
_VTT_ESCAPE = re.compile(r"&(?:lrm|rlm|#[0-9]{1,5}|#[xX][0-9A-Fa-f]{1,4});")
_VTT_BLOCK = re.compile(r"(?:NOTE|STYLE|REGION)(?!\S)")
_LANGUAGE = re.compile(r"Language: *(\S+)")
_ASS_SYNTAX = re.compile(r"\{[^}]*\}|\\[Nnh]")
_ASS_MEANINGS = {"\\N": "\n", "\\n": " ", "\\h": "\xa0"}
_ASS_FIELDS = ["layer", "start", "end", "style", "name", "marginl", "marginr", "marginv", "effect", "text"]
_ASS_STYLE_FIELDS = ["name", *[""] * 12, "spacing"]  # the usual order, of which only these two matter here
# The tags that set the letter spacing, and those that return to a style: \fsp2, \fsp, \r, \rSign
_SPACING_TAG = re.compile(r"\\\s*(?:fsp(?P<spacing>[^\\})]*)|r(?P<style>[^\\})]*))")
_escape_vtt = escaper({LRM: "&lrm;", RLM: "&rlm;"})  # older players know no numeric references

_Line = re.Match[str]


def read_plain(source: str, encoding: str) -> list[StringEntry]:
    entries = []
    for number, line in enumerate(_LINE.finditer(source), 1):
        if line[1].strip():
            entries.append(StringEntry(f"line {number}"))
            entries[-1].add_plain(line[1], line.start())
    return entries


def read_srt(source: str, encoding: str) -> list[StringEntry]:
    entries: list[StringEntry] = []
    for block in _blocks(source):
        if block[0][1].strip().isdecimal() or "-->" in block[0][1] or not entries:
            key, block = _cue(source, block)
        else:  # a blank line within a cue, which players forgive
            key = entries[-1].key
        entries.append(StringEntry(key))
        for line in block:
            entries[-1].add_plain(line[1], line.start())
            _end_line(entries[-1], line, block)
        entries[-1].is_letter_spaced = _is_letter_spaced(entries[-1].text, "", {})  # some players obey such tags
    return entries


def read_vtt(source: str, encoding: str) -> list[StringEntry]:
    if not source.startswith("WEBVTT"):
        raise broken(source, 0, "a WebVTT file starts with WEBVTT")
    header, *blocks = _blocks(source)
    language = next((stated[1] for line in header if (stated := _LANGUAGE.match(line[1]))), None)
    entries = []
    for block in blocks:
        if not _VTT_BLOCK.match(block[0][1]):
            key, block = _cue(source, block)
            entries.append(StringEntry(key, _escape_vtt, language))
            for line in block:
                _add_vtt(entries[-1], source, *line.span(1))
                _end_line(entries[-1], line, block)
    return entries


def read_ass(source: str, encoding: str) -> list[StringEntry]:
    if not re.search(r"(?im)^\s*\[(?:script info|events)\]", source):
        raise broken(source, 0, "a SubStation file has a section [Script Info] or [Events]")
    entries, section, fields = [], "", _ASS_FIELDS
    spaced_styles = _styles_with_spacing(source)
    for line in _LINE.finditer(source):
        name, _, rest = line[1].partition(":")
        if (name := name.strip().lower()).startswith("["):
            section = name
        elif section == "[events]" and name == "format":
            fields = [own.strip() for own in rest.lower().split(",")]
            if fields[-1] != "text":
                raise broken(source, line.start(), "Text must be the last field of an event")
        elif section == "[events]" and name == "dialogue":
            values = rest.split(",", len(fields) - 1)
            if len(values) < len(fields):
                raise broken(source, line.start(), f"an event has {len(fields)} fields, not {len(values)}")
            event = dict(zip(fields, values))
            entries.append(entry := StringEntry(event.get("start", "").strip()))
            entry.is_letter_spaced = _is_letter_spaced(event["text"], event.get("style", ""), spaced_styles)
            if re.search(r"\\p\s*[1-9]", values[-1]):
                entry.lock = "it holds a drawing"
            # Whatever is in braces is hidden, as an empty tag is.
            start, end = line.end(1) - len(values[-1]), line.end(1)
            entry.add(source, start, end, _ASS_SYNTAX, lambda match: _ASS_MEANINGS.get(match[0], "{\\}"))
    return entries


def _styles_with_spacing(source: str) -> dict[str, bool]:
    """Return the name of each style of a SubStation file, and whether it has letter spacing."""
    styles = {}
    fields = _ASS_STYLE_FIELDS
    is_in_styles = False
    for line in _LINE.finditer(source):
        name, _, rest = line[1].partition(":")
        name = name.strip().lower()
        if name.startswith("["):
            is_in_styles = "styles" in name
        elif is_in_styles and name == "format":
            fields = [field.strip() for field in rest.lower().split(",")]
        elif is_in_styles and name == "style":
            style = dict(zip(fields, rest.split(",")))
            styles[_style_name(style.get("name", ""))] = _is_not_zero(style.get("spacing", ""))
    return styles


def _is_letter_spaced(text: str, style: str, styles: dict[str, bool]) -> bool:
    """Tell whether any text of an event has letter spacing, from its style or from a tag."""
    of_event = styles.get(_style_name(style), styles.get("Default", False))
    of_style = is_spaced = of_event
    for part in re.split(r"(\{[^}]*\})", text):
        if not part.startswith("{"):
            if is_spaced and part.strip():
                return True
            continue
        for tag in _SPACING_TAG.finditer(part):
            if tag["style"] is not None:
                of_style = is_spaced = styles.get(tag["style"].strip(), of_event)
            elif tag["spacing"].strip():
                # Within \t(...) the value is only reached gradually, so the earlier spacing still counts.
                is_spaced = _is_not_zero(tag["spacing"]) or (is_spaced and "\\t" in part[: tag.start()])
            else:
                is_spaced = of_style
    return False


def _style_name(written: str) -> str:
    """Return the name by which libass looks a style up."""
    name = written.strip().lstrip("*")
    return "Default" if name.lower() == "default" else name


def _is_not_zero(number: str) -> bool:
    return bool(re.match(r"[\s(+-]*[0.]*[1-9]", number))


def _blocks(source: str) -> Iterator[list[_Line]]:
    """The lines between blank lines. A timing starts a block also where the blank line was forgotten."""
    for is_text, lines in groupby(_LINE.finditer(source), key=lambda line: bool(line[1].strip())):
        block: list[_Line] = []
        for line in lines if is_text else ():
            if _TIMING.match(line[1]) and (len(block) > 1 or (block and block[0][1].startswith("WEBVTT"))):
                number = [block.pop()] if block[-1][1].strip().isdecimal() else []
                yield block
                block = number
            block.append(line)
        if block:
            yield block


def _cue(source: str, block: list[_Line]) -> tuple[str, list[_Line]]:
    """Its name, or else its time; and its lines of text."""
    if timing := _TIMING.match(block[0][1]):
        return timing[1], block[1:]
    if len(block) > 1 and _TIMING.match(block[1][1]):
        return block[0][1].strip(), block[2:]
    line = block[0] if len(block) == 1 or "-->" in block[0][1] else block[1]
    raise broken(source, line.start(), "a cue's times are expected, as START --> END")


def _end_line(entry: StringEntry, line: _Line, block: list[_Line]) -> None:
    if line is not block[-1]:
        entry.add_escaped("\n", line.end(1), line.end())


def _add_vtt(entry: StringEntry, source: str, start: int, end: int) -> None:
    """Other references stay as they are written, as markup does."""
    for match in _VTT_ESCAPE.finditer(source, start, end):
        if (character := html.unescape(match[0])) and character in CONTROLS:
            entry.add_plain(source[start : match.start()], start)
            entry.add_escaped(character, *match.span())
            start = match.end()
    entry.add_plain(source[start:end], start)
