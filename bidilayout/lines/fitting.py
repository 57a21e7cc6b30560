"""Making text fit its box: leaving some for the next, cutting it short, or making it smaller."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice, takewhile

from ..request.options import Options
from ..segment.blanks import BLANKS
from .draft import Draft
from .ellipsis import with_ellipsis
from .flow import Flow
from .line_boxes import extents_of, ink_across
from .line_placement import LineStack
from .tolerance import EPSILON

_SIZE_STEPS = 64  # per pixel


def _fitting_lines(lines: Iterable[Draft], options: Options, middle: float) -> tuple[list[Draft], Draft | None]:
    """The lines within `max_lines` and the box's depth, and the first one outside."""
    kept: list[Draft] = []
    room = math.inf if options.block_size is None else options.block_size + EPSILON
    stack = LineStack()
    for line in lines:
        if line.place is None:
            stack.add(line.space_before, *extents_of(line, middle), ink_across(line))
        if stack.block_size > room or len(kept) == options.max_lines or (line.place and line.place.is_outside):
            return kept, line
        kept.append(line)
    return kept, None


def fits_only_without_columns(flow: Flow) -> bool:
    """Return whether wrapping in the columns of tabs is what pushes some text out of the box."""

    def leaves_text_out(tried: Flow) -> bool:
        return _fitting_lines(tried.lines(), flow.options, flow.middle)[1] is not None

    return leaves_text_out(flow) and not leaves_text_out(flow._replace(columns=None))


def shrinks_to_one_line(flow: Flow, size: float) -> bool:
    """Return whether the text, once it is shrunk, is one line in a box that is too low for a second."""
    if flow.options.block_size is None:
        return False
    lines = list(islice(flow.resized(largest_fitting_size(flow, size)).lines(), 2))
    return len(lines) == 1 and 2 * sum(extents_of(lines[0], flow.middle)) > flow.options.block_size + EPSILON


def part(flow: Flow) -> tuple[list[Draft], Draft | None]:
    """The lines that fit, and the first that does not. One is always kept, so that a chain of boxes ends."""
    lines = iter(flow.lines())
    kept, outside = _fitting_lines(lines, flow.options, flow.middle)
    return ([outside], next(lines, None)) if outside and not kept else (kept, outside)


def truncate(flow: Flow) -> list[Draft]:
    """Return the lines that fit, the last with an ellipsis if any do not. One line is always kept."""
    kept, is_cut = _before_the_cut(flow)
    if not is_cut:
        return kept
    lines = _ending_in_ellipsis(kept, flow)
    if flow.options.region is None or (lines[-1].place and lines[-1].place.is_outside):
        return lines
    last = kept[-1]
    cuts_typed_line = flow.shown_end is not None and last.is_last and lines[-1].end < last.visible_end
    if not lines[-1].is_too_long and not cuts_typed_line:
        return lines
    # The row was chosen for its text alone. Another part of the region may be wide enough for the ellipsis too.
    ellipsis_width = with_ellipsis(replace(last, length=0), flow.middle).width
    lengths = [last.extent + ellipsis_width, *([last.indent + ellipsis_width] if lines[-1].is_too_long else [])]
    for least_length in lengths:
        moved, is_cut = _before_the_cut(flow._replace(least_length=least_length))
        if is_cut:
            moved = _ending_in_ellipsis(moved, flow)
        if not moved[-1].is_too_long and moved[-1].place and not moved[-1].place.is_outside:
            return moved
    return kept if lines[-1].is_too_long else lines


def _before_the_cut(flow: Flow) -> tuple[list[Draft], bool]:
    """Return the lines to show, and whether any text that an ellipsis must stand for follows them."""
    kept, outside = _fitting_lines(flow.lines(), flow.options, flow.middle)
    if outside is None:
        return kept, False
    kept = kept or [outside]
    if not kept[-1].paragraph.text[kept[-1].end :].strip(BLANKS):
        return kept, False
    while len(kept) > 1 and not kept[-1].runs:  # the ellipsis follows the last text, not a blank line
        kept.pop()
    return kept, True


def _ending_in_ellipsis(lines: list[Draft], flow: Flow) -> list[Draft]:
    """Return the lines up to the last one that can take the ellipsis, or the first line if none can."""
    kept = lines.copy()
    while True:
        last = with_ellipsis(kept.pop(), flow.middle)
        shortened = [*kept, last]
        if not kept:
            return shortened
        leaves_region = last.place is not None and last.is_too_long
        # Text that moves up beside the ellipsis may bring a taller font.
        if not leaves_region and _fitting_lines(shortened, flow.options, flow.middle)[1] is None:
            return shortened


def largest_fitting_size(flow: Flow, size: float) -> float:
    """Find the size by bisection, between `min_size` and `size`. The paragraphs are broken anew but not shaped anew.

    No size can remove a typed line, so those beyond `max_lines` do not count.
    """
    options = flow.options
    shown_end = flow.shown_end

    def fits(size: float) -> bool:
        resized = flow.resized(size)
        # No method needs fewer lines than the greedy one, which stops at the end of the box.
        if not all_fit(resized.lines(only_fitting=True)):
            return False
        if options.breaking != "greedy" and options.region is None and not all_fit(resized.lines()):
            return False
        return shown_end is None or options.overflow != "shrink-ellipsis" or ellipsis_fits(resized)

    def all_fit(lines: Iterable[Draft]) -> bool:
        if shown_end is not None:
            lines = takewhile(lambda line: line.start < shown_end, lines)
        kept, outside = _fitting_lines(lines, options, flow.middle)
        return outside is None and not any(line.splits_word or line.is_too_long for line in kept)

    def ellipsis_fits(resized: Flow) -> bool:
        last = truncate(resized)[-1]
        return not last.is_too_long and not last.paragraph.text[last.end : shown_end].strip(BLANKS)

    if size <= options.min_size or fits(size):
        return size
    small, large = math.floor(options.min_size * _SIZE_STEPS), math.ceil(size * _SIZE_STEPS)
    while large - small > 1:
        between = (small + large) // 2
        small, large = (between, large) if fits(between / _SIZE_STEPS) else (small, between)
    return max(small / _SIZE_STEPS, options.min_size)
