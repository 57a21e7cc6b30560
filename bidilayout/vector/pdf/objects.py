"""The objects of one PDF file, and the named resources of the page that is being written."""

import zlib
from typing import Any

import pydyf
from PIL import Image

from ...raster.blending import separated
from ...request.colors import RGBA
from ..common import format_numbers


def text_string(text: str) -> str:
    """In hexadecimal, where nothing needs escaping."""
    return f"<feff{text.encode('utf-16-be', 'replace').hex()}>"


class PdfObjects:
    def __init__(self) -> None:
        self.pdf = pydyf.PDF()
        self.fonts = self.add(pydyf.Dictionary())  # all pages share these
        self.known: dict[object, str] = {}  # references to what is stored once, by what it was made of
        self.is_cmyk = False
        self.has_cmyk_intent = False  # the file is for a press, which would mix an RGB black from all four inks
        self.version = "1.7"
        self._names: dict[str, str] = {}
        self.resources: Any = None

    def begin_page(self, is_cmyk: bool) -> None:
        """Each has its own resources, so a page that is taken out of the file does not bring every photograph."""
        self.is_cmyk = is_cmyk
        kinds = {kind: pydyf.Dictionary() for kind in ("XObject", "ExtGState")}
        self.resources = self.add(pydyf.Dictionary({"Font": self.fonts.reference, **kinds}))

    def add(self, item: Any) -> Any:
        self.pdf.add_object(item)
        return item

    def dictionary(self, **entries: object) -> str:
        """Adds an object and gives its reference, as `stream` does."""
        return str(self.add(pydyf.Dictionary(entries)).reference.decode())

    def add_stream(self, data: bytes, **entries: object) -> str:
        """It is compressed at once, unless it names its filter."""
        if "Filter" not in entries:
            data, entries["Filter"] = zlib.compress(data), "/FlateDecode"
        return str(self.add(pydyf.Stream([data], entries)).reference.decode())

    def fill_color(self, color: RGBA) -> str:
        """Return the operator that sets the colour of fills. In capitals, it sets the colour of strokes."""
        is_grey = color[0] == color[1] == color[2]
        as_inks = self.is_cmyk or (self.has_cmyk_intent and is_grey)
        levels = separated(Image.new("RGB", (1, 1), color[:3])).tobytes() if as_inks else color[:3]
        return f"{format_numbers(*(level / 255 for level in levels), places=4)} {'k' if as_inks else 'rg'}"

    def resource_name(self, kind: str, value: str) -> str:
        name = self._names.setdefault(value, f"{kind[0]}{len(self._names)}")
        self.resources[kind][name] = value
        return f"/{name}"

    def group(self, content: str, box: tuple[float, ...], is_mask: bool = False) -> str:
        """A transparency group: its content is finished first, and then laid on the page as one."""
        space = "/DeviceGray" if is_mask else "/DeviceCMYK" if self.is_cmyk or self.has_cmyk_intent else "/DeviceRGB"
        return self.add_stream(
            content.encode("ascii"),
            Type="/XObject",
            Subtype="/Form",
            BBox=f"[{format_numbers(*box)}]",
            Group=f"<</S /Transparency /CS {space} /I true>>",
            Resources=self.resources.reference,
        )
