"""A short sign of what a row asks for, by which a resumed batch knows that the row is unchanged.

Stored folders hold these, so what goes into one must never change within a version.
"""

import contextlib
import dataclasses
import hashlib
import os
import zlib
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from PIL import Image

from ..bidi import Tailoring
from ..request.content import Inline, Span
from ..request.style import Shadow
from ..support import files
from ..support.errors import FileError
from ..typefaces import Font
from ..typefaces.face import file_version
from ..typefaces.font import is_pillow_font
from .tasks import Task

VERSION = 1


def digest_of(task: Task) -> str:
    asked: list[object] = [task.file_name, task.text, task.options]
    if task.split or task.labels:
        asked += [task.split, task.labels]
    if card := task.card:
        asked += [card.design.checksum, card.design.size, card.options, [box[1:] for box in card.boxes]]
        asked += [[own.design.checksum, *own[2:]] for own in card.pictures] + [own[1:] for own in card.codes]
    described = ascii(_plain(asked))
    return f"v{VERSION}-{hashlib.blake2b(described.encode(), digest_size=8).hexdigest()}"


def _file(source: Any) -> object:
    """A file counts by what it holds: its path may be written otherwise, or stay while the file changes."""
    if isinstance(source, list | tuple):
        return [_file(each) for each in source]
    if isinstance(source, bytes | bytearray | memoryview):
        return _data_checksum(bytes(source))
    if isinstance(source, str | os.PathLike) and os.path.isfile(source):
        with contextlib.suppress(FileError):  # the row will fail
            return _file_checksum(os.fsdecode(source), file_version(source))
    return _plain(source)


_data_checksum = lru_cache(maxsize=8)(zlib.crc32)  # every row brings the same font


@lru_cache(maxsize=256)
def _file_checksum(path: str, version: object) -> int:
    return zlib.crc32(files.read_bytes(path))


def _plain(value: Any) -> object:
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, int | float):
        return repr(value).removesuffix(".0")
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Mapping):
        return sorted((str(key), (_file if key in ("font", "region") else _plain)(item)) for key, item in value.items())
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Span):
        return _plain([value.text, value.direction, value.bidi, value.style])
    if isinstance(value, Inline):
        return _plain([zlib.crc32(value.image.tobytes()), value.width, value.height, value.descent])
    if isinstance(value, Image.Image | np.ndarray):
        return _plain([zlib.crc32(value.tobytes()), np.asarray(value).shape])
    if isinstance(value, Font):
        return _plain([value.family, value.style, value.variations])
    if hasattr(value, "layout_options"):
        return _plain(value.layout_options)
    if is_pillow_font(value):
        return _plain([value.getname(), value.size])
    if isinstance(value, Shadow | Tailoring):  # what is left at its default does not count, so fields may be added
        given = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
        return _plain({name: own for name, own in given.items() if own != getattr(type(value)(), name)})
    return str(value)
