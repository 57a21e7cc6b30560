"""Adding to one page of a user's PDF. Its other pages, links, fields and bookmarks stay."""

import io
from typing import Any

from pypdf import PdfReader, PdfWriter

from ...block.bounds import ink_bounds
from ...block.rect import Rect, overlap
from ...page.model import Page
from ...page.pdf_pages import PdfPage
from ...page.pdf_reading import reading
from ...support.errors import warn
from ...support.escaping import quoted
from .document import to_pdf


def stamped(page: Page) -> bytes:
    ground = page.ground
    assert isinstance(ground, PdfPage)
    overlay = PdfReader(io.BytesIO(to_pdf([page], is_overlay=True))).pages[0]
    with reading(ground.data, ground.path) as reader:
        if b"/ByteRange" in ground.data:
            warn(f"{quoted(ground.path)} is signed, and the signature does not hold for the new file")
        writer = PdfWriter(clone_from=reader)
        target = writer.pages[ground.number]
        _warn_if_covered(page, ground, target)
        target.merge_page(overlay)
        target.compress_content_streams()
        writer.write(file := io.BytesIO())
    return file.getvalue()


def _warn_if_covered(page: Page, ground: PdfPage, target: Any) -> None:
    """Viewers paint a form's fields over all of a page's content."""
    a, b, c, d, e, f = ground.from_file
    inks = list(filter(None, (ink_bounds(text.drawing, text.view) for text in page.texts())))
    for note in (own.get_object() for own in target.annotations or ()):
        if isinstance(note, dict) and note.get("/Subtype") == "/Widget" and "/Rect" in note:
            x0, y0, x1, y1 = map(float, note["/Rect"])
            xs, ys = zip(*((a * x + c * y + e, b * x + d * y + f) for x, y in ((x0, y0), (x1, y1))))
            if any(overlap(ink, Rect(min(xs), min(ys), max(xs), max(ys))) for ink in inks):
                warn(
                    "the text lies under a field of the form, which may hide it. With the PDF as a template's image "
                    "or a Page's, the fields become part of the page, and the text lies over them."
                )
                return
