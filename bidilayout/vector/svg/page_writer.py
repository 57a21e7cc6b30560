"""Writes a page as an SVG document: its size, its accessible label, its background and its items.

Two resolutions are passed down to pasted pages, both in pixels per unit of the page. Colour glyphs get at least
`scale`, and pasted images at most `max_image_scale`.
"""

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
from ...raster.backgrounds import rasterise_pdf_page
from ...raster.invisible_text import warn_if_in_background_color
from ...request.colors import RGBA
from ...support.image_loading import is_opaque, without_cmyk
from ..common import (
    Transform,
    dark_module_rects,
    flow_to_page_transform,
    format_numbers,
    page_to_flow_rect,
    pasted_page_transform,
)
from .block_writer import (
    ID_PLACEHOLDER,
    IDENTITY,
    BlockWriter,
    Definitions,
    bar_element,
    fill_attributes,
    image_attributes,
    rect_attributes,
    transform_attribute,
    use_element,
)

# XML 1.0 cannot hold these at all: most C0 controls, surrogates and two noncharacters.
_FORBIDDEN_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# These are written as character references, because parsers replace raw tabs and line ends in attributes with spaces.
_CONTROLS_AND_LINE_ENDS = re.compile("[\t\n\r\x7f-\x9f\u2028\u2029]")


def to_svg(page: PageModel) -> str:
    """Return the SVG document of a page."""
    warn_if_in_background_color(page)
    writer = _PageWriter()
    elements = writer.page_elements(page, page.zoom, max_image_scale=print_zoom(page))
    body = "\n".join(filter(None, elements))
    definitions = "\n".join(writer.definitions.elements)
    # The ids depend on the content, so that several of our documents can stand in one HTML page.
    id_prefix = f"b{zlib.crc32((definitions + body).encode()):08x}"
    # The label holds the user's text, so it must stay out of this replacement.
    content = f"<defs>\n{definitions}\n</defs>\n{body}".replace(ID_PLACEHOLDER, id_prefix)
    label = _escape_text("\n".join(_text_of_block(text.block) for text in page.texts()))
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'{_size_attributes(page)} role="img" aria-label="{label}">\n'
        f"<title>{label}</title>\n"
        f"{content}\n"
        "</svg>\n"
    )


def _size_attributes(page: PageModel) -> str:
    """Return the size and the view box of the root element. A page with a physical size is measured in points."""
    # Without a size on paper, a page counts each of its pixels as one point.
    has_physical_size = (
        page.dpi or page.points_per_unit != (page.zoom, page.zoom) or isinstance(page.background, PdfPage)
    )
    unit = "pt" if has_physical_size else ""
    width, height = (format_numbers(side) + unit for side in page.size_in_points)
    left, top, right, bottom = page.area
    view_box = format_numbers(left, top, right - left, bottom - top, places=6)
    attributes = f'width="{width}" height="{height}" viewBox="{view_box}"'
    if page.stretch != 1:
        attributes += ' preserveAspectRatio="none"'
    return attributes


def _text_of_block(block: Block) -> str:
    """Return a block's text. Of a text that flows through several boxes, return only the part in this block."""
    end = block.continuation.start if block.continuation else None
    return block.text[block.lines[0].start : end]


def _escape_text(text: str) -> str:
    """Make a text safe as the content of an element and as the value of an attribute."""
    escaped = escape(_FORBIDDEN_IN_XML.sub("\ufffd", text))
    return _CONTROLS_AND_LINE_ENDS.sub(lambda match: f"&#{ord(match[0])};", escaped)


def _with_transform(transform: Transform, elements: list[str]) -> list[str]:
    """Return the elements inside a <g> that applies the transform, unless that would change nothing."""
    if transform == IDENTITY:
        return elements
    return [f"<g {transform_attribute(transform)}>", *elements, "</g>"]


def _filled_rect(rect: Rect, color: RGBA) -> str:
    return f"<rect {rect_attributes(rect)} {fill_attributes(color)}/>"


def _module_grid_elements(grid: ModuleGrid) -> list[str]:
    """Return the background of a grid such as a QR code, and one path for all of its dark modules."""
    elements = [_filled_rect(grid.rect, grid.background)] if grid.background else []
    path_data = "".join(
        f"M{format_numbers(left, top)}H{format_numbers(right)}V{format_numbers(bottom)}H{format_numbers(left)}Z"
        for left, top, right, bottom in dark_module_rects(grid)
    )
    elements.append(f'<path d="{path_data}" {fill_attributes(grid.color)} shape-rendering="crispEdges"/>')
    return elements


class _PageWriter:
    """Writes a page and the pages that are pasted into it. They all share one set of definitions."""

    def __init__(self) -> None:
        self.definitions = Definitions()

    def page_elements(self, page: PageModel, scale: float, max_image_scale: float) -> list[str]:
        """Return the markup of a page's background and items, from the bottom up, in the page's units."""
        elements = self._background_elements(page, max_image_scale)
        for item in page.items:
            if isinstance(item, PlacedText):
                elements += self._text_elements(item, item.clip_rect or page.area, scale)
            elif isinstance(item, PastedItem):
                elements += self._pasted_elements(item, scale, max_image_scale)
            elif isinstance(item, ModuleGrid):
                elements += _module_grid_elements(item)
            else:
                elements.append(_filled_rect(item.rect, item.color))
        return elements

    def _background_elements(self, page: PageModel, max_image_scale: float) -> list[str]:
        elements = []
        if page.background_color:
            elements.append(_filled_rect(page.area, page.background_color))
        background = page.background
        if isinstance(background, PdfPage):  # SVG cannot embed a PDF, so it gets its pixels
            size = page.at_zoom(max_image_scale).frame.checked_for_size().size
            background = source_image_of(rasterise_pdf_page(background, size))
        if background:
            elements.append(self._image_element(background, page.area.right, page.area.bottom))
        return elements

    def _text_elements(self, text: PlacedText, visible: Rect, scale: float) -> list[str]:
        vertical = text.drawing.vertical
        visible_in_flow = page_to_flow_rect(visible, text.view, vertical=vertical)
        writer = BlockWriter(text.drawing, visible_in_flow, scale * text.view.scale, self.definitions)
        elements = _with_transform(flow_to_page_transform(text.view, vertical=vertical), writer.elements())
        return self._with_clip(Bar(text.clip_rect), elements) if text.clip_rect else elements

    def _pasted_elements(self, item: PastedItem, scale: float, max_image_scale: float) -> list[str]:
        if isinstance(item.source, SourceImage):
            width, height = item.size
            image = crop_and_reduce(item.source, item.source_rect, width * max_image_scale, height * max_image_scale)
            elements = [self._image_element(image, width, height)]
        else:
            transform = pasted_page_transform(item)
            zoom = transform[0]
            elements = _with_transform(transform, self.page_elements(item.source, scale * zoom, max_image_scale * zoom))
        elements = self._with_clip(Bar(item.box, radii=(item.radius,) * 4), elements)
        return _with_transform(flow_to_page_transform(item.view), elements)

    def _with_clip(self, shape: Bar, elements: list[str]) -> list[str]:
        """Return the elements inside a <g> that hides everything outside the shape."""
        # `define` writes the start of the tag, with its id. The markup goes on from there.
        clip_id = self.definitions.define(shape, "clipPath", lambda: f">{bar_element(shape)}</clipPath>")
        return [f'<g clip-path="url(#{clip_id})">', *elements, "</g>"]

    def _image_element(self, source: SourceImage, width: float, height: float) -> str:
        """Return an element that shows an image at this size. The image's data is embedded only once."""

        def make_markup() -> str:
            image = without_cmyk(source.decoded())
            return f"{image_attributes(image, IDENTITY, is_lossy=source.is_lossy and is_opaque(image))}/>"

        image_id = self.definitions.define(source, "image", make_markup)
        return use_element(image_id, (width, 0, 0, height, 0, 0))
