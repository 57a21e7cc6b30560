"""The drawing steps that every output follows, in flow coordinates (see lines/placing.py)."""

from collections.abc import Iterator
from typing import NamedTuple

from PIL import Image

from ..request.colors import RGBA
from ..request.style import Shadow
from ..typefaces import Font
from .rect import Rect
from .runs import Matrix, Run

Source = tuple[Run, int]  # a run, and the number of one of its glyphs in logical order


class Glyphs(NamedTuple):
    """Glyphs of one font, size and turn. With `clip`, only what lies in it is drawn; its sides may be infinite."""

    font: Font
    size: float
    matrix: Matrix
    clip: Rect | None
    ids: list[int]
    us: list[float]
    vs: list[float]
    runs: list[tuple[Run, int, int]]  # where they come from: a run, its first glyph here, and how many

    def sources(self) -> Iterator[Source]:
        return ((run, number) for run, first, count in self.runs for number in range(first, first + count))


class Layer(NamedTuple):
    """Shapes in one colour, grown on all sides by `stroke`."""

    color: RGBA
    stroke: float
    glyphs: list[Glyphs]
    bars: list[Rect]


class Picture(NamedTuple):
    image: Image.Image
    rect: Rect


class Drawing(NamedTuple):
    """From the bottom up. The layers of one list make one coat: where they overlap, only the later shows."""

    highlights: list[Layer]
    shadow: Shadow | None  # of the three lists below
    ink: list[Layer]  # all strokes, then all fills
    color_glyphs: list[Layer]  # `color` is what a font's foreground takes
    pictures: list[Picture]
    vertical: bool
