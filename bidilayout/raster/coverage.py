"""How much of each pixel the shapes of layers cover together."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..page.bounds import PHASE_BITS, U_PHASES, V_PHASES, Frame, View, enclosing, glyph_boxes
from ..page.rect import Rect, grown
from ..page.steps import Glyphs, Layer
from .masks import LARGEST_SMALL_SIZE, Mask, strike_of
from .sprites import BATCH, Plane, scatter
from .strokes import stroked_bar, stroked_glyph

_STROKE_STEP = U_PHASES // 4


class Coverage:
    """The union of the masks added so far, within a frame."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self._cover = np.zeros(frame.size[::-1], np.uint8)
        self._peak = np.zeros(frame.size[::-1], np.uint8)

    def add(self, layer: Layer, view: View) -> None:
        for mask in _masks(layer, view, self.frame):
            if shared := mask.frame.overlap(self.frame):
                target, source = shared.within(self.frame), shared.within(mask.frame)
                cover, peak = self._cover[target], self._peak[target]
                np.maximum(peak, mask.peak[source], out=peak)
                cover += np.minimum(mask.cover[source], peak - cover)

    def plane(self, part: Frame | None = None) -> Plane:
        return self._cover if part is None else self._cover[part.within(self.frame)]


def layer_cover(layer: Layer, view: View, frame: Frame) -> Plane:
    coverage = Coverage(frame)
    coverage.add(layer, view)
    return coverage.plane()


def _masks(layer: Layer, view: View, frame: Frame) -> Iterator[Mask]:
    for glyphs in layer.glyphs:
        if glyphs.size * view.scale <= LARGEST_SMALL_SIZE and not layer.stroke and glyphs.clip is None:
            yield from _scattered(glyphs, view, frame)
        else:
            yield from _one_by_one(glyphs, layer.stroke * view.scale, view, frame)
    for bar in map(view.rect, layer.bars):
        radius = layer.stroke * view.scale
        if shared := enclosing(grown(bar, radius)).overlap(frame):
            yield stroked_bar(bar, radius, shared) if radius else _bar(bar, shared)


def _scattered(glyphs: Glyphs, view: View, frame: Frame) -> Iterator[Mask]:
    strike = strike_of(glyphs.font, glyphs.size * view.scale, glyphs.matrix)
    ids, phases = visible_glyphs(glyphs, 0, view, frame)
    for first in range(0, len(ids), BATCH):
        batch = phases[:, first : first + BATCH]
        origins = (batch >> PHASE_BITS).astype(np.int32)
        own, cover, peak = scatter(
            strike.sprites(ids[first : first + BATCH], batch), origins, origins[:, 0].tolist() * 2
        )
        yield Mask(own, cover, peak.reshape(cover.shape))


def visible_glyphs(glyphs: Glyphs, margin: float, view: View, frame: Frame) -> tuple[list[int], NDArray[np.intp]]:
    """The ids and the origins, in phases, of the glyphs that have ink near the frame."""
    left, top, right, bottom = glyph_boxes(glyphs, view).T
    near = grown(Rect(*frame), margin + 1)
    seen = (right > near.left) & (left < near.right) & (bottom > near.top) & (top < near.bottom)
    return np.array(glyphs.ids, np.intp)[seen].tolist(), view.phases(glyphs.us, glyphs.vs)[:, seen]


def _one_by_one(glyphs: Glyphs, radius: float, view: View, frame: Frame) -> Iterator[Mask]:
    strike = strike_of(glyphs.font, glyphs.size * view.scale, glyphs.matrix)
    ids, phases = visible_glyphs(glyphs, radius, view, frame)
    for glyph, u, v in zip(ids, *phases.tolist()):
        if radius:
            u = (u + _STROKE_STEP // 2) // _STROKE_STEP * _STROKE_STEP
        (u, u_phase), (v, v_phase) = divmod(u, U_PHASES), divmod(v, V_PHASES)
        mask = (
            stroked_glyph(strike, glyph, u_phase, v_phase, radius) if radius else strike.mask(glyph, u_phase, v_phase)
        )
        if mask is None:
            continue
        left, top, right, bottom = mask.frame
        cover = mask.cover
        if glyphs.clip:  # at a whole pixel, so that the two sides share none
            clip = view.rect(glyphs.clip)
            us, vs = np.arange(left + u, right + u) + 0.5, np.arange(top + v, bottom + v)[:, None] + 0.5
            cover = cover * ((us >= clip.left) & (us < clip.right) & (vs >= clip.top) & (vs < clip.bottom))
        yield Mask(Frame(left + u, top + v, right + u, bottom + v), cover, mask.peak)


def _bar(bar: Rect, frame: Frame) -> Mask:
    def shares(low: float, high: float, first: int, end: int) -> NDArray[np.float32]:
        edges = np.arange(first, end + 1).clip(low, high)
        return np.diff(edges).astype(np.float32)

    down, across = (
        shares(bar.top, bar.bottom, frame.top, frame.bottom),
        shares(bar.left, bar.right, frame.left, frame.right),
    )
    cover = (np.outer(down * 255, across) + 0.5).astype(np.uint8)
    return Mask(frame, cover, np.full_like(cover, 255))  # bars never overlap, so they simply add up
