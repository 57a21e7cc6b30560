"""Drawing into new and existing Pillow images."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from PIL import Image

from ..page.bounds import Frame, View
from ..page.page import Page
from ..page.steps import Drawing
from ..support import validate
from ..support.errors import InvalidValueError
from .blending import blank, coat_mode, lay, on_background
from .canvas import Canvas
from .coats import Coat, coats, coats_of_bands, colored_bands
from .coverage import cover_of

DRAWABLE_MODES = ("RGB", "RGBA", "L", "LA", "CMYK", "1")


def to_image(page: Page, drawing: Drawing, canvas: Canvas) -> Image.Image:
    view, frame = canvas.view, canvas.padded(*page.box_size).checked()
    # The masks of fills show where their ink lies, which spares measuring it. But ink that overflows may lie so far
    # out that the frame must be checked before anything is rasterised.
    if drawing.has_only_fills and page.overflow_at is None:
        bands, colors = colored_bands(drawing.ink, view, frame if canvas.clip else None)
        frame = frame.around(bands).checked()
        if len(drawing.ink) == 1:
            image = on_background(cover_of(bands, frame), drawing.ink[0].color, canvas.background)
        else:
            image = _coated(frame, canvas, partial(coats_of_bands, bands, colors))
    else:
        frame = canvas.frame(page, drawing).checked()
        image = _coated(frame, canvas, partial(coats, drawing, view, frame))
    image.info["origin"] = (-frame.left, -frame.top)
    return image


def _coated(frame: Frame, canvas: Canvas, coats_in: Callable[[str], Iterator[Coat]]) -> Image.Image:
    image = blank(frame.size, canvas.background)
    for coat in coats_in(coat_mode(image.mode)):
        lay(image, coat.image, (coat.frame.left - frame.left, coat.frame.top - frame.top))
    return image


def draw(drawing: Drawing, image: Image.Image, xy: tuple[float, float], scale: float) -> None:
    if not isinstance(image, Image.Image):
        raise validate.wrong_type("image", image, "a PIL image")
    if image.mode not in DRAWABLE_MODES:
        raise InvalidValueError(f'cannot draw on an image of mode {image.mode!r}; use image.convert("RGB") first')
    if isinstance(xy, np.ndarray):
        xy = xy.tolist()
    if not isinstance(xy, tuple | list) or len(xy) != 2:
        raise validate.wrong_type("xy", xy, "(x, y)")
    x, y = validate.number("x", xy[0]), validate.number("y", xy[1])
    view = View(scale, y, x) if drawing.vertical else View(scale, x, y)
    for coat in coats(drawing, view, Frame(0, 0, *image.size), coat_mode(image.mode)):
        lay(image, coat.image, coat.frame[:2])
