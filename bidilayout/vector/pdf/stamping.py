"""Adding to one page of a user's PDF. Its other pages, links, fields and bookmarks stay."""

import io

from pypdf import PdfReader, PdfWriter

from ...page.model import Page
from ...page.pdf_pages import PdfPage, reading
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
        target.merge_page(overlay)
        target.compress_content_streams()
        writer.write(file := io.BytesIO())
    return file.getvalue()
