"""A line at its place."""

from ..lines.placing import PlacedLine
from ..segment import graphemes
from ..support.lazy import lazy
from .cells import Cell, cells_of
from .rect import Rect, transposed
from .runs import Run


class Line:
    """In vertical text a line is a column: `x` and `width` go down it, and `baseline` is the x of its axis."""

    def __init__(self, placed: PlacedLine, text: str, vertical: bool) -> None:
        self._placed = placed
        self._text = text
        self._vertical = vertical

    @property
    def start(self) -> int:
        return self._placed.row.start

    @property
    def end(self) -> int:
        """After the trailing white space and the newline."""
        return self._placed.row.end

    @property
    def text(self) -> str:
        return self._text[self.start : self.end]

    @property
    def level(self) -> int:
        """The paragraph's level."""
        return self._placed.row.level

    @property
    def x(self) -> float:
        """The left edge, without trailing white space."""
        return self._placed.u

    @property
    def width(self) -> float:
        """Without trailing white space."""
        return self._placed.row.width

    @property
    def baseline(self) -> float:
        return self._placed.baseline

    @property
    def box(self) -> Rect:
        """The line's width by its height."""
        return self._rect(self.x, self.x + self.width)

    @property
    def runs(self) -> tuple[Run, ...]:
        """From left to right, with the trailing white space where it hangs."""
        return self._runs

    @lazy
    def _runs(self) -> tuple[Run, ...]:
        row, baseline, runs = self._placed.row, self._placed.baseline, []
        left = right = self._placed.u - row.lead
        for shaped in row.runs if row.from_right else row.runs + row.hanging():
            runs.append(Run(shaped, right, baseline))
            right += shaped.width
        hanging = []
        for shaped in row.hanging() if row.from_right else ():
            left -= shaped.width
            hanging.append(Run(shaped, left, baseline))
        return (*reversed(hanging), *runs)

    @lazy
    def _grapheme_ends(self) -> list[int]:
        return [self.start + end for end in graphemes(self.text)]

    @lazy
    def _cells(self) -> list[Cell]:
        """From left to right."""
        return [
            cell for run in self._runs for cell in cells_of(run, self._grapheme_ends)[:: -1 if run._descends else 1]
        ]

    def _rect(self, left: float, right: float) -> Rect:
        rect = Rect(left, self._placed.low, right, self._placed.high)
        return transposed(rect) if self._vertical else rect

    def __repr__(self) -> str:
        return f"<Line {self.start}:{self.end} {self.text!r}>"
