"""Script runs (UAX #24): punctuation goes with the text before it, a closing bracket with its opener."""

import re
from codecs import charmap_decode
from functools import cache, lru_cache

from ..ucd import CLOSING_BRACKET, SCRIPTS, alphabet, is_mark
from .number_signs import NUMBER_SIGNS

COMMON_SCRIPT = "Zyyy"
_BRACKET_CODE = "("
_MAX_OPEN_BRACKETS = 63
# Quotation marks count as brackets here, so that both halves come from one font.
_CLOSING = CLOSING_BRACKET | {"«": "»", "‹": "›", "“": "”"}
_BRACKETS = "".join([*_CLOSING, *_CLOSING.values()])
# Where only shared characters stand (an Arabic comma, an ideographic stop), the likeliest script is taken.
_LIKELIEST = ("Latn", "Arab", "Hani", "Deva")


@cache
def _common_table() -> str:
    """Brackets get a code of their own."""
    return "".join(_BRACKET_CODE if c in _BRACKETS else SCRIPTS.classify(c) for c in alphabet.COMMON)


def _codes(text: str) -> str:
    if (places := alphabet.encode_common(text)) is not None:
        return charmap_decode(places, "strict", _common_table())[0]
    codes, parts, done = SCRIPTS.classify(text), [], 0
    for found in _recoded().finditer(text):
        # Some number signs belong to no script, but fonts put digits into them only for Arabic.
        parts += [codes[done : found.start()], SCRIPTS.codes["Arab"] if found[0] in NUMBER_SIGNS else _BRACKET_CODE]
        done = found.end()
    return "".join(parts) + codes[done:]


@cache
def _recoded() -> re.Pattern[str]:
    return re.compile(f"[{re.escape(_BRACKETS)}{NUMBER_SIGNS}]")


class _Candidates:
    """The scripts that a run may still be; none means any."""

    def __init__(self, scripts: tuple[str, ...]) -> None:
        self.scripts = scripts
        self.chosen = next((script for script in (*_LIKELIEST, *scripts) if script in scripts), COMMON_SCRIPT)
        included = SCRIPTS.having(f"{COMMON_SCRIPT} {self.chosen}" if len(scripts) == 1 else COMMON_SCRIPT)
        self.next_change = re.compile(f"[^{included}]").search  # a bracket, or a character that may not fit


_candidates = lru_cache(maxsize=1024)(_Candidates)


@cache
def _of_code(code: str) -> _Candidates:
    return _candidates(tuple(SCRIPTS.values[code].split("+")))


@lru_cache(maxsize=1024)
def _shared(current: _Candidates, met: _Candidates) -> _Candidates | None:
    if not current.scripts or not met.scripts:
        return current if current.scripts else met
    both = tuple(script for script in current.scripts if script in met.scripts)
    return _candidates(both) if both else None


def script_runs(text: str) -> list[tuple[int, str]]:
    """The end and the ISO 15924 tag of each run."""
    codes = _codes(text)
    ends: list[int] = []
    runs = [current := _candidates(())]
    opened: list[tuple[str, int]] = []  # the closing bracket awaited, and its opener's run
    position = 0
    while found := current.next_change(codes, position):
        index, position = found.span()
        if (code := codes[index]) != _BRACKET_CODE:
            met = _of_code(code)
        elif text[index] in _CLOSING:
            opened.append((_CLOSING[text[index]], len(ends)))
            del opened[:-_MAX_OPEN_BRACKETS]
            continue
        else:
            met = runs[_close(opened, text[index])]
        if shared := _shared(current, met):
            runs[-1] = current = shared
            continue
        if not text[index].isalpha() and is_mark(text[index]):
            # A mark never leaves its base. A base with no script, such as a dotted circle, takes the mark's.
            if codes[index - 1] != SCRIPTS.codes[COMMON_SCRIPT] or is_mark(text[index - 1]) or ends[-1:] == [index - 1]:
                continue
            index -= 1
        ends.append(index)
        runs.append(current := met)
    if not ends:
        return [(len(text), current.chosen)]
    ends.append(len(text))
    return list(zip(ends, [run.chosen for run in runs]))


def _close(opened: list[tuple[str, int]], bracket: str) -> int:
    """The run of the bracket's opener, or the current run (-1) if it has none."""
    for depth in range(len(opened) - 1, -1, -1):
        if opened[depth][0] == bracket:
            run = opened[depth][1]
            del opened[depth:]
            return run
    return -1
