"""Drawing laid-out text on a ReportLab canvas.

Our PDF writer makes a form XObject of each text, and the canvas only gets the operator that shows that form. The forms
and the fonts that they use join ReportLab's document when it is saved, so each font is embedded only once.
"""

import re
from typing import Any

from reportlab.pdfbase import pdfdoc

from ..block.bending import drawn_bounds
from ..block.block import Block
from ..block.bounds import ViewTransform, enclosing_pixels
from ..block.drawing_steps import Drawing
from ..block.rect import Rect
from ..page.builders import print_zoom
from ..page.model import PageModel, PlacedText
from ..vector.common import format_numbers
from ..vector.pdf.content_writer import ContentWriter
from ..vector.pdf.font_subsets import FontSubsets
from ..vector.pdf.objects import PdfObject, PdfObjects

_REFERENCE = re.compile(rb"(\d+) 0 R\b")  # a reference to a PDF object, such as "12 0 R", but not "1 0 0 RG"
# A form inherits the graphics state of the page that shows it (ISO 32000-1, 8.10.1), but our operators expect the
# initial state. Only the canvas's transformation and its clipping path are meant to apply.
_INITIAL_TEXT_AND_LINE_STATE = "0 Tc 0 Tw 100 Tz 0 Ts 0 Tr [] 0 d"
_INITIAL_PAINTING_STATE = "<</ca 1 /CA 1 /BM /Normal /SMask /None /OP false /op false>>"


def draw_on_canvas(canvas: Any, block: Block, drawing: Drawing, view: ViewTransform, xy: tuple[float, float]) -> None:
    """Draw a text through a view whose origin is put at `xy`, in the canvas's units. The canvas's state is kept."""
    page = PageModel(
        frame=enclosing_pixels(drawn_bounds(Rect(0, 0, *block.box_size), drawing, view)),
        zoom=1,
        points_per_unit=(1, 1),
        background_color=None,
        items=[PlacedText(block, drawing, view)],
        grows_to_ink=True,
    ).grown_to_ink()
    document = canvas._doc
    canvas.saveState()
    canvas.translate(*xy)
    # PDFium applies the page's alpha and blend mode to a whole form, whatever the form itself sets.
    canvas.setFillAlpha(1)
    canvas.setStrokeAlpha(1)
    canvas.setBlendMode("Normal")
    form_name = _form_store_of(document).add_form(page, document, y_points_up=bool(canvas.bottomup))
    canvas.doForm(form_name)
    canvas.restoreState()


def _form_store_of(document: Any) -> "_FormStore":
    """Return the store of a ReportLab document. It is added when the first text is drawn."""
    for font in document.delayedFonts:
        if isinstance(font, _FormStore):
            return font
    store = _FormStore()
    document.delayedFonts.append(store)
    document.ensureMinPdfVersion("transparency")
    return store


class _FormStore:
    """Our forms and fonts for one ReportLab document.

    The store stands in the document's list of delayed fonts. ReportLab therefore calls `addObjects` when it saves the
    document, and by then we know all the glyphs that each font subset needs.
    """

    def __init__(self) -> None:
        self._objects = PdfObjects()
        self._subsets = FontSubsets(self._objects)
        self._form_names: dict[int, str] = {}  # ReportLab's internal name for each form, by our object number

    def add_form(self, page: PageModel, document: Any, *, y_points_up: bool) -> str:
        """Write the page as a form, and return the name under which `Canvas.doForm` finds it."""
        objects = self._objects
        objects.begin_page(is_cmyk=False)
        writer = ContentWriter(objects, self._subsets, is_tagged=False)
        operators = writer.page_operators(page, 1, print_zoom(page))
        painting_state = objects.resource_name("ExtGState", _INITIAL_PAINTING_STATE)
        content = f"{_INITIAL_TEXT_AND_LINE_STATE} {painting_state} gs\n{operators}"
        y_scale = -1 if y_points_up else 1  # our y axis points downward
        reference = objects.add_stream(
            content.encode(),
            Type="/XObject",
            Subtype="/Form",
            Resources=objects.end_page(),
            BBox=f"[{format_numbers(*page.area)}]",
            Matrix=f"[1 0 0 {y_scale} 0 0]",
        )
        number = int(reference.split()[0])
        name = f"bidilayout{number}"
        self._form_names[number] = document.getXObjectName(name)
        return name

    def addObjects(self, document: Any) -> None:
        """Embed the fonts, and hand all our objects to ReportLab's document."""
        self._subsets.embed()
        for pdf_object in self._objects.take_finished():
            document.Reference(_ObjectAdapter(pdf_object, self), self.reportlab_name(pdf_object.number))

    def reportlab_name(self, number: int) -> str:
        """Return the name by which ReportLab's document knows our object of this number."""
        return self._form_names.get(number, f"bidilayout.{number}")


class _ObjectAdapter(pdfdoc.PDFObject):  # type: ignore[misc]
    """One of our objects, with the interface through which ReportLab writes objects."""

    def __init__(self, pdf_object: PdfObject, store: _FormStore) -> None:
        self._object = pdf_object
        self._store = store

    def format(self, document: Any) -> bytes:
        """Return the object's bytes, with ReportLab's object numbers in place of ours."""

        def renumber(reference: re.Match[bytes]) -> bytes:
            name = self._store.reportlab_name(int(reference[1]))
            return bytes(pdfdoc.PDFObjectReference(name).format(document))

        value = _REFERENCE.sub(renumber, self._object.value)
        if self._object.stream is None:
            return value
        data = document.encrypt.encode(self._object.stream)  # this may change the length, which is the last entry
        other_entries, _, _ = value.rpartition(b"/Length ")
        return b"%s/Length %d>>\nstream\n%s\nendstream\n" % (other_entries, len(data), data)
