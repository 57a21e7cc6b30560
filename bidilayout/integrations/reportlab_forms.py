"""Drawing laid-out text on a ReportLab canvas.

Our PDF writer makes the operators of each text, and they go straight into the canvas's page. A text that needs more
resources than fonts, such as an image or an opacity, becomes a form XObject, and the canvas gets the operator that
shows that form. The fonts and the forms join ReportLab's document when it is saved, so each font is embedded only once.
"""

import re
from typing import Any

from reportlab.pdfbase import pdfdoc

from ..block.bending import drawn_bounds
from ..block.block import Block
from ..block.bounds import ViewTransform, enclosing_pixels
from ..block.drawing_steps import Drawing
from ..block.rect import Rect
from ..page.model import PageModel, PlacedText
from ..page.pdf import PdfObject
from ..vector.common import format_numbers
from ..vector.pdf.content_writer import ContentWriter
from ..vector.pdf.font_subsets import FontSubsets
from ..vector.pdf.objects import PdfObjects

_REFERENCE = re.compile(rb"(\d+) 0 R\b")  # a reference to a PDF object, such as "12 0 R", but not "1 0 0 RG"
# Our operators expect the initial graphics state, but get that of the canvas, even in a form (ISO 32000-1, 8.10.1).
# Only the canvas's transformation, clipping path and way of painting, such as its alpha, are meant to apply.
_INITIAL_TEXT_AND_LINE_STATE = "0 Tc 0 Tw 100 Tz 0 Ts 0 Tr [] 0 d"
_FAR_AWAY = 9999  # points


def draw_on_canvas(canvas: Any, block: Block, drawing: Drawing, view: ViewTransform, xy: tuple[float, float]) -> None:
    """Draw a text through a view whose origin is put at `xy`, in the canvas's units. The canvas's state is kept."""
    store = _store_of(canvas._doc)
    text = PlacedText(block, drawing, view)
    box = drawn_bounds(Rect(0, 0, *block.box_size), drawing, view)
    y_scale = -1 if canvas.bottomup else 1  # our y axis points downward
    canvas.saveState()
    canvas.addLiteral(f"{_INITIAL_TEXT_AND_LINE_STATE} 1 0 0 {y_scale} {format_numbers(*xy)} cm")
    if _needs_resources(drawing):
        canvas.doForm(store.add_form(text, box, canvas._doc))
    else:
        canvas.addLiteral(store.inline_operators(text, box))
    canvas.restoreState()


def _needs_resources(drawing: Drawing) -> bool:
    """Tell whether a drawing has images or opacities, or has clips, which need to know how far its ink reaches."""
    if drawing.shadow or drawing.color_glyphs or drawing.images or drawing.bending:
        return True
    for layer in drawing.highlights + drawing.ink:
        if layer.color[3] < 255 or any(glyphs.clip for glyphs in layer.glyphs):
            return True
    return False


def _store_of(document: Any) -> "_ObjectStore":
    """Return the store of a ReportLab document. It is added when the first text is drawn."""
    for font in document.delayedFonts:
        if isinstance(font, _ObjectStore):
            return font
    store = _ObjectStore()
    document.delayedFonts.append(store)
    document.ensureMinPdfVersion("transparency")
    return store


class _ObjectStore:
    """Our forms and fonts for one ReportLab document.

    The store stands in the document's list of delayed fonts. ReportLab therefore calls `addObjects` when it saves the
    document, and by then we know all the glyphs that each font subset needs.
    """

    def __init__(self) -> None:
        self._objects = PdfObjects()
        self._subsets = FontSubsets(self._objects, name_prefix="bl")  # ReportLab's own fonts are F1, F2 and so on
        self._writer = ContentWriter(self._objects, self._subsets, is_tagged=False)
        self._form_names: dict[int, str] = {}  # ReportLab's internal name for each form, by our object number

    def inline_operators(self, text: PlacedText, box: Rect) -> str:
        """Return the operators of a text, whose box is given, that needs no resources but fonts."""
        operators = self._writer.text_operators(text, box, scale=1)
        if not self._subsets.all:
            return operators
        # pypdf would join the words of neighbouring cells, but it starts a new line where text is shown at another
        # height. So an empty string is shown far above and far below. Other readers ignore it.
        show_nothing = f"BT /{self._subsets.all[0].name} 1 Tf 1 0 0 -1 0 %d Tm <> Tj ET"
        return f"{show_nothing % -_FAR_AWAY}\n{operators}\n{show_nothing % _FAR_AWAY}"

    def add_form(self, text: PlacedText, box: Rect, document: Any) -> str:
        """Write a text, whose box is given, as a form. Return the name under which `Canvas.doForm` finds it."""
        page = PageModel(
            frame=enclosing_pixels(box),
            zoom=1,
            points_per_unit=(1, 1),
            background_color=None,
            items=[text],
            grows_to_ink=True,
        ).grown_to_ink()
        objects = self._objects
        objects.begin_page(is_cmyk=False)
        operators = self._writer.text_operators(text, page.area, scale=1)
        reference = objects.add_stream(
            operators.encode(),
            Type="/XObject",
            Subtype="/Form",
            Resources=objects.end_page(),
            BBox=f"[{format_numbers(*page.area)}]",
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
        fonts_of_all_pages = document.idToObject[pdfdoc.BasicFonts]
        for subset in self._subsets.all:
            fonts_of_all_pages[subset.name] = pdfdoc.PDFObjectReference(self.reportlab_name(subset.number))

    def reportlab_name(self, number: int) -> str:
        """Return the name by which ReportLab's document knows our object of this number."""
        return self._form_names.get(number, f"bidilayout.{number}")


class _ObjectAdapter(pdfdoc.PDFObject):  # type: ignore[misc]
    """One of our objects, with the interface through which ReportLab writes objects."""

    def __init__(self, pdf_object: PdfObject, store: _ObjectStore) -> None:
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
