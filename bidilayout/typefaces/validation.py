"""Finding damage when a font is loaded. HarfBuzz takes a table that it cannot read for an empty one."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
import uharfbuzz as hb

from ..support.errors import FontError
from .containers import Table

_REQUIRED = ("cmap", "head", "hhea", "hmtx", "maxp")
_INDEX_OF = {"glyf": "loca", "CBDT": "CBLC", "COLR": "CPAL"}
_OUTLINES = ("glyf", "CFF ", "CFF2")
_DENSE = (*_OUTLINES, "loca", "gvar", "GSUB", "GPOS", "COLR", "CBDT", "sbix")  # zeros are few in these
_HEAD_MAGIC = b"\x5f\x0f\x3c\xf5"
_ZEROED_END, _ZEROED_BLOCK = bytes(64), bytes(512)
_STRIDE = 17
_MOST_SAMPLES = 200


def check_sound(face: Any, data: bytes, tables: dict[str, Table], label: str) -> None:
    for fault in _faults(face, data, tables):
        raise FontError(f"{label} is damaged: {fault}")


def _faults(face: Any, data: bytes, tables: dict[str, Table]) -> Iterator[str]:
    for tag in (*_REQUIRED, *(index for tag, index in _INDEX_OF.items() if tag in tables)):
        if tag not in tables or tables[tag].start == tables[tag].end:
            yield f"it has no {tag!r} table"

    def read(tag: str, offset: int, length: int) -> bytes:
        start = tables[tag].start + offset
        return data[start : min(start + length, tables[tag].end)]

    if read("head", 12, 4) != _HEAD_MAGIC or not 16 <= int.from_bytes(read("head", 18, 2)) <= 16384:
        yield "its 'head' table cannot be read"
    if read("hhea", 0, 2) != b"\0\1" or not int.from_bytes(read("hhea", 34, 2)):
        yield "its 'hhea' table cannot be read"
    if not len(face.unicodes):
        yield "its 'cmap' table maps no Unicode character"
    for tag in _OUTLINES:
        if tag in tables and read(tag, 0, len(_ZEROED_END)) == _ZEROED_END and _is_zeros(data, tables[tag]):
            yield f"its {tag!r} table holds only zeros"
    # Sound fonts have wrong checksums, and others have these traits on purpose. Both together mean damage.
    for tag, trait in _suspects(face, data, tables):
        if not _matches_checksum(data, tables[tag]):
            yield f"its {tag!r} table {trait}"


def _suspects(face: Any, data: bytes, tables: dict[str, Table]) -> Iterator[tuple[str, str]]:
    for tag in _DENSE:
        if tag in tables and _has_zeroed_part(data, tables[tag]):
            yield tag, "is overwritten with zeros"
    if _is_zeros(data, tables["hmtx"]):
        yield "hmtx", "holds only zeros"
    header = data[tables["hhea"].start : tables["hhea"].end]
    count = min(int.from_bytes(header[34:36]), (tables["hmtx"].end - tables["hmtx"].start) // 4)
    if np.frombuffer(data, ">u2", 2 * count, tables["hmtx"].start)[::2].max(initial=0) > 16 * face.upem:
        yield "hmtx", "holds impossible widths"
    for tag, is_read in (("GSUB", face.has_layout_substitution), ("GPOS", face.has_layout_positioning)):
        if tag in tables and not is_read:
            yield tag, "cannot be read"
    if not has_an_outline(face):
        yield from ((tag, "gives no outlines") for tag in ("loca", *_OUTLINES) if tag in tables)


def has_an_outline(face: Any) -> bool:
    font = hb.Font(face)
    boxes = (font.get_glyph_extents(font.get_nominal_glyph(point) or 0) for point in face.unicodes)
    return any(box and box.width for box in islice(boxes, _MOST_SAMPLES))


def _has_zeroed_part(data: bytes, table: Table) -> bool:
    _, start, end = table
    may_have_block = bytes(len(_ZEROED_BLOCK) // _STRIDE) in data[start:end:_STRIDE]  # much quicker to search
    return data.endswith(_ZEROED_END, start, end) or (may_have_block and data.find(_ZEROED_BLOCK, start, end) >= 0)


def _is_zeros(data: bytes, table: Table) -> bool:
    return data.count(0, table.start, table.end) == table.end - table.start


def _matches_checksum(data: bytes, table: Table) -> bool:
    words = (table.end - table.start) // 4
    rest = data[table.start + 4 * words : table.end].ljust(4, b"\0")
    total = int(np.frombuffer(data, ">u4", words, table.start).sum(dtype=np.uint64)) + int.from_bytes(rest)
    return total & 0xFFFFFFFF == table.checksum
