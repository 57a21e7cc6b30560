"""Arabic signs that span the digits after them, such as the end of a verse (Prepended_Concatenation_Mark)."""

import re

NUMBER_SIGNS = "\u0600\u0601\u0602\u0603\u0604\u0605\u06dd\u0890\u0891\u08e2"
SIGNED_NUMBER = re.compile(f"[{NUMBER_SIGNS}]\u200d?\\d+")
_LONGEST = 32  # digits; no font's sign spans as many


def is_number_sign_or_its_digit(text: str, index: int) -> bool:
    """Whether the character is such a sign, or one of its digits."""
    if not text[index].isdecimal():
        return text[index] in NUMBER_SIGNS
    return any(found.end() > index for found in SIGNED_NUMBER.finditer(text, max(index - _LONGEST, 0), index + 1))
