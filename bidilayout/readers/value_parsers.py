"""Parsers for the values of options that are written as text, in command-line flags and in the cells of tables.

Every parser takes the option's name, which is for its error messages, and the written value. It returns the value as
`layout` takes it. Limits, such as the smallest size, are checked later. option_table.py gives each option its parser.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

from ..request.style import SCRIPT_POSITIONS, UNDERLINE_SHAPES, Shadow
from ..support import validate
from ..support.errors import InvalidValueError

Parser = Callable[[str, str], Any]

_ARABIC_YES = "نعم"
_ARABIC_NO = "لا"
_HEBREW_YES = "כן"
_HEBREW_NO = "לא"
_TRUE_WORDS = ("true", "yes", "y", "on", "1", "x", "wahr", "vrai", "verdadero", _ARABIC_YES, _HEBREW_YES)
_FALSE_WORDS = ("false", "no", "n", "off", "0", "falsch", "faux", "falso", _ARABIC_NO, _HEBREW_NO)

_DIRECTION_MARKS = "\u200e\u200f\u061c"
_ARABIC_DECIMAL_SEPARATOR = "\u066b"
_ARABIC_THOUSANDS_SEPARATOR = "\u066c"
_SIGN_REPLACEMENTS = str.maketrans(
    {
        "\u060c": ",",  # the Arabic comma
        "\u2212": "-",  # the minus sign
        "\u2019": _ARABIC_THOUSANDS_SEPARATOR,  # the apostrophe, which separates thousands in Switzerland
    }
)
# Matches all but the digits of "1 200 px". Does not match the space in "1 2", which separates two numbers.
_IGNORED_IN_NUMBER = re.compile(
    rf"""
      [{_DIRECTION_MARKS}]
    | px$
    | (?<!\d)\s | \s(?!\d)  # a space that is not between two digits
    | \s(?=\d{{3}}(?!\d))   # a space that separates thousands
    """,
    re.VERBOSE,
)
# Matches "1\u066c200.5". Does not match "12\u066c00".
_GROUPED_NUMBER = re.compile(r"[-+]?\d{1,3}(\u066c\d{3})+([.,\u066b]\d*)?")
# Matches "1,200" and "1.200". Does not match "1,20" or "1,200,000".
_THOUSANDS_OR_DECIMALS = re.compile(r"(?<![\d.,])(?P<before>\d{1,3})(?P<separator>[.,])(?P<after>\d{3})(?![\d.,])")
# Matches "255, 0, 0" and "(0,0,0,128)". Does not match "1,5".
_COLOR_CHANNELS = r"\(?\d{1,3}(\s*,\s*\d{1,3}){2,3}\)?"
# Matches "210 x 297 mm" and "8.5in,11in". Does not match "a4".
_WIDTH_AND_HEIGHT = r"([\d.]+) ?(p[xt]|[cm]m|in)? ?[x×,] ?([\d.]+) ?(p[xt]|[cm]m|in)?"
# Matches "rgb(0, 0, 0)" and "(0,0,0)". Does not match "red".
_COLOR_FUNCTION = r"\w*\([^()]*\)"


def refuse_if_ambiguous(name: str, written: str, separator: str) -> None:
    """Raise an error if exactly three digits follow `separator` in a number: they may be thousands or decimals.

    A comma is always ambiguous in this way. A point is ambiguous in a file that uses decimal commas.
    """
    for match in _THOUSANDS_OR_DECIMALS.finditer(written):
        starts_with_zero = int(match["before"][0]) == 0
        if match["separator"] != separator or starts_with_zero:
            continue
        # `int` also converts Arabic and Persian digits.
        before = int(match["before"])
        after = f"{int(match['after']):03}"
        as_thousands = f"{before}{after}"
        as_decimals = f"{before}.{after}"
        # With more or fewer than three decimals, the number is no longer ambiguous.
        clear_decimals = f"{float(as_decimals):g}" if after.endswith("0") else f"{as_decimals}0"
        raise InvalidValueError(
            f"{name} {validate.short_repr(written)} is ambiguous: it could be {as_thousands} or {as_decimals}. "
            f"Write {as_thousands} or {clear_decimals}.",
            code="ambiguous-number",
            key=name,
        )


def parse_number(name: str, written: str) -> float:
    """Parse a number in the digits of any script, with a decimal point or a decimal comma."""
    cleaned = _IGNORED_IN_NUMBER.sub("", written).translate(_SIGN_REPLACEMENTS)
    if _GROUPED_NUMBER.fullmatch(cleaned):  # This separator is never a decimal sign, so it is not ambiguous.
        cleaned = cleaned.replace(_ARABIC_THOUSANDS_SEPARATOR, "")
    elif "," in cleaned:
        refuse_if_ambiguous(name, cleaned, ",")
    try:
        return float(cleaned.replace(",", ".").replace(_ARABIC_DECIMAL_SEPARATOR, "."))
    except ValueError:
        raise InvalidValueError(
            f"{name} must be a number, not {validate.short_repr(written)}", code="not-a-number", key=name
        ) from None


def parse_length(name: str, written: str) -> float:
    """Parse a number that may have a unit, such as "12" or "3mm", and return it in pixels."""
    stripped = written.strip(" " + _DIRECTION_MARKS)
    unit = stripped[-2:].lower()
    if unit in validate.UNITS:
        return parse_number(name, stripped[:-2]) * validate.UNITS[unit]
    return parse_number(name, written)


def join_units_to_numbers(written: str) -> str:
    """Remove the space between each number and its unit: "3 mm 4 mm" becomes "3mm 4mm"."""
    units = "|".join(validate.UNITS)
    return re.sub(rf"(?i)(?<=\d) (?=(?:{units})\b)", "", written)


def parse_integer(name: str, written: str) -> float:
    """Parse a number, and return an int if it is whole. A fraction is left for the option's check to report."""
    value = parse_number(name, written)
    return int(value) if value.is_integer() else value


def parse_flag(name: str, written: str) -> bool:
    """Parse a word for true or false, in one of several languages."""
    word = written.casefold()
    if word not in _TRUE_WORDS + _FALSE_WORDS:
        raise InvalidValueError(f"{name} must be true or false, not {validate.short_repr(written)}", key=name)
    return word in _TRUE_WORDS


def parse_underline(name: str, written: str) -> bool | str:
    """Parse the shape of an underline, such as "wavy", or a word for true or false."""
    word = written.casefold()
    if word in UNDERLINE_SHAPES:
        return word
    if word not in _TRUE_WORDS + _FALSE_WORDS:
        expected = "true or false, or single, double or wavy"
        raise InvalidValueError(f"{name} must be {expected}, not {validate.short_repr(written)}", key=name)
    return word in _TRUE_WORDS


def parse_baseline_shift(name: str, written: str) -> float | str:
    """Parse a length, or "super" or "sub"."""
    if written.isalpha():
        return validate.choice(f"{name}, if not a length,", written.lower(), SCRIPT_POSITIONS)
    return parse_length(name, written)


def keep_as_written(name: str, written: str) -> str:
    return written


def parse_choice(name: str, written: str) -> str:
    """Return the name of a choice, such as "Center", in lower case."""
    return written.lower()


def parse_pixel_mode(name: str, written: str) -> str:
    """Return one of Pillow's modes, such as "rgb", in upper case."""
    return written.upper()


def parse_weight(name: str, written: str) -> float | str:
    """Parse a font's weight: a number, or a name such as "semi-bold"."""
    word = re.sub("[ _-]", "", written)
    return word if word.isalpha() else parse_number(name, written)


def parse_color_option(name: str, written: str) -> object:
    """Return a tuple for "R,G,B" or "R,G,B,A", None for no background or highlight, and other colours as written."""
    if re.fullmatch(_COLOR_CHANNELS, written):
        return tuple(map(int, re.findall(r"\d+", written)))
    if name in ("background", "highlight") and written.lower() in ("none", "transparent"):
        return None
    return written


def parse_padding(name: str, written: str) -> float | list[float]:
    """Parse one length, or several that are separated by spaces or commas. A single comma is a decimal comma."""
    if re.fullmatch(r"\d+,\d\d", written):
        as_decimal = written.replace(",", ".")
        as_two_sides = written.replace(",", " ")
        raise InvalidValueError(
            f"{name} {written!r} could be {as_decimal} or {as_two_sides!r}; write one of these",
            code="ambiguous-number",
            key=name,
        )
    # A comma after a unit, as in "3mm,4mm", cannot be a decimal comma.
    written = re.sub("(?i)(?<=[a-z]), ?", " ", join_units_to_numbers(written))
    separator = "," if written.count(",") > 1 else ", "
    sides = [parse_length(name, side) for side in written.replace(separator, " ").split()]
    return sides[0] if len(sides) == 1 else sides


def parse_page_size(name: str, written: str) -> object:
    """Parse "WIDTHxHEIGHT" into two lengths. Return anything else, such as "a4", as written."""
    match = re.fullmatch(_WIDTH_AND_HEIGHT, " ".join(written.lower().split()))
    if not match:
        return written
    width, width_unit, height, height_unit = match.groups(default="")
    return parse_length(name, width + (width_unit or height_unit)), parse_length(name, height + height_unit)


def parse_variations(name: str, written: str) -> dict[str, float]:
    """Parse the axes of a variable font, such as "wght=600,wdth=80". A comma before a digit is a decimal comma."""
    written_values = {}
    for assignment in re.sub(r",(?!\d)", " ", written).split():
        tag, _, value = assignment.partition("=")
        written_values[tag] = value
    return {tag: parse_number(f"{name} {tag}", value) for tag, value in written_values.items()}


def parse_shadow(name: str, written: str) -> Shadow:
    """Parse "DX DY [BLUR] [COLOR]"."""
    written = join_units_to_numbers(written)
    parts = _split_shadow(written)
    color = {}
    if parts and _is_color(parts[-1]):
        color["color"] = parse_color_option(name, parts.pop())
    if len(parts) not in (2, 3):
        raise InvalidValueError(f'{name} must be "DX DY [BLUR] [COLOR]", not {validate.short_repr(written)}', key=name)
    lengths = {field: parse_length(name, part) for field, part in zip(("dx", "dy", "blur"), parts)}
    return shadow_from_mapping({**lengths, **color})


def _split_shadow(written: str) -> list[str]:
    """Split a shadow into its values, at spaces or commas.

    Where spaces separate the values, as in "1,5 2 0,0,0", a comma between digits belongs to a number or a colour.
    """
    is_separated_by_spaces = " " in re.sub(r"\([^()]*\)|,\s+", "", written)
    plain_value = r"(?:[^\s,]|(?<=\d),(?=\d))+" if is_separated_by_spaces else r"[^\s,]+"
    return re.findall(f"{_COLOR_FUNCTION}|{plain_value}", written)


def _is_color(part: str) -> bool:
    """Return whether a part of a shadow is a colour, such as "red" or "0,0,0", rather than a length."""
    return part.count(",") > 1 or not re.match(r"[-+.\d]", part)


def shadow_from_mapping(values: Mapping[str, Any]) -> Shadow:
    """Make a shadow from its fields by name, as JSON and TOML give them."""
    validate.known_names(values, [field.name for field in fields(Shadow)])
    return Shadow(**values)
