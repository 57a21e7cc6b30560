"""The public Page, and several of them in one PDF."""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import IO, Any, Literal, TypeAlias

from PIL import Image

from ..page import model
from ..page.bleed import with_bleed
from ..page.builders import blank_page, load_page_background, make_pasted_item, warn_if_off_page
from ..page.output_settings import Mode, check_output_settings
from ..page.paper import paper_size
from ..raster.page_pixels import to_image
from ..request.colors import Color
from ..request.style import Length
from ..support import validate
from ..support.errors import InvalidValueError
from .saving import encode_page, save, settings_for_format

_Path: TypeAlias = str | os.PathLike[str]
_Pair: TypeAlias = tuple[Length, Length]


class Page:
    """Texts and pictures on one ground, to be saved in any format.

    On a picture, the units are its pixels, and a length such as "20mm" goes by its resolution. Otherwise they are
    points, and `dpi` says how many pixels an image of the page gets.

    `bleed` is how much of the page, on each side, lies outside the trim line. The size includes it, and places count
    from the page's corner. With a bleed of 0, a PDF's own TrimBox gives the trim line.
    """

    def __init__(
        self,
        size: str | _Pair | None = None,
        background: Color | None = "white",
        *,
        image: _Path | Image.Image | None = None,
        index: int = 0,
        dpi: float | None = None,
        mode: Mode | None = None,
        bleed: Length = 0,
    ) -> None:
        if (size is None) == (image is None):
            raise InvalidValueError(
                "a page needs either a size or an image, which has its own", code="page-needs-image-or-size"
            )
        if isinstance(size, os.PathLike | Image.Image) or (isinstance(size, str) and "." in size):
            raise InvalidValueError(
                "a page's first argument is its size; give a picture or a PDF as image=",
                code="image-given-as-size",
                key="size",
            )
        self._canvas = check_output_settings(background, mode=mode, dpi=dpi)
        index = validate.integer("index", index)
        self._ground = paper_size("size", size, 1e7, 1) if image is None else load_page_background(image, index)
        blank = blank_page(self._ground, self._canvas)
        self._page = with_bleed(blank, _pair_on(blank, "bleed", (bleed, bleed), 0))

    @property
    def width(self) -> float:
        return self._page.area.right

    @property
    def height(self) -> float:
        return self._page.area.bottom

    def paste(
        self,
        picture: "_Path | Image.Image | Page",
        xy: _Pair,
        size: _Pair | None = None,
        anchor: str | None = None,
        fit: Literal["contain", "cover"] = "contain",
        radius: Length = 0,
        *,
        angle: float = 0,
    ) -> None:
        """Puts a picture, a PDF's first page or another page, as it is now, into a box.

        Without `size`, a pixel takes a unit, and a page keeps its size on paper. "cover" fills the box, and crops.
        """
        source = (
            for_format(picture, "PDF") if isinstance(picture, Page) else load_page_background(picture, name="picture")
        )
        page = self._page
        place = page.to_square(_pair_on(page, "xy", xy))
        box = None if size is None else page.to_square(_pair_on(page, "size", size, 1e-3))
        corner_radius = _length_in(page.points_per_unit[0], "radius", radius, 0)
        item = make_pasted_item(page, source, place, box, anchor, fit, corner_radius, angle)
        warn_if_off_page(page, item)
        page.add(item)

    def to_image(self) -> Image.Image:
        return to_image(self._page)

    def save(self, path: _Path | IO[bytes], format: str | None = None) -> None:
        """Writes the format that the suffix names, or `format`. A failure leaves an existing file as it was."""
        save(path, format, lambda name: encode_page(for_format(self, name), name)[0])

    def _repr_png_(self) -> bytes:
        return encode_page(self._page, "PNG")[0]

    def __repr__(self) -> str:
        return f"<Page {self.width:g}x{self.height:g}, {len(self._page.items)} item(s)>"


def for_format(page: Page, format: str) -> model.PageModel:
    blank = blank_page(page._ground, settings_for_format(format, page._canvas))
    return replace(blank, items=page._page.items, print_boxes=page._page.print_boxes)


def draw_on_page(
    page: Page | model.PageModel, xy: Any, text_at: Callable[[tuple[float, float]], model.PlacedText]
) -> None:
    """Add the text that `text_at` makes for the place `xy`, which it gets in square units."""
    target = page._page if isinstance(page, Page) else page
    text = text_at(target.to_square(_pair_on(target, "xy", xy)))
    if isinstance(page, Page):  # the command line has a warning of its own
        warn_if_off_page(target, text)
    target.add(text)


def _length_in(unit: float, name: str, length: object, lowest: float) -> float:
    """Convert a length to units of `unit` points. A number, or a length in pixels, is in those units already."""
    is_on_paper = isinstance(length, str) and length.strip().lower().endswith(validate.PAPER_UNITS)
    value = validate.length(name, length, lowest)
    return value / unit if is_on_paper else value


def _pair_on(page: model.PageModel, name: str, pair: Any, lowest: float = -validate.MAX_LENGTH) -> tuple[float, float]:
    """Convert a place or a size to the page's units, each axis by its own resolution."""
    pair = pair.tolist() if hasattr(pair, "tolist") else pair
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise validate.wrong_type(name, pair, "(x, y)" if name == "xy" else "(width, height)")
    across, down = page.points_per_unit
    return _length_in(across, name, pair[0], lowest), _length_in(down, name, pair[1], lowest)


def write_pdf(
    pages: Iterable[Page],
    path: _Path | IO[bytes],
    paper: str | _Pair | None = None,
    gap: Length = 0,
    crop_marks: bool = False,
) -> None:
    """One file, in which each font and each picture is stored once. The pages are taken one at a time.

    With `paper`, as many as fit go on a sheet, at their true size. `gap` lies between their trim lines, and the
    crop marks stand at those. Bleed for which there is no space is cropped.
    """
    from ..page.sheets import Sheets
    from ..vector.pdf import to_pdf

    sheets = Sheets(paper, gap, crop_marks)
    if not isinstance(pages, Iterable):
        raise validate.wrong_type("pages", pages, "an iterable of pages")

    def checked() -> Iterator[model.PageModel]:
        for page in pages:
            if not isinstance(page, Page):
                raise validate.wrong_type("each of pages", page, "a bidilayout.Page")
            yield for_format(page, "PDF")

    save(path, "pdf", lambda _: to_pdf(sheets.impose(checked())))
