"""Build an index of the fonts that are installed on this computer, without fontconfig.

Reading every font is slow, so the index is kept as JSON in the user's cache folder. For each path it holds
`[[size, time of last change], records]`, with one record for each face. A file is read again only if its size or its
time has changed.
"""

import base64
import contextlib
import json
import os
import sys
import threading
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import uharfbuzz as hb

from ..support import files
from ..support.errors import Error
from ..support.lazy import lazy
from . import containers
from .face import FaceNames, FaceTraits, can_draw, has_color, read_names, read_traits

_CACHE_FILE = "fonts-1.json"
# Raise this when the layout of a record changes. It is part of the checksum, so an older cache is then rebuilt.
_RECORD_VERSION = 2
_MAC_ASSETS = "/System/Library/AssetsV2"  # holds everything that macOS downloads on demand, including fonts
_OS2_CODE_PAGES = slice(78, 82)  # the field ulCodePageRange1 of the OS/2 table
_BASIC_PLANE_SIZE = 0x10000

_lock = threading.Lock()
_index: list["InstalledFace"] | None = None


class InstalledFace:
    """What the index knows about one installed face. That is enough to choose a face without opening its file."""

    def __init__(self, path: str, record: list[Any]) -> None:
        """Read a record that `_make_record` has made."""
        index, traits, names, is_color, code_pages, encoded_characters = record
        self.path = path
        self.index: int = index
        self.traits = FaceTraits(*traits)
        self.names = FaceNames(*names)
        self.is_color: bool = is_color
        self.code_pages: int = code_pages  # the bits of ulCodePageRange1 in the OS/2 table
        self._encoded_characters: str = encoded_characters

    @lazy
    def _character_bits(self) -> bytes:
        """One bit for each code point, lowest bit first. It is set if the face has the character."""
        return zlib.decompress(base64.b64decode(self._encoded_characters))

    def has(self, character: str) -> bool:
        byte, bit = divmod(ord(character), 8)
        return byte < len(self._character_bits) and bool(self._character_bits[byte] >> bit & 1)

    def coverage_of(self, code_points: list[int]) -> float:
        """Return the share of the code points that the face has, from 0 to 1. All must be below U+10000."""
        packed_bits = np.frombuffer(self._character_bits, np.uint8)
        is_present = np.unpackbits(packed_bits, count=_BASIC_PLANE_SIZE, bitorder="little")
        return float(is_present[code_points].mean())


def faces(refresh: bool = False) -> list[InstalledFace]:
    """Return every usable installed face. The folders are searched on the first call, and again with `refresh`."""
    global _index
    with _lock:
        if _index is None or refresh:
            _index = _build_index()
        return _index


def font_folders() -> list[str]:
    """Return the folders to search: those in BIDILAYOUT_FONT_PATH if it is set, or else the system's usual ones."""
    font_path = os.environ.get("BIDILAYOUT_FONT_PATH")
    if font_path is not None:
        return [folder for folder in font_path.split(os.pathsep) if folder]

    home = os.path.expanduser("~")
    platform = str(sys.platform)  # with a plain sys.platform, mypy would check only one of the branches
    if platform == "win32":
        app_data = os.environ.get("LOCALAPPDATA", os.path.join(home, "AppData", "Local"))
        windows = os.environ.get("WINDIR", "C:\\Windows")
        return [os.path.join(app_data, "Microsoft", "Windows", "Fonts"), os.path.join(windows, "Fonts")]
    if platform == "darwin":
        return [
            f"{home}/Library/Fonts",
            "/Library/Fonts",
            "/System/Library/Fonts",
            "/Network/Library/Fonts",
            _MAC_ASSETS,
        ]
    data_folders = [
        os.environ.get("XDG_DATA_HOME") or f"{home}/.local/share",
        *os.environ.get("XDG_DATA_DIRS", "").split(":"),
        "/usr/local/share",
        "/usr/share",
    ]
    return [f"{home}/.fonts", *(os.path.join(folder, "fonts") for folder in data_folders if folder)]


def _font_files() -> Iterator[str]:
    """Yield the path of each font file. Symbolic links are followed, but no folder is read twice."""
    visited = set()
    for font_folder in font_folders():
        for folder, subfolders, names in os.walk(font_folder, followlinks=True):
            # os.walk enters only the folders that are left in `subfolders`, and in that order.
            real_path = os.path.realpath(folder)
            if real_path in visited:
                subfolders.clear()
                continue
            visited.add(real_path)
            if folder == _MAC_ASSETS:
                subfolders[:] = [name for name in subfolders if "Font" in name]
            subfolders.sort()

            for name in sorted(names):
                path = os.path.join(folder, name)
                if path.lower().endswith(containers.SUFFIXES) and os.path.isfile(path):
                    yield path


def _build_index() -> list[InstalledFace]:
    """Scan the files that are new or changed, update the cache, and return all faces."""
    cached_entries = _read_cache()
    entries: dict[str, Any] = {}
    for path in _font_files():
        with contextlib.suppress(OSError):
            status = os.stat(path)
            version = [status.st_size, status.st_mtime_ns]
            cached_version, _ = cached_entries.get(path, (None, None))
            if cached_version == version:
                entries[path] = cached_entries[path]
            else:
                entries[path] = [version, _scan_file(path)]
    if entries != cached_entries:
        _write_cache(entries)
    return [InstalledFace(path, record) for path, (_, records) in entries.items() for record in records]


def _scan_file(path: str) -> list[list[Any]]:
    """Return a record for each usable face in a font file. Raise OSError if the file cannot be opened."""
    # Such a file must not be cached as damaged. Correcting its permissions would change neither its size nor its time.
    open(path, "rb").close()
    records = []
    with contextlib.suppress(Error):  # a damaged font is left out
        data = containers.unpack(containers.read_font(path), label=path)
        blob = hb.Blob(data)
        for index in range(hb.Face(blob).count):
            containers.read_table_directory(data, index, label=path)  # raises if the file is incomplete
            hb_face = hb.Face(blob, index)
            if can_draw(hb_face) and len(hb_face.unicodes):
                records.append(_make_record(hb_face, index))
    return records


def _make_record(hb_face: Any, index: int) -> list[Any]:
    """Describe a face in values that JSON can hold. `InstalledFace` reads them back."""
    code_points = np.fromiter(hb_face.unicodes, np.intp)
    is_present = np.zeros(code_points.max() + 1, bool)
    is_present[code_points] = True
    character_bits = np.packbits(is_present, bitorder="little").tobytes()
    return [
        index,
        list(read_traits(hb_face)),
        list(read_names(hb_face)),
        has_color(hb_face),
        int.from_bytes(hb_face.reference_table("OS/2").data[_OS2_CODE_PAGES]),
        base64.b64encode(zlib.compress(character_bits)).decode("ascii"),
    ]


def _cache_path() -> str:
    import platformdirs

    folder = os.environ.get("BIDILAYOUT_CACHE") or platformdirs.user_cache_dir("bidilayout", appauthor=False)
    return os.path.join(folder, _CACHE_FILE)


def _read_cache() -> dict[str, Any]:
    """Return the cached entries by path. There are none if the cache is missing, damaged or of another version."""
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
        stored = json.loads(files.read_bytes(_cache_path()))
        if stored["checksum"] == _checksum(stored["fonts"]):
            return dict(stored["fonts"])
    return {}


def _write_cache(entries: dict[str, Any]) -> None:
    """Save the entries if possible. A failure does no harm: the next process scans the fonts again."""
    path = _cache_path()
    with contextlib.suppress(OSError):
        os.makedirs(os.path.dirname(path), exist_ok=True)
        files.write_atomically(path, json.dumps({"checksum": _checksum(entries), "fonts": entries}).encode())


def _checksum(entries: object) -> int:
    return zlib.crc32(json.dumps(entries).encode(), _RECORD_VERSION)
