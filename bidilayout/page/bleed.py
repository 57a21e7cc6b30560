"""Bleed: the part of a design that lies outside the trim line, and is cut off after printing.

A PDF gives the trim line as its TrimBox, and the outer edge of the bleed as its BleedBox.
"""

from dataclasses import replace

from ..block.rect import Rect, overlap, union
from ..support import validate
from ..support.errors import InvalidValueError, warn
from .model import PageModel, PrintBoxes
from .pdf.page_info import Matrix, PdfPage

_MIN_TRIMMED_SIDE = 1  # in the page's units
_POINTS_PER_MM = validate.UNITS["mm"]
_MIN_USUAL_BLEED_MM = 0.9  # print shops ask for 1 mm or more
_TRIM_TOLERANCE_MM = 0.5  # a design's boxes are often rounded to whole points


def print_boxes_of(design: PdfPage) -> PrintBoxes | None:
    """Return the TrimBox and BleedBox of a PDF page as it is shown, or None if it has no usable TrimBox.

    Each box is limited to the visible page, which is also the default of the BleedBox (ISO 32000-1, 14.11.2).
    """
    area = Rect(0, 0, *design.size)
    boxes = {
        name: overlap(transform_rect(Rect(*box), design.from_file), area) for name, box in design.boxes_for_printing
    }
    trim = boxes.get("TrimBox")
    if trim is None or not _has_area(trim):
        return None
    # A faulty file may have its BleedBox inside its TrimBox.
    return PrintBoxes(trim, union([trim, boxes.get("BleedBox") or area]) or area)


def with_bleed(page: PageModel, bleed: tuple[float, float]) -> PageModel:
    """Return the page with its trim line this far from its sides, and from its top and bottom. 0 changes nothing."""
    horizontal, vertical = bleed
    if not horizontal and not vertical:
        return page
    page = page.grown_to_ink()
    area = page.area
    trim = Rect(area.left + horizontal, area.top + vertical, area.right - horizontal, area.bottom - vertical)
    mm_per_unit = page.points_per_unit[0] / _POINTS_PER_MM
    if not _has_area(trim):
        width = area.right - area.left
        height = area.bottom - area.top
        raise InvalidValueError(
            f"a bleed of {horizontal * mm_per_unit:.1f} mm on each side leaves nothing of a design of "
            f"{_size_in_mm(area, page)}. The design's size includes the bleed.",
            code="bleed-too-large",
            key="bleed",
            details={"bleed": horizontal, "width": width, "height": height},
        )
    _warn_if_bleed_looks_wrong(page, trim, bleed_mm=horizontal * mm_per_unit)
    return replace(page, print_boxes=PrintBoxes(trim, area))


def _warn_if_bleed_looks_wrong(page: PageModel, trim: Rect, bleed_mm: float) -> None:
    """Warn if the bleed seems to lack its unit, or if the new trim line contradicts the design's TrimBox."""
    if bleed_mm < _MIN_USUAL_BLEED_MM:
        warn(
            f"the bleed is only {bleed_mm:.2f} mm. A number without a unit counts in the design's pixels "
            'or points; for millimetres, write a length such as "3mm".',
            code="bleed-very-small",
            key="bleed",
        )
    # Many programs write a TrimBox of the whole page, which says nothing about bleed.
    if not _is_same_box(page.trim, page.area, page) and not _is_same_box(page.trim, trim, page):
        warn(
            f"the design's TrimBox is {_size_in_mm(page.trim, page)}, but with this bleed it is cut to "
            f"{_size_in_mm(trim, page)}, measured from its edges. To cut at the TrimBox, give no bleed.",
            code="bleed-replaces-trim-box",
            key="bleed",
        )


def _is_same_box(box: Rect, other: Rect, page: PageModel) -> bool:
    """Return whether two boxes are the same on paper, apart from rounding."""
    distance = max(abs(edge - other_edge) for edge, other_edge in zip(box, other))
    return distance * page.points_per_unit[0] / _POINTS_PER_MM <= _TRIM_TOLERANCE_MM


def _size_in_mm(box: Rect, page: PageModel) -> str:
    """Describe a box's size for a message, as in "90.0 by 60.0 mm"."""
    x_mm_per_unit, y_mm_per_unit = (points / _POINTS_PER_MM for points in page.points_per_unit)
    width = (box.right - box.left) * x_mm_per_unit
    height = (box.bottom - box.top) * y_mm_per_unit
    return f"{width:.1f} by {height:.1f} mm"


def _has_area(box: Rect) -> bool:
    return min(box.right - box.left, box.bottom - box.top) >= _MIN_TRIMMED_SIDE


def transform_rect(box: Rect, matrix: Matrix) -> Rect:
    """Return the bounding box of a rectangle after a PDF matrix is applied to it."""
    a, b, c, d, e, f = matrix
    corners = [(x, y) for x in (box.left, box.right) for y in (box.top, box.bottom)]
    xs = [a * x + c * y + e for x, y in corners]
    ys = [b * x + d * y + f for x, y in corners]
    return Rect(min(xs), min(ys), max(xs), max(ys))
