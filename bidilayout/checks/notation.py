"""The papers' way of writing bidirectional text in ASCII, in which capitals are right-to-left."""

from string import ascii_uppercase

# Atkin and Stansifer, Table 2. Hebrew has 27 letters with the final forms.
_ARABIC = dict(zip(ascii_uppercase, "ابتثجحخدذرزسشصضطظعغفقكلمنه"))
_HEBREW = dict(zip(ascii_uppercase, "אבגדהוזחטיכלמנסעפצקרשתךםןף"))
_DIGITS = dict(zip("0123456789", "٠١٢٣٤٥٦٧٨٩"))
_CONTROLS = {"[": "\u202a", "{": "\u202d", "]": "\u202b", "}": "\u202e", "^": "\u202c", "~": "\u0303"}
CHARACTER_MAPS = {
    "arabic": _CONTROLS | _ARABIC | _DIGITS,
    "hebrew": _CONTROLS | _HEBREW,
    "mixed": _CONTROLS | _HEBREW | {key: value for key, value in (_ARABIC | _DIGITS).items() if "5" <= key <= "M"},
    "english": _CONTROLS,
}


def from_notation(text: str, character_map: str) -> str:
    """Real characters of the classes that the notation stands for, index for index."""
    return text.translate({ord(written): real for written, real in CHARACTER_MAPS[character_map].items()})


def to_notation(text: str, character_map: str) -> str:
    return text.translate({ord(real): written for written, real in CHARACTER_MAPS[character_map].items()})
