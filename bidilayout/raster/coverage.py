"""From a layer to placed masks, and from those to the share of each pixel that they cover together."""

import sys
from math import floor
from typing import TypeAlias

import numpy as np

from ..block.bounds import U_PHASES, V_PHASES, PixelRect, ViewTransform
from ..block.drawing_steps import Glyphs, Layer
from ..block.rect import Rect
from .bars import bar_masks
from .glyph_masks import Mask, Plane, Planes, cropped, merge
from .strikes import strike_of

_FAR = sys.maxsize
_FEW = 2  # masks, which are quicker merged one by one than on a plane of their own


# The masks of one line in one layer, from left to right, or one bar; after the left, top, right and bottom of them all.
Band: TypeAlias = tuple[int, int, int, int, list[Mask]]


def bands_of(layer: Layer, view: ViewTransform, visible: PixelRect | None = None) -> list[Band]:
    """With `visible`, they are cropped to it, and glyphs outside it are not even rasterised."""
    stroke, line = layer.stroke * view.scale, -1
    lines: list[list[Mask]] = []
    for glyphs in layer.glyphs:
        if glyphs.line != line:
            line = glyphs.line
            lines.append([])
        _place(glyphs, stroke, view, visible, lines[-1])
    for bar in layer.bars:
        lines += [[mask] for mask in bar_masks(bar, stroke, view, visible)]
    bands = []
    for masks in filter(None, lines):
        band = _band(masks)
        if visible and visible.grown_to_hold([band]) != visible:
            if not (masks := [part for mask in masks if (part := cropped(mask, visible))]):
                continue
            band = _band(masks)
        bands.append(band)
    return bands


def _place(glyphs: Glyphs, stroke: float, view: ViewTransform, visible: PixelRect | None, placed: list[Mask]) -> None:
    scale, du, dv, turn, is_bilevel = view
    if turn:
        glyphs = view.rotate_glyphs(glyphs)
    strike = strike_of(glyphs.font, glyphs.size * scale, glyphs.matrix, stroke, turn, is_bilevel)
    known, count, v_phases = strike.masks.get, len(placed), U_PHASES if turn else V_PHASES
    u_scale, u_shift, last_v = scale * U_PHASES, du * U_PHASES + 0.5, None
    # Every glyph drawn passes through this loop, so `key_of` and `moved` are written out.
    for glyph, u, v in zip(glyphs.ids, glyphs.us, glyphs.vs):
        if v != last_v:
            row, v_phase = divmod(floor(v * (scale * v_phases) + (dv * v_phases + 0.5)), v_phases)
            last_v, v_key = v, v_phase * (U_PHASES // v_phases) << 4
        column = floor(u * u_scale + u_shift)
        key = glyph << 8 | v_key | column & 15
        column >>= 4
        if (mask := known(key)) is None:
            if visible and not strike.reaches(glyph, column, row, visible):
                continue
            mask = strike.mask(key)
        if mask:
            left, top, right, bottom, planes = mask
            placed.append((left + column, top + row, right + column, bottom + row, planes))
    if glyphs.clip:
        placed[count:] = [_clipped(mask, glyphs.clip, view) for mask in placed[count:]]


def _clipped(mask: Mask, clip: Rect, view: ViewTransform) -> Mask:
    """At whole pixels, so that the two sides of a cut share none."""
    left, top, right, bottom = (edge * view.scale for edge in clip)
    (us, vs), planes = view.pixel_centres(PixelRect(*mask[:4])), mask[4].copy()
    planes[0] *= (us >= left) & (us < right) & (vs >= top) & (vs < bottom)
    return (*mask[:4], planes)


def _band(masks: list[Mask]) -> Band:
    left, top, right, bottom, _ = masks[0]
    for own_left, own_top, own_right, own_bottom, _ in masks:
        if own_left < left:
            left = own_left
        if own_top < top:
            top = own_top
        if own_right > right:
            right = own_right
        if own_bottom > bottom:
            bottom = own_bottom
    return left, top, right, bottom, masks


def _lay_out(masks: list[Mask], whole: Planes, u: int, v: int) -> None:
    """Onto blank planes whose corner is at (u, v).

    Copying a mask is several times as quick as merging it. So masks that do not touch are copied to one plane,
    those left over to the next, and then whole planes are merged.
    """
    plane = whole
    while True:
        rest, edge = [], -_FAR
        for mask in masks:
            if mask[0] < edge:
                rest.append(mask)
            else:
                left, top, edge, bottom, planes = mask
                plane[:, top - v : bottom - v, left - u : edge - u] = planes
        if plane is not whole:
            merge(whole, plane)
        if len(rest) <= _FEW or len(masks) - len(rest) <= _FEW:
            break
        masks, plane = rest, np.zeros(whole.shape, np.uint8)
    for left, top, right, bottom, planes in rest:
        merge(whole[:, top - v : bottom - v, left - u : right - u], planes)


class Coverage:
    """The union of the bands added so far, which must lie within the frame."""

    def __init__(self, frame: PixelRect) -> None:
        left, top, right, bottom = self.frame = frame
        self._planes = np.zeros((2, bottom - top, right - left), np.uint8)
        self._blank_from = top  # nothing has been added below this row
        self.cover: Plane = self._planes[0]

    def add(self, band: Band) -> Plane:
        """Gives the cover that the band has added within its own frame."""
        left, top, right, bottom, masks = band
        u, v, _, _ = self.frame
        target, is_blank = self._planes[:, top - v : bottom - v, left - u : right - u], top >= self._blank_from
        if bottom > self._blank_from:
            self._blank_from = bottom
        added = np.zeros(target.shape, np.uint8)
        _lay_out(masks, added, left, top)
        if is_blank:
            target[...] = added
            return added[0]  # type: ignore[no-any-return]
        before = target[0].copy()
        merge(target, added)
        return np.subtract(target[0], before, out=before)  # type: ignore[no-any-return]


def coverage_of(bands: list[Band], frame: PixelRect) -> Plane:
    if len(bands) == 1:  # it meets no other, so it can be laid out in the whole frame at once
        left, top, right, bottom = frame
        planes = np.zeros((2, bottom - top, right - left), np.uint8)
        _lay_out(bands[0][4], planes, left, top)
        return planes[0]  # type: ignore[no-any-return]
    coverage = Coverage(frame)
    for band in bands:
        coverage.add(band)
    return coverage.cover
