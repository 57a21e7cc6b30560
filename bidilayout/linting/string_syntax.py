"""Parse the placeholders and markup of a program's string, and work out the text that its user will see.

These terms are used in the whole package:

- A "piece" is a range of the string that is plain text, or one item of syntax, such as a placeholder or a tag.
- A "choice" is ICU's `{n, plural, one {...} other {...}}`, or its `select`. A "form" of the string is the list of
  pieces that results when one branch of each choice is taken. A string without a choice has one form.
- A "passage" is one paragraph of a form as the user gets it, in logical order. Markup is obeyed or removed, and each
  placeholder is replaced by one character. All checks work on passages.
"""

import html
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..bidi import classes
from ..bidi.classes import CONTROL_CHARACTER, CONTROLS
from ..bidi.paragraph import SEPARATORS
from .syntax_patterns import MAY_HAVE_SYNTAX, SYNTAX

# The explicit direction controls as characters. In bidi/classes.py, the same names are the codes of their classes.
LRE = CONTROL_CHARACTER[classes.LRE]
RLE = CONTROL_CHARACTER[classes.RLE]
LRO = CONTROL_CHARACTER[classes.LRO]
RLO = CONTROL_CHARACTER[classes.RLO]
PDF = CONTROL_CHARACTER[classes.PDF]
LRI = CONTROL_CHARACTER[classes.LRI]
RLI = CONTROL_CHARACTER[classes.RLI]
FSI = CONTROL_CHARACTER[classes.FSI]
PDI = CONTROL_CHARACTER[classes.PDI]

PLACEHOLDER = "\ufffc"  # stands in a passage for a placeholder that takes any value
NUMBER_VALUE = "1"  # stands in a passage for a placeholder that takes only numbers
# What stands in a passage for a piece of each kind. The kinds "hidden" and "link" leave nothing.
_STAND_IN_BY_KIND = {"value": PLACEHOLDER, "number": NUMBER_VALUE, "percent": "%", "emoji": "\u263a"}
_MAX_NESTING = 20  # of choices within choices, and of elements within elements

# The HTML elements that start a new paragraph.
BLOCK_TAG_NAME = re.compile("br|hr|p|div|li|[uod]l|d[dt]|h[1-6]|t[rdh]|table|pre|blockquote|section")
_RIGHT_TO_LEFT_WORD = re.compile("[\u05d0-\u05f2\u0620-\u064a\u066e-\u06d5]+")  # Hebrew or Arabic letters
# Matches " other {" and " =0 {", but not " other}".
_START_OF_BRANCH = re.compile(r"\s*(?:=[\d.-]+|[\w-]+)\s*\{")
_END_OF_CHOICE = re.compile(r"\s*\}")
# Matches "dir='rtl'", but not "data_dir=rtl".
_DIR_ATTRIBUTE = re.compile(r"""\bdir\s*=\s*\\?["']?(?P<direction>ltr|rtl|auto)""", re.IGNORECASE)
_PARAGRAPH = re.compile(f"[^{SEPARATORS}]+")


class Passage(NamedTuple):
    """One paragraph as the user gets it. Its character `text[i]` comes from `string[starts[i] : ends[i]]`."""

    text: str
    starts: Sequence[int]
    ends: Sequence[int]

    @classmethod
    def of_plain_text(cls, string: str) -> "Passage":
        """Return the passage in which each character of the string stands for itself."""
        return cls(string, starts=range(len(string)), ends=range(1, len(string) + 1))


class Piece(NamedTuple):
    """A range of the string, and the kind of syntax that it holds."""

    kind: str  # "text", or one of the kinds in syntax_patterns.py
    start: int
    end: int


class Tag(NamedTuple):
    """A tag of HTML or XML."""

    name: str  # in lower case
    is_closing: bool
    attributes: str


class _ControlPair(NamedTuple):
    """The direction controls that have the same effect as an element's start tag and end tag."""

    opening: str
    closing: str


_NO_CONTROLS = _ControlPair("", "")
_ISOLATE_BY_DIRECTION = {
    "ltr": _ControlPair(LRI, PDI),
    "rtl": _ControlPair(RLI, PDI),
    "auto": _ControlPair(FSI, PDI),
}
_OVERRIDE_BY_DIRECTION = {
    "ltr": _ControlPair(LRI + LRO, PDF + PDI),
    "rtl": _ControlPair(RLI + RLO, PDF + PDI),
    "auto": _ISOLATE_BY_DIRECTION["auto"],
}

_Form = list[Piece]


class _InvalidChoiceError(Exception):
    """A text starts like an ICU choice, but does not go on like one."""


class ParsedString:
    """A string of a program, which may have placeholders, ICU choices, tags and entities."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._forms = [[Piece("text", 0, len(text))]]
        if MAY_HAVE_SYNTAX.search(text):
            try:
                self._forms, _ = self._parse_forms(0)
            except _InvalidChoiceError:
                self._forms, _ = self._parse_forms(0, parses_choices=False)

    def pieces(self) -> list[Piece]:
        """Return the pieces of all forms, in order. The gaps between them hold the heads and braces of choices."""
        return sorted({piece for form in self._forms for piece in form}, key=lambda piece: (piece.start, piece.end))

    def syntax(self) -> list[str]:
        """Return the placeholders, tags and entities of each form, which no fix may change.

        An entity that stands for a direction control is left out, because a fix may remove it.
        """
        items = [self.text[piece.start : piece.end] for form in self._forms for piece in form if piece.kind != "text"]
        return [item for item in items if html.unescape(item) not in CONTROLS]

    def passages(self) -> Iterator[Passage]:
        """Yield the passages of all forms. Every branch of every choice occurs in at least one form."""
        for form in self._forms:
            expanded = self._expand(form)
            for paragraph in _PARAGRAPH.finditer(expanded.text):
                start, end = paragraph.span()
                yield Passage(paragraph[0], expanded.starts[start:end], expanded.ends[start:end])

    def _parse_forms(
        self, position: int, *, nesting: int = 0, is_in_plural: bool = False, parses_choices: bool = True
    ) -> tuple[list[_Form], int]:
        """Parse from `position` to the end of the string, or within a choice to the brace that ends this branch.

        Return the forms of that text, and the index at which it ends. `nesting` counts the choices around it.
        """
        parts: list[list[_Form]] = []  # each part is a list of alternatives; only a choice has more than one
        open_braces = 0  # those that are plain text
        end = len(self.text)
        while match := SYNTAX.search(self.text, position):
            kind = match.lastgroup or ""
            parts.append([[Piece("text", position, match.start())]])
            position = match.end()
            if kind == "choice" and parses_choices:
                branches, position = self._parse_choice(match, nesting=nesting, is_in_plural=is_in_plural)
                parts.append(branches)
                continue
            if match[0] == "}" and nesting and not open_braces:  # the end of this branch
                end = position = match.start()
                break
            if kind in ("choice", "sign"):
                if match[0].startswith("{"):
                    open_braces += 1
                elif match[0] == "}":
                    open_braces -= 1
                kind = "number" if match[0] == "#" and is_in_plural else "text"
            parts.append([[Piece(kind, *match.span())]])
        parts.append([[Piece("text", position, end)]])
        return _join_parts(parts), end

    def _parse_choice(self, head: re.Match[str], *, nesting: int, is_in_plural: bool) -> tuple[list[_Form], int]:
        """Parse the branches after the head of a choice. Return their forms, and the index after the choice."""
        if nesting >= _MAX_NESTING:
            raise _InvalidChoiceError
        is_in_plural = is_in_plural or head["choice_type"] != "select"
        forms: list[_Form] = []
        position = head.end()
        while branch := _START_OF_BRANCH.match(self.text, position):
            branch_forms, branch_end = self._parse_forms(branch.end(), nesting=nesting + 1, is_in_plural=is_in_plural)
            forms += branch_forms
            position = branch_end + 1  # after the branch's closing brace
        end_of_choice = _END_OF_CHOICE.match(self.text, position)
        if not forms or not end_of_choice:
            raise _InvalidChoiceError
        return forms, end_of_choice.end()

    def _expand(self, form: _Form) -> Passage:
        """Return the text that the user gets from a form, before it is split into paragraphs."""
        if len(form) == 1:
            return Passage.of_plain_text(self.text)
        parts: list[str] = []
        starts: list[int] = []
        ends: list[int] = []
        elements = _OpenElements()
        for kind, start, end in form:
            written = self.text[start:end]
            if kind == "text":
                parts.append(written)
                starts += range(start, end)
                ends += range(start + 1, end + 1)
                continue
            if kind == "tag":
                stand_in = elements.apply_tag(written)
            elif kind == "entity":
                stand_in = html.unescape(written)
            elif kind == "wiki":
                # A link or a template displays its last argument. One word of that is enough to give the direction.
                word = _RIGHT_TO_LEFT_WORD.search(written.rpartition("|")[2])
                stand_in = word[0] if word else PLACEHOLDER
            else:
                stand_in = _STAND_IN_BY_KIND.get(kind, "")
            parts.append(stand_in)
            starts += [start] * len(stand_in)
            ends += [end] * len(stand_in)
        return Passage("".join(parts), starts, ends)


def _join_parts(parts: list[list[_Form]]) -> list[_Form]:
    """Join consecutive parts of a string into forms, so that every alternative of every part is in some form.

    All combinations would be too many. Form n takes alternative n of each part, or the part's last one.
    """
    form_count = max(map(len, parts))
    return [
        [piece for alternatives in parts for piece in alternatives[min(number, len(alternatives) - 1)]]
        for number in range(form_count)
    ]


def parse_tag(written: str) -> Tag:
    """Parse the text of a piece of the kind "tag"."""
    match = SYNTAX.match(written)
    assert match
    return Tag(match["tag_name"].lower(), is_closing=bool(match["closing_slash"]), attributes=match["attributes"] or "")


class _OpenElements:
    """Follows the tags of a form, and converts each to the controls and line ends that have its effect in HTML."""

    def __init__(self) -> None:
        self._stack: list[tuple[str, _ControlPair]] = []  # the name and the controls of each open element

    def apply_tag(self, written: str) -> str:
        """Open or close the tag's element, and return the characters that stand for the tag in a passage."""
        tag = parse_tag(written)
        is_empty_element = written.endswith("/>") or tag.name in ("br", "hr", "img")
        if tag.is_closing:
            controls = self._close(tag.name)
        elif is_empty_element or len(self._stack) >= _MAX_NESTING:
            controls = ""
        else:
            control_pair = _controls_for(tag)
            self._stack.append((tag.name, control_pair))
            controls = control_pair.opening
        if BLOCK_TAG_NAME.fullmatch(tag.name):
            # The end of a paragraph closes all controls, so those of the open elements are opened again after it.
            return "\n" + "".join(control_pair.opening for _, control_pair in self._stack)
        return controls

    def _close(self, name: str) -> str:
        """Close the innermost open element of this name and those within it, and return their closing controls."""
        controls = ""
        if any(open_name == name for open_name, _ in self._stack):
            closed_name = None
            while closed_name != name:
                closed_name, control_pair = self._stack.pop()
                controls += control_pair.closing
        return controls


def _controls_for(start_tag: Tag) -> _ControlPair:
    """Return the direction controls that an element stands for, by its name and its attribute `dir`."""
    attribute = _DIR_ATTRIBUTE.search(start_tag.attributes)
    if attribute:
        pairs = _OVERRIDE_BY_DIRECTION if start_tag.name == "bdo" else _ISOLATE_BY_DIRECTION
        return pairs[attribute["direction"].lower()]
    return _ISOLATE_BY_DIRECTION["auto"] if start_tag.name == "bdi" else _NO_CONTROLS
