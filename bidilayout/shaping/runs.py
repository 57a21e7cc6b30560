"""Items, which are shaped as one, and the runs of glyphs that come of them."""

from bisect import bisect_left
from collections.abc import Sequence
from enum import IntEnum
from itertools import accumulate
from typing import Any, Literal, NamedTuple

from ..content import Inline
from ..style import Setting
from ..typefaces import Font

Mirror = Literal["pair", "rtlm", "flip"]


class Turn(IntEnum):
    """How glyphs stand in their line. All but the first are for vertical text."""

    NONE = 0
    UPRIGHT = 1
    CLOCKWISE = 2
    COUNTERCLOCKWISE = 3


class Item(NamedTuple):
    """Text of one level, script, font, setting and turn. A tab or an inline image is an item by itself."""

    start: int
    end: int
    level: int
    script: str
    font: Font
    setting: Setting
    inline: Inline | None = None
    is_tab: bool = False
    turn: Turn = Turn.NONE


class GlyphRun:
    """The glyphs of `start` to `end` in parallel lists, in logical order and font units. Never changed.

    `dx` is an offset along the line, in the glyph's own frame, and `dy` one across it, upward.
    """

    __slots__ = (
        "advances",
        "clusters",
        "dx",
        "dy",
        "edges",
        "end",
        "ids",
        "infos",
        "item",
        "level",
        "mirrors",
        "owners",
        "scale",
        "size",
        "start",
        "width",
    )

    def __init__(
        self,
        item: Item,
        start: int,
        end: int,
        level: int,
        size: float,
        ids: list[int],
        clusters: list[int],
        advances: Sequence[float],
        dx: Sequence[float],
        dy: Sequence[float],
        mirrors: list[Mirror | None] | None = None,
        owners: list[int] | None = None,
        infos: list[Any] | None = None,
    ) -> None:
        self.item = item
        self.start = start
        self.end = end
        self.level = level
        self.size = size
        self.ids = ids
        self.clusters = clusters
        self.advances = advances
        self.dx = dx
        self.dy = dy
        self.mirrors = mirrors  # None if no glyph is mirrored
        self.owners = owners  # the character of each glyph; only where paint changes within the run
        self.infos = infos  # HarfBuzz's own records, whose flags are slow to read and so read on demand
        self.edges: list[float] = [0, *accumulate(advances)]
        self.scale = size / item.font._face.upem
        self.width = self.edges[-1] * self.scale

    def replace(self, **changes: Any) -> "GlyphRun":
        kept = {name: getattr(self, name) for name in self.__slots__ if name not in ("edges", "scale", "width")}
        return GlyphRun(**(kept | changes))

    def slice(self, start: int, end: int, level: int) -> "GlyphRun":
        """The glyphs whose clusters start in a range, as they are."""
        part = slice(bisect_left(self.clusters, start), bisect_left(self.clusters, end))
        return GlyphRun(
            self.item,
            start,
            end,
            level,
            self.size,
            self.ids[part],
            self.clusters[part],
            self.advances[part],
            self.dx[part],
            self.dy[part],
            self.mirrors and self.mirrors[part],
            self.owners and self.owners[part],
        )

    def flags_at(self, index: int) -> int | None:
        """HarfBuzz's flags of the cluster that starts at `index`; None if none starts there."""
        glyph = bisect_left(self.clusters, index)
        if self.infos is None or glyph == len(self.clusters) or self.clusters[glyph] != index:
            return None
        return int(self.infos[glyph].flags)

    def cluster_ranges(self) -> list[tuple[int, int]]:
        """The first glyph of each cluster, and the one after its last."""
        clusters = self.clusters
        firsts = [glyph for glyph, cluster in enumerate(clusters) if not glyph or cluster != clusters[glyph - 1]]
        return list(zip(firsts, [*firsts[1:], len(clusters)]))

    @property
    def backward(self) -> bool:
        """Whether the glyphs follow each other against their own x axis."""
        return bool(self.level & 1) and self.item.turn is not Turn.UPRIGHT
