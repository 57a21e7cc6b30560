"""Parse XML into a tree whose nodes know their offsets in the file, and add the text of such nodes to entries.

ElementTree does not keep offsets, so the tree is built from the events of expat. No entity that the file declares is
expanded, and no other file is read.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat

from .entries import BrokenFileError, StringEntry, make_escaper

XML_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
escape_xml = make_escaper(XML_ESCAPES, "&#x{:04X};")
# A reference to an entity that the file declares becomes an element of this name, which is XLIFF's placeholder.
ENTITY_ELEMENT = "x"

_TAG = re.compile(r"""<(?:"[^"]*"|'[^']*'|[^>"'])*+>""")  # a quoted attribute may hold ">"
# Matches "&product;", but not "&amp;" or "&#38;".
_REFERENCE_TO_DECLARED_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);|#)")
_MAX_ENTITY_LENGTH = 1000
_MAX_NESTING = 100


class TextNode(NamedTuple):
    """A piece of decoded text, and the offsets at which it is written."""

    text: str
    start: int
    end: int
    is_cdata: bool = False


@dataclass
class Element:
    """An XML element. `start` is the offset of its start tag, and `end` the offset after its end tag."""

    name: str  # without its namespace prefix
    attributes: dict[str, str]
    start: int
    end: int
    children: list["Element | TextNode"] = field(default_factory=list)

    def elements(self, *names: str) -> list["Element"]:
        """Return the child elements that have one of these names, or all of them if no name is given."""
        return [child for child in self.children if isinstance(child, Element) and (not names or child.name in names)]

    @property
    def text(self) -> str:
        """All the text within the element, without tags."""
        return "".join(child.text for child in self.children)

    def text_of(self, *names: str) -> str:
        """Return the texts of the child elements with these names, each on a line."""
        return "\n".join(child.text for child in self.elements(*names))


def add_text_node(entry: StringEntry, node: TextNode) -> None:
    """Append the text of a node to an entry."""
    if node.is_cdata:
        entry.escape = str  # within CDATA, a character reference would be displayed as it is written
    if node.end - node.start == len(node.text):
        entry.add_literal(node.text, node.start)
    else:
        entry.add_decoded(node.text, node.start, node.end)


def add_element_text(entry: StringEntry, element: Element) -> None:
    """Append the content of an element that should hold only text. Any element within it counts as a placeholder."""
    for child in element.children:
        if isinstance(child, TextNode):
            add_text_node(entry, child)
        else:
            entry.add_decoded("{}", child.start, child.end)


def direction_tag_for(element: Element) -> str:
    """Return an HTML start tag with the direction that the element's attribute `dir` states, or "" if it has none."""
    direction = element.attributes.get("dir")
    return f"<span dir={direction}>" if direction in ("ltr", "rtl", "auto") else ""


@contextmanager
def keeping_direction(entry: StringEntry, element: Element) -> Iterator[None]:
    """Put HTML tags for the element's direction, if it states one, around what the `with` block appends."""
    start_tag = direction_tag_for(element)
    if start_tag:
        entry.add_decoded(start_tag, element.start, element.start)
    yield
    if start_tag:
        entry.add_decoded("</span>", element.end, element.end)


def parse_xml(content: str) -> Element:
    """Return the root element of an XML file. Raise BrokenFileError if the file is not valid, or not safe to read."""
    return _TreeBuilder(content).build()


class _TreeBuilder:
    """Builds the tree of one file. expat calls the `_on_...` methods."""

    def __init__(self, content: str) -> None:
        self._content = content
        self._utf8 = content.encode("utf-8", "surrogatepass")
        self._document = Element("", {}, start=0, end=0)  # the parent of the root
        self._open_elements = [self._document]
        self._is_in_cdata = False
        # The position of the last event, in bytes as expat counts, and in characters as we count.
        self._byte_offset = 0
        self._character_offset = 0

        self._parser = expat.ParserCreate("utf-8")
        self._parser.StartElementHandler = self._on_start_tag
        self._parser.EndElementHandler = self._on_end_tag
        self._parser.CharacterDataHandler = self._on_text
        self._parser.StartCdataSectionHandler = self._on_cdata_start_or_end
        self._parser.EndCdataSectionHandler = self._on_cdata_start_or_end
        self._parser.EntityDeclHandler = self._on_entity_declaration
        self._parser.DefaultHandler = self._on_other  # having this handler stops expat from expanding entities in text

    def build(self) -> Element:
        is_final = True  # no more data follows; expat takes no keyword arguments
        try:
            self._parser.Parse(self._utf8, is_final)
        except expat.ExpatError as error:
            raise BrokenFileError(error.lineno, f"not valid XML: {expat.ErrorString(error.code)}") from None
        return self._document.elements()[0]

    def _current_offset(self) -> int:
        """Return the offset of the current event in characters. Only the bytes since the last call are decoded."""
        byte_offset = self._parser.CurrentByteIndex
        self._character_offset += len(self._utf8[self._byte_offset : byte_offset].decode())
        self._byte_offset = byte_offset
        return self._character_offset

    def _end_of_tag(self, start: int) -> int:
        tag = _TAG.match(self._content, start)
        return tag.end() if tag else start

    def _on_start_tag(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open_elements) > _MAX_NESTING:
            raise BrokenFileError(self._parser.CurrentLineNumber, "the XML is nested too deeply")
        start = self._current_offset()
        name_without_prefix = name.rpartition(":")[2]
        element = Element(name_without_prefix, attributes, start, self._end_of_tag(start))
        self._open_elements[-1].children.append(element)
        self._open_elements.append(element)

    def _on_end_tag(self, name: str) -> None:
        element = self._open_elements.pop()
        # Until now, `element.end` is the end of the start tag. That is already correct for <empty/>.
        if not self._content.endswith("/>", 0, element.end):
            element.end = self._end_of_tag(self._current_offset())

    def _on_cdata_start_or_end(self) -> None:
        self._is_in_cdata = not self._is_in_cdata

    def _on_text(self, text: str) -> None:
        """Add a text node. expat reports each character reference and each line end in a separate call."""
        start = self._current_offset()
        end = start + len(text)
        if self._content.startswith("\r\n", start):  # expat reports these two characters as "\n"
            end += 1
        elif self._content[start] == "&" and not self._is_in_cdata:
            end = self._content.index(";", start) + 1
        self._open_elements[-1].children.append(TextNode(text, start, end, is_cdata=self._is_in_cdata))

    def _on_other(self, written: str) -> None:
        """Add a placeholder for a reference to an entity that the file declares. Ignore comments and the like."""
        if written.startswith("&") and len(self._open_elements) > 1:
            start = self._current_offset()
            placeholder = Element(ENTITY_ELEMENT, {"id": written[1:-1]}, start, start + len(written))
            self._open_elements[-1].children.append(placeholder)

    def _on_entity_declaration(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        """Refuse an entity that is external, nested or long, since expat does expand entities in attributes."""
        if value is None:
            reason = "refers to another file, which is not read"
        elif is_parameter or _REFERENCE_TO_DECLARED_ENTITY.search(value) or len(value) > _MAX_ENTITY_LENGTH:
            reason = "could expand without bound; write its text out"
        else:
            return
        raise BrokenFileError(self._parser.CurrentLineNumber, f"the entity {name!r} {reason}")
