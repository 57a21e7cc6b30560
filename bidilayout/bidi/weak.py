"""Resolve the weak types: marks, numbers, and the separators and terminators of numbers (W1 to W7).

Each rule is a substitution on the string of types. reference.py states the same rules one by one, in words.
"""

import re

from .classes import AL, AN, CS, EN, ES, ET, ISOLATES, NSM, ON, WS, B, L, R, S

# From W1 on, the rules treat all neutrals and isolate controls alike, so these become ON first.
_NEUTRALS = (B + S + WS + ISOLATES).encode()
_NEUTRALS_TO_ON = bytes.maketrans(_NEUTRALS, ON.encode() * len(_NEUTRALS))

_MARKS = re.compile(f"{NSM}{NSM}*")
_AFTER_ARABIC_LETTER = re.compile(f"{AL}[^{L}{R}]*")
_SEPARATOR_IN_EUROPEAN_NUMBER = re.compile(f"{EN}[{ES}{CS}](?={EN})")
_SEPARATOR_IN_ARABIC_NUMBER = re.compile(f"{AN}{CS}(?={AN})")
_TERMINATORS = re.compile(f"{ET}{ET}*")
_AFTER_LTR_LETTER = re.compile(f"{L}[^{R}]*")


def _resolve_marks(marks: re.Match[str]) -> str:
    """Return the types of a row of marks, which take the type of the character before them (W1)."""
    return marks.string[marks.start() - 1] * len(marks[0])


def _resolve_terminators(terminators: re.Match[str]) -> str:
    """Return the types of a row of terminators, which become part of a European number beside them (W5)."""
    types = terminators.string
    start, end = terminators.span()
    if EN in (types[start - 1], types[end : end + 1]):
        return EN * (end - start)
    return terminators[0]


def resolve_weak(types: str) -> str:
    """Apply W1 to W7 to the types of a sequence, which start with sos. The result has only L, R, EN, AN and ON."""
    types = types.encode().translate(_NEUTRALS_TO_ON).decode()
    if NSM in types:
        types = _MARKS.sub(_resolve_marks, types)  # W1
    if EN in types and AL in types:
        types = _AFTER_ARABIC_LETTER.sub(lambda stretch: stretch[0].replace(EN, AN), types)  # W2
    types = types.replace(AL, R)  # W3
    if AN in types:
        types = _SEPARATOR_IN_ARABIC_NUMBER.sub(AN + AN, types)  # W4
    if EN in types:
        types = _SEPARATOR_IN_EUROPEAN_NUMBER.sub(EN + EN, types)  # W4
        types = _TERMINATORS.sub(_resolve_terminators, types)  # W5
        types = _AFTER_LTR_LETTER.sub(lambda stretch: stretch[0].replace(EN, L), types)  # W7
    # W6 can come last, because W7 does not depend on it.
    return types.replace(ES, ON).replace(ET, ON).replace(CS, ON)
