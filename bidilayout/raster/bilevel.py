"""Rasterises small glyphs in pure black and white, for images of mode "1".

Setting only the pixels that are at least half covered would lose thin stems and small dots, and in Arabic the dots
tell letters apart. So a glyph is rasterised with several samples to a pixel, and then:

1. It is nudged: moved a little along the line, to where its stems best fit the pixels.
2. The pixels that are at least half covered are set.
3. A pixel is added wherever a thin stem or a small dot would otherwise vanish. TrueType calls this dropout control.
"""

import numpy as np
from numpy.typing import NDArray

from ..block.bounds import PixelRect
from ..typefaces import Font
from ..typefaces.glyph_shapes import Matrix, Point
from .glyph_masks import HALF_COVERED, Plane, ShapeMask, rasterise_glyph

SAMPLES = 8  # in one pixel, along each axis
_NUDGES = (0, -1, 1, -2, 2)  # in samples along the line; of equally good ones, the first is taken
_NUDGE_PENALTY = 0.01  # the part of its sharpness that a glyph must gain for each sample by which it is moved
_SHORTEST_CROSSING = 3  # samples; a shorter crossing is the tip of a curve, unless the whole glyph is that thin
_LONGEST_CROSSING = 2 * SAMPLES  # a longer one is not a thin stem
_THIN_GLYPH_COVERAGE = 0.75  # a glyph is thin if none of its pixels is covered more than this
_LARGEST_DOT = 2  # pixels

_Bits = NDArray[np.bool_]
_Indices = NDArray[np.intp]


def bilevel_mask(
    font: Font, glyph: int, matrix: Matrix, frame: PixelRect, du: float, dv: float, *, is_rotated: bool
) -> ShapeMask | None:
    """Return a glyph's mask, in which each pixel is 0 or 255, or None if no pixel is set.

    `matrix` converts font units to pixels, (`du`, `dv`) is the glyph's origin, and `frame` encloses its outline.
    """
    frame = frame._replace(left=frame.left - 1, right=frame.right + 1)  # a nudge needs this space
    width, height = frame.size
    du -= frame.left
    dv -= frame.top
    a, b, c, d = matrix
    to_samples = (a * SAMPLES, b * SAMPLES, c * SAMPLES, d * SAMPLES)
    samples = rasterise_glyph(font, glyph, to_samples, du * SAMPLES, dv * SAMPLES, width * SAMPLES, height * SAMPLES)
    nudge = 0
    if not is_rotated:
        samples, nudge = _nudge_to_sharpest(samples, is_joining=_reaches_a_neighbour(font, glyph))

    coverage = _pixel_coverage(samples)
    bits = coverage >= 0.5
    shortest = shortest_crossing(coverage.max())
    pixel_centres = slice(SAMPLES // 2, None, SAMPLES)
    _restore_thin_stems(samples[pixel_centres] > HALF_COVERED, bits, shortest)  # row by row
    _restore_thin_stems(samples[:, pixel_centres].T > HALF_COVERED, bits.T, shortest)  # column by column
    origin = np.array([du + nudge / SAMPLES, dv])
    for contour in _contour_points(font, glyph):
        restore_dot(np.array(contour) @ np.reshape(matrix, (2, 2)) + origin, coverage, bits)
    return _trimmed_mask(bits, frame)


def _trimmed_mask(bits: _Bits, frame: PixelRect) -> ShapeMask | None:
    """Return the smallest mask that holds the set pixels of the frame, or None if there are none."""
    rows, columns = bits.nonzero()
    if not len(rows):
        return None
    left, right = int(columns.min()), int(columns.max()) + 1
    top, bottom = int(rows.min()), int(rows.max()) + 1
    plane = bits[top:bottom, left:right] * np.uint8(255)
    return frame.left + left, frame.top + top, frame.left + right, frame.top + bottom, np.stack([plane, plane])


def _pixel_coverage(samples: Plane) -> NDArray[np.float64]:
    """Return the coverage of each pixel, from 0 to 1: the mean of its samples."""
    rows = samples.reshape(-1, SAMPLES, samples.shape[1]).sum(1, np.uint16)
    return np.asarray(rows.reshape(len(rows), -1, SAMPLES).sum(2) / (255 * SAMPLES**2))


def _reaches_a_neighbour(font: Font, glyph: int) -> bool:
    """Tell whether a glyph's ink reaches either end of its advance, as that of a joining letter does."""
    box = font.shapes.boxes()[glyph]
    advance = font.hb.get_glyph_h_advance(glyph)
    if not box or not advance:
        return False
    left, _, right, _ = box
    return bool(left <= 0 or right >= advance)


def _nudge_to_sharpest(samples: Plane, *, is_joining: bool) -> tuple[Plane, int]:
    """Move a glyph by up to a quarter of a pixel to where it is sharpest, so that its stems come out equally thick.

    Return the moved samples, and by how many samples they were moved.
    """

    def sharpness(nudge: int) -> float:
        # The sum of squares is highest when the ink fills few pixels completely, instead of many in part.
        sum_of_squares = np.square(_pixel_coverage(np.roll(samples, nudge, axis=1))).sum()
        return float(sum_of_squares * (1 - _NUDGE_PENALTY * abs(nudge)))

    nudge = max(_NUDGES, key=sharpness)
    moved = np.roll(samples, nudge, axis=1)
    inked_columns = np.flatnonzero(samples.any(0))
    if is_joining and nudge and len(inked_columns):
        # The glyph must still reach the letter that it has moved away from, so that end also keeps its old ink.
        end = np.s_[:, : inked_columns[0] + nudge + 1] if nudge > 0 else np.s_[:, inked_columns[-1] + nudge :]
        moved[end] = np.maximum(moved[end], samples[end])
    return moved, nudge


def shortest_crossing(highest_coverage: float) -> int:
    """Return how many samples a crossing needs to count, in a shape whose fullest pixel has this coverage (0 to 1)."""
    return _SHORTEST_CROSSING if highest_coverage > _THIN_GLYPH_COVERAGE else 1


def _restore_thin_stems(scan_lines: _Bits, bits: _Bits, shortest: int) -> None:
    """Set a pixel in `bits` wherever a scan line crosses ink, but none of the pixels there is set.

    A scan line is the row of samples that runs through the centres of a row of pixels. Crossings of fewer than
    `shortest` samples are ignored.
    """
    changes = np.diff(np.pad(scan_lines, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    rows, starts = np.nonzero(changes > 0)
    _, ends = np.nonzero(changes < 0)
    restore_crossings(rows, starts, ends, bits, shortest)


def restore_crossings(rows: _Indices, starts: _Indices, ends: _Indices, bits: _Bits, shortest: int) -> None:
    """Set the middle pixel of each short crossing that has none. `starts` and `ends` count samples along a row."""
    for row, start, end in zip(rows.tolist(), starts.tolist(), ends.tolist()):
        if not shortest <= end - start <= _LONGEST_CROSSING:
            continue
        crossed_pixels = bits[row, start // SAMPLES : (end - 1) // SAMPLES + 1]
        if not crossed_pixels.any():
            middle = (start + end - 1) // 2
            bits[row, middle // SAMPLES] = True


def _contour_points(font: Font, glyph: int) -> list[list[Point]]:
    """Return the points of each contour of a glyph, in font units, including the control points."""
    contours: list[list[Point]] = []
    for command, points in font.shapes.outline(glyph):
        if command == "M":
            contours.append([])
        contours[-1] += points
    return contours


def restore_dot(contour: NDArray[np.float64], coverage: NDArray[np.float64] | Plane, bits: _Bits) -> None:
    """If a contour is a small dot and none of its pixels is set, set the one that it covers most.

    Such a dot may lie between the centres of pixels, where no scan line crosses it.
    """
    top_left = contour.min(0)
    bottom_right = contour.max(0)
    if (bottom_right - top_left).max() >= _LARGEST_DOT:
        return
    left, top = np.maximum(top_left, 0).astype(int)
    right, bottom = np.ceil(bottom_right).astype(int)
    dot_coverage = coverage[top:bottom, left:right]
    dot_bits = bits[top:bottom, left:right]
    if dot_coverage.any() and not dot_bits.any():
        dot_bits[np.unravel_index(dot_coverage.argmax(), dot_coverage.shape)] = True
