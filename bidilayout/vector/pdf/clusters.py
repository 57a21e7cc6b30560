"""Turns the clusters of a run into codes of embedded fonts.

Here a cluster is the smallest piece that divides neither a ligature nor a grapheme. Each of its characters becomes one
code. The first code shows all glyphs of the cluster, and the others are blank; `font_subsets.py` says why.

A text has many clusters, but few different ones. So each is encoded once for the whole file, and a run's clusters are
looked up with `map` and `zip`, which take no step of Python for each.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import compress, count, repeat
from operator import not_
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
_MAX_COMPONENTS = 64  # glyphs in one code
_MARK_ADVANCE = 0.01  # em
_SMALLEST_ADJUSTMENT = 0.001  # thousandths of an em; a smaller one would be written as 0
_INVISIBLE_CHARACTERS = CONTROLS + "\xad"  # the bidi controls and the soft hyphen
_REPLACEMENTS_BY_CATEGORY = {"Cs": "\ufffd", "Cc": " "}  # for surrogates and control characters
_SYMBOLS_BY_BIDI_CLASS = {"R": "a", "AL": "a", "L": "a", "NSM": "a", "BN": "a", "WS": " "}


class EncodedRun(NamedTuple):
    """The clusters of a run, as parallel sequences in logical order. Controls, which have no codes, are left out."""

    first_glyphs: Sequence[int]  # where each cluster starts among the run's glyphs
    end_glyphs: Sequence[int]
    # These are the fields of `_EncodedCluster`.
    operands: Sequence[str]
    subsets: Sequence[FontSubset]
    colors: Sequence[RGBA | None]
    path_glyphs: Sequence[tuple[int, ...]]
    symbols: Sequence[str]


class _EncodedCluster(NamedTuple):
    """A cluster as PDF text. It is the same wherever the cluster stands."""

    operands: str  # its part of the array of a TJ operator
    subset: FontSubset | None
    color: RGBA | None  # None if it shows no glyph
    path_glyphs: tuple[int, ...]  # the indices, within the cluster, of glyphs that did not fit into its code
    symbol: str  # "a" for a letter or what belongs to one, " " for a space, and "." for anything else


_CONTROL = _EncodedCluster(operands="", subset=None, color=None, path_glyphs=(), symbol="")


class _Glyph(NamedTuple):
    """A glyph of a cluster. Its lengths are in font units."""

    id: int
    advance: float
    dx: float
    dy: float
    color: RGBA | None  # None if it is not shown as text
    mirror: MirrorMethod | None


class ClusterEncoder:
    """Encodes the runs of one PDF file."""

    def __init__(self, subsets: FontSubsets) -> None:
        self._subsets = subsets
        # The outer key is what the clusters of a run share, and the inner key is what tells them apart.
        self._caches: dict[object, dict[object, _EncodedCluster]] = {}

    def encode_run(
        self, shaped: GlyphRun, text: str, grapheme_ends: Sequence[int], colors: list[RGBA | None]
    ) -> EncodedRun | None:
        """Return the clusters of a run, or None if it has only controls.

        `text` is that of the whole block. `colors` has the colour of each glyph in logical order, or None for a glyph
        that is not shown as text.
        """
        item = shaped.item
        text_boundaries, glyph_boundaries = indivisible_boundaries(shaped, grapheme_ends)
        columns: list[Iterable[Any]] = [
            shaped.ids,
            shaped.advances(),
            shaped.dx or repeat(0.0),
            shaped.dy or repeat(0.0),
            colors,
            shaped.mirrors or repeat(None),
        ]
        # Short keys are quicker, so they leave out the last columns if those say nothing.
        first_color = colors[0] if colors else None
        if colors.count(first_color) < len(colors) or "flip" in shaped.mirrors:
            key_columns = columns
        else:
            key_columns = columns[:4] if shaped.dx or shaped.dy else columns[:2]
        cluster_texts = _split_at(text, text_boundaries)
        keys = list(zip(cluster_texts, _split_at(tuple(zip(*key_columns)), glyph_boundaries)))
        cache = self._caches.setdefault((item.font, item.rotation, shaped.backward, item.inserted, first_color), {})

        clusters: list[Any] = list(map(cache.get, keys))
        if not all(clusters):
            glyphs = tuple(zip(*columns))
            for index in compress(count(), map(not_, clusters)):
                key = keys[index]
                if key not in cache:
                    cluster_glyphs = glyphs[glyph_boundaries[index] : glyph_boundaries[index + 1]]
                    cache[key] = self._encode_cluster(shaped, cluster_texts[index], cluster_glyphs)
                clusters[index] = cache[key]

        run = EncodedRun(glyph_boundaries[:-1], glyph_boundaries[1:], *zip(*clusters))
        if all(run.operands):
            return run
        run = EncodedRun._make([tuple(compress(column, run.operands)) for column in run])
        return run if run.operands else None

    def _encode_cluster(self, shaped: GlyphRun, text: str, glyphs: tuple[tuple[Any, ...], ...]) -> _EncodedCluster:
        """Add a cluster's codes to a font subset. `glyphs` has the fields of `_Glyph` for each of its glyphs.

        `text` is empty for what the layout has inserted, such as a hyphen.
        """
        item = shaped.item
        if text and not text.strip(_INVISIBLE_CHARACTERS) and not sum(advance for _, advance, *_ in glyphs):
            return _CONTROL
        is_upright = item.rotation is GlyphRotation.UPRIGHT
        design = _design_cluster(item.font, text or item.inserted, glyphs, shaped.backward, is_upright)
        subset = self._subsets.subset_for(item.font, design.glyph_count)
        codes = "".join([f"{subset.code_for(glyph):04x}" for glyph in design.character_glyphs])
        return _EncodedCluster(f"<{codes}>{design.adjustment}", subset, design.color, design.path_glyphs, design.symbol)


def _split_at(sequence: Sequence[Any], boundaries: Sequence[int]) -> Sequence[Any]:
    """Return the slices between the boundaries. If there is one for each element, return the elements themselves."""
    if isinstance(boundaries, range):
        return sequence[boundaries[0] : boundaries[-1]]
    return list(map(sequence.__getitem__, map(slice, boundaries, boundaries[1:])))


class _ClusterDesign(NamedTuple):
    """What a cluster needs of a font subset. This is the same in every file."""

    character_glyphs: tuple[CharacterGlyph, ...]  # one for each of its codes
    glyph_count: int  # it adds fewer glyphs than this to a subset
    adjustment: str  # the number that follows its codes in a TJ array, if it needs one
    # These are as in `_EncodedCluster`.
    color: RGBA | None
    path_glyphs: tuple[int, ...]
    symbol: str


@lru_cache(maxsize=4096)
def _design_cluster(
    font: Font, text: str, glyph_fields: tuple[tuple[Any, ...], ...], backward: bool, is_upright: bool
) -> _ClusterDesign:
    """Decide what the codes of a cluster show. The result is cached, because a batch writes many similar files."""
    glyphs = list(map(_Glyph._make, glyph_fields))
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


def _choose_components(font: Font, glyphs: list[_Glyph], origins: Iterable[tuple[float, float]]) -> _ComponentChoice:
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
    font: Font, glyphs: list[_Glyph], cluster_advance: float, *, backward: bool, is_upright: bool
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
