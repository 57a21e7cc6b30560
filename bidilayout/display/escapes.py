"""Keep a terminal's colours and links on the right letters when a text is reordered.

The escape sequences are taken out of the text before it is reordered. While the result is written, they are put back:
before each piece of text go the sequences that change the terminal from its present style to the style of that piece.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise

# Matches "\x1b[31m", but not "\x1b[31", which is unfinished.
_ESCAPE_SEQUENCE = re.compile(
    r"""\x1b
    (?: \[ [0-?]* [ -/]* [@-~]                 # a control sequence (CSI), such as a colour
      | \] [^\x07\x1b\n]* (?:\x07|\x1b\\)      # an operating system command (OSC), such as a link
      | \( [0-~] )                             # a choice of character set
    """,
    re.VERBOSE,
)
# Matches a sequence that sets a style: SGR ("select graphic rendition"), as in "\x1b[1;31m", or the start or end of a
# link. It does not match "\x1b[K", which erases a line.
_STYLE_SEQUENCE = re.compile(r"\x1b\[(?P<parameters>[\d;:]*)m|\x1b\]8;[^;]*;(?P<address>[^\x07\x1b]*).+")
_SGR_PARAMETER = re.compile(
    r"""  [345]8;(?:5;\d*|2(?:;\d*){3})  # a colour with its arguments: 38;5;2 or 38;2;255;0;0
        | [\d:]+                         # any other parameter
        | (?<![\d:])(?=;|$)              # an empty parameter, which means 0
    """,
    re.VERBOSE,
)
_RESET = "\x1b[0m"
_END_OF_LINK = "\x1b]8;;\x1b\\"

# An attribute of a style is named by the SGR code that sets it. A link has no such code.
_LINK = -1
_FOREGROUND = 38
_BACKGROUND = 48
_UNDERLINE_COLOR = 58
# The codes 30 to 38 and 90 to 97 all set the foreground. The codes 40 to 48 and 100 to 107 set the background.
_COLOR_ATTRIBUTE_BY_TENS = {3: _FOREGROUND, 9: _FOREGROUND, 4: _BACKGROUND, 10: _BACKGROUND}
_ATTRIBUTES_ENDED_BY = {
    22: (1, 2),  # bold and faint
    23: (3,),  # italic
    24: (4, 21),  # single and double underline
    25: (5, 6),  # blinking
    27: (7,),  # inverse
    28: (8,),  # hidden
    29: (9,),  # crossed out
    39: (_FOREGROUND,),
    49: (_BACKGROUND,),
    55: (53,),  # overline
    59: (_UNDERLINE_COLOR,),
}

_TerminalStyle = dict[int, str]  # for each attribute that is set, the sequence that sets it


class EscapeSequences:
    """The escape sequences of one text. `text` is that text without them, and all indices are into `text`.

    The object remembers which style the terminal has, so call its methods in the order of the output.
    Segment number n is the part of the text that has n sequences before it.
    """

    def __init__(self, written: str) -> None:
        self.text = _ESCAPE_SEQUENCE.sub("", written)
        self._sequences: list[str] = []
        self._indices: list[int] = []  # where each sequence stood
        self._styles: list[_TerminalStyle] = [{}]  # the style of each segment
        removed_length = 0
        for match in _ESCAPE_SEQUENCE.finditer(written):
            sequence = match[0]
            self._sequences.append(sequence)
            self._indices.append(match.start() - removed_length)
            self._styles.append(_apply_sequence(self._styles[-1], sequence))
            removed_length += len(sequence)
        self._current_segment = 0  # the segment whose style the terminal has
        self._passed_count = 0  # how many sequences the output has passed at least once

    def split_run(self, start: int, end: int, is_backward: bool) -> Iterator[tuple[str, int, int]]:
        """Split a run where its style changes, and yield (sequences, start, end) for each piece, from left to right.

        The sequences must be written before the piece. `is_backward` is true for a right-to-left run.
        """
        inner_indices = self._indices[bisect_right(self._indices, start) : bisect_left(self._indices, end)]
        pieces = list(pairwise([start, *dict.fromkeys(inner_indices), end]))
        if is_backward:
            pieces.reverse()
        for piece_start, piece_end in pieces:
            yield self.switch_to_style_at(piece_start), piece_start, piece_end

    def switch_to_style_at(self, index: int) -> str:
        """Return the sequences that give the terminal the style of the character at `index`."""
        old_segment = self._current_segment
        new_segment = bisect_right(self._indices, index)
        pending = self._sequences[self._passed_count : new_segment]
        self._current_segment = new_segment
        self._passed_count = max(self._passed_count, new_segment)
        # Where the output follows the order of the input, the sequences are written just as they were.
        is_in_order = len(pending) == new_segment - old_segment
        if is_in_order and len(set(self._indices[old_segment:new_segment])) <= 1:
            return "".join(pending)
        # A sequence that sets no style is written once, when the output first passes it.
        other_sequences = [sequence for sequence in pending if not _STYLE_SEQUENCE.fullmatch(sequence)]
        return "".join(other_sequences) + _change_style(self._styles[old_segment], self._styles[new_segment])

    def reset_style(self) -> str:
        """Return the sequences that end the present style, so that a line can be printed by itself."""
        old_style = self._styles[self._current_segment]
        self._current_segment = 0
        return _change_style(old_style, {})


def _change_style(old: _TerminalStyle, new: _TerminalStyle) -> str:
    """Return the sequences that end the old style and start the new one."""
    if old == new:
        return ""
    sequences = []
    if old.keys() - {_LINK}:
        sequences.append(_RESET)
    if _LINK in old:
        sequences.append(_END_OF_LINK)
    return "".join([*sequences, *new.values()])


def _apply_sequence(style: _TerminalStyle, sequence: str) -> _TerminalStyle:
    """Return the style after a sequence. The argument `style` is not changed."""
    match = _STYLE_SEQUENCE.fullmatch(sequence)
    if not match:
        return style
    style = dict(style)
    if match["parameters"] is None:  # The sequence starts a link, or ends one if it has no address.
        style.pop(_LINK, None)
        if match["address"]:
            style[_LINK] = sequence
        return style
    for parameter in _SGR_PARAMETER.findall(match["parameters"]):
        digits = re.split("[;:]", parameter)[0]
        code = int(digits[-3:] or 0)  # No code has more than three digits, and `int` refuses very long numbers.
        if code == 0:  # A reset ends everything but a link.
            style = {_LINK: style[_LINK]} if _LINK in style else {}
        elif code in _ATTRIBUTES_ENDED_BY:
            for attribute in _ATTRIBUTES_ENDED_BY[code]:
                style.pop(attribute, None)
        else:
            attribute = _COLOR_ATTRIBUTE_BY_TENS.get(code // 10, code)
            style[attribute] = f"\x1b[{parameter}m"
    return style
