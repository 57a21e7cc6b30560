"""Places the shapes of a layer on the pixel grid, and computes how much of each pixel they cover together.

Callers take two steps: `bands_of(layer, view)` places the shapes, and `coverage_of(bands, frame)` merges them into one
grey image. Colour is added later, in compositing.py. Positions are in flow coordinates: u runs along the line and
gives a pixel's column; v runs across the line and gives its row.

Coverage
    The part of a pixel that lies inside a shape, from 0 (none) to 255 (all).

Peak
    Coverage alone cannot tell what two shapes cover together. If each covers half of a pixel, the answer is 255 when
    they stand side by side, but 128 when one lies on the other. Both happen wherever Arabic letters join. Always adding
    would leave a dark line on overlapping joins; always taking the maximum would leave a light line on touching ones.

    So we imagine the pixel cut into thin slices that stand across the line. The peak is the coverage of the fullest
    slice: how full the pixel would be if the shape went on along the line through the whole pixel. When shapes are
    merged, their coverages add up, but never exceed the highest peak:

        Two letters meet in a pixel             Coverage     Peak         Merged
        Each fills one half                     128, 128     255, 255     255
        Both fill the same upper half           128, 128     128, 128     128
        Each fills half of the upper half        64,  64     128, 128     128

Mask
    The coverage and the peak of one shape, as two planes, with the rectangle of pixels where they lie. glyph_masks.py
    makes the masks of glyphs, bars.py those of underlines and highlights, and bent_shapes.py those of curved text.

Phase
    A glyph rarely starts at the edge of a pixel. Its position is rounded to 1 / U_PHASES of a pixel along the line, and
    to 1 / V_PHASES across it. The whole pixels say where the mask goes. The remaining fraction, the phase, says which
    mask is used: with 16 phases, u = 10.3 is column 10 and phase 5. A strike (strikes.py) caches a mask for each phase.

Band
    The masks of one line of text in one layer, from left to right, or one mask of a bar. Work is done band by band, so
    that the blank space between lines costs no time.
"""

import sys
from math import floor
from typing import TypeAlias

import numpy as np

from ..block.bounds import U_PHASES, V_PHASES, PixelRect, ViewTransform
from ..block.drawing_steps import Glyphs, Layer
from ..block.rect import Rect
from .bars import bar_masks
from .bent_shapes import shape_masks
from .glyph_masks import Plane, Planes, ShapeMask, crop_mask, merge
from .strikes import KEYS_PER_GLYPH, get_strike

_FAR_LEFT = -sys.maxsize
_FEW_MASKS = 2  # this many are merged faster one by one than through an extra pair of planes

# The layout is (left, top, right, bottom, masks), where the four edges enclose all the masks. This is a plain tuple,
# because one is made for every line drawn.
Band: TypeAlias = tuple[int, int, int, int, list[ShapeMask]]


def bands_of(layer: Layer, view: ViewTransform, visible: PixelRect | None = None) -> list[Band]:
    """Place the glyphs, bars and bent shapes of a layer, and return their masks in bands.

    If `visible` is given, the masks are cropped to it, and glyphs outside it are not rasterised at all.
    """
    stroke = layer.stroke * view.scale
    mask_lists: list[list[ShapeMask]] = []  # one for each band
    current_line = -1
    for glyphs in layer.glyphs:
        if glyphs.line != current_line:
            current_line = glyphs.line
            mask_lists.append([])
        _place_glyphs(glyphs, stroke, view, visible, mask_lists[-1])
    for bar in layer.bars:
        mask_lists += [[mask] for mask in bar_masks(bar, stroke, view, visible)]
    for shape in layer.shapes:
        mask_lists.append(shape_masks(shape, stroke, view, visible))

    bands = []
    for masks in filter(None, mask_lists):
        band = _make_band(masks)
        if visible and visible.grown_to_hold([band]) != visible:  # a part of the band is not visible
            visible_masks = [cropped for mask in masks if (cropped := crop_mask(mask, visible))]
            if not visible_masks:
                continue
            band = _make_band(visible_masks)
        bands.append(band)
    return bands


def _place_glyphs(
    glyphs: Glyphs, stroke: float, view: ViewTransform, visible: PixelRect | None, placed: list[ShapeMask]
) -> None:
    """Append to `placed` the mask of each glyph that has ink, moved to its place. `stroke` is in pixels."""
    scale, du, dv, rotation, is_bilevel = view
    if rotation:
        glyphs = view.rotate_glyphs(glyphs)
    strike = get_strike(glyphs.font, glyphs.size * scale, glyphs.matrix, stroke, rotation, is_bilevel)
    get_cached_mask = strike.masks.get
    first_new_mask = len(placed)

    # These convert u to a number of phases. Adding 0.5 makes `floor` round to the nearest.
    u_scale = scale * U_PHASES
    u_shift = du * U_PHASES + 0.5
    v_phases = U_PHASES if rotation else V_PHASES  # the same as `view.v_phases`, without a call

    # Every glyph drawn passes through this loop, so the functions `mask_key` and `move_mask` are written out in it.
    previous_v = None
    for glyph, u, v in zip(glyphs.ids, glyphs.us, glyphs.vs):
        if v != previous_v:  # most glyphs stand on the baseline, like the glyph before them
            previous_v = v
            row, v_phase = divmod(floor(v * (scale * v_phases) + (dv * v_phases + 0.5)), v_phases)
            v_part_of_key = v_phase * KEYS_PER_GLYPH // v_phases  # the v phases divide a glyph's keys evenly
        u_in_phases = floor(u * u_scale + u_shift)
        column = u_in_phases // U_PHASES
        key = glyph * KEYS_PER_GLYPH + v_part_of_key + u_in_phases % U_PHASES
        if (mask := get_cached_mask(key)) is None:
            if visible and not strike.may_touch(glyph, column, row, visible):
                continue
            mask = strike.mask(key)
        if mask:  # a space has none
            left, top, right, bottom, planes = mask
            placed.append((left + column, top + row, right + column, bottom + row, planes))

    if glyphs.clip:
        placed[first_new_mask:] = [_clip_mask(mask, glyphs.clip, view) for mask in placed[first_new_mask:]]


def _clip_mask(mask: ShapeMask, clip: Rect, view: ViewTransform) -> ShapeMask:
    """Return a copy of the mask with no coverage outside `clip`, which is in the layout's units.

    Each pixel is kept or cleared as a whole, by its centre. So the two parts of a ligature in two colours share none.
    """
    left, top, right, bottom, planes = mask
    us, vs = view.pixel_centres(PixelRect(left, top, right, bottom))
    clip = Rect(*(edge * view.scale for edge in clip))
    is_inside = (us >= clip.left) & (us < clip.right) & (vs >= clip.top) & (vs < clip.bottom)
    planes = planes.copy()  # the original belongs to the cache
    planes[0] *= is_inside
    return left, top, right, bottom, planes


def _make_band(masks: list[ShapeMask]) -> Band:
    """Return the masks together with the edges that enclose them all. Comparisons are faster here than min and max."""
    left, top, right, bottom, _ = masks[0]
    for mask_left, mask_top, mask_right, mask_bottom, _ in masks:
        if mask_left < left:
            left = mask_left
        if mask_top < top:
            top = mask_top
        if mask_right > right:
            right = mask_right
        if mask_bottom > bottom:
            bottom = mask_bottom
    return left, top, right, bottom, masks


def _merge_masks(masks: list[ShapeMask], target: Planes, u0: int, v0: int) -> None:
    """Merge the masks of a band into `target`, which must be blank and starts at the pixel (u0, v0).

    Copying a mask is several times as fast as merging it, and gives the same result where no other mask lies. So each
    pass copies, from left to right, every mask that starts after the last copied one ends. The first pass copies into
    `target`. A later pass copies into blank planes, which are then merged into `target` in one step.
    """
    destination = target
    while True:
        left_over = []
        right = _FAR_LEFT  # the right edge of the last mask that was copied
        for mask in masks:
            if mask[0] < right:  # item 0 is the left edge
                left_over.append(mask)
            else:
                left, top, right, bottom, planes = mask
                destination[:, top - v0 : bottom - v0, left - u0 : right - u0] = planes
        if destination is not target:
            merge(target, destination)
        # Another pass does not pay if few masks are left, or if this pass could copy only a few.
        if len(left_over) <= _FEW_MASKS or len(masks) - len(left_over) <= _FEW_MASKS:
            break
        masks = left_over
        destination = np.zeros(target.shape, np.uint8)
    for left, top, right, bottom, planes in left_over:
        merge(target[:, top - v0 : bottom - v0, left - u0 : right - u0], planes)


class CoverageAccumulator:
    """Merges bands one after another. `coverage` holds the result so far. Every band must lie within the frame."""

    def __init__(self, frame: PixelRect) -> None:
        left, top, right, bottom = frame
        self._frame = frame
        self._planes = np.zeros((2, bottom - top, right - left), np.uint8)
        self._first_blank_row = top  # nothing has been added to this row, or below it
        self.coverage: Plane = self._planes[0]

    def add(self, band: Band) -> Plane:
        """Merge a band, and return by how much it raised the coverage of each pixel in the band's rectangle."""
        left, top, right, bottom, masks = band
        frame_left, frame_top, _, _ = self._frame
        target = self._planes[:, top - frame_top : bottom - frame_top, left - frame_left : right - frame_left]
        is_target_blank = top >= self._first_blank_row
        if bottom > self._first_blank_row:
            self._first_blank_row = bottom
        band_planes = np.zeros(target.shape, np.uint8)
        _merge_masks(masks, band_planes, left, top)
        if is_target_blank:
            target[...] = band_planes
            return band_planes[0]  # type: ignore[no-any-return]
        coverage_before = target[0].copy()
        merge(target, band_planes)
        return np.subtract(target[0], coverage_before, out=coverage_before)  # type: ignore[no-any-return]


def coverage_of(bands: list[Band], frame: PixelRect) -> Plane:
    """Return how much of each pixel of the frame the bands cover together. They must lie within the frame."""
    if len(bands) == 1:  # a single band meets no other, so it can go straight into the result
        left, top, right, bottom = frame
        _, _, _, _, masks = bands[0]
        planes = np.zeros((2, bottom - top, right - left), np.uint8)
        _merge_masks(masks, planes, left, top)
        return planes[0]  # type: ignore[no-any-return]
    accumulator = CoverageAccumulator(frame)
    for band in bands:
        accumulator.add(band)
    return accumulator.coverage
