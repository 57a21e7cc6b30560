"""The files that a template names: its design, and the pictures of its rows."""

import os
import zlib
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from ...page.making import ground_of_file
from ...page.model import Ground
from ...page.pictures import Picture
from ...readers import placing
from ...support import files
from ...support.confinement import check_path, is_within
from ...support.errors import InvalidValueError
from ...support.escaping import quoted
from ...typefaces.face import version_of
from .patterns import plainly_filled


class Design(NamedTuple):
    """A picture or a PDF's page; or none, and a size in pixels of the layout."""

    ground: Ground | None
    checksum: int
    size: tuple[float, float]
    dpi: float | None = None
    path: str = ""

    @property
    def is_picture(self) -> bool:
        return isinstance(self.ground, Picture)

    def point(self, written: str, dpi: float | None, name: str = "at") -> tuple[float, float]:
        return placing.point(name, written, [round(side) for side in self.size], (dpi, dpi) if dpi else None)


def design_of(path: str, index: int = 0) -> Design:
    return _design(check_path(path), index, version_of(path) if os.path.isfile(path) else None)


@lru_cache(maxsize=8)
def _design(path: str, index: int, version: object) -> Design:
    data = files.read_bytes(path, action="read the picture")
    ground = ground_of_file(data, path, index)
    # PNG counts dots to the metre, so 300 comes back as 299.9994.
    dpi = round(ground.dpi[0], 1) if isinstance(ground, Picture) and ground.dpi else None
    return Design(ground, zlib.crc32(data) + index, ground.size, dpi, path)


def path_of_row(pattern: str, folder: str, cell_of: Callable[[str], str]) -> str:
    """It lies in the folder that the pattern names before its first cell."""

    def name_in(column: str) -> str:
        if not (cell := cell_of(column).strip()):
            raise InvalidValueError(f"the cell under {column!r} is empty, so it names no picture")
        return cell.replace("\\", "/")

    path = os.path.join(folder, plainly_filled(pattern, name_in))
    before, separator, _ = plainly_filled(pattern, lambda _: "\0").partition("\0")
    named = os.path.join(folder, os.path.dirname(before))
    if separator and not is_within(path, named):
        raise InvalidValueError(
            f"{quoted(path)} lies outside {quoted(named or os.curdir)}, and a cell cannot lead out of that"
        )
    return path
