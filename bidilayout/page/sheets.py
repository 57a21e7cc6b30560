"""Imposition: several pages on a sheet of paper, at their true size, with their bleed and with crop marks.

Pages are counted and placed by their trimmed size. Each then shows as much of its bleed as there is space for.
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
_MARK_OFFSET = _MILLIMETRE  # from the printed area
_SHORTEST_MARK = 3 * _MILLIMETRE
_LONGEST_MARK = 8 * _MILLIMETRE
_MARK_WIDTH = 0.25
_SLACK = 1  # sizes of paper are rounded, and four A6 do fit on A4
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
        """Yield the sheets, or without paper, the pages as they are. Another trimmed size starts a new sheet."""
        if self._paper is None:
            yield from pages
            return
        for size, alike in groupby(map(PageModel.grown_to_ink, pages), _rounded_size):
            grid = self._grid(size, self._paper)
            while on_sheet := list(islice(alike, grid.columns * grid.rows)):
                yield self._sheet(on_sheet, grid)

    def check_fits(self, page: PageModel) -> None:
        """Raise an error if the trimmed page is too large for the paper."""
        if self._paper is not None:
            self._grid(_rounded_size(page), self._paper)

    def _grid(self, size: _Size, paper: _Size) -> _Grid:
        """Count the pages that fit. The paper is rotated only if none would fit otherwise."""
        for rotated in (paper, paper[::-1]):
            columns, rows = map(self._count, size, rotated)
            if columns > 0 and rows > 0:
                return _Grid(rotated, columns, rows, self._has_marks)
        for rotated in (paper, paper[::-1]):
            # A page as large as the paper is not cut, so it needs no marks.
            if all(abs(side - paper_side) <= _SLACK for side, paper_side in zip(size, rotated)):
                return _Grid(rotated, columns=1, rows=1, has_marks=False)
        width, height, paper_width, paper_height = (round(side / _MILLIMETRE) for side in (*size, *paper))
        raise InvalidValueError(
            f"a page of {width} by {height} mm does not fit on paper of {paper_width} by {paper_height} mm"
            f"{' with crop marks' if self._has_marks else ''}. "
            "Use larger paper; if the page is a picture, check its dpi; if its size includes a bleed, give that.",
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

    def _count(self, side: float, paper: float) -> int:
        available = paper - 2 * (_MARK_OFFSET + _SHORTEST_MARK) if self._has_marks else paper + _SLACK
        return int((available + self._gap) // (side + self._gap))

    def _sheet(self, pages: list[PageModel], grid: _Grid) -> PageModel:
        width, height = _rounded_size(pages[0])
        bleeds = [_bleed_of(page) for page in pages]
        left, top, right, bottom = map(max, zip(*bleeds))
        across = self._axis(width, max(left, right), grid.columns, grid.paper[0], has_marks=grid.has_marks)
        down = self._axis(height, max(top, bottom), grid.rows, grid.paper[1], has_marks=grid.has_marks)
        # The last row that is used has no neighbour below it, and the marks follow it.
        rows = down.slots[: math.ceil(len(pages) / grid.columns)]
        rows[-1] = rows[-1]._replace(bleed_after=down.slots[-1].bleed_after)
        down = down._replace(slots=rows)

        mode = "CMYK" if pages[0].is_cmyk else pages[0].mode
        sheet = PageModel(PixelRect(0, 0, *map(round, grid.paper)), 1, (1, 1), None, mode, size=grid.paper)
        for page, (row, column) in zip(pages, product(down.slots, across.slots)):
            sheet.items.append(_placed(page, column, row))
        if grid.has_marks:
            sheet.items += _crop_marks(across, down)
        return sheet

    def _axis(self, side: float, bleed: float, count: int, paper: float, *, has_marks: bool) -> _Axis:
        """Centre `count` columns or rows on the paper, and share out the space that is left for their bleed."""
        gap = self._gap
        if not gap:
            # The pages move apart for their bleed as far as the paper allows. Whole millimetres are easy to cut.
            spare = paper - count * side - (2 * _SHORTEST_MARK if has_marks else 0)
            gap = min(2 * bleed, max(spare / count // _MILLIMETRE, 0) * _MILLIMETRE)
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


def _rounded_size(page: PageModel) -> _Size:
    """Return the size of the trimmed page, rounded so that pages from different sources count as equal."""
    across, down = page.points_per_unit
    trim = page.trim
    return round((trim.right - trim.left) * across, 1), round((trim.bottom - trim.top) * down, 1)


def _bleed_of(page: PageModel) -> tuple[float, float, float, float]:
    """Return the width of the bleed at the left, top, right and bottom."""
    if page.print_boxes is None:
        return 0, 0, 0, 0
    across, down = page.points_per_unit
    trim, bleed = page.print_boxes
    return (
        (trim.left - bleed.left) * across,
        (trim.top - bleed.top) * down,
        (bleed.right - trim.right) * across,
        (bleed.bottom - trim.bottom) * down,
    )


def _placed(page: PageModel, column: _Slot, row: _Slot) -> PastedItem:
    """Put the page's trimmed corner at that of its slot, and crop its bleed to what the slot allows."""
    allowed = column.bleed_before, row.bleed_before, column.bleed_after, row.bleed_after
    left, top, right, bottom = map(min, _bleed_of(page), allowed)
    across, down = page.points_per_unit
    trim = page.trim
    shown = Rect(
        trim.left - left / across, trim.top - top / down, trim.right + right / across, trim.bottom + bottom / down
    )
    size = (shown.right - shown.left) * across, (shown.bottom - shown.top) * down
    return PastedItem(page, shown, size, ViewTransform(1, column.start - left, row.start - top))


def _crop_marks(across: _Axis, down: _Axis) -> list[FilledRect]:
    half = _MARK_WIDTH / 2
    marks = [Rect(x - half, top, x + half, bottom) for top, bottom in down.margins for x in across.cuts]
    marks += [Rect(left, y - half, right, y + half) for left, right in across.margins for y in down.cuts]
    return [FilledRect(mark, BLACK) for mark in marks]
