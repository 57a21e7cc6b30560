"""The special rules for checking and fixing subtitles.

There are two kinds of player. libass and older players lay out every line from left to right; others, such as
browsers, follow the direction of the text. A fix is made only if both kinds then display the words in the same order.

For the first kind, many files store the punctuation that ends a line at its start, where it appears on the left. This
module also finds such "punctuation-first" files, and converts them so that every player displays them correctly.

A cue is one subtitle as the file stores it, with its tags. A line is one of the cue's passages, without the tags.

A *passage* is one paragraph of a string as its user sees it, without the markup (see string_syntax.py).
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from ..bidi.classes import CONTROLS, RLM
from ..ucd import MIRROR_PAIR
from . import libass
from .formats import Edit, StringEntry
from .problems import Flaw, Problem
from .string_syntax import PDF, RLE, ParsedString, Passage
from .trials import has_right_to_left, ranks_of, without_controls

PLAYERS_WOULD_DIFFER = "players that lay out every line from left to right would show it otherwise"

_FINAL_PUNCTUATION = ".,:!?\u060c\u061b\u061f"  # with the Arabic comma, semicolon and question mark
_MOVED_CHARACTERS = f"{_FINAL_PUNCTUATION};\u2026-\u2013\"'()[] "  # these change ends when a line is converted
# A line that is stored for a left-to-right player.
# Matches ".\u05d0\u05d1" and "\u05d0\u05d1 -", but not "...\u05d0\u05d1" or ".NET".
_PUNCTUATION_STORED_FIRST = re.compile(
    rf"""\s* ["']? (?!\.\.) [{_FINAL_PUNCTUATION}]+ ["')(]? \s? [^\W\dA-Za-z]  # punctuation, then a non-Latin letter
    | [^-] .* \s-\s* \Z  # a speaker's dash at the end only""",
    re.VERBOSE,
)
# A line that ends with its punctuation, as usual. An ellipsis does not count, since it may stand at either end.
# Matches "\u05d0\u05d1?", but not "\u05d0\u05d1...".
_PUNCTUATION_STORED_LAST = re.compile(rf"""(?<!\.)[{_FINAL_PUNCTUATION}]["')]?\s*\Z""")
_WORD_WITH_DIACRITICS = re.compile(r"[\w\u0591-\u05c7\u064b-\u065f]+")


def with_marks_at_the_ends(candidates: Iterable[list[Edit]], line: Passage) -> Iterator[list[Edit]]:
    """Yield the candidate fixes, and then each again with an RLM at one end of the line, or at both.

    In a left-to-right player, a token at the edge of a line keeps its place only with a right-to-left mark outside it.
    """
    candidates = list(candidates)
    yield from candidates
    first_index = len(line.text) - len(line.text.lstrip())
    last_index = len(line.text.rstrip()) - 1
    leading_mark = [Edit.insertion(line.starts[first_index], RLM)]
    trailing_mark = [Edit.insertion(line.ends[last_index], RLM)]
    for before, after in (([], trailing_mark), (leading_mark, []), (leading_mark, trailing_mark)):
        for edits in candidates:
            yield before + edits + after


def reason_against_change(problem: Problem, cue: str, changed_line: Passage, changed_cue: str) -> str | None:
    """Return why a change to the problem's line is not safe in every player, or None if it is.

    It is safe if the words, and the characters at fault, are then in the same order in libass and in other players.
    """
    line = problem.passage
    kind = problem.flaw.kind
    if _has_punctuation_first(line.text) and kind != "preshaped":
        return PLAYERS_WOULD_DIFFER
    old_display = libass.display_line(line, cue)
    new_display = libass.display_line(changed_line, changed_cue)
    if kind in ("stray", "unterminated") and old_display == new_display:
        return None
    if libass.has_inner_tags(line, cue):
        return "libass lays out the text between two tags by itself"
    if kind == "preshaped":
        # What libass displayed correctly, such as the place of a full stop, must not move either.
        keeps_punctuation = _punctuation_pattern(old_display) == _punctuation_pattern(new_display)
        is_safe = keeps_punctuation and libass.keeps_word_order(changed_line, changed_cue)
    else:
        flawed_ranks = set(ranks_of(line.text, problem.flaw.indices))
        is_safe = libass.keeps_word_order(changed_line, changed_cue, flawed_ranks, problem.direction)
    return None if is_safe else PLAYERS_WOULD_DIFFER


def _punctuation_pattern(text: str) -> str:
    """Return a line with one letter in the place of each word, which leaves only the order of its signs."""
    return _WORD_WITH_DIACRITICS.sub("w", text)


def _has_punctuation_first(text: str) -> bool:
    return has_right_to_left(text) and bool(_PUNCTUATION_STORED_FIRST.match(text))


def find_punctuation_first(cues: Sequence[StringEntry]) -> tuple[int, Problem] | None:
    """Check whether more lines of a file store their punctuation first than last.

    If so, return the number of the first such cue, and one problem for the whole file. Otherwise return None.
    """
    lines = [
        (cue_number, line)
        for cue_number, cue in enumerate(cues)
        for line in ParsedString(cue.text).passages()
        if has_right_to_left(line.text) and not cue.is_letter_spaced
    ]
    stored_first = [(cue_number, line) for cue_number, line in lines if _has_punctuation_first(line.text)]
    stored_last = [line for _, line in lines if _PUNCTUATION_STORED_LAST.search(without_controls(line.text))]
    if len(stored_first) <= len(stored_last):
        return None
    cue_number, line = stored_first[0]
    message = (
        f"{len(stored_first):,} of {len(lines):,} lines have their punctuation stored at the other end, for players "
        "that lay out from left to right; others show it on the wrong side"
    )
    flaw = Flaw("punctuation-first", range(len(line.text)), message, is_advice=True)
    return cue_number, Problem(flaw, line, passage_number=0, direction="rtl")


def edits_to_move_punctuation(cue: str, can_write: Callable[[str], bool]) -> list[Edit]:
    """Return the edits that put the punctuation of each line of a cue in reading order.

    Each converted line is put between controls, so that every player displays it as the old players did before.
    `can_write` tells whether the file's encoding has a character.
    """
    # A code page has marks, but no embeddings.
    opener, closer = (RLE, PDF) if can_write(RLE) else (RLM, RLM)
    if not can_write(opener):
        return []
    return [edit for line in ParsedString(cue).passages() for edit in _convert_line(line, cue, opener, closer)]


def _convert_line(line: Passage, cue: str, opener: str, closer: str) -> list[Edit]:
    """Return the edits that exchange the punctuation at the two ends of a line, or none if the line must stay."""
    text = line.text
    is_in_reading_order = _PUNCTUATION_STORED_LAST.search(text) or not set(text).isdisjoint(CONTROLS)
    if not has_right_to_left(text) or is_in_reading_order:
        return []
    start = len(text) - len(text.lstrip(_MOVED_CHARACTERS))
    end = len(text.rstrip(_MOVED_CHARACTERS))
    words = text[start:end]
    has_nothing_to_move = text.strip() == words
    if has_nothing_to_move or text.startswith(".NET") or libass.has_inner_tags(line, cue):
        return []

    new_prefix = opener + _reverse_and_mirror(text[end:]).lstrip()
    new_suffix = _reverse_and_mirror(text[:start]).rstrip() + closer
    if libass.display_run(new_prefix + words + new_suffix).strip() != libass.display_run(text).strip():
        return []  # libass would display the line differently, as happens with Latin words

    def deletions(indices: range) -> list[Edit]:
        return [Edit(line.starts[index], line.ends[index], "") for index in indices]

    return [
        *deletions(range(start)),
        Edit.insertion(line.starts[start], new_prefix),
        Edit.insertion(line.ends[end - 1], new_suffix),
        *deletions(range(end, len(text))),
    ]


def _reverse_and_mirror(text: str) -> str:
    return "".join(MIRROR_PAIR.get(character, character) for character in reversed(text))
