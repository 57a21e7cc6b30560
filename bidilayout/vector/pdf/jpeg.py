"""Removes the metadata from a JPEG file, without decoding its pixels. The format is that of ITU-T T.81, annex B.

A file is a list of segments. Each starts with a marker (the byte FF, and a byte that gives its kind) and two bytes that
give its length. A scan is a segment after which compressed pixels follow, up to the next marker.
"""

import re

_START_OF_IMAGE = b"\xff\xd8"
_END_OF_IMAGE = b"\xff\xd9"
_START_OF_SCAN = 0xDA
_JFIF = 0xE0
_ADOBE = 0xEE
_LENGTH_BYTES = 2  # a segment's length counts these too
_COLOR_HEADER_BYTES = 12  # the fixed fields at the start of a JFIF or Adobe segment
_METADATA_SEGMENTS = {*range(0xE0, 0xF0), 0xFE}  # application segments and comments
# Baseline, extended and progressive frames; Huffman and quantization tables; the restart interval; a scan.
_PIXEL_SEGMENTS = {0xC0, 0xC1, 0xC2, 0xC4, 0xDB, 0xDD, _START_OF_SCAN}
# Within a scan, FF 00 is a data byte and FF D0 to FF D7 are restart markers. FF FF is padding before a marker.
# So this matches FF DA, but not FF 00.
_MARKER = re.compile(b"\xff[^\x00\xd0-\xd7\xff]")


def without_metadata(file: bytes) -> bytes | None:
    """Return a JPEG file with only the segments that decide the pixels of its first image.

    Return None if the file is incomplete, or uses a coding that PDF readers need not know, such as arithmetic coding.
    """
    kept_segments = [_START_OF_IMAGE]
    marker = _MARKER.search(file, len(_START_OF_IMAGE))
    while marker:
        if marker[0] == _END_OF_IMAGE:  # what follows may be a preview, a depth map or a video
            return b"".join([*kept_segments, _END_OF_IMAGE])
        kind = marker[0][1]
        content_start = marker.end() + _LENGTH_BYTES
        end = marker.end() + int.from_bytes(file[marker.end() : content_start])
        next_marker = _MARKER.search(file, end)
        if kind == _START_OF_SCAN and next_marker:
            end = next_marker.start()
        if kind in _PIXEL_SEGMENTS:
            kept_segments.append(file[marker.start() : end])
        elif kind not in _METADATA_SEGMENTS:
            return None
        elif header := _color_header(kind, file[content_start:end]):
            kept_segments.append(marker[0] + (len(header) + _LENGTH_BYTES).to_bytes(_LENGTH_BYTES) + header)
        marker = next_marker
    return None


def _color_header(kind: int, content: bytes) -> bytes | None:
    """Return the part of an application segment that tells a decoder whether the channels are RGB, YCbCr or YCCK."""
    if kind == _JFIF and content.startswith(b"JFIF\0"):
        return content[:_COLOR_HEADER_BYTES] + b"\0\0"  # a thumbnail of 0 by 0 pixels
    if kind == _ADOBE and content.startswith(b"Adobe"):
        return content[:_COLOR_HEADER_BYTES]
    return None
