"""The text from some index on, and the space that it flows into."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ..request.options import Options
from .breaking import ColumnRules, break_lines
from .draft import Draft, Plan
from .shaped import ShapedParagraph


class Flow(NamedTuple):
    """It can be broken any number of times. Paragraphs are shaped when they are first reached."""

    paragraphs: Callable[[], Iterable[ShapedParagraph]]
    start: int
    options: Options
    middle: float
    plan: Plan | None = None  # of the first paragraph, where an earlier box has begun it
    columns: ColumnRules | None = None  # None where rows with tabs are ordinary text
    shown_end: int | None = None  # the start of the first typed line that is beyond `max_lines` at any size
    least_length: float = 0  # in a region, of a stretch that takes a line

    def resized(self, size: float) -> "Flow":
        """Return the flow of the same glyphs at another size."""
        columns = self.columns
        if columns and size != self.options.setting.size:
            columns = ColumnRules()  # `max_width` is measured at the size that was asked for
        return self._replace(
            paragraphs=lambda: (paragraph.resized(size) for paragraph in self.paragraphs()), plan=None, columns=columns
        )

    def lines(self, only_fitting: bool = False) -> Iterable[Draft]:
        """With `only_fitting` they are found the quickest way, and fit if any others would."""
        if self.options.region is None:
            return self._in_box("greedy" if only_fitting else self.options.breaking)
        from .arranging import Arranger
        from .rows import Rows
        from .spaces import space_of

        rows = Rows(space_of(self.options), self.middle, self.least_length)
        return Arranger(rows, self.paragraphs, self.start, self.shown_end, self.options).lines(only_fitting)

    def _in_box(self, method: str) -> Iterator[Draft]:
        for paragraph in self.paragraphs():
            yield from break_lines(paragraph, max(self.start, paragraph.start), method, self.plan, self.columns)
