"""Predict how libass, the subtitle renderer of ffmpeg, mpv and VLC, orders a line.

libass imitates the older renderer VSFilter: every line runs from left to right, brackets are not paired (no rule N0),
and the text between two changes of style is ordered by itself.

A cue is one subtitle as the file stores it, with its tags. A line is one of the cue's passages, without the tags.
"""

import re
from collections.abc import Collection
from itertools import pairwise

from ..bidi import Tailoring
from ..display.ordering import get_display
from .evidence import are_displayed_in_pairs
from .string_syntax import Passage
from .trials import LATIN_VALUE, VisualOrder, visual_order, without_controls

_WITHOUT_BRACKET_PAIRS = Tailoring(brackets="none")
_START_OF_TAG = re.compile(r"[<{]")


def has_inner_tags(line: Passage, cue: str) -> bool:
    """Tell whether a tag stands between two characters of a line of the cue."""
    return bool(_START_OF_TAG.search(cue[line.starts[0] : line.ends[-1]]))


def display_line(line: Passage, cue: str) -> str:
    """Return the characters of a line of the cue from left to right, assuming that each tag changes the style."""
    length = len(line.text)
    # A tag is a gap in the cue between two characters that are neighbours in the line.
    after_tags = [index for index in range(1, length) if cue[line.ends[index - 1] : line.starts[index]]]
    return "".join(display_run(line.text[start:end]) for start, end in pairwise([0, *after_tags, length]))


def display_run(text: str) -> str:
    """Return the characters of a text in one style from left to right."""
    return without_controls(get_display(text, "L", tailoring=_WITHOUT_BRACKET_PAIRS))


def displays_brackets_in_pairs(text: str, bracket: str) -> bool:
    """Tell whether libass displays the brackets of this type facing each other."""
    return are_displayed_in_pairs(text, bracket, "ltr", _WITHOUT_BRACKET_PAIRS)


def keeps_word_order(line: Passage, cue: str, sign_ranks: Collection[int] = (), direction: str = "rtl") -> bool:
    """Tell whether libass displays the words of a line in the same order as a player that knows its direction.

    `sign_ranks` are other characters that must keep their place too, by their indices without the controls.
    """
    if has_inner_tags(line, cue):
        return False
    visible_text = without_controls(line.text)

    def order_of_words(base_direction: str, tailoring: Tailoring | None) -> VisualOrder:
        return [
            (rank, is_mirrored)
            for rank, is_mirrored in visual_order(line.text, base_direction, LATIN_VALUE, tailoring)
            if rank in sign_ranks or visible_text[rank].isalnum()
        ]

    intended_order = order_of_words(direction, None)
    return intended_order == order_of_words("ltr", None) == order_of_words("ltr", _WITHOUT_BRACKET_PAIRS)
