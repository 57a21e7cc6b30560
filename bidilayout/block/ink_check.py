"""The check that precedes all drawing: every visible character has a glyph with ink, and letters that must join can.

A damaged or unsuitable font could otherwise give an image that is wrong without any sign of it. A fault is a warning,
or an error with the option `strict`.

A glyph's *ink* is its visible shape.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..shaping.runs import GlyphRun
from ..support.errors import FontError, MissingGlyphWarning, warn
from ..typefaces import Font
from ..typefaces.capabilities import CANNOT_JOIN, has_joining_letters, unjoined_scripts
from ..ucd import CATEGORY, describe, is_invisible
from .glyph_table import PlacedRun

_MAX_CHARACTERS_IN_MESSAGE = 5
# These symbols are meant to be blank: the empty Braille cell, the object replacement character and the null notehead.
_BLANK_SYMBOLS = "\u2800\ufffc\U0001d159"
_VISIBLE_CATEGORIES = "LMNPS"  # letters, marks, numbers, punctuation and symbols
_MIN_INK_SIZE = 0.002  # A glyph has ink if it is wider and higher than this many em.


class _FontFacts(NamedTuple):
    """What is known of one font. The two sets of glyph ids grow as texts are checked."""

    glyphs_with_ink: set[int]
    harmless_glyphs: set[int]  # those with ink, and the space, which also stands for invisible characters
    scripts_that_cannot_join: frozenset[str]


def check_ink(runs: list[PlacedRun], text: str, *, strict: bool) -> None:
    """Report the characters of these runs for which their font draws nothing, and the fonts that cannot join them."""
    # The dicts whose values are None serve as sets that keep their order.
    blank_characters_by_font: dict[str, dict[str, None]] = {}
    fonts_that_cannot_join: dict[str, None] = {}
    font = None
    for run in runs:
        shaped = run.shaped
        if shaped.item.font is not font:
            font = shaped.item.font
            facts = _facts_of_font(font)
        cannot_join = shaped.item.script in facts.scripts_that_cannot_join
        if cannot_join and has_joining_letters(text[shaped.start : shaped.end]):
            fonts_that_cannot_join[font.name] = None
        # Spaces are the only blank glyphs in most runs. A run that has nothing but spaces is examined too.
        has_unknown_glyphs = not facts.harmless_glyphs.issuperset(shaped.ids)
        if has_unknown_glyphs or (not run.hangs and facts.glyphs_with_ink.isdisjoint(shaped.ids)):
            for character in _characters_without_ink(shaped, text, facts):
                blank_characters_by_font.setdefault(font.name, {})[character] = None

    for font_name in fonts_that_cannot_join:
        _report_cannot_join(font_name, strict=strict)
    for font_name, characters in blank_characters_by_font.items():
        description = ", ".join(map(describe, list(characters)[:_MAX_CHARACTERS_IN_MESSAGE]))
        if len(characters) > _MAX_CHARACTERS_IN_MESSAGE:
            description += " and more"
        report_no_ink(font_name, description, strict=strict)


def _report_cannot_join(font_name: str, *, strict: bool) -> None:
    message = f"the font {font_name!r} {CANNOT_JOIN}; give another font"
    if strict:
        raise FontError(message, code="font-cannot-join", details={"font": font_name})
    warn(message, code="font-cannot-join", details={"font": font_name})


def report_no_ink(font_name: str, what: str, *, strict: bool = False) -> None:
    """Warn that a font draws nothing for the characters or the glyph that `what` describes. With `strict`, raise."""
    message = f"the font {font_name!r} draws nothing for {what}. It may be damaged; give another font."
    if strict:
        raise FontError(message, code="blank-glyph", details={"font": font_name})
    warn(message, MissingGlyphWarning, code="blank-glyph", details={"font": font_name})


@lru_cache(maxsize=128)
def _facts_of_font(font: Font) -> _FontFacts:
    space_glyph = font.glyph_id(" ")
    return _FontFacts(
        glyphs_with_ink=set(),
        harmless_glyphs={space_glyph} if space_glyph else set(),
        scripts_that_cannot_join=unjoined_scripts(font.face),
    )


def _characters_without_ink(run: GlyphRun, text: str, facts: _FontFacts) -> Iterator[str]:
    """Yield the visible characters of a run whose clusters have no ink. Add the glyphs that have ink to `facts`."""
    if text[run.start : run.end].isspace():
        return
    glyphs_with_ink = facts.glyphs_with_ink
    for glyph in set(run.ids) - glyphs_with_ink:
        if _has_ink(run.item.font, glyph):
            glyphs_with_ink.add(glyph)
            facts.harmless_glyphs.add(glyph)
    clusters = run.clusters
    clusters_with_a_blank = [cluster for glyph, cluster in zip(run.ids, clusters) if glyph not in glyphs_with_ink]
    for cluster in dict.fromkeys(clusters_with_a_blank):
        first_glyph = bisect_left(clusters, cluster)
        end_glyph = bisect_right(clusters, cluster)
        if not glyphs_with_ink.isdisjoint(run.ids[first_glyph:end_glyph]):
            continue
        cluster_end = clusters[end_glyph] if end_glyph < len(clusters) else run.end
        for character in filter(_should_be_visible, run.item.inserted or text[cluster:cluster_end]):
            # A font may draw a whole word with one letter's glyph, and give the others a blank of no width.
            if run.has_advance(first_glyph, end_glyph) or glyphs_with_ink.isdisjoint(run.ids):
                yield character


def _has_ink(font: Font, glyph: int) -> bool:
    box = font.shapes.boxes()[glyph]
    if box is None:
        return False
    x_min, y_min, x_max, y_max = box
    return min(x_max - x_min, y_max - y_min) > _MIN_INK_SIZE * font.face.upem


def _should_be_visible(character: str) -> bool:
    major_category = CATEGORY.of(character)[0]
    return major_category in _VISIBLE_CATEGORIES and not is_invisible(character) and character not in _BLANK_SYMBOLS
