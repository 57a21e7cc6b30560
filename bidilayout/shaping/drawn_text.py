"""The text as it is drawn: the caller's, index for index, with what cannot or should not be drawn replaced."""

import re

from ..bidi.digits import shape_digits
from ..bidi.tailoring import Tailoring
from ..request.content import Content

ZERO_WIDTH_SPACE = "\u200b"
_NON_JOINER = "\u200c"
# HarfBuzz hides default ignorables, but would draw a box for these.
_CONTROL = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029]")  # letters do not join across them
_TRANSPARENT = re.compile("[\u180f\U0001bca0-\U0001bca3]")
_SURROGATE = re.compile("[\ud800-\udfff]")


def replace_undrawable(text: str) -> str:
    if text.isprintable():
        return text.replace("\u180f", ZERO_WIDTH_SPACE)
    return _SURROGATE.sub("\ufffd", _TRANSPARENT.sub(ZERO_WIDTH_SPACE, _CONTROL.sub(_NON_JOINER, text)))


def with_digit_shapes(content: Content, tailoring: Tailoring | None) -> str:
    if tailoring is None or tailoring.digits is None:
        return content.text
    return shape_digits(content.text, tailoring.digits, lambda index: content.styles.at(index).language)


def drawn_text(content: Content, tailoring: Tailoring | None) -> str:
    text = with_digit_shapes(content, tailoring) if tailoring else content.text
    if content.inlines:  # a picture needs no glyph, and must cause no change of font
        characters = list(text)
        for index in content.inlines:
            characters[index] = _NON_JOINER
        text = "".join(characters)
    return replace_undrawable(text)
