"""Pillow's FreeTypeFont, with every method answered by our layout."""

import io
import math
import os
from collections.abc import Sequence
from typing import IO, TYPE_CHECKING, Any, TypeAlias, Unpack

from PIL import ImageFont

from ...request.keywords import NotGiven, expand_options_in_signature
from ...request.style import MAX_STROKE_WIDTH, Length
from ...support import validate
from ...support.errors import FontError
from ...typefaces import Font, FontSource
from ...typefaces.font import is_pillow_font
from .arguments import LineOptions, check_encoding, is_path, line_options, source_of
from .engine import Engine, Features, Text
from .line_masks import Pen, mask_of
from .measured_line import nearest

if TYPE_CHECKING:
    from PIL._imaging import ImagingCore

Source: TypeAlias = FontSource | os.PathLike[bytes] | IO[bytes]


_TEN = NotGiven(10)  # a Pillow font's own size overrules it


@expand_options_in_signature
def truetype(
    font: Source | Sequence[Source] | None = None,
    size: Length = _TEN,
    index: int = 0,
    encoding: str = "",
    layout_engine: ImageFont.Layout | None = None,
    **options: Unpack[LineOptions],
) -> "PillowFont":
    """In place of `PIL.ImageFont.truetype`: ImageDraw then gets bidi, joining, mirroring and fallback.

    `font` is also anything that `layout` takes, and `options` are those of `layout` that bear on one line.
    See docs/pillow.md.
    """
    return PillowFont(font, size, index, encoding, layout_engine, **options)


class PillowFont(ImageFont.FreeTypeFont):
    """What `truetype` gives. It is a FreeTypeFont because ImageDraw places the text of no other kind by its anchor."""

    font: Engine  # type: ignore[assignment]

    def __init__(
        self,
        font: Source | Sequence[Source] | None = None,
        size: Length = _TEN,
        index: int = 0,
        encoding: str = "",
        layout_engine: ImageFont.Layout | None = None,
        **options: Unpack[LineOptions],
    ) -> None:
        given: list[Any] = [] if font is None else list(font) if isinstance(font, list | tuple) else [font]
        check_encoding(encoding)
        own = line_options(options)
        if given and isinstance(given[0], PillowFont):
            own = given[0].layout_options | own
        if size is _TEN:
            size = given[0].size if given and is_pillow_font(given[0]) else int(size)
        sources = [each for source in given for each in _sources(source, size)]
        if validate.integer("index", index) and sources:
            sources[0] = Font(sources[0], index)
        self._options = own | {"font": tuple(sources), "size": size}
        self._axes: dict[str, float] = {}  # those set by Pillow's methods
        self.font = Engine(self._options)
        first = self.font.first
        self.size = self.font.size if isinstance(size, str) else size
        self.index, self.encoding = first.index, encoding
        self.layout_engine = ImageFont.Layout.RAQM if layout_engine is None else layout_engine
        if first.path is None:
            self.font_bytes = first.face.data
            self.path = given[0] if hasattr(given[0], "read") else io.BytesIO(self.font_bytes)
        else:
            self.path = given[0] if given and is_path(given[0]) and os.path.isfile(given[0]) else first.path

    @property
    def layout_options(self) -> dict[str, Any]:
        """The keywords with which `layout` sets text as this font does."""
        options = dict(self._options)
        if self._axes:
            options["variations"] = {**(options.get("variations") or {}), **self._axes}
        if "wght" in self._axes:  # the fallback follows, so that a bold line is bold in all its scripts
            options["weight"] = min(max(self._axes["wght"], 1), 1000)
        return options

    def getname(self) -> tuple[str, str]:
        return self.font.family, self.font.style

    def getmetrics(self) -> tuple[int, int]:
        return self.font.ascent, self.font.descent

    def getlength(
        self,
        text: Text,
        mode: str = "",
        direction: str | None = None,
        features: Features = None,
        language: str | None = None,
    ) -> float:
        return nearest(self.font.line(text, direction, features, language).length * 64) / 64

    def getbbox(
        self,
        text: Text,
        mode: str = "",
        direction: str | None = None,
        features: Features = None,
        language: str | None = None,
        stroke_width: float = 0,
        anchor: str | None = None,
    ) -> tuple[float, float, float, float]:
        _stroke(stroke_width)
        (width, height), (x, y) = self.font.getsize(text, mode, direction, features, language, anchor)
        return x - stroke_width, y - stroke_width, x + width + stroke_width, y + height + stroke_width

    def getmask(
        self,
        text: Text,
        mode: str = "",
        direction: str | None = None,
        features: Features = None,
        language: str | None = None,
        stroke_width: float = 0,
        anchor: str | None = None,
        ink: int = 0,
        start: tuple[float, float] | None = None,
    ) -> "ImagingCore":
        return self.getmask2(text, mode, direction, features, language, stroke_width, anchor, ink, start)[0]

    def getmask2(
        self,
        text: Text,
        mode: str = "",
        direction: str | None = None,
        features: Features = None,
        language: str | None = None,
        stroke_width: float = 0,
        anchor: str | None = None,
        ink: int = 0,
        start: tuple[float, float] | None = None,
        *args: Any,
        **kwargs: Any,
    ) -> tuple["ImagingCore", tuple[int, int]]:
        line = self.font.line(text, direction, features, language)
        x, y = line.anchor_point(anchor)
        pen = Pen(mode, ink, _stroke(stroke_width), hollow=not kwargs.get("stroke_filled"))
        mask, frame = mask_of(line, pen, *_shift(start, line.vertical))
        return mask.im, (frame.left - x, frame.top - y)

    def font_variant(
        self,
        font: Source | Sequence[Source] | None = None,
        size: Length | None = None,
        index: int | None = None,
        encoding: str | None = None,
        layout_engine: ImageFont.Layout | None = None,
        **options: Unpack[LineOptions],
    ) -> "PillowFont":
        """A copy with some arguments of `truetype` changed. The others stay, as does the variation of the same font."""
        kept: dict[str, Any] = {**self._options, **options}
        fonts, _ = kept.pop("font"), kept.pop("size")
        if font is None and index not in (None, self.index):
            fonts = (Font(self.font.first, index), *fonts[1:])
        variant = type(self)(
            fonts if font is None else font,
            self.size if size is None else size,
            0 if font is None else self.index if index is None else index,
            self.encoding if encoding is None else encoding,
            self.layout_engine if layout_engine is None else layout_engine,
            **kept,
        )
        if font is None and variant.font.first.face is self.font.first.face:
            variant.path = self.path
            if self._axes and "variations" not in options:
                dropped = "wght" if "weight" in options else None
                variant._vary({tag: value for tag, value in self._axes.items() if tag != dropped})  # noqa: SLF001
        return variant

    def get_variation_names(self) -> list[bytes]:
        return [name.encode() for name in self._variable().face.instances()]

    def set_variation_by_name(self, name: str | bytes) -> None:
        name = name.decode(errors="replace") if isinstance(name, bytes) else name
        self._vary(Font(self._variable(), instance=validate.text("name", name)).variations)

    def get_variation_axes(self) -> list[ImageFont.Axis]:
        face = self._variable().face.hb
        return [
            {
                "minimum": int(axis.min_value),
                "default": int(axis.default_value),
                "maximum": int(axis.max_value),
                "name": (face.get_name(axis.name_id) or axis.tag).encode(),
            }
            for axis in face.axis_infos
        ]

    def set_variation_by_axes(self, axes: Sequence[float]) -> None:
        """In the order of `get_variation_axes`. Those left out go back to their defaults."""
        known = self._variable().face.hb.axis_infos
        if not isinstance(axes, list | tuple):
            raise validate.wrong_type("axes", axes, "a list of numbers")
        values = [validate.number("each of axes", value) for value in axes]
        values += [axis.default_value for axis in known[len(values) :]]
        self._vary({axis.tag: min(max(value, axis.min_value), axis.max_value) for axis, value in zip(known, values)})

    def _variable(self) -> Font:
        if not self.font.first.face.axes:
            raise FontError(f"{self.font.first.name!r} is not a variable font")
        return self.font.first

    def _vary(self, axes: dict[str, float]) -> None:
        self._axes = axes
        self.font = Engine(self.layout_options)

    def __getstate__(self) -> list[Any]:
        """The fonts go along as data, so another process needs none of the files."""
        attributes = {name: value for name, value in vars(self).items() if name not in ("font", "font_bytes")}
        if hasattr(self, "font_bytes"):
            attributes["path"] = None  # an open file cannot be pickled
        return [attributes, self.font.options]

    def __setstate__(self, state: list[Any]) -> None:
        vars(self).update(state[0])
        self.font = Engine(state[1])
        if state[0]["path"] is None:
            self.font_bytes = self.font.first.face.data
            self.path = io.BytesIO(self.font_bytes)

    def __repr__(self) -> str:
        return f"<bidilayout.truetype {' '.join(self.getname())!r} {self.font.size:g}>"


def _sources(source: Any, size: object) -> Sequence[Any]:
    return source.layout_options["font"] if isinstance(source, PillowFont) else [source_of(source, size)]


def _stroke(width: object) -> float:
    return validate.number("stroke_width", width, 0, MAX_STROKE_WIDTH) if width else 0.0


def _shift(start: Any, vertical: bool) -> tuple[float, float]:
    """A fraction of a pixel counts along the line. Across it, as in Pillow, the nearest pixel keeps strokes sharp."""
    if start is None:
        return 0, 0
    if not isinstance(start, tuple | list) or len(start) != 2:
        raise validate.wrong_type("start", start, "(x, y)")
    x, y = validate.number("start", start[0]), validate.number("start", start[1])
    return (nearest(x), y) if vertical else (x, math.ceil(y - 0.5))
