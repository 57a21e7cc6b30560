"""Glyphs in black and white alone. Keeping the pixels that are half covered would lose thin stems and small dots."""

import numpy as np
from numpy.typing import NDArray

from ..block.bounds import PixelRect
from ..typefaces import Font
from ..typefaces.glyph_shapes import Matrix, Point
from .glyph_masks import Mask, Plane, rasterised

_FINE = 8  # samples to a pixel, each way
_NUDGES = (0, -1, 1, -2, 2)  # samples along the line
_COST_OF_A_NUDGE = 0.01
_SHORTEST_CROSSING = 3  # samples; a shorter one is the tip of a curve, unless the whole glyph is that thin
_LARGEST_DOT = 2  # pixels

_Bits = NDArray[np.bool_]


def bilevel(
    font: Font, glyph: int, matrix: Matrix, around: PixelRect, du: float, dv: float, is_turned: bool
) -> Mask | None:
    """`matrix` leads to pixels, and `around` is the frame of the outline."""
    left, top, (width, height) = around.left - 1, around.top, around.size
    (a, b, c, d), du, dv, width = matrix, du - left, dv - top, width + 2
    zoomed = (a * _FINE, b * _FINE, c * _FINE, d * _FINE)
    fine = rasterised(font, glyph, zoomed, du * _FINE, dv * _FINE, width * _FINE, height * _FINE)
    nudge = 0
    if not is_turned:
        fine, nudge = _nudged(fine, _joins(font, glyph))
    cover = _cover(fine)
    bits, shortest = cover >= 0.5, _SHORTEST_CROSSING if cover.max() > 0.75 else 1
    _keep_crossings(fine[_FINE // 2 :: _FINE] > 127, bits, shortest)
    _keep_crossings(fine[:, _FINE // 2 :: _FINE].T > 127, bits.T, shortest)
    for contour in _contours(font, glyph):
        _keep_dot(np.array(contour) @ np.reshape(matrix, (2, 2)) + np.array([du + nudge / _FINE, dv]), cover, bits)
    rows, columns = bits.nonzero()
    if not len(rows):
        return None
    inked = PixelRect(int(columns.min()), int(rows.min()), int(columns.max()) + 1, int(rows.max()) + 1)
    planes = np.stack([bits[inked.slices_within((0, 0))] * np.uint8(255)] * 2)
    return inked.left + left, inked.top + top, inked.right + left, inked.bottom + top, planes


def _cover(fine: Plane) -> NDArray[np.float64]:
    rows = fine.reshape(-1, _FINE, fine.shape[1]).sum(1, np.uint16)
    return np.asarray(rows.reshape(len(rows), -1, _FINE).sum(2) / (255 * _FINE**2))


def _joins(font: Font, glyph: int) -> bool:
    box, advance = font.shapes.boxes()[glyph], font.hb.get_glyph_h_advance(glyph)
    return bool(box and advance and (box[0] <= 0 or box[2] >= advance))


def _nudged(fine: Plane, joins: bool) -> tuple[Plane, int]:
    """Moved by up to a quarter of a pixel to where it is sharpest, so that stems come out equally thick."""
    nudge = max(
        _NUDGES, key=lambda by: np.square(_cover(np.roll(fine, by, 1))).sum() * (1 - _COST_OF_A_NUDGE * abs(by))
    )
    moved, inked = np.roll(fine, nudge, 1), np.flatnonzero(fine.any(0))
    if joins and nudge and len(inked):  # it must still reach the letter that it has moved away from
        end = np.s_[:, : inked[0] + nudge + 1] if nudge > 0 else np.s_[:, inked[-1] + nudge :]
        moved[end] = np.maximum(moved[end], fine[end])
    return moved, nudge


def _keep_crossings(lines: _Bits, bits: _Bits, shortest: int) -> None:
    """Dropout control, as in TrueType: where the line through a row's centres crosses ink, some pixel is set."""
    steps = np.diff(np.pad(lines, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    (rows, starts), ends = np.nonzero(steps > 0), np.nonzero(steps < 0)[1]
    for row, start, end in zip(rows.tolist(), starts.tolist(), ends.tolist()):
        if shortest <= end - start <= 2 * _FINE and not bits[row, start // _FINE : (end - 1) // _FINE + 1].any():
            bits[row, (start + end - 1) // 2 // _FINE] = True


def _contours(font: Font, glyph: int) -> list[list[Point]]:
    contours: list[list[Point]] = []
    for command, points in font.shapes.outline(glyph):
        if command == "M":
            contours.append([])
        contours[-1] += points
    return contours


def _keep_dot(points: NDArray[np.float64], cover: NDArray[np.float64], bits: _Bits) -> None:
    """A dot may lie between the centres of pixels, where no line crosses it."""
    low, high = points.min(0), points.max(0)
    if (high - low).max() < _LARGEST_DOT:
        (left, top), (right, bottom) = np.maximum(low, 0).astype(int), np.ceil(high).astype(int)
        own, area = cover[top:bottom, left:right], bits[top:bottom, left:right]
        if own.any() and not area.any():
            area[np.unravel_index(own.argmax(), own.shape)] = True
