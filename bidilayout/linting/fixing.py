"""Fix the problems of one string. A change is kept only if it improves the string, and is known to be safe.

The problems are fixed one at a time. For each, candidate_fixes.py proposes edits. A candidate is checked for safety,
and is applied to a trial version of the string, in which the problems are then found again. The first candidate that
removes its problem and does no harm is kept. Every problem that stays gets a reason, which the user is shown.
Safety is checked at three moments: before any candidate is made (`_reason_not_to_try`), for the places that one edits
(`_reason_against_edits`), and for the edited string (`_reason_against_result`). If a person will judge the change, as
with `lint --text`, these checks are left out. `FindingKind` in problems.py explains each kind of problem.

Edits shift the indices of characters. To recognise a problem after an edit, each character therefore has an id: its
index in the original string, or a negative number if an edit has inserted it.

A *passage* is one paragraph of a string as its user sees it, without the markup (see string_syntax.py).
"""

import re
from collections.abc import Callable, Iterator
from itertools import chain, count
from typing import NamedTuple, get_args

from ..bidi.classes import ALM, CONTROLS, LRM, RLM
from ..support.lazy import lazy
from . import libass, subtitles
from .candidate_fixes import candidate_fixes
from .formats.entries import Edit, apply_edits, edited_parts
from .problems import DisplayContext, FindingKind, Problem, find_problems
from .prose import ProseAnalysis
from .side_effects import find_side_effect
from .string_syntax import FSI, PLACEHOLDER, ParsedString
from .trials import first_strong_direction

_FIXING_ORDER = get_args(FindingKind)  # It lists the kinds in the order in which they must be fixed.
_MAX_RESOLVED_CHARACTERS = 1_000_000  # for one string, so that a huge one cannot take minutes
NO_CERTAIN_FIX = "no change is certain to be right"
# Two or more Hebrew or Arabic letters that touch no Latin letter.
# Matches "a \u05d0\u05d1", but not "a\u05d0\u05d1".
_RIGHT_TO_LEFT_WORD = re.compile(r"(?<![A-Za-z])[\u05d0-\u05f2\u0620-\u06d5]{2,}+(?![A-Za-z])")


class _ProblemId(NamedTuple):
    """What identifies a problem in every version of a string."""

    kind: str
    first_character_id: int


class FixConstraints(NamedTuple):
    """The limits that a string's file puts on a fix."""

    lock_reason: str | None = None  # why nothing may be changed
    protected_indices: frozenset[int] = frozenset()  # the characters that no change may touch
    has_copied_values: bool = False  # the placeholders may hold links or paths, which a reader copies
    may_have_slots: bool = False  # a placeholder such as %1 may stand for an input field, as in Scratch
    can_write: Callable[[str], bool] = lambda _: True  # tells whether the file's encoding can hold a text
    is_by_hand: bool = False  # a person will judge the change, so it need not be certain or safe


class FixResult(NamedTuple):
    """A string after all the fixes that were possible."""

    text: str
    edits: list[Edit]  # these make `text` from the original string
    reasons: dict[_ProblemId, str]  # why each remaining problem was not fixed

    def reason_for_leaving(self, problem: Problem) -> str | None:
        """Return why a problem of the original string was not fixed, or None if it was."""
        return self.reasons.get(_ProblemId(problem.flaw.kind, problem.start))


class _StringVersion:
    """The string after some edits, with the id of each character, and the problems that it has now."""

    def __init__(
        self, text: str, character_ids: list[int], context: DisplayContext, constraints: FixConstraints
    ) -> None:
        self.text = text
        self.character_ids = character_ids
        self.context = context
        self.constraints = constraints
        self.parsed = ParsedString(text)
        self.problems = {
            _ProblemId(problem.flaw.kind, character_ids[problem.start]): problem
            for problem in find_problems(self.parsed, context)
        }

    @lazy
    def prose(self) -> ProseAnalysis:
        return ProseAnalysis(
            self.parsed,
            is_subtitle=self.context.is_subtitle,
            has_copied_values=self.constraints.has_copied_values,
            may_have_slots=self.constraints.may_have_slots,
        )

    @lazy
    def typed_controls(self) -> set[str]:
        """The direction controls that the translator has placed, as characters or as entities, but not as tags."""
        return {
            character
            for passage in self.parsed.passages()
            for character, start in zip(passage.text, passage.starts)
            if character in CONTROLS and self.character_ids[start] >= 0 and self.text[start] != "<"
        }

    def edited(self, edits: list[Edit], unused_ids: Iterator[int]) -> "_StringVersion":
        """Return the version that these edits make. Each inserted character takes an id from `unused_ids`."""
        id_edits = [(edit.start, edit.end, [next(unused_ids) for _ in edit.replacement]) for edit in edits]
        character_ids = list(chain.from_iterable(edited_parts(self.character_ids, id_edits)))
        return _StringVersion(apply_edits(self.text, edits), character_ids, self.context, self.constraints)


def fix_string(
    text: str, context: DisplayContext, should_fix: Callable[[Problem], bool], constraints: FixConstraints
) -> FixResult:
    """Fix the problems that `should_fix` selects, until no more can be fixed. So a second run changes nothing."""
    current = _StringVersion(text, list(range(len(text))), context, constraints)
    lock_reason = constraints.lock_reason
    if not lock_reason and _estimate_resolved_characters(current) > _MAX_RESOLVED_CHARACTERS:
        lock_reason = "the string is too long, and has too many findings"
    unused_ids = count(start=-1, step=-1)
    while True:
        reasons: dict[_ProblemId, str] = {}
        for problem_id in sorted(current.problems, key=lambda problem_id: _FIXING_ORDER.index(problem_id.kind)):
            if lock_reason:
                reasons[problem_id] = lock_reason
            elif not should_fix(current.problems[problem_id]):
                reasons[problem_id] = NO_CERTAIN_FIX
            else:
                outcome = _try_to_fix(current, problem_id, unused_ids)
                if isinstance(outcome, _StringVersion):
                    current = outcome
                    break  # start again with the problems of the new version
                reasons[problem_id] = outcome
        else:  # no problem could be fixed in this round
            return FixResult(current.text, list(_edits_from_original(current, len(text))), reasons)


def _estimate_resolved_characters(version: _StringVersion) -> int:
    """Estimate the work of fixing: each problem takes a trial, and each trial a pass for each placeholder."""
    texts = [passage.text for passage in version.parsed.passages()]
    return len(version.problems) * sum(len(text) * (1 + text.count(PLACEHOLDER)) for text in texts)


def _try_to_fix(current: _StringVersion, problem_id: _ProblemId, unused_ids: Iterator[int]) -> _StringVersion | str:
    """Return a version of the string without this problem, or the reason why the problem stays."""
    problem = current.problems[problem_id]
    must_be_safe = not current.constraints.is_by_hand
    if problem_id.kind == "missing":
        return "it needs another font"
    if must_be_safe and (reason := _reason_not_to_try(current, problem)):
        return reason

    candidates = candidate_fixes(problem, current.text)
    if current.context.is_subtitle and problem_id.kind != "wrong-encoding":
        candidates = subtitles.with_marks_at_the_ends(candidates, problem.passage)
    rejections = []
    for edits in candidates:
        if must_be_safe and (reason := _reason_against_edits(current, problem, edits)):
            rejections.append(reason)
            continue
        if not current.constraints.can_write("".join(edit.replacement for edit in edits)):
            rejections.append("the file's encoding lacks the control that it needs; save it as UTF-8")
            continue
        trial = current.edited(edits, unused_ids)
        if not _is_improvement(trial, current, problem_id):
            continue
        if must_be_safe and (reason := _reason_against_result(trial, current, problem)):
            rejections.append(reason)
            continue
        return trial
    if rejections:
        return rejections[0]
    return current.prose.why_not_prose(problem.start, problem.end) or NO_CERTAIN_FIX


def _reason_not_to_try(current: _StringVersion, problem: Problem) -> str | None:
    """Return why no change is even tried, or None."""
    if problem.flaw.kind == "wrong-encoding":  # the misread letters look like signs, so it cannot be judged as prose
        return problem.flaw.doubt
    return (
        current.prose.lock_reason
        or problem.flaw.doubt
        or _reason_from_typed_controls(current, problem)
        or _reason_to_keep_base_direction(current, problem)
    )


def _reason_from_typed_controls(current: _StringVersion, problem: Problem) -> str | None:
    """Return a reason not to follow advice if the translator has placed a control, and so has seen the result."""
    if not problem.flaw.is_advice:
        return None
    controls = current.typed_controls
    if problem.flaw.kind in ("unterminated", "stray"):
        # The unpaired control is itself the problem, so it is no sign of care. Only a direction mark is one.
        controls = controls & {LRM, RLM, ALM}
    return "the translator has placed a direction control in it, so its order may be meant" if controls else None


def _reason_to_keep_base_direction(current: _StringVersion, problem: Problem) -> str | None:
    """Return why no RLM should be put at the start of a line that has a "base-direction" problem, or None.

    A program may read the start of the line. Also, a token that could not be fixed may look right only as long as the
    line runs from left to right.
    """
    if problem.flaw.kind != "base-direction":
        return None
    for other in current.problems.values():
        if other.passage_number == problem.passage_number and other.flaw.kind == "scrambled":
            return "a part of it is shown well only while the line is taken for left-to-right"
    if not _RIGHT_TO_LEFT_WORD.search(problem.passage.text):
        return "it has no whole right-to-left word, so it may be a pattern or a name"
    return current.prose.why_not_prose(problem.passage.starts[0], problem.passage.ends[-1])


def _reason_against_edits(current: _StringVersion, problem: Problem, edits: list[Edit]) -> str | None:
    """Return why the string must not be changed at the places of these edits, or None."""
    for edit in edits:
        touched_ids = current.character_ids[max(edit.start - 1, 0) : edit.end + 1]
        if not current.constraints.protected_indices.isdisjoint(touched_ids):
            return "the file marks this part as not to be translated"
    if problem.flaw.kind == "wrong-encoding":
        return None
    return current.prose.why_unsafe(edits, replaces_brackets=problem.flaw.is_about_brackets)


def _reason_against_result(trial: _StringVersion, current: _StringVersion, problem: Problem) -> str | None:
    """Return the harm that shows only once the edits are made, or None."""
    kind = problem.flaw.kind
    context = current.context
    if kind in ("stray", "preshaped") and trial.prose.syntax_fingerprint() != current.prose.syntax_fingerprint():
        return "a program would read the changed text differently"
    passages = list(trial.parsed.passages())
    if kind == "wrong-encoding":
        if not context.is_subtitle:
            return None
        is_safe = not context.is_letter_spaced and all(libass.keeps_word_order(line, trial.text) for line in passages)
        return None if is_safe else subtitles.PLAYERS_WOULD_DIFFER
    if problem.passage_number >= len(passages):  # the line held nothing but the control that was removed
        return None
    changed = passages[problem.passage_number]
    if context.is_subtitle and (reason := subtitles.reason_against_change(problem, current.text, changed, trial.text)):
        return reason
    return find_side_effect(problem, changed.text)


def _is_improvement(trial: _StringVersion, current: _StringVersion, problem_id: _ProblemId) -> bool:
    """Tell whether the trial has lost the problem, has kept its syntax, and has gained only acceptable problems."""
    if problem_id in trial.problems or trial.parsed.syntax() != current.parsed.syntax():
        return False
    kind = problem_id.kind
    new_kinds = {new_id.kind for new_id in trial.problems.keys() - current.problems.keys()}
    adds_controls = len(trial.text) > len(current.text)
    if kind in ("scrambled", "same-way") and adds_controls:
        # A new control may change what stands beside a placeholder. That problem is fixed in a later round.
        return new_kinds <= {"placeholder"} and _keeps_first_strong_direction(trial, current)
    if kind == "base-direction" and current.context.direction == "auto":
        # The whole line changes its direction, which affects everything in it.
        return new_kinds <= {"scrambled", "same-way", "placeholder"}
    if kind == "placeholder" and trial.text.count(FSI) > current.text.count(FSI):
        # First-strong detection skips the new isolate, so the next placeholder or word may now decide the direction.
        return new_kinds <= {"placeholder", "base-direction"}
    # Any other fix may reveal only kinds that are fixed later, so that fixing comes to an end.
    return all(_FIXING_ORDER.index(new_kind) > _FIXING_ORDER.index(kind) for new_kind in new_kinds)


def _keeps_first_strong_direction(trial: _StringVersion, current: _StringVersion) -> bool:
    """Tell whether first-strong detection still works, since a mark at the start of a line can mislead it."""
    for old_passage, new_passage in zip(current.parsed.passages(), trial.parsed.passages()):
        old_direction = first_strong_direction(old_passage.text)
        new_direction = first_strong_direction(new_passage.text)
        if old_direction == new_direction:
            continue
        if current.context.direction == "rtl":
            is_misleading = new_direction == "ltr"
        else:
            is_misleading = "rtl" in (old_direction, new_direction)
        if is_misleading:
            return False
    return True


def _edits_from_original(version: _StringVersion, original_length: int) -> Iterator[Edit]:
    """Yield the edits that make this version from the original string."""
    next_original = 0  # the index of the first original character that is not yet accounted for
    inserted = ""
    for character_id, character in zip(version.character_ids, version.text):
        if character_id < 0:
            inserted += character
            continue
        if inserted or character_id > next_original:  # characters were inserted or deleted before this one
            yield Edit(next_original, character_id, inserted)
        next_original = character_id + 1
        inserted = ""
    if inserted or original_length > next_original:
        yield Edit(next_original, original_length, inserted)
