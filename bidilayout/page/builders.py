"""Pages from what callers give: a size or a ground, one text, and pictures to paste."""

import os
from dataclasses import replace

from PIL import Image

from ..block.anchors import SHARES_ACROSS, SHARES_DOWN, rotation_of_angle
from ..block.block import Block
from ..block.bounds import PixelRect, ViewTransform, ink_bounds
from ..block.drawing_steps import Drawing
from ..block.rect import Rect, overlap
from ..support import files, validate
from ..support.errors import InvalidValueError, LimitError, warn
from .bleed import print_boxes_of
from .model import Nesting, PageBackground, PageModel, PastedItem, PlacedText
from .output_settings import POINTS_PER_INCH, OutputSettings, check_output_settings
from .pdf.page_info import PdfPage, is_pdf
from .source_images import PRINT_DPI, SourceImage, check_decodes, crop_and_reduce, picture_of_file, source_image_of

FITS = ("contain", "cover")
_MOST_NESTING = Nesting(depth=64, pages=5_000, items=1_000_000)
_UNMOVED = ViewTransform()
Size = tuple[float, float]


def load_page_background(image: object, index: int = 0, name: str = "image") -> PageBackground:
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
        raise validate.wrong_type(name, image, "a PIL image, or the path of a picture or a PDF")
    return page_background_of_file(files.read_bytes(path := os.fsdecode(image), action="read the picture"), path, index)


def page_background_of_file(data: bytes, path: str, index: int = 0) -> PageBackground:
    if is_pdf(data):
        from .pdf.opening import pdf_page

        return pdf_page(data, path, index)
    if index:
        raise InvalidValueError(
            f"{os.path.basename(path)!r} is no PDF, so it has no other page than its first",
            code="index-needs-pdf",
            key="index",
            path=path,
        )
    return picture_of_file(data, path)


def rounded_resolution(picture: SourceImage) -> Size | None:
    """Return the dots per inch across and down. They are rounded, since PNG stores 300 as 299.9994."""
    return (round(picture.dpi[0], 1), round(picture.dpi[1], 1)) if picture.dpi else None


def blank_page(size_or_ground: Size | PageBackground, canvas: OutputSettings, has_color: bool = True) -> PageModel:
    """On a picture, the units are its pixels. Otherwise they are points, which `canvas` scales.

    Without `has_color`, a picture's clear parts stay clear if the mode lets them.
    """
    color, mode, dpi = canvas.background, canvas.mode, canvas.dpi
    if isinstance(picture := size_or_ground, SourceImage):
        given = (round(dpi, 1), round(dpi, 1)) if dpi else None
        across, down = given or rounded_resolution(picture) or (POINTS_PER_INCH, POINTS_PER_INCH)
        color = color if has_color or (mode and not mode.endswith("A")) else None
        points = POINTS_PER_INCH / across, POINTS_PER_INCH / down
        return PageModel(PixelRect(0, 0, *picture.size), 1, points, color, mode, dpi, picture.size, picture)
    ground, size = (picture, picture.size) if isinstance(picture, PdfPage) else (None, picture)
    frame = PixelRect(0, 0, *(max(round(side * canvas.scale), 1) for side in size))
    if ground is None:
        return PageModel(frame, canvas.scale, (canvas.points_per_unit, canvas.points_per_unit), color, mode, dpi, size)
    return PageModel(frame, canvas.scale, (1, 1), color, mode, dpi, size, ground, print_boxes=print_boxes_of(ground))


def page_of_text(block: Block, drawing: Drawing, canvas: OutputSettings) -> PageModel:
    """Its box with the padding, and unless it is clipped, all of its ink."""
    text = PlacedText(
        block, drawing, ViewTransform(rotation=canvas.view.rotation) if canvas.view.rotation else _UNMOVED
    )
    frame, points = canvas.padded_frame(*block.box_size), canvas.points_per_unit
    return PageModel(
        frame,
        canvas.scale,
        (points, points),
        canvas.background,
        canvas.mode,
        canvas.dpi,
        None,
        None,
        [text],
        not canvas.clip,
    )


def anchored_view(size: Size, xy: Size, anchor: object, angle: object = 0) -> ViewTransform:
    """The view of a box that has its anchor at `xy`."""
    letters = "lt" if anchor is None else validate.text("anchor", anchor)
    if len(letters) != 2 or letters[0] not in SHARES_ACROSS or letters[1] not in SHARES_DOWN:
        raise InvalidValueError(
            f'anchor must be two letters, one of l, m, r and one of t, m, b, as in "mm" for the middle; '
            f"not {validate.short_repr(anchor)}",
            code="invalid-anchor",
            key="anchor",
            details={"value": letters},
        )
    turn = rotation_of_angle(angle)
    x, y = ViewTransform(rotation=turn).point(size[0] * SHARES_ACROSS[letters[0]], size[1] * SHARES_DOWN[letters[1]])
    return ViewTransform(1, xy[0] - x, xy[1] - y, turn)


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

    An image is read now, so that a fault shows here, and keeps no more pixels than this page can use.
    """
    if isinstance(source, PdfPage):
        source = blank_page(source, check_output_settings(None))
    if isinstance(source, SourceImage):
        across, down = rounded_resolution(source) or (1, 1)
        whole = Rect(0, 0, *source.size)
        natural = float(source.size[0]), source.size[1] * (across / down)
    else:
        source = _snapshot(source)
        whole = source.area
        natural = source.size_in_points[0] / page.points_per_unit[0], source.size_in_points[1] / page.points_per_unit[0]
    width, height = size or natural
    view = anchored_view((width, height), xy, anchor, angle)
    zooms = width / natural[0], height / natural[1]
    if validate.choice("fit", fit, FITS) == "cover":
        cut_x, cut_y = ((1 - own / max(zooms)) / 2 for own in zooms)
        cut_x, cut_y = cut_x * (whole.right - whole.left), cut_y * (whole.bottom - whole.top)
        whole = Rect(whole.left + cut_x, whole.top + cut_y, whole.right - cut_x, whole.bottom - cut_y)
    else:
        used_width, used_height = natural[0] * min(zooms), natural[1] * min(zooms)
        view = ViewTransform(1, *view.point((width - used_width) / 2, (height - used_height) / 2), view.rotation)
        width, height = used_width, used_height
    if isinstance(source, SourceImage):
        detail = max(page.zoom, print_zoom(page)) * max(page.stretch, 1)
        if (smaller := crop_and_reduce(source, whole, width * detail, height * detail)) is source:
            check_decodes(source)
        source, whole = smaller, Rect(0, 0, *smaller.size)
    return PastedItem(source, whole, (width, height), view, min(radius, width / 2, height / 2))


def _snapshot(page: PageModel) -> PageModel:
    """Copy a page as it is now, to be pasted. It has limits, since a page doubles when pasted into itself."""
    nesting = page.counted_nesting()
    descriptions = ("levels of pasted pages", "pasted pages", "items on pasted pages")
    for name, description, count, limit in zip(Nesting._fields, descriptions, nesting, _MOST_NESTING):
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
    is_text = isinstance(item, PlacedText)
    bounds = ink_bounds(item.drawing, item.view) if isinstance(item, PlacedText) else item.view.rect(item.box)
    if bounds is None or overlap(bounds := page.from_square(bounds), page.area):
        return
    left, top, right, bottom = map(round, bounds)
    width, height = map(round, page.area[2:])
    warn(
        f"the {'text' if is_text else 'picture'} reaches from ({left}, {top}) to ({right}, {bottom}), "
        f"so it lies outside the page of {width} by {height}, and is not seen",
        code="outside-page",
        key="xy",
        details={"bounds": [left, top, right, bottom], "width": width, "height": height},
    )


def print_zoom(page: PageModel) -> float:
    """The pixels in a unit that print needs."""
    return max(page.points_per_unit) * max(PRINT_DPI, page.dpi or 0) / POINTS_PER_INCH
