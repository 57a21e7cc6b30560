"""Subtitles are shown in two ways: libass and older players lay out every line from left to right; others do not."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from ..bidi import Tailoring
from ..bidi.classes import CONTROLS, RLM
from ..display.ordering import get_display
from ..ucd import MIRROR_PAIR
from .formats import Edit
from .messages import Message, Passage
from .problems import Flaw, Problem
from .trials import LATIN, appearance, has_right_to_left, visible_indices, without_controls

_RLE, _PDF = "\u202b", "\u202c"
_STOPS = ".,:!?\u060c\u061b\u061f"
_EDGE = f"{_STOPS};\u2026-\u2013\"'()[] "
_STORED_FIRST = re.compile(rf"""\s*["']?(?!\.\.)[{_STOPS}]+["')(]?\s?[^\W\dA-Za-z]|[^-].*\s-\s*\Z""")
_STORED_LAST = re.compile(rf"""(?<!\.)[{_STOPS}]["')]?\s*\Z""")
_UNPAIRED = Tailoring(brackets="none")  # libass leaves out N0, as the players before it did
_ONE_WAY = "players that lay out every line from left to right would show it otherwise"


def with_marks_at_the_ends(candidates: Iterable[list[Edit]], line: Passage) -> Iterator[list[Edit]]:
    """From left to right, what stands at the edge of a line needs a right-to-left character outside it."""
    candidates = list(candidates)
    first, last = line.starts[len(line.shown) - len(line.shown.lstrip())], line.ends[len(line.shown.rstrip()) - 1]
    yield from candidates
    lead, trail = [(first, first, RLM)], [(last, last, RLM)]
    for before, after in (([], trail), (lead, []), (lead, trail)):
        yield from (before + edits + after for edits in candidates)


def reason_against(problem: Problem, mended: Sequence[Passage], text: str) -> str | None:
    """A change holds if the words, and the characters at fault, then stand alike in both directions."""
    line, kind = problem.passage, problem.flaw.kind
    if not mended or is_stored_first(line.shown):
        return _ONE_WAY
    before, after = line.shown, mended[0].shown
    if kind in ("stray", "unterminated") and appearance(before, "ltr", LATIN) == appearance(after, "ltr", LATIN):
        return None
    if re.search(r"[<{]", text[line.starts[0] : line.ends[-1]]):
        return "libass lays out the text between two tags by itself"
    at_fault = set(problem.flaw.indices)
    ranks = {rank for rank, i in enumerate(visible_indices(before)) if i in at_fault or before[i].isalnum()}
    orders = [
        [own for own in appearance(after, direction, LATIN, tailoring) if own[0] in ranks]
        for direction, tailoring in ((problem.direction, None), ("ltr", None), ("ltr", _UNPAIRED))
    ]
    return None if orders[0] == orders[1] == orders[2] else _ONE_WAY


def is_stored_first(shown: str) -> bool:
    return has_right_to_left(shown) and bool(_STORED_FIRST.match(shown))


def punctuation_first(cues: Sequence[str]) -> tuple[int, Problem] | None:
    """If the file is written for players of the first kind: the number of a cue that shows it, and the problem."""
    lines = [(n, own) for n, cue in enumerate(cues) for own in Message(cue).passages() if has_right_to_left(own.shown)]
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
    for shown, starts, ends in Message(cue).passages():
        start, end = len(shown) - len(shown.lstrip(_EDGE)), len(shown.rstrip(_EDGE))
        is_as_read = _STORED_LAST.search(shown) or not set(shown).isdisjoint(CONTROLS)
        if not has_right_to_left(shown) or is_as_read or shown.strip() == shown[start:end]:
            continue
        lead, trail = ("".join(MIRROR_PAIR.get(c, c) for c in own[::-1]) for own in (shown[:start], shown[end:]))
        moved = opener + trail.lstrip() + shown[start:end] + lead.rstrip() + closer
        if shown.startswith(".NET") or not can_write(opener) or _seen(moved) != _seen(shown):
            continue
        edits += [(starts[index], ends[index], "") for index in range(start)]
        edits += [(starts[start], starts[start], opener + trail.lstrip())]
        edits += [(ends[end - 1], ends[end - 1], lead.rstrip() + closer)]
        edits += [(starts[index], ends[index], "") for index in range(end, len(shown))]
    return edits


def _seen(line: str) -> str:
    return get_display(line, "L", tailoring=_UNPAIRED).strip()
