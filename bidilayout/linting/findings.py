"""The findings of one string."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple, get_args

from ..bidi.paragraph import DIRECTIONS, Direction
from ..request.options import resolve_options
from ..support import validate
from ..typefaces import Font, FontSource
from .mending import Mended, mend
from .messages import Message
from .problems import ADVICE, Context, Kind, Problem, problems_in

KINDS: tuple[Kind, ...] = get_args(Kind)


class Finding(NamedTuple):
    """Something wrong with `text[start:end]`. The kinds are listed in docs/lint.md."""

    kind: Kind
    fault: bool
    start: int
    end: int
    message: str
    fix: str | None  # the whole text, with this and its faults mended


def lint(
    text: str, direction: Direction = "auto", font: FontSource | Sequence[FontSource] | None = None
) -> list[Finding]:
    """What will be shown wrongly of a string that may hold placeholders and markup, in the order of the text."""
    validate.text("text", text)
    context = Context(validate.choice("direction", direction, DIRECTIONS), fonts_of(font))
    return [finding for finding, _ in review(text, context).findings]


def fonts_of(font: object) -> Sequence[Font]:
    return () if font is None else resolve_options({"font": font}).setting.fonts.given


class Review(NamedTuple):
    findings: list[tuple[Finding, Problem]]
    mended: Mended | None  # of its faults


def review(
    text: str,
    context: Context,
    kinds: Collection[str] = KINDS,
    strict: bool = False,
    can_write: Callable[[str], bool] | None = None,
) -> Review:
    problems = [problem for problem in problems_in(Message(text), context) if problem.flaw.kind in kinds]
    faults = {kind for kind in kinds if strict or kind not in ADVICE}
    mended: dict[bool, Mended] = {}  # of its faults, and of all
    findings = []
    for problem in problems:
        kind, _, message, _ = problem.flaw
        is_fault = kind in faults
        if is_fault not in mended:
            mended[is_fault] = mend(text, context, faults if is_fault else kinds, can_write)
        fix = mended[is_fault].text if (kind, problem.start) in mended[is_fault].solved else None
        findings.append((Finding(kind, is_fault, problem.start, problem.end, message, fix), problem))
    return Review(findings, mended.get(True))
