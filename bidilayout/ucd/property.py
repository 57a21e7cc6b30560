"""A Unicode property as a table with one character for each code point."""

import re
from collections.abc import Mapping
from functools import cached_property

# Codes start past ASCII, so that none is special in a regular expression or equal to a rule's marker.
_FIRST_CODE = 0x80


class Property:
    """Maps text to a string of one-character codes, on which regular expressions run the rules.

    A value is a name, or names joined by "+", such as "QU+Pi". Tables unpack on first use.
    """

    def __init__(self, runs: str, codes: Mapping[str, str] | None = None) -> None:
        self._runs = runs
        self._given_codes = codes

    @cached_property
    def codes(self) -> Mapping[str, str]:
        if self._given_codes:
            return self._given_codes
        values = dict.fromkeys(self._runs.replace(":", " ").split()[::2])
        return {value: chr(code) for code, value in enumerate(values, _FIRST_CODE)}

    @cached_property
    def values(self) -> Mapping[str, str]:
        return {code: value for value, code in self.codes.items()}

    @cached_property
    def table(self) -> str:
        words, codes = self._runs.replace(":", " ").split(), self.codes
        return "".join([codes[value] * int(count, 16) for value, count in zip(words[::2], words[1::2])])

    def classify(self, text: str) -> str:
        """The code of each character."""
        return text.translate(self.table)

    def of(self, character: str) -> str:
        """The value of one character."""
        return self.values[self.table[ord(character)]]

    def having(self, names: str) -> str:
        """The codes of the values that hold any of these space-separated names."""
        wanted = set(names.split())
        return "".join(code for value, code in self.codes.items() if not wanted.isdisjoint(value.split("+")))

    def character_class(self, names: str) -> str:
        """The characters with any of these values, as the inside of a regular expression's [...]."""
        wanted, words = names.split(), self._runs.replace(":", " ").split()
        ranges, start = [], 0
        for value, count in zip(words[::2], words[1::2]):
            end = start + int(count, 16)
            if value in wanted:
                ranges.append(f"{re.escape(chr(start))}-{re.escape(chr(end - 1))}")
            start = end
        return "".join(ranges)
