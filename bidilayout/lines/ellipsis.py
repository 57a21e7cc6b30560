"""Ending a line with an ellipsis."""

from bisect import bisect_right

from .draft import Draft, draft_line
from .greedy import furthest_end
from .line_heights import ascent_and_descent_of_draft
from .widths import EPSILON


def with_ellipsis(line: Draft, text_middle: float) -> Draft:
    """Return a line from the same start that holds as many graphemes as fit together with the ellipsis.

    The new line may hold more text than `line`, because it need not end between words. If nothing fits, it holds
    only the ellipsis. The ellipsis has the bidi level of the paragraph.
    """
    paragraph = line.paragraph
    glyphs = paragraph.glyphs
    for end in reversed(_candidate_ends(line)):
        ends_in_white_space = end > line.start and glyphs.visible_end(end - 1, end) < end
        if ends_in_white_space:
            continue
        candidate = draft_line(paragraph, line.start, end, is_last=True, indent=line.indent)
        if line.place and end > line.end:
            # The added text may bring a taller font, but a row of a region cannot grow.
            row_height = line.place.high - line.place.low
            if sum(ascent_and_descent_of_draft(candidate, text_middle)) > row_height + EPSILON:
                continue
        ellipsis = paragraph.shape_inserted(paragraph.options.ellipsis, end, level=glyphs.level, cluster=end)
        candidate = candidate.with_runs(candidate.runs + ellipsis)
        if line.length is None or candidate.extent <= line.length + EPSILON:
            break
    candidate.length = line.length
    candidate.place = line.place
    return candidate


def _candidate_ends(line: Draft) -> list[int]:
    """Return the indices at which the text before the ellipsis could end, in rising order."""
    paragraph = line.paragraph
    limit = paragraph.glyphs.row_end(line.start)
    if line.length is not None:
        limit = furthest_end(paragraph, line.start, limit, line.length, line.indent)
    # Some text must be left out, or the ellipsis would stand for nothing.
    limit = min(limit, len(paragraph.text) - 1)
    grapheme_ends = paragraph.opportunities.grapheme_ends
    return [line.start, *grapheme_ends[bisect_right(grapheme_ends, line.start) : bisect_right(grapheme_ends, limit)]]
