"""Define `Span` and `Inline`, from which callers build rich text, and flatten such text for the later stages.

The flat form, `Content`, is one string with ranges beside it that say which style applies where.

A *paint* is the part of a style that colours glyphs without changing them (see style.py).
"""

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
from .keywords import describe_options, expand_inherited_options, without_inherited
from .options import Options
from .style import STYLE_CHECKS, Length, Paint, ShapingStyle, StyleOptions, check_options, resolve_style

OBJECT_REPLACEMENT = "\ufffc"  # stands for an inline image in the flat text
MAX_NESTING = 125
_MAX_TREE_DEPTH = 2 * MAX_NESTING + 1  # a span and the list inside it are two levels of the tree
_BIDI_CHOICES: tuple[Literal["isolate", "embed", "override"], ...] = ("isolate", "embed", "override")
_RANGE_KIND_OF_BIDI = {"isolate": "isolates", "embed": "embeddings", "override": "overrides"}
_PAINT_OPTIONS = frozenset(Paint._fields)
_Value = TypeVar("_Value")

Text: TypeAlias = Union[str, "Span", "Inline", Sequence["Text"]]


@describe_options
class Span:
    """A piece of text whose style or direction differs from that of the text around it.

    A style option that is left out, or given as `...`, is inherited from the text around the span.
    A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.

    Args:
        text: A string, or a list of strings, spans and inline images.
        direction: "ltr", "rtl" or "auto" gives the span a direction of its own. The argument `bidi` chooses how.
            Default: None. Then the span does not affect the order of the text.
        bidi: How the direction applies: as a bidi "isolate", as an embedding ("embed") or as an "override".
            The last two need the direction "ltr" or "rtl". Default: "isolate".
        {options}

    Raises:
        InvalidTypeError: An argument has the wrong type.
        InvalidValueError: An argument has a value that cannot be used.

    Example:
        >>> import bidilayout as bl
        >>> layout = bl.layout(["Total: ", bl.Span("12", weight="bold", color="red")], size=40)
        >>> [run.size for run in layout.lines[0].runs]
        [40.0, 40.0]
    """

    @expand_inherited_options
    def __init__(
        self,
        text: Text,
        *,
        direction: Direction | None = None,
        bidi: Literal["isolate", "embed", "override"] = "isolate",
        **style: Unpack[StyleOptions],
    ) -> None:
        _check_text_type(text)
        self.text = text
        self.direction = None if direction is None else validate.choice("direction", direction, DIRECTIONS)
        self.bidi = validate.choice("bidi", bidi, _BIDI_CHOICES)
        if bidi != "isolate" and direction not in ("ltr", "rtl"):
            raise InvalidValueError(f'bidi={bidi!r} needs direction="ltr" or "rtl", not {direction!r}')
        self.style = without_inherited(style)  # as the caller wrote it
        self.checked = check_options(self.style, STYLE_CHECKS)  # the same options, with their values converted

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Span) and self.__dict__ == other.__dict__

    def __repr__(self) -> str:
        bidi_options = {"direction": self.direction, "bidi": self.bidi} if self.direction else {}
        options = {**bidi_options, **self.style}
        keywords = [f"{name}={validate.short_repr(value)}" for name, value in options.items()]
        return f"Span({', '.join([repr(self.text), *keywords])})"


class Inline:
    """An image in a line of text. Put it into the list that is given as the text. It counts as one U+FFFC.

    If only one of `width` and `height` is given, the image keeps its proportions. With neither, it keeps its size.

    Args:
        image: A Pillow image. It is copied, and rotated as its EXIF data says.
        width: The width in the line, in pixels. Default: None.
        height: The height in the line, in pixels. Default: None.
        descent: How far the image's bottom edge lies below the baseline, in pixels. Default: 0.

    Raises:
        InvalidValueError: The image is empty or damaged, or a length cannot be used.
        InvalidTypeError: `image` is not a Pillow image.

    Example:
        >>> import bidilayout as bl
        >>> from PIL import Image
        >>> logo = bl.Inline(Image.new("RGB", (40, 40), "teal"), height=20)
        >>> image = bl.render(["Made by ", logo])
    """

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
            self.image = without_cmyk(normalize_image(image)).convert("RGBA")
        except DAMAGED_IMAGE_ERRORS as error:
            raise InvalidValueError(f"the inline image cannot be read: {error}") from None

        pixel_width = None if width is None else validate.positive("width", validate.in_pixels("width", width))
        pixel_height = None if height is None else validate.positive("height", validate.in_pixels("height", height))
        image_width, image_height = self.image.size
        self.width: float = pixel_width or (pixel_height or image_height) * image_width / image_height
        self.height: float = pixel_height or self.width * image_height / image_width
        self.descent = validate.length("descent", descent)


class Ranges(Generic[_Value]):
    """A value for every index of a text. `values[n]` applies from `starts[n]` up to the next start."""

    __slots__ = ("starts", "values")

    def __init__(self, first: _Value) -> None:
        self.starts = [0]
        self.values = [first]

    def add(self, start: int, value: _Value) -> None:
        """Let `value` apply from `start` on. Calls must come in the order of the text."""
        if start == self.starts[-1]:
            self.values[-1] = value
        elif value != self.values[-1]:
            self.starts.append(start)
            self.values.append(value)

    def at(self, index: int) -> _Value:
        """Return the value that applies at an index."""
        return self.values[bisect_right(self.starts, index) - 1]

    def within(self, start: int, end: int) -> list[tuple[int, _Value]]:
        """Divide a range where the value changes, and return the end and the value of each part."""
        if len(self.starts) == 1:
            return [(end, self.values[0])]
        first_change = bisect_right(self.starts, start)
        end_of_changes = bisect_left(self.starts, end)
        ends = [*self.starts[first_change:end_of_changes], end]
        values = self.values[first_change - 1 : max(first_change, end_of_changes)]
        return list(zip(ends, values))


@dataclass(slots=True, eq=False, repr=False)
class Content:
    """Rich text in its flat form. All indices refer to `text`."""

    text: str
    base_style: ShapingStyle  # the style outside all spans
    styles: Ranges[ShapingStyle]
    paints: Ranges[Paint]
    inlines: Mapping[int, Inline]  # by index
    directional_ranges: Sequence[DirectionalRange]  # one for each span that has a direction
    # The starts of the paragraphs that run from right to left because of the text in their isolates.
    rtl_starts: Collection[int] = ()
    nowrap_ranges: Sequence[range] = ()  # the text that is to stay on one line, in rising order


def flatten(text: Text, options: Options) -> Content:
    """Join a tree of strings, spans and inline images into one string, and record which style applies where."""
    if isinstance(text, str) and "nowrap" not in options.style_options:
        plain_text = validate.text("text", text)
        return Content(plain_text, options.style, Ranges(options.style), Ranges(options.paint), {}, ())
    builder = _ContentBuilder(options)
    builder.add(text, options.style_options, options.style, options.paint, depth=0)
    return builder.finish()


class _ContentBuilder:
    """The state of `flatten` while it walks through the tree."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._strings: list[str] = []
        self._length = 0  # of all the strings so far
        self._styles = Ranges(options.style)
        self._paints = Ranges(options.paint)
        self._inlines: dict[int, Inline] = {}
        self._directional_ranges: list[DirectionalRange] = []
        self._nowrap_ranges: list[range] = []
        self._continues_nowrap = False  # the next string may belong to the last of those ranges

    def add(self, node: Text, style_options: Mapping[str, Any], style: ShapingStyle, paint: Paint, depth: int) -> None:
        """Append a node of the tree. It inherits `style_options`, whose resolved forms are `style` and `paint`."""
        if not isinstance(node, str):
            _check_text_type(node)
        if depth > _MAX_TREE_DEPTH:
            raise LimitError(f"spans are nested more than {MAX_NESTING} levels deep")
        if isinstance(node, Inline):
            self._inlines[self._length] = node
            node = OBJECT_REPLACEMENT

        if isinstance(node, str):
            if node:
                self._styles.add(self._length, style)
                self._paints.add(self._length, paint)
                if "nowrap" in style_options:
                    self._note_nowrap(len(node), nowrap=style_options["nowrap"])
                self._strings.append(node)
                self._length += len(node)
                validate.text_length(self._length)
        elif isinstance(node, Span):
            # A baseline shift is not inherited as an option, because it would then be applied twice.
            inner_options = {**style_options, "baseline_shift": 0.0, **node.checked}
            if _PAINT_OPTIONS.issuperset(node.checked):  # then no fonts need be looked up
                paint = paint._replace(**node.checked)
            else:
                style, paint = resolve_style(inner_options, self._options.fallback, outer=style)
            start = self._length
            ranges_before = len(self._directional_ranges)
            self.add(node.text, inner_options, style, paint, depth + 1)
            if "nowrap" in node.checked and not style_options.get("nowrap"):
                self._continues_nowrap = False  # a line may break between two such spans
            if node.direction:
                # The range goes before those of the inner spans: of two equal ranges, the earlier is the outer one.
                span_range = DirectionalRange(start, self._length, _RANGE_KIND_OF_BIDI[node.bidi], node.direction)
                self._directional_ranges.insert(ranges_before, span_range)
        else:
            for child in node:
                self.add(child, style_options, style, paint, depth + 1)

    def _note_nowrap(self, length: int, *, nowrap: bool) -> None:
        """Record whether the next `length` characters are to stay on one line."""
        if nowrap:
            start = self._nowrap_ranges.pop().start if self._continues_nowrap else self._length
            self._nowrap_ranges.append(range(start, self._length + length))
        self._continues_nowrap = nowrap

    def finish(self) -> Content:
        return Content(
            text="".join(self._strings),
            base_style=self._options.style,
            styles=self._styles,
            paints=self._paints,
            inlines=self._inlines,
            directional_ranges=self._directional_ranges,
            nowrap_ranges=self._nowrap_ranges,
        )


def _check_text_type(text: object) -> None:
    """Raise InvalidTypeError unless this is a string, a span, an inline image or a sequence other than bytes."""
    if not isinstance(text, str | Span | Inline | Sequence) or isinstance(text, bytes | bytearray | memoryview):
        advice = " (decode it first)" if isinstance(text, bytes | bytearray) else ""
        raise validate.wrong_type("text", text, f"a str{advice}, or a list of str, Span and Inline")
