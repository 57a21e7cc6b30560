"""The public class Layout.

A Layout wraps a `Block`, which holds the laid-out text. Its methods check the caller's arguments, and pass them on to
the modules that measure, draw and save a block.
"""

import os
import sys
from collections.abc import Iterator, Mapping
from typing import IO, Any, Literal, Unpack

from PIL import Image

from ..block.anchors import view_at_anchor
from ..block.bending import bend_drawing, circle_at_anchor
from ..block.block import Block
from ..block.bounds import ViewTransform, ink_bounds
from ..block.boxes import UNITS, Box, BoxTable, Unit, box_table
from ..block.building import report_missing_glyphs
from ..block.carets import AFFINITIES, Affinity, Carets, Position, selection_rects
from ..block.drawing_steps import Drawing
from ..block.movement import STEPS, Movement, Step
from ..block.painting import build_drawing
from ..block.rect import Rect
from ..block.reflowing import continue_block, reflow_block, unwrapped_flow_of_block
from ..block.views import Line, line_views
from ..page.builders import page_of_text
from ..page.model import PageModel, PlacedText
from ..page.output_settings import (
    DEFAULT_OUTPUT_SETTINGS,
    MAX_SCALE,
    ImageOptions,
    Mode,
    OutputSettings,
    Padding,
    check_output_settings,
    output_settings_of,
)
from ..raster import page_pixels
from ..raster.surfaces import CachedDrawing, Channels, Surface, draw_on_surface
from ..request.colors import Color
from ..request.keywords import (
    DEFAULTS,
    describe_options,
    expand_inherited_options,
    expand_options_in_signature,
    without_inherited,
)
from ..request.options import BoxOptions
from ..request.style import Length
from ..support import validate
from ..support.errors import InvalidTypeError, InvalidValueError
from ..support.lazy import lazy
from .page import Page, draw_on_page
from .saving import encode_page, save, settings_for_format

_MAX_JUPYTER_PIXELS = 20_000_000
_MAX_HIT_TEST_COORDINATE = 1e10  # points that lie farther away are moved to this distance
_PDF_OPTIONS = ("page_size", "margin", "title")


class SaveOptions(ImageOptions, total=False):
    """The keywords of `Layout.save`. `page_size`, `margin` and `title` apply only to PDF."""

    page_size: str | tuple[Length, Length] | None
    margin: Length
    title: str | None


class Layout:
    """A text that is laid out in a box. Call `bidilayout.layout(text, ...)` to get one. It never changes.

    Coordinates are in pixels. They count from the top left corner of the box, and y points downward.
    An index counts the code points of `text`. A length may also be a string with a unit, such as "12pt" or "80mm".

    `to_image`, `draw` and `save` show the text. `lines`, `boxes` and `caret` tell where its parts are.
    """

    _last_bent: CachedDrawing | None = None

    def __init__(self, block: object = None, *arguments: object, **options: object) -> None:
        # The further parameters let a call that was meant for `layout` get this message, whatever it passes.
        if not isinstance(block, Block):
            raise InvalidTypeError(
                "a Layout is not created directly; call bidilayout.layout(text, ...), with a lower-case l",
                code="layout-created-directly",
            )
        self._block = block

    @property
    def text(self) -> str:
        """The caller's text. Spans are joined, and each inline image is one U+FFFC."""
        return self._block.text

    @property
    def size(self) -> float:
        """The font size in pixels per em, which `overflow="shrink"` may have lowered."""
        return self._block.size

    @property
    def width(self) -> float:
        """The width of the box in pixels: the option `width` if it was given, or else the width of the text."""
        return self._block.box_size[0]

    @property
    def height(self) -> float:
        """The height of the box in pixels: the option `height` if it was given, or else the height of the text."""
        return self._block.box_size[1]

    @property
    def lines(self) -> tuple[Line, ...]:
        """The lines, in reading order."""
        return self._lines

    @property
    def missing(self) -> list[int]:
        """The indices of the characters that no font has."""
        return list(self._block.missing)

    @property
    def overflow_at(self) -> int | None:
        """The index at which the first line starts that leaves the box or passes `max_lines`, or None if all fit."""
        return self._block.overflow_at

    @property
    def overflowed(self) -> bool:
        """Whether a line leaves the box or passes `max_lines`."""
        return self.overflow_at is not None

    @property
    def truncated_at(self) -> int | None:
        """The start of the text that an ellipsis stands for, or None if there is no ellipsis."""
        return self._block.truncated_at

    @property
    def truncated(self) -> bool:
        """Whether an ellipsis stands for a part of the text."""
        return self.truncated_at is not None

    @property
    def ink_bounds(self) -> Rect:
        """The bounding box of all that is painted. If nothing is painted, it is an empty rectangle at the origin."""
        return self.bbox()

    @property
    def min_width(self) -> float:
        """The narrowest width in pixels that splits no word, before any shrinking. In vertical text, it is a height."""
        from ..lines.flow import widest_word

        flow = unwrapped_flow_of_block(self._block)
        return widest_word(flow.paragraphs(), flow.start)

    @property
    def max_width(self) -> float:
        """The width in pixels at which no line wraps, before any shrinking. In vertical text, it is a height."""
        from ..lines.flow import widest_line

        flow = unwrapped_flow_of_block(self._block)
        return widest_line(flow.paragraphs(), flow.start)

    @expand_inherited_options
    def reflow(self, **options: Unpack[BoxOptions]) -> "Layout":
        """Lay out the same text in another box, without shaping it again.

        An option that is left out, or given as `...`, keeps the value that it has in this layout.

        Args:
            {options}

        Returns:
            A new `Layout`, which is what `layout` would give with these options.

        Raises:
            InvalidValueError: A value cannot be used, or an option such as `size` would change the glyphs.
            InvalidTypeError: An option has the wrong type or an unknown name.

        Example:
            >>> import bidilayout as bl
            >>> len(bl.layout("one two three").reflow(width=100).lines)
            2
        """
        return Layout(report_missing_glyphs(reflow_block(self._block, without_inherited(options))))

    @expand_inherited_options
    def rest(self, **options: Unpack[BoxOptions]) -> "Layout | None":
        """Lay out the text that `overflow="flow"` left for the next box.

        An option that is left out, or given as `...`, keeps the value that it has in this layout.

        Args:
            {options}

        Returns:
            The `Layout` of the next box, or None if no text is left or `overflow` is not "flow".
            Its indices and bidi levels remain those of the whole text.

        Raises:
            InvalidValueError: A value cannot be used, or an option such as `size` would change the glyphs.
            InvalidTypeError: An option has the wrong type or an unknown name.

        Example:
            >>> import bidilayout as bl
            >>> first = bl.layout("one two three", width=100, max_lines=1, overflow="flow")
            >>> first.rest().lines[0].text
            'three'
        """
        block = continue_block(self._block, without_inherited(options))
        return Layout(report_missing_glyphs(block)) if block else None

    @describe_options
    def to_image(
        self,
        background: Color | None = "white",
        padding: Padding = 0,
        scale: float | None = None,
        clip: bool = False,
        *,
        mode: Mode | None = None,
        dpi: float | None = None,
        angle: float = 0,
        curve: Length | None = None,
    ) -> Image.Image:
        """Return the text as a Pillow image, which shows the box and its padding.

        Args:
            {options}

        Returns:
            A new image. The layout's point (x, y) is at `image.info["origin"]` plus `scale` times (x, y), rotated
            by `angle`. With `curve`, the arc is symmetric about the middle of the lines.

        Raises:
            InvalidTypeError: An argument has the wrong type or an unknown name.
            InvalidValueError: An argument has a value that cannot be used, or that the format cannot hold.
            LimitError: The result would be too large.

        Example:
            >>> import bidilayout as bl
            >>> bl.layout("abc", width=100, height=40).to_image(background=None, scale=2).size
            (200, 80)
        """
        settings = check_output_settings(
            background=background, padding=padding, scale=scale, clip=clip, mode=mode, dpi=dpi, angle=angle, curve=curve
        )
        return page_pixels.to_image(self._as_page(settings))

    def draw(
        self,
        image: Surface | Page | Any,
        xy: tuple[Length, Length] = (0, 0),
        anchor: str | None = None,
        angle: float = 0,
        channels: Channels = "rgb",
        *,
        scale: float = 1,
        curve: Length | None = None,
    ) -> None:
        """Draw the text on an image, a page or a canvas, which is changed in place.

        Args:
            image: A Pillow image, a `Page`, a ReportLab canvas, or a NumPy array of uint8 with 1 to 4 channels.
            xy: Where the anchor is put, in the pixels or units of `image`. Default: (0, 0).
            anchor: The point of the text that is put at `xy`, as Pillow's two letters, such as "mm" for the middle.
                The first is "l" (left), "m" (middle) or "r" (right). The second is "a" (ascender), "t" (top of the
                ink), "m" (middle), "s" (first baseline), "b" (bottom of the ink) or "d" (descender).
                Default: None, for the top left corner of the box.
            angle: The rotation about `xy`, in degrees counterclockwise. Default: 0.
            channels: The order of an array's colours: "rgb", or "bgr" for OpenCV. Default: "rgb".
            scale: The number of pixels or units of `image` for each pixel of the layout. Default: 1.
            curve: The radius of a circle on which the first baseline lies, in pixels of the layout.
                The centre is straight below the anchor, or above it if the radius is negative.
                Default: None, for straight text.

        Raises:
            InvalidTypeError: An argument has the wrong type or an unknown name.
            InvalidValueError: An argument has a value that cannot be used, or that the format cannot hold.
            LimitError: The result would be too large.

        Example:
            >>> import bidilayout as bl
            >>> from PIL import Image
            >>> photo = Image.new("RGB", (400, 200), "navy")
            >>> text = "مرحبا بالعالم"
            >>> bl.layout(text, size=40, color="white").draw(photo, (200, 100), anchor="mm")
        """
        text = self._drawing_on(curve, anchor)
        if isinstance(image, Page | PageModel):

            def text_at(point: tuple[float, float]) -> PlacedText:
                return PlacedText(self._block, text.drawing, self._view_at(point, anchor, angle, scale))

            draw_on_page(image, xy, text_at)
        elif hasattr(image, "doForm"):  # only a ReportLab canvas has this method
            from ..integrations.reportlab_forms import draw_on_canvas

            point = self._check_point(xy)
            draw_on_canvas(image, self._block, text.drawing, self._view_at((0, 0), anchor, angle, scale), point)
        else:
            draw_on_surface(text, image, self._view_at(xy, anchor, angle, scale), channels)

    def bbox(
        self,
        xy: tuple[Length, Length] = (0, 0),
        anchor: str | None = None,
        angle: float = 0,
        *,
        scale: float = 1,
        curve: Length | None = None,
    ) -> Rect:
        """Return the bounding box of the ink that `draw` would paint with the same arguments.

        Args:
            xy: Where the anchor is put, in pixels. Default: (0, 0).
            anchor: The point of the text that is put at `xy`, as Pillow's two letters, such as "mm" for the middle.
                The first is "l" (left), "m" (middle) or "r" (right). The second is "a" (ascender), "t" (top of the
                ink), "m" (middle), "s" (first baseline), "b" (bottom of the ink) or "d" (descender).
                Default: None, for the top left corner of the box.
            angle: The rotation about `xy`, in degrees counterclockwise. Default: 0.
            scale: The number of image pixels for each pixel of the layout. Default: 1.
            curve: The radius of the text's circle, in pixels of the layout. Default: None, for straight text.

        Returns:
            A `Rect` in the image's pixels. If nothing is painted, it is an empty rectangle at `xy`.

        Raises:
            InvalidTypeError: An argument has the wrong type.
            InvalidValueError: An argument has a value that cannot be used.
        """
        bounds = ink_bounds(self._drawing_on(curve, anchor).drawing, self._view_at(xy, anchor, angle, scale))
        if bounds is None:
            x, y = self._check_point(xy)
            return Rect(x, y, x, y)
        return bounds

    def _drawing_on(self, curve: object, anchor: object) -> CachedDrawing:
        """Return the drawing, bent if `curve` is given. The last bent one is kept, for the next frame of a video."""
        if curve is None:
            return self._cached_drawing
        circle = circle_at_anchor(self._block, self._drawing, validate.length("curve", curve), anchor)
        bent = self._last_bent
        if bent is None or bent.drawing.bending is None or bent.drawing.bending.circle != circle:
            bent = self._last_bent = CachedDrawing(bend_drawing(self._drawing, circle))
        return bent

    def _view_at(self, xy: object, anchor: object, angle: object, scale: object) -> ViewTransform:
        """Check the arguments of `draw`, and return the transform that puts the anchor at `xy`."""
        checked_scale = validate.positive("scale", scale, MAX_SCALE)
        return view_at_anchor(self._block, self._drawing, xy, anchor, angle, checked_scale)

    def _check_point(self, xy: object) -> tuple[float, float]:
        """Return the argument `xy`, which may have lengths such as "20mm", as two numbers."""
        view = self._view_at(xy, anchor=None, angle=0, scale=1)
        return view.du, view.dv

    @describe_options
    def to_svg(
        self,
        background: Color | None = "white",
        padding: Padding = 0,
        scale: float | None = None,
        clip: bool = False,
        *,
        dpi: float | None = None,
        angle: float = 0,
        curve: Length | None = None,
    ) -> str:
        """Return what `to_image` shows as an SVG document.

        Args:
            {options}

        Returns:
            The document, which needs no font or other file. With `dpi`, its size is given in points.

        Raises:
            InvalidTypeError: An argument has the wrong type or an unknown name.
            InvalidValueError: An argument has a value that cannot be used, or that the format cannot hold.
            LimitError: The result would be too large.
        """
        settings = check_output_settings(
            background=background, padding=padding, scale=scale, clip=clip, dpi=dpi, angle=angle, curve=curve
        )
        return self._encode(settings, "SVG").decode()

    @expand_options_in_signature
    def to_pdf(
        self,
        *,
        page_size: str | tuple[Length, Length] | None = None,
        margin: Length = 36,
        title: str | None = None,
        **options: Unpack[ImageOptions],
    ) -> bytes:
        """Return the text as a PDF, in which it can be searched and copied. A pixel of the layout is a point.

        Args:
            {options}

        Returns:
            The bytes of the file. Without `page_size`, its one page has what `to_image` shows.

        Raises:
            InvalidTypeError: An argument has the wrong type or an unknown name.
            InvalidValueError: An argument has a value that cannot be used, or that the format cannot hold.
            LimitError: The result would be too large.
        """
        from ..page.pagination import paginate
        from ..vector.pdf import to_pdf

        settings = settings_for_format("PDF", output_settings_of(options))
        if page_size is None:
            return to_pdf([self._as_page(settings)], title=title)
        blocks = self._block_and_continuations()
        return to_pdf((page for block in blocks for page in paginate(block, settings, page_size, margin)), title=title)

    def _block_and_continuations(self) -> Iterator[Block]:
        """Yield this layout's block, and then a block for each further box that `overflow="flow"` needs."""
        block = self._block
        yield block
        while continuation := continue_block(block, {}):
            block = report_missing_glyphs(continuation)
            yield block

    def _as_page(self, settings: OutputSettings) -> PageModel:
        return page_of_text(self._block, self._drawing, settings)

    def _encode(self, settings: OutputSettings, format: str) -> bytes:
        """Return the bytes of an image file, an SVG document or a PDF of one page."""
        data, _ = encode_page(self._as_page(settings_for_format(format, settings)), format)
        return data

    def to_dict(self) -> dict[str, Any]:
        """Return the lines, runs, glyphs, fonts and boxes as dictionaries and lists, which `save` writes as JSON.

        The key "version" has the version of the format, which is 1. Later releases may add keys, but remove none.
        """
        from ..block.layout_json import to_dict

        return to_dict(self._block, self.ink_bounds, self._boxes)

    @expand_options_in_signature
    def save(
        self,
        path: str | os.PathLike[str] | IO[bytes],
        format: str | None = None,
        **options: Unpack[SaveOptions],
    ) -> None:
        """Write the text to an image file, or to an SVG, PDF or JSON file.

        If this fails, an existing file stays as it was. `page_size`, `margin` and `title` are only for PDF.

        Args:
            path: A path, or a file that is open for writing bytes.
            format: "svg", "pdf", "json", or a format that Pillow writes. Default: None, for the file's suffix.
            {options}

        Raises:
            FileError: The file cannot be written.
            InvalidTypeError: An argument has the wrong type or an unknown name.
            InvalidValueError: An argument has a value that cannot be used, or that the format cannot hold.
            LimitError: The result would be too large.

        Example:
            >>> import bidilayout as bl
            >>> layout = bl.layout("abc", size="12pt")
            >>> layout.save("label.png", dpi=300, padding="2mm")
            >>> layout.save("label.pdf", page_size="a4")
        """
        save(path, format, lambda format_name: self._file_content(format_name, options))

    def _file_content(self, format: str, options: Mapping[str, Any]) -> bytes:
        """Return the bytes that `save` writes."""
        if format == "PDF":
            return self.to_pdf(**options)
        misplaced = [name for name in _PDF_OPTIONS if name in options and options[name] != DEFAULTS.get(name)]
        if misplaced:
            raise InvalidValueError(f"{' and '.join(misplaced)} can only be given for PDF, not for {format}")
        image_options = {name: value for name, value in options.items() if name not in _PDF_OPTIONS}
        settings = output_settings_of(image_options)
        if format == "JSON":
            from ..support.escaping import json_text

            return (json_text(self.to_dict()) + "\n").encode()
        return self._encode(settings, format)

    def caret(self, index: int | Position, affinity: Affinity = "after") -> Rect:
        """Return the caret at an index of the text.

        Args:
            index: An index from 0 to the length of the text, or a `Position`, which has its own affinity.
            affinity: Whether the caret stands at the character "after" the index, or at the one "before" it.
                These places differ where the direction changes or a line ends. Default: "after".

        Returns:
            A `Rect` in pixels, which has no width and is as high as the line.

        Raises:
            InvalidValueError: The index is outside the text, or the affinity is unknown.
        """
        return self._carets.caret(*self._check_position(index, affinity))

    def hit_test(self, x: float, y: float) -> Position:
        """Find the caret position that is nearest to a point. The point may lie outside the box.

        Args:
            x: The distance from the left edge of the box, in pixels.
            y: The distance from the top edge of the box, in pixels.

        Returns:
            A `Position`, which `caret` and `move` accept.

        Raises:
            InvalidValueError: A coordinate is not finite.
        """
        return self._carets.hit_test(_clamp_coordinate("x", x), _clamp_coordinate("y", y))

    def selection(self, start: int, end: int) -> list[Rect]:
        """Return the rectangles that highlight a range of the text.

        Args:
            start: The index of the first selected character.
            end: The index after the last selected character. The two indices may be swapped.

        Returns:
            Rectangles in pixels, line by line and from left to right. A line of mixed directions may have several.

        Raises:
            InvalidValueError: An index is outside the text.
        """
        start = validate.integer("start", start, 0, len(self.text))
        end = validate.integer("end", end, 0, len(self.text))
        return selection_rects(self._block, min(start, end), max(start, end))

    def move(
        self,
        position: int | Position,
        step: Step,
        *,
        by: Literal["grapheme", "word"] = "grapheme",
        goal: float | None = None,
    ) -> Position:
        """Move a caret by one step, as an arrow key does.

        Args:
            position: The index or the `Position` at which the caret starts.
            step: "left", "right", "up" or "down" on the screen, or "forward" or "backward" in the text.
            by: The length of a step in the text: "grapheme" or "word". Default: "grapheme".
            goal: The coordinate along the line at which a step to another line aims, in pixels.
                Default: None, for the coordinate of the caret.

        Returns:
            The new `Position`.

        Raises:
            InvalidValueError: The index is outside the text, or `by` is "word" for a step on the screen.
        """
        start = self._check_position(position, "after")
        by_word = validate.choice("by", by, ("grapheme", "word")) == "word"
        if validate.choice("step", step, STEPS) in ("forward", "backward"):
            is_forward = step == "forward"
            return self._movement.logically(start.index, is_forward, by_word)
        if by_word:
            raise InvalidValueError(f'by="word" needs the step "forward" or "backward", not {step!r}')
        if goal is not None:
            goal = validate.number("goal", goal)
        return self._movement.visually(start, step, goal)

    def _check_position(self, position: int | tuple[object, ...], default_affinity: Affinity) -> Position:
        """Return a Position for an index, or for a pair of an index and an affinity."""
        pair = position if isinstance(position, tuple) else (position, default_affinity)
        if len(pair) != 2:
            raise validate.wrong_type("position", position, "an index or (index, affinity)")
        index = validate.integer("index", pair[0], 0, len(self.text))
        affinity = validate.choice("affinity", pair[1], AFFINITIES)
        return Position(index, affinity)

    def boxes(self, unit: Unit = "word") -> list[Box]:
        """Return the bounding boxes of the graphemes, the words or the lines.

        Args:
            unit: "grapheme", "word" or "line". A punctuation mark counts as a word. Default: "word".

        Returns:
            A `Box` for each unit, in logical order.

        Raises:
            InvalidValueError: The unit is unknown.
        """
        return self._boxes.boxes(validate.choice("unit", unit, UNITS))

    @lazy
    def _lines(self) -> tuple[Line, ...]:
        return line_views(self._block)

    @lazy
    def _drawing(self) -> Drawing:
        return build_drawing(self._block)

    @lazy
    def _cached_drawing(self) -> CachedDrawing:
        return CachedDrawing(self._drawing)

    @lazy
    def _boxes(self) -> BoxTable:
        return box_table(self._block, self._drawing)

    @lazy
    def _carets(self) -> Carets:
        return Carets(self._block)

    @lazy
    def _movement(self) -> Movement:
        return Movement(self._carets)

    def _repr_png_(self) -> bytes | None:
        """Return a PNG for Jupyter to show. For a very large layout, return None, so that it shows the `repr`."""
        frame = self._as_page(DEFAULT_OUTPUT_SETTINGS).grown_to_ink().frame
        if frame.area > _MAX_JUPYTER_PIXELS:
            return None
        return self._encode(DEFAULT_OUTPUT_SETTINGS, "PNG")

    def __repr__(self) -> str:
        text = validate.short_repr(self.text)
        return f"<Layout {text} {self.width:g}x{self.height:g}, {len(self._block.lines)} line(s)>"


def _clamp_coordinate(name: str, value: object) -> float:
    """Check that a coordinate is a finite number, and limit it so that distances from it cannot overflow."""
    coordinate = validate.number(name, value, -sys.float_info.max, sys.float_info.max)
    return min(max(coordinate, -_MAX_HIT_TEST_COORDINATE), _MAX_HIT_TEST_COORDINATE)
