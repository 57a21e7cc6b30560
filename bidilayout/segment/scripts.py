"""Split text into runs of one script, such as Arabic or Latin (UAX #24).

Many characters belong to several scripts, or to all. So each run keeps a set of candidate scripts, which every further
character narrows. A character that shares no script with the run starts a new run. As a result, spaces and punctuation
go with the text before them. The exception is a closing bracket, which goes with its opening bracket.
"""

import re
from codecs import charmap_decode
from functools import cache, lru_cache

from ..ucd import CLOSING_BRACKET, SCRIPTS, is_mark
from ..ucd.alphabet import COMMON_ALPHABET, encode_common
from .number_signs import NUMBER_SIGNS

COMMON_SCRIPT = "Zyyy"  # the tag of characters that go with any script
_BRACKET_CODE = "("  # This code stands for a bracket among the codes of scripts.
_MAX_OPEN_BRACKETS = 63
# Quotation marks count as brackets here, so that both marks of a pair come from one font.
_CLOSING_OF = CLOSING_BRACKET | {"«": "»", "‹": "›", "“": "”"}
_BRACKETS = "".join([*_CLOSING_OF, *_CLOSING_OF.values()])
# A run may end with several candidates, as when it has only an Arabic comma. The first of these is then chosen.
_LIKELIEST_SCRIPTS = ("Latn", "Arab", "Hani", "Deva")


@cache
def _codes_of_common_alphabet() -> str:
    return "".join(
        _BRACKET_CODE if character in _BRACKETS else SCRIPTS.classify(character) for character in COMMON_ALPHABET
    )


@cache
def _bracket_or_number_sign_pattern() -> re.Pattern[str]:
    return re.compile(f"[{re.escape(_BRACKETS)}{NUMBER_SIGNS}]")


def _script_codes(text: str) -> str:
    """Return the code of each character's scripts, with _BRACKET_CODE for a bracket."""
    if (encoded := encode_common(text)) is not None:
        return charmap_decode(encoded, "strict", _codes_of_common_alphabet())[0]
    codes = SCRIPTS.classify(text)
    parts = []
    copied = 0
    for match in _bracket_or_number_sign_pattern().finditer(text):
        # Some number signs belong to no script, but fonts put digits into them only in Arabic text.
        code = SCRIPTS.codes["Arab"] if match[0] in NUMBER_SIGNS else _BRACKET_CODE
        parts += [codes[copied : match.start()], code]
        copied = match.end()
    return "".join(parts) + codes[copied:]


class _ScriptCandidates:
    """The scripts that a run may still have. An empty tuple allows any script."""

    def __init__(self, scripts: tuple[str, ...]) -> None:
        self.scripts = scripts
        self.chosen = next((script for script in (*_LIKELIEST_SCRIPTS, *scripts) if script in scripts), COMMON_SCRIPT)
        # This search skips the characters that cannot change the candidates. It stops at every bracket.
        skipped_scripts = f"{COMMON_SCRIPT} {self.chosen}" if len(scripts) == 1 else COMMON_SCRIPT
        self.find_next_change = re.compile(f"[^{SCRIPTS.codes_with(skipped_scripts)}]").search


_cached_candidates = lru_cache(maxsize=1024)(_ScriptCandidates)


@cache
def _candidates_of_code(code: str) -> _ScriptCandidates:
    return _cached_candidates(tuple(SCRIPTS.values[code].split("+")))


@lru_cache(maxsize=1024)
def _intersect(first: _ScriptCandidates, second: _ScriptCandidates) -> _ScriptCandidates | None:
    """Return the scripts that both allow, or None if there are none."""
    if not first.scripts:
        return second
    if not second.scripts:
        return first
    shared = tuple(script for script in first.scripts if script in second.scripts)
    return _cached_candidates(shared) if shared else None


def script_runs(text: str) -> list[tuple[int, str]]:
    """Return (end, script) for each run. The script is an ISO 15924 tag, such as "Arab"."""
    codes = _script_codes(text)
    current = _cached_candidates(())
    runs = [current]
    ends: list[int] = []  # of all runs but the current one
    open_brackets: list[tuple[str, int]] = []  # (the closing bracket to expect, the number of the opening one's run)
    position = 0
    while change := current.find_next_change(codes, position):
        index, position = change.span()
        if (code := codes[index]) != _BRACKET_CODE:
            incoming = _candidates_of_code(code)
        elif text[index] in _CLOSING_OF:  # an opening bracket
            open_brackets.append((_CLOSING_OF[text[index]], len(ends)))
            del open_brackets[:-_MAX_OPEN_BRACKETS]
            continue
        else:
            incoming = runs[_close_bracket(open_brackets, text[index])]
        if shared := _intersect(current, incoming):
            runs[-1] = current = shared
            continue
        if not text[index].isalpha() and is_mark(text[index]):  # `isalpha` is only a quick first test.
            # A mark stays with its base. A base without a script, such as a dotted circle, moves to the mark's run,
            # unless it has a mark already or is the first character of its run.
            base = index - 1
            if codes[base] != SCRIPTS.codes[COMMON_SCRIPT] or is_mark(text[base]) or ends[-1:] == [base]:
                continue
            index = base
        ends.append(index)
        current = incoming
        runs.append(current)
    if not ends:
        return [(len(text), current.chosen)]
    ends.append(len(text))
    return list(zip(ends, [run.chosen for run in runs]))


def _close_bracket(open_brackets: list[tuple[str, int]], bracket: str) -> int:
    """Remove the matching opening bracket, and those after it, and return the number of its run.

    If no opening bracket matches, return -1, which is the index of the current run.
    """
    for position in range(len(open_brackets) - 1, -1, -1):
        expected_bracket, run_number = open_brackets[position]
        if expected_bracket == bracket:
            del open_brackets[position:]
            return run_number
    return -1
