"""Opening a user's PDF, with clear errors."""

import contextlib
import io
import logging
import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from ..support.errors import Error, FileError, InvalidValueError
from ..support.escaping import quoted
from .pdf_pages import PdfPage


class _Complaints(logging.Handler):
    """pypdf mends what it can and only logs the rest, which would leave a part of the design out."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.losses: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if record.name == "pypdf.filters" or "not defined" in record.getMessage():
            self.losses.append(record.getMessage())


@contextlib.contextmanager
def reading(data: bytes, path: str) -> Iterator[Any]:
    """pypdf's reader. Whatever goes wrong within is the file's fault."""
    from pypdf import PdfReader

    logger, complaints = logging.getLogger("pypdf"), _Complaints()
    logger.addHandler(complaints)
    try:
        if (reader := PdfReader(io.BytesIO(data))).is_encrypted:
            raise _encrypted(path)
        yield reader
    except (Error, MemoryError):
        raise
    except Exception as error:
        if b"/Encrypt" in data:  # pypdf may lack the library for its cipher
            raise _encrypted(path) from None
        complaints.losses.append(str(error) or type(error).__name__)
    finally:
        logger.removeHandler(complaints)
    if complaints.losses:
        raise FileError(f"{quoted(path)} is a damaged PDF ({complaints.losses[0][:200]}); export it again")


def _encrypted(path: str) -> FileError:
    return FileError(f"{quoted(path)} is encrypted; save a copy without a password or restrictions")


@lru_cache(maxsize=4)
def pdf_page(data: bytes, path: str, number: int) -> PdfPage:
    with reading(data, path) as reader:
        if number >= len(reader.pages):
            raise InvalidValueError(
                f"{quoted(path)} has {len(reader.pages)} page(s), and so no page {number + 1} (index {number})"
            )
        page = reader.pages[number]
        if (contents := page.get_contents()) is not None:
            contents.get_data()
        media, crop = _ordered(page.mediabox), _ordered(page.cropbox)
        crop = (*map(max, media[:2], crop[:2]), *map(min, media[2:], crop[2:]))
        boxes = tuple((name, _ordered(page[f"/{name}"])) for name in ("TrimBox", "BleedBox") if f"/{name}" in page)
        found = PdfPage(
            data, path, number, media, crop, int(page.rotation) // 90 % 4 * 90, float(page.user_unit), boxes
        )
        if not all(1 <= side < math.inf for side in found.size):
            raise ValueError("its page has no size")
    return found


def _ordered(box: Any) -> tuple[float, ...]:
    x0, y0, x1, y1 = map(float, box)
    return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)
