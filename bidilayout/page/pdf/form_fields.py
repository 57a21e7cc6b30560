"""Drawing the values of a form's fields, where the file leaves that to the viewer (12.7.3.3).

A widget is the annotation that shows a field on a page. We lay out its value like any other text, with our own fonts,
because the form's font may lack the value's letters, and cannot join or reorder them.
"""

import re
from typing import Any, NamedTuple

from ...block.anchors import rotation_of_angle
from ...block.bounds import ViewTransform
from ...block.painting import build_drawing
from ...block.rect import Rect, middle_of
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

# The bits of a field's flags, /Ff.
_MULTILINE = 1 << 12
_PASSWORD = 1 << 13
_RADIO = 1 << 15
_PUSH_BUTTON = 1 << 16
_COMB = 1 << 24  # the field is a row of equal cells, with one character in each

_ALIGNMENTS = {1: "center", 2: "right"}  # by the field's /Q
_AUTOMATIC_SIZE = 12  # we start from this font size if the field gives 0, which asks for the text to be fitted
_MAX_SIZE = 1000
_LINE_HEIGHT = 1.15  # viewers use this for Helvetica; the natural line height of our fonts is too high for most fields
_PADDING = 1  # the space between the border and the text

# A field's default appearance, /DA, is a string of operators such as "0 0 1 rg /Helv 12 Tf".
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)"
_FONT_SIZE = re.compile(rf"({_NUMBER})\s+Tf")  # it matches "12 Tf", but not "/Helv Tf"
_FILL_COLOR = re.compile(rf"((?:{_NUMBER}\s+){{1,4}})(g|rg|k)\b")  # it matches "0 0 1 rg", but not "0 0 1 RG"
_SHOW_TEXT_OPERATOR = re.compile(rb"T[jJ]\b")  # it matches in "(a) Tj", but not in "12 Tf"


class FieldValue(NamedTuple):
    """The text that a field shows, and how it looks. Lengths are in the file's coordinates."""

    text: str
    rect: Box
    margin: float
    angle: float
    size: float
    color: tuple[int, ...]
    align: str
    is_multiline: bool
    cells: int  # the number of cells if the field is a comb, and otherwise 0


def read_field_value(annotation: Any, rect: Box, form: Any) -> FieldValue:
    """Return what a field or a free text annotation shows. `form` is the document's /AcroForm."""
    flags = int(number(inherited(annotation, "/Ff")))
    default_appearance = read_text(inherited(annotation, "/DA", entry(form, "/DA")))
    sizes = _FONT_SIZE.findall(default_appearance)
    alignment = int(number(inherited(annotation, "/Q", entry(form, "/Q"))))
    is_free_text = entry(annotation, "/Subtype") == "/FreeText"
    text = read_text(entry(annotation, "/Contents")) if is_free_text else _widget_text(annotation, flags)
    return FieldValue(
        text=text,
        rect=rect,
        margin=border_width(annotation) + _PADDING,
        angle=number(entry(entry(annotation, "/MK"), "/R")),
        size=abs(float(sizes[-1]) if sizes else 0) or _AUTOMATIC_SIZE,
        color=_text_color(default_appearance),
        align="center" if flags & _PUSH_BUTTON else _ALIGNMENTS.get(alignment, "left"),
        is_multiline=is_free_text or bool(flags & _MULTILINE) or "\n" in text,
        cells=int(number(inherited(annotation, "/MaxLen"))) if flags & _COMB else 0,
    )


def is_push_button(widget: Any) -> bool:
    return bool(int(number(inherited(widget, "/Ff"))) & _PUSH_BUTTON)


def is_checked(widget: Any) -> bool:
    """Return whether a widget is a check box or a radio button that is on."""
    if inherited(widget, "/FT") != "/Btn":
        return False
    is_radio_button = int(number(inherited(widget, "/Ff"))) & _RADIO
    # The value of a radio button is that of its whole group, so it does not tell whether this button is on.
    value = None if is_radio_button else inherited(widget, "/V")
    state = entry(widget, "/AS", default=value)
    return state not in (None, "", "/Off")


def is_outdated(appearance: Any, widget: Any, value: FieldValue, form: Any) -> bool:
    """Return whether the form asks viewers to draw this field again, and its appearance may lack the value."""
    needs_appearances = getattr(entry(form, "/NeedAppearances"), "value", False)
    if not needs_appearances:
        return False
    if appearance is None:  # LibreOffice may check a box with a state that it has no appearance for
        return entry(widget, "/V") is not None and is_checked(widget)
    if inherited(widget, "/FT") not in ("/Tx", "/Ch"):  # a text field or a choice
        return False
    content = resolved(appearance).get_data()
    if not value.text:
        return _SHOW_TEXT_OPERATOR.search(content) is not None
    return not value.text.isascii() or f"({value.text})".encode("ascii") not in content


def _widget_text(widget: Any, flags: int) -> str:
    """Return the text that a widget shows: a button's caption, the chosen entries of a list, or what was typed."""
    if flags & _PUSH_BUTTON:
        return read_text(entry(entry(widget, "/MK"), "/CA"))
    # A list may pair each value that it exports with the words that it shows.
    pairs = [elements(option) for option in elements(inherited(widget, "/Opt"))]
    labels = {read_text(pair[0]): read_text(pair[-1]) for pair in pairs if pair}
    values = [read_text(value) for value in elements(inherited(widget, "/V"))]
    text = "\n".join(labels.get(value, value) for value in values)
    return "*" * len(text) if flags & _PASSWORD else text


def _text_color(default_appearance: str) -> tuple[int, ...]:
    """Return the red, green and blue of the last colour that a field's /DA sets."""
    colors = _FILL_COLOR.findall(default_appearance)
    if not colors:
        return 0, 0, 0
    operands, operator = colors[-1]
    levels = [min(max(float(operand), 0), 1) for operand in operands.split()]
    if operator == "k" and len(levels) == 4:
        *inks, black = levels
        levels = [(1 - ink) * (1 - black) for ink in inks]
    elif operator == "g" or len(levels) < 3:
        levels = [levels[-1]] * 3
    return tuple(round(level * 255) for level in levels[-3:])


def lay_out_field_value(value: FieldValue, page: PdfPage) -> list[PlacedText]:
    """Lay out a value on the displayed page. A value that is too long is shrunk, so that no word is lost."""
    rect = transform_rect(Rect(*value.rect), page.from_file)
    width = rect.right - rect.left
    height = rect.bottom - rect.top
    angle = value.angle - page.rotation
    if angle % 180 == 90:
        width, height = height, width
    # The boxes below are relative to the middle of the field. This view rotates them, and puts them on the page.
    field_view = ViewTransform(1, *middle_of(rect), rotation_of_angle(angle))

    if value.cells >= len(value.text):
        cell_width = width / value.cells
        texts = []
        for index, character in enumerate(value.text):
            left = index * cell_width - width / 2
            cell = Rect(left, -height / 2, left + cell_width, height / 2)
            texts.append(_lay_out_in_box(cell, value._replace(text=character, align="center"), field_view, page))
        return texts

    # The margins never take more than half of the field. A single line needs none above and below it.
    margin = value.margin * page.unit
    half_width = width / 2 - min(margin, width / 4)
    half_height = height / 2 - (min(margin, height / 4) if value.is_multiline else 0)
    box = Rect(-half_width, -half_height, half_width, half_height)
    return [_lay_out_in_box(box, value, field_view, page)]


def _lay_out_in_box(box: Rect, value: FieldValue, field_view: ViewTransform, page: PdfPage) -> PlacedText:
    """Lay out a value in a box whose position counts from the middle of its field."""
    options = resolve_options(
        {
            "size": min(max(value.size * page.unit, 1), _MAX_SIZE),
            "color": value.color,
            "width": box.right - box.left,
            "height": box.bottom - box.top,
            "align": value.align,
            "valign": "top" if value.is_multiline else "middle",
            "max_lines": None if value.is_multiline else 1,
            "line_height": _LINE_HEIGHT,
            "overflow": "shrink",
            "min_size": 1,
        }
    )
    text = value.text if value.is_multiline else " ".join(value.text.splitlines())
    block = typeset(ShapedText(flatten(text, options), options), options)
    if block.missing:
        message = f"no font has all the characters of {quoted(value.text)}, a field's value in {quoted(page.path)}"
        warn(message, MissingGlyphWarning, code="missing-glyph", path=page.path)
    left, top = field_view.point(box.left, box.top)
    return PlacedText(block, build_drawing(block), ViewTransform(1, left, top, field_view.rotation))
