"""The elements that draw one block."""

import base64
from collections.abc import Callable

from PIL import Image

from ...block.bounds import BLUR_REACH, ViewTransform
from ...block.drawing_steps import Bar, Drawing, Glyphs, Layer
from ...block.rect import Rect, grown
from ...page.source_images import is_photograph
from ...raster.image_formats import encode_image
from ...request.colors import RGBA, parse_color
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

_ROUND = 'stroke-linejoin="round" stroke-linecap="round"'


def _hex(color: RGBA) -> str:
    return "#" + bytes(color[:3]).hex()


def paint(color: RGBA) -> str:
    # A group's opacity is applied once, so overlapping glyphs do not darken each other.
    return f'fill="{_hex(color)}"' + (f' opacity="{format_numbers(color[3] / 255)}"' if color[3] < 255 else "")


def area(rect: Rect) -> str:
    x, y, width, height = format_numbers(rect.left, rect.top, rect.right - rect.left, rect.bottom - rect.top).split()
    return f'x="{x}" y="{y}" width="{width}" height="{height}"'


def path(outline: list[Segment]) -> str:
    return "".join(command + format_numbers(*sum(points, ()), places=2) for command, points in outline)


def bar_element(bar: Bar) -> str:
    return f'<path d="{path(rounded_outline(bar))}"/>' if any(bar.radii) else f"<rect {area(bar.rect)}/>"


def matrix(transform: Transform) -> str:
    return f'transform="matrix({format_numbers(*transform[:4], places=8)} {format_numbers(*transform[4:])})"'


def image_element(image: Image.Image, transform: Transform, is_lossy: bool = False) -> str:
    jpeg = encode_image(image.convert("RGB"), "JPEG") if is_lossy or is_photograph(image) else None
    data = base64.b64encode(jpeg or encode_image(image, "PNG")).decode("ascii")
    source = f'xlink:href="data:image/{"jpeg" if jpeg else "png"};base64,{data}"'
    return f'width="1" height="1" preserveAspectRatio="none" {matrix(transform)} {source}'


class Definitions:
    """Those of a document. Each id starts with @, for which the document puts its own prefix."""

    def __init__(self) -> None:
        self.elements: list[str] = []
        self._ids: dict[object, str | None] = {}

    def id_of(self, key: object, element: str, rest: Callable[[], str | None]) -> str | None:
        """Of an element that is defined once; None if `rest` finds nothing to define."""
        if key not in self._ids:
            text = rest()
            self._ids[key] = text and f"@{len(self.elements)}"
            if text:
                self.elements.append(f'<{element} id="{self._ids[key]}" {text}')
        return self._ids[key]


class BlockWriter:
    def __init__(self, drawing: Drawing, visible: Rect, scale: float, definitions: Definitions) -> None:
        self.drawing, self.visible, self.scale = drawing, visible, scale
        self._defined = definitions.id_of

    def elements(self) -> list[str]:
        return [*map(self.layer, self.drawing.highlights), self.shadow(), self.ink(), self.pictures()]

    def _outline(self, glyphs: Glyphs, glyph: int) -> str | None:
        def rest() -> str | None:
            data = path(stroked_outline(glyphs.font.shapes.outline(glyph)))
            return f'd="{data}"/>' if data else None

        return self._defined((glyphs.font, glyph), "path", rest)

    def _color_glyph(self, glyphs: Glyphs, glyph: int, color: RGBA) -> str | None:
        def rest() -> str | None:
            picture = color_glyph_picture(glyphs.font, glyph, glyphs.size * self.scale, color)
            return picture and f"{image_element(*picture)}/>"

        return self._defined((glyphs.font, glyph, glyphs.size, color), "image", rest)

    def _uses(self, glyphs: Glyphs, color: RGBA | None = None) -> str:
        uses = []
        for glyph, transform in glyph_transforms(glyphs):
            if name := self._color_glyph(glyphs, glyph, color) if color else self._outline(glyphs, glyph):
                uses.append(f'<use xlink:href="#{name}" {matrix(transform)}/>')
        return "\n".join(uses)

    def layer(self, layer: Layer, color: RGBA | None = None) -> str:
        color, parts = color or layer.color, []
        for glyphs in layer.glyphs:
            attributes = ""
            if layer.stroke:
                attributes += (
                    f' stroke-width="{format_numbers(2 * layer.stroke * glyphs.font.face.upem / glyphs.size)}"'
                )
            if glyphs.clip:
                attributes += f' clip-path="url(#{self._clip(clip_rect(glyphs.clip, self.visible, self.scale))})"'
            parts.append(f"<g{attributes}>\n{self._uses(glyphs)}\n</g>" if attributes else self._uses(glyphs))
        parts += map(bar_element, layer.bars)
        stroke = f' stroke="{_hex(color)}" stroke-width="{format_numbers(2 * layer.stroke)}" {_ROUND}'
        return "\n".join([f"<g {paint(color)}{stroke if layer.stroke else ''}>", *parts, "</g>"])

    def _clip(self, rect: Rect) -> str | None:
        return self._defined(rect, "clipPath", lambda: f"><rect {area(rect)}/></clipPath>")

    def ink(self) -> str:
        strokes = "\n".join(self.layer(layer) for layer in self.drawing.ink if layer.stroke)
        if strokes and (cut_out := fills_to_cut_out(self.drawing)):
            holes = "".join(self.layer(layer, (0, 0, 0, 255)) for layer in cut_out)
            extent = area(self.visible)
            rest = f'maskUnits="userSpaceOnUse" {extent}><rect {extent} fill="#fff"/>{holes}</mask>'
            strokes = f'<g mask="url(#{self._defined((self, "mask"), "mask", lambda: rest)})">\n{strokes}\n</g>'
        return "\n".join([strokes, *(self.layer(layer) for layer in self.drawing.ink if not layer.stroke)]).strip()

    def pictures(self) -> str:
        drawing = self.drawing
        parts = [self._uses(glyphs, layer.color) for layer in drawing.color_glyphs for glyphs in layer.glyphs]
        for image, rect, _ in drawing.images:
            name = self._inline_image(image, rect)
            parts.append(f'<use xlink:href="#{name}" {matrix(picture_transform(rect, drawing.vertical))}/>')
        return "\n".join(parts)

    def _inline_image(self, image: Image.Image, rect: Rect) -> str | None:
        def rest() -> str:
            return f"{image_element(sized_for(image, rect, self.drawing.vertical, self.scale), (1, 0, 0, 1, 0, 0))}/>"

        return self._defined((id(image), round(rect.right - rect.left)), "image", rest)

    def shadow(self) -> str:
        if (shadow := self.drawing.shadow) is None:
            return ""
        color = parse_color("color", shadow.color)
        du, dv = ViewTransform().for_shadow(shadow, self.drawing.vertical)[1:3]
        blur = f'<feGaussianBlur stdDeviation="{format_numbers(shadow.blur / 2)}"/>' if shadow.blur else ""
        rest = (
            f'filterUnits="userSpaceOnUse" {area(grown(self.visible, BLUR_REACH * shadow.blur, -du, -dv))} '
            f'color-interpolation-filters="sRGB"><feFlood flood-color="{_hex(color)}" '
            f'flood-opacity="{format_numbers(color[3] / 255)}"/><feComposite in2="SourceAlpha" operator="in"/>{blur}</filter>'
        )
        shapes = [self.layer(layer, (0, 0, 0, 255)) for layer in self.drawing.ink] + [self.pictures()]
        name = self._defined((self, "shadow"), "filter", lambda: rest)
        return "\n".join(
            [f'<g transform="translate({format_numbers(du, dv)})" filter="url(#{name})">', *shapes, "</g>"]
        )
