"""Writes the text of a block as PDF text operators, line by line. `__init__.py` lists the operators.

Text is written cluster by cluster. Here a cluster is the smallest piece that divides neither a ligature nor a grapheme.
Each of its characters becomes one code of an embedded font. The first code shows all glyphs of the cluster, and the
others are blank; `font_subsets.py` says why.

A glyph is shown as text only if it has one opaque colour, and is neither clipped nor slanted by its matrix. Any other
glyph is left out of its code, and `graphics_writer.py` draws it as a path. Its characters can still be copied.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, repeat
from typing import NamedTuple, TypeAlias

from ...bidi.classes import CONTROLS
from ...block.block import Block
from ...block.drawing_steps import Drawing
from ...block.glyph_table import GLYPH_TO_FLOW_MATRICES, PlacedRun
from ...block.grapheme_cells import indivisible_boundaries
from ...request.colors import RGBA
from ...shaping.runs import GlyphRotation
from ...typefaces import Font
from ...ucd import BIDI_CLASS, CATEGORY, is_mark
from ..common import format_numbers
from .font_subsets import PDF_UNITS_PER_EM, FontSubset, FontSubsets
from .objects import PdfObjects
from .truetype import LARGEST_OFFSET, CharacterGlyph, Component, can_be_component, embedded_units_per_em

_MAX_COMPONENTS = 64  # glyphs in one code
_MARK_ADVANCE = 0.01  # em
_UPRIGHT_BASELINE = 0.88  # in vertical text, an upright glyph's baseline lies this part of the way down its cell
_SMALLEST_ADJUSTMENT = 0.001  # thousandths of an em; a smaller one would be written as 0
_INVISIBLE_CHARACTERS = CONTROLS + "\xad"  # the bidi controls and the soft hyphen
_REPLACEMENTS_BY_CATEGORY = {"Cs": "\ufffd", "Cc": " "}  # for surrogates and control characters
_TEXT_AXES = {rotation: format_numbers(*matrix) for rotation, matrix in GLYPH_TO_FLOW_MATRICES.items()}

# To find the stretches of a backward run, each cluster becomes one symbol by its bidi class: "a" for a letter or what
# belongs to one, " " for a space, and "." for anything else. A stretch is words with the spaces between them, or else
# a single symbol. So "aa a" is one stretch, but "aa. a" is four: "aa", ".", " " and "a".
_SYMBOLS_BY_BIDI_CLASS = {"R": "a", "AL": "a", "L": "a", "NSM": "a", "BN": "a", "WS": " "}
_STRETCH = re.compile("a+(?: +a+)*|.")

# The layout is (id, advance, dx, dy, colour as text or None, is flipped), with lengths in font units. This is a plain
# tuple, because one is made for every glyph.
_GlyphRow: TypeAlias = tuple[int, float, float, float, RGBA | None, bool]
_ClusterKey: TypeAlias = tuple[object, ...]  # a cluster's text, and then its glyph rows in logical order


class _EncodedCluster(NamedTuple):
    """A cluster as PDF text. It is the same wherever the cluster stands, so it is computed only once."""

    subset: FontSubset
    color: RGBA | None  # None if it shows no glyph
    operands: str  # its part of the array of a TJ operator
    path_glyphs: tuple[int, ...]  # the indices, within the cluster, of glyphs that did not fit into its code
    bidi_class: str


# The layout is (cluster, first glyph, end glyph), counted in the run's logical order. One is made for every cluster.
_ClusterInRun: TypeAlias = tuple[_EncodedCluster, int, int]


class TextWriter:
    """Writes the lines of one block. Call `note_colors` first, and then `line_operators` for each line.

    `text_colors` has an entry for each row of the block's glyph table. Once a line is written, the entry of each of its
    glyphs is the colour in which it is shown as text, or None if it must be drawn in another way.
    """

    def __init__(self, block: Block, subsets: FontSubsets, objects: PdfObjects) -> None:
        self.block = block
        self._subsets = subsets
        self._objects = objects
        # There is a cache for each font, rotation and value of `backward`.
        self._cluster_caches: dict[tuple[Font, GlyphRotation, bool], dict[_ClusterKey, _EncodedCluster | None]] = {}
        self.text_colors: list[RGBA | None] = [None] * len(block.table.ids)
        self._is_flipped = [False] * len(block.table.ids)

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
                    self._is_flipped[glyphs.first] = self.block.table.mirrors[glyphs.first] == "flip"

    def line_operators(self, line_number: int) -> str:
        """Return the operators that show one line.

        PDF readers restore the order of right-to-left letters, but most take everything else in the order of the file.
        So each stretch of letters is one text object, written from left to right, and the objects follow each other in
        logical order.
        """
        parts: list[str] = []
        # The font and the colour stay set from one text object to the next.
        subset = None
        size = 0.0
        color = None
        for run in sorted(self.block.table.runs_on(line_number), key=lambda run: (run.shaped.start, run.shaped.end)):
            if run.hangs:  # white space at the end of the line
                continue
            shaped = run.shaped
            axes = _TEXT_AXES[shaped.item.rotation]
            is_upright = shaped.item.rotation is GlyphRotation.UPRIGHT
            for stretch in _split_into_stretches(self._clusters_of(run), backward=shaped.backward):
                is_first = True
                for cluster, first_glyph, end_glyph in stretch:
                    changes_color = cluster.color is not None and cluster.color != color
                    # Clusters share one TJ array for as long as they simply follow each other in one font and colour.
                    if is_first or is_upright or changes_color or cluster.subset is not subset:
                        parts.append("BT\n" if is_first else "] TJ\n")
                        is_first = False
                        if cluster.color and changes_color:
                            color = cluster.color
                            parts.append(f"{self._objects.fill_color_operator(color)} ")
                        if cluster.subset is not subset or shaped.size != size:
                            subset = cluster.subset
                            size = shaped.size
                            parts.append(f"/{subset.name} {format_numbers(size, places=6)} Tf ")
                        parts.append(f"{axes} {format_numbers(*_pen_position(run, first_glyph, end_glyph))} Tm [")
                    parts.append(cluster.operands)
                    for index in cluster.path_glyphs:
                        row = run.rows(first_glyph + index, first_glyph + index + 1).start
                        self.text_colors[row] = None
                parts.append("] TJ\nET\n")
        return "".join(parts).replace("><", "")  # this joins neighbouring strings: <0001><0002> becomes <00010002>

    def _clusters_of(self, run: PlacedRun) -> list[_ClusterInRun]:
        """Return the clusters of a run, in the order of the font's x axis: from left to right in horizontal text."""
        shaped = run.shaped
        item = shaped.item
        step_to_logical_order = -1 if run.descends else 1
        colors = self.text_colors[run.first : run.end][::step_to_logical_order]
        flips = self._is_flipped[run.first : run.end][::step_to_logical_order]
        glyphs: list[_GlyphRow] = list(
            zip(shaped.ids, shaped.advances(), shaped.dx or repeat(0.0), shaped.dy or repeat(0.0), colors, flips)
        )
        text_boundaries, glyph_boundaries = indivisible_boundaries(shaped, self.block.grapheme_ends(run.line))
        ranges = list(zip(pairwise(text_boundaries), pairwise(glyph_boundaries)))
        if shaped.backward:
            ranges.reverse()

        text = self.block.text
        cache = self._cluster_caches.setdefault((item.font, item.rotation, shaped.backward), {})
        clusters = []
        for (start, end), (first_glyph, end_glyph) in ranges:
            key = (text[start:end] or item.inserted, *glyphs[first_glyph:end_glyph])
            if (cluster := cache.get(key)) is None:
                cluster = cache[key] = self._encode_cluster(run, text[start:end], glyphs[first_glyph:end_glyph])
            if cluster:
                clusters.append((cluster, first_glyph, end_glyph))
        return clusters

    def _encode_cluster(self, run: PlacedRun, text: str, glyphs: list[_GlyphRow]) -> _EncodedCluster | None:
        """Add a cluster's codes to a font subset. Return None for controls, which have nothing to show or to copy.

        `text` is empty for what the layout has inserted, such as a hyphen.
        """
        item = run.shaped.item
        cluster_advance = sum(advance for _, advance, *_ in glyphs)
        if text and not cluster_advance and not text.strip(_INVISIBLE_CHARACTERS):
            return None
        text = text or item.inserted
        characters = _copyable_text(text)
        if run.shaped.backward:
            characters = characters[::-1]

        em = embedded_units_per_em(item.font)
        width = cluster_advance * (em / item.font.face.upem)  # in the embedded font's units
        is_upright = item.rotation is GlyphRotation.UPRIGHT
        advances = _share_advance(characters, em if is_upright else width, em)
        color, components, path_glyphs = _choose_components(run, glyphs, cluster_advance)
        subset = self._subsets.subset_for(item.font, glyph_count=len(set(characters)) + len(components) + 1)
        codes = [
            subset.code_for(CharacterGlyph(character, advance, components if index == 0 else ()))
            for index, (character, advance) in enumerate(zip(characters, advances))
        ]
        operands = "<" + "".join(f"{code:04x}" for code in codes) + ">"

        # A reader moves on by the codes' widths, which are rounded. A number after them moves it back by the excess.
        codes_width = sum(round(advance * PDF_UNITS_PER_EM / em, 3) for advance in advances)
        excess = codes_width - width * PDF_UNITS_PER_EM / em
        if abs(excess) >= _SMALLEST_ADJUSTMENT and not is_upright:
            operands += f" {format_numbers(excess)} "
        return _EncodedCluster(subset, color, operands, path_glyphs, bidi_class=BIDI_CLASS.of((text or " ")[0]))


class _ComponentChoice(NamedTuple):
    color: RGBA | None
    components: tuple[Component, ...]
    path_glyphs: tuple[int, ...]


def _choose_components(run: PlacedRun, glyphs: Sequence[_GlyphRow], cluster_advance: float) -> _ComponentChoice:
    """Decide which glyphs of a cluster its first code shows, and which must be drawn as paths.

    A code has only one colour, which is that of the first glyph that fits into it.
    """
    font = run.shaped.item.font
    scale = embedded_units_per_em(font) / font.face.upem
    color = None
    components = []
    path_glyphs = []
    for index, (x, y) in enumerate(_glyph_origins(run, glyphs, cluster_advance)):
        glyph, _, _, _, glyph_color, is_flipped = glyphs[index]
        if glyph_color is None or not font.shapes.has_ink(glyph):
            continue
        if is_flipped:  # the outline then extends to the left of its origin
            x += font.hb.get_glyph_h_advance(glyph)
        has_same_color = color is None or glyph_color == color
        if has_same_color and index < _MAX_COMPONENTS and can_be_component(font, glyph, x, y):
            color = glyph_color
            components.append(Component(glyph, round(x * scale), round(y * scale), is_flipped))
        else:
            path_glyphs.append(index)
    return _ComponentChoice(color, tuple(components), tuple(path_glyphs))


def _split_into_stretches(clusters: list[_ClusterInRun], *, backward: bool) -> list[list[_ClusterInRun]]:
    """Divide a run's clusters into the stretches that become text objects, and return those in logical order."""
    if not backward:
        return [clusters] if clusters else []
    symbols = "".join([_SYMBOLS_BY_BIDI_CLASS.get(cluster.bidi_class, ".") for cluster, _, _ in clusters])
    stretches = [clusters[match.start() : match.end()] for match in _STRETCH.finditer(symbols)]
    return stretches[::-1]


def _copyable_text(text: str) -> str:
    """Return what copying a cluster should give: at least one character, and no controls or surrogates."""
    characters = [
        _REPLACEMENTS_BY_CATEGORY.get(CATEGORY.of(character), character)
        for character in text
        if character not in CONTROLS
    ]
    return "".join(characters) or " "


def _pen_position(run: PlacedRun, first_glyph: int, end_glyph: int) -> tuple[float, float]:
    """Return the point, in flow coordinates, at which the first code of a cluster is shown."""
    shaped = run.shaped
    edges = shaped.edges  # the distance of each glyph's start along the run, in logical order
    v = run.baseline
    if shaped.item.rotation is GlyphRotation.UPRIGHT:
        distance = edges[first_glyph] - edges[0] + _UPRIGHT_BASELINE * (edges[end_glyph] - edges[first_glyph])
        v -= shaped.size / 2
    elif run.descends:
        distance = edges[-1] - edges[end_glyph]
    elif shaped.backward:
        distance = edges[end_glyph] - edges[0]
    else:
        distance = edges[first_glyph] - edges[0]
    return run.left + distance * shaped.scale, v


def _glyph_origins(
    run: PlacedRun, glyphs: Sequence[_GlyphRow], cluster_advance: float
) -> Iterator[tuple[float, float]]:
    """Yield the origin of each glyph of a cluster, measured from the pen position, in the font's units and axes."""
    item = run.shaped.item
    advance_before = 0.0
    for _, advance, dx, dy, _, _ in glyphs:
        if item.rotation is GlyphRotation.UPRIGHT:
            yield dy + item.font.face.upem / 2, _UPRIGHT_BASELINE * cluster_advance - advance_before - dx
        elif run.shaped.backward:
            yield cluster_advance - advance_before - advance + dx, dy
        else:
            yield advance_before + dx, dy
        advance_before += advance


def _share_advance(characters: str, width: float, em: int) -> list[int]:
    """Divide a cluster's width among its characters, and return the advance of each.

    A mark gets just enough to have a position of its own. If it got an equal share, MuPDF would see a space there.
    """
    are_marks = [is_mark(character) for character in characters]
    mark_count = sum(are_marks)
    mark_advance = min(em * _MARK_ADVANCE, width / len(characters))
    base_advance = (width - mark_advance * mark_count) / max(len(characters) - mark_count, 1)
    advances = [round(mark_advance if is_a_mark else base_advance) for is_a_mark in are_marks]
    return [max(min(advance, LARGEST_OFFSET), 0) for advance in advances]
