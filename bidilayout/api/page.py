"""The public class Page, and `write_pdf`, which puts several pages into one file.

A Page wraps a `PageModel`. It checks the caller's arguments, and converts lengths such as "20mm" to the page's units.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import IO, Any, Literal, TypeAlias

from PIL import Image

from ..page.bleed import with_bleed
from ..page.builders import Size, blank_page, load_page_background, make_pasted_item, warn_if_off_page
from ..page.model import PageBackground, PageModel, PlacedText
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

# These limits are in the page's units.
_MIN_PAGE_SIDE = 1
_MAX_PAGE_SIDE = 1e7
_MIN_PASTED_SIDE = 1e-3


class Page:
    """Texts and images on one background, which can be saved in any format.

    Add a text with `Layout.draw(page, xy)`, and an image with `paste`. They are painted in the order of the calls.

    If the background is an image, the page's units are its pixels, and a length such as "20mm" is converted with its
    resolution. Otherwise the units are points. Give either `size` or `image`.

    Args:
        size: "a3", "a4", "a5", "letter", "legal", or (width, height) in points or with units. Default: None.
        background: The colour of the page, or None for a transparent page. Default: "white".
        image: The background: a Pillow image, or the path of an image or a PDF. Default: None.
        index: The page of that PDF, counted from 0. Default: 0.
        dpi: The resolution, in pixels per inch. Default: None, for that of the image, or else 72.
        mode: The pixel format: "1", "L", "LA", "RGB", "RGBA" or "CMYK". Default: None, which chooses by the background.
        bleed: How much of each side lies outside the trim line, in the page's units.
            The size includes it, and positions count from the page's corner.
            Default: 0. Then a PDF's own TrimBox gives the trim line.

    Raises:
        FileError: The image or the PDF cannot be read.
        InvalidTypeError: An argument has the wrong type.
        InvalidValueError: An argument has a value that cannot be used.

    Example:
        >>> import bidilayout as bl
        >>> page = bl.Page(("90mm", "55mm"), "ivory", dpi=300)
        >>> name = "ليلى حداد"
        >>> bl.layout(name).draw(page, ("45mm", "27mm"), anchor="mm")
        >>> page.save("card.pdf")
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
                "a page needs either a size or an image, but not both", code="page-needs-image-or-size"
            )
        if isinstance(size, os.PathLike | Image.Image) or (isinstance(size, str) and "." in size):
            raise InvalidValueError(
                "a page's first argument is its size; give an image or a PDF as image=",
                code="image-given-as-size",
                key="size",
            )
        self._settings = check_output_settings(background, mode=mode, dpi=dpi)
        index = validate.integer("index", index)
        self._size_or_background: Size | PageBackground
        if image is None:
            self._size_or_background = paper_size("size", size, highest=_MAX_PAGE_SIDE, lowest=_MIN_PAGE_SIDE)
        else:
            self._size_or_background = load_page_background(image, index)
        model = blank_page(self._size_or_background, self._settings)
        self._model = with_bleed(model, _pair_in_page_units(model, "bleed", (bleed, bleed), lowest=0))

    @property
    def width(self) -> float:
        """The width in the page's units, including any bleed."""
        return self._model.area.right

    @property
    def height(self) -> float:
        """The height in the page's units, including any bleed."""
        return self._model.area.bottom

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
        """Put an image, the first page of a PDF, or a copy of another Page into a box on this page.

        Args:
            picture: A Pillow image, the path of an image or a PDF, or a `Page`.
            xy: Where the anchor is put, in the page's units or as lengths such as "20mm".
            size: The width and the height of the box, in the same units.
                Default: None. Then each pixel of an image takes one unit, and a page keeps its size on paper.
            anchor: The point of the box that is put at `xy`: "l", "m" or "r", followed by "t", "m" or "b".
                Default: None, for the top left corner.
            fit: "contain" centres the whole image in the box. "cover" fills the box, and crops. Default: "contain".
            radius: The radius of the corners, in the page's units. Default: 0.
            angle: The rotation about `xy`, in degrees counterclockwise. Default: 0.

        Raises:
            FileError: The image or the PDF cannot be read.
            InvalidTypeError: An argument has the wrong type.
            InvalidValueError: An argument has a value that cannot be used.
        """
        source: PageModel | PageBackground
        if isinstance(picture, Page):
            source = _model_for_format(picture, "PDF")
        else:
            source = load_page_background(picture, name="picture")
        model = self._model
        position = model.to_square(_pair_in_page_units(model, "xy", xy))
        box_size = None
        if size is not None:
            box_size = model.to_square(_pair_in_page_units(model, "size", size, lowest=_MIN_PASTED_SIDE))
        corner_radius = _length_in_units("radius", radius, points_per_unit=model.points_per_unit[0], lowest=0)
        item = make_pasted_item(
            model, source, xy=position, size=box_size, anchor=anchor, fit=fit, radius=corner_radius, angle=angle
        )
        warn_if_off_page(model, item)
        model.add(item)

    def to_image(self) -> Image.Image:
        """Return the page as a new Pillow image, with the page's resolution and mode.

        Raises:
            LimitError: The image would have too many pixels.
            Error: The page holds a PDF, and the extra `pdf` is not installed.
        """
        return to_image(self._model)

    def save(self, path: _Path | IO[bytes], format: str | None = None, *, title: str | None = None) -> None:
        """Write the page to a file. If this fails, an existing file stays as it was.

        Args:
            path: A path, or a file that is open for writing bytes.
            format: "svg", "pdf", or a format that Pillow writes. Default: None, for the file's suffix.
            title: The title of a PDF, which viewers show in place of the file's name. Default: None.

        Raises:
            FileError: The file cannot be written.
            InvalidTypeError: An argument has the wrong type or an unknown name.
            InvalidValueError: An argument has a value that cannot be used, or that the format cannot hold.
            LimitError: The result would be too large.
        """
        save(path, format, lambda format_name: self._file_content(format_name, title))

    def _file_content(self, format: str, title: str | None) -> bytes:
        data, _ = encode_page(_model_for_format(self, format), format, title)
        return data

    def _repr_png_(self) -> bytes:
        """Return a PNG for Jupyter to show."""
        data, _ = encode_page(self._model, "PNG")
        return data

    def __repr__(self) -> str:
        return f"<Page {self.width:g}x{self.height:g}, {len(self._model.items)} item(s)>"


def _model_for_format(page: Page, format: str) -> PageModel:
    """Return the page's model with the scale and the mode that a file format needs."""
    blank = blank_page(page._size_or_background, settings_for_format(format, page._settings))
    return replace(blank, items=page._model.items, print_boxes=page._model.print_boxes)


def draw_on_page(page: Page | PageModel, xy: Any, text_at: Callable[[tuple[float, float]], PlacedText]) -> None:
    """Add a text to a page. `text_at` gets the position `xy` in square units, and returns the text to add."""
    model = page._model if isinstance(page, Page) else page
    text = text_at(model.to_square(_pair_in_page_units(model, "xy", xy)))
    if isinstance(page, Page):  # the command line passes a PageModel, and gives a different warning
        warn_if_off_page(model, text)
    model.add(text)


def _length_in_units(name: str, length: object, *, points_per_unit: float, lowest: float) -> float:
    """Convert a length to a page's units. A number, or a length in pixels, is in those units already."""
    value = validate.length(name, length, lowest)
    return value / points_per_unit if validate.has_paper_unit(length) else value


def _pair_in_page_units(
    page: PageModel, name: str, pair: Any, lowest: float = -validate.MAX_LENGTH
) -> tuple[float, float]:
    """Convert a position or a size to the page's units. The two axes may have different resolutions."""
    if hasattr(pair, "tolist"):  # a NumPy array
        pair = pair.tolist()
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise validate.wrong_type(name, pair, "(x, y)" if name == "xy" else "(width, height)")
    x = _length_in_units(name, pair[0], points_per_unit=page.points_per_unit[0], lowest=lowest)
    y = _length_in_units(name, pair[1], points_per_unit=page.points_per_unit[1], lowest=lowest)
    return x, y


def write_pdf(
    pages: Iterable[Page],
    path: _Path | IO[bytes],
    paper: str | _Pair | None = None,
    gap: Length = 0,
    crop_marks: bool = False,
    *,
    title: str | None = None,
) -> None:
    """Write pages to one PDF, in which each font and each image is stored once.

    Args:
        pages: Any iterable of `Page` objects. It is read one page at a time.
        path: A path, or a file that is open for writing bytes.
        paper: The sheets of the PDF: "a3", "a4", "a5", "letter", "legal", or (width, height) in points.
            As many pages as fit go on each sheet, at their true size. Bleed for which there is no space is cropped.
            Default: None. Then each page is a page of the PDF.
        gap: The distance between the trim lines of the pages on a sheet, in points. Default: 0.
        crop_marks: Whether the sheets get marks at the trim lines. Default: False.
        title: The title, which viewers show in place of the file's name. Default: None.

    Raises:
        FileError: The file cannot be written.
        InvalidTypeError: An argument has the wrong type.
        InvalidValueError: An argument has a value that cannot be used.

    Example:
        >>> import bidilayout as bl
        >>> card = bl.Page(("90mm", "55mm"), "ivory")
        >>> bl.write_pdf([card] * 12, "cards.pdf", paper="a4", gap="3mm", crop_marks=True)
    """
    from ..page.sheets import Sheets
    from ..vector.pdf import generate_pdf

    sheets = Sheets(paper, gap, crop_marks)
    if not isinstance(pages, Iterable):
        raise validate.wrong_type("pages", pages, "an iterable of pages")

    def page_models() -> Iterator[PageModel]:
        for page in pages:
            if not isinstance(page, Page):
                raise validate.wrong_type("each of pages", page, "a bidilayout.Page")
            yield _model_for_format(page, "PDF")

    save(path, "pdf", lambda _: generate_pdf(sheets.impose(page_models()), title=title))
