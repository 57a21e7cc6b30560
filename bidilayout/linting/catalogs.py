"""The findings of a file of strings."""

import re
from collections.abc import Collection, Sequence
from functools import partial
from typing import NamedTuple

from ..support.lazy import lazy
from ..typefaces import Font
from .findings import KINDS, Finding, review
from .formats import Edit, Entry, StringFile, direction_of_language
from .messages import Message
from .problems import Context, Problem
from .trials import first_strong, has_right_to_left, words_by_direction

# A string that is only an address or a path is for the program to use, and a mark would break it.
_LOCATION = re.compile(r"(?:[a-z][a-z0-9+]*://|\.{0,2}/)\S+|[a-z0-9_-]+/\S+\.[a-z0-9]{2,4}")


class Located(NamedTuple):
    """A finding, and the string that it is about."""

    finding: Finding
    problem: Problem
    path: str
    line: int
    key: str
    text: str


class CatalogReview:
    def __init__(
        self,
        file: StringFile,
        *,
        direction: str = "auto",
        fonts: Sequence[Font] = (),
        kinds: Collection[str] = KINDS,
        strict: bool = False,
    ) -> None:
        self.file = file
        self.findings: list[Located] = []
        self.changes: dict[int, list[Edit]] = {}  # what mends the faults, by the number of the entry
        self.strings = 0  # that were checked
        is_subtitles = file.format in ("srt", "vtt")
        context = Context(direction, fonts, is_part=is_subtitles or file.format == "text", is_dialogue=is_subtitles)
        for number, entry in enumerate(file.entries):
            if not has_right_to_left(text := entry.text) or (not context.is_part and _LOCATION.fullmatch(text)):
                continue
            self.strings += 1
            own = context._replace(direction=self._direction_of(entry)) if direction == "auto" else context
            findings, mended = review(text, own, kinds, strict, partial(file.can_write, entry))
            for finding, problem in findings:
                line = file.line_of(entry, finding.start)
                self.findings.append(Located(finding, problem, file.path, line, entry.key, text))
            if mended and mended.edits:
                self.changes[number] = mended.edits

    def _direction_of(self, entry: Entry) -> str:
        if known := direction_of_language(entry.language) or direction_of_language(self.file.language):
            return known
        return "rtl" if self._is_right_to_left or _reads_right_to_left(_shown(entry)) else "ltr"

    @lazy
    def _is_right_to_left(self) -> bool:
        """Whether the file as a whole is, so that a string of Latin names with one Hebrew word is too."""
        counts = [words_by_direction(_shown(entry)) for entry in self.file.entries]
        return sum(right for _, right in counts) > 2 * sum(left for left, _ in counts)


def _shown(entry: Entry) -> str:
    return " ".join(passage.shown for passage in Message(entry.text).passages())


def _reads_right_to_left(shown: str) -> bool:
    left_to_right, right_to_left = words_by_direction(shown)
    return right_to_left >= left_to_right or first_strong(shown) == "rtl"
