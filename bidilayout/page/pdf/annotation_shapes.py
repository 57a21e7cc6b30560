"""Drawing the annotations that have no appearance, from their geometry (12.5.6).

An annotation is something that lies on top of a page, such as a highlight or a form's field (a widget). Its appearance
is a form XObject, which is a reusable drawing. The helpers here return the operators for such a drawing as strings.
"""

from typing import Any

from ...block.beziers import ARC_HANDLE_LENGTH
from ..paper import LONGEST_SIDE
from .copying import format_operands
from .lookup import Box, NewStream, elements, entry, number, number_array

_COLOR_OPERATORS = {1: "g", 3: "rg", 4: "k"}  # for filling, by the number of a colour's components
_CHECK_MARK = [-0.28, 0, -0.08, -0.24, 0.28, 0.26]  # three points in a square of size 1 around the origin
_CHECK_MARK_WIDTH = 0.12
_BLACK = [0.0]
_TEXT_MARKS = ("/Highlight", "/Underline", "/Squiggly", "/StrikeOut")


def markup_appearance(annotation: Any, rect: Box) -> NewStream | None:
    """Return a form, in the page's coordinates, for a mark on text or a shape. Other kinds give None."""
    kind = entry(annotation, "/Subtype")
    color = number_array(entry(annotation, "/C", _BLACK))
    width = border_width(annotation)
    if kind in _TEXT_MARKS:
        content = _text_marks(kind, number_array(entry(annotation, "/QuadPoints")), color)
    elif path := _shape_path(annotation, rect, width):
        content = _paint_path(path, fill=number_array(entry(annotation, "/IC")), stroke=color, width=width)
    else:
        return None
    opacity = number(entry(annotation, "/CA"), default=1)
    graphics_state = {"/CA": opacity, "/ca": opacity, "/BM": "/Multiply" if kind == "/Highlight" else "/Normal"}
    # Viewers do not clip these to their rectangle, which some programs make too small.
    return _make_form(f"/State gs {content}", _inset(rect, -LONGEST_SIDE), {"/ExtGState": {"/State": graphics_state}})


def widget_appearance(widget: Any, rect: Box, *, is_checked: bool) -> NewStream:
    """Return a form, in the page's coordinates, with a field's background, its border, and a check mark."""
    characteristics = entry(widget, "/MK")
    width = border_width(widget)
    content = _paint_path(
        _rectangle(_inset(rect, width / 2)),
        fill=number_array(entry(characteristics, "/BG")),
        stroke=number_array(entry(characteristics, "/BC")),
        width=width,
    )
    if is_checked:
        left, bottom, right, top = rect
        side = min(right - left, top - bottom)
        content += f" {format_operands(side, 0, 0, side, (left + right) / 2, (bottom + top) / 2)} cm "
        content += _paint_path(_polyline(_CHECK_MARK), fill=[], stroke=_BLACK, width=_CHECK_MARK_WIDTH)
    return _make_form(content, rect, {})


def border_width(annotation: Any) -> float:
    """Return the width from the border style /BS, or else from the older array /Border, or else 1."""
    border = elements(entry(annotation, "/Border"))  # two corner radii, and then the width
    older_width = number(border[2], default=1) if len(border) > 2 else 1
    return number(entry(entry(annotation, "/BS"), "/W"), default=older_width)


def _make_form(content: str, rect: Box, resources: dict[str, Any]) -> NewStream:
    return NewStream({"/Subtype": "/Form", "/BBox": rect, "/Resources": resources}, content.encode("ascii"))


def _text_marks(kind: str, corners: list[float], color: list[float]) -> str:
    """Return the operators that highlight, underline or strike out each quadrilateral in `corners`.

    All programs give the two upper corners first, and then the two lower ones, though the standard says otherwise.
    """
    parts = []
    for start in range(0, len(corners) - 7, 8):
        x1, y1, x2, y2, x3, y3, x4, y4 = corners[start : start + 8]
        if kind == "/Highlight":
            parts.append(_paint_path(_polyline([x1, y1, x2, y2, x4, y4, x3, y3]), fill=color, stroke=[], width=0))
        else:
            share_of_height = 0.5 if kind == "/StrikeOut" else 0.1
            line = [
                lower + (upper - lower) * share_of_height for lower, upper in zip((x3, y3, x4, y4), (x1, y1, x2, y2))
            ]
            parts.append(_paint_path(_polyline(line), fill=[], stroke=color, width=1))
    return " ".join(parts)


def _shape_path(annotation: Any, rect: Box, width: float) -> str:
    """Return the path of an annotation that is a shape, or "" for any other kind."""
    match entry(annotation, "/Subtype"):
        case "/Square":
            return _rectangle(_inset(rect, width / 2))
        case "/Circle":
            return _ellipse(_inset(rect, width / 2))
        case "/Line":
            return _polyline(number_array(entry(annotation, "/L")))
        case "/PolyLine":
            return _polyline(number_array(entry(annotation, "/Vertices")))
        case "/Polygon":
            return _polyline(number_array(entry(annotation, "/Vertices"))) + " h"
        case "/Ink":
            return " ".join(_polyline(number_array(stroke)) for stroke in elements(entry(annotation, "/InkList")))
    return ""


def _paint_path(path: str, fill: list[float], stroke: list[float], width: float) -> str:
    """Return the operators that fill and stroke a path. A colour with no components is transparent."""
    parts = []
    if len(fill) in _COLOR_OPERATORS:
        parts.append(f"{format_operands(*fill)} {_COLOR_OPERATORS[len(fill)]} {path} f")
    if len(stroke) in _COLOR_OPERATORS and width > 0:
        color_operator = _COLOR_OPERATORS[len(stroke)].upper()  # capitals set the stroke's colour
        parts.append(f"{format_operands(*stroke)} {color_operator} {format_operands(width)} w {path} S")
    return " ".join(parts)


def _inset(rect: Box, distance: float) -> Box:
    left, bottom, right, top = rect
    return left + distance, bottom + distance, right - distance, top - distance


def _rectangle(rect: Box) -> str:
    left, bottom, right, top = rect
    return f"{format_operands(left, bottom, right - left, top - bottom)} re"


def _polyline(coordinates: list[float]) -> str:
    """Return a path of straight lines through the points x1, y1, x2, y2 and so on."""
    points = zip(coordinates[::2], coordinates[1::2])
    return " ".join(f"{format_operands(*point)} {'l' if index else 'm'}" for index, point in enumerate(points))


def _ellipse(rect: Box) -> str:
    """Return the ellipse that fills a rectangle, as four Bezier curves around the centre (x, y)."""
    left, bottom, right, top = rect
    x = (left + right) / 2
    y = (bottom + top) / 2
    x_handle = (right - x) * ARC_HANDLE_LENGTH
    y_handle = (top - y) * ARC_HANDLE_LENGTH
    curves = [
        (right, y + y_handle, x + x_handle, top, x, top),
        (x - x_handle, top, left, y + y_handle, left, y),
        (left, y - y_handle, x - x_handle, bottom, x, bottom),
        (x + x_handle, bottom, right, y - y_handle, right, y),
    ]
    return f"{format_operands(right, y)} m " + " ".join(f"{format_operands(*curve)} c" for curve in curves) + " h"
