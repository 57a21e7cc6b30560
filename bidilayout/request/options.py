"""The options of a whole layout, and their checks."""

import os
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Literal, NamedTuple, TypeAlias, TypedDict

from ..bidi.paragraph import DIRECTIONS, SEPARATORS, Direction
from ..bidi.tailoring import Tailoring, check_tailoring
from ..support import validate
from ..support.errors import InvalidValueError, LimitError, warn
from ..typefaces import Fallback
from ..typefaces.face import file_version
from ..typefaces.font import is_pillow_font
from .regions import ELLIPSE, Region, RegionMask, check_region
from .style import (
    STYLE_CHECKS,
    Check,
    Length,
    Paint,
    Shadow,
    ShapingStyle,
    StyleOptions,
    check_options,
    font_size,
    optional,
    resolve_style,
)

TabAlignment: TypeAlias = Literal["start", "end", "center", "decimal"]
TabStop: TypeAlias = tuple[float, TabAlignment]
_TAB_ALIGNMENTS: tuple[TabAlignment, ...] = ("start", "end", "center", "decimal")
_MOST_TABS = 10_000
_LINE_HEIGHT_LIKE_PIXELS = 8  # hardly a text has lines this many times its size, or fewer pixels in a line


class _BoxOptions(TypedDict, total=False):
    height: Length | None
    max_lines: int | None
    overflow: Literal["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"]
    region: Region | None
    ellipsis: str
    min_size: Length
    fit: Literal["advance", "ink"]
    align: Literal["start", "end", "left", "right", "center", "justify", "justify-all"]
    valign: Literal["top", "middle", "bottom"]
    kashida: bool
    breaking: Literal["greedy", "balanced", "optimal"]
    hyphenate: bool
    line_height: float | None
    paragraph_spacing: Length
    indent: Length
    tab_size: float
    tabs: Sequence[Length | tuple[Length, TabAlignment]] | None
    shadow: Shadow | None
    columns: Literal["rtl", "ltr"]


class BoxOptions(_BoxOptions, total=False):
    """The keywords of `Layout.reflow` and `Layout.rest`. Levels and glyphs depend on none of them."""

    width: Length | None


class FlowOptions(StyleOptions, _BoxOptions, total=False):
    """Every option of `layout` but `width`, which `wrap` takes by position."""

    fallback: Fallback
    strict: bool
    direction: Direction
    tailoring: Tailoring | str | None
    writing_mode: Literal["horizontal", "vertical"]
    orientation: Literal["mixed", "upright", "sideways"]
    rotation: Literal["clockwise", "levels"]


class LayoutOptions(FlowOptions, total=False):
    """The keywords of `layout`. See docs/interface.md."""

    width: Length | None


class Options(NamedTuple):
    """The checked options. `style` holds those that spans inherit; `setting` and `paint` are their resolved form."""

    style_options: Mapping[str, Any]
    style: ShapingStyle
    paint: Paint
    fallback: Fallback = "system"
    strict: bool = False
    direction: str = "auto"
    tailoring: Tailoring | None = None
    width: float | None = None
    height: float | None = None
    max_lines: int | None = None
    overflow: str = "visible"
    region: RegionMask | str | None = None
    ellipsis: str = "\u2026"
    min_size: float = 1.0
    fit: str = "advance"
    align: str = "start"
    valign: str = "top"
    kashida: bool = False
    breaking: str = "greedy"
    hyphenate: bool = False
    line_height: float | None = None
    paragraph_spacing: float = 0.0
    indent: float = 0.0
    tab_size: float = 8.0
    tabs: tuple[TabStop, ...] = ()
    shadow: Shadow | None = None
    writing_mode: str = "horizontal"
    columns: str = "rtl"
    orientation: str = "mixed"
    rotation: str = "clockwise"
    # These follow from the others.
    vertical: bool = False
    reorders: bool = True  # False where levels turn runs instead, as Unicode 3.0 describes for vertical text
    line_length: float | None = None  # the box's extent along the lines
    block_size: float | None = None  # and across them
    has_only_basic_options: bool = False  # nothing is asked for but fonts, a colour and a direction


CHOICES: dict[str, tuple[str, ...]] = {
    "fallback": ("system", "bundled", "none"),
    "direction": DIRECTIONS,
    "overflow": ("visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"),
    "align": ("start", "end", "left", "right", "center", "justify", "justify-all"),
    "fit": ("advance", "ink"),
    "valign": ("top", "middle", "bottom"),
    "breaking": ("greedy", "balanced", "optimal"),
    "writing_mode": ("horizontal", "vertical"),
    "columns": ("rtl", "ltr"),
    "orientation": ("mixed", "upright", "sideways"),
    "rotation": ("clockwise", "levels"),
}


def _instance_of(kind: type) -> Check:
    def check(name: str, value: object) -> object:
        if value is not None and not isinstance(value, kind):
            raise validate.wrong_type(name, value, f"a bidilayout.{kind.__name__} or None")
        return value

    return check


def _ellipsis(name: str, value: object) -> str:
    text = validate.text(name, value)
    if len(text) > 100 or not set(text).isdisjoint(SEPARATORS + "\u2028\v\f\t"):
        raise InvalidValueError(f"{name} must be a short text on one line, not {validate.short_repr(value)}")
    return text


def _line_height(name: str, value: object) -> float:
    multiple = validate.positive(name, value, highest=100)
    if multiple >= _LINE_HEIGHT_LIKE_PIXELS:
        warn(
            f"{name} is a multiple of the font size, not a number of pixels, so each line is {multiple:g} times "
            f"as high as its text. For lines of {multiple:g} pixels, divide {multiple:g} by the size.",
            code="line-height-like-pixels",
            key=name,
        )
    return multiple


def _tabs(name: str, value: object) -> tuple[TabStop, ...]:
    if value is None:
        return ()
    value = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(value, list | tuple | range):
        raise validate.wrong_type(name, value, 'a list of stops, such as [100, (300, "end")]')
    if value[_MOST_TABS:]:
        raise LimitError(f"{name} has more than {_MOST_TABS:,} stops; for evenly spaced ones, give tab_size")
    stops: dict[float, TabAlignment] = {}
    for stop in value:
        pair = stop if isinstance(stop, list | tuple) else (stop, "start")
        if len(pair) != 2 or (isinstance(pair[0], str) and pair[0] in _TAB_ALIGNMENTS):
            raise validate.wrong_type(f"each of {name}", stop, 'a place, or a pair such as (300, "end")')
        if (place := validate.length(f"each place in {name}", pair[0], 0)) in stops:
            raise InvalidValueError(f"{name} has two stops at {place:g}")
        stops[place] = validate.choice(f"each alignment in {name}", pair[1], _TAB_ALIGNMENTS)
    return tuple(sorted(stops.items()))


_length = partial(validate.length, lowest=0)

LAYOUT_CHECKS: dict[str, Check] = {
    **STYLE_CHECKS,
    **{name: partial(validate.choice, choices=choices) for name, choices in CHOICES.items()},
    "strict": validate.flag,
    "tailoring": check_tailoring,
    "width": optional(_length),
    "height": optional(_length),
    "max_lines": optional(partial(validate.integer, lowest=1)),
    "region": check_region,
    "ellipsis": _ellipsis,
    "min_size": font_size,
    "kashida": validate.flag,
    "hyphenate": validate.flag,
    "line_height": optional(_line_height),
    "paragraph_spacing": _length,
    "indent": _length,
    "tab_size": partial(validate.number, lowest=0, highest=1000),
    "tabs": _tabs,
    "shadow": _instance_of(Shadow),
}


BOX_CHECKS = {name: LAYOUT_CHECKS[name] for name in BoxOptions.__annotations__}
_PLACES = {name: place for place, name in enumerate(Options._fields)}
_ONLY_STYLE = {"font", "size", "color", "weight", "italic", "variations", "features", "language"}
_ONLY_STYLE |= {"direction", "fallback", "strict"}
_MOST_REMEMBERED = 128
_FileVersions = list[tuple[str | os.PathLike[str], object]]
_remembered: dict[tuple[object, ...], tuple[Options, _FileVersions]] = {}


def resolve_options(given: Mapping[str, Any]) -> Options:
    """Programs repeat their options, so the last ones are kept for as long as their files do not change."""
    values = given.values()
    key = (*given, *values, *map(type, values))  # True equals 1, but only one of them is a size
    try:
        found = _remembered.get(key)
    except TypeError:
        key = tuple(tuple(part) if isinstance(part, list) else part for part in key)
        try:
            found = _remembered.get(key)
        except TypeError:
            return _resolve(given)
    if found:
        for path, version in found[1]:
            if file_version(path) != version:
                break
        else:
            return found[0]
    options = _resolve(given)
    if (options.line_height or 0) >= _LINE_HEIGHT_LIKE_PIXELS:  # not remembered, so that every call gets the warning
        return options
    sources = options.style_options.get("font", ())
    fonts = given.get("font")
    may_change = any(map(is_pillow_font, fonts if isinstance(fonts, list | tuple) else [fonts]))  # by its variation
    if not may_change and not any(isinstance(source, bytes) for source in sources):  # they would be kept alive
        if len(_remembered) >= _MOST_REMEMBERED:
            _remembered.clear()
        mask = [given["region"]] if isinstance(options.region, RegionMask) else []
        _remembered[key] = (
            options,
            [(path, file_version(path)) for path in (*sources, *mask) if isinstance(path, str | os.PathLike)],
        )
    return options


def _resolve(given: Mapping[str, object]) -> Options:
    checked = check_options(given, LAYOUT_CHECKS)
    style = {name: checked.pop(name) for name in list(checked) if name in STYLE_CHECKS}
    vertical = checked.get("writing_mode") == "vertical"
    length, depth = _extents(checked.get("width"), checked.get("height"), checked.get("region"), vertical)
    return Options(
        style,
        *resolve_style(style, checked.get("fallback", "system")),
        **checked,
        vertical=vertical,
        reorders=not vertical or checked.get("rotation") != "levels",
        line_length=length,
        block_size=depth,
        has_only_basic_options=_ONLY_STYLE.issuperset([*checked, *style]),
    )


def _extents(
    width: float | None, height: float | None, region: RegionMask | str | None, vertical: bool
) -> tuple[float | None, float | None]:
    """Along the lines, and across them."""
    if isinstance(region, RegionMask):
        width, height = (
            float(region.width if width is None else width),
            float(region.height if height is None else height),
        )
    elif region == ELLIPSE and (width is None or height is None):
        raise InvalidValueError('region="ellipse" needs both a width and a height')
    return (height, width) if vertical else (width, height)


def with_other_box(options: Options, given: Mapping[str, object]) -> Options:
    if not given.keys() <= BOX_CHECKS.keys():
        validate.known_names(given, LAYOUT_CHECKS)
        names = " and ".join(name for name in given if name not in BOX_CHECKS)
        raise InvalidValueError(
            f"only the box can change in a text that is laid out; for another {names}, call layout again"
        )
    changes = {name: BOX_CHECKS[name](name, value) for name, value in given.items()}
    get = changes.get
    changes["line_length"], changes["block_size"] = _extents(
        get("width", options.width), get("height", options.height), get("region", options.region), options.vertical
    )
    values = list(options)  # _replace would look up every field
    for name, value in changes.items():
        values[_PLACES[name]] = value
    return Options._make(values)
