"""A filled template as a page."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from ...api.functions import split_image_options
from ...api.saving import canvas_for
from ...block.anchors import view_at
from ...block.block import Block
from ...block.bounds import Frame, ink_bounds
from ...block.painting import drawing_of
from ...block.rect import Rect, transposed
from ...block.steps import Bar, Layer
from ...page.canvas import canvas_of, check_canvas
from ...page.making import anchored, blank_page, pasted
from ...page.model import Modules, Page, Pasted, Text
from ...page.pdf_pages import PdfPage
from ...raster.files import check_fits
from ...request import content
from ...request.colors import Color, rgba
from ...shaping.source import with_digit_shapes
from ...support import files
from ...support.errors import Error, InvalidValueError, warn
from ..records import Placed
from .files import Design
from .isolates import block_of_box, warn_if_scrambled

_QUIET_ZONE = 4  # modules; ISO/IEC 18004
_LEAST_CONTRAST = 3 * 64  # in the sum of red, green and blue
_SMALLEST_MODULE = 0.5  # points, which is under 0.2 mm


class FilledBox(NamedTuple):
    key: str
    text: content.Text
    options: dict[str, Any]
    at: tuple[float, float]
    anchor: str | None


class FilledPicture(NamedTuple):
    key: str
    design: Design
    at: tuple[float, float]
    size: tuple[float, float] | None
    anchor: str | None = None
    fit: str = "contain"
    radius: float = 0
    angle: float = 0


class FilledCode(NamedTuple):
    key: str
    text: str
    at: tuple[float, float]
    size: float
    anchor: str | None = None
    color: Color = "black"
    background: Color | None = "white"


class Card(NamedTuple):
    design: Design
    options: dict[str, Any]  # of the whole picture
    boxes: list[FilledBox]
    pictures: list[FilledPicture]
    codes: list[FilledCode]

    def is_made_of(self, path: str) -> bool:
        return any(files.is_same(path, own.path) for own in (self.design, *(own.design for own in self.pictures)))


class Drawn(NamedTuple):
    page: Page
    boxes: list[Placed]
    outlines: dict[str, Rect]  # around each box, by its key
    is_cut: bool  # by the card's edge


def check_card(card: Card, format: str) -> None:
    """Raises if the format cannot hold it, whatever the texts."""
    page = _blank(card, format)
    if format not in ("PDF", "SVG"):
        check_fits(page, format)


def _blank(card: Card, format: str) -> Page:
    canvas = canvas_for(format, canvas_of(card.options))
    return blank_page(card.design.ground or card.design.size, canvas, "background" in card.options)


@contextlib.contextmanager
def in_box(key: str) -> Iterator[None]:
    try:
        yield
    except Error as error:
        raise type(error)(f"{key}: {error}") from None


def drawn(card: Card, format: str) -> Drawn:
    page, outlines = _blank(card, format), dict[str, Rect]()
    for picture in card.pictures:
        with in_box(picture.key):
            page.items.append(item := _pasted(page, picture))
            size = picture.size or item.size
            outlines[picture.key] = anchored(size, picture.at, picture.anchor, picture.angle).rect(Rect(0, 0, *size))
    for code in card.codes:
        with in_box(code.key):
            page.items.append(modules := _modules(page, code, format))
            outlines[code.key] = modules.rect
    is_cut = False
    for key, outline in outlines.items():
        if page.frame.cuts(Rect(*page.pixels_of(outline))):
            is_cut = True
            warn(f"{key} reaches beyond the card, and is cut off")
    boxes: list[Placed] = []
    for box in card.boxes:
        with in_box(box.key):
            text, placed = _text(page, box)
        warn_if_scrambled(box.key, placed.block)
        is_cut |= _warn_if_it_does_not_fit(box, placed, page.frame)
        boxes.append(placed._replace(offset=sum(len(before.block.text) + 1 for before in boxes)))
        outlines |= {box.key: text.view.rect(_room_of(text.block, box.anchor))} if box.key else {}
        page.items.append(text)
    return Drawn(page, boxes, outlines, is_cut)


def _room_of(block: Block, anchor: str | None) -> Rect:
    """An anchor follows the lines, so with one, the room of longer texts lies around them, not where the box is."""
    width, height = block.box_size
    if anchor is None or block.options.vertical:
        return Rect(0, 0, width, height)
    lines = [line for line in block.lines if line.runs] or block.lines
    start, end = min(line.u for line in lines), max(line.u + line.width for line in lines)
    left = start - (width - (end - start)) * {"l": 0, "m": 0.5, "r": 1}[anchor[0]]
    top = block.lines[0].low - (height - (block.lines[-1].high - block.lines[0].low)) * {"a": 0, "t": 0, "m": 0.5}.get(
        anchor[1], 1
    )
    return Rect(left, top, left + width, top + height)


def _pasted(page: Page, picture: FilledPicture) -> Pasted:
    _, design, at, size, anchor, fit, radius, angle = picture
    assert design.ground is not None
    source = blank_page(design.ground, check_canvas(None)) if isinstance(design.ground, PdfPage) else design.ground
    return pasted(page, source, at, size, anchor, fit, radius, angle)


def _modules(page: Page, code: FilledCode, format: str) -> Modules:
    import segno

    if not code.text.strip():
        raise InvalidValueError("its text is empty")
    try:
        made = segno.make(code.text, error="m", micro=False, encoding=None if code.text.isascii() else "utf-8")
    except segno.DataOverflowError:
        raise InvalidValueError(f"{len(code.text.encode()):,} bytes are too many for a QR code") from None
    rows = tuple(map(bytes, made.matrix_iter(border=_QUIET_ZONE)))
    module, size = code.size / len(rows), (code.size, code.size)
    if format not in ("PDF", "SVG") and round(code.size * page.zoom) < len(rows):
        raise InvalidValueError(
            f"the QR code has {len(rows)} modules a side, but only {code.size * page.zoom:.0f} pixels. Give it a "
            "larger size or a shorter text, or the card a higher dpi."
        )
    is_too_fine = (
        module * page.points[0] < _SMALLEST_MODULE if format in ("PDF", "SVG") else 1 <= module * page.zoom < 2
    )
    if is_too_fine:
        advice = "" if format in ("PDF", "SVG") else ", or the card a higher dpi"
        warn(f"{code.key} has {len(rows)} modules a side, which may be too fine to scan; give it a larger size{advice}")
    background = None if code.background is None else rgba("background", code.background)
    if background and sum(background[:3]) - sum(rgba("color", code.color)[:3]) < _LEAST_CONTRAST:
        warn(f"{code.key} is not clearly darker than its background, so scanners may not read it")
    return Modules(
        rows, anchored(size, code.at, code.anchor).rect(Rect(0, 0, *size)), rgba("color", code.color), background
    )


def _text(page: Page, box: FilledBox) -> tuple[Text, Placed]:
    """It is drawn over its own background, if it has one."""
    layout_options, image_options = split_image_options(box.options)
    block, own = block_of_box(box.text, layout_options), canvas_of({"background": None} | image_options)
    drawing = drawing_of(block)
    view = view_at(block, drawing, box.at, box.anchor, image_options.get("angle", 0), own.scale)
    (left, top, right, bottom), (width, height) = own.padding, block.box_size
    area, frame = Rect(-left, -top, width + right, height + bottom), page.frame
    window = view.rect(area) if own.clip else None
    seen = (frame.overlap(page.pixels_of(window)) or Frame(-1, -1, -1, -1)) if window else frame
    shown = with_digit_shapes(block.content, block.options.tailoring)
    placed = Placed(block, drawing, page.in_pixels(view), shown, frame, seen)
    if own.background and block.text:
        plate = Layer(own.background, 0, [], [Bar(transposed(area) if drawing.vertical else area)])
        drawing = replace(drawing, highlights=[plate, *drawing.highlights])
    return Text(block, drawing, view, window), placed


def _warn_if_it_does_not_fit(box: FilledBox, placed: Placed, frame: Frame) -> bool:
    if placed.block.overflow_at is not None:
        is_shrunk = box.options.get("overflow") == "shrink"
        warn(
            f"{box.key} overflows its box"
            + (", even when shrunk" if is_shrunk else '; overflow = "shrink" would make it fit')
        )
    if placed.block.truncated_at is not None:
        warn(f"{box.key} does not fit its box, and ends in an ellipsis")
    ink = ink_bounds(placed.drawing, placed.view)
    if ink and frame.cuts(ink):
        warn(f"{box.key} overflows the card of {frame.right} by {frame.bottom} pixels, and is cut off")
        return True
    return False
