"""A line that a breaker is trying: its text is chosen and measured, but not yet justified or ordered."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..shaping.runs import GlyphRun
from ..shaping.spacing import letter_spacing_per_side
from .ink import measure_ink
from .shaped import ShapedParagraph
from .tolerance import EPSILON

HYPHEN = "-"
BreakPlan = dict[
    int, tuple[int, bool]
]  # for the start of each line that is chosen: its end, and whether that splits a word


class Place(NamedTuple):
    """Of a line in a region: the left edge of its stretch, and the depth and height of its row."""

    left: float
    low: float
    ascent: float
    descent: float
    is_outside: bool = False  # the region had no room for it, so it stands beyond

    @property
    def high(self) -> float:
        return self.low + self.ascent + self.descent


@dataclass(slots=True, eq=False, repr=False)
class Draft:
    paragraph: ShapedParagraph
    start: int
    visible_end: int
    end: int
    runs: list[GlyphRun]  # in logical order, without the white space that hangs
    indent: float
    width: float
    lead: float  # the letter spacing that is trimmed from the left edge
    length: float | None  # of its room
    is_last: bool = False  # before a forced break, and so not justified
    splits_word: bool = False
    overflows: bool = False  # a field leaves its column
    place: Place | None = None
    plan: BreakPlan | None = None

    @property
    def extent(self) -> float:
        return self.indent + self.width

    @property
    def space_before(self) -> float:
        return self.paragraph.space_before if self.start == self.paragraph.start else 0.0

    @property
    def is_too_long(self) -> bool:
        return self.overflows or (self.length is not None and self.extent > self.length + EPSILON)

    def with_runs(self, runs: list[GlyphRun]) -> "Draft":
        width, lead = _measure(self.paragraph, runs)
        return replace(self, runs=runs, width=width, lead=lead)


def draft_line(
    paragraph: ShapedParagraph,
    start: int,
    end: int,
    is_last: bool,
    splits_word: bool = False,
    indent: float | None = None,
) -> Draft:
    """Without `indent`, it has its paragraph's."""
    indent = paragraph.indent_at(start) if indent is None else indent
    visible_end = paragraph.visible_end(start, end)
    runs = paragraph.cut(start, visible_end, indent)
    if not is_last and not splits_word and paragraph.opportunities.takes_hyphen(end):
        # At the level of the word that it ends, it stands on the side to which that word runs.
        runs += _hyphen(paragraph, end, paragraph.run_at(end - 1))
    width, lead = _measure(paragraph, runs)
    length = paragraph.options.line_length
    return Draft(paragraph, start, visible_end, end, runs, indent, width, lead, length, is_last, splits_word)


def lines_before(lines: Iterable[Draft], end: int) -> Iterator[Draft]:
    """Yield the lines up to the index `end`. A line that goes past it is shortened, and is then not justified."""
    for line in lines:
        if line.end > end:
            paragraph = line.paragraph
            splits_word = paragraph.opportunities.after(end - 1) != end
            shortened = draft_line(
                paragraph, line.start, end, is_last=False, splits_word=splits_word, indent=line.indent
            )
            # It is drafted as a line that goes on, so that a divided word keeps its hyphen.
            line = replace(shortened, is_last=True)
        yield line
        if line.end == end:
            return


def _hyphen(paragraph: ShapedParagraph, index: int, word: GlyphRun) -> list[GlyphRun]:
    """Arabic fonts set U+2010 on the baseline, and the hyphen-minus at the height of a minus."""
    font = word.item.font
    glyph = font.glyph_id("\u2010")
    runs = paragraph.inserted(
        "\u2010" if glyph and font.shapes.has_ink(glyph) else HYPHEN, index, word.level, index - 1
    )
    for run in runs if font.glyph_id(HYPHEN) else ():
        run.item.inserted = HYPHEN  # as text, it stays the character that every renderer has
    return runs


def _measure(paragraph: ShapedParagraph, runs: list[GlyphRun]) -> tuple[float, float]:
    if paragraph.ink_of:
        return measure_ink(paragraph, runs)
    width, spaced = 0.0, False
    for run in runs:
        width += run.width
        spaced = spaced or run.item.style.letter_spacing != 0
    if not spaced:
        return width, 0.0
    ordered = [run for run in paragraph.visual(runs) if run.width] or runs
    lead, tail = _edge_spacing(paragraph, ordered[0], True), _edge_spacing(paragraph, ordered[-1], False)
    return max(width - lead - tail, 0.0), lead


def _edge_spacing(paragraph: ShapedParagraph, run: GlyphRun, left: bool) -> float:
    clusters = [(first, end) for first, end in run.cluster_ranges() if run.has_advance(first, end)]
    if not clusters or run.start == run.end:
        return 0.0
    first, end = clusters[-1 if left == (run.backward and paragraph.options.reorders) else 0]
    return letter_spacing_per_side(run, first, end, paragraph.shaper.text) * run.scale
