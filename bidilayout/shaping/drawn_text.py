"""Make the "drawn text": the caller's text, with replacements for the characters that must not be drawn as they are.

Each character is replaced by exactly one other, so an index means the same place in both texts.
"""

import re

from ..bidi.digits import shape_digits
from ..bidi.tailoring import Tailoring
from ..request.content import Content

# HarfBuzz hides both of these. Arabic letters join across the first, but not across the second.
ZERO_WIDTH_SPACE = "\u200b"
_ZERO_WIDTH_NON_JOINER = "\u200c"
_REPLACEMENT_CHARACTER = "\ufffd"

# HarfBuzz would draw a box for the following characters, although they should be invisible.
# Control characters other than the tab, and the line and paragraph separators. Letters do not join across them.
_CONTROL = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029]")
# A Mongolian variation selector and the shorthand format controls. Letters do join across them.
_MONGOLIAN_SELECTOR_FOUR = "\u180f"
_TRANSPARENT_TO_JOINING = re.compile(f"[{_MONGOLIAN_SELECTOR_FOUR}\U0001bca0-\U0001bca3]")

_SURROGATE = re.compile("[\ud800-\udfff]")


def drawn_text(content: Content, tailoring: Tailoring | None) -> str:
    """Return the text that is given to HarfBuzz, with digits, inline images and control characters replaced."""
    text = with_digit_shapes(content, tailoring) if tailoring else content.text
    if content.inlines:
        # An inline image needs no glyph, and its placeholder must not cause a search for a fallback font.
        characters = list(text)
        for index in content.inlines:
            characters[index] = _ZERO_WIDTH_NON_JOINER
        text = "".join(characters)
    return replace_undrawable(text)


def with_digit_shapes(content: Content, tailoring: Tailoring | None) -> str:
    """Return the text with the digits that the tailoring asks for, such as Arabic-Indic ones."""
    if tailoring is None or tailoring.digits is None:
        return content.text
    return shape_digits(content.text, tailoring.digits, lambda index: content.styles.at(index).language)


def replace_undrawable(text: str) -> str:
    """Replace control characters with invisible ones, and lone surrogates with U+FFFD."""
    if text.isprintable():  # of all the characters to replace, Python calls only this one printable
        return text.replace(_MONGOLIAN_SELECTOR_FOUR, ZERO_WIDTH_SPACE)
    text = _CONTROL.sub(_ZERO_WIDTH_NON_JOINER, text)
    text = _TRANSPARENT_TO_JOINING.sub(ZERO_WIDTH_SPACE, text)
    return _SURROGATE.sub(_REPLACEMENT_CHARACTER, text)
