"""Check one string, and give each of its problems as a `Finding` with a fix. The public `lint()` is defined here."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple, get_args

from ..bidi.paragraph import DIRECTIONS, Direction
from ..request.options import resolve_options
from ..support import validate
from ..typefaces import Font, FontSource
from .fixing import FixConstraints, FixResult, fix_string
from .problems import DisplayContext, FindingKind, Problem, find_problems
from .string_syntax import ParsedString

KINDS: tuple[FindingKind, ...] = get_args(FindingKind)
TITLES = {
    "wrong-encoding": "The text was read in the wrong encoding",
    "reversed": "The brackets face outwards",
    "same-way": "Both brackets face the same way",
    "unterminated": "An invisible direction control is never closed",
    "stray": "An invisible direction control closes nothing",
    "scrambled": "Parts of a number, name or path change places",
    "preshaped": "The text is not stored as it is typed",
    "missing": "The font lacks a character",
    "base-direction": "The line may be taken for left-to-right",
    "placeholder": "A value may reorder the text around it",
    "punctuation-first": "The subtitles have their punctuation stored first",
}


class _FindingFields(NamedTuple):
    kind: FindingKind
    fault: bool  # false if the finding is only advice
    start: int
    end: int
    message: str
    fix: str | None  # the whole text, with this finding and the text's faults fixed


class Finding(_FindingFields):
    """Something that is wrong with `text[start:end]`. `lint` returns a list of these.

    Attributes:
        kind: What is wrong. It is one of these words:
            "reversed": A closing bracket is typed first.
            "same-way": Both brackets of a pair face the same way.
            "unterminated": An embedding, an override or an isolate is never closed.
            "stray": A direction control closes nothing.
            "scrambled": The parts of a number, a name, a path or a link change places.
            "preshaped": The text is stored as presentation forms, or in visual order.
            "wrong-encoding": The text was read in the wrong encoding.
            "missing": The font lacks a character.
            "base-direction": A right-to-left line would be taken for left-to-right.
            "placeholder": A placeholder's value could reorder the text around it.
            "punctuation-first": A subtitle is written for old players.
        fault: True for a fault, and False if the finding is only advice.
        start: The index of the first character that is concerned.
        end: The index after the last character that is concerned.
        message: An explanation for people.
        fix: The whole text, with this finding and the text's faults fixed, or None if there is no fix.
        reason: Why there is no fix, or None. It is not one of the six items of the tuple.
    """

    # Why there is no fix. This is not a field of the tuple, so that a finding always unpacks into six values.
    reason: str | None = None

    def to_dict(self) -> dict[str, Any]:
        """Return the fields and `reason` as a dictionary."""
        return self._asdict() | {"reason": self.reason}


def lint(
    text: str, direction: Direction = "auto", font: FontSource | Sequence[FontSource] | None = None
) -> list[Finding]:
    """Find what will be displayed wrongly in a string, by any program that follows the bidi algorithm.

    Args:
        text: The string. It may hold placeholders and markup.
        direction: The direction in which it is displayed: "ltr", "rtl", or "auto" for its first strong character.
            Give "rtl" for a string of a right-to-left interface. Default: "auto".
        font: A font, or a list of fonts, whose missing characters are reported too. Default: None.

    Returns:
        A list of `Finding` objects in the order of the text. It is empty if nothing is wrong.

    Raises:
        FontError: The font cannot be found or read.
        InvalidTypeError: An argument has the wrong type.
        InvalidValueError: An argument has a value that cannot be used.

    Example:
        >>> import bidilayout as bl
        >>> text = "קורס C++ למתחילים"
        >>> [(finding.kind, text[finding.start : finding.end]) for finding in bl.lint(text)]
        [('scrambled', 'C++')]
    """
    validate.text("text", text)
    context = DisplayContext(validate.choice("direction", direction, DIRECTIONS), load_fonts(font))
    return [finding for finding, _ in review_string(text, context).findings]


def load_fonts(font: object) -> Sequence[Font]:
    """Return the fonts that a value of the option `font` names, without fallback fonts."""
    if font is None:
        return ()
    return resolve_options({"font": font}).style.fonts.requested


class StringReview(NamedTuple):
    """The result of checking one string."""

    findings: list[tuple[Finding, Problem]]  # each finding, with the problem that it was made from
    fix_of_faults: FixResult | None  # None if the string has no fault


def review_string(
    text: str,
    context: DisplayContext,
    kinds: Collection[str] = KINDS,
    strict: bool = False,
    constraints: FixConstraints | None = None,
) -> StringReview:
    """Find the problems of these kinds in a string, and try to fix them. With `strict`, advice counts as a fault."""

    def is_reported(problem: Problem) -> bool:
        return problem.flaw.kind in kinds

    def is_fault(problem: Problem) -> bool:
        return is_reported(problem) and (strict or not problem.flaw.is_advice)

    problems = [problem for problem in find_problems(ParsedString(text), context) if is_reported(problem)]
    constraints = constraints or FixConstraints()
    # The fix of a fault changes only faults. The fix of a piece of advice changes everything that is reported.
    fix_of_faults = None
    fix_of_all = None
    findings = []
    for problem in problems:
        if is_fault(problem):
            fix_of_faults = fix_of_faults or fix_string(text, context, is_fault, constraints)
            result = fix_of_faults
        else:
            fix_of_all = fix_of_all or fix_string(text, context, is_reported, constraints)
            result = fix_of_all
        reason = result.reason_for_leaving(problem)
        finding = make_finding(problem, is_fault=is_fault(problem), fix=None if reason else result.text, reason=reason)
        findings.append((finding, problem))
    return StringReview(findings, fix_of_faults)


def make_finding(problem: Problem, *, is_fault: bool, fix: str | None, reason: str | None) -> Finding:
    """Return the public form of a problem. `reason` says why it has no fix."""
    flaw = problem.flaw
    finding = Finding(flaw.kind, fault=is_fault, start=problem.start, end=problem.end, message=flaw.message, fix=fix)
    finding.reason = reason
    return finding
