"""The shapes of one font's glyphs, in font units with y upward: outlines, boxes and ligature carets."""

import io
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ..support.lazy import lazy
from .face import Face

Point = tuple[float, float]
Segment = tuple[str, tuple[Point, ...]]  # SVG's command M, L, Q, C or Z, and its points
Kind = Literal["outline", "layers", "bitmap"]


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


class Shapes:
    def __init__(self, face: Face, font: Any) -> None:
        self._face = face
        self._font = font
        self._boxes = np.full((face.hb.glyph_count + 1, 4), np.nan)  # the last row serves bad ids
        self._measured: set[int] = set()
        self._kinds: dict[int, Kind] = {}

    def outline(self, glyph: int) -> list[Segment]:
        recorder = _Recorder()
        self._font.draw_glyph_with_pen(glyph, recorder)
        return recorder.segments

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

    def boxes(self, glyphs: list[int]) -> NDArray[np.float64]:
        """Left, bottom, right and top of each glyph's ink; NaN where it has none."""
        if not self._measured.issuperset(glyphs):
            for glyph in set(glyphs) - self._measured:
                if glyph < len(self._boxes) - 1:
                    self._boxes[glyph] = self._measure(glyph)
                self._measured.add(glyph)
        return self._boxes.take(glyphs, 0, mode="clip")

    def has_ink(self, glyph: int) -> bool:
        return not np.isnan(self.boxes([glyph])[0, 0])

    def _measure(self, glyph: int) -> tuple[float, ...]:
        kind = self.kind(glyph)
        if kind == "bitmap" or (kind == "layers" and self._face.hb.glyph_has_color_paint(glyph)):
            left, top, width, height = self._font.get_glyph_extents(glyph) or (0, 0, 0, 0)
            return (left, top + height, left + width, top) if width and height else (np.nan,) * 4
        # Outlines are measured, since the boxes that a font declares may be wrong.
        parts = [layer.glyph for layer in self._face.hb.get_glyph_color_layers(glyph)] or [glyph]
        points = [point for part in parts for _, points in self.outline(part) for point in points]
        if not points:
            return (np.nan,) * 4
        xs, ys = zip(*points)
        return min(xs), min(ys), max(xs), max(ys)

    @lazy
    def ligature_carets(self) -> dict[int, list[float]]:
        """From GDEF: the x of each caret inside a ligature glyph."""
        if not any(self._face.hb.reference_table("GDEF").data[8:10]):
            return {}
        from fontTools.ttLib import TTFont

        try:
            font = TTFont(io.BytesIO(self._face.data), fontNumber=self._face.index, lazy=True)
            font.setGlyphOrder([str(glyph) for glyph in range(self._face.hb.glyph_count)])
            table = font["GDEF"].table.LigCaretList
            return {
                int(name): sorted(caret.Coordinate for caret in ligature.CaretValue if caret.Format != 2)
                for name, ligature in zip(table.Coverage.glyphs, table.LigGlyph)
            }
        except Exception:  # a damaged table gives no carets, and equal shares serve instead
            return {}
