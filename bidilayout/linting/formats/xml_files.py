"""XLIFF 1.2 and 2, and Android's string resources."""

import re
from collections.abc import Iterator

from .entries import C_ESCAPES, Entry, escaper
from .xml_tree import Chunk, Element, parse

_XML_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_escape_xml = escaper(_XML_ESCAPES, "&#x{:04X};")
_escape_android = escaper(C_ESCAPES | _XML_ESCAPES | {"'": "\\'"}, "\\u{:04X}")
_ANDROID_SYNTAX = re.compile(r'\\u([0-9A-Fa-f]{4})|\\(.)|"|[ \t\r\n]+|[^\\" \t\r\n]+', re.DOTALL)
_VALUES = ("x", "ph")
_CODES = ("bpt", "ept", "it", "bx", "ex", "sc", "ec", "sm", "em")  # these hold or stand for another format's tags


class UnknownXMLError(Exception):
    """Well-formed XML that holds no strings that we know."""


def read_xml(source: str, encoding: str) -> list[Entry]:
    root = parse(source)
    if root.name == "resources":
        return list(_android(root))
    if root.name == "xliff":
        return list(_xliff(root, {}))
    raise UnknownXMLError


def _xliff(element: Element, inherited: dict[str, str]) -> Iterator[Entry]:
    attributes = inherited | {name: own for name, own in element.attributes.items() if "lang" in name.lower()}
    if element.name in ("trans-unit", "unit"):
        attributes["key"] = element.attributes.get("id") or element.attributes.get("resname", "")
    if element.name not in ("trans-unit", "segment"):
        for child in element.elements("file", "body", "group", "trans-unit", "unit", "segment"):
            yield from _xliff(child, attributes)
        return
    for own in element.elements("target") or element.elements("source"):
        names = ("target-language", "trgLang") if own.name == "target" else ("source-language", "srcLang")
        language = own.attributes.get("xml:lang") or attributes.get(names[0]) or attributes.get(names[1])
        entry = Entry(attributes.get("key", ""), _escape_xml, language)
        _add_content(entry, own, is_xliff=True)
        yield entry


def _android(root: Element) -> Iterator[Entry]:
    for element in root.elements("string", "plurals", "string-array"):
        name = element.attributes.get("name", "")
        items = {f"{name}.{own.attributes.get('quantity', n)}": own for n, own in enumerate(element.elements("item"))}
        for key, own in ({name: element} if element.name == "string" else items).items():
            written = Entry(key)
            _add_content(written, own, is_xliff=False)
            yield _unescaped(written, root.attributes.get("tools:locale"))


def _add_content(entry: Entry, element: Element, is_xliff: bool) -> None:
    for child in element.children:
        if isinstance(child, Chunk):
            if child.is_cdata:  # where a reference would be text
                entry.escape = str
            if child.end - child.start == len(child.text):
                entry.add_plain(child.text, child.start)
            else:
                entry.add_escaped(child.text, child.start, child.end)
        elif child.name == "br" or child.attributes.get("ctype") == "lb":
            entry.add_escaped("<br>", child.start, child.end)
        elif child.name in _VALUES:
            name = re.sub(r"\W", "", child.attributes.get("id", ""))
            if not name.startswith(("START_", "CLOSE_")):  # Angular's names for tags
                entry.add_escaped(f"{{{name}}}", child.start, child.end)
        elif not (is_xliff and child.name in _CODES):
            direction = child.attributes.get("dir")
            if direction in ("ltr", "rtl", "auto"):
                entry.add_escaped(f"<span dir={direction}>", child.start, child.start)
            _add_content(entry, child, is_xliff)
            if direction in ("ltr", "rtl", "auto"):
                entry.add_escaped("</span>", child.end, child.end)


def _unescaped(written: Entry, language: str | None) -> Entry:
    """Android's own layer: backslashes, quotation marks, and white space that collapses outside them."""
    entry, is_quoted = Entry(written.key, _escape_android, language), False
    for match in _ANDROID_SYNTAX.finditer(written.text):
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
    return entry
