"""Drawing a card with a coordinate grid and the outline of each box. This helps a user to position the boxes."""

import math

from PIL import Image, ImageDraw

from ...api.functions import layout
from ...raster.page_pixels import to_image
from .card_page import FilledCard, draw_card

_GRID_COLOR = (0, 110, 200, 70)
_BOX_COLOR = "#d6006f"
_TRIM_COLOR = "#00a040"
_MAX_HEIGHT_PER_WIDTH = 1.5
# Lengths in pixels of the preview. The margins hold the numbers of the grid's lines.
_LEFT_MARGIN = 34
_TOP_MARGIN = 17
_MIN_GRID_SPACING = 45
_LABEL_SIZE = 11
_LABEL_GAP = 3


def draw_with_grid(card: FilledCard, max_width: int) -> Image.Image:
    """Return an image of the card, scaled to fit `max_width`, with the grid, the trim line and the boxes' outlines."""
    options = {name: value for name, value in card.options.items() if name != "mode"}
    drawn = draw_card(card._replace(options=options), "TIFF")
    page = drawn.page
    card_width = page.area.right
    card_height = page.area.bottom
    zoom = min((max_width - _LEFT_MARGIN) / card_width, _MAX_HEIGHT_PER_WIDTH * max_width / card_height)
    card_image = to_image(page.at_zoom(zoom)).convert("RGBA")
    preview = Image.new("RGB", (card_image.width + _LEFT_MARGIN, card_image.height + _TOP_MARGIN), "white")
    preview.paste(card_image, (_LEFT_MARGIN, _TOP_MARGIN), mask=card_image)
    pen = ImageDraw.Draw(preview, "RGBA")

    def to_pixel(x: float, y: float) -> tuple[int, int]:
        return round(_LEFT_MARGIN + x * zoom), round(_TOP_MARGIN + y * zoom)

    grid_step = _round_up_step(_MIN_GRID_SPACING / zoom)
    for x in range(0, math.ceil(card_width), grid_step):
        pen.line((to_pixel(x, 0), to_pixel(x, card_height)), _GRID_COLOR)
        pixel_x, _ = to_pixel(x, 0)
        layout(str(x), size=_LABEL_SIZE).draw(preview, (pixel_x, _TOP_MARGIN - _LABEL_GAP), anchor="ms")
    for y in range(0, math.ceil(card_height), grid_step):
        pen.line((to_pixel(0, y), to_pixel(card_width, y)), _GRID_COLOR)
        _, pixel_y = to_pixel(0, y)
        layout(str(y), size=_LABEL_SIZE).draw(preview, (_LEFT_MARGIN - _LABEL_GAP, pixel_y), anchor="rm")

    if page.print_boxes:
        left, top, right, bottom = page.trim
        pen.rectangle((to_pixel(left, top), to_pixel(right, bottom)), outline=_TRIM_COLOR)
    for box_name, (left, top, right, bottom) in drawn.outlines.items():
        pen.rectangle((to_pixel(left, top), to_pixel(right, bottom)), outline=_BOX_COLOR, width=2)
        label = layout(box_name, size=_LABEL_SIZE, color="white", highlight=_BOX_COLOR, highlight_padding=(2, 0))
        label.draw(preview, to_pixel(left, top))
    return preview


def _round_up_step(minimum: float) -> int:
    """Return the first of 1, 2, 5, 10, 20, 50 and so on that is at least `minimum`."""
    power_of_ten = 10 ** max(math.floor(math.log10(minimum)), 0)
    return int(next(power_of_ten * factor for factor in (1, 2, 5, 10) if power_of_ten * factor >= minimum))
