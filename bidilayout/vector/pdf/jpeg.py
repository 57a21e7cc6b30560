"""Removes the metadata from a JPEG file, without decoding its pixels. The format is that of ITU-T T.81, annex B."""

import re

_START_OF_IMAGE = b"\xff\xd8"
_END_OF_IMAGE = b"\xff\xd9"
_START_OF_SCAN = 0xDA
_JFIF = 0xE0
_ADOBE = 0xEE
_METADATA = {*range(0xE0, 0xF0), 0xFE}  # application segments and comments
# Baseline, extended and progressive frames; Huffman and quantization tables; the restart interval; a scan.
_PIXEL_SEGMENTS = {0xC0, 0xC1, 0xC2, 0xC4, 0xDB, 0xDD, _START_OF_SCAN}
# Within a scan, FF 00 is a data byte and FF D0 to FF D7 are restart markers. FF FF is padding before a marker.
_MARKER = re.compile(b"\xff[^\x00\xd0-\xd7\xff]")


def without_metadata(file: bytes) -> bytes | None:
    """Return a JPEG file with only the segments that decide the pixels of its first image.

    Return None if the file is incomplete, or uses a coding that PDF readers need not know, such as arithmetic coding.
    """
    kept = [_START_OF_IMAGE]
    marker = _MARKER.search(file, len(_START_OF_IMAGE))
    while marker:
        if marker[0] == _END_OF_IMAGE:  # what follows may be a preview, a depth map or a video
            return b"".join([*kept, _END_OF_IMAGE])
        kind = marker[0][1]
        end = marker.end() + int.from_bytes(file[marker.end() : marker.end() + 2])
        following = _MARKER.search(file, end)
        if kind == _START_OF_SCAN and following:
            end = following.start()
        if kind in _PIXEL_SEGMENTS:
            kept.append(file[marker.start() : end])
        elif kind not in _METADATA:
            return None
        elif header := _color_header(kind, file[marker.end() + 2 : end]):
            kept.append(marker[0] + (len(header) + 2).to_bytes(2) + header)
        marker = following
    return None


def _color_header(kind: int, content: bytes) -> bytes | None:
    """Return the part of an application segment that tells a decoder whether the channels are RGB, YCbCr or YCCK."""
    if kind == _JFIF and content.startswith(b"JFIF\0"):
        return content[:12] + b"\0\0"  # a thumbnail of 0 by 0 pixels
    if kind == _ADOBE and content.startswith(b"Adobe"):
        return content[:12]
    return None
