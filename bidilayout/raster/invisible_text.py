"""Warns of text that cannot be seen against its background."""

from dataclasses import replace

from PIL import Image

from ..block.bounds import PixelRect, ViewTransform, enclosing_pixels, ink_bounds, layer_bounds
from ..block.drawing_steps import Drawing
from ..page.model import PageModel, PlacedText
from ..request.colors import BLACK, RGBA, WHITE
from ..support.errors import warn
from .blending import blank, blend_onto


def warn_if_in_background_color(page: PageModel) -> None:
    """Warn of text that has the colour of a page's plain background, with nothing to set it off."""
    background = page.background_color
    if page.background or not background or background[3] < 255 or page.mode == "1":  # mode "1" has the warnings below
        return
    drawings = [item.drawing for item in page.items if isinstance(item, PlacedText)]
    if len(drawings) < len(page.items):  # the text may lie on an image or on another shape
        return
    fills = [layer for drawing in drawings for layer in drawing.ink if not layer.stroke]
    hidden = [layer for layer in fills if layer.color[:3] == background[:3] and layer.color[3]]
    if not hidden or any(_has_backdrop(drawing, background) for drawing in drawings):
        return
    is_all_hidden = len(hidden) == len(fills) and all(drawing.is_flat for drawing in drawings)
    if len(drawings) > 1 and not is_all_hidden:  # one text may lie on another, as a digit on a bullet
        return
    if any(layer_bounds(replace(layer, bars=[]), ViewTransform()) for layer in hidden):  # spaces have no bounds
        warn(
            f"text in #{bytes(background[:3]).hex()} has the colour of its background, so it cannot be seen. "
            "Give another background, or background=None (--background none) for a transparent one.",
            code="text-in-background-color",
            key="background",
        )


def _has_backdrop(drawing: Drawing, background: RGBA) -> bool:
    """Tell whether a shadow, a stroke or a highlight may show the shape of text in the background's colour."""
    layers = drawing.highlights + [layer for layer in drawing.ink if layer.stroke]
    return drawing.shadow is not None or any(layer.color[:3] != background[:3] for layer in layers)


def warn_if_unseen(drawing: Drawing, view: ViewTransform, image: Image.Image, frame: PixelRect) -> None:
    """On a 1-bit image that shows `frame`."""
    if (ink := ink_bounds(drawing, view)) and (area := enclosing_pixels(ink).overlap(frame)):
        rows, columns = area.slices_within(frame)
        black = image.crop((columns.start, rows.start, columns.stop, rows.stop)).histogram()[0]
        warn_if_too_faint(drawing, WHITE if 2 * black < area.area else BLACK)


def warn_if_too_faint(drawing: Drawing, background: RGBA) -> None:
    def stands_out(color: RGBA) -> bool:
        ground = blank((1, 1), background, "1")
        before = ground.tobytes()
        blend_onto(ground, Image.new("RGBA", (1, 1), color), (0, 0))
        return ground.tobytes() != before

    if any(stands_out(layer.color) for layer in drawing.highlights + drawing.ink if layer.stroke or not layer.glyphs):
        return
    for layer in drawing.ink:
        if not layer.stroke and not stands_out(layer.color):
            warn(
                f'in mode "1", text in #{bytes(layer.color).hex()} comes out as its background; use black or white',
                code="invisible-in-black-and-white",
                key="color",
            )
