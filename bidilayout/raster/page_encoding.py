"""A page as an image file."""

from dataclasses import replace

from ..block.bounds import PixelRect
from ..page.model import PageModel, PlacedText
from ..page.source_images import SourceImage
from ..support.image_loading import is_opaque
from . import image_formats
from .backgrounds import background_image, look_of
from .page_pixels import to_image
from .png import text_png


def _in_mode_for(page: PageModel, format: str) -> PageModel:
    """Return the page in RGB if only its background image makes it CMYK, and the format has no CMYK."""
    is_on_cmyk = isinstance(page.background, SourceImage) and page.background.mode == "CMYK"
    if is_on_cmyk and page.mode is None and format not in image_formats.WITH_CMYK:
        return replace(page, mode="RGB")
    return page


def check_format_holds_page(page: PageModel, format: str) -> None:
    """Raises if the format cannot hold it, whatever is placed on it."""
    if look := look_of(_in_mode_for(page, format)):
        ground = background_image(look)
        image_formats.check_fits(format, page.frame, format == "PNG" or is_opaque(ground), ground.mode)
    else:
        has_alpha = (
            not page.background_color
            or page.background_color[3] < 255
            or (page.size is None and page.mode in ("RGBA", "LA"))
        )
        image_formats.check_fits(format, page.frame, not has_alpha, page.mode)


def encode_raster_page(page: PageModel, format: str) -> tuple[bytes, PixelRect]:
    """And the pixels that it shows."""
    check_format_holds_page(page, format)
    page = _in_mode_for(page, format)
    if format == "PNG" and (look := look_of(page)):
        from .png_strips import page_png

        return page_png(page, look), page.frame
    image = to_image(page)
    x, y = image.info["origin"]
    drawings = [item.drawing for item in page.items if isinstance(item, PlacedText)]
    is_plain = format == "PNG" and len(drawings) == len(page.items)
    data = (is_plain and text_png(image, drawings, page.zoom)) or image_formats.pixels_as(image, format)
    return data, PixelRect(-x, -y, image.width - x, image.height - y)
