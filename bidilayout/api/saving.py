"""A page as the bytes of a file, and those bytes where the caller wants them."""

import io
import os
from collections.abc import Callable

from ..block.bounds import Frame
from ..page.canvas import Canvas
from ..page.model import Page
from ..raster import encoding
from ..raster.files import image_file
from ..support import files, validate


def canvas_for(format: str, canvas: Canvas) -> Canvas:
    """As the format has it. The layout's (x, y) is at `view.point(x, y)` of this, less the corner of the frame."""
    if format in encoding.ONLY_MODE:
        return canvas.in_mode(encoding.ONLY_MODE[format], format)
    if format in ("SVG", "PDF"):
        return canvas.in_points(format, ("RGB", "RGBA", "CMYK") if format == "PDF" else ("RGB", "RGBA"))
    return canvas


def page_file(page: Page, format: str) -> tuple[bytes, Frame]:
    """In any format of pictures, and the pixels that it shows. The page's canvas came from `canvas_for`."""
    if format == "PDF":
        from ..vector.pdf import to_pdf

        return to_pdf([page := page.grown()]), page.frame
    if format == "SVG":
        from ..vector.svg import to_svg

        return to_svg(page := page.grown()).encode(), page.frame
    return image_file(page, format)


def save(path: object, format: str | None, encoded: Callable[[str], bytes]) -> None:
    """`encoded` gets the format that `format` or else the suffix names."""
    if isinstance(path, str | bytes | os.PathLike):
        name = os.fsdecode(path)
        files.write_atomically(name, encoded(encoding.format_of(name, format)))
    elif hasattr(path, "write"):
        if isinstance(path, io.TextIOBase):
            raise validate.wrong_type("path", path, 'a path or a binary file (mode "wb")')
        path.write(encoded(encoding.format_of(str(getattr(path, "name", "")), format)))
    else:
        raise validate.wrong_type("path", path, "a path or a binary file")
