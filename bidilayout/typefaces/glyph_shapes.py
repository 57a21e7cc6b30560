"""The shapes of one font's glyphs, in font units with y upward: outlines, boxes and ligature carets."""

import io
import math
from collections.abc import Callable
from functools import partial
from typing import Any, Literal

from ..support.lazy import lazy
from .face import Face

Point = tuple[float, float]
Segment = tuple[str, tuple[Point, ...]]  # SVG's command M, L, Q, C or Z, and its points
Kind = Literal["outline", "layers", "bitmap"]
Bounds = tuple[float, float, float, float]  # the least of both coordinates, then the greatest
Matrix = tuple[float, float, float, float]  # (x, y) goes to (a·x + c·y, b·x + d·y)
IDENTITY: Matrix = (1, 0, 0, 1)
_MOST_MATRICES = 16
_OVERSTRIKES = 12
_VARIATION_INDEX = 0x8000


class _Recorder:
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


class _Points:
    """A pen that keeps only the points."""

    def __init__(self) -> None:
        self.points: list[Point] = []
        self.moveTo = self.lineTo = self.points.append

    def curveTo(self, *points: Point) -> None:
        self.points += points

    qCurveTo = curveTo

    def closePath(self) -> None:
        pass


class _Boxes(dict[int, Bounds | None]):
    def __init__(self, measure: Callable[[int], Bounds | None]) -> None:
        self._measure = measure

    def __missing__(self, glyph: int) -> Bounds | None:
        box = self[glyph] = self._measure(glyph)
        return box


class Shapes:
    def __init__(self, face: Face, font: Any) -> None:
        self._face = face
        self._font = font
        self._boxes: dict[Matrix, _Boxes] = {}
        self._kinds: dict[int, Kind] = {}

    def outline(self, glyph: int) -> list[Segment]:
        recorder = _Recorder()
        self._font.draw_glyph_with_pen(glyph, recorder)
        return recorder.segments

    def has_area(self, glyph: int) -> bool:
        """Of its outline. Fonts of pictures may hold single points or lines, only to give a glyph its bounds."""
        pen = _Points()
        self._font.draw_glyph_with_pen(glyph, pen)
        return len(set(pen.points)) > 2

    def paint(self, painter: Any, glyph: int) -> None:
        """Paints a colour glyph with HarfBuzz's `RasterPaint`, which does not imitate bold by itself.

        Bold is the glyph struck all around an ellipse and last in its middle, so that its details stay sharp.
        """
        wider, taller, _ = self._font.synthetic_bold
        if not wider:
            painter.paint_glyph(self._font, glyph)
            return
        a, b, c, d, u, v = unmoved = painter.transform
        turns = [math.tau * number / _OVERSTRIKES for number in range(_OVERSTRIKES)]
        ring = [(radius * math.cos(turn), radius * math.sin(turn)) for radius in (1, 0.5) for turn in turns]
        for across, up in [*ring, (0, 0)]:  # as outlines do, it grows rightward and upward
            x, y = (1 + across) * wider * self._face.upem / 2, (1 + up) * taller * self._face.upem / 2
            painter.transform = (a, b, c, d, u + a * x + c * y, v + b * x + d * y)
            painter.paint_glyph(self._font, glyph)
        painter.transform = unmoved

    def kind(self, glyph: int) -> Kind:
        if not self._face.is_color:
            return "outline"
        if glyph not in self._kinds:
            face = self._face.hb
            if face.glyph_has_color_paint(glyph) or face.get_glyph_color_layers(glyph):
                self._kinds[glyph] = "layers"
            else:
                self._kinds[glyph] = "bitmap" if len(self._font.get_glyph_color_png(glyph)) else "outline"
        return self._kinds[glyph]

    def boxes(self, matrix: Matrix = IDENTITY) -> dict[int, Bounds | None]:
        """For any glyph, the bounds of its ink under a matrix; None if it has none."""
        if (boxes := self._boxes.get(matrix)) is None:
            if len(self._boxes) >= _MOST_MATRICES:
                self._boxes = {}
            boxes = self._boxes[matrix] = _Boxes(partial(self._measure, matrix))
        return boxes

    def has_ink(self, glyph: int) -> bool:
        return self.boxes()[glyph] is not None

    def _measure(self, matrix: Matrix, glyph: int) -> Bounds | None:
        a, b, c, d = matrix
        if matrix != IDENTITY and not (a * c or b * d):  # sides stay sides, so two corners tell
            box = self.boxes()[glyph]
            points = [box[:2], box[2:]] if box else []
        else:
            points = self._hull_points(glyph)
        if not points:
            return None
        us, vs = zip(*(points if matrix == IDENTITY else [(a * x + c * y, b * x + d * y) for x, y in points]))
        return min(us), min(vs), max(us), max(vs)

    def _hull_points(self, glyph: int) -> list[Point]:
        # Outlines are measured, since the boxes that a font declares may be wrong. A colour glyph's own outline
        # counts too: it is what gets stroked, and what is drawn if the colours leave nothing.
        kind, pen = self.kind(glyph), _Points()
        self._font.draw_glyph_with_pen(glyph, pen)
        if kind == "bitmap" or (kind == "layers" and self._face.hb.glyph_has_color_paint(glyph)):
            left, top, width, height = self._font.get_glyph_extents(glyph) or (0, 0, 0, 0)
            wider, taller = (share * self._face.upem for share in self._font.synthetic_bold[:2])  # see `paint`
            corners = [(x, y) for x in (left, left + width + wider) for y in (top + taller, top + height)]
            return pen.points + corners if width and height else pen.points
        for layer in self._face.hb.get_glyph_color_layers(glyph) if kind == "layers" else ():
            self._font.draw_glyph_with_pen(layer.glyph, pen)
        return pen.points

    @lazy
    def ligature_carets(self) -> dict[int, list[float]]:
        """From GDEF: the x of each caret inside a ligature glyph."""
        if not any(self._face.hb.reference_table("GDEF").data[8:10]):
            return {}
        from fontTools.ttLib import TTFont
        from fontTools.varLib.varStore import VarStoreInstancer

        try:
            font = TTFont(io.BytesIO(self._face.data), fontNumber=self._face.index, lazy=True)
            font.setGlyphOrder([str(glyph) for glyph in range(self._face.hb.glyph_count)])
            table, store = font["GDEF"].table.LigCaretList, getattr(font["GDEF"].table, "VarStore", None)
            location = dict(zip(self._face.axes, self._font.get_var_coords_normalized()))
            deltas = VarStoreInstancer(store, font["fvar"].axes, location) if store and location else None

            def place(caret: Any) -> float:
                device = getattr(caret, "DeviceTable", None)
                if deltas is None or device is None or device.DeltaFormat != _VARIATION_INDEX:
                    return float(caret.Coordinate)
                return float(caret.Coordinate + deltas[device.StartSize << 16 | device.EndSize])

            return {
                int(name): sorted(place(caret) for caret in ligature.CaretValue if caret.Format != 2)
                for name, ligature in zip(table.Coverage.glyphs, table.LigGlyph)
            }
        except Exception:  # a damaged table gives no carets, and equal shares serve instead
            return {}
