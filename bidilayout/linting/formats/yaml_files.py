"""YAML, by PyYAML's events: no alias is expanded and no object is built."""

import re

import yaml
from yaml.scanner import Scanner

from .entries import C_ESCAPES, BrokenFileError, Entry, broken, escaper
from .languages import language_of_keys

_PROPERTIES = re.compile(r"(?:[&!]\S*\s+(?:#.*\s+)*)*")  # an anchor and a tag
_HEADER = re.compile(r"[^\r\n]*")
_ESCAPE = re.compile(r"\\(?:(x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})|(.))", re.DOTALL)
_APOSTROPHES = re.compile("''")
_ESCAPERS = {'"': escaper(C_ESCAPES, "\\u{:04X}"), "'": escaper({"'": "''"})}  # other styles have no escapes
_DEEPEST = 100


def read_yaml(source: str, encoding: str) -> list[Entry]:
    entries = []
    path: list[str | int | None] = []  # None where a key is expected
    try:
        for event in yaml.parse(source, yaml.SafeLoader):
            if isinstance(event, yaml.CollectionStartEvent):
                path.append(None if isinstance(event, yaml.MappingStartEvent) else 0)
                if len(path) > _DEEPEST:
                    raise broken(source, _span(event)[0], "the YAML is nested too deeply")
                continue
            if isinstance(event, yaml.CollectionEndEvent):
                path.pop()
            elif not isinstance(event, yaml.NodeEvent):
                continue
            elif isinstance(event, yaml.ScalarEvent) and None not in path:
                entries.append(_entry(source, event, [str(step) for step in path]))
            if path and path[-1] is None:
                path[-1] = getattr(event, "value", "?")
            elif path:
                path[-1] = path[-1] + 1 if isinstance(path[-1], int) else None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise BrokenFileError(line, f"not valid YAML: {error.problem}") from None
    except yaml.reader.ReaderError as error:
        raise broken(source, error.position, f"not valid YAML: {error.reason}") from None
    except (ValueError, OverflowError) as error:
        if isinstance(error, BrokenFileError):
            raise
        raise BrokenFileError(1, "not valid YAML: an escape stands for no character") from None
    return entries


def _entry(source: str, event: yaml.ScalarEvent, keys: list[str]) -> Entry:
    entry, written = Entry(".".join(keys), _ESCAPERS.get(event.style or "", str), language_of_keys(keys)), Entry("")
    start, end = _span(event)
    start = _past(_PROPERTIES, source, start)
    if event.style == '"':
        written.add(source, start + 1, end - 1, _ESCAPE, _meaning)
    elif event.style == "'":
        written.add(source, start + 1, end - 1, _APOSTROPHES, lambda _: "'")
    else:
        start = _past(_HEADER, source, start) if event.style else start
        written.add_plain(source[start:end], start)
    # PyYAML leaves two escaped surrogates apart.
    entry.add_folded(event.value.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass"), written)
    if event.tag or event.anchor:
        entry.lock = "it has a tag or an anchor, so a program may read it as more than text"
    return entry


def _span(event: yaml.Event) -> tuple[int, int]:
    assert event.start_mark and event.end_mark
    return event.start_mark.index, event.end_mark.index


def _past(pattern: re.Pattern[str], source: str, start: int) -> int:
    match = pattern.match(source, start)
    return match.end() if match else start


def _meaning(escape: re.Match[str]) -> str:
    return chr(int(escape[1][1:], 16)) if escape[1] else Scanner.ESCAPE_REPLACEMENTS.get(escape[2], "")
