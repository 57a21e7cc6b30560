"""A drawing as a new Pillow image."""

from collections.abc import Callable, Iterator
from functools import partial

from PIL import Image

from ..block.block import Block
from ..block.bounds import Frame
from ..block.steps import Drawing, Layer
from ..page.canvas import Canvas
from ..request.colors import RGBA
from ..support.errors import warn
from .blending import blank, coat_mode, lay, on_background
from .coats import Coat, coats, coats_of_bands, colored_bands
from .coverage import bands_of, cover_of


def to_image(block: Block, drawing: Drawing, canvas: Canvas) -> Image.Image:
    if canvas.view.bilevel and canvas.background:
        warn_if_too_faint(drawing, canvas.background)
    # Ink that overflows may lie so far out that the frame must be checked before anything is rasterised.
    if drawing.has_only_fills and block.overflow_at is None:
        return image_of_fills(drawing.ink, *block.box_size, canvas)
    frame = canvas.frame(block, drawing).checked()
    return _placed(_coated(frame, canvas, partial(coats, drawing, canvas.view, frame)), frame, canvas)


def image_of_fills(layers: list[Layer], width: float, height: float, canvas: Canvas) -> Image.Image:
    """Their masks show where their ink lies, which spares measuring it."""
    frame = canvas.padded(width, height).checked()
    visible = frame if canvas.clip else None
    if len(layers) == 1:
        bands = bands_of(layers[0], canvas.view, visible)
        frame = frame.around(bands).checked()
        image = on_background(cover_of(bands, frame), layers[0].color, canvas.background, canvas.mode)
    else:
        bands, colors = colored_bands(layers, canvas.view, visible)
        frame = frame.around(bands).checked()
        image = _coated(frame, canvas, partial(coats_of_bands, bands, colors))
    return _placed(image, frame, canvas)


def _coated(frame: Frame, canvas: Canvas, coats_in: Callable[[str], Iterator[Coat]]) -> Image.Image:
    image = blank(frame.size, canvas.background, canvas.mode)
    for coat in coats_in(coat_mode(image.mode)):
        lay(image, coat.image, (coat.frame.left - frame.left, coat.frame.top - frame.top), coat.is_picture)
    return image


def _placed(image: Image.Image, frame: Frame, canvas: Canvas) -> Image.Image:
    image.info["origin"] = (-frame.left, -frame.top)
    if canvas.dpi:
        image.info["dpi"] = (canvas.dpi, canvas.dpi)
    return image


def warn_if_too_faint(drawing: Drawing, background: RGBA) -> None:
    def stands_out(color: RGBA) -> bool:
        ground = blank((1, 1), background, "1")
        before = ground.tobytes()
        lay(ground, Image.new("RGBA", (1, 1), color), (0, 0))
        return ground.tobytes() != before

    if any(stands_out(layer.color) for layer in drawing.highlights + drawing.ink if layer.stroke or not layer.glyphs):
        return
    for layer in drawing.ink:
        if not layer.stroke and not stands_out(layer.color):
            warn(f'in mode "1", text in #{bytes(layer.color).hex()} comes out as its background; use black or white')
