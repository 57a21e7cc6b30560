"""A page cut into pages of one line or one word. The glyphs are not shaped or ordered again."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from ..lines.line_boxes import LineBox
from ..lines.placing import place
from ..page.bounds import View, flow_bounds
from ..page.page import Page
from ..page.painting import drawing_of
from ..request.content import Ranges
from ..shaping.owners import Owner
from ..shaping.runs import GlyphRun

_Value = TypeVar("_Value")


def pieces_of(page: Page, unit: str) -> Iterator[tuple[int, Page]]:
    """In logical order, each with its index in the whole text."""
    for number, line in enumerate(page.lines):
        for piece in _words(page, number) if unit == "words" else [line]:
            alone = _alone(page, piece, is_cut=page.truncated_at == piece.end)
            yield piece.start, _fitted_to_ink(alone) if unit == "words" and page.options.fit == "ink" else alone


def _words(page: Page, number: int) -> Iterator[LineBox]:
    """A space that a font has joined with a neighbour into one glyph parts nothing."""
    line = page.lines[number]
    clusters = {line.visible_end, *(cluster for run in line.runs for cluster in run.clusters)}
    starts, ends = [line.start], []
    for start, end in pairwise([line.start, *page.grapheme_ends(number)]):
        if end <= line.visible_end and page.text[start:end].isspace() and start in clusters and end in clusters:
            ends.append(start)
            starts.append(end)
    ends.append(line.visible_end)
    words: list[list[GlyphRun]] = [[] for _ in starts]
    for run in line.runs:
        if run.item.inserted:  # a hyphen or an ellipsis
            words[-1].append(run)
            continue
        for word in range(bisect_right(ends, run.start), bisect_left(starts, run.end)):
            if starts[word] < ends[word]:
                words[word].append(run.slice(max(starts[word], run.start), min(ends[word], run.end), run.level))
    for start, end, runs in zip(starts, ends, words):
        if runs:
            width = sum(run.width for run in runs)
            yield replace(line, start=start, visible_end=end, end=end, runs=runs, lead=0.0, width=width)


def _alone(page: Page, line: LineBox, is_cut: bool) -> Page:
    """With a text of its own. As in a whole page, that of a line with an ellipsis goes on past its end."""
    start, end, whole = line.start, len(page.text) if is_cut else line.visible_end, page.content
    content = replace(
        whole,
        text=whole.text[start:end],
        settings=_cut(whole.settings, start, end),
        paints=_cut(whole.paints, start, end),
        inlines={index - start: inline for index, inline in whole.inlines.items() if start <= index < end},
        zones=(),
    )
    length = line.visible_end - start
    runs = [_moved(run, -start, length) for run in line.runs]
    moved = replace(line, start=0, visible_end=length, end=length, runs=runs, hanging=[], indent=0.0, space_before=0.0)
    options = page.options._replace(width=None, height=None, line_length=None, depth=None, max_lines=None)
    missing = page.missing[bisect_left(page.missing, start) : bisect_left(page.missing, line.visible_end)]
    return Page(
        content, options, [], [moved], page.size, [index - start for index in missing], *place([moved], options)
    )


def _cut(ranges: Ranges[_Value], start: int, end: int) -> Ranges[_Value]:
    part, position = Ranges(ranges.at(start)), 0
    for stop, value in ranges.within(start, end):
        part.add(position, value)
        position = stop - start
    return part


def _moved(run: GlyphRun, shift: int, length: int) -> GlyphRun:
    owners = [
        Owner(owner.character + shift, tuple((index + shift, bounds) for index, bounds in owner.marks))
        for owner in run.owners
    ]
    return replace(
        run,
        start=min(run.start + shift, length),
        end=min(run.end + shift, length),
        clusters=[min(cluster + shift, length) for cluster in run.clusters],
        owners=owners,
    )


def _fitted_to_ink(page: Page) -> Page:
    """A word has the height of its line's ink, and the width of its own."""
    (line,) = page.lines
    if (ink := flow_bounds(drawing_of(page), View())) is None:
        return page
    left = math.floor(ink.left)
    return _alone(page, replace(line, lead=left, width=ink.right - left), page.truncated_at is not None)
