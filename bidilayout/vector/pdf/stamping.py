"""Adding to one page of a user's PDF. Its other pages, links, fields, bookmarks, metadata and encryption stay."""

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


def stamp_onto_pdf(page: PageModel) -> bytes:
    """Return the whole PDF of a page's ground, with the page's items drawn on it."""
    ground = page.background
    assert isinstance(ground, PdfPage)
    ground.check_may_be_changed()
    if b"/ByteRange" in ground.data:
        message = f"{quoted(ground.path)} is signed, and the signature does not hold for the new file"
        warn(message, code="pdf-signature-broken", path=ground.path)
    with open_pdf(to_pdf([page], is_overlay=True), ground.path) as ours, open_pdf_page(ground) as (file, target):
        _warn_if_covered(page, ground, target)
        [overlay] = ours.source_pages()
        form = {"/Type": "/XObject", "/Subtype": "/Form", "/BBox": ground.media_box}
        # Valid content stays in the page, and not in a form, because a tagged PDF's structure refers to it there.
        drawing = PageContent(target, ground.media_box)
        drawing.add(NewStream(form | {"/Resources": overlay.entries["/Resources"]}, overlay.content()))
        changes = {"/Contents": NewStream({}, drawing.content), "/Resources": drawing.resources}
        if page.print_boxes != print_boxes_of(ground):  # a bleed was given
            changes |= {name: overlay.entries[name] for name in ("/TrimBox", "/BleedBox")}
        dict.update(target.stored, changes)  # pypdf's own `update` is for its own classes
        return rewrite_file(file, max(file.version, _LOWEST_VERSION))


def _warn_if_covered(page: PageModel, ground: PdfPage, target: SourcePage) -> None:
    """Warn of text under a form's field. Viewers paint the fields over all of a page's content."""
    inks = [ink for text in page.texts() if (ink := ink_bounds(text.drawing, text.view))]
    for annotation in map(resolved, elements(entry(target.entries, "/Annots"))):
        rect = read_box(entry(annotation, "/Rect"))
        if entry(annotation, "/Subtype") != "/Widget" or rect is None:
            continue
        if any(overlap(ink, transform_rect(Rect(*rect), ground.from_file)) for ink in inks):
            warn(
                "the text lies under a field of the form, which may hide it. With the PDF as a template's image "
                "or a Page's, the fields become part of the page, and the text lies over them.",
                code="text-under-form-field",
                path=ground.path,
            )
            return
