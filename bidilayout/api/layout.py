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
from ..request.keywords import DEFAULTS, NO_SCALE, expand_options_in_signature
from ..request.options import BoxOptions
from ..request.style import Length
from ..support import validate
from ..support.errors import InvalidValueError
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
    """A text that is laid out in a box.

    Coordinates are in pixels. They count from the top left corner of the box, and y points downward.
    """

    _last_bent: CachedDrawing | None = None

    def __init__(self, block: Block) -> None:
        self._block = block

    @property
    def text(self) -> str:
        """The caller's text. Spans are joined, and each inline image is one U+FFFC."""
        return self._block.text

    @property
    def size(self) -> float:
        """The font size, which `overflow="shrink"` may have lowered."""
        return self._block.size

    @property
    def width(self) -> float:
        """The width of the box."""
        return self._block.box_size[0]

    @property
    def height(self) -> float:
        """The height of the box."""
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
        """The narrowest width that splits no word, at the font size that was asked for. In vertical text, a height."""
        from ..lines.flow import widest_word

        flow = unwrapped_flow_of_block(self._block)
        return widest_word(flow.paragraphs(), flow.start)

    @property
    def max_width(self) -> float:
        """The width at which no line wraps."""
        from ..lines.flow import widest_line

        flow = unwrapped_flow_of_block(self._block)
        return widest_line(flow.paragraphs(), flow.start)

    @expand_options_in_signature
    def reflow(self, **options: Unpack[BoxOptions]) -> "Layout":
        """Return the same text in another box, without shaping it again. Options that are not given stay the same."""
        return Layout(report_missing_glyphs(reflow_block(self._block, options)))

    @expand_options_in_signature
    def rest(self, **options: Unpack[BoxOptions]) -> "Layout | None":
        """Lay out the text that `overflow="flow"` left for the next box, or return None if none is left.

        Indices and bidi levels remain those of the whole text.
        """
        block = continue_block(self._block, options)
        return Layout(report_missing_glyphs(block)) if block else None

    def to_image(
        self,
        background: Color | None = "white",
        padding: Padding = 0,
        scale: float = NO_SCALE,
        clip: bool = False,
        *,
        mode: Mode | None = None,
        dpi: float | None = None,
        angle: float = 0,
        curve: Length | None = None,
    ) -> Image.Image:
        """Return the text as a Pillow image. By default it is RGB, or RGBA if the background is None or not opaque.

        The image shows the box and its padding. Unless `clip` is set, it grows where ink reaches beyond them.
        The layout's point (x, y) is at `image.info["origin"]` plus `scale` times (x, y), rotated by `angle`.
        Unless `scale` is given, `dpi` sets it to `dpi / 72`.
        `curve` is as for `draw`, and the arc is symmetric about the middle of the lines. The default is straight text.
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
        """Draw the text on a Pillow image, a Page, a ReportLab canvas, or a NumPy array of uint8.

        The top left corner of the box is put at `xy`, unless `anchor` names another point with Pillow's two letters.
        `angle` is in degrees, counterclockwise about `xy`. `channels` is the order of an array's colours.
        `curve` is a radius in pixels of the layout, or None for straight text. The first baseline then lies on a circle
        whose centre is that far below it, or above it if negative, on the vertical line through the anchor.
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
        """Return the bounding box of the ink that `draw` would paint. Without ink, it is an empty rectangle at `xy`."""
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

    def to_svg(
        self,
        background: Color | None = "white",
        padding: Padding = 0,
        scale: float = NO_SCALE,
        clip: bool = False,
        *,
        dpi: float | None = None,
        angle: float = 0,
        curve: Length | None = None,
    ) -> str:
        """Return what `to_image` shows as a self-contained SVG document. With `dpi`, its size is given in points."""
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
        """Return what `to_image` shows as a PDF of one page, in which a pixel of the layout is a point.

        With `page_size`, the lines flow over as many pages as they need, and stay `margin` away from their edges.
        Viewers show the `title` in place of the file's name. By default there is none.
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
        """Return the lines, runs, glyphs, fonts and boxes as plain data. docs/layout.schema.json describes it."""
        from ..block.layout_json import to_dict

        return to_dict(self._block, self.ink_bounds, self._boxes)

    @expand_options_in_signature
    def save(
        self,
        path: str | os.PathLike[str] | IO[bytes],
        format: str | None = None,
        **options: Unpack[SaveOptions],
    ) -> None:
        """Write the text to a file, in the format that `format` or else the file's suffix names.

        If this fails, an existing file stays as it was.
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
        """Return the caret at an index of the text, as a rectangle of no width.

        Where the direction changes or a line ends, an index has two places, and `affinity` chooses one.
        """
        return self._carets.caret(*self._check_position(index, affinity))

    def hit_test(self, x: float, y: float) -> Position:
        """Return the caret position that is nearest to a point. The point may lie outside the box."""
        return self._carets.hit_test(_clamp_coordinate("x", x), _clamp_coordinate("y", y))

    def selection(self, start: int, end: int) -> list[Rect]:
        """Return the rectangles that highlight a range of the text, line by line and from left to right."""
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
        """Return the caret position after one step.

        The step is on the screen ("left", "right", "up", "down") or in the text ("forward", "backward").
        A step to another line aims at `goal`, a coordinate along the line. By default that is the caret's coordinate.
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
        """Return the advance box and the ink box of each "grapheme", "word" or "line", in logical order."""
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
