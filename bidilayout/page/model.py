"""A page: a size, a ground, and things placed on it. Places are in the page's own units, with y downward."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

from ..block.block import Block
from ..block.bounds import PixelRect, ViewTransform, enclosing_pixels, ink_bounds
from ..block.drawing_steps import Drawing
from ..block.rect import Rect
from ..request.colors import RGBA
from .output_settings import Mode
from .pdf.page_info import PdfPage
from .source_images import SourceImage

PageBackground: TypeAlias = SourceImage | PdfPage


class PlacedText(NamedTuple):
    block: Block
    drawing: Drawing
    view: ViewTransform
    clip_rect: Rect | None = None  # outside which it is cut off
    lines: range | None = None  # those that `drawing` shows, if not all


class PastedItem(NamedTuple):
    """The part `shown` of a picture or a page fills `size`. The view places its top left corner, and turns it."""

    source: "SourceImage | PageModel"
    source_rect: Rect
    size: tuple[float, float]
    view: ViewTransform
    radius: float = 0

    @property
    def box(self) -> Rect:
        return Rect(0, 0, *self.size)


class StretchedItem(PastedItem):
    """One item on a page whose pixels are not square, such as a fax.

    The source is a transparent page with square units and that one item. It is stretched over the whole page.
    """

    __slots__ = ()


class ModuleGrid(NamedTuple):
    """A square of dark and light cells, such as a QR code with its quiet zone."""

    rows: tuple[bytes, ...]
    rect: Rect
    color: RGBA
    background: RGBA | None


class FilledRect(NamedTuple):
    rect: Rect
    color: RGBA


PageItem: TypeAlias = PlacedText | PastedItem | ModuleGrid | FilledRect


class PrintBoxes(NamedTuple):
    """Where a printed page is cut, and how far its design goes on beyond that. Both are in the page's units."""

    trim: Rect
    bleed: Rect


class Nesting(NamedTuple):
    """What the pages that are pasted into a page hold. A page counts each time that it is shown."""

    depth: int = 0
    pages: int = 0
    items: int = 0


_NO_NESTING = Nesting()


@dataclass(slots=True, eq=False, repr=False)
class PageModel:
    frame: PixelRect  # its pixels
    zoom: float  # pixels in a unit
    points_per_unit: tuple[float, float]  # in a unit, across and down
    background_color: RGBA | None
    mode: Mode | None = None
    dpi: float | None = None
    size: tuple[float, float] | None = None  # in units, if that is more exact than the frame
    background: PageBackground | None = None
    items: list[PageItem] = field(default_factory=list)
    grows_to_ink: bool = False  # the frame is still to take in the ink of its one text
    print_boxes: PrintBoxes | None = None
    nesting: Nesting = _NO_NESTING  # counted when this page is pasted into another

    @property
    def area(self) -> Rect:
        return Rect(0, 0, *self.size) if self.size else Rect(*(edge / self.zoom for edge in self.frame))

    @property
    def size_in_points(self) -> tuple[float, float]:
        """Its size in points."""
        left, top, right, bottom = self.area
        return (right - left) * self.points_per_unit[0], (bottom - top) * self.points_per_unit[1]

    @property
    def is_cmyk(self) -> bool:
        """Whether its colours are inks: by its mode, or without one, by that of its background image."""
        return (
            self.mode == "CMYK"
            if self.mode
            else isinstance(self.background, SourceImage) and self.background.mode == "CMYK"
        )

    @property
    def trim(self) -> Rect:
        """The area that is left when the bleed is cut off."""
        return self.print_boxes.trim if self.print_boxes else self.area

    @property
    def stretch(self) -> float:
        """How many units down are as long on paper as one unit across. It is 1 where pixels are square."""
        return self.points_per_unit[0] / self.points_per_unit[1]

    def to_square(self, point: tuple[float, float]) -> tuple[float, float]:
        """Convert a place or a size to square units, in which items are made. They are as wide as the page's own."""
        return point[0], point[1] / self.stretch

    def from_square(self, rect: Rect) -> Rect:
        """Convert a rectangle from square units to the page's own."""
        return rect._replace(top=rect.top * self.stretch, bottom=rect.bottom * self.stretch)

    def add(self, item: PageItem) -> None:
        """Add an item that was made in square units, so that it keeps its proportions on paper."""
        if self.stretch != 1:
            size = self.area[2:]
            square_size = self.to_square(size)
            points = self.points_per_unit[0], self.points_per_unit[0]
            layer = PageModel(
                enclosing_pixels((0, 0, *square_size)), 1, points, None, None, self.dpi, square_size, items=[item]
            )
            layer.nesting = layer.counted_nesting()
            item = StretchedItem(layer, layer.area, size, ViewTransform())
        self.items.append(item)

    def counted_nesting(self) -> Nesting:
        """Count the pages that are pasted into this one, and their items, from the counts that those have."""
        pages = [
            item.source for item in self.items if isinstance(item, PastedItem) and isinstance(item.source, PageModel)
        ]
        return Nesting(
            depth=max((1 + page.nesting.depth for page in pages), default=0),
            pages=sum(1 + page.nesting.pages for page in pages),
            items=sum(len(page.items) + page.nesting.items for page in pages),
        )

    def view_in_pixels(self, view: ViewTransform) -> ViewTransform:
        zoom = self.zoom
        return ViewTransform(view.scale * zoom, view.du * zoom, view.dv * zoom, view.rotation, self.mode == "1")

    def pixel_frame_of(self, rect: Rect) -> PixelRect:
        return enclosing_pixels([edge * self.zoom for edge in rect])

    def texts(self) -> list[PlacedText]:
        """Those of pasted pages too."""
        found: list[PlacedText] = []
        for item in self.items:
            if isinstance(item, PlacedText):
                found.append(item)
            elif isinstance(item, PastedItem) and isinstance(item.source, PageModel):
                found += item.source.texts()
        return found

    def grown_to_ink(self) -> "PageModel":
        if not self.grows_to_ink:
            return self
        [text] = self.texts()
        ink = ink_bounds(text.drawing, self.view_in_pixels(text.view))
        return replace(self, frame=self.frame.grown_to_hold([enclosing_pixels(ink)] if ink else []), grows_to_ink=False)

    def at_zoom(self, zoom: float) -> "PageModel":
        page = self.grown_to_ink()
        left, top, right, bottom = (round(edge * zoom) for edge in page.area)
        return replace(page, frame=PixelRect(left, top, max(right, left + 1), max(bottom, top + 1)), zoom=zoom)
