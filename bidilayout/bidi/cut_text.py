"""Keep the explicit controls of a text properly nested when an ellipsis replaces a part of it."""

from typing import NamedTuple

from .classes import CONTROL_CHARACTER, FSI, LRI, PDI, RLI
from .paragraph import SEPARATORS, paragraphs
from .plain import ControlNesting, closing_controls


class CutControls(NamedTuple):
    """The controls to add to a line that consists of a head, an ellipsis and a tail."""

    before_ellipsis: str  # these close the controls that are open at the end of the head
    after_ellipsis: str  # these repeat the controls that are open at the start of the tail
    at_end: str  # these close the controls that are still open at the end of the tail


def controls_for_cut(text: str, head: range, tail: range) -> CutControls:
    """Return the controls for a line that shows two ranges of a text. Either range may be empty.

    An isolate that holds both the end of the head and the start of the tail stays open, and holds the ellipsis too.
    Two different ones are closed and opened: "RLI a b PDI LRI c d PDI" may become "RLI a PDI … LRI d PDI".
    """
    open_after_head = _open_controls(text, head.start, head.stop)
    if not tail:
        return CutControls(closing_controls(text, open_after_head), "", "")
    paragraph_start = max(text.rfind(separator, 0, tail.start) for separator in SEPARATORS) + 1
    open_before_tail = _open_controls(text, paragraph_start, tail.start)
    # Both lists go from the outermost control inward, so the controls that they share come first.
    shared_count = sum(first == second for first, second in zip(open_after_head, open_before_tail))
    return CutControls(
        before_ellipsis=closing_controls(text, open_after_head[shared_count:]),
        after_ellipsis="".join(_opening_control(text, index) for index in open_before_tail[shared_count:]),
        at_end=closing_controls(text, _open_controls(text, paragraph_start, tail.stop)),
    )


def _open_controls(text: str, start: int, end: int) -> list[int]:
    """Return the indices of the controls that a range opens and does not close, from the outermost on."""
    return [start + offset for offset in ControlNesting(text[start:end]).open]


def _opening_control(text: str, index: int) -> str:
    """Return the control at `index`. An FSI becomes an LRI or an RLI, since the letter that decides may be cut off."""
    if text[index] != CONTROL_CHARACTER[FSI]:
        return text[index]
    following = text[index + 1 :]
    # Without the FSI, its PDI closes nothing. So the first such PDI is where the isolate ends.
    closers = (offset for offset in ControlNesting(following).stray if following[offset] == CONTROL_CHARACTER[PDI])
    content = following[: next(closers, None)]
    return CONTROL_CHARACTER[RLI if content and paragraphs(content)[0].level else LRI]
