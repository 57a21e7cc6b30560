"""The public Layout: a block, with doors to geometry and to the outputs."""

import os
import sys
from collections.abc import Iterator, Mapping
from typing import IO, Any, Literal, Unpack

from PIL import Image

from ..block import bounds
from ..block.anchors import view_at_anchor
from ..block.block import Block
from ..block.boxes import UNITS, Box, BoxTable, Unit, box_table
from ..block.building import reported
from ..block.carets import AFFINITIES, Affinity, Carets, Position, selection_rects
from ..block.drawing_steps import Drawing
from ..block.movement import STEPS, Movement, Step
from ..block.painting import build_drawing
from ..block.rect import Rect
from ..block.reflowing import continue_block, reflow_block, unwrapped_flow_of_block
from ..block.views import Line, line_views
from ..page import model
from ..page.builders import page_of_text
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
from ..raster import page_pixels as raster
from ..raster import surfaces
from ..raster.surfaces import Channels, Surface
from ..request.colors import Color
from ..request.keywords import DEFAULTS, NO_SCALE, expand_options_in_signature
from ..request.options import BoxOptions
from ..request.style import Length
from ..support import validate
from ..support.errors import InvalidValueError
from ..support.lazy import lazy
from .page import Page, draw_on_page
from .saving import encode_page, save, settings_for_format

_LARGEST_SHOWN = 20_000_000  # pixels


class SaveOptions(ImageOptions, total=False):
    """The keywords of `Layout.save`. These two are for PDF."""

    page_size: str | tuple[Length, Length] | None
    margin: Length


class Layout:
    """Text laid out in a box. Units are pixels, from the box's top left, with y downward."""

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
        return self._block.box_size[0]

    @property
    def height(self) -> float:
        return self._block.box_size[1]

    @property
    def lines(self) -> tuple[Line, ...]:
        return self._lines

    @property
    def missing(self) -> list[int]:
        """The indices of the characters that no font has."""
        return list(self._block.missing)

    @property
    def overflow_at(self) -> int | None:
        """The start of the first line that leaves the box or passes `max_lines`."""
        return self._block.overflow_at

    @property
    def overflowed(self) -> bool:
        return self.overflow_at is not None

    @property
    def truncated_at(self) -> int | None:
        """The index from which an ellipsis stands for the text."""
        return self._block.truncated_at

    @property
    def truncated(self) -> bool:
        return self.truncated_at is not None

    @property
    def ink_bounds(self) -> Rect:
        """Around all that is painted; empty, at the origin, if nothing is."""
        return self.bbox()

    @property
    def min_width(self) -> float:
        """The narrowest width that splits no word, at the size asked for. In vertical text it is a height."""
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
        """The same text in another box, without shaping it again. Options that are not given stay as they are."""
        return Layout(reported(reflow_block(self._block, options)))

    @expand_options_in_signature
    def rest(self, **options: Unpack[BoxOptions]) -> "Layout | None":
        """What `overflow="flow"` left for the next box, or None. Indices and levels remain the whole text's."""
        block = continue_block(self._block, options)
        return Layout(reported(block)) if block else None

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
    ) -> Image.Image:
        """By default an RGB image, or RGBA if the background is None or not opaque.

        It covers the box and its padding, and grows where ink overhangs them unless `clip` is set.
        The layout's point (x, y) is at `image.info["origin"]` plus `scale` times (x, y), turned by `angle`.
        Unless `scale` is given, `dpi` sets it to `dpi / 72`.
        """
        canvas = check_output_settings(background, padding, scale, clip, mode, dpi, angle)
        return raster.to_image(self._page(canvas))

    def draw(
        self,
        image: Surface | Page | Any,
        xy: tuple[Length, Length] = (0, 0),
        anchor: str | None = None,
        angle: float = 0,
        channels: Channels = "rgb",
        *,
        scale: float = 1,
    ) -> None:
        """Draws onto a Pillow image, a Page, a ReportLab canvas, or a NumPy array of uint8 in the order `channels`.

        At `xy` is the box's top left, or the point that `anchor` names in Pillow's two letters.
        `angle` is in degrees, counterclockwise about `xy`.
        """
        if isinstance(image, Page | model.PageModel):
            draw_on_page(
                image, xy, lambda at: model.PlacedText(self._block, self._drawing, self._view(at, anchor, angle, scale))
            )
        elif hasattr(image, "doForm"):
            self._draw_on_canvas(image, self._view(xy, None, 0, 1), self._view((0, 0), anchor, angle, scale))
        else:
            surfaces.draw_on_surface(self._stamp, image, self._view(xy, anchor, angle, scale), channels)

    def _draw_on_canvas(self, canvas: Any, place: bounds.ViewTransform, view: bounds.ViewTransform) -> None:
        from ..integrations.reportlab_forms import draw_on_canvas

        box = bounds.enclosing_pixels(view.rect(Rect(0, 0, self.width, self.height)))
        text = model.PlacedText(self._block, self._drawing, view)
        canvas.saveState()
        canvas.translate(place.du, place.dv)
        draw_on_canvas(canvas, model.PageModel(box, 1, (1, 1), None, items=[text], grows_to_ink=True).grown_to_ink())
        canvas.restoreState()

    def bbox(
        self, xy: tuple[Length, Length] = (0, 0), anchor: str | None = None, angle: float = 0, *, scale: float = 1
    ) -> Rect:
        """Around the ink that `draw` would leave; empty, at `xy`, if there is none."""
        ink = bounds.ink_bounds(self._drawing, self._view(xy, anchor, angle, scale))
        return ink or Rect(*self._view(xy, None, 0, 1)[1:3] * 2)

    def _view(self, xy: object, anchor: object, angle: object, scale: object) -> bounds.ViewTransform:
        return view_at_anchor(
            self._block, self._drawing, xy, anchor, angle, validate.positive("scale", scale, MAX_SCALE)
        )

    def to_svg(
        self,
        background: Color | None = "white",
        padding: Padding = 0,
        scale: float = NO_SCALE,
        clip: bool = False,
        *,
        dpi: float | None = None,
        angle: float = 0,
    ) -> str:
        """The picture of `to_image` as a self-contained SVG document. With `dpi`, its size is in points."""
        canvas = settings_for_format("SVG", check_output_settings(background, padding, scale, clip, None, dpi, angle))
        return encode_page(self._page(canvas), "SVG")[0].decode()

    @expand_options_in_signature
    def to_pdf(
        self,
        *,
        page_size: str | tuple[Length, Length] | None = None,
        margin: Length = 36,
        **options: Unpack[ImageOptions],
    ) -> bytes:
        """The picture of `to_image` on one page, or with `page_size` flowed over pages. A pixel is a point."""
        from ..page.pagination import flowing_pages
        from ..vector.pdf import to_pdf

        canvas = settings_for_format("PDF", output_settings_of(options))
        if page_size is None:
            return encode_page(self._page(canvas), "PDF")[0]
        return to_pdf(page for block in self._chain() for page in flowing_pages(block, canvas, page_size, margin))

    def _chain(self) -> Iterator[Block]:
        block: Block | None = self._block
        while block:
            yield block
            block = (rest := continue_block(block, {})) and reported(rest)

    def _page(self, canvas: OutputSettings) -> model.PageModel:
        return page_of_text(self._block, self._drawing, canvas)

    def to_dict(self) -> dict[str, Any]:
        """Lines, runs, glyphs, fonts and boxes, as docs/layout.schema.json describes them."""
        from ..block.layout_json import to_dict

        return to_dict(self._block, self.ink_bounds, self._boxes)

    @expand_options_in_signature
    def save(
        self,
        path: str | os.PathLike[str] | IO[bytes],
        format: str | None = None,
        **options: Unpack[SaveOptions],
    ) -> None:
        """Writes the format that the suffix names, or `format`. A failure leaves an existing file as it was."""
        save(path, format, lambda name: self._encoded(name, options))

    def _encoded(self, format: str, options: Mapping[str, Any]) -> bytes:
        rest = dict(options)
        paging = {name: rest.pop(name) for name in ("page_size", "margin") if name in rest}
        if format == "PDF":
            return self.to_pdf(**paging, **rest)
        if paging := {name: own for name, own in paging.items() if own != DEFAULTS.get(name)}:
            raise InvalidValueError(f"{' and '.join(paging)} can only be given for PDF, not for {format}")
        canvas = output_settings_of(rest)
        if format == "JSON":
            from ..support.escaping import json_text

            return (json_text(self.to_dict()) + "\n").encode()
        return encode_page(self._page(settings_for_format(format, canvas)), format)[0]

    def caret(self, index: int | Position, affinity: Affinity = "after") -> Rect:
        """A rectangle of no width. `affinity` picks one of the two places at a change of direction or line."""
        return self._carets.caret(*self._position(index if isinstance(index, tuple) else (index, affinity)))

    def hit_test(self, x: float, y: float) -> Position:
        """The caret position nearest to a point, inside the box or not."""
        far = sys.float_info.max
        x, y = (min(max(validate.number(*pair, -far, far), -1e10), 1e10) for pair in (("x", x), ("y", y)))
        return self._carets.hit_test(x, y)

    def selection(self, start: int, end: int) -> list[Rect]:
        """The rectangles that a range covers, line by line and from left to right."""
        ends = [validate.integer(*pair, 0, len(self.text)) for pair in (("start", start), ("end", end))]
        return selection_rects(self._block, min(ends), max(ends))

    def move(
        self,
        position: int | Position,
        step: Step,
        *,
        by: Literal["grapheme", "word"] = "grapheme",
        goal: float | None = None,
    ) -> Position:
        """One step on the screen ("left", "right", "up", "down") or in the text ("forward", "backward").

        Going to another line aims at `goal`, a place along the line; by default the caret's own.
        """
        start = self._position(position if isinstance(position, tuple) else (position, "after"))
        by_word = validate.choice("by", by, ("grapheme", "word")) == "word"
        if validate.choice("step", step, STEPS) in ("forward", "backward"):
            return self._movement.logically(start.index, step == "forward", by_word)
        if by_word:
            raise InvalidValueError(f'by="word" needs the step "forward" or "backward", not {step!r}')
        return self._movement.visually(start, step, None if goal is None else validate.number("goal", goal))

    def _position(self, given: tuple[object, ...]) -> Position:
        if len(given) != 2:
            raise validate.wrong_type("position", given, "an index or (index, affinity)")
        index = validate.integer("index", given[0], 0, len(self.text))
        return Position(index, validate.choice("affinity", given[1], AFFINITIES))

    def boxes(self, unit: Unit = "word") -> list[Box]:
        """The advance box and the ink box of each "grapheme", "word" or "line", in logical order."""
        return self._boxes.boxes(validate.choice("unit", unit, UNITS))

    @lazy
    def _lines(self) -> tuple[Line, ...]:
        return line_views(self._block)

    @lazy
    def _drawing(self) -> Drawing:
        return build_drawing(self._block)

    @lazy
    def _stamp(self) -> surfaces.CachedDrawing:
        return surfaces.CachedDrawing(self._drawing)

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
        """The picture, for Jupyter. Of a very large one, the text form is shown."""
        frame = self._page(DEFAULT_OUTPUT_SETTINGS).grown_to_ink().frame
        return self._encoded("PNG", {}) if frame.area <= _LARGEST_SHOWN else None

    def __repr__(self) -> str:
        return f"<Layout {validate.short_repr(self.text)} {self.width:g}x{self.height:g}, {len(self._block.lines)} line(s)>"
