"""Mending a message. A change is kept only if it is known to be safe, and the message is the better for it."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, count
from typing import NamedTuple, get_args

from ..bidi.classes import ALM, CONTROLS, LRM, RLM
from ..support.lazy import lazy
from . import libass, subtitles
from .candidate_fixes import FSI, remedies
from .formats.entries import Edit, apply_edits, edited_parts
from .problems import DisplayContext, Kind, Problem, problems_in
from .prose import Prose
from .side_effects import side_effect_of
from .string_syntax import VALUE, ParsedString
from .trials import first_strong

_ORDER = get_args(Kind)
_MOST_WORK = 1_000_000  # characters resolved: each problem takes a trial, and each trial a pass for each placeholder
_UNCERTAIN = "no change is certain to be right"
_RIGHT_TO_LEFT_WORD = re.compile(r"(?<![A-Za-z])[\u05d0-\u05f2\u0620-\u06d5]{2,}+(?![A-Za-z])")
_SEALED = "the file marks this part as not to be translated"

_Key = tuple[str, int]  # a problem's kind, and the identity of its first character


class FixConstraints(NamedTuple):
    """What the message's file allows."""

    lock: str | None = None  # why nothing may be changed
    sealed: frozenset[int] = frozenset()  # the characters that no change may touch
    has_copied_values: bool = False  # its placeholders may hold links or paths
    can_write: Callable[[str], bool] = lambda _: True
    is_by_hand: bool = False  # a person will judge the change, so it need not be certain or safe


class Mended(NamedTuple):
    text: str
    edits: list[Edit]  # to the original
    reasons: dict[_Key, str]  # for each problem that is left, by its kind and start


class _Draft:
    """A message whose characters keep their identity through edits: their first index, or a negative number."""

    def __init__(self, text: str, identities: list[int], context: DisplayContext, rules: FixConstraints) -> None:
        self.text, self.identities, self.context, self.rules = text, identities, context, rules
        self.message = ParsedString(text)
        self.problems: dict[_Key, Problem] = {
            (problem.flaw.kind, identities[problem.start]): problem for problem in problems_in(self.message, context)
        }

    @lazy
    def prose(self) -> Prose:
        return Prose(self.message, self.context.is_subtitle, self.rules.has_copied_values)

    def edited(self, edits: list[Edit], new: Iterator[int]) -> "_Draft":
        new_identities = [(start, end, [next(new) for _ in added]) for start, end, added in edits]
        identities = list(chain.from_iterable(edited_parts(self.identities, new_identities)))
        return _Draft(apply_edits(self.text, edits), identities, self.context, self.rules)

    @lazy
    def typed_controls(self) -> set[str]:
        """The direction controls that the translator has placed, as characters or as entities."""
        return {
            character
            for passage in self.message.passages()
            for character, start in zip(passage.shown, passage.starts)
            if character in CONTROLS and self.identities[start] >= 0 and self.text[start] != "<"
        }


def mend(text: str, context: DisplayContext, is_wanted: Callable[[Problem], bool], rules: FixConstraints) -> Mended:
    """Mends the wanted problems until none is left that can be, so that a second run changes nothing."""
    draft = _Draft(text, list(range(len(text))), context, rules)
    lock = rules.lock
    passages = [passage.shown for passage in draft.message.passages()]
    if len(draft.problems) * sum(len(shown) * (1 + shown.count(VALUE)) for shown in passages) > _MOST_WORK:
        lock = lock or "the string is too long, and has too many findings"
    new = count(-1, -1)
    while True:
        reasons: dict[_Key, str] = {}
        for key in sorted(draft.problems, key=lambda key: _ORDER.index(key[0])):
            outcome = lock or (_attempt(draft, key, new) if is_wanted(draft.problems[key]) else _UNCERTAIN)
            if isinstance(outcome, _Draft):
                draft = outcome
                break
            reasons[key] = outcome
        else:
            return Mended(draft.text, list(_edits(draft, len(text))), reasons)


def _attempt(draft: _Draft, key: _Key, new: Iterator[int]) -> _Draft | str:
    """The message without this problem, or the reason why it stays."""
    problem, rules = draft.problems[key], draft.rules
    if key[0] == "missing":
        return "it needs another font"
    if not rules.is_by_hand and (reason := _reason_to_leave(draft, problem)):
        return reason
    candidates = remedies(problem, draft.text)
    if draft.context.is_subtitle and key[0] != "wrong-encoding":
        candidates = subtitles.with_marks_at_the_ends(candidates, problem.passage)
    reasons = []
    for edits in candidates:
        if not rules.is_by_hand and (reason := _danger(draft, problem, edits)):
            reasons.append(reason)
        elif not rules.can_write("".join(added for _, _, added in edits)):
            reasons.append("the file's encoding lacks the control that it needs; save it as UTF-8")
        elif _is_better(trial := draft.edited(edits, new), draft, key):
            if not (reason := None if rules.is_by_hand else _harm(trial, draft, problem)):
                return trial
            reasons.append(reason)
    return next(iter(reasons), None) or draft.prose.reason_within(problem.start, problem.end) or _UNCERTAIN


def _reason_to_leave(draft: _Draft, problem: Problem) -> str | None:
    """Return why no change is even tried."""
    if problem.flaw.kind == "wrong-encoding":  # the misread letters look like signs, so it cannot be judged as prose
        return problem.flaw.doubt
    return draft.prose.lock or problem.flaw.doubt or _was_ordered_by_hand(draft, problem) or _turns_line(draft, problem)


def _was_ordered_by_hand(draft: _Draft, problem: Problem) -> str | None:
    """A translator who has placed a control has seen the result, so mere advice does not overrule it."""
    if not problem.flaw.is_advice:
        return None
    controls = draft.typed_controls
    if problem.flaw.kind in ("unterminated", "stray"):  # these are about a control, so only a mark tells anything
        controls = controls & {LRM, RLM, ALM}
    return "the translator has placed a direction control in it, so its order may be meant" if controls else None


def _turns_line(draft: _Draft, problem: Problem) -> str | None:
    """A program may read a line's start. And what cannot be mended in it may be shown well only as it is now."""
    if problem.flaw.kind != "base-direction":
        return None
    if any(own.number == problem.number and own.flaw.kind == "scrambled" for own in draft.problems.values()):
        return "a part of it is shown well only while the line is taken for left-to-right"
    if not _RIGHT_TO_LEFT_WORD.search(problem.passage.shown):
        return "it has no whole right-to-left word, so it may be a pattern or a name"
    return draft.prose.reason_within(problem.passage.starts[0], problem.passage.ends[-1])


def _danger(draft: _Draft, problem: Problem, edits: list[Edit]) -> str | None:
    for start, end, _ in edits:
        if not draft.rules.sealed.isdisjoint(draft.identities[max(start - 1, 0) : end + 1]):
            return _SEALED
    if problem.flaw.kind == "wrong-encoding":
        return None
    return draft.prose.reason_against(edits, is_retyping=problem.flaw.kind in ("reversed", "same-way"))


def _harm(trial: _Draft, draft: _Draft, problem: Problem) -> str | None:
    """What only the result shows."""
    if problem.flaw.kind in ("stray", "preshaped") and trial.prose.outline() != draft.prose.outline():
        return "a program would read the changed text differently"
    passages = list(trial.message.passages())
    if problem.flaw.kind == "wrong-encoding":
        if not draft.context.is_subtitle:
            return None
        is_safe = not draft.context.is_letter_spaced and all(libass.keeps_words(line, trial.text) for line in passages)
        return None if is_safe else subtitles.ONE_WAY
    if problem.number >= len(passages):  # the line held nothing but the control that was removed
        return None
    changed = passages[problem.number]
    if draft.context.is_subtitle and (reason := subtitles.reason_against(problem, draft.text, changed, trial.text)):
        return reason
    return side_effect_of(problem, changed.shown)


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
