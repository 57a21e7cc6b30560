"""Arabic number signs, which are drawn around or under the digits after them. One is the sign for the end of a verse.

Unicode gives them the property Prepended_Concatenation_Mark. A sign and its digits must be shaped together.
"""

import re

NUMBER_SIGNS = "\u0600\u0601\u0602\u0603\u0604\u0605\u06dd\u0890\u0891\u08e2"
SIGNED_NUMBER = re.compile(f"[{NUMBER_SIGNS}]\u200d?\\d+")  # a sign, an optional zero width joiner, and digits
_MAX_DIGITS = 32  # No font has a sign that spans so many digits.


def is_number_sign_or_its_digit(text: str, index: int) -> bool:
    """Return whether the character at `index` is a number sign, or one of the digits that such a sign spans."""
    if not text[index].isdecimal():
        return text[index] in NUMBER_SIGNS
    search_start = max(index - _MAX_DIGITS, 0)
    return any(number.end() > index for number in SIGNED_NUMBER.finditer(text, search_start, index + 1))
