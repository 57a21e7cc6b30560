"""Collects the objects of one PDF file, and the named resources of the page that is being written.

A PDF is a list of numbered objects, which point to each other by references such as "12 0 R". A page's operators cannot
hold references. They use names such as "/X3", which the page's resources map to references.
"""

import zlib
from typing import Any, NamedTuple

import pydyf
from PIL import Image

from ...raster.blending import separate_into_cmyk
from ...request.colors import RGBA
from ..common import format_numbers


def text_string(text: str) -> str:
    """Return a text as a PDF string. It is UTF-16 in hexadecimal, in which nothing needs to be escaped."""
    return f"<feff{text.encode('utf-16-be', 'replace').hex()}>"


class StoredImage(NamedTuple):
    """An image that is already in the file."""

    reference: str
    orientation: int  # as in EXIF: how the stored pixels must be rotated or mirrored to be upright


class PdfObjects:
    """One PDF file while it is being written. Call `begin_page` before writing the content of each page."""

    def __init__(self) -> None:
        self.pdf = pydyf.PDF()
        self.version = "1.7"
        self.has_cmyk_intent = False  # the file is for a press, which would mix an RGB black from all four inks
        # All pages share these.
        self.fonts = self.add(pydyf.Dictionary())
        self.images: dict[object, StoredImage] = {}  # by their source, and by whether they are for a CMYK page
        self.color_profiles: dict[bytes, str] = {}  # the reference to each
        self._resource_names: dict[str, str] = {}
        # These belong to the current page.
        self.is_cmyk = False
        self.resources: Any = None

    def begin_page(self, is_cmyk: bool) -> None:
        """Start a page with empty resources. If it is later taken out of the file, it brings only its images."""
        self.is_cmyk = is_cmyk
        resources = {"Font": self.fonts.reference, "XObject": pydyf.Dictionary(), "ExtGState": pydyf.Dictionary()}
        self.resources = self.add(pydyf.Dictionary(resources))

    def add(self, pdf_object: Any) -> Any:
        """Add a pydyf object to the file, and return it. It then has a `number` and a `reference`."""
        self.pdf.add_object(pdf_object)
        return pdf_object

    def add_dictionary(self, **entries: object) -> str:
        """Add a dictionary to the file, and return the reference to it."""
        return str(self.add(pydyf.Dictionary(entries)).reference.decode())

    def add_stream(self, data: bytes, **entries: object) -> str:
        """Add a stream to the file, and return the reference to it. It is compressed unless a Filter is given."""
        if "Filter" not in entries:
            data = zlib.compress(data)
            entries["Filter"] = "/FlateDecode"
        return str(self.add(pydyf.Stream([data], entries)).reference.decode())

    def add_transparency_group(self, content: str, box: tuple[float, ...], *, is_mask: bool = False) -> str:
        """Add a form whose content is drawn by itself first, and then blended as a whole. Return its reference."""
        if is_mask:
            color_space = "/DeviceGray"
        elif self.is_cmyk or self.has_cmyk_intent:
            color_space = "/DeviceCMYK"
        else:
            color_space = "/DeviceRGB"
        return self.add_stream(
            content.encode("ascii"),
            Type="/XObject",
            Subtype="/Form",
            BBox=f"[{format_numbers(*box)}]",
            Group=f"<</S /Transparency /CS {color_space} /I true>>",
            Resources=self.resources.reference,
        )

    def resource_name(self, kind: str, value: str) -> str:
        """Enter a value in the page's resources of a kind ("XObject" or "ExtGState"), and return its name."""
        name = self._resource_names.setdefault(value, f"{kind[0]}{len(self._resource_names)}")
        self.resources[kind][name] = value
        return f"/{name}"

    def fill_color_operator(self, color: RGBA) -> str:
        """Return the operator that sets the colour of fills. In capitals, it sets the colour of strokes."""
        red, green, blue, _ = color
        is_grey = red == green == blue
        if self.is_cmyk or (self.has_cmyk_intent and is_grey):
            levels = separate_into_cmyk(Image.new("RGB", (1, 1), (red, green, blue))).tobytes()
            operator = "k"
        else:
            levels = bytes((red, green, blue))
            operator = "rg"
        return f"{format_numbers(*(level / 255 for level in levels), places=4)} {operator}"
