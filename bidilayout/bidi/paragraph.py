"""Paragraphs with their levels, and lines with their order."""

import re
from collections.abc import Collection, Sequence
from copy import copy
from itertools import pairwise
from typing import Literal, NamedTuple

from ..support import validate
from ..support.lazy import lazy
from ..ucd import BIDI_CLASS
from .explicit import paragraph_level
from .levels import resolve_levels
from .office import match_parentheses
from .protocols import DirectionalRange, Tailored, distribute, tailor, zones_of
from .reorder import level_runs, order_runs, reset_white_space
from .tailoring import Tailoring, check_tailoring

Direction = Literal["auto", "ltr", "rtl"]
DIRECTIONS: tuple[Direction, ...] = ("auto", "ltr", "rtl")
SEPARATORS = "\n\r\x1c\x1d\x1e\x85\u2029"  # class B
_SEPARATOR = re.compile(f"[{SEPARATORS}](?:(?<=\r)\n)?")


class Run(NamedTuple):
    """Characters at one level. At an odd level they are shown from right to left."""

    start: int
    end: int
    level: int


class Line:
    """A range of a paragraph after L1 and L2."""

    def __init__(self, start: int, levels: bytes, runs: list[Run]) -> None:
        self.start = start
        self.end = start + len(levels)
        self._levels = levels
        self._runs = runs

    @lazy
    def levels(self) -> list[int]:
        """The level of each character from `start` to `end`."""
        return list(self._levels)

    @lazy
    def runs(self) -> list[Run]:
        """From left to right."""
        return list(self._runs)

    @lazy
    def order(self) -> list[int]:
        """The paragraph's indices from left to right."""
        order: list[int] = []
        for start, end, level in self._runs:
            order += range(end - 1, start - 1, -1) if level & 1 else range(start, end)
        return order

    def __repr__(self) -> str:
        return f"<bidi.Line {self.start}:{self.end} runs={self._runs}>"


class Paragraph:
    """One paragraph after P2 to I2. Indices count from its own start, which is at `start` in the text."""

    def __init__(
        self, text: str, start: int, direction: str, tailoring: Tailoring | None, zones: Sequence[DirectionalRange]
    ) -> None:
        self.text = text
        self.start = start
        self.end = start + len(text)
        self.gaps: dict[int, int] = {}
        self.tailored = tailored = None if tailoring is None else tailor(text, tailoring, zones)
        self.classes = BIDI_CLASS.classify(text) if tailored is None else tailored.classes
        if direction != "auto":
            self.level = int(direction == "rtl")
        else:
            self.level = paragraph_level(self.classes) if tailored is None else tailored.first_strong_level()
        if tailoring is None or tailored is None:
            self.level_bytes = resolve_levels(text, self.classes, self.level)
        else:
            self.level_bytes = self._resolve_tailored(tailored, tailoring)

    def _resolve_tailored(self, tailored: Tailored, tailoring: Tailoring) -> bytes:
        text, types = tailored.expand(self.text, " "), tailored.expand(tailored.types)
        expanded = resolve_levels(text, types, self.level, tailoring.max_depth, tailoring.brackets == "n0")
        if tailoring.brackets == "office":
            expanded = match_parentheses(text, types, expanded, self.level)
        levels = bytearray()
        done = 0
        for index, controls in tailored.inserted.items():
            position = done + index - len(levels)
            levels += expanded[done:position]
            done = position + len(controls)
            self.gaps[index] = min(expanded[position:done])
        levels += expanded[done:]
        # A control orders its neighbours only if it is lower than both.
        self.gaps = {
            index: level
            for index, level in self.gaps.items()
            if 0 < index < len(levels) and level < min(levels[index - 1], levels[index])
        }
        return bytes(levels)

    @lazy
    def levels(self) -> list[int]:
        """A level for every index, controls included, before L1."""
        return list(self.level_bytes)

    def line(self, start: int = 0, end: int | None = None) -> Line:
        """L1 and L2 for one line; by default the whole paragraph."""
        length = len(self.text)
        start = validate.integer("start", start, 0, length)
        end = length if end is None else validate.integer("end", end, start, length)
        levels = reset_white_space(self.classes[start:end], self.level_bytes[start:end], self.level)
        runs = [Run(start + first, start + last, level) for first, last, level in level_runs(levels)]
        if self.gaps:
            runs = [
                Run(first, last, run.level)
                for run in runs
                for first, last in pairwise([run.start, *self._gaps_inside(run), run.end])
            ]
        order = order_runs([run.start for run in runs], [run.level for run in runs], self.gaps)
        return Line(start, levels, [runs[position] for position in order])

    def _gaps_inside(self, run: Run) -> list[int]:
        return [index for index in range(run.start + 1, run.end) if index in self.gaps]

    def __repr__(self) -> str:
        return f"<bidi.Paragraph {validate.short_repr(self.text)} level={self.level}>"


def resolve(text: str, direction: Direction = "auto", tailoring: Tailoring | str | None = None) -> Paragraph:
    """The levels of one paragraph. Separators inside it end its embeddings but not its direction."""
    _check(text, direction)
    tailoring = check_tailoring("tailoring", tailoring)
    zones = distribute(zones_of(tailoring), [0], len(text))[0] if tailoring else []
    return Paragraph(text, 0, direction, tailoring, zones)


def paragraphs(text: str, direction: Direction = "auto", tailoring: Tailoring | str | None = None) -> list[Paragraph]:
    """P1: the paragraphs of a text, each with its separator and its own direction."""
    _check(text, direction)
    tailoring = check_tailoring("tailoring", tailoring)
    return split_paragraphs(text, direction, tailoring) if text else []


def split_paragraphs(
    text: str,
    direction: str,
    tailoring: Tailoring | None,
    more_zones: Sequence[DirectionalRange] = (),
    rtl_starts: Collection[int] = (),
) -> list[Paragraph]:
    """As `paragraphs`, for checked arguments. Empty text is one empty paragraph.

    Among paragraphs that have zones, those that start at `rtl_starts` run from right to left.
    """
    if tailoring is None and not more_zones and not _SEPARATOR.search(text):
        return [Paragraph(text, 0, direction, None, ())]
    starts = [0, *(separator.end() for separator in _SEPARATOR.finditer(text) if separator.end() < len(text))]
    if tailoring is None and not more_zones:
        return [Paragraph(text[a:b], a, direction, None, ()) for a, b in pairwise([*starts, len(text)])]
    tailoring = tailoring or Tailoring()
    shares = distribute([*zones_of(tailoring), *more_zones], starts, len(text))
    return [
        Paragraph(text[start:end], start, "rtl" if start in rtl_starts else direction, tailoring, zones)
        for (start, end), zones in zip(pairwise([*starts, len(text)]), shares)
    ]


def truncate_paragraph(paragraph: Paragraph, length: int) -> Paragraph:
    """Its beginning, with the levels that the whole gives it."""
    head = copy(paragraph)
    head.text, head.classes, head.level_bytes = head.text[:length], head.classes[:length], head.level_bytes[:length]
    head.end, head.gaps = head.start + length, {index: own for index, own in head.gaps.items() if index < length}
    return head


def _check(text: object, direction: object) -> None:
    validate.text("text", text)
    validate.choice("direction", direction, DIRECTIONS)
