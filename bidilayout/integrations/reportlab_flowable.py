"""A text as a flowable of ReportLab's Platypus."""

import copy
import math
from typing import Any

from reportlab.platypus import Flowable

from ..api.layout import Layout
from ..block.block import Block
from ..block.reflowing import continue_block, reflow_block
from ..lines.line_placement import LineStack
from ..page.pagination import without_lone_lines
from ..support.errors import warn
from ..support.validate import short_repr

_ENDLESS = 1e6  # points; a table offers a cell more than this when it asks for its natural width
_ALL_LINES = {"overflow": "visible", "max_lines": None}
# A paragraph of three lines cannot be split without a lone line. The fourth allows for a container's padding.
_LINES_KEPT_TOGETHER = 4


class TextFlowable(Flowable):  # type: ignore[misc]
    """A fixed range of a text, which is broken into lines again at each width that ReportLab offers.

    The range starts with the block's first line. It stops at `end`, or at the text's end if that is None.
    """

    def __init__(self, block: Block, fixed_width: float | None, end: int | None = None) -> None:
        super().__init__()
        self._block = block
        self._fixed_width = fixed_width
        self._end = end
        self._wrapped_width = math.inf  # what the last call of `wrap` offered
        self._frame_height = math.inf  # of the document's frame at that time
        self.hAlign = "RIGHT" if block.lines[0].level & 1 else "LEFT"

    def __deepcopy__(self, memo: dict[int, Any]) -> "TextFlowable":
        """Return a copy that shares the block, which never changes. Some containers copy before each split."""
        return copy.copy(self)

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        """Break the text at the available width, and return the width and the height that it takes."""
        self._wrapped_width = available_width
        self._frame_height = getattr(self._doctemplateAttr("frame"), "_aH", self._frame_height)
        width = self._fixed_width
        if width is None and self._block.options.region is None and available_width < _ENDLESS:
            width = max(available_width, 0)
        if width != self._block.options.width:
            box = {"width": width} if self._end is None else {"width": width, **_ALL_LINES}
            self._block = reflow_block(self._block, box, self._end)
        self.width, self.height = self._block.box_size
        return self.width, self.height

    def minWidth(self) -> float:
        """Return the narrowest width that splits no word."""
        return self._fixed_width or Layout(self._block).min_width

    def split(self, available_width: float, available_height: float) -> list[Any]:
        """Return the part that fits and the rest, or an empty list if the text must wait for the next frame."""
        # Frames and tables leave their indents and paddings out of the width that they pass to `split`.
        # The width of their last `wrap` is the one at which the first part must fit.
        self.wrap(min(available_width, self._wrapped_width), available_height)
        if self.height <= available_height:
            return [self]
        options = self._block.options
        if options.block_size is not None or options.overflow not in ("visible", "flow"):
            return []
        # Whether columns of tabs wrap depends on `max_lines` and on where the text starts. Count the lines that the
        # parts will have.
        whole = reflow_block(self._block, _ALL_LINES, self._end) if options.tabs else self._block
        count = self._lines_to_keep(whole, available_height)
        if not count:
            return []
        first_block = reflow_block(whole, {"overflow": "flow", "max_lines": count})
        rest_block = continue_block(first_block, _ALL_LINES)
        assert rest_block is not None
        if self._end is not None:
            rest_block = reflow_block(rest_block, {}, self._end)
        first = TextFlowable(first_block, self._fixed_width, end=rest_block.lines[0].start)
        rest = TextFlowable(rest_block, self._fixed_width, end=self._end)
        first.hAlign = rest.hAlign = self.hAlign
        first.spaceBefore = self.getSpaceBefore()
        rest.spaceAfter = self.getSpaceAfter()
        return [first, rest]

    def _lines_to_keep(self, whole: Block, available_height: float) -> int:
        """Return how many lines the first part gets, or 0. At least one line is left for the rest."""
        # With fit="ink", a part's height is not the sum of its lines' heights, and may fall when a line is added.
        stack = LineStack()
        counts_that_fit = []
        for count, line in enumerate(whole.lines[:-1], start=1):
            stack.add(line.space_before, line.ascent, line.descent, line.ink)
            if stack.block_size <= available_height:
                counts_that_fit.append(count)
        if not counts_that_fit:
            return 0
        most = counts_that_fit[-1]
        preferred = without_lone_lines(whole, most, 1)
        if preferred is not None and preferred in counts_that_fit:
            return preferred
        return 0 if self._next_frame_may_hold_more() else most

    def _next_frame_may_hold_more(self) -> bool:
        # Only a flowable that stands directly in a frame is told of it.
        if (frame := getattr(self, "_frame", None)) is not None:
            return not getattr(frame, "_atTop", False)
        tallest = max(line.ascent + line.descent for line in self._block.lines[:_LINES_KEPT_TOGETHER])
        return self._frame_height >= _LINES_KEPT_TOGETHER * tallest

    def draw(self) -> None:
        """Draw the lines of the last `wrap` on the canvas."""
        overflow_at = self._block.overflow_at
        if overflow_at is not None and overflow_at != self._end:
            warn(
                f"the flowable {short_repr(self._block.text)} overflows its box from index {overflow_at} on",
                code="flowable-overflows",
                details={"index": overflow_at},
            )
        Layout(self._block).draw(self.canv, (0, self.height))
