"""Writes the SVG elements that draw one block of text, and has the helpers that format SVG attributes.

Each glyph's outline is defined once in the document's <defs>, and is shown wherever it is needed by a <use> element.

Positions are in flow coordinates: u runs along the lines, and v across them.
"""

import base64
from collections.abc import Callable
from functools import partial

from PIL import Image

from ...block.beziers import Curves, outline_of_curves
from ...block.bounds import BLUR_REACH, ViewTransform
from ...block.drawing_steps import Bar, BentShape, Drawing, Glyphs, Layer, bar_outline
from ...block.rect import Rect, grown
from ...page.source_images import is_photograph
from ...raster.image_formats import encode_image
from ...request.colors import BLACK, RGBA, parse_color
from ...typefaces.glyph_shapes import Segment
from ..common import (
    Transform,
    format_numbers,
    format_transform,
    glyph_transforms,
    inline_image_transform,
    oversampled_color_glyph,
    reduce_for_print,
    snap_clip_to_pixels,
    translucent_fills,
    with_open_contours,
)

IDENTITY: Transform = (1, 0, 0, 1, 0, 0)
ID_PLACEHOLDER = "@"  # every id starts with this, until the finished document replaces it with its prefix
_ROUND_JOINS_AND_CAPS = 'stroke-linejoin="round" stroke-linecap="round"'


def _hex_color(color: RGBA) -> str:
    return "#" + bytes(color[:3]).hex()


def fill_attributes(color: RGBA) -> str:
    """Return the attributes that fill an element or a group with a colour."""
    fill = f'fill="{_hex_color(color)}"'
    if color[3] == 255:
        return fill
    # Unlike fill-opacity, a group's opacity is applied once, so overlapping glyphs do not darken each other.
    return f'{fill} opacity="{format_numbers(color[3] / 255)}"'


def rect_attributes(rect: Rect) -> str:
    """Return the attributes x, y, width and height."""
    x, y, width, height = format_numbers(rect.left, rect.top, rect.right - rect.left, rect.bottom - rect.top).split()
    return f'x="{x}" y="{y}" width="{width}" height="{height}"'


def transform_attribute(transform: Transform) -> str:
    return f'transform="matrix({format_transform(transform)})"'


def image_attributes(image: Image.Image, transform: Transform, *, is_lossy: bool = False) -> str:
    """Return the attributes of an <image> that fills the transformed unit square. A photograph is embedded as JPEG."""
    if is_lossy or is_photograph(image):
        media_type = "image/jpeg"
        file = encode_image(image.convert("RGB"), "JPEG")
    else:
        media_type = "image/png"
        file = encode_image(image, "PNG")
    url = f"data:{media_type};base64,{base64.b64encode(file).decode('ascii')}"
    return f'width="1" height="1" preserveAspectRatio="none" {transform_attribute(transform)} xlink:href="{url}"'


def _path_data(outline: list[Segment], places: int = 2) -> str:
    """Return the value of a path's attribute d. The commands of an outline are the same letters as SVG's."""
    segments = []
    for command, points in outline:
        coordinates = [coordinate for point in points for coordinate in point]
        segments.append(command + format_numbers(*coordinates, places=places))
    return "".join(segments)


def _curves_data(curves: Curves) -> str:
    """Return the path data of a shape of curved text. It is in pixels, so it needs more digits than font units do."""
    return _path_data(outline_of_curves(curves), places=3)


def bar_element(bar: Bar) -> str:
    """Return a <rect>, or a <path> if the bar has an outline or rounded corners."""
    if bar.outline or any(bar.radii):
        return f'<path d="{_path_data(bar_outline(bar))}"/>'
    return f"<rect {rect_attributes(bar.rect)}/>"


def use_element(element_id: str | None, transform: Transform) -> str:
    """Return a <use> that shows a defined element."""
    return f'<use xlink:href="#{element_id}" {transform_attribute(transform)}/>'


class Definitions:
    """The elements in the <defs> of one document."""

    def __init__(self) -> None:
        self.elements: list[str] = []
        self._ids: dict[object, str | None] = {}

    def define(self, key: object, tag: str, make_markup: Callable[[], str | None]) -> str | None:
        """Return the id of the element for `key`, and add that element if it is new.

        `make_markup` is called only for a new key. It returns all of the element that follows `<tag id="..." `, or None
        if there is nothing to draw. In that case the id is None too.
        """
        if key not in self._ids:
            element_id = None
            if markup := make_markup():
                element_id = f"{ID_PLACEHOLDER}{len(self.elements)}"
                self.elements.append(f'<{tag} id="{element_id}" {markup}')
            self._ids[key] = element_id
        return self._ids[key]


class BlockWriter:
    """Writes a drawing in its flow coordinates.

    `visible` is the part of those that the page shows; masks and filters get that size. `scale` is the number of pixels
    in one unit.
    """

    def __init__(self, drawing: Drawing, visible: Rect, scale: float, definitions: Definitions) -> None:
        self._drawing = drawing
        self._visible = visible
        self._scale = scale
        self._definitions = definitions

    def elements(self) -> list[str]:
        """Return the markup of the drawing's parts, from the bottom up. A part that is absent gives an empty string."""
        highlights = [self._layer_group(layer) for layer in self._drawing.highlights]
        return [*highlights, self._shadow(), self._ink(), self._color_glyphs_and_images()]

    def _shadow(self) -> str:
        """Return a second copy of all shapes, moved, and given the shadow's colour and blur by a filter."""
        shadow = self._drawing.shadow
        if shadow is None:
            return ""
        color = parse_color("color", shadow.color)
        offset = ViewTransform().for_shadow(shadow, self._drawing.vertical)
        region = grown(self._visible, BLUR_REACH * shadow.blur, -offset.du, -offset.dv)
        blur = f'<feGaussianBlur stdDeviation="{format_numbers(shadow.blur / 2)}"/>' if shadow.blur else ""
        filter_markup = (
            f'filterUnits="userSpaceOnUse" {rect_attributes(region)} color-interpolation-filters="sRGB">'
            f'<feFlood flood-color="{_hex_color(color)}" flood-opacity="{format_numbers(color[3] / 255)}"/>'
            f'<feComposite in2="SourceAlpha" operator="in"/>{blur}</filter>'
        )
        shapes = [self._layer_group(layer, BLACK) for layer in self._drawing.ink]
        shapes.append(self._color_glyphs_and_images())
        filter_id = self._definitions.define((self, "shadow"), "filter", lambda: filter_markup)
        start_tag = f'<g transform="translate({format_numbers(offset.du, offset.dv)})" filter="url(#{filter_id})">'
        return "\n".join([start_tag, *shapes, "</g>"])

    def _ink(self) -> str:
        """Return the strokes, and then the fills. A mask hides the strokes under translucent fills."""
        strokes = "\n".join(self._layer_group(layer) for layer in self._drawing.ink if layer.stroke)
        if strokes and (see_through := translucent_fills(self._drawing)):
            holes = "".join(self._layer_group(layer, BLACK) for layer in see_through)
            extent = rect_attributes(self._visible)
            mask_markup = f'maskUnits="userSpaceOnUse" {extent}><rect {extent} fill="#fff"/>{holes}</mask>'
            mask_id = self._definitions.define((self, "mask"), "mask", lambda: mask_markup)
            strokes = f'<g mask="url(#{mask_id})">\n{strokes}\n</g>'
        fills = [self._layer_group(layer) for layer in self._drawing.ink if not layer.stroke]
        return "\n".join([strokes, *fills]).strip()

    def _layer_group(self, layer: Layer, color: RGBA | None = None) -> str:
        """Return a <g> with a layer's glyphs and bars, in `color` or else in the layer's colour."""
        color = color or layer.color
        attributes = fill_attributes(color)
        # SVG centres a stroke on the outline, so it must be twice as wide as the part that is to show.
        stroke_width = 2 * layer.stroke
        if stroke_width:
            attributes += f' stroke="{_hex_color(color)}" stroke-width="{format_numbers(stroke_width)}"'
            attributes += f" {_ROUND_JOINS_AND_CAPS}"
        glyph_elements = [self._outline_glyphs(glyphs, stroke_width) for glyphs in layer.glyphs]
        bar_elements = [bar_element(bar) for bar in layer.bars]
        shape_elements = [self._bent_shape(shape) for shape in layer.shapes]
        return "\n".join([f"<g {attributes}>", *glyph_elements, *bar_elements, *shape_elements, "</g>"])

    def _bent_shape(self, shape: BentShape) -> str:
        """Return a <use> of a shape's path. Its stroke, its fill and its shadow all share one definition."""
        curves = shape.curves
        path_id = self._definitions.define(curves.tobytes(), "path", lambda: f'd="{_curves_data(curves)}"/>')
        use = f'<use xlink:href="#{path_id}"/>'
        clip = shape.clip
        if clip is None:
            return use
        clip_id = self._definitions.define(
            ("clip", clip.tobytes()), "clipPath", lambda: f'><path d="{_curves_data(clip)}"/></clipPath>'
        )
        return f'<g clip-path="url(#{clip_id})">{use}</g>'

    def _outline_glyphs(self, glyphs: Glyphs, stroke_width: float) -> str:
        """Return a <use> for each glyph that has an outline, in a <g> if they are stroked or clipped."""
        attributes = ""
        if stroke_width:  # within a <use>, lengths are in font units
            attributes += f' stroke-width="{format_numbers(stroke_width * glyphs.font.face.upem / glyphs.size)}"'
        if glyphs.clip:
            clip_id = self._define_clip(snap_clip_to_pixels(glyphs.clip, self._visible, self._scale))
            attributes += f' clip-path="url(#{clip_id})"'
        uses = _use_glyphs(glyphs, self._define_outline)
        return f"<g{attributes}>\n{uses}\n</g>" if attributes else uses

    def _color_glyphs_and_images(self) -> str:
        drawing = self._drawing
        elements = []
        for layer in drawing.color_glyphs:
            define_glyph = partial(self._define_color_glyph, color=layer.color)
            elements += [_use_glyphs(glyphs, define_glyph) for glyphs in layer.glyphs]
        for step in drawing.images:
            image_id = self._define_inline_image(step.image, step.rect)
            elements.append(use_element(image_id, inline_image_transform(step, vertical=drawing.vertical)))
        return "\n".join(elements)

    def _define_outline(self, glyphs: Glyphs, glyph: int) -> str | None:
        def make_markup() -> str | None:
            data = _path_data(with_open_contours(glyphs.font.shapes.outline(glyph)))
            return f'd="{data}"/>' if data else None

        return self._definitions.define((glyphs.font, glyph), "path", make_markup)

    def _define_color_glyph(self, glyphs: Glyphs, glyph: int, color: RGBA) -> str | None:
        def make_markup() -> str | None:
            rendered = oversampled_color_glyph(glyphs.font, glyph, glyphs.size * self._scale, color)
            if rendered is None:
                return None
            image, to_font_units = rendered
            return f"{image_attributes(image, to_font_units)}/>"

        return self._definitions.define((glyphs.font, glyph, glyphs.size, color), "image", make_markup)

    def _define_inline_image(self, image: Image.Image, rect: Rect) -> str | None:
        def make_markup() -> str:
            reduced = reduce_for_print(image, rect, self._scale, vertical=self._drawing.vertical)
            return f"{image_attributes(reduced, IDENTITY)}/>"

        return self._definitions.define((id(image), round(rect.right - rect.left)), "image", make_markup)

    def _define_clip(self, rect: Rect) -> str | None:
        return self._definitions.define(rect, "clipPath", lambda: f"><rect {rect_attributes(rect)}/></clipPath>")


def _use_glyphs(glyphs: Glyphs, define_glyph: Callable[[Glyphs, int], str | None]) -> str:
    """Return a <use> for each glyph for which `define_glyph` returns an id."""
    uses = []
    for glyph, transform in glyph_transforms(glyphs):
        if glyph_id := define_glyph(glyphs, glyph):
            uses.append(use_element(glyph_id, transform))
    return "\n".join(uses)
