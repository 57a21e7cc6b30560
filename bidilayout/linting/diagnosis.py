"""The findings of one string, in plain words, with the mended string as it is written in a program."""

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
    """Lines to print; none for a sound string. They may hold the string's own characters."""
    findings = [finding for finding, _ in review_string(text, context, kinds, strict).findings]
    for finding in findings:
        place = f"{finding.kind}, at {finding.start}:{finding.end}"
        yield f"{'Fault' if finding.fault else 'Advice'}: {TITLES[finding.kind]} ({place})."
        yield f"  {finding.message[0].upper()}{finding.message[1:]}."
        if finding.reason:
            yield f"  Not mended: {finding.reason}."
    of_faults = _fix(findings, is_fault=True)
    offers = {"Mended": of_faults, "With the advice taken" + " too" * bool(of_faults): _fix(findings, is_fault=False)}
    if any(finding.reason for finding in findings):
        by_hand = [
            finding
            for finding, _ in review_string(text, context, kinds, True, FixConstraints(is_by_hand=True)).findings
        ]
        offers["By hand, if that order is wrong and nothing parses or copies the text"] = _fix(by_hand, is_fault=True)
    done = {text}
    for title, fix in offers.items():
        if fix and fix not in done:
            done.add(fix)
            yield f"{title}:"
            yield f"  {json.dumps(fix)}"
            for control in dict.fromkeys(c for c in fix if c in CONTROLS and fix.count(c) > text.count(c)):
                yield f"  It adds {describe(control)}."
            if without_controls(fix) != without_controls(text):
                yield "  It retypes the brackets or the letters."


def _fix(findings: list[Finding], is_fault: bool) -> str | None:
    return next((own.fix for own in findings if own.fix and own.fault == is_fault), None)
