"""How libass, the subtitle renderer of ffmpeg, mpv and VLC, orders a line.

It imitates VSFilter: every line runs from left to right, brackets are not paired (no rule N0), and the text between
two changes of style is ordered by itself.
"""

import re
from collections.abc import Collection
from itertools import pairwise

from ..bidi import Tailoring
from ..display.ordering import get_display
from .evidence import are_shown_in_pairs
from .string_syntax import Passage
from .trials import LATIN, appearance, without_controls

_UNPAIRED = Tailoring(brackets="none")


def has_inner_tags(line: Passage, text: str) -> bool:
    """Tell whether a tag stands between two characters of a line of the cue `text`."""
    return bool(re.search(r"[<{]", text[line.starts[0] : line.ends[-1]]))


def display(line: Passage, text: str) -> str:
    """Return the characters of a line of the cue `text` from left to right, if each tag changes the style."""
    cuts = [index for index in range(1, len(line.shown)) if text[line.ends[index - 1] : line.starts[index]]]
    return "".join(display_of_run(line.shown[start:end]) for start, end in pairwise([0, *cuts, len(line.shown)]))


def display_of_run(run: str) -> str:
    """Return the characters of a text in one style from left to right."""
    return without_controls(get_display(run, "L", tailoring=_UNPAIRED))


def shows_brackets_in_pairs(shown: str, bracket: str) -> bool:
    """Tell whether libass shows the brackets of this kind facing each other."""
    return are_shown_in_pairs(shown, bracket, "ltr", _UNPAIRED)


def keeps_words(line: Passage, text: str, signs: Collection[int] = (), direction: str = "rtl") -> bool:
    """Tell whether libass shows the words of a line in the same order as a player that knows its direction.

    `signs` are other characters that must keep their place too. They are counted without the controls.
    """
    if has_inner_tags(line, text):
        return False
    plain = without_controls(line.shown)
    orders = [
        [
            place
            for place in appearance(line.shown, base, LATIN, tailoring)
            if place[0] in signs or plain[place[0]].isalnum()
        ]
        for base, tailoring in ((direction, None), ("ltr", None), ("ltr", _UNPAIRED))
    ]
    return orders[0] == orders[1] == orders[2]
