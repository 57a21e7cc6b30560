"""A string of a file, which knows where each of its characters is written."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from ...bidi.classes import CONTROLS
from ...support.errors import InvalidValueError

Edit = tuple[int, int, str]  # start, end, and what stands there instead
_OPENERS = "\u202a\u202b\u202d\u202e\u2066\u2067\u2068"


class BrokenFileError(InvalidValueError):
    """A file does not follow its format."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


def broken(source: str, offset: int, message: str) -> BrokenFileError:
    return BrokenFileError(len(re.findall("\r\n?|\n", source[:offset])) + 1, message)


@dataclass
class Entry:
    key: str
    escape: Callable[[str], str] = str  # how its format writes new text
    language: str | None = None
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

    def in_file(self, edits: Iterable[Edit]) -> Iterator[Edit]:
        """The edits to the file that make these edits to the text. What stands between two characters stays."""
        for start, end, added in edits:
            if end > start:
                yield self.starts[start], self.ends[start], self.escape(added)
                yield from ((self.starts[index], self.ends[index], "") for index in range(start + 1, end))
                continue
            leads = not start or added[0] in _OPENERS or self.characters[start - 1].isspace()
            place = self.starts[start] if leads and start < len(self.starts) else self.ends[start - 1]
            yield place, place, self.escape(added)


def escaper(special: dict[str, str], control: str = "") -> Callable[[str], str]:
    """Writes the special characters as given, and bidi controls by a format of their code point."""
    table = {ord(character): control.format(ord(character)) for character in CONTROLS if control}
    table |= {ord(character): written for character, written in special.items()}
    return lambda text: text.translate(table)


C_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"}
C_MEANINGS = {"n": "\n", "r": "\r", "t": "\t", "a": "\a", "b": "\b", "f": "\f", "v": "\v"}
