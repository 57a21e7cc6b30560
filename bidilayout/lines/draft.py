"""Drafts: the lines that a line breaker tries. Their text is chosen and measured, but not yet justified or ordered."""

from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, replace
from typing import NamedTuple

from ..shaping.runs import GlyphRun
from .shaped import ShapedParagraph
from .widths import EPSILON, INK_MARGIN, measure_runs

HYPHEN = "-"
_TYPOGRAPHIC_HYPHEN = "\u2010"


class PlannedBreak(NamedTuple):
    """The place at which a line breaker has decided to end a line."""

    end: int
    splits_word: bool


# The breaks that were chosen together for a paragraph, by the start of each line. If a box takes only some of those
# lines, it hands the plan on, so that the next box continues with the same breaks.
BreakPlan = dict[int, PlannedBreak]


class PlaceInRegion(NamedTuple):
    """The position of a line in a region, such as an ellipse or a mask."""

    left: float  # the left edge of the free part of the row that holds the line
    low: float  # the distance from the start of the region to the line's row; in horizontal text, the y of its top
    ascent: float  # of the row, which may hold several lines
    descent: float
    is_outside: bool = False  # the region had no space for the line, so it stands after the region

    @property
    def high(self) -> float:
        """The distance from the start of the region to the end of the line's row."""
        return self.low + self.ascent + self.descent


@dataclass(slots=True, eq=False, repr=False)
class Draft:
    """A line that is being tried. It holds the text from `start` to `end`."""

    paragraph: ShapedParagraph
    start: int
    visible_end: int  # where the trailing white space begins, which hangs outside the line
    end: int
    runs: list[GlyphRun]  # in logical order, without the trailing white space
    indent: float
    width: float
    lead: float  # the distance from the left edge of the first advance to the left edge of the line
    length: float | None  # the length that is available to the line, or None if there is no limit
    _: KW_ONLY
    is_last: bool = False  # a forced break follows the line, so it is not justified
    splits_word: bool = False  # the line ends where no break is allowed, because a word or a span is too long
    overflows: bool = False  # the text after a tab is too wide for its column (see tab_columns.py)
    place: PlaceInRegion | None = None
    plan: BreakPlan | None = None
    omitted: range | None = None  # the text that an ellipsis stands for, if the line goes on after it

    @property
    def extent(self) -> float:
        """The distance from the start edge of the box to the end of the visible text."""
        return self.indent + self.width

    @property
    def space_before(self) -> float:
        """The gap before the line. Only the first line of a paragraph has one."""
        return self.paragraph.space_before if self.start == self.paragraph.start else 0.0

    @property
    def is_too_long(self) -> bool:
        """Whether the line is longer than its available length, or a tabbed field leaves its column."""
        return self.overflows or (self.length is not None and self.extent > self.length + EPSILON)

    def with_runs(self, runs: list[GlyphRun]) -> "Draft":
        """Return a copy that has other runs and is measured again."""
        width, lead = measure_runs(self.paragraph, runs)
        return replace(self, runs=runs, width=width, lead=lead)

    def tabs_with_alignments(self) -> list[tuple[GlyphRun, str]]:
        """Return each tab of the line, with the alignment of the stop to which it leads."""
        tabs: list[tuple[GlyphRun, str]] = []
        position = self.indent
        for run in self.runs:
            if run.item.is_tab:
                tabs.append((run, self.paragraph.tab_stops.stop_after(position).alignment))
            position += run.width
        return tabs

    def with_last_tab_narrowed(self, length: float) -> "Draft":
        """Return the line with its last tab made narrower by as much as the line is longer than `length`."""
        tab_numbers = [number for number, run in enumerate(self.runs) if run.item.is_tab]
        excess = self.extent - length
        if not tab_numbers or excess <= 0:
            return self
        runs = self.runs.copy()
        tab = runs[tab_numbers[-1]]
        runs[tab_numbers[-1]] = tab.copy_with(advances=[max(tab.width - excess, 0) / tab.scale])
        return self.with_runs(runs)


def draft_line(
    paragraph: ShapedParagraph,
    start: int,
    end: int,
    *,
    is_last: bool,
    splits_word: bool = False,
    indent: float | None = None,
) -> Draft:
    """Cut the text from `start` to `end` from a paragraph, add a hyphen if it needs one, and measure it.

    Without `indent`, the line has the indent that the paragraph gives to a line at `start`.
    """
    if indent is None:
        indent = paragraph.indent_at(start)
    visible_end = paragraph.glyphs.visible_end(start, end)
    runs = paragraph.cut_runs(start, visible_end, indent)
    if not is_last and not splits_word and paragraph.opportunities.takes_hyphen(end):
        runs += _hyphen_runs(paragraph, end)
    width, lead = measure_runs(paragraph, runs)
    length = paragraph.options.line_length
    line = Draft(
        paragraph, start, visible_end, end, runs, indent, width, lead, length, is_last=is_last, splits_word=splits_word
    )
    return _with_ink_of_last_field_inside(line) if paragraph.measure_ink and paragraph.options.tabs else line


def _with_ink_of_last_field_inside(line: Draft) -> Draft:
    """Move a field that ends at an "end" stop back, if only its ink makes the line too long.

    Neither another break nor a smaller font size would help, because the field would still end at the stop.
    """
    if line.length is None or not line.is_too_long:
        return line
    tabs = line.tabs_with_alignments()
    end_of_advances = line.indent + sum(run.width for run in line.runs)
    if not tabs or end_of_advances > line.length + EPSILON:
        return line
    last_tab, alignment = tabs[-1]
    remaining_gap = last_tab.width - (line.extent - line.length)
    if alignment != "end" or remaining_gap < line.paragraph.tab_stops.min_gap:
        return line
    # The margin is needed because the glyphs that move are rounded to other positions.
    return line.with_last_tab_narrowed(line.length - INK_MARGIN)


def lines_before(lines: Iterable[Draft], end: int) -> Iterator[Draft]:
    """Yield the lines up to the index `end`. A line that goes past it is shortened, and is then not justified."""
    for line in lines:
        if line.end > end:
            paragraph = line.paragraph
            splits_word = paragraph.opportunities.first_after(end - 1) != end
            # The shorter line is drafted as one that goes on, so that a divided word keeps its hyphen.
            shortened = draft_line(
                paragraph, line.start, end, is_last=False, splits_word=splits_word, indent=line.indent
            )
            line = replace(shortened, is_last=True)
        yield line
        if line.end == end:
            return


def _hyphen_runs(paragraph: ShapedParagraph, index: int) -> list[GlyphRun]:
    """Shape the hyphen of a word that is divided at `index`."""
    word = paragraph.glyphs.run_at(index - 1)
    font = word.item.font
    # Arabic fonts set U+2010 on the baseline, where it belongs, and the hyphen-minus at the height of a minus sign.
    glyph = font.glyph_id(_TYPOGRAPHIC_HYPHEN)
    character = _TYPOGRAPHIC_HYPHEN if glyph and font.shapes.has_ink(glyph) else HYPHEN
    # With the level of its word, the hyphen stands on the side towards which that word runs.
    runs = paragraph.shape_inserted(character, index, level=word.level, cluster=index - 1)
    if font.glyph_id(HYPHEN):
        for run in runs:
            run.item.inserted = HYPHEN  # as text, the hyphen stays the character that every renderer has
    return runs
