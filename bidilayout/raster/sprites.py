"""Small glyphs as lists of their inked pixels, so that NumPy can place hundreds of them in one go."""

import struct
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..page.bounds import U_PHASES, Frame

Plane = NDArray[np.uint8]
# A sprite is the bytes of such records. Its first two are blank, and mark the corners of the glyph's frame.
PIXEL = np.dtype([("u", np.int16), ("v", np.int16), ("cover", np.uint16), ("peak", np.uint8)], align=True)
_PIXEL_BYTES = PIXEL.itemsize
_CORNERS = struct.Struct("hh4xhh4x")
BATCH = 4096  # glyphs placed at once
_MOST_FOR_16_BITS = 257  # sprites whose covers cannot overflow


def sprites_of(sliced: Plane, left: int, top: int) -> list[bytes]:
    """A glyph at every phase along the line: a window of one pixel slides over its slices."""
    height, width = sliced.shape
    before = left % U_PHASES + U_PHASES - 1
    columns = -(-(before + width) // U_PHASES)
    total = np.zeros((height, (columns + 1) * U_PHASES - 1), np.uint16)
    total[:, before : before + width] = sliced
    peak, reach = total, 1
    while reach < U_PHASES:
        total = total[:, :-reach] + total[:, reach:]
        peak = np.maximum(peak[:, :-reach], peak[:, reach:])
        reach *= 2
    cover = (total + U_PHASES // 2) >> 4
    cover, peak = (plane.reshape(-1, U_PHASES).T[::-1].ravel() for plane in (cover, peak))
    inked = cover.nonzero()[0]
    ends = inked.searchsorted(np.arange(1, U_PHASES + 1) * height * columns).tolist()
    pixels = np.empty(len(inked), PIXEL)
    rows, places = np.divmod(inked % (height * columns), columns)
    pixels["u"], pixels["v"] = places + left // U_PHASES, rows + top
    pixels["cover"], pixels["peak"] = cover[inked], peak[inked]
    packed = pixels.tobytes()
    return [
        _CORNERS.pack(first // U_PHASES, top, (first + width - 1) // U_PHASES, top + height - 1)
        + packed[a * _PIXEL_BYTES : b * _PIXEL_BYTES]
        for first, (a, b) in enumerate(zip([0, *ends], ends), left)
    ]


def scatter(sprites: list[bytes], origins: NDArray[np.int32], least: Sequence[int]) -> tuple[Frame, Plane, Plane]:
    """The cover and peak of sprites, in a frame that holds them and is no less than `least`.

    `origins` has a row of whole pixels for u, and one for v.
    """
    pixels = np.frombuffer(b"".join(sprites), PIXEL)
    counts = np.fromiter([len(sprite) // _PIXEL_BYTES for sprite in sprites], np.intp, len(sprites))
    frame, places = _places(pixels, origins.repeat(counts, 1), least)
    width, height = frame.right - frame.left, frame.bottom - frame.top
    cover = pixels["cover"] if len(sprites) <= _MOST_FOR_16_BITS else pixels["cover"].astype(np.uint32)
    total, peak = np.zeros(width * height, cover.dtype), np.zeros(width * height, np.uint8)
    np.add.at(total, places, cover)
    np.maximum.at(peak, places, pixels["peak"])
    del pixels, places, cover  # with less held at once, the heap need not grow and shrink for every image
    plane = np.empty((height, width), np.uint8)
    np.minimum(total, peak, out=plane.ravel(), casting="unsafe")
    return frame, plane, peak


def _places(
    pixels: NDArray[np.void], origins: NDArray[np.int32], least: Sequence[int]
) -> tuple[Frame, NDArray[np.intp]]:
    """The frame, grown to hold all pixels, and the index of each within it. Overwrites `origins`."""
    us, vs = origins[0], origins[1]
    us += pixels["u"]
    vs += pixels["v"]
    left, top, right, bottom = least
    if len(us):
        # argmin is much quicker than min on short arrays.
        left, right = min(left, us.item(us.argmin())), max(right, us.item(us.argmax()) + 1)
        top, bottom = min(top, vs.item(vs.argmin())), max(bottom, vs.item(vs.argmax()) + 1)
    frame = Frame(left, top, right, bottom).checked()
    if top:
        vs -= top
    if left:
        us -= left
    vs *= right - left
    vs += us
    return frame, vs.astype(np.intp)
