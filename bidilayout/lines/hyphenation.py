"""Hyphenation points from Pyphen's dictionaries."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from ..request.content import Content
from ..segment import word_ranges
from ..shaping.spacing import is_cursive
from ..support.errors import InvalidValueError, warn

_LONGEST_WORD = 80
_MOST_REMEMBERED_WORDS = 20_000


def require_pyphen() -> Any:
    try:
        import pyphen
    except ImportError:
        raise InvalidValueError("hyphenate=True needs the extra bidilayout[hyphenation] (pip install pyphen)") from None
    return pyphen


@lru_cache(maxsize=16)
def _dictionary(language: str) -> Any:
    pyphen = require_pyphen()
    known = pyphen.language_fallback(language)
    return known and pyphen.Pyphen(lang=known, left=2, right=3 if language.startswith("en") else 2, cache=False)


def hyphenation_points(content: Content, offset: int, text: str) -> Iterator[int]:
    """Indices into the whole text, for the paragraph `text` that starts at `offset`."""
    languages = set()
    for start, end in word_ranges(text):
        word = text[start:end]
        # A word with soft hyphens is left to them: they are not alphabetic.
        if not word.isalpha() or len(word) > _LONGEST_WORD or any(map(is_cursive, word)):
            continue
        language = content.settings.at(offset + start).language
        languages.add(language)
        if (dictionary := _dictionary(language or "en-us")) and len(word.lower()) == len(word):
            if len(dictionary.hd.cache) > _MOST_REMEMBERED_WORDS:  # Pyphen never forgets a word
                dictionary.hd.cache.clear()
            # A point with data changes the spelling, which indices into the text cannot express.
            yield from (offset + start + int(point) for point in dictionary.positions(word) if not point.data)
    for language in languages:
        if language is None:
            warn('hyphenate=True without a language: English is assumed. Pass language="en" or another.')
        elif not _dictionary(language):
            warn(f"there is no hyphenation dictionary for {language!r}; give other words their own language in a Span")
