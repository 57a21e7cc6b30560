"""Items, which are shaped as one, and the runs of glyphs that come of them."""

from array import array
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import accumulate
from typing import Any, Literal, NamedTuple

from ..request.content import Inline
from ..request.style import Setting
from ..typefaces import Font
from .harfbuzz import UNSAFE_TO_BREAK
from .owners import Owner

LONG_TEXT = 20_000  # characters; beyond it, memory matters more than the last microsecond
_FEWEST_TO_COMPACT = 8
_new = object.__new__

Mirror = Literal["pair", "rtlm", "flip"]


class Turn(IntEnum):
    """How glyphs stand in their line. All but the first are for vertical text."""

    NONE = 0
    UPRIGHT = 1
    CLOCKWISE = 2
    COUNTERCLOCKWISE = 3


@dataclass(slots=True, eq=False, repr=False)
class Item:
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
    inserted: str = ""  # what an empty item shows


class Drawn(NamedTuple):
    """What only drawing needs of a run's glyphs.

    `dx` is an offset along the line, in the glyph's own frame, and `dy` one across it, upward.
    """

    ids: Sequence[int]
    dx: Sequence[float]
    dy: Sequence[float]


class GlyphRun:
    """The glyphs of `start` to `end` in parallel sequences, in logical order and font units. Never changed.

    HarfBuzz's records are slow to read, so they are kept and read on demand: `infos` for flags, and with
    `positions` for `drawn`.
    """

    __slots__ = (
        "_drawn",
        "advances",
        "clusters",
        "edges",
        "end",
        "infos",
        "item",
        "level",
        "mirrors",
        "owners",
        "positions",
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
        clusters: Sequence[int],
        advances: Sequence[float],
        drawn: Drawn | None,
        infos: Sequence[Any] = (),
        positions: Sequence[Any] = (),
        mirrors: list[Mirror | None] | None = None,
        owners: list[Owner] | None = None,
    ) -> None:
        self.item = item
        self.start = start
        self.end = end
        self.level = level
        self.size = size
        self.clusters = clusters
        self.advances = advances
        self._drawn = drawn
        self.infos = infos
        self.positions = positions
        self.mirrors = mirrors  # None if no glyph is mirrored
        self.owners = owners  # only where paint changes within the run
        self.edges: Sequence[float] = [0, *accumulate(advances)]  # in a slice they do not start at 0
        self.scale = scale = size / item.font.face.upem
        self.width = self.edges[-1] * scale

    @property
    def drawn(self) -> Drawn:
        if self._drawn is None:
            positions = self.positions
            ids = [info.codepoint for info in self.infos]
            self._drawn = Drawn(ids, [p.x_offset for p in positions], [p.y_offset for p in positions])
        return self._drawn

    @property
    def ids(self) -> Sequence[int]:
        return self.drawn.ids

    def replace(self, **changes: Any) -> "GlyphRun":
        names = (
            "item",
            "start",
            "end",
            "level",
            "size",
            "clusters",
            "advances",
            "infos",
            "positions",
            "mirrors",
            "owners",
        )
        return GlyphRun(**{name: getattr(self, name) for name in names} | {"drawn": self._drawn} | changes)

    def slice(self, start: int, end: int, level: int) -> "GlyphRun":
        """The glyphs whose clusters start in a range, as they are."""
        clusters, edges = self.clusters, self.edges
        first, last = bisect_left(clusters, start), bisect_left(clusters, end)
        part = _new(GlyphRun)  # most lines are made of slices, and the constructor would do more than they need
        part.item, part.start, part.end, part.level = self.item, start, end, level
        part.size, part.scale = self.size, self.scale
        part.clusters, part.advances = clusters[first:last], self.advances[first:last]
        part.edges, part.width = edges[first : last + 1], (edges[last] - edges[first]) * self.scale
        if (drawn := self._drawn) is None:
            part._drawn, part.infos, part.positions = None, self.infos[first:last], self.positions[first:last]
        else:
            part._drawn = Drawn(drawn.ids[first:last], drawn.dx[first:last], drawn.dy[first:last])
            part.infos = part.positions = ()
        part.mirrors, part.owners = self.mirrors and self.mirrors[first:last], self.owners and self.owners[first:last]
        return part

    def compact(self) -> None:
        """For long texts: arrays take a tenth of the memory of lists and records."""
        if len(self.clusters) > _FEWEST_TO_COMPACT:
            ids, dx, dy = self.drawn
            self._drawn, self.positions = Drawn(array("I", ids), array("d", dx), array("d", dy)), ()
            self.clusters, self.advances = array("I", self.clusters), array("d", self.advances)
            self.edges = array("d", self.edges)

    def forget_records(self) -> None:
        """For a run that will not be cut again."""
        self._drawn, self.infos, self.positions = self.drawn, (), ()

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        """HarfBuzz's records cannot be pickled."""
        own = {name: getattr(self, name) for name in self.__slots__}
        return None, own | {"_drawn": self.drawn, "infos": (), "positions": ()}

    def flags_at(self, index: int) -> int | None:
        """HarfBuzz's flags of the cluster that starts at `index`; None if none starts there."""
        glyph = bisect_left(self.clusters, index)
        if glyph >= len(self.infos) or self.clusters[glyph] != index:
            return None
        return int(self.infos[glyph].flags)

    def is_safe_to_cut(self, index: int) -> bool:
        flags = self.flags_at(index)
        return flags is not None and not flags & UNSAFE_TO_BREAK

    def cluster_ranges(self) -> list[tuple[int, int]]:
        """The first glyph of each cluster, and the one after its last."""
        clusters = self.clusters
        firsts = [glyph for glyph, cluster in enumerate(clusters) if not glyph or cluster != clusters[glyph - 1]]
        return list(zip(firsts, [*firsts[1:], len(clusters)]))

    @property
    def backward(self) -> bool:
        """Whether the glyphs follow each other against their own x axis."""
        return self.level & 1 == 1 and (not self.item.turn or self.item.turn is not Turn.UPRIGHT)


def clipped(runs: list[GlyphRun], start: int, end: int, level: int) -> list[GlyphRun]:
    return [run.slice(max(start, run.start), min(end, run.end), level) for run in runs]
