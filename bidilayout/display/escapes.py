"""A terminal's escape sequences. They are taken out of a text, and put back so that they style the same letters."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise

_SEQUENCE = re.compile(r"\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(?:\x07|\x1b\\)|\([0-~])")
_STYLE = re.compile(r"\x1b\[([\d;:]*)m|\x1b\]8;[^;]*;([^\x07\x1b]*).+")  # SGR, or a link
_PARAMETER = re.compile(r"[345]8;(?:5;\d*|2(?:;\d*){3})|[\d:]+|(?<![\d:])(?=;|$)")
_RESET, _END_OF_LINK = "\x1b[0m", "\x1b]8;;\x1b\\"
_ENDS = {22: (1, 2), 23: (3,), 24: (4, 21), 25: (5, 6), 27: (7,), 28: (8,), 29: (9,), 55: (53,)}
_ENDS |= {39: (38,), 49: (48,), 59: (58,)}
_LINK = -1

_State = dict[int, str]  # the sequence in force for each attribute


class EscapeSequences:
    """`text` is without them. Segment n is what stands after n of them."""

    def __init__(self, written: str) -> None:
        self.text = _SEQUENCE.sub("", written)
        self._sequences: list[str] = []
        self._places: list[int] = []  # in `text`
        self._states: list[_State] = [{}]
        taken = 0
        for found in _SEQUENCE.finditer(written):
            self._sequences.append(found[0])
            self._places.append(found.start() - taken)
            self._states.append(_after(self._states[-1], found[0]))
            taken += len(found[0])
        self._segment = self._written = 0  # in force; and how many have been written once

    def split_run(self, start: int, end: int, is_backward: bool) -> Iterator[tuple[str, int, int]]:
        """The parts of a run in the order in which they are shown, each after the sequences that it needs."""
        inner = dict.fromkeys(self._places[bisect_right(self._places, start) : bisect_left(self._places, end)])
        for first, last in list(pairwise([start, *inner, end]))[:: -1 if is_backward else 1]:
            yield self.to(first), first, last

    def to(self, index: int) -> str:
        """What gives the terminal the style of the character at this index."""
        segment, before = bisect_right(self._places, index), self._segment
        self._segment, unwritten = segment, self._sequences[self._written : segment]
        self._written = max(self._written, segment)
        # Where the text goes on as it was written, so do its sequences.
        if len(unwritten) == segment - before and len(set(self._places[before:segment])) < 2:
            return "".join(unwritten)
        others = [sequence for sequence in unwritten if not _STYLE.fullmatch(sequence)]
        return "".join([*others, *_change(self._states[before], self._states[segment])])

    def reset_style(self) -> str:
        """What ends the style in force, so that a line can stand alone."""
        before, self._segment = self._segment, 0
        return "".join(_change(self._states[before], {}))


def _change(old: _State, new: _State) -> Iterable[str]:
    if old == new:
        return ()
    ends = [_RESET] * bool(old.keys() - {_LINK}) + [_END_OF_LINK] * (_LINK in old)
    return [*ends, *new.values()]


def _after(state: _State, sequence: str) -> _State:
    if not (style := _STYLE.fullmatch(sequence)):
        return state
    state = dict(state)
    if style[1] is None:
        state.pop(_LINK, None)
        return state | {_LINK: sequence} if style[2] else state
    for parameter in _PARAMETER.findall(style[1]):
        code = int(re.split("[;:]", parameter)[0][-3:] or 0)
        if code == 0:
            state = {_LINK: state[_LINK]} if _LINK in state else {}
        elif code in _ENDS:
            state = {attribute: own for attribute, own in state.items() if attribute not in _ENDS[code]}
        else:
            attribute = {3: 38, 9: 38, 4: 48, 10: 48}.get(code // 10, code)
            state[attribute] = f"\x1b[{parameter}m"
    return state
