"""A page of a user's PDF, as the ground of ours."""

from typing import NamedTuple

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
