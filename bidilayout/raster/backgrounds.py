"""The pixels of a page before anything is placed on it. They are made once for all pages that share them."""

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
from .blending import blank, blend_onto, coat_mode, in_mode
from .compositing import composited_layers

_ONE_AT_A_TIME = threading.Lock()  # PDFium has no other way


class Look(NamedTuple):
    """All that the pixels depend on."""

    ground: PageBackground
    size: tuple[int, int]
    color: RGBA | None
    mode: Mode | None
    dpi: float | None


def look_of(page: PageModel) -> Look | None:
    return (
        None
        if page.background is None
        else Look(page.background, page.frame.checked_for_size().size, page.background_color, page.mode, page.dpi)
    )


def bare_part(page: PageModel, part: PixelRect) -> Image.Image:
    """A new image, to be drawn on."""
    if look := look_of(page):
        return background_image(look).crop(part)
    image = blank(part.checked_for_size().size, page.background_color, page.mode)
    if page.dpi:
        image.info["dpi"] = (page.dpi, page.dpi)
    return image


@lru_cache(maxsize=2)
def background_image(look: Look) -> Image.Image:
    """It is shared, so it must be copied before it is drawn on."""
    ground, size, color, mode, dpi = look
    image = ground.decoded() if isinstance(ground, SourceImage) else rasterised(ground, size)
    kept: dict[Any, Any] = {key: image.info[key] for key in ("dpi", "icc_profile") if key in image.info}
    if image.mode in ("1", "L", "LA") and not mode:  # the text may have colours
        image = image.convert("RGBA" if image.mode == "LA" else "RGB")
        kept.pop("icc_profile", None)
    if image.has_transparency_data and color:
        image = Image.alpha_composite(blank(image.size, color, "RGBA"), image.convert("RGBA"))
        image = image.convert("RGB") if color[3] == 255 else image
    image = image.copy() if image.size == size else image.resize(size, Image.Resampling.LANCZOS)
    image.info = kept
    image = in_mode(image, mode or image.mode)
    if dpi:
        image.info["dpi"] = (dpi, dpi)
    return image


def rasterised(page: PdfPage, size: tuple[int, int]) -> Image.Image:
    """Render a PDF's page on a clear ground. It shows what PDF output shows, since both start from one drawing."""
    from ..page.pdf.flattening import field_texts

    page.check_may_be_rendered()
    image = _rendered_by_pdfium(page, size)
    if image.size != size:
        image = image.resize(size, Image.Resampling.LANCZOS)
    zoom = size[0] / page.size[0]
    for text in field_texts(page):
        view = ViewTransform(zoom, text.view.du * zoom, text.view.dv * zoom, text.view.rotation)
        for coat in composited_layers(text.drawing, view, PixelRect(0, 0, *size), coat_mode(image.mode)):
            blend_onto(image, coat.image, (coat.frame.left, coat.frame.top), coat.is_picture)
    return image


def _rendered_by_pdfium(page: PdfPage, size: tuple[int, int]) -> Image.Image:
    from ..page.pdf.flattening import flattened_file
    from ..page.pdf.opening import damaged_pdf_error

    try:
        import pypdfium2
    except ImportError:
        raise InvalidValueError(
            f"pixels of the PDF {quoted(page.path)} need the extra bidilayout[pdf] (pip install pypdfium2). "
            "Writing PDF does not.",
            code="pdf-needs-package",
            path=page.path,
        ) from None
    data = flattened_file(page)
    with _ONE_AT_A_TIME:
        try:
            with contextlib.closing(pypdfium2.PdfDocument(data)) as document:
                shown = document[0]
                scale = min((side - 0.001) / own for side, own in zip(size, shown.get_size()))  # it rounds up
                image: Image.Image = shown.render(scale, fill_color=(255, 255, 255, 0)).to_pil().convert("RGBA")
        except pypdfium2.PdfiumError as error:
            raise damaged_pdf_error(page.path, str(error)) from None
    return image
