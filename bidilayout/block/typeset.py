"""Setting a shaped text in a box: choosing its lines as the option `overflow` asks, finishing them and placing them.

A *draft* is a line whose text is chosen, but which is not yet justified or placed (see lines/__init__.py).
"""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice

import numpy as np

from ..lines.breaking import ColumnRules
from ..lines.draft import BreakPlan, Draft, lines_before
from ..lines.flow import Flow, widest_line
from ..lines.hyphenation import require_pyphen
from ..lines.leaders import add_leaders
from ..lines.line_boxes import LineBox, finish_line
from ..lines.line_heights import ascent_and_descent, middle_of_text
from ..lines.line_placement import place_lines
from ..lines.shaped import ShapedParagraph
from ..lines.widths import EPSILON
from ..request.options import Options, with_other_box
from ..shaping.runs import GlyphRun
from .block import Block, Continuation
from .bounds import ViewTransform, flow_bounds
from .painting import build_drawing
from .rect import Rect
from .shaped_text import MAX_LINES, ShapedText, check_count

# The lines of a paragraph with at most this many characters are not estimated in advance.
_MAX_SHORT_PARAGRAPH = 100
# Of a text that will end in an ellipsis, this many characters are shaped at first. Each later try takes more.
_FIRST_PREFIX_LENGTH = 2000
_PREFIX_GROWTH = 4


def typeset(
    source: ShapedText,
    options: Options,
    start: int = 0,
    plan: BreakPlan | None = None,
    end: int | None = None,
    *,
    measured_from: int = 0,
) -> Block:
    """Lay out the text from `start` on. `options` may differ from those of `source` only in what describes the box.

    `plan` holds the line breaks that the box before has chosen.
    With `end`, the block stops at that index, because another block holds the text after it.
    If the box has the `max_width` of the text from `measured_from` on, no column of tabs wraps.
    """
    if options.hyphenate:
        require_pyphen()
    content = source.content
    overflow = options.overflow
    flow = _make_flow(source, options, start, len(content.text), plan)
    if options.tabs:
        flow = _with_tab_columns(source, flow, measured_from)
    if options.max_lines and overflow in ("shrink", "shrink-ellipsis"):
        flow = flow._replace(showable_end=source.typed_line_start(start, options.max_lines))

    size = content.base_style.size
    continuation = None
    omitted = None
    drafts: Iterable[Draft]
    if overflow == "visible":
        drafts = _with_line_limit(flow, len(content.text)).lines()
    elif overflow == "flow":
        from ..lines.fitting import fill_box

        drafts, first_outside = fill_box(flow)
        if first_outside:
            continuation = Continuation(first_outside.start, first_outside.plan)
    elif overflow == "shrink":
        from ..lines.fitting import largest_fitting_size

        size = largest_fitting_size(flow, size)
        drafts = _with_line_limit(flow.resized(size), len(content.text)).lines()
    else:
        size, drafts = _cut_with_ellipsis(source, flow)
        omitted = drafts[-1].omitted
    if end is not None:
        drafts = lines_before(drafts, end)

    has_leaders = options.tabs and any(stop.leader for stop in options.tabs)
    drafts = islice(drafts, MAX_LINES + 1)
    if has_leaders:
        drafts = list(drafts)  # They are needed again once the lines are placed.
    lines = [finish_line(draft, flow.text_middle) for draft in drafts]
    check_count(len(lines), MAX_LINES, "lines")
    line_length, block_size, overflow_at = place_lines(lines, options)
    if has_leaders:
        for line, draft in zip(lines, drafts):
            add_leaders(line, draft.paragraph)
    missing = source.missing_in(start, lines[-1].end)
    if omitted:
        missing = [index for index in missing if index not in omitted]
    if continuation and overflow_at is None:
        overflow_at = continuation.start
    return Block(
        content=content,
        options=options,
        paragraphs=source.paragraphs,
        lines=lines,
        size=size,
        missing=missing,
        line_length=line_length,
        block_size=block_size,
        overflow_at=overflow_at,
        source=source,
        plan=plan,
        continuation=continuation,
        omitted=omitted,
    )


def _make_flow(source: ShapedText, options: Options, start: int, end: int, plan: BreakPlan | None = None) -> Flow:
    """Return the flow of the text from `start` to `end` into the box of `options`."""
    text_middle = 0.0 if options.line_height is None else middle_of_text(source.content.base_style.fonts)
    measure_ink = partial(_measure_ink, text_middle) if options.fit == "ink" else None

    def paragraphs() -> Iterator[ShapedParagraph]:
        for glyphs in source.paragraph_glyphs(start, end):
            is_first_in_box = glyphs.start <= start
            space_before = 0.0 if is_first_in_box else options.paragraph_spacing
            yield ShapedParagraph(glyphs, options, measure_ink, space_before)

    return Flow(paragraphs, start, options, text_middle, plan)


def unwrapped_flow(source: ShapedText, options: Options, start: int) -> Flow:
    """Return the flow of the text from `start` on, with no box around it."""
    options = with_other_box(options, {"width": None, "height": None, "region": None})
    return _make_flow(source, options, start, len(source.content.text))


def _with_tab_columns(source: ShapedText, flow: Flow, measured_from: int) -> Flow:
    """Return the flow with its tabbed fields wrapped in their columns, if the box has lines to spare for that.

    In these cases it has none, and the rows are broken as ordinary text:

    - `max_lines` is no more than the number of typed lines, and `overflow` is not "flow".
    - `overflow` is "visible" or "ellipsis", and columns would exceed the box but ordinary text would not.
    - The text is one row that shrinks to one line, in a box that is too low for two lines.
    """
    from ..lines.fitting import fits_only_without_columns, shrinks_to_one_line

    options = flow.options
    if options.line_length is None or options.region is not None:
        return flow
    flow_in_columns = flow._replace(columns=ColumnRules(partial(_is_max_width, source, options, measured_from)))
    if options.overflow == "flow":
        return flow_in_columns
    if options.max_lines and source.typed_line_start(flow.start, options.max_lines - 1) is not None:
        return flow  # The typed lines alone use up `max_lines`.
    if options.overflow in ("shrink", "shrink-ellipsis"):
        is_one_row = source.typed_line_start(flow.start, 1) is None
        return flow if is_one_row and shrinks_to_one_line(flow, source.content.base_style.size) else flow_in_columns
    is_bounded = options.max_lines is not None or options.block_size is not None
    return flow if is_bounded and fits_only_without_columns(flow_in_columns) else flow_in_columns


def _is_max_width(source: ShapedText, options: Options, start: int) -> bool:
    """Return whether the box has the text's `max_width`, which the caller may have rounded up to a whole pixel."""
    assert options.line_length is not None
    arguments = (start, options.tabs, options.tab_size, options.indent, options.fit, options.shadow)
    measured_arguments, max_width = source.last_max_width or (None, 0.0)
    if measured_arguments != arguments:
        max_width = widest_line(unwrapped_flow(source, options, start).paragraphs(), start)
        source.last_max_width = arguments, max_width
    return -EPSILON <= options.line_length - max_width <= 1 + EPSILON


def _cut_with_ellipsis(source: ShapedText, flow: Flow) -> tuple[float, list[Draft]]:
    """Return the font size and the lines for overflow="ellipsis" or "shrink-ellipsis".

    Of a long text, only about as much is shaped as the box can show: a prefix is laid out, and if the box ends well
    before the prefix does, the remaining text cannot change the result.
    """
    from ..lines.fitting import largest_fitting_size, truncate

    options = flow.options
    start = flow.start
    text_length = len(source.content.text)
    size = source.content.base_style.size
    may_shrink = options.overflow == "shrink-ellipsis"
    smallest_size = min(size, options.min_size) if may_shrink else size
    # Methods other than the greedy one choose a paragraph's first lines by its last, so they need all of it.
    prefix_length = _FIRST_PREFIX_LENGTH if may_shrink or options.breaking == "greedy" else text_length
    if options.ellipsis_at in ("start", "middle"):
        prefix_length = text_length  # The end of the text is shown too.
        flow = flow._replace(paragraph_at=partial(_paragraph_at, source, options))
    while start + prefix_length < (flow.showable_end or text_length):
        prefix_flow = _make_flow(source, options, start, start + prefix_length)._replace(columns=flow.columns)
        lines = truncate(prefix_flow.resized(smallest_size) if may_shrink else prefix_flow)
        if lines[-1].end - start < prefix_length / 2:
            return smallest_size, lines
        prefix_length *= _PREFIX_GROWTH
    if may_shrink:
        size = largest_fitting_size(flow, size)
        flow = flow.resized(size)
    return size, truncate(flow)


def _paragraph_at(source: ShapedText, options: Options, index: int) -> ShapedParagraph:
    """Return the paragraph that holds an index, without shaping those before it."""
    return next(iter(_make_flow(source, options, index, len(source.content.text)).paragraphs()))


def _with_line_limit(flow: Flow, text_length: int) -> Flow:
    """Return a flow that raises LimitError as soon as a huge text is certain to have more than MAX_LINES lines."""
    length = flow.options.line_length
    if text_length <= MAX_LINES or length is None or not flow.options.split_words:
        return flow
    return flow._replace(paragraphs=lambda: _refuse_too_many_lines(flow.paragraphs(), length))


def _refuse_too_many_lines(paragraphs: Iterable[ShapedParagraph], length: float) -> Iterator[ShapedParagraph]:
    """Yield the paragraphs, and check a lower bound of their number of lines without breaking them.

    Each cluster that is not a space takes its share of a line, or a whole line if it is wider than one.
    """
    min_line_count = 0.0
    for paragraph in paragraphs:
        if paragraph.end - paragraph.start > _MAX_SHORT_PARAGRAPH:
            for run in paragraph.glyphs.runs:
                starts_cluster = np.diff(run.clusters, prepend=-1) != 0
                is_not_space = np.array(run.ids) != run.item.font.glyph_id(" ")
                widths = np.diff(run.edges)[starts_cluster & is_not_space] * run.scale
                min_line_count += (widths / max(length, EPSILON)).clip(0, 1).sum()
        check_count(int(min_line_count), MAX_LINES, "lines")
        yield paragraph


def _measure_ink(text_middle: float, paragraph: ShapedParagraph, runs: list[GlyphRun]) -> Rect | None:
    """Return the bounding box of all that these runs would paint as a line, including strokes, bars and the shadow.

    The left edge of the line and its baseline are at the origin.
    """
    if not runs:
        return None
    glyphs = paragraph.glyphs
    ascent, descent = ascent_and_descent(paragraph, runs, text_middle)
    line = LineBox.alone(paragraph.in_visual_order(runs), runs[0].start, runs[-1].end, glyphs.level, ascent, descent)
    line.low = -ascent
    line.high = descent
    if paragraph.options.tabs:
        add_leaders(line, paragraph)
    block = Block(
        content=glyphs.shaper.content,
        options=paragraph.options,
        paragraphs=[],
        lines=[line],
        size=glyphs.size,
        missing=[],
        line_length=line.width,
        block_size=0,
    )
    return flow_bounds(build_drawing(block), ViewTransform())
