"""Lines, runs and glyphs as callers see them. Nothing inside the package needs these to draw or to measure."""

from typing import NamedTuple

from ..shaping.runs import MirrorMethod
from ..support.lazy import lazy
from ..typefaces import Font
from .block import Block
from .glyph_table import GlyphTable, PlacedRun
from .rect import Rect


class Glyph(NamedTuple):
    """`x` and `y` are where the origin is drawn. A flipped glyph is mirrored within its advance from there."""

    id: int
    cluster: int
    x: float
    y: float
    advance: float
    mirror: MirrorMethod | None


class Run:
    """Glyphs of one level, script, font and size, on one line."""

    def __init__(self, table: GlyphTable, placed: PlacedRun) -> None:
        self._table = table
        self._placed = placed
        self._shaped = placed.shaped

    @property
    def start(self) -> int:
        return self._shaped.start

    @property
    def end(self) -> int:
        """Equal to `start` for a hyphen or an ellipsis, which the text does not hold."""
        return self._shaped.end

    @property
    def level(self) -> int:
        return self._shaped.level

    @property
    def font(self) -> Font:
        return self._shaped.item.font

    @property
    def size(self) -> float:
        return self._shaped.size

    @property
    def script(self) -> str:
        """The ISO 15924 tag."""
        return self._shaped.item.script

    @property
    def x(self) -> float:
        """The left edge; in vertical text, the top."""
        return self._placed.left

    @property
    def width(self) -> float:
        return self._shaped.width

    @property
    def rotation(self) -> int:
        """Degrees clockwise: 0, or in vertical text also 90 or -90."""
        return (0, 0, 90, -90)[self._shaped.item.rotation]

    @property
    def glyphs(self) -> tuple[Glyph, ...]:
        """From left to right; in vertical text, from top to bottom."""
        return self._glyphs

    @lazy
    def _glyphs(self) -> tuple[Glyph, ...]:
        table, rows = self._table, slice(self._placed.first, self._placed.end)
        xs, ys = (table.vs, table.us) if self._shaped.item.rotation else (table.us, table.vs)
        ids, clusters, advances, mirrors = table.ids, table.clusters, table.advances, table.mirrors
        return tuple(map(Glyph, ids[rows], clusters[rows], xs[rows], ys[rows], advances[rows], mirrors[rows]))

    def __repr__(self) -> str:
        return f"<Run {self.start}:{self.end} level={self.level} {self.font.name!r}>"


class Line:
    """In vertical text a line is a column: `x` and `width` go down it, and `baseline` is the x of its axis."""

    def __init__(self, block: Block, number: int) -> None:
        self._block = block
        self._number = number
        self._box = block.lines[number]

    @property
    def start(self) -> int:
        return self._box.start

    @property
    def end(self) -> int:
        """After the trailing white space and the newline."""
        return self._box.end

    @property
    def text(self) -> str:
        return self._block.text[self.start : self.end]

    @property
    def level(self) -> int:
        """The paragraph's level."""
        return self._box.level

    @property
    def x(self) -> float:
        """The left edge, without trailing white space."""
        return self._box.u

    @property
    def width(self) -> float:
        """Without trailing white space."""
        return self._box.width

    @property
    def baseline(self) -> float:
        return self._box.baseline

    @property
    def box(self) -> Rect:
        """The line's width by its height."""
        return self._block.rect_on_line(self._number, self.x, self.x + self.width)

    @property
    def runs(self) -> tuple[Run, ...]:
        """From left to right, with the trailing white space where it hangs."""
        return self._runs

    @lazy
    def _runs(self) -> tuple[Run, ...]:
        table = self._block.table
        return tuple([Run(table, placed) for placed in table.runs_on(self._number)])

    def __repr__(self) -> str:
        return f"<Line {self.start}:{self.end} {self.text!r}>"


def line_views(block: Block) -> tuple[Line, ...]:
    return tuple([Line(block, number) for number in range(len(block.lines))])
