"""The Unicode names of characters, for messages. Their compressed table is read on first use."""

import os
import unicodedata
import zlib
from collections.abc import Collection
from functools import cache
from itertools import islice

from ..support.files import read_package_file

_MAX_DESCRIBED = 8  # characters in one message


@cache
def _names_by_code_point() -> dict[str, str]:
    """Read names.zlib, whose lines are like "0041;LATIN CAPITAL LETTER A". The keys stay hexadecimal."""
    compressed = read_package_file(os.path.join(os.path.dirname(__file__), "names.zlib"))
    fields = zlib.decompress(compressed).decode("ascii").replace("\n", ";").split(";")
    return dict(zip(fields[::2], fields[1::2]))


def name_of(character: str) -> str:
    """Return the Unicode name of a character, or "<unnamed>"."""
    name = _names_by_code_point().get(f"{ord(character):04X}")
    # The table leaves out the names that follow from the code point, such as those of Hangul syllables and ideographs.
    return name or unicodedata.name(character, "") or "<unnamed>"


def describe(character: str) -> str:
    """Return the code point and the name, such as "U+0041 LATIN CAPITAL LETTER A". This is safe to print anywhere."""
    return f"U+{ord(character):04X} {name_of(character)}"


def describe_some(characters: Collection[str]) -> str:
    """Describe the first few characters, and say how many more there are."""
    description = ", ".join(map(describe, islice(characters, _MAX_DESCRIBED)))
    omitted_count = len(characters) - _MAX_DESCRIBED
    if omitted_count > 0:
        description += f" and {omitted_count} more"
    return description
