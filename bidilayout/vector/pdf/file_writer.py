"""Builds a PDF file: its pages, its fonts, and a structure tree that holds each line's text in logical order."""

from collections.abc import Iterable, Iterator

from ...page.bleed import transform_rect
from ...page.builders import print_zoom
from ...page.model import PageModel, PastedItem
from ...page.paper import LONGEST_SIDE
from ...page.pdf.page_info import PdfPage
from ...raster.invisible_text import warn_if_in_background_color
from ...support import validate
from ...support.errors import InvalidValueError, LimitError
from ..common import Transform, format_numbers
from .content_writer import ContentWriter
from .file_structure import FileStructure
from .font_subsets import FontSubsets
from .graphics_writer import transform_operator
from .objects import PdfObjects, array, dictionary, reference_to, text_string


def to_pdf(pages: Iterable[PageModel], *, title: str | None = None, is_overlay: bool = False) -> bytes:
    """Return a PDF file of the pages. The arguments are those of `generate_pdf`."""
    return b"".join(generate_pdf(pages, title=title, is_overlay=is_overlay))


def generate_pdf(pages: Iterable[PageModel], *, title: str | None = None, is_overlay: bool = False) -> Iterator[bytes]:
    """Yield a PDF file of the pages, part by part. A page's content and images are handed on before the next is read.

    An overlay is meant to be merged into the PDF that is its background. So it leaves out the background, and its
    structure tree stays empty.
    """
    title = None if title is None else validate.text("title", title)
    objects = PdfObjects()
    file = FileStructure(objects)
    subsets = FontSubsets(objects)
    structure = _StructureTree(objects)
    writer = ContentWriter(objects, subsets, is_tagged=not is_overlay)
    page_tree_number = objects.reserve_number()
    page_references: list[str] = []
    language = None  # the first one that a text names
    starts_right_to_left = None  # until there is a text
    for page in map(PageModel.grown_to_ink, pages):
        page_reference = objects.add_dictionary(
            Type="/Page",
            Parent=reference_to(page_tree_number),
            StructParents=len(page_references),  # the page's index, which is its key in the parent tree
            **_write_page(page, objects, writer, with_background=not is_overlay),
        )
        page_references.append(page_reference)
        structure.add_page(page_reference, writer.line_texts)
        language = language or next((text.block.content.base_style.language for text in page.texts()), None)
        if starts_right_to_left is None:
            starts_right_to_left = _starts_right_to_left(page)
        yield from file.finished_parts()
    if not page_references:
        raise InvalidValueError("there is no page, and a PDF needs one")

    subsets.embed()
    structure.finish()
    page_tree = dictionary(Type="/Pages", Kids=array(page_references), Count=len(page_references))
    objects.catalog["Pages"] = objects.add(page_tree, number=page_tree_number)
    if language:
        objects.catalog["Lang"] = text_string(language)
    info = {"Producer": "(bidilayout)"}
    viewer_preferences = {}
    if title:
        info["Title"] = text_string(title)
        viewer_preferences["DisplayDocTitle"] = "true"  # the window shows the title, and not the file's name
    if starts_right_to_left and len(page_references) > 1:
        viewer_preferences["Direction"] = "/R2L"  # of pages that are shown side by side, the first is on the right
    if viewer_preferences:
        objects.catalog["ViewerPreferences"] = dictionary(**viewer_preferences)
    yield from file.last_parts(info=objects.add_dictionary(**info))


def _starts_right_to_left(page: PageModel) -> bool | None:
    """Tell whether the page's first line that has a direction is right-to-left, or None if it has no such line.

    A line without letters, such as a year or a serial number, is left-to-right only for lack of a direction.
    """
    for text in page.texts():
        for number in text.lines or range(len(text.block.lines)):
            line = text.block.lines[number]
            if not line.runs:
                continue
            if line.level & 1:
                return True
            has_letters = any(map(str.isalpha, text.block.text[line.start : line.end]))
            if has_letters or text.block.options.direction == "ltr":
                return False
    return None


def _write_page(
    page: PageModel, objects: PdfObjects, writer: ContentWriter, *, with_background: bool
) -> dict[str, object]:
    """Add a page's content to the file, and return the entries of its page object that give its size and content.

    The texts of its lines are then in `writer.line_texts`.
    """
    check_paper_size(page)
    warn_if_in_background_color(page)
    objects.begin_page(is_cmyk=page.is_cmyk)
    objects.has_cmyk_intent |= _has_cmyk_intent(page)
    writer.line_texts = []
    size_entries, to_file = _page_geometry(page)
    scale = max(*page.points_per_unit, page.zoom)
    content = writer.page_operators(page, scale, print_zoom(page), with_background=with_background)
    contents = objects.add_stream(f"{transform_operator(to_file)}\n{content}".encode("ascii"))
    return {**size_entries, "Resources": objects.end_page(), "Contents": contents}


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
        self._root_number = objects.reserve_number()
        self._document_number = objects.reserve_number()
        self._paragraphs_by_page: list[str] = []  # the references to the paragraphs of each page, joined by spaces
        self._spans_by_page: list[str] = []  # an array of references for each page

    def add_page(self, page_reference: str, line_texts: list[str]) -> None:
        objects = self._objects
        document = reference_to(self._document_number)
        # Elements of one kind are added together, because they then compress better.
        paragraph_numbers = [objects.reserve_number() for _ in line_texts]
        spans = [
            objects.add(f"<</S /Span /P {reference_to(number)} /Pg {page_reference} /K {mcid}>>")
            for mcid, number in enumerate(paragraph_numbers)
        ]
        # ActualText goes on the paragraph. On the span itself, MuPDF would reverse it as it reverses the glyphs.
        paragraphs = [
            objects.add(f"<</S /P /P {document} /K {span} /ActualText {text_string(text)}>>", number=number)
            for number, span, text in zip(paragraph_numbers, spans, line_texts)
        ]
        self._paragraphs_by_page.append(" ".join(paragraphs))
        self._spans_by_page.append(array(spans))

    def finish(self) -> None:
        """Complete the tree and enter it in the catalog. Call this after the last page."""
        objects = self._objects
        document = dictionary(S="/Document", P=reference_to(self._root_number), K=array(self._paragraphs_by_page))
        # The parent tree leads back from a page's index and an MCID to the span.
        parents = array(f"{index} {spans}" for index, spans in enumerate(self._spans_by_page))
        root = dictionary(
            Type="/StructTreeRoot",
            K=objects.add(document, number=self._document_number),
            ParentTree=dictionary(Nums=parents),
        )
        objects.catalog["StructTreeRoot"] = objects.add(root, number=self._root_number)
        objects.catalog["MarkInfo"] = dictionary(Marked="true")
