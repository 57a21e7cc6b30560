"""Points, angles, modes and tab stops, written as text."""

import re
from collections.abc import Sequence

from ..support import validate
from ..support.errors import InvalidValueError
from .value_parsers import number, parse_length, with_units_joined


def parse_point(name: str, written: str, size: Sequence[float], dpi: Sequence[float] | None) -> tuple[float, float]:
    """On a picture of this size. A length on paper goes by its resolution, if it has one."""
    parts = re.split(r"\s*[,;\u060c]\s*|\s+(?=[-+.\d])", " ".join(written.split()).strip(" ()"))
    if len(parts) != 2:
        raise InvalidValueError(f'{name} must be X,Y, as in "40,20" or "50%,90%", not {validate.short_repr(written)}')
    place = []
    for part, extent, resolution in zip(parts, size, dpi if dpi and all(dpi) else (72, 72)):
        if part.endswith(("%", "\u066a")):
            place.append(number(name, part[:-1]) * extent / 100)
        else:
            place.append(
                parse_length(name, part) * (resolution / 72 if part.lower().endswith(validate.PAPER_UNITS) else 1)
            )
    return place[0], place[1]


def mode(name: str, written: str) -> str:
    return written.upper()


def degrees(name: str, written: str) -> float:
    return number(name, written.removesuffix("deg").removesuffix("\xb0"))


def tabs(name: str, written: str) -> list[tuple[float, str]]:
    """As in "100, 300:end, 80mm:decimal". Spaces or semicolons part stops too, and then a comma may be decimal."""
    plain = with_units_joined(" ".join(written.split()))
    plain = re.sub(r"(?i)(?<![,;]) ?[:= ] ?(?=[a-z])", ":", plain)
    stops = re.split("[,;]? |;", plain) if re.search("[ ;]", plain) else plain.split(",")
    pairs = [stop.partition(":")[::2] for stop in stops if stop]
    return [(parse_length(name, place), alignment.lower() or "start") for place, alignment in pairs]


def sides(name: str, written: str) -> float | list[float]:
    """One length, or one along the line and one across it."""
    parts = [parse_length(name, part) for part in re.split(r",?\s+(?=[-+.\d])", " ".join(written.split()))]
    return parts[0] if len(parts) == 1 else parts
