"""Drawing the annotations that come without an appearance, from their geometry (ISO 32000, 12.5.6)."""

from typing import Any

from ..paper import LONGEST_SIDE
from .copying import operands
from .lookup import Box, NewStream, elements, entry, number, number_array

_COLOR_OPERATORS = {1: "g", 3: "rg", 4: "k"}  # by the number of components
_ARC = 0.5523  # where the control points of a quarter circle lie, as a share of its radius
_TEXT_MARKS = ("/Highlight", "/Underline", "/Squiggly", "/StrikeOut")


def markup_appearance(annotation: Any, rect: Box) -> NewStream | None:
    """Return a form, in the page's coordinates, for a mark on text or a shape. Other kinds give None."""
    kind = entry(annotation, "/Subtype")
    color = number_array(entry(annotation, "/C", [0]))
    width = border_width(annotation)
    if kind in _TEXT_MARKS:
        content = _text_marks(kind, number_array(entry(annotation, "/QuadPoints")), color)
    elif outline := _outline(annotation, rect, width):
        content = _painted(outline, fill=number_array(entry(annotation, "/IC")), stroke=color, width=width)
    else:
        return None
    opacity = number(entry(annotation, "/CA"), 1)
    state = {"/CA": opacity, "/ca": opacity, "/BM": "/Multiply" if kind == "/Highlight" else "/Normal"}
    # Viewers do not clip these to their rectangle, which some programs make too small.
    return _form(f"/State gs {content}", _inset(rect, -LONGEST_SIDE), {"/ExtGState": {"/State": state}})


def widget_appearance(widget: Any, rect: Box, is_checked: bool) -> NewStream:
    """Return a form, in the page's coordinates, with a field's background, its border, and a check mark."""
    look = entry(widget, "/MK")
    width = border_width(widget)
    content = _painted(
        _rectangle(_inset(rect, width / 2)),
        fill=number_array(entry(look, "/BG")),
        stroke=number_array(entry(look, "/BC")),
        width=width,
    )
    if is_checked:
        left, bottom, right, top = rect
        side = min(right - left, top - bottom)
        content += f" {operands(side, 0, 0, side, (left + right) / 2, (bottom + top) / 2)} cm "
        content += _painted(_polyline([-0.28, 0, -0.08, -0.24, 0.28, 0.26]), fill=[], stroke=[0], width=0.12)
    return _form(content, rect, {})


def border_width(annotation: Any) -> float:
    border = elements(entry(annotation, "/Border"))
    return number(entry(entry(annotation, "/BS"), "/W"), number(border[2], 1) if len(border) > 2 else 1)


def _form(content: str, rect: Box, resources: dict[str, Any]) -> NewStream:
    return NewStream({"/Subtype": "/Form", "/BBox": rect, "/Resources": resources}, content.encode("ascii"))


def _text_marks(kind: str, corners: list[float], color: list[float]) -> str:
    """Mark each quadrilateral. All producers give its upper corners first, though the standard says otherwise."""
    parts = []
    for start in range(0, len(corners) - 7, 8):
        x1, y1, x2, y2, x3, y3, x4, y4 = corners[start : start + 8]
        if kind == "/Highlight":
            parts.append(_painted(_polyline([x1, y1, x2, y2, x4, y4, x3, y3]), fill=color, stroke=[], width=0))
        else:
            share = 0.5 if kind == "/StrikeOut" else 0.1  # of the height
            line = [lower + (upper - lower) * share for lower, upper in zip((x3, y3, x4, y4), (x1, y1, x2, y2))]
            parts.append(_painted(_polyline(line), fill=[], stroke=color, width=1))
    return " ".join(parts)


def _outline(annotation: Any, rect: Box, width: float) -> str:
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


def _painted(outline: str, fill: list[float], stroke: list[float], width: float) -> str:
    """Fill and stroke a path. A colour with no components is transparent."""
    parts = []
    if len(fill) in _COLOR_OPERATORS:
        parts.append(f"{operands(*fill)} {_COLOR_OPERATORS[len(fill)]} {outline} f")
    if len(stroke) in _COLOR_OPERATORS and width > 0:
        parts.append(f"{operands(*stroke)} {_COLOR_OPERATORS[len(stroke)].upper()} {operands(width)} w {outline} S")
    return " ".join(parts)


def _inset(rect: Box, distance: float) -> Box:
    left, bottom, right, top = rect
    return left + distance, bottom + distance, right - distance, top - distance


def _rectangle(rect: Box) -> str:
    left, bottom, right, top = rect
    return f"{operands(left, bottom, right - left, top - bottom)} re"


def _polyline(coordinates: list[float]) -> str:
    points = zip(coordinates[::2], coordinates[1::2])
    return " ".join(f"{operands(*point)} {'l' if index else 'm'}" for index, point in enumerate(points))


def _ellipse(rect: Box) -> str:
    left, bottom, right, top = rect
    x, y = (left + right) / 2, (bottom + top) / 2
    across, up = (right - x) * _ARC, (top - y) * _ARC
    curves = [
        (right, y + up, x + across, top, x, top),
        (x - across, top, left, y + up, left, y),
        (left, y - up, x - across, bottom, x, bottom),
        (x + across, bottom, right, y - up, right, y),
    ]
    return f"{operands(right, y)} m " + " ".join(f"{operands(*curve)} c" for curve in curves) + " h"
