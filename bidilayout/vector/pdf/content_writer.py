"""Writes the operators that paint a page, in the page's units. `__init__.py` lists the operators.

Two resolutions are passed down to pasted pages, both in pixels per unit of the page. Shadows and colour glyphs get at
least `scale`, and images at most `max_image_scale`.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from ...block.bending import bent_bounds, rect_of_lines
from ...block.bounds import ViewTransform
from ...block.drawing_steps import Bar
from ...block.rect import Rect, overlap
from ...page.model import FilledRect, ModuleGrid, PageModel, PastedItem, PlacedText
from ...page.pdf.page_info import PdfPage
from ...page.source_images import SourceImage
from ...request.colors import RGBA
from ..common import (
    Transform,
    dark_module_rects,
    flow_to_page_transform,
    format_numbers,
    page_to_flow_rect,
    pasted_page_transform,
)
from .clusters import ClusterEncoder
from .font_subsets import FontSubsets
from .graphics_writer import GraphicsWriter, bar_operators, rect_operator, transform_operator
from .image_objects import image_operators, image_scale_of_pasted_page, reduce_pasted_image
from .objects import PdfObjects
from .text_writer import TextWriter

if TYPE_CHECKING:
    from .importing import PageImporter


class ContentWriter:
    """Writes the content of the pages of one PDF file.

    With `is_tagged`, the content is tagged for screen readers: each line of text gets a number (its MCID), to which the
    structure tree refers, and all other content is marked as an artifact. The number is the line's index in
    `line_texts`, which the caller empties before each page.
    """

    def __init__(self, objects: PdfObjects, subsets: FontSubsets, *, is_tagged: bool) -> None:
        self._objects = objects
        self._encoder = ClusterEncoder(subsets)
        self._is_tagged = is_tagged
        self._text_writer: TextWriter | None = None  # that of the last block, which may continue over many pages
        self.line_texts: list[str] = []

    def page_operators(
        self, page: PageModel, scale: float, max_image_scale: float, *, with_background: bool = True
    ) -> str:
        """Return the operators that paint a page's background and items."""
        parts = self._background_parts(page, scale) if with_background else []
        for item in page.items:
            if isinstance(item, PlacedText):
                parts.append(self.text_operators(item, item.clip_rect or page.area, scale))
            elif isinstance(item, PastedItem):
                parts.append(self._draw_pasted(item, scale, max_image_scale))
            elif isinstance(item, ModuleGrid):
                light = self._fill_rects([item.rect], item.background)
                dark = self._fill_rects(dark_module_rects(item), item.color)
                parts.append(self._as_artifact(light, dark))
            elif isinstance(item, FilledRect):
                parts.append(self._as_artifact(self._fill_rects([item.rect], item.color)))
        return "\n".join(parts)

    def _background_parts(self, page: PageModel, scale: float) -> list[str]:
        """Return the operators of the background, and of the values of its form fields if it is a PDF."""
        color = self._fill_rects([page.area], page.background_color)
        if isinstance(page.background, PdfPage):
            from ...page.pdf.flattening import field_texts

            form = self._objects.resource_name("XObject", self._importer.form_reference(page.background))
            design = f"q {transform_operator(page.background.from_file)} {form} Do Q"
            fields = [self.text_operators(text, page.area, scale) for text in field_texts(page.background)]
            return [self._as_artifact(color, design), *fields]
        image = self._draw_image(page.background, page.area.right, page.area.bottom) if page.background else ""
        return [self._as_artifact(color, image)]

    @cached_property
    def _importer(self) -> "PageImporter":
        from .importing import PageImporter  # this loads pypdf, which most files do not need

        return PageImporter(self._objects)

    def _as_artifact(self, *parts: str) -> str:
        """Join operators, and in a tagged file mark them as decoration that screen readers skip."""
        content = "\n".join(filter(None, parts))
        return f"/Artifact BMC\n{content}\nEMC" if content and self._is_tagged else content

    def _fill_rects(self, rects: Iterable[Rect], color: RGBA | None) -> str:
        """Return the operators that fill the rectangles as one path, or "" if there is no colour."""
        if not color:
            return ""
        set_opacity = ""
        if color[3] < 255:
            state = self._objects.resource_name("ExtGState", f"<</ca {format_numbers(color[3] / 255)}>>")
            set_opacity = f"{state} gs "
        path = " ".join(map(rect_operator, rects))
        return f"q {set_opacity}{self._objects.fill_color_operator(color)} {path} f Q"

    def _draw_image(self, image: SourceImage, width: float, height: float) -> str:
        return f"q {format_numbers(width, 0, 0, height, 0, 0)} cm {image_operators(self._objects, image)} Q"

    def _draw_pasted(self, item: PastedItem, scale: float, max_image_scale: float) -> str:
        """Return the operators of a pasted image or page, clipped to its box."""
        if isinstance(item.source, SourceImage):
            width, height = item.size
            image = reduce_pasted_image(item, item.source, max_image_scale)
            content = self._as_artifact(self._draw_image(image, width, height))
        else:
            transform = pasted_page_transform(item)
            zoom = transform[0]
            inner_image_scale = image_scale_of_pasted_page(item, item.source, max_image_scale)
            inner_page = self.page_operators(item.source, scale * zoom, inner_image_scale)
            content = f"{transform_operator(transform)}\n{inner_page}"
        clip_path = bar_operators(Bar(item.box, radii=(item.radius,) * 4))
        return f"q {transform_operator(flow_to_page_transform(item.view))} {clip_path} W n\n{content}\nQ"

    def text_operators(self, text: PlacedText, visible: Rect, scale: float) -> str:
        """Return the operators of a block: the graphics below its text, the text, and the graphics above it."""
        # The lines are written first, because that decides which glyphs are left to be drawn as paths.
        text_writer = self._text_writer_for(text)
        text_writer.note_colors(text.drawing)
        lines = []
        for number in text.lines or range(len(text.block.lines)):
            operators = text_writer.line_operators(number)
            if self._is_tagged:
                operators = f"/Span <</MCID {len(self.line_texts)}>> BDC\n{operators}\nEMC"
                line = text.block.lines[number]
                self.line_texts.append(text.block.text[line.start : line.end])
            lines.append(operators)

        if text.drawing.bending:
            lines = [f"q {transform_operator(_transform_for_hidden_text(text, visible))}", *lines, "Q"]

        vertical = text.drawing.vertical
        visible_in_flow = page_to_flow_rect(visible, text.view, vertical=vertical)
        graphics = GraphicsWriter(text.drawing, visible_in_flow, scale * text.view.scale, self._objects)
        below = self._as_artifact(graphics.below_text(text_writer.text_colors))
        above = self._as_artifact(graphics.above_text())
        clip = f"{rect_operator(text.clip_rect)} W n " if text.clip_rect else ""
        to_page = transform_operator(flow_to_page_transform(text.view, vertical=vertical))
        return "\n".join([f"q {clip}{to_page}", below, *lines, above, "Q"])

    def _text_writer_for(self, text: PlacedText) -> TextWriter:
        """Return the previous writer if the text continues that writer's block, or else a new one."""
        has_earlier_lines = text.lines is not None and text.lines.start > 0
        if self._text_writer is None or self._text_writer.block is not text.block or not has_earlier_lines:
            self._text_writer = TextWriter(text.block, self._encoder, self._objects)
        return self._text_writer


def _transform_for_hidden_text(text: PlacedText, visible: Rect) -> Transform:
    """Return the transform, within the flow coordinates of a curved text, for the blank text that can be searched.

    PDF readers find words only on straight lines, and most reliably on level ones. So the lines stay straight and
    level on the page. They are reduced to fit into the bounding box of the arc, as near to its middle as possible.
    """
    assert text.drawing.bending is not None
    circle = text.drawing.bending.circle
    view = text.view
    lines = rect_of_lines(text.block)
    arc = bent_bounds(lines, circle, view)
    arc = overlap(arc, visible) or arc
    width = max(lines.right - lines.left, 1)
    height = max(lines.bottom - lines.top, 1)
    zoom = min(view.scale, max(arc.right - arc.left, 1) / width, max(arc.bottom - arc.top, 1) / height)

    middle_x = (lines.left + lines.right) / 2
    middle = bent_bounds(lines._replace(left=middle_x, right=middle_x), circle, view)
    left = min(max((middle.left + middle.right - width * zoom) / 2, arc.left), arc.right - width * zoom)
    top = min(max((middle.top + middle.bottom - height * zoom) / 2, arc.top), arc.bottom - height * zoom)

    # That is the place on the page. The view is applied to it once more, and so it is undone here.
    cos, sin = view.rotation or (1, 0)
    undo = ViewTransform(1 / view.scale, rotation=(cos, -sin))
    du, dv = undo.point(left - lines.left * zoom - view.du, top - lines.top * zoom - view.dv)
    return flow_to_page_transform(undo._replace(scale=zoom / view.scale, du=du, dv=dv))
