"""Which glyphs stand upright in a column and which are turned (UAX #50)."""

from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from ..request.options import Options
from ..segment import graphemes
from ..typefaces import Font
from ..ucd import MIRRORED, VERTICAL_ORIENTATION
from .harfbuzz import glyphs_of
from .runs import GlyphRotation, TextItem


def turn_items(items: list[TextItem], text: str, options: Options) -> list[TextItem]:
    turned: list[TextItem] = []
    for item in items:
        odd = item.level & 1
        sideways = GlyphRotation.COUNTERCLOCKWISE if odd and options.rotation == "levels" else GlyphRotation.CLOCKWISE
        for start, end in pairwise([0, *graphemes(text[item.start : item.end])]):
            base = text[item.start + start]
            turn = GlyphRotation.UPRIGHT if _stands_upright(base, item, options.orientation) else sideways
            # Upright text is shaped downward only, so at an odd level each grapheme is placed by itself.
            if start and turned[-1].rotation is turn and not (odd and turn is GlyphRotation.UPRIGHT):
                turned[-1].end = item.start + end
            else:
                turned.append(replace(item, start=item.start + start, end=item.start + end, rotation=turn))
                turned[-1].starts_with_bare_mark &= not start
    return turned


def _stands_upright(character: str, item: TextItem, orientation: str) -> bool:
    if item.inline:
        return True
    if orientation == "sideways" or item.is_tab or (item.level & 1 and character in MIRRORED):
        return False
    kind = VERTICAL_ORIENTATION.of(character)
    if kind == "Tr":
        return _has_vertical_form(item.font, character, item.script)
    return kind != "R" or orientation == "upright"


@lru_cache(maxsize=1024)
def _has_vertical_form(font: Font, character: str, script: str) -> bool:
    return glyphs_of(font, character, script, "ttb") != glyphs_of(font, character, script, "ltr")
