"""Laid-out text as plain results, which geometry and the outputs read."""

from ..lines.typeset import Typeset
from ..request.content import Content
from ..request.options import Options
from ..support.lazy import lazy
from .lines import Line


class Page:
    def __init__(self, content: Content, options: Options, typeset: Typeset) -> None:
        self._content = content
        self._options = options
        self._typeset = typeset

    @property
    def text(self) -> str:
        """The caller's text. Spans are joined, and each inline image is one U+FFFC."""
        return self._content.text

    @property
    def size(self) -> float:
        """The font size, which `overflow="shrink"` may have lowered."""
        return self._typeset.size

    @property
    def width(self) -> float:
        placement = self._typeset.placement
        return placement.depth if self._options.vertical else placement.length

    @property
    def height(self) -> float:
        placement = self._typeset.placement
        return placement.length if self._options.vertical else placement.depth

    @property
    def lines(self) -> tuple[Line, ...]:
        return self._lines

    @lazy
    def _lines(self) -> tuple[Line, ...]:
        vertical = self._options.vertical
        return tuple([Line(placed, self._content.text, vertical) for placed in self._typeset.placement.lines])

    @property
    def missing(self) -> list[int]:
        """The indices of the characters that no font has."""
        return list(self._typeset.missing)

    @property
    def overflow_at(self) -> int | None:
        """The start of the first line that leaves the box or passes `max_lines`."""
        return self._typeset.placement.overflow_at

    @property
    def overflowed(self) -> bool:
        return self.overflow_at is not None

    @property
    def truncated_at(self) -> int | None:
        """The index from which an ellipsis stands for the text."""
        end = self._typeset.placement.lines[-1].row.end
        return end if end < len(self.text) else None

    @property
    def truncated(self) -> bool:
        return self.truncated_at is not None
