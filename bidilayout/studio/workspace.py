"""What the studio works on: one folder, a table, and the files that were dropped in."""

import contextlib
import hashlib
import io
import os
import threading
from collections.abc import Iterator
from itertools import count, islice
from typing import Any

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
from ..support.errors import Error, FileError, InvalidValueError, Message, collecting_warnings, fields_of, with_context
from ..support.escaping import quoted
from ..typefaces import Font
from ..typefaces.containers import SUFFIXES as FONT_SUFFIXES
from .template_editing import document_of, edited

LARGEST_UPLOAD = 64 << 20  # bytes
MOST_ROWS = 20_000
_PICTURE_SUFFIXES = (
    *(".png", ".jpg", ".jpeg", ".webp", ".tif", ".tiff", ".gif", ".bmp"),
    *(".avif", ".heic", ".heif", ".pdf"),
)
_LISTED = 500  # files


@contextlib.contextmanager
def at_field(field: str) -> Iterator[None]:
    """Give errors the name of a control as their key, so that the page shows them beside that control."""
    try:
        yield
    except Error as error:
        error.key = field
        raise


def described(message: Message) -> dict[str, Any]:
    """Return an error or a warning as the page gets it: its message, its code and its fields."""
    return {"message": str(message), **fields_of(message)}


def _version(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _refuse_if_faulty(text: str, path: str) -> None:
    try:
        with collecting_warnings():
            parse_template(text, path, "the template", may_be_empty=True)
    except Error as error:
        raise with_context(error, "Not saved. Fix this, or save under another name: ") from None


class Workspace:
    def __init__(self, text: str | None, template: str | None, table: str | None) -> None:
        self._text, self._is_for_cards = text, template is not None or (table is not None and text is None)
        self._named = template and os.path.abspath(template)
        self.folder, self._name = os.path.split(self._named or os.path.abspath("card.toml"))
        if not os.path.isdir(self.folder):
            raise FileError(f"there is no folder {quoted(self.folder)} for the template")
        self.fonts: dict[str, Font] = {}  # dropped in for a text
        self._table: tuple[str, bytes, list[str]] | None = None  # its path or name, its data and its columns
        self._rows: tuple[object, list[Task]] = (None, [])
        self._saving = threading.Lock()
        if table is not None:
            self._open_table(table, files.read_bytes(table))
        self._template()  # a mistake is told before the browser opens

    def start(self) -> dict[str, Any]:
        return {
            "text": self._text,
            "isForCards": self._is_for_cards,
            "folder": self.folder,
            "choices": CHOICES,
            "largestUpload": LARGEST_UPLOAD,
            "files": self._files(),
            "table": self._described_table(),
            "template": self._template(),
        }

    def _template(self) -> dict[str, Any]:
        if not (self._named and os.path.exists(self._named)):
            return {"name": self._name, "source": "", "document": {}, "version": None}
        data = files.read_bytes(self._named, LARGEST_UPLOAD, "read the template")
        return self._opened(self._name, data) | {"version": _version(data)}

    def _opened(self, name: str, data: bytes) -> dict[str, Any]:
        source = decode_template(data, name)
        return {"name": name, "source": source, "document": document_of(source, name), "version": None}

    def _files(self) -> dict[str, list[str]]:
        names = sorted(os.listdir(self.folder))
        kinds = {"pictures": _PICTURE_SUFFIXES, "fonts": FONT_SUFFIXES}
        return {kind: [name for name in names if name.lower().endswith(own)][:_LISTED] for kind, own in kinds.items()}

    def take(self, kind: str, name: str, data: bytes) -> dict[str, Any]:
        """A file that was dropped in. What a template will name is copied into its folder."""
        name = os.path.basename(name.replace("\\", "/"))
        if kind == "table":
            self._open_table(name, data)
            return {"table": self._described_table()}
        if kind == "template":
            return {"template": self._opened(name, data)}
        if kind == "font":
            self.fonts[name] = Font(data)
            return {"name": name}
        if kind == "card-font" and name.lower().endswith(FONT_SUFFIXES):
            Font(data)
        elif kind == "picture" and name.lower().endswith(_PICTURE_SUFFIXES):
            page_background_of_file(data, name)
        else:
            raise InvalidValueError(f"{quoted(name)} is no picture, PDF, font, table or template that the studio knows")
        return {"name": self._copied(name, data), "files": self._files()}

    def _copied(self, name: str, data: bytes) -> str:
        """No file is replaced."""
        stem, suffix = os.path.splitext(name)
        with self._saving:
            for number in count(1):
                free = safe_file_name(stem if number == 1 else f"{stem}-{number}", suffix.lower())[0]
                free = free.replace("{", "(").replace("}", ")")
                if not os.path.lexists(path := os.path.join(self.folder, free)):
                    files.write_atomically(path, data)
                    break
                if not os.path.islink(path) and os.path.isfile(path) and files.read_bytes(path, len(data) + 1) == data:
                    break
        return free

    def save(self, request: dict[str, Any]) -> dict[str, Any]:
        """`version` is that of the file as the page last saw it, or None for a new one."""
        name = request["name"]
        if name != self._name and safe_file_name(name.removesuffix(".toml"), ".toml") != (name, False):
            raise InvalidValueError("a template's name ends in .toml, and has no folder in it", key="name")
        text = edited(request["source"], request["document"])
        data = text.encode()
        with self._saving, at_field("name"):
            path = os.path.join(self.folder, name)
            path = path if path == self._named else check_path(path)
            if os.path.lexists(path) and _version(files.read_bytes(path, LARGEST_UPLOAD)) != request["version"]:
                cause = "has changed on disk since it was opened" if request["version"] else "exists already"
                raise FileError(f"{quoted(name)} {cause}, and was left as it is. Save under another name.")
            if os.path.lexists(path):
                _refuse_if_faulty(text, path)
            files.write_atomically(path, data)
            self._named, self._name, self._is_for_cards = path, name, True  # for a page that is loaded again
        return {"version": _version(data)}

    def _source(self, name: str, data: bytes, columns: ExpectedColumns) -> TableFile:
        return TableFile(name, columns, format=None, encoding=None, sheet=None, file=io.BytesIO(data))

    def _open_table(self, name: str, data: bytes) -> None:
        rows = list(islice(self._source(name, data, ExpectedColumns(ANY_COLUMN)).rows(), MOST_ROWS + 1))
        if not rows or len(rows) > MOST_ROWS:
            raise InvalidValueError(
                f"the studio takes a table of 1 to {MOST_ROWS:,} rows below a header; `batch` has no limit"
            )
        columns = dict.fromkeys(column for row in rows for column in (*row.header, *row.cells) if column)
        self._table, self._rows = (name, data, list(columns)), (None, [])

    def _described_table(self) -> dict[str, Any] | None:
        return self._table and {"name": os.path.basename(self._table[0]), "columns": self._table[2]}

    def jobs(self, template: Template) -> list[Task]:
        """As `batch` reads them. Without a table there is one, whose cells name their columns."""
        if self._table is None:
            return [Task(0, 1, "", "", {column: f"{{{column}}}" for column in template.required_columns})]
        key, (known, jobs) = (self._table, list(template.required_columns)), self._rows
        if key != known:
            source = self._source(
                *self._table[:2],
                ExpectedColumns(
                    next(iter(template.required_columns), ANY_COLUMN), KNOWN_COLUMNS, template.required_columns
                ),
            )
            jobs = list(RowReader(source, ReadingFlags(has_template=True)).tasks(source.rows()))
            self._rows = key, jobs
        return jobs

    @property
    def has_table(self) -> bool:
        return self._table is not None
