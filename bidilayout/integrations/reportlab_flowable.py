"""Our text as a flowable of ReportLab's Platypus.

Platypus fills a frame with flowables. It calls `wrap` to learn a flowable's size, `split` if the flowable is too high
for the space that is left, and `draw` to put it on the canvas.
"""

import copy
import math
from dataclasses import replace
from typing import Any, NamedTuple

from reportlab.platypus import Flowable

from ..block.block import Block
from ..block.bounds import ViewTransform
from ..block.painting import build_drawing
from ..block.reflowing import continue_block, reflow_block, unwrapped_flow_of_block
from ..block.shaped_text import ShapedText
from ..block.typeset import typeset
from ..lines.flow import widest_word
from ..lines.line_placement import LineStack
from ..page.pagination import cut_without_lone_lines
from ..request.content import Content, flatten
from ..request.options import Options, with_other_box
from ..support.errors import warn
from ..support.validate import short_repr
from .reportlab_forms import draw_on_canvas

# A table offers a cell more points than this when it asks for the cell's natural width.
_UNLIMITED_WIDTH = 1e6
_SHOW_ALL_LINES = {"overflow": "visible", "max_lines": None}
# A paragraph of three lines cannot be split without a lone line. The fourth allows for a container's padding.
_LINES_KEPT_TOGETHER = 4
# A text with more characters than this is likely to be split, and keeps what it needs for that.
_MAX_SHORT_TEXT = 500
_MAX_SHARED_PARTS = 256


class _WaitingText(NamedTuple):
    """A whole text that is not laid out yet."""

    content: Content
    options: Options


class _SharedParts(NamedTuple):
    """What the cells of a table's column have in common, so that only one copy is kept."""

    given_options: Options
    options: Options  # the same, with the column's width
    plain_content: Content  # of an empty text without spans


# The key is the id of the given options, and the width. The id stays valid, because the value holds those options.
_shared_parts: dict[tuple[int, float | None], _SharedParts] = {}


class TextFlowable(Flowable):  # type: ignore[misc]
    """A fixed range of a text, which is broken into lines again at each width that ReportLab offers.

    If `text` is a block, the range starts with its first line. It stops at `end`, or at the text's end if that is None.

    A table has thousands of flowables, wraps them all before it draws one, and most of them at only one width. So a
    text that is no block yet is laid out when ReportLab first offers it a width. A short one then keeps only its
    lines, in half the memory, and only until it is drawn. It is shaped once more if it is needed again.
    """

    def __init__(self, text: Block | ShapedText, fixed_width: float | None, end: int | None = None) -> None:
        super().__init__()
        # Levels and fonts are quick to find again, and would take more memory than the lines do.
        self._text = text if isinstance(text, Block) else _WaitingText(text.content, text.options)
        self._fixed_width = fixed_width
        self._end = end
        self._wrapped_width = math.inf  # the width that the last call of `wrap` offered
        self._frame_height = math.inf  # the height of the document's frame at that call
        level = text.lines[0].level if isinstance(text, Block) else text.paragraphs[0].level
        self.hAlign = "RIGHT" if level & 1 else "LEFT"

    def __deepcopy__(self, memo: dict[int, Any]) -> "TextFlowable":
        """Return a copy that shares the block, which never changes. Some containers copy before each split."""
        return copy.copy(self)

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        """Break the text into lines. ReportLab calls this to learn the flowable's size.

        Args:
            available_width: The width of the frame or the cell, in points.
            available_height: The height that is left, in points. It does not affect the result.

        Returns:
            The width and the height that the text takes, in points.
        """
        self._wrapped_width = available_width
        self._frame_height = getattr(self._doctemplateAttr("frame"), "_aH", self._frame_height)
        width = self._fixed_width
        if width is None and self._text.options.region is None and available_width < _UNLIMITED_WIDTH:
            width = max(available_width, 0)
        if isinstance(self._text, _WaitingText):
            self._text = _first_layout(self._text, width)
        elif width != self._text.options.width:
            box_options: dict[str, object] = {"width": width}
            if self._end is not None:
                # This is the first part of a split. At another width, its text may need another number of lines.
                box_options |= _SHOW_ALL_LINES
            self._text = reflow_block(self._whole_block(), box_options, self._end)
        self.width, self.height = self._text.box_size
        return self.width, self.height

    def _whole_block(self) -> Block:
        """Return the present layout with all that is needed to break it again, and keep it so from now on."""
        text = self._text
        if isinstance(text, _WaitingText) or text.source is None:
            text = typeset(ShapedText(text.content, text.options), text.options)
        self._text = text
        return text

    def minWidth(self) -> float:
        """Return the narrowest width that splits no word, in points. If `width` was given, return that."""
        if self._fixed_width:
            return self._fixed_width
        flow = unwrapped_flow_of_block(self._whole_block())
        return widest_word(flow.paragraphs(), flow.start)

    def split(self, available_width: float, available_height: float) -> list[Any]:
        """Split the text between two lines. ReportLab calls this if the text is too high for the space that is left.

        Args:
            available_width: The width of the frame or the cell, in points.
            available_height: The height that is left, in points.

        Returns:
            The part that fits and the rest, or this flowable alone if all of it fits. The list is empty if the text
            must wait for the next frame.
        """
        # Frames and tables leave their indents and paddings out of the width that they pass to `split`.
        # The width of their last `wrap` is the one at which the first part must fit.
        self.wrap(min(available_width, self._wrapped_width), available_height)
        if self.height <= available_height:
            return [self]
        options = self._text.options
        if options.block_size is not None or options.overflow not in ("visible", "flow"):
            return []
        # Whether columns of tabs wrap depends on `max_lines` and on where the text starts. Count the lines that the
        # parts will have.
        block = self._whole_block()
        if options.tabs:
            block = reflow_block(block, _SHOW_ALL_LINES, self._end)
        line_count = self._lines_to_keep(block, available_height)
        if not line_count:
            return []
        return self._split_after(block, line_count)

    def _split_after(self, block: Block, line_count: int) -> list[Any]:
        """Return two flowables: one for the block's first lines, and one for the remaining text."""
        first_block = reflow_block(block, {"overflow": "flow", "max_lines": line_count})
        second_block = continue_block(first_block, _SHOW_ALL_LINES)
        assert second_block is not None
        if self._end is not None:
            second_block = reflow_block(second_block, {}, self._end)
        first_part = TextFlowable(first_block, self._fixed_width, end=second_block.lines[0].start)
        second_part = TextFlowable(second_block, self._fixed_width, end=self._end)
        first_part.hAlign = second_part.hAlign = self.hAlign
        first_part.spaceBefore = self.getSpaceBefore()
        second_part.spaceAfter = self.getSpaceAfter()
        return [first_part, second_part]

    def _lines_to_keep(self, block: Block, available_height: float) -> int:
        """Return how many lines the first part gets, or 0. At least one line is left for the rest."""
        # With fit="ink", a part's height is not the sum of its lines' heights, and may fall when a line is added.
        stack = LineStack()
        counts_that_fit = []
        for line_count, line in enumerate(block.lines[:-1], start=1):
            stack.add(line.space_before, line.ascent, line.descent, line.ink)
            if stack.block_size <= available_height:
                counts_that_fit.append(line_count)
        if not counts_that_fit:
            return 0
        highest_count = counts_that_fit[-1]
        preferred_count = cut_without_lone_lines(block, highest_count, earliest=1)
        if preferred_count is not None and preferred_count in counts_that_fit:
            return preferred_count
        return 0 if self._next_frame_may_hold_more() else highest_count

    def _next_frame_may_hold_more(self) -> bool:
        """Return whether it is worth waiting for the next frame, to avoid a lone line."""
        # ReportLab sets `_frame` only on a flowable that stands directly in a frame, and not on one in a table.
        frame = getattr(self, "_frame", None)
        if frame is not None:
            return not getattr(frame, "_atTop", False)
        first_lines = self._whole_block().lines[:_LINES_KEPT_TOGETHER]
        tallest_line = max(line.ascent + line.descent for line in first_lines)
        return self._frame_height >= _LINES_KEPT_TOGETHER * tallest_line

    def draw(self) -> None:
        """Draw the lines of the last `wrap` on the canvas."""
        # Drawing makes tables of glyphs that a block would keep. With a copy, they are freed afterwards.
        block = replace(self._text if isinstance(self._text, Block) and self._text.lines else self._whole_block())
        overflow_at = block.overflow_at
        if overflow_at is not None and overflow_at != self._end:
            warn(
                f"the flowable {short_repr(block.text)} overflows its box from index {overflow_at} on",
                code="flowable-overflows",
                details={"index": overflow_at},
            )
        # Like a Paragraph, the text does not take on the transparency that a page's header has left set.
        # ReportLab restores the canvas's state after every flowable.
        self.canv.setFillAlpha(1)
        self.canv.setStrokeAlpha(1)
        self.canv.setBlendMode("Normal")
        draw_on_canvas(self.canv, block, build_drawing(block), ViewTransform(), (0, self.height))
        if block.source is None:
            self._text = replace(block, lines=[])


def _shared_parts_for(options: Options, width: float | None) -> _SharedParts:
    key = (id(options), width)
    parts = _shared_parts.get(key)
    if parts is None:
        if len(_shared_parts) >= _MAX_SHARED_PARTS:
            _shared_parts.clear()
        parts = _SharedParts(options, with_other_box(options, {"width": width}), flatten("", options))
        _shared_parts[key] = parts
    return parts


def _first_layout(text: _WaitingText, width: float | None) -> Block:
    """Lay out a whole text at this width. The block of a short text can be drawn, but not broken again."""
    shared = _shared_parts_for(text.options, width)
    source = ShapedText(text.content, text.options)
    source.prepare_for_reflow()
    block = typeset(source, shared.options)
    if len(block.text) > _MAX_SHORT_TEXT:
        return block
    block.source = None
    block.paragraphs = []
    content = block.content
    plain = shared.plain_content
    if content.styles.values == plain.styles.values and content.paints.values == plain.paints.values:
        content.styles = plain.styles
        content.paints = plain.paints
        content.inlines = content.inlines or plain.inlines
    return block
