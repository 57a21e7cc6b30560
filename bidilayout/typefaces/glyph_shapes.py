"""Read the shapes of a font's glyphs: outlines, bounding boxes, colour glyphs and the carets in ligatures.

All coordinates are in font units, with y pointing upward.
"""

import io
import math
from collections.abc import Callable
from functools import partial
from typing import Any, Literal

from ..support.lazy import lazy
from .face import Face

# These are bare tuples, because there are several for each glyph.
Point = tuple[float, float]
Segment = tuple[str, tuple[Point, ...]]  # an SVG path command (M, L, Q, C or Z) and its points
Bounds = tuple[float, float, float, float]  # (min x, min y, max x, max y)
Matrix = tuple[float, float, float, float]  # (a, b, c, d), which maps (x, y) to (a·x + c·y, b·x + d·y)
IDENTITY: Matrix = (1, 0, 0, 1)

GlyphKind = Literal["outline", "layers", "bitmap"]  # the last two are colour glyphs

_MAX_CACHED_MATRICES = 16
_COPIES_PER_RING = 12  # for the synthetic bold of colour glyphs
# Two values in the GDEF table.
_CONTOUR_POINT_FORMAT = 2  # a caret that is given as a point of the outline, and has no coordinate
_VARIATION_INDEX_FORMAT = 0x8000  # a device table that points to variation data


class _SegmentPen:
    """A pen, in the protocol of fontTools, that records an outline as a list of segments."""

    def __init__(self) -> None:
        self.segments: list[Segment] = []

    def moveTo(self, point: Point) -> None:
        self.segments.append(("M", (point,)))

    def lineTo(self, point: Point) -> None:
        self.segments.append(("L", (point,)))

    def qCurveTo(self, *points: Point) -> None:
        self.segments.append(("Q", points))

    def curveTo(self, *points: Point) -> None:
        self.segments.append(("C", points))

    def closePath(self) -> None:
        self.segments.append(("Z", ()))


class _PointPen:
    """A pen that records only the points of an outline, including the control points of curves."""

    def __init__(self) -> None:
        self.points: list[Point] = []
        self.moveTo = self.lineTo = self.points.append

    def curveTo(self, *points: Point) -> None:
        self.points += points

    qCurveTo = curveTo

    def closePath(self) -> None:
        pass


class _BoundsCache(dict[int, Bounds | None]):
    """A dictionary from glyph ids to bounding boxes, which measures a glyph when it is first looked up."""

    def __init__(self, measure: Callable[[int], Bounds | None]) -> None:
        self._measure = measure

    def __missing__(self, glyph: int) -> Bounds | None:
        bounds = self[glyph] = self._measure(glyph)
        return bounds


class GlyphShapes:
    """The shapes of the glyphs of one font. In all methods, `glyph` is a glyph id."""

    def __init__(self, face: Face, hb_font: Any) -> None:
        self._face = face
        self._hb_font = hb_font
        self._boxes_by_matrix: dict[Matrix, _BoundsCache] = {}
        self._kinds: dict[int, GlyphKind] = {}

    def outline(self, glyph: int) -> list[Segment]:
        """Return the glyph's outline. It is empty for a blank glyph, and for many colour glyphs."""
        pen = _SegmentPen()
        self._hb_font.draw_glyph_with_pen(glyph, pen)
        return pen.segments

    def has_area(self, glyph: int) -> bool:
        """Return whether the outline is more than a point or a line.

        A colour font may use such an outline only to give the glyph its bounding box.
        """
        pen = _PointPen()
        self._hb_font.draw_glyph_with_pen(glyph, pen)
        return len(set(pen.points)) > 2

    def paint(self, painter: Any, glyph: int) -> None:
        """Paint a colour glyph with `painter`, which is HarfBuzz's `RasterPaint`.

        That painter does not apply synthetic bold. So for bold, the glyph is painted many times along two ellipses,
        and last at their centre, where it keeps its details sharp.
        """
        bold_x, bold_y, _ = self._hb_font.synthetic_bold  # em
        if not bold_x:
            painter.paint_glyph(self._hb_font, glyph)
            return

        angles = [math.tau * step / _COPIES_PER_RING for step in range(_COPIES_PER_RING)]
        rings = [(radius * math.cos(angle), radius * math.sin(angle)) for radius in (1, 0.5) for angle in angles]
        original_transform = painter.transform
        a, b, c, d, origin_u, origin_v = original_transform
        for ring_x, ring_y in [*rings, (0, 0)]:
            # The glyph grows to the right and upward, as an emboldened outline does.
            x = (1 + ring_x) * bold_x * self._face.upem / 2
            y = (1 + ring_y) * bold_y * self._face.upem / 2
            painter.transform = (a, b, c, d, origin_u + a * x + c * y, origin_v + b * x + d * y)
            painter.paint_glyph(self._hb_font, glyph)
        painter.transform = original_transform

    def kind(self, glyph: int) -> GlyphKind:
        """Return whether the glyph is a plain outline, coloured layers (the COLR table) or a colour bitmap."""
        if not self._face.is_color:
            return "outline"
        if glyph not in self._kinds:
            hb_face = self._face.hb
            if hb_face.glyph_has_color_paint(glyph) or hb_face.get_glyph_color_layers(glyph):
                self._kinds[glyph] = "layers"
            elif len(self._hb_font.get_glyph_color_png(glyph)):
                self._kinds[glyph] = "bitmap"
            else:
                self._kinds[glyph] = "outline"
        return self._kinds[glyph]

    def boxes(self, matrix: Matrix = IDENTITY) -> dict[int, Bounds | None]:
        """Return a mapping from any glyph id to the bounding box of its transformed ink, or None if it has no ink."""
        boxes = self._boxes_by_matrix.get(matrix)
        if boxes is None:
            if len(self._boxes_by_matrix) >= _MAX_CACHED_MATRICES:
                self._boxes_by_matrix = {}
            boxes = _BoundsCache(partial(self._measure, matrix))
            self._boxes_by_matrix[matrix] = boxes
        return boxes

    def has_ink(self, glyph: int) -> bool:
        return self.boxes()[glyph] is not None

    def _measure(self, matrix: Matrix, glyph: int) -> Bounds | None:
        """Return the bounding box of a transformed glyph, or None if it has no ink."""
        a, b, c, d = matrix
        keeps_sides_parallel_to_axes = not (a * c or b * d)
        if matrix != IDENTITY and keeps_sides_parallel_to_axes:
            # Two opposite corners of the untransformed box are enough.
            box = self.boxes()[glyph]
            points = [box[:2], box[2:]] if box else []
        else:
            points = self._enclosing_points(glyph)
        if not points:
            return None
        if matrix != IDENTITY:
            points = [(a * x + c * y, b * x + d * y) for x, y in points]
        xs, ys = zip(*points)
        return min(xs), min(ys), max(xs), max(ys)

    def _enclosing_points(self, glyph: int) -> list[Point]:
        """Return points whose convex hull encloses all the ink of a glyph."""
        # Outlines are measured, because the boxes that a font declares may be wrong. The plain outline of a colour
        # glyph counts too: it is used for strokes, and is drawn if the colours turn out to be empty.
        pen = _PointPen()
        self._hb_font.draw_glyph_with_pen(glyph, pen)
        kind = self.kind(glyph)
        if kind == "bitmap" or (kind == "layers" and self._face.hb.glyph_has_color_paint(glyph)):
            return pen.points + self._declared_corners(glyph)
        if kind == "layers":
            for layer in self._face.hb.get_glyph_color_layers(glyph):
                self._hb_font.draw_glyph_with_pen(layer.glyph, pen)
        return pen.points

    def _declared_corners(self, glyph: int) -> list[Point]:
        """Return the corners of the box that the font declares for a colour glyph, with the bold that `paint` adds."""
        left, top, width, height = self._hb_font.get_glyph_extents(glyph) or (0, 0, 0, 0)
        if not width or not height:
            return []
        bold_x, bold_y, _ = self._hb_font.synthetic_bold
        right = left + width + bold_x * self._face.upem
        bottom = top + height  # HarfBuzz gives the height as a negative number
        top += bold_y * self._face.upem
        return [(left, top), (left, bottom), (right, top), (right, bottom)]

    @lazy
    def ligature_carets(self) -> dict[int, list[float]]:
        """For each ligature glyph that the GDEF table lists, the x of the carets between its letters."""
        caret_list_offset = self._face.hb.reference_table("GDEF").data[8:10]
        if not any(caret_list_offset):
            return {}
        try:
            return self._read_ligature_carets()
        except Exception:  # A damaged table gives no carets. Each ligature is then divided into equal parts.
            return {}

    def _read_ligature_carets(self) -> dict[int, list[float]]:
        from fontTools.ttLib import TTFont
        from fontTools.varLib.varStore import VarStoreInstancer

        font = TTFont(io.BytesIO(self._face.data), fontNumber=self._face.index, lazy=True)
        # Each glyph is named after its id, so fontTools need not read the real names.
        font.setGlyphOrder([str(glyph) for glyph in range(self._face.hb.glyph_count)])
        gdef = font["GDEF"].table

        variation_store = getattr(gdef, "VarStore", None)
        location = dict(zip(self._face.axes, self._hb_font.get_var_coords_normalized()))
        deltas = None
        if variation_store and location:
            deltas = VarStoreInstancer(variation_store, font["fvar"].axes, location)

        def x_of(caret: Any) -> float:
            device = getattr(caret, "DeviceTable", None)
            if deltas is None or device is None or device.DeltaFormat != _VARIATION_INDEX_FORMAT:
                return float(caret.Coordinate)
            # In this format, the two size fields hold the upper and the lower half of an index.
            return float(caret.Coordinate + deltas[device.StartSize << 16 | device.EndSize])

        return {
            int(name): sorted(x_of(caret) for caret in ligature.CaretValue if caret.Format != _CONTOUR_POINT_FORMAT)
            for name, ligature in zip(gdef.LigCaretList.Coverage.glyphs, gdef.LigCaretList.LigGlyph)
        }
