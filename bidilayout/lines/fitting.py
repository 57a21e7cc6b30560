"""Making a text fit its box: leaving some for the next box, cutting it short with an ellipsis, or making it smaller.

These are the values "flow", "ellipsis" and "shrink" of the option `overflow`. The `__init__.py` of this
package defines drafts, flows, regions, chains and typed lines.
"""

import math
from collections.abc import Callable, Iterable
from itertools import islice, takewhile
from typing import NamedTuple

from ..segment.blanks import BLANKS
from .draft import Draft
from .ellipsis import ending_in_ellipsis, with_ellipsis
from .flow import Flow
from .line_heights import ascent_and_descent_of_draft, ink_ascent_and_descent
from .line_placement import LineStack
from .widths import EPSILON

_SIZE_STEPS_PER_PIXEL = 64  # A size that is found by shrinking is a multiple of 1/64 pixel.
_TOUCHING_GAP = 0.5  # Two tabbed fields look like one if they are less than this many spaces apart.
_MIN_SIZE_RATIO_FOR_GAP = 0.85  # To separate such fields, the text shrinks to no less than this share of its size.


class FittedLines(NamedTuple):
    """The lines that a box holds, and the first line that it does not hold, if there is one."""

    inside: list[Draft]
    first_outside: Draft | None


def _fit_lines(lines: Iterable[Draft], flow: Flow) -> FittedLines:
    """Take lines for as long as they stay within `max_lines` and within the box or region of the flow."""
    options = flow.options
    available_size = math.inf if options.block_size is None else options.block_size + EPSILON
    inside: list[Draft] = []
    stack = LineStack()
    for line in lines:
        if line.place is None:
            ascent, descent = ascent_and_descent_of_draft(line, flow.text_middle)
            stack.add(line.space_before, ascent, descent, ink_ascent_and_descent(line))
        is_outside_region = line.place is not None and line.place.is_outside
        if stack.block_size > available_size or len(inside) == options.max_lines or is_outside_region:
            return FittedLines(inside, first_outside=line)
        inside.append(line)
    return FittedLines(inside, first_outside=None)


def fits_only_without_columns(flow: Flow) -> bool:
    """Return whether wrapping in the columns of tabs is what pushes some text out of the box."""

    def leaves_text_out(tried: Flow) -> bool:
        return _fit_lines(tried.lines(), tried).first_outside is not None

    return leaves_text_out(flow) and not leaves_text_out(flow._replace(columns=None))


def shrinks_to_one_line(flow: Flow, size: float) -> bool:
    """Return whether the text, once it is shrunk from `size`, is one line in a box that is too low for a second."""
    if flow.options.block_size is None:
        return False
    shrunk = flow.resized(largest_fitting_size(flow, size))
    lines = list(islice(shrunk.lines(), 2))
    if len(lines) != 1:
        return False
    line_height = sum(ascent_and_descent_of_draft(lines[0], flow.text_middle))
    return 2 * line_height > flow.options.block_size + EPSILON


def fill_box(flow: Flow) -> FittedLines:
    """Return the lines of one box of a chain. The box takes one line even if none fits, so that the chain ends."""
    lines = iter(flow.lines())
    fitted = _fit_lines(lines, flow)
    if fitted.first_outside and not fitted.inside:
        return FittedLines([fitted.first_outside], first_outside=next(lines, None))
    return fitted


def truncate(flow: Flow) -> list[Draft]:
    """Return the lines that fit, the last with an ellipsis if any do not. One line is always kept."""
    plain_lines, needs_ellipsis = _lines_before_cut(flow)
    if not needs_ellipsis:
        return plain_lines
    lines = _end_with_ellipsis(plain_lines, flow)
    last_line = lines[-1]
    if flow.options.region is None or (last_line.place and last_line.place.is_outside):
        return lines

    # In a region, the last row was chosen for its text alone. Another row may be wide enough for the ellipsis too.
    last_plain_line = plain_lines[-1]
    cuts_typed_line = (
        flow.showable_end is not None and last_plain_line.is_last and last_line.end < last_plain_line.visible_end
    )
    if not last_line.is_too_long and not cuts_typed_line:
        return lines
    ellipsis_width = ending_in_ellipsis(last_plain_line, last_plain_line.start).width
    needed_lengths = [last_plain_line.extent + ellipsis_width]
    if last_line.is_too_long:
        needed_lengths.append(last_plain_line.indent + ellipsis_width)  # enough for the ellipsis alone
    for length in needed_lengths:
        if moved_lines := _truncate_in_longer_stretches(flow, length):
            return moved_lines
    return plain_lines if last_line.is_too_long else lines


def _truncate_in_longer_stretches(flow: Flow, min_length: float) -> list[Draft] | None:
    """Truncate the text using only the stretches of its region that have `min_length`. Return None if that fails."""
    lines, needs_ellipsis = _lines_before_cut(flow._replace(min_stretch_length=min_length))
    if needs_ellipsis:
        lines = _end_with_ellipsis(lines, flow)
    last_line = lines[-1]
    is_inside_region = last_line.place is not None and not last_line.place.is_outside
    return lines if is_inside_region and not last_line.is_too_long else None


def _lines_before_cut(flow: Flow) -> tuple[list[Draft], bool]:
    """Return the lines to show, and whether any text that an ellipsis must stand for follows them."""
    lines, first_outside = _fit_lines(flow.lines(), flow)
    if first_outside and not lines:
        lines = [first_outside]
    remaining_text = lines[-1].paragraph.text[lines[-1].end :] if first_outside else ""
    # A last word that is too wide, and may not be split, is cut although no text follows it.
    cuts_last_word = not flow.options.split_words and _ends_in_overlong_word(lines)
    if not remaining_text.strip(BLANKS) and not cuts_last_word:
        return lines, False
    # The ellipsis follows the last text, and does not stand on a blank line.
    while len(lines) > 1 and not lines[-1].runs:
        lines.pop()
    return lines, True


def _ends_in_overlong_word(lines: list[Draft]) -> bool:
    line = next((line for line in reversed(lines) if line.runs), lines[-1])
    return bool(line.runs) and line.length is not None and line.extent > line.length + EPSILON


def _end_with_ellipsis(lines: list[Draft], flow: Flow) -> list[Draft]:
    """Return the lines up to the last one that can take the ellipsis, or only the first line if none can."""
    earlier_lines = lines.copy()
    while True:
        last_line = with_ellipsis(earlier_lines.pop(), flow)
        shortened = [*earlier_lines, last_line]
        if not earlier_lines:
            return shortened
        leaves_region = last_line.place is not None and last_line.is_too_long
        # The lines are fitted again, because text that moves up beside the ellipsis may bring a taller font.
        if not leaves_region and _fit_lines(shortened, flow).first_outside is None:
            return shortened


def largest_fitting_size(flow: Flow, size: float) -> float:
    """Return the largest font size from `min_size` to `size` at which the text fits, or `min_size` if there is none.

    The size is found by bisection. At each size the paragraphs are broken again, but not shaped again.
    """
    min_size = flow.options.min_size
    if size <= min_size or _text_fits(flow.resized(size)):
        return size
    size = _largest_size_where(_text_fits, flow, min_size, size)
    if not flow.options.tabs or _narrowest_tab(flow.resized(size)) >= _TOUCHING_GAP:
        return size

    # The text fits as soon as a tab has any width, but then a title touches its page number.
    def fits_with_gaps(resized: Flow) -> bool:
        return _text_fits(resized) and _narrowest_tab(resized) >= 1

    min_size = max(min_size, size * _MIN_SIZE_RATIO_FOR_GAP)
    if not fits_with_gaps(flow.resized(min_size)):
        return size  # The stops themselves are close together, or the text has hardly any room to shrink.
    return _largest_size_where(fits_with_gaps, flow, min_size, size)


def _largest_size_where(holds: Callable[[Flow], bool], flow: Flow, min_size: float, size: float) -> float:
    """Return the largest font size below `size` at which a condition holds, or `min_size` if there is none."""
    small_enough = math.floor(min_size * _SIZE_STEPS_PER_PIXEL)
    too_large = math.ceil(size * _SIZE_STEPS_PER_PIXEL)
    while too_large - small_enough > 1:
        steps = (small_enough + too_large) // 2
        if holds(flow.resized(steps / _SIZE_STEPS_PER_PIXEL)):
            small_enough = steps
        else:
            too_large = steps
    return max(small_enough / _SIZE_STEPS_PER_PIXEL, min_size)


def _narrowest_tab(flow: Flow) -> float:
    """Return the width, in spaces, of the narrowest tab that follows some text in a line of the box."""
    widths = [
        run.width / max(line.paragraph.tab_stops.min_gap, EPSILON)
        for line in _fit_lines(flow.lines(), flow).inside
        for run in line.runs[1:]
        if run.item.is_tab
    ]
    return min(widths, default=math.inf)


def _text_fits(flow: Flow) -> bool:
    """Return whether the text fits its box. No size can remove a typed line, so those past `max_lines` do not count."""
    options = flow.options
    # The quick test comes first. No method needs fewer lines than the greedy one, which stops at the end of the box.
    if not _lines_fit(flow.lines(only_to_test_fit=True), flow):
        return False
    if options.breaking != "greedy" and options.region is None and not _lines_fit(flow.lines(), flow):
        return False
    if flow.showable_end is None or options.overflow != "shrink-ellipsis":
        return True
    # An ellipsis will stand for the remaining typed lines, and it must push out none of the text before it.
    last_line = truncate(flow)[-1]
    text_pushed_out = last_line.paragraph.text[last_line.end : flow.showable_end]
    return not last_line.is_too_long and not text_pushed_out.strip(BLANKS)


def _lines_fit(lines: Iterable[Draft], flow: Flow) -> bool:
    """Return whether all lines before `flow.showable_end` are inside the box, and none splits a word."""
    showable_end = flow.showable_end
    if showable_end is not None:
        lines = takewhile(lambda line: line.start < showable_end, lines)
    inside, first_outside = _fit_lines(lines, flow)
    return first_outside is None and not any(line.splits_word or line.is_too_long for line in inside)
