"""Writes the text of a block as PDF text operators, line by line. `__init__.py` lists the operators.

`clusters.py` turns each run into codes. This module puts them in order, and says where and in which colour they stand.

A glyph is shown as text only if it has one opaque colour, and is neither clipped nor slanted by its matrix. Any other
glyph is left out of its code, and `graphics_writer.py` draws it as a path. Its characters can still be copied.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter

from ...block.block import Block
from ...block.drawing_steps import Drawing
from ...block.glyph_table import GLYPH_TO_FLOW_MATRICES, PlacedRun
from ...request.colors import RGBA
from ...shaping.runs import GlyphRotation
from ..common import format_number, format_numbers
from .clusters import UPRIGHT_BASELINE, ClusterEncoder, EncodedRun
from .font_subsets import FontSubset
from .objects import PdfObjects

_TEXT_AXES = {rotation: format_numbers(*matrix) for rotation, matrix in GLYPH_TO_FLOW_MATRICES.items()}
_LOGICAL_ORDER = attrgetter("shaped.start", "shaped.end")

# The stretches of a backward run are found in its clusters' symbols: "a" for a letter, " " for a space, and "." for
# anything else. A stretch is words with the spaces between them, or else a single symbol. So "aa a" is one stretch,
# but "aa. a" is four: "aa", ".", " " and "a".
_STRETCH = re.compile("a+(?: +a+)*|.")


class TextWriter:
    """Writes the lines of one block. Call `note_colors` first, and then `line_operators` for each line.

    `text_colors` has an entry for each row of the block's glyph table. Once a line is written, the entry of each of its
    glyphs is the colour in which it is shown as text, or None if it must be drawn in another way.
    """

    def __init__(self, block: Block, encoder: ClusterEncoder, objects: PdfObjects) -> None:
        self.block = block
        self._encoder = encoder
        self._objects = objects
        self.text_colors: list[RGBA | None] = [None] * len(block.table.ids)
        # The font with its size, and the colour, stay set from one text object of a line to the next.
        self._font: tuple[FontSubset, float] | None = None
        self._color: RGBA | None = None

    def note_colors(self, drawing: Drawing) -> None:
        """Enter in `text_colors` the glyphs of the drawing that can be shown as text."""
        for layer in drawing.ink:
            if layer.stroke or layer.color[3] < 255:
                continue
            for glyphs in layer.glyphs:
                a, b, c, d = glyphs.matrix
                is_slanted = a * c or b * d
                if glyphs.clip is None and not is_slanted:
                    count = len(glyphs.ids)
                    self.text_colors[glyphs.first : glyphs.first + count] = [layer.color] * count

    def line_operators(self, line_number: int) -> str:
        """Return the operators that show one line.

        PDF readers restore the order of right-to-left letters, but most take everything else in the order of the file.
        So each stretch of letters is one text object, written from left to right, and the objects follow each other in
        logical order.
        """
        self._font = None
        self._color = None
        text = self.block.text
        grapheme_ends = self.block.grapheme_ends(line_number)
        parts = []
        for run in sorted(self.block.table.runs_on(line_number), key=_LOGICAL_ORDER):
            if run.shaped.item.leader:
                # The dots of a leader are no text, so they are drawn as paths. Their tab is copied as a space.
                self.text_colors[run.first : run.end] = [None] * (run.end - run.first)
            if run.hangs:  # white space at the end of the line
                continue
            colors = self.text_colors[run.first : run.end]
            if run.descends:
                colors.reverse()
            if clusters := self._encoder.encode_run(run.shaped, text, grapheme_ends, colors):
                parts.append(self._run_operators(run, clusters))
                if any(clusters.path_glyphs):
                    self._leave_to_paths(run, clusters)
        return "".join(parts).replace("><", "")  # this joins neighbouring strings: <0001><0002> becomes <00010002>

    def _run_operators(self, run: PlacedRun, clusters: EncodedRun) -> str:
        """Return the text objects of a run."""
        shaped = run.shaped
        backward = shaped.backward
        is_upright = shaped.item.rotation is GlyphRotation.UPRIGHT
        axes = _TEXT_AXES[shaped.item.rotation]
        v = format_number(run.baseline - shaped.size / 2 if is_upright else run.baseline)
        # Clusters share one TJ array for as long as they simply follow each other in one font and colour.
        first_color = next(filter(None, clusters.colors), None)
        is_uniform = not is_upright and _has_one_font_and_color(clusters, first_color)
        if backward:
            stretches = [match.span() for match in _STRETCH.finditer("".join(clusters.symbols))]
        else:
            stretches = [(0, len(clusters.operands))]

        parts = []
        for stretch in stretches:
            parts.append("BT\n")
            pieces = [stretch] if is_uniform else _split_stretch(clusters, *stretch, is_upright=is_upright)
            for start, end in reversed(pieces) if backward else pieces:
                color = first_color if is_uniform else next(filter(None, clusters.colors[start:end]), None)
                font = (clusters.subsets[start], shaped.size)
                if font != self._font or color != self._color:
                    parts.append(self._set_font_and_color(font, color))
                operands = clusters.operands[start:end]
                first_shown = end - 1 if backward else start
                u = _pen_position(run, clusters.first_glyphs[first_shown], clusters.end_glyphs[first_shown])
                codes = "".join(operands[::-1] if backward else operands)
                parts.append(f"{axes} {format_number(u)} {v} Tm [{codes}] TJ\n")
            parts.append("ET\n")
        return "".join(parts)

    def _set_font_and_color(self, font: tuple[FontSubset, float], color: RGBA | None) -> str:
        """Return the operators for those of the two that are not set already. Blank codes need no colour."""
        operators = ""
        if color and color != self._color:
            self._color = color
            operators += f"{self._objects.fill_color_operator(color)} "
        if font != self._font:
            self._font = font
            subset, size = font
            operators += f"/{subset.name} {format_number(size, places=6)} Tf "
        return operators

    def _leave_to_paths(self, run: PlacedRun, clusters: EncodedRun) -> None:
        """Remove from `text_colors` the glyphs that did not fit into the codes of their clusters."""
        for first_glyph, indices in zip(clusters.first_glyphs, clusters.path_glyphs):
            for index in indices:
                row = run.rows(first_glyph + index, first_glyph + index + 1).start
                self.text_colors[row] = None


def _has_one_font_and_color(clusters: EncodedRun, color: RGBA | None) -> bool:
    """Tell whether all clusters are in one font subset, and all that show a glyph have this colour."""
    subsets = clusters.subsets
    shown_colors = tuple(filter(None, clusters.colors))
    return subsets.count(subsets[0]) == len(subsets) and shown_colors.count(color) == len(shown_colors)


def _split_stretch(clusters: EncodedRun, start: int, end: int, *, is_upright: bool) -> Sequence[tuple[int, int]]:
    """Divide a range of clusters wherever the font subset or the colour changes. Upright clusters each stand alone."""
    boundaries = [start]
    color = clusters.colors[start]
    for index in range(start + 1, end):
        next_color = clusters.colors[index] or color
        changes_color = color is not None and next_color != color
        if is_upright or changes_color or clusters.subsets[index] is not clusters.subsets[index - 1]:
            boundaries.append(index)
        color = next_color
    return list(pairwise([*boundaries, end]))


def _pen_position(run: PlacedRun, first_glyph: int, end_glyph: int) -> float:
    """Return the u at which the first code of a cluster is shown."""
    shaped = run.shaped
    edges = shaped.edges  # the distance of each glyph's start along the run, in logical order
    if run.descends:
        distance = edges[-1] - edges[end_glyph]
    elif shaped.backward:
        distance = edges[end_glyph] - edges[0]
    else:
        distance = edges[first_glyph] - edges[0]
        if shaped.item.rotation is GlyphRotation.UPRIGHT:
            distance += UPRIGHT_BASELINE * (edges[end_glyph] - edges[first_glyph])
    return run.left + distance * shaped.scale
