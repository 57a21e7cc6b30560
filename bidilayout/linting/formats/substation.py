"""Read SubStation Alpha subtitles (.ass and .ssa).

A file has sections such as `[Events]`, whose lines have the form `Name: value, value, ...`. The line `Format:` names
the fields of the later lines in its section. Each `Dialogue:` line is an event, and becomes one entry. An event's text
may hold override tags in braces.

The styles are read only to know which events have letter spacing, because libass does not reorder those.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .entries import FileLine, StringEntry, error_at, split_lines

_REQUIRED_SECTION = re.compile(r"(?im)^\s*\[(?:script info|events)\]")
# The fields of a file that has no Format line. Of a style, only the first and the fourteenth matter here.
_DEFAULT_EVENT_FIELDS = ["layer", "start", "end", "style", "name", "marginl", "marginr", "marginv", "effect", "text"]
_DEFAULT_STYLE_FIELDS = ["name", *[""] * 12, "spacing"]
_TAGS_OR_ESCAPE = re.compile(r"\{[^}]*\}|\\[Nnh]")
_ESCAPE_MEANINGS = {"\\N": "\n", "\\n": " ", "\\h": "\xa0"}
_EMPTY_TAG = "{\\}"  # stands in an entry for anything in braces, all of which is hidden
_TAG_BLOCK = re.compile(r"(\{[^}]*\})")
# The tag that starts a vector drawing.
# Matches "{\\p1}", but not "{\\p0}" or "{\\pos(1,2)}".
_DRAWING_TAG = re.compile(r"\\p\s*[1-9]")
# A tag that sets the letter spacing, or that returns to a style. Without a value, it restores the default.
# Matches "\\fsp2" and "\\fsp" and "\\r" and "\\rSign", but not "\\fs20".
_SPACING_TAG = re.compile(r"\\\s*(?:fsp(?P<spacing>[^\\})]*)|r(?P<style>[^\\})]*))")
# Matches "2" and " -0.5", but not "0.00".
_NUMBER_OTHER_THAN_ZERO = re.compile(r"[\s(+-]*[0.]*[1-9]")


class _SectionLine(NamedTuple):
    """A line of the form `Name: values`."""

    section: str  # in lower case, with its brackets
    name: str  # in lower case
    values: str
    line: FileLine


def read_ass(content: str, encoding: str) -> list[StringEntry]:
    """Return the events of a SubStation file. The key of each is its start time."""
    if not _REQUIRED_SECTION.search(content):
        raise error_at(content, 0, "a SubStation file has a section [Script Info] or [Events]")
    spacing_by_style = _read_spacing_by_style(content)
    field_names = _DEFAULT_EVENT_FIELDS
    entries = []
    for section, name, values, line in _section_lines(content):
        if section != "[events]":
            continue
        if name == "format":
            field_names = _parse_field_names(values)
            if field_names[-1] != "text":
                raise error_at(content, line.start, "Text must be the last field of an event")
        elif name == "dialogue":
            fields = values.split(",", len(field_names) - 1)  # the text, which is last, may hold commas
            if len(fields) < len(field_names):
                raise error_at(content, line.start, f"an event has {len(field_names)} fields, not {len(fields)}")
            entries.append(_entry_of_event(content, line, dict(zip(field_names, fields)), spacing_by_style))
    return entries


def _entry_of_event(
    content: str, line: FileLine, event: dict[str, str], spacing_by_style: dict[str, bool]
) -> StringEntry:
    text = event["text"]
    entry = StringEntry(event.get("start", "").strip())
    entry.is_letter_spaced = has_letter_spacing(text, event.get("style", ""), spacing_by_style)
    if _DRAWING_TAG.search(text):
        entry.lock_reason = "it holds a drawing"
    entry.add_with_escapes(content, line.end - len(text), line.end, _TAGS_OR_ESCAPE, _decode_tags_or_escape)
    return entry


def _decode_tags_or_escape(match: re.Match[str]) -> str:
    return _ESCAPE_MEANINGS.get(match[0], _EMPTY_TAG)


def _section_lines(content: str) -> Iterator[_SectionLine]:
    """Yield each line of the file that is not the heading of a section."""
    section = ""
    for line in split_lines(content):
        name, _, values = line.text.partition(":")
        name = name.strip().lower()
        if name.startswith("["):
            section = name
        else:
            yield _SectionLine(section, name, values, line)


def _parse_field_names(values: str) -> list[str]:
    return [name.strip() for name in values.lower().split(",")]


def _read_spacing_by_style(content: str) -> dict[str, bool]:
    """Return the name of each style of the file, and whether it has letter spacing."""
    spacing_by_style = {}
    field_names = _DEFAULT_STYLE_FIELDS
    for section, name, values, _ in _section_lines(content):
        if "styles" not in section:
            continue
        if name == "format":
            field_names = _parse_field_names(values)
        elif name == "style":
            style = dict(zip(field_names, values.split(",")))
            spacing_by_style[_normalize_style_name(style.get("name", ""))] = _is_not_zero(style.get("spacing", ""))
    return spacing_by_style


def has_letter_spacing(text: str, style: str, spacing_by_style: dict[str, bool]) -> bool:
    """Tell whether any part of an event's text has letter spacing, from the event's style or from a tag."""
    is_default_spaced = spacing_by_style.get("Default", False)
    is_event_style_spaced = spacing_by_style.get(_normalize_style_name(style), is_default_spaced)
    is_current_style_spaced = is_event_style_spaced
    is_spaced = is_event_style_spaced
    for part in _TAG_BLOCK.split(text):  # text and blocks of tags, one after the other
        if not part.startswith("{"):
            if is_spaced and part.strip():
                return True
            continue
        for tag in _SPACING_TAG.finditer(part):
            if tag["style"] is not None:
                is_current_style_spaced = spacing_by_style.get(tag["style"].strip(), is_event_style_spaced)
                is_spaced = is_current_style_spaced
            elif tag["spacing"].strip():
                # Within the animation \t(...), the value is reached gradually, so the earlier spacing still counts.
                is_animated = "\\t" in part[: tag.start()]
                is_spaced = _is_not_zero(tag["spacing"]) or (is_spaced and is_animated)
            else:
                is_spaced = is_current_style_spaced
    return False


def _normalize_style_name(written: str) -> str:
    """Return the name by which libass looks a style up."""
    name = written.strip().lstrip("*")
    return "Default" if name.lower() == "default" else name


def _is_not_zero(number: str) -> bool:
    return bool(_NUMBER_OTHER_THAN_ZERO.match(number))
