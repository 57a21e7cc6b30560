"""The options that all pictures share: background, padding, scale and clip."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias, TypedDict

from ..page.bounds import EDGE, Frame, View, enclosing, ink_bounds
from ..page.page import Page
from ..page.steps import Drawing
from ..request.colors import RGBA, Color, rgba
from ..support import validate

Padding: TypeAlias = float | Sequence[float]
MAX_SCALE = 1000


class ImageOptions(TypedDict, total=False):
    """The keywords of `Layout.to_image`."""

    background: Color | None
    padding: Padding
    scale: float
    clip: bool


class Canvas(NamedTuple):
    background: RGBA | None
    padding: tuple[float, ...]  # left, top, right, bottom
    scale: float
    clip: bool
    view: View

    @property
    def is_opaque(self) -> bool:
        return self.background is not None and self.background[3] == 255

    def frame(self, page: Page, drawing: Drawing) -> Frame:
        """The box and its padding, grown to hold all ink unless clipped."""
        frame = self.padded(*page.box_size)
        if not self.clip and (ink := ink_bounds(drawing, self.scale)):
            frame = frame.around([enclosing(ink)])
        return frame

    def padded(self, width: float, height: float) -> Frame:
        right, bottom = math.ceil(width * self.scale - EDGE), math.ceil(height * self.scale - EDGE)
        if not any(self.padding):
            return Frame(0, 0, right or 1, bottom or 1)
        left, top, after, below = [math.floor(side * self.scale + 0.5) for side in self.padding]
        return Frame(-left, -top, max(right + after, 1 - left), max(bottom + below, 1 - top))


def check_canvas(
    background: Color | None = "white", padding: Padding = 0, scale: float = 1, clip: bool = False
) -> Canvas:
    try:
        return _remembered(background, padding, scale, clip)
    except TypeError:  # a list cannot be a key; any other error is raised again
        return _checked(background, padding, scale, clip)


def _checked(background: Color | None, padding: Padding, scale: float, clip: bool) -> Canvas:
    sides = padding if isinstance(padding, tuple | list) else [padding]
    if len(sides) not in (1, 2, 4):
        raise validate.wrong_type("padding", padding, "a number, (horizontal, vertical) or (left, top, right, bottom)")
    scale = validate.positive("scale", scale, MAX_SCALE)
    return Canvas(
        None if background is None else rgba("background", background),
        tuple([validate.number("padding", side, 0) for side in sides] * (4 // len(sides))),
        scale,
        validate.flag("clip", clip),
        View(scale),
    )


_remembered: Callable[..., Canvas] = lru_cache(maxsize=64, typed=True)(_checked)


DEFAULT_CANVAS = check_canvas()


def canvas_of(options: Mapping[str, Any]) -> Canvas:
    validate.known_names(options, ImageOptions.__optional_keys__)
    return check_canvas(**options)
