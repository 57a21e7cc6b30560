"""Describe the findings of one string in plain words, for `lint --text` and `explain`."""

import json
from collections.abc import Collection, Iterator

from ..bidi.classes import CONTROLS
from ..ucd import describe
from .findings import KINDS, TITLES, Finding, review_string
from .fixing import FixConstraints
from .problems import DisplayContext
from .trials import without_controls


def describe_findings(
    text: str, context: DisplayContext, kinds: Collection[str] = KINDS, strict: bool = False
) -> Iterator[str]:
    """Yield the lines to print: each finding, and then the fixed string. A correct string gives no lines.

    The lines may hold characters of the string, so the caller must escape them for the terminal.
    """
    findings = [finding for finding, _ in review_string(text, context, kinds, strict=strict).findings]
    for finding in findings:
        severity = "Fault" if finding.fault else "Advice"
        yield f"{severity}: {TITLES[finding.kind]} ({finding.kind}, at {finding.start}:{finding.end})."
        yield f"  {finding.message[0].upper()}{finding.message[1:]}."
        if finding.reason:
            yield f"  Not fixed: {finding.reason}."

    already_printed = {text}
    for heading, fixed_text in _fixes_by_heading(text, context, kinds, findings).items():
        if fixed_text and fixed_text not in already_printed:
            already_printed.add(fixed_text)
            yield f"{heading}:"
            yield from _describe_fix(text, fixed_text)


def _fixes_by_heading(
    text: str, context: DisplayContext, kinds: Collection[str], findings: list[Finding]
) -> dict[str, str | None]:
    """Return the fixed strings to offer, from the safest to the least safe. None means that there is no such fix."""
    fix_of_faults = _first_fix(findings, is_fault=True)
    advice_heading = "With the advice taken too" if fix_of_faults else "With the advice taken"
    fixes = {"Fixed": fix_of_faults, advice_heading: _first_fix(findings, is_fault=False)}
    if any(finding.reason for finding in findings):
        review = review_string(text, context, kinds, strict=True, constraints=FixConstraints(is_by_hand=True))
        heading = "By hand, if that order is wrong and nothing parses or copies the text"
        fixes[heading] = _first_fix([finding for finding, _ in review.findings], is_fault=True)
    return fixes


def _first_fix(findings: list[Finding], *, is_fault: bool) -> str | None:
    """Return the fix of the first fault that has one, or of the first such piece of advice."""
    return next((finding.fix for finding in findings if finding.fix and finding.fault == is_fault), None)


def _describe_fix(text: str, fixed_text: str) -> Iterator[str]:
    """Yield the fixed string in escapes, as it is written in a program, and what it changes."""
    yield f"  {json.dumps(fixed_text)}"
    for character in dict.fromkeys(fixed_text):
        if character in CONTROLS and fixed_text.count(character) > text.count(character):
            yield f"  It adds {describe(character)}."
    if without_controls(fixed_text) != without_controls(text):
        yield "  It retypes the brackets or the letters."
