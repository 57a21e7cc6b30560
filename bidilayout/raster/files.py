"""A page as an image file."""

from dataclasses import replace

from ..block.bounds import Frame
from ..page.model import Page, Text
from ..page.pictures import Picture
from ..support.pictures import is_opaque
from . import encoding
from .grounds import ground_image, look_of
from .images import to_image
from .png import text_png


def _in_mode_for(page: Page, format: str) -> Page:
    """Return the page in RGB if only its background image makes it CMYK, and the format has no CMYK."""
    is_on_cmyk = isinstance(page.ground, Picture) and page.ground.mode == "CMYK"
    if is_on_cmyk and page.mode is None and format not in encoding.WITH_CMYK:
        return replace(page, mode="RGB")
    return page


def check_fits(page: Page, format: str) -> None:
    """Raises if the format cannot hold it, whatever is placed on it."""
    if look := look_of(_in_mode_for(page, format)):
        ground = ground_image(look)
        encoding.check_fits(format, page.frame, format == "PNG" or is_opaque(ground), ground.mode)
    else:
        has_alpha = not page.color or page.color[3] < 255 or (page.size is None and page.mode in ("RGBA", "LA"))
        encoding.check_fits(format, page.frame, not has_alpha, page.mode)


def image_file(page: Page, format: str) -> tuple[bytes, Frame]:
    """And the pixels that it shows."""
    check_fits(page, format)
    page = _in_mode_for(page, format)
    if format == "PNG" and (look := look_of(page)):
        from .strips import page_png

        return page_png(page, look), page.frame
    image = to_image(page)
    x, y = image.info["origin"]
    drawings = [item.drawing for item in page.items if isinstance(item, Text)]
    is_plain = format == "PNG" and len(drawings) == len(page.items)
    data = (is_plain and text_png(image, drawings, page.zoom)) or encoding.pixels_as(image, format)
    return data, Frame(-x, -y, image.width - x, image.height - y)
