"""A card with a grid of its coordinates and the outline of each box, for whoever places them."""

import math

from PIL import Image, ImageDraw

from ...api.functions import layout
from ...raster.page_pixels import to_image
from .card_page import FilledCard, draw_card

_GRID, _BOX, _TRIM = (0, 110, 200, 70), "#d6006f", "#00a040"
_MARGIN, _NEAREST_LINES = 34, 45  # pixels


def outlined(card: FilledCard, width: int) -> Image.Image:
    """No wider than `width`, and at most half as high again."""
    page, _, outlines, _ = draw_card(
        card._replace(options={k: v for k, v in card.options.items() if k != "mode"}), "TIFF"
    )
    zoom = min((width - _MARGIN) / page.area.right, 1.5 * width / page.area.bottom)
    shown = to_image(page.at_zoom(zoom)).convert("RGBA")
    sheet = Image.new("RGB", (shown.width + _MARGIN, shown.height + _MARGIN // 2), "white")
    sheet.paste(shown, (_MARGIN, _MARGIN // 2), shown)
    pen, step = ImageDraw.Draw(sheet, "RGBA"), _round_step(_NEAREST_LINES / zoom)

    def at(x: float, y: float) -> tuple[int, int]:
        return round(_MARGIN + x * zoom), round(_MARGIN // 2 + y * zoom)

    for x in range(0, math.ceil(page.area.right), step):
        pen.line((at(x, 0), at(x, page.area.bottom)), _GRID)
        layout(str(x), size=11).draw(sheet, (at(x, 0)[0], _MARGIN // 2 - 3), "ms")
    for y in range(0, math.ceil(page.area.bottom), step):
        pen.line((at(0, y), at(page.area.right, y)), _GRID)
        layout(str(y), size=11).draw(sheet, (_MARGIN - 3, at(0, y)[1]), "rm")
    if page.print_boxes:
        pen.rectangle((at(*page.trim[:2]), at(*page.trim[2:])), outline=_TRIM)
    for key, (left, top, right, bottom) in outlines.items():
        pen.rectangle((at(left, top), at(right, bottom)), outline=_BOX, width=2)
        layout(key, size=11, color="white", highlight=_BOX, highlight_padding=(2, 0)).draw(sheet, at(left, top))
    return sheet


def _round_step(least: float) -> int:
    power = 10 ** max(math.floor(math.log10(least)), 0)
    return int(next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least))
