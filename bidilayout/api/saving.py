"""Encoding a page in a file format, and writing the bytes to the caller's path or open file."""

import io
import os
from collections.abc import Callable, Iterable

from ..block.bounds import PixelRect
from ..page.model import PageModel
from ..page.output_settings import Mode, OutputSettings
from ..raster import image_formats
from ..raster.page_encoding import encode_raster_page
from ..support import files, validate
from ..support.errors import InvalidValueError

_VECTOR_FORMAT_MODES: dict[str, tuple[Mode, ...]] = {"SVG": ("RGB", "RGBA"), "PDF": ("RGB", "RGBA", "CMYK")}


def settings_for_format(format: str, settings: OutputSettings) -> OutputSettings:
    """Return the settings with the mode and the scale that a file format needs, or raise an error if they conflict.

    In the file, the layout's point (x, y) lies at `view.point(x, y)` of the result, minus the page frame's corner.
    """
    if format in image_formats.REQUIRED_MODES:
        return settings.with_required_mode(image_formats.REQUIRED_MODES[format], format)
    if format in _VECTOR_FORMAT_MODES:
        return settings.for_vector_format(format, _VECTOR_FORMAT_MODES[format])
    return settings


def encode_page(page: PageModel, format: str, title: str | None = None) -> tuple[bytes, PixelRect]:
    """Encode the page as PDF, SVG or an image. Return the bytes, and the rectangle of pixels that they show.

    The page must have been made with the result of `settings_for_format`. Only a PDF can have a `title`.
    """
    if format == "PDF":
        from ..vector.pdf import to_pdf

        page = page.grown_to_ink()
        return to_pdf([page], title=title), page.frame
    if title is not None:
        raise InvalidValueError(f"title can only be given for PDF, not for {format}", key="title")
    if format == "SVG":
        from ..vector.svg import to_svg

        page = page.grown_to_ink()
        return to_svg(page).encode(), page.frame
    return encode_raster_page(page, format)


def save(path: object, format: str | None, encode: Callable[[str], bytes | Iterable[bytes]]) -> None:
    """Write a file to a path or to an open binary file.

    `encode` returns the file's bytes, whole or in parts. Its argument is the format that `format`, or else the file's
    suffix, names.
    """
    if isinstance(path, str | bytes | os.PathLike):
        file_name = os.fsdecode(path)
        data = encode(image_formats.output_format_of(file_name, format))
        files.write_atomically(file_name, data)
    elif hasattr(path, "write"):
        if isinstance(path, io.TextIOBase):
            raise validate.wrong_type("path", path, 'a path or a binary file (mode "wb")')
        file_name = str(getattr(path, "name", ""))
        files.write_when_complete(path, encode(image_formats.output_format_of(file_name, format)))
    else:
        raise validate.wrong_type("path", path, "a path or a binary file")
