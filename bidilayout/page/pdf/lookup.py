"""Looking up the objects that pypdf has parsed.

A reference to a free or missing object is null, and an entry that is null is absent (ISO 32000, 7.3.9 and 7.3.10).
pypdf's own accessors do not follow those rules, so all values are read through these functions.

A value is "unresolved" while it may still be a reference. Values that are copied to another file must stay unresolved,
so that an object which is used twice is written only once.
"""

import codecs
from collections.abc import Iterator
from typing import Any, NamedTuple

from pypdf import generic

Box = tuple[float, float, float, float]  # left, bottom, right, top
_MAX_CHAIN_LENGTH = 32  # references to references, and chains of /Parent, might form a loop


class NewStream(NamedTuple):
    """A stream that we add to a user's objects. Our other objects are dicts, lists, numbers, and str for names."""

    entries: dict[str, Any]
    data: bytes


def resolved(value: Any) -> Any:
    """Return the object that a value stands for, or None if it is null."""
    for _ in range(_MAX_CHAIN_LENGTH):
        if not isinstance(value, generic.IndirectObject):
            return None if isinstance(value, generic.NullObject) else value
        value = value.pdf.get_object(value)
    return None


def unresolved(dictionary: Any, key: str) -> Any:
    """Return an entry as it is stored, which may be a reference, or None if it is absent or null."""
    value = dict.get(dictionary, key) if isinstance(dictionary, dict) else None
    return None if resolved(value) is None else value


def entry(dictionary: Any, key: str, default: Any = None) -> Any:
    """Return a dictionary's entry, or `default` if it is absent or null."""
    value = resolved(unresolved(dictionary, key))
    return default if value is None else value


def entries(dictionary: Any) -> dict[str, Any]:
    """Return a plain copy of a dictionary, with its references unresolved. Anything else gives an empty one."""
    dictionary = resolved(dictionary)
    return dict(dict.items(dictionary)) if isinstance(dictionary, dict) else {}


def elements(value: Any) -> list[Any]:
    """Return the elements of an array that are not null, unresolved. A single value counts as an array of one."""
    array = resolved(value)
    if not isinstance(array, list):
        array = [value]
    return [element for element in array if resolved(element) is not None]


def inherited(dictionary: Any, key: str, default: Any = None) -> Any:
    """Return the entry of a form's field, or of the nearest /Parent that has it."""
    for _ in range(_MAX_CHAIN_LENGTH):
        value = entry(dictionary, key)
        if value is not None:
            return value
        dictionary = entry(dictionary, "/Parent")
    return default


def number(value: Any, default: float = 0) -> float:
    """Return a number's value, or `default` for any other object."""
    value = resolved(value)
    return float(value) if isinstance(value, int | float) else default


def number_array(value: Any) -> list[float]:
    """Return the values of an array of numbers."""
    return [number(element) for element in elements(value)]


def read_box(value: Any) -> Box | None:
    """Return a rectangle with its corners in order, or None if the value is not a rectangle."""
    sides = number_array(value)
    if len(sides) < 4:
        return None
    x0, y0, x1, y1 = sides[:4]
    return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)


def has_area(box: tuple[float, ...]) -> bool:
    left, bottom, right, top = box
    return left < right and bottom < top


def is_stream(value: Any) -> bool:
    return isinstance(resolved(value), generic.StreamObject)


def read_text(value: Any) -> str:
    """Decode a text string or a text stream (7.9.2.2). Any other object gives an empty text."""
    value = resolved(value)
    if isinstance(value, generic.StreamObject):
        data = value.get_data()
    elif isinstance(value, generic.TextStringObject | generic.ByteStringObject):
        data = value.original_bytes
    else:
        return ""
    if data.startswith(codecs.BOM_UTF8):
        return data.decode("utf-8-sig", "replace")
    decoded = generic.create_string_object(bytes(data))
    return str(decoded) if isinstance(decoded, str) else data.decode("latin-1")


def dictionaries_within(value: Any) -> Iterator[Any]:
    """Yield each dictionary that can be reached from a value, without passing through a page."""
    pending = [value]
    seen: set[int] = set()
    while pending:
        current = resolved(pending.pop())
        if id(current) in seen:
            continue
        seen.add(id(current))
        if isinstance(current, NewStream):
            pending.append(current.entries)
        elif isinstance(current, list):
            pending.extend(current)
        elif isinstance(current, dict) and entry(current, "/Type") not in ("/Page", "/Pages"):
            yield current
            pending.extend(dict.values(current))
