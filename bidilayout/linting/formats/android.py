"""Read Android's string resources, such as res/values-ar/strings.xml.

A string has two layers of syntax, which are decoded one after the other: first XML, and then Android's backslash
escapes and quotation marks.
"""

import re
from collections.abc import Iterator

from .entries import C_ESCAPES, StringEntry, make_escaper
from .xml_tree import ENTITY_ELEMENT, XML_ESCAPES, Element, TextNode, add_text_node, keeping_direction

_escape_for_android = make_escaper(C_ESCAPES | XML_ESCAPES | {"'": "\\'"}, "\\u{:04X}")
_TOKEN = re.compile(
    r"""\\u(?P<code_point>[0-9A-Fa-f]{4}) | \\(?P<escaped>.) | " | (?P<space>[ \t\r\n]+) | [^\\" \t\r\n]+""",
    re.DOTALL | re.VERBOSE,
)
_ESCAPE_LETTERS = {"n": "\n", "t": "\t"}
_PROTECTED_TAGS = ("g", "code", "tt")  # <xliff:g> marks text that is not to be translated


def android_entries(root: Element) -> Iterator[StringEntry]:
    """Yield the strings of a <resources> element, including each item of its plurals and arrays."""
    for resource in root.elements():
        for key, element in _string_elements_by_key(resource).items():
            xml_text = StringEntry()
            _add_xml_content(xml_text, element)
            entry = StringEntry(
                key,
                escape=_escape_for_android,
                language=root.attributes.get("tools:locale"),
                protected_ranges=xml_text.protected_ranges,
            )
            if any(holder.attributes.get("translatable") == "false" for holder in (root, resource, element)):
                entry.lock_reason = 'it is marked translatable="false"'
            _add_unescaped(entry, xml_text)
            yield entry


def _string_elements_by_key(resource: Element) -> dict[str, Element]:
    """Return the elements of a resource that each hold one string. A colour or a size has none."""
    name = resource.attributes.get("name", "")
    resource_type = resource.attributes.get("type") if resource.name == "item" else resource.name
    if resource_type == "string":
        return {name: resource}
    if resource_type in ("plurals", "string-array", "array"):
        items = enumerate(resource.elements("item"))
        return {f"{name}.{item.attributes.get('quantity', number)}": item for number, item in items}
    return {}


def _add_xml_content(entry: StringEntry, element: Element) -> None:
    """Append the text within an element. Of its tags, only line breaks and directions are kept, as HTML."""
    for child in element.children:
        if isinstance(child, TextNode):
            add_text_node(entry, child)
        elif child.name == "br":
            entry.add_decoded("<br>", child.start, child.end)
        elif child.name == ENTITY_ELEMENT:
            entry.add_decoded("{}", child.start, child.end)
        else:
            if child.name in _PROTECTED_TAGS:
                entry.protected_ranges.append((child.start, child.end))
            with keeping_direction(entry, child):
                _add_xml_content(entry, child)


def _add_unescaped(entry: StringEntry, xml_text: StringEntry) -> None:
    """Append the text that Android makes of `xml_text`, by its rules for backslashes, quotation marks and spaces."""
    is_quoted = False
    for token in _TOKEN.finditer(xml_text.text):
        start, end = token.span()
        start_offset = xml_text.starts[start]
        end_offset = xml_text.ends[end - 1]
        if token[0] == '"':
            is_quoted = not is_quoted
        elif token["code_point"]:
            entry.add_decoded(chr(int(token["code_point"], 16)), start_offset, end_offset)
        elif token["escaped"]:
            entry.add_decoded(_ESCAPE_LETTERS.get(token["escaped"], token["escaped"]), start_offset, end_offset)
        elif token["space"] and not is_quoted:
            # Outside quotation marks, white space becomes one space, and is dropped at the ends of the string.
            if start > 0 and end < len(xml_text.characters):
                entry.add_decoded(" ", start_offset, end_offset)
        else:
            entry.characters += token[0]
            entry.starts += xml_text.starts[start:end]
            entry.ends += xml_text.ends[start:end]
