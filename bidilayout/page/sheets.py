"""Imposition: several pages on a sheet of paper, at their true size, with their bleed and with crop marks.

The trim line is where a page is cut out, and its bleed is the part of the design beyond that line. Pages are counted
and placed by their trimmed size. Each then shows as much of its bleed as there is space for.
All lengths are in points.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import groupby, islice, product
from typing import NamedTuple

from ..block.bounds import PixelRect, ViewTransform
from ..block.rect import Rect
from ..request.colors import BLACK
from ..support import validate
from ..support.errors import InvalidValueError
from .model import FilledRect, PageModel, PastedItem
from .paper import paper_size

_MILLIMETRE = validate.UNITS["mm"]
_MARK_OFFSET = _MILLIMETRE  # the least distance between a crop mark and the pages
_SHORTEST_MARK = 3 * _MILLIMETRE
_LONGEST_MARK = 8 * _MILLIMETRE
_MARK_WIDTH = 0.25
_PAPER_TOLERANCE = 1  # sizes of paper are rounded, and four A6 do fit on A4
_Size = tuple[float, float]


class _Grid(NamedTuple):
    """How pages of one size fit on the paper."""

    paper: _Size
    columns: int
    rows: int
    has_marks: bool


class _Slot(NamedTuple):
    """The place of a column or a row: its two trim lines, and the most bleed that it may show outside each."""

    start: float
    end: float
    bleed_before: float
    bleed_after: float


class _Axis(NamedTuple):
    """The columns or the rows of a sheet, and how far from the outermost trim lines the crop marks start."""

    slots: list[_Slot]
    mark_offset: float

    @property
    def cuts(self) -> list[float]:
        """The positions of the trim lines. Pages without a gap between them share one."""
        return sorted({round(line, 3) for slot in self.slots for line in (slot.start, slot.end)})

    @property
    def margins(self) -> list[tuple[float, float]]:
        """The two ranges that crop marks take, where a blade that runs across the sheet starts and ends."""
        before = self.slots[0].start - self.mark_offset
        after = self.slots[-1].end + self.mark_offset
        return [(before - _LONGEST_MARK, before), (after, after + _LONGEST_MARK)]


class Sheets:
    """The settings of imposition. `gap` is the distance between the trim lines of neighbouring pages."""

    def __init__(self, paper: object, gap: object, crop_marks: object) -> None:
        self._paper = None if paper is None else paper_size("paper", paper)
        self._gap = validate.length("gap", gap, 0)
        self._has_marks = validate.flag("crop_marks", crop_marks)
        if self._paper is None and (self._gap or self._has_marks):
            raise InvalidValueError(
                'a gap and crop marks lie between the pages on a sheet, so give a paper, such as "a4"',
                code="paper-needed",
                key="paper",
            )

    def impose(self, pages: Iterable[PageModel]) -> Iterator[PageModel]:
        """Yield the sheets, or without paper, the pages as they are. A new trimmed size starts a new sheet."""
        if self._paper is None:
            yield from pages
            return
        for size, pages_of_size in groupby(map(PageModel.grown_to_ink, pages), _trimmed_size):
            grid = self._fit_grid(size, self._paper)
            while pages_on_sheet := list(islice(pages_of_size, grid.columns * grid.rows)):
                yield self._make_sheet(pages_on_sheet, grid)

    def check_fits(self, page: PageModel) -> None:
        """Raise an error if the trimmed page is too large for the paper."""
        if self._paper is not None:
            self._fit_grid(_trimmed_size(page), self._paper)

    def _fit_grid(self, size: _Size, paper: _Size) -> _Grid:
        """Count the pages that fit. The paper is rotated only if none would fit otherwise."""
        for oriented_paper in (paper, paper[::-1]):
            columns, rows = map(self._count_that_fit, size, oriented_paper)
            if columns > 0 and rows > 0:
                return _Grid(oriented_paper, columns, rows, self._has_marks)
        for oriented_paper in (paper, paper[::-1]):
            # A page as large as the paper is not cut, so it needs no marks.
            if all(abs(side - paper_side) <= _PAPER_TOLERANCE for side, paper_side in zip(size, oriented_paper)):
                return _Grid(oriented_paper, columns=1, rows=1, has_marks=False)
        width, height, paper_width, paper_height = (round(side / _MILLIMETRE) for side in (*size, *paper))
        raise InvalidValueError(
            f"a page of {width} by {height} mm does not fit on paper of {paper_width} by {paper_height} mm"
            f"{' with crop marks' if self._has_marks else ''}. "
            "Use larger paper; if the page is an image, check its dpi; if its size includes a bleed, give that.",
            code="page-larger-than-paper",
            key="paper",
            details={
                "width": width,
                "height": height,
                "paper_width": paper_width,
                "paper_height": paper_height,
                "crop_marks": self._has_marks,
            },
        )

    def _count_that_fit(self, side: float, paper_side: float) -> int:
        """Return how many pages fit beside each other along one side of the paper."""
        space_for_marks = 2 * (_MARK_OFFSET + _SHORTEST_MARK)
        available = paper_side - space_for_marks if self._has_marks else paper_side + _PAPER_TOLERANCE
        return int((available + self._gap) // (side + self._gap))

    def _make_sheet(self, pages: list[PageModel], grid: _Grid) -> PageModel:
        """Return one sheet with these pages, row by row, and with its crop marks."""
        width, height = _trimmed_size(pages[0])
        bleeds = [_bleed_of(page) for page in pages]
        left, top, right, bottom = map(max, zip(*bleeds))
        column_axis = self._lay_out_axis(width, max(left, right), grid.columns, grid.paper[0], has_marks=grid.has_marks)
        row_axis = self._lay_out_axis(height, max(top, bottom), grid.rows, grid.paper[1], has_marks=grid.has_marks)
        # The last row that is used has no neighbour below it, and the marks follow it.
        rows = row_axis.slots[: math.ceil(len(pages) / grid.columns)]
        rows[-1] = rows[-1]._replace(bleed_after=row_axis.slots[-1].bleed_after)
        row_axis = row_axis._replace(slots=rows)

        mode = "CMYK" if pages[0].is_cmyk else pages[0].mode
        frame = PixelRect(0, 0, *map(round, grid.paper))
        sheet = PageModel(frame, zoom=1, points_per_unit=(1, 1), background_color=None, mode=mode, size=grid.paper)
        for page, (row, column) in zip(pages, product(row_axis.slots, column_axis.slots)):
            sheet.items.append(_place_in_slot(page, column, row))
        if grid.has_marks:
            sheet.items += _crop_marks(column_axis, row_axis)
        return sheet

    def _lay_out_axis(self, side: float, bleed: float, count: int, paper: float, *, has_marks: bool) -> _Axis:
        """Centre `count` columns or rows on the paper, and share out the space that is left for their bleed."""
        gap = self._gap
        if not gap:
            # The pages move apart for their bleed as far as the paper allows. Whole millimetres are easy to cut.
            spare_space = paper - count * side - (2 * _SHORTEST_MARK if has_marks else 0)
            gap = min(2 * bleed, max(spare_space / count // _MILLIMETRE, 0) * _MILLIMETRE)
        margin = (paper - count * side - (count - 1) * gap) / 2
        mark_offset = min(bleed + _MARK_OFFSET, max(margin - _SHORTEST_MARK, _MARK_OFFSET))
        # The outer bleed ends before the marks, which a dark design would hide.
        outer_bleed = mark_offset if has_marks else max(margin, 0)
        slots = []
        for number in range(count):
            start = margin + number * (side + gap)
            before = outer_bleed if number == 0 else gap / 2
            after = outer_bleed if number == count - 1 else gap / 2
            slots.append(_Slot(start, start + side, before, after))
        return _Axis(slots, mark_offset)


def _trimmed_size(page: PageModel) -> _Size:
    """Return the size of the trimmed page, rounded so that pages from different sources count as equal."""
    unit_width, unit_height = page.points_per_unit
    trim = page.trim
    return round((trim.right - trim.left) * unit_width, 1), round((trim.bottom - trim.top) * unit_height, 1)


def _bleed_of(page: PageModel) -> tuple[float, float, float, float]:
    """Return the width of the bleed at the left, top, right and bottom."""
    if page.print_boxes is None:
        return 0, 0, 0, 0
    unit_width, unit_height = page.points_per_unit
    trim, bleed = page.print_boxes
    return (
        (trim.left - bleed.left) * unit_width,
        (trim.top - bleed.top) * unit_height,
        (bleed.right - trim.right) * unit_width,
        (bleed.bottom - trim.bottom) * unit_height,
    )


def _place_in_slot(page: PageModel, column: _Slot, row: _Slot) -> PastedItem:
    """Put the page's trimmed corner at that of its slot, and crop its bleed to what the slot allows."""
    allowed = column.bleed_before, row.bleed_before, column.bleed_after, row.bleed_after
    left, top, right, bottom = map(min, _bleed_of(page), allowed)
    unit_width, unit_height = page.points_per_unit
    trim = page.trim
    source_rect = Rect(
        trim.left - left / unit_width,
        trim.top - top / unit_height,
        trim.right + right / unit_width,
        trim.bottom + bottom / unit_height,
    )
    size = (source_rect.right - source_rect.left) * unit_width, (source_rect.bottom - source_rect.top) * unit_height
    return PastedItem(page, source_rect, size, ViewTransform(1, column.start - left, row.start - top))


def _crop_marks(column_axis: _Axis, row_axis: _Axis) -> list[FilledRect]:
    """Return a thin black line in the sheet's margins at both ends of each cut."""
    half_width = _MARK_WIDTH / 2
    marks = [
        Rect(x - half_width, top, x + half_width, bottom) for top, bottom in row_axis.margins for x in column_axis.cuts
    ]
    marks += [
        Rect(left, y - half_width, right, y + half_width) for left, right in column_axis.margins for y in row_axis.cuts
    ]
    return [FilledRect(mark, BLACK) for mark in marks]
