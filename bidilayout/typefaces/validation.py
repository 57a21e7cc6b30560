"""Detect a damaged font when it is loaded.

HarfBuzz treats a table that it cannot read as empty, so a damaged font would silently give blank or wrong text.
Some defects are certain, such as a missing table. Others are only suspicious, such as a long run of zeros, which a
valid font may have on purpose. Valid fonts often have wrong checksums too. So a suspicious table counts as damaged
only if its checksum is also wrong.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
import uharfbuzz as hb

from ..support.errors import FontError
from .containers import TableRecord

_REQUIRED_TABLES = ("cmap", "head", "hhea", "hmtx", "maxp")
_COMPANION_TABLES = {"glyf": "loca", "CBDT": "CBLC", "COLR": "CPAL"}  # the first cannot be used without the second
_OUTLINE_TABLES = ("glyf", "CFF ", "CFF2")
_TABLES_WITH_FEW_ZEROS = (*_OUTLINE_TABLES, "loca", "gvar", "GSUB", "GPOS", "COLR", "CBDT", "sbix")

# Fields of the tables `head` and `hhea`, as ranges of bytes, and their valid values.
_HEAD_MAGIC_NUMBER = slice(12, 16)
_HEAD_UNITS_PER_EM = slice(18, 20)
_HHEA_MAJOR_VERSION = slice(0, 2)
_HHEA_METRIC_COUNT = slice(34, 36)
_MAGIC_NUMBER = 0x5F0F3CF5
_VALID_UNITS_PER_EM = range(16, 16384 + 1)

_MAX_ADVANCE = 16  # em
_SHORT_ZERO_RUN = bytes(64)  # an unfinished download leaves zeros at the end of a table
_ZEROED_SECTOR = bytes(512)  # a disk error leaves them anywhere
_SEARCH_STRIDE = 17  # odd, because in a table of small 16-bit numbers every second byte is zero
_MAX_SAMPLED_GLYPHS = 200


def check_for_damage(hb_face: Any, data: bytes, tables: dict[str, TableRecord], label: str) -> None:
    """Raise FontError for the first defect of a face. The message calls the font `label`."""
    defect = _certain_defect(hb_face, data, tables) or _confirmed_suspicion(hb_face, data, tables)
    if defect:
        raise FontError(f"{label} is damaged: {defect}")


def has_an_outline(hb_face: Any) -> bool:
    """Return whether any of the face's first characters has a glyph with ink."""
    hb_font = hb.Font(hb_face)
    for code_point in islice(hb_face.unicodes, _MAX_SAMPLED_GLYPHS):
        extents = hb_font.get_glyph_extents(hb_font.get_nominal_glyph(code_point) or 0)
        if extents and extents.width:
            return True
    return False


def _certain_defect(hb_face: Any, data: bytes, tables: dict[str, TableRecord]) -> str | None:
    """Describe the first defect that no valid font has, or return None if there is none."""
    companions = [companion for tag, companion in _COMPANION_TABLES.items() if tag in tables]
    for tag in (*_REQUIRED_TABLES, *companions):
        if tag not in tables:
            return f"it has no {tag!r} table"
        if tables[tag].start == tables[tag].end:
            return f"its {tag!r} table is empty"

    head = _bytes_of(data, tables["head"])
    has_magic_number = int.from_bytes(head[_HEAD_MAGIC_NUMBER]) == _MAGIC_NUMBER
    if not has_magic_number or int.from_bytes(head[_HEAD_UNITS_PER_EM]) not in _VALID_UNITS_PER_EM:
        return "its 'head' table cannot be read"
    hhea = _bytes_of(data, tables["hhea"])
    if hhea[_HHEA_MAJOR_VERSION] != b"\0\1" or not int.from_bytes(hhea[_HHEA_METRIC_COUNT]):
        return "its 'hhea' table cannot be read"
    if not len(hb_face.unicodes):
        return "its 'cmap' table maps no Unicode character"

    for tag in _OUTLINE_TABLES:
        table = tables.get(tag)
        # A font whose glyphs are all blank may have a very short table of zeros, which is valid.
        if table and data.startswith(_SHORT_ZERO_RUN, table.start, table.end) and _is_all_zeros(data, table):
            return f"its {tag!r} table holds only zeros"
    return None


def _confirmed_suspicion(hb_face: Any, data: bytes, tables: dict[str, TableRecord]) -> str | None:
    """Describe the first suspicious table that also has a wrong checksum, or return None if there is none."""
    for tag, symptom in _suspicious_tables(hb_face, data, tables):
        if not _matches_checksum(data, tables[tag]):
            return f"its {tag!r} table {symptom}"
    return None


def _suspicious_tables(hb_face: Any, data: bytes, tables: dict[str, TableRecord]) -> Iterator[tuple[str, str]]:
    """Yield the tag of each suspicious table, with the words that describe its symptom."""
    for tag in _TABLES_WITH_FEW_ZEROS:
        if tag in tables and _has_zeroed_part(data, tables[tag]):
            yield tag, "is overwritten with zeros"
    if _is_all_zeros(data, tables["hmtx"]):
        yield "hmtx", "holds only zeros"
    if _largest_advance(data, tables) > _MAX_ADVANCE * hb_face.upem:
        yield "hmtx", "holds impossible widths"
    if "GSUB" in tables and not hb_face.has_layout_substitution:
        yield "GSUB", "cannot be read"
    if "GPOS" in tables and not hb_face.has_layout_positioning:
        yield "GPOS", "cannot be read"
    if not has_an_outline(hb_face):
        for tag in ("loca", *_OUTLINE_TABLES):
            if tag in tables:
                yield tag, "gives no outlines"


def _largest_advance(data: bytes, tables: dict[str, TableRecord]) -> int:
    """Return the largest advance in the `hmtx` table, whose records are an advance and a bearing of 2 bytes each."""
    hmtx = tables["hmtx"]
    declared_count = int.from_bytes(_bytes_of(data, tables["hhea"])[_HHEA_METRIC_COUNT])
    record_count = min(declared_count, (hmtx.end - hmtx.start) // 4)
    advances = np.frombuffer(data, ">u2", count=2 * record_count, offset=hmtx.start)[::2]
    return int(advances.max(initial=0))


def _bytes_of(data: bytes, table: TableRecord) -> bytes:
    return data[table.start : table.end]


def _has_zeroed_part(data: bytes, table: TableRecord) -> bool:
    """Return whether the table ends with many zeros, or has a whole sector of them."""
    if data.endswith(_SHORT_ZERO_RUN, table.start, table.end):
        return True
    # Searching a sample of the bytes is much quicker, and it rules out most tables.
    sampled_bytes = data[table.start : table.end : _SEARCH_STRIDE]
    if _ZEROED_SECTOR[: len(_ZEROED_SECTOR) // _SEARCH_STRIDE] not in sampled_bytes:
        return False
    return data.find(_ZEROED_SECTOR, table.start, table.end) >= 0


def _is_all_zeros(data: bytes, table: TableRecord) -> bool:
    return data.count(0, table.start, table.end) == table.end - table.start


def _matches_checksum(data: bytes, table: TableRecord) -> bool:
    """Return whether the table's 32-bit words add up to its checksum. The last word is filled with zeros."""
    word_count = (table.end - table.start) // 4
    words = np.frombuffer(data, ">u4", count=word_count, offset=table.start)
    last_word = data[table.start + 4 * word_count : table.end].ljust(4, b"\0")
    total = int(words.sum(dtype=np.uint64)) + int.from_bytes(last_word)
    return total & 0xFFFFFFFF == table.checksum
