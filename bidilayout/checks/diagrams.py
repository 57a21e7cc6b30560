"""The contact sheet of a font's mirroring, and the diagram of an ordering."""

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

_GREY, _FAULT, _NOTICE, _SOUND = "#555555", "#fbd5d5", "#fdf0cd", "#e6f4e6"
_CARD_WIDTH, _CARD_HEIGHT, _CARDS_IN_A_ROW = 132, 100, 12
_CELL, _MARGIN, _BAND = 36, 84, 270
_MOST_CHARACTERS = 2000
_SMOOTHING = 3  # Pillow's lines are not anti-aliased, so they are drawn larger


def _write(image: Image.Image, text: Text, left: float, middle: float, width: float, **options: Any) -> None:
    """One line, centred and made to fit."""
    settings = {
        "fallback": "bundled",
        "align": "center",
        "overflow": "shrink",
        "max_lines": 1,
        "line_height": 1,
    }
    block = Layout(build_block(text, settings | options | {"width": width}, report=False))
    block.draw(image, (left, round(middle - block.height / 2)))


def _turned(character: str, level: int) -> Span:
    return Span(character, direction="rtl" if level & 1 else "ltr", bidi="override")


class ContactSheetCard(NamedTuple):
    font: Font
    record: FontRecord
    mistake: str | None = None  # of the text, which is shown in place of the font's verdict


def draw_contact_sheet(entries: Sequence[ContactSheetCard], title: str) -> Image.Image:
    """Each character left to right and right to left, with its verdict."""
    columns = max(min(len(entries), _CARDS_IN_A_ROW), 4)
    width, rows = columns * _CARD_WIDTH + 4, -(-len(entries) // columns)
    image = Image.new("RGB", (width, 64 + rows * _CARD_HEIGHT), "white")
    _write(image, title, 8, 22, width - 16, size=20, weight=700, align="left")
    _write(
        image,
        "Each card: left to right, then right to left as bidilayout draws it.",
        8,
        46,
        width - 16,
        size=13,
        align="left",
        color=_GREY,
    )
    for number, (font, record, mistake) in enumerate(entries):
        is_fault = record.fault or mistake is not None
        row, column = divmod(number, columns)
        left, top, inner = 4 + column * _CARD_WIDTH, 64 + row * _CARD_HEIGHT, _CARD_WIDTH - 4
        is_flipped = record.method == "flip" and record.verdict != "symmetric"
        image.paste(
            _FAULT if is_fault else _NOTICE if is_flipped else _SOUND,
            (left, top, left + inner, top + _CARD_HEIGHT - 4),
        )
        _write(image, f"U+{ord(record.character):04X}", left, top + 11, inner, size=11, color=_GREY)
        for level in (0, 1):
            _write(
                image,
                _turned(record.character, level),
                left + 4 + level * 60,
                top + 48,
                58,
                font=font,
                size=32,
            )
        verdict = mistake or record.verdict + (" (approximate)" if record.approximate else "")
        _write(image, verdict, left + 2, top + 86, inner - 4, size=12, weight=700 if is_fault else 400)
    return image


def stack_images(sheets: Sequence[Image.Image]) -> Image.Image:
    image = Image.new("RGB", (max(sheet.width for sheet in sheets), sum(sheet.height for sheet in sheets)), "white")
    top = 0
    for sheet in sheets:
        image.paste(sheet, (0, top))
        top += sheet.height
    return image


def draw_ordering_diagram(explanation: Explanation, written: str | None = None) -> Image.Image:
    """For each line: logical order, levels and visual order. `written` is the text in a notation."""
    if len(explanation.characters) > _MOST_CHARACTERS:
        raise LimitError(f"a diagram holds at most {_MOST_CHARACTERS} characters; explain a shorter text")
    lines = [list(own) for _, own in groupby(explanation.characters, key=lambda own: own.line)]
    width = _MARGIN + _CELL * max(map(len, lines), default=0) + 12
    image = Image.new("RGB", (width, max(_BAND * len(lines), 1)), "white")
    style = {
        name: value for name, value in explanation.block.options.style_options.items() if name in ("font", "language")
    }
    for number, line in enumerate(lines):
        _band(image, line, number * _BAND, written, style | {"fallback": explanation.block.options.fallback})
    return image


def _level_color(level: int, strong: bool) -> tuple[int, int, int]:
    """Blue for left to right and orange for right to left, deeper with the level."""
    base, share = (
        (217, 95, 2) if level & 1 else (31, 105, 190),
        1 if strong else min(0.14 + 0.13 * (level // 2), 0.6),
    )
    red, green, blue = (round(255 + (channel - 255) * share) for channel in base)
    return red, green, blue


def _band(
    image: Image.Image, line: list[ExplainedCharacter], top: int, written: str | None, style: dict[str, Any]
) -> None:
    for label, middle in (
        ("index", 16),
        ("logical", 46),
        ("class", 76),
        ("level", 94),
        ("visual", 222),
        ("index", 252),
    ):
        _write(image, label, 0, top + middle, _MARGIN - 12, size=13, color=_GREY, align="right")
    links = Image.new("RGB", (_CELL * len(line) * _SMOOTHING, 96 * _SMOOTHING), "white")
    for column, own in enumerate(line):
        logical, visual = _MARGIN + _CELL * column, _MARGIN + _CELL * own.position
        ends = [((place + 0.5) * _CELL * _SMOOTHING, y) for place, y in ((column, 0), (own.position, links.height))]
        ImageDraw.Draw(links).line(ends, _level_color(own.level, True), _SMOOTHING + 1)
        character = written[own.index] if written else own.character
        for left, middle, level in ((logical, top + 46, 0), (visual, top + 222, own.level)):
            image.paste(_level_color(own.level, False), (left + 1, middle - 19, left + _CELL - 1, middle + 19))
            if is_invisible(character) or CATEGORY.of(character) == "Zs":
                _write(image, _short_name(character), left + 2, middle, _CELL - 4, size=11, color=_GREY)
            else:
                shown = "\u25cc" + character if is_mark(character) else character
                _write(image, _turned(shown, level), left + 2, middle, _CELL - 4, size=22, **style)
        for note, left, middle in (
            (own.index, logical, 16),
            (own.bidi_class, logical, 76),
            (own.index, visual, 252),
        ):
            _write(image, str(note), left, top + middle, _CELL, size=11, color=_GREY)
        _write(
            image,
            str(own.level),
            logical,
            top + 94,
            _CELL,
            size=14,
            weight=700,
            color=_level_color(own.level, True),
        )
    image.paste(links.reduce(_SMOOTHING), (_MARGIN, top + 105))


def _short_name(character: str) -> str:
    known = {" ": "SP", "\t": "TAB", "\n": "LF", "\r": "CR", "\u200c": "ZWNJ", "\u200d": "ZWJ"}
    known |= {"\u200e": "LRM", "\u200f": "RLM", "\u061c": "ALM"}
    return known.get(character) or (BIDI_CLASS.of(character) if character in CONTROLS else f"{ord(character):04X}")
