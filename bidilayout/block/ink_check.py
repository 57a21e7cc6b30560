"""The check that all drawing passes: a character that should be seen has a glyph with ink, and letters join."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import lru_cache

from ..shaping.runs import GlyphRun
from ..support.errors import FontError, MissingGlyphWarning, warn
from ..typefaces import Font
from ..typefaces.capabilities import CANNOT_JOIN, has_joining_letters, unjoined_scripts
from ..ucd import CATEGORY, describe, is_invisible
from .glyph_table import PlacedRun

_MOST_NAMED = 5
_BLANK_BY_NATURE = "\u2800\ufffc\U0001d159"  # the empty Braille cell, an object's place, the null notehead
_LEAST_INK = 0.002  # em, each way


def check_ink(runs: list[PlacedRun], text: str, strict: bool) -> None:
    lost: dict[str, dict[str, None]] = {}
    apart: dict[str, None] = {}
    font = None
    for run in runs:
        shaped = run.shaped
        if shaped.item.font is not font:
            font = shaped.item.font
            inked, harmless, unjoined = _known_glyphs(font)
        if unjoined and shaped.item.script in unjoined and has_joining_letters(text[shaped.start : shaped.end]):
            apart[font.name] = None
        # Spaces are the only blanks in most runs. One that has nothing else is looked into.
        if not harmless.issuperset(shaped.ids) or (not run.hangs and inked.isdisjoint(shaped.ids)):
            for character in _unseen(shaped, text, inked, harmless):
                lost.setdefault(font.name, {})[character] = None
    for name in apart:
        message = f"the font {name!r} {CANNOT_JOIN}; give another font"
        if strict:
            raise FontError(message, code="font-cannot-join", details={"font": name})
        warn(message, code="font-cannot-join", details={"font": name})
    for name, characters in lost.items():
        named = ", ".join(map(describe, list(characters)[:_MOST_NAMED]))
        report_no_ink(name, named + " and more" * (len(characters) > _MOST_NAMED), strict)


def report_no_ink(font_name: str, what: str, strict: bool = False) -> None:
    message = f"the font {font_name!r} draws nothing for {what}. It may be damaged; give another font."
    if strict:
        raise FontError(message, code="blank-glyph", details={"font": font_name})
    warn(message, MissingGlyphWarning, code="blank-glyph", details={"font": font_name})


@lru_cache(maxsize=128)
def _known_glyphs(font: Font) -> tuple[set[int], set[int], frozenset[str]]:
    """Those found to have ink; these and the space, which also stands for what is invisible; the unjoined scripts."""
    return set(), {font.glyph_id(" ") or -1}, unjoined_scripts(font.face)


def _unseen(run: GlyphRun, text: str, inked: set[int], harmless: set[int]) -> Iterator[str]:
    font, clusters = run.item.font, run.clusters
    if text[run.start : run.end].isspace():
        return
    for glyph in set(run.ids) - inked:
        if _has_ink(font, glyph):
            inked.add(glyph)
            harmless.add(glyph)
    for cluster in dict.fromkeys([cluster for glyph, cluster in zip(run.ids, clusters) if glyph not in inked]):
        first, last = bisect_left(clusters, cluster), bisect_right(clusters, cluster)
        if inked.isdisjoint(run.ids[first:last]):
            own = run.item.inserted or text[cluster : clusters[last] if last < len(clusters) else run.end]
            for character in filter(_should_be_seen, own):
                # A font may draw a whole word with one letter's glyph, and give the others a blank of no width.
                if run.has_advance(first, last) or inked.isdisjoint(run.ids):
                    yield character


def _has_ink(font: Font, glyph: int) -> bool:
    box = font.shapes.boxes()[glyph]
    return box is not None and min(box[2] - box[0], box[3] - box[1]) > _LEAST_INK * font.face.upem


def _should_be_seen(character: str) -> bool:
    return CATEGORY.of(character)[0] in "LMNPS" and not is_invisible(character) and character not in _BLANK_BY_NATURE
