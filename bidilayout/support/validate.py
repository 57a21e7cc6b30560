"""Limits, and checks of single arguments whose errors name the argument, its value and the remedy."""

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

# As in our PDF, a pixel of the layout is a point.
UNITS = {"px": 1.0, "pt": 1.0, "in": 72.0, "cm": 72 / 2.54, "mm": 72 / 25.4}
PAPER_UNITS = ("pt", "mm", "cm", "in")
# Other libraries' words for our options, each with any more that needs saying.
_GUESSES = {
    **dict.fromkeys(("fill", "foreground", "colour", "text_color", "font_color"), "color"),
    **dict.fromkeys(("font_size", "fontsize"), "size"),
    **dict.fromkeys(("font_family", "font_path", "family"), "font"),
    **dict.fromkeys(("bold", "font_weight"), 'weight Write weight="bold".'),
    **dict.fromkeys(("rotate", "rotation_angle", "degrees"), "angle"),
    **dict.fromkeys(
        ("spacing", "line_spacing", "leading"),
        "line_height It is a multiple of the size; 'letter_spacing' and 'word_spacing' are in pixels.",
    ),
    **dict.fromkeys(("stroke_fill", "outline_color"), "stroke_color"),
    **dict.fromkeys(("bg", "background_color"), "background"),
    **dict.fromkeys(("rtl", "base_dir", "dir"), "direction"),
    "max_width": "width",
    "lang": "language",
}
_OPTIONS_ELSEWHERE = {
    "background padding clip mode dpi": "render, Layout.to_image and Layout.save",
    "angle scale": "render, Layout.to_image, Layout.save and Layout.draw",
    "anchor xy channels": "Layout.draw",
    "page_size margin": "Layout.to_pdf and Layout.save",
}
_Choice = TypeVar("_Choice", bound=str)


def short_repr(value: object) -> str:
    """A short form of any value, with no raw control in it."""
    short = reprlib.Repr()
    short.maxstring = short.maxother = 80
    try:
        return short.repr(value)
    except ValueError:  # Python refuses to print an integer of thousands of digits
        return f"a huge {type(value).__name__}"


def _key_of(name: str) -> str | None:
    """Return the name if it is that of an argument. Some callers describe the value in words instead."""
    return name if name.isidentifier() else None


def wrong_type(name: str, value: object, expected: str) -> InvalidTypeError:
    return InvalidTypeError(
        f"{name} must be {expected}, not {short_repr(value)} ({type(value).__name__})", key=_key_of(name)
    )


def nearest_words(word: str, known: Iterable[str]) -> list[str]:
    """Return up to three known words that are spelled almost like a wrong one."""
    import difflib

    spellings = {name.casefold(): name for name in known}
    return [spellings[name] for name in difflib.get_close_matches(word[:200].casefold(), spellings, 3)]


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return a question that names the known words nearest to a wrong one, or "" if none is near."""
    near = nearest_words(word, known)
    return f" Did you mean {' or '.join(map(repr, near))}?" if near else ""


def known_names(given: Iterable[str], known: Collection[str]) -> None:
    for name in given:
        if name not in known:
            raise InvalidTypeError(
                f"there is no option {short_repr(name)}.{unknown_option_hint(str(name), known)}",
                code="unknown-option",
                key=str(name),
            )


def unknown_option_hint(name: str, known: Collection[str]) -> str:
    """What to give in place of an unknown option, as a sentence after a space; empty if nothing is near."""
    meant, _, rest = _GUESSES.get(name, name).partition(" ")
    if meant in known:
        return f" Did you mean {meant!r}?" + (f" {rest}" if rest else "")
    owner = next((owner for names, owner in _OPTIONS_ELSEWHERE.items() if meant in names.split()), None)
    if owner and "size" in known:
        return f" {meant!r} is an option of {owner}."
    return suggestion(name, known)


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, value, "a str (decode it first)" if isinstance(value, bytes) else "a str")
    text_length(len(value))
    return value


def text_length(length: int) -> None:
    if length > MAX_TEXT_LENGTH:
        raise LimitError(
            f"the text has {length:,} characters; the limit is {MAX_TEXT_LENGTH:,}. Split it.",
            key="text",
            details={"limit": MAX_TEXT_LENGTH},
        )


def number(name: str, value: Any, lowest: float = -MAX_LENGTH, highest: float = MAX_LENGTH) -> float:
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
    result = number(name, value, -math.inf, highest)
    if result <= 0:
        raise InvalidValueError(
            f"{name} must be greater than 0, not {short_repr(value)}", code="not-positive", key=_key_of(name)
        )
    return result


def in_pixels(name: str, value: object) -> object:
    """A length with a unit, such as "80mm", as a number. Anything but a string is left to the next check."""
    if not isinstance(value, str):
        return value
    found = re.fullmatch(r"\s*([-+]?(?:\d+(?:\.\d*)?|\.\d+))\s*([A-Za-z%]+)\s*", value[:100])
    if not found:
        raise wrong_type(name, value, 'a number, or a length such as "12pt" or "80mm"')
    if found[2].lower() not in UNITS:
        raise InvalidValueError(
            f"{name} {short_repr(value)} has no known unit; use {', '.join(UNITS)}",
            code="unknown-unit",
            key=_key_of(name),
        )
    return float(found[1]) * UNITS[found[2].lower()]


def length(name: str, value: object, lowest: float = -MAX_LENGTH, highest: float = MAX_LENGTH) -> float:
    return number(name, in_pixels(name, value) if isinstance(value, str) else value, lowest, highest)


def integer(name: str, value: Any, lowest: int = 0, highest: float = math.inf) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise wrong_type(name, value, "a whole number")
    try:
        result = operator.index(value)
    except TypeError:  # an array
        raise wrong_type(name, value, "a whole number") from None
    if not lowest <= result <= highest:
        bounds = f"at least {lowest}" if highest == math.inf else f"from {lowest} to {highest}"
        raise InvalidValueError(
            f"{name} must be {bounds}, not {short_repr(value)}", code="out-of-range", key=_key_of(name)
        )
    return result


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise wrong_type(name, value, "True or False")
    return value


def choice(name: str, value: Any, choices: Collection[_Choice]) -> _Choice:
    if isinstance(value, str) and value in choices:
        return cast(_Choice, str.__str__(value))  # of a subclass, such as an enum, only the string
    expected = "one of " + ", ".join(map(repr, choices))
    if isinstance(value, str):
        raise InvalidValueError(
            f"{name} must be {expected}, not {short_repr(value)}",
            code="unknown-choice",
            key=_key_of(name),
            details={"choices": list(choices)},
        )
    raise wrong_type(name, value, expected)
