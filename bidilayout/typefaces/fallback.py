"""Which font draws which grapheme."""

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
from .capabilities import unjoined_scripts
from .face import EMOJI_SELECTOR, KEYCAP, TEXT_SELECTOR, Face
from .families import installed_faces_with
from .font import Font, FontSource, Variations, face_and_axes, font_of, styled
from .matching import REGULAR, distance
from .spanning import spans_digits

Fallback = Literal["system", "bundled", "none"]
_Presentation = Literal["any", "text", "emoji"]
_Parts = list[tuple[int, Font | None]]  # lengths and fonts
_MOST_REMEMBERED = 1024  # graphemes of one script
_LONGEST_NORMALISED = 32  # HarfBuzz does not reorder more marks than this either
_SHARED = re.compile(f"[{re.escape(bundled.SHARED)}]+[\t\u200b-\u200f]*")


def composed(grapheme: str) -> str:
    """NFC, so that canonically equivalent texts get the same font and the same glyphs."""
    return unicodedata.normalize("NFC", grapheme) if len(grapheme) <= _LONGEST_NORMALISED else grapheme


def _presentation(grapheme: str) -> _Presentation:
    """UTS #51: whether a grapheme asks for a picture, for a letter-like glyph, or for neither."""
    kind = EMOJI.of(grapheme[0])
    if kind == "N":
        return "any"
    if TEXT_SELECTOR in grapheme:
        return "text"
    if EMOJI_SELECTOR in grapheme or KEYCAP in grapheme or "Picture" in map(EMOJI.of, grapheme):
        return "emoji"
    if "\u200d" in grapheme[:-1]:  # a sequence that was typed without its selectors
        return "emoji"
    return "text" if grapheme[0].isascii() else "any"


def _continues(font: Font, grapheme: str) -> bool:
    """Whether this is a space that the font can draw."""
    return font.face.has(" ") if grapheme == " " else CATEGORY.of(grapheme[0]) == "Zs" and font.face.covers(grapheme)


def _unit_ends(text: str) -> list[int]:
    """What takes one font: a grapheme, or a number sign with all its digits."""
    inner = {index for number in SIGNED_NUMBER.finditer(text) for index in range(number.start() + 1, number.end())}
    return [end for end in graphemes(text) if end not in inner] if inner else graphemes(text)


class FontChain:
    """The given fonts, then the fallback, in one weight and slant."""

    def __init__(
        self,
        given: tuple[Font, ...],
        fallback: Fallback,
        weight: float | None,
        italic: bool | None,
        variations: Variations,
        language: str | None,
    ) -> None:
        self.requested = given
        self._fallback = fallback
        self._weight, self._italic, self._variations = weight, italic, variations
        self._language = language
        self._first: dict[str, Font] = {}
        self._chosen: dict[str, dict[str, _Parts]] = {}  # by script and grapheme

    def first(self, script: str) -> Font:
        if script not in self._first:
            self._first[script] = next(self._candidates(script, " ", False))
        return self._first[script]

    def _candidates(self, script: str, character: str, color: bool) -> Iterator[Font]:
        yield from self.requested
        if self._fallback != "none" or not self.requested:
            for family in bundled.families_for(script, self._language, character, color):
                yield self._styled(bundled.face_of(family, self._weight))
        if self._fallback == "system":
            faces = installed_faces_with(character, color, self._language, self._weight, self._italic)
            yield from map(self._styled, faces)

    def having(self, character: str, script: str) -> Iterator[Font]:
        return (font for font in self._candidates(script, character, False) if font.face.has(character))

    def _styled(self, face: Face) -> Font:
        return styled(face, (), self._weight or REGULAR, self._italic, self._variations)

    def split(self, text: str, script: str) -> tuple[list[tuple[int, Font]], list[int]]:
        """The end and the font of each run of a text in one script, and the indices that no font has."""
        first = self._first.get(script) or self.first(script)
        if first.face.has_plainly(text):
            if self.requested or first is self._default:
                return [(len(text), first)], []
            if around := self._around_shared(text, first):
                return around, []
        return self._by_grapheme(text, script, first)

    def may_continue(self, font: Font, text: str) -> bool:
        """Whether a hyphen or an ellipsis can stay in the font of the text before it."""
        return font.face.has_plainly(text) and (font in self.requested or not _SHARED.search(text))

    @lazy
    def _default(self) -> Font:
        return self.first("Latn")

    def _around_shared(self, text: str, own: Font) -> list[tuple[int, Font]] | None:
        """The runs of a text that its script's bundled font has. None if they must be found grapheme by grapheme."""
        runs, done = [], 0
        for found in _SHARED.finditer(text):
            start, end = found.span()
            if text[end : end + 1] > " " and is_mark(text[end]):
                return None
            if start:
                runs.append((start, own))
            runs.append((done := end, self._default))
        return runs if done == len(text) else [*runs, (len(text), own)]

    def _by_grapheme(self, text: str, script: str, first: Font) -> tuple[list[tuple[int, Font]], list[int]]:
        runs: list[tuple[int, Font]] = []
        missing: list[int] = []
        chosen = self._chosen.setdefault(script, {})
        before: Font | None = None  # the font of the last word, which spaces continue
        current: Font | None = None
        for start, end in pairwise([0, *_unit_ends(text)]):
            grapheme = text[start:end]
            if (parts := chosen.get(grapheme)) is None:
                parts = self._choose(grapheme, script)
                if len(chosen) >= _MOST_REMEMBERED:
                    chosen.clear()
                if len(grapheme) <= _LONGEST_NORMALISED:
                    chosen[grapheme] = parts
            if before and grapheme[0].isspace() and _continues(before, grapheme):
                parts = [(len(grapheme), before)]
            for length, font in parts:  # what is invisible has none, and joins the run before it or the first
                if font is None:
                    missing += [index for index in range(start, start + length) if not is_invisible(text[index])]
                    font = self._with_visible_box(first)
                elif font is not before and self._sets_spaces(font, grapheme):
                    before = font
                if font is not current:
                    if current:
                        runs.append((start, current))
                    current = font
                start += length
        return [*runs, (len(text), current or first)], missing

    def _sets_spaces(self, font: Font, grapheme: str) -> bool:
        """A stand-in for a digit or a symbol does not change the space between words."""
        return not font.face.is_emoji and (font in self.requested or SCRIPTS.of(grapheme[0]) != COMMON_SCRIPT)

    def _choose(self, grapheme: str, script: str) -> _Parts:
        """A grapheme is divided only where no font has all of it."""
        if all(map(is_invisible, grapheme)):
            return []
        if font := self._font_for(grapheme, script):
            return [(len(grapheme), font)]
        base = self._font_for(grapheme[0], script)
        if base is None and grapheme[0] not in NUMBER_SIGNS:
            return [(len(grapheme), None)]
        fonts = {c: base if base and base.face.can_show(c) else self._font_for(c, script) for c in set(grapheme)}
        return [(1, fonts[character]) for character in grapheme]

    def _font_for(self, grapheme: str, script: str) -> Font | None:
        normal, presentation = composed(grapheme), _presentation(grapheme)
        sought = next((character for character in normal if not is_invisible(character)), normal[0])
        second_best = None
        for font in self._candidates(script, sought, presentation == "emoji"):
            face = font.face
            if not (face.can_show(normal) or face.can_show(grapheme)):
                continue
            if presentation == "emoji":
                suits = face.is_color
            elif SIGNED_NUMBER.fullmatch(grapheme):
                suits = spans_digits(font, grapheme)
            else:
                suits = not face.is_emoji or (presentation == "any" and not grapheme.isspace())
            if suits and (
                (font in self.requested and not face.is_for_formulas) or script not in unjoined_scripts(face)
            ):
                return font
            second_best = second_best or font
        return second_best

    def _with_visible_box(self, font: Font) -> Font:
        if font.shapes.has_ink(0) and font.hb.get_glyph_h_advance(0) and not font.face.is_emoji:
            return font
        return font_of(bundled.face_named(bundled.BOX_FILE))


_shared_chain = lru_cache(maxsize=128)(FontChain)


def font_chain(
    sources: Sequence[FontSource],
    fallback: Fallback,
    weight: float | None,
    italic: bool | None,
    variations: Variations,
    language: str | None,
) -> FontChain:
    fonts = []
    for source in sources:
        if isinstance(source, Font) and weight is None and italic is None and not variations:
            fonts.append(source)
        else:
            face, axes = face_and_axes(source, None, weight, italic)
            fonts.append(styled(face, tuple(axes.items()), weight, italic, variations))
    if len(fonts) > 1 and (weight is not None or italic is not None):
        # Given files of one family are its faces: the nearest one goes first.
        families = [font.family for font in fonts]
        fonts.sort(key=lambda font: (families.index(font.family), distance(font.face.traits, weight, italic)))
    return _shared_chain(tuple(fonts), fallback, weight, italic, variations, language)
