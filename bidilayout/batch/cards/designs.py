"""Loading the files that a template names: the design of its cards, and the images for its [[picture]] boxes."""

import os
import zlib
from functools import lru_cache
from typing import NamedTuple

from ...page.builders import Size, page_background_of_file, rounded_resolution
from ...page.model import PageBackground
from ...page.source_images import SourceImage
from ...readers.geometry_parsers import parse_point
from ...support import files
from ...support.confinement import check_path, is_within
from ...support.errors import InvalidValueError
from ...support.escaping import quoted
from ...typefaces.face import file_version
from .patterns import CellLookup, columns_in, fill_plain_pattern

_CELL_MARKER = "\0"  # No path has this character.


class Design(NamedTuple):
    """A loaded image or page of a PDF. A blank design has no content, only a size."""

    content: PageBackground | None
    checksum: int  # of the file, for the digests of rows
    size: tuple[float, float]  # in pixels for an image, otherwise in points
    dpi: Size | None = None  # the horizontal and vertical resolution, if it is an image that records one
    path: str = ""

    @property
    def is_image(self) -> bool:
        return isinstance(self.content, SourceImage)

    def parse_point(self, written: str, dpi: Size | None, name: str = "at") -> tuple[float, float]:
        """Parse a position or a size on this design, such as "50%,10mm". `name` is the key to name in an error."""
        return parse_point(name, written, [round(side) for side in self.size], dpi)


def load_design(path: str, page_index: int = 0) -> Design:
    """Load an image, or a page of a PDF. A file that was loaded recently is read again only if it has changed."""
    checked_path = check_path(path)
    version = file_version(path) if os.path.isfile(path) else None
    return _load_cached(checked_path, page_index, version)


@lru_cache(maxsize=8)
def _load_cached(path: str, page_index: int, version: object) -> Design:
    """Load the file. `version` is only part of the cache's key."""
    data = files.read_bytes(path, action="read the image")
    content = page_background_of_file(data, path, page_index)
    dpi = rounded_resolution(content) if isinstance(content, SourceImage) else None
    return Design(content, checksum=zlib.crc32(data) + page_index, size=content.size, dpi=dpi, path=path)


def fill_path_pattern(pattern: str, template_folder: str, get_cell: CellLookup) -> str:
    """Return the path that a pattern such as "photos/{name}.jpg" gives for a row.

    The path must stay inside the folder that the pattern names before its first cell, which is "photos" here.
    """

    def get_file_name(column: str) -> str:
        cell = get_cell(column).strip()
        if not cell:
            raise InvalidValueError(
                f"the cell under {column!r} is empty, so it names no picture", code="empty-picture-cell", column=column
            )
        return cell.replace("\\", "/")

    path = os.path.join(template_folder, fill_plain_pattern(pattern, get_file_name))
    fixed_start, has_cell, _ = fill_plain_pattern(pattern, lambda _: _CELL_MARKER).partition(_CELL_MARKER)
    allowed_folder = os.path.join(template_folder, os.path.dirname(fixed_start))
    if has_cell and not is_within(path, allowed_folder):
        raise InvalidValueError(
            f"{quoted(path)} lies outside {quoted(allowed_folder or os.curdir)}, and a cell cannot lead out of that",
            code="path-outside-folder",
            column=columns_in(pattern)[0],
            path=path,
            details={"folder": allowed_folder or os.curdir},
        )
    return path
