"""The text of a block, line by line."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, repeat
from typing import NamedTuple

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
from .font_subsets import FontSubsets, Subset
from .objects import PdfObjects
from .truetype import LARGEST_OFFSET, Code, Component, can_be_component, units_per_em

_MOST_COMPONENTS = 64
_MARK_ADVANCE = 0.01  # em
_UPRIGHT_BASELINE = 0.88  # of the way down a cell

_Glyph = tuple[int, float, float, float, RGBA | None, bool]  # id, advance, dx, dy, its colour as text, and flipped
_Key = tuple[object, ...]  # a cluster's text, then its glyphs in logical order


class _Shown(NamedTuple):
    """A cluster as text. It is the same wherever it stands, so each is worked out once."""

    subset: Subset
    color: RGBA | None
    operands: str
    left_out: tuple[int, ...]  # the glyphs that could have been text, but must be drawn as paths
    bidi_class: str


_Cluster = tuple[_Shown, int, int]


class TextWriter:
    """Glyphs in one opaque colour are drawn as text. The others keep blank text, and are left to paths."""

    def __init__(self, block: Block, subsets: FontSubsets, objects: PdfObjects) -> None:
        self.block, self._subsets, self._objects = block, subsets, objects
        self._known: dict[tuple[Font, GlyphRotation, bool], dict[_Key, _Shown | None]] = {}
        # For each row of the glyph table.
        self.colors: list[RGBA | None] = [None] * len(block.table.ids)
        self._flipped = [False] * len(self.colors)

    def take(self, drawing: Drawing) -> None:
        """Notes the glyphs that can be text. Once their lines are written, `colors` has those that are."""
        for layer in drawing.ink:
            for glyphs in layer.glyphs if not layer.stroke and layer.color[3] == 255 else ():
                a, b, c, d = glyphs.matrix
                if glyphs.clip is None and not (a * c or b * d):
                    self.colors[glyphs.first : glyphs.first + len(glyphs.ids)] = [layer.color] * len(glyphs.ids)
                    self._flipped[glyphs.first] = self.block.table.mirrors[glyphs.first] == "flip"

    def line(self, number: int) -> str:
        """The operators of one line.

        Readers restore the order of right-to-left letters, but most take the rest in the order of the file. So each
        stretch of letters is a text object, from left to right, and the objects follow each other in logical order.
        """
        parts: list[str] = []
        subset, color, size = None, None, 0.0
        for run in sorted(self.block.table.runs_on(number), key=lambda run: (run.shaped.start, run.shaped.end)):
            shaped, is_upright = run.shaped, run.shaped.item.rotation is GlyphRotation.UPRIGHT
            for stretch in () if run.hangs else _stretches(self._clusters(run), shaped.backward):
                opening = "BT\n"
                for shown, first, end in stretch:
                    if opening == "BT\n" or is_upright or shown.subset is not subset or (shown.color or color) != color:
                        parts.append(opening)
                        if shown.color and shown.color != color:
                            parts.append(f"{self._objects.fill_color(color := shown.color)} ")
                        if shown.subset is not subset or shaped.size != size:
                            subset, size = shown.subset, shaped.size
                            parts.append(f"/{subset.name} {format_numbers(size, places=6)} Tf ")
                        parts.append(f"{_AXES[shaped.item.rotation]} {format_numbers(*_pen(run, first, end))} Tm [")
                        opening = "] TJ\n"
                    parts.append(shown.operands)
                    for glyph in shown.left_out:
                        self.colors[run.rows(first + glyph, first + glyph + 1).start] = None
                parts.append("] TJ\nET\n")
        return "".join(parts).replace("><", "")

    def _clusters(self, run: PlacedRun) -> list[_Cluster]:
        """Each with its range of glyphs, in the order in which the glyphs' own x axis meets them."""
        shaped, item, text = run.shaped, run.shaped.item, self.block.text
        rows, order = slice(run.first, run.end), -1 if run.descends else 1
        offsets = (shaped.dx or repeat(0.0), shaped.dy or repeat(0.0))
        looks = (self.colors[rows][::order], self._flipped[rows][::order])
        glyphs: list[_Glyph] = list(zip(shaped.ids, shaped.advances(), *offsets, *looks))
        indices, firsts = indivisible_boundaries(shaped, self.block.grapheme_ends(run.line))
        known = self._known.setdefault((item.font, item.rotation, shaped.backward), {})
        clusters = list(zip(pairwise(indices), pairwise(firsts)))
        found = []
        for (start, end), (first, last) in reversed(clusters) if shaped.backward else clusters:
            key = (text[start:end] or item.inserted, *glyphs[first:last])
            if (shown := known.get(key)) is None:
                shown = known[key] = self._shown(run, text[start:end], glyphs[first:last])
            if shown:
                found.append((shown, first, last))
        return found

    def _shown(self, run: PlacedRun, text: str, glyphs: list[_Glyph]) -> _Shown | None:
        """None for controls, which have nothing to show or to copy."""
        item, backward = run.shaped.item, run.shaped.backward
        em = units_per_em(item.font)
        zoom, length = em / item.font.face.upem, sum(advance for _, advance, *_ in glyphs)
        if text and not length and not text.strip(CONTROLS + "\xad"):
            return None
        characters = _copied(text or item.inserted)[:: -1 if backward else 1]
        advances = _advances(characters, em if item.rotation is GlyphRotation.UPRIGHT else length * zoom, em)
        color, components, left_out = None, [], []
        for number, (x, y) in enumerate(_origins(run, glyphs, length)):
            glyph, _, _, _, own_color, flipped = glyphs[number]
            if own_color is None or not item.font.shapes.has_ink(glyph):
                continue
            x += item.font.hb.get_glyph_h_advance(glyph) if flipped else 0
            fits = can_be_component(item.font, glyph, x, y)
            if own_color == (color or own_color) and fits and number < _MOST_COMPONENTS:
                color = own_color
                components.append(Component(glyph, round(x * zoom), round(y * zoom), flipped))
            else:
                left_out.append(number)
        subset = self._subsets.of(item.font, len(set(characters)) + len(components) + 1)
        codes = [
            subset.number(Code(character, advance, () if place else tuple(components)))
            for place, (character, advance) in enumerate(zip(characters, advances))
        ]
        # What a reader takes for the codes' width is made up to the cluster's.
        excess = sum(round(advance * 1000 / em, 3) for advance in advances) - length * zoom * 1000 / em
        shift = (
            f" {format_numbers(excess)} " if abs(excess) >= 0.001 and item.rotation is not GlyphRotation.UPRIGHT else ""
        )
        return _Shown(
            subset,
            color,
            f"<{''.join(f'{code:04x}' for code in codes)}>{shift}",
            tuple(left_out),
            BIDI_CLASS.of((text or item.inserted or " ")[0]),
        )


_KINDS = {"R": "a", "AL": "a", "L": "a", "NSM": "a", "BN": "a", "WS": " "}
_STRETCH = re.compile("a+(?: +a+)*|.")
_AXES = {turn: format_numbers(*matrix) for turn, matrix in GLYPH_TO_FLOW_MATRICES.items()}


def _stretches(clusters: list[_Cluster], backward: bool) -> list[list[_Cluster]]:
    """In logical order. In a backward run, all but letters and the spaces between them stand alone."""
    if not backward:
        return [clusters] if clusters else []
    classes = "".join([_KINDS.get(shown.bidi_class, ".") for shown, _, _ in clusters])
    return [clusters[slice(*found.span())] for found in _STRETCH.finditer(classes)][::-1]


def _copied(text: str) -> str:
    return "".join({"Cs": "\ufffd", "Cc": " "}.get(CATEGORY.of(c), c) for c in text if c not in CONTROLS) or " "


def _pen(run: PlacedRun, first: int, end: int) -> tuple[float, float]:
    """Where the text of a cluster starts."""
    shaped, edges = run.shaped, run.shaped.edges
    if shaped.item.rotation is GlyphRotation.UPRIGHT:
        along = edges[first] - edges[0] + _UPRIGHT_BASELINE * (edges[end] - edges[first])
        return run.left + along * shaped.scale, run.baseline - shaped.size / 2
    if run.descends:
        return run.left + (edges[-1] - edges[end]) * shaped.scale, run.baseline
    return run.left + (edges[end if shaped.backward else first] - edges[0]) * shaped.scale, run.baseline


def _origins(run: PlacedRun, glyphs: Sequence[_Glyph], length: float) -> Iterator[tuple[float, float]]:
    """Of a cluster's glyphs from its pen, in their own frame."""
    item, before = run.shaped.item, 0.0
    for _, advance, dx, dy, _, _ in glyphs:
        if item.rotation is GlyphRotation.UPRIGHT:
            yield dy + item.font.face.upem / 2, _UPRIGHT_BASELINE * length - before - dx
        else:
            yield (length - before - advance if run.shaped.backward else before) + dx, dy
        before += advance


def _advances(characters: str, width: float, em: int) -> list[int]:
    """A mark gets just enough for a place of its own. With an equal share, MuPDF would see a space."""
    marks = [is_mark(character) for character in characters]
    narrow = min(em * _MARK_ADVANCE, width / len(marks))
    wide = (width - narrow * sum(marks)) / max(marks.count(False), 1)
    return [max(min(round(narrow if mark else wide), LARGEST_OFFSET), 0) for mark in marks]
