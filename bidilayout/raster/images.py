"""Drawing into new and existing Pillow images."""

import numpy as np
from PIL import Image

from ..page.bounds import Frame, View
from ..page.page import Page
from ..page.steps import Drawing
from ..support import validate
from ..support.errors import InvalidValueError
from .blending import blank, coat_mode, lay, on_background
from .canvas import Canvas
from .coats import coats
from .coverage import bands_of, cover_of

DRAWABLE_MODES = ("RGB", "RGBA", "L", "LA", "CMYK", "1")


def to_image(page: Page, drawing: Drawing, canvas: Canvas) -> Image.Image:
    view, frame = View(canvas.scale), canvas.padded(*page.box_size).checked()
    # Ink that overflows may lie so far out that the frame must be checked before anything is rasterised.
    if drawing.is_one_fill and page.overflow_at is None:
        bands = bands_of(drawing.ink[0], view, frame if canvas.clip else None)
        frame = frame.around([band.frame for band in bands]).checked()
        image = on_background(cover_of(bands, frame), drawing.ink[0].color, canvas.background)
    else:
        frame = canvas.frame(page, drawing).checked()
        image = blank(frame.size, canvas.background)
        for coat in coats(drawing, view, frame, coat_mode(image.mode)):
            lay(image, coat.image, (coat.frame.left - frame.left, coat.frame.top - frame.top))
    image.info["origin"] = (-frame.left, -frame.top)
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
