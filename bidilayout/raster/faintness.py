"""Noticing text that leaves no mark in black and white."""

from PIL import Image

from ..block.bounds import Frame, View, enclosing, ink_bounds
from ..block.steps import Drawing
from ..request.colors import BLACK, RGBA, WHITE
from ..support.errors import warn
from .blending import blank, lay


def warn_if_unseen(drawing: Drawing, view: View, image: Image.Image, frame: Frame) -> None:
    """On a 1-bit image that shows `frame`."""
    if (ink := ink_bounds(drawing, view)) and (area := enclosing(ink).overlap(frame)):
        rows, columns = area.within(frame)
        black = image.crop((columns.start, rows.start, columns.stop, rows.stop)).histogram()[0]
        warn_if_too_faint(drawing, WHITE if 2 * black < area.area else BLACK)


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
