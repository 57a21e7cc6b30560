"""Which installed font suits the Chinese, Japanese or Korean of a language."""

from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from ..ucd import SCRIPTS

if TYPE_CHECKING:
    from .installed import InstalledFace


class _Region(NamedTuple):
    names: tuple[str, ...]  # words of family names, the most fitting first
    code_pages: tuple[int, ...]  # bits of OS/2's ulCodePageRange1
    encoding: str
    rows: range  # its lead bytes for everyday characters


_SIMPLIFIED = _Region(("SC", "CN", "GB"), (18,), "gb2312", range(0xB0, 0xD8))
_TAIWAN = _Region(("TC", "TW", "HK"), (20,), "big5", range(0xA4, 0xC7))
_HONG_KONG = _TAIWAN._replace(names=("HK", "TC", "TW"))
_JAPAN = _Region(("JP",), (17,), "euc_jp", range(0xA4, 0xD0))
_KOREA = _Region(("KR",), (19, 21), "euc_kr", range(0xB0, 0xC9))
_REGIONS = (_SIMPLIFIED, _TAIWAN, _JAPAN, _KOREA)
_SCRIPTS = frozenset(("Hani", "Hira", "Kana", "Hang", "Bopo"))


def is_east_asian(character: str) -> bool:
    is_wide_form = "\u3000" <= character <= "\u33ff" or "\uff00" <= character <= "\uffef"
    return is_wide_form or not _SCRIPTS.isdisjoint(SCRIPTS.of(character).split("+"))


def _region_of(language: str | None, character: str) -> _Region:
    primary, *rest = (language or "").partition("-x-")[0].split("-")
    if primary in ("ja", "jpn") or "jpan" in rest:
        return _JAPAN
    if primary in ("ko", "kor") or "kore" in rest or SCRIPTS.of(character) == "Hang":
        return _KOREA
    if "hans" in rest or ("cn" in rest and "hant" not in rest):
        return _SIMPLIFIED
    if "hk" in rest or "mo" in rest or ("yue" in (primary, *rest) and "tw" not in rest):
        return _HONG_KONG
    return _TAIWAN if "hant" in rest or "tw" in rest or primary in ("nan", "hak", "lzh") else _SIMPLIFIED


@cache
def _everyday(encoding: str, rows: range) -> list[int]:
    """The code points of a national standard's first level."""
    pairs = (bytes([lead, trail]) for lead in rows for trail in range(0xA1, 0xFF))
    return [ord(text) for pair in pairs if len(text := pair.decode(encoding, "ignore")) == 1 and text >= "\u3040"]


def unsuitability(face: "InstalledFace", language: str | None, character: str) -> tuple[float, ...]:
    """A sort key. It is the same for all ideographs of a text, so that one font draws them."""
    return _unsuitability(face, _region_of(language, character))


@lru_cache(maxsize=512)
def _unsuitability(face: "InstalledFace", region: _Region) -> tuple[float, ...]:
    share = face.share_of(_everyday(region.encoding, region.rows))
    words = face.traits.family.split()
    is_named_for_another = any(name in words for other in _REGIONS for name in other.names)
    by_name = next((n for n, name in enumerate(region.names) if name in words), 3 + is_named_for_another)
    declared = [other for other in _REGIONS if any(face.code_pages >> bit & 1 for bit in other.code_pages)]
    is_declared = any(other.encoding == region.encoding for other in declared)
    # A font that claims every region has the shapes of one of them at most.
    return -round(share, 1), by_name, not is_declared, len(declared), -share if share < 0.95 else -1
