"""Lines of even length, for headings."""

from itertools import islice

from .draft import Draft
from .greedy import greedy
from .shaped import ShapedParagraph

_PRECISION = 0.25  # pixels
_MOST_LINES = 200  # of a paragraph; beyond these, the box would narrow by less than a letter


def balanced(paragraph: ShapedParagraph, start: int, end: int, length: float) -> list[Draft]:
    """The greedy lines of the narrowest box that needs no more lines and splits no more words."""
    best = list(greedy(paragraph, start, end, length))
    count, splits = len(best), sum(line.splits_word for line in best)
    hyphens = any(paragraph.opportunities.takes_hyphen(line.end) for line in best[:-1])
    too_narrow, wide_enough = 0.0, min(length, max(line.extent for line in best))
    while 1 < count <= _MOST_LINES and wide_enough - too_narrow > _PRECISION:
        middle = (too_narrow + wide_enough) / 2
        lines = list(islice(greedy(paragraph, start, end, middle, hyphens), count + 1))
        if len(lines) <= count and sum(line.splits_word for line in lines) <= splits:
            best, wide_enough = lines, min(middle, max(line.extent for line in lines))
        else:
            too_narrow = middle
    return best
