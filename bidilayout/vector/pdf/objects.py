"""Collects the objects of one PDF file, and the named resources of the page that is being written.

A PDF is a list of numbered objects, which point to each other by references such as "12 0 R". A page's operators cannot
hold references. They use names such as "/X3", which the page's resources map to references.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from PIL import Image
from zlib_ng import zlib_ng

from ...page.pdf import PdfObject
from ...raster.blending import separate_into_cmyk
from ...request.colors import RGBA
from ..common import format_numbers


def text_string(text: str) -> str:
    """Return a text as a PDF string. It is UTF-16 in hexadecimal, in which nothing needs to be escaped."""
    return f"<feff{text.encode('utf-16-be', 'replace').hex()}>"


def reference_to(number: int) -> str:
    return f"{number} 0 R"


def array(values: Iterable[str]) -> str:
    """Return an array of values that are already in PDF syntax."""
    return f"[{' '.join(values)}]"


def dictionary(**entries: object) -> str:
    """Return a dictionary in PDF syntax. Each value is a number, or a string that is already in that syntax."""
    return "<<" + " ".join([f"/{key} {value}" for key, value in entries.items()]) + ">>"


def stream_object(number: int, data: bytes, /, **entries: object) -> PdfObject:
    """Return a stream with these entries in its dictionary. The data is compressed unless a Filter is given."""
    if "Filter" not in entries:
        data = zlib_ng.compress(data)
        entries["Filter"] = "/FlateDecode"
    return PdfObject(number, dictionary(**entries, Length=len(data)).encode("ascii"), data)


class StoredImage(NamedTuple):
    """An image that is already in the file."""

    reference: str
    orientation: int  # as in EXIF: how the stored pixels must be rotated or mirrored to be upright


class PdfObjects:
    """The objects of one PDF file, from when they are made until `take_finished` hands them on.

    An object cannot be changed once it is added. To refer to one that is finished later, reserve its number first.
    The content of each page is written between `begin_page` and `end_page`.
    """

    def __init__(self) -> None:
        self._last_number = 0
        self._finished: list[PdfObject] = []
        self.version = "1.7"
        self.catalog: dict[str, object] = {}  # the entries of the file's root object
        self.has_cmyk_intent = False  # the file is for a press, which would mix an RGB black from all four inks
        # All pages share these.
        self.fonts_number = self.reserve_number()  # of the dictionary that names all fonts
        self.images: dict[object, StoredImage] = {}  # by their source, and by whether they are for a CMYK page
        self.color_profiles: dict[bytes, str] = {}  # the reference to each
        self._resource_names: dict[str, str] = {}
        # These belong to the current page.
        self.is_cmyk = False
        self._resources: dict[str, dict[str, str]] = {}  # by their kind and their name
        self._resources_number: int | None = None  # they are an object of their own only if a form refers to them

    def begin_page(self, is_cmyk: bool) -> None:
        """Start a page with empty resources. If it is later taken out of the file, it brings only its images."""
        self.is_cmyk = is_cmyk
        self._resources = {}
        self._resources_number = None

    def end_page(self) -> str:
        """Return the page's resources: a dictionary, or a reference to one."""
        by_kind = {kind: dictionary(**named) for kind, named in self._resources.items()}
        resources = dictionary(Font=reference_to(self.fonts_number), **by_kind)
        if self._resources_number is None:
            return resources
        return self.add(resources, number=self._resources_number)

    def reserve_number(self) -> int:
        """Return the number for an object that will be added later."""
        self._last_number += 1
        return self._last_number

    def add(self, value: str, *, number: int | None = None) -> str:
        """Add a value in PDF syntax as an object, and return the reference to it. `number` is a reserved number."""
        return self.add_object(PdfObject(number or self.reserve_number(), value.encode("ascii")))

    def add_dictionary(self, **entries: object) -> str:
        """Add a dictionary to the file, and return the reference to it."""
        return self.add(dictionary(**entries))

    def add_stream(self, data: bytes, /, **entries: object) -> str:
        """Add a stream to the file, and return the reference to it. It is compressed unless a Filter is given."""
        return self.add_object(stream_object(self.reserve_number(), data, **entries))

    def add_object(self, pdf_object: PdfObject) -> str:
        """Add an object whose number was reserved, and return the reference to it."""
        self._finished.append(pdf_object)
        return reference_to(pdf_object.number)

    def take_finished(self) -> list[PdfObject]:
        """Return the objects that were added since the last call, and forget them."""
        finished = self._finished
        self._finished = []
        return finished

    def add_transparency_group(self, content: str, box: tuple[float, ...], *, is_mask: bool = False) -> str:
        """Add a form whose content is drawn by itself first, and then blended as a whole. Return its reference."""
        if is_mask:
            color_space = "/DeviceGray"
        elif self.is_cmyk or self.has_cmyk_intent:
            color_space = "/DeviceCMYK"
        else:
            color_space = "/DeviceRGB"
        self._resources_number = self._resources_number or self.reserve_number()
        return self.add_stream(
            content.encode("ascii"),
            Type="/XObject",
            Subtype="/Form",
            BBox=f"[{format_numbers(*box)}]",
            Group=f"<</S /Transparency /CS {color_space} /I true>>",
            Resources=reference_to(self._resources_number),
        )

    def resource_name(self, kind: str, value: str) -> str:
        """Enter a value in the page's resources of a kind ("XObject" or "ExtGState"), and return its name."""
        name = self._resource_names.setdefault(value, f"{kind[0]}{len(self._resource_names)}")
        self._resources.setdefault(kind, {})[name] = value
        return f"/{name}"

    def fill_color_operator(self, color: RGBA) -> str:
        """Return the operator that sets the colour of fills. In capitals, it sets the colour of strokes."""
        return _fill_color_operator(color, self.is_cmyk, self.has_cmyk_intent)


@lru_cache(maxsize=256)
def _fill_color_operator(color: RGBA, is_cmyk: bool, has_cmyk_intent: bool) -> str:
    red, green, blue, _ = color
    is_grey = red == green == blue
    if is_cmyk or (has_cmyk_intent and is_grey):
        levels = separate_into_cmyk(Image.new("RGB", (1, 1), (red, green, blue))).tobytes()
        operator = "k"
    else:
        levels = bytes((red, green, blue))
        operator = "rg"
    return f"{format_numbers(*(level / 255 for level in levels), places=4)} {operator}"
