"""Decide which font draws each grapheme of a text.

The fonts that the caller requested are tried first, then the bundled fonts, then the installed ones. A grapheme (a
letter with its marks, or an emoji sequence) goes to the first font that has all of it and suits it. A space stays in
the font of the word before it. A character that no font has is drawn as a box.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Literal

from ..segment import graphemes
from ..segment.number_signs import NUMBER_SIGNS, SIGNED_NUMBER
from ..segment.scripts import COMMON_SCRIPT
from ..support.lazy import lazy
from ..ucd import CATEGORY, EMOJI, SCRIPTS, is_invisible, is_mark
from . import bundled
from .capabilities import sign_spans_digits, unjoined_scripts
from .face import EMOJI_SELECTOR, KEYCAP, REGULAR_WEIGHT, TEXT_SELECTOR, Face
from .families import installed_faces_with
from .font import Font, FontSource, Variations, font_of, resolve_font_source, split_scale, styled_font
from .matching import style_distance

Fallback = Literal["system", "bundled", "none"]
_Presentation = Literal["any", "text", "emoji"]
# These two are lists of bare tuples, because they are built for every text.
_FontRuns = list[tuple[int, Font]]  # the end index and the font of each run
_GraphemeParts = list[tuple[int, Font | None]]  # the length and the font of each part; None if no font has the part

_MAX_CACHED_GRAPHEMES = 1024  # for each script
_MAX_NORMALIZED_LENGTH = 32  # HarfBuzz does not reorder more marks than this either
_ZERO_WIDTH_JOINER = "\u200d"
_NOTDEF = 0  # the id of the glyph that a font draws for a missing character

# Digits and punctuation that come from the default font, with the tabs and zero-width characters that follow them.
# Matches "(12)". Does not match a letter, a space or a guillemet.
_SHARED_RUN = re.compile(f"[{re.escape(bundled.SHARED_CHARACTERS)}]+[\t\u200b-\u200f]*")


class FontChain:
    """The requested fonts followed by the fallback fonts, all in one weight and slant."""

    def __init__(
        self,
        requested: tuple[Font, ...],
        fallback: Fallback,
        weight: float | None,
        italic: bool | None,
        variations: Variations,
        language: str | None,
    ) -> None:
        self.requested = requested
        self._fallback = fallback
        self._weight = weight
        self._italic = italic
        self._variations = variations
        self._language = language
        self._first_fonts: dict[str, Font] = {}  # by script
        self._cached_choices: dict[str, dict[str, _GraphemeParts]] = {}  # by script, then by grapheme

    def first(self, script: str) -> Font:
        """Return the font that is tried first for a script."""
        if script not in self._first_fonts:
            self._first_fonts[script] = next(self._candidates(script, " ", prefer_color=False))
        return self._first_fonts[script]

    def fonts_with(self, character: str, script: str) -> Iterator[Font]:
        """Yield the fonts that have a character, in the order of the chain."""
        candidates = self._candidates(script, character, prefer_color=False)
        return (font for font in candidates if font.face.has(character))

    def split(self, text: str, script: str) -> tuple[_FontRuns, list[int]]:
        """Divide a text of one script into runs of one font.

        Return the end and the font of each run, and the indices of the characters that no font has.
        """
        first_font = self._first_fonts.get(script) or self.first(script)
        if first_font.face.needs_no_fallback(text):
            if self.requested or first_font is self._default_font:
                return [(len(text), first_font)], []
            if runs := self._split_at_shared_characters(text, first_font):
                return runs, []
        return self._split_by_grapheme(text, script, first_font)

    def can_continue_in(self, font: Font, text: str) -> bool:
        """Return whether an inserted text, such as a hyphen or an ellipsis, can use the font of the text before it."""
        return font.face.needs_no_fallback(text) and (font in self.requested or not _SHARED_RUN.search(text))

    @lazy
    def _default_font(self) -> Font:
        return self.first("Latn")

    def _candidates(self, script: str, character: str, *, prefer_color: bool) -> Iterator[Font]:
        """Yield the fonts to try for a character. Each is loaded only when it is reached."""
        yield from self.requested
        if self._fallback != "none" or not self.requested:
            for family in bundled.fallback_families(script, self._language, character, prefer_color=prefer_color):
                yield self._fallback_font(bundled.face_of(family, self._weight))
        if self._fallback == "system":
            faces = installed_faces_with(
                character, prefer_color=prefer_color, language=self._language, weight=self._weight, italic=self._italic
            )
            yield from map(self._fallback_font, faces)

    def _fallback_font(self, face: Face) -> Font:
        """Return a fallback face in the weight and slant of this chain."""
        weight = self._weight or REGULAR_WEIGHT
        return styled_font(face, variations=(), weight=weight, italic=self._italic, overrides=self._variations)

    def _split_at_shared_characters(self, text: str, script_font: Font) -> _FontRuns | None:
        """Give digits and punctuation to the default font, and all else to the bundled font of the text's script.

        Return None if a digit or a punctuation sign carries a mark. Then the text must be split by grapheme.
        """
        runs = []
        end = 0
        for match in _SHARED_RUN.finditer(text):
            start, end = match.span()
            # The comparison with a space quickly rules out the usual cases: a space, and the end of the text.
            if text[end : end + 1] > " " and is_mark(text[end]):
                return None
            if start:
                runs.append((start, script_font))
            runs.append((end, self._default_font))
        if end < len(text):
            runs.append((len(text), script_font))
        return runs

    def _split_by_grapheme(self, text: str, script: str, first_font: Font) -> tuple[_FontRuns, list[int]]:
        """Choose a font for each grapheme, and return the same as `split`."""
        runs: _FontRuns = []
        missing: list[int] = []
        cached_choices = self._cached_choices.setdefault(script, {})
        word_font: Font | None = None  # the font of the last word, which the spaces after it keep
        run_font: Font | None = None  # the font of the run that is not yet in `runs`

        for start, end in pairwise([0, *_grapheme_and_number_ends(text)]):
            grapheme = text[start:end]
            parts = cached_choices.get(grapheme)
            if parts is None:
                parts = self._choose_fonts(grapheme, script)
                if len(cached_choices) >= _MAX_CACHED_GRAPHEMES:
                    cached_choices.clear()
                if len(grapheme) <= _MAX_NORMALIZED_LENGTH:
                    cached_choices[grapheme] = parts
            if word_font and grapheme[0].isspace() and _can_draw_space(word_font, grapheme):
                parts = [(len(grapheme), word_font)]

            # An invisible grapheme has no parts. It joins the run before it, or the first run.
            for length, font in parts:
                if font is None:
                    missing += [index for index in range(start, start + length) if not is_invisible(text[index])]
                    font = _font_with_visible_box(first_font)
                elif font is not word_font and self._becomes_word_font(font, grapheme):
                    word_font = font
                if font is not run_font:
                    if run_font:
                        runs.append((start, run_font))
                    run_font = font
                start += length

        runs.append((len(text), run_font or first_font))
        return runs, missing

    def _becomes_word_font(self, font: Font, grapheme: str) -> bool:
        """Return whether the spaces after this grapheme should come from its font.

        A fallback for an emoji, a digit or a symbol must not change the width of the space between words.
        """
        return not font.face.is_emoji and (font in self.requested or SCRIPTS.of(grapheme[0]) != COMMON_SCRIPT)

    def _choose_fonts(self, grapheme: str, script: str) -> _GraphemeParts:
        """Return the fonts for a grapheme. It is divided among several only if no font has all of it."""
        if all(map(is_invisible, grapheme)):
            return []
        if font := self._best_font(grapheme, script):
            return [(len(grapheme), font)]

        base_font = self._best_font(grapheme[0], script)
        # Marks are of no use without their base, but digits are still drawn if their number sign is missing.
        if base_font is None and grapheme[0] not in NUMBER_SIGNS:
            return [(len(grapheme), None)]
        font_of_character: dict[str, Font | None] = {}
        for character in set(grapheme):
            if base_font and base_font.face.can_show(character):
                font_of_character[character] = base_font
            else:
                font_of_character[character] = self._best_font(character, script)
        return [(1, font_of_character[character]) for character in grapheme]

    def _best_font(self, grapheme: str, script: str) -> Font | None:
        """Return the first font that has the grapheme and suits it, or else the first that has it, or else None."""
        composed = compose(grapheme)
        presentation = _presentation_of(grapheme)
        first_visible = next((character for character in composed if not is_invisible(character)), composed[0])
        second_best = None
        for font in self._candidates(script, first_visible, prefer_color=presentation == "emoji"):
            if font.face.can_show(composed) or font.face.can_show(grapheme):
                if _suits_grapheme(font, grapheme, presentation) and self._suits_script(font, script):
                    return font
                second_best = second_best or font
        return second_best

    def _suits_script(self, font: Font, script: str) -> bool:
        """Return whether the font can join the script's letters, or is a requested text font, which is always used."""
        if font in self.requested and not font.face.is_for_formulas:
            return True
        return script not in unjoined_scripts(font.face)


_cached_chain = lru_cache(maxsize=128)(FontChain)


def font_chain(
    sources: Sequence[FontSource],
    fallback: Fallback,
    weight: float | None,
    italic: bool | None,
    variations: Variations,
    language: str | None,
) -> FontChain:
    """Load the requested fonts and return their chain. Equal requests share one chain, and so its caches."""
    has_style = weight is not None or italic is not None
    fonts = []
    for source in sources:
        if isinstance(source, Font) and not has_style and not variations:
            fonts.append(source)
        else:
            unscaled_source, scale = split_scale(source)
            face, axes = resolve_font_source(unscaled_source, weight=weight, italic=italic)
            fonts.append(
                styled_font(face, tuple(axes.items()), weight=weight, italic=italic, overrides=variations, scale=scale)
            )
    if len(fonts) > 1 and has_style:
        # Several files of one family are the faces of that family, so the one nearest to the style goes first.
        families = [font.family for font in fonts]
        fonts.sort(key=lambda font: (families.index(font.family), style_distance(font.face.traits, weight, italic)))
    return _cached_chain(tuple(fonts), fallback, weight, italic, variations, language)


def compose(grapheme: str) -> str:
    """Return the grapheme in NFC, so that canonically equivalent texts get the same font and the same glyphs."""
    return unicodedata.normalize("NFC", grapheme) if len(grapheme) <= _MAX_NORMALIZED_LENGTH else grapheme


def _grapheme_and_number_ends(text: str) -> list[int]:
    """Return the end of each piece that gets one font: a grapheme, or an Arabic number sign with all its digits."""
    inside_numbers = {
        index for number in SIGNED_NUMBER.finditer(text) for index in range(number.start() + 1, number.end())
    }
    if not inside_numbers:
        return graphemes(text)
    return [end for end in graphemes(text) if end not in inside_numbers]


def _presentation_of(grapheme: str) -> _Presentation:
    """Return whether a grapheme asks for a colour emoji, for a text glyph, or for neither (UTS #51)."""
    # The property EMOJI is "Picture" for an emoji that is coloured by default, and "N" for what is not an emoji.
    if EMOJI.of(grapheme[0]) == "N":
        return "any"
    if TEXT_SELECTOR in grapheme:
        return "text"
    if EMOJI_SELECTOR in grapheme or KEYCAP in grapheme or "Picture" in map(EMOJI.of, grapheme):
        return "emoji"
    if _ZERO_WIDTH_JOINER in grapheme[:-1]:  # an emoji sequence that was typed without its selectors
        return "emoji"
    return "text" if grapheme[0].isascii() else "any"


def _suits_grapheme(font: Font, grapheme: str, presentation: _Presentation) -> bool:
    """Return whether a font that has the grapheme also draws it in the intended way."""
    if presentation == "emoji":
        return font.face.is_color
    if SIGNED_NUMBER.fullmatch(grapheme):
        return sign_spans_digits(font, grapheme)
    if font.face.is_emoji:
        return presentation == "any" and not grapheme.isspace()
    return True


def _can_draw_space(font: Font, grapheme: str) -> bool:
    """Return whether the grapheme is a space that the font can draw."""
    if grapheme == " ":
        return font.face.has(" ")
    return CATEGORY.of(grapheme[0]) == "Zs" and font.face.covers(grapheme)


def _font_with_visible_box(font: Font) -> Font:
    """Return the font if it draws a visible box for a missing character, or else the bundled font that does."""
    if font.shapes.has_ink(_NOTDEF) and font.hb.get_glyph_h_advance(_NOTDEF) and not font.face.is_emoji:
        return font
    return font_of(bundled.load_face(bundled.BOX_FILE))
