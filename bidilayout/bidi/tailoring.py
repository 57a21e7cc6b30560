"""What a caller may change about the algorithm."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal

from ..support import validate
from ..support.errors import InvalidValueError
from ..ucd import BIDI_CODES
from .classes import MAX_DEPTH

Range = tuple[int, int]
DirectedRange = tuple[int, int, str]

BRACKET_RULES = ("n0", "office", "none")
DIGIT_SHAPES = ("european", "arabic", "persian", "context")
FINDABLE = ("iris", "emails", "paths")
DIRECTED = ("math_zones", "keyboard", "embeddings", "overrides", "isolates")

# Until Unicode 4.0.1 the plus and minus signs were terminators, and the solidus was the separator.
_UNICODE_3_CLASSES = dict.fromkeys("+-\u207a\u207b\u208a\u208b\u2212\ufb29\ufe62\ufe63\uff0b\uff0d", "ET")
_UNICODE_3_CLASSES |= dict.fromkeys("/\uff0f", "ES")


@dataclass(frozen=True, kw_only=True)
class Tailoring:
    """Departures from UAX #9, all off by default. See docs/tailorings.md.

    A range is `(start, end)` or `(start, end, direction)`, in offsets into the whole text.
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
        for name in FINDABLE:
            if not isinstance(getattr(self, name), bool):
                object.__setattr__(self, name, _ranges(name, getattr(self, name), ()))
        for name in DIRECTED:
            directions = ("ltr", "rtl", "auto") if name == "isolates" else ("ltr", "rtl")
            object.__setattr__(self, name, _ranges(name, getattr(self, name), directions))
        object.__setattr__(self, "classes", _class_overrides(self.classes))
        validate.choice("brackets", self.brackets, BRACKET_RULES)
        validate.flag("arabic_numbers", self.arabic_numbers)
        validate.flag("numbers", self.numbers)
        validate.flag("codes", self.codes)
        validate.integer("max_depth", self.max_depth, 1, MAX_DEPTH)
        if self.digits is not None:
            validate.choice("digits", self.digits, DIGIT_SHAPES)

    @classmethod
    def unicode_3(cls, **changes: Any) -> "Tailoring":
        """The algorithm of Unicode 3.0, with any further tailorings."""
        classes = _UNICODE_3_CLASSES | _class_overrides(changes.pop("classes", {}))
        return replace(cls(brackets="none", max_depth=61, classes=classes), **changes)


def check_tailoring(name: str, value: object) -> Tailoring | None:
    """Return the Tailoring that an argument stands for. A string is read as on the command line."""
    if value is None or isinstance(value, Tailoring):
        return value
    if isinstance(value, str):
        return parse_tailoring(name, value)
    raise validate.wrong_type(name, value, 'a bidilayout.Tailoring, a string such as "codes", or None')


def parse_tailoring(name: str, written: str) -> Tailoring:
    """Read a list of fields, such as "codes,digits=arabic,unicode-3", or a JSON object."""
    if written.lstrip().startswith("{"):
        try:
            given = json.loads(written)
        except (ValueError, RecursionError) as error:
            raise InvalidValueError(f"{name} is not valid JSON: {error}", key=name) from None
        return tailoring_from_mapping(given)
    given = {}
    for item in written.replace(",", " ").split():
        key, _, value = item.partition("=")
        given[key.replace("-", "_")] = int(value) if re.fullmatch(r"\d{1,18}", value) else value or True
    return tailoring_from_mapping(given)


def tailoring_from_mapping(given: Mapping[str, Any]) -> Tailoring:
    """Make a Tailoring from its fields as JSON or TOML holds them. The key `unicode_3` chooses that preset."""
    validate.known_names(given, ["unicode_3", "unicode3", *(field.name for field in fields(Tailoring))])
    settings = {key: value for key, value in given.items() if not key.startswith("unicode")}
    if isinstance(settings.get("classes"), Mapping):  # JSON's keys are strings, so an index is written "@5"
        settings["classes"] = {
            int(key[1:]) if re.fullmatch("@[0-9]{1,18}", key) else key: bidi_class
            for key, bidi_class in settings["classes"].items()
        }
    if given.get("unicode_3") or given.get("unicode3"):
        return Tailoring.unicode_3(**settings)
    return Tailoring(**settings)


def _ranges(name: str, given: object, directions: tuple[str, ...]) -> tuple[tuple[Any, ...], ...]:
    form = "(start, end, direction)" if directions else "(start, end)"
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise validate.wrong_type(name, given, f"a list of {form}")
    ranges = []
    for item in given:
        if isinstance(item, str) or not isinstance(item, Sequence) or len(item) != 2 + bool(directions):
            raise validate.wrong_type(f"each of {name}", item, form)
        start = validate.integer(f"the start of a range in {name}", item[0])
        end = validate.integer(f"the end of a range in {name}", item[1], start)
        direction = [validate.choice(f"a direction in {name}", value, directions) for value in item[2:]]
        ranges.append((start, end, *direction))
    return tuple(ranges)


def _class_overrides(given: object) -> dict[Any, str]:
    if not isinstance(given, Mapping):
        raise validate.wrong_type("classes", given, 'a mapping such as {"+": "ET"}')
    for key, name in given.items():
        if not isinstance(key, str):
            validate.integer("a key of classes that is no character", key)
        elif len(key) != 1:
            raise InvalidValueError(f"a key of classes must be one character or an index, not {key!r}")
        validate.choice(f"the class of {key!r}", name, BIDI_CODES)
    return dict(given)
