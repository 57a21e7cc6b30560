"""The class Tailoring, which says how to depart from UAX #9, and the ways to read one from a string or a mapping.

This module only checks and stores the options. protocols.py applies them to a paragraph.
"""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal

from ..support import validate
from ..support.errors import InvalidValueError
from ..ucd import BIDI_CODES
from .classes import MAX_DEPTH

Range = tuple[int, int]  # start, end
DirectedRange = tuple[int, int, str]  # start, end, direction

BRACKET_RULES = ("n0", "office", "none")
DIGIT_SHAPES = ("european", "arabic", "persian", "context")
# These fields of Tailoring hold ranges, or True to find the ranges in the text.
ADDRESS_FIELDS = ("iris", "emails", "paths")
# These fields hold ranges with a direction.
DIRECTED_FIELDS = ("math_zones", "keyboard", "embeddings", "overrides", "isolates")

# Until Unicode 4.0.1 the plus and minus signs were terminators, and the solidus was the separator.
_UNICODE_3_CLASSES = dict.fromkeys("+-\u207a\u207b\u208a\u208b\u2212\ufb29\ufe62\ufe63\uff0b\uff0d", "ET")
_UNICODE_3_CLASSES |= dict.fromkeys("/\uff0f", "ES")
_UNICODE_3_MAX_DEPTH = 61


@dataclass(frozen=True, kw_only=True)
class Tailoring:
    """A set of departures from the Unicode Bidirectional Algorithm (UAX #9), for the option `tailoring`.

    A range is `(start, end)`, in indices of the entire text. A directed range is `(start, end, direction)`, where the
    direction is "ltr" or "rtl". The fields have the names of the arguments.

    Args:
        iris: Keeps the parts of web addresses in order. True finds them, or give their ranges. Default: False.
        emails: The same for email addresses. Default: False.
        paths: The same for file paths. Default: False.
        math_zones: Directed ranges of mathematics, whose operators take that direction. Default: none.
        keyboard: Directed ranges whose neutrals and numbers take the direction of the keyboard. Default: none.
        embeddings: Directed ranges that are ordered as if embedding controls stood around them. Default: none.
        overrides: Directed ranges in which every character has that direction. Default: none.
        isolates: Directed ranges that do not affect the text around them. They may also be "auto". Default: none.
        brackets: How brackets are paired: "n0" as in UAX #9, "office" as in Microsoft Office, or "none". Default: "n0".
        classes: Other bidi classes for characters or for indices, as in `{"+": "ET", 5: "R"}`. Default: none.
        arabic_numbers: Whether European numbers are ordered as Arabic ones (AN). Default: False.
        digits: The digits that are drawn: "european", "arabic", "persian" or "context".
            With "context", digits after Arabic letters become Arabic or Persian. Default: None, for those typed.
        max_depth: The deepest explicit level, from 1 to 125. Default: 125.
        numbers: Whether signed numbers and phone numbers stay in one left-to-right piece. Default: False.
        codes: Whether such numbers do, and also names such as C++, paths, links and mentions. Default: False.

    Raises:
        InvalidTypeError: An argument has the wrong type.
        InvalidValueError: An argument has a value that cannot be used.

    Example:
        >>> import bidilayout as bl
        >>> text = "טל +1 555 0100"
        >>> bl.get_display(text, tailoring=bl.Tailoring(numbers=True))[:11]
        '+1 555 0100'
    """

    iris: bool | Sequence[Range] = False
    emails: bool | Sequence[Range] = False
    paths: bool | Sequence[Range] = False
    math_zones: Sequence[DirectedRange] = ()
    keyboard: Sequence[DirectedRange] = ()
    embeddings: Sequence[DirectedRange] = ()
    overrides: Sequence[DirectedRange] = ()
    isolates: Sequence[DirectedRange] = ()
    brackets: Literal["n0", "office", "none"] = "n0"
    classes: Mapping[Any, str] = field(default_factory=dict, hash=False)
    arabic_numbers: bool = False
    digits: Literal["european", "arabic", "persian", "context"] | None = None
    max_depth: int = MAX_DEPTH
    numbers: bool = False
    codes: bool = False

    def __post_init__(self) -> None:
        # The class is frozen, so the checked copies of its lists are stored through object.__setattr__.
        for name in ADDRESS_FIELDS:
            if not isinstance(getattr(self, name), bool):
                object.__setattr__(self, name, _check_ranges(name, getattr(self, name), directions=()))
        for name in DIRECTED_FIELDS:
            directions = ("ltr", "rtl", "auto") if name == "isolates" else ("ltr", "rtl")
            object.__setattr__(self, name, _check_ranges(name, getattr(self, name), directions))
        object.__setattr__(self, "classes", _check_class_overrides(self.classes))
        validate.choice("brackets", self.brackets, BRACKET_RULES)
        validate.flag("arabic_numbers", self.arabic_numbers)
        validate.flag("numbers", self.numbers)
        validate.flag("codes", self.codes)
        validate.integer("max_depth", self.max_depth, 1, MAX_DEPTH)
        if self.digits is not None:
            validate.choice("digits", self.digits, DIGIT_SHAPES)

    @classmethod
    def unicode_3(cls, **changes: Any) -> "Tailoring":
        """Return the tailoring that gives the algorithm of Unicode 3.0.

        Plus and minus have the class ET, the solidus has ES, the deepest level is 61, and brackets are not paired.

        Args:
            **changes: Any arguments of `Tailoring`, which set further fields.

        Returns:
            A new `Tailoring`.

        Raises:
            InvalidValueError: A field has a value that cannot be used.
        """
        classes = _UNICODE_3_CLASSES | _check_class_overrides(changes.pop("classes", {}))
        return replace(cls(brackets="none", max_depth=_UNICODE_3_MAX_DEPTH, classes=classes), **changes)


def check_tailoring(name: str, value: object) -> Tailoring | None:
    """Return the Tailoring that an argument stands for. A string is read as on the command line."""
    if value is None or isinstance(value, Tailoring):
        return value
    if isinstance(value, str):
        return parse_tailoring(name, value)
    raise validate.wrong_type(name, value, 'a bidilayout.Tailoring, one string such as "codes,digits=persian", or None')


def parse_tailoring(name: str, written: str) -> Tailoring:
    """Read a Tailoring from a JSON object, or from a list of fields such as "codes,digits=arabic,unicode-3".

    `name` is the name of the argument, for error messages.
    """
    if written.lstrip().startswith("{"):
        try:
            values = json.loads(written)
        except (ValueError, RecursionError) as error:
            raise InvalidValueError(f"{name} is not valid JSON: {error}", key=name) from None
        return tailoring_from_mapping(values)
    values = {}
    for item in written.replace(",", " ").split():
        key, _, value = item.partition("=")
        values[key.replace("-", "_")] = _parse_field_value(value)
    return tailoring_from_mapping(values)


def _parse_field_value(value: str) -> int | str | bool:
    """Return the value after a field's "=" as a number or a word. A field without a value is True."""
    if re.fullmatch(r"\d{1,18}", value):
        return int(value)
    return value or True


def tailoring_from_mapping(values: Mapping[str, Any]) -> Tailoring:
    """Make a Tailoring from its fields as JSON or TOML holds them. The key `unicode_3` chooses that preset."""
    validate.known_names(values, ["unicode_3", "unicode3", *(field.name for field in fields(Tailoring))])
    arguments = {key: value for key, value in values.items() if not key.startswith("unicode")}
    if isinstance(arguments.get("classes"), Mapping):
        # The keys of JSON are strings, so the index 5 is written as "@5".
        arguments["classes"] = {
            int(key[1:]) if re.fullmatch("@[0-9]{1,18}", key) else key: bidi_class
            for key, bidi_class in arguments["classes"].items()
        }
    if values.get("unicode_3") or values.get("unicode3"):
        return Tailoring.unicode_3(**arguments)
    return Tailoring(**arguments)


def _check_ranges(name: str, value: object, directions: tuple[str, ...]) -> tuple[tuple[Any, ...], ...]:
    """Check the ranges of the field `name`, and return them as tuples.

    Each range must end with one of `directions`. If that is empty, a range has only a start and an end.
    """
    expected_form = "(start, end, direction)" if directions else "(start, end)"
    expected_length = 3 if directions else 2
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise validate.wrong_type(name, value, f"a list of {expected_form}")
    ranges: list[Range | DirectedRange] = []
    for item in value:
        if isinstance(item, str) or not isinstance(item, Sequence) or len(item) != expected_length:
            raise validate.wrong_type(f"each of {name}", item, expected_form)
        start = validate.integer(f"the start of a range in {name}", item[0])
        end = validate.integer(f"the end of a range in {name}", item[1], lowest=start)
        if directions:
            ranges.append((start, end, validate.choice(f"a direction in {name}", item[2], directions)))
        else:
            ranges.append((start, end))
    return tuple(ranges)


def _check_class_overrides(value: object) -> dict[Any, str]:
    """Check the field `classes`, which maps a character or an index to the name of a class, and return a copy."""
    if not isinstance(value, Mapping):
        raise validate.wrong_type("classes", value, 'a mapping such as {"+": "ET"}')
    for key, class_name in value.items():
        if not isinstance(key, str):
            validate.integer("a key of classes that is not a character", key)
        elif len(key) != 1:
            raise InvalidValueError(f"a key of classes must be one character or an index, not {key!r}")
        validate.choice(f"the class of {key!r}", class_name, BIDI_CODES)
    return dict(value)
