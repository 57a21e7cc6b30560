"""W1 to W7: marks, numbers and their separators."""

import re

from .classes import AL, AN, CS, EN, ES, ET, ISOLATES, NSM, ON, WS, B, L, R, S

# From W1 on, no rule tells one neutral or isolate class from another.
_NEUTRALS = (B + S + WS + ISOLATES).encode()
_AS_NEUTRAL = bytes.maketrans(_NEUTRALS, ON.encode() * len(_NEUTRALS))
_MARKS = re.compile(f"{NSM}{NSM}*")
_AFTER_ARABIC = re.compile(f"{AL}[^{L}{R}]*")
_EUROPEAN_SEPARATOR = re.compile(f"{EN}[{ES}{CS}](?={EN})")
_ARABIC_SEPARATOR = re.compile(f"{AN}{CS}(?={AN})")
_TERMINATORS = re.compile(f"{ET}{ET}*")
_AFTER_LEFT = re.compile(f"{L}[^{R}]*")


def _type_before(marks: re.Match[str]) -> str:
    return marks.string[marks.start() - 1] * len(marks[0])


def _number_if_adjacent(terminators: re.Match[str]) -> str:
    types, (start, end) = terminators.string, terminators.span()
    return EN * (end - start) if EN in (types[start - 1], types[end : end + 1]) else terminators[0]


def resolve_weak(types: str) -> str:
    """Takes a sequence's classes with sos in front; leaves only L, R, EN, AN and ON."""
    types = types.encode().translate(_AS_NEUTRAL).decode()
    if NSM in types:
        types = _MARKS.sub(_type_before, types)  # W1
    if EN in types and AL in types:
        types = _AFTER_ARABIC.sub(lambda stretch: stretch[0].replace(EN, AN), types)  # W2
    types = types.replace(AL, R)  # W3
    if AN in types:
        types = _ARABIC_SEPARATOR.sub(AN + AN, types)  # W4
    if EN in types:
        types = _EUROPEAN_SEPARATOR.sub(EN + EN, types)  # W4
        types = _TERMINATORS.sub(_number_if_adjacent, types)  # W5
        types = _AFTER_LEFT.sub(lambda stretch: stretch[0].replace(EN, L), types)  # W7
    return types.replace(ES, ON).replace(ET, ON).replace(CS, ON)  # W6, which W7 does not depend on
