"""Drawing a filled card: its pictures, QR codes and texts are put on a page that has the design as its background.

Positions in a `FilledCard` are in the card's units: pixels if the design is an image, otherwise points. An image's
pixels may not be square. Boxes are then drawn in square units; `page.to_square` and `page.from_square` convert.

A field that is added to these classes must also be added to the digest, in ../digests.py.

A `view` is the transform from a layout to pixels (see block/bounds.py).
"""

from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, NamedTuple, Unpack

from ...api.functions import split_image_options
from ...api.saving import settings_for_format
from ...block.anchors import SHARES_ACROSS, SHARES_DOWN, extent_of_lines, view_at_anchor
from ...block.bending import bend_drawing, circle_at_anchor, drawn_bounds
from ...block.block import Block
from ...block.bounds import PixelRect, ink_bounds
from ...block.drawing_steps import Bar, Drawing, Layer
from ...block.painting import build_drawing
from ...block.rect import Rect, grown, overlap, transposed
from ...page.bleed import with_bleed
from ...page.builders import anchored_view, blank_page, make_pasted_item
from ...page.model import ModuleGrid, PageModel, PlacedText
from ...page.output_settings import output_settings_of
from ...raster.page_encoding import check_format_holds_page
from ...request.colors import Color, parse_color
from ...request.content import Text
from ...shaping.drawn_text import with_digit_shapes
from ...support import files
from ...support.errors import Fields, problems_in, warn
from ..visible_text import BlockInImage
from .cell_isolates import lay_out_box, warn_if_scrambled
from .designs import Design
from .qr_codes import check_scannable, encode_qr_code

_VECTOR_FORMATS = ("PDF", "SVG")
_OUTSIDE_THE_IMAGE = PixelRect(-1, -1, -1, -1)


class FilledBox(NamedTuple):
    """A [[text]] box with a row's cells filled in, and with its options parsed."""

    name: str  # such as "[[text]] 2"
    text: Text
    options: dict[str, Any]
    at: tuple[float, float]
    anchor: str | None


class FilledPicture(NamedTuple):
    """A [[picture]] box with the file for one row loaded."""

    name: str
    design: Design  # the image or the page of a PDF that it shows
    at: tuple[float, float]
    size: tuple[float, float] | None
    anchor: str | None = None
    fit: str = "contain"
    radius: float = 0
    angle: float = 0


class FilledCode(NamedTuple):
    """A [[qr]] box with a row's cells filled in."""

    name: str
    text: str
    at: tuple[float, float]
    size: float
    anchor: str | None = None
    color: Color = "black"
    background: Color | None = "white"


class FilledCard(NamedTuple):
    """Everything that is needed to draw the card of one row."""

    design: Design
    options: dict[str, Any]  # those of the whole card; "bleed" is a horizontal and a vertical length, in its units
    boxes: list[FilledBox]
    pictures: list[FilledPicture]
    codes: list[FilledCode]

    def designs(self) -> list[Design]:
        """Return the card's design, and the image of each of its pictures."""
        return [self.design, *(picture.design for picture in self.pictures)]

    def uses_file(self, path: str) -> bool:
        """Return whether this file is the card's design or one of its pictures."""
        return any(files.is_same_file(path, design.path) for design in self.designs())


class DrawnCard(NamedTuple):
    page: PageModel
    blocks: list[BlockInImage]  # one for each text box
    outlines: dict[str, Rect]  # of all boxes, by their names
    is_cut_off: bool  # Something reaches beyond the card's edge.


def check_card(card: FilledCard, format: str) -> None:
    """Raise an error if this card cannot be saved in the format, whatever its boxes hold."""
    page = make_empty_page(card, format)
    if format not in _VECTOR_FORMATS:
        check_format_holds_page(page, format)


def problems_in_box(name: str, **fields: Unpack[Fields]) -> AbstractContextManager[None]:
    """Name a box in the errors and warnings that arise within a `with` block."""
    fields["box"] = name or None
    return problems_in(f"{name}: ", **fields)


def draw_card(card: FilledCard, format: str) -> DrawnCard:
    """Put the pictures, the QR codes and then the texts on the design, and warn of those that do not fit."""
    page = make_empty_page(card, format)
    outlines: dict[str, Rect] = {}
    for picture in card.pictures:
        with problems_in_box(picture.name):
            outlines[picture.name] = _add_picture(page, picture)
    for code in card.codes:
        with problems_in_box(code.name):
            outlines[code.name] = _add_code(page, code, format)
    cut_off_boxes = set()
    for name, outline in outlines.items():
        if page.frame.cuts_off(Rect(*page.pixel_frame_of(outline))):
            warn(f"{name} reaches beyond the card, and is cut off", code="box-beyond-card", box=name)
            cut_off_boxes.add(name)
    for code in card.codes:  # Pictures are not checked, since they are often meant to reach into the bleed.
        if code.name not in cut_off_boxes:
            _warn_if_beyond_trim(code.name, outlines[code.name], page)

    blocks: list[BlockInImage] = []
    text_offset = 0
    for box in card.boxes:
        with problems_in_box(box.name):
            item, placed = _place_text(page, box, text_offset)
        warn_if_scrambled(box.name, item.block)
        _warn_if_text_overflows(box, item.block)
        if _warn_if_text_is_cut_off(box.name, placed, page):
            cut_off_boxes.add(box.name)
        if box.name:  # The empty box of a card without texts has no name.
            outline = _outline_of_text(item.block, box.anchor)
            outlines[box.name] = page.from_square(drawn_bounds(outline, item.drawing, item.view))
        page.add(item)
        blocks.append(placed)
        text_offset += len(item.block.text) + 1  # In the metadata, a newline separates the texts of the boxes.
    return DrawnCard(page, blocks, outlines, is_cut_off=bool(cut_off_boxes))


def make_empty_page(card: FilledCard, format: str) -> PageModel:
    """Return a page with the card's design and bleed, but without its boxes."""
    options = dict(card.options)
    bleed = options.pop("bleed", (0, 0))
    output = settings_for_format(format, output_settings_of(options))
    page = blank_page(card.design.content or card.design.size, output, has_color="background" in options)
    return with_bleed(page, bleed)


def _add_picture(page: PageModel, picture: FilledPicture) -> Rect:
    """Add a picture to the page, and return its outline."""
    source = picture.design.content
    assert source is not None
    at = page.to_square(picture.at)
    size = page.to_square(picture.size) if picture.size else None
    item = make_pasted_item(
        page, source, at, size, anchor=picture.anchor, fit=picture.fit, radius=picture.radius, angle=picture.angle
    )
    page.add(item)
    size = size or item.size
    view = anchored_view(size, at, picture.anchor, picture.angle)
    return page.from_square(view.rect(Rect(0, 0, *size)))


def _add_code(page: PageModel, code: FilledCode, format: str) -> Rect:
    """Add a QR code to the page, and return its outline."""
    size = (code.size, code.size)
    square = anchored_view(size, page.to_square(code.at), code.anchor).rect(Rect(0, 0, *size))
    background = None if code.background is None else parse_color("background", code.background)
    grid = ModuleGrid(encode_qr_code(code.text), square, parse_color("color", code.color), background)
    check_scannable(code.name, grid, page, is_vector=format in _VECTOR_FORMATS)
    page.add(grid)
    return page.from_square(square)


def _place_text(page: PageModel, box: FilledBox, text_offset: int) -> tuple[PlacedText, BlockInImage]:
    """Lay out a text box. Return the item to add to the page, and its position for the metadata."""
    layout_options, image_options = split_image_options(box.options)
    block = lay_out_box(box.text, layout_options)
    output = output_settings_of({"background": None} | image_options)
    drawing = build_drawing(block)
    angle = image_options.get("angle", 0)
    view = view_at_anchor(block, drawing, page.to_square(box.at), box.anchor, angle, output.scale)

    left, top, right, bottom = output.padding
    width, height = block.box_size
    padded_box = Rect(-left, -top, width + right, height + bottom)
    with_background = drawing
    if output.background and block.text:  # The box's background is drawn as a highlight below all others.
        bar = Bar(transposed(padded_box) if drawing.vertical else padded_box)
        background = Layer(output.background, stroke=0, glyphs=[], bars=[bar])
        with_background = replace(drawing, highlights=[background, *drawing.highlights])
    if output.curve is not None:
        circle = circle_at_anchor(block, drawing, output.curve, box.anchor)
        drawing = bend_drawing(drawing, circle)
        with_background = bend_drawing(with_background, circle)

    clip_rect = drawn_bounds(padded_box, drawing, view) if output.clip else None
    visible_pixels = page.frame
    if clip_rect:
        visible_pixels = page.frame.overlap(page.pixel_frame_of(page.from_square(clip_rect))) or _OUTSIDE_THE_IMAGE
    placed = BlockInImage(
        block,
        drawing,
        view=page.view_in_pixels(view),
        drawn_text=with_digit_shapes(block.content, block.options.tailoring),
        frame=page.frame,
        clip_rect=visible_pixels,
        text_offset=text_offset,
        y_stretch=page.stretch,
    )
    return PlacedText(block, with_background, view, clip_rect), placed


def _outline_of_text(block: Block, anchor: str | None) -> Rect:
    """Return the area that a longer text could take in this box.

    An anchor is a point of the lines rather than of the box. With an anchor, the area is therefore placed around them.
    """
    width, height = block.box_size
    if anchor is None or block.options.vertical:
        return Rect(0, 0, width, height)
    lines_left, lines_right = extent_of_lines(block)
    lines_top = block.lines[0].low
    lines_bottom = block.lines[-1].high
    spare_width = width - (lines_right - lines_left)
    spare_height = height - (lines_bottom - lines_top)
    left = lines_left - spare_width * SHARES_ACROSS[anchor[0]]
    top = lines_top - spare_height * SHARES_DOWN.get(anchor[1], 1)  # A baseline counts as the bottom.
    return Rect(left, top, left + width, top + height)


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
        warn(f"{box.name} does not fit its box, and is cut with an ellipsis", code="box-truncated", box=box.name)


def _warn_if_text_is_cut_off(name: str, placed: BlockInImage, page: PageModel) -> bool:
    """Warn if the text passes the card's edge or its trim line. Return whether it passes the edge."""
    ink = ink_bounds(placed.drawing, placed.view)
    if ink is None:
        return False
    if page.frame.cuts_off(page.from_square(ink)):
        width, height = page.frame.size
        warn(
            f"{name} overflows the card of {width} by {height} pixels, and is cut off",
            code="text-beyond-card",
            box=name,
            details={"width": width, "height": height},
        )
        return True
    # Only the letters count here, since a highlight or a shadow may be meant to reach into the bleed.
    if page.print_boxes and (letters := ink_bounds(_letters_of(placed.drawing), placed.view)):
        letters_in_units = Rect(*(edge / page.zoom for edge in page.from_square(letters)))
        _warn_if_beyond_trim(name, letters_in_units, page)
    return False


def _letters_of(drawing: Drawing) -> Drawing:
    """Return a straight or a bent drawing without its strokes, bars and shadow."""
    letters = drawing.straight.without_effects()
    return bend_drawing(letters, drawing.bending.circle) if drawing.bending else letters


def _warn_if_beyond_trim(name: str, bounds: Rect, page: PageModel) -> None:
    """Warn if a box passes the trim line by more than a pixel."""
    if page.print_boxes and overlap(bounds, grown(page.trim, 1 / page.zoom)) != bounds:
        warn(f"{name} reaches beyond the trim line, and is cut off after printing", code="box-beyond-trim", box=name)
