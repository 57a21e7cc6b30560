"""A block cut into blocks of one line or one word. The glyphs are not shaped or ordered again."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from ...block.block import Block
from ...block.bounds import ViewTransform, flow_bounds
from ...block.painting import build_drawing
from ...lines.line_boxes import LineBox
from ...lines.line_placement import place_lines
from ...request.content import Ranges
from ...shaping.glyph_to_char import GlyphSource
from ...shaping.runs import GlyphRun

_Value = TypeVar("_Value")


def pieces_of(block: Block, unit: str) -> Iterator[tuple[int, Block]]:
    """In logical order, each with its index in the whole text."""
    for number, line in enumerate(block.lines):
        for piece in _words(block, number) if unit == "words" else [line]:
            alone = _alone(block, piece, is_cut=block.truncated_at == piece.end)
            yield piece.start, _fitted_to_ink(alone) if unit == "words" and block.options.fit == "ink" else alone


def _words(block: Block, number: int) -> Iterator[LineBox]:
    """A space that a font has joined with a neighbour into one glyph parts nothing."""
    line = block.lines[number]
    clusters = {line.visible_end, *(cluster for run in line.runs for cluster in run.clusters)}
    starts, ends = [line.start], []
    for start, end in pairwise([line.start, *block.grapheme_ends(number)]):
        if end <= line.visible_end and block.text[start:end].isspace() and start in clusters and end in clusters:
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


def _alone(block: Block, line: LineBox, is_cut: bool) -> Block:
    """With a text of its own. As in a whole block, that of a line with an ellipsis goes on past its end."""
    start, end, whole = line.start, len(block.text) if is_cut else line.visible_end, block.content
    content = replace(
        whole,
        text=whole.text[start:end],
        styles=_cut(whole.styles, start, end),
        paints=_cut(whole.paints, start, end),
        inlines={index - start: inline for index, inline in whole.inlines.items() if start <= index < end},
        directional_ranges=(),
    )
    length = line.visible_end - start
    runs = [_moved(run, -start, length) for run in line.runs]
    moved = replace(
        line,
        start=0,
        visible_end=length,
        end=length,
        runs=runs,
        hanging=[],
        indent=0.0,
        space_before=0.0,
        place=None,
        overflows=False,
    )
    options = block.options._replace(
        width=None, height=None, line_length=None, block_size=None, max_lines=None, region=None
    )
    missing = block.missing[bisect_left(block.missing, start) : bisect_left(block.missing, line.visible_end)]
    line_length, block_size, overflow_at = place_lines([moved], options)
    return Block(
        content=content,
        options=options,
        paragraphs=[],
        lines=[moved],
        size=block.size,
        missing=[index - start for index in missing],
        line_length=line_length,
        block_size=block_size,
        overflow_at=overflow_at,
    )


def _cut(ranges: Ranges[_Value], start: int, end: int) -> Ranges[_Value]:
    part, position = Ranges(ranges.at(start)), 0
    for stop, value in ranges.within(start, end):
        part.add(position, value)
        position = stop - start
    return part


def _moved(run: GlyphRun, shift: int, length: int) -> GlyphRun:
    owners = [
        GlyphSource(owner.character + shift, tuple((index + shift, bounds) for index, bounds in owner.marks))
        for owner in run.sources
    ]
    return replace(
        run,
        start=min(run.start + shift, length),
        end=min(run.end + shift, length),
        clusters=[min(cluster + shift, length) for cluster in run.clusters],
        sources=owners,
    )


def _fitted_to_ink(block: Block) -> Block:
    """A word has the height of its line's ink, and the width of its own."""
    (line,) = block.lines
    if (ink := flow_bounds(build_drawing(block), ViewTransform())) is None:
        return block
    left = math.floor(ink.left)
    return _alone(block, replace(line, lead=left, width=ink.right - left), block.truncated_at is not None)
