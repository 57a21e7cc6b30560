"""The values of a form's fields, where the file leaves it to the viewer to draw them (ISO 32000, 12.7.3.3).

Such a value is laid out like any other text of ours. The form's own font may lack its letters, and cannot join or
reorder them.
"""

import re
from typing import Any, NamedTuple

from ...block.anchors import rotation_of_angle
from ...block.bounds import ViewTransform
from ...block.painting import build_drawing
from ...block.rect import Rect
from ...block.shaped_text import ShapedText
from ...block.typeset import typeset
from ...request.content import flatten
from ...request.options import resolve_options
from ...support.errors import MissingGlyphWarning, warn
from ...support.escaping import quoted
from ..bleed import transform_rect
from ..model import PlacedText
from .annotation_shapes import border_width
from .lookup import Box, elements, entry, inherited, number, read_text, resolved
from .page_info import PdfPage

_MULTILINE, _PASSWORD, _RADIO, _PUSH_BUTTON, _COMB = 1 << 12, 1 << 13, 1 << 15, 1 << 16, 1 << 24  # a field's flags
_ALIGNMENTS = {1: "center", 2: "right"}
_AUTOMATIC_SIZE = 12  # where a field's size is 0, which means that its text is fitted
_PADDING = 1  # between the border and the text
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)"


class FieldValue(NamedTuple):
    """A text in a box, in the file's own coordinates."""

    text: str
    rect: Box
    margin: float
    angle: float
    size: float
    color: tuple[int, ...]
    align: str
    is_multiline: bool
    cells: int  # of a comb, which has one for each character; otherwise 0


def field_value(annotation: Any, rect: Box, form: Any) -> FieldValue:
    """Return what a field or a free text annotation shows. `form` is the document's /AcroForm."""
    flags = int(number(inherited(annotation, "/Ff")))
    style = read_text(inherited(annotation, "/DA", entry(form, "/DA")))
    sizes = re.findall(rf"({_NUMBER})\s+Tf", style)
    alignment = int(number(inherited(annotation, "/Q", entry(form, "/Q"))))
    is_free_text = entry(annotation, "/Subtype") == "/FreeText"
    shown = read_text(entry(annotation, "/Contents")) if is_free_text else _shown_text(annotation, flags)
    return FieldValue(
        text=shown,
        rect=rect,
        margin=border_width(annotation) + _PADDING,
        angle=number(entry(entry(annotation, "/MK"), "/R")),
        size=abs(float(sizes[-1]) if sizes else 0) or _AUTOMATIC_SIZE,
        color=_color(style),
        align="center" if flags & _PUSH_BUTTON else _ALIGNMENTS.get(alignment, "left"),
        is_multiline=is_free_text or bool(flags & _MULTILINE) or "\n" in shown,
        cells=int(number(inherited(annotation, "/MaxLen"))) if flags & _COMB else 0,
    )


def is_push_button(widget: Any) -> bool:
    return bool(int(number(inherited(widget, "/Ff"))) & _PUSH_BUTTON)


def is_checked(widget: Any) -> bool:
    """Tell whether a widget is a check box or a radio button that is on."""
    if inherited(widget, "/FT") != "/Btn":
        return False
    is_radio_button = int(number(inherited(widget, "/Ff"))) & _RADIO  # its value is that of its whole group
    return entry(widget, "/AS", None if is_radio_button else inherited(widget, "/V")) not in (None, "", "/Off")


def is_outdated(appearance: Any, widget: Any, value: FieldValue, form: Any) -> bool:
    """Tell whether a form asks viewers to draw this field again. An appearance that spells out the value is kept."""
    needs_appearances = getattr(entry(form, "/NeedAppearances"), "value", False)
    if not needs_appearances:
        return False
    if appearance is None:  # LibreOffice may check a box with a state that it has no appearance for
        return entry(widget, "/V") is not None and is_checked(widget)
    if inherited(widget, "/FT") not in ("/Tx", "/Ch"):
        return False
    content = resolved(appearance).get_data()
    if not value.text:
        return re.search(rb"T[jJ]\b", content) is not None
    return not value.text.isascii() or f"({value.text})".encode("ascii") not in content


def _shown_text(widget: Any, flags: int) -> str:
    if flags & _PUSH_BUTTON:
        return read_text(entry(entry(widget, "/MK"), "/CA"))
    # A list may pair each value that it exports with the words that it shows.
    pairs = [elements(option) for option in elements(inherited(widget, "/Opt"))]
    labels = {read_text(pair[0]): read_text(pair[-1]) for pair in pairs if pair}
    values = [read_text(value) for value in elements(inherited(widget, "/V"))]
    shown = "\n".join(labels.get(value, value) for value in values)
    return "*" * len(shown) if flags & _PASSWORD else shown


def _color(style: str) -> tuple[int, ...]:
    """Return the red, green and blue of the last colour that a field's /DA sets."""
    found = re.findall(rf"((?:{_NUMBER}\s+){{1,4}})(g|rg|k)\b", style)
    if not found:
        return 0, 0, 0
    levels = [min(max(float(level), 0), 1) for level in found[-1][0].split()]
    if found[-1][1] == "k" and len(levels) == 4:
        levels = [(1 - ink) * (1 - levels[3]) for ink in levels[:3]]
    elif found[-1][1] == "g" or len(levels) < 3:
        levels = levels[-1:] * 3
    return tuple(round(level * 255) for level in levels[-3:])


def laid_out(value: FieldValue, page: PdfPage) -> list[PlacedText]:
    """Lay out a value on the page as it is shown. A value that is too long is shrunk, so that no word is lost."""
    shown = transform_rect(Rect(*value.rect), page.from_file)
    width, height = shown.right - shown.left, shown.bottom - shown.top
    angle = value.angle - page.rotation
    if angle % 180 == 90:
        width, height = height, width
    middle = ViewTransform(1, (shown.left + shown.right) / 2, (shown.top + shown.bottom) / 2, rotation_of_angle(angle))
    if value.cells >= len(value.text):
        step = width / value.cells
        lefts = [index * step - width / 2 for index in range(len(value.text))]
        cells = [Rect(left, -height / 2, left + step, height / 2) for left in lefts]
        return [
            _text_in(cell, value._replace(text=character, align="center"), middle, page)
            for character, cell in zip(value.text, cells)
        ]
    right = width / 2 - min(value.margin * page.unit, width / 4)
    bottom = height / 2 - (min(value.margin * page.unit, height / 4) if value.is_multiline else 0)
    return [_text_in(Rect(-right, -bottom, right, bottom), value, middle, page)]


def _text_in(box: Rect, value: FieldValue, middle: ViewTransform, page: PdfPage) -> PlacedText:
    """Lay out a value in a box whose place counts from the middle of its field."""
    options = resolve_options(
        {
            "size": min(max(value.size * page.unit, 1), 1000),
            "color": value.color,
            "width": box.right - box.left,
            "height": box.bottom - box.top,
            "align": value.align,
            "valign": "top" if value.is_multiline else "middle",
            "max_lines": None if value.is_multiline else 1,
            "line_height": 1.15,  # that of Helvetica in viewers; our fonts' own is too high for most fields
            "overflow": "shrink",
            "min_size": 1,
        }
    )
    content = flatten(value.text if value.is_multiline else " ".join(value.text.splitlines()), options)
    block = typeset(ShapedText(content, options), options)
    if block.missing:
        message = f"no font has all the characters of {quoted(value.text)}, a field's value in {quoted(page.path)}"
        warn(message, MissingGlyphWarning, code="missing-glyph", path=page.path)
    return PlacedText(block, build_drawing(block), ViewTransform(1, *middle.point(box.left, box.top), middle.rotation))
