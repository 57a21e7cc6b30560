"""Renders the background of a page: its colour, image or PDF page, before any item is placed on it.

The cards of a batch usually share one background, so its pixels are made once and cached.

raster/__init__.py explains the other terms, such as view, frame and composited layer.
"""

import contextlib
import threading
from functools import lru_cache
from typing import Any, NamedTuple

from PIL import Image

from ..block.bounds import PixelRect, ViewTransform
from ..page.model import PageBackground, PageModel
from ..page.output_settings import Mode
from ..page.pdf.page_info import PdfPage
from ..page.source_images import SourceImage
from ..request.colors import RGBA
from ..support.errors import InvalidValueError
from ..support.escaping import quoted
from .blending import blank_image, blend_onto, convert_to_mode, layer_mode_for
from .compositing import composited_layers

_PDFIUM_LOCK = threading.Lock()  # PDFium must not be used by two threads at once
_ROUNDING_ALLOWANCE = 0.001  # pixels; PDFium rounds a size up, so we ask for slightly less than we want


class BackgroundSpec(NamedTuple):
    """Everything on which the pixels of a background image depend. It is the key of their cache."""

    source: PageBackground
    size: tuple[int, int]
    color: RGBA | None  # shows through where the source is transparent
    mode: Mode | None
    dpi: float | None


def background_spec_of(page: PageModel) -> BackgroundSpec | None:
    """Describe the page's background image or PDF, or return None if it has neither."""
    if page.background is None:
        return None
    size = page.frame.checked_for_size().size
    return BackgroundSpec(page.background, size, page.background_color, page.mode, page.dpi)


def new_background_part(page: PageModel, part: PixelRect) -> Image.Image:
    """Return a part of the page's background as a new image, on which the caller may draw."""
    if spec := background_spec_of(page):
        return background_image(spec).crop(part)
    image = blank_image(part.checked_for_size().size, page.background_color, page.mode)
    if page.dpi:
        image.info["dpi"] = (page.dpi, page.dpi)
    return image


@lru_cache(maxsize=2)
def background_image(spec: BackgroundSpec) -> Image.Image:
    """Return the pixels of a background. The image is shared, so copy it before drawing on it."""
    source, size, color, mode, dpi = spec
    image = source.decoded() if isinstance(source, SourceImage) else rasterise_pdf_page(source, size)
    metadata: dict[Any, Any] = {key: image.info[key] for key in ("dpi", "icc_profile") if key in image.info}
    if image.mode in ("1", "L", "LA") and not mode:  # the text that is drawn on it may have colours
        image = image.convert("RGBA" if image.mode == "LA" else "RGB")
        metadata.pop("icc_profile", None)
    if image.has_transparency_data and color:
        image = Image.alpha_composite(blank_image(image.size, color, "RGBA"), image.convert("RGBA"))
        if color[3] == 255:
            image = image.convert("RGB")
    image = image.copy() if image.size == size else image.resize(size, Image.Resampling.LANCZOS)
    image.info = metadata
    image = convert_to_mode(image, mode or image.mode)
    if dpi:
        image.info["dpi"] = (dpi, dpi)
    return image


def rasterise_pdf_page(page: PdfPage, size: tuple[int, int]) -> Image.Image:
    """Render a page of a PDF to an RGBA image, which is transparent where the page is empty.

    The image shows the same as PDF output does, because both start from the same flattened page.
    """
    from ..page.pdf.flattening import field_texts

    page.check_may_be_rendered()
    image = _render_with_pdfium(page, size)
    if image.size != size:
        image = image.resize(size, Image.Resampling.LANCZOS)
    # We draw the values of those form fields for which the file holds no drawing.
    zoom = size[0] / page.size[0]
    for text in field_texts(page):
        view = ViewTransform(zoom, text.view.du * zoom, text.view.dv * zoom, text.view.rotation)
        for layer in composited_layers(text.drawing, view, PixelRect(0, 0, *size), layer_mode_for(image.mode)):
            blend_onto(image, layer.image, (layer.frame.left, layer.frame.top), dither=layer.dither)
    return image


def _render_with_pdfium(page: PdfPage, size: tuple[int, int]) -> Image.Image:
    """Render the flattened page in its true proportions, as large as fits into `size`."""
    from ..page.pdf.flattening import flattened_file
    from ..page.pdf.opening import damaged_pdf_error

    try:
        import pypdfium2
    except ImportError:
        raise InvalidValueError(
            f"drawing the PDF {quoted(page.path)} as an image needs the extra bidilayout[pdf] (pip install pypdfium2). "
            "You can save the result as a PDF without it.",
            code="pdf-needs-package",
            path=page.path,
        ) from None
    data = flattened_file(page)
    with _PDFIUM_LOCK:
        try:
            with contextlib.closing(pypdfium2.PdfDocument(data)) as document:
                pdfium_page = document[0]
                sides = zip(size, pdfium_page.get_size())
                scale = min((pixels - _ROUNDING_ALLOWANCE) / points for pixels, points in sides)
                bitmap = pdfium_page.render(scale, fill_color=(255, 255, 255, 0))
                image: Image.Image = bitmap.to_pil().convert("RGBA")
        except pypdfium2.PdfiumError as error:
            raise damaged_pdf_error(page.path, str(error)) from None
    return image
