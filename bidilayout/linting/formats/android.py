"""Android's string resources."""

import re
from collections.abc import Iterator

from .entries import C_ESCAPES, StringEntry, escaper
from .xml_tree import XML_ESCAPES, Chunk, Element, add_chunk

_escape = escaper(C_ESCAPES | XML_ESCAPES | {"'": "\\'"}, "\\u{:04X}")
_SYNTAX = re.compile(r'\\u([0-9A-Fa-f]{4})|\\(.)|"|[ \t\r\n]+|[^\\" \t\r\n]+', re.DOTALL)
_LITERAL = ("g", "code", "tt")  # <xliff:g> is not to be translated


def android_entries(root: Element) -> Iterator[StringEntry]:
    for element in root.elements():
        name = element.attributes.get("name", "")
        kind = element.attributes.get("type") if element.name == "item" else element.name
        if kind == "string":
            strings = {name: element}
        elif kind in ("plurals", "string-array", "array"):
            items = enumerate(element.elements("item"))
            strings = {f"{name}.{own.attributes.get('quantity', number)}": own for number, own in items}
        else:
            continue
        for key, own in strings.items():
            written = StringEntry(key)
            _add_content(written, own)
            entry = StringEntry(key, _escape, root.attributes.get("tools:locale"), sealed=written.sealed)
            if "false" in (level.attributes.get("translatable") for level in (root, element, own)):
                entry.lock = 'it is marked translatable="false"'
            _add_unescaped(entry, written)
            yield entry


def _add_content(entry: StringEntry, element: Element) -> None:
    for child in element.children:
        if isinstance(child, Chunk):
            add_chunk(entry, child)
        elif child.name == "br":
            entry.add_escaped("<br>", child.start, child.end)
        elif child.name == "x":  # the file's own entity
            entry.add_escaped("{}", child.start, child.end)
        else:
            if child.name in _LITERAL:
                entry.sealed.append((child.start, child.end))
            direction = child.attributes.get("dir")
            is_directed = direction in ("ltr", "rtl", "auto")
            entry.add_escaped(f"<span dir={direction}>" * is_directed, child.start, child.start)
            _add_content(entry, child)
            entry.add_escaped("</span>" * is_directed, child.end, child.end)


def _add_unescaped(entry: StringEntry, written: StringEntry) -> None:
    """Android's own layer: backslashes, quotation marks, and white space that collapses outside them."""
    is_quoted = False
    for match in _SYNTAX.finditer(written.text):
        start, end = match.span()
        place = written.starts[start], written.ends[end - 1]
        if match[0] == '"':
            is_quoted = not is_quoted
        elif match[1]:
            entry.add_escaped(chr(int(match[1], 16)), *place)
        elif match[2]:
            entry.add_escaped({"n": "\n", "t": "\t"}.get(match[2], match[2]), *place)
        elif match[0][0] in " \t\r\n" and not is_quoted:
            if start and end < len(written.characters):
                entry.add_escaped(" ", *place)
        else:
            entry.characters += match[0]
            entry.starts += written.starts[start:end]
            entry.ends += written.ends[start:end]
