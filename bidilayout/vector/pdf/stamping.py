"""Adds text to one page of a user's PDF. The file keeps its other pages, links, fields, metadata and encryption.

The additions are first written as a PDF of their own, the overlay. Its page then becomes a form that the user's page
draws last.
"""

from ...block.bounds import ink_bounds
from ...block.rect import Rect, overlap
from ...page.bleed import print_boxes_of, transform_rect
from ...page.model import PageModel
from ...page.pdf.copying import rewrite_file
from ...page.pdf.flattening import PageContent
from ...page.pdf.lookup import NewStream, elements, entry, read_box, resolved
from ...page.pdf.opening import SourcePage, open_pdf, open_pdf_page
from ...page.pdf.page_info import PdfPage
from ...support.errors import warn
from ...support.escaping import quoted
from .file_writer import to_pdf

_LOWEST_VERSION = "1.4"  # the first with transparency, which our drawings may use
_SIGNATURE_KEY = b"/ByteRange"  # every digital signature has this entry


def stamp_onto_pdf(page: PageModel) -> bytes:
    """Return the whole PDF from which a page's background comes, with the page's items drawn on that background."""
    background = page.background
    assert isinstance(background, PdfPage)
    background.check_may_be_changed()
    if _SIGNATURE_KEY in background.data:
        message = f"{quoted(background.path)} is signed, and the signature does not hold for the new file"
        warn(message, code="pdf-signature-broken", path=background.path)
    with (
        open_pdf(to_pdf([page], is_overlay=True), background.path) as overlay_file,
        open_pdf_page(background) as (target_file, target),
    ):
        _warn_if_under_form_field(page, background, target)
        [overlay] = overlay_file.source_pages()
        form_entries = {
            "/Type": "/XObject",
            "/Subtype": "/Form",
            "/BBox": background.media_box,
            "/Resources": overlay.entries["/Resources"],
        }
        # The user's content stays in the page if it is valid, because a tagged PDF's structure refers to it there.
        combined = PageContent(target, background.media_box)
        combined.add(NewStream(form_entries, overlay.content()))
        changes = {"/Contents": NewStream({}, combined.content), "/Resources": combined.resources}
        if page.print_boxes != print_boxes_of(background):  # a bleed was given
            changes |= {name: overlay.entries[name] for name in ("/TrimBox", "/BleedBox")}
        dict.update(target.stored, changes)  # pypdf's `update` accepts only pypdf's classes
        return rewrite_file(target_file, max(target_file.version, _LOWEST_VERSION))


def _warn_if_under_form_field(page: PageModel, background: PdfPage, target: SourcePage) -> None:
    """Warn of text under a field of a fillable form. Viewers paint the fields over all of a page's content."""
    ink_boxes = [ink for text in page.texts() if (ink := ink_bounds(text.drawing, text.view))]
    for annotation in map(resolved, elements(entry(target.entries, "/Annots"))):
        box_in_file = read_box(entry(annotation, "/Rect"))
        if entry(annotation, "/Subtype") != "/Widget" or box_in_file is None:
            continue
        field_box = transform_rect(Rect(*box_in_file), background.from_file)
        if any(overlap(ink, field_box) for ink in ink_boxes):
            warn(
                "the text lies under a field of the form, which may hide it. With the PDF as a template's image "
                "or a Page's, the fields become part of the page, and the text lies over them.",
                code="text-under-form-field",
                path=background.path,
            )
            return
