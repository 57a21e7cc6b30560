"""A page as the bytes of a file, and those bytes where the caller wants them."""

import io
import os
from collections.abc import Callable

from ..block.bounds import PixelRect
from ..page.model import PageModel
from ..page.output_settings import OutputSettings
from ..raster import image_formats
from ..raster.page_encoding import encode_raster_page
from ..support import files, validate


def settings_for_format(format: str, canvas: OutputSettings) -> OutputSettings:
    """As the format has it. The layout's (x, y) is at `view.point(x, y)` of this, less the corner of the frame."""
    if format in image_formats.REQUIRED_MODES:
        return canvas.in_mode(image_formats.REQUIRED_MODES[format], format)
    if format in ("SVG", "PDF"):
        return canvas.in_points(format, ("RGB", "RGBA", "CMYK") if format == "PDF" else ("RGB", "RGBA"))
    return canvas


def encode_page(page: PageModel, format: str) -> tuple[bytes, PixelRect]:
    """In any format of pictures, and the pixels that it shows. The page's canvas came from `canvas_for`."""
    if format == "PDF":
        from ..vector.pdf import to_pdf

        return to_pdf([page := page.grown_to_ink()]), page.frame
    if format == "SVG":
        from ..vector.svg import to_svg

        return to_svg(page := page.grown_to_ink()).encode(), page.frame
    return encode_raster_page(page, format)


def save(path: object, format: str | None, encoded: Callable[[str], bytes]) -> None:
    """`encoded` gets the format that `format` or else the suffix names."""
    if isinstance(path, str | bytes | os.PathLike):
        name = os.fsdecode(path)
        files.write_atomically(name, encoded(image_formats.output_format_of(name, format)))
    elif hasattr(path, "write"):
        if isinstance(path, io.TextIOBase):
            raise validate.wrong_type("path", path, 'a path or a binary file (mode "wb")')
        path.write(encoded(image_formats.output_format_of(str(getattr(path, "name", "")), format)))
    else:
        raise validate.wrong_type("path", path, "a path or a binary file")
