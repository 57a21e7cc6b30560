"""A text as a flowable of ReportLab's Platypus."""

from typing import Any

from reportlab.platypus import Flowable

from ..block.block import Block
from ..block.reflowing import reflowed, rest_of
from ..lines.tolerance import EPSILON
from ..page.flowing import without_lone_lines
from ..support.errors import warn
from ..support.validate import shown
from .layout import Layout

_ENDLESS = 1e6  # points; a table offers a cell more than this when it asks for its natural width


class TextFlowable(Flowable):  # type: ignore[misc]
    def __init__(self, block: Block, own_width: float | None) -> None:
        super().__init__()
        self._block, self._own_width = block, own_width
        self.hAlign = "RIGHT" if block.lines[0].level & 1 else "LEFT"

    def wrap(self, available_width: float, available_height: float) -> tuple[float, float]:
        width = self._own_width
        if width is None and self._block.options.region is None and available_width < _ENDLESS:
            width = max(available_width, 0)
        if width != self._block.options.width:
            self._block = reflowed(self._block, {"width": width})
        self.width, self.height = self._block.box_size
        return self.width, self.height

    def minWidth(self) -> float:
        return self._own_width or Layout(self._block).min_width

    def split(self, available_width: float, available_height: float) -> list[Any]:
        """A box of given depth stays whole."""
        self.wrap(available_width, available_height)
        block, options = self._block, self._block.options
        if self.height <= available_height:
            return [self]
        if options.depth is not None or options.overflow not in ("visible", "flow") or block.following:
            return []
        fitting = sum(line.high <= available_height + EPSILON for line in block.lines)
        count = without_lone_lines(block, fitting, 1)
        # At the top of a frame, waiting for the next would gain nothing.
        if count is None and getattr(getattr(self, "_frame", None), "_atTop", False):
            count = fitting
        if not count:
            return []
        first = reflowed(block, {"overflow": "flow", "max_lines": count})
        rest = rest_of(first, {"overflow": "visible", "max_lines": None})
        return [TextFlowable(own, self._own_width) for own in (first, rest) if own]

    def draw(self) -> None:
        if self._block.overflow_at is not None and not self._block.following:
            warn(f"the flowable {shown(self._block.text)} overflows its box from index {self._block.overflow_at} on")
        Layout(self._block).draw(self.canv, (0, self.height))
