"""All of a block that is not text: bars, strokes, translucent glyphs, pictures and the shadow."""

from collections.abc import Sequence

from PIL import Image

from ...block.bounds import ViewTransform, enclosing_pixels
from ...block.drawing_steps import Drawing, Layer
from ...block.rect import Rect
from ...page.source_images import source_image_of
from ...raster.compositing import shadow_coats
from ...typefaces.glyph_shapes import Segment
from ..common import (
    Transform,
    clip_rect,
    color_glyph_picture,
    fills_to_cut_out,
    format_numbers,
    glyph_transforms,
    picture_transform,
    rounded_outline,
    sized_for,
    stroked_outline,
)
from .image_objects import draw_picture
from .objects import PdfObjects

_SHADOW_PIXELS = 16_000_000
_OPERATORS = {"M": "m", "L": "l", "Q": "c", "C": "c", "Z": "h"}


def matrix(transform: Transform) -> str:
    return f"{format_numbers(*transform[:4], places=8)} {format_numbers(*transform[4:])} cm"


def rectangle(rect: Rect) -> str:
    return f"{format_numbers(rect.left, rect.top, rect.right - rect.left, rect.bottom - rect.top)} re"


def path(outline: list[Segment]) -> str:
    parts, current = [], (0.0, 0.0)
    for command, points in outline:
        if command == "Q":  # PDF has only cubic curves
            (x, y), end = points
            points = (*(((px + 2 * x) / 3, (py + 2 * y) / 3) for px, py in (current, end)), end)
        parts.append(f"{format_numbers(*sum(points, ()), places=2)} {_OPERATORS[command]}")
        current = points[-1] if points else current
    return " ".join(parts)


class GraphicsWriter:
    def __init__(self, drawing: Drawing, visible: Rect, scale: float, objects: PdfObjects) -> None:
        self._drawing, self._visible, self._scale, self._objects = drawing, visible, scale, objects
        self._known: dict[tuple[int, int], Image.Image] = {}

    def below_text(self, as_text: Sequence[object]) -> str:
        """`as_text` is true for the rows of the glyph table that are drawn as text."""
        drawing, objects = self._drawing, self._objects
        strokes = "\n".join(self._layer(layer) for layer in drawing.ink if layer.stroke)
        if strokes and (cut_out := fills_to_cut_out(drawing)):
            holes = "\n".join(self._layer(layer, is_hole=True) for layer in cut_out)
            mask = objects.group(f"1 g {rectangle(self._visible)} f\n{holes}", self._visible, is_mask=True)
            strokes = self._as_group(strokes, f"/SMask <</S /Luminosity /G {mask}>>")
        fills = [self._layer(layer, as_text) for layer in drawing.ink if not layer.stroke]
        return "\n".join([*map(self._layer, drawing.highlights), self._shadow(), strokes, *fills])

    def above_text(self) -> str:
        vertical = self._drawing.vertical
        parts = [
            self._image(self._sized(image, rect), picture_transform(rect, vertical))
            for image, rect, _ in self._drawing.images
        ]
        for layer in self._drawing.color_glyphs:
            for glyphs in layer.glyphs:
                for glyph, transform in glyph_transforms(glyphs):
                    if picture := color_glyph_picture(glyphs.font, glyph, glyphs.size * self._scale, layer.color):
                        parts.append(f"q {matrix(transform)} {self._image(*picture)} Q")
        return "\n".join(parts)

    def _layer(self, layer: Layer, as_text: Sequence[object] = (), is_hole: bool = False) -> str:
        paint = "B" if layer.stroke else "f"
        bars = [path(rounded_outline(bar)) if any(bar.radii) else rectangle(bar.rect) for bar in layer.bars]
        # As one path, so that no seam shows where two meet.
        parts = [f"{format_numbers(2 * layer.stroke)} w {' '.join(bars)} {paint}"] if bars else []
        for glyphs in layer.glyphs:
            taken = as_text[glyphs.first : glyphs.first + len(glyphs.ids)] or [False] * len(glyphs.ids)
            if all(taken):
                continue
            clip = f"{rectangle(clip_rect(glyphs.clip, self._visible, self._scale))} W n " if glyphs.clip else ""
            width = format_numbers(2 * layer.stroke * glyphs.font.face.upem / glyphs.size)
            for is_text, (glyph, transform) in zip(taken, glyph_transforms(glyphs)):
                if not is_text and (outline := glyphs.font.shapes.outline(glyph)):
                    parts.append(f"q {clip}{matrix(transform)} {width} w {path(stroked_outline(outline))} {paint} Q")
        if not parts:
            return ""
        color = "0 g" if is_hole else self._objects.fill_color(layer.color)
        content = "\n".join([f"q {color} {color.upper()} 1 j 1 J", *parts, "Q"])
        alpha = format_numbers(layer.color[3] / 255)
        return content if is_hole or layer.color[3] == 255 else self._as_group(content, f"/ca {alpha} /CA {alpha}")

    def _as_group(self, content: str, state: str) -> str:
        objects = self._objects
        group = objects.resource_name("XObject", objects.group(content, self._visible))
        return f"q {objects.resource_name('ExtGState', f'<<{state}>>')} gs {group} Do Q"

    def _image(self, image: Image.Image, transform: Transform) -> str:
        return f"q {matrix(transform)} {draw_picture(self._objects, source_image_of(image))} Q"

    def _sized(self, image: Image.Image, rect: Rect) -> Image.Image:
        key = id(image), round(rect.right - rect.left)
        if key not in self._known:
            self._known[key] = sized_for(image, rect, self._drawing.vertical, self._scale)
        return self._known[key]

    def _shadow(self) -> str:
        """As an image: PDF cannot blur."""
        if self._drawing.shadow is None:
            return ""
        width, height = enclosing_pixels(self._visible).size
        zoom = min(
            self._scale * (2 if self._drawing.shadow.blur else 4),
            (_SHADOW_PIXELS / max(width * height, 1)) ** 0.5,
        )
        view = ViewTransform(zoom)
        coats = shadow_coats(self._drawing, view, enclosing_pixels(view.rect(self._visible)), "RGBA")
        return "".join(
            self._image(coat.image, picture_transform(ViewTransform(1 / zoom).rect(Rect(*coat.frame)), False))
            for coat in coats
        )
