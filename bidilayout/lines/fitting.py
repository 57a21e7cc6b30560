"""Making text fit its box: cutting it short, or making it smaller."""

import math
from collections.abc import Iterable, Sequence

from ..request.options import Options
from ..segment.blanks import BLANKS
from .breaking import break_lines
from .draft import Draft
from .ellipsis import with_ellipsis
from .line_boxes import extents, ink_across
from .placing import Stack
from .shaped import EPSILON, ShapedParagraph

_SIZE_STEPS = 64  # per pixel


def _fitting_lines(lines: Iterable[Draft], options: Options, middle: float) -> tuple[list[Draft], Draft | None]:
    """The lines within `max_lines` and the box's depth, and the first one outside."""
    kept: list[Draft] = []
    room = math.inf if options.depth is None else options.depth + EPSILON
    stack = Stack()
    for line in lines:
        runs = line.runs or line.paragraph.hanging(line.visible_end, line.end, 0)
        stack.add(line.space_before, *extents(line.paragraph, runs, middle), ink_across(line))
        if stack.depth > room or len(kept) == options.max_lines:
            return kept, line
        kept.append(line)
    return kept, None


def truncate(lines: Iterable[Draft], options: Options, middle: float) -> list[Draft]:
    """The lines that fit, the last with an ellipsis if any do not. One line is always kept."""
    kept, outside = _fitting_lines(lines, options, middle)
    if outside is None:
        return kept
    kept = kept or [outside]
    if not kept[-1].paragraph.text[kept[-1].end :].strip(BLANKS):  # the ellipsis would stand for nothing
        return kept
    while len(kept) > 1 and not kept[-1].runs:  # it follows the last text, not a blank line
        kept.pop()
    while True:
        # Text that moves up beside the ellipsis may bring a taller font.
        shortened = [*kept[:-1], with_ellipsis(kept.pop())]
        if not kept or _fitting_lines(shortened, options, middle)[1] is None:
            return shortened


def largest_fitting_size(paragraphs: Sequence[ShapedParagraph], options: Options, middle: float) -> float:
    """By bisection, between `min_size` and `size`. The paragraphs are broken anew but not shaped anew."""
    length = math.inf if options.line_length is None else options.line_length + EPSILON

    def fits(size: float) -> bool:
        """No method needs fewer lines than the greedy one, which stops at the end of the box."""
        return fits_by("greedy", size) and (options.breaking == "greedy" or fits_by(options.breaking, size))

    def fits_by(method: str, size: float) -> bool:
        lines = (line for paragraph in paragraphs for line in break_lines(paragraph.resized(size), method))
        kept, outside = _fitting_lines(lines, options, middle)
        return outside is None and not any(line.splits_word or line.extent > length for line in kept)

    size = paragraphs[0].size
    if size <= options.min_size or fits(size):
        return size
    small, large = math.floor(options.min_size * _SIZE_STEPS), math.ceil(size * _SIZE_STEPS)
    while large - small > 1:
        between = (small + large) // 2
        small, large = (between, large) if fits(between / _SIZE_STEPS) else (small, between)
    return max(small / _SIZE_STEPS, options.min_size)
