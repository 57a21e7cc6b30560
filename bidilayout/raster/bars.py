"""The masks of highlights, underlines and strikethroughs."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..block.bounds import FloatArray, PixelRect, ViewTransform, enclosing_pixels
from ..block.drawing_steps import Bar
from ..block.rect import Rect, grown
from .glyph_masks import Mask, Plane
from .strokes import cover_within

_STRIP = 64  # rows of pixels
_TIE = 1 / 64  # pixels


def bar_masks(bar: Bar, stroke: float, view: ViewTransform, visible: PixelRect | None) -> list[Mask]:
    """`stroke` is in pixels. The masks share no pixel."""
    whole = enclosing_pixels(grown(view.rect(bar.rect), stroke))
    if (frame := whole.overlap(visible or whole)) is None:
        return []
    left, top, right, bottom = (edge * view.scale for edge in bar.rect)
    if view.bilevel:  # at least one row of pixels, and not two where it lies just between them
        lacking = max(1 - (bottom - top), 0) / 2
        top, bottom = top - lacking + _TIE, bottom + lacking + _TIE
    rect = Rect(left, top, right, bottom)
    return [
        _mask(bar, rect, stroke, view, part)
        for part in _strips(frame.checked_for_size(), grown(rect, stroke + 1), view)
    ]


def _strips(frame: PixelRect, rect: Rect, view: ViewTransform) -> Iterator[PixelRect]:
    """The parts of the frame that hold a scaled rectangle. One that slants fills little of the frame around it."""
    cos, sin = view.rotation or (1, 0)
    if not (cos and sin):
        yield frame
        return
    for top in range(frame.top, frame.bottom, _STRIP):
        ys = (top - view.dv, top + _STRIP - view.dv)
        # Where the strip's two edges cross the lines of the rectangle's ends, and those of its sides.
        ends = [(u - y * sin) / cos + view.du for u in rect[0::2] for y in ys]
        sides = [(y * cos - v) / sin + view.du for v in rect[1::2] for y in ys]
        left, right = max(min(ends), min(sides), frame.left), min(max(ends), max(sides), frame.right)
        if left < right:
            yield PixelRect(math.floor(left), top, math.ceil(right), min(top + _STRIP, frame.bottom))


def _mask(bar: Bar, rect: Rect, stroke: float, view: ViewTransform, frame: PixelRect) -> Mask:
    left, top, right, bottom = rect
    us, vs = view.pixel_centres(frame)
    planes = np.empty((2, *frame.size[::-1]), np.uint8)
    if stroke:
        du, dv = np.maximum(left - us, us - right), np.maximum(top - vs, vs - bottom)
        distance = np.hypot(np.maximum(du, 0), np.maximum(dv, 0)) + np.minimum(np.maximum(du, dv), 0)
        planes[:] = cover_within(distance, stroke)
    elif bar.radii:
        radii = [radius * view.scale for radius in bar.radii]
        planes[0] = _rounded(us, vs, rect, radii)
        # These may overlap, so their sides must not add up. Only across the line does one go on where another ends.
        inner = vs.clip(top + 0.5, max(bottom - 0.5, top + 0.5))
        planes[1] = np.maximum(planes[0], _rounded(us, inner, rect, radii))
    else:
        planes[0] = _shares(vs, top, bottom) * 255 * _shares(us, left, right) + 0.5
        planes[1] = 255  # bars abut, so they simply add up
    return (*frame, (planes > 127) * np.uint8(255) if view.bilevel else planes)


def _rounded(us: FloatArray, vs: FloatArray, rect: Rect, radii: list[float]) -> Plane:
    left, top, right, bottom = rect
    cover = (_shares(vs, top, bottom) * 255 * _shares(us, left, right) + 0.5).astype(np.uint8)
    for radius, du, dv in zip(
        radii, (us - left, right - us, right - us, us - left), [vs - top] * 2 + [bottom - vs] * 2
    ):
        corner = (du < radius) & (dv < radius)
        distance = np.hypot(*(radius - np.broadcast_to(own, cover.shape)[corner] for own in (du, dv)))
        cover[corner] = np.minimum(cover[corner], cover_within(distance, radius) if radius else 255)
    return cover


def _shares(centres: FloatArray, low: float, high: float) -> NDArray[np.float32]:
    """How much of each pixel lies between two edges."""
    return np.asarray((centres + 0.5).clip(low, high) - (centres - 0.5).clip(low, high), np.float32)
