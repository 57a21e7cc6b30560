"""Draw a character as a small set of points (a silhouette), so that its shape can be compared with another.

A silhouette is centred and scaled, so neither the position nor the size of a glyph affects a comparison.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..block.bounds import PixelRect, ViewTransform, enclosing_pixels, layer_bounds
from ..block.drawing_steps import Glyphs, Layer
from ..raster.coverage import bands_of, coverage_of
from ..shaping.harfbuzz import shape
from ..typefaces import Font

_FONT_SIZE = 160  # pixels per em, at which the character is first drawn
_GRID_SIZE = 40  # pixels on the longer side, to which the drawing is then reduced
_UPRIGHT = (1, 0, 0, -1)  # the matrix that only converts the font's upward y to the image's downward y
_BLACK = (0, 0, 0, 255)
# The parts of a bracket, by their distance from its centre as a fraction of half its height.
_ENDS_BEYOND = 0.8
_MIDDLE_WITHIN = 0.15


class Silhouette(NamedTuple):
    """The points of a shape that have ink. The origin is its centre, y runs downward, and its longer side is 1."""

    xs: NDArray[np.float32]
    ys: NDArray[np.float32]
    size: float  # the real length of the longer side, in em

    def flipped(self) -> "Silhouette":
        """Return the mirror image, with left and right exchanged."""
        return self._replace(xs=-self.xs)

    def rotated_180(self) -> "Silhouette":
        return self._replace(xs=-self.xs, ys=-self.ys)

    def upright(self, slant: float) -> "Silhouette":
        """Return the shape with this italic slant removed."""
        return self._replace(xs=_centred(self.xs + self.ys * np.float32(slant)))

    def slant(self) -> float:
        """Return how far the shape moves to the right for each unit upward, by a least-squares fit."""
        ys = self.ys - self.ys.mean()
        spread = float((ys * ys).sum())
        return -float((self.xs * ys).sum()) / spread if spread else 0.0

    def distance(self, other: "Silhouette", fraction: float = 1) -> float:
        """Return the distance from each shape within which this fraction of the other shape's points lies.

        With a fraction of 1, this is the Hausdorff distance. It is 0 for equal shapes.
        """
        # There is a row for each point of this shape, and a column for each point of the other.
        squared_distances = (self.xs[:, None] - other.xs) ** 2 + (self.ys[:, None] - other.ys) ** 2
        other_to_self = np.quantile(squared_distances.min(axis=0), fraction)
        self_to_other = np.quantile(squared_distances.min(axis=1), fraction)
        return float(max(other_to_self, self_to_other) ** 0.5)

    def opening(self) -> float:
        """Return how far the ends of a bracket lie to the right of its middle, as a fraction of its width.

        The result is positive for a shape like "(", negative for one like ")", and 0 if it cannot be measured.
        """
        half_height = self.ys.max()
        half_width = self.xs.max()
        top_xs = self.xs[self.ys <= -_ENDS_BEYOND * half_height]
        bottom_xs = self.xs[self.ys >= _ENDS_BEYOND * half_height]
        middle_xs = self.xs[np.abs(self.ys) <= _MIDDLE_WITHIN * half_height + 1 / _GRID_SIZE]
        if not (len(top_xs) and len(bottom_xs) and len(middle_xs) and half_width):
            return 0.0
        ends_x = (float(top_xs.mean()) + float(bottom_xs.mean())) / 2
        return (ends_x - float(middle_xs.mean())) / float(2 * half_width)


def draw_silhouette(font: Font, character: str, script: str, direction: str) -> Silhouette | None:
    """Return the character's shape as HarfBuzz alone gives it, and so as most renderers draw it.

    Return None if the character has no ink.
    """
    layer = Layer(_BLACK, 0, [_shape_character(font, character, script, direction)], [])
    bounds = layer_bounds(layer, ViewTransform())
    if bounds is None or 0 in enclosing_pixels(bounds).size:
        return None
    rectangle = enclosing_pixels(bounds).checked_for_size()
    coverage = Image.fromarray(coverage_of(bands_of(layer, ViewTransform()), rectangle))
    ink_box = coverage.getbbox()
    if ink_box is None:
        return None

    ink_size = PixelRect(*ink_box).size
    longer_side = max(ink_size)
    width, height = (max(round(side * _GRID_SIZE / longer_side), 1) for side in ink_size)
    grid = np.asarray(coverage.resize((width, height), Image.Resampling.BOX, ink_box))
    # A pixel of the grid counts as ink if it has at least a third of the highest coverage.
    rows, columns = np.nonzero(grid >= grid.max() / 3)
    xs = (columns / _GRID_SIZE).astype(np.float32)
    ys = (rows / _GRID_SIZE).astype(np.float32)
    return Silhouette(_centred(xs), _centred(ys), longer_side / _FONT_SIZE)


def _shape_character(font: Font, character: str, script: str, direction: str) -> Glyphs:
    """Shape one character with HarfBuzz, and return its glyphs with their positions in pixels."""
    infos, positions = shape(font, character, 0, 1, script, direction)
    shaped = list(zip(infos, positions))
    if direction == "rtl":
        shaped.reverse()
    pixels_per_unit = _FONT_SIZE / font.face.upem
    glyphs = Glyphs(font, _FONT_SIZE, _UPRIGHT, [], [], [])
    pen_x = 0
    for info, position in shaped:
        glyphs.ids.append(info.codepoint)
        glyphs.us.append((pen_x + position.x_offset) * pixels_per_unit)
        glyphs.vs.append(-position.y_offset * pixels_per_unit)
        pen_x += position.x_advance
    return glyphs


def _centred(values: NDArray[np.float32]) -> NDArray[np.float32]:
    """Shift the values so that 0 lies halfway between the smallest and the largest."""
    return np.asarray(values - (values.min() + values.max()) / 2)
