"""Strikes: the masks of one font at one size, in a cache of bounded size."""

from typing import Any, TypeAlias

from ..block.bounds import U_PHASES, PixelRect, enclosing_pixels
from ..support.errors import LimitError
from ..typefaces import Font
from ..typefaces.glyph_shapes import Bounds, Matrix
from . import glyph_masks
from .bilevel import bilevel
from .glyph_masks import Mask
from .strokes import points_along, stroked

CACHE_BYTES = 48 << 20
LARGEST_SLICED_SIZE = 96  # pixels per em
_LARGEST_WITH_THIN_PARTS = 128  # pixels per em; above it, a hairline is a pixel wide
_ENTRY_BYTES = 300
_STRIKE_BYTES = 1 << 12
_LONGEST_SIDE = 30_000
_WIDEST_STROKE = 1024
_STROKE_STEP = U_PHASES // 4

_Turn: TypeAlias = tuple[float, float] | None
BLANK: Any = ()  # in place of a mask, for a glyph with no ink


class Cache:
    """When the masks pass their budget, all are dropped. That needs no lock and no bookkeeping on a hit."""

    def __init__(self) -> None:
        self.strikes: dict[tuple[object, ...], Strike] = {}
        self.spent = 0

    def spend(self, size: int) -> None:
        self.spent += size + _ENTRY_BYTES
        if self.spent > CACHE_BYTES:
            for strike in list(self.strikes.values()):
                strike.masks.clear()
                strike.others.clear()
            self.strikes, self.spent = {}, 0


cache = Cache()


def strike_of(
    font: Font, size: float, matrix: Matrix, stroke: float = 0, turn: _Turn = None, is_bilevel: bool = False
) -> "Strike":
    key = (font, size, matrix, stroke, turn, is_bilevel)
    if (strike := cache.strikes.get(key)) is None:
        cache.spend(_STRIKE_BYTES)
        strike = cache.strikes[key] = Strike(*key)
    return strike


def key_of(glyph: int, u_phase: int, v_phase: int) -> int:
    """Phases are sixteenths of a pixel."""
    return glyph << 8 | v_phase << 4 | u_phase


class Strike:
    """`masks` has, by `key_of`, those drawn so far, placed about the whole pixel in which the glyph's origin lies."""

    def __init__(self, font: Font, size: float, matrix: Matrix, stroke: float, turn: _Turn, is_bilevel: bool) -> None:
        if stroke > _WIDEST_STROKE:
            raise LimitError(
                f"the stroke would be {stroke:,.0f} pixels wide after scaling; the limit is {_WIDEST_STROKE:,}. "
                "Use a smaller stroke_width or scale."
            )
        self._key, self._is_bilevel = (font, size, matrix, stroke, turn, is_bilevel), is_bilevel
        self.font, self.size, self.matrix, self.stroke, self.turn = font, size, matrix, stroke, turn
        self.unit = unit = size / font.face.upem
        self.to_pixels: Matrix = (matrix[0] * unit, matrix[1] * unit, matrix[2] * unit, matrix[3] * unit)
        self.masks: dict[int, Mask] = {}
        self.others: dict[object, Any] = {}
        self._boxes = font.shapes.boxes(matrix)

    def box(self, glyph: int) -> Bounds | None:
        """Of a glyph's ink about its origin, in pixels and without the stroke."""
        if (box := self._boxes[glyph]) is None:
            return None
        unit = self.unit
        return box[0] * unit, box[1] * unit, box[2] * unit, box[3] * unit

    def drawable_box(self, glyph: int) -> Bounds | None:
        box = self.box(glyph)
        if box and max(-box[0], -box[1], box[2], box[3]) > _LONGEST_SIDE:
            raise LimitError(f"a glyph of {self.font.name!r} reaches more than {_LONGEST_SIDE:,} pixels at this size")
        return box

    def reaches(self, glyph: int, u: int, v: int, frame: PixelRect) -> bool:
        """False only for a glyph whose ink, from this pixel, is sure to lie outside the frame."""
        if (box := self.box(glyph)) is None:
            return True
        near = self.stroke + 2
        return (
            frame.left - near - box[2] < u < frame.right + near - box[0]
            and frame.top - near - box[3] < v < frame.bottom + near - box[1]
        )

    def remember(self, store: dict[Any, Any], key: object, value: object, size: int) -> None:
        if size < CACHE_BYTES // 8:
            cache.spend(size)
            if not store:  # the cache may have dropped this strike while it was in use
                cache.strikes.setdefault(self._key, self)
            store[key] = value

    def mask(self, key: int) -> Mask:
        """Or BLANK."""
        if (mask := self.masks.get(key)) is None:
            if self._is_bilevel:
                mask = self._bilevel(key)
            elif self.stroke:
                mask = self._stroked(key)
            elif self.turn or self.size > LARGEST_SLICED_SIZE:
                mask = self._whole(key)
            else:
                sliced = self.others.get(key >> 4) or self._sliced(key >> 4)
                mask = sliced.at(key & 15) if sliced else BLANK
            self.remember(self.masks, key, mask, mask[4].size if mask else 0)
        return mask

    def _sliced(self, key: int) -> glyph_masks.Sliced:
        """Or BLANK."""
        glyph, dv = key >> 4, (key & 15) / U_PHASES
        if box := self.drawable_box(glyph):
            slices = enclosing_pixels((box[0] * U_PHASES, box[1] + dv, box[2] * U_PHASES, box[3] + dv))
            if min(slices.size) > 0:
                sliced = glyph_masks.Sliced(self.font, glyph, self.to_pixels, slices, dv)
                self.remember(self.others, key, sliced, sliced.windows.size)
                return sliced
        return BLANK  # type: ignore[no-any-return]

    def _whole(self, key: int) -> Mask:
        glyph, du, dv = key >> 8, (key & 15) / U_PHASES, (key >> 4 & 15) / U_PHASES
        box = self.drawable_box(glyph)
        if (
            box is None
            or min((frame := enclosing_pixels((box[0] + du, box[1] + dv, box[2] + du, box[3] + dv))).size) <= 0
        ):
            return BLANK  # type: ignore[no-any-return]
        if self._is_bilevel:
            return bilevel(self.font, glyph, self.to_pixels, frame, du, dv, bool(self.turn)) or BLANK
        if self.turn:
            return glyph_masks.turned(self.font, glyph, self.to_pixels, frame, du, dv, self.turn)
        return glyph_masks.one_phase(self.font, glyph, self.to_pixels, frame, du, dv)

    def _bilevel(self, key: int) -> Mask:
        if self.size <= _LARGEST_WITH_THIN_PARTS and not self.stroke:
            return self._whole(key)
        grey = strike_of(self.font, self.size, self.matrix, self.stroke, self.turn).mask(key)
        return grey and (*grey[:4], (grey[4][[0, 0]] > 127).astype("uint8") * 255)

    def _stroked(self, key: int) -> Mask:
        glyph, u_phase, v_phase = key >> 8, key & 15, key >> 4 & 15
        if u_phase % _STROKE_STEP:  # the nearest quarter serves
            carry, u_phase = divmod((u_phase + _STROKE_STEP // 2) // _STROKE_STEP * _STROKE_STEP, U_PHASES)
            mask = self.mask(key_of(glyph, u_phase, v_phase))
            return mask and glyph_masks.moved(mask, carry, 0)
        if not (fill := strike_of(self.font, self.size, self.matrix, 0, self.turn).mask(key)):
            return fill
        if (points := self.others.get(glyph)) is None:
            points = points_along(self.font.shapes.outline(glyph), self.to_pixels, self.stroke)
            self.remember(self.others, glyph, points, points.nbytes)
        return stroked(fill, points + (u_phase / U_PHASES, v_phase / U_PHASES), self.stroke)  # noqa: RUF005
