"""A one-byte encoding of the common alphabet: the characters that most Arabic-script, Hebrew and English text uses.

It exists for speed. Python's codecs turn such text into bytes, and those bytes into the codes of any property, about
ten times as fast as `str.translate` does. Other text gets the same answers in the slower way.
"""

import codecs


def _characters(first: int, last: int) -> str:
    """Return the characters from the code point `first` to `last`, both included."""
    return "".join(map(chr, range(first, last + 1)))


# The alphabet has at most 256 characters. NFC must do nothing to a text of them but reorder its marks: no two of them
# may compose, and one that decomposes must compose to itself again. tests/ucd checks that.
COMMON_ALPHABET = "".join(
    [
        "\0\t\n\r",
        _characters(0x20, 0x7E),  # printable ASCII
        "\xa0«»é\u2010\u2013\u2014\u2018\u2019\u201c\u201d\u2026\u20aa",  # mostly punctuation
        _characters(0x200C, 0x200F),  # joiners and direction marks
        _characters(0x5B0, 0x5B9),  # Hebrew vowels
        "\u05bb\u05bc\u05be\u05c1\u05c2\u05f3\u05f4",  # other Hebrew points, and punctuation
        _characters(0x5D0, 0x5EA),  # Hebrew letters
        "\u060c\u061b\u061f\u066a\u06d4\u0670",  # Arabic punctuation, and the superscript alef
        _characters(0x621, 0x63A),  # Arabic letters
        _characters(0x640, 0x652),  # the tatweel, more letters, and vowels
        _characters(0x660, 0x669),  # Arabic digits
        _characters(0x6F0, 0x6F9),  # Persian digits
        # Letters of Persian, Urdu and Kurdish
        "\u0679\u067e\u0686\u0688\u0691\u0695\u0698\u06a9\u06af\u06b5\u06ba",
        "\u06be\u06c0\u06c1\u06c2\u06c3\u06c6\u06cc\u06ce\u06d2\u06d3\u06d5",
    ]
)
_UNUSED_BYTE = "\ufffe"  # In the table of a codec, this marks a byte that stands for no character.
_ENCODING = codecs.charmap_build(COMMON_ALPHABET.ljust(256, _UNUSED_BYTE))


def encode_common(text: str) -> bytes | None:
    """Return each character's index in COMMON_ALPHABET, or None if the text has any other character."""
    try:
        return codecs.charmap_encode(text, "strict", _ENCODING)[0]
    except UnicodeEncodeError:
        return None


class CharacterSet:
    """A growing set of characters that can tell quickly whether it contains all characters of a text."""

    def __init__(self) -> None:
        self.members: set[str] = set()
        self._encoded_members = b""  # the members that are in the common alphabet

    def add(self, character: str) -> None:
        self.members.add(character)
        # Two threads may lose an update here. That costs only time, because `members` still has the character.
        self._encoded_members += encode_common(character) or b""

    def contains_all(self, text: str) -> bool:
        encoded = encode_common(text)
        # `translate` deletes the members, so nothing is left of a text that has only members.
        if encoded is not None and not encoded.translate(None, self._encoded_members):
            return True
        return self.members.issuperset(text)
