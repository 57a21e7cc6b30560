"""Mending a message. A change is kept only if the message, resolved again, is the better for it."""

from collections.abc import Callable, Collection, Iterator
from itertools import count
from typing import NamedTuple, get_args

from .formats import Edit
from .messages import VALUE, Message
from .problems import Context, Kind, Problem, problems_in
from .remedies import FSI, remedies
from .trials import first_strong

_ORDER = get_args(Kind)
_MOST_WORK = 1_000_000  # characters resolved: each problem takes a trial, and each trial a pass for each placeholder

_Key = tuple[str, int]  # a problem's kind, and the identity of its first character


class Mended(NamedTuple):
    text: str
    edits: list[Edit]  # to the original
    solved: set[_Key]  # the kind and start of each problem that is gone


class _Draft:
    """A message whose characters keep their identity through edits: their first index, or a negative number."""

    def __init__(self, text: str, identities: list[int], context: Context) -> None:
        self.text, self.identities, self.context = text, identities, context
        self.message = Message(text)
        self.problems: dict[_Key, Problem] = {
            (problem.flaw.kind, identities[problem.start]): problem for problem in problems_in(self.message, context)
        }

    def edited(self, edits: list[Edit], new: Iterator[int]) -> "_Draft":
        text, identities = self.text, list(self.identities)
        for start, end, added in reversed(edits):
            text = text[:start] + added + text[end:]
            identities[start:end] = [next(new) for _ in added]
        return _Draft(text, identities, self.context)


def mend(text: str, context: Context, kinds: Collection[str], can_write: Callable[[str], bool] | None = None) -> Mended:
    """Mends the problems of these kinds until none is left that can be, so that a second run changes nothing."""
    original = draft = _Draft(text, list(range(len(text))), context)
    new = count(-1, -1)
    passages = [passage.shown for passage in original.message.passages()]
    if len(original.problems) * sum(len(shown) * (1 + shown.count(VALUE)) for shown in passages) <= _MOST_WORK:
        while better := _improved(draft, kinds, can_write, new):
            draft = better
    return Mended(draft.text, list(_edits(draft, len(text))), original.problems.keys() - draft.problems.keys())


def _improved(
    draft: _Draft, kinds: Collection[str], can_write: Callable[[str], bool] | None, new: Iterator[int]
) -> _Draft | None:
    for key in sorted(draft.problems, key=lambda key: _ORDER.index(key[0])):
        for edits in remedies(draft.problems[key], draft.text) if key[0] in kinds else ():
            if can_write is None or can_write("".join(added for _, _, added in edits)):
                trial = draft.edited(edits, new)
                if _is_better(trial, draft, key):
                    return trial
    return None


def _is_better(trial: _Draft, draft: _Draft, key: _Key) -> bool:
    kind = key[0]
    if key in trial.problems or trial.message.syntax() != draft.message.syntax():
        return False
    arisen = {own for own, _ in trial.problems.keys() - draft.problems.keys()}
    if kind in ("scrambled", "same-way") and len(trial.text) > len(draft.text):
        return arisen <= {"placeholder"} and _keeps_direction(trial, draft)
    if kind == "base-direction" and draft.context.direction == "auto":  # the line turns round, with all in it
        return arisen <= {"scrambled", "same-way", "placeholder"}
    if kind == "placeholder" and trial.text.count(FSI) > draft.text.count(FSI):  # the next may come first now
        return arisen <= {"placeholder", "base-direction"}
    # It may bring to light only what is mended later, so that mending comes to an end.
    return all(_ORDER.index(own) > _ORDER.index(kind) for own in arisen)


def _keeps_direction(trial: _Draft, draft: _Draft) -> bool:
    """A mark at the start of a line must not mislead first-strong detection."""
    for before, after in zip(draft.message.passages(), trial.message.passages()):
        was, now = first_strong(before.shown), first_strong(after.shown)
        if was != now and (now == "ltr" if draft.context.direction == "rtl" else "rtl" in (was, now)):
            return False
    return True


def _edits(draft: _Draft, length: int) -> Iterator[Edit]:
    done, added = 0, ""
    for identity, character in zip([*draft.identities, length], draft.text + " "):
        if identity < 0:
            added += character
            continue
        if added or identity > done:
            yield done, identity, added
        done, added = identity + 1, ""
