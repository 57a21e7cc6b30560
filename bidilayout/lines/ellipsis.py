"""Cutting the last line that is shown, and putting an ellipsis in place of what is cut.

The text before the ellipsis is the *head*. With `ellipsis_at="start"` or `"middle"`, the end of the whole text follows
the ellipsis, and is called the *tail*. Both are cut from the glyphs of their paragraphs, so they keep their bidi levels
and their joining forms.

The `__init__.py` of this package defines drafts, flows, runs, levels, regions and rows.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import replace

from ..segment.blanks import BLANKS
from ..shaping.runs import GlyphRun
from ..shaping.spacing import CURSIVE_SCRIPTS, widen_clusters
from .draft import Draft, draft_line
from .flow import Flow
from .greedy import furthest_end
from .line_heights import ascent_and_descent_of_draft
from .shaped import RESHAPING_ALLOWANCE, ShapedParagraph
from .widths import EPSILON


def with_ellipsis(line: Draft, flow: Flow) -> Draft:
    """Return a line from the same start that holds as much as fits together with the ellipsis.

    The new line may hold more text than `line`, because it need not end between words. If nothing fits, it holds
    only the ellipsis.
    """
    ellipsis_at = flow.options.ellipsis_at
    if ellipsis_at in ("start", "middle"):
        cutter = _InnerCutter(line, flow)
        cut_line = cutter.cut_at_start() if ellipsis_at == "start" else cutter.cut_in_middle()
        if cut_line:
            return cut_line
    ends = [] if ellipsis_at == "start" else _grapheme_ends(line)
    if ellipsis_at == "word":
        ends += _word_ends(line, limit=max(ends, default=line.start))  # These are tried first.
    for end in reversed(ends):
        candidate = ending_in_ellipsis(line, end)
        if _fits(candidate, flow, may_be_taller=end > line.end):
            return candidate
    return ending_in_ellipsis(line, line.start)


def ending_in_ellipsis(line: Draft, end: int) -> Draft:
    """Return the line with its text up to `end`, and then the ellipsis at the bidi level of the paragraph."""
    paragraph = line.paragraph
    head = draft_line(paragraph, line.start, end, is_last=True, indent=line.indent)
    ellipsis = paragraph.shape_inserted(paragraph.options.ellipsis, end, level=paragraph.glyphs.level, cluster=end)
    cut_line = head.with_runs(head.runs + ellipsis)
    cut_line.length = line.length
    cut_line.place = line.place
    return cut_line


def _fits(line: Draft, flow: Flow, *, may_be_taller: bool) -> bool:
    """Return whether a cut line fits. Added text may bring a taller font, but a row of a region cannot grow."""
    if line.is_too_long:
        return False
    if line.place is None or not may_be_taller:
        return True
    text_runs = [run for run in line.runs if not run.item.inserted]
    height = sum(ascent_and_descent_of_draft(replace(line, runs=text_runs), flow.text_middle))
    row_height = line.place.high - line.place.low
    return height <= row_height + EPSILON


def _grapheme_ends(line: Draft) -> list[int]:
    """Return the indices at which a head could end, in rising order. It never ends in white space."""
    paragraph = line.paragraph
    limit = paragraph.glyphs.row_end(line.start)
    if line.length is not None:
        limit = furthest_end(paragraph, line.start, limit, line.length, line.indent)
    # Some text must be left out, or the ellipsis would stand for nothing.
    limit = min(limit, len(paragraph.text) - 1)
    all_ends = paragraph.opportunities.grapheme_ends
    ends = all_ends[bisect_right(all_ends, line.start) : bisect_right(all_ends, limit)]
    return [end for end in ends if paragraph.text[end - 1] not in BLANKS]


def _word_ends(line: Draft, limit: int) -> list[int]:
    """Return the indices up to `limit` at which a word ends. A line could end there without a hyphen."""
    paragraph = line.paragraph
    breaks = paragraph.opportunities.between_words
    # The break of the last word lies after the white space that follows it, and so it may lie after `limit`.
    breaks = breaks[bisect_right(breaks, line.start) : bisect_right(breaks, limit) + 1]
    takes_hyphen = paragraph.opportunities.takes_hyphen
    ends = [paragraph.glyphs.visible_end(line.start, index) for index in breaks if not takes_hyphen(index)]
    return [end for end in ends if line.start < end <= limit]


def _count_until(condition: Callable[[int], bool], indices: list[int]) -> int:
    """Return how many of the indices come before the first one that meets the condition.

    All later indices must meet it too. The results then go from False (0) to True (1), so they can be bisected.
    """
    return bisect_left(indices, 1, key=condition)


def _last_end_before(is_too_far: Callable[[int], bool], ends: list[int]) -> int:
    """Return the last of the rising ends that is not too far. The first end is always accepted."""
    return ends[_count_until(is_too_far, ends[1:])]


class _InnerCutter:
    """Makes a line that ends with the end of the whole text. The tail comes from the text's last typed line."""

    def __init__(self, line: Draft, flow: Flow) -> None:
        assert flow.paragraph_at is not None
        self._line = line
        self._flow = flow
        self._text = line.paragraph.text
        self._tail_end = len(self._text.rstrip(BLANKS))
        is_in_same_paragraph = self._tail_end <= line.paragraph.end
        self._tail_paragraph = line.paragraph if is_in_same_paragraph else flow.paragraph_at(self._tail_end - 1)
        self._tail_starts = self._find_tail_starts()

    def _find_tail_starts(self) -> list[int]:
        """Return the indices at which the tail could start, in rising order. It never starts with white space."""
        glyphs = self._tail_paragraph.glyphs
        row_start = glyphs.row_start(self._tail_end - 1)
        starts = [glyphs.start, *self._tail_paragraph.opportunities.grapheme_ends]
        starts = starts[bisect_left(starts, row_start) : bisect_left(starts, self._tail_end)]
        if self._line.length is not None:
            # A tail that starts more than a line's length before its end cannot fit, so it is not tried.
            allowance = RESHAPING_ALLOWANCE * glyphs.run_at(self._tail_end - 1).size
            least_advance = glyphs.advance_to(self._tail_end) - self._line.length - allowance
            starts = starts[bisect_left(starts, least_advance, key=glyphs.advance_to) :]
        return [start for start in starts if self._text[start] not in BLANKS]

    def cut_at_start(self) -> Draft | None:
        """Return the ellipsis and the longest tail that fits, or None if none does."""
        tail_start = self._longest_tail(self._line.start)
        return None if tail_start is None else self._join(self._line.start, tail_start)

    def cut_in_middle(self) -> Draft | None:
        """Return a head and a tail of about equal width around the ellipsis, or None if no tail fits."""
        line = self._line
        ends = [line.start, *_grapheme_ends(line)]
        ellipsis_width = ending_in_ellipsis(line, line.start).width

        def takes_more_than_half(end: int) -> bool:
            if line.length is None:
                return False
            width_with_ellipsis = ending_in_ellipsis(line, end).width
            # This is the width of the head, the ellipsis, and a tail that is as wide as the head.
            symmetric_width = 2 * width_with_ellipsis - ellipsis_width
            return symmetric_width > line.length - line.indent

        head_end = _last_end_before(takes_more_than_half, ends)
        tail_start = self._longest_tail(head_end)
        if tail_start is None:
            head_end = line.start  # The last grapheme needs more than half of the line.
            tail_start = self._longest_tail(head_end)
        if tail_start is None:
            return None

        # The head takes what the tail has left.
        ends = ends[ends.index(head_end) : bisect_left(ends, tail_start)]
        head_end = _last_end_before(lambda end: not self._both_fit(end, tail_start), ends)
        return self._join(head_end, tail_start)

    def _longest_tail(self, head_end: int) -> int | None:
        """Return the start of the longest tail that fits after a head, or None. Some text is always left out."""
        starts = self._tail_starts[bisect_right(self._tail_starts, head_end) :]
        number = _count_until(lambda start: self._both_fit(head_end, start), starts)
        return starts[number] if number < len(starts) else None

    def _both_fit(self, head_end: int, tail_start: int) -> bool:
        joined = self._join(head_end, tail_start)
        tabs_of_tail = [(tab, alignment) for tab, alignment in joined.tabs_with_alignments() if tab.start >= tail_start]
        if tabs_of_tail:
            # The text must not fill the tab before an aligned field, or a title would touch its page number.
            tab, alignment = tabs_of_tail[0]
            if alignment != "start" and tab.width < self._tail_paragraph.tab_stops.min_gap - EPSILON:
                return False
        return _fits(joined, self._flow, may_be_taller=True)

    def _join(self, head_end: int, tail_start: int) -> Draft:
        """Return the line that has the ellipsis in place of the text from `head_end` to `tail_start`."""
        line = self._line
        paragraph = line.paragraph
        if self._tail_paragraph is paragraph:
            level = self._lowest_level(head_end, tail_start)
        else:
            has_head = head_end > line.start
            paragraph = _TwoParagraphs(line.paragraph, self._tail_paragraph, has_head=has_head)
            level = paragraph.glyphs.level
        head = line.paragraph.cut_runs(line.start, head_end, line.indent)
        ellipsis = line.paragraph.shape_inserted(paragraph.options.ellipsis, head_end, level=level, cluster=head_end)
        tail = self._tail_paragraph.cut_runs(tail_start, self._tail_end)
        runs = head + _with_space_for_joins(ellipsis, head, tail)
        # The tail is cut once more, because the widths of its tabs depend on where it starts in the line.
        used = line.indent + sum(run.width for run in runs)
        runs += self._tail_paragraph.cut_runs(tail_start, self._tail_end, used)
        joined = replace(
            line,
            paragraph=paragraph,
            visible_end=self._tail_end,
            end=len(self._text),
            is_last=True,
            splits_word=False,
            overflows=False,
            omitted=range(head_end, tail_start),
        )
        return joined.with_runs(runs)

    def _lowest_level(self, start: int, end: int) -> int:
        """Return the lowest bidi level in a range of the line's paragraph.

        Under rule L2, the lowest level between two characters decides which of them stands on the left. So with an
        ellipsis of this level, the head and the tail stand as they would in the whole line.
        """
        glyphs = self._line.paragraph.glyphs
        if glyphs.row_end(start) <= end:
            return glyphs.level
        runs = glyphs.runs[bisect_right(glyphs.run_starts, start) - 1 : bisect_left(glyphs.run_starts, end)]
        # Gaps are bidi controls that have a level, but are not in the text (see `ParagraphGlyphs.gaps`).
        levels_of_gaps = [level for index, level in (glyphs.gaps or {}).items() if start < index < end]
        return min([run.level for run in runs] + levels_of_gaps)


def _with_space_for_joins(ellipsis: list[GlyphRun], head: list[GlyphRun], tail: list[GlyphRun]) -> list[GlyphRun]:
    """Return a right-to-left ellipsis with space for the joining strokes of the letters on both sides of it.

    Such a stroke reaches into the letter that was cut off. In Nastaliq, the style of Urdu, it would hide a dot.
    """
    if len(ellipsis) != 1 or not ellipsis[0].backward or not ellipsis[0].ids:
        return ellipsis
    [run] = ellipsis
    before = _overhang(head[-1], at_start=False) if head and head[-1].level == run.level else 0.0
    after = _overhang(tail[0], at_start=True) if tail[0].level == run.level else 0.0
    if not before and not after:
        return ellipsis
    last_glyph = len(run.ids) - 1
    # An addition is a range of glyphs, and the font units to add before and after it.
    before_first_glyph = (0, 1, before / run.scale, 0.0)
    after_last_glyph = (last_glyph, last_glyph + 1, 0.0, after / run.scale)
    return [widen_clusters(run, [before_first_glyph, after_last_glyph])]


def _overhang(run: GlyphRun, *, at_start: bool) -> float:
    """Return how many pixels the first or the last letter of a cursive right-to-left run reaches out of the run."""
    letters = [glyph for glyph in range(len(run.ids)) if run.advance(glyph)]
    if run.item.script not in CURSIVE_SCRIPTS or not letters:
        return 0.0
    glyph = letters[0] if at_start else letters[-1]
    ink_left, _, ink_right, _ = run.item.font.shapes.boxes()[run.ids[glyph]] or (0, 0, 0, 0)
    offset = run.dx[glyph] if run.dx else 0.0
    overhang = offset + ink_right - run.advance(glyph) if at_start else -offset - ink_left
    return max(overhang * run.scale, 0.0)


class _TwoParagraphs(ShapedParagraph):
    """The paragraph of a line whose head and tail come from different paragraphs. Each is ordered by itself.

    The line has the direction of its head, or that of its tail if it has no head.
    """

    def __init__(self, first: ShapedParagraph, last: ShapedParagraph, *, has_head: bool) -> None:
        super().__init__(
            first.glyphs if has_head else last.glyphs, first.options, first.measure_ink, first.space_before
        )
        self.start = first.start
        self._first = first
        self._last = last

    def in_visual_order(self, runs: list[GlyphRun]) -> list[GlyphRun]:
        head = self._first.in_visual_order([run for run in runs if run.start < self._last.start])
        tail = self._last.in_visual_order([run for run in runs if run.start >= self._last.start])
        return tail + head if self.from_right else head + tail

    def hanging_runs(self, start: int, end: int, used: float) -> list[GlyphRun]:
        return self._last.hanging_runs(start, end, used)
