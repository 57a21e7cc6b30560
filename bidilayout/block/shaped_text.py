"""A text with its levels and glyphs, which depend on no box. Every block of it breaks the same glyphs again."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice
from operator import attrgetter
from typing import Any

from ..bidi.classes import AL, L, R
from ..bidi.paragraph import SEPARATORS, split_paragraphs, truncate_paragraph
from ..bidi.protocols import DirectionalRange
from ..lines.shaped import ShapedParagraph
from ..request.content import Content
from ..request.options import Options
from ..segment.blanks import LINE_SEPARATORS
from ..shaping.drawn_text import drawn_text
from ..shaping.itemize import itemize
from ..shaping.shaper import Shaper
from ..support.errors import LimitError
from ..ucd import BIDI_CLASS

# Each takes a kilobyte or two, however few its characters.
MAX_LINES, MAX_RUNS = 1_000_000, 2_000_000
_MOST_KEPT = 100_000  # characters; HarfBuzz's records of a longer text are let go until it is broken again
_CHANGES = "changes of direction, script or font"
_START = attrgetter("start")
_TYPED_BREAK = re.compile(f"\r\n|[{SEPARATORS}{LINE_SEPARATORS}]")


class ShapedText:
    def __init__(self, content: Content, options: Options) -> None:
        self.content, self._options = content, options
        direction, zones, rtl_starts = options.direction, content.directional_ranges, content.rtl_starts
        if options.vertical and options.orientation == "upright":  # as in CSS, all of it then reads downward
            direction, zones, rtl_starts = "ltr", [DirectionalRange(0, len(content.text), "overrides", "ltr")], ()
        if len(content.text) > MAX_LINES:
            _check_length(content.text)
        self._drawn = drawn_text(content, options.tailoring)
        self.paragraphs = split_paragraphs(content.text, direction, options.tailoring, zones, rtl_starts)
        self.keeps = len(content.text) <= _MOST_KEPT
        self.missing: set[int] = set()  # among what has been shaped
        self._shaped: dict[tuple[int, int], ShapedParagraph] = {}
        # What was measured, and the result. Each box of a chain asks for the same.
        self.last_max_width: tuple[object, float] | None = None
        if len(content.text) > MAX_RUNS:
            runs = sum(len(itemize(own, self._drawn, content, options, [])) for own in self.paragraphs)
            check_count(runs, MAX_RUNS, _CHANGES)

    def shaped(self, start: int, end: int) -> Iterator[ShapedParagraph]:
        """Those of a range, one at a time, so that what is cut off is never shaped. The last stops at `end`."""
        for number in range(bisect_right(self.paragraphs, start, key=_START) - 1 if start else 0, len(self.paragraphs)):
            paragraph = self.paragraphs[number]
            key = number, min(paragraph.end, end)
            if (shaped := self._shaped.get(key)) is None:
                if end < paragraph.end:
                    paragraph = truncate_paragraph(paragraph, end - paragraph.start)
                missing: list[int] = []
                items = itemize(paragraph, self._drawn, self.content, self._options, missing)
                self.missing.update(missing)
                shaper = Shaper(self._drawn, self.content, paragraph.start, paragraph.end)
                shaped = ShapedParagraph(paragraph, items, shaper, self._options)
                if self.keeps:
                    self._shaped[key] = shaped
            yield shaped
            if shaped.end == end:
                return

    def typed_line_start(self, start: int, breaks: int) -> int | None:
        """Return the index after so many typed line breaks from `start` on, or None if no line starts there."""
        if breaks == 0:
            return start
        text = self.content.text
        match = next(islice(_TYPED_BREAK.finditer(text, start), min(breaks - 1, len(text)), None), None)
        return match.end() if match and match.end() < len(text) else None

    def missing_in(self, start: int, end: int) -> list[int]:
        return sorted(self.missing.intersection(range(start, end))) if self.missing else []

    def __getstate__(self) -> dict[str, Any]:
        """HarfBuzz's records cannot be pickled."""
        return vars(self) | {"_shaped": {}}


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise LimitError(f"the text has more than {limit:,} {what}, which is the limit. Split it.")


def _check_length(text: str) -> None:
    """Before any level is resolved."""
    check_count(sum(map(text.count, SEPARATORS)) - text.count("\r\n"), MAX_LINES, "paragraphs")
    if len(text) > MAX_RUNS:
        strong = re.sub(f"[^{L}{R}]+", "", BIDI_CLASS.classify(text).replace(AL, R))
        check_count(strong.count(L + R) + strong.count(R + L) + 1, MAX_RUNS, _CHANGES)
