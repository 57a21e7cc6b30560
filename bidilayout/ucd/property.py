"""Look up a Unicode property, for one character or for an entire text.

Each value of a property has a one-character code. `Property.classify` turns a text into the string of its codes, on
which the rules of bidi and segmentation run as regular expressions.
"""

from bisect import bisect_right
from codecs import charmap_decode
from collections.abc import Callable, Mapping
from itertools import accumulate, repeat
from typing import TypeVar

from ..support.lazy import lazy
from .alphabet import COMMON_ALPHABET, encode_common

# Codes start after ASCII, so that none is special in a regular expression or equal to a marker of segment/.
_FIRST_CODE = 0x80
_MAX_CACHED_CHARACTERS = 20_000
_Key = TypeVar("_Key")


class Property:
    """One property of all characters. A value is a name, or several names joined by "+", such as "QU+Pi".

    `table` lists ranges of code points from U+0000 on, each as "value:length" with a hexadecimal length. It is parsed
    on first use. `fixed_codes` gives the code of each value; without it, the values are numbered.
    """

    def __init__(self, table: str, fixed_codes: Mapping[str, str] | None = None) -> None:
        self._table = table
        self._fixed_codes = fixed_codes

    @lazy
    def _fields(self) -> list[str]:
        """The value of the first range, its length, the value of the second range, its length, and so on."""
        return self._table.replace(":", " ").split()

    @lazy
    def codes(self) -> Mapping[str, str]:
        """The code of each value."""
        values = dict.fromkeys(self._fields[::2])
        return self._fixed_codes or {value: chr(code) for code, value in enumerate(values, _FIRST_CODE)}

    @lazy
    def values(self) -> Mapping[str, str]:
        """The value of each code."""
        return {code: value for value, code in self.codes.items()}

    @lazy
    def _range_ends(self) -> list[int]:
        """The code point after each range."""
        lengths = map(int, self._fields[1::2], repeat(16))  # This calls int(length, 16), faster than a loop would.
        return list(accumulate(lengths))

    @lazy
    def _codes_by_code_point(self) -> dict[int, str]:
        """A table for `str.translate`."""
        return _LookupCache(lambda code_point: self.codes[self.of(chr(code_point))])

    @lazy
    def _codes_of_common_alphabet(self) -> str:
        return "".join([self.codes[self.of(character)] for character in COMMON_ALPHABET])

    def classify(self, text: str) -> str:
        """Return a string with the code of each character."""
        if (encoded := encode_common(text)) is None:
            return text.translate(self._codes_by_code_point)
        return charmap_decode(encoded, "strict", self._codes_of_common_alphabet)[0]

    @lazy
    def of(self) -> Callable[[str], str]:
        """A function that returns the value of one character: `CATEGORY.of("a")` is "Ll".

        It is the look-up of a dictionary, and not a method, so that no Python code runs for a cached character.
        """
        fields = self._fields
        range_ends = self._range_ends

        def look_up(character: str) -> str:
            range_number = bisect_right(range_ends, ord(character))
            return fields[2 * range_number]

        return _LookupCache(look_up).__getitem__

    def codes_with(self, names: str) -> str:
        """Return the codes of all values that include one of these names, which are separated by spaces."""
        wanted = set(names.split())
        return "".join([code for code, value_names in self._names_by_code if not wanted.isdisjoint(value_names)])

    @lazy
    def _names_by_code(self) -> list[tuple[str, list[str]]]:
        """Each code, with the names that its value consists of."""
        return [(code, value.split("+")) for value, code in self.codes.items()]


class _LookupCache(dict[_Key, str]):
    """A dictionary that calls `look_up` for a missing key, and keeps the answer. It is emptied when it is full."""

    def __init__(self, look_up: Callable[[_Key], str]) -> None:
        self._look_up = look_up

    def __missing__(self, key: _Key) -> str:
        if len(self) >= _MAX_CACHED_CHARACTERS:
            self.clear()
        value = self[key] = self._look_up(key)
        return value
