"""Warns of text that cannot be seen against its background."""

from dataclasses import replace

from PIL import Image

from ..block.bounds import PixelRect, ViewTransform, enclosing_pixels, ink_bounds, layer_bounds
from ..block.drawing_steps import Drawing, Layer
from ..page.model import PageModel, PlacedText
from ..request.colors import BLACK, RGBA, WHITE
from ..support.errors import warn
from .blending import blank_image, blend_onto


def warn_if_in_background_color(page: PageModel) -> None:
    """Warn of text that has the colour of a page's plain background, if nothing else shows its shape."""
    background = page.background_color
    if page.background or not background or background[3] < 255 or page.mode == "1":
        return  # the background is not one opaque colour, or the warnings for black and white apply
    hidden_fills = []
    for item in page.items:
        if not isinstance(item, PlacedText):  # the text may lie on an image or on another shape
            return
        for layer in item.drawing.ink:
            if layer.color[:3] == background[:3] and layer.color[3] and not layer.stroke:
                hidden_fills.append(layer)
    if not hidden_fills:
        return
    drawings = [item.drawing for item in page.items if isinstance(item, PlacedText)]
    if any(_has_backdrop(drawing, background) for drawing in drawings):
        return
    fills = [layer for drawing in drawings for layer in drawing.ink if not layer.stroke]
    is_all_hidden = len(hidden_fills) == len(fills) and all(drawing.is_flat for drawing in drawings)
    if len(drawings) > 1 and not is_all_hidden:  # one text may lie on another, as a digit lies on a bullet
        return
    # Hidden spaces are no loss, and they have no bounds.
    if any(layer_bounds(_without_bars(layer), ViewTransform()) for layer in hidden_fills):
        warn(
            f"text in #{bytes(background[:3]).hex()} has the colour of its background, so it cannot be seen. "
            "Give another background, or background=None (--background none) for a transparent one.",
            code="text-in-background-color",
            key="background",
        )


def _without_bars(layer: Layer) -> Layer:
    return replace(layer, bars=[], shapes=[shape for shape in layer.shapes if shape.has_glyphs])


def _has_backdrop(drawing: Drawing, background: RGBA) -> bool:
    """Tell whether a shadow, a stroke or a highlight may show the shape of text in the background's colour."""
    layers = drawing.highlights + [layer for layer in drawing.ink if layer.stroke]
    return drawing.shadow is not None or any(layer.color[:3] != background[:3] for layer in layers)


def warn_if_lost_on_bilevel_image(drawing: Drawing, view: ViewTransform, image: Image.Image, frame: PixelRect) -> None:
    """Warn of text that gets the same colour as most of the pixels under it, on a 1-bit image that shows `frame`."""
    ink = ink_bounds(drawing, view)
    under_text = enclosing_pixels(ink).overlap(frame) if ink else None
    if under_text is None:
        return
    rows, columns = under_text.slices_within(frame)
    black_pixel_count = image.crop((columns.start, rows.start, columns.stop, rows.stop)).histogram()[0]
    is_mostly_white = 2 * black_pixel_count < under_text.area
    warn_if_lost_in_black_and_white(drawing, WHITE if is_mostly_white else BLACK)


def warn_if_lost_in_black_and_white(drawing: Drawing, background: RGBA) -> None:
    """Warn of each colour of text that becomes the same as the background in mode "1", as yellow does on white."""
    drawing = drawing.straight
    backdrops = [layer for layer in drawing.highlights + drawing.ink if layer.stroke or not layer.glyphs]
    if any(_differs_in_black_and_white(layer.color, background) for layer in backdrops):
        return  # a stroke or a bar may show the text's shape
    for layer in drawing.ink:
        if not layer.stroke and not _differs_in_black_and_white(layer.color, background):
            warn(
                f'in mode "1", text in #{bytes(layer.color).hex()} comes out as its background; use black or white',
                code="invisible-in-black-and-white",
                key="color",
            )


def _differs_in_black_and_white(color: RGBA, background: RGBA) -> bool:
    """Tell whether drawing in this colour changes a pixel of the background in mode "1"."""
    pixel = blank_image((1, 1), background, "1")
    before = pixel.tobytes()
    blend_onto(pixel, Image.new("RGBA", (1, 1), color), (0, 0))
    return pixel.tobytes() != before
