"""The files that the studio works on: one folder, the template in it, a table, and what the user uploads.

The studio loses no work of the user's. An upload never replaces a file, and a template replaces one only if that file
is still as the page last saw it. For that check, the page keeps the file's *version*, which is a hash of its content.
"""

import hashlib
import io
import os
import threading
from itertools import islice
from typing import Any, NamedTuple

from ..batch.cards.templates import Template, decode_template, parse_template
from ..batch.file_names import safe_file_name
from ..batch.row_reader import KNOWN_COLUMNS, ReadingFlags, RowReader
from ..batch.tasks import Task
from ..page.builders import page_background_of_file
from ..readers.table_file import TableFile
from ..readers.table_model import ANY_COLUMN, ExpectedColumns
from ..request.options import CHOICES
from ..support import files
from ..support.confinement import check_path
from ..support.errors import Error, FileError, InvalidValueError, collecting_warnings, with_context
from ..support.escaping import quoted
from ..typefaces import Font
from ..typefaces.containers import SUFFIXES as FONT_SUFFIXES
from .answers import errors_at_field
from .template_editing import apply_edits, parse_document

DEFAULT_TEMPLATE_NAME = "card.toml"
MAX_UPLOAD_MEGABYTES = 64
MAX_UPLOAD_BYTES = MAX_UPLOAD_MEGABYTES * 1024 * 1024
_MAX_ROWS = 20_000
_MAX_SUGGESTED_FILES = 500
# A PDF counts as an image here, because it can be a design too.
_IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".webp", ".tif", ".tiff", ".gif", ".bmp", ".avif", ".heic", ".heif", ".pdf")


class _LoadedTable(NamedTuple):
    """A table's file, which is kept in memory."""

    name: str  # The path from the command line, or the name of an uploaded file.
    data: bytes
    columns: list[str]


class _CachedRows(NamedTuple):
    """The rows that were last read, and what they were read from and for."""

    table: _LoadedTable
    required_columns: list[str]
    rows: list[Task]


class Workspace:
    """The state of one run of the studio, which all requests share."""

    def __init__(self, text: str | None, template: str | None, table: str | None) -> None:
        """Start with a text, or with the path of a template, which need not exist yet. `table` is a path too."""
        self._initial_text = text
        self._starts_with_card_view = template is not None or (table is not None and text is None)
        self._template_path = os.path.abspath(template) if template else None
        self.folder, self._template_name = os.path.split(os.path.abspath(template or DEFAULT_TEMPLATE_NAME))
        if not os.path.isdir(self.folder):
            raise FileError(f"there is no folder {quoted(self.folder)} for the template")
        self.uploaded_fonts: dict[str, Font] = {}  # The Text view's fonts by file name. They stay in memory.
        self._table = None if table is None else _load_table(table, files.read_bytes(table))
        self._cached_rows: _CachedRows | None = None
        self._write_lock = threading.Lock()
        self._read_template()  # A mistake in the template is reported now, before the browser opens.

    @property
    def has_table(self) -> bool:
        return self._table is not None

    def describe(self) -> dict[str, Any]:
        """Return all that the page needs when it loads. The page calls this `session`."""
        return {
            "text": self._initial_text,
            "startsWithCardView": self._starts_with_card_view,
            "folder": self.folder,
            "choices": CHOICES,
            "maxUploadBytes": MAX_UPLOAD_BYTES,
            "files": self._list_files(),
            "table": self._describe_table(),
            "template": self._read_template(),
        }

    def _read_template(self) -> dict[str, Any]:
        """Return the template as it is on disk now, or an empty one if it has no file yet."""
        if not self._template_path or not os.path.exists(self._template_path):
            return {"name": self._template_name, "source": "", "document": {}, "version": None}
        data = files.read_bytes(self._template_path, MAX_UPLOAD_BYTES, "read the template")
        return _describe_template(self._template_name, data, version=_version_of(data))

    def _list_files(self) -> dict[str, list[str]]:
        """Return the names of the images and the fonts in the folder, which the page's fields suggest."""
        names = sorted(os.listdir(self.folder))
        images = [name for name in names if name.lower().endswith(_IMAGE_SUFFIXES)]
        fonts = [name for name in names if name.lower().endswith(FONT_SUFFIXES)]
        return {"images": images[:_MAX_SUGGESTED_FILES], "fonts": fonts[:_MAX_SUGGESTED_FILES]}

    def _describe_table(self) -> dict[str, Any] | None:
        if self._table is None:
            return None
        return {"name": os.path.basename(self._table.name), "columns": self._table.columns}

    def receive_upload(self, kind: str, name: str, data: bytes) -> dict[str, Any]:
        """Take a file that the user has dropped or opened, and return what the page needs to know about it.

        A "table", a "template" and a "font" for the Text view are only read. A "card-font" and an "image" are copied
        into the folder, because the template will name them.
        """
        name = os.path.basename(name.replace("\\", "/"))
        if kind == "table":
            self._table = _load_table(name, data)
            return {"table": self._describe_table()}
        if kind == "template":
            return {"template": _describe_template(name, data, version=None)}
        if kind == "font":
            self.uploaded_fonts[name] = Font(data)
            return {"name": name}
        # The file is opened first, so that one which cannot be used raises an error and is not copied.
        if kind == "card-font" and name.lower().endswith(FONT_SUFFIXES):
            Font(data)
        elif kind == "image" and name.lower().endswith(_IMAGE_SUFFIXES):
            page_background_of_file(data, name)
        else:
            raise InvalidValueError(f"{quoted(name)} is no image, PDF, font, table or template that the studio knows")
        return {"name": self._copy_into_folder(name, data), "files": self._list_files()}

    def _copy_into_folder(self, name: str, data: bytes) -> str:
        """Store the data in the folder, and return its file's name. If the name is taken, "a.png" becomes "a-2.png"."""
        stem, suffix = os.path.splitext(name)
        number = 1
        with self._write_lock:
            while True:
                candidate, _ = safe_file_name(stem if number == 1 else f"{stem}-{number}", suffix.lower())
                # In a template, braces would stand for a column.
                candidate = candidate.replace("{", "(").replace("}", ")")
                path = os.path.join(self.folder, candidate)
                if not os.path.lexists(path):
                    files.write_atomically(path, data)
                    return candidate
                if _is_plain_file_with(path, data):
                    return candidate
                number += 1

    def save_template(self, request: dict[str, Any]) -> dict[str, Any]:
        """Write the request's template to the file `name` in the folder, and return its new version.

        The request's `version` is that of the file as the page last saw it, or None for a new file.
        """
        name = request["name"]
        if name != self._template_name and not _is_valid_template_name(name):
            raise InvalidValueError("a template's name ends in .toml, and has no folder in it", key="name")
        text = apply_edits(request["source"], request["document"])
        data = text.encode()
        with self._write_lock, errors_at_field("name"):
            path = os.path.join(self.folder, name)
            if path != self._template_path:  # The file from the command line may be a link that leaves the folder.
                path = check_path(path)
            if os.path.lexists(path):
                _check_file_is_unchanged(path, name, request["version"])
                _check_template_is_valid(text, path)
            files.write_atomically(path, data)
            # A page that is loaded again starts with this template.
            self._template_path = path
            self._template_name = name
            self._starts_with_card_view = True
        return {"version": _version_of(data)}

    def read_rows(self, template: Template) -> list[Task]:
        """Return the rows of the table, read as `bidilayout batch` reads them for this template.

        Without a table there is one row, in which each cell shows the name of its column, as in "{name}".
        """
        table = self._table
        required_columns = list(template.required_columns)
        if table is None:
            cells = {column: f"{{{column}}}" for column in required_columns}
            return [Task(row=0, line=1, file_name="", options=cells)]
        cached = self._cached_rows
        if cached is not None and cached.table is table and cached.required_columns == required_columns:
            return cached.rows
        first_column = required_columns[0] if required_columns else ANY_COLUMN
        columns = ExpectedColumns(first_column, KNOWN_COLUMNS, template.required_columns)
        table_file = _open_table(table.name, table.data, columns)
        rows = list(RowReader(table_file, ReadingFlags(has_template=True)).tasks(table_file.rows()))
        self._cached_rows = _CachedRows(table, required_columns, rows)
        return rows


def _open_table(name: str, data: bytes, columns: ExpectedColumns) -> TableFile:
    """Open a table from its bytes. Its format, encoding and sheet are detected."""
    return TableFile(name, columns, format=None, encoding=None, sheet=None, file=io.BytesIO(data))


def _load_table(name: str, data: bytes) -> _LoadedTable:
    """Read a table once, to check its size and to learn its columns."""
    rows = list(islice(_open_table(name, data, ExpectedColumns(ANY_COLUMN)).rows(), _MAX_ROWS + 1))
    if not rows or len(rows) > _MAX_ROWS:
        raise InvalidValueError(
            f"the studio takes a table of 1 to {_MAX_ROWS:,} rows below a header; `batch` has no limit"
        )
    # Every row is looked at, because the rows of a JSON file can have different keys.
    columns = dict.fromkeys(column for row in rows for column in (*row.header, *row.cells) if column)
    return _LoadedTable(name, data, list(columns))


def _version_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _describe_template(name: str, data: bytes, *, version: str | None) -> dict[str, Any]:
    """Return a template's file as the page gets it. template_editing.py explains the source and the document."""
    source = decode_template(data, name)
    return {"name": name, "source": source, "document": parse_document(source, name), "version": version}


def _is_plain_file_with(path: str, data: bytes) -> bool:
    """Tell whether the path is a file, and no link, that holds exactly this data."""
    return not os.path.islink(path) and os.path.isfile(path) and files.read_bytes(path, len(data) + 1) == data


def _is_valid_template_name(name: str) -> bool:
    """Tell whether the name ends in .toml, and is safe as it is for a file in the folder."""
    safe_name, was_changed = safe_file_name(name.removesuffix(".toml"), ".toml")
    return safe_name == name and not was_changed


def _check_file_is_unchanged(path: str, name: str, expected_version: str | None) -> None:
    """Raise an error unless the existing file is the one that the page has opened or last saved."""
    if _version_of(files.read_bytes(path, MAX_UPLOAD_BYTES)) != expected_version:
        cause = "has changed on disk since it was opened" if expected_version else "exists already"
        raise FileError(f"{quoted(name)} {cause}, and was left as it is. Save under another name.")


def _check_template_is_valid(text: str, path: str) -> None:
    """Raise an error if the template has a mistake, so that it does not replace a file that may work."""
    try:
        with collecting_warnings():
            parse_template(text, path, "the template", may_be_empty=True)
    except Error as error:
        raise with_context(error, "Not saved. Fix this, or save under another name: ") from None
