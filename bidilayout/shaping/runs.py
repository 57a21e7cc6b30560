"""Define the input and the output of shaping: an item of text, and the run of glyphs that is made from it.

A cluster is a group of characters and glyphs that HarfBuzz does not separate, such as a letter with its marks. In
this module, `start` and `end` are indices into the text, and `glyph` is a position in a run, not a glyph id.
"""

from array import array
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import accumulate
from operator import sub
from typing import Literal

from ..request.content import Inline
from ..request.style import ShapingStyle
from ..typefaces import Font
from .glyph_to_char import GlyphSource

MirrorMethod = Literal["pair", "rtlm", "flip"]  # mirroring.py explains them


class GlyphRotation(IntEnum):
    """How glyphs stand in their line. NONE is for horizontal text, and the others are for vertical text."""

    NONE = 0
    UPRIGHT = 1
    CLOCKWISE = 2
    COUNTERCLOCKWISE = 3


@dataclass(slots=True, eq=False, repr=False)
class TextItem:
    """A range of text with one level, script, font, style and rotation. A tab or an image is an item by itself."""

    start: int
    end: int
    level: int  # the bidi level, which is odd for right-to-left text
    script: str  # an ISO 15924 code, such as "Arab"
    font: Font
    style: ShapingStyle
    inline: Inline | None = None  # the image, if the item is one
    is_tab: bool = False
    rotation: GlyphRotation = GlyphRotation.NONE
    inserted: str = ""  # the hyphen or ellipsis that an item with an empty range shows
    leader: str = ""  # of a tab on a line: the text that its stop repeats across it
    starts_with_bare_mark: bool = False  # the first character is a mark without a base, which gets a dotted circle

    @property
    def size(self) -> float:
        """The size of the glyphs in pixels, before any shrinking."""
        return self.style.size * self.style.script_scale * self.font.scale

    @property
    def upward(self) -> int:
        """The sign of the direction in v that is up for this text. For upright glyphs in a column it is the right."""
        return -1 if self.rotation in (GlyphRotation.NONE, GlyphRotation.COUNTERCLOCKWISE) else 1


@dataclass(slots=True, eq=False, repr=False)
class GlyphRun:
    """The glyphs of an item, or of a part of one, as parallel arrays in logical order and in font units.

    Runs are cached and shared between layouts, so only the code that makes a run may change it.
    """

    item: TextItem
    start: int
    end: int
    level: int
    size: float  # the font size in pixels
    scale: float  # pixels per font unit
    width: float  # pixels
    ids: Sequence[int]  # the glyph ids
    clusters: Sequence[int]  # for each glyph, the text index at which its cluster starts
    # The running total of the advances: one number before each glyph, and one after the last.
    # In a slice of a run, the first number need not be 0.
    edges: Sequence[float]
    dx: Sequence[float] = ()  # the offsets along the line, in the direction of the glyphs' x axis; empty if all are 0
    dy: Sequence[float] = ()  # the offsets across the line, upward; empty if all are 0
    mirrors: Sequence[MirrorMethod | None] = ()  # empty if no glyph is mirrored
    sources: Sequence[GlyphSource] = ()  # empty unless the paint changes inside a cluster

    def advance(self, glyph: int) -> float:
        return self.edges[glyph + 1] - self.edges[glyph]

    def advances(self) -> list[float]:
        """Return a new list with the advance of each glyph."""
        return list(map(sub, self.edges[1:], self.edges))

    def offsets_along(self) -> list[float]:
        """Return a new list with the `dx` of each glyph, even if all are 0."""
        return list(self.dx) or [0.0] * len(self.ids)

    def copy_with(
        self, size: float | None = None, advances: list[float] | None = None, dx: list[float] | None = None
    ) -> "GlyphRun":
        """Return a copy with another size, other advances or other offsets, and with the width that results."""
        run = replace(self)
        if size is not None:
            run.size = size
            run.scale = size / self.item.font.face.upem
        if advances is not None:
            run.edges = array("d", [0, *accumulate(advances)])
        if dx is not None:
            run.dx = array("d", dx)
        run.width = (run.edges[-1] - run.edges[0]) * run.scale
        return run

    def slice(self, start: int, end: int, level: int) -> "GlyphRun":
        """Return a run at `level` with the glyphs whose clusters start in a range. They are not shaped again."""
        clusters = self.clusters
        edges = self.edges
        first_glyph = bisect_left(clusters, start)
        end_glyph = bisect_left(clusters, end)
        glyphs = slice(first_glyph, end_glyph)
        width = (edges[end_glyph] - edges[first_glyph]) * self.scale
        # The arguments are positional because line breaking calls this very often.
        return GlyphRun(
            self.item,
            start,
            end,
            level,
            self.size,
            self.scale,
            width,
            self.ids[glyphs],
            clusters[glyphs],
            edges[first_glyph : end_glyph + 1],
            self.dx and self.dx[glyphs],
            self.dy and self.dy[glyphs],
            self.mirrors and self.mirrors[glyphs],
            self.sources and self.sources[glyphs],
        )

    def cluster_ranges(self) -> list[tuple[int, int]]:
        """Return the range of glyphs of each cluster: its first glyph, and the one after its last."""
        clusters = self.clusters
        starts = [glyph for glyph, cluster in enumerate(clusters) if not glyph or cluster != clusters[glyph - 1]]
        return list(zip(starts, [*starts[1:], len(clusters)]))

    def has_advance(self, first: int, end: int) -> bool:
        """Return whether any glyph in a range of glyphs moves the pen."""
        return any(map(self.advance, range(first, end)))

    @property
    def zoom(self) -> float:
        """The factor by which the run was shrunk, or 1. The lengths in its style must be multiplied by it."""
        return self.size / self.item.size

    @property
    def baseline_shift(self) -> float:
        """How many pixels the run is raised, after any shrinking."""
        shift = self.item.style.baseline_shift
        return shift and shift * self.zoom

    @property
    def offset_in_column(self) -> float:
        """In vertical text, how far the middle of the run lies from the column's axis, in the direction `upward`."""
        item = self.item
        if item.rotation is GlyphRotation.UPRIGHT or item.inline:
            return self.baseline_shift
        # A superscript or a subscript that lies on its side is shifted from the baseline of the text at full size.
        metrics = item.font.metrics
        lost_size = self.size / item.style.script_scale - self.size
        return self.baseline_shift - (metrics.ascent - metrics.descent) / 2 * lost_size

    @property
    def backward(self) -> bool:
        """Whether the glyphs follow each other against their x axis, as in right-to-left text that is not upright."""
        # The first test of the rotation spares horizontal text the slow look-up of an enum's member.
        return self.level & 1 == 1 and (not self.item.rotation or self.item.rotation is not GlyphRotation.UPRIGHT)


def make_glyph_run(
    item: TextItem,
    start: int,
    end: int,
    size: float,
    ids: list[int],
    clusters: list[int],
    advances: list[float],
    dx: list[float],
    dy: list[float],
) -> GlyphRun:
    """Return a run for lists with one value for each glyph. It holds them as arrays, in a fifth of the memory."""
    edges = array("d", [0, *accumulate(advances)])
    scale = size / item.font.face.upem
    return GlyphRun(
        item,
        start,
        end,
        item.level,
        size,
        scale,
        edges[-1] * scale,  # the width
        array("I", ids),
        array("I", clusters),
        edges,
        array("d", dx) if any(dx) else (),
        array("d", dy) if any(dy) else (),
    )
