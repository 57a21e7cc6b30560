"""Finding the places where words may be hyphenated, with the dictionaries of the optional library Pyphen."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

from ..request.content import Content
from ..segment import graphemes, word_ranges
from ..shaping.spacing import is_cursive
from ..support.errors import InvalidValueError, warn
from ..ucd import is_mark

_SOFT_HYPHEN = "\xad"
_MAX_WORD_LENGTH = 80
_MAX_CACHED_WORDS = 20_000
# The parts of a word between apostrophes or Catalan's middle dots. In "l'eau" it matches "l" and "eau", not the whole.
_WORD_PART = re.compile("[^'\u2019\u02bc\xb7]+")
# Characters that dictionaries do not know: marks that remain once letters are composed, such as the stress mark
# U+0301 in Russian, and the joiners and direction marks. It does not match a composed letter such as U+00E9.
_UNKNOWN_TO_DICTIONARIES = re.compile("[\u0300-\u036f\u200c-\u200f]")
# For a language without a region, Pyphen would take the region that comes first in the alphabet.
_USUAL_DICTIONARY = {"en": "en_US", "de": "de_DE"}


def require_pyphen() -> Any:
    """Return the module pyphen, or raise an error that says how to install it."""
    try:
        import pyphen
    except ImportError:
        raise InvalidValueError(
            "hyphenate=True needs the extra bidilayout[hyphenation] (pip install pyphen)",
            code="missing-extra",
            key="hyphenate",
            details={"extra": "hyphenation"},
        ) from None
    return pyphen


@lru_cache(maxsize=16)
def _load_dictionary(language: str) -> Any:
    """Return Pyphen's dictionary for a language tag, or None if it has none."""
    pyphen = require_pyphen()
    name = pyphen.language_fallback(language)
    if not name:
        return None
    min_letters_after_hyphen = 3 if language.startswith("en") else 2
    return pyphen.Pyphen(lang=_USUAL_DICTIONARY.get(name, name), left=2, right=min_letters_after_hyphen, cache=False)


def hyphenation_points(content: Content, paragraph_start: int, paragraph_text: str) -> Iterator[int]:
    """Yield the indices into the whole text at which the words of one paragraph may be hyphenated.

    Warn if a word has no language, or if there is no dictionary for its language.
    """
    languages = set()
    for word_start, word_end in word_ranges(paragraph_text):
        # A word that has soft hyphens is divided only at those.
        if word_end - word_start > _MAX_WORD_LENGTH or _SOFT_HYPHEN in paragraph_text[word_start:word_end]:
            continue
        for part in _WORD_PART.finditer(paragraph_text, word_start, word_end):
            letters, offsets = _normalize_word(part[0])
            if not _can_be_hyphenated(letters):
                continue
            part_start = paragraph_start + part.start()
            language = content.styles.at(part_start).language
            languages.add(language)
            for point in _look_up_points(letters, language or "en"):
                yield part_start + offsets[point]
    _warn_of_languages_without_dictionary(languages)


def _can_be_hyphenated(letters: str) -> bool:
    """Return whether a word has only letters and marks, and none of a joining script such as Arabic."""
    return bool(letters) and all(c.isalpha() or is_mark(c) for c in letters) and not any(map(is_cursive, letters))


def _look_up_points(letters: str, language: str) -> list[int]:
    """Return the offsets in a normalized word at which the dictionary of the language allows a hyphen."""
    dictionary = _load_dictionary(language)
    if dictionary is None:
        return []
    if len(dictionary.hd.cache) > _MAX_CACHED_WORDS:
        dictionary.hd.cache.clear()  # Pyphen itself never removes a word from its cache.
    # A point with data changes the spelling of the word, which an index into the text cannot express.
    return [point for point in dictionary.positions(letters) if not point.data]


def _warn_of_languages_without_dictionary(languages: Iterable[str | None]) -> None:
    for language in languages:
        if language is None:
            warn(
                'hyphenate=True without a language: English is assumed. Pass language="en" or another.',
                code="hyphenation-without-language",
                key="language",
            )
        elif _load_dictionary(language) is None:
            warn(
                f"there is no hyphenation dictionary for {language!r}; give other words their own language in a Span",
                code="no-hyphenation-dictionary",
                key="language",
                details={"language": language},
            )


def _normalize_word(word: str) -> tuple[str, Sequence[int]]:
    """Return a word composed and in lower case, as dictionaries hold it, and the offsets that lead back to `word`.

    For each character of the result, the offset is the start of its grapheme in `word`.
    """
    if word.isascii():
        return word.lower(), range(len(word))
    letters = ""
    offsets = []
    for start, end in pairwise([0, *graphemes(word)]):
        composed = unicodedata.normalize("NFC", word[start:end].lower())
        grapheme = _UNKNOWN_TO_DICTIONARIES.sub("", composed)
        letters += grapheme
        offsets += [start] * len(grapheme)
    return letters, offsets
