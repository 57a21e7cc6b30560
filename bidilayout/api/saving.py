"""A block as the bytes of a file."""

from ..block.block import Block
from ..block.bounds import Frame
from ..block.steps import Drawing
from ..page.canvas import Canvas
from ..raster import encoding
from ..raster.images import to_image
from ..raster.png import text_png


def canvas_for(format: str, canvas: Canvas) -> Canvas:
    """As the format has it. The layout's (x, y) is at `view.point(x, y)` of this, less the corner of the frame."""
    if format in encoding.ONLY_MODE:
        return canvas.in_mode(encoding.ONLY_MODE[format], format)
    if format in ("SVG", "PDF"):
        return canvas.in_points(format, ("RGB", "RGBA", "CMYK") if format == "PDF" else ("RGB", "RGBA"))
    return canvas


def picture_file(block: Block, drawing: Drawing, format: str, canvas: Canvas) -> tuple[bytes, Frame]:
    """One picture in any format, and the pixels that it shows. `canvas` comes from `canvas_for`."""
    if format == "PDF":
        from ..vector.pdf import single_sheet, to_pdf

        sheet = single_sheet(block, drawing, canvas)
        return to_pdf(block, canvas, [sheet]), sheet.frame
    if format == "SVG":
        from ..vector.svg import to_svg

        frame = canvas.frame(block, drawing)
        return to_svg(drawing, block.text, canvas, frame).encode(), frame
    is_opaque = canvas.is_opaque and canvas.mode not in ("RGBA", "LA")
    encoding.check_fits(format, canvas.padded(*block.box_size), is_opaque, canvas.mode)
    image = to_image(block, drawing, canvas)
    x, y = image.info["origin"]
    data = (format == "PNG" and text_png(image, [drawing], canvas.scale)) or encoding.encode(image, format)
    return data, Frame(-x, -y, image.width - x, image.height - y)
