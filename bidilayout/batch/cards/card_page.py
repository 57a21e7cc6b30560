"""A filled template as a page."""

from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, NamedTuple, Unpack

from ...api.functions import split_image_options
from ...api.saving import settings_for_format
from ...block.anchors import SHARES_ACROSS, SHARES_DOWN, extent_of_lines, view_at_anchor
from ...block.block import Block
from ...block.bounds import PixelRect, ink_bounds
from ...block.drawing_steps import Bar, Layer
from ...block.painting import build_drawing
from ...block.rect import Rect, grown, overlap, transposed
from ...page.bleed import with_bleed
from ...page.builders import anchored_view, blank_page, make_pasted_item
from ...page.model import ModuleGrid, PageModel, PlacedText
from ...page.output_settings import output_settings_of
from ...raster.page_encoding import check_format_holds_page
from ...request import content
from ...request.colors import Color, parse_color
from ...shaping.drawn_text import with_digit_shapes
from ...support import files
from ...support.errors import Fields, problems_in, warn
from ..visible_text import Placed
from .cell_isolates import block_of_box, warn_if_scrambled
from .designs import Design
from .qr_codes import check_scannable, modules_of


class FilledBox(NamedTuple):
    name: str
    text: content.Text
    options: dict[str, Any]
    at: tuple[float, float]
    anchor: str | None


class FilledPicture(NamedTuple):
    name: str
    design: Design
    at: tuple[float, float]
    size: tuple[float, float] | None
    anchor: str | None = None
    fit: str = "contain"
    radius: float = 0
    angle: float = 0


class FilledCode(NamedTuple):
    name: str
    text: str
    at: tuple[float, float]
    size: float
    anchor: str | None = None
    color: Color = "black"
    background: Color | None = "white"


class FilledCard(NamedTuple):
    design: Design
    options: dict[str, Any]  # of the whole card; its bleed is in its units, across and down
    boxes: list[FilledBox]
    pictures: list[FilledPicture]
    codes: list[FilledCode]

    def is_made_of(self, path: str) -> bool:
        return any(files.is_same_file(path, own.path) for own in (self.design, *(own.design for own in self.pictures)))


class Drawn(NamedTuple):
    page: PageModel
    boxes: list[Placed]
    outlines: dict[str, Rect]  # around each box, by its key
    is_cut: bool  # by the card's edge


def check_card(card: FilledCard, format: str) -> None:
    """Raises if the format cannot hold it, whatever the texts."""
    page = _blank(card, format)
    if format not in ("PDF", "SVG"):
        check_format_holds_page(page, format)


def _blank(card: FilledCard, format: str) -> PageModel:
    options = dict(card.options)
    bleed = options.pop("bleed", (0, 0))
    canvas = settings_for_format(format, output_settings_of(options))
    page = blank_page(card.design.ground or card.design.size, canvas, has_color="background" in options)
    return with_bleed(page, bleed)


def in_box(name: str, **fields: Unpack[Fields]) -> AbstractContextManager[None]:
    """Name a box in the errors and warnings that arise within."""
    fields["box"] = name or None
    return problems_in(f"{name}: ", **fields)


def draw_card(card: FilledCard, format: str) -> Drawn:
    """Put the pictures, the QR codes and then the texts on the design, and warn of those that do not fit."""
    page = _blank(card, format)
    outlines: dict[str, Rect] = {}
    for picture in card.pictures:
        with in_box(picture.name):
            outlines[picture.name] = _add_picture(page, picture)
    for code in card.codes:
        with in_box(code.name):
            outlines[code.name] = _add_code(page, code, format)
    cut = {key for key, outline in outlines.items() if _warn_if_beyond_card(key, outline, page)}
    for code in card.codes:  # only pictures are meant to reach into the bleed
        if code.name not in cut:
            _warn_if_beyond_trim(code.name, outlines[code.name], page)
    boxes: list[Placed] = []
    offset = 0
    for box in card.boxes:
        with in_box(box.name):
            text, placed = _text(page, box)
        warn_if_scrambled(box.name, text.block)
        _warn_if_text_overflows(box, text.block)
        if _warn_if_text_is_cut(box.name, placed, page):
            cut.add(box.name)
        boxes.append(placed._replace(offset=offset))
        offset += len(text.block.text) + 1
        if box.name:
            outlines[box.name] = page.from_square(text.view.rect(_outline_of(text.block, box.anchor)))
        page.add(text)
    return Drawn(page, boxes, outlines, is_cut=bool(cut))


def _outline_of(block: Block, anchor: str | None) -> Rect:
    """Return the area that longer texts may take. An anchor follows the lines, so with one it lies around them."""
    width, height = block.box_size
    if anchor is None or block.options.vertical:
        return Rect(0, 0, width, height)
    start, end = extent_of_lines(block)
    first = block.lines[0].low
    last = block.lines[-1].high
    left = start - (width - (end - start)) * SHARES_ACROSS[anchor[0]]
    top = first - (height - (last - first)) * SHARES_DOWN.get(anchor[1], 1)  # a baseline counts as the bottom
    return Rect(left, top, left + width, top + height)


def _add_picture(page: PageModel, picture: FilledPicture) -> Rect:
    """Add a picture to the page, and return its outline."""
    assert picture.design.ground is not None
    at = page.to_square(picture.at)
    size = page.to_square(picture.size) if picture.size else None
    item = make_pasted_item(
        page, picture.design.ground, at, size, picture.anchor, picture.fit, picture.radius, picture.angle
    )
    page.add(item)
    size = size or item.size
    return page.from_square(anchored_view(size, at, picture.anchor, picture.angle).rect(Rect(0, 0, *size)))


def _add_code(page: PageModel, code: FilledCode, format: str) -> Rect:
    """Add a QR code to the page, and return its outline."""
    size = code.size, code.size
    square = anchored_view(size, page.to_square(code.at), code.anchor).rect(Rect(0, 0, *size))
    background = None if code.background is None else parse_color("background", code.background)
    modules = ModuleGrid(modules_of(code.text), square, parse_color("color", code.color), background)
    check_scannable(code.name, modules, page, is_vector=format in ("PDF", "SVG"))
    page.add(modules)
    return page.from_square(square)


def _text(page: PageModel, box: FilledBox) -> tuple[PlacedText, Placed]:
    """Lay out a box. It is drawn over its own background, if it has one."""
    layout_options, image_options = split_image_options(box.options)
    block = block_of_box(box.text, layout_options)
    canvas = output_settings_of({"background": None} | image_options)
    drawing = build_drawing(block)
    view = view_at_anchor(
        block, drawing, page.to_square(box.at), box.anchor, image_options.get("angle", 0), canvas.scale
    )
    left, top, right, bottom = canvas.padding
    width, height = block.box_size
    area = Rect(-left, -top, width + right, height + bottom)
    window = view.rect(area) if canvas.clip else None
    seen = page.frame
    if window:
        seen = page.frame.overlap(page.pixel_frame_of(page.from_square(window))) or PixelRect(-1, -1, -1, -1)
    shown = with_digit_shapes(block.content, block.options.tailoring)
    placed = Placed(block, drawing, page.view_in_pixels(view), shown, page.frame, seen, stretch=page.stretch)
    if canvas.background and block.text:
        plate = Layer(canvas.background, 0, [], [Bar(transposed(area) if drawing.vertical else area)])
        drawing = replace(drawing, highlights=[plate, *drawing.highlights])
    return PlacedText(block, drawing, view, window), placed


def _warn_if_text_overflows(box: FilledBox, block: Block) -> None:
    if block.overflow_at is not None:
        is_shrunk = box.options.get("overflow") == "shrink"
        advice = ", even when shrunk" if is_shrunk else '; overflow = "shrink" would make it fit'
        warn(
            f"{box.name} overflows its box{advice}",
            code="box-overflows",
            box=box.name,
            key="overflow",
            details={"is_shrunk": is_shrunk},
        )
    if block.truncated_at is not None:
        warn(f"{box.name} does not fit its box, and ends in an ellipsis", code="box-truncated", box=box.name)


def _warn_if_text_is_cut(name: str, placed: Placed, page: PageModel) -> bool:
    """Warn if the text passes the card's edge or its trim line. Return whether it passes the edge."""
    ink = ink_bounds(placed.drawing, placed.view)
    if ink is None:
        return False
    ink = page.from_square(ink)
    if page.frame.cuts_off(ink):
        width, height = page.frame.size
        warn(
            f"{name} overflows the card of {width} by {height} pixels, and is cut off",
            code="text-beyond-card",
            box=name,
            details={"width": width, "height": height},
        )
        return True
    # A highlight or a shadow may be meant to reach into the bleed.
    if page.print_boxes and (letters := ink_bounds(placed.drawing.without_effects(), placed.view)):
        _warn_if_beyond_trim(name, Rect(*(edge / page.zoom for edge in page.from_square(letters))), page)
    return False


def _warn_if_beyond_card(name: str, outline: Rect, page: PageModel) -> bool:
    is_cut = page.frame.cuts_off(Rect(*page.pixel_frame_of(outline)))
    if is_cut:
        warn(f"{name} reaches beyond the card, and is cut off", code="box-beyond-card", box=name)
    return is_cut


def _warn_if_beyond_trim(name: str, bounds: Rect, page: PageModel) -> None:
    if page.print_boxes and overlap(bounds, grown(page.trim, 1 / page.zoom)) != bounds:
        warn(f"{name} reaches beyond the trim line, and is cut off after printing", code="box-beyond-trim", box=name)
