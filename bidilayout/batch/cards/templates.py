"""A template: a TOML file that names a picture or a size, and the boxes of text to put on it."""

import contextlib
import io
import os
import re
import tomllib
import zlib
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from PIL import Image, UnidentifiedImageError

from ...api.functions import block_of
from ...block.anchors import anchor_point
from ...block.painting import drawing_of
from ...page.canvas import POINTS_PER_INCH, canvas_of
from ...readers import placing, values
from ...readers.cells import option_of
from ...readers.encodings import decode
from ...readers.options import IMAGE_OPTIONS, TEXT_OPTIONS
from ...readers.ranges import has_range, picked
from ...readers.rows import plain_name
from ...request.content import Text
from ...request.markup import markup
from ...request.options import resolve_options
from ...support import files, validate
from ...support.errors import Error, FileError, InvalidValueError, collecting_warnings
from ...support.escaping import quoted
from ...support.pictures import DAMAGED, as_shown
from .patterns import columns_in

OPTIONS = TEXT_OPTIONS | IMAGE_OPTIONS
OF_THE_CARD = ("mode", "dpi")  # no box has its own
_BACKSLASHES = "Write a path with / or in 'single quotes'"
_MOST_BYTES = 1 << 20
_FROM_COLUMN = re.compile(r"\{([^{}\"]+)\}")
_ON_PAPER = re.compile(r"(?i)(?<![\d.])(\d{1,12}(?:\.\d{1,12})?|\.\d{1,12}) ?(pt|mm|cm|in)\b")


class Backdrop(NamedTuple):
    """The file of a picture; or none, and a size in pixels of the layout."""

    data: bytes
    checksum: int
    size: tuple[float, float]
    dpi: float | None = None
    path: str = ""

    def point(self, written: str, dpi: float | None) -> tuple[float, float]:
        return placing.point("at", written, [round(side) for side in self.size], (dpi, dpi) if dpi else None)


class TextBox(NamedTuple):
    key: str  # where it stands, for messages
    pattern: Text
    at: str
    anchor: str | None
    options: dict[str, Any]  # as they are written
    from_columns: dict[str, str]  # options whose values are cells


class Template(NamedTuple):
    path: str
    backdrop: Backdrop
    options: dict[str, Any]
    boxes: list[TextBox]
    fields: dict[str, str]  # the columns that it needs, each with the first key that names it


@lru_cache(maxsize=2)
def decoded(data: bytes) -> Image.Image:
    """Once in each process. The image is shared, so it must be copied before it is drawn on."""
    return as_shown(Image.open(io.BytesIO(data)))


def has_lengths_on_paper(template: Template) -> bool:
    written = [template.options, *(box.options | {"at": box.at} for box in template.boxes)]
    return any(
        in_picture_pixels(name, own, 1) != in_picture_pixels(name, own, 2) for o in written for name, own in o.items()
    )


def in_picture_pixels(name: str, value: Any, dpi: float | None) -> Any:
    """On a picture with a resolution, a length on paper goes by that."""
    if not dpi or name in ("font", "ellipsis"):
        return value
    if isinstance(value, list | tuple):
        return [in_picture_pixels(name, item, dpi) for item in value]
    if not isinstance(value, str):
        return value
    zoom = dpi / POINTS_PER_INCH
    return _ON_PAPER.sub(lambda found: f"{float(found[1]) * validate.UNITS[found[2].lower()] * zoom:.4f}px", value)


def read_template(path: str) -> Template:
    """Every mistake that can be seen without a row is reported here, with its key."""
    label, data = f"the template {quoted(path)}", files.read_bytes(path, _MOST_BYTES + 1, "read the template")
    if len(data) > _MOST_BYTES:
        raise InvalidValueError(f"{label} is too large to be one; a template is a TOML file that names its picture")
    text = decode(data, label, None)
    try:
        document = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (ValueError, RecursionError) as error:
        hint = f". {_BACKSLASHES}" if "\\" in text and re.search("scape|hex value|Unicode", str(error)) else ""
        raise InvalidValueError(f"{label} is not valid TOML: {error}{hint}") from None
    return _template(path, label, document)


@contextlib.contextmanager
def _at(label: str, key: str) -> Iterator[None]:
    try:
        with collecting_warnings():  # the rows will give them
            yield
    except Error as error:
        raise type(error)(f"{label}, key {key!r}: {error}") from None


def _template(path: str, label: str, document: dict[str, Any]) -> Template:
    folder, given = os.path.dirname(path), _named(document, label, ["image", "text", *OPTIONS])
    tables, image, size = given.pop("text", None), given.pop("image", None), given.pop("size", None)
    if (image is None) == (size is None):
        raise InvalidValueError(
            f"{label} needs either the key 'image', or 'size' as [width, height]. A font's size goes under [[text]]."
        )
    with _at(label, "size" if image is None else "image"):
        backdrop = _blank(size) if image is None else _picture(os.path.join(folder, _path("image", image)))
    tables = [tables] if isinstance(tables, dict) else tables
    if not tables or not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise InvalidValueError(f"{label}, key 'text': each box of text starts with a line [[text]], and one is needed")
    options = {name: _checked(name, value, label, folder) for name, value in given.items()}
    boxes, fields = [], dict[str, str]()
    for number, table in enumerate(tables, 1):
        boxes.append(box := _box(table, f"{label}, [[text]] {number}", folder, backdrop, options))
        for key, column in [*(("text", column) for column in columns_in(box.pattern)), *box.from_columns.items()]:
            fields.setdefault(column, f"{box.key}, key {key!r}")
    return Template(path, backdrop, options, boxes, fields)


def _named(table: Mapping[str, Any], label: str, known: list[str]) -> dict[str, Any]:
    """Keys may be spelled as flags and columns are."""
    named = {}
    for key, value in table.items():
        name = plain_name(key).replace("colour", "color")
        with _at(label, key):
            if name in named:
                raise InvalidValueError("it is given twice")
            if name not in known:
                raise InvalidValueError(f"there is no such key here.{validate.suggestion(name, known)}")
        named[name] = value
    return named


def _path(name: str, value: object) -> str:
    """In double quotes, TOML makes a tab of the \\t in fonts\\times.ttf."""
    if re.search("[\b\t\n\f\r\x1b]", path := validate.text(name, value)):
        raise InvalidValueError(f"{validate.shown(path)} has a backslash that was read as an escape. {_BACKSLASHES}")
    return path


def _blank(size: object) -> Backdrop:
    sides = values.page_size("size", size) if isinstance(size, str) else size
    if not isinstance(sides, list | tuple) or len(sides) != 2:
        raise validate.wrong_type("size", size, "[width, height]")
    width, height = (validate.length("size", side, 1) for side in sides)
    canvas_of({}).padded(width, height).checked()
    return Backdrop(b"", 0, (width, height))


def _picture(path: str) -> Backdrop:
    data = files.read_bytes(path, action="read the picture")
    try:
        image = decoded(data)
    except UnidentifiedImageError:
        raise FileError(f"{quoted(path)} is no picture in a format that Pillow reads, such as PNG or JPEG") from None
    except DAMAGED as error:
        raise files.file_error("read the picture", path, error) from None
    # PNG counts dots to the metre, so 300 comes back as 299.9994.
    known = round(float(image.info["dpi"][0]), 1) if "dpi" in image.info else None
    return Backdrop(data, zlib.crc32(data), image.size, known, path)


def _box(table: dict[str, Any], key: str, folder: str, backdrop: Backdrop, inherited: dict[str, Any]) -> TextBox:
    given = _named(table, key, ["text", "at", "anchor", "markup", *OPTIONS])
    with _at(key, "markup"):
        is_markup = validate.flag("markup", given.pop("markup", False))
    with _at(key, "text"):
        if "text" not in given:
            raise InvalidValueError("it is missing")
        source = validate.text("text", given.pop("text"))
        columns_in(pattern := markup(source) if is_markup else source)
    with _at(key, "at"):
        at = _point(given.pop("at", [0, 0]))
        for coordinate in backdrop.point(at, backdrop.dpi):
            validate.number("at", coordinate)
    anchor, options, from_columns = given.pop("anchor", None), {}, {}
    for name, value in given.items():
        if name in OF_THE_CARD:
            raise InvalidValueError(
                f"{key}, key {name!r}: it is for the whole card, so put it above the first [[text]]"
            )
        if isinstance(value, str) and (column := _FROM_COLUMN.fullmatch(value)):
            from_columns[name] = plain_name(column[1])
        else:
            options[name] = _checked(name, value, key, folder)
    if anchor is not None:
        with _at(key, "anchor"):
            mode = (inherited | options).get("writing_mode", "horizontal")
            block = block_of("", {"writing_mode": option_of("writing_mode", mode, folder)})
            anchor_point(block, drawing_of(block), anchor)
    return TextBox(key, pattern, at, anchor, options, from_columns)


def _point(at: object) -> str:
    if isinstance(at, str):
        return at
    if not isinstance(at, list) or len(at) != 2:
        raise validate.wrong_type("at", at, "[x, y]")
    return ";".join(part if isinstance(part, str) else f"{validate.number('at', part):f}" for part in at)


def _checked(name: str, value: Any, label: str, folder: str) -> Any:
    """The value as it is written, but for fonts, which are looked for beside the template first."""
    with _at(label, name):
        if name == "font":
            fonts = [_path(name, font) for font in (value if isinstance(value, list) else [value])]
            value = [beside if os.path.isfile(beside := os.path.join(folder, font)) else font for font in fonts]
        option = option_of(name, value, folder)
        ends = [picked(name, option, lambda: 0), picked(name, option, lambda: 1)] if has_range(name, option) else None
        for own in ends or [option]:
            (canvas_of if name in IMAGE_OPTIONS else resolve_options)({name: own})
    return value
