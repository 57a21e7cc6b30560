"""Caches the masks of glyphs. A strike holds those of one font at one size, and all strikes share one memory budget.

`coverage.py` explains masks and phases. Here the phases of both axes are counted in units of 1 / U_PHASES of a pixel.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..block.bounds import U_PHASES, PixelRect, enclosing_pixels
from ..support.errors import LimitError
from ..typefaces import Font
from ..typefaces.glyph_shapes import Bounds, Matrix
from .bilevel import bilevel_mask
from .glyph_masks import HALF_COVERED, ShapeMask, SlicedGlyph, large_glyph_mask, move_mask, rotated_glyph_mask
from .strokes import points_along_outline, stroked_mask

CACHE_BYTES = 48 << 20
_ENTRY_BYTES = 300  # an estimate of what Python needs for one entry, apart from its pixels
_STRIKE_BYTES = 1 << 12  # the same for an empty strike
_LARGEST_ENTRY_DIVISOR = 8  # a value that would take this part of the budget, or more, is not cached

LARGEST_SLICED_SIZE = 96  # pixels per em
_LARGEST_SIZE_WITH_THIN_PARTS = 128  # pixels per em; above this size, even a hairline is a pixel wide
_MAX_GLYPH_REACH = 30_000  # pixels from the glyph's origin
_MAX_STROKE_WIDTH = 1024  # pixels
_INK_MARGIN = 2  # pixels by which phases and anti-aliasing may carry ink beyond a glyph's box
_STROKE_PHASE_STEP = U_PHASES // 4  # strokes are placed at quarters of a pixel

KEYS_PER_GLYPH = U_PHASES * U_PHASES  # see `mask_key`
BLANK: Any = ()  # stands for the mask of a glyph that has no ink; None means "not in the cache"

_Rotation: TypeAlias = tuple[float, float] | None  # the cosine and sine of the line's direction


class StrikeCache:
    """Holds all strikes. When they exceed the budget, all are dropped, so a hit needs no lock and no bookkeeping."""

    def __init__(self) -> None:
        self.strikes: dict[tuple[object, ...], Strike] = {}
        self.used_bytes = 0

    def reserve(self, byte_count: int) -> None:
        """Count a new entry against the budget, and empty the cache if the budget is exceeded."""
        self.used_bytes += byte_count + _ENTRY_BYTES
        if self.used_bytes > CACHE_BYTES:
            for strike in list(self.strikes.values()):
                strike.clear()
            self.strikes = {}
            self.used_bytes = 0


cache = StrikeCache()


def get_strike(
    font: Font, size: float, matrix: Matrix, stroke: float = 0, rotation: _Rotation = None, is_bilevel: bool = False
) -> "Strike":
    """Return the strike with these properties from the cache, or add a new one. `size` and `stroke` are in pixels."""
    key = (font, size, matrix, stroke, rotation, is_bilevel)
    if (strike := cache.strikes.get(key)) is None:
        cache.reserve(_STRIKE_BYTES)
        strike = cache.strikes[key] = Strike(*key)
    return strike


def mask_key(glyph: int, u_phase: int, v_phase: int) -> int:
    """Return the key of a mask in its strike. It is one integer, because that is faster to look up than a tuple."""
    return glyph * KEYS_PER_GLYPH + v_phase * U_PHASES + u_phase


def _split_key(key: int) -> tuple[int, int, int]:
    """Return the glyph, the u phase and the v phase from which `mask_key` made a key."""
    glyph, phases = divmod(key, KEYS_PER_GLYPH)
    v_phase, u_phase = divmod(phases, U_PHASES)
    return glyph, u_phase, v_phase


class Strike:
    """The glyphs of one font at one size, with one matrix, stroke width and rotation. Each is drawn when first needed.

    The edges of a mask are measured from the top left corner of the pixel in which the glyph's origin lies.
    """

    def __init__(
        self, font: Font, size: float, matrix: Matrix, stroke: float, rotation: _Rotation, is_bilevel: bool
    ) -> None:
        if stroke > _MAX_STROKE_WIDTH:
            raise LimitError(
                f"the stroke would be {stroke:,.0f} pixels wide after scaling; the limit is {_MAX_STROKE_WIDTH:,}. "
                "Use a smaller stroke_width or scale."
            )
        self._key = (font, size, matrix, stroke, rotation, is_bilevel)
        self.font = font
        self.size = size
        self.matrix = matrix
        self._stroke = stroke
        self._rotation = rotation
        self._is_bilevel = is_bilevel
        scale = size / font.face.upem
        self._pixels_per_unit = scale
        self.to_pixels: Matrix = (matrix[0] * scale, matrix[1] * scale, matrix[2] * scale, matrix[3] * scale)
        self._boxes = font.shapes.boxes(matrix)
        self.masks: dict[int, ShapeMask] = {}  # by `mask_key`
        self.color_glyphs: dict[object, tuple[PixelRect, Image.Image]] = {}  # filled by color_glyphs.py
        self._sliced_glyphs: dict[int, SlicedGlyph] = {}  # by the `mask_key` of u phase 0
        self._outline_points: dict[int, NDArray[np.float64]] = {}  # by glyph; they are needed for strokes

    def clear(self) -> None:
        """Drop everything that the strike has cached."""
        self.masks.clear()
        self.color_glyphs.clear()
        self._sliced_glyphs.clear()
        self._outline_points.clear()

    def remember(self, store: dict[Any, Any], key: object, value: object, byte_count: int) -> None:
        """Put a value into one of this strike's dictionaries, unless it would take too much of the budget."""
        if byte_count < CACHE_BYTES // _LARGEST_ENTRY_DIVISOR:
            cache.reserve(byte_count)
            if not store:  # the cache may have dropped this strike while it was in use
                cache.strikes.setdefault(self._key, self)
            store[key] = value

    def ink_box(self, glyph: int) -> Bounds | None:
        """Return a glyph's bounding box in pixels from its origin, without the stroke, or None if it has no ink."""
        if (box := self._boxes[glyph]) is None:
            return None
        scale = self._pixels_per_unit
        return box[0] * scale, box[1] * scale, box[2] * scale, box[3] * scale

    def drawable_ink_box(self, glyph: int) -> Bounds | None:
        """Return the same as `ink_box`, but raise LimitError if the glyph is too large to draw."""
        box = self.ink_box(glyph)
        if box and max(-box[0], -box[1], box[2], box[3]) > _MAX_GLYPH_REACH:
            raise LimitError(
                f"a glyph of {self.font.name!r} reaches more than {_MAX_GLYPH_REACH:,} pixels at this size"
            )
        return box

    def may_touch(self, glyph: int, column: int, row: int, frame: PixelRect) -> bool:
        """Return False only if the glyph, with its origin in this pixel, has all of its ink outside the frame."""
        if (box := self.ink_box(glyph)) is None:
            return True
        left, top, right, bottom = box
        margin = self._stroke + _INK_MARGIN
        return (
            frame.left - margin - right < column < frame.right + margin - left
            and frame.top - margin - bottom < row < frame.bottom + margin - top
        )

    def mask(self, key: int) -> ShapeMask:
        """Return the mask for a `mask_key`, or BLANK if the glyph has no ink. Draw it if it is not in the cache."""
        if (mask := self.masks.get(key)) is None:
            if self._is_bilevel:
                mask = self._draw_bilevel(key)
            elif self._stroke:
                mask = self._draw_stroked(key)
            elif self._rotation or self.size > LARGEST_SLICED_SIZE:
                mask = self._draw_one_phase(key)
            else:
                u_phase = key % U_PHASES
                sliced = self._sliced_glyphs.get(key - u_phase) or self._slice_glyph(key - u_phase)
                mask = sliced.mask_at(u_phase) if sliced else BLANK
            self.remember(self.masks, key, mask, mask[4].size if mask else 0)  # item 4 is the planes
        return mask

    def _slice_glyph(self, key: int) -> SlicedGlyph | None:
        """Rasterise a glyph for all u phases at once, and cache the result. Return None if it has no ink."""
        glyph, _, v_phase = _split_key(key)
        box = self.drawable_ink_box(glyph)
        if box is None:
            return None
        left, top, right, bottom = box
        dv = v_phase / U_PHASES
        ink = enclosing_pixels((left * U_PHASES, top + dv, right * U_PHASES, bottom + dv))
        if min(ink.size) <= 0:
            return None
        sliced = SlicedGlyph(self.font, glyph, self.to_pixels, ink, dv)
        self.remember(self._sliced_glyphs, key, sliced, sliced.windows.size)
        return sliced

    def _draw_one_phase(self, key: int) -> ShapeMask:
        """Rasterise a glyph for this key's phases only. Return BLANK if it has no ink."""
        glyph, u_phase, v_phase = _split_key(key)
        box = self.drawable_ink_box(glyph)
        if box is None:
            return BLANK  # type: ignore[no-any-return]
        left, top, right, bottom = box
        du = u_phase / U_PHASES
        dv = v_phase / U_PHASES
        frame = enclosing_pixels((left + du, top + dv, right + du, bottom + dv))
        if min(frame.size) <= 0:
            return BLANK  # type: ignore[no-any-return]
        if self._is_bilevel:
            is_rotated = bool(self._rotation)
            return bilevel_mask(self.font, glyph, self.to_pixels, frame, du, dv, is_rotated=is_rotated) or BLANK
        if self._rotation:
            return rotated_glyph_mask(self.font, glyph, self.to_pixels, frame, du, dv, self._rotation)
        return large_glyph_mask(self.font, glyph, self.to_pixels, frame, du, dv)

    def _draw_bilevel(self, key: int) -> ShapeMask:
        """Return a mask in which each pixel is either empty or full, or BLANK."""
        if self.size <= _LARGEST_SIZE_WITH_THIN_PARTS and not self._stroke:
            return self._draw_one_phase(key)
        # A large or stroked glyph has no thin parts to lose, so a threshold on its grey mask is enough.
        grey_mask = get_strike(self.font, self.size, self.matrix, self._stroke, self._rotation).mask(key)
        if not grey_mask:
            return grey_mask
        left, top, right, bottom, (coverage, _) = grey_mask
        bits = (coverage > HALF_COVERED) * np.uint8(255)
        return left, top, right, bottom, np.stack([bits, bits])

    def _draw_stroked(self, key: int) -> ShapeMask:
        """Return the mask of a glyph together with its stroke, or BLANK."""
        glyph, u_phase, v_phase = _split_key(key)
        if u_phase % _STROKE_PHASE_STEP:
            # Reuse the mask of the nearest quarter of a pixel, which may be the start of the next pixel.
            nearest_quarter = (u_phase + _STROKE_PHASE_STEP // 2) // _STROKE_PHASE_STEP * _STROKE_PHASE_STEP
            whole_pixels, u_phase = divmod(nearest_quarter, U_PHASES)
            mask = self.mask(mask_key(glyph, u_phase, v_phase))
            return move_mask(mask, whole_pixels, 0) if mask else mask
        fill = get_strike(self.font, self.size, self.matrix, stroke=0, rotation=self._rotation).mask(key)
        if not fill:
            return fill
        points = self._outline_points.get(glyph)
        if points is None:
            points = points_along_outline(self.font.shapes.outline(glyph), self.to_pixels, self._stroke)
            self.remember(self._outline_points, glyph, points, points.nbytes)
        offset = (u_phase / U_PHASES, v_phase / U_PHASES)
        return stroked_mask(fill, points + offset, self._stroke)
