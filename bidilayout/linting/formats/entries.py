"""A string of a file, which knows where each of its characters is written."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from ...bidi.classes import CONTROLS
from ...support.errors import InvalidValueError

Edit = tuple[int, int, str]  # start, end, and what stands there instead
_Items = TypeVar("_Items", str, list[int])
_OPENERS = "\u202a\u202b\u202d\u202e\u2066\u2067\u2068"
_FOLDED = " \t\r\n\x85\u2028\u2029"


class BrokenFileError(InvalidValueError):
    """A file does not follow its format."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


class NoCatalogueError(InvalidValueError):
    """A sound file that holds something other than a program's strings."""


def broken(source: str, offset: int, message: str) -> BrokenFileError:
    return BrokenFileError(len(re.findall("\r\n?|\n", source[:offset])) + 1, message)


@dataclass
class StringEntry:
    key: str
    escape: Callable[[str], str] = str  # how its format writes new text
    language: str | None = None
    direction: str | None = None  # where the file states it
    source: str = ""  # the text that was translated
    note: str = ""  # what the file tells the translator
    lock: str | None = None  # why it must not be changed
    error: BrokenFileError | None = None  # why it cannot be read, in a format that goes on after a broken entry
    is_letter_spaced: bool = False  # of a subtitle; libass then draws its letters in the order in which they are stored
    sealed: list[tuple[int, int]] = field(default_factory=list)  # ranges of the file that must not be touched
    characters: list[str] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)
    ends: list[int] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.characters)

    def add_plain(self, text: str, start: int) -> None:
        """Text that is written as it is."""
        self.characters += text
        self.starts += range(start, start + len(text))
        self.ends += range(start + 1, start + len(text) + 1)

    def add_escaped(self, text: str, start: int, end: int) -> None:
        """Text that the range stands for as a whole."""
        if "\udc00" <= text <= "\udfff" and self.characters and "\ud800" <= self.characters[-1] <= "\udbff":
            pair = self.characters[-1] + text
            self.characters[-1] = pair.encode("utf-16", "surrogatepass").decode("utf-16")
            self.ends[-1] = end
            return
        self.characters += text
        self.starts += [start] * len(text)
        self.ends += [end] * len(text)

    def add(
        self, source: str, start: int, end: int, escapes: re.Pattern[str], meaning: Callable[[re.Match[str]], str]
    ) -> None:
        for match in escapes.finditer(source, start, end):
            self.add_plain(source[start : match.start()], start)
            self.add_escaped(meaning(match), *match.span())
            start = match.end()
        self.add_plain(source[start:end], start)

    def add_folded(self, text: str, written: "StringEntry") -> None:
        """What a parser made of the written characters, by changing only their white space."""
        index = 0
        for character in text:
            while character not in _FOLDED and index < len(written.starts) and written.characters[index] in _FOLDED:
                index += 1
            own = written.characters[index] if index < len(written.starts) else ""
            if own == character or (own and own in _FOLDED):
                self.add_escaped(character, written.starts[index], written.ends[index])
                index += 1
                continue
            if character not in _FOLDED:
                self.lock = "its characters cannot be found in the file"
            place = (written.ends[index - 1 : index] or written.starts[:1] or self.ends[-1:] or [0])[0]
            self.add_escaped(character, place, place)

    def sealed_indices(self) -> frozenset[int]:
        places = list(enumerate(self.starts)) if self.sealed else []
        return frozenset(index for start, end in self.sealed for index, place in places if start <= place < end)

    def in_file(self, edits: Iterable[Edit]) -> Iterator[Edit]:
        """The edits to the file that make these edits to the text. What stands between two characters stays."""
        for start, end, added in edits:
            if end > start:
                yield self.starts[start], self.ends[start], self.escape(added)
                yield from ((self.starts[index], self.ends[index], "") for index in range(start + 1, end))
                continue
            is_first = not start or self.starts[start - 1] == self.ends[start - 1]  # of all, or within an element
            leads = is_first or added[0] in _OPENERS or self.characters[start - 1].isspace()
            place = self.starts[start] if leads and start < len(self.starts) else self.ends[start - 1]
            yield place, place, self.escape(added)


def edited_parts(items: _Items, edits: Iterable[tuple[int, int, _Items]]) -> Iterator[_Items]:
    """Yield the parts of a text or a list after the edits, which are in order and do not overlap."""
    done = 0
    for start, end, added in edits:
        yield items[done:start]
        yield added
        done = end
    yield items[done:]


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """Return the text after the edits, which are in order and do not overlap."""
    return "".join(edited_parts(text, edits))


def escaper(special: dict[str, str], control: str = "") -> Callable[[str], str]:
    """Writes the special characters as given, and bidi controls by a format of their code point."""
    table = {ord(character): control.format(ord(character)) for character in CONTROLS if control}
    table |= {ord(character): written for character, written in special.items()}
    return lambda text: text.translate(table)


C_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"}
C_MEANINGS = {"n": "\n", "r": "\r", "t": "\t", "a": "\a", "b": "\b", "f": "\f", "v": "\v"}
