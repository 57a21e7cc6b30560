"""YAML, by PyYAML's events: no alias is expanded and no object is built."""

import re

import yaml
from yaml.reader import Reader
from yaml.scanner import Scanner

from .entries import C_ESCAPES, BrokenFileError, StringEntry, broken, escaper
from .languages import language_of_keys

_PROPERTIES = re.compile(r"(?:[&!]\S*\s+(?:#.*\s+)*)*")  # an anchor and a tag
_HEADER = re.compile(r"[^\r\n]*")
_ESCAPE = re.compile(r"\\(?:(x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})|(.))", re.DOTALL)
_APOSTROPHES = re.compile("''")
_ESCAPERS = {'"': escaper(C_ESCAPES, "\\u{:04X}"), "'": escaper({"'": "''"})}  # other styles have no escapes
_DEEPEST = 100
_LINE = re.compile(r"[^\r\n]+")

_Loader = type[yaml.SafeLoader] | type["yaml.CSafeLoader"]
# libyaml, which Ruby's Psych uses too, is fast and allows most tabs. PyYAML's own parser allows escaped surrogates.
_LOADERS: list[_Loader] = [yaml.CSafeLoader, yaml.SafeLoader] if yaml.__with_libyaml__ else [yaml.SafeLoader]


def read_yaml(source: str, encoding: str) -> list[StringEntry]:
    """Read the scalars that are values. If no parser can, raise the error of the one that came furthest."""
    errors = []
    for loader in _LOADERS:
        for replaces_tabs in (False, True) if "\t" in source else (False,):
            try:
                return _read(source, loader, replaces_tabs=replaces_tabs)
            except BrokenFileError as error:
                errors.append(error)
    raise max(reversed(errors), key=lambda error: error.line)


def _read(source: str, loader: _Loader, *, replaces_tabs: bool) -> list[StringEntry]:
    entries = []
    path: list[str | int | None] = []  # None where a key is expected
    try:
        for event in yaml.parse(_with_spaces_between_tokens(source, loader) if replaces_tabs else source, loader):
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
        # The two parsers count the error's position in different units.
        character = Reader.NON_PRINTABLE.search(source)
        raise broken(source, character.start() if character else 0, f"not valid YAML: {error.reason}") from None
    except (ValueError, OverflowError) as error:
        if isinstance(error, BrokenFileError):
            raise
        raise BrokenFileError(1, "not valid YAML: an escape stands for no character") from None
    return entries


def _with_spaces_between_tokens(source: str, loader: _Loader) -> str:
    """Replace each tab that only separates tokens by a space, so that every character keeps its place.

    YAML allows such tabs (section 6.2) and js-yaml reads them, but libyaml refuses some and PyYAML all.
    """
    spaced = _LINE.sub(_with_tabs_only_as_indentation, source)
    parts, done, depth = [], 0, 0
    for event in yaml.parse(spaced, loader):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > _DEEPEST:
            break  # reading it will say so
        if isinstance(event, yaml.ScalarEvent):  # its own tabs are text
            start, end = _span(event)
            start = min(_past(_PROPERTIES, source, start), end)
            if event.style in ("|", ">"):  # from the end of the header to the end of the last line of text
                end = _past(_HEADER, source, start + len(source[start:end].rstrip(" \t\r\n")))
                start = _past(_HEADER, source, start)
            parts += [spaced[done:start], source[start:end]]
            done = end
    return "".join(parts) + spaced[done:]


def _with_tabs_only_as_indentation(line: re.Match[str]) -> str:
    """Replace a line's tabs by spaces, except those that indent it, which would change the structure."""
    content = line[0].lstrip(" \t")
    if not content or content.startswith("#"):
        return line[0].replace("\t", " ")
    return line[0].removesuffix(content) + content.replace("\t", " ")


def _entry(source: str, event: yaml.ScalarEvent, keys: list[str]) -> StringEntry:
    entry, written = (
        StringEntry(".".join(keys), _ESCAPERS.get(event.style or "", str), language_of_keys(keys)),
        StringEntry(""),
    )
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
