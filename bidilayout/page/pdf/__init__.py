"""Reading the PDF files that users give as backgrounds, and copying their pages into our output.

`page_info.py` describes a page, and is the only module here that does not load pypdf. The others are imported only when
a PDF is given. `opening.py` opens a file, and `lookup.py` reads its objects. `flattening.py` makes one drawing of a
page and its annotations, and `copying.py` writes objects into another file.

Numbers such as (7.8.2) in comments are sections of the PDF standard, ISO 32000.
"""

from typing import NamedTuple


class PdfObject(NamedTuple):
    """A finished object of a new file, in PDF syntax. It was copied here, or made by vector/pdf."""

    number: int
    value: bytes  # for a stream, this is its dictionary
    stream: bytes | None = None
