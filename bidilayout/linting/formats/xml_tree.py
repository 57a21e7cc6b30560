"""XML as a tree that knows where everything is written. No entity is expanded and no other file is read."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat

from .entries import BrokenFileError, StringEntry, escaper

_TAG = re.compile(r"""<(?:"[^"]*"|'[^']*'|[^>"'])*+>""")
_OTHER_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);|#)")
_LONGEST_ENTITY = 1000
_DEEPEST = 100

XML_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
escape_xml = escaper(XML_ESCAPES, "&#x{:04X};")


class Chunk(NamedTuple):
    text: str
    start: int
    end: int
    is_cdata: bool = False


@dataclass
class Element:
    name: str  # without its prefix
    attributes: dict[str, str]
    start: int
    end: int
    children: list["Element | Chunk"] = field(default_factory=list)

    def elements(self, *names: str) -> list["Element"]:
        return [own for own in self.children if isinstance(own, Element) and (not names or own.name in names)]

    @property
    def text(self) -> str:
        return "".join(child.text for child in self.children)

    def text_of(self, *names: str) -> str:
        return "\n".join(own.text for own in self.elements(*names))


def add_chunk(entry: StringEntry, chunk: Chunk) -> None:
    if chunk.is_cdata:  # where a reference would be text
        entry.escape = str
    if chunk.end - chunk.start == len(chunk.text):
        entry.add_plain(chunk.text, chunk.start)
    else:
        entry.add_escaped(chunk.text, chunk.start, chunk.end)


def add_text(entry: StringEntry, element: Element) -> None:
    """Of an element that should hold text alone. Anything else in it counts as a placeholder."""
    for child in element.children:
        if isinstance(child, Chunk):
            add_chunk(entry, child)
        else:
            entry.add_escaped("{}", child.start, child.end)


def parse(source: str) -> Element:
    return _Builder(source).root()


class _Builder:
    def __init__(self, source: str) -> None:
        self._source, self._data = source, source.encode("utf-8", "surrogatepass")
        self._open = [Element("", {}, 0, 0)]
        self._is_cdata = False
        self._bytes_done = self._characters_done = 0
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.StartCdataSectionHandler = parser.EndCdataSectionHandler = self._toggle_cdata
        parser.EntityDeclHandler = self._declared
        parser.DefaultHandler = self._other  # having one stops expat from expanding entities in text

    def root(self) -> Element:
        try:
            self._parser.Parse(self._data, True)
        except expat.ExpatError as error:
            raise BrokenFileError(error.lineno, f"not valid XML: {expat.ErrorString(error.code)}") from None
        return self._open[0].elements()[0]

    def _place(self) -> int:
        index = self._parser.CurrentByteIndex
        self._characters_done += len(self._data[self._bytes_done : index].decode())
        self._bytes_done = index
        return self._characters_done

    def _past_tag(self, start: int) -> int:
        tag = _TAG.match(self._source, start)
        return tag.end() if tag else start

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open) > _DEEPEST:
            raise BrokenFileError(self._parser.CurrentLineNumber, "the XML is nested too deeply")
        start = self._place()
        element = Element(name.rpartition(":")[2], attributes, start, self._past_tag(start))
        self._open[-1].children.append(element)
        self._open.append(element)

    def _end(self, name: str) -> None:
        element = self._open.pop()
        if self._source[element.end - 2] != "/":
            element.end = self._past_tag(self._place())

    def _toggle_cdata(self) -> None:
        self._is_cdata = not self._is_cdata

    def _text(self, text: str) -> None:
        """expat hands over each reference and each line end by itself."""
        start = self._place()
        end = start + len(text) + self._source.startswith("\r\n", start)
        if self._source[start] == "&" and not self._is_cdata:
            end = self._source.index(";", start) + 1
        self._open[-1].children.append(Chunk(text, start, end, self._is_cdata))

    def _other(self, written: str) -> None:
        if written.startswith("&") and len(self._open) > 1:  # the file's own entity is as good as a placeholder
            start = self._place()
            self._open[-1].children.append(Element("x", {"id": written[1:-1]}, start, start + len(written)))

    def _declared(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value is None:
            reason = "refers to another file, which is not read"
        elif is_parameter or _OTHER_ENTITY.search(value) or len(value) > _LONGEST_ENTITY:
            reason = "could expand without bound; write its text out"
        else:
            return
        raise BrokenFileError(self._parser.CurrentLineNumber, f"the entity {name!r} {reason}")
