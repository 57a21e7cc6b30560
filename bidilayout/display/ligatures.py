"""Some PDF extractors reverse a line glyph by glyph, so that the letters of a ligature are not reversed."""

import re

_LAM, _ALEFS = "\u0644", "\u0622\u0623\u0625\u0627"
_LETTER = "[\u0620-\u065f\u0670-\u06d3]"
_START, _END = f"(?<!{_LETTER})", f"(?!{_LETTER})"
# These match the line from left to right, which is each word from its end. No word has two alefs in a row.
_CERTAIN = re.compile(f"{_LAM}[{_ALEFS}](?=[{_ALEFS}])")
_ALLAH = re.compile(f"{_START}(?:\u0627{_LAM}{_LAM}\u0647|{_LAM}{_LAM}\u0647(?=\u0627))")
# The negation, alone or after "and"; and "to the" before an alef with hamza.
_LIKELY = re.compile(f"{_START}{_LAM}\u0627(?=\u0648?{_END})|{_LAM}[\u0622\u0623\u0625](?={_LAM}\u0648?{_END})")


def order_within_ligatures(visual: str) -> list[int]:
    """The indices of the text as a reversal letter by letter would have it, as far as that can be told."""
    order = list(range(len(visual)))
    found = [*_CERTAIN.finditer(visual), *_ALLAH.finditer(visual)]
    for match in [*found, *_LIKELY.finditer(visual)] if found else ():
        order[match.start() : match.end()] = range(match.end() - 1, match.start() - 1, -1)
    return order
