"""Script runs (UAX #24): punctuation goes with the text before it, a closing bracket with its opener."""

import re
from functools import cache

from ..ucd import CLOSING_BRACKET, SCRIPTS, is_mark

COMMON = "Zyyy"
_BRACKET_CODE = "("
_MAX_OPEN_BRACKETS = 63
# Quotation marks count as brackets here, so that both halves come from one font.
_CLOSING = CLOSING_BRACKET | {"«": "»", "‹": "›", "“": "”"}
# Where only shared characters stand (an Arabic comma, an ideographic stop), the likeliest script is taken.
_LIKELIEST = ("Latn", "Arab", "Hani", "Deva")


@cache
def _table() -> str:
    """The scripts' table with a code of its own for brackets."""
    table, parts, done = SCRIPTS.table, [], 0
    for point in sorted(map(ord, [*_CLOSING, *_CLOSING.values()])):
        parts += [table[done:point], _BRACKET_CODE]
        done = point + 1
    return "".join(parts) + table[done:]


@cache
def _scripts_of(code: str) -> tuple[str, ...]:
    return tuple(SCRIPTS.values[code].split("+"))


@cache
def _next_change(script: str | None) -> re.Pattern[str]:
    """Finds the next bracket or character that `script` does not include."""
    return re.compile(f"[^{SCRIPTS.having(f'{COMMON} {script}')}]")


def script_runs(text: str) -> list[tuple[int, str]]:
    """The end and the ISO 15924 tag of each run."""
    codes = text.translate(_table())
    starts = [0]
    candidates: list[tuple[str, ...]] = [()]  # the scripts that each run may still be; none means any
    opened: list[tuple[str, int]] = []  # the closing bracket awaited, and its opener's run
    position = 0
    while found := _next_change(candidates[-1][0] if len(candidates[-1]) == 1 else None).search(codes, position):
        index, position = found.span()
        current = candidates[-1]
        if found[0] != _BRACKET_CODE:
            scripts = _scripts_of(found[0])
        elif text[index] in _CLOSING:
            opened.append((_CLOSING[text[index]], len(starts) - 1))
            del opened[:-_MAX_OPEN_BRACKETS]
            continue
        else:
            scripts = candidates[_close(opened, text[index])]
        if shared := (tuple(script for script in current if script in scripts) if current else scripts):
            candidates[-1] = shared
            continue
        if index and is_mark(text[index]):
            # A mark never leaves its base. A base with no script, such as a dotted circle, takes the mark's.
            if codes[index - 1] != SCRIPTS.codes[COMMON] or is_mark(text[index - 1]) or index - 1 == starts[-1]:
                continue
            index -= 1
        if scripts:
            starts.append(index)
            candidates.append(scripts)
    return list(zip([*starts[1:], len(text)], map(_choose, candidates)))


def _close(opened: list[tuple[str, int]], bracket: str) -> int:
    """The run of the bracket's opener, or the current run (-1) if it has none."""
    for depth in range(len(opened) - 1, -1, -1):
        if opened[depth][0] == bracket:
            run = opened[depth][1]
            del opened[depth:]
            return run
    return -1


def _choose(scripts: tuple[str, ...]) -> str:
    if len(scripts) < 2:
        return scripts[0] if scripts else COMMON
    return next((script for script in _LIKELIEST if script in scripts), scripts[0])
