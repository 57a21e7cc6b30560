"""The public classes through which callers read the lines, runs and glyphs of a layout.

They are read-only views of a block and its glyph table. The package itself needs none of them to draw or to measure.
"""

from typing import NamedTuple

from ..shaping.runs import GlyphRotation, MirrorMethod
from ..support.lazy import lazy
from ..typefaces import Font
from .block import Block
from .glyph_table import GlyphTable, PlacedRun
from .rect import Rect

_DEGREES_CLOCKWISE = {
    GlyphRotation.NONE: 0,
    GlyphRotation.UPRIGHT: 0,
    GlyphRotation.CLOCKWISE: 90,
    GlyphRotation.COUNTERCLOCKWISE: -90,
}


class Glyph(NamedTuple):
    """One glyph at its position. `Run.glyphs` holds these.

    Attributes:
        id: The glyph's number in the font of its run.
        cluster: The index in the text at which its cluster of characters starts.
        x: The x of its origin in the layout, in pixels.
        y: The y of its origin in the layout, in pixels.
        advance: Its length along the line, in pixels.
        mirror: How it is mirrored: by the glyph of its "pair", by the font's "rtlm" form, or by a "flip".
            It is None if nothing is mirrored.
    """

    id: int
    cluster: int
    x: float
    y: float
    advance: float
    mirror: MirrorMethod | None


class Run:
    """The glyphs on one line that have the same bidi level, script, font and size.

    `Line.runs` holds these. Coordinates and lengths are in pixels.
    """

    def __init__(self, table: GlyphTable, placed: PlacedRun) -> None:
        self._table = table
        self._placed = placed
        self._shaped = placed.shaped

    @property
    def start(self) -> int:
        """The index in the text of the run's first character."""
        return self._shaped.start

    @property
    def end(self) -> int:
        """The index after the run's last character. A hyphen or an ellipsis is not in the text, and ends at `start`."""
        return self._shaped.end

    @property
    def level(self) -> int:
        """The bidi level: even for left-to-right text, and odd for right-to-left text."""
        return self._shaped.level

    @property
    def font(self) -> Font:
        """The font that has the run's glyphs, which may be a fallback font."""
        return self._shaped.item.font

    @property
    def size(self) -> float:
        """The font size in pixels, after any shrinking."""
        return self._shaped.size

    @property
    def script(self) -> str:
        """The ISO 15924 code of the script, such as "Arab"."""
        return self._shaped.item.script

    @property
    def x(self) -> float:
        """The left edge of the run. In vertical text it is the top edge."""
        return self._placed.left

    @property
    def width(self) -> float:
        """The sum of the advances of the run's glyphs."""
        return self._shaped.width

    @property
    def rotation(self) -> int:
        """The clockwise rotation of the glyphs in degrees: 0, or in vertical text also 90 or -90."""
        return _DEGREES_CLOCKWISE[self._shaped.item.rotation]

    @property
    def glyphs(self) -> tuple[Glyph, ...]:
        """The glyphs from left to right, or in vertical text from top to bottom."""
        return self._glyphs

    @lazy
    def _glyphs(self) -> tuple[Glyph, ...]:
        table = self._table
        rows = slice(self._placed.first, self._placed.end)
        is_vertical = self._shaped.item.rotation is not GlyphRotation.NONE
        xs, ys = (table.vs, table.us) if is_vertical else (table.us, table.vs)
        columns = (table.ids, table.clusters, xs, ys, table.advances, table.mirrors)
        return tuple(map(Glyph, *[column[rows] for column in columns]))

    def __repr__(self) -> str:
        return f"<Run {self.start}:{self.end} level={self.level} {self.font.name!r}>"


class Line:
    """One line of a layout. `Layout.lines` holds these. Coordinates and lengths are in pixels.

    In vertical text a line is a column: `x` and `width` are measured down it, and `baseline` is the x of its axis.
    """

    def __init__(self, block: Block, number: int) -> None:
        self._block = block
        self._number = number
        self._box = block.lines[number]

    @property
    def start(self) -> int:
        """The index in the text of the line's first character."""
        return self._box.start

    @property
    def end(self) -> int:
        """The index after the line's last character. The line includes its trailing white space and its newline."""
        return self._box.end

    @property
    def text(self) -> str:
        """The text from `start` to `end`, in logical order."""
        return self._block.text[self.start : self.end]

    @property
    def level(self) -> int:
        """The bidi level of the line's paragraph: 0 for left-to-right, and 1 for right-to-left."""
        return self._box.level

    @property
    def x(self) -> float:
        """The left edge of the line, without its trailing white space."""
        return self._box.u

    @property
    def width(self) -> float:
        """The width of the line, without its trailing white space."""
        return self._box.width

    @property
    def baseline(self) -> float:
        """The y of the line's baseline."""
        return self._box.baseline

    @property
    def box(self) -> Rect:
        """The rectangle that has the line's width and its full height."""
        return self._block.rect_on_line(self._number, self.x, self.x + self.width)

    @property
    def runs(self) -> tuple[Run, ...]:
        """The runs from left to right. They include the trailing white space, which hangs outside the line."""
        return self._runs

    @lazy
    def _runs(self) -> tuple[Run, ...]:
        table = self._block.table
        return tuple([Run(table, placed) for placed in table.runs_on(self._number)])

    def __repr__(self) -> str:
        return f"<Line {self.start}:{self.end} {self.text!r}>"


def line_views(block: Block) -> tuple[Line, ...]:
    """Return a `Line` for each line of the block."""
    return tuple([Line(block, number) for number in range(len(block.lines))])
