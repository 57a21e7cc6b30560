"""One page with a picture, and several texts placed on it."""

import io
import zlib
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import pydyf
from PIL import Image

from ...block.block import Block
from ...block.bounds import Frame, View, enclosing
from ...block.rect import Rect
from ...block.steps import Drawing
from ...raster.blending import separated
from ...request.colors import RGBA
from ...support.errors import LimitError
from ...support.pictures import ORIENTATION, profile_for
from ..common import flow_rect, numbers, turn_transform
from .document import add_leaf, finished, marked_content
from .fonts import Subsets
from .graphics import GraphicsWriter
from .objects import Objects
from .pages import LONGEST_SIDE
from .text import TextWriter

_SPACES = {"L": "/DeviceGray", "RGB": "/DeviceRGB", "CMYK": "/DeviceCMYK"}


class Embedded(NamedTuple):
    """A picture, compressed as PDF holds it."""

    size: tuple[int, int]
    mode: str
    filter: str
    pixels: bytes
    alpha: bytes | None
    profile: bytes | None


class Underlay(NamedTuple):
    color: RGBA | None
    picture: Embedded | None


class Overlay(NamedTuple):
    block: Block
    drawing: Drawing
    view: View
    window: Frame


@lru_cache(maxsize=2)
def embedded(file: bytes, is_cmyk: bool, decode: Callable[[bytes], Image.Image]) -> Embedded:
    """Once for all cards. A JPEG that stands upright goes in as it is, without loss."""
    image = decode(file)
    profile = profile_for(image, image.mode)
    is_plain_jpeg = file.startswith(b"\xff\xd8") and image.mode in ("L", "RGB") and not is_cmyk
    if is_plain_jpeg and Image.open(io.BytesIO(file)).getexif().get(ORIENTATION, 1) == 1:
        return Embedded(image.size, image.mode, "/DCTDecode", file, None, profile)
    alpha = zlib.compress(image.getchannel("A").tobytes()) if image.has_transparency_data else None
    colors = image.convert({"1": "L", "LA": "L", "RGBA": "RGB"}.get(image.mode, image.mode))
    if is_cmyk and colors.mode == "RGB":
        colors, profile = separated(colors), None
    return Embedded(image.size, colors.mode, "/FlateDecode", zlib.compress(colors.tobytes()), alpha, profile)


def card_pdf(
    frame: Frame, points: tuple[float, float], under: Underlay, overlays: Sequence[Overlay], is_cmyk: bool
) -> bytes:
    """The frame's pixels fill a page of so many points."""
    if max(points) > LONGEST_SIDE:
        raise LimitError(
            f"the page would be {max(points):,.0f} points long, but PDF holds {LONGEST_SIDE:,}; give a dpi"
        )
    objects = Objects(is_cmyk)
    subsets, (width, height) = Subsets(objects), frame.size
    content = [f"{numbers(points[0] / width, 0, 0, -points[1] / height, 0, points[1], places=8)} cm"]
    content.append(f"/Artifact BMC\n{_underlay(under, frame, objects)}\nEMC")
    texts: list[str] = []
    for overlay in overlays:
        content.append(_overlay(overlay, len(texts), subsets, objects))
        texts += [overlay.block.text[line.start : line.end] for line in overlay.block.lines]
    leaf = add_leaf(objects, 0, points, "\n".join(content))
    return finished(objects, subsets, [(leaf, texts)], overlays[0].block.content.base.language)


def _underlay(under: Underlay, frame: Frame, objects: Objects) -> str:
    parts, (width, height) = [], frame.size
    if under.color:
        state = objects.named("ExtGState", f"<</ca {numbers(under.color[3] / 255)}>>")
        parts.append(f"q {state} gs {objects.fill_color(under.color)} 0 0 {width} {height} re f Q")
    if picture := under.picture:
        common = {"Type": "/XObject", "Subtype": "/Image", "BitsPerComponent": 8}
        common |= {"Width": picture.size[0], "Height": picture.size[1]}
        entries = common | {"Filter": picture.filter, "ColorSpace": _SPACES[picture.mode]}
        if picture.profile:
            entries["ColorSpace"] = f"[/ICCBased {objects.stream(picture.profile, N=len(picture.mode))}]"
        if picture.alpha:
            mask = pydyf.Stream([picture.alpha], common | {"Filter": "/FlateDecode", "ColorSpace": "/DeviceGray"})
            entries["SMask"] = objects.add(mask).reference
        name = objects.named("XObject", objects.add(pydyf.Stream([picture.pixels], entries)).reference.decode())
        parts.append(f"q {width} 0 0 {-height} 0 {height} cm {name} Do Q")
    return "\n".join(parts)


def _overlay(overlay: Overlay, first_mark: int, subsets: Subsets, objects: Objects) -> str:
    block, drawing, view, window = overlay
    text = TextWriter(block, subsets, objects)
    text.take(drawing)
    shown = enclosing(View(1, -view.du, -view.dv).rect(Rect(*window)))
    graphics = GraphicsWriter(drawing, flow_rect(shown, view, drawing.vertical), view.scale, objects)
    a, b, c, d = (entry * view.scale for entry in turn_transform(view.turn or (1, 0))[:4])
    axes = (c, d, a, b) if drawing.vertical else (a, b, c, d)
    content = marked_content(text, graphics, range(len(block.lines)), first_mark, None)
    clip = f"{numbers(*window[:2], *window.size)} re W n"
    return f"q {clip} {numbers(*axes, view.du, view.dv, places=6)} cm\n{content}\nQ"
