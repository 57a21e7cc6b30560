"""A page as an SVG document."""

import re
import zlib
from html import escape

from ...block.block import Block
from ...block.drawing_steps import Bar
from ...block.rect import Rect
from ...page.builders import print_zoom
from ...page.model import ModuleGrid, PageModel, PastedItem, PlacedText
from ...page.pdf.page_info import PdfPage
from ...page.source_images import SourceImage, crop_and_reduce, source_image_of
from ...raster.backgrounds import rasterised
from ...raster.invisible_text import warn_if_in_background_color
from ...support.image_loading import is_opaque, without_cmyk
from ..common import Transform, dark_rects, flow_rect, format_numbers, part_transform, view_transform
from .block_writer import BlockWriter, Definitions, area, bar_element, image_element, matrix, paint

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_IDENTITY = (1, 0, 0, 1, 0, 0)


def to_svg(page: PageModel) -> str:
    warn_if_in_background_color(page)
    writer = _PageWriter()
    drawn = "\n".join(filter(None, writer.page(page, page.zoom, print_zoom(page))))
    definitions, label = (
        "\n".join(writer.definitions.elements),
        _escaped("\n".join(_label(text.block) for text in page.texts())),
    )
    is_on_paper = page.dpi or page.points_per_unit != (page.zoom, page.zoom) or isinstance(page.background, PdfPage)
    width, height = (f"{format_numbers(side)}{'pt' if is_on_paper else ''}" for side in page.size_in_points)
    left, top, right, bottom = page.area
    view = format_numbers(left, top, right - left, bottom - top, places=6)
    stretch = "" if page.stretch == 1 else ' preserveAspectRatio="none"'
    # Ids depend on the picture, so that several of these can stand in one HTML page.
    prefix = f"b{zlib.crc32((definitions + drawn).encode()):08x}"
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}" height="{height}" viewBox="{view}"{stretch} role="img" aria-label="{label}">\n'
        f"<title>{label}</title>\n" + f"<defs>\n{definitions}\n</defs>\n{drawn}\n</svg>\n".replace("@", prefix)
    )


def _label(block: Block) -> str:
    """Of a text that flows through several boxes, the part in this one."""
    return block.text[block.lines[0].start : block.continuation.start if block.continuation else None]


def _escaped(text: str) -> str:
    # Parsers turn raw line ends and tabs in attributes into spaces.
    return re.sub("[\t\n\r\x7f-\x9f\u2028\u2029]", lambda m: f"&#{ord(m[0])};", escape(_NOT_XML.sub("\ufffd", text)))


def _moved(transform: Transform, elements: list[str]) -> list[str]:
    return elements if transform == _IDENTITY else [f"<g {matrix(transform)}>", *elements, "</g>"]


class _PageWriter:
    def __init__(self) -> None:
        self.definitions = Definitions()

    def page(self, page: PageModel, scale: float, detail: float) -> list[str]:
        """In a unit, colour glyphs get at least `scale` pixels, and pictures at most `detail`."""
        elements = [f"<rect {area(page.area)} {paint(page.background_color)}/>"] if page.background_color else []
        if isinstance(ground := page.background, PdfPage):
            ground = source_image_of(rasterised(ground, page.at_zoom(detail).frame.checked_for_size().size))
        if ground:
            elements.append(self._picture(ground, *page.area[2:]))
        for item in page.items:
            if isinstance(item, PlacedText):
                elements += self._text(item, item.clip_rect or page.area, scale)
            elif isinstance(item, PastedItem):
                elements += self._pasted(item, scale, detail)
            elif isinstance(item, ModuleGrid):
                elements += [f"<rect {area(item.rect)} {paint(item.background)}/>"] if item.background else []
                outline = "".join(
                    f"M{format_numbers(a, b)}H{format_numbers(c)}V{format_numbers(d)}H{format_numbers(a)}Z"
                    for a, b, c, d in dark_rects(item)
                )
                elements.append(f'<path d="{outline}" {paint(item.color)} shape-rendering="crispEdges"/>')
            else:
                elements.append(f"<rect {area(item.rect)} {paint(item.color)}/>")
        return elements

    def _text(self, text: PlacedText, visible: Rect, scale: float) -> list[str]:
        drawing, view = text.drawing, text.view
        writer = BlockWriter(drawing, flow_rect(visible, view, drawing.vertical), scale * view.scale, self.definitions)
        elements = _moved(view_transform(view, drawing.vertical), writer.elements())
        return self._clipped(Bar(text.clip_rect), elements) if text.clip_rect else elements

    def _pasted(self, item: PastedItem, scale: float, detail: float) -> list[str]:
        if isinstance(item.source, SourceImage):
            picture = crop_and_reduce(item.source, item.source_rect, item.size[0] * detail, item.size[1] * detail)
            elements = [self._picture(picture, *item.size)]
        else:
            zoom = (transform := part_transform(item))[0]
            elements = _moved(transform, self.page(item.source, scale * zoom, detail * zoom))
        return _moved(view_transform(item.view), self._clipped(Bar(item.box, radii=(item.radius,) * 4), elements))

    def _clipped(self, shape: Bar, elements: list[str]) -> list[str]:
        name = self.definitions.id_of(shape, "clipPath", lambda: f">{bar_element(shape)}</clipPath>")
        return [f'<g clip-path="url(#{name})">', *elements, "</g>"]

    def _picture(self, picture: SourceImage, width: float, height: float) -> str:
        def rest() -> str:
            image = without_cmyk(picture.decoded())
            return f"{image_element(image, _IDENTITY, picture.is_lossy and is_opaque(image))}/>"

        name = self.definitions.id_of(picture, "image", rest)
        return f'<use xlink:href="#{name}" {matrix((width, 0, 0, height, 0, 0))}/>'
