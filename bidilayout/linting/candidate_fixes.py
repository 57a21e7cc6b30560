"""Propose the changes that might fix a problem, with the smallest change first.

A candidate is a list of edits to the string, in text order. This module only proposes; fixing.py tests each candidate
and keeps the first that works. The indices that the functions take refer to the passage, and `passage.starts` and
`passage.ends` convert them to indices of the string.

A *passage* is one paragraph of a string as its user sees it, without the markup (see string_syntax.py).
"""

import re
from collections.abc import Iterator

from ..bidi.classes import ALM, CONTROLS, LRM, RLM
from ..bidi.plain import ControlNesting
from ..checks.mistakes import are_certainly_a_pair, is_opening
from ..display.forms import plain_letters
from ..display.logical import logical_pieces
from ..display.reshaped import detect_reshaping
from ..ucd import BIDI_CLASS, MIRROR_PAIR
from .formats.entries import Edit
from .problems import Problem
from .string_syntax import FSI, LRE, LRI, LRO, PDF, PDI, PLACEHOLDER, RLI, Passage
from .trials import LATIN_VALUE, VisualOrder, count_words, resolve_with_value, trial_values, visual_order
from .wrong_encodings import misreading_of

_EXPLICIT_CONTROLS = set(CONTROLS) - {LRM, RLM, ALM}  # those that open or close a range
_MAX_CLOSING_PLACES = 6  # the number of places that are tried for a missing PDF or PDI
_AFTER_PHRASE = " \xa0.,:;!?-([\u060c"  # these belong to the right-to-left sentence, and not to a phrase before them
# What separates the parts of a token: a sign after a letter or digit, or a dot that is not a decimal point.
# Matches "12-34" and "1.2.3", but not "1.5".
_SEPARATOR_IN_TOKEN = re.compile(r"(?<=\w)[^\w.]|(?<=\d)\.(?=\d+\.)")

_Insertions = dict[int, str]  # the controls to insert before each of these indices of a passage


def candidate_fixes(problem: Problem, string: str) -> Iterator[list[Edit]]:
    """Yield the candidates for a problem of this string. Some kinds, such as "missing", have none."""
    passage = problem.passage
    kind = problem.flaw.kind
    first = problem.flaw.indices[0]
    last = problem.flaw.indices[-1]
    if kind == "wrong-encoding":
        misreading = misreading_of(string)
        if misreading:
            yield misreading.edits
    elif kind == "stray":
        yield [Edit(problem.start, problem.end, "")]
    elif kind == "unterminated":
        yield from _fixes_for_open_control(passage, first, problem.direction)
    elif problem.flaw.is_about_brackets:
        yield from _fixes_for_brackets(passage, first, last, problem.direction)
    elif kind == "scrambled":
        yield from _fixes_for_token(passage, first, last + 1, problem.direction)
    elif kind == "placeholder":
        # Only an isolate works for every value. Marks are tried too, because a code page has no isolates.
        mark = _mark_for(problem.direction)
        for before, after in ((FSI, PDI), (mark, ""), ("", mark), (mark, mark)):
            yield _surround(passage, first, last, before=before, after=after)
    elif kind == "base-direction":
        yield _surround(passage, first, last, before=RLM)
    elif kind == "preshaped":
        yield from _fixes_for_preshaped_text(passage, string)


def _mark_for(direction: str) -> str:
    return RLM if direction == "rtl" else LRM


def _surround(passage: Passage, first: int, last: int, *, before: str = "", after: str = "") -> list[Edit]:
    """Return the edits that insert one text before the character `first`, and another after the character `last`."""
    edits = [Edit.insertion(passage.starts[first], before), Edit.insertion(passage.ends[last], after)]
    return [edit for edit in edits if edit.replacement]


def _fixes_for_preshaped_text(passage: Passage, string: str) -> Iterator[list[Edit]]:
    """Yield the edits that give the text as it is typed: plain letters, in logical order."""
    text, starts, ends = passage
    reshaping = detect_reshaping(text)
    if reshaping and not reshaping.visual:  # the order is correct, so only the presentation forms are replaced
        characters = zip(starts, ends, text, plain_letters(text))
        yield [Edit(start, end, letters) for start, end, character, letters in characters if letters != character]
        return

    # The whole passage is reordered. Its placeholders and entities must be written back as they were written.
    written = [string[start:end] for start, end in zip(starts, ends)]
    syntax_by_index = {index: written[index] for index in range(len(text)) if written[index] != text[index]}
    has_hidden_markup = "".join(written) != string[starts[0] : ends[-1]]
    placeholder_count = sum(not syntax.startswith("&") for syntax in syntax_by_index.values())
    # Tags cannot be reversed, and nothing tells whether the order of two placeholders was reversed.
    if has_hidden_markup or placeholder_count > 1:
        return
    typed = ""
    for index, letters in logical_pieces(text.replace(PLACEHOLDER, LATIN_VALUE)):
        typed += letters if letters in CONTROLS else syntax_by_index.get(index, letters)
    yield [Edit(starts[0], ends[-1], typed)]


def _fixes_for_open_control(passage: Passage, opener: int, direction: str) -> Iterator[list[Edit]]:
    """Yield candidates that close the control at the index `opener`, each at another place."""
    text = passage.text
    closer = PDI if text[opener] in (LRI, RLI, FSI) else PDF
    end = len(text.rstrip())
    if opener in ControlNesting(text).closed_by_pdi:
        # The control must be closed before the isolate around it ends.
        later_closers = ControlNesting(text[opener + 1 :]).stray
        if later_closers:
            end = opener + 1 + later_closers[0]

    if direction == "rtl" and text[opener] in (LRI, FSI, LRE, LRO):
        # The control was opened for the left-to-right phrase after it. If it were closed only at the end of the
        # sentence, it would still reorder the right-to-left words, so no other place is tried.
        next_rtl_letter = next((i for i in range(opener, end) if BIDI_CLASS.of(text[i]) in ("R", "AL")), None)
        phrase = text[opener + 1 : next_rtl_letter].rstrip(_AFTER_PHRASE) if next_rtl_letter else ""
        if phrase:
            yield _surround(passage, opener, opener + len(phrase), after=closer)
            return

    # Try the end of the text. Then go back through the characters that hidden syntax follows, because one of them may
    # end the branch of a plural in which the control stands.
    earlier_indices = range(end - 2, opener - 1, -1)
    before_syntax = [index for index in earlier_indices if passage.ends[index] < passage.starts[index + 1]]
    for last in [end - 1, *before_syntax][:_MAX_CLOSING_PLACES]:
        yield _surround(passage, opener, last, after=closer)


def _fixes_for_brackets(passage: Passage, first: int, last: int, direction: str) -> Iterator[list[Edit]]:
    """Yield a candidate that retypes two wrong brackets, or candidates that give two correct ones one direction."""
    text = passage.text
    mistyped = []
    if not is_opening(text[first]):
        mistyped.append(first)
    if is_opening(text[last]):
        mistyped.append(last)
    if mistyped:
        if are_certainly_a_pair(text, first, last) and all(text[index] in MIRROR_PAIR for index in mistyped):
            yield [Edit(passage.starts[index], passage.ends[index], MIRROR_PAIR[text[index]]) for index in mistyped]
        return

    # First try the direction of the words between the brackets, and last that of the passage.
    words = count_words(text[first:last])
    is_right_to_left = words.right_to_left > 0 and (direction == "rtl" or words.left_to_right == 0)
    mark = RLM if is_right_to_left else LRM
    isolate = RLI if is_right_to_left else LRI
    base_mark = _mark_for(direction)
    for before, after in (("", mark), (mark, ""), (isolate, PDI), (mark, mark), (base_mark, base_mark)):
        yield _surround(passage, first, last, before=before, after=after)


def _fixes_for_token(passage: Passage, start: int, end: int, direction: str) -> Iterator[list[Edit]]:
    """Yield candidates that keep a number, name or path in left-to-right order.

    An isolate gives the correct order. Marks are proposed only where they give exactly the same order.
    """
    text = passage.text
    values = trial_values(text)
    inner_marks = _marks_between_parts(text, start, end)
    if inner_marks and re.search(r"[A-Za-z]", text[start:end]):  # with marks inside, a link or a path stops working
        return
    if direction == "rtl":
        start, end = _extend_to_phrase(text, start, end, right_to_left_value=values[-1])

    def orders_with(insertions: _Insertions) -> list[VisualOrder]:
        """Return the visual order for each trial value, once these controls are inserted."""
        changed_text = "".join(insertions.get(index, "") + character for index, character in enumerate(text))
        changed_text += insertions.get(len(text), "")
        return [visual_order(changed_text, direction, value) for value in values]

    def edits_for(insertions: _Insertions) -> list[Edit]:
        controls_by_position = {}
        for index, controls in sorted(insertions.items()):
            # The last control stays close to the token, before any tag that follows it.
            position = passage.ends[index - 1] if index == end else passage.starts[index]
            controls_by_position[position] = controls
        return [Edit.insertion(position, controls) for position, controls in controls_by_position.items()]

    isolate = inner_marks | {start: LRI, end: PDI}
    correct_orders = orders_with(isolate)
    for single_mark in ({end: LRM}, {start: LRM}):
        if orders_with(single_mark) == correct_orders:
            yield edits_for(single_mark)
    yield edits_for(isolate)

    # The other candidates are for code pages, which have marks but no isolates.
    inner_marks |= {index + 1: LRM for index in inner_marks if index + 1 < end}  # on both sides of each separator
    outer = RLM if direction == "rtl" else ""
    for before, after in ((LRM, ""), (LRM, LRM), (outer + LRM, ""), (outer + LRM, LRM), (outer + LRM, LRM + outer)):
        marks = inner_marks | {start: before}
        if after:
            marks[end] = after
        if orders_with(marks) == correct_orders:
            yield edits_for(marks)


def _marks_between_parts(text: str, start: int, end: int) -> _Insertions:
    """Return an LRM for each separator in a token that follows an Arabic-Indic number or a right-to-left word.

    Rule N1 joins such parts from right to left, even within an isolate.
    """
    separator_indices = [start + match.start() for match in _SEPARATOR_IN_TOKEN.finditer(text[start:end])]
    return {index: LRM for index in separator_indices if BIDI_CLASS.of(text[index - 1]) in ("R", "AL", "AN")}


def _extend_to_phrase(text: str, start: int, end: int, right_to_left_value: str) -> tuple[int, int]:
    """Return the range of a token with the left-to-right words that are joined to it: "Visual C++" is one phrase."""
    levels = resolve_with_value(text, "rtl", right_to_left_value).level_bytes

    def is_within_left_to_right_run(boundary: int) -> bool:
        return levels[boundary - 1] % 2 == 0 and levels[boundary] % 2 == 0

    while start > 0 and is_within_left_to_right_run(start) and text[start - 1] not in _EXPLICIT_CONTROLS:
        start -= 1
    while end < len(text) and is_within_left_to_right_run(end) and text[end] not in _EXPLICIT_CONTROLS:
        end += 1
    return start, end
