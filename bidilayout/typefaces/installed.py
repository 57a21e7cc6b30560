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
from .face import Traits, can_draw, has_color, traits_of

_CACHE_FILE = "fonts-1.json"  # a new layout of the file takes a new number
_lock = threading.Lock()
_index: list["InstalledFace"] | None = None


class InstalledFace:
    def __init__(self, path: str, index: int, traits: Traits, is_color: bool, characters: str) -> None:
        self.path = path
        self.index = index
        self.traits = traits
        self.is_color = is_color
        self._characters = characters

    @lazy
    def _bitmap(self) -> bytes:
        return zlib.decompress(base64.b64decode(self._characters))

    def has(self, character: str) -> bool:
        byte, bit = divmod(ord(character), 8)
        return byte < len(self._bitmap) and bool(self._bitmap[byte] >> bit & 1)


def font_folders() -> list[str]:
    if (chosen := os.environ.get("BIDILAYOUT_FONT_PATH")) is not None:
        return [folder for folder in chosen.split(os.pathsep) if folder]
    home, platform = os.path.expanduser("~"), str(sys.platform)
    if platform == "win32":
        local = os.environ.get("LOCALAPPDATA", os.path.join(home, "AppData", "Local"))
        windows = os.environ.get("WINDIR", "C:\\Windows")
        return [os.path.join(local, "Microsoft", "Windows", "Fonts"), os.path.join(windows, "Fonts")]
    if platform == "darwin":
        return [f"{home}/Library/Fonts", "/Library/Fonts", "/System/Library/Fonts", "/Network/Library/Fonts"]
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
            subfolders.sort()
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
        InstalledFace(path, index, Traits(*traits), is_color, characters)
        for path, (_, records) in entries.items()
        for index, traits, is_color, characters in records
    ]


def _scan(path: str) -> list[list[Any]]:
    records = []
    with contextlib.suppress(Error):  # a broken font is left out
        data = containers.unpack(files.read_bytes(path, containers.MAX_FILE_SIZE), path)
        blob = hb.Blob(data)
        for index in range(hb.Face(blob).count):
            containers.check_whole(data, index, path)
            face = hb.Face(blob, index)
            points = np.fromiter(face.unicodes, np.intp)
            if can_draw(face) and len(points):
                present = np.zeros(points.max() + 1, bool)
                present[points] = True
                characters = base64.b64encode(zlib.compress(np.packbits(present, bitorder="little").tobytes()))
                records.append([index, list(traits_of(face)), has_color(face), characters.decode("ascii")])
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
    return zlib.crc32(json.dumps(entries).encode())
