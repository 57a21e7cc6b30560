"""The operators that paint a page, in its own units."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from ...block.drawing_steps import Bar
from ...block.rect import Rect
from ...page.builders import print_zoom
from ...page.model import FilledRect, ModuleGrid, PageModel, PastedItem, PlacedText
from ...page.pdf.page_info import PdfPage
from ...page.source_images import SourceImage, crop_and_reduce
from ...request.colors import RGBA
from ..common import dark_rects, flow_rect, format_numbers, part_transform, rounded_outline, view_transform
from .font_subsets import FontSubsets
from .graphics_writer import GraphicsWriter, matrix, path, rectangle
from .image_objects import draw_picture
from .objects import PdfObjects
from .text_writer import TextWriter

if TYPE_CHECKING:
    from .importing import Importer


class ContentWriter:
    """With `marks`, each line is marked for the structure tree, and its text is added to `lines`."""

    def __init__(self, objects: PdfObjects, subsets: FontSubsets, marks: bool) -> None:
        self._objects, self._subsets, self._marks = objects, subsets, marks
        self._writer: TextWriter | None = None  # of the last block, which may go on over many pages
        self.lines: list[str] = []

    def page_operators(self, page: PageModel, scale: float, detail: float, has_ground: bool = True) -> str:
        """In a unit, shadows get at least `scale` pixels, and pictures at most `detail`."""
        parts = (
            [self._artifact(self._filled([page.area], page.background_color), self._ground(page))] if has_ground else []
        )
        if has_ground and isinstance(page.background, PdfPage):
            from ...page.pdf.flattening import field_texts

            parts += [self._text(text, page.area, scale) for text in field_texts(page.background)]
        for item in page.items:
            if isinstance(item, PlacedText):
                parts.append(self._text(item, item.clip_rect or page.area, scale))
            elif isinstance(item, PastedItem):
                parts.append(self._pasted(item, scale, detail))
            elif isinstance(item, ModuleGrid):
                light, dark = self._filled([item.rect], item.background), self._filled(dark_rects(item), item.color)
                parts.append(self._artifact(light, dark))
            elif isinstance(item, FilledRect):
                parts.append(self._artifact(self._filled([item.rect], item.color)))
        return "\n".join(parts)

    def _artifact(self, *parts: str) -> str:
        content = "\n".join(filter(None, parts))
        return f"/Artifact BMC\n{content}\nEMC" if content and self._marks else content

    def _filled(self, rects: Iterable[Rect], color: RGBA | None) -> str:
        if not color:
            return ""
        alpha = (
            self._objects.resource_name("ExtGState", f"<</ca {format_numbers(color[3] / 255)}>>") + " gs "
            if color[3] < 255
            else ""
        )
        return f"q {alpha}{self._objects.fill_color(color)} {' '.join(map(rectangle, rects))} f Q"

    @cached_property
    def _importer(self) -> "Importer":
        from .importing import Importer  # it loads pypdf, which most files do not need

        return Importer(self._objects)

    def _ground(self, page: PageModel) -> str:
        if isinstance(page.background, PdfPage):
            form = self._objects.resource_name("XObject", self._importer.form_of(page.background))
            return f"q {matrix(page.background.from_file)} {form} Do Q"
        return self._picture(page.background, *page.area[2:]) if page.background else ""

    def _picture(self, picture: SourceImage, width: float, height: float) -> str:
        return f"q {format_numbers(width, 0, 0, height, 0, 0)} cm {draw_picture(self._objects, picture)} Q"

    def _pasted(self, item: PastedItem, scale: float, detail: float) -> str:
        edge = path(rounded_outline(Bar(item.box, radii=(item.radius,) * 4))) if item.radius else rectangle(item.box)
        if isinstance(item.source, SourceImage):
            picture = crop_and_reduce(item.source, item.source_rect, item.size[0] * detail, item.size[1] * detail)
            content = self._artifact(self._picture(picture, *item.size))
        else:
            zoom = (transform := part_transform(item))[0]
            detail = max(detail * zoom, print_zoom(item.source))
            content = f"{matrix(transform)}\n{self.page_operators(item.source, scale * zoom, detail)}"
        return f"q {matrix(view_transform(item.view))} {edge} W n\n{content}\nQ"

    def _text(self, text: PlacedText, visible: Rect, scale: float) -> str:
        """The lines are written first, since that settles which glyphs are left to paths."""
        block, drawing, view, window, lines = text
        if self._writer is None or self._writer.block is not block or lines is None or not lines.start:
            self._writer = TextWriter(block, self._subsets, self._objects)
        self._writer.take(drawing)
        spans = []
        for number in lines or range(len(block.lines)):
            operators = self._writer.line(number)
            spans.append(f"/Span <</MCID {len(self.lines)}>> BDC\n{operators}\nEMC" if self._marks else operators)
            self.lines.append(block.text[block.lines[number].start : block.lines[number].end])
        graphics = GraphicsWriter(
            drawing, flow_rect(visible, view, drawing.vertical), scale * view.scale, self._objects
        )
        below, above = self._artifact(graphics.below_text(self._writer.colors)), self._artifact(graphics.above_text())
        clip = f"{rectangle(window)} W n " if window else ""
        return "\n".join([f"q {clip}{matrix(view_transform(view, drawing.vertical))}", below, *spans, above, "Q"])
