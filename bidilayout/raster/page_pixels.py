"""A page as a new Pillow image."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from PIL import Image

from ..block.bounds import PixelRect, ViewTransform, enclosing_pixels, ink_bounds
from ..block.drawing_steps import Bar, Drawing, Layer
from ..block.rect import Rect, grown
from ..page.model import FilledRect, ModuleGrid, PageItem, PageModel, PastedItem, PlacedText, StretchedItem
from ..page.source_images import SourceImage
from ..request.colors import BLACK
from ..support.image_loading import without_cmyk
from .backgrounds import bare_part
from .blending import blank, blend_onto, coat_mode, on_background
from .compositing import CompositedLayer, coats_of_bands, colored_bands, composited_layers, picture_coats, resized
from .coverage import bands_of, coverage_of
from .invisible_text import warn_if_in_background_color, warn_if_too_faint, warn_if_unseen

_REACH = 3  # pixels by which smoothing and rounding may pass an item's bounds


def to_image(page: PageModel) -> Image.Image:
    warn_if_in_background_color(page)
    text = page.items[0] if page.grows_to_ink else None
    # Ink that overflows may lie so far out that the frame must be checked before anything is rasterised.
    if isinstance(text, PlacedText) and text.drawing.has_only_fills and text.block.overflow_at is None:
        image, frame = _grown_by_masks(page, text)
    else:
        page = page.grown_to_ink()
        image = painted(page, frame := page.frame)
    image.info["origin"] = (-frame.left, -frame.top)
    return image


def _grown_by_masks(page: PageModel, text: PlacedText) -> tuple[Image.Image, PixelRect]:
    """The masks of fills show where their ink lies, which spares measuring it."""
    layers, view, frame = text.drawing.ink, page.view_in_pixels(text.view), page.frame.checked_for_size()
    if view.bilevel and page.background_color:
        warn_if_too_faint(text.drawing, page.background_color)
    if len(layers) == 1:
        bands = bands_of(layers[0], view)
        frame = frame.grown_to_hold(bands).checked_for_size()
        image = on_background(coverage_of(bands, frame), layers[0].color, page.background_color, page.mode)
        if page.dpi:
            image.info["dpi"] = (page.dpi, page.dpi)
        return image, frame
    bands, colors = colored_bands(layers, view, None)
    image = bare_part(page, frame := frame.grown_to_hold(bands))
    _lay_all(image, frame, coats_of_bands(bands, colors, coat_mode(image.mode)))
    return image, frame


def painted(page: PageModel, part: PixelRect) -> Image.Image:
    image = bare_part(page, part)
    for item in page.items:
        if image.mode == "1" and isinstance(item, PlacedText):
            warn_if_unseen(item.drawing, page.view_in_pixels(item.view), image, part)
        _lay_all(image, part, _coats_of(page, item, part, image.mode))
    return image


def _lay_all(image: Image.Image, part: PixelRect, all_coats: Iterator[CompositedLayer]) -> None:
    for coat in all_coats:
        corner = (coat.frame.left - part.left, coat.frame.top - part.top)
        if coat.inks:
            image.paste(coat.inks, corner, coat.image)
        else:
            blend_onto(image, coat.image, corner, coat.is_picture)


def reach_of(page: PageModel, item: PageItem) -> PixelRect | None:
    """No pixel outside it is touched."""
    if isinstance(item, StretchedItem):
        layer = _layer_of(item, page.zoom)
        reach = reach_of(layer, layer.items[0])
        rect = page.from_square(Rect(*reach)) if reach else None
    elif isinstance(item, PlacedText):
        rect = ink_bounds(item.drawing, page.view_in_pixels(item.view))
    else:
        rect = (
            page.view_in_pixels(item.view).rect(item.box)
            if isinstance(item, PastedItem)
            else Rect(*page.pixel_frame_of(item.rect))
        )
    return page.frame.overlap(enclosing_pixels(grown(rect, _REACH))) if rect else None


def _coats_of(page: PageModel, item: PageItem, part: PixelRect, page_mode: str) -> Iterator[CompositedLayer]:
    mode = coat_mode(page_mode)
    if isinstance(item, PlacedText):
        if visible := part.overlap(page.pixel_frame_of(item.clip_rect)) if item.clip_rect else part:
            yield from composited_layers(item.drawing, page.view_in_pixels(item.view), visible, mode)
    elif isinstance(item, FilledRect):
        bar = Drawing([], None, [Layer(item.color, 0, [], [Bar(item.rect)])], [], [], False)
        yield from composited_layers(bar, page.view_in_pixels(ViewTransform()), part, mode)
    elif (reach := reach_of(page, item)) and reach.overlap(part):
        if isinstance(item, StretchedItem):
            yield _stretched(page, item, reach.overlap(part) or reach)
        elif isinstance(item, ModuleGrid):
            image, rect = _modules(item, page.zoom)
            yield from picture_coats(image, rect, ViewTransform(), part)
        else:
            yield from _pasted(page, item, part, keeps_inks=page_mode == "CMYK")


def _modules(item: ModuleGrid, zoom: float) -> tuple[Image.Image, Rect]:
    """Each cell takes the same whole number of pixels. What is left over widens the quiet zone."""
    left, top = (math.floor(edge * zoom + 0.5) for edge in item.rect[:2])
    side, count = round((item.rect.right - item.rect.left) * zoom), len(item.rows)
    frame, step = PixelRect(left, top, left + side, top + side).checked_for_size(), max(side // count, 1)
    dark = np.frombuffer(b"".join(item.rows), bool).reshape(count, count).repeat(step, 0).repeat(step, 1)
    side = max(side, count)  # in a small preview, the code is scaled down
    image, margin = blank((side, side), item.background, "RGBA"), (side - step * count) // 2
    image.paste(item.color, (margin, margin), Image.fromarray(dark))
    return image, Rect(*frame)


def _layer_of(item: StretchedItem, zoom: float) -> PageModel:
    assert isinstance(item.source, PageModel)
    return item.source.at_zoom(zoom)


def _stretched(page: PageModel, item: StretchedItem, part: PixelRect) -> CompositedLayer:
    """Paint the item in square pixels, at the finer of the page's two resolutions, and reduce the other axis."""
    across = max(page.stretch, 1)
    down = across / page.stretch
    layer = _layer_of(item, page.zoom * across)
    exact = Rect(part.left * across, part.top * down, part.right * across, part.bottom * down)
    frame = enclosing_pixels(grown(exact, _REACH * max(across, down)))
    box = ViewTransform(1, -frame.left, -frame.top).rect(exact)
    image = painted(layer, frame).convert("RGBA").resize(part.size, Image.Resampling.HAMMING, box)
    return CompositedLayer(part, image, is_picture=isinstance(layer.items[0], PastedItem))


def _pasted(page: PageModel, item: PastedItem, part: PixelRect, *, keeps_inks: bool) -> Iterator[CompositedLayer]:
    view = page.view_in_pixels(item.view)
    width, height = item.size
    frame = PixelRect(0, 0, max(round(width * view.scale), 1), max(round(height * view.scale), 1)).checked_for_size()
    if isinstance(item.source, SourceImage):
        image = item.source.decoded()
    else:
        inner = item.source.at_zoom(frame.right / (item.source_rect.right - item.source_rect.left))
        if keeps_inks and inner.background_color and inner.background_color[3] == 255 and _has_cmyk_image(inner):
            inner = replace(inner, mode=inner.mode or "CMYK")
        left, top = (round(edge * inner.zoom) for edge in item.source_rect[:2])
        rows = round(frame.bottom * inner.stretch)
        shown = inner.frame.overlap((left, top, left + frame.right, top + rows)) or inner.frame
        image = painted(inner, shown)
    if not (keeps_inks and image.mode == "CMYK"):
        yield from _placed(without_cmyk(image), item, view, frame, part)
        return
    # Only RGBA images can be rounded and rotated, so the four inks go through those steps as two images.
    cyan, magenta, yellow, black = image.split()
    colored = _placed(Image.merge("RGB", (cyan, magenta, yellow)), item, view, frame, part)
    for colored_coat, black_coat in zip(colored, _placed(black, item, view, frame, part), strict=True):
        inks = Image.merge("CMYK", (*colored_coat.image.split()[:3], black_coat.image.getchannel(0)))
        yield colored_coat._replace(inks=inks)


def _has_cmyk_image(page: PageModel) -> bool:
    sources = [item.source for item in page.items if isinstance(item, PastedItem)]
    return any(
        source.mode == "CMYK" or (isinstance(source, PageModel) and _has_cmyk_image(source)) for source in sources
    )


def _placed(
    image: Image.Image, item: PastedItem, view: ViewTransform, frame: PixelRect, part: PixelRect
) -> Iterator[CompositedLayer]:
    """Resize a pasted image to `frame`, round its corners, and move it to its place in `part` of the page."""
    image = resized(image.convert("RGBA"), frame.size)
    if item.radius:
        image = _rounded(image, item.radius * view.scale)
    corner = ViewTransform(1, math.floor(view.du + 0.5), math.floor(view.dv + 0.5), view.rotation)
    yield from picture_coats(image, Rect(*frame), corner, part)


def _rounded(image: Image.Image, radius: float) -> Image.Image:
    frame = PixelRect(0, 0, *image.size)
    shape = Layer(BLACK, 0, [], [Bar(Rect(*frame), radii=(min(radius, min(image.size) / 2),) * 4)])
    alpha = coverage_of(bands_of(shape, ViewTransform(), frame), frame).astype(np.uint16) * np.asarray(
        image.getchannel("A")
    )
    image = image.copy()
    image.putalpha(Image.fromarray(((alpha + 127) // 255).astype(np.uint8)))
    return image
