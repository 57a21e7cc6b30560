"""Masks: a shape's pixels, in two planes.

`cover` is the share of each pixel that the shape covers, and `peak` that of the fullest thin slice across the line.
Where shapes meet, their covers add up but never pass the highest peak: letters whose ends abut leave no light line,
and letters that overlap no dark one.
"""

import math
from typing import TypeAlias

import numpy as np
import uharfbuzz as hb
from numpy.typing import NDArray

from ..block.bounds import U_PHASES, PixelRect
from ..support.errors import LimitError
from ..typefaces import Font
from ..typefaces.glyph_shapes import Matrix

Plane: TypeAlias = NDArray[np.uint8]
Planes: TypeAlias = NDArray[np.uint8]  # cover, then peak
# Left, top, right and bottom, and the planes. A plain tuple: one is made for every glyph drawn.
Mask: TypeAlias = tuple[int, int, int, int, Planes]


def merge(target: Planes, added: Planes) -> None:
    cover, peak = target[0], target[1]
    np.maximum(peak, added[1], out=peak)
    room = peak - cover
    cover += np.minimum(room, added[0], out=room)


def moved(mask: Mask, du: int, dv: int) -> Mask:
    left, top, right, bottom, planes = mask
    return left + du, top + dv, right + du, bottom + dv, planes


def cropped(mask: Mask, frame: PixelRect) -> Mask | None:
    shared = frame.overlap(mask[:4])
    return shared and (*shared, mask[4][:, *shared.slices_within(mask[:4])])


def rasterised(font: Font, glyph: int, matrix: Matrix, du: float, dv: float, width: int, height: int) -> Plane:
    PixelRect(0, 0, width, height).checked_for_size()
    rasteriser = hb.RasterDraw()
    rasteriser.transform = (*matrix, du, dv)
    rasteriser.extents = hb.RasterExtents(0, 0, width, height, width)
    rasteriser.draw_glyph(font.hb, glyph)
    if (image := rasteriser.render()) is None:
        raise LimitError(f"a glyph of {font.name!r} is too large to draw: {width:,} by {height:,} pixels")
    return np.frombuffer(image.buffer, np.uint8).reshape(height, -1)[:, :width]


class Sliced:
    """A glyph rendered once in sixteenths of a pixel, from which its mask at any phase along the line is cut."""

    __slots__ = ("_bottom", "_end", "_first", "_origin", "_top", "windows")

    def __init__(self, font: Font, glyph: int, matrix: Matrix, slices: PixelRect, dv: float) -> None:
        """`matrix` leads to pixels. `slices` is around the ink, in slices along the line and in pixels across it."""
        self._first, self._top, self._end, self._bottom = first, top, end, bottom = slices
        # A pixel is a window of 16 slices. A margin on both sides lets it slide along all rows as if they were one.
        self._origin = origin = (first // U_PHASES - 1) * U_PHASES
        width, height, (a, b, c, d) = end - origin + U_PHASES, bottom - top, matrix
        peaks = rasterised(font, glyph, (a * U_PHASES, b, c * U_PHASES, d), -origin, dv - top, width, height).ravel()
        sums = peaks.astype(np.uint16)
        for reach in (1, 2, 4, 8):
            sums, peaks = sums[:-reach] + sums[reach:], np.maximum(peaks[:-reach], peaks[reach:])
        sums += U_PHASES // 2
        sums >>= 4
        self.windows = np.empty((2, height, width), np.uint8)
        flat = self.windows.reshape(2, -1)
        flat[0, : len(sums)], flat[1, : len(sums)] = sums, peaks

    def at(self, phase: int) -> Mask:
        left, right = (self._first + phase) // U_PHASES, -((-self._end - phase) // U_PHASES)
        shift = phase + self._origin
        planes = self.windows[:, :, left * U_PHASES - shift : right * U_PHASES - shift : U_PHASES]
        return left, self._top, right, self._bottom, planes.copy()


def one_phase(font: Font, glyph: int, matrix: Matrix, frame: PixelRect, du: float, dv: float) -> Mask:
    """For a glyph so large that sixteen slices to the pixel would cost more than they save."""
    (a, b, c, d), (width, height) = matrix, frame.size
    slices = rasterised(font, glyph, (4 * a, b, 4 * c, d), 4 * (du - frame.left), dv - frame.top, 4 * width, height)
    planes = np.empty((2, height, width), np.uint8)
    quarters = slices.reshape(height, width, 4).transpose(2, 0, 1).copy()
    planes[0], planes[1] = (quarters.sum(0, np.uint16) + 2) >> 2, quarters.max(0)
    return (*frame, planes)


def turned(
    font: Font, glyph: int, matrix: Matrix, frame: PixelRect, du: float, dv: float, turn: tuple[float, float]
) -> Mask:
    """In a turned line, the peak is the most cover found within a step along the line."""
    width, height = frame.size
    padded = rasterised(font, glyph, matrix, du - frame.left + 1, dv - frame.top + 1, width + 2, height + 2)
    planes = np.stack([padded[1:-1, 1:-1]] * 2)
    longer = max(map(abs, turn))
    for sign in (1, -1):
        # The step leads to the next column or row, and there between two pixels.
        u, v = (1 + sign * part / longer for part in turn)
        (u0, v0), (u1, v1) = (math.floor(u), math.floor(v)), (math.ceil(u), math.ceil(v))
        share = round(256 * (u - u0 + v - v0))
        there = padded[v0 : v0 + height, u0 : u0 + width] * np.uint16(256 - share)
        there += padded[v1 : v1 + height, u1 : u1 + width] * np.uint16(share)
        np.maximum(planes[1], (there >> 8).astype(np.uint8), out=planes[1])
    return (*frame, planes)
