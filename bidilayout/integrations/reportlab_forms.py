"""Our pages as forms in a ReportLab document. Each font is embedded once, when the document is saved."""

import re
from typing import Any

import pydyf
from reportlab.pdfbase import pdfdoc

from ..page.builders import print_zoom
from ..page.model import PageModel
from ..vector.common import format_numbers
from ..vector.pdf.content_writer import ContentWriter
from ..vector.pdf.font_subsets import FontSubsets
from ..vector.pdf.objects import PdfObjects

_REFERENCE = re.compile(rb"(\d+) 0 R\b")
# A form inherits the graphics state of the page that shows it (ISO 32000-1, 8.10.1), but our operators expect the
# initial state. Only the canvas's transformation and its clipping path are meant to apply.
_INITIAL_TEXT_AND_LINE_STATE = "0 Tc 0 Tw 100 Tz 0 Ts 0 Tr [] 0 d"
_INITIAL_PAINTING_STATE = "<</ca 1 /CA 1 /BM /Normal /SMask /None /OP false /op false>>"


def draw_on_canvas(canvas: Any, page: PageModel) -> None:
    """Draw a page at the canvas's origin, in its units. The caller saves and restores the canvas's state."""
    document = canvas._doc
    guest = next((own for own in document.delayedFonts if isinstance(own, _Guest)), None)
    if guest is None:
        document.delayedFonts.append(guest := _Guest())
        document.ensureMinPdfVersion("transparency")
    # PDFium applies the page's alpha and blend mode to a whole form, whatever the form itself sets.
    canvas.setFillAlpha(1)
    canvas.setStrokeAlpha(1)
    canvas.setBlendMode("Normal")
    canvas.doForm(guest.add(page, is_upward=bool(canvas.bottomup), document=document))


class _Guest:
    """It holds our objects. ReportLab takes it for a font, and so asks for them at the end."""

    def __init__(self) -> None:
        self._objects = PdfObjects()
        self._subsets = FontSubsets(self._objects)
        self._first = self._objects.fonts.number  # those before it are for a file of our own
        self._forms: dict[int, str] = {}

    def add(self, page: PageModel, is_upward: bool, document: Any) -> str:
        objects = self._objects
        objects.begin_page(is_cmyk=False)
        content = ContentWriter(objects, self._subsets, marks=False).page_operators(page, 1, print_zoom(page))
        painting_state = objects.resource_name("ExtGState", _INITIAL_PAINTING_STATE)
        content = f"{_INITIAL_TEXT_AND_LINE_STATE} {painting_state} gs\n{content}"
        entries = {"BBox": f"[{format_numbers(*page.area)}]", "Matrix": f"[1 0 0 {-1 if is_upward else 1} 0 0]"}
        objects.add_stream(
            content.encode(), Type="/XObject", Subtype="/Form", Resources=objects.resources.reference, **entries
        )
        number = len(objects.pdf.objects) - 1
        self._forms[number] = document.getXObjectName(name := f"bidilayout{number}")
        return name

    def addObjects(self, document: Any) -> None:
        for subset in self._subsets.all:
            subset.embed(self._objects)
        for own in self._objects.pdf.objects[self._first :]:
            document.Reference(_Adopted(own, self), self.name_of(own.number))

    def name_of(self, number: int) -> str:
        return self._forms.get(number, f"bidilayout.{number}")


class _Adopted(pdfdoc.PDFObject):  # type: ignore[misc]
    def __init__(self, own: Any, guest: _Guest) -> None:
        self._own, self._guest = own, guest

    def format(self, document: Any) -> bytes:
        def renumbered(found: re.Match[bytes]) -> bytes:
            return bytes(pdfdoc.PDFObjectReference(self._guest.name_of(int(found[1]))).format(document))

        if not isinstance(self._own, pydyf.Stream):
            return _REFERENCE.sub(renumbered, self._own.data)
        data = document.encrypt.encode(self._own.stream[0])
        entries = pydyf.Dictionary({**self._own.extra, "Length": len(data)}).data
        return b"".join([_REFERENCE.sub(renumbered, entries), b"\nstream\n", data, b"\nendstream\n"])
