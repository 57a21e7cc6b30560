"""How much of each pixel the shapes of layers cover together."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..page.rect import Rect, grown
from .bounds import U_PHASES, V_PHASES, Frame, View, enclosing, glyph_boxes
from .masks import LARGEST_SMALL_SIZE, Mask, Plane, strike_of
from .steps import Glyphs, Layer
from .strokes import stroked_bar, stroked_glyph

_BATCH = 2048  # glyphs scattered at once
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


def layer_cover(layer: Layer, view: View, frame: Frame, holds_all: bool = False) -> Plane:
    """`holds_all` promises that no ink lies outside the frame."""
    is_simple = holds_all and not layer.bars and all(_is_small(layer, glyphs, view) for glyphs in layer.glyphs)
    if is_simple and sum([len(glyphs.ids) for glyphs in layer.glyphs]) <= _BATCH:
        return _scatter(*_pixels(layer.glyphs, view), frame).cover
    coverage = Coverage(frame)
    coverage.add(layer, view)
    return coverage.plane()


def _is_small(layer: Layer, glyphs: Glyphs, view: View) -> bool:
    return glyphs.size * view.scale <= LARGEST_SMALL_SIZE and not layer.stroke and glyphs.clip is None


def _masks(layer: Layer, view: View, frame: Frame) -> Iterator[Mask]:
    small = []
    for glyphs in layer.glyphs:
        if _is_small(layer, glyphs, view):
            small.append(glyphs)
        else:
            yield from _one_by_one(glyphs, layer.stroke * view.scale, view, frame)
    for batch in _batches(small):
        us, vs, planes = _pixels(batch, view)
        inside = (us >= frame.left) & (us < frame.right) & (vs >= frame.top) & (vs < frame.bottom)
        us, vs, planes = us[inside], vs[inside], planes[inside]
        if len(us):
            yield _scatter(us, vs, planes, Frame(int(us.min()), int(vs.min()), int(us.max()) + 1, int(vs.max()) + 1))
    for bar in map(view.rect, layer.bars):
        radius = layer.stroke * view.scale
        if shared := enclosing(grown(bar, radius)).overlap(frame):
            yield stroked_bar(bar, radius, shared) if radius else _bar(bar, shared)


def _batches(groups: list[Glyphs]) -> Iterator[list[Glyphs]]:
    if 0 < sum([len(glyphs.ids) for glyphs in groups]) <= _BATCH:
        yield groups
        return
    for glyphs in groups:
        for first in range(0, len(glyphs.ids), _BATCH):
            part = slice(first, first + _BATCH)
            yield [glyphs._replace(ids=glyphs.ids[part], us=glyphs.us[part], vs=glyphs.vs[part])]


def _pixels(groups: list[Glyphs], view: View) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.int16]]:
    """The u, the v, and the cover and peak of every inked pixel of every glyph."""
    sprites: list[bytes] = []
    origins = []
    for glyphs in groups:
        us, vs = (phases.astype(np.intp) for phases in view.phases(glyphs))
        keys = (np.array(glyphs.ids, np.intp) * V_PHASES + vs % V_PHASES) * U_PHASES + us % U_PHASES
        sprites += map(strike_of(glyphs.font, glyphs.size * view.scale, glyphs.matrix).__getitem__, keys.tolist())
        origins.append((us // U_PHASES, vs // V_PHASES))
    counts = np.fromiter(map(len, sprites), np.intp, len(sprites)) >> 3
    pixels = np.frombuffer(b"".join(sprites), np.int16).reshape(-1, 4)
    us, vs = (np.concatenate(parts).repeat(counts) for parts in zip(*origins))
    return us + pixels[:, 0], vs + pixels[:, 1], pixels[:, 2:]


def _scatter(us: NDArray[np.intp], vs: NDArray[np.intp], planes: NDArray[np.int16], frame: Frame) -> Mask:
    width, height = frame.size
    places = vs * width + us - (frame.top * width + frame.left)
    total, peak = np.zeros(width * height, np.uint32), np.zeros(width * height, np.uint8)
    np.add.at(total, places, planes[:, 0].astype(np.uint32))
    np.maximum.at(peak, places, planes[:, 1].astype(np.uint8))
    cover = np.minimum(total, peak).astype(np.uint8)
    return Mask(frame, cover.reshape(height, width), peak.reshape(height, width))


def visible_glyphs(glyphs: Glyphs, margin: float, view: View, frame: Frame) -> Iterator[tuple[int, int, int]]:
    """The id and the origin, in phases, of each glyph that has ink near the frame."""
    left, top, right, bottom = glyph_boxes(glyphs, view).T
    near = grown(Rect(*frame), margin + 1)
    seen = (right > near.left) & (left < near.right) & (bottom > near.top) & (top < near.bottom)
    us, vs = view.phases(glyphs)
    return zip(
        np.array(glyphs.ids)[seen].tolist(),
        us[seen].astype(np.int64).tolist(),
        vs[seen].astype(np.int64).tolist(),
    )


def _one_by_one(glyphs: Glyphs, radius: float, view: View, frame: Frame) -> Iterator[Mask]:
    strike = strike_of(glyphs.font, glyphs.size * view.scale, glyphs.matrix)
    for glyph, u, v in visible_glyphs(glyphs, radius, view, frame):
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
            low, high = (edge * view.scale + view.du for edge in glyphs.clip)
            centres = np.arange(left + u, right + u) + 0.5
            cover = cover * ((centres >= low) & (centres < high))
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
