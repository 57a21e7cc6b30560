"""Ranges in place of numbers, such as size="18..40", from which each row of a batch picks a value at random.

A range may stand for any number inside a value, as in color="0..99,0,0". From Python, a `range` also counts, and so
does a pair of numbers for an option that takes one number.
"""

import re
from collections.abc import Callable, Mapping
from typing import Any

from ..support import validate
from ..support.errors import InvalidValueError
from .geometry_parsers import TAB_LEADER
from .option_table import ALL_OPTIONS, parse_option
from .value_parsers import parse_integer, parse_length, parse_number, parse_weight, refuse_if_ambiguous

RandomSource = Callable[[], float]  # Each call returns a number from 0 to 1.

_NUMBER = r"[-+]?(?:\d{1,12}(?:[.\u066b]\d{1,12})?|\.\d{1,12})"
_UNIT = f"(?i:{'|'.join(validate.UNITS)})?"
# Matches "18..40" and "0.5 .. 2mm". Does not match "18.." or "1...2.3.4".
_RANGE = re.compile(
    rf"(?<![\d.])(?P<low>{_NUMBER})(?P<low_unit>{_UNIT}) ?\.\. ?(?P<high>{_NUMBER})(?P<high_unit>{_UNIT})(?![\d.])"
)
# Matches "1,5..2,5mm". Does not match "0..99,0,0", where the commas separate the channels of a colour.
_RANGE_WITH_DECIMAL_COMMAS = re.compile(r"([-+]?\d+(?:,\d+)?)[a-z]* ?\.\. ?([-+]?\d+(?:,\d+)?)[a-z]*")
_OPTIONS_WITHOUT_RANGES = ("font", "region", "ellipsis", "language", "tailoring", "title")
# Steps of 1 would be too coarse for these options and units.
_FINE_OPTIONS = ("scale", "line_height", "angle")
_COARSE_UNITS = ("cm", "in")
_FINE_STEPS_PER_UNIT = 100
_PARSERS_OF_ONE_NUMBER = (parse_number, parse_length, parse_integer, parse_weight)


def has_range(name: str, value: object) -> bool:
    """Return whether the value of this option is a range, or contains one."""
    if isinstance(value, str):
        if name == "tabs":
            value = TAB_LEADER.sub("", value)  # a leader may be several dots
        return ".." in value and name not in _OPTIONS_WITHOUT_RANGES and name in ALL_OPTIONS
    if isinstance(value, Mapping):
        return any(_is_range_item(name, item) for item in value.values())
    if isinstance(value, list | tuple):
        return _is_pair_of_limits(name, value) or any(_is_range_item(name, item) for item in value)
    return isinstance(value, range) and name in ALL_OPTIONS


def _is_range_item(name: str, item: object) -> bool:
    """Return whether an item of a list or a mapping is a range. Ranges that are nested deeper do not count."""
    return isinstance(item, str | range) and has_range(name, item)


def _is_pair_of_limits(name: str, value: Any) -> bool:
    """Return whether the value is two numbers, for an option that takes only one."""
    takes_one_number = name == "angle" or (name in ALL_OPTIONS and ALL_OPTIONS[name].parse in _PARSERS_OF_ONE_NUMBER)
    return takes_one_number and len(value) == 2 and all(type(limit) in (int, float) for limit in value)


def pick_value(name: str, value: Any, random: RandomSource) -> Any:
    """Pick a number for each range in the value, and return the result as `layout` takes it."""
    picked = replace_ranges(name, value, random)
    return parse_option(name, picked) if isinstance(picked, str) else picked


def extreme_values(name: str, value: Any) -> tuple[Any, Any]:
    """Return the value with every range at its lowest number, and with every range at its highest."""
    return pick_value(name, value, lambda: 0), pick_value(name, value, lambda: 1)


def replace_ranges(name: str, value: Any, random: RandomSource) -> Any:
    """Return the value with a random number in place of each range. A string is not parsed, but stays a string."""
    if isinstance(value, str):
        return _replace_written_ranges(name, value, random)
    if isinstance(value, range):
        if not value:
            raise InvalidValueError(f"{name} is an empty range")
        return value[min(int(random() * len(value)), len(value) - 1)]
    if isinstance(value, Mapping):
        return {key: _replace_in_item(name, item, random) for key, item in value.items()}
    if _is_pair_of_limits(name, value):
        limits = [f"{limit:f}" if type(limit) is float else str(limit) for limit in value]
        return _replace_written_ranges(name, "..".join(limits), random)
    return tuple(_replace_in_item(name, item, random) for item in value)


def _replace_written_ranges(name: str, written: str, random: RandomSource) -> str:
    limits = _RANGE_WITH_DECIMAL_COMMAS.fullmatch(written.strip())
    if limits and name != "padding":  # In a padding, a comma may separate two sides.
        for limit in limits.groups():
            refuse_if_ambiguous(name, limit, ",")
        written = written.replace(",", ".")
    replaced = _RANGE.sub(lambda match: _pick_number(name, match, random), written)
    if ".." in replaced:
        raise InvalidValueError(
            f"{name} {validate.short_repr(written)} is not a range; write it as in 18..40 or 0.5..1.5"
        )
    return replaced


def _replace_in_item(name: str, item: Any, random: RandomSource) -> Any:
    """Replace a range that is an item of a list or a mapping. The result is a number, unless it has a unit."""
    if not _is_range_item(name, item):
        return item
    picked = replace_ranges(name, item, random)
    if isinstance(picked, str) and not picked[-1].isalpha():
        return parse_integer(name, picked)
    return picked


def _pick_number(name: str, match: re.Match[str], random: RandomSource) -> str:
    """Pick a number from a match of `_RANGE`, and return it as text with its unit.

    Both limits can be picked. Limits that are integers give an integer, and others a multiple of 0.01.
    """
    unit = (match["high_unit"] or match["low_unit"]).lower()
    if match["low_unit"] and match["low_unit"].lower() != unit:
        raise InvalidValueError(f"{name} {match[0]!r} has two units; use one")
    low = parse_number(name, match["low"])
    high = parse_number(name, match["high"])
    if low > high:
        raise InvalidValueError(f"{name} {match[0]!r} runs backwards; write the smaller number first")
    has_integer_limits = all(limit.lstrip("+-").isdigit() for limit in match.group("low", "high"))
    picks_integers = has_integer_limits and unit not in _COARSE_UNITS and name not in _FINE_OPTIONS
    steps_per_unit = 1 if picks_integers else _FINE_STEPS_PER_UNIT
    first_step = round(low * steps_per_unit)
    last_step = round(high * steps_per_unit)
    step = first_step + int(random() * (last_step - first_step + 1))
    number = min(max(step / steps_per_unit, low), high)
    return f"{number:.6f}".rstrip("0").rstrip(".") + unit
