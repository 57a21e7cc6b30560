"""Encodes a page as a raster image file, with the writer that suits it best: one of our two for PNG, or Pillow's."""

from dataclasses import replace

from ..block.bounds import PixelRect
from ..page.model import PageModel, PlacedText
from ..page.source_images import SourceImage
from ..support.image_loading import is_opaque
from .backgrounds import background_image, background_spec_of
from .image_formats import FORMATS_WITH_CMYK, check_format_holds, encode_pixels
from .page_pixels import to_image
from .png import encode_text_png


def encode_raster_page(page: PageModel, format: str) -> tuple[bytes, PixelRect]:
    """Encode the page. Return the bytes of the file, and the rectangle of the page's pixels that it shows."""
    check_format_holds_page(page, format)
    page = _without_unsupported_cmyk(page, format)
    if format == "PNG" and (spec := background_spec_of(page)):
        from .png_strips import encode_png_on_background

        return encode_png_on_background(page, spec), page.frame
    image = to_image(page)
    x, y = image.info["origin"]
    frame = PixelRect(-x, -y, image.width - x, image.height - y)
    drawings = [item.drawing for item in page.items if isinstance(item, PlacedText)]
    has_only_text = len(drawings) == len(page.items)
    if format == "PNG" and has_only_text and (png := encode_text_png(image, drawings, page.zoom)):
        return png, frame
    return encode_pixels(image, format), frame


def check_format_holds_page(page: PageModel, format: str) -> None:
    """Raise an error if the format cannot hold the page's size, background or mode. Its items are not considered."""
    if spec := background_spec_of(_without_unsupported_cmyk(page, format)):
        background = background_image(spec)
        # PNG holds transparency, so for it the pixels need not be examined.
        check_format_holds(format, page.frame, is_opaque=format == "PNG" or is_opaque(background), mode=background.mode)
    else:
        has_opaque_color = page.background_color is not None and page.background_color[3] == 255
        asks_for_alpha = page.size is None and page.mode in ("RGBA", "LA")
        check_format_holds(format, page.frame, is_opaque=has_opaque_color and not asks_for_alpha, mode=page.mode)


def _without_unsupported_cmyk(page: PageModel, format: str) -> PageModel:
    """Return the page in RGB if only its background image makes it CMYK, and the format has no CMYK."""
    has_cmyk_background = isinstance(page.background, SourceImage) and page.background.mode == "CMYK"
    if has_cmyk_background and page.mode is None and format not in FORMATS_WITH_CMYK:
        return replace(page, mode="RGB")
    return page
