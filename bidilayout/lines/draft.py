"""A line that a breaker is trying: its text is chosen and measured, but not yet justified or ordered."""

from dataclasses import dataclass, replace

from ..shaping.runs import GlyphRun
from ..shaping.spacing import letter_room
from .ink import measure_ink
from .shaped import ShapedParagraph

HYPHEN = "-"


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
    is_last: bool = False  # before a forced break, and so not justified
    splits_word: bool = False

    @property
    def extent(self) -> float:
        return self.indent + self.width

    @property
    def space_before(self) -> float:
        return self.paragraph.options.paragraph_spacing if self.start == self.paragraph.start > 0 else 0.0

    def with_runs(self, runs: list[GlyphRun]) -> "Draft":
        width, lead = _measure(self.paragraph, runs)
        return replace(self, runs=runs, width=width, lead=lead)


def draft_line(paragraph: ShapedParagraph, start: int, end: int, is_last: bool, splits_word: bool = False) -> Draft:
    indent = paragraph.options.indent if start == paragraph.start else 0.0
    visible_end = paragraph.visible_end(start, end)
    runs = paragraph.cut(start, visible_end, indent)
    if not is_last and not splits_word and paragraph.opportunities.takes_hyphen(end):
        # At the level of the word that it ends, it stands on the side to which that word runs.
        runs += _hyphen(paragraph, end, paragraph.run_at(end - 1))
    return Draft(paragraph, start, visible_end, end, runs, indent, *_measure(paragraph, runs), is_last, splits_word)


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
        spaced = spaced or run.item.setting.letter_spacing != 0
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
    return letter_room(run, first, end, paragraph.shaper.text) * run.scale
