"""Rasterises one glyph to a mask, and merges, moves and crops masks.

A mask holds a shape's pixels in two planes, coverage and peak. `coverage.py` explains those, and phases.

In this module `matrix` converts font units to pixels, and (`du`, `dv`) is the position of the glyph's origin in pixels.
"""

import math
from typing import TypeAlias

import numpy as np
import uharfbuzz as hb
from numpy.typing import NDArray

from ..block.bounds import U_PHASES, V_PHASES, PixelRect
from ..support.errors import LimitError
from ..typefaces import Font
from ..typefaces.glyph_shapes import Matrix

Plane: TypeAlias = NDArray[np.uint8]  # a value from 0 to 255 for each pixel, indexed by [row, column]
Planes: TypeAlias = NDArray[np.uint8]  # two planes in one array: [0] is the coverage and [1] is the peak
# The layout is (left, top, right, bottom, planes). This is a plain tuple, because one is made for every glyph drawn.
ShapeMask: TypeAlias = tuple[int, int, int, int, Planes]

HALF_COVERED = 127  # a pixel with more coverage than this counts as inside the shape

_PHASE_BITS = U_PHASES.bit_length() - 1
assert U_PHASES == 1 << _PHASE_BITS, "SlicedGlyph doubles a window until it is a pixel wide, so it needs a power of two"
assert U_PHASES <= 256, "SlicedGlyph adds the slices of a pixel in 16 bits"
assert U_PHASES % V_PHASES == 0, "a strike counts the phases of both axes in units of 1 / U_PHASES"
_WINDOW_WIDTHS = tuple(1 << bit for bit in range(_PHASE_BITS))  # 1, 2, 4 and so on, up to half a pixel's slices
_LARGE_GLYPH_SLICES = 4  # slices in a pixel
_FULL_WEIGHT = 256  # interpolation uses whole numbers, in which this stands for 1


def merge(target: Planes, added: Planes) -> None:
    """Merge `added` into `target` in place. The coverages add up, but never exceed the higher of the two peaks."""
    coverage = target[0]
    peak = target[1]
    np.maximum(peak, added[1], out=peak)
    uncovered = peak - coverage
    coverage += np.minimum(uncovered, added[0], out=uncovered)


def move_mask(mask: ShapeMask, du: int, dv: int) -> ShapeMask:
    """Return the mask moved by whole pixels. The result shares its planes with the original."""
    left, top, right, bottom, planes = mask
    return left + du, top + dv, right + du, bottom + dv, planes


def crop_mask(mask: ShapeMask, frame: PixelRect) -> ShapeMask | None:
    """Return the part of the mask that lies within the frame, or None if there is none."""
    *edges, planes = mask
    overlap = frame.overlap(edges)
    if overlap is None:
        return None
    return (*overlap, planes[:, *overlap.slices_within(edges)])


def rasterise_glyph(font: Font, glyph: int, matrix: Matrix, du: float, dv: float, width: int, height: int) -> Plane:
    """Return the coverage of a glyph in an image of `width` by `height` pixels, as HarfBuzz computes it."""
    PixelRect(0, 0, width, height).checked_for_size()
    rasteriser = hb.RasterDraw()
    rasteriser.transform = (*matrix, du, dv)
    rasteriser.extents = hb.RasterExtents(0, 0, width, height, width)  # the last number is the stride
    rasteriser.draw_glyph(font.hb, glyph)
    image = rasteriser.render()
    if image is None:
        raise LimitError(f"a glyph of {font.name!r} is too large to draw: {width:,} by {height:,} pixels")
    return np.frombuffer(image.buffer, np.uint8).reshape(height, -1)[:, :width]


class SlicedGlyph:
    """A glyph that is rasterised once, and from which the mask for any phase along the line can be cut.

    The glyph is stretched along the line, so that each pixel becomes U_PHASES thin slices. Any U_PHASES neighbouring
    slices are a window: the pixel that starts at the first of them. Their mean is that pixel's coverage, and their
    maximum is its peak. `windows` holds both for every possible start. A mask is therefore every U_PHASES-th column of
    `windows`, and the phase decides which column comes first.
    """

    __slots__ = ("_bottom", "_end_slice", "_first_slice", "_origin", "_top", "windows")

    def __init__(self, font: Font, glyph: int, matrix: Matrix, ink: PixelRect, dv: float) -> None:
        """Rasterise the glyph. `ink` is its bounding box, in slices along the line and in pixels across it."""
        first_slice, top, end_slice, bottom = ink
        self._first_slice, self._top, self._end_slice, self._bottom = ink
        # A blank margin on both sides lets the window slide along all rows as if they were one long row.
        origin = (first_slice // U_PHASES - 1) * U_PHASES
        self._origin = origin  # the number of the slice in column 0
        width = end_slice - origin + U_PHASES
        height = bottom - top
        a, b, c, d = matrix
        stretched = (a * U_PHASES, b, c * U_PHASES, d)
        peaks = rasterise_glyph(font, glyph, stretched, -origin, dv - top, width, height).ravel()
        sums = peaks.astype(np.uint16)
        # Each step joins every window with the one that follows it, which doubles their width.
        for window_width in _WINDOW_WIDTHS:
            sums = sums[:-window_width] + sums[window_width:]
            peaks = np.maximum(peaks[:-window_width], peaks[window_width:])
        # Divide by U_PHASES, and round to the nearest.
        sums += U_PHASES // 2
        sums >>= _PHASE_BITS
        self.windows = np.empty((2, height, width), np.uint8)
        flat = self.windows.reshape(2, -1)
        flat[0, : len(sums)] = sums
        flat[1, : len(sums)] = peaks

    def mask_at(self, u_phase: int) -> ShapeMask:
        """Return the mask of the glyph when it is moved along the line by `u_phase` slices."""
        left = (self._first_slice + u_phase) // U_PHASES
        right = -((-self._end_slice - u_phase) // U_PHASES)  # this division rounds up
        shift = u_phase + self._origin
        planes = self.windows[:, :, left * U_PHASES - shift : right * U_PHASES - shift : U_PHASES]
        return left, self._top, right, self._bottom, planes.copy()


def large_glyph_mask(font: Font, glyph: int, matrix: Matrix, frame: PixelRect, du: float, dv: float) -> ShapeMask:
    """Return the mask for one phase of a glyph that is so large that a `SlicedGlyph` would cost more than it saves."""
    a, b, c, d = matrix
    width, height = frame.size
    count = _LARGE_GLYPH_SLICES
    stretched = rasterise_glyph(
        font, glyph, (count * a, b, count * c, d), count * (du - frame.left), dv - frame.top, count * width, height
    )
    slices = stretched.reshape(height, width, count).transpose(2, 0, 1).copy()  # indexed by [slice, row, column]
    planes = np.empty((2, height, width), np.uint8)
    planes[0] = (slices.sum(0, np.uint16) + count // 2) // count
    planes[1] = slices.max(0)
    return (*frame, planes)


def rotated_glyph_mask(
    font: Font, glyph: int, matrix: Matrix, frame: PixelRect, du: float, dv: float, rotation: tuple[float, float]
) -> ShapeMask:
    """Return the mask of a glyph in a rotated line. `rotation` is the cosine and sine of the line's direction.

    Pixels cannot be sliced across a slanted line. So a pixel's peak is the highest coverage among the pixel itself
    and the two points that lie one step before it and after it along the line.
    """
    width, height = frame.size
    padded = rasterise_glyph(font, glyph, matrix, du - frame.left + 1, dv - frame.top + 1, width + 2, height + 2)
    planes = np.stack([padded[1:-1, 1:-1]] * 2)
    cos, sin = rotation
    longer_component = max(abs(cos), abs(sin))
    for sign in (1, -1):
        # The step ends in the next column or row, between two of its pixels, whose coverage is interpolated.
        u = 1 + sign * cos / longer_component
        v = 1 + sign * sin / longer_component
        u0, v0 = math.floor(u), math.floor(v)
        u1, v1 = math.ceil(u), math.ceil(v)
        weight = round(_FULL_WEIGHT * (u - u0 + v - v0))
        neighbours = padded[v0 : v0 + height, u0 : u0 + width] * np.uint16(_FULL_WEIGHT - weight)
        neighbours += padded[v1 : v1 + height, u1 : u1 + width] * np.uint16(weight)
        np.maximum(planes[1], (neighbours // _FULL_WEIGHT).astype(np.uint8), out=planes[1])
    return (*frame, planes)
