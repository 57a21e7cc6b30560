"""The drawing steps that every output follows, in flow coordinates."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from PIL import Image

from ..request.colors import RGBA
from ..request.style import Shadow
from ..typefaces import Font
from ..typefaces.glyph_shapes import Matrix
from .rect import Rect


@dataclass(slots=True, eq=False)
class Glyphs:
    """Rows of the glyph table, from `first` on, that are drawn alike.

    With `clip`, only what lies in it is drawn; its sides may be infinite.
    """

    font: Font
    size: float
    matrix: Matrix
    ids: list[int]
    us: list[float]
    vs: list[float]
    line: int = 0
    first: int = 0
    clip: Rect | None = None


class Bar(NamedTuple):
    rect: Rect
    line: int = 0
    padding: float = 0  # how far it reaches along the line beyond its text
    radii: tuple[float, ...] = ()  # clockwise from the least u and v; empty unless it is padded or rounded


@dataclass(slots=True, eq=False)
class Layer:
    """Shapes in one colour, grown on all sides by `stroke`. Glyphs go line by line, from left to right."""

    color: RGBA
    stroke: float
    glyphs: list[Glyphs]
    bars: list[Bar]


class InlineImageStep(NamedTuple):
    image: Image.Image
    rect: Rect
    row: int


@dataclass(slots=True, eq=False)
class Drawing:
    """From the bottom up. The layers of one list make one coat: where they overlap, only the later shows."""

    highlights: list[Layer]
    shadow: Shadow | None  # of the three lists below
    ink: list[Layer]  # all strokes, then all fills
    color_glyphs: list[Layer]  # `color` is what a font's foreground takes
    images: list[InlineImageStep]
    vertical: bool

    def without_effects(self) -> "Drawing":
        """Without strokes, bars and shadow."""
        fills = [replace(layer, bars=[]) for layer in self.ink if not layer.stroke]
        return replace(self, highlights=[], shadow=None, ink=fills)

    @property
    def is_flat(self) -> bool:
        """Whether it has a few even colours, and no gradients or photographs."""
        return not (self.color_glyphs or self.images or (self.shadow and self.shadow.blur))

    @property
    def has_only_fills(self) -> bool:
        """Whether it is horizontal, with no stroke and nothing but `ink`."""
        others = self.highlights or self.shadow or self.color_glyphs or self.images
        return not (others or self.vertical or (self.ink and self.ink[0].stroke))
