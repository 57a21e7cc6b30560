"""The data of a page: its size, its background, and the items that are placed on it.

Positions are in the page's units, and y grows downward. The unit depends on the kind of page:

- On a page with a background image, it is one pixel of that image.
- On a page that is made from a single text, it is one pixel of the layout.
- On any other page, it is one point (1/72 inch).

The pixels of some images, such as faxes, are not square, so the page's unit is not square either. Text would look
distorted in such units. Items are therefore made in "square units": both sides of a square unit are as long as the
width of the page's unit. `PageModel.add` converts an item from square units to the page's units.

A "view" is a transform that scales, rotates and moves an item. The "ink" of a text is all that it paints.
"""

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
    """A laid-out text, and where it lies on the page."""

    block: Block
    drawing: Drawing
    view: ViewTransform  # from the layout's coordinates to the page's units
    clip_rect: Rect | None = None  # the text is cut off outside this rectangle
    lines: range | None = None  # the numbers of the lines that `drawing` shows, if it does not show all


class PastedItem(NamedTuple):
    """An image or another page, scaled to fill a box."""

    source: "SourceImage | PageModel"
    source_rect: Rect  # the part of the source that is shown, in the source's units
    size: tuple[float, float]  # the size of the box
    view: ViewTransform  # moves the box's top left corner to its position, and rotates the box
    radius: float = 0  # the radius of the box's corners

    @property
    def box(self) -> Rect:
        """The box before `view` moves it."""
        return Rect(0, 0, *self.size)


class StretchedItem(PastedItem):
    """One item on a page whose pixels are not square, such as a fax.

    The source is a transparent page with square units and that one item. It is stretched over the whole page.
    """

    __slots__ = ()


class ModuleGrid(NamedTuple):
    """A square of dark and light cells, such as a QR code with its margin. QR codes call their cells modules."""

    rows: tuple[bytes, ...]  # one byte for each cell, which is 0 if the cell is light
    rect: Rect
    color: RGBA
    background: RGBA | None


class FilledRect(NamedTuple):
    """A rectangle in one colour, such as a crop mark."""

    rect: Rect
    color: RGBA


PageItem: TypeAlias = PlacedText | PastedItem | ModuleGrid | FilledRect


class PrintBoxes(NamedTuple):
    """The two rectangles that a print shop needs to cut a page. Both are in the page's units."""

    trim: Rect  # the finished page, after the paper is cut
    bleed: Rect  # a larger area that the design fills, so that an inexact cut leaves no white edge


class Nesting(NamedTuple):
    """How much is pasted into a page. A pasted page counts once for each time that it is shown."""

    depth: int = 0  # the number of levels of pages within pages
    pages: int = 0
    items: int = 0  # the items on the pasted pages


_NO_NESTING = Nesting()


@dataclass(slots=True, eq=False, repr=False)
class PageModel:
    """A page as the writers of all formats see it. The public class `Page` wraps one."""

    frame: PixelRect  # the rectangle of pixels that is drawn when the page becomes an image
    zoom: float  # the number of pixels per unit in that image
    points_per_unit: tuple[float, float]  # the width and the height of a unit on paper
    background_color: RGBA | None
    mode: Mode | None = None  # the Pillow mode that the caller asked for
    dpi: float | None = None  # the resolution that the caller asked for
    size: tuple[float, float] | None = None  # the exact size in units; without it, the frame gives the size
    background: PageBackground | None = None
    items: list[PageItem] = field(default_factory=list)  # in the order in which they are drawn
    grows_to_ink: bool = False  # the page has one text, and the frame must still be enlarged to hold all its ink
    print_boxes: PrintBoxes | None = None
    nesting: Nesting = _NO_NESTING  # this is counted only when the page is pasted into another

    @property
    def area(self) -> Rect:
        """The page's rectangle in its units."""
        if self.size:
            return Rect(0, 0, *self.size)
        return Rect(*(edge / self.zoom for edge in self.frame))

    @property
    def size_in_points(self) -> tuple[float, float]:
        left, top, right, bottom = self.area
        return (right - left) * self.points_per_unit[0], (bottom - top) * self.points_per_unit[1]

    @property
    def is_cmyk(self) -> bool:
        """Whether the page's colours are CMYK. If the page has no mode, its background image decides."""
        if self.mode:
            return self.mode == "CMYK"
        return isinstance(self.background, SourceImage) and self.background.mode == "CMYK"

    @property
    def trim(self) -> Rect:
        """The area that is left when the bleed is cut off."""
        return self.print_boxes.trim if self.print_boxes else self.area

    @property
    def stretch(self) -> float:
        """How many vertical units are as long on paper as one horizontal unit. This is 1 if the units are square."""
        return self.points_per_unit[0] / self.points_per_unit[1]

    def to_square(self, point: tuple[float, float]) -> tuple[float, float]:
        """Convert a position or a size from the page's units to square units."""
        return point[0], point[1] / self.stretch

    def from_square(self, rect: Rect) -> Rect:
        """Convert a rectangle from square units to the page's units."""
        return rect._replace(top=rect.top * self.stretch, bottom=rect.bottom * self.stretch)

    def add(self, item: PageItem) -> None:
        """Add an item that was made in square units, so that it keeps its proportions on paper."""
        self.items.append(item if self.stretch == 1 else self._stretch_item(item))

    def _stretch_item(self, item: PageItem) -> StretchedItem:
        """Put the item on a transparent page with square units, and return that page stretched over this one."""
        area = self.area
        size = (area.right, area.bottom)
        square_size = self.to_square(size)
        unit_width = self.points_per_unit[0]
        square_page = PageModel(
            frame=enclosing_pixels((0, 0, *square_size)),
            zoom=1,
            points_per_unit=(unit_width, unit_width),
            background_color=None,
            dpi=self.dpi,
            size=square_size,
            items=[item],
        )
        square_page.nesting = square_page.count_nesting()
        return StretchedItem(square_page, square_page.area, size, ViewTransform())

    def count_nesting(self) -> Nesting:
        """Count the pages that are pasted into this one, and their items, from the counts that those pages store."""
        sources = [item.source for item in self.items if isinstance(item, PastedItem)]
        pages = [source for source in sources if isinstance(source, PageModel)]
        return Nesting(
            depth=max((1 + page.nesting.depth for page in pages), default=0),
            pages=sum(1 + page.nesting.pages for page in pages),
            items=sum(len(page.items) + page.nesting.items for page in pages),
        )

    def view_in_pixels(self, view: ViewTransform) -> ViewTransform:
        """Return an item's view, changed so that it gives positions in pixels instead of the page's units."""
        zoom = self.zoom
        is_bilevel = self.mode == "1"
        return ViewTransform(view.scale * zoom, view.du * zoom, view.dv * zoom, view.rotation, is_bilevel)

    def pixel_frame_of(self, rect: Rect) -> PixelRect:
        """Return the pixels that a rectangle in the page's units touches."""
        return enclosing_pixels([edge * self.zoom for edge in rect])

    def texts(self) -> list[PlacedText]:
        """Return the page's texts, including those on pasted pages."""
        texts: list[PlacedText] = []
        for item in self.items:
            if isinstance(item, PlacedText):
                texts.append(item)
            elif isinstance(item, PastedItem) and isinstance(item.source, PageModel):
                texts += item.source.texts()
        return texts

    def grown_to_ink(self) -> "PageModel":
        """Return the page with its final frame.

        A glyph or a shadow may reach outside the text's box. If `grows_to_ink` is set, the frame is enlarged so that
        nothing is cut off. Otherwise the page is returned unchanged.
        """
        if not self.grows_to_ink:
            return self
        [text] = self.texts()
        ink = ink_bounds(text.drawing, self.view_in_pixels(text.view))
        frame = self.frame.grown_to_hold([enclosing_pixels(ink)]) if ink else self.frame
        return replace(self, frame=frame, grows_to_ink=False)

    def at_zoom(self, zoom: float) -> "PageModel":
        """Return the same page with `zoom` pixels in a unit. Its frame has at least one pixel."""
        page = self.grown_to_ink()
        left, top, right, bottom = (round(edge * zoom) for edge in page.area)
        frame = PixelRect(left, top, max(right, left + 1), max(bottom, top + 1))
        return replace(page, frame=frame, zoom=zoom)
