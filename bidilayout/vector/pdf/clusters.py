"""Turns the clusters of a run into codes of embedded fonts.

Here a cluster is the smallest piece that divides neither a ligature nor a grapheme. Each of its characters becomes one
code. The first code shows all glyphs of the cluster, and the others are blank; `font_subsets.py` says why.

A text has many clusters, but few different ones. So each is encoded once for the whole file, and a run's clusters are
looked up together, with `map` and `zip`.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import compress, repeat
from operator import getitem
from typing import Any, NamedTuple

from ...bidi.classes import CONTROLS
from ...block.grapheme_cells import indivisible_boundaries
from ...request.colors import RGBA
from ...shaping.runs import GlyphRotation, GlyphRun, MirrorMethod
from ...typefaces import Font
from ...ucd import BIDI_CLASS, CATEGORY, is_mark
from ..common import format_number
from .font_subsets import PDF_UNITS_PER_EM, FontSubset, FontSubsets
from .truetype import LARGEST_OFFSET, CharacterGlyph, Component, can_be_component, embedded_units_per_em

UPRIGHT_BASELINE = 0.88  # in vertical text, an upright glyph's baseline lies this part of the way down its cell
_UPRIGHT = GlyphRotation.UPRIGHT  # looking up an enum's member is slow
_MAX_COMPONENTS = 64  # glyphs in one code
_MARK_ADVANCE = 0.01  # em
_SMALLEST_ADJUSTMENT = 0.001  # thousandths of an em; a smaller one would be written as 0
_INVISIBLE_CHARACTERS = CONTROLS + "\xad"  # the bidi controls and the soft hyphen
_REPLACEMENTS_BY_CATEGORY = {"Cs": "\ufffd", "Cc": " "}  # for surrogates and control characters
_SYMBOLS_BY_BIDI_CLASS = {"R": "a", "AL": "a", "L": "a", "NSM": "a", "BN": "a", "WS": " "}


@dataclass(frozen=True, slots=True, eq=False)
class Appearance:
    """What the text writer must know of a cluster besides its codes. Within a run, equal ones are one object."""

    subset: FontSubset
    color: RGBA | None  # None if the cluster shows no glyph
    path_glyphs: tuple[int, ...]  # the indices, within the cluster, of glyphs that did not fit into its code


@dataclass(slots=True, eq=False)
class _EncodedCluster:
    """A cluster as PDF text. It is the same wherever the cluster stands."""

    operands: str  # its part of the array of a TJ operator
    symbol: str  # "a" for a letter or what belongs to one, " " for a space, and "." for anything else
    appearance: Appearance | None


_CONTROL = _EncodedCluster(operands="", symbol="", appearance=None)


@dataclass(slots=True, eq=False)
class EncodedRun:
    """The clusters of a run, as parallel sequences in logical order. Controls, which have no codes, are left out."""

    first_glyphs: Sequence[int]  # where each cluster starts among the run's glyphs
    end_glyphs: Sequence[int]
    # These are the fields of `_EncodedCluster`.
    operands: list[str]
    symbols: str  # empty unless the run is backward
    appearances: list[Appearance]


class _ClusterGlyph(NamedTuple):
    """A glyph of a cluster. Its lengths are in font units."""

    id: int
    advance: float
    dx: float
    dy: float
    color: RGBA | None  # None if it is not shown as text
    mirror: MirrorMethod | None


class _RunKind(NamedTuple):
    """What all clusters of a run share."""

    font: Font
    is_upright: bool
    backward: bool
    inserted: str  # the text of a hyphen or an ellipsis, which the layout has added
    color: RGBA | None  # that of the glyphs whose rows have none


class _ClusterCache(dict[tuple[str, tuple[Any, ...]], _EncodedCluster]):
    """The clusters of one kind of run. A cluster that is missing is encoded when it is looked up.

    A key is a cluster's text, with the row of its one glyph or with a tuple of rows. A row has the fields of
    `_ClusterGlyph`, but may lack the last two or the last four.
    """

    def __init__(self, kind: _RunKind, subsets: FontSubsets) -> None:
        self._kind = kind
        self._subsets = subsets
        self._default_row = (0, 0.0, 0.0, 0.0, kind.color, None)
        self._appearance = cache(Appearance)

    def __missing__(self, key: tuple[str, tuple[Any, ...]]) -> _EncodedCluster:
        text, rows = key
        if rows and isinstance(rows[0], int):
            rows = (rows,)
        cluster = self[key] = self._encode(text, tuple([row + self._default_row[len(row) :] for row in rows]))
        return cluster

    def _encode(self, text: str, rows: tuple[tuple[Any, ...], ...]) -> _EncodedCluster:
        """Add a cluster's codes to a font subset. `text` is empty for what the layout has inserted."""
        kind = self._kind
        if text and not text.strip(_INVISIBLE_CHARACTERS) and not sum(advance for _, advance, *_ in rows):
            return _CONTROL
        design = _design_cluster(kind.font, text or kind.inserted, rows, kind.backward, kind.is_upright)
        subset = self._subsets.subset_for(kind.font, design.glyph_count)
        codes = "".join([f"{subset.code_for(glyph):04x}" for glyph in design.character_glyphs])
        appearance = self._appearance(subset, design.color, design.path_glyphs)
        return _EncodedCluster(f"<{codes}>{design.adjustment}", design.symbol, appearance)


class ClusterEncoder:
    """Encodes the runs of one PDF file."""

    def __init__(self, subsets: FontSubsets) -> None:
        self._subsets = subsets
        self._caches: dict[tuple[Any, ...], _ClusterCache] = {}  # by the fields of `_RunKind`

    def encode_run(
        self, shaped: GlyphRun, text: str, grapheme_ends: Sequence[int], colors: list[RGBA | None]
    ) -> EncodedRun | None:
        """Return the clusters of a run, or None if it has only controls.

        `text` is that of the whole block. `colors` has the colour of each glyph in logical order, or None for a glyph
        that is not shown as text.
        """
        item = shaped.item
        first_color = colors[0] if colors else None
        backward = shaped.backward
        kind = (item.font, item.rotation is _UPRIGHT, backward, item.inserted, first_color)
        known_clusters = self._caches.get(kind)
        if known_clusters is None:
            known_clusters = self._caches[kind] = _ClusterCache(_RunKind(*kind), self._subsets)

        # Short rows are quicker to look up, so the last columns are left out if they say nothing.
        columns: list[Iterable[Any]] = [shaped.ids, shaped.advances()]
        needs_all_columns = colors.count(first_color) < len(colors) or "flip" in shaped.mirrors
        if shaped.dx or shaped.dy or needs_all_columns:
            columns += [shaped.dx or repeat(0.0), shaped.dy or repeat(0.0)]
        if needs_all_columns:
            columns += [colors, shaped.mirrors or repeat(None)]

        text_boundaries, glyph_boundaries = indivisible_boundaries(shaped, grapheme_ends)
        # Where each cluster has one character or one glyph, these need not be divided into clusters.
        texts = text[shaped.start : shaped.end] if type(text_boundaries) is range else _split(text, text_boundaries)
        rows = zip(*columns) if type(glyph_boundaries) is range else _split(tuple(zip(*columns)), glyph_boundaries)
        clusters = list(map(known_clusters.__getitem__, zip(texts, rows)))

        first_glyphs = glyph_boundaries[:-1]
        end_glyphs = glyph_boundaries[1:]
        if _CONTROL in clusters:
            have_codes = [cluster is not _CONTROL for cluster in clusters]
            clusters = list(compress(clusters, have_codes))
            first_glyphs = list(compress(first_glyphs, have_codes))
            end_glyphs = list(compress(end_glyphs, have_codes))
            if not clusters:
                return None
        operands = [cluster.operands for cluster in clusters]
        symbols = "".join([cluster.symbol for cluster in clusters]) if backward else ""
        appearances: list[Any] = [cluster.appearance for cluster in clusters]
        return EncodedRun(first_glyphs, end_glyphs, operands, symbols, appearances)


def _split(sequence: Sequence[Any], boundaries: Sequence[int]) -> Iterator[Any]:
    """Return an iterator of the slices between the boundaries."""
    return map(getitem, repeat(sequence), map(slice, boundaries, boundaries[1:]))


class _ClusterDesign(NamedTuple):
    """What a cluster needs of a font subset. This is the same in every file."""

    character_glyphs: tuple[CharacterGlyph, ...]  # one for each of its codes
    glyph_count: int  # it adds fewer glyphs than this to a subset
    adjustment: str  # the number that follows its codes in a TJ array, if it needs one
    # These are as in `Appearance` and `_EncodedCluster`.
    color: RGBA | None
    path_glyphs: tuple[int, ...]
    symbol: str


@lru_cache(maxsize=4096)
def _design_cluster(
    font: Font, text: str, glyph_fields: tuple[tuple[Any, ...], ...], backward: bool, is_upright: bool
) -> _ClusterDesign:
    """Decide what the codes of a cluster show. The result is cached, because a batch writes many similar files."""
    glyphs = list(map(_ClusterGlyph._make, glyph_fields))
    cluster_advance = sum([glyph.advance for glyph in glyphs])
    characters = _copyable_text(text)
    if backward:
        characters = characters[::-1]

    em = embedded_units_per_em(font)
    width = cluster_advance * (em / font.face.upem)  # in the embedded font's units
    advances = _share_advance(characters, em if is_upright else width, em)
    origins = _glyph_origins(font, glyphs, cluster_advance, backward=backward, is_upright=is_upright)
    color, components, path_glyphs = _choose_components(font, glyphs, origins)
    shown_components = [components] + [()] * (len(characters) - 1)

    # A reader moves on by the codes' widths, which are rounded. A number after them moves it back by the excess.
    codes_width = sum([round(advance * PDF_UNITS_PER_EM / em, 3) for advance in advances])
    excess = codes_width - width * PDF_UNITS_PER_EM / em
    return _ClusterDesign(
        character_glyphs=tuple(map(CharacterGlyph, characters, advances, shown_components)),
        glyph_count=len(set(characters)) + len(components) + 1,
        adjustment=f" {format_number(excess)} " if abs(excess) >= _SMALLEST_ADJUSTMENT and not is_upright else "",
        color=color,
        path_glyphs=path_glyphs,
        symbol=_SYMBOLS_BY_BIDI_CLASS.get(BIDI_CLASS.of((text or " ")[0]), "."),
    )


class _ComponentChoice(NamedTuple):
    color: RGBA | None
    components: tuple[Component, ...]
    path_glyphs: tuple[int, ...]


def _choose_components(
    font: Font, glyphs: list[_ClusterGlyph], origins: Iterable[tuple[float, float]]
) -> _ComponentChoice:
    """Decide which glyphs of a cluster its first code shows, and which must be drawn as paths.

    A code has only one colour, which is that of the first glyph that fits into it.
    """
    scale = embedded_units_per_em(font) / font.face.upem
    color = None
    components = []
    path_glyphs = []
    for index, (glyph, (x, y)) in enumerate(zip(glyphs, origins)):
        if glyph.color is None or not font.shapes.has_ink(glyph.id):
            continue
        is_flipped = glyph.mirror == "flip"
        if is_flipped:  # the outline then extends to the left of its origin
            x += font.hb.get_glyph_h_advance(glyph.id)
        has_same_color = color is None or glyph.color == color
        if has_same_color and index < _MAX_COMPONENTS and can_be_component(font, glyph.id, x, y):
            color = glyph.color
            components.append(Component(glyph.id, round(x * scale), round(y * scale), is_flipped))
        else:
            path_glyphs.append(index)
    return _ComponentChoice(color, tuple(components), tuple(path_glyphs))


def _glyph_origins(
    font: Font, glyphs: list[_ClusterGlyph], cluster_advance: float, *, backward: bool, is_upright: bool
) -> Iterator[tuple[float, float]]:
    """Yield the origin of each glyph of a cluster, measured from the pen position, in the font's units and axes."""
    advance_before = 0.0
    for glyph in glyphs:
        if is_upright:
            yield glyph.dy + font.face.upem / 2, UPRIGHT_BASELINE * cluster_advance - advance_before - glyph.dx
        elif backward:
            yield cluster_advance - advance_before - glyph.advance + glyph.dx, glyph.dy
        else:
            yield advance_before + glyph.dx, glyph.dy
        advance_before += glyph.advance


def _copyable_text(text: str) -> str:
    """Return what copying a cluster should give: at least one character, and no controls or surrogates."""
    characters = [
        _REPLACEMENTS_BY_CATEGORY.get(CATEGORY.of(character), character)
        for character in text
        if character not in CONTROLS
    ]
    return "".join(characters) or " "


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
