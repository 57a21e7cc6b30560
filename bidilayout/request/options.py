"""Define and check the options of a whole layout.

An option appears in three places here: in a TypedDict, which gives the type that callers may pass; in `Options`, which
gives its default and its checked type; and in `LAYOUT_CHECKS`, which converts the one into the other. The options that
a span takes too are in style.py. The text that explains an option to users is in option_descriptions.py.
"""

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
from ..typefaces.font import is_pillow_font, split_scale
from .regions import ELLIPSE, Region, RegionMask, check_inset_has_region, check_region
from .style import (
    STYLE_CHECKS,
    Check,
    Length,
    Paint,
    Shadow,
    ShapingStyle,
    StyleOptions,
    check_font_size,
    check_options,
    optional,
    resolve_style,
)

Alignment: TypeAlias = Literal["start", "end", "left", "right", "center", "justify", "justify-all"]
TabAlignment: TypeAlias = Literal["start", "end", "center", "decimal"]
# Tab stops as callers give them: each is a position, which an alignment and then a leader may follow.
Tabs: TypeAlias = Sequence[Length | tuple[Length, TabAlignment] | tuple[Length, TabAlignment, str]]
_TAB_ALIGNMENTS: tuple[TabAlignment, ...] = ("start", "end", "center", "decimal")
_MAX_TAB_STOPS = 10_000
_MAX_INSERTED_LENGTH = 100  # characters of an ellipsis or a leader
# A line height from this value on was probably meant as pixels. Hardly any text has lines that are this many times
# its font size, or lines of fewer pixels than this.
_LINE_HEIGHT_LIKE_PIXELS = 8


class TabStop(NamedTuple):
    """A checked tab stop."""

    position: float  # pixels from the start edge
    alignment: TabAlignment = "start"
    leader: str = ""  # the text, such as a dot, that is repeated across the tab


class _BoxOptions(TypedDict, total=False):
    """The options of the box other than `width` and `align`."""

    height: Length | None
    max_lines: int | None
    overflow: Literal["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"]
    region: Region | None
    inset: Length
    ellipsis: str
    ellipsis_at: Literal["end", "word", "start", "middle"]
    min_size: Length
    fit: Literal["advance", "ink"]
    valign: Literal["top", "middle", "bottom"]
    kashida: bool
    breaking: Literal["greedy", "balanced", "optimal"]
    hyphenate: bool
    split_words: bool
    line_height: float | None
    paragraph_spacing: Length
    indent: Length
    tab_size: float
    tabs: Tabs | None
    shadow: Shadow | None
    columns: Literal["rtl", "ltr"]


class BoxOptions(_BoxOptions, total=False):
    """The keywords of `Layout.reflow` and `Layout.rest`. None of them changes bidi levels or glyphs."""

    width: Length | None
    align: Alignment


class FlowOptions(StyleOptions, _BoxOptions, total=False):
    """Every option of `layout` but `width` and `align`, which `wrap` declares itself."""

    fallback: Fallback
    strict: bool
    direction: Direction
    tailoring: Tailoring | str | None
    writing_mode: Literal["horizontal", "vertical"]
    orientation: Literal["mixed", "upright", "sideways"]
    rotation: Literal["clockwise", "levels"]


class LayoutOptions(FlowOptions, total=False):
    """The keywords of `layout`. option_descriptions.py describes them."""

    width: Length | None
    align: Alignment


class Options(NamedTuple):
    """The checked options of a layout, with their defaults. Lengths are in pixels."""

    style_options: Mapping[str, Any]  # the style options that the caller gave, which spans inherit
    style: ShapingStyle  # this and `paint` are the resolved form of `style_options`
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
    inset: float = 0.0
    ellipsis: str = "\u2026"
    ellipsis_at: str = "end"
    min_size: float = 1.0
    fit: str = "advance"
    align: str = "start"
    valign: str = "top"
    kashida: bool = False
    breaking: str = "greedy"
    hyphenate: bool = False
    split_words: bool = True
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
    # The remaining fields are computed from the others.
    vertical: bool = False
    # False for vertical text with rotation="levels". There, as Unicode 3.0 describes, the bidi level of a run decides
    # which way it is rotated, and runs are not reordered.
    reorders: bool = True
    line_length: float | None = None  # the size of the box along the lines
    block_size: float | None = None  # the size of the box across the lines
    has_only_basic_options: bool = False  # the caller gave no option outside `_BASIC_OPTIONS`


# The options whose value is one of a few words.
CHOICES: dict[str, tuple[str, ...]] = {
    "fallback": ("system", "bundled", "none"),
    "direction": DIRECTIONS,
    "overflow": ("visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"),
    "ellipsis_at": ("end", "word", "start", "middle"),
    "align": ("start", "end", "left", "right", "center", "justify", "justify-all"),
    "fit": ("advance", "ink"),
    "valign": ("top", "middle", "bottom"),
    "breaking": ("greedy", "balanced", "optimal"),
    "writing_mode": ("horizontal", "vertical"),
    "columns": ("rtl", "ltr"),
    "orientation": ("mixed", "upright", "sideways"),
    "rotation": ("clockwise", "levels"),
}


def _check_shadow(name: str, value: object) -> Shadow | None:
    if value is not None and not isinstance(value, Shadow):
        raise validate.wrong_type(name, value, "a bidilayout.Shadow or None")
    return value


def _check_inserted_text(name: str, value: object) -> str:
    """Check an ellipsis or a leader."""
    text = validate.text(name, value)
    has_break_or_tab = not set(text).isdisjoint(SEPARATORS + "\u2028\v\f\t")
    if len(text) > _MAX_INSERTED_LENGTH or has_break_or_tab:
        raise InvalidValueError(f"{name} must be a short text on one line, not {validate.short_repr(value)}")
    return text


def _check_line_height(name: str, value: object) -> float:
    multiple = validate.positive(name, value, highest=100)
    if multiple >= _LINE_HEIGHT_LIKE_PIXELS:
        warn(
            f"{name} is a multiple of the font size, not a number of pixels, so each line is {multiple:g} times "
            f"as high as its text. For lines of {multiple:g} pixels, divide {multiple:g} by the size.",
            code="line-height-like-pixels",
            key=name,
        )
    return multiple


def _check_tabs(name: str, value: object) -> tuple[TabStop, ...]:
    """Return the tab stops, sorted by position."""
    if value is None:
        return ()
    if hasattr(value, "tolist"):  # an array of NumPy or pandas
        value = value.tolist()
    if not isinstance(value, list | tuple | range):
        raise validate.wrong_type(name, value, 'a list of stops, such as [100, (300, "end")]')
    if value[_MAX_TAB_STOPS:]:  # len() would overflow for a huge range
        raise LimitError(f"{name} has more than {_MAX_TAB_STOPS:,} stops; for evenly spaced ones, give tab_size")

    stops: dict[float, TabStop] = {}
    for stop in value:
        parts = stop if isinstance(stop, list | tuple) else (stop, "start")
        if len(parts) not in (2, 3) or (isinstance(parts[0], str) and parts[0] in _TAB_ALIGNMENTS):
            expected = 'a position, or a pair such as (300, "end"), or with a leader (300, "end", ".")'
            raise validate.wrong_type(f"each of {name}", stop, expected)
        position = validate.length(f"each place in {name}", parts[0], lowest=0)
        if position in stops:
            raise InvalidValueError(f"{name} has two stops at {position:g}")
        alignment = validate.choice(f"each alignment in {name}", parts[1], _TAB_ALIGNMENTS)
        leader = _check_inserted_text(f"each leader in {name}", parts[2]) if len(parts) == 3 else ""
        stops[position] = TabStop(position, alignment, leader)
    return tuple(sorted(stops.values()))


_check_length = partial(validate.length, lowest=0)

LAYOUT_CHECKS: dict[str, Check] = {
    **STYLE_CHECKS,
    **{name: partial(validate.choice, choices=choices) for name, choices in CHOICES.items()},
    "strict": validate.flag,
    "tailoring": check_tailoring,
    "width": optional(_check_length),
    "height": optional(_check_length),
    "max_lines": optional(partial(validate.integer, lowest=1)),
    "region": check_region,
    "inset": _check_length,
    "ellipsis": _check_inserted_text,
    "min_size": check_font_size,
    "kashida": validate.flag,
    "hyphenate": validate.flag,
    "split_words": validate.flag,
    "line_height": optional(_check_line_height),
    "paragraph_spacing": _check_length,
    "indent": validate.length,
    "tab_size": partial(validate.number, lowest=0, highest=1000),
    "tabs": _check_tabs,
    "shadow": _check_shadow,
}

BOX_CHECKS = {name: LAYOUT_CHECKS[name] for name in BoxOptions.__annotations__}

# With only these options, a single line can be drawn without line breaking.
_BASIC_OPTIONS = {
    *("font", "size", "color", "weight", "italic", "variations", "features", "language"),
    *("direction", "fallback", "strict"),
}
_FIELD_NUMBERS = {name: number for number, name in enumerate(Options._fields)}

_MAX_CACHED_OPTIONS = 128
_FileVersions = list[tuple[str | os.PathLike[str], object]]  # paths, each with its `file_version`
_options_cache: dict[tuple[object, ...], tuple[Options, _FileVersions]] = {}


def resolve_options(given: Mapping[str, Any]) -> Options:
    """Check the caller's keyword arguments, load their fonts, and return the result.

    Programs repeat their options, so a result is cached for as long as its font files and its mask do not change.
    """
    values = given.values()
    key = (*given, *values, *map(type, values))  # the types matter: True equals 1, but is not a valid size
    try:
        cached = _options_cache.get(key)
    except TypeError:  # a value is not hashable, which is most often a list of fonts
        key = tuple(tuple(part) if isinstance(part, list) else part for part in key)
        try:
            cached = _options_cache.get(key)
        except TypeError:
            return _build_options(given)

    if cached:
        options, file_versions = cached
        for path, version in file_versions:
            if file_version(path) != version:
                break
        else:  # no file has changed
            return options

    options = _build_options(given)
    if _can_be_cached(given, options):
        if len(_options_cache) >= _MAX_CACHED_OPTIONS:
            _options_cache.clear()
        _options_cache[key] = (options, _versions_of_files(given, options))
    return options


def _can_be_cached(given: Mapping[str, Any], options: Options) -> bool:
    if (options.line_height or 0) >= _LINE_HEIGHT_LIKE_PIXELS:
        return False  # every call must get the warning
    font = given.get("font")
    if any(map(is_pillow_font, font if isinstance(font, list | tuple) else [font])):
        return False  # the caller may change the variation of a Pillow font
    # The cache would keep the bytes of a font in memory.
    return not any(isinstance(source, bytes) for source in options.style_options.get("font", ()))


def _versions_of_files(given: Mapping[str, Any], options: Options) -> _FileVersions:
    """Return the present versions of the font files and the mask file that the options name."""
    sources = [split_scale(source)[0] for source in options.style_options.get("font", ())]
    if isinstance(options.region, RegionMask):
        sources.append(given["region"])
    return [(source, file_version(source)) for source in sources if isinstance(source, str | os.PathLike)]


def _build_options(given: Mapping[str, object]) -> Options:
    """Do the work of `resolve_options`, without the cache."""
    checked = check_options(given, LAYOUT_CHECKS)
    has_only_basic_options = _BASIC_OPTIONS.issuperset(checked)
    # This moves the style options out of `checked`. The others are fields of `Options`.
    style_options = {name: checked.pop(name) for name in list(checked) if name in STYLE_CHECKS}
    if "inset" in checked:
        check_inset_has_region(checked["inset"], checked.get("region"))
    vertical = checked.get("writing_mode") == "vertical"
    line_length, block_size = _line_length_and_block_size(
        checked.get("width"), checked.get("height"), checked.get("region"), vertical=vertical
    )
    style, paint = resolve_style(style_options, checked.get("fallback", "system"))
    return Options(
        style_options,
        style,
        paint,
        **checked,
        vertical=vertical,
        reorders=not vertical or checked.get("rotation") != "levels",
        line_length=line_length,
        block_size=block_size,
        has_only_basic_options=has_only_basic_options,
    )


def _line_length_and_block_size(
    width: float | None, height: float | None, region: RegionMask | str | None, *, vertical: bool
) -> tuple[float | None, float | None]:
    """Return the size of the box along the lines and across them. A mask supplies a missing width or height."""
    if isinstance(region, RegionMask):
        width = float(region.width if width is None else width)
        height = float(region.height if height is None else height)
    elif region == ELLIPSE and (width is None or height is None):
        raise InvalidValueError('region="ellipse" needs both a width and a height')
    return (height, width) if vertical else (width, height)


def with_other_box(options: Options, given: Mapping[str, object]) -> Options:
    """Return the options with new values for some of the `BoxOptions`. Any other name in `given` is an error."""
    if not given.keys() <= BOX_CHECKS.keys():
        validate.known_names(given, LAYOUT_CHECKS)
        names = " and ".join(name for name in given if name not in BOX_CHECKS)
        raise InvalidValueError(
            f"only the box can change after a text is laid out; to change {names}, call layout again"
        )
    changes = {name: BOX_CHECKS[name](name, value) for name, value in given.items()}
    if "inset" in changes:
        check_inset_has_region(changes["inset"], changes.get("region", options.region))
    changes["line_length"], changes["block_size"] = _line_length_and_block_size(
        changes.get("width", options.width),
        changes.get("height", options.height),
        changes.get("region", options.region),
        vertical=options.vertical,
    )
    # This is quicker than `options._replace`, which looks up every field.
    values = list(options)
    for name, value in changes.items():
        values[_FIELD_NUMBERS[name]] = value
    return Options._make(values)
