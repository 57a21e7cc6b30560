"""A text with its bidi levels and its glyphs. They depend on no box, so every block of the text shares them."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice
from operator import attrgetter
from typing import Any

from ..bidi import Paragraph
from ..bidi.classes import AL, L, R
from ..bidi.paragraph import SEPARATORS, split_paragraphs, truncate_paragraph
from ..bidi.protocols import DirectionalRange
from ..lines.paragraph_glyphs import ParagraphGlyphs, shape_paragraph
from ..request.content import Content
from ..request.options import Options
from ..segment.blanks import LINE_SEPARATORS
from ..shaping.drawn_text import drawn_text
from ..shaping.itemize import itemize
from ..shaping.runs import TextItem
from ..shaping.shaper import Shaper
from ..support.errors import LimitError
from ..ucd import BIDI_CLASS

# Each line and each run takes a kilobyte or two of memory, however few characters it has.
MAX_LINES = 1_000_000
MAX_RUNS = 2_000_000
# HarfBuzz's records take much memory, so those of a longer text are kept only if it will be broken again.
_MAX_CHARACTERS_ALWAYS_CACHED = 100_000
_OVERFLOWS_THAT_BREAK_AGAIN = ("flow", "shrink", "shrink-ellipsis")
_RUNS_IN_PLAIN_WORDS = "changes of direction, script or font"
_START = attrgetter("start")
_TYPED_BREAK = re.compile(f"\r\n|[{SEPARATORS}{LINE_SEPARATORS}]")


class ShapedText:
    """A text whose paragraphs are shaped when a layout first reaches them. `options` are those of its first box."""

    def __init__(self, content: Content, options: Options) -> None:
        text = content.text
        self.content = content
        self.options = options
        direction = options.direction
        directional_ranges = content.directional_ranges
        rtl_starts = content.rtl_starts
        if options.vertical and options.orientation == "upright":
            # As in CSS, upright text always reads downward, whatever its script.
            direction = "ltr"
            directional_ranges = [DirectionalRange(0, len(text), "overrides", "ltr")]
            rtl_starts = ()
        if len(text) > MAX_LINES:
            _check_limits_early(text)
        self._drawn_text = drawn_text(content, options.tailoring)
        self.paragraphs = split_paragraphs(text, direction, options.tailoring, directional_ranges, rtl_starts)
        self._missing: set[int] = set()  # the indices of characters that no font has, in what has been shaped so far
        # The key is the number of a paragraph, and the index up to which it is shaped.
        self._glyph_cache: dict[tuple[int, int], ParagraphGlyphs] = {}
        self._caches_glyphs = (
            len(text) <= _MAX_CHARACTERS_ALWAYS_CACHED
            or options.overflow in _OVERFLOWS_THAT_BREAK_AGAIN
            or options.region is not None
        )
        # The items that were made in advance, and their missing characters, until their paragraph is shaped.
        self._counted_items: dict[int, tuple[list[TextItem], list[int]]] = {}
        # The arguments and the result of the last measurement of `max_width`. Each box of a chain asks for the same.
        self.last_max_width: tuple[object, float] | None = None
        if len(text) > MAX_RUNS:
            self.itemize_in_advance()

    def itemize_in_advance(self) -> list[int]:
        """Choose the fonts of the whole text without shaping it, and return the indices of characters that have none.

        Raise LimitError if the text has too many runs.
        """
        run_count = 0
        all_missing = []
        for number, paragraph in enumerate(self.paragraphs):
            missing: list[int] = []
            items = itemize(paragraph, self._drawn_text, self.content, self.options, missing)
            self._counted_items[number] = items, missing
            run_count += len(items)
            check_count(run_count, MAX_RUNS, _RUNS_IN_PLAIN_WORDS)
            all_missing += missing
        return sorted(set(all_missing))

    def prepare_for_reflow(self) -> None:
        """Keep the glyphs of every paragraph from now on, however long the text is, because it is broken again."""
        self._caches_glyphs = True

    def paragraph_glyphs(self, start: int, end: int) -> Iterator[ParagraphGlyphs]:
        """Yield the glyphs of the paragraphs that hold the text from `start` to `end`. The last stops at `end`.

        They are shaped one at a time, so that text which is cut off is never shaped.
        """
        first_number = bisect_right(self.paragraphs, start, key=_START) - 1 if start else 0
        for number in range(first_number, len(self.paragraphs)):
            paragraph = self.paragraphs[number]
            key = number, min(paragraph.end, end)
            glyphs = self._glyph_cache.get(key)
            if glyphs is None:
                glyphs = self._shape(number, paragraph, end)
                if self._caches_glyphs:
                    self._glyph_cache[key] = glyphs
            yield glyphs
            if glyphs.end == end:
                return

    def _shape(self, number: int, paragraph: Paragraph, end: int) -> ParagraphGlyphs:
        """Shape the paragraph with this number, but not past the index `end`."""
        counted = None
        if end < paragraph.end:
            paragraph = truncate_paragraph(paragraph, end - paragraph.start)
        else:
            counted = self._counted_items.pop(number, None)
        if counted:
            items, missing = counted
        else:
            missing = []
            items = itemize(paragraph, self._drawn_text, self.content, self.options, missing)
        self._missing.update(missing)
        return shape_paragraph(paragraph, items, Shaper(self._drawn_text, self.content, paragraph.start, paragraph.end))

    def typed_line_start(self, start: int, breaks: int) -> int | None:
        """Return the index after so many typed line breaks from `start` on, or None if no line starts there."""
        if breaks == 0:
            return start
        text = self.content.text
        breaks_to_skip = min(breaks - 1, len(text))  # islice() refuses a huge number
        match = next(islice(_TYPED_BREAK.finditer(text, start), breaks_to_skip, None), None)
        return match.end() if match and match.end() < len(text) else None

    def missing_in(self, start: int, end: int) -> list[int]:
        """Return the indices of the characters that no font has, in a range that has been shaped."""
        return sorted(self._missing.intersection(range(start, end))) if self._missing else []

    def __getstate__(self) -> dict[str, Any]:
        """Leave the caches out of a pickle. HarfBuzz's records cannot be pickled, and all can be made again."""
        return vars(self) | {"_glyph_cache": {}, "_counted_items": {}}


def check_count(count: int, limit: int, what: str) -> None:
    """Raise LimitError if the text has more than `limit` of something. `what` names that in the plural."""
    if count > limit:
        raise LimitError(f"the text has more than {limit:,} {what}, which is the limit. Split it.")


def _check_limits_early(text: str) -> None:
    """Raise LimitError if the characters alone show too many paragraphs or runs, before any level is resolved."""
    paragraph_breaks = sum(map(text.count, SEPARATORS)) - text.count("\r\n")
    check_count(paragraph_breaks, MAX_LINES, "paragraphs")
    if len(text) > MAX_RUNS:
        strong_classes = re.sub(f"[^{L}{R}]+", "", BIDI_CLASS.classify(text).replace(AL, R))
        direction_changes = strong_classes.count(L + R) + strong_classes.count(R + L)
        check_count(direction_changes + 1, MAX_RUNS, _RUNS_IN_PLAIN_WORDS)
