"""Draw the images of two commands: the contact sheet of `mirrors`, and the ordering diagram of `explain`.

A contact sheet is a grid of cards, each of which shows one character in both directions. An ordering diagram has one
panel for each line of a text. A panel shows the characters in logical order above the same characters in visual
order, with a line that connects the two places of each character. All lengths are in pixels.
"""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

from PIL import Image, ImageDraw

from ..api.layout import Layout
from ..bidi.classes import CONTROLS
from ..block.building import build_block
from ..request.content import Span, Text
from ..support.errors import LimitError
from ..typefaces import Font
from ..ucd import BIDI_CLASS, CATEGORY, is_invisible, is_mark
from .font_audit import FontRecord
from .ordering_trace import ExplainedCharacter, Explanation

_GREY = "#555555"
_REGULAR = 400
_BOLD = 700

# The contact sheet.
_FAULT_COLOR = "#fbd5d5"
_FLIPPED_COLOR = "#fdf0cd"
_CORRECT_COLOR = "#e6f4e6"
_HEADER_HEIGHT = 64
_HEADER_MARGIN = 8
_CARD_WIDTH = 128
_CARD_HEIGHT = 96
_CARD_GAP = 4
_MIN_COLUMNS = 4
_MAX_COLUMNS = 12

# The ordering diagram.
_MAX_CHARACTERS = 2000
_LTR_COLOR = (31, 105, 190)  # blue
_RTL_COLOR = (217, 95, 2)  # orange
_CELL_WIDTH = 36
_CELL_HEIGHT = 38
_LABEL_COLUMN_WIDTH = 84
_MARGIN = 12
_PANEL_HEIGHT = 270
# The vertical centre of each row, from the top of its panel.
_LOGICAL_INDEX_Y = 16
_LOGICAL_Y = 46
_CLASS_Y = 76
_LEVEL_Y = 94
_VISUAL_Y = 222
_VISUAL_INDEX_Y = 252
_ROW_LABELS = {
    _LOGICAL_INDEX_Y: "index",
    _LOGICAL_Y: "logical",
    _CLASS_Y: "class",
    _LEVEL_Y: "level",
    _VISUAL_Y: "visual",
    _VISUAL_INDEX_Y: "index",
}
_CONNECTORS_TOP = 105
_CONNECTORS_HEIGHT = 96
_SUPERSAMPLING = 3  # Pillow's lines are not anti-aliased, so they are drawn larger and then reduced
_DOTTED_CIRCLE = "\u25cc"  # the usual base on which a combining mark is shown
_ABBREVIATIONS = {
    " ": "SP",
    "\t": "TAB",
    "\n": "LF",
    "\r": "CR",
    "\u200c": "ZWNJ",
    "\u200d": "ZWJ",
    "\u200e": "LRM",
    "\u200f": "RLM",
    "\u061c": "ALM",
}


class ContactSheetCard(NamedTuple):
    """What one card of a contact sheet shows."""

    font: Font
    record: FontRecord
    mistake: str | None = None  # the kind of a fault in the text, which is shown in place of the font's verdict


def draw_contact_sheet(cards: Sequence[ContactSheetCard], title: str) -> Image.Image:
    """Return an image that shows each character from left to right and from right to left, with its verdict."""
    column_count = max(min(len(cards), _MAX_COLUMNS), _MIN_COLUMNS)
    row_count = math.ceil(len(cards) / column_count)
    column_step = _CARD_WIDTH + _CARD_GAP
    row_step = _CARD_HEIGHT + _CARD_GAP
    image = Image.new("RGB", (_CARD_GAP + column_count * column_step, _HEADER_HEIGHT + row_count * row_step), "white")

    header_width = image.width - 2 * _HEADER_MARGIN
    subtitle = "Each card: left to right, then right to left as bidilayout draws it."
    _draw_label(image, title, x=_HEADER_MARGIN, y=22, width=header_width, size=20, weight=_BOLD, align="left")
    _draw_label(image, subtitle, x=_HEADER_MARGIN, y=46, width=header_width, size=13, align="left", color=_GREY)
    for number, card in enumerate(cards):
        row, column = divmod(number, column_count)
        _draw_card(image, card, left=_CARD_GAP + column * column_step, top=_HEADER_HEIGHT + row * row_step)
    return image


def _draw_card(image: Image.Image, card: ContactSheetCard, *, left: int, top: int) -> None:
    """Draw the code point, below it the character in both directions, and below that the verdict."""
    record = card.record
    is_fault = record.fault or card.mistake is not None
    if is_fault:
        background = _FAULT_COLOR
    elif record.method == "flip" and record.verdict != "symmetric":
        background = _FLIPPED_COLOR
    else:
        background = _CORRECT_COLOR
    image.paste(background, (left, top, left + _CARD_WIDTH, top + _CARD_HEIGHT))

    _draw_label(image, f"U+{ord(record.character):04X}", x=left, y=top + 11, width=_CARD_WIDTH, size=11, color=_GREY)
    for level, x in ((0, left + 4), (1, left + 64)):
        _draw_label(image, _span_at_level(record.character, level), x=x, y=top + 48, width=58, font=card.font, size=32)
    font_verdict = f"{record.verdict} (approximate)" if record.approximate else record.verdict
    verdict = card.mistake or font_verdict
    weight = _BOLD if is_fault else _REGULAR
    _draw_label(image, verdict, x=left + 2, y=top + 86, width=_CARD_WIDTH - 4, size=12, weight=weight)


def stack_images(images: Sequence[Image.Image]) -> Image.Image:
    """Return one image that holds these images, one below the other."""
    width = max(image.width for image in images)
    height = sum(image.height for image in images)
    stack = Image.new("RGB", (width, height), "white")
    top = 0
    for image in images:
        stack.paste(image, (0, top))
        top += image.height
    return stack


def draw_ordering_diagram(explanation: Explanation, written: str | None = None) -> Image.Image:
    """Return an image that shows the logical order, the levels and the visual order of each line.

    `written` is the text in the notation of notation.py. If it is given, its characters are drawn instead.
    """
    if len(explanation.characters) > _MAX_CHARACTERS:
        raise LimitError(f"a diagram holds at most {_MAX_CHARACTERS} characters; explain a shorter text")
    lines = [list(line) for _, line in groupby(explanation.characters, key=lambda explained: explained.line)]
    width = _LABEL_COLUMN_WIDTH + _CELL_WIDTH * max(map(len, lines), default=0) + _MARGIN
    image = Image.new("RGB", (width, max(_PANEL_HEIGHT * len(lines), 1)), "white")

    options = explanation.block.options
    font_options = {name: value for name, value in options.style_options.items() if name in ("font", "language")}
    font_options["fallback"] = options.fallback
    for number, line in enumerate(lines):
        top = number * _PANEL_HEIGHT
        for y, label in _ROW_LABELS.items():
            label_width = _LABEL_COLUMN_WIDTH - _MARGIN
            _draw_label(image, label, x=0, y=top + y, width=label_width, size=13, color=_GREY, align="right")
        for column, explained in enumerate(line):
            character = written[explained.index] if written else explained.character
            _draw_character(image, character, explained, font_options, column=column, top=top)
        image.paste(_draw_connectors(line), (_LABEL_COLUMN_WIDTH, top + _CONNECTORS_TOP))
    return image


def _draw_character(
    image: Image.Image,
    character: str,
    explained: ExplainedCharacter,
    font_options: dict[str, Any],
    *,
    column: int,
    top: int,
) -> None:
    """Draw a character in the logical and the visual row of a panel, with its index, class and level."""
    logical_x = _LABEL_COLUMN_WIDTH + _CELL_WIDTH * column
    visual_x = _LABEL_COLUMN_WIDTH + _CELL_WIDTH * explained.position
    # The logical row shows the character as it is typed (level 0), and the visual row as it is mirrored.
    for x, y, level in ((logical_x, top + _LOGICAL_Y, 0), (visual_x, top + _VISUAL_Y, explained.level)):
        cell = (x + 1, y - _CELL_HEIGHT // 2, x + _CELL_WIDTH - 1, y + _CELL_HEIGHT // 2)
        image.paste(_background_color(explained.level), cell)
        if is_invisible(character) or CATEGORY.of(character) == "Zs":
            _draw_label(image, _abbreviation(character), x=x + 2, y=y, width=_CELL_WIDTH - 4, size=11, color=_GREY)
        else:
            span = _span_at_level(_DOTTED_CIRCLE + character if is_mark(character) else character, level)
            _draw_label(image, span, x=x + 2, y=y, width=_CELL_WIDTH - 4, size=22, **font_options)

    small_grey: dict[str, Any] = {"width": _CELL_WIDTH, "size": 11, "color": _GREY}
    _draw_label(image, str(explained.index), x=logical_x, y=top + _LOGICAL_INDEX_Y, **small_grey)
    _draw_label(image, explained.bidi_class, x=logical_x, y=top + _CLASS_Y, **small_grey)
    _draw_label(image, str(explained.index), x=visual_x, y=top + _VISUAL_INDEX_Y, **small_grey)
    bold: dict[str, Any] = {"width": _CELL_WIDTH, "size": 14, "weight": _BOLD}
    color = _direction_color(explained.level)
    _draw_label(image, str(explained.level), x=logical_x, y=top + _LEVEL_Y, color=color, **bold)


def _draw_connectors(line: list[ExplainedCharacter]) -> Image.Image:
    """Return an image of the lines that lead from each character's logical place to its visual place."""
    size = (_CELL_WIDTH * len(line) * _SUPERSAMPLING, _CONNECTORS_HEIGHT * _SUPERSAMPLING)
    image = Image.new("RGB", size, "white")
    draw = ImageDraw.Draw(image)
    for column, explained in enumerate(line):
        top_end = ((column + 0.5) * _CELL_WIDTH * _SUPERSAMPLING, 0)
        bottom_end = ((explained.position + 0.5) * _CELL_WIDTH * _SUPERSAMPLING, image.height)
        draw.line([top_end, bottom_end], _direction_color(explained.level), width=_SUPERSAMPLING + 1)
    return image.reduce(_SUPERSAMPLING)


def _direction_color(level: int) -> tuple[int, int, int]:
    return _RTL_COLOR if level % 2 == 1 else _LTR_COLOR


def _background_color(level: int) -> tuple[int, int, int]:
    """Return the colour of the level's direction, mixed with white. A higher level is darker."""
    strength = min(0.14 + 0.13 * (level // 2), 0.6)
    red, green, blue = (round(255 + (channel - 255) * strength) for channel in _direction_color(level))
    return red, green, blue


def _abbreviation(character: str) -> str:
    """Return what is drawn for an invisible character: a short name, or else its code point."""
    if character in _ABBREVIATIONS:
        return _ABBREVIATIONS[character]
    if character in CONTROLS:
        return BIDI_CLASS.of(character)  # the class of such a control is its usual name, such as RLE
    return f"{ord(character):04X}"


def _span_at_level(text: str, level: int) -> Span:
    """Return a span that forces the text into the direction of this bidi level."""
    return Span(text, direction="rtl" if level % 2 == 1 else "ltr", bidi="override")


def _draw_label(image: Image.Image, text: Text, *, x: float, y: float, width: float, **options: Any) -> None:
    """Draw one line of text, shrunk to fit the width. `x` is the left edge of its box, and `y` its vertical centre."""
    defaults = {"fallback": "bundled", "align": "center", "overflow": "shrink", "max_lines": 1, "line_height": 1}
    layout = Layout(build_block(text, defaults | options | {"width": width}, report=False))
    layout.draw(image, (x, round(y - layout.height / 2)))
