"""Several pages to a sheet of paper, at their true size."""

from collections.abc import Iterable, Iterator
from itertools import groupby, islice

from ..block.bounds import Frame, View
from ..block.rect import Rect
from ..request.colors import BLACK
from ..support import validate
from ..support.errors import InvalidValueError
from .model import Page, Pasted, Rule
from .paper import paper_size

_MILLIMETRE = validate.UNITS["mm"]
# In points: a crop mark's distance from the cards, the least and the greatest length, and its width.
_OFFSET, _SHORTEST, _LONGEST, _HAIR = _MILLIMETRE, 3 * _MILLIMETRE, 8 * _MILLIMETRE, 0.25
_SLACK = 1  # point; sizes of paper are rounded, and four A6 do fit on A4


class Sheets:
    def __init__(self, paper: object, gap: object, crop_marks: object) -> None:
        self._paper = None if paper is None else paper_size("paper", paper)
        self._gap, self._has_marks = validate.length("gap", gap, 0), validate.flag("crop_marks", crop_marks)
        if self._paper is None and (self._gap or self._has_marks):
            raise InvalidValueError(
                'a gap and crop marks lie between the pages on a sheet, so give a paper, such as "a4"'
            )

    def of(self, pages: Iterable[Page]) -> Iterator[Page]:
        """Without paper, the pages as they are. A page of another size starts a new sheet."""
        if self._paper is None:
            yield from pages
            return
        for size, alike in groupby(map(Page.grown, pages), lambda page: tuple(round(side, 1) for side in page.paper)):
            paper, lefts, tops = self.grid(size[0], size[1])
            while own := list(islice(alike, len(lefts) * len(tops))):
                yield self._sheet(own, paper, lefts, tops[: -(-len(own) // len(lefts))])

    def grid(self, width: float, height: float) -> tuple[tuple[float, float], list[float], list[float]]:
        """The paper, turned if no page would fit otherwise, and the left and top edges of the pages."""
        if self._paper is None:
            return (width, height), [0], [0]
        for paper in (self._paper, self._paper[::-1]):
            if (lefts := self._edges(width, paper[0])) and (tops := self._edges(height, paper[1])):
                return paper, lefts, tops
        sizes = [" by ".join(f"{side / _MILLIMETRE:.0f}" for side in own) for own in ((width, height), self._paper)]
        raise InvalidValueError(
            f"a page of {sizes[0]} mm does not fit on paper of {sizes[1]} mm{' with crop marks' * self._has_marks}. "
            "Use larger paper; if the page is a picture, check its dpi."
        )

    def _edges(self, side: float, paper: float) -> list[float]:
        room = paper - 2 * (_OFFSET + _SHORTEST) if self._has_marks else paper + _SLACK
        count = int((room + self._gap) // (side + self._gap))
        first = (paper - count * side - (count - 1) * self._gap) / 2
        return [first + number * (side + self._gap) for number in range(count)]

    def _sheet(self, pages: list[Page], paper: tuple[float, float], lefts: list[float], tops: list[float]) -> Page:
        sheet = Page(Frame(0, 0, *map(round, paper)), 1, (1, 1), None, pages[0].mode, size=paper)
        corners = [(left, top) for top in tops for left in lefts]
        sheet.items += [Pasted(page, page.area, page.paper, View(1, *corner)) for page, corner in zip(pages, corners)]
        if self._has_marks:
            width, height = pages[0].paper
            xs, ys = (
                sorted({round(edge + own, 3) for edge in edges for own in (0, side)})
                for edges, side in ((lefts, width), (tops, height))
            )
            for near, far in _beside(ys):
                sheet.items += [Rule(Rect(x - _HAIR / 2, near, x + _HAIR / 2, far), BLACK) for x in xs]
            for near, far in _beside(xs):
                sheet.items += [Rule(Rect(near, y - _HAIR / 2, far, y + _HAIR / 2), BLACK) for y in ys]
        return sheet


def _beside(cuts: list[float]) -> list[tuple[float, float]]:
    """Marks stand in the margins, where a blade that runs right across the sheet starts and ends."""
    return [(cuts[0] - _OFFSET - _LONGEST, cuts[0] - _OFFSET), (cuts[-1] + _OFFSET, cuts[-1] + _OFFSET + _LONGEST)]
