"""Find all that is wrong with a string, or may go wrong when it is displayed.

The checks work on "passages". A passage is one paragraph of the string as its user sees it: the markup is removed, and
each placeholder is one character (see string_syntax.py). To see what a placeholder may do, a check fills it with "trial
values", such as a Latin or a Hebrew letter (see trials.py). A "control" is an invisible direction character.

The result of a check goes through three types:

1. A `Flaw` is something wrong in one passage. Its indices count from the start of that passage.
2. A `Problem` is a flaw together with its passage, so it also has a position in the whole string.
3. A `Finding` is the public form of a problem, with its fix. findings.py makes it.

Two fields of a flaw say how certain it is:

- `is_advice`: a flaw is normally a "fault", which makes the check fail. "Advice" is only reported.
- `doubt`: a flaw with a doubt is never fixed automatically, whether it is a fault or advice.

To add a check, write a function that yields flaws, call it in `_find_flaws`, and add its kind to `FindingKind` here
and to `TITLES` in findings.py.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from ..bidi.plain import ControlNesting
from ..checks.mistakes import BRACKET_OR_CONTROL, find_mistakes
from ..display.reshaped import detect_reshaping
from ..display.reversal_detection import CONFIDENT_LOG_ODDS, reversal_log_odds
from ..typefaces import Font
from ..ucd import BIDI_CLASS, describe
from . import libass
from .evidence import doubt_about_brackets, doubt_about_token
from .placeholders import decides_direction, find_unsafe_placeholders
from .scrambling import ScrambledToken, find_scrambled_tokens
from .string_syntax import NUMBER_VALUE, PLACEHOLDER, ParsedString, Passage
from .trials import (
    LATIN_VALUE,
    count_words,
    first_strong_direction,
    has_right_to_left,
    is_mostly_right_to_left,
    resolve_with_value,
    trial_values,
    without_controls,
)
from .wrong_encodings import Misreading, misreading_of

# Problems are fixed in this order. Baselines store these names, so they must never change.
FindingKind = Literal[
    "wrong-encoding",  # the bytes were decoded with the wrong encoding
    "preshaped",  # the text is stored in visual order, or in Arabic presentation forms
    "stray",  # a closing control has nothing to close
    "unterminated",  # an opening control is never closed
    "reversed",  # two brackets are displayed facing outwards
    "same-way",  # two brackets are displayed facing the same way
    "scrambled",  # the parts of a number, a name or a path change places
    "missing",  # the fonts lack a character
    "placeholder",  # the value of a placeholder may reorder the text around it
    "base-direction",  # a right-to-left line may be taken for left-to-right
    "punctuation-first",  # subtitles store their final punctuation at the start of the line
]
# What messages call a kind of token (see bidi/codes.py), where that differs from the name of the kind.
_NOUN_BY_TOKEN_KIND = {"numbers": "number", "command": "name", "tag": "name", "serial": "name"}
_DESCRIPTION_BY_VALUE = {LATIN_VALUE: "a left-to-right value", NUMBER_VALUE: "a number"}
# For each opening control, the bidi classes of the text whose order it disturbs if it is left open.
# The names are those of Unicode's UAX #9. A control is left-to-right (LR) or right-to-left (RL), and is an embedding
# (E), an override (O) or an isolate (I). L is a left-to-right letter, R and AL are right-to-left letters, and EN and AN
# are digits.
_DISTURBED_CLASSES = {
    "LRE": ("R", "AL"),
    "LRO": ("R", "AL"),
    "LRI": ("R", "AL"),
    "RLE": ("L",),
    "RLI": ("L",),
    "RLO": ("L", "EN", "AN"),
}
# Matches "- Hello", but not "a - b".
_LINE_WITH_LEADING_DASH = re.compile(r"(?m)^\s*-")
# A word whose log odds of being reversed are below this value is almost certainly stored in logical order.
_FORWARD_WORD_LOG_ODDS = -2 * CONFIDENT_LOG_ODDS
# Messages quote the user's text. These limits keep them short.
_MAX_QUOTE_LENGTH = 60
_QUOTE_END_LENGTH = 25  # what is kept of each end of a longer text
_MAX_RESTORED_LENGTH = 300
_MAX_CACHED_LENGTH = 2000  # of a passage whose flaws are cached


class DisplayContext(NamedTuple):
    """What is known about how a string will be displayed."""

    direction: str = "auto"
    fonts: Sequence[Font] = ()
    is_fragment: bool = False  # it is a line of running text, whose brackets may close in another line
    is_subtitle: bool = False  # a hyphen that starts a line marks a speaker, and some players know only one direction
    source_text: str = ""  # the text that was translated
    is_letter_spaced: bool = False  # libass, the subtitle renderer of many players, does not reorder such a subtitle


class Flaw(NamedTuple):
    """Something that is wrong in the text of one passage."""

    kind: FindingKind
    indices: Sequence[int]  # of the characters at fault, in the passage
    message: str
    trial_value: str = LATIN_VALUE  # a value of the placeholders with which the flaw can be seen
    is_advice: bool = False  # it counts as a fault only with --strict
    doubt: str | None = None  # why no change is certain to be right
    scrambled: ScrambledToken | None = None  # the token, for the kind "scrambled"

    @property
    def is_about_brackets(self) -> bool:
        return self.kind in ("reversed", "same-way")

    def as_advice(self, doubt: str) -> "Flaw":
        """Return this flaw as advice that is never fixed, because of this doubt."""
        return self._replace(is_advice=True, doubt=doubt)


class Problem(NamedTuple):
    """A flaw, with the passage that has it. `start` and `end` are indices into the whole string."""

    flaw: Flaw
    passage: Passage
    passage_number: int  # its index among the passages of the string
    direction: str  # the base direction of the passage: "ltr" or "rtl"

    @property
    def start(self) -> int:
        return self.passage.starts[self.flaw.indices[0]]

    @property
    def end(self) -> int:
        return self.passage.ends[self.flaw.indices[-1]]


def find_problems(string: ParsedString, context: DisplayContext) -> list[Problem]:
    """Return the problems of a string, in the order of its text."""
    # The forms of a plural share the text around it, so the same problem may be found in several passages.
    problem_by_place: dict[tuple[str, int], Problem] = {}
    for problem in _problems_of_passages(string, context):
        problem_by_place.setdefault((problem.flaw.kind, problem.start), problem)
    problems = list(problem_by_place.values())
    misreading = misreading_of(string.text)
    if misreading:
        # The misread characters are not the real ones, so nothing else is reported about them.
        problems = [other for other in problems if other.end <= misreading.start or misreading.end <= other.start]
        problems.append(_wrong_encoding_problem(string.text, misreading, context))
    return sorted(problems, key=lambda problem: problem.start)


def _problems_of_passages(string: ParsedString, context: DisplayContext) -> Iterator[Problem]:
    """Yield the flaws of each passage as problems, except those that the rest of the string explains."""
    is_fragment = context.is_fragment or len(string.text.strip().splitlines()) > 1
    # A dash at the start of a line then marks a speaker or an item of a list, and is not a minus sign.
    has_leading_dashes = context.is_subtitle or len(_LINE_WITH_LEADING_DASH.findall(string.text)) > 1
    for number, passage in enumerate(string.passages()):
        direction = _base_direction(passage.text, context)
        flaws: list[Flaw] = []
        if not context.is_letter_spaced:
            find = _find_flaws_cached if len(passage.text) <= _MAX_CACHED_LENGTH else _find_flaws
            flaws += find(passage.text, direction, is_guessed=context.direction == "auto", is_fragment=is_fragment)
        flaws += _missing_character_flaws(passage.text, context.fonts)
        for flaw in flaws:
            problem = Problem(flaw, passage, number, direction)
            if flaw.kind in ("unterminated", "stray") and string.text[problem.start] == "<":
                continue  # the control stands for a tag, whose partner may be in another string
            if flaw.kind == "scrambled" and has_leading_dashes and _is_leading_dash(passage.text, flaw.indices[0]):
                continue
            yield _downgrade_if_intended(problem, string.text, context)


def _base_direction(text: str, context: DisplayContext) -> str:
    if context.direction != "auto":
        return context.direction
    return first_strong_direction(text) or "ltr"


def _is_leading_dash(text: str, index: int) -> bool:
    """Tell whether the character at this index is a hyphen with nothing visible before it."""
    return text[index] == "-" and not without_controls(text[:index]).strip()


def _downgrade_if_intended(problem: Problem, string: str, context: DisplayContext) -> Problem:
    """Return the problem, changed to advice if the writer may have meant what is displayed."""
    flaw = problem.flaw
    if flaw.is_advice:
        return problem
    doubt = _doubt_from_context(problem, string, context)
    if doubt:
        return problem._replace(flaw=flaw.as_advice(doubt))
    if flaw.kind == "stray" and problem.passage_number > 0 and problem.start not in ControlNesting(string).stray:
        # The control has a partner on an earlier line, which the end of that line has already closed.
        return problem._replace(flaw=flaw._replace(is_advice=True))
    return problem


def _doubt_from_context(problem: Problem, string: str, context: DisplayContext) -> str | None:
    """Return why the writer may have meant what is displayed, or None if there is evidence of a mistake."""
    flaw = problem.flaw
    text = problem.passage.text
    typed = text[flaw.indices[0] : flaw.indices[-1] + 1]
    if flaw.scrambled:
        token, displayed = flaw.scrambled
        return doubt_about_token(token.kind, without_controls(typed), displayed, context.source_text)
    if flaw.is_about_brackets:
        bracket = typed[0]
        if context.is_subtitle and libass.displays_brackets_in_pairs(text, bracket):
            return "libass shows these brackets in pairs, so they may be typed for it"
        return doubt_about_brackets(text, bracket, problem.direction, context.source_text)
    if flaw.kind == "preshaped" and context.is_subtitle and libass.has_inner_tags(problem.passage, string):
        return "libass lays out the text between two tags by itself, so it may be stored for that"
    return None


def _wrong_encoding_problem(string: str, misreading: Misreading, context: DisplayContext) -> Problem:
    """Return a problem whose passage is the whole string, because a misread byte may look like the end of a line."""
    verb = "is" if misreading.is_certain else "may be"
    restored = misreading.restored
    if len(restored) > _MAX_RESTORED_LENGTH:
        restored = restored[:_MAX_RESTORED_LENGTH] + "\u2026"
    message = f'the text {verb} in a wrong encoding, {misreading.cause}; it should be "{restored}"'
    indices = range(misreading.start, misreading.end)
    flaw = Flaw("wrong-encoding", indices, message, is_advice=not misreading.is_certain, doubt=misreading.doubt)
    return Problem(flaw, Passage.of_plain_text(string), passage_number=0, direction=_base_direction(string, context))


def _find_flaws(text: str, direction: str, *, is_guessed: bool, is_fragment: bool) -> list[Flaw]:
    """Run the checks on the text of a passage. `is_guessed` says that `direction` comes from its first letter."""
    flaws = []
    reshaping = detect_reshaping(text)
    if reshaping:
        is_visual = reshaping.visual
        flaws.append(_preshaped_flaw(text, reshaping.message, is_visual=is_visual, is_reshaped=reshaping.reshaped))
        if is_visual:  # every other check would read the text backwards
            return flaws
    is_bidirectional = direction == "rtl" or has_right_to_left(text)
    for flaw in _bracket_and_control_flaws(text, direction, is_fragment=is_fragment):
        if is_bidirectional or not flaw.is_about_brackets:
            flaws.append(flaw)
    if is_bidirectional:
        flaws += _scrambled_flaws(text, direction)
    flaws += _placeholder_flaws(text, direction)
    if is_bidirectional:
        flaws += _base_direction_flaws(text, direction, is_guessed=is_guessed)
    return flaws


# Fixing checks a string again after each trial, when most of its passages are unchanged.
_find_flaws_cached = lru_cache(maxsize=1024)(_find_flaws)


def _preshaped_flaw(text: str, message: str, *, is_visual: bool, is_reshaped: bool) -> Flaw:
    """Return the flaw of a text that is stored in visual order, or in Arabic presentation forms (reshaped)."""
    flaw = Flaw("preshaped", range(len(text) - len(text.lstrip()), len(text.rstrip())), message)
    if not is_visual:
        return flaw
    if not is_reshaped and reversal_log_odds(text) < CONFIDENT_LOG_ODDS:
        return flaw.as_advice("the text as a whole does not read backward, so a letter may be mistyped")
    if any(reversal_log_odds(word) < _FORWARD_WORD_LOG_ODDS for word in text.split()):
        return flaw._replace(doubt="some words read forward")
    return flaw


def _scrambled_flaws(text: str, direction: str) -> Iterator[Flaw]:
    """Yield a flaw for each number, name or path whose parts are displayed in another order."""
    for scrambled in find_scrambled_tokens(text, direction):
        token = scrambled.token
        noun = _NOUN_BY_TOKEN_KIND.get(token.kind, token.kind)
        typed = without_controls(text[token.start : token.end - token.unit_length])
        if count_words(typed).right_to_left:  # quoted in visual order, its words would be unreadable
            message = f"the parts of the {noun} {_quote(typed)} will change places"
        else:
            message = f"the {noun} {_quote(typed)} will be shown as {_quote(scrambled.displayed)}"
        flaw = Flaw("scrambled", range(token.start, token.end), message, scrambled=scrambled)
        yield flaw.as_advice(token.doubt) if token.doubt else flaw


def _placeholder_flaws(text: str, direction: str) -> Iterator[Flaw]:
    """Yield advice for each placeholder whose value can reorder the text around it."""
    for start, end, value in find_unsafe_placeholders(text, direction):
        description = _DESCRIPTION_BY_VALUE.get(value, "a right-to-left value")
        if direction == "rtl" and decides_direction(text, start, end):
            effect = "would reverse the direction of the whole line where that is guessed"
        else:
            effect = "would reorder the text around it"
        message = f"{description} here {effect}; isolate the placeholder"
        flaw = Flaw("placeholder", range(start, end), message, trial_value=value, is_advice=True)
        if _is_beside_placeholder(text, start, end):
            flaw = flaw.as_advice("it may belong with the placeholder beside it, as in a name or a date")
        yield flaw


def _is_beside_placeholder(text: str, start: int, end: int) -> bool:
    """Tell whether only spaces or a comma separate this range from another placeholder.

    Two such values may be one phrase, such as "May 5, 2020" or "Paris, France".
    """
    text_before = text[:start].rstrip().removesuffix(",")
    text_after = text[end:].removeprefix(",").lstrip()
    return text_before.endswith(PLACEHOLDER) or text_after.startswith(PLACEHOLDER)


def _base_direction_flaws(text: str, direction: str, *, is_guessed: bool) -> Iterator[Flaw]:
    """Yield advice if a text that is meant to be right-to-left starts with a left-to-right word."""
    if first_strong_direction(text) != "ltr":
        return
    if is_guessed:
        is_meant_right_to_left = is_mostly_right_to_left(text)
    else:
        is_meant_right_to_left = direction == "rtl" and count_words(text).right_to_left > 0
    if is_meant_right_to_left:
        start = len(text) - len(text.lstrip())
        first_word = text.split()[0]
        message = (
            "it starts with a left-to-right word, so first-strong detection takes it for left-to-right; "
            "put an RLM first"
        )
        yield Flaw("base-direction", range(start, start + len(first_word)), message, is_advice=True)


def _bracket_and_control_flaws(text: str, direction: str, *, is_fragment: bool) -> Iterator[Flaw]:
    """Yield the mistakes of checks/mistakes.py that occur with every trial value.

    A mistake that occurs with only some values is caused by a placeholder, and is reported as that.
    """
    if not BRACKET_OR_CONTROL.search(text):
        return
    first_trial, *other_trials = (
        find_mistakes(resolve_with_value(text, direction, value), is_fragment=is_fragment)
        for value in trial_values(text)
    )
    indices_in_all_trials = {mistake.indices for mistake in first_trial}
    for trial in other_trials:
        indices_in_all_trials &= {mistake.indices for mistake in trial}
    for mistake in first_trial:
        if mistake.indices not in indices_in_all_trials:
            continue
        flaw = Flaw(mistake.kind, mistake.indices, mistake.message)
        if flaw.is_about_brackets:
            yield _downgrade_intended_brackets(flaw, text)
        elif flaw.kind == "unterminated":
            yield _classify_open_control(flaw, text, direction)
        else:
            yield flaw


def _downgrade_intended_brackets(flaw: Flaw, text: str) -> Flaw:
    """Return the flaw of two brackets, changed to advice if they may be typed so on purpose."""
    if all(_stands_between_spaces(text, index) for index in flaw.indices):
        return flaw.as_advice("the brackets stand alone, so they may be what the text is about")
    if text.lstrip().startswith("."):
        return flaw.as_advice("the line starts with its full stop, so it may be typed in the order in which it is seen")
    return flaw


def _stands_between_spaces(text: str, index: int) -> bool:
    """Tell whether a character has white space, or an end of the text, on both sides."""
    neighbours = text[max(index - 1, 0) : index] + text[index + 1 : index + 2]
    return not neighbours.strip()


def _classify_open_control(flaw: Flaw, text: str, direction: str) -> Flaw:
    """Return the flaw of a control that is never closed, changed to advice if it does no visible harm.

    Such a control is visible only if it reorders the text after it. Otherwise it can harm only appended text.
    """
    (index,) = flaw.indices
    control = BIDI_CLASS.of(text[index])
    text_after = text[index + 1 :]
    if control == "FSI":
        control = "RLI" if first_strong_direction(text_after) == "rtl" else "LRI"
    # Translators often add an RLE or RLI only to make sure that the line runs from right to left.
    starts_line = not without_controls(text[:index]).strip()
    is_common_practice = control in ("RLE", "RLI") and (direction == "rtl" or starts_line)
    disturbed_indices = [
        position
        for position, character in enumerate(text_after)
        if character.isalnum() and BIDI_CLASS.of(character) in _DISTURBED_CLASSES[control]
    ]
    if is_common_practice or not disturbed_indices:
        return flaw._replace(is_advice=True)
    if control == "LRO" and reversal_log_odds(text_after) > CONFIDENT_LOG_ODDS:
        return flaw.as_advice("it shows text that is stored in visual order, as was meant")
    # Closing the control helps only if a word of its own direction follows it, for which it was opened.
    undisturbed_text = text_after[: disturbed_indices[0]]
    was_opened_for_a_word = any(character.isalnum() or character == PLACEHOLDER for character in undisturbed_text)
    if control in ("LRO", "RLO") or not was_opened_for_a_word:
        return flaw._replace(doubt="the text after it runs the other way, so it should be removed or replaced")
    return flaw


def _missing_character_flaws(text: str, fonts: Sequence[Font]) -> Iterator[Flaw]:
    """Yield a flaw for the first use of each character that none of the fonts has."""
    if not fonts:
        return
    characters = set(text) - {PLACEHOLDER}
    missing = {character for character in characters if not any(font.face.covers(character) for font in fonts)}
    if not missing:
        return
    composed_text = unicodedata.normalize("NFC", text.replace(PLACEHOLDER, ""))
    if any(font.face.covers(composed_text) for font in fonts):
        return  # HarfBuzz composes a letter with its mark, so the font needs only the composed character
    for character in missing:
        yield Flaw("missing", (text.index(character),), f"the font lacks {describe(character)}")


def _quote(text: str) -> str:
    """Return a part of a passage in quotation marks for a message, shortened if it is long."""
    text = text.replace(PLACEHOLDER, "{}")
    if len(text) > _MAX_QUOTE_LENGTH:
        text = f"{text[:_QUOTE_END_LENGTH]}\u2026{text[-_QUOTE_END_LENGTH:]}"
    return f'"{text}"'
