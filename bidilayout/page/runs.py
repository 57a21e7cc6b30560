"""Runs and glyphs at their places."""

from typing import NamedTuple

from ..shaping.runs import GlyphRun, Mirror, Turn
from ..typefaces import Font
from .rect import Rect

# From a glyph's own frame (y upward) to flow coordinates: u = a·x + c·y and v = b·x + d·y.
Matrix = tuple[float, float, float, float]
MATRICES: dict[Turn, Matrix] = {
    Turn.NONE: (1, 0, 0, -1),
    Turn.UPRIGHT: (0, 1, -1, 0),
    Turn.CLOCKWISE: (1, 0, 0, 1),
    Turn.COUNTERCLOCKWISE: (-1, 0, 0, -1),
}


class Glyph(NamedTuple):
    """`x` and `y` are where the origin is drawn. A flipped glyph is mirrored within its advance from there."""

    id: int
    cluster: int
    x: float
    y: float
    advance: float
    mirror: Mirror | None


class Run:
    """Glyphs of one level, script, font and size, on one line."""

    __slots__ = ("_baseline", "_glyphs", "_left", "_shaped")

    def __init__(self, shaped: GlyphRun, left: float, baseline: float) -> None:
        self._shaped = shaped
        self._left = left
        self._baseline = baseline
        self._glyphs: tuple[Glyph, ...] | None = None
        if shaped.item.turn > Turn.UPRIGHT:  # a turned run is centred on the column's axis
            metrics = shaped.item.font.metrics
            middle = (metrics.ascent - metrics.descent) / 2 * shaped.size
            self._baseline = float(round(baseline - middle * MATRICES[shaped.item.turn][3]))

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
        return self._left

    @property
    def width(self) -> float:
        return self._shaped.width

    @property
    def rotation(self) -> int:
        """Degrees clockwise: 0, or in vertical text also 90 or -90."""
        return (0, 0, 90, -90)[self._shaped.item.turn]

    @property
    def glyphs(self) -> tuple[Glyph, ...]:
        """From left to right; in vertical text, from top to bottom."""
        if self._glyphs is None:
            run = self._shaped
            xs, ys = self._origins()
            if run.item.turn:
                xs, ys = ys, xs
            advances = [advance * run.scale for advance in run.advances]
            glyphs = tuple(map(Glyph, run.ids, run.clusters, xs, ys, advances, run.mirrors or [None] * len(xs)))
            self._glyphs = glyphs[::-1] if self._descends else glyphs
        return self._glyphs

    @property
    def _descends(self) -> bool:
        """Whether u falls as the index rises."""
        return self._shaped.backward and self._shaped.item.turn is not Turn.COUNTERCLOCKWISE

    def _origins(self) -> tuple[list[float], list[float]]:
        """The u and v of each glyph, in logical order."""
        return origins(self._shaped, self._left, self._baseline)

    def _inline_box(self) -> Rect:
        """Where the run's picture stands, in flow coordinates."""
        shaped, inline = self._shaped, self._shaped.item.inline
        assert inline is not None
        zoom = shaped.size / shaped.item.setting.size
        if shaped.item.turn:
            half = inline.width * zoom / 2
            return Rect(self._left, self._baseline - half, self._left + inline.height * zoom, self._baseline + half)
        bottom = self._baseline + inline.descent * zoom
        left = self._left + (shaped.width - inline.width * zoom if shaped.backward else 0)
        return Rect(left, bottom - inline.height * zoom, left + inline.width * zoom, bottom)

    def __repr__(self) -> str:
        return f"<Run {self.start}:{self.end} level={self.level} {self.font.name!r}>"


def origins(run: GlyphRun, left: float, baseline: float) -> tuple[list[float], list[float]]:
    _, dxs, dys = run.drawn
    scale, turn, edges = run.scale, run.item.turn, run.edges
    first = edges[0]
    if turn and turn is Turn.COUNTERCLOCKWISE:
        us = [left + (edge - first - dx) * scale for edge, dx in zip(edges[1:], dxs)]
    elif run.backward:
        total = edges[-1]
        us = [left + (total - edge + dx) * scale for edge, dx in zip(edges[1:], dxs)]
    else:
        us = [left + (edge - first + dx) * scale for edge, dx in zip(edges, dxs)]
    if not any(dys):
        return us, [baseline] * len(us)
    up = scale if turn and turn is not Turn.COUNTERCLOCKWISE else -scale
    return us, [baseline + dy * up for dy in dys]
