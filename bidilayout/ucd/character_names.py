"""Character names, read from their compressed table when first asked for."""

import os
import unicodedata
import zlib
from collections.abc import Collection
from functools import cache
from itertools import islice

from ..support.files import read_package_file

_MOST_DESCRIBED = 8


@cache
def _names() -> dict[str, str]:
    packed = read_package_file(os.path.join(os.path.dirname(__file__), "names.zlib"))
    rows = zlib.decompress(packed).decode("ascii").replace("\n", ";").split(";")
    return dict(zip(rows[::2], rows[1::2]))


def name_of(character: str) -> str:
    # The table leaves out the names that follow from the code point (Hangul, ideographs).
    return _names().get(f"{ord(character):04X}") or unicodedata.name(character, "") or "<unnamed>"


def describe(character: str) -> str:
    """Code point and name, safe to print anywhere."""
    return f"U+{ord(character):04X} {name_of(character)}"


def describe_some(characters: Collection[str]) -> str:
    """The first few, and how many more there are."""
    more = len(characters) - _MOST_DESCRIBED
    return ", ".join(map(describe, islice(characters, _MOST_DESCRIBED))) + (f" and {more} more" if more > 0 else "")
