"""Round outlines: all that lies within a distance of a shape. HarfBuzz has no stroker."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..page.bounds import U_PHASES, V_PHASES, Frame, enclosing
from ..page.rect import Rect, grown
from ..typefaces.shapes import Segment
from .masks import Mask, Strike

_TOLERANCE = 0.02  # pixels: the depth of the scallops between neighbouring discs
_BATCH = 1 << 21  # distances worked out at once
_BERNSTEIN = {1: (1, 1), 2: (1, 2, 1), 3: (1, 3, 3, 1)}


def stroked_glyph(strike: Strike, glyph: int, u_phase: int, v_phase: int, radius: float) -> Mask | None:
    key = ("stroke", glyph, u_phase, v_phase, radius)
    if (mask := strike.others.get(key)) is not None:
        return mask  # type: ignore[no-any-return]
    if (fill := strike.mask(glyph, u_phase, v_phase)) is None:
        return None
    a, b, c, d = strike.matrix
    to_pixels = np.array([[a, b], [c, d]]) * strike.unit
    spacing = max(math.sqrt(8 * radius * _TOLERANCE), 0.1)
    points = np.concatenate(list(_points_along(strike.font.shapes.outline(glyph), to_pixels, spacing)))
    frame = enclosing(grown(Rect(*fill.frame), math.ceil(radius) + 2)).checked()
    distance = _distances(points + np.array([u_phase / U_PHASES, v_phase / V_PHASES]), frame, radius)
    inside = fill.frame.within(frame)
    distance[inside][fill.cover > 127] *= -1
    cover = _cover(distance, radius)
    np.maximum(cover[inside], fill.cover, out=cover[inside])
    mask = Mask(frame, cover, cover)
    strike.remember(key, mask, cover.size)
    return mask


def stroked_bar(bar: Rect, radius: float, frame: Frame) -> Mask:
    us, vs = np.arange(frame.left, frame.right) + 0.5, np.arange(frame.top, frame.bottom)[:, None] + 0.5
    du, dv = np.maximum(bar.left - us, us - bar.right), np.maximum(bar.top - vs, vs - bar.bottom)
    cover = _cover(np.hypot(np.maximum(du, 0), np.maximum(dv, 0)) + np.minimum(np.maximum(du, dv), 0), radius)
    return Mask(frame, cover, cover)


def _cover(distance: NDArray[np.floating], radius: float) -> NDArray[np.uint8]:
    return np.asarray(np.clip(radius + 0.5 - distance, 0, 1) * 255 + 0.5).astype(np.uint8)


def _points_along(
    outline: list[Segment], to_pixels: NDArray[np.float64], spacing: float
) -> Iterator[NDArray[np.float64]]:
    start = current = (0.0, 0.0)
    for command, points in outline:
        if command == "M":
            start = current = points[0]
            continue
        controls = np.array([current, *(points or [start])], float) @ to_pixels
        current = points[-1] if points else start
        degree = len(controls) - 1
        # No part of a Bézier curve moves faster than its degree times its longest leg.
        count = math.ceil(degree * np.hypot(*np.diff(controls, axis=0).T).max() / spacing) + 1
        t, powers = np.arange(count)[:, None] / count, np.arange(degree + 1)
        yield (t**powers * (1 - t) ** powers[::-1] * _BERNSTEIN[degree]) @ controls


def _distances(points: NDArray[np.float64], frame: Frame, radius: float) -> NDArray[np.float32]:
    """From each pixel's centre to the nearest point; infinite where that is too far to matter."""
    width, height = frame.size
    squares = np.full(width * height, np.inf, np.float32)
    offsets = np.arange(-math.ceil(radius) - 1, math.ceil(radius) + 2)
    batch = max(_BATCH // len(offsets) ** 2, 1)
    local = points - np.array(frame[:2])
    for first in range(0, len(points), batch):
        us, vs = local[first : first + batch].T[:, :, None]
        columns, rows = us.astype(np.intp) + offsets, vs.astype(np.intp) + offsets
        across, down = (
            ((columns + 0.5 - us) ** 2).astype(np.float32),
            ((rows + 0.5 - vs) ** 2).astype(np.float32),
        )
        places = rows.clip(0, height - 1)[:, :, None] * width + columns.clip(0, width - 1)[:, None, :]
        np.minimum.at(squares, places.ravel(), (down[:, :, None] + across[:, None, :]).ravel())
    return np.sqrt(squares).reshape(height, width)
