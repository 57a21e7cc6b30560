"""Rank installed fonts for Chinese, Japanese and Korean text.

One ideograph has different shapes in China, Taiwan, Hong Kong, Japan and Korea. The language of the text gives the
region. A font suits a region if it has the region's everyday characters, is named after it, or declares its code page.
"""

from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from ..ucd import SCRIPTS

if TYPE_CHECKING:
    from .installed import InstalledFace


class _WritingRegion(NamedTuple):
    """The signs by which a font is recognised as made for one region."""

    family_words: tuple[str, ...]  # words in the names of its font families, the most suitable first
    code_page_bits: tuple[int, ...]  # bit numbers in ulCodePageRange1 of the OS/2 table
    encoding: str  # its national two-byte encoding
    everyday_lead_bytes: range  # the first bytes of the everyday characters in that encoding


_CHINA = _WritingRegion(("SC", "CN", "GB"), (18,), "gb2312", range(0xB0, 0xD8))
_TAIWAN = _WritingRegion(("TC", "TW", "HK"), (20,), "big5", range(0xA4, 0xC7))
_HONG_KONG = _TAIWAN._replace(family_words=("HK", "TC", "TW"))
_JAPAN = _WritingRegion(("JP",), (17,), "euc_jp", range(0xA4, 0xD0))
_KOREA = _WritingRegion(("KR",), (19, 21), "euc_kr", range(0xB0, 0xC9))
# Hong Kong is left out, because it has the same words and the same code page as Taiwan.
_DISTINCT_REGIONS = (_CHINA, _TAIWAN, _JAPAN, _KOREA)

_EAST_ASIAN_SCRIPTS = frozenset(("Hani", "Hira", "Kana", "Hang", "Bopo"))
_TRAIL_BYTES = range(0xA1, 0xFF)
_FIRST_KANA = "\u3040"  # the characters before it are not specific to a region

# The ranks of a family name that has none of a region's words. Those words have the ranks 0 to 2.
_NAMED_FOR_NO_REGION = 3
_NAMED_FOR_ANOTHER_REGION = 4
_NEARLY_COMPLETE = 0.95  # a font with this share of the everyday characters counts as having them all


def is_east_asian(character: str) -> bool:
    """Return whether the character is of a Chinese, Japanese or Korean script, or is punctuation used with them."""
    is_symbol_or_wide_form = "\u3000" <= character <= "\u33ff" or "\uff00" <= character <= "\uffef"
    return is_symbol_or_wide_form or not _EAST_ASIAN_SCRIPTS.isdisjoint(SCRIPTS.of(character).split("+"))


def regional_rank(face: "InstalledFace", language: str | None, character: str) -> tuple[float, ...]:
    """Return a sort key that is lowest for the face that suits the language best.

    The key is the same for all ideographs of a text, so that one font draws them all.
    """
    return _rank_for_region(face, _region_of(language, character))


def _region_of(language: str | None, character: str) -> _WritingRegion:
    """Return the region for a language tag in lower case. The default is China."""
    without_private_use = (language or "").partition("-x-")[0]
    primary, *subtags = without_private_use.split("-")
    if primary in ("ja", "jpn") or "jpan" in subtags:
        return _JAPAN
    if primary in ("ko", "kor") or "kore" in subtags or SCRIPTS.of(character) == "Hang":
        return _KOREA
    if "hans" in subtags or ("cn" in subtags and "hant" not in subtags):
        return _CHINA
    is_cantonese = "yue" in (primary, *subtags)
    if "hk" in subtags or "mo" in subtags or (is_cantonese and "tw" not in subtags):
        return _HONG_KONG
    if "hant" in subtags or "tw" in subtags or primary in ("nan", "hak", "lzh"):  # Min Nan, Hakka, Literary Chinese
        return _TAIWAN
    return _CHINA


@lru_cache(maxsize=512)
def _rank_for_region(face: "InstalledFace", region: _WritingRegion) -> tuple[float, ...]:
    coverage = face.coverage_of(_everyday_code_points(region.encoding, region.everyday_lead_bytes))
    declared_regions = [
        other for other in _DISTINCT_REGIONS if any(face.code_pages >> bit & 1 for bit in other.code_page_bits)
    ]
    declares_this_region = any(other.encoding == region.encoding for other in declared_regions)
    return (
        -round(coverage, 1),
        _rank_of_family_name(face.traits.family, region),
        not declares_this_region,
        len(declared_regions),  # a font that declares every region has the shapes of at most one
        -coverage if coverage < _NEARLY_COMPLETE else -1,
    )


def _rank_of_family_name(family: str, region: _WritingRegion) -> int:
    words = family.split()
    for rank, word in enumerate(region.family_words):
        if word in words:
            return rank
    if any(word in words for other in _DISTINCT_REGIONS for word in other.family_words):
        return _NAMED_FOR_ANOTHER_REGION
    return _NAMED_FOR_NO_REGION


@cache
def _everyday_code_points(encoding: str, lead_bytes: range) -> list[int]:
    """Return the code points of the everyday characters, which a national standard calls its first level."""
    code_points = []
    for lead in lead_bytes:
        for trail in _TRAIL_BYTES:
            decoded = bytes([lead, trail]).decode(encoding, "ignore")
            if len(decoded) == 1 and decoded >= _FIRST_KANA:
                code_points.append(ord(decoded))
    return code_points
