"""The findings of one string."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple, get_args

from ..bidi.paragraph import DIRECTIONS, Direction
from ..request.options import resolve_options
from ..support import validate
from ..typefaces import Font, FontSource
from .fixing import FixConstraints, Mended, mend
from .problems import DisplayContext, Kind, Problem, problems_in
from .string_syntax import ParsedString

KINDS: tuple[Kind, ...] = get_args(Kind)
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


class _Fields(NamedTuple):
    kind: Kind
    fault: bool
    start: int
    end: int
    message: str
    fix: str | None  # the whole text, with this and its faults mended


class Finding(_Fields):
    """Something wrong with `text[start:end]`. The kinds are listed in docs/lint.md."""

    reason: str | None = None  # why there is no fix; not a field, so that a finding still unpacks into six

    def to_dict(self) -> dict[str, Any]:
        return self._asdict() | {"reason": self.reason}


def lint(
    text: str, direction: Direction = "auto", font: FontSource | Sequence[FontSource] | None = None
) -> list[Finding]:
    """What will be shown wrongly of a string that may hold placeholders and markup, in the order of the text."""
    validate.text("text", text)
    context = DisplayContext(validate.choice("direction", direction, DIRECTIONS), load_fonts(font))
    return [finding for finding, _ in review_string(text, context).findings]


def load_fonts(font: object) -> Sequence[Font]:
    return () if font is None else resolve_options({"font": font}).style.fonts.requested


class Review(NamedTuple):
    findings: list[tuple[Finding, Problem]]
    mended: Mended | None  # of its faults


def review_string(
    text: str,
    context: DisplayContext,
    kinds: Collection[str] = KINDS,
    strict: bool = False,
    rules: FixConstraints | None = None,
) -> Review:
    def is_listed(problem: Problem) -> bool:
        return problem.flaw.kind in kinds

    def is_fault(problem: Problem) -> bool:
        return is_listed(problem) and (strict or not problem.flaw.is_advice)

    mended: dict[bool, Mended] = {}  # of its faults, and of all
    findings = []
    for problem in filter(is_listed, problems_in(ParsedString(text), context)):
        if (fault := is_fault(problem)) not in mended:
            mended[fault] = mend(text, context, is_fault if fault else is_listed, rules or FixConstraints())
        reason = mended[fault].reasons.get((problem.flaw.kind, problem.start))
        findings.append((finding_of(problem, fault, None if reason else mended[fault].text, reason), problem))
    return Review(findings, mended.get(True))


def finding_of(problem: Problem, is_fault: bool, fix: str | None, reason: str | None) -> Finding:
    finding = Finding(problem.flaw.kind, is_fault, problem.start, problem.end, problem.flaw.message, fix)
    finding.reason = reason
    return finding
