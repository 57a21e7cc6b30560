"""The digest of a row: a short hash of everything that decides how the row is rendered.

Each line of metadata.jsonl has its row's digest. When a batch is resumed, an equal digest shows that the row has not
changed. Users keep these folders, so the digest of a given row must never change: neither the values that are hashed,
nor their order. A new option must add to the hashed values only when it is used.
"""

import contextlib
import dataclasses
import hashlib
import os
import zlib
from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from PIL import Image

from ..bidi import Tailoring
from ..request.content import Inline, Span
from ..request.style import Shadow
from ..support import files
from ..support.errors import FileError
from ..typefaces import Font
from ..typefaces.face import file_version
from ..typefaces.font import is_pillow_font, split_scale_suffix
from .tasks import Task

if TYPE_CHECKING:
    from .cards.card_page import FilledCard

DIGEST_PREFIX = "v1-"  # A later release may add another kind of digest, with another prefix.
_OPTIONS_THAT_NAME_FILES = ("font", "region")


def digest_of(task: Task) -> str:
    values: list[object] = [task.file_name, task.text, task.options]
    if task.split or task.labels:
        values += [task.split, task.labels]
    if task.card:
        values += _values_of_card(task.card)
    if task.title:
        values.append({"title": task.title})
    description = ascii(_canonical(values))
    return DIGEST_PREFIX + hashlib.blake2b(description.encode(), digest_size=8).hexdigest()


def _values_of_card(card: "FilledCard") -> list[object]:
    """Return all that decides how a card looks. The names of its boxes do not."""
    boxes = [[box.text, box.options, box.at, box.anchor] for box in card.boxes]
    pictures = [
        [picture.design.checksum, picture.at, picture.size, picture.anchor, picture.fit, picture.radius, picture.angle]
        for picture in card.pictures
    ]
    codes = [[code.text, code.at, code.size, code.anchor, code.color, code.background] for code in card.codes]
    return [card.design.checksum, card.design.size, card.options, boxes, *pictures, *codes]


def _canonical(value: Any) -> object:
    """Convert a value to strings and lists whose `repr` is the same in every process and every release."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, int | float):
        return repr(value).removesuffix(".0")
    if isinstance(value, list | tuple):
        return [_canonical(item) for item in value]
    if isinstance(value, Mapping):
        return sorted(
            (str(key), _canonical_file(item) if key in _OPTIONS_THAT_NAME_FILES else _canonical(item))
            for key, item in value.items()
        )
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Span):
        return _canonical([value.text, value.direction, value.bidi, value.style])
    if isinstance(value, Inline):
        return _canonical([zlib.crc32(value.image.tobytes()), value.width, value.height, value.descent])
    if isinstance(value, Image.Image | np.ndarray):
        return _canonical([zlib.crc32(value.tobytes()), np.asarray(value).shape])
    if isinstance(value, Font):
        scale = [] if value.scale == 1 else [value.scale]
        return _canonical([value.family, value.style, value.variations, *scale])
    if hasattr(value, "layout_options"):  # a font from `truetype`
        return _canonical(value.layout_options)
    if is_pillow_font(value):
        return _canonical([value.getname(), value.size])
    if isinstance(value, Shadow | Tailoring):
        return _canonical(_non_default_fields(value))
    return str(value)


def _non_default_fields(value: Shadow | Tailoring) -> dict[str, Any]:
    """Return the fields that differ from their defaults. A release can then add a field without changing digests."""
    default = type(value)()
    names = [field.name for field in dataclasses.fields(value)]
    return {name: getattr(value, name) for name in names if getattr(value, name) != getattr(default, name)}


def _canonical_file(source: Any) -> object:
    """Represent a font or a mask by a checksum of its content.

    A path would not do: it may be written in another way, or stay the same while the file changes.
    """
    if isinstance(source, list | tuple):
        return [_canonical_file(item) for item in source]
    if isinstance(source, bytes | bytearray | memoryview):
        return _checksum_of_bytes(bytes(source))
    if isinstance(source, str):
        path, scale_suffix = split_scale_suffix(source)
        if scale_suffix:
            return [_canonical_file(path), scale_suffix]
    if isinstance(source, str | os.PathLike) and os.path.isfile(source):
        with contextlib.suppress(FileError):  # The row will fail with this error when it is rendered.
            return _checksum_of_file(os.fsdecode(source), file_version(source))
    return _canonical(source)


_checksum_of_bytes = lru_cache(maxsize=8)(zlib.crc32)  # Usually every row has the same font.


@lru_cache(maxsize=256)
def _checksum_of_file(path: str, version: object) -> int:
    """Return the file's checksum. `version` is only part of the cache's key, so that a changed file is read again."""
    return zlib.crc32(files.read_bytes(path))
