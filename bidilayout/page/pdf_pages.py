"""A page of a user's PDF, as the ground of ours."""

import contextlib
import io
import logging
import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from ..support.errors import Error, FileError, InvalidValueError
from ..support.escaping import quoted

# For each /Rotate: where the shown page's x and y axes go, and which sides of the crop box meet at its top left.
_SHOWN = {0: (1, 0, 0, -1, 0, 3), 90: (0, 1, 1, 0, 0, 1), 180: (-1, 0, 0, 1, 2, 1), 270: (0, -1, -1, 0, 2, 3)}
Matrix = tuple[float, float, float, float, float, float]


class PdfPage(NamedTuple):
    data: bytes
    path: str
    number: int  # from 0
    media: tuple[float, ...]
    crop: tuple[float, ...]
    rotation: int
    unit: float  # points
    boxes: tuple[tuple[str, tuple[float, ...]], ...]  # those for the printer, by name

    @property
    def size(self) -> tuple[float, float]:
        """In points, as it is shown."""
        width, height = (self.crop[2] - self.crop[0]) * self.unit, (self.crop[3] - self.crop[1]) * self.unit
        return (height, width) if self.rotation % 180 else (width, height)

    @property
    def to_file(self) -> Matrix:
        """From points on the shown page, y downward, to the file's own coordinates."""
        a, b, c, d, x, y = _SHOWN[self.rotation]
        return a / self.unit, b / self.unit, c / self.unit, d / self.unit, self.crop[x], self.crop[y]

    @property
    def from_file(self) -> Matrix:
        """The axes are their own inverse."""
        a, b, c, d = (entry * self.unit for entry in _SHOWN[self.rotation][:4])
        x, y = self.to_file[4:]
        return a, b, c, d, -(a * x + c * y), -(b * x + d * y)


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024] and not data.startswith((b"\x89PNG", b"\xff\xd8"))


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
            raise InvalidValueError(f"{quoted(path)} has {len(reader.pages)} page(s), and so no page {number + 1}")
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
