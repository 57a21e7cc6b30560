"""All that is wrong with a message, or may go wrong."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from ..bidi.plain import ControlNesting
from ..checks.mistakes import BRACKET_OR_CONTROL, mistakes_in
from ..display.reshaped import detect_reshaping
from ..display.reversal_detection import CONFIDENT_LOG_ODDS, reversal_log_odds
from ..typefaces import Font
from ..ucd import BIDI_CLASS, describe
from . import libass
from .evidence import doubt_about_brackets, doubt_about_token
from .placeholders import decides_direction, unsafe_placeholders
from .scrambling import scrambled
from .string_syntax import NUMBER, VALUE, ParsedString, Passage
from .trials import (
    LATIN,
    first_strong,
    has_right_to_left,
    is_mostly_right_to_left,
    resolved,
    values_for,
    without_controls,
    words_by_direction,
)
from .wrong_encodings import Misreading, misreading_of

Kind = Literal[
    "wrong-encoding",
    "preshaped",
    "stray",
    "unterminated",
    "reversed",
    "same-way",
    "scrambled",
    "missing",
    "placeholder",
    "base-direction",
    "punctuation-first",
]
_NOUNS = {"numbers": "number", "command": "name", "tag": "name", "serial": "name"}
_OPPOSITE = {"LRE": "R AL", "LRO": "R AL", "LRI": "R AL", "RLE": "L", "RLI": "L", "RLO": "L EN AN"}
# Values with only spaces or a comma between them may be one phrase, such as "May 5, 2020" or "Paris, France".
_VALUE_BEFORE = re.compile(rf"{VALUE},?\Z")
_VALUE_AFTER = re.compile(rf",?\s*{VALUE}")
_LONGEST_QUOTE = 60
_LONGEST_RESTORED = 300
_LONGEST_REMEMBERED = 2000


class DisplayContext(NamedTuple):
    """How a message will be shown."""

    direction: str = "auto"
    fonts: Sequence[Font] = ()
    is_part: bool = False  # a line of running text, whose brackets may close in another
    is_subtitle: bool = False  # a hyphen that starts a line marks a speaker, and some players know one direction
    source: str = ""  # the text that was translated
    is_letter_spaced: bool = False  # libass draws such a subtitle in the order in which it is stored


class Flaw(NamedTuple):
    """Something found in one passage."""

    kind: Kind
    indices: Sequence[int]  # of the characters at fault
    message: str
    value: str = LATIN  # what the placeholders hold when it shows
    is_advice: bool = False  # a fault only for those who ask
    doubt: str | None = None  # why no change is certain to be right
    token: tuple[str, str] | None = None  # of a scrambled token: its kind, and how it is shown from left to right


class Problem(NamedTuple):
    """A flaw, and its place in the message."""

    flaw: Flaw
    passage: Passage
    number: int  # of the passage
    direction: str

    @property
    def start(self) -> int:
        return self.passage.starts[self.flaw.indices[0]]

    @property
    def end(self) -> int:
        return self.passage.ends[self.flaw.indices[-1]]


def problems_in(message: ParsedString, context: DisplayContext) -> list[Problem]:
    found: dict[tuple[str, int], Problem] = {}  # the forms of a plural share the text around it
    passages = list(message.passages())
    is_part = context.is_part or len(message.text.strip().splitlines()) > 1
    has_dashes = context.is_subtitle or len(re.findall(r"(?m)^\s*-", message.text)) > 1  # of speakers, or of a list
    for number, passage in enumerate(passages):
        shown = passage.shown
        direction = direction_of(shown, context)
        examine = _remembered_flaws if len(shown) <= _LONGEST_REMEMBERED else _flaws
        flaws = [] if context.is_letter_spaced else examine(shown, direction, context.direction == "auto", is_part)
        for flaw in (*flaws, *_missing(shown, context.fonts)):
            problem = Problem(flaw, passage, number, direction)
            if not flaw.is_advice and (doubt := _lack_of_evidence(problem, message.text, context)):
                problem = problem._replace(flaw=flaw._replace(is_advice=True, doubt=doubt))
            if flaw.kind in ("unterminated", "stray") and message.text[problem.start] == "<":
                continue  # a tag, whose partner may be in another string
            if flaw.kind == "stray" and number and problem.start not in ControlNesting(message.text).stray:
                problem = problem._replace(flaw=flaw._replace(is_advice=True))  # a line's end has closed its partner
            if flaw.kind == "scrambled" and has_dashes and _is_dash(shown, flaw.indices[0]):
                continue
            found.setdefault((flaw.kind, problem.start), problem)
    problems = list(found.values())
    if misreading := misreading_of(message.text):  # its characters are not the real ones, so they are not judged
        problems = [other for other in problems if other.end <= misreading.start or misreading.end <= other.start]
        problems.append(_wrong_encoding(message.text, misreading, context))
    return sorted(problems, key=lambda problem: problem.start)


def _lack_of_evidence(problem: Problem, text: str, context: DisplayContext) -> str | None:
    """Return why the writer may have meant what is shown, or None if there is evidence of a mistake."""
    flaw = problem.flaw
    shown = problem.passage.shown
    written = shown[flaw.indices[0] : flaw.indices[-1] + 1]
    if flaw.token:
        kind, seen = flaw.token
        return doubt_about_token(kind, without_controls(written), seen, context.source)
    if flaw.kind in ("reversed", "same-way"):
        if context.is_subtitle and libass.shows_brackets_in_pairs(shown, written[0]):
            return "libass shows these brackets in pairs, so they may be typed for it"
        return doubt_about_brackets(shown, written[0], problem.direction, context.source)
    if flaw.kind == "preshaped" and context.is_subtitle and libass.has_inner_tags(problem.passage, text):
        return "libass lays out the text between two tags by itself, so it may be stored for that"
    return None


def _wrong_encoding(text: str, misreading: Misreading, context: DisplayContext) -> Problem:
    """Return a problem of the whole text, not of a passage: a misread byte may look like the end of a line."""
    passage = Passage(text, range(len(text)), range(1, len(text) + 1))
    verb = "is" if misreading.is_certain else "may be"
    restored = misreading.restored
    if len(restored) > _LONGEST_RESTORED:
        restored = restored[:_LONGEST_RESTORED] + "\u2026"
    message = f'the text {verb} in a wrong encoding, {misreading.cause}; it should be "{restored}"'
    indices = range(misreading.start, misreading.end)
    flaw = Flaw("wrong-encoding", indices, message, is_advice=not misreading.is_certain, doubt=misreading.doubt)
    return Problem(flaw, passage, 0, direction_of(text, context))


def direction_of(shown: str, context: DisplayContext) -> str:
    return (first_strong(shown) or "ltr") if context.direction == "auto" else context.direction


def _is_dash(shown: str, index: int) -> bool:
    return shown[index] == "-" and not without_controls(shown[:index]).strip()


def _flaws(shown: str, direction: str, is_guessed: bool, is_part: bool) -> list[Flaw]:
    flaws = []
    if verdict := detect_reshaping(shown):
        is_mixed = verdict.visual and any(reversal_log_odds(word) < -2 * CONFIDENT_LOG_ODDS for word in shown.split())
        indices = range(len(shown) - len(shown.lstrip()), len(shown.rstrip()))
        doubt = "some words read forward" if is_mixed else None
        is_misspelled = verdict.visual and not verdict.reshaped and reversal_log_odds(shown) < CONFIDENT_LOG_ODDS
        if is_misspelled:
            doubt = "the text as a whole does not read backward, so a letter may be mistyped"
        flaws.append(Flaw("preshaped", indices, verdict.message, is_advice=is_misspelled, doubt=doubt))
        if verdict.visual:  # all else would be judged backwards
            return flaws
    is_mixed = direction == "rtl" or has_right_to_left(shown)
    flaws += [flaw for flaw in _mistakes(shown, direction, is_part) if is_mixed or len(flaw.indices) == 1]
    for token, seen in scrambled(shown, direction) if is_mixed else ():
        written = without_controls(shown[token.start : token.end - token.unit])
        outcome = "change places" if words_by_direction(written)[1] else f"be shown as {_quoted(seen)}"
        subject = "the parts of the" if words_by_direction(written)[1] else "the"
        message = f"{subject} {_NOUNS.get(token.kind, token.kind)} {_quoted(written)} will {outcome}"
        indices = range(token.start, token.end)
        is_advice = token.doubt is not None
        flaws.append(Flaw("scrambled", indices, message, LATIN, is_advice, token.doubt, token=(token.kind, seen)))
    for start, end, value in unsafe_placeholders(shown, direction):
        noun = {LATIN: "a left-to-right value", NUMBER: "a number"}.get(value, "a right-to-left value")
        effect = "would reorder the text around it"
        if direction == "rtl" and decides_direction(shown, start, end):
            effect = "would turn the whole line round where its direction is guessed"
        message = f"{noun} here {effect}; isolate the placeholder"
        is_beside_another = bool(_VALUE_BEFORE.search(shown[:start].rstrip()[-2:]) or _VALUE_AFTER.match(shown, end))
        doubt = "it may belong with the placeholder beside it, as in a name or a date" if is_beside_another else None
        flaws.append(Flaw("placeholder", range(start, end), message, value, is_advice=True, doubt=doubt))
    if is_mixed and first_strong(shown) == "ltr" and _is_meant_right_to_left(shown, direction, is_guessed):
        first = next(index for index, character in enumerate(shown) if not character.isspace())
        message = "it starts with a left-to-right word, so first-strong detection takes it for left-to-right; "
        indices = range(first, first + len(shown.split()[0]))
        flaws.append(Flaw("base-direction", indices, message + "put an RLM first", is_advice=True))
    return flaws


_remembered_flaws = lru_cache(maxsize=1024)(_flaws)


def _is_meant_right_to_left(shown: str, direction: str, is_guessed: bool) -> bool:
    if is_guessed:
        return is_mostly_right_to_left(shown)
    return direction == "rtl" and words_by_direction(shown)[1] > 0


def _mistakes(shown: str, direction: str, is_part: bool) -> list[Flaw]:
    """Those that no value puts right. The others are the placeholder's doing."""
    if not BRACKET_OR_CONTROL.search(shown):
        return []
    first, *others = (mistakes_in(resolved(shown, direction, value), is_part) for value in values_for(shown))
    lasting = {mistake.indices for mistake in first}.intersection(*({m.indices for m in own} for own in others))
    flaws = [Flaw(*mistake) for mistake in first if mistake.indices in lasting]
    if shown.lstrip()[0] == ".":
        doubt = "the line starts with its full stop, so it may be typed in the order in which it is seen"
        flaws = [flaw._replace(is_advice=True, doubt=doubt) if len(flaw.indices) == 2 else flaw for flaw in flaws]
    flaws = [_weighed(flaw, shown, direction) if flaw.kind == "unterminated" else flaw for flaw in flaws]
    doubt = "the brackets stand alone, so they may be what the text is about"
    return [flaw._replace(is_advice=True, doubt=doubt) if _stands_alone(flaw, shown) else flaw for flaw in flaws]


def _stands_alone(flaw: Flaw, shown: str) -> bool:
    """Brackets with a space on either side may be what the text is about."""
    return len(flaw.indices) == 2 and all(not f" {shown} "[index : index + 3 : 2].strip() for index in flaw.indices)


def _weighed(flaw: Flaw, shown: str, direction: str) -> Flaw:
    """An open control shows only if it turns round text that follows it. Else it can harm only what is added later."""
    (index,) = flaw.indices
    name, rest = BIDI_CLASS.of(shown[index]), shown[index + 1 :]
    if name == "FSI":
        name = "RLI" if first_strong(rest) == "rtl" else "LRI"
    is_usual = name in ("RLE", "RLI") and (direction == "rtl" or not without_controls(shown[:index]).strip())
    opposite = [i for i, own in enumerate(rest) if own.isalnum() and BIDI_CLASS.of(own) in _OPPOSITE[name].split()]
    if is_usual or not opposite:
        return flaw._replace(is_advice=True)
    if name == "LRO" and reversal_log_odds(rest) > CONFIDENT_LOG_ODDS:
        return flaw._replace(is_advice=True, doubt="it shows text that is stored in visual order, as was meant")
    if name in ("LRO", "RLO") or not any(
        character.isalnum() or character == VALUE for character in rest[: opposite[0]]
    ):
        return flaw._replace(doubt="the text after it runs the other way, so it should be removed or replaced")
    return flaw


def _missing(shown: str, fonts: Sequence[Font]) -> Iterator[Flaw]:
    if not fonts:
        return
    absent = {c for c in set(shown) - {VALUE} if not any(font.face.covers(c) for font in fonts)}
    if absent and any(font.face.covers(unicodedata.normalize("NFC", shown.replace(VALUE, ""))) for font in fonts):
        return  # HarfBuzz composes a letter with its mark
    for character in absent:
        yield Flaw("missing", (shown.index(character),), f"the font lacks {describe(character)}")


def _quoted(text: str) -> str:
    text = text.replace(VALUE, "{}")
    return f'"{text}"' if len(text) <= _LONGEST_QUOTE else f'"{text[:25]}\u2026{text[-25:]}"'
