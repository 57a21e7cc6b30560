"""The entry points of the bidi algorithm: paragraphs with their levels, and lines with their visual order."""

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
from .protocols import DirectionalRange, TailoredClasses, ranges_by_paragraph, ranges_of, tailor
from .reorder import level_runs, order_runs, reset_white_space
from .tailoring import Tailoring, check_tailoring

Direction = Literal["auto", "ltr", "rtl"]
DIRECTIONS: tuple[Direction, ...] = ("auto", "ltr", "rtl")
SEPARATORS = "\n\r\x1c\x1d\x1e\x85\u2029"  # the characters that end a paragraph (class B)
_SEPARATOR = re.compile(f"[{SEPARATORS}](?:(?<=\r)\n)?")  # CR LF is one separator.


class Run(NamedTuple):
    """A range of characters with the same level.

    Attributes:
        start: The index in the paragraph of the first character.
        end: The index after the last character.
        level: The bidi level. At an odd level, the characters are displayed from right to left.
    """

    start: int
    end: int
    level: int


class Line:
    """A range of a paragraph, reordered for display as one line (L1, L2). `Paragraph.line` returns it.

    Attributes:
        start: The index in the paragraph of the line's first character.
        end: The index after the line's last character.
    """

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
        """The runs of the line, from left to right."""
        return list(self._runs)

    @lazy
    def order(self) -> list[int]:
        """The indices of the line's characters in the paragraph, from left to right."""
        order: list[int] = []
        for start, end, level in self._runs:
            order += range(end - 1, start - 1, -1) if level & 1 else range(start, end)
        return order

    def __repr__(self) -> str:
        return f"<bidi.Line {self.start}:{self.end} runs={self._runs}>"


class Paragraph:
    """One paragraph with its resolved levels (P2 to I2). `resolve` and `paragraphs` return it.

    All indices but `start` and `end` count from the paragraph's start.

    Attributes:
        text: The text of the paragraph, with its separator.
        start: The index in the whole text at which the paragraph starts.
        end: The index in the whole text at which it ends.
        level: 0 for a left-to-right paragraph, and 1 for a right-to-left one.
    """

    def __init__(
        self, text: str, start: int, direction: str, tailoring: Tailoring | None, ranges: Sequence[DirectionalRange]
    ) -> None:
        self.text = text
        self.start = start
        self.end = start + len(text)
        # A gap is a place where a tailoring stands for a control that is not in the text, and that affects the order.
        # The key is the index of the character after the control, and the value is the control's level.
        self.gaps: dict[int, int] = {}
        self.tailored = tailored = None if tailoring is None else tailor(text, tailoring, ranges)
        self.classes = BIDI_CLASS.classify(text) if tailored is None else tailored.classes
        if direction != "auto":
            self.level = int(direction == "rtl")
        elif tailored is None:
            self.level = paragraph_level(self.classes)
        else:
            self.level = tailored.first_strong_level()
        if tailoring is None or tailored is None:
            self.level_bytes = resolve_levels(text, self.classes, self.level)
        else:
            self.level_bytes, self.gaps = self._resolve_tailored(tailored, tailoring)

    def _resolve_tailored(self, tailored: TailoredClasses, tailoring: Tailoring) -> tuple[bytes, dict[int, int]]:
        """Resolve the text with the tailoring's controls inserted, and return the text's levels and its gaps."""
        text = tailored.expand(self.text, filler=" ")
        types = tailored.expand(tailored.types)
        levels = resolve_levels(text, types, self.level, tailoring.max_depth, pair_brackets=tailoring.brackets == "n0")
        if tailoring.brackets == "office":
            levels = match_parentheses(text, types, levels, self.level)
        return _remove_inserted_controls(levels, tailored.inserted)

    @lazy
    def levels(self) -> list[int]:
        """The level of every character, controls included, before L1 resets the white space of a line."""
        return list(self.level_bytes)

    def line(self, start: int = 0, end: int | None = None) -> Line:
        """Reorder a range of the paragraph as one line (L1, L2).

        Args:
            start: The index in the paragraph of the line's first character. Default: 0.
            end: The index after its last character. Default: None, for the end of the paragraph.

        Returns:
            A `Line`, with the levels, the runs and the order of the characters.

        Raises:
            InvalidValueError: The range is not within the paragraph.
        """
        length = len(self.text)
        start = validate.integer("start", start, 0, length)
        end = length if end is None else validate.integer("end", end, start, length)
        levels = reset_white_space(self.classes[start:end], self.level_bytes[start:end], self.level)
        runs = [Run(start + run_start, start + run_end, level) for run_start, run_end, level in level_runs(levels)]
        if self.gaps:
            runs = [part for run in runs for part in self._split_at_gaps(run)]
        order = order_runs([run.start for run in runs], [run.level for run in runs], self.gaps)
        return Line(start, levels, [runs[position] for position in order])

    def _split_at_gaps(self, run: Run) -> list[Run]:
        inner_gaps = [index for index in range(run.start + 1, run.end) if index in self.gaps]
        return [Run(start, end, run.level) for start, end in pairwise([run.start, *inner_gaps, run.end])]

    def __repr__(self) -> str:
        return f"<bidi.Paragraph {validate.short_repr(self.text)} level={self.level}>"


def _remove_inserted_controls(expanded_levels: bytes, inserted: dict[int, str]) -> tuple[bytes, dict[int, int]]:
    """Return the levels without those of the inserted controls, and the gaps that these controls leave."""
    levels = bytearray()
    control_levels = {}
    position = 0  # in `expanded_levels`
    for index, controls in inserted.items():
        controls_start = position + index - len(levels)
        levels += expanded_levels[position:controls_start]
        position = controls_start + len(controls)
        control_levels[index] = min(expanded_levels[controls_start:position])
    levels += expanded_levels[position:]
    # A control affects the order of its two neighbours only if its level is lower than both of theirs.
    gaps = {
        index: level
        for index, level in control_levels.items()
        if 0 < index < len(levels) and level < min(levels[index - 1], levels[index])
    }
    return bytes(levels), gaps


def resolve(text: str, direction: Direction = "auto", tailoring: Tailoring | str | None = None) -> Paragraph:
    """Resolve the bidi levels of a text as one paragraph.

    A paragraph separator inside the text ends all embeddings, but the direction stays the same after it.

    Args:
        text: The text in logical order.
        direction: "ltr", "rtl", or "auto" for the direction of the first strong character. Default: "auto".
        tailoring: Changes to the algorithm: a `Tailoring`, or a string such as "codes". Default: None.

    Returns:
        A `Paragraph`. Its method `line` gives the visual order.

    Raises:
        InvalidTypeError: An argument has the wrong type.
        InvalidValueError: An argument has a value that cannot be used.

    Example:
        >>> from bidilayout import bidi
        >>> text = "אב cd"
        >>> paragraph = bidi.resolve(text)
        >>> paragraph.levels, paragraph.line().order
        ([1, 1, 1, 2, 2], [3, 4, 2, 1, 0])
    """
    _check_arguments(text, direction)
    tailoring = check_tailoring("tailoring", tailoring)
    ranges = ranges_by_paragraph(ranges_of(tailoring), [0], len(text))[0] if tailoring else []
    return Paragraph(text, 0, direction, tailoring, ranges)


def paragraphs(text: str, direction: Direction = "auto", tailoring: Tailoring | str | None = None) -> list[Paragraph]:
    """Split a text into paragraphs (P1), and resolve the bidi levels of each one.

    Args:
        text: The text in logical order.
        direction: "ltr", "rtl", or "auto" for the first strong character of each paragraph. Default: "auto".
        tailoring: Changes to the algorithm: a `Tailoring`, or a string such as "codes". Default: None.

    Returns:
        A list of `Paragraph` objects, each of which includes its separator. An empty text has none.

    Raises:
        InvalidTypeError: An argument has the wrong type.
        InvalidValueError: An argument has a value that cannot be used.
    """
    _check_arguments(text, direction)
    tailoring = check_tailoring("tailoring", tailoring)
    return split_paragraphs(text, direction, tailoring) if text else []


def split_paragraphs(
    text: str,
    direction: str,
    tailoring: Tailoring | None,
    extra_ranges: Sequence[DirectionalRange] = (),
    rtl_starts: Collection[int] = (),
) -> list[Paragraph]:
    """Do the work of `paragraphs` for arguments that are checked already. Empty text gives one empty paragraph.

    `extra_ranges` has directional ranges to apply besides the tailoring's. If there are any, or if there is a
    tailoring, the paragraphs that start at an index in `rtl_starts` run from right to left.
    """
    if tailoring is None and not extra_ranges and not _SEPARATOR.search(text):
        return [Paragraph(text, 0, direction, None, ())]
    starts = [0, *(separator.end() for separator in _SEPARATOR.finditer(text) if separator.end() < len(text))]
    bounds = pairwise([*starts, len(text)])
    if tailoring is None and not extra_ranges:
        return [Paragraph(text[start:end], start, direction, None, ()) for start, end in bounds]
    tailoring = tailoring or Tailoring()
    paragraph_ranges = ranges_by_paragraph([*ranges_of(tailoring), *extra_ranges], starts, len(text))
    return [
        Paragraph(text[start:end], start, "rtl" if start in rtl_starts else direction, tailoring, ranges)
        for (start, end), ranges in zip(bounds, paragraph_ranges)
    ]


def truncate_paragraph(paragraph: Paragraph, length: int) -> Paragraph:
    """Return the first `length` characters of a paragraph, with the levels that they have in the full paragraph."""
    head = copy(paragraph)
    head.text = paragraph.text[:length]
    head.classes = paragraph.classes[:length]
    head.level_bytes = paragraph.level_bytes[:length]
    head.end = paragraph.start + length
    head.gaps = {index: level for index, level in paragraph.gaps.items() if index < length}
    return head


def _check_arguments(text: object, direction: object) -> None:
    validate.text("text", text)
    validate.choice("direction", direction, DIRECTIONS)
