"""Writes the text of a block as PDF text operators, line by line. `__init__.py` lists the operators.

`clusters.py` turns each run into codes. This module puts them in order, and says where and in which colour they stand.

A glyph is shown as text only if it has one opaque colour, and is neither clipped nor slanted by its matrix. Any other
glyph is left out of its code, and `graphics_writer.py` draws it as a path. Its characters can still be copied.
"""

import re
from operator import attrgetter

from ...block.block import Block
from ...block.drawing_steps import Drawing
from ...block.glyph_table import GLYPH_TO_FLOW_MATRICES, PlacedRun
from ...request.colors import RGBA
from ...shaping.runs import GlyphRotation
from ..common import format_number, format_numbers
from .clusters import UPRIGHT_BASELINE, Appearance, ClusterEncoder, EncodedRun
from .font_subsets import FontSubset
from .objects import PdfObjects

_TEXT_AXES = {rotation: format_numbers(*matrix) for rotation, matrix in GLYPH_TO_FLOW_MATRICES.items()}
_UPRIGHT = GlyphRotation.UPRIGHT  # looking up an enum's member is slow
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
        return "".join(parts).replace("><", "")  # this joins neighbouring strings: <0001><0002> becomes <00010002>

    def _run_operators(self, run: PlacedRun, clusters: EncodedRun) -> str:
        """Return the text objects of a run."""
        shaped = run.shaped
        backward = shaped.backward
        is_upright = shaped.item.rotation is _UPRIGHT
        axes = _TEXT_AXES[shaped.item.rotation]
        v = format_number(run.baseline - shaped.size / 2 if is_upright else run.baseline)
        appearances = set(clusters.appearances)
        if any(appearance.path_glyphs for appearance in appearances):
            self._leave_to_paths(run, clusters)
        if backward:
            stretches = [match.span() for match in _STRETCH.finditer(clusters.symbols)]
        else:
            stretches = [(0, len(clusters.operands))]

        # Clusters share one TJ array for as long as they simply follow each other in one font and colour.
        shared_appearance = None if is_upright else _shared_appearance(appearances)
        parts = []
        for stretch_start, stretch_end in stretches:
            if shared_appearance:
                pieces = [(stretch_start, stretch_end, shared_appearance)]
            else:
                pieces = _split_stretch(clusters.appearances, stretch_start, stretch_end, is_upright=is_upright)
            parts.append("BT\n")
            for start, end, appearance in reversed(pieces) if backward else pieces:
                state = self._set_font_and_color((appearance.subset, shaped.size), appearance.color)
                operands = clusters.operands[start:end]
                first_shown = start
                if backward:
                    operands.reverse()
                    first_shown = end - 1
                u = _pen_position(run, clusters.first_glyphs[first_shown], clusters.end_glyphs[first_shown])
                parts.append(f"{state}{axes} {format_number(u)} {v} Tm [{''.join(operands)}] TJ\n")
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
        for first_glyph, appearance in zip(clusters.first_glyphs, clusters.appearances):
            for index in appearance.path_glyphs:
                row = run.rows(first_glyph + index, first_glyph + index + 1).start
                self.text_colors[row] = None


def _shared_appearance(appearances: set[Appearance]) -> Appearance | None:
    """Return one whose font subset and colour suit them all, or None if there is none. Any colour suits a blank."""
    shared, *others = appearances
    for appearance in others:
        has_other_color = appearance.color and shared.color and appearance.color != shared.color
        if has_other_color or appearance.subset is not shared.subset:
            return None
        if appearance.color:
            shared = appearance
    return shared


def _split_stretch(
    appearances: list[Appearance], start: int, end: int, *, is_upright: bool
) -> list[tuple[int, int, Appearance]]:
    """Divide a range of clusters wherever the font subset or the colour changes. Upright clusters each stand alone.

    Return the start, the end and the shared appearance of each piece.
    """
    pieces = []
    appearance = appearances[start]
    for index in range(start + 1, end):
        shared = None if is_upright else _shared_appearance({appearance, appearances[index]})
        if shared is None:
            pieces.append((start, index, appearance))
            start = index
        appearance = shared or appearances[index]
    return [*pieces, (start, end, appearance)]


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
        if shaped.item.rotation is _UPRIGHT:
            distance += UPRIGHT_BASELINE * (edges[end_glyph] - edges[first_glyph])
    return run.left + distance * shaped.scale
