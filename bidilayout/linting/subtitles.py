"""Subtitles are shown in two ways: libass and older players lay out every line from left to right; others do not."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from ..bidi.classes import CONTROLS, RLM
from ..ucd import MIRROR_PAIR
from . import libass
from .formats import Edit, StringEntry
from .problems import Flaw, Problem
from .string_syntax import ParsedString, Passage
from .trials import has_right_to_left, visible_indices, without_controls

_RLE, _PDF = "\u202b", "\u202c"
_STOPS = ".,:!?\u060c\u061b\u061f"
_EDGE = f"{_STOPS};\u2026-\u2013\"'()[] "
_STORED_FIRST = re.compile(rf"""\s*["']?(?!\.\.)[{_STOPS}]+["')(]?\s?[^\W\dA-Za-z]|[^-].*\s-\s*\Z""")
_STORED_LAST = re.compile(rf"""(?<!\.)[{_STOPS}]["')]?\s*\Z""")
ONE_WAY = "players that lay out every line from left to right would show it otherwise"


def with_marks_at_the_ends(candidates: Iterable[list[Edit]], line: Passage) -> Iterator[list[Edit]]:
    """From left to right, what stands at the edge of a line needs a right-to-left character outside it."""
    candidates = list(candidates)
    first, last = line.starts[len(line.shown) - len(line.shown.lstrip())], line.ends[len(line.shown.rstrip()) - 1]
    yield from candidates
    lead, trail = [(first, first, RLM)], [(last, last, RLM)]
    for before, after in (([], trail), (lead, []), (lead, trail)):
        yield from (before + edits + after for edits in candidates)


def reason_against(problem: Problem, text: str, changed: Passage, changed_text: str) -> str | None:
    """Return why a change to a line of a subtitle is not safe in every player, or None if it is.

    It is safe if the words, and the characters at fault, then stand alike in libass and in the other players.
    """
    line = problem.passage
    kind = problem.flaw.kind
    if is_stored_first(line.shown) and kind != "preshaped":
        return ONE_WAY
    if kind in ("stray", "unterminated") and libass.display(line, text) == libass.display(changed, changed_text):
        return None
    if libass.has_inner_tags(line, text):
        return "libass lays out the text between two tags by itself"
    if kind == "preshaped":
        # What libass showed well, such as the place of a full stop, must not move either.
        keeps_punctuation = _punctuation(libass.display(line, text)) == _punctuation(
            libass.display(changed, changed_text)
        )
        return None if keeps_punctuation and libass.keeps_words(changed, changed_text) else ONE_WAY
    at_fault = {rank for rank, index in enumerate(visible_indices(line.shown)) if index in problem.flaw.indices}
    return None if libass.keeps_words(changed, changed_text, at_fault, problem.direction) else ONE_WAY


def _punctuation(display: str) -> str:
    """Return a line with one letter in the place of each word, which leaves the order of its signs."""
    return re.sub(r"[\w\u0591-\u05c7\u064b-\u065f]+", "w", display)


def is_stored_first(shown: str) -> bool:
    return has_right_to_left(shown) and bool(_STORED_FIRST.match(shown))


def punctuation_first(cues: Sequence[StringEntry]) -> tuple[int, Problem] | None:
    """If the file is written for players of the first kind: the number of a cue that shows it, and the problem."""
    lines = [
        (number, line)
        for number, cue in enumerate(cues)
        for line in ParsedString(cue.text).passages()
        if has_right_to_left(line.shown) and not cue.is_letter_spaced
    ]
    first = [(number, line) for number, line in lines if is_stored_first(line.shown)]
    if len(first) <= sum(bool(_STORED_LAST.search(without_controls(line.shown))) for _, line in lines):
        return None
    number, line = first[0]
    message = (
        f"{len(first):,} of {len(lines):,} lines have their punctuation stored at the other end, for players that lay "
        "out from left to right; others show it on the wrong side"
    )
    flaw = Flaw("punctuation-first", range(len(line.shown)), message, is_advice=True)
    return number, Problem(flaw, line, 0, "rtl")


def punctuation_moved(cue: str, can_write: Callable[[str], bool]) -> list[Edit]:
    """Each line as it is read, within controls that make every player show it as the old ones did, if they can."""
    opener, closer = (_RLE, _PDF) if can_write(_RLE) else (RLM, RLM)
    edits: list[Edit] = []
    for line in ParsedString(cue).passages():
        shown, starts, ends = line
        start, end = len(shown) - len(shown.lstrip(_EDGE)), len(shown.rstrip(_EDGE))
        is_as_read = _STORED_LAST.search(shown) or not set(shown).isdisjoint(CONTROLS)
        if not has_right_to_left(shown) or is_as_read or shown.strip() == shown[start:end]:
            continue
        lead, trail = ("".join(MIRROR_PAIR.get(c, c) for c in own[::-1]) for own in (shown[:start], shown[end:]))
        moved = opener + trail.lstrip() + shown[start:end] + lead.rstrip() + closer
        if shown.startswith(".NET") or not can_write(opener) or libass.has_inner_tags(line, cue):
            continue
        if libass.display_of_run(moved).strip() != libass.display_of_run(shown).strip():
            continue
        edits += [(starts[index], ends[index], "") for index in range(start)]
        edits += [(starts[start], starts[start], opener + trail.lstrip())]
        edits += [(ends[end - 1], ends[end - 1], lead.rstrip() + closer)]
        edits += [(starts[index], ends[index], "") for index in range(end, len(shown))]
    return edits
