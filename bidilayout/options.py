"""The options of a whole layout, and their checks."""

from collections.abc import Mapping
from functools import partial
from typing import Any, Literal, NamedTuple

from . import validate
from .bidi.paragraph import DIRECTIONS, SEPARATORS, Direction
from .bidi.tailoring import Tailoring
from .errors import InvalidValueError
from .style import STYLE_CHECKS, Check, Shadow, StyleOptions, check_options, font_size, optional
from .typefaces import Fallback


class FlowOptions(StyleOptions, total=False):
    """Every option of `layout` but `width`, which `wrap` takes by position."""

    fallback: Fallback
    strict: bool
    direction: Direction
    tailoring: Tailoring | None
    height: float | None
    max_lines: int | None
    overflow: Literal["visible", "ellipsis", "shrink"]
    ellipsis: str
    min_size: float
    align: Literal["start", "end", "left", "right", "center", "justify"]
    valign: Literal["top", "middle", "bottom"]
    kashida: bool
    breaking: Literal["greedy", "balanced", "optimal"]
    hyphenate: bool
    line_height: float | None
    paragraph_spacing: float
    indent: float
    tab_size: float
    shadow: Shadow | None
    writing_mode: Literal["horizontal", "vertical"]
    columns: Literal["rtl", "ltr"]
    orientation: Literal["mixed", "upright", "sideways"]
    rotation: Literal["clockwise", "levels"]


class LayoutOptions(FlowOptions, total=False):
    """The keywords of `layout`. See docs/interface.md."""

    width: float | None


class Options(NamedTuple):
    """The checked options. `style` holds those that spans inherit."""

    style: Mapping[str, Any]
    fallback: Fallback = "system"
    strict: bool = False
    direction: str = "auto"
    tailoring: Tailoring | None = None
    width: float | None = None
    height: float | None = None
    max_lines: int | None = None
    overflow: str = "visible"
    ellipsis: str = "\u2026"
    min_size: float = 1.0
    align: str = "start"
    valign: str = "top"
    kashida: bool = False
    breaking: str = "greedy"
    hyphenate: bool = False
    line_height: float | None = None
    paragraph_spacing: float = 0.0
    indent: float = 0.0
    tab_size: float = 8.0
    shadow: Shadow | None = None
    writing_mode: str = "horizontal"
    columns: str = "rtl"
    orientation: str = "mixed"
    rotation: str = "clockwise"

    @property
    def vertical(self) -> bool:
        return self.writing_mode == "vertical"

    @property
    def reorders(self) -> bool:
        """False where levels turn runs instead, as Unicode 3.0 describes for vertical text."""
        return self.writing_mode != "vertical" or self.rotation != "levels"

    @property
    def line_length(self) -> float | None:
        """The box's extent along the lines."""
        return self.height if self.writing_mode == "vertical" else self.width

    @property
    def depth(self) -> float | None:
        """The box's extent across the lines."""
        return self.width if self.writing_mode == "vertical" else self.height


CHOICES: dict[str, tuple[str, ...]] = {
    "fallback": ("system", "bundled", "none"),
    "direction": DIRECTIONS,
    "overflow": ("visible", "ellipsis", "shrink"),
    "align": ("start", "end", "left", "right", "center", "justify"),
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
        raise InvalidValueError(f"{name} must be a short text on one line, not {validate.shown(value)}")
    return text


_length = partial(validate.number, lowest=0)

LAYOUT_CHECKS: dict[str, Check] = {
    **STYLE_CHECKS,
    **{name: partial(validate.choice, choices=choices) for name, choices in CHOICES.items()},
    "strict": validate.flag,
    "tailoring": _instance_of(Tailoring),
    "width": optional(_length),
    "height": optional(_length),
    "max_lines": optional(partial(validate.integer, lowest=1)),
    "ellipsis": _ellipsis,
    "min_size": font_size,
    "kashida": validate.flag,
    "hyphenate": validate.flag,
    "line_height": optional(partial(validate.positive, highest=100)),
    "paragraph_spacing": _length,
    "indent": _length,
    "tab_size": partial(validate.number, lowest=0, highest=1000),
    "shadow": _instance_of(Shadow),
}


def resolve_options(given: Mapping[str, object]) -> Options:
    checked = check_options(given, LAYOUT_CHECKS)
    style = {name: checked.pop(name) for name in given.keys() | {"size"} if name in STYLE_CHECKS and name in checked}
    return Options(style, **checked)
