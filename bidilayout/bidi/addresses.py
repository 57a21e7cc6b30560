"""Finding IRIs, e-mail addresses and file paths in running text, and their delimiters."""

import re
from collections.abc import Iterator

from ..ucd import OPENING_BRACKET

# Sargent's list for IRIs; the others are what separates the parts of an address or a path.
DELIMITERS = {"iris": "#./:?@[]", "emails": "@.", "paths": "/\\:."}

# Each pattern is anchored at the start of a word, so that a search stays linear.
_STOP = '\\s<>"«»“”\u202a-\u202e\u2066-\u2069'
_PATTERNS = {
    "iris": rf"(?<![A-Za-z0-9+.-])(?:[A-Za-z][A-Za-z0-9+.-]*://|mailto:|www\.)[^{_STOP}]+",
    "emails": rf"(?<![^{_STOP}(\[,;:@])[^{_STOP}()\[\],;:@]+@[^{_STOP}()\[\],;:@.]+\.[^{_STOP}()\[\],;:@]+",
    "paths": rf"(?<![^{_STOP}(\[])(?:[A-Za-z]:[\\/]|\\\\|~?/|\.\.?[\\/])[^{_STOP}/][^{_STOP}]*",
}
_SENTENCE_PUNCTUATION = ".,;:!?'\u060c\u061b\u061f\u06d4\u2019"


def find(kind: str, text: str) -> Iterator[tuple[int, int]]:
    """The ranges of one kind of address, less the sentence's punctuation and brackets after them."""
    for match in re.finditer(_PATTERNS[kind], text):
        found = match[0]
        unopened = {closing: found.count(closing) - found.count(OPENING_BRACKET[closing]) for closing in ")]}"}
        length = len(found)
        while length and (found[length - 1] in _SENTENCE_PUNCTUATION or unopened.get(found[length - 1], 0) > 0):
            length -= 1
            unopened[found[length]] = unopened.get(found[length], 0) - 1
        yield match.start(), match.start() + length
