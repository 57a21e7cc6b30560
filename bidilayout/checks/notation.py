"""Convert between real text and the ASCII notation that papers on the bidirectional algorithm use.

In the notation, capital letters stand for right-to-left letters, so "car MEANS CAR" is a mixed text. A character map
says which real character each ASCII character stands for. The maps are those of Atkin and Stansifer, Table 2.
"""

from string import ascii_uppercase, digits

_ARABIC_LETTERS = "ابتثجحخدذرزسشصضطظعغفقكلمنه"
# Hebrew has only 22 letters, so four of its five final forms stand for the last four capitals.
_HEBREW_LETTERS = "אבגדהוזחטיכלמנסעפצקרשתךםןף"
_ARABIC_INDIC_DIGITS = "٠١٢٣٤٥٦٧٨٩"

_ARABIC = dict(zip(ascii_uppercase, _ARABIC_LETTERS)) | dict(zip(digits, _ARABIC_INDIC_DIGITS))
_HEBREW = dict(zip(ascii_uppercase, _HEBREW_LETTERS))
# In the mixed map, the digits 5 to 9 and the capitals A to M are Arabic. The other capitals are Hebrew.
_ARABIC_PART_OF_MIXED = {symbol: _ARABIC[symbol] for symbol in "ABCDEFGHIJKLM56789"}
_CONTROLS = {
    "[": "\u202a",  # LRE
    "{": "\u202d",  # LRO
    "]": "\u202b",  # RLE
    "}": "\u202e",  # RLO
    "^": "\u202c",  # PDF
    "~": "\u0303",  # a combining tilde, which has the class NSM
}
CHARACTER_MAPS = {
    "arabic": _CONTROLS | _ARABIC,
    "hebrew": _CONTROLS | _HEBREW,
    "mixed": _CONTROLS | _HEBREW | _ARABIC_PART_OF_MIXED,
    "english": _CONTROLS,
}


def from_notation(text: str, character_map: str) -> str:
    """Return the real text that a text in the notation stands for. Each character keeps its index."""
    return text.translate({ord(symbol): real for symbol, real in CHARACTER_MAPS[character_map].items()})


def to_notation(text: str, character_map: str) -> str:
    """Return a real text in the notation. This is the reverse of `from_notation`."""
    return text.translate({ord(real): symbol for symbol, real in CHARACTER_MAPS[character_map].items()})
