"""Rasterised glyphs, and the bounded cache that holds them.

A mask has two planes. `cover` is the share of each pixel that the glyph covers. `peak` is the share of
the fullest thin slice across the line within that pixel. Where glyphs meet, their covers add up but
never pass the highest peak: ends that abut leave no light line, and ends that overlap no dark one.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import uharfbuzz as hb
from numpy.typing import NDArray

from ..page.bounds import EDGE, U_PHASES, V_PHASES, Frame, relative_boxes
from ..page.runs import Matrix
from ..support.errors import LimitError
from ..typefaces import Font
from .sprites import Plane, sprites_of

CACHE_BYTES = 48 << 20
LARGEST_SMALL_SIZE = 48  # pixels per em; above it, a glyph's own pixels outweigh the cost of a call
_ENTRY_BYTES = 160
_STRIKE_BYTES = 1 << 14
_LONGEST_SIDE = 30_000


class Mask(NamedTuple):
    """Placed relative to the whole pixel in which the glyph's origin lies."""

    frame: Frame
    cover: Plane
    peak: Plane


class _Budget:
    """When the masks pass their budget, all are dropped. That needs no lock and no bookkeeping on a hit."""

    def __init__(self) -> None:
        self.strikes: dict[tuple[Font, float, Matrix], Strike] = {}
        self.spent = 0

    def spend(self, size: int) -> None:
        self.spent += size + _ENTRY_BYTES
        if self.spent > CACHE_BYTES:
            for strike in list(self.strikes.values()):
                strike.clear()
                strike.others.clear()
            self.strikes, self.spent = {}, 0


_budget = _Budget()


def strike_of(font: Font, size: float, matrix: Matrix) -> "Strike":
    if (strike := _budget.strikes.get((font, size, matrix))) is None:
        _budget.spend(_STRIKE_BYTES)
        strike = _budget.strikes[font, size, matrix] = Strike(font, size, matrix)
    return strike


class Strike(dict[int, bytes]):
    """One font at one size and turn.

    As a dictionary it gives, for `(glyph * V_PHASES + v_phase) * U_PHASES + u_phase`, the glyph's sprite.
    """

    def __init__(self, font: Font, size: float, matrix: Matrix) -> None:
        self.font, self.size, self.matrix = font, size, matrix
        self.unit = size / font.face.upem
        self.others: dict[tuple[object, ...], Any] = {}

    def sprites(self, ids: Sequence[int], phases: NDArray[np.intp]) -> list[bytes]:
        """`phases` has a row for u and one for v."""
        keys = (np.array(ids, np.intp) * V_PHASES + (phases[1] & V_PHASES - 1)) * U_PHASES + (phases[0] & U_PHASES - 1)
        return list(map(self.__getitem__, keys.tolist()))

    def remember(self, key: tuple[object, ...], value: object, size: int) -> None:
        _budget.spend(size)
        if size < CACHE_BYTES // 8:
            _budget.strikes.setdefault((self.font, self.size, self.matrix), self)
            self.others[key] = value

    def __missing__(self, key: int) -> bytes:
        """All phases along the line come from one rendering."""
        first = key - key % U_PHASES
        rendered = self._render(*divmod(first // U_PHASES, V_PHASES), 0, U_PHASES)
        phases = [b""] * U_PHASES if rendered is None else sprites_of(*rendered)
        _budget.spend(sum(map(len, phases)) + U_PHASES * _ENTRY_BYTES)
        _budget.strikes.setdefault((self.font, self.size, self.matrix), self)
        self.update(enumerate(phases, first))
        return phases[key - first]

    def mask(self, glyph: int, u_phase: int, v_phase: int) -> Mask | None:
        key = ("mask", glyph, u_phase, v_phase)
        if (mask := self.others.get(key)) is None:
            slices = U_PHASES if self.size <= LARGEST_SMALL_SIZE else 4
            if (rendered := self._render(glyph, v_phase, u_phase, slices)) is None:
                return None
            mask = _reduced(*rendered, slices)
            self.remember(key, mask, 2 * mask.cover.size)
        return mask

    def box(self, glyph: int) -> list[float] | None:
        box: list[float] = relative_boxes(self.font, self.size, self.matrix, [glyph])[0].tolist()
        if max(map(abs, box)) > _LONGEST_SIDE:
            raise LimitError(f"a glyph of {self.font.name!r} reaches more than {_LONGEST_SIDE:,} pixels at this size")
        return None if math.isnan(box[0]) else box

    def _render(self, glyph: int, v_phase: int, u_phase: int, slices: int) -> tuple[Plane, int, int] | None:
        """The glyph with each pixel cut into slices, and the slice and row at which it starts."""
        if (box := self.box(glyph)) is None:
            return None
        du, dv = u_phase / U_PHASES, v_phase / V_PHASES
        left, right = math.floor((box[0] + du + EDGE) * slices), math.ceil((box[2] + du - EDGE) * slices)
        top, bottom = math.floor(box[1] + dv + EDGE), math.ceil(box[3] + dv - EDGE)
        if left >= right or top >= bottom:
            return None
        Frame(left, top, right, bottom).checked()
        a, b, c, d = (entry * self.unit for entry in self.matrix)
        rasteriser = hb.RasterDraw()
        rasteriser.transform = (a * slices, b, c * slices, d, du * slices - left, dv - top)
        rasteriser.extents = hb.RasterExtents(0, 0, right - left, bottom - top, 0)
        rasteriser.draw_glyph(self.font.hb, glyph)
        image = rasteriser.render()
        if image is None:
            raise LimitError(f"a glyph of {self.font.name!r} is too large to draw at {self.size:g} pixels")
        rows = np.frombuffer(image.buffer, np.uint8).reshape(bottom - top, -1)
        return rows[:, : right - left], left, top


def _reduced(sliced: Plane, left: int, top: int, slices: int) -> Mask:
    height, width = sliced.shape
    before = left % slices
    columns = -(-(before + width) // slices)
    padded = np.zeros((height, columns * slices), np.uint8)
    padded[:, before : before + width] = sliced
    total, peak = np.full((height, columns), slices // 2, np.uint16), np.zeros((height, columns), np.uint8)
    for offset in range(slices):
        total += padded[:, offset::slices]
        np.maximum(peak, padded[:, offset::slices], out=peak)
    first = left // slices
    return Mask(Frame(first, top, first + columns, top + height), (total // slices).astype(np.uint8), peak)
