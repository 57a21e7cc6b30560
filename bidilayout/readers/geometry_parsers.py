"""Parsers for points, angles, tab stops and the padding of highlights. They work like those of value_parsers.py."""

import re
from collections.abc import Sequence

from ..support import validate
from ..support.errors import InvalidValueError
from .value_parsers import join_units_to_numbers, parse_length, parse_number

_POINTS_PER_INCH = 72
_PERCENT_SIGNS = ("%", "\u066a")  # The second is the Arabic one.
_DEGREE_SIGN = "\xb0"
# Matches the separator in "40, 20", "40;20" and "40 -20". Does not match the space in "40 mm".
_COORDINATE_SEPARATOR = r"\s*[,;\u060c]\s*|\s+(?=[-+.\d])"
# Matches the sign between a tab stop and its alignment in "300=end" and "300 end". Does not match in "100 300".
_BEFORE_ALIGNMENT = r"(?i)(?<![,;]) ?[:= ] ?(?=[a-z])"
# Matches the colon and the leader after an alignment, as in 300:end:. and 300:end:". ". Does not match in "80mm:end".
TAB_LEADER = re.compile(
    r"""
    (?: (?<=start) | (?<=end) | (?<=center) | (?<=decimal) ) :
    (?: (?P<quote>["']) (?P<quoted>.*?) (?P=quote) | (?P<plain>[^\s,;]+) )
    """,
    re.VERBOSE | re.IGNORECASE,
)
_LEADER_MARK = "\0"
# Matches the separator in "4 2" and "4, 2". Does not match in "4,2" or "4 mm".
_LENGTH_SEPARATOR = r",?\s+(?=[-+.\d])"


def parse_point(name: str, written: str, size: Sequence[float], dpi: Sequence[float] | None) -> tuple[float, float]:
    """Parse "X,Y" into a position, in pixels, on an image of this size.

    A percentage is of the image's width or height. A length on paper, such as "3mm", is converted with `dpi`, the
    image's horizontal and vertical resolution. Without a resolution, a pixel counts as a point.
    """
    coordinates = re.split(_COORDINATE_SEPARATOR, " ".join(written.split()).strip(" ()"))
    if len(coordinates) != 2:
        raise InvalidValueError(f'{name} must be X,Y, as in "40,20" or "50%,90%", not {validate.short_repr(written)}')
    if not dpi or not all(dpi):
        dpi = (_POINTS_PER_INCH, _POINTS_PER_INCH)
    x = _parse_coordinate(name, coordinates[0], size[0], dpi[0])
    y = _parse_coordinate(name, coordinates[1], size[1], dpi[1])
    return x, y


def _parse_coordinate(name: str, written: str, image_side: float, dpi: float) -> float:
    if written.endswith(_PERCENT_SIGNS):
        return parse_number(name, written[:-1]) * image_side / 100
    if written.lower().endswith(validate.PAPER_UNITS):
        return parse_length(name, written) * (dpi / _POINTS_PER_INCH)
    return parse_length(name, written)


def parse_degrees(name: str, written: str) -> float:
    """Parse an angle, which may end in "deg" or a degree sign."""
    return parse_number(name, written.removesuffix("deg").removesuffix(_DEGREE_SIGN))


def parse_tab_stops(name: str, written: str) -> list[tuple[float, str] | tuple[float, str, str]]:
    """Parse tab stops such as "100, 300:end:., 80mm:decimal" into the position, alignment and any leader of each.

    Spaces or semicolons may also separate the stops. A comma between digits is then a decimal comma. A leader that
    holds a space, a comma or a semicolon is written in quotes.
    """
    # The leaders are taken out first, because they may hold any character. A mark shows where each one stood.
    leaders = (match["quoted"] if match["quote"] else match["plain"] for match in TAB_LEADER.finditer(written))
    marked = TAB_LEADER.sub(_LEADER_MARK, written.replace(_LEADER_MARK, "\ufffd"))
    normalized = join_units_to_numbers(" ".join(marked.split()))
    normalized = re.sub(_BEFORE_ALIGNMENT, ":", normalized)
    separator = "[,;]? |;" if re.search("[ ;]", normalized) else ","
    stops: list[tuple[float, str] | tuple[float, str, str]] = []
    for stop in filter(None, re.split(separator, normalized)):
        position, _, alignment = stop.removesuffix(_LEADER_MARK).partition(":")
        pair = (parse_length(name, position), alignment.lower() or "start")
        stops.append((*pair, next(leaders)) if stop.endswith(_LEADER_MARK) else pair)
    return stops


def parse_highlight_padding(name: str, written: str) -> float | list[float]:
    """Parse one length, or one along the line and one across it."""
    lengths = [parse_length(name, part) for part in re.split(_LENGTH_SEPARATOR, " ".join(written.split()))]
    return lengths[0] if len(lengths) == 1 else lengths
