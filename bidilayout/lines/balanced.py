"""The balanced line breaker, which gives lines of even length, as headings need."""

from itertools import islice

from .draft import Draft
from .greedy import greedy_lines
from .shaped import ShapedParagraph

_PRECISION = 0.25  # in pixels
# In a paragraph of more lines, balancing would narrow the box by less than a letter.
_MAX_BALANCED_LINES = 200


def balanced_lines(paragraph: ShapedParagraph, start: int, end: int, length: float) -> list[Draft]:
    """Return the greedy lines of the narrowest box that needs no more lines and splits no more words than `length`.

    That box is found by bisection.
    """
    best_lines = list(greedy_lines(paragraph, start, end, length))
    line_count = len(best_lines)
    if not 1 < line_count <= _MAX_BALANCED_LINES:
        return best_lines
    split_words = sum(line.splits_word for line in best_lines)
    # Balancing brings no hyphens into a text that had none.
    has_hyphens = any(paragraph.opportunities.takes_hyphen(line.end) for line in best_lines[:-1])
    too_narrow = 0.0
    wide_enough = min(length, max(line.extent for line in best_lines))
    while wide_enough - too_narrow > _PRECISION:
        tried_length = (too_narrow + wide_enough) / 2
        all_lines = greedy_lines(paragraph, start, end, tried_length, may_hyphenate=has_hyphens)
        lines = list(islice(all_lines, line_count + 1))
        if len(lines) <= line_count and sum(line.splits_word for line in lines) <= split_words:
            best_lines = lines
            wide_enough = min(tried_length, max(line.extent for line in lines))
        else:
            too_narrow = tried_length
    return best_lines
