"""Text with spans and inline images, and its flat form: one string, with ranges beside it."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeAlias, TypeVar, Union, Unpack

from PIL import Image

from ..bidi.paragraph import DIRECTIONS, Direction
from ..bidi.protocols import DirectionalRange
from ..support import validate
from ..support.errors import InvalidValueError, LimitError
from ..support.image_loading import DAMAGED_IMAGE_ERRORS, normalize_image, without_cmyk
from .keywords import expand_options_in_signature
from .options import Options
from .style import STYLE_CHECKS, Length, Paint, ShapingStyle, StyleOptions, check_options, resolve_style

OBJECT_REPLACEMENT = "\ufffc"
MAX_NESTING = 125
_ZONE_KINDS = {"isolate": "isolates", "embed": "embeddings", "override": "overrides"}
_BIDI: tuple[Literal["isolate", "embed", "override"], ...] = ("isolate", "embed", "override")
_PAINT_OPTIONS = frozenset(Paint._fields)
_Value = TypeVar("_Value")

Text: TypeAlias = Union[str, "Span", "Inline", Sequence["Text"]]


class Span:
    """Text in a style of its own. With `direction` it is an isolate, or what `bidi` says."""

    @expand_options_in_signature
    def __init__(
        self,
        text: Text,
        *,
        direction: Direction | None = None,
        bidi: Literal["isolate", "embed", "override"] = "isolate",
        **style: Unpack[StyleOptions],
    ) -> None:
        _check_text(text)
        self.text = text
        self.direction = None if direction is None else validate.choice("direction", direction, DIRECTIONS)
        self.bidi = validate.choice("bidi", bidi, _BIDI)
        if bidi != "isolate" and direction not in ("ltr", "rtl"):
            raise InvalidValueError(f'bidi={bidi!r} needs direction="ltr" or "rtl", not {direction!r}')
        self.style = style
        self.checked = check_options(style, STYLE_CHECKS)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Span) and self.__dict__ == other.__dict__

    def __repr__(self) -> str:
        direction = {"direction": self.direction, "bidi": self.bidi} if self.direction else {}
        options = [f", {name}={validate.short_repr(value)}" for name, value in {**direction, **self.style}.items()]
        return f"Span({self.text!r}{''.join(options)})"


class Inline:
    """A picture in the line. It stands on the baseline, or `descent` pixels lower."""

    def __init__(
        self,
        image: Image.Image,
        *,
        width: Length | None = None,
        height: Length | None = None,
        descent: Length = 0,
    ) -> None:
        if not isinstance(image, Image.Image):
            raise validate.wrong_type("image", image, "a PIL image")
        if 0 in image.size:
            raise InvalidValueError(f"an inline image needs pixels, but its size is {image.size}")
        try:
            self.image = image = without_cmyk(normalize_image(image)).convert("RGBA")
        except DAMAGED_IMAGE_ERRORS as error:
            raise InvalidValueError(f"the inline image cannot be read: {error}") from None
        across = None if width is None else validate.positive("width", validate.in_pixels("width", width))
        down = None if height is None else validate.positive("height", validate.in_pixels("height", height))
        self.width: float = across or (down or image.height) * image.width / image.height
        self.height: float = down or self.width * image.height / image.width
        self.descent = validate.length("descent", descent)


class Ranges(Generic[_Value]):
    """Values that tile a text: each holds from its start to the next one's."""

    def __init__(self, first: _Value) -> None:
        self.starts = [0]
        self.values = [first]

    def add(self, start: int, value: _Value) -> None:
        if start == self.starts[-1]:
            self.values[-1] = value
        elif value != self.values[-1]:
            self.starts.append(start)
            self.values.append(value)

    def at(self, index: int) -> _Value:
        return self.values[bisect_right(self.starts, index) - 1]

    def within(self, start: int, end: int) -> list[tuple[int, _Value]]:
        """The end and the value of each part of a range."""
        if len(self.starts) == 1:
            return [(end, self.values[0])]
        first, last = bisect_right(self.starts, start), bisect_left(self.starts, end)
        return list(zip([*self.starts[first:last], end], self.values[first - 1 : max(first, last)]))


@dataclass(slots=True, eq=False, repr=False)
class Content:
    text: str
    base_style: ShapingStyle
    styles: Ranges[ShapingStyle]
    paints: Ranges[Paint]
    inlines: Mapping[int, Inline]
    directional_ranges: Sequence[DirectionalRange]
    rtl_starts: Collection[int] = ()  # of paragraphs whose isolates decide that they run from right to left


def _check_text(text: object) -> None:
    if not isinstance(text, str | Span | Inline | Sequence) or isinstance(text, bytes | bytearray | memoryview):
        remedy = " (decode it first)" if isinstance(text, bytes | bytearray) else ""
        raise validate.wrong_type("text", text, f"a str{remedy}, or a list of str, Span and Inline")


def _restyled(
    outer: tuple[ShapingStyle, Paint], style: Mapping[str, Any], span: Span, options: Options
) -> tuple[ShapingStyle, Paint]:
    """A span that only colours needs no fonts looked up."""
    if _PAINT_OPTIONS.issuperset(span.checked):
        return outer[0], outer[1]._replace(**span.checked)
    return resolve_style(style, options.fallback)


def flatten(text: Text, options: Options) -> Content:
    base, base_paint = options.style, options.paint
    settings, paints = Ranges(base), Ranges(base_paint)
    if isinstance(text, str):
        return Content(validate.text("text", text), base, settings, paints, {}, ())
    pieces: list[str] = []
    inlines: dict[int, Inline] = {}
    zones: list[DirectionalRange] = []
    length = 0

    def visit(node: Text, style: Mapping[str, Any], resolved: tuple[ShapingStyle, Paint], depth: int) -> None:
        nonlocal length
        if not isinstance(node, str):
            _check_text(node)
        if depth > 2 * MAX_NESTING + 1:  # a span and its list are two steps
            raise LimitError(f"spans are nested more than {MAX_NESTING} deep")
        if isinstance(node, Inline):
            inlines[length] = node
            node = OBJECT_REPLACEMENT
        if isinstance(node, str):
            if node:
                settings.add(length, resolved[0])
                paints.add(length, resolved[1])
                pieces.append(node)
                length += len(node)
                validate.text_length(length)
        elif isinstance(node, Span):
            start, place, inner = length, len(zones), {**style, **node.checked}
            visit(node.text, inner, _restyled(resolved, inner, node, options), depth + 1)
            if node.direction:  # of two zones with one range, the earlier is the outer
                zones.insert(place, DirectionalRange(start, length, _ZONE_KINDS[node.bidi], node.direction))
        else:
            for child in node:
                visit(child, style, resolved, depth + 1)

    visit(text, options.style_options, (base, base_paint), 0)
    return Content("".join(pieces), base, settings, paints, inlines, zones)
