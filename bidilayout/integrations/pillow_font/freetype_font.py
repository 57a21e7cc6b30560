"""A subclass of Pillow's FreeTypeFont in which our layout answers every method.

The methods have Pillow's names and arguments, so Pillow's documentation describes them too.
"""

import io
import math
import os
from collections.abc import Sequence
from typing import IO, TYPE_CHECKING, Any, TypeAlias, Unpack

from PIL import ImageFont

from ...request.keywords import expand_options_with_defaults
from ...request.style import MAX_STROKE_WIDTH, Length
from ...support import validate
from ...support.errors import FontError
from ...typefaces import Font, FontSource
from ...typefaces.font import is_pillow_font
from .arguments import LineOptions, check_encoding, check_line_options, is_path, load_font_source
from .engine import Engine, Features, PillowText
from .line_masks import MaskRequest, rasterize_line
from .measured_line import FREETYPE_SUBPIXELS, round_half_up

if TYPE_CHECKING:
    from PIL._imaging import ImagingCore

Source: TypeAlias = FontSource | os.PathLike[bytes] | IO[bytes]

_DEFAULT_SIZE = 10  # used only if `font` is not a Pillow font, which brings its size
_WEIGHT_AXIS = "wght"
_MIN_WEIGHT = 1
_MAX_WEIGHT = 1000


@expand_options_with_defaults(orientation=None)
def truetype(
    font: Source | Sequence[Source] | None = None,
    size: Length | None = None,
    index: int = 0,
    encoding: str = "",
    layout_engine: ImageFont.Layout | None = None,
    **options: Unpack[LineOptions],
) -> "PillowFont":
    """Return a font with which Pillow's ImageDraw gets bidi order, joined letters, mirroring and font fallback.

    Use this function in place of `PIL.ImageFont.truetype`, and pass the text as it is typed.
    A font from `truetype` brings its own options, which take the place of the defaults below.

    Args:
        font: A path, a binary file, bytes, a family name, a `Font`, a Pillow font, or a list of these.
            Default: None, for the bundled fonts.
        size: The font size, in pixels per em. Default: None, for 10 or the size of a Pillow font.
        index: The face of a collection, counted from 0. Default: 0.
        encoding: This is accepted as in Pillow, but text is always Unicode. Default: "".
        layout_engine: This is kept as an attribute, and has no effect. Default: None.
        orientation: How letters stand with `direction="ttb"`: "upright", "sideways", or "mixed" for what is usual
            in each script. Default: None, for "upright" as in Pillow.
        {options}

    Returns:
        A `PIL.ImageFont.FreeTypeFont`, with all the methods of that class.

    Raises:
        FontError: The font cannot be found or read. This is an `OSError`, as in Pillow.
        InvalidTypeError: An option is unknown, or belongs to `ImageDraw.text`, as `color` does.
        InvalidValueError: A value cannot be used, such as the legacy encoding "sjis".

    Example:
        >>> import bidilayout as bl
        >>> from PIL import Image, ImageDraw
        >>> image = Image.new("RGB", (300, 80), "white")
        >>> font = bl.truetype("Noto Naskh Arabic", 32)
        >>> text = "مرحبا بالعالم"
        >>> ImageDraw.Draw(image).text((290, 10), text, font=font, fill="black", anchor="ra")
    """
    return PillowFont(font, size, index, encoding, layout_engine, **options)


class PillowFont(ImageFont.FreeTypeFont):
    """The font that `truetype` returns.

    It must be a FreeTypeFont, because ImageDraw applies the `anchor` argument to no other kind of font.
    """

    font: Engine  # type: ignore[assignment]

    def __init__(
        self,
        font: Source | Sequence[Source] | None = None,
        size: Length | None = None,
        index: int = 0,
        encoding: str = "",
        layout_engine: ImageFont.Layout | None = None,
        **options: Unpack[LineOptions],
    ) -> None:
        sources = _as_list(font)
        first_source = sources[0] if sources else None
        check_encoding(encoding)
        line_options = check_line_options(options)
        if isinstance(first_source, PillowFont):
            line_options = first_source.layout_options | line_options
        if size is None:
            size = sources[0].size if is_pillow_font(first_source) else _DEFAULT_SIZE

        fonts = _load_fonts(sources, size)
        if validate.integer("index", index) and fonts:
            fonts[0] = Font(fonts[0], index)
        self._options = line_options | {"font": tuple(fonts), "size": size}
        self._axes: dict[str, float] = {}  # the values that `set_variation_by_axes` or `set_variation_by_name` has set
        self.font = Engine(self._options)

        # These are the attributes that Pillow's own fonts have.
        self.size = self.font.size if isinstance(size, str) else size
        self.index = self.font.primary_font.index
        self.encoding = encoding
        self.layout_engine = ImageFont.Layout.RAQM if layout_engine is None else layout_engine
        self._set_path(first_source)

    def _set_path(self, source: Any) -> None:
        """Set `path` as Pillow does: to the caller's path or open file, if possible. Set `font_bytes` for font data."""
        font = self.font.primary_font
        if font.path is None:
            self.font_bytes = font.face.data
            self.path = source if hasattr(source, "read") else io.BytesIO(self.font_bytes)
        elif is_path(source) and os.path.isfile(source):
            self.path = source
        else:
            self.path = font.path

    @property
    def layout_options(self) -> dict[str, Any]:
        """The keywords with which `layout` gives the same text as this font."""
        options = dict(self._options)
        if self._axes:
            options["variations"] = {**(options.get("variations") or {}), **self._axes}
        if _WEIGHT_AXIS in self._axes:
            # The fallback fonts follow `weight`, so that a bold line is bold in all its scripts.
            options["weight"] = min(max(self._axes[_WEIGHT_AXIS], _MIN_WEIGHT), _MAX_WEIGHT)
        return options

    def getname(self) -> tuple[str, str]:
        """Return the names of the font's family and style."""
        return self.font.family, self.font.style

    def getmetrics(self) -> tuple[int, int]:
        """Return the font's ascent and descent in pixels."""
        return self.font.ascent, self.font.descent

    def getlength(
        self,
        text: PillowText,
        mode: str = "",
        direction: str | None = None,
        features: Features = None,
        language: str | None = None,
    ) -> float:
        """Measure how far a line of text advances.

        Args:
            text: One line of text, as it is typed.
            mode: The kind of mask: "1" has no greys, and "RGBA" has colour glyphs. Default: "", for greys.
            direction: "ltr", "rtl", or "ttb" for vertical text. Default: None, for the font's direction.
            features: OpenType features such as `["-liga"]`, which are added to the font's. Default: None.
            language: A BCP 47 tag such as "fa". Default: None, for the font's language.

        Returns:
            The advance in pixels, rounded to 1/64 as FreeType rounds it.

        Raises:
            InvalidTypeError: An argument has the wrong type.
            InvalidValueError: An argument has a value that cannot be used.
        """
        line = self.font.lay_out(text, direction, features, language)
        return round_half_up(line.length * FREETYPE_SUBPIXELS) / FREETYPE_SUBPIXELS

    def getbbox(
        self,
        text: PillowText,
        mode: str = "",
        direction: str | None = None,
        features: Features = None,
        language: str | None = None,
        stroke_width: float = 0,
        anchor: str | None = None,
    ) -> tuple[float, float, float, float]:
        """Measure the bounding box of a line of text.

        Args:
            text: One line of text, as it is typed.
            mode: The kind of mask: "1" has no greys, and "RGBA" has colour glyphs. Default: "", for greys.
            direction: "ltr", "rtl", or "ttb" for vertical text. Default: None, for the font's direction.
            features: OpenType features such as `["-liga"]`, which are added to the font's. Default: None.
            language: A BCP 47 tag such as "fa". Default: None, for the font's language.
            stroke_width: How far an outline reaches beyond the letters, in pixels. Default: 0.
            anchor: Pillow's two letters for the point that is the origin. Default: None, for "la", or "lt" if vertical.

        Returns:
            (left, top, right, bottom), in pixels from the anchor.

        Raises:
            InvalidTypeError: An argument has the wrong type.
            InvalidValueError: An argument has a value that cannot be used.
        """
        _check_stroke_width(stroke_width)
        (width, height), (x, y) = self.font.getsize(text, mode, direction, features, language, anchor)
        return x - stroke_width, y - stroke_width, x + width + stroke_width, y + height + stroke_width

    def getmask(
        self,
        text: PillowText,
        mode: str = "",
        direction: str | None = None,
        features: Features = None,
        language: str | None = None,
        stroke_width: float = 0,
        anchor: str | None = None,
        ink: int = 0,
        start: tuple[float, float] | None = None,
    ) -> "ImagingCore":
        """Rasterise a line of text.

        Args:
            text: One line of text, as it is typed.
            mode: The kind of mask: "1" has no greys, and "RGBA" has colour glyphs. Default: "", for greys.
            direction: "ltr", "rtl", or "ttb" for vertical text. Default: None, for the font's direction.
            features: OpenType features such as `["-liga"]`, which are added to the font's. Default: None.
            language: A BCP 47 tag such as "fa". Default: None, for the font's language.
            stroke_width: How far an outline reaches beyond the letters, in pixels. Default: 0.
            anchor: Pillow's two letters for the point that is the origin. Default: None, for "la", or "lt" if vertical.
            ink: The colour of the letters in the mode "RGBA", as Pillow's packed integer. Default: 0.
            start: The fractional part of the text's position (x, y), in pixels. Default: None, for (0, 0).

        Returns:
            The mask through which Pillow paints the text, in Pillow's internal image type.

        Raises:
            InvalidTypeError: An argument has the wrong type.
            InvalidValueError: An argument has a value that cannot be used.
        """
        mask, _ = self.getmask2(text, mode, direction, features, language, stroke_width, anchor, ink, start)
        return mask

    def getmask2(
        self,
        text: PillowText,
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
        """Rasterise a line of text, and tell where it lies. `ImageDraw.text` calls this.

        Args:
            text: One line of text, as it is typed.
            mode: The kind of mask: "1" has no greys, and "RGBA" has colour glyphs. Default: "", for greys.
            direction: "ltr", "rtl", or "ttb" for vertical text. Default: None, for the font's direction.
            features: OpenType features such as `["-liga"]`, which are added to the font's. Default: None.
            language: A BCP 47 tag such as "fa". Default: None, for the font's language.
            stroke_width: How far an outline reaches beyond the letters, in pixels. Default: 0.
            anchor: Pillow's two letters for the point that is the origin. Default: None, for "la", or "lt" if vertical.
            ink: The colour of the letters in the mode "RGBA", as Pillow's packed integer. Default: 0.
            start: The fractional part of the text's position (x, y), in pixels. Default: None, for (0, 0).
            *args: These are ignored.
            **kwargs: With `stroke_filled=True`, the inside of a stroke is filled. Other keywords are ignored.

        Returns:
            The mask through which Pillow paints the text, and its offset (x, y) from the anchor in pixels.

        Raises:
            InvalidTypeError: An argument has the wrong type.
            InvalidValueError: An argument has a value that cannot be used.
        """
        line = self.font.lay_out(text, direction, features, language)
        anchor_x, anchor_y = line.anchor_point(anchor)
        request = MaskRequest(mode, ink, _check_stroke_width(stroke_width), is_hollow=not kwargs.get("stroke_filled"))
        shift_x, shift_y = _subpixel_shift(start, vertical=line.vertical)
        mask, frame = rasterize_line(line, request, shift_x, shift_y)
        return mask.im, (frame.left - anchor_x, frame.top - anchor_y)

    def font_variant(
        self,
        font: Source | Sequence[Source] | None = None,
        size: Length | None = None,
        index: int | None = None,
        encoding: str | None = None,
        layout_engine: ImageFont.Layout | None = None,
        **options: Unpack[LineOptions],
    ) -> "PillowFont":
        """Return a copy of the font in which some arguments of `truetype` are changed.

        An argument that is left out keeps its value. So does each of the first five if it is None.

        Args:
            font: Another font, in any form that `truetype` takes.
            size: The font size, in pixels per em.
            index: The face of a collection, counted from 0.
            encoding: This is accepted as in Pillow, but text is always Unicode.
            layout_engine: This is kept as an attribute, and has no effect.
            **options: Any options of `truetype`, such as `weight="bold"`.

        Returns:
            The new font. It keeps the values of the variation axes, unless `font` is given.

        Raises:
            Error: The font or an option cannot be used, as in `truetype`.
        """
        keeps_font = font is None
        variant_options: dict[str, Any] = {**self._options, **options}
        current_fonts = variant_options.pop("font")
        del variant_options["size"]
        if index is None:
            index = self.index
        if keeps_font and index != self.index:
            current_fonts = (Font(self.font.primary_font, index), *current_fonts[1:])

        variant = type(self)(
            current_fonts if keeps_font else font,
            self.size if size is None else size,
            0 if keeps_font else index,  # a font that is already loaded has its index
            self.encoding if encoding is None else encoding,
            self.layout_engine if layout_engine is None else layout_engine,
            **variant_options,
        )
        if keeps_font and variant.font.primary_font.face is self.font.primary_font.face:
            variant.path = self.path
            if self._axes and "variations" not in options:
                axes = dict(self._axes)
                if "weight" in options:
                    axes.pop(_WEIGHT_AXIS, None)
                variant._set_axes(axes)  # noqa: SLF001 - the variant is of this class
        return variant

    def get_variation_names(self) -> list[bytes]:
        """Return the names of a variable font's named instances, as bytes.

        Raises:
            FontError: The font is not a variable font.
        """
        return [name.encode() for name in self._variable_font().face.instances()]

    def set_variation_by_name(self, name: str | bytes) -> None:
        """Set a variable font to one of its named instances.

        Args:
            name: One of the names from `get_variation_names`, as a string or as bytes.

        Raises:
            Error: The font is not a variable font, or has no such instance.
        """
        if isinstance(name, bytes):
            name = name.decode(errors="replace")
        instance = Font(self._variable_font(), instance=validate.text("name", name))
        self._set_axes(instance.variations)

    def get_variation_axes(self) -> list[ImageFont.Axis]:
        """Return a dictionary for each axis of a variable font, with its "name", "minimum", "default" and "maximum".

        Raises:
            FontError: The font is not a variable font.
        """
        face = self._variable_font().face.hb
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
        """Set the axes of a variable font. A value outside the range of its axis is moved into that range.

        Args:
            axes: The values, in the order of `get_variation_axes`. Axes that are left out go back to their defaults.

        Raises:
            FontError: The font is not a variable font.
            InvalidTypeError: `axes` is not a list of numbers.
        """
        font_axes = self._variable_font().face.hb.axis_infos
        if not isinstance(axes, list | tuple):
            raise validate.wrong_type("axes", axes, "a list of numbers")
        values = [validate.number("each of axes", value) for value in axes]
        values += [axis.default_value for axis in font_axes[len(values) :]]
        clamped = {axis.tag: min(max(value, axis.min_value), axis.max_value) for axis, value in zip(font_axes, values)}
        self._set_axes(clamped)

    def _variable_font(self) -> Font:
        """Return the primary font, or raise an error if it is not a variable font."""
        font = self.font.primary_font
        if not font.face.axes:
            raise FontError(f"{font.name!r} is not a variable font")
        return font

    def _set_axes(self, axes: dict[str, float]) -> None:
        self._axes = axes
        self.font = Engine(self.layout_options)

    def __getstate__(self) -> list[Any]:
        """Return the state for pickle. It includes the fonts' data, so another process needs none of the files."""
        attributes = {name: value for name, value in vars(self).items() if name not in ("font", "font_bytes")}
        if hasattr(self, "font_bytes"):
            attributes["path"] = None  # an open file cannot be pickled
        return [attributes, self.font.options]

    def __setstate__(self, state: list[Any]) -> None:
        attributes, engine_options = state
        vars(self).update(attributes)
        self.font = Engine(engine_options)
        if attributes["path"] is None:
            self.font_bytes = self.font.primary_font.face.data
            self.path = io.BytesIO(self.font_bytes)

    def __repr__(self) -> str:
        return f"<bidilayout.truetype {' '.join(self.getname())!r} {self.font.size:g}>"


def _as_list(font: object) -> list[Any]:
    """Return the `font` argument, which may be None, one font or several, as a list."""
    if font is None:
        return []
    return list(font) if isinstance(font, list | tuple) else [font]


def _load_fonts(sources: list[Any], size: object) -> list[Any]:
    """Return the loaded fonts and the family names. A PillowFont contributes all of its fonts."""
    fonts: list[Any] = []
    for source in sources:
        if isinstance(source, PillowFont):
            fonts += source.layout_options["font"]
        else:
            fonts.append(load_font_source(source, size))
    return fonts


def _check_stroke_width(width: object) -> float:
    return validate.number("stroke_width", width, 0, MAX_STROKE_WIDTH) if width else 0.0


def _subpixel_shift(start: Any, *, vertical: bool) -> tuple[float, float]:
    """Return how far to move the line for Pillow's argument `start`, the fractional part of the text's position.

    Along the line, the fraction is kept. Across the line it is rounded, as in Pillow, which keeps the letters sharp.
    """
    if start is None:
        return 0, 0
    if not isinstance(start, tuple | list) or len(start) != 2:
        raise validate.wrong_type("start", start, "(x, y)")
    x = validate.number("start", start[0])
    y = validate.number("start", start[1])
    if vertical:
        return round_half_up(x), y
    return x, math.ceil(y - 0.5)
