"""Drawing steps: a description of what to paint, which the writers of pixels, SVG and PDF all follow.

`painting.py` makes them from a block, which is a text that has been laid out. These terms are used:

- All positions are in "flow coordinates": u runs along the lines, and v across them. So (u, v) is (x, y) in horizontal
  text, and (y, x) in vertical text.
- The "glyph table" (see glyph_table.py) has one row for each glyph of the block, with its id and its position.
- A "fill" paints the inside of a shape. A "stroke" paints a border around it.
- "Ink" is the visible shapes of the text itself, as opposed to the highlights and the shadow behind them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from PIL import Image

from ..request.colors import RGBA
from ..request.style import Shadow
from ..typefaces import Font
from ..typefaces.glyph_shapes import Matrix, Segment
from .beziers import ARC_HANDLE_LENGTH, Curves
from .circle import Circle
from .rect import Rect


@dataclass(slots=True, eq=False)
class Glyphs:
    """Consecutive glyphs of the glyph table that are drawn in the same way."""

    font: Font
    size: float
    matrix: Matrix  # from the coordinates of a glyph to flow coordinates
    ids: list[int]  # the id of each glyph in the font
    us: list[float]  # the u coordinate of each glyph's origin
    vs: list[float]  # the v coordinate of each glyph's origin
    line: int = 0  # the number of the line that holds these glyphs
    first: int = 0  # the row of the glyph table that holds the first of these glyphs
    clip: Rect | None = None  # if set, only what lies in it is drawn; its edges may be infinite


class Bar(NamedTuple):
    """A filled rectangle, or a shape within one: a highlight, an underline, an overline or a strikethrough."""

    rect: Rect
    line: int = 0  # the number of its line
    padding: float = 0  # how far it reaches along the line beyond its text
    # The radii of its corners, clockwise from the top left. A bar without padding or rounding has an empty tuple.
    radii: tuple[float, ...] = ()
    # The closed outline of a bar that does not fill its rectangle, such as a wavy underline.
    outline: tuple[Segment, ...] = ()


def bar_outline(bar: Bar) -> list[Segment]:
    """Return the outline of a bar, with any rounded corners, clockwise from the top left."""
    if bar.outline:
        return list(bar.outline)
    left, top, right, bottom = bar.rect
    corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
    directions = [(0, -1), (1, 0), (0, 1), (-1, 0)]  # in which the outline arrives at each corner
    outline: list[Segment] = []
    for index, ((u, v), radius) in enumerate(zip(corners, bar.radii or (0,) * 4)):
        in_u, in_v = directions[index]
        out_u, out_v = directions[(index + 1) % len(directions)]
        control_distance = radius * (1 - ARC_HANDLE_LENGTH)  # from the corner
        arc_start = (u - in_u * radius, v - in_v * radius)
        first_control = (u - in_u * control_distance, v - in_v * control_distance)
        second_control = (u + out_u * control_distance, v + out_v * control_distance)
        arc_end = (u + out_u * radius, v + out_v * radius)
        outline.append(("L" if index else "M", (arc_start,)))
        outline.append(("C", (first_control, second_control, arc_end)))
    outline.append(("Z", ()))
    return outline


class BentShape(NamedTuple):
    """The glyphs and bars of a layer of curved text, as one outline. `bending.py` makes it."""

    curves: Curves
    circle: Circle
    has_glyphs: bool  # if not, it is made only of bars
    clip: Curves | None = None  # if set, only what lies inside this outline is drawn


@dataclass(slots=True, eq=False)
class Layer:
    """Glyphs and bars that are painted in one colour. The glyphs are listed line by line, from left to right."""

    color: RGBA
    stroke: float  # how far the paint reaches beyond the outline of each shape; 0 for a fill
    glyphs: list[Glyphs]
    bars: list[Bar]
    shapes: Sequence[BentShape] = ()  # In curved text, these replace the glyphs and the bars.
    z_index: int = 0  # -1 for lines of their own colour that lie behind the letters, and 1 for those that cover them


class InlineImageStep(NamedTuple):
    """An image that stands in a line like a character."""

    image: Image.Image
    rect: Rect
    row: int  # the row of its placeholder in the glyph table
    rotation: tuple[float, float] | None = None  # on a curve: the cosine and sine of its rotation about its middle


class Bending(NamedTuple):
    """How the drawing of a curved text was made."""

    circle: Circle
    straight: "Drawing"


@dataclass(slots=True, eq=False)
class Drawing:
    """All that a block paints. The fields are painted in this order, from the bottom up.

    The layers of one list are first combined into one image, which is then put on the page. Where two of them overlap,
    the later layer replaces the earlier one, even if its colour is partly transparent. There is one exception: a fill
    shows through a translucent fill of a greater `z_index`, as letters show through a translucent strikethrough.
    """

    highlights: list[Layer]
    shadow: Shadow | None  # the shadow of `ink`, `color_glyphs` and `images`
    ink: list[Layer]  # all strokes, and then all fills
    color_glyphs: list[Layer]  # a layer's colour fills those parts of a colour glyph that take the colour of the text
    images: list[InlineImageStep]
    vertical: bool
    bending: Bending | None = None

    @property
    def straight(self) -> "Drawing":
        """The drawing before it was bent, whose layers still have their glyphs and bars."""
        return self.bending.straight if self.bending else self

    def without_effects(self) -> "Drawing":
        """Return a straight drawing without its strokes, bars and shadow."""
        fills = [replace(layer, bars=[]) for layer in self.ink if not layer.stroke]
        return replace(self, highlights=[], shadow=None, ink=fills)

    @property
    def is_flat(self) -> bool:
        """Whether the drawing has only solid colours: no colour glyphs, no images and no blurred shadow."""
        return not (self.color_glyphs or self.images or (self.shadow and self.shadow.blur))

    @property
    def has_only_fills(self) -> bool:
        """Whether the drawing is horizontal, and has nothing but layers of `ink` of one z-index, without a stroke."""
        has_other_steps = self.highlights or self.shadow or self.color_glyphs or self.images
        has_stroke = self.ink and self.ink[0].stroke  # strokes come first
        has_several_z_indices = self.ink and self.ink[0].z_index != self.ink[-1].z_index  # fills are sorted by it
        return not (has_other_steps or self.vertical or has_stroke or has_several_z_indices)
