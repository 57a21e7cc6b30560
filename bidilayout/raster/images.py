"""Drawing into new and existing Pillow images."""

from functools import lru_cache

import numpy as np
from PIL import Image

from ..page.bounds import Frame, View
from ..page.page import Page
from ..page.painting import drawing_of
from ..page.steps import Drawing
from ..request.colors import BLACK, RGBA, WHITE
from ..support import validate
from ..support.errors import InvalidValueError
from .canvas import Canvas
from .coats import coats, tinted
from .plain import plain_cover
from .sprites import Plane

_CLEAR = (0, 0, 0, 0)
DRAWABLE_MODES = ("RGB", "RGBA", "L", "LA", "CMYK", "1")


def to_image(page: Page, canvas: Canvas) -> Image.Image:
    if plain := plain_cover(page, canvas):
        return image_of_cover(*plain, page._content.paints.values[0].color, canvas)
    drawing = drawing_of(page)
    frame = canvas.frame(page, drawing).checked()
    image = _blank(frame.size, canvas.background or _CLEAR)
    for coat in coats(drawing, View(canvas.scale), frame):
        _lay(image, coat.image, (coat.frame.left - frame.left, coat.frame.top - frame.top))
    image.info["origin"] = (-frame.left, -frame.top)
    return image


def image_of_cover(frame: Frame, cover: Plane, color: RGBA, canvas: Canvas) -> Image.Image:
    image = _in_two_colors(cover, color, canvas.background or _CLEAR)
    image.info["origin"] = (-frame.left, -frame.top)
    return image


def _in_two_colors(cover: Plane, color: RGBA, background: RGBA) -> Image.Image:
    """A pixel then depends on its cover alone, so a palette does the blending."""
    if color == BLACK and background == WHITE:
        grey = Image.frombuffer("L", cover.shape[::-1], ~cover, "raw", "L", 0, 1)
        return Image.merge("RGB", (grey, grey, grey))
    image = Image.frombuffer("L", cover.shape[::-1], cover, "raw", "L", 0, 1)
    mode, palette = _ramp(color, background)
    image.putpalette(palette, mode)
    return image.convert(mode)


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
    for coat in coats(drawing, view, Frame(0, 0, *image.size)):
        _lay(image, coat.image, coat.frame[:2])


def _blank(size: tuple[int, int], background: RGBA) -> Image.Image:
    return Image.new("RGB", size, background[:3]) if background[3] == 255 else Image.new("RGBA", size, background)


def _lay(image: Image.Image, coat: Image.Image, corner: tuple[int, int]) -> None:
    if image.mode == "CMYK":
        image.paste(_separated(coat), corner, coat)
        return
    if image.mode in ("RGB", "L"):
        image.paste(coat if image.mode == "RGB" else coat.convert(image.mode), corner, coat)
        return
    below = image.crop((*corner, corner[0] + coat.width, corner[1] + coat.height)).convert("RGBA")
    image.paste(Image.alpha_composite(below, coat).convert(image.mode, dither=Image.Dither.NONE), corner)


def _separated(coat: Image.Image) -> Image.Image:
    """Greys go to the black plate. Pillow's conversion would print them with the three other inks."""
    colors = np.asarray(coat)[..., :3].astype(np.uint16)
    light = colors.max(axis=2, keepdims=True)
    inks = np.concatenate([((light - colors) * 255 + light // 2) // np.maximum(light, 1), 255 - light], axis=2)
    return Image.frombytes("CMYK", coat.size, inks.astype(np.uint8).tobytes())


@lru_cache(maxsize=256)
def _ramp(color: RGBA, background: RGBA) -> tuple[str, bytes]:
    ramp = _blank((256, 1), background)
    _lay(ramp, tinted(np.arange(256, dtype=np.uint8)[None], color), (0, 0))
    return ramp.mode, ramp.tobytes()
