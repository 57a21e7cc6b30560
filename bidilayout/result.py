"""The public Layout: a page, with doors to geometry and to the outputs."""

import os
from functools import cached_property
from typing import IO, Unpack

from PIL import Image

from . import files, validate
from .colors import Color
from .output import bounds, encoding, raster
from .output.canvas import MAX_SCALE, ImageOptions, Padding, check_canvas
from .output.painting import drawing_of
from .output.steps import Drawing
from .page.page import Page
from .page.rect import Rect


class Layout(Page):
    """Text laid out in a box. Units are pixels, from the box's top left, with y downward."""

    @cached_property
    def _drawing(self) -> Drawing:
        return drawing_of(self)

    @property
    def ink_bounds(self) -> Rect:
        """Around all that is painted; empty, at the origin, if nothing is."""
        return bounds.ink_bounds(self._drawing) or Rect(0.0, 0.0, 0.0, 0.0)

    def to_image(
        self, background: Color | None = "white", padding: Padding = 0, scale: float = 1, clip: bool = False
    ) -> Image.Image:
        """An RGB image, or RGBA if the background is None or not opaque.

        It covers the box and its padding, and grows where ink overhangs them unless `clip` is set.
        The layout's point (x, y) is at `image.info["origin"]` plus `scale` times (x, y).
        """
        canvas = check_canvas(background, padding, scale, clip)
        return raster.to_image(self._drawing, canvas, canvas.frame(self, self._drawing))

    def draw(self, image: Image.Image, xy: tuple[float, float] = (0, 0), *, scale: float = 1) -> None:
        """Draws onto an existing image, with the box's top left at `xy`."""
        raster.draw(self._drawing, image, xy, validate.positive("scale", scale, MAX_SCALE))

    def __repr__(self) -> str:
        return (
            f"<Layout {validate.shown(self.text)} {self.width:g}x{self.height:g}, {len(self.lines)} line(s)>"
        )
