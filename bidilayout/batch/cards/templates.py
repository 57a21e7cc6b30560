"""A template: a TOML file that names a design or a size, and the boxes to put on it."""

import contextlib
import os
import re
import tomllib
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from ...api.functions import block_of
from ...block.anchors import anchor_point
from ...block.painting import drawing_of
from ...page.canvas import POINTS_PER_INCH, canvas_of
from ...page.making import FITS, anchored
from ...page.paper import paper_size
from ...page.pictures import Picture, check_decodes
from ...readers import values
from ...readers.cells import option_of
from ...readers.encodings import decode
from ...readers.options import IMAGE_OPTIONS, TEXT_OPTIONS
from ...readers.ranges import has_range, picked
from ...readers.rows import plain_name
from ...request.colors import rgba
from ...request.content import Text
from ...request.markup import markup
from ...request.options import resolve_options
from ...request.regions import ELLIPSE
from ...support import files, validate
from ...support.confinement import check_path
from ...support.errors import Error, InvalidValueError, collecting_warnings
from ...support.escaping import quoted
from .files import Design, design_of
from .patterns import ROW_NUMBER, columns_in, plainly_filled

OPTIONS = TEXT_OPTIONS | IMAGE_OPTIONS
OF_THE_CARD = ("mode", "dpi")  # no box has its own
_BACKSLASHES = "Write a path with / or in 'single quotes'"
KINDS = ("picture", "qr", "text")
_ANY_BOX = {"region": {"width": 1, "height": 1}}  # an option is checked alone, but an ellipse needs these
_MOST_BYTES = 1 << 20
_FROM_COLUMN = re.compile(r"\{([^{}\"]+)\}")
_ON_PAPER = re.compile(r"(?i)(?<![\d.])(\d{1,12}(?:\.\d{1,12})?|\.\d{1,12}) ?(pt|mm|cm|in)\b")


class TextBox(NamedTuple):
    key: str  # where it stands, for messages
    pattern: Text
    at: str
    anchor: str | None
    options: dict[str, Any]  # as they are written
    from_columns: dict[str, str]  # options whose values are cells


class OtherBox(NamedTuple):
    """Of a picture or a QR code. The pattern is that of its file, or of its text."""

    key: str
    pattern: str
    at: str
    size: str | None
    options: dict[str, Any]


class Template(NamedTuple):
    path: str
    design: Design | None  # None where each row names its own
    image: str  # as it is written
    page: int
    options: dict[str, Any]
    boxes: list[TextBox]
    pictures: list[OtherBox]
    codes: list[OtherBox]
    fields: dict[str, str]  # the columns that it needs, each with the first key that names it


def has_lengths_on_paper(template: Template) -> bool:
    written = [template.options, *(box.options | {"at": box.at} for box in template.boxes)]
    written += [{"at": box.at, "size": box.size} for box in (*template.pictures, *template.codes)]
    return any(
        in_picture_pixels(name, own, 1) != in_picture_pixels(name, own, 2) for o in written for name, own in o.items()
    )


def in_picture_pixels(name: str, value: Any, dpi: float | None) -> Any:
    """On a picture with a resolution, a length on paper goes by that."""
    if not dpi or name in ("font", "region", "ellipsis"):
        return value
    if isinstance(value, list | tuple):
        return [in_picture_pixels(name, item, dpi) for item in value]
    if not isinstance(value, str):
        return value
    zoom = dpi / POINTS_PER_INCH
    return _ON_PAPER.sub(lambda found: f"{float(found[1]) * validate.UNITS[found[2].lower()] * zoom:.4f}px", value)


def read_template(path: str) -> Template:
    """Every mistake that can be seen without a row is reported here, with its key."""
    data = files.read_bytes(path, _MOST_BYTES + 1, "read the template")
    return template_of(text_of_template(data, path), path, f"the template {quoted(path)}")


def text_of_template(data: bytes, path: str) -> str:
    label = f"the template {quoted(path)}"
    if len(data) > _MOST_BYTES:
        raise InvalidValueError(f"{label} is too large to be one; a template is a TOML file that names its picture")
    return decode(data, label, None)


def template_of(text: str, path: str, label: str, may_be_empty: bool = False) -> Template:
    try:
        document = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (ValueError, RecursionError) as error:
        hint = f". {_BACKSLASHES}" if "\\" in text and re.search("scape|hex value|Unicode", str(error)) else ""
        raise InvalidValueError(f"{label} is not valid TOML: {error}{hint}") from None
    template = _template(path, label, document)
    if not (template.boxes or template.pictures or template.codes or may_be_empty):
        raise InvalidValueError(f"{label}, key 'text': each box of text starts with a line [[text]], and one is needed")
    return template


@contextlib.contextmanager
def _at(label: str, key: str) -> Iterator[None]:
    try:
        with collecting_warnings():  # the rows will give them
            yield
    except Error as error:
        raise type(error)(f"{label}, key {key!r}: {error}") from None


def _template(path: str, label: str, document: dict[str, Any]) -> Template:
    folder, given = os.path.dirname(path), _named(document, label, ["image", "index", *KINDS, *OPTIONS])
    tables = {kind: _tables(given.pop(kind, []), label, kind) for kind in KINDS}
    image, size = given.pop("image", None), given.pop("size", None)
    if (image is None) == (size is None):
        raise InvalidValueError(
            f"{label} needs either the key 'image', or 'size' as [width, height]. A font's size goes under [[text]]."
        )
    with _at(label, "index"):
        index = validate.integer("index", given.pop("index", 0))
    with _at(label, "size" if image is None else "image"):
        design = _blank(size) if image is None else _fixed_design(_path("image", image), folder, index)
    options = {name: _checked(name, value, label, folder) for name, value in given.items()}
    frame = design or _blank((1, 1))
    boxes = [_box(table, key, folder, frame, options) for key, table in tables["text"]]
    pictures = [_picture(table, key, folder, frame) for key, table in tables["picture"]]
    codes = [_code(table, key, frame) for key, table in tables["qr"]]
    needs = [] if design else [(label, "image", column) for column in columns_in(image)]
    for box in boxes:
        needs += [(box.key, "text", column) for column in columns_in(box.pattern)]
        needs += [(box.key, key, column) for key, column in box.from_columns.items()]
    for key, others in (("file", pictures), ("text", codes)):
        needs += [(other.key, key, column) for other in others for column in columns_in(other.pattern)]
    fields: dict[str, str] = {}
    for place, key, column in needs:
        if not ROW_NUMBER.fullmatch(column):
            fields.setdefault(column, f"{place}, key {key!r}")
    return Template(path, design, image or "", index, options, boxes, pictures, codes, fields)


def _tables(given: object, label: str, kind: str) -> list[tuple[str, dict[str, Any]]]:
    """Each with where it stands."""
    tables = [given] if isinstance(given, dict) else given
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise InvalidValueError(f"{label}, key {kind!r}: each box of {kind} starts with a line [[{kind}]]")
    return [(f"{label}, [[{kind}]] {number}", table) for number, table in enumerate(tables, 1)]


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


def _blank(size: object) -> Design:
    sides = values.page_size("size", size) if isinstance(size, str) else size
    if not isinstance(sides, str) and (not isinstance(sides, list | tuple) or len(sides) != 2):
        raise validate.wrong_type("size", size, "[width, height]")
    width, height = paper_size("size", sides, validate.MAX_LENGTH, 1)
    canvas_of({}).padded(width, height).checked()
    return Design(None, 0, (width, height))


def _fixed_design(written: str, folder: str, index: int = 0) -> Design | None:
    """None if cells choose it. A file may have braces in its name."""
    if not os.path.isfile(path := check_path(os.path.join(folder, written))) and columns_in(written):
        return None
    design = design_of(path, index)
    if isinstance(design.ground, Picture):
        check_decodes(design.ground)
    return design


def _required(given: dict[str, Any], key: str, name: str) -> Any:
    with _at(key, name):
        if name not in given:
            raise InvalidValueError("it is missing")
    return given.pop(name)


def _place(given: dict[str, Any], key: str, design: Design) -> str:
    with _at(key, "at"):
        at = _point(given.pop("at", [0, 0]))
        for coordinate in design.point(at, design.dpi):
            validate.number("at", coordinate)
    return at


def _size(written: object, key: str, design: Design) -> str:
    with _at(key, "size"):
        size = _point(written, "size")
        for side in design.point(size, design.dpi, "size"):
            validate.positive("size", side, validate.MAX_LENGTH)
    return size


def _others(given: dict[str, Any], key: str) -> dict[str, Any]:
    """The keys of a picture or a QR code that are left. A radius stays as it is written."""
    checks: dict[str, Callable[[str, Any], object]] = {
        "anchor": lambda _, anchor: anchored((1, 1), (0, 0), anchor) and anchor,
        "fit": lambda name, fit: validate.choice(name, fit, FITS),
        "radius": lambda name, radius: validate.length(name, radius, 0) and radius,
        "angle": lambda name, angle: validate.number(name, option_of(name, angle, "")),
        "color": lambda name, color: rgba(name, option_of(name, color, "")),
        "background": lambda name, color: (own := option_of(name, color, "")) and rgba(name, own),
    }
    for name, value in given.items():
        with _at(key, name):
            given[name] = checks[name](name, value)
    return given


def _picture(table: dict[str, Any], key: str, folder: str, design: Design) -> OtherBox:
    given = _named(table, key, ["file", "at", "size", "anchor", "fit", "radius", "angle"])
    file, at = _required(given, key, "file"), _place(given, key, design)
    with _at(key, "file"):
        if not columns_in(_path("file", file)):
            _fixed_design(plainly_filled(file, str), folder)
    size = _size(given.pop("size"), key, design) if "size" in given else None
    return OtherBox(key, file, at, size, _others(given, key))


def _code(table: dict[str, Any], key: str, design: Design) -> OtherBox:
    given = _named(table, key, ["text", "at", "size", "anchor", "color", "background"])
    text, side, at = _required(given, key, "text"), _required(given, key, "size"), _place(given, key, design)
    with _at(key, "text"):
        columns_in(validate.text("text", text))
    if isinstance(side, list):
        raise InvalidValueError(f"{key}, key 'size': a QR code is square, so give one length")
    return OtherBox(key, text, at, _size([side, side], key, design), _others(given, key))


def _box(table: dict[str, Any], key: str, folder: str, design: Design, inherited: dict[str, Any]) -> TextBox:
    given = _named(table, key, ["text", "at", "anchor", "markup", *OPTIONS])
    with _at(key, "markup"):
        is_markup = validate.flag("markup", given.pop("markup", False))
    source = _required(given, key, "text")
    with _at(key, "text"):
        source = validate.text("text", source)
        columns_in(pattern := markup(source) if is_markup else source)
    at = _place(given, key, design)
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


def _point(at: object, name: str = "at") -> str:
    if isinstance(at, str):
        return at
    if not isinstance(at, list) or len(at) != 2:
        raise validate.wrong_type(name, at, "[x, y]" if name == "at" else "[width, height]")
    return ";".join(part if isinstance(part, str) else f"{validate.number(name, part):f}" for part in at)


def _checked(name: str, value: Any, label: str, folder: str) -> Any:
    """The value as it is written, but for fonts and masks, which are looked for beside the template first."""
    with _at(label, name):
        if name == "font":
            fonts = [_path(name, font) for font in (value if isinstance(value, list) else [value])]
            value = [
                beside if os.path.isfile(beside := check_path(os.path.join(folder, font))) else font for font in fonts
            ]
        if name == "region" and isinstance(value, str) and value != ELLIPSE:
            value = os.path.abspath(os.path.join(folder, _path(name, value)))
        option = option_of(name, value, folder)
        ends = [picked(name, option, lambda: 0), picked(name, option, lambda: 1)] if has_range(name, option) else None
        for own in ends or [option]:
            (canvas_of if name in IMAGE_OPTIONS else resolve_options)({name: own} | _ANY_BOX.get(name, {}))
    return value
