"""Decide which characters of vertical text stand upright, and which are rotated to lie sideways (UAX #50).

shaping/__init__.py explains the terms item, run and cluster.
"""

from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from ..request.options import Options
from ..segment import graphemes
from ..typefaces import Font
from ..ucd import MIRRORED, VERTICAL_ORIENTATION
from .harfbuzz import glyph_ids_of
from .runs import GlyphRotation, TextItem


def split_by_rotation(items: list[TextItem], text: str, options: Options) -> list[TextItem]:
    """Return new items that have their `rotation` set. An item is split wherever the rotation changes."""
    return [part for item in items for part in _split_item(item, text, options)]


def _split_item(item: TextItem, text: str, options: Options) -> list[TextItem]:
    is_rtl = item.level & 1 == 1
    sideways = GlyphRotation.COUNTERCLOCKWISE if is_rtl and options.rotation == "levels" else GlyphRotation.CLOCKWISE
    grapheme_ends = [item.start + end for end in graphemes(text[item.start : item.end])]

    parts: list[TextItem] = []
    for start, end in pairwise([item.start, *grapheme_ends]):
        is_upright = _stands_upright(text[start], item, options.orientation)
        rotation = GlyphRotation.UPRIGHT if is_upright else sideways
        # HarfBuzz shapes upright text only downward. In right-to-left text each upright grapheme therefore becomes
        # an item by itself, and the items are reordered.
        stands_alone = is_rtl and is_upright
        if parts and parts[-1].rotation is rotation and not stands_alone:
            parts[-1].end = end
        else:
            has_bare_mark = item.starts_with_bare_mark and start == item.start
            parts.append(replace(item, start=start, end=end, rotation=rotation, starts_with_bare_mark=has_bare_mark))
    return parts


def _stands_upright(character: str, item: TextItem, orientation: str) -> bool:
    """Return whether the grapheme that starts with this character stands upright under the option `orientation`."""
    if item.inline:
        return True
    is_mirrored = item.level & 1 and character in MIRRORED
    if orientation == "sideways" or item.is_tab or is_mirrored:
        return False
    # In UAX #50, "U" and "Tu" are upright, and "R" is rotated. "Tr" is rotated unless the font has a vertical form.
    unicode_orientation = VERTICAL_ORIENTATION.of(character)
    if unicode_orientation == "Tr":
        return _has_vertical_form(item.font, character, item.script)
    return unicode_orientation != "R" or orientation == "upright"


@lru_cache(maxsize=1024)
def _has_vertical_form(font: Font, character: str, script: str) -> bool:
    return glyph_ids_of(font, character, script, "ttb") != glyph_ids_of(font, character, script, "ltr")
