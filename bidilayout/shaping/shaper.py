"""Shaping an item, or any part of one, in the context of its neighbours."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from ..content import Content
from ..segment import graphemes
from ..typefaces import Font
from ..typefaces.fallback import composed
from ..ucd import JOINING_TYPE
from . import harfbuzz
from .mirroring import find_mirrored, mirror, rtlm_exemptions
from .runs import GlyphRun, Item, Turn
from .source import ZERO_WIDTH_SPACE
from .spacing import CURSIVE_SCRIPTS, OPTIONAL_LIGATURES, add_spacing

TATWEEL = "\u0640"
_LONGEST_CONTEXT = 64  # marks and controls that joining reaches across
_FILLERS = re.compile("[\u115f\u1160\u3164\uffa0]")  # default ignorables that HarfBuzz does not hide


class Shaper:
    """Shapes ranges of `text`, the drawn text of `content`, between the ends of one paragraph."""

    def __init__(self, text: str, content: Content, start: int, end: int) -> None:
        self.text = text
        self.content = content
        self._start, self._end = start, end
        own = text[start:end]
        self._is_plain = unicodedata.is_normalized("NFC", own) and not _FILLERS.search(own)

    def shape(
        self, item: Item, start: int, end: int, size: float, tatweels: Mapping[int, int] | None = None
    ) -> GlyphRun:
        """With `tatweels`, as many go before each index given, and places safe for more are flagged."""
        if item.inline or item.is_tab:
            return _placeholder(item, size)
        text, indices = self.text[start:end], None
        if tatweels or not self._is_plain:
            text, indices = _prepared(text, start, item, tatweels or {})
        before, after = self._context(start, end) if item.script in CURSIVE_SCRIPTS else ("", "")
        run = self._glyphs(item, start, end, size, before, text, after, indices, tatweels is not None)
        return add_spacing(run, self.text) if item.setting.letter_spacing or item.setting.word_spacing else run

    def shape_inserted(self, item: Item, text: str, size: float, cluster: int) -> GlyphRun:
        """Glyphs for what the text does not hold, such as an ellipsis. The item is empty."""
        return self._glyphs(item, item.start, item.end, size, "", text, "", [cluster] * len(text), False)

    def _context(self, start: int, end: int) -> tuple[str, str]:
        """The nearest character on each side that is not transparent to joining."""
        text, table, transparent = self.text, JOINING_TYPE.table, JOINING_TYPE.codes["T"]
        before, after = start - 1, end
        lowest, highest = max(self._start, start - _LONGEST_CONTEXT), min(self._end, end + _LONGEST_CONTEXT)
        while before >= lowest and table[ord(text[before])] == transparent:
            before -= 1
        while after < highest and table[ord(text[after])] == transparent:
            after += 1
        return text[before] if before >= lowest else "", text[after] if after < highest else ""

    def _glyphs(
        self,
        item: Item,
        start: int,
        end: int,
        size: float,
        before: str,
        text: str,
        after: str,
        indices: Sequence[int] | None,
        tatweel: bool,
    ) -> GlyphRun:
        font, setting, offset = item.font, item.setting, len(before)
        upright = item.turn is Turn.UPRIGHT
        backward = item.level & 1 and not upright
        mirrored = find_mirrored(text) if backward else []
        features = _features(item, text, offset, bool(backward), bool(mirrored))
        direction = "ttb" if upright and not font._face.is_emoji else "rtl" if backward else "ltr"
        request = (
            font,
            before + text + after,
            offset,
            len(text),
            item.script,
            direction,
            setting.language,
            features,
        )

        def in_logical_order(records: list[Any] | None) -> list[Any]:
            return (records or [])[:: -1 if backward else 1]

        def text_indices(infos: list[Any]) -> list[int]:
            if indices is None:
                shift = start - offset
                return [info.cluster + shift for info in infos]
            return [indices[info.cluster - offset] for info in infos]

        buffer = harfbuzz.shape(*request, tatweel=tatweel)
        infos, positions = in_logical_order(buffer.glyph_infos), in_logical_order(buffer.glyph_positions)
        advances, dx, dy = _stacked(positions, font) if upright else _in_a_row(positions)
        owners = None
        if len(self.content.paints.starts) > 1 and len(self.content.paints.within(start, end)) > 1:
            owners = text_indices(in_logical_order(harfbuzz.shape(*request, by_character=True).glyph_infos))
        ids, clusters = [info.codepoint for info in infos], text_indices(infos)
        if indices is not None:
            clusters = _snap_to_order(clusters)
        run = GlyphRun(item, start, end, item.level, size, ids, clusters, advances, dx, dy, None, owners, infos)
        if mirrored:
            return mirror(run, [(indices[index] if indices else start + index, text[index]) for index in mirrored])
        return run


def _features(item: Item, text: str, offset: int, backward: bool, has_mirrored: bool) -> dict[str, Any]:
    features: dict[str, Any] = dict(item.setting.features)
    if item.setting.letter_spacing and item.script not in CURSIVE_SCRIPTS:
        features = OPTIONAL_LIGATURES | features
    if backward and "rtlm" in item.font._face.features and features.get("rtlm", True):
        features.pop("rtlm", None)  # set by hand, it would also turn what its pair has mirrored
        if exemptions := rtlm_exemptions(item, text, offset):
            features["rtlm"] = exemptions if has_mirrored else 0
    return features


def _in_a_row(positions: list[Any]) -> tuple[list[float], list[float], list[float]]:
    return [p.x_advance for p in positions], [p.x_offset for p in positions], [p.y_offset for p in positions]


def _stacked(positions: list[Any], font: Font) -> tuple[list[float], list[float], list[float]]:
    if not font._face.is_emoji:
        return (
            [-p.y_advance for p in positions],
            [-p.y_offset for p in positions],
            [p.x_offset for p in positions],
        )
    # Vertical origins are reckoned from outlines, which pictures lack: each is centred in a line's height.
    ascent, descent = font._metrics.ascent * font._face.upem, font._metrics.descent * font._face.upem
    advances = [ascent + descent if p.x_advance else 0 for p in positions]
    return advances, [ascent] * len(positions), [-p.x_advance / 2 for p in positions]


def _placeholder(item: Item, size: float) -> GlyphRun:
    """A space that holds the place of a picture, or of a tab, whose width its line decides."""
    extent = 0 if item.inline is None else item.inline.height if item.turn else item.inline.width
    advance = extent * item.font._face.upem / item.setting.size
    space = item.font.glyph_id(" ") or 0
    return GlyphRun(item, item.start, item.end, item.level, size, [space], [item.start], [advance], [0], [0])


def _snap_to_order(clusters: list[int]) -> list[int]:
    """Normalising may have moved a character before an earlier one; then both are one cluster."""
    for glyph in range(len(clusters) - 2, -1, -1):
        clusters[glyph] = min(clusters[glyph], clusters[glyph + 1])
    return clusters


def _prepared(text: str, start: int, item: Item, tatweels: Mapping[int, int]) -> tuple[str, list[int]]:
    """The text in NFC, with its tatweels, and for each of its characters an index in the caller's text."""
    face = item.font._face
    pieces: list[str] = []
    indices: list[int] = []
    previous = start
    for first, end in pairwise([0, *graphemes(text)]):
        grapheme, index = text[first:end], start + first
        if count := tatweels.get(index):  # they belong to the letter that they draw out
            pieces.append(TATWEEL * count)
            indices += [previous] * count
        normal, previous = composed(grapheme), index
        if normal != grapheme and (face.covers(normal) or not face.covers(grapheme)):
            places = [index + max(grapheme.find(character), 0) for character in normal]
            indices += [index, *places[1:]]
            grapheme = normal
        else:
            indices += range(index, start + end)
        pieces.append(grapheme)
    return _FILLERS.sub(lambda filler: filler[0] if face.has(filler[0]) else ZERO_WIDTH_SPACE, "".join(pieces)), indices
