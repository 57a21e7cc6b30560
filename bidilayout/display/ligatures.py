"""Fix the order of the letters inside Arabic ligatures, in text that was extracted from a PDF.

Some extractors list a line's glyphs from left to right, but write each ligature's letters in reading order. So these
letters are the only ones that are not reversed. They can be recognised only where they give an impossible spelling.
"""

import re

from .forms import ALEF, ALEF_WITH_HAMZA_ABOVE, ALEF_WITH_HAMZA_BELOW, ALEF_WITH_MADDA, ALEFS, LAM

_HEH = "\u0647"
_WAW = "\u0648"
_MARKED_ALEFS = ALEF_WITH_MADDA + ALEF_WITH_HAMZA_ABOVE + ALEF_WITH_HAMZA_BELOW
_LETTER = "[\u0620-\u065f\u0670-\u06d3]"
_LEFT_EDGE = f"(?<!{_LETTER})"
_RIGHT_EDGE = f"(?!{_LETTER})"

# These patterns read the line from left to right, so they meet each word at its end.
# Matches lam and alef before another alef, but not before any other letter. No word has two alefs in a row.
_CERTAIN_LAM_ALEF = re.compile(f"{LAM}[{ALEFS}](?=[{ALEFS}])")
# Matches the ligature of the word Allah, with or without its alef. It does not match heh, lam, lam, alef.
_ALLAH = re.compile(f"{_LEFT_EDGE}(?:{ALEF}{LAM}{LAM}{_HEH}|{LAM}{LAM}{_HEH}(?={ALEF}))")
# Matches the word "no" (lam, alef), and the ligature after the prefix "to the" (lam). Either may have the prefix "and"
# (waw). It does not match a lam and a plain alef inside a longer word.
_LIKELY_LAM_ALEF = re.compile(
    f"{_LEFT_EDGE}{LAM}{ALEF}(?={_WAW}?{_RIGHT_EDGE})|{LAM}[{_MARKED_ALEFS}](?={LAM}{_WAW}?{_RIGHT_EDGE})"
)


def order_within_ligatures(visual: str) -> list[int]:
    """Return the indices of a display string in a new order, in which each recognised ligature is reversed too."""
    ligatures = [*_CERTAIN_LAM_ALEF.finditer(visual), *_ALLAH.finditer(visual)]
    if ligatures:  # The likely cases count only if a certain one shows that the text has this fault.
        ligatures += _LIKELY_LAM_ALEF.finditer(visual)
    order = list(range(len(visual)))
    for ligature in ligatures:
        start, end = ligature.span()
        order[start:end] = reversed(range(start, end))
    return order
