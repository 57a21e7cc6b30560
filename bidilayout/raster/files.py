"""A page as an image file."""

from ..block.bounds import Frame
from ..page.model import Page, Text
from ..support.pictures import is_opaque
from . import encoding
from .grounds import ground_image, look_of
from .images import to_image
from .png import text_png


def check_fits(page: Page, format: str) -> None:
    """Raises if the format cannot hold it, whatever is placed on it."""
    if look := look_of(page):
        ground = ground_image(look)
        encoding.check_fits(format, page.frame, format == "PNG" or is_opaque(ground), ground.mode)
    else:
        has_alpha = not page.color or page.color[3] < 255 or (page.size is None and page.mode in ("RGBA", "LA"))
        encoding.check_fits(format, page.frame, not has_alpha, page.mode)


def image_file(page: Page, format: str) -> tuple[bytes, Frame]:
    """And the pixels that it shows."""
    check_fits(page, format)
    if format == "PNG" and (look := look_of(page)):
        from .strips import page_png

        return page_png(page, look), page.frame
    image = to_image(page)
    x, y = image.info["origin"]
    drawings = [item.drawing for item in page.items if isinstance(item, Text)]
    is_plain = format == "PNG" and len(drawings) == len(page.items)
    data = (is_plain and text_png(image, drawings, page.zoom)) or encoding.pixels_as(image, format)
    return data, Frame(-x, -y, image.width - x, image.height - y)
