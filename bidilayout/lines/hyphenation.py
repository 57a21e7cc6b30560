"""Hyphenation points from Pyphen's dictionaries."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

from ..request.content import Content
from ..segment import graphemes, word_ranges
from ..shaping.spacing import is_cursive
from ..support.errors import InvalidValueError, warn
from ..ucd import is_mark

_LONGEST_WORD = 80
_MOST_REMEMBERED_WORDS = 20_000
_PART = re.compile("[^'\u2019\u02bc\xb7]+")  # of a word, between apostrophes or Catalan's middle dots
_UNKNOWN_TO_PATTERNS = re.compile("[\u0300-\u036f\u200c-\u200f]")  # such as a stress mark, once letters are composed
_USUAL_REGION = {"en": "en_US", "de": "de_DE"}  # Pyphen would take the first in the alphabet


def require_pyphen() -> Any:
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
def _dictionary(language: str) -> Any:
    pyphen = require_pyphen()
    known = pyphen.language_fallback(language)
    known = _USUAL_REGION.get(known, known)
    return known and pyphen.Pyphen(lang=known, left=2, right=3 if language.startswith("en") else 2, cache=False)


def hyphenation_points(content: Content, offset: int, text: str) -> Iterator[int]:
    """Indices into the whole text, for the paragraph `text` that starts at `offset`."""
    languages = set()
    for start, end in word_ranges(text):
        # A word with soft hyphens is left to them.
        if end - start > _LONGEST_WORD or "\xad" in text[start:end]:
            continue
        for part in _PART.finditer(text, start, end):
            letters, places = _as_in_dictionaries(part[0])
            if not letters or not all(c.isalpha() or is_mark(c) for c in letters) or any(map(is_cursive, letters)):
                continue
            language = content.styles.at(offset + part.start()).language
            languages.add(language)
            if dictionary := _dictionary(language or "en"):
                if len(dictionary.hd.cache) > _MOST_REMEMBERED_WORDS:  # Pyphen never forgets a word
                    dictionary.hd.cache.clear()
                # A point with data changes the spelling, which indices into the text cannot express.
                points = [point for point in dictionary.positions(letters) if not point.data]
                yield from (offset + part.start() + places[point] for point in points)
    for language in languages:
        if language is None:
            warn(
                'hyphenate=True without a language: English is assumed. Pass language="en" or another.',
                code="hyphenation-without-language",
                key="language",
            )
        elif not _dictionary(language):
            warn(
                f"there is no hyphenation dictionary for {language!r}; give other words their own language in a Span",
                code="no-hyphenation-dictionary",
                key="language",
                details={"language": language},
            )


def _as_in_dictionaries(word: str) -> tuple[str, Sequence[int]]:
    """The word composed and in lower case, and for each character where its grapheme starts in `word`."""
    if word.isascii():
        return word.lower(), range(len(word))
    letters, places = "", []
    for start, end in pairwise([0, *graphemes(word)]):
        own = _UNKNOWN_TO_PATTERNS.sub("", unicodedata.normalize("NFC", word[start:end].lower()))
        letters += own
        places += [start] * len(own)
    return letters, places
