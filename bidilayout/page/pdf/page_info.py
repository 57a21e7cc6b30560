"""A page of a user's PDF, as the ground of ours."""

import enum
from typing import NamedTuple

from ...support.errors import FileError
from ...support.escaping import quoted

# For each /Rotate: where the shown page's x and y axes go, and which sides of the crop box meet at its top left.
_SHOWN = {0: (1, 0, 0, -1, 0, 3), 90: (0, 1, 1, 0, 0, 1), 180: (-1, 0, 0, 1, 2, 1), 270: (0, -1, -1, 0, 2, 3)}
Matrix = tuple[float, float, float, float, float, float]


class Permission(enum.Flag):
    """What an encrypted PDF lets us do without its owner's password (ISO 32000, table 22)."""

    PRINT = 1 << 2
    CHANGE = 1 << 3
    COPY = 1 << 4
    ANNOTATE = 1 << 5
    PRINT_IN_HIGH_QUALITY = 1 << 11
    ALL = PRINT | CHANGE | COPY | ANNOTATE | PRINT_IN_HIGH_QUALITY


class PdfPage(NamedTuple):
    data: bytes
    path: str
    number: int  # from 0
    media_box: tuple[float, ...]
    crop_box: tuple[float, ...]
    rotation: int
    unit: float  # points
    boxes_for_printing: tuple[tuple[str, tuple[float, ...]], ...]  # those for the printer, by name
    permissions: Permission
    has_cmyk_intent: bool  # its output intent is a press with four inks

    @property
    def size(self) -> tuple[float, float]:
        """In points, as it is shown."""
        width, height = (
            (self.crop_box[2] - self.crop_box[0]) * self.unit,
            (self.crop_box[3] - self.crop_box[1]) * self.unit,
        )
        return (height, width) if self.rotation % 180 else (width, height)

    @property
    def to_file(self) -> Matrix:
        """From points on the shown page, y downward, to the file's own coordinates."""
        a, b, c, d, x, y = _SHOWN[self.rotation]
        return a / self.unit, b / self.unit, c / self.unit, d / self.unit, self.crop_box[x], self.crop_box[y]

    @property
    def from_file(self) -> Matrix:
        """The axes are their own inverse."""
        a, b, c, d = (entry * self.unit for entry in _SHOWN[self.rotation][:4])
        x, y = self.to_file[4:]
        return a, b, c, d, -(a * x + c * y), -(b * x + d * y)

    def check_may_be_changed(self) -> None:
        """Raise an error unless the page may go into a PDF together with our additions."""
        if Permission.CHANGE not in self.permissions:
            raise self._forbidden("changing it, so it cannot be written as a PDF")

    def check_may_be_rendered(self) -> None:
        """Raise an error unless the page may become pixels, which are as much a print as a copy."""
        if not self.permissions & (Permission.PRINT | Permission.COPY):
            raise self._forbidden("both printing and copying, so no image can be made of it")

    def _forbidden(self, what: str) -> FileError:
        return FileError(
            f"{quoted(self.path)} is encrypted, and its permissions forbid {what}; ask for an unrestricted copy",
            code="pdf-not-permitted",
            path=self.path,
        )


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024] and not data.startswith((b"\x89PNG", b"\xff\xd8"))
