"""A filled template as a file."""

from dataclasses import replace
from typing import Any, NamedTuple

from PIL import Image

from ...api.functions import split_image_options
from ...api.saving import canvas_for
from ...block.anchors import view_at
from ...block.bounds import Frame, enclosing, ink_bounds
from ...block.painting import drawing_of
from ...block.rect import Rect, transposed
from ...block.steps import Bar, Drawing, Layer
from ...page.canvas import POINTS_PER_INCH, Canvas, canvas_of
from ...raster import encoding, frames
from ...raster.blending import blank, in_mode
from ...raster.png import text_png
from ...request.content import Text
from ...shaping.source import with_digit_shapes
from ...support.errors import Error, InvalidValueError, warn
from ..records import Placed
from .isolates import block_of_box, warn_if_scrambled
from .templates import Backdrop, decoded


class FilledBox(NamedTuple):
    key: str
    text: Text
    options: dict[str, Any]
    at: tuple[float, float]
    anchor: str | None


class Card(NamedTuple):
    backdrop: Backdrop
    options: dict[str, Any]  # of the whole picture
    boxes: list[FilledBox]


def check_card(card: Card, format: str) -> None:
    """Raises if the format cannot hold it, whatever the texts."""
    canvas = _canvas(card, format)
    if format != "PDF":
        ground = _ground(card, canvas)
        is_opaque = not ground.has_transparency_data or ground.getchannel("A").getextrema()[0] == 255
        encoding.check_fits(format, Frame(0, 0, *ground.size), is_opaque, ground.mode)


def card_file(card: Card, format: str) -> tuple[bytes, list[Placed], bool]:
    """The file; its boxes; and whether any is cut off by the card's edge."""
    canvas = _canvas(card, format)
    zoom = 1 if card.backdrop.data else canvas.scale
    frame = _frame(card, zoom)
    boxes: list[Placed] = []
    drawings, is_cut = [], False
    for box in card.boxes:
        try:
            placed, drawing = _placed(box, zoom, frame, canvas.view.bilevel)
        except Error as error:
            raise type(error)(f"{box.key}: {error}") from None
        warn_if_scrambled(box.key, placed.block)
        is_cut |= _warn_if_it_does_not_fit(box, placed, frame)
        boxes.append(placed._replace(offset=sum(len(before.block.text) + 1 for before in boxes)))
        drawings.append(drawing)
    if format == "PDF":
        return _pdf(card, canvas, frame, boxes, drawings), boxes, is_cut
    image = _ground(card, canvas)
    for placed, drawing in zip(boxes, drawings):
        if placed.window in (None, frame):
            frames.draw(frames.Stamp(drawing), image, placed.view)
        elif placed.window and placed.window.area > 0:
            frames.draw(frames.Stamp(drawing), whole := image.copy(), placed.view)
            image.paste(whole.crop(placed.window), placed.window[:2])
    if format == "PNG" and not card.backdrop.data and (data := text_png(image, drawings, zoom)):
        return data, boxes, is_cut
    return encoding.pixels_as(image, format), boxes, is_cut


def _canvas(card: Card, format: str) -> Canvas:
    if format == "SVG":
        raise InvalidValueError("a card cannot be written as SVG; use PNG, JPEG or PDF")
    return canvas_for(format, canvas_of(card.options))


def _frame(card: Card, zoom: float) -> Frame:
    return Frame(0, 0, *(max(round(side * zoom), 1) for side in card.backdrop.size)).checked()


def _ground(card: Card, canvas: Canvas) -> Image.Image:
    """A new image, to be drawn on."""
    if not card.backdrop.data:
        image = blank(_frame(card, canvas.scale).size, canvas.background, canvas.mode)
    else:
        image = decoded(card.backdrop.data)
        kept: dict[Any, Any] = {key: image.info[key] for key in ("dpi", "icc_profile") if key in image.info}
        if image.mode in ("1", "L", "LA") and not canvas.mode:  # the text may have colours
            image = image.convert("RGBA" if image.mode == "LA" else "RGB")
            kept.pop("icc_profile", None)
        needs_ground = "background" in card.options or (canvas.mode and not canvas.mode.endswith("A"))
        if image.has_transparency_data and canvas.background and needs_ground:
            image = Image.alpha_composite(blank(image.size, canvas.background, "RGBA"), image.convert("RGBA"))
            image = image.convert("RGB") if canvas.is_opaque else image
        image = image.copy()
        image.info = kept
        image = in_mode(image, canvas.mode or image.mode)
    if canvas.dpi:
        image.info["dpi"] = (canvas.dpi, canvas.dpi)
    return image


def _placed(box: FilledBox, zoom: float, frame: Frame, bilevel: bool) -> tuple[Placed, Drawing]:
    """The box, and what is drawn for it: its text, over its own background if it has one."""
    layout_options, image_options = split_image_options(box.options)
    block, own = block_of_box(box.text, layout_options), canvas_of({"background": None} | image_options)
    drawing, at = drawing_of(block), [coordinate * zoom for coordinate in box.at]
    view = view_at(block, drawing, at, box.anchor, image_options.get("angle", 0), zoom * own.scale)
    (left, top, right, bottom), (width, height) = own.padding, block.box_size
    area = Rect(-left, -top, width + right, height + bottom)
    window = (frame.overlap(enclosing(view.rect(area))) or Frame(-1, -1, -1, -1)) if own.clip else frame
    shown = with_digit_shapes(block.content, block.options.tailoring)
    placed = Placed(block, drawing, view._replace(bilevel=bilevel), shown, frame, window)
    if own.background and block.text:
        plate = Layer(own.background, 0, [], [Bar(transposed(area) if drawing.vertical else area)])
        return placed, replace(drawing, highlights=[plate, *drawing.highlights])
    return placed, drawing


def _warn_if_it_does_not_fit(box: FilledBox, placed: Placed, frame: Frame) -> bool:
    if placed.block.overflow_at is not None:
        advice = (
            ", even when shrunk"
            if box.options.get("overflow") == "shrink"
            else '; overflow = "shrink" would make it fit'
        )
        warn(f"{box.key} overflows its box{advice}")
    if placed.block.truncated_at is not None:
        warn(f"{box.key} does not fit its box, and ends in an ellipsis")
    ink = ink_bounds(placed.drawing, placed.view)
    if ink and frame.cuts(ink):
        warn(f"{box.key} overflows the card of {frame.right} by {frame.bottom} pixels, and is cut off")
        return True
    return False


def _pdf(card: Card, canvas: Canvas, frame: Frame, boxes: list[Placed], drawings: list[Drawing]) -> bytes:
    """A picture's page has the size that its resolution gives it."""
    from ...vector.pdf.cards import Overlay, Underlay, card_pdf, embedded

    backdrop, is_cmyk = card.backdrop, canvas.mode == "CMYK"
    under = Underlay(canvas.background if "background" in card.options or not backdrop.data else None, None)
    points = [side * canvas.scale for side in backdrop.size]
    if backdrop.data:
        picture = decoded(backdrop.data)
        is_cmyk = is_cmyk or (picture.mode == "CMYK" and not canvas.mode)
        under = under._replace(picture=embedded(backdrop.data, is_cmyk, decoded))
        across, down = (
            (canvas.dpi,) * 2 if canvas.dpi else picture.info["dpi"] if backdrop.dpi else (POINTS_PER_INCH,) * 2
        )
        points = [
            side * POINTS_PER_INCH / round(float(dpi or across), 1) for side, dpi in zip(frame.size, (across, down))
        ]
    overlays = [Overlay(box.block, own, box.view, box.window or frame) for box, own in zip(boxes, drawings)]
    return card_pdf(frame, (points[0], points[1]), under, overlays, is_cmyk)
