"""Read the strings of a YAML file. The key of each is the path of keys that leads to it, joined with dots.

Only the events of PyYAML's parser are used, so no alias is expanded and no object is built. An event gives the value
of a scalar and its offsets. The offset of each character is then found by comparing the value with the file.
"""

import re
from collections.abc import Iterator

import yaml
from yaml.reader import Reader
from yaml.scanner import Scanner

from .entries import C_ESCAPES, BrokenFileError, StringEntry, error_at, join_surrogates, make_escaper
from .languages import language_of_keys

# What may stand before the text of a scalar: an anchor and a tag, with any comments after them.
# Matches "&name !!str ", but not "text".
_ANCHOR_AND_TAG = re.compile(r"(?:[&!]\S*\s+(?:#.*\s+)*)*")
_REST_OF_LINE = re.compile(r"[^\r\n]*")
_LINE = re.compile(r"[^\r\n]+")
_DOUBLE_QUOTED_ESCAPE = re.compile(
    r"\\(?:(?P<hexadecimal>x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})|(?P<escaped>.))", re.DOTALL
)
_SINGLE_QUOTED_ESCAPE = re.compile("''")
# The "style" of a scalar is the sign that starts it. Plain scalars and block scalars have no escapes.
_ESCAPER_BY_STYLE = {'"': make_escaper(C_ESCAPES, "\\u{:04X}"), "'": make_escaper({"'": "''"})}
_BLOCK_STYLES = ("|", ">")
_MAX_NESTING = 100

_Loader = type[yaml.SafeLoader] | type["yaml.CSafeLoader"]
# libyaml, which Ruby's Psych uses too, is fast and allows most tabs. PyYAML's Python parser allows escaped surrogates.
_LOADERS: list[_Loader] = [yaml.CSafeLoader, yaml.SafeLoader] if yaml.__with_libyaml__ else [yaml.SafeLoader]


def read_yaml(content: str, encoding: str) -> list[StringEntry]:
    """Return the scalars that are values. If every parser fails, raise the error of the one that came furthest."""
    tab_choices = (False, True) if "\t" in content else (False,)
    errors = []
    for loader in _LOADERS:
        for replaces_tabs in tab_choices:
            try:
                return _read_with_loader(content, loader, replaces_tabs=replaces_tabs)
            except BrokenFileError as error:
                errors.append(error)
    raise max(reversed(errors), key=lambda error: error.line)


def _read_with_loader(content: str, loader: _Loader, *, replaces_tabs: bool) -> list[StringEntry]:
    """Read the file with one parser, and convert any error of that parser to a BrokenFileError."""
    try:
        parsed_content = _with_spaces_between_tokens(content, loader) if replaces_tabs else content
        return [_make_entry(content, event, keys) for keys, event in _find_values(parsed_content, loader)]
    except BrokenFileError:
        raise
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise BrokenFileError(line, f"not valid YAML: {error.problem}") from None
    except yaml.reader.ReaderError as error:
        # The two parsers count the error's position in different units, so we look for the character ourselves.
        character = Reader.NON_PRINTABLE.search(content)
        raise error_at(content, character.start() if character else 0, f"not valid YAML: {error.reason}") from None
    except (ValueError, OverflowError):
        raise BrokenFileError(1, "not valid YAML: an escape stands for no character") from None


def _find_values(content: str, loader: _Loader) -> Iterator[tuple[list[str], yaml.ScalarEvent]]:
    """Yield each scalar that is not a key or a part of one, after the keys and indices that lead to it."""
    # For each open sequence, the index of its current item. For each open mapping, its current key, or None before it.
    path: list[str | int | None] = []
    for event in yaml.parse(content, loader):
        if isinstance(event, yaml.CollectionStartEvent):
            path.append(None if isinstance(event, yaml.MappingStartEvent) else 0)
            if len(path) > _MAX_NESTING:
                start, _ = _offsets_of(event)
                raise error_at(content, start, "the YAML is nested too deeply")
        elif isinstance(event, yaml.CollectionEndEvent):
            path.pop()
            _advance_path(path, event)
        elif isinstance(event, yaml.NodeEvent):  # a scalar or an alias
            if isinstance(event, yaml.ScalarEvent) and None not in path:
                yield [str(step) for step in path], event
            _advance_path(path, event)


def _advance_path(path: list[str | int | None], event: yaml.Event) -> None:
    """Update the last step of the path, after the event has completed a key, a value or an item."""
    if not path:
        return
    if path[-1] is None:
        path[-1] = event.value if isinstance(event, yaml.ScalarEvent) else "?"  # a key may be a collection or an alias
    elif isinstance(path[-1], int):
        path[-1] += 1
    else:
        path[-1] = None


def _with_spaces_between_tokens(content: str, loader: _Loader) -> str:
    """Replace each tab that only separates tokens by a space, so that every character keeps its offset.

    YAML allows such tabs (section 6.2) and js-yaml reads them, but libyaml refuses some and PyYAML all.
    """
    # First all tabs are replaced. Then the original text of each scalar is put back, because its tabs are text.
    with_spaces = _LINE.sub(_with_tabs_only_as_indentation, content)
    parts = []
    position = 0
    nesting = 0
    for event in yaml.parse(with_spaces, loader):
        if isinstance(event, yaml.CollectionStartEvent):
            nesting += 1
            if nesting > _MAX_NESTING:
                break  # _find_values reports this
        elif isinstance(event, yaml.CollectionEndEvent):
            nesting -= 1
        elif isinstance(event, yaml.ScalarEvent):
            start, end = _offsets_of(event)
            start = min(_skip(_ANCHOR_AND_TAG, content, start), end)
            if event.style in _BLOCK_STYLES:  # its text reaches from after the header to the end of its last line
                last_text_end = start + len(content[start:end].rstrip(" \t\r\n"))
                end = _skip(_REST_OF_LINE, content, last_text_end)
                start = _skip(_REST_OF_LINE, content, start)
            parts += [with_spaces[position:start], content[start:end]]
            position = end
    return "".join(parts) + with_spaces[position:]


def _with_tabs_only_as_indentation(line: re.Match[str]) -> str:
    """Replace a line's tabs by spaces, except those that indent it, which would change the structure."""
    text = line[0].lstrip(" \t")
    if not text or text.startswith("#"):
        return line[0].replace("\t", " ")
    indentation = line[0].removesuffix(text)
    return indentation + text.replace("\t", " ")


def _make_entry(content: str, event: yaml.ScalarEvent, keys: list[str]) -> StringEntry:
    """Return the entry of a scalar."""
    start, end = _offsets_of(event)
    start = _skip(_ANCHOR_AND_TAG, content, start)
    written = StringEntry()  # the scalar with its escapes decoded, but with its white space as it is in the file
    if event.style == '"':
        written.add_with_escapes(content, start + 1, end - 1, _DOUBLE_QUOTED_ESCAPE, _decode_escape)
    elif event.style == "'":
        written.add_with_escapes(content, start + 1, end - 1, _SINGLE_QUOTED_ESCAPE, lambda _: "'")
    else:
        if event.style in _BLOCK_STYLES:
            start = _skip(_REST_OF_LINE, content, start)  # the header, such as "|-"
        written.add_literal(content[start:end], start)

    escape = _ESCAPER_BY_STYLE.get(event.style or "", str)
    entry = StringEntry(".".join(keys), escape=escape, language=language_of_keys(keys))
    entry.add_folded(join_surrogates(event.value), written)  # PyYAML leaves two escaped surrogates apart
    if event.tag or event.anchor:
        entry.lock_reason = "it has a tag or an anchor, so a program may read it as more than text"
    return entry


def _offsets_of(event: yaml.Event) -> tuple[int, int]:
    """Return the start and the end of an event in the file's content."""
    assert event.start_mark and event.end_mark
    return event.start_mark.index, event.end_mark.index


def _skip(pattern: re.Pattern[str], content: str, offset: int) -> int:
    """Return the offset after whatever the pattern matches at this offset."""
    match = pattern.match(content, offset)
    return match.end() if match else offset


def _decode_escape(escape: re.Match[str]) -> str:
    if escape["hexadecimal"]:
        return chr(int(escape["hexadecimal"][1:], 16))  # after the letter x, u or U
    return Scanner.ESCAPE_REPLACEMENTS.get(escape["escaped"], "")  # an escaped line end stands for nothing
