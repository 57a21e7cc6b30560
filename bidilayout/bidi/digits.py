"""Replace digits by those of another set, for the tailoring `digits`.

Only what is drawn changes. The stored text, its bidi classes and its indices stay as they are.
"""

import re
from collections.abc import Callable

from ..ucd import BIDI_CLASS
from .classes import AL, B, L, R

_DIGIT_SETS = {
    "european": "0123456789",
    "arabic": "\u0660\u0661\u0662\u0663\u0664\u0665\u0666\u0667\u0668\u0669",
    "persian": "\u06f0\u06f1\u06f2\u06f3\u06f4\u06f5\u06f6\u06f7\u06f8\u06f9",
}
_ALL_DIGITS = "".join(_DIGIT_SETS.values())
_TRANSLATION_TO = {name: str.maketrans(_ALL_DIGITS, digits * len(_DIGIT_SETS)) for name, digits in _DIGIT_SETS.items()}
_PERSIAN_DIGIT_LANGUAGES = ("fa", "ur", "ps", "ks", "pa")

# This pattern runs on classes. An Arabic context reaches from an Arabic letter to the next letter of another class,
# as in W2. If a paragraph's first letter is Arabic, the context also includes what stands before that letter.
_ARABIC_CONTEXT = re.compile(f"(?:(?<![^{B}])[^{L}{R}{AL}{B}]*+)?{AL}[^{L}{R}{B}]*")


def shape_digits(text: str, shapes: str, language_at: Callable[[int], str | None] = lambda index: None) -> str:
    """Return the text with its digits in the set that `shapes` names: "european", "arabic" or "persian".

    With "context", only European digits in Arabic text are replaced. `language_at` returns the language at an index,
    which decides between Arabic and Persian digits.
    """
    if shapes != "context":
        return text.translate(_TRANSLATION_TO[shapes])
    characters = list(text)
    for context in _ARABIC_CONTEXT.finditer(BIDI_CLASS.classify(text)):
        for number in re.compile("[0-9]+").finditer(text, context.start(), context.end()):
            language_tag = language_at(number.start()) or ""
            language = language_tag.partition("-")[0]
            digit_set = "persian" if language in _PERSIAN_DIGIT_LANGUAGES else "arabic"
            characters[number.start() : number.end()] = number[0].translate(_TRANSLATION_TO[digit_set])
    return "".join(characters)
