"""An index of the installed fonts, made without fontconfig and kept in the user's cache folder."""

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
from .face import FaceNames, Traits, can_draw, has_color, names_of, traits_of

_CACHE_FILE = "fonts-1.json"
_RECORD_VERSION = 2  # part of the checksum, so that records of another layout are made again
_MAC_ASSETS = "/System/Library/AssetsV2"  # all that macOS downloads on demand, fonts among it
_lock = threading.Lock()
_index: list["InstalledFace"] | None = None


class InstalledFace:
    def __init__(
        self, path: str, index: int, traits: Traits, names: FaceNames, is_color: bool, code_pages: int, characters: str
    ) -> None:
        self.path = path
        self.index = index
        self.traits = traits
        self.names = names
        self.is_color = is_color
        self.code_pages = code_pages  # OS/2's ulCodePageRange1
        self._characters = characters

    @lazy
    def _bitmap(self) -> bytes:
        return zlib.decompress(base64.b64decode(self._characters))

    def has(self, character: str) -> bool:
        byte, bit = divmod(ord(character), 8)
        return byte < len(self._bitmap) and bool(self._bitmap[byte] >> bit & 1)

    def share_of(self, points: list[int]) -> float:
        """How many of these code points of the first plane the face has, from 0 to 1."""
        present = np.unpackbits(np.frombuffer(self._bitmap, np.uint8), count=0x10000, bitorder="little")
        return float(present[points].mean())


def font_folders() -> list[str]:
    if (chosen := os.environ.get("BIDILAYOUT_FONT_PATH")) is not None:
        return [folder for folder in chosen.split(os.pathsep) if folder]
    home, platform = os.path.expanduser("~"), str(sys.platform)
    if platform == "win32":
        local = os.environ.get("LOCALAPPDATA", os.path.join(home, "AppData", "Local"))
        windows = os.environ.get("WINDIR", "C:\\Windows")
        return [os.path.join(local, "Microsoft", "Windows", "Fonts"), os.path.join(windows, "Fonts")]
    if platform == "darwin":
        return [*(f"{top}/Library/Fonts" for top in (home, "", "/System", "/Network")), _MAC_ASSETS]
    data = [os.environ.get("XDG_DATA_HOME") or f"{home}/.local/share"]
    data += [*os.environ.get("XDG_DATA_DIRS", "").split(":"), "/usr/local/share", "/usr/share"]
    return [f"{home}/.fonts", *(os.path.join(folder, "fonts") for folder in data if folder)]


def faces(refresh: bool = False) -> list[InstalledFace]:
    """Every usable installed face. The folders are looked at once, and again on `refresh`."""
    global _index
    with _lock:
        if _index is None or refresh:
            _index = _build()
        return _index


def _font_files() -> Iterator[str]:
    visited = set()
    for top in font_folders():
        for folder, subfolders, names in os.walk(top, followlinks=True):
            if (real := os.path.realpath(folder)) in visited:
                subfolders.clear()
                continue
            visited.add(real)
            subfolders[:] = sorted(name for name in subfolders if folder != _MAC_ASSETS or "Font" in name)
            paths = [os.path.join(folder, name) for name in sorted(names)]
            yield from (path for path in paths if path.lower().endswith(containers.SUFFIXES) and os.path.isfile(path))


def _build() -> list[InstalledFace]:
    cached = _read_cache()
    entries: dict[str, Any] = {}
    for path in _font_files():
        with contextlib.suppress(OSError):
            status = os.stat(path)
            version = [status.st_size, status.st_mtime_ns]
            entries[path] = cached[path] if path in cached and cached[path][0] == version else [version, _scan(path)]
    if entries != cached:
        _write_cache(entries)
    return [
        InstalledFace(path, index, Traits(*traits), FaceNames(*names), *rest)
        for path, (_, records) in entries.items()
        for index, traits, names, *rest in records
    ]


def _scan(path: str) -> list[list[Any]]:
    records = []
    with contextlib.suppress(Error):  # a broken font is left out
        data = containers.unpack(containers.read_font(path), path)
        blob = hb.Blob(data)
        for index in range(hb.Face(blob).count):
            containers.tables_of(data, index, path)
            face = hb.Face(blob, index)
            points = np.fromiter(face.unicodes, np.intp)
            if can_draw(face) and len(points):
                present = np.zeros(points.max() + 1, bool)
                present[points] = True
                characters = base64.b64encode(zlib.compress(np.packbits(present, bitorder="little").tobytes()))
                code_pages = int.from_bytes(face.reference_table("OS/2").data[78:82])
                described = [list(traits_of(face)), list(names_of(face)), has_color(face), code_pages]
                records.append([index, *described, characters.decode("ascii")])
    return records


def _cache_path() -> str:
    import platformdirs

    folder = os.environ.get("BIDILAYOUT_CACHE") or platformdirs.user_cache_dir("bidilayout", appauthor=False)
    return os.path.join(folder, _CACHE_FILE)


def _read_cache() -> dict[str, Any]:
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
        stored = json.loads(files.read_bytes(_cache_path()))
        if stored["checksum"] == _checksum(stored["fonts"]):
            return dict(stored["fonts"])
    return {}


def _write_cache(entries: dict[str, Any]) -> None:
    with contextlib.suppress(OSError):  # without a cache, the next process scans again
        os.makedirs(os.path.dirname(_cache_path()), exist_ok=True)
        files.write_atomically(_cache_path(), json.dumps({"checksum": _checksum(entries), "fonts": entries}).encode())


def _checksum(entries: object) -> int:
    return zlib.crc32(json.dumps(entries).encode(), _RECORD_VERSION)
