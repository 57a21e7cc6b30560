"""Building pages and their items from what callers give: a size or a background, a text, and images to paste.

A `view` is the transform from a layout to pixels (see block/bounds.py).
"""

import os
from dataclasses import replace

from PIL import Image

from ..block.anchors import SHARES_ACROSS, SHARES_DOWN, parse_anchor, rotation_of_angle
from ..block.bending import bend_drawing, bent_bounds, circle_for
from ..block.block import Block
from ..block.bounds import PixelRect, ViewTransform, enclosing_pixels, ink_bounds
from ..block.circle import Circle
from ..block.drawing_steps import Drawing
from ..block.rect import Rect, overlap
from ..support import files, validate
from ..support.errors import InvalidValueError, LimitError, warn
from .bleed import print_boxes_of
from .model import Nesting, PageBackground, PageModel, PastedItem, PlacedText
from .output_settings import POINTS_PER_INCH, OutputSettings, check_output_settings
from .pdf.page_info import PdfPage, is_pdf
from .source_images import PRINT_DPI, SourceImage, check_decodes, crop_and_reduce, source_image_of, source_image_of_file

FITS = ("contain", "cover")
_MAX_NESTING = Nesting(depth=64, pages=5_000, items=1_000_000)
_IDENTITY = ViewTransform()
Size = tuple[float, float]


def load_page_background(image: object, index: int = 0, name: str = "image") -> PageBackground:
    """Load a Pillow image, an image file, or page `index` of a PDF. `name` is the argument's name, for errors."""
    if isinstance(image, Image.Image):
        if not image.width or not image.height:
            raise InvalidValueError(
                f"{name} has no pixels: it is {image.width} by {image.height}",
                code="empty-image",
                key=name,
                details={"width": image.width, "height": image.height},
            )
        return source_image_of(image)
    if not isinstance(image, str | os.PathLike):
        raise validate.wrong_type(name, image, "a PIL image, or the path of an image or a PDF")
    path = os.fsdecode(image)
    data = files.read_bytes(path, action="read the image")
    return page_background_of_file(data, path, index)


def page_background_of_file(data: bytes, path: str, index: int = 0) -> PageBackground:
    """Return the image, or page `index` of the PDF, that a file's bytes hold."""
    if is_pdf(data):
        from .pdf.opening import read_pdf_page

        return read_pdf_page(data, path, index)
    if index:
        raise InvalidValueError(
            f"{os.path.basename(path)!r} is not a PDF, so it has only one page",
            code="index-needs-pdf",
            key="index",
            path=path,
        )
    return source_image_of_file(data, path)


def rounded_resolution(image: SourceImage) -> Size | None:
    """Return the horizontal and vertical dots per inch. They are rounded, since PNG stores 300 as 299.9994."""
    return (round(image.dpi[0], 1), round(image.dpi[1], 1)) if image.dpi else None


def blank_page(
    size_or_background: Size | PageBackground, settings: OutputSettings, has_color: bool = True
) -> PageModel:
    """Return a page without items, of a size in points or on a background.

    `has_color` says whether the caller chose the background colour. If not, the transparent parts of a background
    image stay transparent, provided that the mode allows it.
    """
    if isinstance(size_or_background, SourceImage):
        return _page_on_image(size_or_background, settings, has_color=has_color)
    size = size_or_background.size if isinstance(size_or_background, PdfPage) else size_or_background
    pixel_width, pixel_height = (max(round(side * settings.scale), 1) for side in size)
    page = PageModel(
        frame=PixelRect(0, 0, pixel_width, pixel_height),
        zoom=settings.scale,
        points_per_unit=(settings.points_per_unit, settings.points_per_unit),
        background_color=settings.background,
        mode=settings.mode,
        dpi=settings.dpi,
        size=size,
    )
    if isinstance(size_or_background, PdfPage):
        page.background = size_or_background
        page.points_per_unit = (1, 1)  # a PDF keeps its size on paper, whatever the scale
        page.print_boxes = print_boxes_of(size_or_background)
    return page


def _page_on_image(image: SourceImage, settings: OutputSettings, *, has_color: bool) -> PageModel:
    """Return a page whose units are the pixels of its background image."""
    if settings.dpi:
        x_dpi = y_dpi = round(settings.dpi, 1)
    else:
        x_dpi, y_dpi = rounded_resolution(image) or (POINTS_PER_INCH, POINTS_PER_INCH)
    mode_lacks_alpha = settings.mode is not None and not settings.mode.endswith("A")
    return PageModel(
        frame=PixelRect(0, 0, *image.size),
        zoom=1,
        points_per_unit=(POINTS_PER_INCH / x_dpi, POINTS_PER_INCH / y_dpi),
        background_color=settings.background if has_color or mode_lacks_alpha else None,
        mode=settings.mode,
        dpi=settings.dpi,
        size=image.size,
        background=image,
    )


def page_of_text(block: Block, drawing: Drawing, settings: OutputSettings) -> PageModel:
    """Return a page that shows one text: its box with the padding, and unless it is clipped, all of its ink."""
    view = ViewTransform(rotation=settings.view.rotation) if settings.view.rotation else _IDENTITY
    if settings.curve is None:
        frame = settings.padded_frame(*block.box_size)
    else:
        circle = circle_for(block, drawing, settings.curve)
        drawing = bend_drawing(drawing, circle)
        frame = _padded_frame_on_circle(block, circle, settings)
    # This runs for every label, and positional arguments are faster than keywords.
    return PageModel(
        frame,
        settings.scale,
        (settings.points_per_unit, settings.points_per_unit),
        settings.background,
        settings.mode,
        settings.dpi,
        None,  # size
        None,  # background
        [PlacedText(block, drawing, view)],
        not settings.clip,  # grows_to_ink
    )


def _padded_frame_on_circle(block: Block, circle: Circle, settings: OutputSettings) -> PixelRect:
    """Return the pixels that a bent box takes, with the padding around its bounding box. They are never empty."""
    box = enclosing_pixels(bent_bounds(Rect(0, 0, *block.box_size), circle, settings.view))
    left, top, right, bottom = settings.padding
    padding = settings.view.rect(Rect(-left, -top, right, bottom))
    frame = PixelRect(*(edge + round(side) for edge, side in zip(box, padding)))
    return frame.grown_to_hold([(frame.left, frame.top, frame.left + 1, frame.top + 1)])


def anchored_view(size: Size, xy: Size, anchor: object, angle: object = 0) -> ViewTransform:
    """Return the view that rotates a box of this size about its anchor, and puts the anchor at `xy`."""
    if anchor is None:
        anchor = "lt"
    x_letter, y_letter = parse_anchor(anchor, first_letters="lmr", second_letters="tmb", synonyms="ad")
    rotation = rotation_of_angle(angle)
    anchor_x = size[0] * SHARES_ACROSS[x_letter]
    anchor_y = size[1] * SHARES_DOWN[y_letter]
    rotated_x, rotated_y = ViewTransform(rotation=rotation).point(anchor_x, anchor_y)
    return ViewTransform(1, xy[0] - rotated_x, xy[1] - rotated_y, rotation)


def make_pasted_item(
    page: PageModel,
    source: PageBackground | PageModel,
    xy: Size,
    size: Size | None,
    anchor: object,
    fit: object,
    radius: float,
    angle: object,
) -> PastedItem:
    """Return an item for `page.add` that shows an image, a PDF's page or another page. Lengths are in square units.

    An image is decoded now, so that a damaged file is reported here. It keeps no more pixels than this page can use.
    """
    if isinstance(source, PdfPage):
        source = blank_page(source, check_output_settings(background=None))
    if isinstance(source, PageModel):
        source = _copy_for_pasting(source)
        source_rect = source.area
    else:
        source_rect = Rect(0, 0, *source.size)
    natural_width, natural_height = _natural_size(source, page)
    width, height = size or (natural_width, natural_height)
    view = anchored_view((width, height), xy, anchor, angle)

    x_zoom = width / natural_width
    y_zoom = height / natural_height
    if validate.choice("fit", fit, FITS) == "cover":
        # The source fills the box, and what reaches beyond the box is cropped equally on both sides.
        zoom = max(x_zoom, y_zoom)
        source_rect = _centre_part(source_rect, x_share=x_zoom / zoom, y_share=y_zoom / zoom)
    else:
        # The whole source is shown, in the middle of the box.
        zoom = min(x_zoom, y_zoom)
        used_width = natural_width * zoom
        used_height = natural_height * zoom
        left, top = view.point((width - used_width) / 2, (height - used_height) / 2)
        view = ViewTransform(1, left, top, view.rotation)
        width, height = used_width, used_height

    if isinstance(source, SourceImage):
        source = _reduce_for_page(source, source_rect, (width, height), page)
        source_rect = Rect(0, 0, *source.size)
    return PastedItem(source, source_rect, (width, height), view, radius=min(radius, width / 2, height / 2))


def _natural_size(source: SourceImage | PageModel, page: PageModel) -> Size:
    """Return the size, in the page's square units, that a source gets when the caller gives none."""
    if isinstance(source, PageModel):
        width, height = source.size_in_points
        unit_width = page.points_per_unit[0]
        return width / unit_width, height / unit_width
    # Each pixel is one unit wide. An image whose pixels are not square keeps its proportions.
    x_dpi, y_dpi = rounded_resolution(source) or (1, 1)
    return float(source.size[0]), source.size[1] * (x_dpi / y_dpi)


def _centre_part(rect: Rect, x_share: float, y_share: float) -> Rect:
    """Return the middle of a rectangle, with these shares of its width and its height."""
    x_margin = (1 - x_share) / 2 * (rect.right - rect.left)
    y_margin = (1 - y_share) / 2 * (rect.bottom - rect.top)
    return Rect(rect.left + x_margin, rect.top + y_margin, rect.right - x_margin, rect.bottom - y_margin)


def _reduce_for_page(image: SourceImage, source_rect: Rect, size: Size, page: PageModel) -> SourceImage:
    """Return the part of an image that is shown, with only as many pixels as the page needs as an image or in print."""
    pixels_per_unit = max(page.zoom, print_zoom(page)) * max(page.stretch, 1)
    reduced = crop_and_reduce(image, source_rect, size[0] * pixels_per_unit, size[1] * pixels_per_unit)
    if reduced is image:  # nothing has decoded it yet
        check_decodes(image)
    return reduced


def _copy_for_pasting(page: PageModel) -> PageModel:
    """Return a copy of a page to paste. Its content is limited, since a page doubles when it is pasted into itself."""
    nesting = page.count_nesting()
    descriptions = ("levels of pasted pages", "pasted pages", "items on pasted pages")
    for name, description, count, limit in zip(Nesting._fields, descriptions, nesting, _MAX_NESTING):
        if count > limit:
            raise LimitError(
                f"the page to paste holds {count:,} {description}; the limit is {limit:,}. "
                "Paste the parts themselves, or an image of the page.",
                code="pages-nested-too-much",
                key="picture",
                details={"what": name, "count": count, "limit": limit},
            )
    return replace(page.grown_to_ink(), items=list(page.items), nesting=nesting)


def warn_if_off_page(page: PageModel, item: PlacedText | PastedItem) -> None:
    """Warn if nothing of an item, which is in square units, would be seen on the page."""
    if isinstance(item, PlacedText):
        kind = "text"
        square_bounds = ink_bounds(item.drawing, item.view)
    else:
        kind = "image"
        square_bounds = item.view.rect(item.box)
    if square_bounds is None:
        return
    bounds = page.from_square(square_bounds)
    if overlap(bounds, page.area):
        return
    left, top, right, bottom = map(round, bounds)
    width, height = map(round, page.area[2:])
    warn(
        f"the {kind} reaches from ({left}, {top}) to ({right}, {bottom}), "
        f"so it lies outside the page of {width} by {height}, and is not seen",
        code="outside-page",
        key="xy",
        details={"bounds": [left, top, right, bottom], "width": width, "height": height},
    )


def print_zoom(page: PageModel) -> float:
    """Return how many pixels an image needs in each of the page's units to be sharp in print."""
    return max(page.points_per_unit) * max(PRINT_DPI, page.dpi or 0) / POINTS_PER_INCH
