"""Items, which are shaped as one, and the runs of glyphs that come of them."""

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

MirrorMethod = Literal["pair", "rtlm", "flip"]


class GlyphRotation(IntEnum):
    """How glyphs stand in their line. All but the first are for vertical text."""

    NONE = 0
    UPRIGHT = 1
    CLOCKWISE = 2
    COUNTERCLOCKWISE = 3


@dataclass(slots=True, eq=False, repr=False)
class TextItem:
    """Text of one level, script, font, setting and turn. A tab or an inline image is an item by itself."""

    start: int
    end: int
    level: int
    script: str
    font: Font
    style: ShapingStyle
    inline: Inline | None = None
    is_tab: bool = False
    rotation: GlyphRotation = GlyphRotation.NONE
    inserted: str = ""  # what an empty item shows
    starts_with_bare_mark: bool = False  # it starts with a mark that has no base


@dataclass(slots=True, eq=False, repr=False)
class GlyphRun:
    """The glyphs of `start` to `end` in parallel arrays, in logical order and font units. Not changed once shared."""

    item: TextItem
    start: int
    end: int
    level: int
    size: float
    scale: float  # pixels in a font unit
    width: float  # pixels
    ids: Sequence[int]
    clusters: Sequence[int]
    edges: Sequence[float]  # the sum of the advances before each glyph, and of all; in a slice they do not start at 0
    dx: Sequence[float] = ()  # offsets along the line, in the glyph's own frame; empty if all are 0
    dy: Sequence[float] = ()  # and across it, upward
    mirrors: Sequence[MirrorMethod | None] = ()  # empty if no glyph is mirrored
    sources: Sequence[GlyphSource] = ()  # empty unless paint changes within a cluster

    def advance(self, glyph: int) -> float:
        return self.edges[glyph + 1] - self.edges[glyph]

    def advances(self) -> list[float]:
        return list(map(sub, self.edges[1:], self.edges))

    def offsets_along(self) -> list[float]:
        return list(self.dx) or [0.0] * len(self.ids)

    def copy_with(
        self, size: float | None = None, advances: list[float] | None = None, dx: list[float] | None = None
    ) -> "GlyphRun":
        run = replace(self)
        if size is not None:
            run.size, run.scale = size, size / self.item.font.face.upem
        if advances is not None:
            run.edges = array("d", [0, *accumulate(advances)])
        if dx is not None:
            run.dx = array("d", dx)
        run.width = (run.edges[-1] - run.edges[0]) * run.scale
        return run

    def slice(self, start: int, end: int, level: int) -> "GlyphRun":
        """The glyphs whose clusters start in a range, as they are."""
        clusters, edges = self.clusters, self.edges
        first, last = bisect_left(clusters, start), bisect_left(clusters, end)
        own = slice(first, last)
        return GlyphRun(
            self.item,
            start,
            end,
            level,
            self.size,
            self.scale,
            (edges[last] - edges[first]) * self.scale,
            self.ids[own],
            clusters[own],
            edges[first : last + 1],
            self.dx and self.dx[own],
            self.dy and self.dy[own],
            self.mirrors and self.mirrors[own],
            self.sources and self.sources[own],
        )

    def cluster_ranges(self) -> list[tuple[int, int]]:
        """The first glyph of each cluster, and the one after its last."""
        clusters = self.clusters
        firsts = [glyph for glyph, cluster in enumerate(clusters) if not glyph or cluster != clusters[glyph - 1]]
        return list(zip(firsts, [*firsts[1:], len(clusters)]))

    def has_advance(self, first: int, end: int) -> bool:
        return any(map(self.advance, range(first, end)))

    @property
    def backward(self) -> bool:
        """Whether the glyphs follow each other against their own x axis."""
        return self.level & 1 == 1 and (not self.item.rotation or self.item.rotation is not GlyphRotation.UPRIGHT)


def glyph_run(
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
    """Arrays take a fifth of the memory of lists."""
    edges, scale = array("d", [0, *accumulate(advances)]), size / item.font.face.upem
    along, across = array("d", dx) if any(dx) else (), array("d", dy) if any(dy) else ()
    numbers, indices = array("I", ids), array("I", clusters)
    return GlyphRun(
        item, start, end, item.level, size, scale, edges[-1] * scale, numbers, indices, edges, along, across
    )
