"""From a shaped text to placed lines."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice

import numpy as np

from ..lines.breaking import ColumnRules
from ..lines.draft import BreakPlan, Draft, lines_before
from ..lines.flow import Flow
from ..lines.hyphenation import require_pyphen
from ..lines.line_boxes import LineBox, extents, finish, middle_of_text
from ..lines.line_placement import place_lines
from ..lines.shaped import ShapedParagraph
from ..lines.tolerance import EPSILON
from ..request.options import Options, with_other_box
from ..shaping.runs import GlyphRun
from .block import Block, Continuation
from .bounds import ViewTransform, flow_bounds
from .painting import build_drawing
from .rect import Rect
from .shaped_text import MAX_LINES, ShapedText, check_count

_LONG_PARAGRAPH = 100
_FIRST_GLANCE = 2000  # characters


def typeset(
    source: ShapedText,
    options: Options,
    start: int = 0,
    plan: BreakPlan | None = None,
    end: int | None = None,
    *,
    measured_from: int = 0,
) -> Block:
    """Lay out the text from `start` on, in the box of `options`. They are those of `source` but for the box.

    With `end`, the block stops at that index, because another block holds the text after it.
    If the box has the `max_width` of the text from `measured_from` on, no column of tabs wraps.
    """
    if options.hyphenate:
        require_pyphen()
    content, overflow = source.content, options.overflow
    flow = flow_of(source, options, start, len(content.text), plan)
    if options.tabs:
        flow = _with_columns(source, flow, measured_from)
    if options.max_lines and overflow in ("shrink", "shrink-ellipsis"):
        flow = flow._replace(shown_end=source.typed_line_start(start, options.max_lines))
    size, following = content.base_style.size, None
    lines: Iterable[Draft]
    if overflow == "visible":
        lines = _within_limits(flow, len(content.text)).lines()
    elif overflow == "flow":
        from ..lines.fitting import part

        source.keeps = True
        lines, outside = part(flow)
        following = Continuation(outside.start, outside.plan) if outside else None
    elif overflow == "shrink":
        from ..lines.fitting import largest_fitting_size

        source.keeps = True
        size = largest_fitting_size(flow, size)
        lines = _within_limits(flow.resized(size), len(content.text)).lines()
    else:
        size, lines = _cut_short(source, flow)
    if end is not None:
        lines = lines_before(lines, end)
    boxes = [finish(line, flow.middle) for line in islice(lines, MAX_LINES + 1)]
    check_count(len(boxes), MAX_LINES, "lines")
    length, depth, overflow_at = place_lines(boxes, options)
    if following and overflow_at is None:
        overflow_at = following.start
    missing = source.missing_in(start, boxes[-1].end)
    return Block(
        content, options, source.paragraphs, boxes, size, missing, length, depth, overflow_at, source, plan, following
    )


def flow_of(source: ShapedText, options: Options, start: int, end: int, plan: BreakPlan | None = None) -> Flow:
    middle = 0.0 if options.line_height is None else middle_of_text(source.content.base_style.fonts)
    ink_of = partial(_ink_of, middle) if options.fit == "ink" else None
    source.keeps |= options.region is not None

    def paragraphs() -> Iterator[ShapedParagraph]:
        for paragraph in source.shaped(start, end):
            yield paragraph.in_box(options, ink_of, is_first=paragraph.start <= start)

    return Flow(paragraphs, start, options, middle, plan)


def unwrapped_flow(source: ShapedText, options: Options, start: int) -> Flow:
    """Return the flow of the text from `start` on, with no box around it."""
    options = with_other_box(options, {"width": None, "height": None, "region": None})
    return flow_of(source, options, start, len(source.content.text))


def _with_columns(source: ShapedText, flow: Flow, measured_from: int) -> Flow:
    """Return the flow with its fields wrapped in their columns, unless the box has no lines to spare for that."""
    from ..lines.fitting import fits_only_without_columns, shrinks_to_one_line

    options = flow.options
    if options.line_length is None or options.region is not None:
        return flow
    in_columns = flow._replace(columns=ColumnRules(partial(_is_max_width, source, options, measured_from)))
    if options.overflow == "flow":
        return in_columns
    if options.max_lines and source.typed_line_start(flow.start, options.max_lines - 1) is not None:
        return flow
    if options.overflow in ("shrink", "shrink-ellipsis"):
        is_one_row = source.typed_line_start(flow.start, 1) is None
        return flow if is_one_row and shrinks_to_one_line(flow, source.content.base_style.size) else in_columns
    is_bounded = options.max_lines is not None or options.block_size is not None
    return flow if is_bounded and fits_only_without_columns(in_columns) else in_columns


def _is_max_width(source: ShapedText, options: Options, start: int) -> bool:
    """Return whether the box has the text's `max_width`, which the caller may have rounded up."""
    from ..lines.flow import widest_line

    assert options.line_length is not None
    key = (start, options.tabs, options.tab_size, options.indent, options.fit, options.shadow)
    if (known := source.last_max_width) is None or known[0] != key:
        known = source.last_max_width = key, widest_line(unwrapped_flow(source, options, start).paragraphs(), start)
    return -EPSILON <= options.line_length - known[1] <= 1 + EPSILON


def _cut_short(source: ShapedText, whole: Flow) -> tuple[float, list[Draft]]:
    """The size, and the lines with their ellipsis. Only about as much is shaped as the box can show."""
    from ..lines.fitting import largest_fitting_size, truncate

    text, options, start, size = source.content.text, whole.options, whole.start, source.content.base_style.size
    shrinks = options.overflow == "shrink-ellipsis"
    source.keeps |= shrinks
    smallest = min(size, options.min_size) if shrinks else size
    # The other methods choose a paragraph's first lines by its last.
    glance = _FIRST_GLANCE if shrinks or options.breaking == "greedy" else len(text)
    while (end := start + glance) < (whole.shown_end or len(text)):
        flow = flow_of(source, options, start, end)._replace(columns=whole.columns)
        lines = truncate(flow.resized(smallest) if shrinks else flow)
        if lines[-1].end - start < glance / 2:
            return smallest, lines
        glance *= 4
    size = largest_fitting_size(whole, size) if shrinks else size
    return size, truncate(whole.resized(size) if shrinks else whole)


def _within_limits(flow: Flow, characters: int) -> Flow:
    length = flow.options.line_length
    if characters <= MAX_LINES or length is None:
        return flow
    return flow._replace(paragraphs=lambda: _refusing_too_many_lines(flow.paragraphs(), length))


def _refusing_too_many_lines(paragraphs: Iterable[ShapedParagraph], length: float) -> Iterator[ShapedParagraph]:
    """Without breaking them. A cluster that is no space takes its share of a line, or a whole line if it is wider."""
    least = 0.0
    for paragraph in paragraphs:
        for run in paragraph.runs if paragraph.end - paragraph.start > _LONG_PARAGRAPH else ():
            counts = (np.diff(run.clusters, prepend=-1) != 0) & (np.array(run.ids) != run.item.font.glyph_id(" "))
            least += (np.diff(run.edges)[counts] * run.scale / max(length, EPSILON)).clip(0, 1).sum()
        check_count(int(least), MAX_LINES, "lines")
        yield paragraph


def _ink_of(middle: float, paragraph: ShapedParagraph, runs: list[GlyphRun]) -> Rect | None:
    """All that these runs would paint as a line of their own, with its left edge and baseline at the origin."""
    if not runs:
        return None
    line = LineBox.alone(
        paragraph.visual(runs), runs[0].start, runs[-1].end, paragraph.level, *extents(paragraph, runs, middle)
    )
    line.low, line.high = -line.ascent, line.descent
    block = Block(paragraph.shaper.content, paragraph.options, [], [line], paragraph.size, [], line.width, 0, None)
    return flow_bounds(build_drawing(block), ViewTransform())
