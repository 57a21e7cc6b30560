"""Shaping an item, or any part of one, in the context of its neighbours."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from ..request.content import Content, Ranges
from ..request.style import Paint
from ..segment import graphemes
from ..typefaces import Font
from ..typefaces.fallback import composed
from ..typefaces.presentation_forms import PRESENTATION_FORM
from ..ucd import JOINING_TYPE, is_mark
from ..ucd.alphabet import encode_common
from . import harfbuzz
from .drawn_text import ZERO_WIDTH_SPACE
from .form_substitution import spelled_out
from .glyph_to_char import GlyphSource, locate_mark
from .mirroring import find_mirrored, mirror, rtlm_exemptions
from .runs import GlyphRotation, GlyphRun, TextItem, glyph_run
from .spacing import CURSIVE_SCRIPTS, OPTIONAL_LIGATURES, add_spacing
from .tatweel import TATWEEL

_UPRIGHT = GlyphRotation.UPRIGHT  # looking up an enum's member is slow
_LONGEST_CONTEXT = 64  # marks and controls that joining reaches across
_WORD = re.compile(" *[^ ]+| +")
_FILLERS = re.compile("[\u115f\u1160\u3164\uffa0]")  # default ignorables that HarfBuzz does not hide


class Shaper:
    """Shapes ranges of `text`, the drawn text of `content`, between the ends of one paragraph."""

    def __init__(self, text: str, content: Content, start: int, end: int) -> None:
        self.text = text
        self.content = content
        self._start, self._end = start, end
        self._is_plain = is_plain(text[start:end])
        self._has_paints = len(content.paints.starts) > 1

    def shape(
        self, item: TextItem, start: int, end: int, size: float, tatweels: Mapping[int, int] | None = None
    ) -> tuple[GlyphRun, list[Any]]:
        """The run, and HarfBuzz's records of its glyphs for `flags_at`.

        With `tatweels`, as many go before each index given, and places safe for more are flagged.
        """
        if item.is_tab or item.inline:
            return _placeholder(item, size), []
        text, indices = self.text[start:end], None
        flags = 0 if tatweels is None else harfbuzz.FLAG_TATWEEL_PLACES
        if tatweels or not (self._is_plain or is_plain(text)):
            text, indices = _prepared(text, start, item, tatweels or {})
            text, indices, flags = _with_forms_spelled(item, text, indices, flags)
        before = after = ""
        if item.script in CURSIVE_SCRIPTS:
            if start > self._start and text[0] != " " != self.text[start - 1]:
                before = self._joining_neighbour(range(start - 1, self._start - 1, -1))
            if end < self._end and text[-1] != " " != self.text[end]:
                after = self._joining_neighbour(range(end, self._end))
        if item.starts_with_bare_mark and start == item.start:
            before, flags = "", flags | harfbuzz.BEGINNING_OF_TEXT
        run, infos = self._glyphs(item, start, end, size, before, text, after, indices, flags)
        setting = item.style
        if run.sources:
            run.sources = self._with_merged_marks(run)
        if setting.letter_spacing or setting.word_spacing:
            run = add_spacing(run, self.text)
        return run, infos

    def shape_inserted(self, item: TextItem, size: float, cluster: int) -> GlyphRun:
        """The glyphs of an empty item, such as an ellipsis."""
        text, indices, flags = _with_forms_spelled(item, item.inserted, list(range(len(item.inserted))), 0)
        run, _ = self._glyphs(item, item.start, item.end, size, "", text, "", indices, flags)
        run.clusters = [cluster] * len(run.clusters)
        return run

    def _with_merged_marks(self, run: GlyphRun) -> list[GlyphSource]:
        """Where a font has one glyph for a letter and its mark, and their paints differ."""
        item, ids, owners = run.item, run.ids, list(run.sources)
        for first, last in clusters_in_several_paints(run, self.content.paints):
            start, end = run.clusters[first], run.clusters[last] if last < len(ids) else run.end
            if end - start > _LONGEST_CONTEXT:
                continue
            before = self._joining_neighbour(range(start - 1, self._start - 1, -1))
            after = self._joining_neighbour(range(end, self._end))
            shown = {owner.character for owner in owners[first:last]}
            for index in range(start + 1, end):
                if index in shown or not is_mark(self.text[index]):
                    continue
                rest = self.text[start:index] + self.text[index + 1 : end]
                without = self._glyphs(item, 0, 0, run.size, before, rest, after, None, 0)[0].ids
                if found := locate_mark(item.font, list(ids[first:last]), list(without)):
                    glyph = ids.index(found[0], first)
                    owners[glyph] = owners[glyph]._replace(marks=(*owners[glyph].marks, (index, found[1])))
        return owners

    def _joining_neighbour(self, outward: range) -> str:
        """The nearest character that is not transparent to joining."""
        for index in outward[:_LONGEST_CONTEXT]:
            if JOINING_TYPE.of(self.text[index]) != "T":
                return self.text[index]
        return ""

    def _glyphs(
        self,
        item: TextItem,
        start: int,
        end: int,
        size: float,
        before: str,
        text: str,
        after: str,
        indices: Sequence[int] | None,
        flags: int,
    ) -> tuple[GlyphRun, list[Any]]:
        level, script, font, setting = item.level, item.script, item.font, item.style
        upright, offset = item.rotation is _UPRIGHT, len(before)
        backward = level & 1 and not upright
        mirrored = find_mirrored(text) if backward else ()
        features = None
        if setting.features or setting.letter_spacing or (backward and font.face.has_rtlm):
            features = _features(item, text, offset, bool(backward), bool(mirrored))
        direction = "rtl" if backward else "ttb" if upright and not font.face.is_emoji else "ltr"
        whole, length, language = before + text + after, len(text), setting.language
        infos, positions = harfbuzz.shape(font, whole, offset, length, script, direction, language, features, flags)
        ids, clusters = [info.codepoint for info in infos], _text_indices(infos, start, offset, indices)
        if upright:
            advances, dx, dy = _stacked(positions, font)
        else:
            advances = [position.x_advance for position in positions]
            dx, dy = [position.x_offset for position in positions], [position.y_offset for position in positions]
        if indices is not None:
            clusters = _snap_to_order(clusters)
        run = glyph_run(item, start, end, size, ids, clusters, advances, dx, dy)
        if self._has_paints and clusters_in_several_paints(run, self.content.paints):
            by_character, _ = harfbuzz.shape(
                font, whole, offset, length, script, direction, language, features, flags, by_character=True
            )
            run.sources = [GlyphSource(index) for index in _text_indices(by_character, start, offset, indices)]
        if mirrored:
            mirror(run, [(indices[index] if indices else start + index, text[index]) for index in mirrored])
        return run, infos


def clusters_in_several_paints(run: GlyphRun, paints: Ranges[Paint]) -> list[tuple[int, int]]:
    """The first glyph of each, and the one after its last."""
    clusters, found = run.clusters, {}
    for change in paints.starts[bisect_right(paints.starts, run.start) : bisect_left(paints.starts, run.end)]:
        last = bisect_right(clusters, change)
        if last and clusters[last - 1] != change:
            found[bisect_left(clusters, clusters[last - 1])] = last
    return list(found.items())


def is_plain(text: str) -> bool:
    """HarfBuzz reorders marks by itself, which is all that NFC would do to the common alphabet."""
    if encode_common(text) is not None:
        return True
    return unicodedata.is_normalized("NFC", text) and not _FILLERS.search(text) and not PRESENTATION_FORM.search(text)


def _with_forms_spelled(item: TextItem, text: str, indices: list[int], flags: int) -> tuple[str, list[int], int]:
    if PRESENTATION_FORM.search(text):
        visual = item.rotation is not _UPRIGHT and (item.script in ("Arab", "Hebr")) != item.level & 1
        if spelled := spelled_out(text, indices, item.font.face, visual):
            return *spelled, flags | harfbuzz.DROP_INVISIBLE
    return text, indices, flags


def _text_indices(infos: list[Any], start: int, offset: int, indices: Sequence[int] | None) -> list[int]:
    if indices is None:
        shift = start - offset
        return [info.cluster + shift for info in infos]
    return [indices[info.cluster - offset] for info in infos]


def _features(item: TextItem, text: str, offset: int, backward: bool, has_mirrored: bool) -> dict[str, Any]:
    features: dict[str, Any] = dict(item.style.features)
    if item.style.letter_spacing and item.script not in CURSIVE_SCRIPTS:
        features = OPTIONAL_LIGATURES | features
    if backward and item.font.face.has_rtlm and features.get("rtlm", True):
        is_asked_for = features.pop("rtlm", None)  # passed on, it would also turn what its pair has mirrored
        if not is_asked_for and (
            exemptions := rtlm_exemptions(item.font, item.script, item.style.language, text, offset)
        ):
            features["rtlm"] = exemptions if has_mirrored else 0
    return features


def _stacked(positions: list[Any], font: Font) -> tuple[list[float], list[float], list[float]]:
    """The advances of upright glyphs in a column, and their offsets along it and across it."""
    if not font.face.is_emoji:
        return [-p.y_advance for p in positions], [-p.y_offset for p in positions], [p.x_offset for p in positions]
    # Vertical origins are reckoned from outlines, which pictures lack: each is centred in a line's height.
    ascent, descent = font.metrics.ascent * font.face.upem, font.metrics.descent * font.face.upem
    advances = [ascent + descent if p.x_advance else 0 for p in positions]
    return advances, [ascent] * len(positions), [-p.x_advance / 2 for p in positions]


def _placeholder(item: TextItem, size: float) -> GlyphRun:
    """A space that holds the place of a picture, or of a tab, whose width its line decides."""
    extent = 0 if item.inline is None else item.inline.height if item.rotation else item.inline.width
    advance = extent * item.font.face.upem / item.style.size
    space = item.font.glyph_id(" ") or 0
    return glyph_run(item, item.start, item.end, size, [space], [item.start], [advance], [], [])


def _snap_to_order(clusters: list[int]) -> list[int]:
    """Normalising may have moved a character before an earlier one; then both are one cluster."""
    for glyph in range(len(clusters) - 2, -1, -1) if clusters != sorted(clusters) else ():
        clusters[glyph] = min(clusters[glyph], clusters[glyph + 1])
    return clusters


def _prepared(text: str, start: int, item: TextItem, tatweels: Mapping[int, int]) -> tuple[str, list[int]]:
    """The text in NFC, with its tatweels, and for each of its characters an index in the caller's text."""
    face = item.font.face
    pieces: list[str] = []
    indices: list[int] = []
    for word in _WORD.finditer(text):
        own, offset = word[0], start + word.start()
        if not tatweels and is_plain(own):
            pieces.append(own)
            indices += range(offset, offset + len(own))
            continue
        previous = offset
        for first, end in pairwise([0, *graphemes(own)]):
            grapheme, index = own[first:end], offset + first
            if count := tatweels.get(index):  # they belong to the letter that they draw out
                pieces.append(TATWEEL * count)
                indices += [previous] * count
            normal, previous = composed(grapheme), index
            if normal != grapheme and (face.covers(normal) or not face.covers(grapheme)):
                indices += [index, *(index + max(grapheme.find(character), 0) for character in normal[1:])]
                grapheme = normal
            else:
                indices += range(index, offset + end)
            pieces.append(_FILLERS.sub(lambda found: found[0] if face.has(found[0]) else ZERO_WIDTH_SPACE, grapheme))
    return "".join(pieces), indices
