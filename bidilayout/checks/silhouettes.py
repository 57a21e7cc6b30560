"""Comparing the drawn shapes of characters."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..block.bounds import PixelRect, ViewTransform, enclosing_pixels, layer_bounds
from ..block.drawing_steps import Glyphs, Layer
from ..raster.coverage import bands_of, coverage_of
from ..shaping.harfbuzz import shape
from ..typefaces import Font

_SIZE = 160  # pixels per em
_GRID = 40  # pixels on the longer side, once normalised


class Silhouette(NamedTuple):
    """The inked points of a shape about its middle, with y downward and its longer side 1."""

    xs: NDArray[np.float32]
    ys: NDArray[np.float32]
    size: float  # the longer side, in em

    def flipped(self) -> "Silhouette":
        return self._replace(xs=-self.xs)

    def half_turned(self) -> "Silhouette":
        return self._replace(xs=-self.xs, ys=-self.ys)

    def upright(self, slant: float) -> "Silhouette":
        return self._replace(xs=_centred(self.xs + self.ys * np.float32(slant)))

    def lean(self) -> float:
        """How far its middle moves to the right for each unit upward."""
        ys = self.ys - self.ys.mean()
        spread = float((ys * ys).sum())
        return -float((self.xs * ys).sum()) / spread if spread else 0.0

    def distance(self, other: "Silhouette", share: float = 1) -> float:
        """Within what distance of each shape this share of the other's points lies."""
        squares = (self.xs[:, None] - other.xs) ** 2 + (self.ys[:, None] - other.ys) ** 2
        return float(max(np.quantile(squares.min(axis=axis), share) for axis in (0, 1)) ** 0.5)

    def opening(self) -> float:
        """Positive for a bracket that opens to the right: its ends lie to the right of its middle."""
        xs, ys, reach = self.xs, self.ys, self.ys.max()
        parts = [xs[ys <= -0.8 * reach], xs[ys >= 0.8 * reach], xs[np.abs(ys) <= 0.15 * reach + 1 / _GRID]]
        if not all(map(len, parts)) or not xs.max():
            return 0.0
        top, bottom, middle = (float(part.mean()) for part in parts)
        return ((top + bottom) / 2 - middle) / float(2 * xs.max())


def silhouette(font: Font, character: str, script: str, direction: str) -> Silhouette | None:
    """The character as HarfBuzz alone draws it, and so most renderers. None if it has no ink."""
    shaped = list(zip(*shape(font, character, 0, 1, script, direction)))
    unit, pen = _SIZE / font.face.upem, 0
    glyphs = Glyphs(font, _SIZE, (1, 0, 0, -1), [], [], [])
    for info, position in reversed(shaped) if direction == "rtl" else shaped:
        glyphs.ids.append(info.codepoint)
        glyphs.us.append((pen + position.x_offset) * unit)
        glyphs.vs.append(-position.y_offset * unit)
        pen += position.x_advance
    layer = Layer((0, 0, 0, 255), 0, [glyphs], [])
    if (bounds := layer_bounds(layer, ViewTransform())) is None or 0 in enclosing_pixels(bounds).size:
        return None
    cover = Image.fromarray(coverage_of(bands_of(layer, ViewTransform()), enclosing_pixels(bounds).checked_for_size()))
    if (box := cover.getbbox()) is None:
        return None
    sides = PixelRect(*box).size
    width, height = (max(round(side * _GRID / max(sides)), 1) for side in sides)
    small = np.asarray(cover.resize((width, height), Image.Resampling.BOX, box))
    rows, columns = ((places / _GRID).astype(np.float32) for places in np.nonzero(small >= small.max() / 3))
    return Silhouette(_centred(columns), _centred(rows), max(sides) / _SIZE)


def _centred(values: NDArray[np.float32]) -> NDArray[np.float32]:
    return np.asarray(values - (values.min() + values.max()) / 2)
