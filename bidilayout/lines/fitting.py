"""Making text fit its box: leaving some for the next, cutting it short, or making it smaller."""

import math
from collections.abc import Iterable

from ..request.options import Options
from ..segment.blanks import BLANKS
from .draft import Draft
from .ellipsis import with_ellipsis
from .flow import Flow
from .line_boxes import extents_of, ink_across
from .placing import Stack
from .tolerance import EPSILON

_SIZE_STEPS = 64  # per pixel


def _fitting_lines(lines: Iterable[Draft], options: Options, middle: float) -> tuple[list[Draft], Draft | None]:
    """The lines within `max_lines` and the box's depth, and the first one outside."""
    kept: list[Draft] = []
    room = math.inf if options.depth is None else options.depth + EPSILON
    stack = Stack()
    for line in lines:
        if line.place is None:
            stack.add(line.space_before, *extents_of(line, middle), ink_across(line))
        if stack.depth > room or len(kept) == options.max_lines or (line.place and line.place.is_outside):
            return kept, line
        kept.append(line)
    return kept, None


def fits_only_without_columns(flow: Flow) -> bool:
    """Return whether wrapping in the columns of tabs is what pushes some text out of the box."""

    def leaves_text_out(tried: Flow) -> bool:
        return _fitting_lines(tried.lines(), flow.options, flow.middle)[1] is not None

    return leaves_text_out(flow) and not leaves_text_out(flow._replace(columns=None))


def part(flow: Flow) -> tuple[list[Draft], Draft | None]:
    """The lines that fit, and the first that does not. One is always kept, so that a chain of boxes ends."""
    lines = iter(flow.lines())
    kept, outside = _fitting_lines(lines, flow.options, flow.middle)
    return ([outside], next(lines, None)) if outside and not kept else (kept, outside)


def truncate(flow: Flow) -> list[Draft]:
    """The lines that fit, the last with an ellipsis if any do not. One line is always kept."""
    kept, outside = _fitting_lines(flow.lines(), flow.options, flow.middle)
    if outside is None:
        return kept
    kept = kept or [outside]
    if not kept[-1].paragraph.text[kept[-1].end :].strip(BLANKS):  # the ellipsis would stand for nothing
        return kept
    while len(kept) > 1 and not kept[-1].runs:  # it follows the last text, not a blank line
        kept.pop()
    while True:
        # Text that moves up beside the ellipsis may bring a taller font.
        shortened = [*kept[:-1], with_ellipsis(kept.pop(), flow.middle)]
        if not kept or _fitting_lines(shortened, flow.options, flow.middle)[1] is None:
            return shortened


def largest_fitting_size(flow: Flow, size: float) -> float:
    """By bisection, between `min_size` and `size`. The paragraphs are broken anew but not shaped anew."""
    options = flow.options

    def fits(size: float) -> bool:
        """No method needs fewer lines than the greedy one, which stops at the end of the box."""
        resized, is_greedy = flow.resized(size), options.breaking == "greedy" or options.region is not None
        return all_fit(resized.lines(only_fitting=True)) and (is_greedy or all_fit(resized.lines()))

    def all_fit(lines: Iterable[Draft]) -> bool:
        kept, outside = _fitting_lines(lines, options, flow.middle)
        return outside is None and not any(line.splits_word or line.is_too_long for line in kept)

    if size <= options.min_size or fits(size):
        return size
    small, large = math.floor(options.min_size * _SIZE_STEPS), math.ceil(size * _SIZE_STEPS)
    while large - small > 1:
        between = (small + large) // 2
        small, large = (between, large) if fits(between / _SIZE_STEPS) else (small, between)
    return max(small / _SIZE_STEPS, options.min_size)
