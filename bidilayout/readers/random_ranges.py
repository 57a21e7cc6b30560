"""Ranges in place of numbers, such as "18..40", and the value that one choice makes of them."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from ..support import validate
from ..support.errors import InvalidValueError
from . import value_parsers
from .option_table import ALL_OPTIONS, parse_option

Chance = Callable[[], float]  # from 0 to 1
_NUMBER = r"[-+]?(?:\d{1,12}(?:[.\u066b]\d{1,12})?|\.\d{1,12})"
_UNIT = f"(?i:{'|'.join(validate.UNITS)})?"
_RANGE = re.compile(rf"(?<![\d.])({_NUMBER})({_UNIT}) ?\.\. ?({_NUMBER})({_UNIT})(?![\d.])")
_DECIMAL_COMMAS = re.compile(r"([-+]?\d+(?:,\d+)?)[a-z]* ?\.\. ?([-+]?\d+(?:,\d+)?)[a-z]*")
_WORDS = ("font", "region", "ellipsis", "language", "tailoring")
_FINE = ("scale", "line_height", "angle")  # whole steps would be too coarse, as they are in cm and inches
_SINGLE = (value_parsers.number, value_parsers.parse_length, value_parsers.whole, value_parsers.weight)


def has_range(name: str, value: object) -> bool:
    """From Python, a `range` is one too, and so is a pair where the option takes one number."""
    if isinstance(value, str):
        return ".." in value and name not in _WORDS and name in ALL_OPTIONS
    if isinstance(value, Mapping):
        return any(has_range(name, item) for item in value.values() if isinstance(item, str | range))
    if isinstance(value, list | tuple):
        return _is_pair(name, value) or any(has_range(name, item) for item in value if isinstance(item, str | range))
    return isinstance(value, range) and name in ALL_OPTIONS


def _is_pair(name: str, value: Any) -> bool:
    is_single = name == "angle" or (name in ALL_OPTIONS and ALL_OPTIONS[name][0] in _SINGLE)
    return is_single and len(value) == 2 and all(type(end) in (int, float) for end in value)


def picked(name: str, value: Any, chance: Chance) -> Any:
    """The option's value, as `layout` takes it."""
    written = with_choices(name, value, chance)
    return parse_option(name, written) if isinstance(written, str) else written


def with_choices(name: str, value: Any, chance: Chance) -> Any:
    """With a number in place of each range. What was text is still text."""
    if isinstance(value, str):
        if (ends := _DECIMAL_COMMAS.fullmatch(value.strip())) and name != "padding":
            for end in ends.groups():
                value_parsers.refuse_if_ambiguous(name, end, ",")
            value = value.replace(",", ".")
        written = _RANGE.sub(lambda found: _choice(name, found, chance), value)
        if ".." in written:
            raise InvalidValueError(
                f"{name} {validate.short_repr(value)} is no range; write it as in 18..40 or 0.5..1.5"
            )
        return written
    if isinstance(value, range):
        if not value:
            raise InvalidValueError(f"{name} is an empty range")
        return value[min(int(chance() * len(value)), len(value) - 1)]
    if isinstance(value, Mapping):
        return {key: _item(name, item, chance) for key, item in value.items()}
    if _is_pair(name, value):
        return with_choices(name, "..".join(f"{end:f}" if type(end) is float else str(end) for end in value), chance)
    return tuple(_item(name, item, chance) for item in value)


def _item(name: str, item: Any, chance: Chance) -> Any:
    if not isinstance(item, str | range) or not has_range(name, item):
        return item
    number = with_choices(name, item, chance)
    if isinstance(number, str) and not number[-1].isalpha():
        return value_parsers.whole(name, number)
    return number


def _choice(name: str, found: re.Match[str], chance: Chance) -> str:
    """Both ends can come out. Whole ends give whole numbers, and others hundredths."""
    unit = (found[4] or found[2]).lower()
    if found[2] and found[2].lower() != unit:
        raise InvalidValueError(f"{name} {found[0]!r} has two units; use one")
    low, high = (value_parsers.number(name, found[end]) for end in (1, 3))
    if low > high:
        raise InvalidValueError(f"{name} {found[0]!r} runs backwards; write the smaller number first")
    is_whole = all(found[end].lstrip("+-").isdigit() for end in (1, 3)) and unit not in ("cm", "in")
    steps = 1 if is_whole and name not in _FINE else 100
    first, last = round(low * steps), round(high * steps)
    number = min(max((first + int(chance() * (last - first + 1))) / steps, low), high)
    return f"{number:.6f}".rstrip("0").rstrip(".") + unit
