"""Measuring the width of a line, by the advances of its glyphs or by their ink, and the tolerance for comparing it."""

from typing import TYPE_CHECKING

from ..segment.blanks import BLANKS
from ..shaping.runs import GlyphRun
from ..shaping.spacing import letter_spacing_per_side

if TYPE_CHECKING:
    from .shaped import ShapedParagraph

# Two lengths that differ by less than this many pixels count as equal. Sums of the same advances differ by less.
EPSILON = 1e-6
# Glyphs are drawn at the nearest sixteenth of a pixel, so a line that is measured by its ink needs this margin.
INK_MARGIN = 1 / 16


def measure_runs(paragraph: "ShapedParagraph", runs: list[GlyphRun]) -> tuple[float, float]:
    """Return the width of a line of these runs, and its lead.

    The lead is the distance from the left edge of the first advance to the left edge of the line. It is not zero if
    letter spacing is trimmed from the ends of the line, or if the line is measured by its ink.
    """
    if paragraph.measure_ink:
        return _measure_by_ink(paragraph, runs)
    width = 0.0
    has_letter_spacing = False
    for run in runs:
        width += run.width
        if run.item.style.letter_spacing:
            has_letter_spacing = True
    if not has_letter_spacing:
        return width, 0.0
    visual_runs = [run for run in paragraph.in_visual_order(runs) if run.width] or runs
    left_spacing = _letter_spacing_at_edge(paragraph, visual_runs[0], is_left_edge=True)
    right_spacing = _letter_spacing_at_edge(paragraph, visual_runs[-1], is_left_edge=False)
    return max(width - left_spacing - right_spacing, 0.0), left_spacing


def _letter_spacing_at_edge(paragraph: "ShapedParagraph", run: GlyphRun, *, is_left_edge: bool) -> float:
    """Return the letter spacing, in pixels, that lies outside the leftmost or the rightmost cluster of a run."""
    clusters = [(first, end) for first, end in run.cluster_ranges() if run.has_advance(first, end)]
    if not clusters or run.start == run.end:
        return 0.0
    ends_at_left = run.backward and paragraph.options.reorders
    # The clusters are in logical order, so the last one is at the edge where the run ends.
    first, end = clusters[-1] if is_left_edge == ends_at_left else clusters[0]
    return letter_spacing_per_side(run, first, end, paragraph.glyphs.shaper.text) * run.scale


def _measure_by_ink(paragraph: "ShapedParagraph", runs: list[GlyphRun]) -> tuple[float, float]:
    """Return the width and the lead of a line for fit="ink". A line without ink is measured by its advances."""
    assert paragraph.measure_ink is not None
    advance_width = sum(run.width for run in runs)
    ink = paragraph.measure_ink(paragraph, runs)
    if not ink:
        return advance_width, 0.0
    ink_left, _, ink_right, _ = ink
    left = ink_left - INK_MARGIN
    right = ink_right + INK_MARGIN
    # Leading spaces are the writer's indent, and tab stops count from the start edge, so such a line keeps that edge.
    first_character = paragraph.text[runs[0].start : runs[0].start + 1]
    if first_character in BLANKS or any(run.item.is_tab for run in runs):
        if paragraph.from_right:
            right = max(right, advance_width)
        else:
            left = min(left, 0)
    return right - left, left
