"""The changes that might mend a problem, the smallest first."""

import re
from collections.abc import Iterator

from ..bidi.classes import ALM, CONTROLS, LRM, RLM
from ..bidi.plain import ControlNesting
from ..checks.mistakes import is_certain, is_opening
from ..display.forms import plain_letters
from ..display.logical import logical_pieces
from ..display.reshaped import detect_reshaping
from ..ucd import BIDI_CLASS, MIRROR_PAIR
from .formats.entries import Edit
from .problems import Problem
from .string_syntax import VALUE, Passage
from .trials import LATIN, appearance, resolved, values_for, words_by_direction
from .wrong_encodings import misreading_of

LRI, RLI, FSI, PDI, PDF = "\u2066", "\u2067", "\u2068", "\u2069", "\u202c"
_EXPLICIT = set(CONTROLS) - {LRM, RLM, ALM}
_MOST_PLACES_TRIED = 6


def remedies(problem: Problem, text: str) -> Iterator[list[Edit]]:
    """Each is a list of edits to the message, in order."""
    passage, indices, kind = problem.passage, problem.flaw.indices, problem.flaw.kind
    first, last = indices[0], indices[-1]
    mark = RLM if problem.direction == "rtl" else LRM
    if kind == "wrong-encoding":
        if misreading := misreading_of(text):
            yield misreading.edits
    elif kind == "stray":
        yield [(problem.start, problem.end, "")]
    elif kind == "unterminated":
        yield from _closings(passage, first, problem.direction)
    elif kind in ("reversed", "same-way"):
        yield from _for_brackets(passage, first, last, problem.direction)
    elif kind == "scrambled":
        yield from _for_token(passage, first, last + 1, problem.direction)
    elif kind == "placeholder":  # only an isolate holds whatever the value brings, but a code page has none
        for before, after in ((FSI, PDI), (mark, ""), ("", mark), (mark, mark)):
            yield _around(passage, first, last, before, after)
    elif kind == "base-direction":
        yield _around(passage, first, last, RLM, "")
    elif kind == "preshaped":
        yield from _as_typed(passage, text)


def _around(passage: Passage, first: int, last: int, before: str, after: str) -> list[Edit]:
    places = ((passage.starts[first], before), (passage.ends[last], after))
    return [(place, place, added) for place, added in places if added]


def _as_typed(passage: Passage, text: str) -> Iterator[list[Edit]]:
    shown, starts, ends = passage
    if (verdict := detect_reshaping(shown)) and not verdict.visual:
        letters = zip(starts, ends, shown, plain_letters(shown))
        yield [(start, end, plain) for start, end, form, plain in letters if plain != form]
        return
    written = {index: text[starts[index] : ends[index]] for index in range(len(shown))}
    syntax = {index: own for index, own in written.items() if own != shown[index]}
    # Tags cannot be turned round, and nothing tells whether two placeholders were.
    if "".join(written.values()) == text[starts[0] : ends[-1]] and sum(own[:1] != "&" for own in syntax.values()) < 2:
        pieces = logical_pieces(shown.replace(VALUE, LATIN))
        typed = "".join(own if own in CONTROLS else syntax.get(index, own) for index, own in pieces)
        yield [(starts[0], ends[-1], typed)]


def _closings(passage: Passage, opener: int, direction: str) -> Iterator[list[Edit]]:
    shown = passage.shown
    closer = PDI if shown[opener] in (LRI, RLI, FSI) else PDF
    end = len(shown.rstrip())
    if opener in ControlNesting(shown).closed_by_pdi:
        end = opener + 1 + next(iter(ControlNesting(shown[opener + 1 :]).stray), end - opener - 1)
    lasts = [end - 1]
    if direction == "rtl" and shown[opener] in (LRI, FSI, "\u202a", "\u202d"):
        # It was opened for the left-to-right phrase after it, not for the rest of the sentence.
        stop = next((i for i in range(opener, end) if BIDI_CLASS.of(shown[i]) in ("R", "AL")), None)
        phrase = shown[opener + 1 : stop].rstrip(" \xa0.,:;!?-([\u060c") if stop else ""
        if phrase:  # closed after the sentence, it would still turn that round
            yield _around(passage, opener, opener + len(phrase), "", closer)
            return
    # Or at the end of the plural's branch that it stands in.
    lasts += [index for index in range(end - 2, opener - 1, -1) if passage.ends[index] < passage.starts[index + 1]]
    for last in lasts[:_MOST_PLACES_TRIED]:
        yield _around(passage, opener, last, "", closer)


def _for_brackets(passage: Passage, first: int, last: int, direction: str) -> Iterator[list[Edit]]:
    shown = passage.shown
    wrong = [index for index, opens in ((first, True), (last, False)) if is_opening(shown[index]) != opens]
    if wrong:
        if is_certain(shown, first, last) and all(shown[index] in MIRROR_PAIR for index in wrong):
            yield [(passage.starts[index], passage.ends[index], MIRROR_PAIR[shown[index]]) for index in wrong]
        return
    left_to_right, right_to_left = words_by_direction(shown[first:last])
    is_right_to_left = right_to_left > 0 if direction == "rtl" else right_to_left > 0 and not left_to_right
    mark, opener = (RLM, RLI) if is_right_to_left else (LRM, LRI)
    for before, after in (("", mark), (mark, ""), (opener, PDI), (mark, mark)):
        yield _around(passage, first, last, before, after)
    own = RLM if direction == "rtl" else LRM
    yield _around(passage, first, last, own, own)


def _for_token(passage: Passage, start: int, end: int, direction: str) -> Iterator[list[Edit]]:
    """An isolate gives the right order. One mark is taken instead where it gives the very same."""
    shown, values = passage.shown, values_for(passage.shown)
    inner = _inner_marks(shown, start, end)
    if inner and re.search(r"[A-Za-z]", shown[start:end]):  # with marks inside, a link or a path leads nowhere
        return
    if direction == "rtl":
        start, end = _phrase(shown, start, end, values[-1])

    def look(added: dict[int, str]) -> list[list[tuple[int, bool]]]:
        changed = "".join(added.get(index, "") + character for index, character in enumerate(shown))
        return [appearance(changed + added.get(len(shown), ""), direction, value) for value in values]

    def edits(added: dict[int, str]) -> list[Edit]:
        places = {passage.ends[i - 1] if i == end else passage.starts[i]: own for i, own in sorted(added.items())}
        return [(place, place, own) for place, own in places.items()]

    isolated = inner | {start: LRI, end: PDI}
    wanted = look(isolated)
    for added in ({end: LRM}, {start: LRM}):
        if look(added) == wanted:
            yield edits(added)
    yield edits(isolated)
    # For code pages, which have marks but no isolates.
    inner |= {index + 1: LRM for index in inner if index + 1 < end}
    own = RLM if direction == "rtl" else ""
    for before, after in ((LRM, ""), (LRM, LRM), (own + LRM, ""), (own + LRM, LRM), (own + LRM, LRM + own)):
        if look(added := inner | {start: before} | ({end: after} if after else {})) == wanted:
            yield edits(added)


def _inner_marks(shown: str, start: int, end: int) -> dict[int, str]:
    """N1 joins Arabic-Indic numbers and right-to-left words from right to left even within an isolate."""
    separators = re.finditer(r"(?<=\w)[^\w.]|(?<=\d)\.(?=\d+\.)", shown[start:end])
    indices = [start + match.start() for match in separators]
    return {index: LRM for index in indices if BIDI_CLASS.of(shown[index - 1]) in ("R", "AL", "AN")}


def _phrase(shown: str, start: int, end: int, value: str) -> tuple[int, int]:
    """The token with the left-to-right words that it runs on from or into: "Visual C++" is one phrase."""
    levels = resolved(shown, "rtl", value).level_bytes
    while start and not (levels[start] | levels[start - 1]) & 1 and shown[start - 1] not in _EXPLICIT:
        start -= 1
    while end < len(shown) and not (levels[end - 1] | levels[end]) & 1 and shown[end] not in _EXPLICIT:
        end += 1
    return start, end
