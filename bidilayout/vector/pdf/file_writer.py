"""Builds a PDF file: its pages, its fonts, and a structure tree that holds each line's text in logical order."""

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
from ..common import Transform, format_numbers
from .content_writer import ContentWriter
from .font_subsets import FontSubsets
from .graphics_writer import transform_operator
from .objects import PdfObjects, text_string


def to_pdf(pages: Iterable[PageModel], *, is_overlay: bool = False) -> bytes:
    """Return a PDF file of the pages.

    An overlay is meant to be merged into the PDF that is its background. So it leaves out the background, and its
    structure tree stays empty.
    """
    objects = PdfObjects()
    subsets = FontSubsets(objects)
    structure = _StructureTree(objects)
    writer = ContentWriter(objects, subsets, is_tagged=not is_overlay)
    language = None  # the first one that a text names
    for page in map(PageModel.grown_to_ink, pages):
        page_object = _add_page(page, objects, writer, with_background=not is_overlay)
        structure.add_page(page_object, [] if is_overlay else writer.line_texts)
        language = language or next((text.block.content.base_style.language for text in page.texts()), None)
    if not objects.pdf.pages["Count"]:
        raise InvalidValueError("there is no page, and a PDF needs one")

    for subset in subsets.all:
        subset.embed(objects)
    structure.finish()
    if language:
        objects.pdf.catalog["Lang"] = text_string(language)
    objects.pdf.info["Producer"] = "(bidilayout)"
    file = io.BytesIO()
    objects.pdf.write(file, version=objects.version.encode("ascii"))
    return file.getvalue()


def _add_page(page: PageModel, objects: PdfObjects, writer: ContentWriter, *, with_background: bool) -> Any:
    """Add a page to the file, and return its page object. The texts of its lines are then in `writer.line_texts`."""
    check_paper_size(page)
    warn_if_in_background_color(page)
    objects.begin_page(is_cmyk=page.is_cmyk)
    objects.has_cmyk_intent |= _has_cmyk_intent(page)
    writer.line_texts = []
    size_entries, to_file = _page_geometry(page)
    scale = max(*page.points_per_unit, page.zoom)
    content = writer.page_operators(page, scale, print_zoom(page), with_background=with_background)
    page_object = pydyf.Dictionary(
        {
            "Type": "/Page",
            "Parent": objects.pdf.pages.reference,
            **size_entries,
            "StructParents": objects.pdf.pages["Count"],  # the page's index, which is its key in the parent tree
            "Resources": objects.resources.reference,
            "Contents": objects.add_stream(f"{transform_operator(to_file)}\n{content}".encode("ascii")),
        }
    )
    objects.pdf.add_page(page_object)
    return page_object


def _has_cmyk_intent(page: PageModel) -> bool:
    """Tell whether the page, or one that is pasted on it, lies on a PDF that was made for a CMYK press."""
    if isinstance(page.background, PdfPage) and page.background.has_cmyk_intent:
        return True
    sources = (item.source for item in page.items if isinstance(item, PastedItem))
    return any(_has_cmyk_intent(source) for source in sources if isinstance(source, PageModel))


def check_paper_size(page: PageModel) -> None:
    """Raise LimitError if the page is too large for PDF. A page that comes from a PDF may keep any size."""
    width, height = page.size_in_points
    if max(width, height) > LONGEST_SIDE and not isinstance(page.background, PdfPage):
        advice = "Give a dpi, or a smaller size." if page.size else "Give a page_size, and the text flows over pages."
        raise LimitError(
            f"the page would be {width:,.0f} by {height:,.0f} points, but PDF holds at most "
            f"{LONGEST_SIDE:,} a side. {advice}"
        )


def _page_geometry(page: PageModel) -> tuple[dict[str, object], Transform]:
    """Return the entries that give a page object its size, and the transform from the page's units to the file's."""
    entries: dict[str, object] = {}
    design = page.background
    if isinstance(design, PdfPage):  # the new page has exactly the boxes and the rotation of the original
        to_file = design.to_file
        for name, box in [*design.boxes_for_printing, ("MediaBox", design.media_box), ("CropBox", design.crop_box)]:
            entries[name] = f"[{format_numbers(*box, places=8)}]"
        entries["Rotate"] = design.rotation
        if design.unit != 1:
            entries["UserUnit"] = design.unit
    else:  # in the file, the unit is a point and y goes upward from the bottom left corner
        x_scale, y_scale = page.points_per_unit
        to_file = (x_scale, 0, 0, -y_scale, -page.area.left * x_scale, page.area.bottom * y_scale)
        entries["MediaBox"] = f"[0 0 {format_numbers(*page.size_in_points)}]"
    if page.print_boxes:
        entries["TrimBox"] = f"[{format_numbers(*transform_rect(page.print_boxes.trim, to_file))}]"
        entries["BleedBox"] = f"[{format_numbers(*transform_rect(page.print_boxes.bleed, to_file))}]"
    return entries, to_file


class _StructureTree:
    """The logical structure of the file (ISO 32000-1, 14.7), from which screen readers take its text.

    The document has one paragraph element for each line. That holds the line's text, and one span, which points to the
    line's operators by their MCID. In an element, S is its type, P its parent, K its children and Pg its page.
    """

    def __init__(self, objects: PdfObjects) -> None:
        self._objects = objects
        self._root = objects.add(pydyf.Dictionary())
        self._document = objects.add(pydyf.Dictionary())
        self._paragraph_references: list[bytes] = []
        self._span_references_by_page: list[list[str]] = []

    def add_page(self, page_object: Any, line_texts: list[str]) -> None:
        span_references = []
        for mcid, text in enumerate(line_texts):
            paragraph = self._objects.add(pydyf.Dictionary())
            span = self._objects.add_dictionary(S="/Span", P=paragraph.reference, Pg=page_object.reference, K=mcid)
            # ActualText goes on the paragraph. On the span itself, MuPDF would reverse it as it reverses the glyphs.
            paragraph.update(S="/P", P=self._document.reference, K=span, ActualText=text_string(text))
            self._paragraph_references.append(paragraph.reference)
            span_references.append(span)
        self._span_references_by_page.append(span_references)

    def finish(self) -> None:
        """Complete the tree and enter it in the catalog. Call this after the last page."""
        self._document.update(S="/Document", P=self._root.reference, K=pydyf.Array(self._paragraph_references))
        # The parent tree leads back from a page's index and an MCID to the span.
        parents = " ".join(f"{index} [{' '.join(spans)}]" for index, spans in enumerate(self._span_references_by_page))
        self._root.update(Type="/StructTreeRoot", K=self._document.reference, ParentTree=f"<</Nums [{parents}]>>")
        self._objects.pdf.catalog.update(StructTreeRoot=self._root.reference, MarkInfo="<</Marked true>>")
