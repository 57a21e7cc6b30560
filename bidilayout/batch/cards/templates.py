"""Reading and checking a template: a TOML file that names a design or a size, and the boxes to put on it.

Every mistake that can be found without a row is reported here, with its box and its key. Most values are nevertheless
stored as they are written. Their meaning may depend on the row: through a range, or through the row's design.
"""

import contextlib
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ...block.anchors import anchor_point
from ...block.building import build_block
from ...block.painting import build_drawing
from ...page.builders import FITS, anchored_view
from ...page.output_settings import POINTS_PER_INCH, output_settings_of
from ...page.paper import paper_size
from ...page.source_images import SourceImage, check_decodes
from ...readers.cell_values import option_from_cell
from ...readers.encodings import decode
from ...readers.option_table import IMAGE_OPTIONS
from ...readers.random_ranges import extreme_values, has_range
from ...readers.table_model import normalize_name
from ...readers.value_parsers import parse_page_size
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
from ...typefaces.font import split_scale_suffix
from ..row_reader import ROW_OPTIONS
from ..titles import check_title
from .designs import Design, load_design
from .patterns import ROW_NUMBER, columns_in, fill_plain_pattern

BOX_KINDS = ("picture", "qr", "text")
WHOLE_CARD_OPTIONS = ("mode", "dpi", "bleed")  # A box cannot set these.
_TOP_KEYS = ["image", "index", "title", *BOX_KINDS, *ROW_OPTIONS]
_TEXT_KEYS = ["text", "at", "anchor", "markup", *ROW_OPTIONS]
_PICTURE_KEYS = ["file", "at", "size", "anchor", "fit", "radius", "angle"]
_QR_KEYS = ["text", "at", "size", "anchor", "color", "background"]
_OPTIONS_WITHOUT_LENGTHS = ("font", "region", "ellipsis")
_MAX_TEMPLATE_BYTES = 1 << 20
_BACKSLASH_ADVICE = "Write a path with / or in 'single quotes'"
# An option's value that comes from a cell. Matches "{ink}". Does not match the JSON '{"codes": true}'.
_COLUMN_REFERENCE = re.compile(r"\{(?P<column>[^{}\"]+)\}")
# Matches "12pt" and "0.5 in". Does not match "12px" or "3 inches".
_PAPER_LENGTH = re.compile(r"(?i)(?<![\d.])(?P<number>\d{1,12}(?:\.\d{1,12})?|\.\d{1,12}) ?(?P<unit>pt|mm|cm|in)\b")


class TextBox(NamedTuple):
    """A [[text]] of a template."""

    name: str  # such as "[[text]] 2"
    pattern: Text
    at: str  # its position, as text for `parse_point`
    anchor: str | None
    options: dict[str, Any]  # as they are written
    option_columns: dict[str, str]  # for each option whose value is a cell, the column


class GraphicBox(NamedTuple):
    """A [[picture]] or a [[qr]] of a template."""

    name: str
    pattern: str  # for the picture's path, or for the code's text
    at: str
    size: str | None
    options: dict[str, Any]  # the other keys, which are fields of `FilledPicture` or `FilledCode`


class Template(NamedTuple):
    path: str
    design: Design | None  # None if cells choose the design of each row
    image_pattern: str  # the key "image", as it is written
    page_index: int  # the key "index": the page of a design that is a PDF
    options: dict[str, Any]  # the other keys at the top, as they are written
    boxes: list[TextBox]
    pictures: list[GraphicBox]
    codes: list[GraphicBox]
    required_columns: dict[str, Message]  # each column that it uses, with a description of its first use
    title: str | None = None  # the pattern for the title of a PDF


class _Location(NamedTuple):
    """The top of a template, or one of its boxes. Errors use it to say where a mistake is."""

    label: str  # such as "the template 'card.toml'"
    path: str
    box: str = ""  # such as "[[text]] 2"

    @property
    def folder(self) -> str:
        return os.path.dirname(self.path)

    def describe(self, key: str) -> str:
        return ", ".join(filter(None, [self.label, self.box, f"key {key!r}"]))

    @contextlib.contextmanager
    def checking(self, key: str) -> Iterator[None]:
        """Name this location and the key in any error. Warnings are dropped, since the rows will give them."""
        try:
            with collecting_warnings():
                yield
        except Error as error:
            located = with_context(error, f"{self.describe(key)}: ", box=self.box or None, path=self.path)
            located.key = key  # The error may have named a part of the value, such as a shadow's blur.
            raise located from None


# Lengths on paper


def convert_paper_lengths(name: str, value: Any, dpi: float | None) -> Any:
    """Convert lengths such as "3mm" in an option's written value to the pixels of an image with this resolution."""
    if not dpi or name in _OPTIONS_WITHOUT_LENGTHS:
        return value
    if isinstance(value, list | tuple):
        return [convert_paper_lengths(name, item, dpi) for item in value]
    if not isinstance(value, str):
        return value
    pixels_per_point = dpi / POINTS_PER_INCH

    def to_pixels(match: re.Match[str]) -> str:
        points = float(match["number"]) * validate.UNITS[match["unit"].lower()]
        return f"{points * pixels_per_point:.4f}px"

    return _PAPER_LENGTH.sub(to_pixels, value)


def has_paper_lengths(template: Template, defaults: Mapping[str, Any]) -> bool:
    """Return whether a key of the template, or a default of the batch, has a unit such as mm."""
    tables = [defaults, *(box.options | {"at": box.at} for box in template.boxes)]
    tables += [{"at": box.at, "size": box.size} for box in (*template.pictures, *template.codes)]
    # Only a value with such a unit depends on the resolution.
    return any(
        convert_paper_lengths(name, value, dpi=1) != convert_paper_lengths(name, value, dpi=2)
        for table in tables
        for name, value in table.items()
        if isinstance(value, str | list | tuple)
    )


# The whole template


def read_template(path: str) -> Template:
    """Read, parse and check a template's file."""
    data = files.read_bytes(path, _MAX_TEMPLATE_BYTES + 1, "read the template")
    return parse_template(decode_template(data, path), path, f"the template {quoted(path)}")


def decode_template(data: bytes, path: str) -> str:
    """Return the text of a template's file. Raise an error if it is too large, or is not text."""
    label = f"the template {quoted(path)}"
    if len(data) > _MAX_TEMPLATE_BYTES:
        raise LimitError(
            f"{label} is too large to be one; a template is a TOML file that names its design",
            code="template-too-large",
            path=path,
            details={"limit": _MAX_TEMPLATE_BYTES},
        )
    with problems_in(path=path):
        return decode(data, label, None, advice="save it as UTF-8")


def parse_template(text: str, path: str, label: str, may_be_empty: bool = False) -> Template:
    """Parse and check a template's text. `label` names it in messages. With `may_be_empty`, it needs no box."""
    top = _Location(label, path)
    keys = _normalize_keys(_parse_toml(text, top), top, _TOP_KEYS)
    tables = {kind: _locate_boxes(keys.pop(kind, []), top, kind) for kind in BOX_KINDS}
    image = keys.pop("image", None)
    size = keys.pop("size", None)
    if (image is None) == (size is None):
        raise InvalidValueError(
            f"{label} needs either the key 'image', or 'size' as [width, height]. A font's size goes under [[text]].",
            code="template-needs-image-or-size",
            key="image" if size is None else "size",
            path=path,
        )
    with top.checking("index"):
        page_index = validate.integer("index", keys.pop("index", 0))
    with top.checking("size" if image is None else "image"):
        design = _blank_design(size) if image is None else _load_if_fixed(_check_path("image", image), top, page_index)
    with top.checking("title"):
        title = check_title(keys.pop("title")) if "title" in keys else None
    options = {name: _check_option(name, value, top) for name, value in keys.items()}

    # If each row has another design, positions are checked against a stand-in.
    checked_design = design or _blank_design((1, 1))
    template = Template(
        path=path,
        design=design,
        image_pattern=image or "",
        page_index=page_index,
        options=options,
        boxes=[_parse_text_box(table, location, checked_design, options) for location, table in tables["text"]],
        pictures=[_parse_picture(table, location, checked_design) for location, table in tables["picture"]],
        codes=[_parse_qr_code(table, location, checked_design) for location, table in tables["qr"]],
        required_columns={},
        title=title,
    )
    template = template._replace(required_columns=_find_required_columns(template, top))
    if not (template.boxes or template.pictures or template.codes or may_be_empty):
        with top.checking("text"):
            raise InvalidValueError(
                "each box of text starts with a line [[text]], and one is needed", code="template-has-no-box"
            )
    return template


def _parse_toml(text: str, top: _Location) -> dict[str, Any]:
    try:
        return tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (ValueError, RecursionError) as error:
        reason = str(error)
    # Before Python 3.14, tomllib gives the cause and the position only in its message.
    # The first pattern matches "Unescaped '\' in a string" and "Invalid hex value". It does not match "Invalid value".
    has_backslash = "\\" in text and bool(re.search("scape|hex value|Unicode", reason))
    line_match = re.search(r"at line (\d+)", reason)
    advice = f". {_BACKSLASH_ADVICE}" if has_backslash else ""
    raise InvalidValueError(
        f"{top.label} is not valid TOML: {reason}{advice}",
        code="invalid-toml",
        path=top.path,
        details={"reason": reason, "line": int(line_match[1]) if line_match else None, "has_backslash": has_backslash},
    )


def _find_required_columns(template: Template, top: _Location) -> dict[str, Message]:
    """Return each column that the template uses, with the message that names the first key to use it."""
    required_columns = {}
    for box_name, key, column in _uses_of_columns(template):
        if column not in required_columns and not ROW_NUMBER.fullmatch(column):
            description = top._replace(box=box_name).describe(key)
            required_columns[column] = Message(
                description, code="missing-column", box=box_name or None, key=key, column=column, path=top.path
            )
    return required_columns


def _uses_of_columns(template: Template) -> Iterator[tuple[str, str, str]]:
    """Yield the box's name, the key and the column for each {column} in the template."""
    if template.design is None:
        yield from (("", "image", column) for column in columns_in(template.image_pattern))
    yield from (("", "title", column) for column in columns_in(template.title or ""))
    for box in template.boxes:
        yield from ((box.name, "text", column) for column in columns_in(box.pattern))
        yield from ((box.name, key, column) for key, column in box.option_columns.items())
    for picture in template.pictures:
        yield from ((picture.name, "file", column) for column in columns_in(picture.pattern))
    for code in template.codes:
        yield from ((code.name, "text", column) for column in columns_in(code.pattern))


def _blank_design(size: object) -> Design:
    """Return the design for the key "size", which is the name of a paper, or a width and a height."""
    sides = parse_page_size("size", size) if isinstance(size, str) else size
    is_pair = isinstance(sides, list | tuple) and len(sides) == 2
    if not is_pair and not isinstance(sides, str):
        raise validate.wrong_type("size", size, "[width, height]")
    width, height = paper_size("size", sides, validate.MAX_LENGTH, 1)
    output_settings_of({}).padded_frame(width, height).checked_for_size()
    return Design(content=None, checksum=0, size=(width, height))


def _load_if_fixed(written_path: str, location: _Location, page_index: int = 0) -> Design | None:
    """Load and check a file, or return None if cells choose it. An existing file may have braces in its name."""
    path = check_path(os.path.join(location.folder, written_path))
    if not os.path.isfile(path) and columns_in(written_path):
        return None
    design = load_design(path, page_index)
    if isinstance(design.content, SourceImage):
        check_decodes(design.content)
    return design


# Boxes


def _locate_boxes(value: object, top: _Location, kind: str) -> list[tuple[_Location, dict[str, Any]]]:
    """Return the TOML tables for the boxes of one kind, each with its location."""
    tables = [value] if isinstance(value, dict) else value
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        with top.checking(kind):
            raise InvalidValueError(f"each box of {kind} starts with a line [[{kind}]]", code="box-needs-header")
    return [(top._replace(box=f"[[{kind}]] {number}"), table) for number, table in enumerate(tables, 1)]


def _parse_text_box(table: dict[str, Any], location: _Location, design: Design, top_options: dict[str, Any]) -> TextBox:
    keys = _normalize_keys(table, location, _TEXT_KEYS)
    with location.checking("markup"):
        is_markup = validate.flag("markup", keys.pop("markup", False))
    text = _pop_required(keys, location, "text")
    with location.checking("text"):
        text = validate.text("text", text)
        pattern = markup(text) if is_markup else text
        columns_in(pattern)  # This checks the braces.
    at = _pop_position(keys, location, design)
    anchor = keys.pop("anchor", None)

    options = {}
    option_columns = {}
    for name, value in keys.items():
        if name in WHOLE_CARD_OPTIONS:
            with location.checking(name):
                raise InvalidValueError(
                    "it is for the whole card, so put it above the first [[text]]", code="key-is-for-whole-card"
                )
        if isinstance(value, str) and (reference := _COLUMN_REFERENCE.fullmatch(value)):
            option_columns[name] = normalize_name(reference["column"])
        else:
            options[name] = _check_option(name, value, location)

    if anchor is not None:
        # Which anchors are valid depends on the writing mode, so the anchor is tried on an empty text.
        with location.checking("anchor"):
            writing_mode = (top_options | options).get("writing_mode", "horizontal")
            block = build_block("", {"writing_mode": option_from_cell("writing_mode", writing_mode, location.folder)})
            anchor_point(block, build_drawing(block), anchor)
    return TextBox(location.box, pattern, at, anchor, options, option_columns)


def _parse_picture(table: dict[str, Any], location: _Location, design: Design) -> GraphicBox:
    keys = _normalize_keys(table, location, _PICTURE_KEYS)
    pattern = _pop_required(keys, location, "file")
    at = _pop_position(keys, location, design)
    with location.checking("file"):
        if not columns_in(_check_path("file", pattern)):
            _load_if_fixed(fill_plain_pattern(pattern, get_cell=str), location)  # There is no cell to get.
    size = _check_size(keys.pop("size"), location, design) if "size" in keys else None
    return GraphicBox(location.box, pattern, at, size, _check_graphic_options(keys, location))


def _parse_qr_code(table: dict[str, Any], location: _Location, design: Design) -> GraphicBox:
    keys = _normalize_keys(table, location, _QR_KEYS)
    pattern = _pop_required(keys, location, "text")
    side = _pop_required(keys, location, "size")
    at = _pop_position(keys, location, design)
    with location.checking("text"):
        columns_in(validate.text("text", pattern))  # This checks the braces.
    if isinstance(side, list):
        with location.checking("size"):
            raise InvalidValueError("a QR code is square, so give one length", code="qr-needs-one-length")
    size = _check_size([side, side], location, design)
    return GraphicBox(location.box, pattern, at, size, _check_graphic_options(keys, location))


# Keys and values


def _normalize_keys(table: Mapping[str, Any], location: _Location, allowed_keys: list[str]) -> dict[str, Any]:
    """Return the table with its keys spelled as in Python. Raise an error for an unknown or repeated key."""
    normalized = {}
    for key, value in table.items():
        name = normalize_name(key).replace("colour", "color")
        with location.checking(key):
            if name in normalized:
                raise InvalidValueError("it is given twice", code="duplicate-key")
            if name not in allowed_keys:
                raise InvalidValueError(
                    f"there is no such key here.{validate.suggestion(name, allowed_keys)}",
                    code="unknown-key",
                    details={"suggestions": validate.nearest_words(name, allowed_keys)},
                )
        normalized[name] = value
    return normalized


def _pop_required(keys: dict[str, Any], location: _Location, key: str) -> Any:
    if key not in keys:
        with location.checking(key):
            raise InvalidValueError("it is missing", code="missing-key")
    return keys.pop(key)


def _pop_position(keys: dict[str, Any], location: _Location, design: Design) -> str:
    """Remove and check the key "at", and return it as text."""
    with location.checking("at"):
        at = _pair_to_text("at", keys.pop("at", [0, 0]))
        for coordinate in design.parse_point(at, design.dpi):
            validate.number("at", coordinate)
    return at


def _check_size(value: object, location: _Location, design: Design) -> str:
    """Check the width and the height of a picture or a QR code, and return them as text."""
    with location.checking("size"):
        size = _pair_to_text("size", value)
        for side in design.parse_point(size, design.dpi, "size"):
            validate.positive("size", side, validate.MAX_LENGTH)
    return size


def _pair_to_text(name: str, value: object) -> str:
    """Convert a list such as [10, "50%"] to text that `parse_point` can read. A string is returned unchanged."""
    if isinstance(value, str):
        return value
    if not isinstance(value, list) or len(value) != 2:
        raise validate.wrong_type(name, value, "[x, y]" if name == "at" else "[width, height]")
    return ";".join(item if isinstance(item, str) else f"{validate.number(name, item):f}" for item in value)


def _check_path(name: str, value: object) -> str:
    r"""Check that a path has no control character. In double quotes, TOML makes a tab of the \t in a\times.ttf."""
    path = validate.text(name, value)
    if re.search("[\b\t\n\f\r\x1b]", path):
        raise InvalidValueError(
            f"{validate.short_repr(path)} has a backslash that was read as an escape. {_BACKSLASH_ADVICE}",
            code="backslash-in-path",
            details={"value": path},
        )
    return path


def _check_graphic_options(keys: dict[str, Any], location: _Location) -> dict[str, Any]:
    """Check the remaining keys of a picture or a QR code, and return their parsed values."""
    options = {}
    for name, value in keys.items():
        with location.checking(name):
            options[name] = _check_graphic_option(name, value)
    return options


def _check_graphic_option(name: str, value: Any) -> Any:
    if name == "anchor":
        anchored_view((1, 1), (0, 0), value)  # This raises an error for an invalid anchor.
        return value
    if name == "fit":
        return validate.choice(name, value, FITS)
    if name == "radius":  # It stays as it is written, because its pixels depend on the design's resolution.
        length = validate.length(name, value, 0)
        return value if length else length
    parsed = option_from_cell(name, value, folder="")
    if name == "angle":
        return validate.number(name, parsed)
    if name == "background" and not parsed:
        return parsed
    return parse_color(name, parsed)


def _check_option(name: str, value: Any, location: _Location) -> Any:
    """Check an option of `render`. Return it as it is written, except that the paths of files are completed."""
    with location.checking(name):
        if name == "font":
            fonts = [_check_path(name, font) for font in (value if isinstance(value, list) else [value])]
            value = [_find_font(font, location.folder) for font in fonts]
        if name == "region" and isinstance(value, str) and value != ELLIPSE:
            value = os.path.abspath(os.path.join(location.folder, _check_path(name, value)))
        parsed = option_from_cell(name, value, location.folder)
        possible_values = extreme_values(name, parsed) if has_range(name, parsed) else (parsed,)
        for possible_value in possible_values:
            _check_option_value(name, possible_value)
    return value


def _find_font(font: str, folder: str) -> str:
    """Return the path of a font file in the template's folder. If there is none, return the name unchanged."""
    path = check_path(os.path.join(folder, font))
    file_path, _ = split_scale_suffix(path)
    return path if os.path.isfile(file_path) else font


def _check_option_value(name: str, value: Any) -> None:
    if name in ("bleed", "inset"):
        validate.length(name, value, 0)
    elif name in IMAGE_OPTIONS:
        output_settings_of({name: value})
    elif name == "region":  # Each option is checked alone, but an ellipse is only valid in a box.
        resolve_options({name: value, "width": 1, "height": 1})
    else:
        resolve_options({name: value})
