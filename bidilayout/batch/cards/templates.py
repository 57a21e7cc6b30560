"""A template: a TOML file that names a design or a size, and the boxes to put on it."""

import contextlib
import os
import re
import tomllib
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from ...block.anchors import anchor_point
from ...block.building import build_block
from ...block.painting import build_drawing
from ...page.builders import FITS, anchored_view
from ...page.output_settings import POINTS_PER_INCH, output_settings_of
from ...page.paper import paper_size
from ...page.source_images import SourceImage, check_decodes
from ...readers import value_parsers
from ...readers.cell_values import option_from_cell
from ...readers.encodings import decode
from ...readers.option_table import DESIGN_OPTIONS, IMAGE_OPTIONS, TEXT_OPTIONS
from ...readers.random_ranges import has_range, pick_value
from ...readers.table_model import normalize_name
from ...request.colors import parse_color
from ...request.content import Text
from ...request.markup import markup
from ...request.options import resolve_options
from ...request.regions import ELLIPSE
from ...support import files, validate
from ...support.confinement import check_path
from ...support.errors import (
    Error,
    InvalidValueError,
    LimitError,
    Message,
    collecting_warnings,
    problems_in,
    with_context,
)
from ...support.escaping import quoted
from .designs import Design, design_of
from .patterns import ROW_NUMBER, columns_in, plainly_filled

OPTIONS = TEXT_OPTIONS | IMAGE_OPTIONS | DESIGN_OPTIONS
OF_THE_CARD = ("mode", "dpi", "bleed")  # no box has its own
_BACKSLASHES = "Write a path with / or in 'single quotes'"
BOX_KINDS = ("picture", "qr", "text")
_ANY_BOX = {"region": {"width": 1, "height": 1}}  # an option is checked alone, but an ellipse needs these
_MOST_BYTES = 1 << 20
_FROM_COLUMN = re.compile(r"\{([^{}\"]+)\}")
_ON_PAPER = re.compile(r"(?i)(?<![\d.])(\d{1,12}(?:\.\d{1,12})?|\.\d{1,12}) ?(pt|mm|cm|in)\b")


class Place(NamedTuple):
    """The top of a template, or one of its boxes, for errors to name."""

    label: str  # of the template, such as "the template 'card.toml'"
    path: str
    box: str = ""  # such as "[[text]] 2"

    @property
    def folder(self) -> str:
        return os.path.dirname(self.path)

    def describe(self, key: str) -> str:
        return ", ".join(filter(None, [self.label, self.box, f"key {key!r}"]))

    @contextlib.contextmanager
    def checking(self, key: str) -> Iterator[None]:
        """Name this place and the key in any error. Warnings are dropped, since the rows will give them."""
        try:
            with collecting_warnings():
                yield
        except Error as error:
            located = with_context(error, f"{self.describe(key)}: ", box=self.box or None, path=self.path)
            located.key = key  # in place of a part of its value, such as a shadow's blur
            raise located from None


class TextBox(NamedTuple):
    """A [[text]] of a template."""

    name: str  # such as "[[text]] 2"
    pattern: Text
    at: str
    anchor: str | None
    options: dict[str, Any]  # as they are written
    from_columns: dict[str, str]  # options whose values are cells


class OtherBox(NamedTuple):
    """A [[picture]] or a [[qr]]. The pattern is that of its file, or of its text."""

    name: str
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
    required_columns: dict[str, Message]  # the columns that it needs, each with the first key that names it


def has_lengths_on_paper(template: Template, defaults: Mapping[str, Any]) -> bool:
    """Return whether a key of the template, or a default of the batch, has a unit such as mm."""
    tables = [defaults, *(box.options | {"at": box.at} for box in template.boxes)]
    tables += [{"at": box.at, "size": box.size} for box in (*template.pictures, *template.codes)]
    return any(
        in_picture_pixels(name, value, 1) != in_picture_pixels(name, value, 2)
        for table in tables
        for name, value in table.items()
        if isinstance(value, str | list | tuple)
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
    """Read a template. Every mistake that can be seen without a row is reported here, with its key."""
    data = files.read_bytes(path, _MOST_BYTES + 1, "read the template")
    return parse_template(decode_template(data, path), path, f"the template {quoted(path)}")


def decode_template(data: bytes, path: str) -> str:
    label = f"the template {quoted(path)}"
    if len(data) > _MOST_BYTES:
        raise LimitError(
            f"{label} is too large to be one; a template is a TOML file that names its picture",
            code="template-too-large",
            path=path,
            details={"limit": _MOST_BYTES},
        )
    with problems_in(path=path):
        return decode(data, label, None, advice="save it as UTF-8")


def parse_template(text: str, path: str, label: str, may_be_empty: bool = False) -> Template:
    """Parse and check a template's text. `label` names it in messages."""
    top = Place(label, path)
    template = _template(_document(text, top), top)
    if not (template.boxes or template.pictures or template.codes or may_be_empty):
        with top.checking("text"):
            raise InvalidValueError(
                "each box of text starts with a line [[text]], and one is needed", code="template-has-no-box"
            )
    return template


def _document(text: str, top: Place) -> dict[str, Any]:
    try:
        return tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (ValueError, RecursionError) as error:
        reason = str(error)
    # Before Python 3.14, tomllib gives the cause and the position only in its message.
    has_backslash = "\\" in text and bool(re.search("scape|hex value|Unicode", reason))
    position = re.search(r"at line (\d+)", reason)
    raise InvalidValueError(
        f"{top.label} is not valid TOML: {reason}" + (f". {_BACKSLASHES}" if has_backslash else ""),
        code="invalid-toml",
        path=top.path,
        details={"reason": reason, "line": int(position[1]) if position else None, "has_backslash": has_backslash},
    )


def _template(document: dict[str, Any], top: Place) -> Template:
    given = _named(document, top, ["image", "index", *BOX_KINDS, *OPTIONS])
    tables = {kind: _tables(given.pop(kind, []), top, kind) for kind in BOX_KINDS}
    image = given.pop("image", None)
    size = given.pop("size", None)
    if (image is None) == (size is None):
        raise InvalidValueError(
            f"{top.label} needs either the key 'image', or 'size' as [width, height]. "
            "A font's size goes under [[text]].",
            code="template-needs-image-or-size",
            key="image" if size is None else "size",
            path=top.path,
        )
    with top.checking("index"):
        index = validate.integer("index", given.pop("index", 0))
    with top.checking("size" if image is None else "image"):
        design = _blank(size) if image is None else _fixed_design(_path("image", image), top, index)
    options = {name: _checked(name, value, top) for name, value in given.items()}
    frame = design or _blank((1, 1))
    boxes = [_box(table, place, frame, options) for place, table in tables["text"]]
    pictures = [_picture(table, place, frame) for place, table in tables["picture"]]
    codes = [_code(table, place, frame) for place, table in tables["qr"]]
    template = Template(top.path, design, image or "", index, options, boxes, pictures, codes, {})
    for box, key, column in _uses_of_columns(template):
        if column not in template.required_columns and not ROW_NUMBER.fullmatch(column):
            where = top._replace(box=box).describe(key)
            template.required_columns[column] = Message(
                where, code="missing-column", box=box or None, key=key, column=column, path=top.path
            )
    return template


def _uses_of_columns(template: Template) -> Iterator[tuple[str, str, str]]:
    """Yield the box, the key and the column of each {column} in the template."""
    if template.design is None:
        yield from (("", "image", column) for column in columns_in(template.image))
    for box in template.boxes:
        yield from ((box.name, "text", column) for column in columns_in(box.pattern))
        yield from ((box.name, key, column) for key, column in box.from_columns.items())
    for key, others in (("file", template.pictures), ("text", template.codes)):
        yield from ((other.name, key, column) for other in others for column in columns_in(other.pattern))


def _tables(given: object, top: Place, kind: str) -> list[tuple[Place, dict[str, Any]]]:
    """Return the boxes of one kind, each with its place."""
    tables = [given] if isinstance(given, dict) else given
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        with top.checking(kind):
            raise InvalidValueError(f"each box of {kind} starts with a line [[{kind}]]", code="box-needs-header")
    return [(top._replace(box=f"[[{kind}]] {number}"), table) for number, table in enumerate(tables, 1)]


def _named(table: Mapping[str, Any], place: Place, known: list[str]) -> dict[str, Any]:
    """Return the table under the options' own names. Keys may be spelled as flags and columns are."""
    named = {}
    for key, value in table.items():
        name = normalize_name(key).replace("colour", "color")
        with place.checking(key):
            if name in named:
                raise InvalidValueError("it is given twice", code="duplicate-key")
            if name not in known:
                raise InvalidValueError(
                    f"there is no such key here.{validate.suggestion(name, known)}",
                    code="unknown-key",
                    details={"suggestions": validate.nearest_words(name, known)},
                )
        named[name] = value
    return named


def _path(name: str, value: object) -> str:
    """Check a path. In double quotes, TOML makes a tab of the \\t in fonts\\times.ttf."""
    if re.search("[\b\t\n\f\r\x1b]", path := validate.text(name, value)):
        raise InvalidValueError(
            f"{validate.short_repr(path)} has a backslash that was read as an escape. {_BACKSLASHES}",
            code="backslash-in-path",
            details={"value": path},
        )
    return path


def _blank(size: object) -> Design:
    sides = value_parsers.parse_page_size("size", size) if isinstance(size, str) else size
    if not isinstance(sides, str) and (not isinstance(sides, list | tuple) or len(sides) != 2):
        raise validate.wrong_type("size", size, "[width, height]")
    width, height = paper_size("size", sides, validate.MAX_LENGTH, 1)
    output_settings_of({}).padded_frame(width, height).checked_for_size()
    return Design(None, 0, (width, height))


def _fixed_design(written: str, place: Place, index: int = 0) -> Design | None:
    """Read the file, or return None if cells choose it. A file may have braces in its name."""
    path = check_path(os.path.join(place.folder, written))
    if not os.path.isfile(path) and columns_in(written):
        return None
    design = design_of(path, index)
    if isinstance(design.ground, SourceImage):
        check_decodes(design.ground)
    return design


def _required(given: dict[str, Any], place: Place, key: str) -> Any:
    if key not in given:
        with place.checking(key):
            raise InvalidValueError("it is missing", code="missing-key")
    return given.pop(key)


def _position(given: dict[str, Any], place: Place, design: Design) -> str:
    with place.checking("at"):
        at = _point(given.pop("at", [0, 0]))
        for coordinate in design.point(at, design.dpi):
            validate.number("at", coordinate)
    return at


def _size(written: object, place: Place, design: Design) -> str:
    with place.checking("size"):
        size = _point(written, "size")
        for side in design.point(size, design.dpi, "size"):
            validate.positive("size", side, validate.MAX_LENGTH)
    return size


def _others(given: dict[str, Any], place: Place) -> dict[str, Any]:
    """Check the keys of a picture or a QR code that are left. A radius stays as it is written."""
    checks: dict[str, Callable[[str, Any], object]] = {
        "anchor": lambda _, anchor: anchored_view((1, 1), (0, 0), anchor) and anchor,
        "fit": lambda name, fit: validate.choice(name, fit, FITS),
        "radius": lambda name, radius: validate.length(name, radius, 0) and radius,
        "angle": lambda name, angle: validate.number(name, option_from_cell(name, angle, "")),
        "color": lambda name, color: parse_color(name, option_from_cell(name, color, "")),
        "background": lambda name, color: (parsed := option_from_cell(name, color, "")) and parse_color(name, parsed),
    }
    for name, value in given.items():
        with place.checking(name):
            given[name] = checks[name](name, value)
    return given


def _picture(table: dict[str, Any], place: Place, design: Design) -> OtherBox:
    given = _named(table, place, ["file", "at", "size", "anchor", "fit", "radius", "angle"])
    file = _required(given, place, "file")
    at = _position(given, place, design)
    with place.checking("file"):
        if not columns_in(_path("file", file)):
            _fixed_design(plainly_filled(file, str), place)
    size = _size(given.pop("size"), place, design) if "size" in given else None
    return OtherBox(place.box, file, at, size, _others(given, place))


def _code(table: dict[str, Any], place: Place, design: Design) -> OtherBox:
    given = _named(table, place, ["text", "at", "size", "anchor", "color", "background"])
    text = _required(given, place, "text")
    side = _required(given, place, "size")
    at = _position(given, place, design)
    with place.checking("text"):
        columns_in(validate.text("text", text))
    if isinstance(side, list):
        with place.checking("size"):
            raise InvalidValueError("a QR code is square, so give one length", code="qr-needs-one-length")
    return OtherBox(place.box, text, at, _size([side, side], place, design), _others(given, place))


def _box(table: dict[str, Any], place: Place, design: Design, inherited: dict[str, Any]) -> TextBox:
    given = _named(table, place, ["text", "at", "anchor", "markup", *OPTIONS])
    with place.checking("markup"):
        is_markup = validate.flag("markup", given.pop("markup", False))
    source = _required(given, place, "text")
    with place.checking("text"):
        source = validate.text("text", source)
        columns_in(pattern := markup(source) if is_markup else source)
    at = _position(given, place, design)
    anchor = given.pop("anchor", None)
    options = {}
    from_columns = {}
    for name, value in given.items():
        if name in OF_THE_CARD:
            with place.checking(name):
                raise InvalidValueError(
                    "it is for the whole card, so put it above the first [[text]]", code="key-is-for-whole-card"
                )
        if isinstance(value, str) and (column := _FROM_COLUMN.fullmatch(value)):
            from_columns[name] = normalize_name(column[1])
        else:
            options[name] = _checked(name, value, place)
    if anchor is not None:
        with place.checking("anchor"):
            mode = (inherited | options).get("writing_mode", "horizontal")
            block = build_block("", {"writing_mode": option_from_cell("writing_mode", mode, place.folder)})
            anchor_point(block, build_drawing(block), anchor)
    return TextBox(place.box, pattern, at, anchor, options, from_columns)


def _point(at: object, name: str = "at") -> str:
    if isinstance(at, str):
        return at
    if not isinstance(at, list) or len(at) != 2:
        raise validate.wrong_type(name, at, "[x, y]" if name == "at" else "[width, height]")
    return ";".join(part if isinstance(part, str) else f"{validate.number(name, part):f}" for part in at)


def _checked(name: str, value: Any, place: Place) -> Any:
    """Check an option, and return it as it is written. Fonts and masks are looked for beside the template first."""
    folder = place.folder
    with place.checking(name):
        if name == "font":
            fonts = [_path(name, font) for font in (value if isinstance(value, list) else [value])]
            value = [
                beside if os.path.isfile(beside := check_path(os.path.join(folder, font))) else font for font in fonts
            ]
        if name == "region" and isinstance(value, str) and value != ELLIPSE:
            value = os.path.abspath(os.path.join(folder, _path(name, value)))
        option = option_from_cell(name, value, folder)
        ends = (
            [pick_value(name, option, lambda: 0), pick_value(name, option, lambda: 1)]
            if has_range(name, option)
            else None
        )
        for end in ends or [option]:
            if name == "bleed":
                validate.length(name, end, 0)
            else:
                (output_settings_of if name in IMAGE_OPTIONS else resolve_options)({name: end} | _ANY_BOX.get(name, {}))
    return value
