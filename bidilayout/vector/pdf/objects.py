"""The objects and named resources of one PDF file."""

from typing import Any

import pydyf
from PIL import Image

from ...block.rect import Rect
from ...raster.blending import separated
from ...request.colors import RGBA
from ..common import numbers, sized_for


def text_string(text: str) -> str:
    """In hexadecimal, where nothing needs escaping."""
    return f"<feff{text.encode('utf-16-be', 'replace').hex()}>"


class Objects:
    def __init__(self, is_cmyk: bool) -> None:
        self._is_cmyk = is_cmyk
        self._space = "/DeviceCMYK" if is_cmyk else "/DeviceRGB"
        self.pdf = pydyf.PDF()
        self.resources = self.add(
            pydyf.Dictionary({kind: pydyf.Dictionary() for kind in ("Font", "XObject", "ExtGState")})
        )
        self._sized: dict[tuple[int, int], Image.Image] = {}
        self._images: dict[int, tuple[str, Image.Image]] = {}

    def add(self, item: Any) -> Any:
        self.pdf.add_object(item)
        return item

    def dictionary(self, **entries: object) -> str:
        """Adds an object and gives its reference, as `stream` does."""
        return str(self.add(pydyf.Dictionary(entries)).reference.decode())

    def stream(self, data: bytes, **entries: object) -> str:
        return str(self.add(pydyf.Stream([data], entries, compress=True)).reference.decode())

    def fill_color(self, color: RGBA) -> str:
        """In capitals, it sets the colour of strokes."""
        levels = separated(Image.new("RGB", (1, 1), color[:3])).tobytes() if self._is_cmyk else color[:3]
        return f"{numbers(*(level / 255 for level in levels), places=4)} {'k' if self._is_cmyk else 'rg'}"

    def named(self, kind: str, value: str) -> str:
        name = f"{kind[0]}{len(self.resources[kind])}"
        self.resources[kind][name] = value
        return f"/{name}"

    def group(self, content: str, box: tuple[float, ...], is_mask: bool = False) -> str:
        """A transparency group: its content is finished first, and then laid on the page as one."""
        return self.stream(
            content.encode("ascii"),
            Type="/XObject",
            Subtype="/Form",
            BBox=f"[{numbers(*box)}]",
            Group=f"<</S /Transparency /CS {'/DeviceGray' if is_mask else self._space} /I true>>",
            Resources=self.resources.reference,
        )

    def sized(self, image: Image.Image, rect: Rect, vertical: bool, scale: float) -> Image.Image:
        """`sized_for`, with the same result for the same picture, so that it is stored once."""
        key = (id(image), round(rect.right - rect.left))
        if key not in self._sized:
            self._sized[key] = sized_for(image, rect, vertical, scale)
        return self._sized[key]

    def image(self, image: Image.Image) -> str:
        """The name of an RGBA image, which is stored once."""
        if id(image) not in self._images:
            common = {
                "Type": "/XObject",
                "Subtype": "/Image",
                "Width": image.width,
                "Height": image.height,
                "BitsPerComponent": 8,
            }
            alpha = self.stream(image.getchannel("A").tobytes(), ColorSpace="/DeviceGray", **common)
            pixels = separated(image) if self._is_cmyk else image.convert("RGB")
            color = self.stream(pixels.tobytes(), ColorSpace=self._space, SMask=alpha, **common)
            self._images[id(image)] = (
                self.named("XObject", color),
                image,
            )  # held, so that its id is not reused
        return self._images[id(image)][0]
