"""Shape an item, or any part of one, into a run of glyphs.

Shaping has these steps:

1. If the text needs it, normalise it, insert tatweels and replace the presentation forms that the font lacks. The
   length may change, so a list `indices` then gives the index in the caller's text for each character. If the text
   is unchanged, `indices` is None.
2. Find the neighbouring letters, so that Arabic stays joined across a change of style or font.
3. Call HarfBuzz, and record which glyphs are mirrored.
4. Add letter spacing and word spacing.

The `__init__.py` of this package defines items, runs, clusters and tatweels. A *paint* is the part of a style that
does not change the glyphs, such as the colour. If it changes inside a cluster, the run gets *sources*, which tell for
each glyph the character that it comes from. `rtlm` is the OpenType feature that gives a font's mirrored glyphs.
"""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from ..request.content import Content, Ranges
from ..request.style import Paint, ShapingStyle
from ..segment import graphemes
from ..typefaces import Font
from ..typefaces.face import Face
from ..typefaces.fallback import compose
from ..typefaces.presentation_forms import PRESENTATION_FORM
from ..ucd import JOINING_TYPE, is_mark
from ..ucd.alphabet import encode_common
from . import harfbuzz
from .drawn_text import ZERO_WIDTH_SPACE
from .form_substitution import replace_missing_forms
from .glyph_to_char import GlyphSource, locate_mark
from .mirroring import find_mirrored, rtlm_exemptions, set_mirror_methods
from .runs import GlyphRotation, GlyphRun, TextItem, make_glyph_run
from .spacing import CURSIVE_SCRIPTS, OPTIONAL_LIGATURES_OFF, add_spacing
from .tatweel import TATWEEL

_UPRIGHT = GlyphRotation.UPRIGHT  # looking up an enum's member is slow
_TRANSPARENT = "T"  # the joining type of marks: the letters on both sides join as if the mark were not there
_MAX_SKIPPED_MARKS = 64  # letters are joined across at most this many marks and controls
_MAX_CLUSTER_FOR_MARK_SEARCH = 64  # characters; the search shapes a cluster once for each of its marks
_WORD = re.compile(" *[^ ]+| +")  # a word with the spaces before it, or the spaces at the end of the text
_HANGUL_FILLER = re.compile("[\u115f\u1160\u3164\uffa0]")  # these should be invisible, but HarfBuzz does not hide them


class Shaper:
    """The shaper for one paragraph, which runs from `start` to `end` in `text`.

    `text` is the text of `content`, after drawn_text.py has replaced the characters that must not be drawn as they are.
    """

    def __init__(self, text: str, content: Content, start: int, end: int) -> None:
        self.text = text
        self.content = content
        self._paragraph_start = start
        self._paragraph_end = end
        self._is_ready_to_shape = _is_ready_to_shape(text[start:end])
        self._has_several_paints = len(content.paints.starts) > 1

    def shape(
        self, item: TextItem, start: int, end: int, size: float, tatweels: Mapping[int, int] | None = None
    ) -> tuple[GlyphRun, list[Any]]:
        """Shape a range of an item. Return the run, and HarfBuzz's glyph infos for use with `harfbuzz.flags_at`.

        `tatweels` maps text indices to the number of tatweels to insert before them. If it is given, even empty,
        HarfBuzz also flags the places where a tatweel can safely be inserted.
        """
        if item.is_tab or item.inline:
            return _placeholder_run(item, size), []

        text = self.text[start:end]
        indices = None
        flags = 0 if tatweels is None else harfbuzz.PRODUCE_SAFE_TO_INSERT_TATWEEL
        if tatweels or not (self._is_ready_to_shape or _is_ready_to_shape(text)):
            text, indices = _normalize_and_add_tatweels(text, start, item.font.face, tatweels or {})
            text, indices, flags = _substitute_forms(item, text, indices, flags)

        before = after = ""
        if item.script in CURSIVE_SCRIPTS:  # nothing is joined across a space
            if start > self._paragraph_start and text[0] != " " and self.text[start - 1] != " ":
                before = self._joining_neighbour_before(start)
            if end < self._paragraph_end and text[-1] != " " and self.text[end] != " ":
                after = self._joining_neighbour_after(end)
            if self.content.styles.starts[-1]:  # the last style starts after index 0, so there are several
                if before and _separates_letters(self.content.styles.at(start - 1), item.style):
                    before = ""
                if after and _separates_letters(item.style, self.content.styles.at(end)):
                    after = ""
        if item.starts_with_bare_mark and start == item.start:
            # A mark without a letter is shown on a dotted circle. HarfBuzz adds that only at the beginning of a text.
            before = ""
            flags |= harfbuzz.BEGINNING_OF_TEXT

        run, infos = self._shape_text(item, start, end, size, text, before, after, indices, flags)
        if run.sources:
            run.sources = self._sources_with_merged_marks(run)
        style = item.style
        if style.letter_spacing or style.word_spacing:
            run = add_spacing(run, self.text)
        return run, infos

    def shape_inserted(self, item: TextItem, size: float, cluster: int) -> GlyphRun:
        """Shape the hyphen or the ellipsis of an inserted item. All its glyphs get the text index `cluster`."""
        indices = list(range(len(item.inserted)))
        text, indices, flags = _substitute_forms(item, item.inserted, indices, flags=0)
        run, _ = self._shape_text(item, item.start, item.end, size, text, indices=indices, flags=flags)
        run.clusters = [cluster] * len(run.clusters)
        return run

    def _shape_text(
        self,
        item: TextItem,
        start: int,
        end: int,
        size: float,
        text: str,
        before: str = "",
        after: str = "",
        indices: Sequence[int] | None = None,
        flags: int = 0,
    ) -> tuple[GlyphRun, list[Any]]:
        """Call HarfBuzz for `text`, which stands for the range from `start` to `end`. Return the same as `shape`.

        `before` and `after` are the neighbouring characters. They decide the joining, but get no glyphs.
        """
        font = item.font
        style = item.style
        is_upright = item.rotation is _UPRIGHT
        is_rtl = item.level & 1 == 1 and not is_upright  # odd bidi levels are right-to-left
        if is_rtl:
            direction = "rtl"
        elif is_upright and not font.face.is_emoji:
            direction = "ttb"
        else:
            direction = "ltr"

        offset = len(before)
        mirrored = find_mirrored(text) if is_rtl else ()
        features = None
        if style.features or style.letter_spacing or (is_rtl and font.face.has_rtlm):
            features = _features_for(item, text, offset, is_rtl=is_rtl, has_mirrored=bool(mirrored))

        in_context = before + text + after
        infos, positions = harfbuzz.shape(
            font, in_context, offset, len(text), item.script, direction, style.language, features, flags
        )
        ids = [info.codepoint for info in infos]
        clusters = _text_indices(infos, start, offset, indices)
        if indices is not None:
            _merge_reordered_clusters(clusters)
        if is_upright:
            advances, dx, dy = _upright_positions(positions, font)
        else:
            advances = [position.x_advance for position in positions]
            dx = [position.x_offset for position in positions]
            dy = [position.y_offset for position in positions]
        run = make_glyph_run(item, start, end, size, ids, clusters, advances, dx, dy)

        if self._has_several_paints and clusters_in_several_paints(run, self.content.paints):
            # Shape once more, to learn which character of its cluster each glyph comes from.
            infos_by_character, _ = harfbuzz.shape(
                font,
                in_context,
                offset,
                length=len(text),
                script=item.script,
                direction=direction,
                language=style.language,
                features=features,
                flags=flags,
                by_character=True,
            )
            run.sources = [GlyphSource(index) for index in _text_indices(infos_by_character, start, offset, indices)]
        if mirrored:
            characters = [(indices[place] if indices else start + place, text[place]) for place in mirrored]
            set_mirror_methods(run, characters)
        return run, infos

    def _sources_with_merged_marks(self, run: GlyphRun) -> list[GlyphSource]:
        """Return the run's sources, with the marks that the font has merged into the glyphs of their letters.

        Only the clusters that have several paints are searched.
        """
        sources = list(run.sources)
        for first_glyph, end_glyph in clusters_in_several_paints(run, self.content.paints):
            start = run.clusters[first_glyph]
            end = run.clusters[end_glyph] if end_glyph < len(run.ids) else run.end
            if end - start > _MAX_CLUSTER_FOR_MARK_SEARCH:
                continue
            with_mark = list(run.ids[first_glyph:end_glyph])
            indices_with_glyph = {source.character for source in sources[first_glyph:end_glyph]}
            for index in range(start + 1, end):
                if index in indices_with_glyph or not is_mark(self.text[index]):
                    continue
                without_mark = self._glyph_ids_without(run, start, end, omitted_index=index)
                if located := locate_mark(run.item.font, with_mark, without_mark):
                    glyph_id, bounds = located
                    glyph = run.ids.index(glyph_id, first_glyph)
                    sources[glyph] = sources[glyph]._replace(marks=(*sources[glyph].marks, (index, bounds)))
        return sources

    def _glyph_ids_without(self, run: GlyphRun, start: int, end: int, omitted_index: int) -> list[int]:
        """Return the glyph ids that a range of the run's text would have without one of its characters."""
        shortened_run, _ = self._shape_text(
            run.item,
            start=0,
            end=0,
            size=run.size,
            text=self.text[start:omitted_index] + self.text[omitted_index + 1 : end],
            before=self._joining_neighbour_before(start),
            after=self._joining_neighbour_after(end),
        )
        return list(shortened_run.ids)

    def _joining_neighbour_before(self, start: int) -> str:
        """Return the last character before `start` that is not transparent to joining, or "" if there is none."""
        for index in range(start - 1, self._paragraph_start - 1, -1)[:_MAX_SKIPPED_MARKS]:
            if JOINING_TYPE.of(self.text[index]) != _TRANSPARENT:
                return self.text[index]
        return ""

    def _joining_neighbour_after(self, end: int) -> str:
        """Return the first character from `end` on that is not transparent to joining, or "" if there is none."""
        for index in range(end, self._paragraph_end)[:_MAX_SKIPPED_MARKS]:
            if JOINING_TYPE.of(self.text[index]) != _TRANSPARENT:
                return self.text[index]
        return ""


def clusters_in_several_paints(run: GlyphRun, paints: Ranges[Paint]) -> list[tuple[int, int]]:
    """Return the clusters inside which the paint changes, each as its first glyph and the one after its last."""
    clusters = run.clusters
    paint_changes = paints.starts[bisect_right(paints.starts, run.start) : bisect_left(paints.starts, run.end)]
    glyph_ranges = {}  # a dictionary, so that a cluster with several changes is listed once
    for index in paint_changes:
        end_glyph = bisect_right(clusters, index)
        if end_glyph and clusters[end_glyph - 1] != index:
            first_glyph = bisect_left(clusters, clusters[end_glyph - 1])
            glyph_ranges[first_glyph] = end_glyph
    return list(glyph_ranges.items())


def _separates_letters(first: ShapingStyle, second: ShapingStyle) -> bool:
    """Return whether a superscript or a subscript starts or ends between two styles.

    Such a letter is a sign of its own, like a footnote mark, so it is not joined to the word (CSS Text 3, 7.3).
    """
    has_super_or_subscript = first.script_scale != 1 or second.script_scale != 1
    return has_super_or_subscript and first.baseline_shift != second.baseline_shift


def _is_ready_to_shape(text: str) -> bool:
    """Return whether the text can go to HarfBuzz unchanged."""
    if encode_common(text) is not None:
        # The text has only the common characters of ucd/alphabet.py. Normalising them to NFC would only reorder
        # their marks, and HarfBuzz does that itself.
        return True
    return (
        unicodedata.is_normalized("NFC", text)
        and not _HANGUL_FILLER.search(text)
        and not PRESENTATION_FORM.search(text)
    )


def _normalize_and_add_tatweels(
    text: str, start: int, face: Face, tatweels: Mapping[int, int]
) -> tuple[str, list[int]]:
    """Return the text in NFC and with its tatweels, and for each character of that an index in the caller's text.

    `start` is the index of the first character. Hangul fillers that the face lacks become zero-width spaces.
    """

    def hide_if_missing(filler: re.Match[str]) -> str:
        return filler[0] if face.has(filler[0]) else ZERO_WIDTH_SPACE

    pieces: list[str] = []
    indices: list[int] = []
    for match in _WORD.finditer(text):
        word = match[0]
        word_start = start + match.start()
        if not tatweels and _is_ready_to_shape(word):
            pieces.append(word)
            indices += range(word_start, word_start + len(word))
            continue

        previous_index = word_start
        for grapheme_start, grapheme_end in pairwise([0, *graphemes(word)]):
            grapheme = word[grapheme_start:grapheme_end]
            index = word_start + grapheme_start
            if tatweel_count := tatweels.get(index):
                # Tatweels belong to the letter before them, which they lengthen.
                pieces.append(TATWEEL * tatweel_count)
                indices += [previous_index] * tatweel_count
            previous_index = index

            composed = compose(grapheme)
            if composed != grapheme and (face.covers(composed) or not face.covers(grapheme)):
                # Each mark keeps its index. For a mark that normalising has made, `find` returns -1, and so that
                # mark gets the index of the grapheme.
                indices.append(index)
                indices += [index + max(grapheme.find(mark), 0) for mark in composed[1:]]
                grapheme = composed
            else:
                indices += range(index, word_start + grapheme_end)
            pieces.append(_HANGUL_FILLER.sub(hide_if_missing, grapheme))
    return "".join(pieces), indices


def _substitute_forms(item: TextItem, text: str, indices: list[int], flags: int) -> tuple[str, list[int], int]:
    """Replace the presentation forms that the item's font lacks. Return the new text, indices and HarfBuzz flags."""
    if not PRESENTATION_FORM.search(text):
        return text, indices, flags
    is_rtl_script = item.script in ("Arab", "Hebr")  # the only right-to-left scripts that have presentation forms
    is_rtl_level = item.level & 1 == 1
    is_visual_order = item.rotation is not _UPRIGHT and is_rtl_script != is_rtl_level
    if replaced := replace_missing_forms(text, indices, item.font.face, is_visual_order=is_visual_order):
        text, indices = replaced
        flags |= harfbuzz.REMOVE_DEFAULT_IGNORABLES  # the joiners that were added must get no glyphs
    return text, indices, flags


def _features_for(item: TextItem, text: str, offset: int, *, is_rtl: bool, has_mirrored: bool) -> dict[str, Any]:
    """Return the OpenType features for HarfBuzz: those of the style, adjusted for letter spacing and for mirroring."""
    features: dict[str, Any] = dict(item.style.features)
    if item.style.letter_spacing and item.script not in CURSIVE_SCRIPTS:
        features = OPTIONAL_LIGATURES_OFF | features
    if is_rtl and item.font.face.has_rtlm and features.get("rtlm", True):
        # HarfBuzz applies `rtlm` by default. If it were also passed on as a feature, a character that is already
        # mirrored by its pair would be mirrored again.
        is_rtlm_requested = features.pop("rtlm", None)
        if not is_rtlm_requested:
            exemptions = rtlm_exemptions(item.font, item.script, item.style.language, text, offset)
            if exemptions:
                # The feature is turned off in these ranges, or everywhere (0) if nothing needs to be mirrored.
                features["rtlm"] = exemptions if has_mirrored else 0
    return features


def _text_indices(infos: list[Any], start: int, offset: int, indices: Sequence[int] | None) -> list[int]:
    """Convert HarfBuzz's cluster numbers, which start at `offset`, to indices in the caller's text."""
    if indices is None:
        shift = start - offset
        return [info.cluster + shift for info in infos]
    return [indices[info.cluster - offset] for info in infos]


def _merge_reordered_clusters(clusters: list[int]) -> None:
    """Make the indices ascend, in place. If normalising has swapped two characters, they become one cluster."""
    if clusters != sorted(clusters):
        for glyph in reversed(range(len(clusters) - 1)):
            clusters[glyph] = min(clusters[glyph], clusters[glyph + 1])


def _upright_positions(positions: list[Any], font: Font) -> tuple[list[float], list[float], list[float]]:
    """Return the advances of upright glyphs in a column, their offsets along it and their offsets across it."""
    if font.face.is_emoji:
        # HarfBuzz computes vertical origins from outlines, which emoji lack. So emoji are shaped horizontally, and
        # each is centred in the column and takes the height of a line.
        ascent = font.metrics.ascent * font.face.upem
        descent = font.metrics.descent * font.face.upem
        advances = [ascent + descent if position.x_advance else 0 for position in positions]
        offsets_along = [ascent] * len(positions)
        offsets_across = [-position.x_advance / 2 for position in positions]
    else:
        # HarfBuzz's y axis points upward, and a column runs downward.
        advances = [-position.y_advance for position in positions]
        offsets_along = [-position.y_offset for position in positions]
        offsets_across = [position.x_offset for position in positions]
    return advances, offsets_along, offsets_across


def _placeholder_run(item: TextItem, size: float) -> GlyphRun:
    """Return a run of one space that holds the place of an inline image or of a tab."""
    if item.inline is None:
        pixels = 0.0  # the width of a tab is decided later, by its line
    elif item.rotation:  # the text is vertical
        pixels = item.inline.height
    else:
        pixels = item.inline.width
    advance = pixels * item.font.face.upem / item.size
    space = item.font.glyph_id(" ") or 0
    return make_glyph_run(
        item, item.start, item.end, size, ids=[space], clusters=[item.start], advances=[advance], dx=[], dy=[]
    )
