"""The glyph table: the id and the position of every glyph of a block, with one *row* for each glyph.

The table is all that layout hands on to drawing, carets, bounding boxes and the public views. Its positions are in
flow coordinates: u runs along the lines, and v across them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ..lines.line_boxes import LineBox
from ..shaping.runs import GlyphRotation, GlyphRun, MirrorMethod
from ..support.lazy import lazy
from ..typefaces.glyph_shapes import Matrix
from .rect import Rect

# A matrix (a, b, c, d) maps the point (x, y) of a glyph, whose y points up, to u = a x + c y and v = b x + d y.
# In vertical text, u points down and v points right. A glyph that is rotated clockwise has the same axes.
GLYPH_TO_FLOW_MATRICES: dict[GlyphRotation, Matrix] = {
    GlyphRotation.NONE: (1, 0, 0, -1),
    GlyphRotation.UPRIGHT: (0, 1, -1, 0),
    GlyphRotation.CLOCKWISE: (1, 0, 0, 1),
    GlyphRotation.COUNTERCLOCKWISE: (-1, 0, 0, -1),
}


@dataclass(slots=True, eq=False, repr=False)
class PlacedRun:
    """A run of glyphs at its position. Its glyphs are the table's rows from `first` to `end`, from left to right."""

    shaped: GlyphRun
    line: int  # the number of its line
    first: int
    end: int
    left: float
    baseline: float  # that of the glyphs, with any baseline shift
    descends: bool  # u falls as the index in the text rises, as in right-to-left text
    hangs: bool  # the run is trailing white space, which hangs outside its line

    def rows(self, first: int, end: int) -> range:
        """Return the table's rows for a range of this run's glyphs, which are counted in logical order."""
        return range(self.end - end, self.end - first) if self.descends else range(self.first + first, self.first + end)

    def image_rect(self) -> Rect:
        """Return the rectangle of the inline image that this run stands for."""
        shaped = self.shaped
        image = shaped.item.inline
        assert image is not None
        zoom = shaped.zoom
        width = image.width * zoom
        height = image.height * zoom
        if shaped.item.rotation:
            # In vertical text, the image stands upright and is centred on the axis of the column.
            return Rect(self.left, self.baseline - width / 2, self.left + height, self.baseline + width / 2)
        bottom = self.baseline + image.descent * zoom
        left = self.left + (shaped.width - width if shaped.backward else 0)
        return Rect(left, bottom - height, left + width, bottom)


class GlyphTable:
    """The glyphs of some lines, line after line and from left to right. `us` and `vs` are the glyphs' origins.

    The columns are lists: up to a paragraph's length, they are quicker to build and to read than NumPy's arrays.
    """

    def __init__(self, lines: Sequence[LineBox]) -> None:
        self.ids: list[int] = []
        self.us: list[float] = []
        self.vs: list[float] = []
        self.runs: list[PlacedRun] = []
        self._first_run_of_line = [0]  # and, at the end, the number of runs
        for number, line in enumerate(lines):
            left = line.u - line.lead
            if line.hanging and line.from_right:
                # The trailing white space of a right-to-left line hangs on its left, with the last run leftmost.
                hanging_with_edges = []
                edge = left
                for run in line.hanging:
                    edge -= run.width
                    hanging_with_edges.append((run, edge))
                for run, edge in reversed(hanging_with_edges):
                    self._add_run(run, number, edge, line.baseline, hangs=True)
            for run in line.runs:
                self._add_run(run, number, left, line.baseline, hangs=False)
                left += run.width
            if not line.from_right:
                for run in line.hanging:
                    self._add_run(run, number, left, line.baseline, hangs=True)
                    left += run.width
            self._first_run_of_line.append(len(self.runs))

    def _add_run(self, run: GlyphRun, line: int, left: float, baseline: float, *, hangs: bool) -> None:
        """Append the rows of a run whose left edge is at `left`, on a line with this baseline."""
        # A glyph's origin is on its own left side. In right-to-left text, that is where its advance ends.
        origin_is_at_end = run.backward
        descends = origin_is_at_end
        v_per_dy = -run.scale  # The offset dy points upward, and in horizontal text v points downward.
        if run.item.rotation:
            baseline = _baseline_in_column(run, axis=baseline)
            v_per_dy = run.item.upward * run.scale
            if run.item.rotation is GlyphRotation.COUNTERCLOCKWISE:
                # The glyphs follow each other down the column, and each has its left side at the bottom.
                origin_is_at_end = True
                descends = False
        elif run.item.style.baseline_shift:
            baseline -= run.baseline_shift

        # A pen position is a glyph's origin before its offset, in font units from the logical start of the run.
        pens = run.edges[1:] if origin_is_at_end else run.edges[:-1]
        pen_per_dx = -1.0 if origin_is_at_end else 1.0
        ids = run.ids
        dx = run.dx
        dy = run.dy
        if descends:
            # The run has its glyphs in logical order, but the table has them from left to right.
            pens = pens[::-1]
            ids = ids[::-1]
            dx = dx[::-1]
            dy = dy[::-1]
            left_pen = run.edges[-1]
            u_per_pen = -run.scale
        else:
            left_pen = run.edges[0]
            u_per_pen = run.scale

        first_row = len(self.ids)
        self.ids += ids
        if dx:
            self.us += [left + (pen - left_pen + offset * pen_per_dx) * u_per_pen for pen, offset in zip(pens, dx)]
        else:
            self.us += [left + (pen - left_pen) * u_per_pen for pen in pens]
        self.vs += [baseline + offset * v_per_dy for offset in dy] if dy else [baseline] * len(ids)
        self.runs.append(PlacedRun(run, line, first_row, first_row + len(ids), left, baseline, descends, hangs))

    def runs_of(self, lines: range) -> list[PlacedRun]:
        """Return the runs of the lines with these numbers."""
        return self.runs[self._first_run_of_line[lines.start] : self._first_run_of_line[lines.stop]]

    def runs_on(self, line: int) -> list[PlacedRun]:
        """Return the runs of one line, from left to right."""
        return self.runs_of(range(line, line + 1))

    @lazy
    def clusters(self) -> list[int]:
        """For each row, the index in the text at which the glyph's cluster starts."""
        return [cluster for run in self.runs for cluster in run.shaped.clusters[:: -1 if run.descends else 1]]

    @lazy
    def advances(self) -> list[float]:
        """For each row, the glyph's advance in pixels."""
        return [
            advance * run.shaped.scale
            for run in self.runs
            for advance in run.shaped.advances()[:: -1 if run.descends else 1]
        ]

    @lazy
    def mirrors(self) -> list[MirrorMethod | None]:
        """For each row, how the glyph is mirrored, or None if it is not."""
        column: list[MirrorMethod | None] = [None] * len(self.ids)
        for run in self.runs:
            if run.shaped.mirrors:
                column[run.first : run.end] = run.shaped.mirrors[:: -1 if run.descends else 1]
        return column


def _baseline_in_column(run: GlyphRun, axis: float) -> float:
    """Return the v of a run's baseline in vertical text. `axis` is the v of the middle of its column."""
    upward = run.item.upward  # 1 or -1
    middle = axis + upward * run.offset_in_column
    if run.item.rotation is GlyphRotation.UPRIGHT:
        return middle  # The offsets of upright glyphs centre them on this line.
    # A run that lies on its side is centred between its ascent and its descent. As in horizontal text, its baseline
    # is on a whole pixel, which keeps it sharp.
    metrics = run.item.font.metrics
    height_of_middle = (metrics.ascent - metrics.descent) / 2 * run.size
    return float(round(middle - upward * height_of_middle))
