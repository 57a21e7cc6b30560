"""Splitting a laid-out block into blocks of one line or one word, so that each can become an image.

The glyphs are not shaped or reordered again. Each part therefore looks exactly as it does within its paragraph.

A *block* is a text that has been laid out. block/__init__.py explains it, and terms such as ink and cell.
"""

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


def split_block(block: Block, unit: str) -> Iterator[tuple[int, Block]]:
    """Yield a block for each line, or each word if `unit` is "words", with the index at which its text starts.

    The blocks come in logical order.
    """
    for line_index, line in enumerate(block.lines):
        parts = _split_into_words(block, line_index) if unit == "words" else [line]
        for part in parts:
            has_ellipsis = line is block.lines[-1] and block.truncated_at == part.end and not block.omitted
            part_block = _block_of_line(block, part, has_ellipsis=has_ellipsis)
            if unit == "words" and block.options.fit == "ink":
                part_block = _narrow_to_ink(part_block)
            yield part.start, part_block


def _split_into_words(block: Block, line_index: int) -> Iterator[LineBox]:
    """Yield a line box for each word of a line. A word is whatever stands between spaces."""
    line = block.lines[line_index]
    starts, ends = _find_word_bounds(block, line_index)
    runs_by_word: list[list[GlyphRun]] = [[] for _ in starts]
    for run in line.runs:
        if run.item.inserted:  # A hyphen or an ellipsis belongs to the word in which it stands.
            runs_by_word[bisect_right(starts, run.start) - 1].append(run)
            continue
        overlapping_words = range(bisect_right(ends, run.start), bisect_left(starts, run.end))
        for word in overlapping_words:
            if starts[word] < ends[word]:
                runs_by_word[word].append(run.slice(max(starts[word], run.start), min(ends[word], run.end), run.level))
    for start, end, runs in zip(starts, ends, runs_by_word):
        if runs:
            width = sum(run.width for run in runs)
            yield replace(line, start=start, visible_end=end, end=end, runs=runs, lead=0.0, width=width)


def _find_word_bounds(block: Block, line_index: int) -> tuple[list[int], list[int]]:
    """Return the starts and the ends of a line's words. Between two spaces, there is an empty word."""
    line = block.lines[line_index]
    cluster_bounds = {line.visible_end, *(cluster for run in line.runs for cluster in run.clusters)}
    starts = [line.start]
    ends = []
    for start, end in pairwise([line.start, *block.grapheme_ends(line_index)]):
        is_space = end <= line.visible_end and block.text[start:end].isspace() and start != block.truncated_at
        # If the font has joined a space and its neighbour into one glyph, the line cannot be split there.
        if is_space and start in cluster_bounds and end in cluster_bounds:
            ends.append(start)
            starts.append(end)
    ends.append(line.visible_end)
    return starts, ends


def _block_of_line(block: Block, line: LineBox, *, has_ellipsis: bool) -> Block:
    """Return a block that has only this line, with its text starting at index 0.

    A line with an ellipsis also keeps the text that is cut off after it, as any truncated block does.
    """
    start = line.start
    end = len(block.text) if has_ellipsis else line.visible_end
    content = replace(
        block.content,
        text=block.content.text[start:end],
        styles=_slice_ranges(block.content.styles, start, end),
        paints=_slice_ranges(block.content.paints, start, end),
        inlines={index - start: inline for index, inline in block.content.inlines.items() if start <= index < end},
        directional_ranges=(),
    )
    visible_length = line.visible_end - start
    single_line = replace(
        line,
        start=0,
        visible_end=visible_length,
        end=visible_length,
        runs=[_shift_run(run, -start, visible_length) for run in line.runs],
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
    omitted = None
    if block.omitted and start <= block.omitted.start < line.end:
        omitted = range(block.omitted.start - start, block.omitted.stop - start)
    line_length, block_size, overflow_at = place_lines([single_line], options)
    return Block(
        content=content,
        options=options,
        paragraphs=[],
        lines=[single_line],
        size=block.size,
        missing=[index - start for index in missing],
        line_length=line_length,
        block_size=block_size,
        overflow_at=overflow_at,
        omitted=omitted,
    )


def _slice_ranges(ranges: Ranges[_Value], start: int, end: int) -> Ranges[_Value]:
    """Return the values for the text from `start` to `end`, with indices that count from `start`."""
    sliced = Ranges(ranges.at(start))
    position = 0
    for range_end, value in ranges.within(start, end):
        sliced.add(position, value)
        position = range_end - start
    return sliced


def _shift_run(run: GlyphRun, shift: int, text_length: int) -> GlyphRun:
    """Return the run with `shift` added to its indices into the text. They are limited to `text_length`."""
    sources = [
        GlyphSource(source.character + shift, tuple((index + shift, bounds) for index, bounds in source.marks))
        for source in run.sources
    ]
    return replace(
        run,
        start=min(run.start + shift, text_length),
        end=min(run.end + shift, text_length),
        clusters=[min(cluster + shift, text_length) for cluster in run.clusters],
        sources=sources,
    )


def _narrow_to_ink(word_block: Block) -> Block:
    """Return a word's block with the width of its ink. It keeps the height of the ink of its whole line."""
    [line] = word_block.lines
    ink = flow_bounds(build_drawing(word_block), ViewTransform())
    if ink is None:
        return word_block
    left = math.floor(ink.left)
    narrowed_line = replace(line, lead=left, width=ink.right - left)
    return _block_of_line(word_block, narrowed_line, has_ellipsis=word_block.truncated_at == line.end)
