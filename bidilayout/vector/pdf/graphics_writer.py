"""Writes the parts of a block that are not PDF text: bars, strokes, translucent glyphs, images and the shadow.

This module also formats the operators for transforms and paths. `__init__.py` lists the operators.
"""

from collections.abc import Sequence

from PIL import Image

from ...block.beziers import Curves, outline_of_curves
from ...block.bounds import ViewTransform, enclosing_pixels
from ...block.drawing_steps import Bar, BentShape, Drawing, Glyphs, Layer, bar_outline
from ...block.rect import Rect
from ...page.source_images import source_image_of
from ...raster.compositing import shadow_layers
from ...request.colors import RGBA
from ...typefaces.glyph_shapes import Point, Segment
from ..common import (
    Transform,
    format_numbers,
    format_transform,
    glyph_transforms,
    image_transform,
    inline_image_transform,
    oversampled_color_glyph,
    reduce_for_print,
    snap_clip_to_pixels,
    translucent_fills,
    with_open_contours,
)
from .image_objects import image_operators
from .objects import PdfObjects

_BLURRED_SHADOW_OVERSAMPLING = 2
_SHARP_SHADOW_OVERSAMPLING = 4
_MAX_SHADOW_PIXELS = 16_000_000
_PATH_OPERATORS = {"M": "m", "L": "l", "Q": "c", "C": "c", "Z": "h"}  # for each command of an outline
_ROUND_JOINS_AND_CAPS = "1 j 1 J"
_FILL_WHITE = "1 g"
_FILL_BLACK = "0 g"


def transform_operator(transform: Transform) -> str:
    return f"{format_transform(transform)} cm"


def rect_operator(rect: Rect) -> str:
    return f"{format_numbers(rect.left, rect.top, rect.right - rect.left, rect.bottom - rect.top)} re"


def bar_operators(bar: Bar) -> str:
    """Return the operators that add a bar, with its outline or any rounded corners, to the current path."""
    return _path_operators(bar_outline(bar)) if bar.outline or any(bar.radii) else rect_operator(bar.rect)


def _bent_shape_operators(shape: BentShape, layer: Layer) -> str:
    """Return the operators that paint a shape of curved text as one path."""
    clip = "" if shape.clip is None else f"{_curves_operators(shape.clip)} W n "
    return f"q {clip}{format_numbers(2 * layer.stroke)} w {_curves_operators(shape.curves)} {_paint_operator(layer)} Q"


def _curves_operators(curves: Curves) -> str:
    return _path_operators(outline_of_curves(curves), places=3)  # Pixels need more digits than font units do.


def _path_operators(outline: list[Segment], places: int = 2) -> str:
    operators = []
    current = (0.0, 0.0)
    for command, points in outline:
        if command == "Q":  # PDF has no quadratic curves, so this becomes the equal cubic curve
            control, end = points
            points = (_two_thirds_toward(current, control), _two_thirds_toward(end, control), end)
        coordinates = [coordinate for point in points for coordinate in point]
        operators.append(f"{format_numbers(*coordinates, places=places)} {_PATH_OPERATORS[command]}")
        if points:
            current = points[-1]
    return " ".join(operators)


def _two_thirds_toward(start: Point, goal: Point) -> Point:
    return (start[0] + 2 * goal[0]) / 3, (start[1] + 2 * goal[1]) / 3


def _paint_operator(layer: Layer) -> str:
    """Return the operator that fills a path, and also strokes it if the layer has a stroke."""
    return "B" if layer.stroke else "f"


class GraphicsWriter:
    """Writes a drawing in its flow coordinates.

    `visible` is the part of those that the page shows; groups, masks and the shadow are limited to it. `scale` is the
    number of pixels in one unit.
    """

    def __init__(self, drawing: Drawing, visible: Rect, scale: float, objects: PdfObjects) -> None:
        self._drawing = drawing
        self._visible = visible
        self._scale = scale
        self._objects = objects
        self._reduced_images: dict[tuple[int, int], Image.Image] = {}  # by the original's id and its shown width
        self._fills_below_text = [layer for layer in drawing.ink if not layer.stroke]
        self._bars_above_text: list[Layer] = []  # such as a strikethrough in a colour of its own
        while self._fills_below_text and not self._fills_below_text[-1].glyphs:
            self._bars_above_text.insert(0, self._fills_below_text.pop())

    def below_text(self, text_colors: Sequence[RGBA | None]) -> str:
        """Return the operators of the highlights, the shadow, the strokes, and the fills that are not shown as text.

        `text_colors` comes from `TextWriter`: a glyph that has a colour there is already shown as text.
        """
        strokes = self._draw_strokes()
        fills = [self._draw_layer(layer, text_colors) for layer in self._fills_below_text]
        highlights = [self._draw_layer(layer) for layer in self._drawing.highlights]
        return "\n".join([*highlights, self._draw_shadow(), strokes, *fills])

    def above_text(self) -> str:
        """Return the operators of the bars that cover the letters, the inline images and the colour glyphs."""
        parts = [self._draw_layer(layer) for layer in self._bars_above_text]
        for step in self._drawing.images:
            transform = inline_image_transform(step, vertical=self._drawing.vertical)
            parts.append(self._draw_image(self._reduced_image(step.image, step.rect), transform))
        for layer in self._drawing.color_glyphs:
            for glyphs in layer.glyphs:
                for glyph, to_flow in glyph_transforms(glyphs):
                    if rendered := oversampled_color_glyph(glyphs.font, glyph, glyphs.size * self._scale, layer.color):
                        image, to_font_units = rendered
                        parts.append(f"q {transform_operator(to_flow)} {self._draw_image(image, to_font_units)} Q")
        return "\n".join(parts)

    def _draw_strokes(self) -> str:
        """Return the operators of all strokes. A soft mask hides them under translucent fills."""
        strokes = "\n".join(self._draw_layer(layer) for layer in self._drawing.ink if layer.stroke)
        see_through = translucent_fills(self._drawing)
        if not strokes or not see_through:
            return strokes
        # The mask is white where the strokes may show, and black where they may not.
        holes = "\n".join(self._draw_layer(layer, as_mask_hole=True) for layer in see_through)
        mask_content = f"{_FILL_WHITE} {rect_operator(self._visible)} f\n{holes}"
        mask = self._objects.add_transparency_group(mask_content, self._visible, is_mask=True)
        return self._draw_as_group(strokes, f"/SMask <</S /Luminosity /G {mask}>>")

    def _draw_layer(self, layer: Layer, text_colors: Sequence[RGBA | None] = (), *, as_mask_hole: bool = False) -> str:
        """Return the operators that draw a layer's bars and glyphs as paths, or "" if it has none to draw."""
        shapes = []
        if layer.bars:  # they are one path, so that no seam shows where two of them meet
            path = " ".join(map(bar_operators, layer.bars))
            # PDF centres a stroke on the outline, so it must be twice as wide as the part that is to show.
            shapes.append(f"{format_numbers(2 * layer.stroke)} w {path} {_paint_operator(layer)}")
        for glyphs in layer.glyphs:
            shapes += self._glyph_paths(glyphs, layer, text_colors)
        shapes += [_bent_shape_operators(shape, layer) for shape in layer.shapes]
        if not shapes:
            return ""
        set_fill_color = _FILL_BLACK if as_mask_hole else self._objects.fill_color_operator(layer.color)
        set_stroke_color = set_fill_color.upper()
        content = "\n".join([f"q {set_fill_color} {set_stroke_color} {_ROUND_JOINS_AND_CAPS}", *shapes, "Q"])
        if as_mask_hole or layer.color[3] == 255:
            return content
        # A group's opacity is applied once, so overlapping glyphs do not darken each other.
        opacity = format_numbers(layer.color[3] / 255)
        return self._draw_as_group(content, f"/ca {opacity} /CA {opacity}")

    def _glyph_paths(self, glyphs: Glyphs, layer: Layer, text_colors: Sequence[RGBA | None]) -> list[str]:
        """Return the operators of each glyph that has an outline and is not shown as text."""
        count = len(glyphs.ids)
        glyph_text_colors = text_colors[glyphs.first : glyphs.first + count] or [None] * count
        if all(glyph_text_colors):
            return []
        clip = ""
        if glyphs.clip:
            clip = f"{rect_operator(snap_clip_to_pixels(glyphs.clip, self._visible, self._scale))} W n "
        stroke_width = format_numbers(2 * layer.stroke * glyphs.font.face.upem / glyphs.size)  # in font units
        paint = _paint_operator(layer)
        paths = []
        for text_color, (glyph, transform) in zip(glyph_text_colors, glyph_transforms(glyphs)):
            if text_color is None and (outline := with_open_contours(glyphs.font.shapes.outline(glyph))):
                path = _path_operators(outline)
                paths.append(f"q {clip}{transform_operator(transform)} {stroke_width} w {path} {paint} Q")
        return paths

    def _draw_as_group(self, content: str, state_entries: str) -> str:
        """Return the operators that draw the content as one transparency group, under this graphics state."""
        group = self._objects.resource_name("XObject", self._objects.add_transparency_group(content, self._visible))
        state = self._objects.resource_name("ExtGState", f"<<{state_entries}>>")
        return f"q {state} gs {group} Do Q"

    def _draw_image(self, image: Image.Image, transform: Transform) -> str:
        return f"q {transform_operator(transform)} {image_operators(self._objects, source_image_of(image))} Q"

    def _reduced_image(self, image: Image.Image, rect: Rect) -> Image.Image:
        """Return an inline image at the resolution that print needs. One that is repeated is reduced only once."""
        key = (id(image), round(rect.right - rect.left))
        if key not in self._reduced_images:
            self._reduced_images[key] = reduce_for_print(image, rect, self._scale, vertical=self._drawing.vertical)
        return self._reduced_images[key]

    def _draw_shadow(self) -> str:
        """Return the operators that draw the shadow. It is an image, because PDF cannot blur."""
        shadow = self._drawing.shadow
        if shadow is None:
            return ""
        oversampling = _BLURRED_SHADOW_OVERSAMPLING if shadow.blur else _SHARP_SHADOW_OVERSAMPLING
        affordable_zoom = (_MAX_SHADOW_PIXELS / max(enclosing_pixels(self._visible).area, 1)) ** 0.5
        zoom = min(self._scale * oversampling, affordable_zoom)
        to_pixels = ViewTransform(zoom)
        from_pixels = ViewTransform(1 / zoom)
        parts = []
        for layer in shadow_layers(self._drawing, to_pixels, enclosing_pixels(to_pixels.rect(self._visible)), "RGBA"):
            # The layer is already in flow coordinates, so it is not transposed for vertical text.
            transform = image_transform(from_pixels.rect(Rect(*layer.frame)), vertical=False)
            parts.append(self._draw_image(layer.image, transform))
        return "".join(parts)
