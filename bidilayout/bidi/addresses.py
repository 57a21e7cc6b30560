"""Find IRIs (web addresses), e-mail addresses and file paths in running text.

The tailorings `iris`, `emails` and `paths` give the delimiters of such an address the direction of the text around it,
so that the parts of the address stand in order.
"""

import re
from collections.abc import Iterator

from ..ucd import OPENING_BRACKET

# The characters that separate the parts of an address. The list for IRIs is from Sargent (see docs/tailorings.md).
DELIMITERS = {"iris": "#./:?@[]", "emails": "@.", "paths": "/\\:."}

# White space, angle brackets, quotation marks and bidi controls end any address.
_STOP = '\\s<>"«»“”\u202a-\u202e\u2066-\u2069'
_EMAIL_STOP = rf"{_STOP}()\[\],;:@"

# Each pattern can match only at the start of a word, so that a search takes linear time.
_PATTERNS = {
    # Matches "https://example.org/a" and "www.example.org", but not "example.org".
    "iris": rf"(?<![A-Za-z0-9+.-])(?:[A-Za-z][A-Za-z0-9+.-]*://|mailto:|www\.)[^{_STOP}]+",
    # Matches "dan@example.org", but not "dan@example".
    "emails": rf"(?<![^{_STOP}(\[,;:@])[^{_EMAIL_STOP}]+@[^{_EMAIL_STOP}.]+\.[^{_EMAIL_STOP}]+",
    # Matches "C:\Users", "/usr/bin" and "../notes", but not "and/or".
    "paths": rf"(?<![^{_STOP}(\[])(?:[A-Za-z]:[\\/]|\\\\|~?/|\.\.?[\\/])[^{_STOP}/][^{_STOP}]*",
}
_SENTENCE_PUNCTUATION = ".,;:!?'\u060c\u061b\u061f\u06d4\u2019"


def find(kind: str, text: str) -> Iterator[tuple[int, int]]:
    """Yield the start and end of each address of one kind: "iris", "emails" or "paths"."""
    for match in re.finditer(_PATTERNS[kind], text):
        yield match.start(), match.start() + _length_without_punctuation(match[0])


def _length_without_punctuation(address: str) -> int:
    """Return the length of an address without the sentence's punctuation and closing brackets at its end."""
    # A closing bracket belongs to the sentence if the address has no opening bracket for it.
    unopened = {closing: address.count(closing) - address.count(OPENING_BRACKET[closing]) for closing in ")]}"}
    length = len(address)
    while length:
        last = address[length - 1]
        if unopened.get(last, 0) > 0:
            unopened[last] -= 1
        elif last not in _SENTENCE_PUNCTUATION:
            break
        length -= 1
    return length
