"""Pages from what callers give: a size or a ground, one text, and pictures to paste."""

import os
from dataclasses import replace

from PIL import Image

from ..block.anchors import turn_of
from ..block.block import Block
from ..block.bounds import Frame, View
from ..block.rect import Rect
from ..block.steps import Drawing
from ..support import files, validate
from ..support.errors import InvalidValueError
from .canvas import POINTS_PER_INCH, Canvas
from .model import Ground, Page, Pasted, Text
from .pdf_pages import PdfPage, is_pdf
from .pictures import PRINT_DPI, Picture, check_decodes, picture_of_file, picture_of_image, reduced

FITS = ("contain", "cover")
_SHARES_ACROSS, _SHARES_DOWN = {"l": 0, "m": 0.5, "r": 1}, {"t": 0, "a": 0, "m": 0.5, "b": 1, "d": 1}
_UNMOVED = View()
Size = tuple[float, float]


def ground_of(image: object, index: int = 0, name: str = "image") -> Ground:
    if isinstance(image, Image.Image):
        return picture_of_image(image)
    if not isinstance(image, str | os.PathLike):
        raise validate.wrong_type(name, image, "a PIL image, or the path of a picture or a PDF")
    return ground_of_file(files.read_bytes(path := os.fsdecode(image), action="read the picture"), path, index)


def ground_of_file(data: bytes, path: str, index: int = 0) -> Ground:
    if is_pdf(data):
        from .pdf_reading import pdf_page

        return pdf_page(data, path, index)
    if index:
        raise InvalidValueError(f"{os.path.basename(path)!r} is no PDF, so it has no other page than its first")
    return picture_of_file(data, path)


def blank_page(size_or_ground: Size | Ground, canvas: Canvas, has_color: bool = True) -> Page:
    """On a picture, the units are its pixels. Otherwise they are points, which `canvas` scales.

    Without `has_color`, a picture's clear parts stay clear if the mode lets them.
    """
    color, mode, dpi = canvas.background, canvas.mode, canvas.dpi
    if isinstance(picture := size_or_ground, Picture):
        # PNG counts dots to the metre, so 300 comes back as 299.9994.
        across, down = (
            round(own, 1) for own in (picture.dpi if picture.dpi and not dpi else (dpi or POINTS_PER_INCH,) * 2)
        )
        color = color if has_color or (mode and not mode.endswith("A")) else None
        points = POINTS_PER_INCH / across, POINTS_PER_INCH / down
        return Page(Frame(0, 0, *picture.size), 1, points, color, mode, dpi, picture.size, picture)
    ground, size = (picture, picture.size) if isinstance(picture, PdfPage) else (None, picture)
    frame = Frame(0, 0, *(max(round(side * canvas.scale), 1) for side in size))
    return Page(frame, canvas.scale, (1, 1) if ground else (canvas.points,) * 2, color, mode, dpi, size, ground)


def page_of_text(block: Block, drawing: Drawing, canvas: Canvas) -> Page:
    """Its box with the padding, and unless it is clipped, all of its ink."""
    text = Text(block, drawing, View(turn=canvas.view.turn) if canvas.view.turn else _UNMOVED)
    frame, points = canvas.padded(*block.box_size), canvas.points
    return Page(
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


def anchored(size: Size, xy: Size, anchor: object, angle: object = 0) -> View:
    """The view of a box that has its anchor at `xy`."""
    letters = "lt" if anchor is None else validate.text("anchor", anchor)
    if len(letters) != 2 or letters[0] not in _SHARES_ACROSS or letters[1] not in _SHARES_DOWN:
        raise InvalidValueError(
            f'anchor must be two letters, one of l, m, r and one of t, m, b, as in "mm" for the middle; '
            f"not {validate.shown(anchor)}"
        )
    turn = turn_of(angle)
    x, y = View(turn=turn).point(size[0] * _SHARES_ACROSS[letters[0]], size[1] * _SHARES_DOWN[letters[1]])
    return View(1, xy[0] - x, xy[1] - y, turn)


def pasted(
    page: Page,
    source: Picture | Page,
    xy: Size,
    size: Size | None,
    anchor: object,
    fit: object,
    radius: float,
    angle: object,
) -> Pasted:
    """A picture is read now, so that a fault shows here, and keeps no more pixels than this page can use."""
    if isinstance(source, Picture):
        whole, natural = Rect(0, 0, *source.size), tuple(map(float, source.size))
    else:
        source = replace(source.grown(), items=list(source.items))
        whole, natural = source.area, tuple(side / own for side, own in zip(source.paper, page.points))
    width, height = size or natural
    view = anchored((width, height), xy, anchor, angle)
    zooms = width / natural[0], height / natural[1]
    if validate.choice("fit", fit, FITS) == "cover":
        cut_x, cut_y = ((1 - own / max(zooms)) / 2 for own in zooms)
        cut_x, cut_y = cut_x * (whole.right - whole.left), cut_y * (whole.bottom - whole.top)
        whole = Rect(whole.left + cut_x, whole.top + cut_y, whole.right - cut_x, whole.bottom - cut_y)
    else:
        used_width, used_height = natural[0] * min(zooms), natural[1] * min(zooms)
        view = View(1, *view.point((width - used_width) / 2, (height - used_height) / 2), view.turn)
        width, height = used_width, used_height
    if isinstance(source, Picture):
        detail = max(page.zoom, print_zoom(page))
        if (smaller := reduced(source, whole, width * detail, height * detail)) is source:
            check_decodes(source)
        source, whole = smaller, Rect(0, 0, *smaller.size)
    return Pasted(source, whole, (width, height), view, min(radius, width / 2, height / 2))


def print_zoom(page: Page) -> float:
    """The pixels in a unit that print needs."""
    return max(page.points) * max(PRINT_DPI, page.dpi or 0) / POINTS_PER_INCH
