"""Digit shapes: another set of digits is shown, while text, classes and indices stay as they are."""

import re
from collections.abc import Callable

from ..ucd import BIDI_CLASS
from .classes import AL, B, L, R

_DIGITS = {"european": "0123456789", "arabic": "٠١٢٣٤٥٦٧٨٩", "persian": "۰۱۲۳۴۵۶۷۸۹"}
_AS = {name: str.maketrans("".join(_DIGITS.values()), digits * 3) for name, digits in _DIGITS.items()}
_PERSIAN_DIGIT_LANGUAGES = ("fa", "ur", "ps", "ks", "pa")
# After an Arabic letter as in W2, and from the start of a paragraph whose first letter is one.
_ARABIC_CONTEXT = re.compile(f"(?:(?<![^{B}])[^{L}{R}{AL}{B}]*+)?{AL}[^{L}{R}{B}]*")


def shape_digits(text: str, shapes: str, language_at: Callable[[int], str | None] = lambda index: None) -> str:
    if shapes != "context":
        return text.translate(_AS[shapes])
    characters = list(text)
    for context in _ARABIC_CONTEXT.finditer(BIDI_CLASS.classify(text)):
        for digits in re.compile("[0-9]+").finditer(text, *context.span()):
            persian = (language_at(digits.start()) or "").partition("-")[0] in _PERSIAN_DIGIT_LANGUAGES
            characters[digits.start() : digits.end()] = digits[0].translate(_AS["persian" if persian else "arabic"])
    return "".join(characters)
