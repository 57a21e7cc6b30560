"""The glyph table: all that layout hands on to views, carets, boxes and drawing. Places are flow coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..lines.line_boxes import LineBox
from ..shaping.runs import GlyphRotation, GlyphRun, MirrorMethod
from ..support.lazy import lazy
from ..typefaces.glyph_shapes import Matrix
from .rect import Rect

# From a glyph's own frame (y upward) to flow coordinates.
GLYPH_TO_FLOW_MATRICES: dict[GlyphRotation, Matrix] = {
    GlyphRotation.NONE: (1, 0, 0, -1),
    GlyphRotation.UPRIGHT: (0, 1, -1, 0),
    GlyphRotation.CLOCKWISE: (1, 0, 0, 1),
    GlyphRotation.COUNTERCLOCKWISE: (-1, 0, 0, -1),
}


@dataclass(slots=True, eq=False, repr=False)
class PlacedRun:
    """The rows from `first` to `end` are its glyphs, by rising u."""

    shaped: GlyphRun
    line: int
    first: int
    end: int
    left: float
    baseline: float
    descends: bool  # u falls as the index rises
    hangs: bool  # it is trailing white space

    def rows(self, first: int, end: int) -> range:
        """Those of a range of glyphs, which are counted in logical order."""
        return range(self.end - end, self.end - first) if self.descends else range(self.first + first, self.first + end)

    def picture_rect(self) -> Rect:
        shaped, inline = self.shaped, self.shaped.item.inline
        assert inline is not None
        zoom = shaped.size / shaped.item.style.size
        if shaped.item.rotation:
            half = inline.width * zoom / 2
            return Rect(self.left, self.baseline - half, self.left + inline.height * zoom, self.baseline + half)
        bottom = self.baseline + inline.descent * zoom
        left = self.left + (shaped.width - inline.width * zoom if shaped.backward else 0)
        return Rect(left, bottom - inline.height * zoom, left + inline.width * zoom, bottom)


class GlyphTable:
    """A row for each glyph, line after line and from left to right. `us` and `vs` are the glyphs' origins.

    The columns are lists: up to a paragraph's length, they are quicker to build and to read than NumPy's arrays.
    """

    def __init__(self, lines: Sequence[LineBox]) -> None:
        self.ids: list[int] = []
        self.us: list[float] = []
        self.vs: list[float] = []
        self.runs: list[PlacedRun] = []
        self._first_runs = [0]  # of each line
        for number, line in enumerate(lines):
            left = line.u - line.lead
            if line.hanging and line.from_right:
                outer = left
                for shaped, edge in reversed([(shaped, outer := outer - shaped.width) for shaped in line.hanging]):
                    self._add(shaped, number, edge, line.baseline, True)
            for shaped in line.runs:
                self._add(shaped, number, left, line.baseline, False)
                left += shaped.width
            for shaped in () if line.from_right else line.hanging:
                self._add(shaped, number, left, line.baseline, True)
                left += shaped.width
            self._first_runs.append(len(self.runs))

    def _add(self, shaped: GlyphRun, line: int, left: float, baseline: float, hangs: bool) -> None:
        scale, edges, dx, dy, turn = shaped.scale, shaped.edges, shaped.dx, shaped.dy, shaped.item.rotation
        ids, first = shaped.ids, len(self.ids)
        descends, along, up = shaped.backward, 1.0, -scale
        if turn:
            along, _, _, across = GLYPH_TO_FLOW_MATRICES[turn]
            descends, up = descends and along > 0, scale * (across or 1)
            if turn is not GlyphRotation.UPRIGHT:  # a turned run is centred on the column's axis
                metrics = shaped.item.font.metrics
                baseline = float(round(baseline - (metrics.ascent - metrics.descent) / 2 * shaped.size * across))
        # A glyph's origin is at its left edge, which comes last in a backward run.
        if descends:
            ids, dx, dy, pens, origin, step = ids[::-1], dx[::-1], dy[::-1], edges[:0:-1], edges[-1], -scale
        else:
            pens, origin, step = edges[1:] if along < 0 else edges[:-1], edges[0], scale
        self.ids += ids
        if dx:
            sign = -1.0 if descends or along < 0 else 1.0
            self.us += [left + (pen - origin + offset * sign) * step for pen, offset in zip(pens, dx)]
        else:
            self.us += [left + (pen - origin) * step for pen in pens]
        self.vs += [baseline + offset * up for offset in dy] if dy else [baseline] * len(ids)
        self.runs.append(PlacedRun(shaped, line, first, first + len(ids), left, baseline, descends, hangs))

    def runs_of(self, lines: range) -> list[PlacedRun]:
        return self.runs[self._first_runs[lines.start] : self._first_runs[lines.stop]]

    def runs_on(self, line: int) -> list[PlacedRun]:
        return self.runs_of(range(line, line + 1))

    @lazy
    def clusters(self) -> list[int]:
        return [cluster for run in self.runs for cluster in run.shaped.clusters[:: -1 if run.descends else 1]]

    @lazy
    def advances(self) -> list[float]:
        return [
            advance * run.shaped.scale
            for run in self.runs
            for advance in run.shaped.advances()[:: -1 if run.descends else 1]
        ]

    @lazy
    def mirrors(self) -> list[MirrorMethod | None]:
        column: list[MirrorMethod | None] = [None] * len(self.ids)
        for run in self.runs:
            if run.shaped.mirrors:
                column[run.first : run.end] = run.shaped.mirrors[:: -1 if run.descends else 1]
        return column
