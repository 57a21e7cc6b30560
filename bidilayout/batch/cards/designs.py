"""The files that a template names: its design, and the pictures of its rows."""

import os
import zlib
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from ...page.builders import Size, page_background_of_file, rounded_resolution
from ...page.model import PageBackground
from ...page.source_images import SourceImage
from ...readers import geometry_parsers
from ...support import files
from ...support.confinement import check_path, is_within
from ...support.errors import InvalidValueError
from ...support.escaping import quoted
from ...typefaces.face import file_version
from .patterns import columns_in, plainly_filled


class Design(NamedTuple):
    """A picture or a PDF's page; or none, and a size in pixels of the layout."""

    ground: PageBackground | None
    checksum: int
    size: tuple[float, float]
    dpi: Size | None = None  # across and down
    path: str = ""

    @property
    def is_image(self) -> bool:
        return isinstance(self.ground, SourceImage)

    def point(self, written: str, dpi: Size | None, name: str = "at") -> tuple[float, float]:
        return geometry_parsers.parse_point(name, written, [round(side) for side in self.size], dpi)


def design_of(path: str, index: int = 0) -> Design:
    return _design(check_path(path), index, file_version(path) if os.path.isfile(path) else None)


@lru_cache(maxsize=8)
def _design(path: str, index: int, version: object) -> Design:
    data = files.read_bytes(path, action="read the picture")
    ground = page_background_of_file(data, path, index)
    dpi = rounded_resolution(ground) if isinstance(ground, SourceImage) else None
    return Design(ground, zlib.crc32(data) + index, ground.size, dpi, path)


def path_of_row(pattern: str, folder: str, cell_of: Callable[[str], str]) -> str:
    """Return the path of a row's file, which must lie in the folder that the pattern names before its first cell."""

    def name_in(column: str) -> str:
        if not (cell := cell_of(column).strip()):
            raise InvalidValueError(
                f"the cell under {column!r} is empty, so it names no picture", code="empty-picture-cell", column=column
            )
        return cell.replace("\\", "/")

    path = os.path.join(folder, plainly_filled(pattern, name_in))
    before, separator, _ = plainly_filled(pattern, lambda _: "\0").partition("\0")
    named = os.path.join(folder, os.path.dirname(before))
    if separator and not is_within(path, named):
        raise InvalidValueError(
            f"{quoted(path)} lies outside {quoted(named or os.curdir)}, and a cell cannot lead out of that",
            code="path-outside-folder",
            column=columns_in(pattern)[0],
            path=path,
            details={"folder": named or os.curdir},
        )
    return path
