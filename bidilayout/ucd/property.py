"""A Unicode property as ranges of code points, with a one-character code for each value."""

from bisect import bisect_right
from codecs import charmap_decode
from collections.abc import Callable, Mapping
from itertools import accumulate, repeat
from typing import TypeVar

from ..support.lazy import lazy
from .alphabet import COMMON, encode_common

# Codes start past ASCII, so that none is special in a regular expression or equal to a rule's marker.
_FIRST_CODE = 0x80
_MOST_REMEMBERED = 20_000  # characters
_Key = TypeVar("_Key")


class Property:
    """Maps text to a string of one-character codes, on which regular expressions run the rules.

    A value is a name, or names joined by "+", such as "QU+Pi". Tables unpack on first use.
    """

    def __init__(self, runs: str, codes: Mapping[str, str] | None = None) -> None:
        self._runs = runs
        self._given_codes = codes

    @lazy
    def _words(self) -> list[str]:
        return self._runs.replace(":", " ").split()

    @lazy
    def codes(self) -> Mapping[str, str]:
        values = dict.fromkeys(self._words[::2])
        return self._given_codes or {value: chr(code) for code, value in enumerate(values, _FIRST_CODE)}

    @lazy
    def values(self) -> Mapping[str, str]:
        return {code: value for value, code in self.codes.items()}

    @lazy
    def _ends(self) -> list[int]:
        return list(accumulate(map(int, self._words[1::2], repeat(16))))

    @lazy
    def _table(self) -> dict[int, str]:
        """For `str.translate`."""
        return _Remembered(lambda code_point: self.codes[self.of(chr(code_point))])

    @lazy
    def _common_table(self) -> str:
        return "".join([self.codes[self.of(character)] for character in COMMON])

    def classify(self, text: str) -> str:
        """The code of each character."""
        if (places := encode_common(text)) is None:
            return text.translate(self._table)
        return charmap_decode(places, "strict", self._common_table)[0]

    @lazy
    def of(self) -> Callable[[str], str]:
        """The value of one character."""
        words, ends = self._words, self._ends
        return _Remembered[str](lambda character: words[2 * bisect_right(ends, ord(character))]).__getitem__

    def having(self, names: str) -> str:
        """The codes of the values that hold any of these space-separated names."""
        wanted = set(names.split())
        return "".join([code for code, own in self._names if not wanted.isdisjoint(own)])

    @lazy
    def _names(self) -> list[tuple[str, list[str]]]:
        return [(code, value.split("+")) for value, code in self.codes.items()]


class _Remembered(dict[_Key, str]):
    """The answers for the characters met so far."""

    def __init__(self, find: Callable[[_Key], str]) -> None:
        self._find = find

    def __missing__(self, key: _Key) -> str:
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        found = self[key] = self._find(key)
        return found
