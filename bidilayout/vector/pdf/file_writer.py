"""The PDF file: pages, and a structure tree that holds each line's logical text."""

import io
from collections.abc import Iterable
from typing import Any

import pydyf

from ...page.bleed import transform_rect
from ...page.builders import print_zoom
from ...page.model import PageModel, PastedItem
from ...page.paper import LONGEST_SIDE
from ...page.pdf.page_info import PdfPage
from ...raster.invisible_text import warn_if_in_background_color
from ...support.errors import InvalidValueError, LimitError
from ..common import format_numbers
from .content_writer import ContentWriter
from .font_subsets import FontSubsets
from .graphics_writer import matrix
from .objects import PdfObjects, text_string


def to_pdf(pages: Iterable[PageModel], is_overlay: bool = False) -> bytes:
    """An overlay is to be merged into the PDF of its ground, so it has neither that nor a structure of its own."""
    objects = PdfObjects()
    subsets, structure, language = FontSubsets(objects), _Structure(objects), None
    writer = ContentWriter(objects, subsets, marks=not is_overlay)
    for number, page in enumerate(map(PageModel.grown_to_ink, pages)):
        check_paper_size(page)
        warn_if_in_background_color(page)
        objects.begin_page(page.is_cmyk)
        objects.has_cmyk_intent |= _has_cmyk_intent(page)
        writer.lines = []
        boxes, transform = _boxes(page)
        content = writer.page_operators(
            page, max(*page.points_per_unit, page.zoom), print_zoom(page), has_ground=not is_overlay
        )
        entries = {"Type": "/Page", "Parent": objects.pdf.pages.reference, **boxes, "StructParents": number}
        entries["Resources"] = objects.resources.reference
        entries["Contents"] = objects.add_stream(f"{transform}\n{content}".encode("ascii"))
        objects.pdf.add_page(leaf := pydyf.Dictionary(entries))
        structure.add(leaf, [] if is_overlay else writer.lines)
        language = language or next((text.block.content.base_style.language for text in page.texts()), None)
    if not objects.pdf.pages["Count"]:
        raise InvalidValueError("there is no page, and a PDF needs one")
    for subset in subsets.all:
        subset.embed(objects)
    structure.finish()
    if language:
        objects.pdf.catalog["Lang"] = text_string(language)
    objects.pdf.info["Producer"] = "(bidilayout)"
    objects.pdf.write(file := io.BytesIO(), version=objects.version.encode("ascii"))
    return file.getvalue()


def _has_cmyk_intent(page: PageModel) -> bool:
    """Tell whether the page, or one that is pasted on it, lies on a PDF that was made for a CMYK press."""
    if isinstance(page.background, PdfPage) and page.background.has_cmyk_intent:
        return True
    sources = (item.source for item in page.items if isinstance(item, PastedItem))
    return any(_has_cmyk_intent(source) for source in sources if isinstance(source, PageModel))


def check_paper_size(page: PageModel) -> None:
    if max(page.size_in_points) > LONGEST_SIDE and not isinstance(page.background, PdfPage):
        advice = "Give a dpi, or a smaller size." if page.size else "Give a page_size, and the text flows over pages."
        raise LimitError(
            f"the page would be {page.size_in_points[0]:,.0f} by {page.size_in_points[1]:,.0f} points, but PDF holds at most "
            f"{LONGEST_SIDE:,} a side. {advice}"
        )


def _boxes(page: PageModel) -> tuple[dict[str, object], str]:
    """Return a leaf's entries for its size, and the operator that leads to the page's units."""
    if isinstance(ground := page.background, PdfPage):
        to_file = ground.to_file
        own = [*ground.boxes_for_printing, ("MediaBox", ground.media_box), ("CropBox", ground.crop_box)]
        boxes: dict[str, object] = {name: f"[{format_numbers(*box, places=8)}]" for name, box in own}
        boxes |= {"Rotate": ground.rotation} | ({"UserUnit": ground.unit} if ground.unit != 1 else {})
    else:
        (across, down), area = page.points_per_unit, page.area
        to_file = (across, 0, 0, -down, -area.left * across, area.bottom * down)
        boxes = {"MediaBox": f"[0 0 {format_numbers(*page.size_in_points)}]"}
    for name, box in zip(("TrimBox", "BleedBox"), page.print_boxes or ()):
        boxes[name] = f"[{format_numbers(*transform_rect(box, to_file))}]"
    return boxes, matrix(to_file)


class _Structure:
    def __init__(self, objects: PdfObjects) -> None:
        self._objects = objects
        self._root, self._document = objects.add(pydyf.Dictionary()), objects.add(pydyf.Dictionary())
        self._lines: list[bytes] = []
        self._spans: list[str] = []  # of each page

    def add(self, leaf: Any, texts: list[str]) -> None:
        spans = []
        for mark, text in enumerate(texts):
            # ActualText goes on a parent: on the span itself, MuPDF would reverse it as it does the glyphs.
            parent = self._objects.add(pydyf.Dictionary())
            spans.append(self._objects.dictionary(S="/Span", P=parent.reference, Pg=leaf.reference, K=mark))
            parent.update(S="/P", P=self._document.reference, K=spans[-1], ActualText=text_string(text))
            self._lines.append(parent.reference)
        self._spans.append(" ".join(spans))

    def finish(self) -> None:
        self._document.update(S="/Document", P=self._root.reference, K=pydyf.Array(self._lines))
        parents = " ".join(f"{number} [{own}]" for number, own in enumerate(self._spans))
        self._root.update(Type="/StructTreeRoot", K=self._document.reference, ParentTree=f"<</Nums [{parents}]>>")
        self._objects.pdf.catalog.update(StructTreeRoot=self._root.reference, MarkInfo="<</Marked true>>")
