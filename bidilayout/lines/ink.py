"""The length of a line by its ink, for fit="ink"."""

from ..segment.blanks import BLANKS
from ..shaping.runs import GlyphRun
from .shaped import ShapedParagraph

PHASE = 1 / 16  # pixels: glyphs are drawn at the nearest sixteenth


def measure_ink(paragraph: ShapedParagraph, runs: list[GlyphRun]) -> tuple[float, float]:
    """Its width, and how far it starts from the left edge of the advances."""
    width = sum(run.width for run in runs)
    if not (ink := paragraph.ink_of and paragraph.ink_of(paragraph, runs)):
        return width, 0.0
    left, right = ink[0] - PHASE, ink[2] + PHASE
    # Leading spaces are the writer's indent, and tab stops count from the start edge.
    if paragraph.text[runs[0].start : runs[0].start + 1] in BLANKS or any(run.item.is_tab for run in runs):
        left, right = (left, max(right, width)) if paragraph.from_right else (min(left, 0), right)
    return right - left, left
