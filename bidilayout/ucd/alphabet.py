"""The 256 characters that most Arabic-script, Hebrew and English text is made of.

Python's codecs turn such text into bytes, and bytes into any codes, about ten times as fast as
`str.translate` does. Other text gets the same answers the slower way.
"""

import codecs


def _span(first: int, last: int) -> str:
    return "".join(map(chr, range(first, last + 1)))


# No two of these compose, and none decomposes but to itself again: NFC can only reorder their marks.
COMMON = "".join(
    [
        "\0\t\n\r" + _span(0x20, 0x7E) + "\xa0«»é\u2010\u2013\u2014\u2018\u2019\u201c\u201d\u2026\u20aa",
        _span(0x200C, 0x200F),
        _span(0x5B0, 0x5B9) + "\u05bb\u05bc\u05be\u05c1\u05c2\u05f3\u05f4" + _span(0x5D0, 0x5EA),
        "\u060c\u061b\u061f\u066a\u06d4\u0670" + _span(0x621, 0x63A) + _span(0x640, 0x652),
        _span(0x660, 0x669) + _span(0x6F0, 0x6F9),
        "\u0679\u067e\u0686\u0688\u0691\u0695\u0698\u06a9\u06af\u06b5\u06ba\u06be\u06c0\u06c1\u06c2\u06c3\u06c6\u06cc\u06ce\u06d2\u06d3\u06d5",
    ]
)
_ENCODING = codecs.charmap_build(COMMON.ljust(256, "\ufffe"))


def encode_common(text: str) -> bytes | None:
    """Each character's place in COMMON; None if one is not there."""
    try:
        return codecs.charmap_encode(text, "strict", _ENCODING)[0]
    except UnicodeEncodeError:
        return None


class CharacterSet:
    """A growing set that tells quickly whether it holds all of a text."""

    def __init__(self) -> None:
        self.members: set[str] = set()
        self._common = b""

    def add(self, character: str) -> None:
        self.members.add(character)
        self._common += encode_common(character) or b""  # if threads lose one here, `members` still has it

    def contains_all(self, text: str) -> bool:
        places = encode_common(text)
        return (places is not None and not places.translate(None, self._common)) or self.members.issuperset(text)
