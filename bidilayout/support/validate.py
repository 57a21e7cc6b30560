"""The package's limits, and checks of single arguments.

Each check is named after what it accepts, as in `validate.number("size", value)`. It takes the argument's name and its
value, and returns the value in a plain type. Otherwise it raises an error that names the argument, the value and the
fix.
"""

import math
import operator
import re
import reprlib
from collections.abc import Collection, Iterable
from typing import Any, TypeVar, cast

from .errors import InvalidTypeError, InvalidValueError, LimitError

MAX_TEXT_LENGTH = 10_000_000
MAX_FONT_SIZE = 4096
MAX_IMAGE_AREA = 250_000_000
MAX_LENGTH = 1e9

# The size of each unit in pixels of the layout. As in our PDFs, such a pixel is a point.
UNITS = {"px": 1.0, "pt": 1.0, "in": 72.0, "cm": 72 / 2.54, "mm": 72 / 25.4}
PAPER_UNITS = ("pt", "mm", "cm", "in")
# A number and its unit. It matches "80mm" and "-.5 in", but not "80" or "1e3mm".
_LENGTH_WITH_UNIT = r"\s*(?P<number>[-+]?(?:\d+(?:\.\d*)?|\.\d+))\s*(?P<unit>[A-Za-z%]+)\s*"

# Other libraries' names for our options.
_OPTION_MEANT_BY = {
    **dict.fromkeys(("fill", "foreground", "colour", "text_color", "font_color"), "color"),
    **dict.fromkeys(("font_size", "fontsize"), "size"),
    **dict.fromkeys(("font_family", "font_path", "family"), "font"),
    **dict.fromkeys(("bold", "font_weight"), "weight"),
    **dict.fromkeys(("rotate", "rotation_angle", "degrees"), "angle"),
    **dict.fromkeys(("spacing", "line_spacing", "leading"), "line_height"),
    **dict.fromkeys(("stroke_fill", "outline_color"), "stroke_color"),
    **dict.fromkeys(("bg", "background_color"), "background"),
    **dict.fromkeys(("rtl", "base_dir", "dir"), "direction"),
    **dict.fromkeys(("arc", "bend"), "curve"),
    "max_width": "width",
    "lang": "language",
}
# If the caller used another library's name for one of these options, the value needs to change too.
_ADVICE_FOR_OPTION = {
    "weight": 'Write weight="bold".',
    "line_height": "It is a multiple of the size; 'letter_spacing' and 'word_spacing' are in pixels.",
}
# For the options that `layout` does not take, these are the functions that do.
_FUNCTIONS_WITH_OPTION = {
    **dict.fromkeys(("background", "padding", "clip", "mode", "dpi"), "render, Layout.to_image and Layout.save"),
    **dict.fromkeys(("angle", "curve", "scale"), "render, Layout.to_image, Layout.save and Layout.draw"),
    **dict.fromkeys(("anchor", "xy", "channels"), "Layout.draw"),
    **dict.fromkeys(("page_size", "margin", "title"), "Layout.to_pdf and Layout.save"),
}
_Choice = TypeVar("_Choice", bound=str)


def short_repr(value: object) -> str:
    """Return a short `repr` of any value for a message. Control characters in strings are escaped."""
    formatter = reprlib.Repr()
    formatter.maxstring = formatter.maxother = 80
    try:
        return formatter.repr(value)
    except ValueError:  # Python refuses to print an integer of thousands of digits
        return f"a huge {type(value).__name__}"


def _key_of(name: str) -> str | None:
    """Return the name if it is that of an argument. Some callers describe the value in words instead."""
    return name if name.isidentifier() else None


def wrong_type(name: str, value: object, expected: str) -> InvalidTypeError:
    """Return the error for an argument of the wrong type. `expected` completes the sentence "name must be ..."."""
    return InvalidTypeError(
        f"{name} must be {expected}, not {short_repr(value)} ({type(value).__name__})", key=_key_of(name)
    )


def nearest_words(word: str, valid_names: Iterable[str]) -> list[str]:
    """Return up to three known words that are spelled almost like a wrong one."""
    import difflib

    spellings = {name.casefold(): name for name in valid_names}
    return [spellings[name] for name in difflib.get_close_matches(word[:200].casefold(), spellings, 3)]


def suggestion(word: str, valid_names: Iterable[str]) -> str:
    """Return a question that names the known words nearest to a wrong one, or "" if none is near."""
    near_words = nearest_words(word, valid_names)
    return f" Did you mean {' or '.join(map(repr, near_words))}?" if near_words else ""


def known_names(names: Iterable[str], valid_names: Collection[str]) -> None:
    """Raise an error, with a hint, for the first of the options' names that is not valid."""
    for name in names:
        if name not in valid_names:
            raise InvalidTypeError(
                f"there is no option {short_repr(name)}.{unknown_option_hint(str(name), valid_names)}",
                code="unknown-option",
                key=str(name),
            )


def unknown_option_hint(name: str, valid_names: Collection[str]) -> str:
    """Return a sentence, after a space, that says what to give in place of an unknown option, or "" if none helps."""
    meant = _OPTION_MEANT_BY.get(name, name)
    if meant in valid_names:
        question = f" Did you mean {meant!r}?"
        if name in _OPTION_MEANT_BY and meant in _ADVICE_FOR_OPTION:
            return f"{question} {_ADVICE_FOR_OPTION[meant]}"
        return question
    takes_text_options = "size" in valid_names
    if takes_text_options and meant in _FUNCTIONS_WITH_OPTION:
        return f" {meant!r} is an option of {_FUNCTIONS_WITH_OPTION[meant]}."
    return suggestion(name, valid_names)


def text(name: str, value: object) -> str:
    """Check a string, and that it is not longer than the limit."""
    if not isinstance(value, str):
        raise wrong_type(name, value, "a str (decode it first)" if isinstance(value, bytes) else "a str")
    text_length(len(value))
    return value


def text_length(length: int) -> None:
    """Raise an error if a text of this many characters is too long."""
    if length > MAX_TEXT_LENGTH:
        raise LimitError(
            f"the text has {length:,} characters; the limit is {MAX_TEXT_LENGTH:,}. Split it.",
            key="text",
            details={"limit": MAX_TEXT_LENGTH},
        )


def number(name: str, value: Any, lowest: float = -MAX_LENGTH, highest: float = MAX_LENGTH) -> float:
    """Check a finite number in a range, and return it as a float. NumPy's numbers count, but booleans do not."""
    if isinstance(value, bool) or not hasattr(value, "__float__"):
        raise wrong_type(name, value, "a number")
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    except (TypeError, ValueError):
        raise wrong_type(name, value, "a number") from None
    if not math.isfinite(result):
        raise InvalidValueError(
            f"{name} must be a finite number, not {short_repr(value)}", code="not-a-number", key=_key_of(name)
        )
    if result < lowest:
        raise InvalidValueError(
            f"{name} must be at least {lowest:,.10g}, not {short_repr(value)}",
            code="value-too-small",
            key=_key_of(name),
            details={"limit": lowest},
        )
    if result > highest:
        raise LimitError(
            f"{name} must be at most {highest:,.10g}, not {short_repr(value)}",
            key=_key_of(name),
            details={"limit": highest},
        )
    return result


def positive(name: str, value: object, highest: float = MAX_LENGTH) -> float:
    """Check a finite number that is greater than 0."""
    result = number(name, value, -math.inf, highest)
    if result <= 0:
        raise InvalidValueError(
            f"{name} must be greater than 0, not {short_repr(value)}", code="not-positive", key=_key_of(name)
        )
    return result


def in_pixels(name: str, value: object) -> object:
    """Convert a length with a unit, such as "80mm", to pixels. Return anything but a string as it is, unchecked."""
    if not isinstance(value, str):
        return value
    match = re.fullmatch(_LENGTH_WITH_UNIT, value[:100])
    if not match:
        raise wrong_type(name, value, 'a number, or a length such as "12pt" or "80mm"')
    unit = match["unit"].lower()
    if unit not in UNITS:
        raise InvalidValueError(
            f"{name} {short_repr(value)} has no known unit; use {', '.join(UNITS)}",
            code="unknown-unit",
            key=_key_of(name),
        )
    return float(match["number"]) * UNITS[unit]


def has_paper_unit(length: object) -> bool:
    """Return whether a length is written with a unit of paper, as "3mm" is. A number and "3px" are not."""
    return isinstance(length, str) and length.strip().lower().endswith(PAPER_UNITS)


def length(name: str, value: object, lowest: float = -MAX_LENGTH, highest: float = MAX_LENGTH) -> float:
    """Check a number of pixels, or a length with a unit such as "80mm", and return it in pixels."""
    return number(name, in_pixels(name, value) if isinstance(value, str) else value, lowest, highest)


def integer(name: str, value: Any, lowest: int = 0, highest: float = math.inf) -> int:
    """Check a whole number in a range. NumPy's integers count, but booleans do not."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise wrong_type(name, value, "a whole number")
    try:
        result = operator.index(value)
    except TypeError:  # a NumPy array has `__index__`, but may hold several numbers
        raise wrong_type(name, value, "a whole number") from None
    if not lowest <= result <= highest:
        bounds = f"at least {lowest}" if highest == math.inf else f"from {lowest} to {highest}"
        raise InvalidValueError(
            f"{name} must be {bounds}, not {short_repr(value)}", code="out-of-range", key=_key_of(name)
        )
    return result


def flag(name: str, value: object) -> bool:
    """Check that a value is True or False."""
    if not isinstance(value, bool):
        raise wrong_type(name, value, "True or False")
    return value


def choice(name: str, value: Any, choices: Collection[_Choice]) -> _Choice:
    """Check that a value is one of the strings in `choices`."""
    if isinstance(value, str) and value in choices:
        return cast(_Choice, str.__str__(value))  # this makes a plain str of a subclass, such as an enum
    expected = "one of " + ", ".join(map(repr, choices))
    if isinstance(value, str):
        raise InvalidValueError(
            f"{name} must be {expected}, not {short_repr(value)}",
            code="unknown-choice",
            key=_key_of(name),
            details={"choices": list(choices)},
        )
    raise wrong_type(name, value, expected)
