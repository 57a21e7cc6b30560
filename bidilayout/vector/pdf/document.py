"""The PDF file: pages, and a structure tree that holds each line's logical text."""

import io
from collections.abc import Iterable
from typing import Any

import pydyf

from ...page.bleed import transformed
from ...page.making import print_zoom
from ...page.model import Page, Pasted
from ...page.paper import LONGEST_SIDE
from ...page.pdf_pages import PdfPage
from ...raster.faintness import warn_if_in_background_color
from ...support.errors import InvalidValueError, LimitError
from ..common import numbers
from .content import ContentWriter
from .fonts import Subsets
from .graphics import matrix
from .objects import Objects, text_string


def to_pdf(pages: Iterable[Page], is_overlay: bool = False) -> bytes:
    """An overlay is to be merged into the PDF of its ground, so it has neither that nor a structure of its own."""
    objects = Objects()
    subsets, structure, language = Subsets(objects), _Structure(objects), None
    writer = ContentWriter(objects, subsets, marks=not is_overlay)
    for number, page in enumerate(map(Page.grown, pages)):
        check_size(page)
        warn_if_in_background_color(page)
        objects.begin_page(page.is_cmyk)
        objects.has_cmyk_intent |= _has_cmyk_intent(page)
        writer.lines = []
        boxes, transform = _boxes(page)
        content = writer.page(page, max(*page.points, page.zoom), print_zoom(page), has_ground=not is_overlay)
        entries = {"Type": "/Page", "Parent": objects.pdf.pages.reference, **boxes, "StructParents": number}
        entries["Resources"] = objects.resources.reference
        entries["Contents"] = objects.stream(f"{transform}\n{content}".encode("ascii"))
        objects.pdf.add_page(leaf := pydyf.Dictionary(entries))
        structure.add(leaf, [] if is_overlay else writer.lines)
        language = language or next((text.block.content.base.language for text in page.texts()), None)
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


def _has_cmyk_intent(page: Page) -> bool:
    """Tell whether the page, or one that is pasted on it, lies on a PDF that was made for a CMYK press."""
    if isinstance(page.ground, PdfPage) and page.ground.has_cmyk_intent:
        return True
    sources = (item.source for item in page.items if isinstance(item, Pasted))
    return any(_has_cmyk_intent(source) for source in sources if isinstance(source, Page))


def check_size(page: Page) -> None:
    if max(page.paper) > LONGEST_SIDE and not isinstance(page.ground, PdfPage):
        advice = "Give a dpi, or a smaller size." if page.size else "Give a page_size, and the text flows over pages."
        raise LimitError(
            f"the page would be {page.paper[0]:,.0f} by {page.paper[1]:,.0f} points, but PDF holds at most "
            f"{LONGEST_SIDE:,} a side. {advice}"
        )


def _boxes(page: Page) -> tuple[dict[str, object], str]:
    """Return a leaf's entries for its size, and the operator that leads to the page's units."""
    if isinstance(ground := page.ground, PdfPage):
        to_file = ground.to_file
        own = [*ground.boxes, ("MediaBox", ground.media), ("CropBox", ground.crop)]
        boxes: dict[str, object] = {name: f"[{numbers(*box, places=8)}]" for name, box in own}
        boxes |= {"Rotate": ground.rotation} | ({"UserUnit": ground.unit} if ground.unit != 1 else {})
    else:
        (across, down), area = page.points, page.area
        to_file = (across, 0, 0, -down, -area.left * across, area.bottom * down)
        boxes = {"MediaBox": f"[0 0 {numbers(*page.paper)}]"}
    for name, box in zip(("TrimBox", "BleedBox"), page.print_boxes or ()):
        boxes[name] = f"[{numbers(*transformed(box, to_file))}]"
    return boxes, matrix(to_file)


class _Structure:
    def __init__(self, objects: Objects) -> None:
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
