"""What we know about a page of a user's PDF without keeping the file open. This module does not load pypdf.

There are two coordinate systems. In the file's coordinates, y points upward and the page is not yet rotated. On the
displayed page, positions are in points from the top left corner of what a viewer shows, and y points downward.
"""

import enum
from typing import NamedTuple

from ...support.errors import FileError
from ...support.escaping import quoted

Matrix = tuple[float, float, float, float, float, float]  # a, b, c, d, e and f, as in PDF's operator `cm`

_HEADER_SEARCH_LENGTH = 1024  # viewers accept other bytes before a PDF's header, up to this many
_PNG_AND_JPEG_SIGNATURES = (b"\x89PNG", b"\xff\xd8")
_LEFT, _BOTTOM, _RIGHT, _TOP = range(4)  # the order of the sides in a PDF's rectangle


class _Orientation(NamedTuple):
    """How the displayed page lies in the file's coordinates."""

    axes: tuple[int, int, int, int]  # the direction of the displayed x axis, and then that of the displayed y axis
    x_side: int  # the two sides of the crop box that meet at the displayed top left corner
    y_side: int


_ORIENTATIONS = {  # by the page's /Rotate
    0: _Orientation((1, 0, 0, -1), _LEFT, _TOP),
    90: _Orientation((0, 1, 1, 0), _LEFT, _BOTTOM),
    180: _Orientation((-1, 0, 0, 1), _RIGHT, _BOTTOM),
    270: _Orientation((0, -1, -1, 0), _RIGHT, _TOP),
}


class Permission(enum.Flag):
    """What an encrypted PDF lets us do without its owner's password (ISO 32000, table 22)."""

    PRINT = 1 << 2
    CHANGE = 1 << 3
    COPY = 1 << 4
    ANNOTATE = 1 << 5
    PRINT_IN_HIGH_QUALITY = 1 << 11
    ALL = PRINT | CHANGE | COPY | ANNOTATE | PRINT_IN_HIGH_QUALITY


class PdfPage(NamedTuple):
    """One page of a PDF. Its boxes are (left, bottom, right, top) in the file's coordinates."""

    data: bytes  # the whole file
    path: str
    number: int  # the first page is 0
    media_box: tuple[float, ...]
    crop_box: tuple[float, ...]  # the part that a viewer shows
    rotation: int  # in degrees, clockwise
    unit: float  # the size of the file's unit in points (/UserUnit)
    boxes_for_printing: tuple[tuple[str, tuple[float, ...]], ...]  # pairs of "TrimBox" or "BleedBox", and that box
    permissions: Permission
    has_cmyk_intent: bool  # the page's output intent is a press with four inks
    has_annotations: bool

    @property
    def size(self) -> tuple[float, float]:
        """The width and the height of the displayed page, in points."""
        left, bottom, right, top = self.crop_box
        width = (right - left) * self.unit
        height = (top - bottom) * self.unit
        return (height, width) if self.rotation % 180 else (width, height)

    @property
    def to_file(self) -> Matrix:
        """The matrix from the displayed page to the file's coordinates."""
        orientation = _ORIENTATIONS[self.rotation]
        a, b, c, d = (value / self.unit for value in orientation.axes)
        return a, b, c, d, self.crop_box[orientation.x_side], self.crop_box[orientation.y_side]

    @property
    def from_file(self) -> Matrix:
        """The matrix from the file's coordinates to the displayed page."""
        # Each orientation is a reflection, and so is its own inverse.
        a, b, c, d = (value * self.unit for value in _ORIENTATIONS[self.rotation].axes)
        x, y = self.to_file[4:]
        return a, b, c, d, -(a * x + c * y), -(b * x + d * y)

    def check_may_be_changed(self) -> None:
        """Raise an error unless the page may go into a PDF together with our additions."""
        if Permission.CHANGE not in self.permissions:
            raise self._permission_error("changing it, so it cannot be written as a PDF")

    def check_may_be_rendered(self) -> None:
        """Raise an error unless the page may become an image. Permission to print or to copy is enough."""
        if not self.permissions & (Permission.PRINT | Permission.COPY):
            raise self._permission_error("both printing and copying, so no image can be made of it")

    def _permission_error(self, forbidden_action: str) -> FileError:
        return FileError(
            f"{quoted(self.path)} is encrypted, and its permissions forbid {forbidden_action}; "
            "ask for an unrestricted copy",
            code="pdf-not-permitted",
            path=self.path,
        )


def is_pdf(data: bytes) -> bool:
    """Return whether a file is a PDF. An image may have the same letters in its metadata, and does not count."""
    return b"%PDF-" in data[:_HEADER_SEARCH_LENGTH] and not data.startswith(_PNG_AND_JPEG_SIGNATURES)
