"""Renders a page, or a part of it, to a new Pillow image.

The image starts as the page's background. Each item of the page then becomes composited layers, which are blended onto
it in order. In this module `part` is the rectangle of the page's pixels that the image shows.

raster/__init__.py explains the other terms, such as view, frame and composited layer.
"""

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
from .backgrounds import new_background_part
from .blending import blank_image, blend_onto, color_on_background, layer_mode_for
from .compositing import CompositedLayer, colored_bands, composite_bands, composited_layers, image_layers, resize_image
from .coverage import bands_of, coverage_of
from .invisible_text import warn_if_in_background_color, warn_if_lost_in_black_and_white, warn_if_lost_on_bilevel_image

_SMOOTHING_MARGIN = 3  # pixels by which smoothing and rounding may reach beyond an item's bounds


def to_image(page: PageModel) -> Image.Image:
    """Render a whole page. The image's `info["origin"]` is the pixel at which the page's point (0, 0) lies."""
    warn_if_in_background_color(page)
    text = page.items[0] if page.grows_to_ink else None
    # Text that overflows may lie so far out that the image's size must be checked before anything is rasterised.
    if isinstance(text, PlacedText) and text.drawing.has_only_fills and text.block.overflow_at is None:
        image, frame = _render_plain_text(page, text)
    else:
        page = page.grown_to_ink()
        frame = page.frame
        image = render_part(page, frame)
    image.info["origin"] = (-frame.left, -frame.top)
    return image


def _render_plain_text(page: PageModel, text: PlacedText) -> tuple[Image.Image, PixelRect]:
    """Render a page that grows to hold one text, which has only fills. Return the image and the pixels that it shows.

    The masks of the fills already tell where the ink lies, so it need not be measured first.
    """
    layers = text.drawing.ink
    view = page.view_in_pixels(text.view)
    frame = page.frame.checked_for_size()
    if view.bilevel and page.background_color:
        warn_if_lost_in_black_and_white(text.drawing, page.background_color)
    if len(layers) == 1:
        bands = bands_of(layers[0], view)
        frame = frame.grown_to_hold(bands).checked_for_size()
        image = color_on_background(coverage_of(bands, frame), layers[0].color, page.background_color, page.mode)
        if page.dpi:
            image.info["dpi"] = (page.dpi, page.dpi)
        return image, frame
    bands, colors = colored_bands(layers, view, visible=None)
    frame = frame.grown_to_hold(bands)
    image = new_background_part(page, frame)
    _blend_layers(image, frame, composite_bands(bands, colors, layer_mode_for(image.mode)))
    return image, frame


def render_part(page: PageModel, part: PixelRect) -> Image.Image:
    """Return a new image of a part of the page, with its background and all of its items."""
    image = new_background_part(page, part)
    for item in page.items:
        if image.mode == "1" and isinstance(item, PlacedText):
            warn_if_lost_on_bilevel_image(item.drawing, page.view_in_pixels(item.view), image, part)
        _blend_layers(image, part, _item_layers(page, item, part, image.mode))
    return image


def _blend_layers(image: Image.Image, part: PixelRect, layers: Iterator[CompositedLayer]) -> None:
    for layer in layers:
        corner = (layer.frame.left - part.left, layer.frame.top - part.top)
        if layer.cmyk:
            image.paste(layer.cmyk, corner, mask=layer.image)
        else:
            blend_onto(image, layer.image, corner, dither=layer.dither)


def affected_pixels(page: PageModel, item: PageItem) -> PixelRect | None:
    """Return a rectangle outside which the item changes no pixel, or None if it changes none at all."""
    if isinstance(item, StretchedItem):
        square_page = _square_page_of(item, page.zoom)
        square_pixels = affected_pixels(square_page, square_page.items[0])
        bounds = page.from_square(Rect(*square_pixels)) if square_pixels else None
    elif isinstance(item, PlacedText):
        bounds = ink_bounds(item.drawing, page.view_in_pixels(item.view))
    elif isinstance(item, PastedItem):
        bounds = page.view_in_pixels(item.view).rect(item.box)
    else:
        bounds = Rect(*page.pixel_frame_of(item.rect))
    if bounds is None:
        return None
    return page.frame.overlap(enclosing_pixels(grown(bounds, _SMOOTHING_MARGIN)))


def _item_layers(page: PageModel, item: PageItem, part: PixelRect, image_mode: str) -> Iterator[CompositedLayer]:
    """Yield the composited layers that show one item in a part of the page."""
    layer_mode = layer_mode_for(image_mode)
    if isinstance(item, PlacedText):
        visible = part.overlap(page.pixel_frame_of(item.clip_rect)) if item.clip_rect else part
        if visible:
            yield from composited_layers(item.drawing, page.view_in_pixels(item.view), visible, layer_mode)
        return
    if isinstance(item, FilledRect):
        fill = Layer(item.color, stroke=0, glyphs=[], bars=[Bar(item.rect)])
        drawing = Drawing(highlights=[], shadow=None, ink=[fill], color_glyphs=[], images=[], vertical=False)
        yield from composited_layers(drawing, page.view_in_pixels(ViewTransform()), part, layer_mode)
        return
    affected = affected_pixels(page, item)
    visible = affected.overlap(part) if affected else None
    if visible is None:
        return
    if isinstance(item, StretchedItem):
        yield _stretched_layer(page, item, visible)
    elif isinstance(item, ModuleGrid):
        image, rect = _render_module_grid(item, page.zoom)
        yield from image_layers(image, rect, ViewTransform(), part)
    else:
        yield from _pasted_layers(page, item, part, is_page_cmyk=image_mode == "CMYK")


def _render_module_grid(grid: ModuleGrid, zoom: float) -> tuple[Image.Image, Rect]:
    """Return the image of a grid such as a QR code, and the pixels that it fills.

    Every module gets the same whole number of pixels. The pixels that are left over widen the margin around the code.
    """
    left = math.floor(grid.rect.left * zoom + 0.5)
    top = math.floor(grid.rect.top * zoom + 0.5)
    side = round((grid.rect.right - grid.rect.left) * zoom)
    frame = PixelRect(left, top, left + side, top + side).checked_for_size()
    modules_per_side = len(grid.rows)
    module_side = max(side // modules_per_side, 1)
    is_dark = np.frombuffer(b"".join(grid.rows), bool).reshape(modules_per_side, modules_per_side)
    dark_pixels = is_dark.repeat(module_side, axis=0).repeat(module_side, axis=1)
    image_side = max(side, modules_per_side)  # in a small preview the image is larger than the frame, and is reduced
    margin = (image_side - module_side * modules_per_side) // 2
    image = blank_image((image_side, image_side), grid.background, "RGBA")
    image.paste(grid.color, (margin, margin), mask=Image.fromarray(dark_pixels))
    return image, Rect(*frame)


def _square_page_of(item: StretchedItem, zoom: float) -> PageModel:
    """Return the page with square pixels that holds a stretched item's content, at the given zoom."""
    assert isinstance(item.source, PageModel)
    return item.source.at_zoom(zoom)


def _stretched_layer(page: PageModel, item: StretchedItem, part: PixelRect) -> CompositedLayer:
    """Render the item in square pixels, at the finer of the page's two resolutions, and reduce the other axis."""
    x_scale = max(page.stretch, 1)
    y_scale = x_scale / page.stretch
    square_page = _square_page_of(item, page.zoom * x_scale)
    square_part = Rect(part.left * x_scale, part.top * y_scale, part.right * x_scale, part.bottom * y_scale)
    frame = enclosing_pixels(grown(square_part, _SMOOTHING_MARGIN * max(x_scale, y_scale)))
    source_box = ViewTransform(du=-frame.left, dv=-frame.top).rect(square_part)
    image = render_part(square_page, frame).convert("RGBA").resize(part.size, Image.Resampling.HAMMING, source_box)
    return CompositedLayer(part, image, dither=isinstance(square_page.items[0], PastedItem))


def _pasted_layers(
    page: PageModel, item: PastedItem, part: PixelRect, *, is_page_cmyk: bool
) -> Iterator[CompositedLayer]:
    """Yield the layer of a pasted image or page. A CMYK image on a CMYK page keeps its exact inks."""
    view = page.view_in_pixels(item.view)
    width, height = (max(round(side * view.scale), 1) for side in item.size)
    frame = PixelRect(0, 0, width, height).checked_for_size()
    if isinstance(item.source, SourceImage):
        image = item.source.decoded()
    else:
        image = _render_pasted_page(item.source, item.source_rect, frame.size, is_target_cmyk=is_page_cmyk)
    if not (is_page_cmyk and image.mode == "CMYK"):
        yield from _place_pasted_image(without_cmyk(image), item, view, frame, part)
        return
    # Only RGBA images can be rounded and rotated, so the four inks go through those steps as two images.
    cyan, magenta, yellow, black = image.split()
    color_layers = _place_pasted_image(Image.merge("RGB", (cyan, magenta, yellow)), item, view, frame, part)
    black_layers = _place_pasted_image(black, item, view, frame, part)
    for color_layer, black_layer in zip(color_layers, black_layers, strict=True):
        inks = (*color_layer.image.split()[:3], black_layer.image.getchannel(0))
        yield color_layer._replace(cmyk=Image.merge("CMYK", inks))


def _render_pasted_page(
    source: PageModel, source_rect: Rect, size: tuple[int, int], *, is_target_cmyk: bool
) -> Image.Image:
    """Render the area `source_rect` of a page, at the zoom that gives it the width of `size`."""
    width, height = size
    page = source.at_zoom(width / (source_rect.right - source_rect.left))
    has_opaque_color = page.background_color is not None and page.background_color[3] == 255
    if is_target_cmyk and has_opaque_color and _has_cmyk_image(page):
        page = replace(page, mode=page.mode or "CMYK")
    left = round(source_rect.left * page.zoom)
    top = round(source_rect.top * page.zoom)
    part = page.frame.overlap((left, top, left + width, top + round(height * page.stretch)))
    return render_part(page, part or page.frame)


def _has_cmyk_image(page: PageModel) -> bool:
    """Tell whether something in CMYK is pasted on the page, directly or within another pasted page."""
    sources = [item.source for item in page.items if isinstance(item, PastedItem)]
    return any(
        source.mode == "CMYK" or (isinstance(source, PageModel) and _has_cmyk_image(source)) for source in sources
    )


def _place_pasted_image(
    image: Image.Image, item: PastedItem, view: ViewTransform, frame: PixelRect, part: PixelRect
) -> Iterator[CompositedLayer]:
    """Resize a pasted image to `frame`, round its corners, and move it to its place in `part` of the page."""
    image = resize_image(image.convert("RGBA"), frame.size)
    if item.radius:
        image = _round_corners(image, item.radius * view.scale)
    placement = ViewTransform(du=math.floor(view.du + 0.5), dv=math.floor(view.dv + 0.5), rotation=view.rotation)
    yield from image_layers(image, Rect(*frame), placement, part)


def _round_corners(image: Image.Image, radius: float) -> Image.Image:
    """Return a copy of an RGBA image that is transparent outside its rounded corners."""
    frame = PixelRect(0, 0, *image.size)
    radius = min(radius, min(image.size) / 2)
    shape = Layer(BLACK, stroke=0, glyphs=[], bars=[Bar(Rect(*frame), radii=(radius,) * 4)])
    coverage = coverage_of(bands_of(shape, ViewTransform(), frame), frame)
    alpha = (coverage.astype(np.uint16) * np.asarray(image.getchannel("A")) + 127) // 255
    rounded = image.copy()
    rounded.putalpha(Image.fromarray(alpha.astype(np.uint8)))
    return rounded
