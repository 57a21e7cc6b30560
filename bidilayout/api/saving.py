"""A page as the bytes of a file."""

from ..page.bounds import Frame
from ..page.page import Page
from ..page.steps import Drawing
from ..raster import encoding
from ..raster.canvas import Canvas
from ..raster.images import to_image


def picture_file(page: Page, drawing: Drawing, format: str, canvas: Canvas) -> tuple[bytes, Frame]:
    """One picture in any format, and the part of the layout's plane that it shows."""
    if format == "PDF":
        from ..vector.pdf import to_pdf

        return to_pdf(page, canvas, None, 0), canvas.frame(page, drawing)
    if format == "SVG":
        from ..vector.svg import to_svg

        frame = canvas.frame(page, drawing)
        return to_svg(drawing, page.text, canvas, frame).encode(), frame
    encoding.check_fits(format, canvas.padded(*page.box_size), canvas.is_opaque)
    image = to_image(page, drawing, canvas)
    x, y = image.info["origin"]
    return encoding.encode(image, format, drawing.is_flat), Frame(-x, -y, image.width - x, image.height - y)
