"""What the readers of all formats share: the string of a file (an entry), edits, escapes and errors.

An entry has two coordinates. An "index" counts the characters of its text, after escapes are decoded. An "offset"
counts the characters of the file's content. The entry knows the offsets at which each of its characters is written,
so an edit to its text can be converted to an edit to the file.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from ...bidi.classes import CONTROLS
from ...support.errors import InvalidValueError

LINE_END = re.compile("\r\n?|\n")
# How C and the formats that follow it write special characters, and what the letter after a backslash means there.
C_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"}
C_ESCAPE_LETTERS = {"n": "\n", "r": "\r", "t": "\t", "a": "\a", "b": "\b", "f": "\f", "v": "\v"}

_LINE = re.compile(r"(?P<text>[^\r\n]*)(?:\r\n?|\n|\Z)")
_OPENING_CONTROLS = "\u202a\u202b\u202d\u202e\u2066\u2067\u2068"  # LRE, RLE, LRO, RLO, LRI, RLI and FSI
_FOLDED_SPACE = " \t\r\n\x85\u2028\u2029"  # the white space that a parser of YAML or Fluent may drop or replace
_Items = TypeVar("_Items", str, list[int])


class Edit(NamedTuple):
    """The replacement of `text[start:end]` by another text."""

    start: int
    end: int
    replacement: str

    @classmethod
    def insertion(cls, position: int, text: str) -> "Edit":
        return cls(position, position, text)


class FileLine(NamedTuple):
    """One line of a file, and its offsets."""

    text: str  # without the line end
    start: int
    end: int  # before the line end
    next_start: int  # after the line end


class BrokenFileError(InvalidValueError):
    """A file does not follow its format. `line` counts from 1."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message, code="invalid-catalogue")
        self.line = line


class NoCatalogueError(InvalidValueError):
    """A file is valid, but holds something other than a program's strings."""

    def __init__(self, message: str) -> None:
        super().__init__(message, code="not-a-catalogue")


def error_at(content: str, offset: int, message: str) -> BrokenFileError:
    """Return an error that names the line of this offset in a file's content."""
    line = len(LINE_END.findall(content[:offset])) + 1
    return BrokenFileError(line, message)


def split_lines(content: str) -> Iterator[FileLine]:
    """Yield the lines of a file's content. Only CR, LF and CR LF end a line, and the last line may be empty."""
    for match in _LINE.finditer(content):
        yield FileLine(match["text"], start=match.start(), end=match.end("text"), next_start=match.end())


@dataclass
class StringEntry:
    """One string of a file. A reader creates it empty, and builds its text with the `add_...` methods."""

    key: str = ""
    escape: Callable[[str], str] = str  # writes new text in the file's syntax; `str` leaves it as it is
    language: str | None = None  # if the file states it
    direction: str | None = None  # if the file states it
    source_text: str = ""  # the text that was translated
    note: str = ""  # what the file tells the translator
    lock_reason: str | None = None  # why the string must not be changed
    error: BrokenFileError | None = None  # why it cannot be read, in a format that goes on after a broken entry
    is_for_qt: bool = False  # the file states that Qt or KDE fills in placeholders such as %1
    is_letter_spaced: bool = False  # of a subtitle; libass then draws its letters in the order in which they are stored
    protected_ranges: list[tuple[int, int]] = field(default_factory=list)  # offsets that no fix may touch
    # The character `characters[i]` is written at `content[starts[i] : ends[i]]`.
    characters: list[str] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)
    ends: list[int] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.characters)

    def add_literal(self, text: str, start: int) -> None:
        """Append text that the file has without any escape, from the offset `start`."""
        self.characters += text
        self.starts += range(start, start + len(text))
        self.ends += range(start + 1, start + len(text) + 1)

    def add_decoded(self, text: str, start: int, end: int) -> None:
        """Append text that a range of the file stands for as a whole, as an escape or a tag does."""
        is_low_surrogate = "\udc00" <= text <= "\udfff"
        if is_low_surrogate and self.characters and "\ud800" <= self.characters[-1] <= "\udbff":
            # Two escapes that form a surrogate pair are one character.
            self.characters[-1] = join_surrogates(self.characters[-1] + text)
            self.ends[-1] = end
            return
        self.characters += text
        self.starts += [start] * len(text)
        self.ends += [end] * len(text)

    def add_with_escapes(
        self, content: str, start: int, end: int, escapes: re.Pattern[str], decode: Callable[[re.Match[str]], str]
    ) -> None:
        """Append the text of `content[start:end]`. `decode` returns what each match of `escapes` stands for."""
        for match in escapes.finditer(content, start, end):
            self.add_literal(content[start : match.start()], start)
            self.add_decoded(decode(match), *match.span())
            start = match.end()
        self.add_literal(content[start:end], start)

    def add_folded(self, text: str, written: "StringEntry") -> None:
        """Append the text that a library's parser has made of the `written` characters by changing their white space.

        The parser tells no offsets, so each character of the text is matched with the next equal written character.
        """
        written_count = len(written.characters)
        index = 0  # of the next written character
        for character in text:
            if character not in _FOLDED_SPACE:
                while index < written_count and written.characters[index] in _FOLDED_SPACE:
                    index += 1  # the parser has dropped this white space
            # Written white space matches any white space, since a line end may have become a space.
            if index < written_count and written.characters[index] in character + _FOLDED_SPACE:
                self.add_decoded(character, written.starts[index], written.ends[index])
                index += 1
                continue
            if character not in _FOLDED_SPACE:
                self.lock_reason = "its characters cannot be found in the file"
            offset = self._offset_for_unwritten(written, index)
            self.add_decoded(character, offset, offset)

    def _offset_for_unwritten(self, written: "StringEntry", index: int) -> int:
        """Return a nearby offset for a character that the parser has added before the written one at this index."""
        if index > 0:
            return written.ends[index - 1]
        if written.starts:
            return written.starts[0]
        return self.ends[-1] if self.ends else 0

    def protected_indices(self) -> frozenset[int]:
        """Return the indices of the characters that are written within a protected range."""
        return frozenset(
            index
            for start, end in self.protected_ranges
            for index, offset in enumerate(self.starts)
            if start <= offset < end
        )

    def to_file_edits(self, edits: Iterable[Edit]) -> Iterator[Edit]:
        """Convert edits to the text into edits to the file. What is written between two characters stays."""
        for start, end, replacement in edits:
            if start == end:
                yield Edit.insertion(self._insertion_offset(start, replacement), self.escape(replacement))
                continue
            yield Edit(self.starts[start], self.ends[start], self.escape(replacement))
            for index in range(start + 1, end):
                yield Edit(self.starts[index], self.ends[index], "")

    def _insertion_offset(self, index: int, inserted: str) -> int:
        """Return the offset at which to write a control that is inserted before the character at this index.

        Markup or a line end may be written between two characters. The control stays with the text that it is for.
        """
        # A character that takes no space in the file stands for the start of an element.
        is_at_start = index == 0 or self.starts[index - 1] == self.ends[index - 1]
        is_for_next_character = is_at_start or inserted[0] in _OPENING_CONTROLS or self.characters[index - 1].isspace()
        if is_for_next_character and index < len(self.starts):
            return self.starts[index]
        return self.ends[index - 1]


def edited_parts(items: _Items, edits: Iterable[tuple[int, int, _Items]]) -> Iterator[_Items]:
    """Yield the parts of a text or a list after the edits, which are in order and do not overlap."""
    position = 0
    for start, end, replacement in edits:
        yield items[position:start]
        yield replacement
        position = end
    yield items[position:]


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """Return the text after the edits, which are in order and do not overlap."""
    return "".join(edited_parts(text, edits))


def join_surrogates(text: str) -> str:
    """Return the text with each pair of UTF-16 surrogates replaced by the character that it stands for."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")


def make_escaper(escapes: dict[str, str], control_format: str = "") -> Callable[[str], str]:
    """Return a function that writes text with these escapes.

    `control_format` is how a direction control is written from its code point, such as "&#x{:04X};". Without it, a
    control is written as itself.
    """
    table = {}
    if control_format:
        table = {ord(control): control_format.format(ord(control)) for control in CONTROLS}
    table |= {ord(character): escape for character, escape in escapes.items()}
    return lambda text: text.translate(table)
