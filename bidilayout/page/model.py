"""A page: a size, a ground, and things placed on it. Places are in the page's own units, with y downward."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

from ..block.block import Block
from ..block.bounds import Frame, View, enclosing, ink_bounds
from ..block.rect import Rect
from ..block.steps import Drawing
from ..request.colors import RGBA
from .canvas import Mode
from .pdf_pages import PdfPage
from .pictures import Picture

Ground: TypeAlias = Picture | PdfPage


class Text(NamedTuple):
    block: Block
    drawing: Drawing
    view: View
    window: Rect | None = None  # outside which it is cut off
    lines: range | None = None  # those that `drawing` shows, if not all


class Pasted(NamedTuple):
    """The part `shown` of a picture or a page fills `size`. The view places its top left corner, and turns it."""

    source: "Picture | Page"
    shown: Rect
    size: tuple[float, float]
    view: View
    radius: float = 0

    @property
    def box(self) -> Rect:
        return Rect(0, 0, *self.size)


class Stretched(Pasted):
    """One item on a page whose pixels are not square, such as a fax.

    The source is a transparent page with square units and that one item. It is stretched over the whole page.
    """

    __slots__ = ()


class Modules(NamedTuple):
    """A square of dark and light cells, such as a QR code with its quiet zone."""

    rows: tuple[bytes, ...]
    rect: Rect
    color: RGBA
    background: RGBA | None


class Rule(NamedTuple):
    rect: Rect
    color: RGBA


Item: TypeAlias = Text | Pasted | Modules | Rule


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
class Page:
    frame: Frame  # its pixels
    zoom: float  # pixels in a unit
    points: tuple[float, float]  # in a unit, across and down
    color: RGBA | None
    mode: Mode | None = None
    dpi: float | None = None
    size: tuple[float, float] | None = None  # in units, if that is more exact than the frame
    ground: Ground | None = None
    items: list[Item] = field(default_factory=list)
    grows: bool = False  # the frame is still to take in the ink of its one text
    print_boxes: PrintBoxes | None = None
    nesting: Nesting = _NO_NESTING  # counted when this page is pasted into another

    @property
    def area(self) -> Rect:
        return Rect(0, 0, *self.size) if self.size else Rect(*(edge / self.zoom for edge in self.frame))

    @property
    def paper(self) -> tuple[float, float]:
        """Its size in points."""
        left, top, right, bottom = self.area
        return (right - left) * self.points[0], (bottom - top) * self.points[1]

    @property
    def is_cmyk(self) -> bool:
        """Whether its colours are inks: by its mode, or without one, by that of its background image."""
        return self.mode == "CMYK" if self.mode else isinstance(self.ground, Picture) and self.ground.mode == "CMYK"

    @property
    def trim(self) -> Rect:
        """The area that is left when the bleed is cut off."""
        return self.print_boxes.trim if self.print_boxes else self.area

    @property
    def stretch(self) -> float:
        """How many units down are as long on paper as one unit across. It is 1 where pixels are square."""
        return self.points[0] / self.points[1]

    def to_square(self, point: tuple[float, float]) -> tuple[float, float]:
        """Convert a place or a size to square units, in which items are made. They are as wide as the page's own."""
        return point[0], point[1] / self.stretch

    def from_square(self, rect: Rect) -> Rect:
        """Convert a rectangle from square units to the page's own."""
        return rect._replace(top=rect.top * self.stretch, bottom=rect.bottom * self.stretch)

    def add(self, item: Item) -> None:
        """Add an item that was made in square units, so that it keeps its proportions on paper."""
        if self.stretch != 1:
            size = self.area[2:]
            square_size = self.to_square(size)
            points = self.points[0], self.points[0]
            layer = Page(enclosing((0, 0, *square_size)), 1, points, None, None, self.dpi, square_size, items=[item])
            layer.nesting = layer.counted_nesting()
            item = Stretched(layer, layer.area, size, View())
        self.items.append(item)

    def counted_nesting(self) -> Nesting:
        """Count the pages that are pasted into this one, and their items, from the counts that those have."""
        pages = [item.source for item in self.items if isinstance(item, Pasted) and isinstance(item.source, Page)]
        return Nesting(
            depth=max((1 + page.nesting.depth for page in pages), default=0),
            pages=sum(1 + page.nesting.pages for page in pages),
            items=sum(len(page.items) + page.nesting.items for page in pages),
        )

    def in_pixels(self, view: View) -> View:
        zoom = self.zoom
        return View(view.scale * zoom, view.du * zoom, view.dv * zoom, view.turn, self.mode == "1")

    def pixels_of(self, rect: Rect) -> Frame:
        return enclosing([edge * self.zoom for edge in rect])

    def texts(self) -> list[Text]:
        """Those of pasted pages too."""
        found: list[Text] = []
        for item in self.items:
            if isinstance(item, Text):
                found.append(item)
            elif isinstance(item, Pasted) and isinstance(item.source, Page):
                found += item.source.texts()
        return found

    def grown(self) -> "Page":
        if not self.grows:
            return self
        [text] = self.texts()
        ink = ink_bounds(text.drawing, self.in_pixels(text.view))
        return replace(self, frame=self.frame.around([enclosing(ink)] if ink else []), grows=False)

    def at_zoom(self, zoom: float) -> "Page":
        page = self.grown()
        left, top, right, bottom = (round(edge * zoom) for edge in page.area)
        return replace(page, frame=Frame(left, top, max(right, left + 1), max(bottom, top + 1)), zoom=zoom)
