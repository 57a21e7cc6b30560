"""The files that the studio works on: one folder, the templates in it, and what the user uploads.

The studio loses no work of the user's. An upload never replaces a file, and a template replaces one only if that file
is still as the page last saw it. For that check, the page keeps the file's *version*, which is a hash of its content.

A *job* is all that the page needs to continue some work: a template, its table, and the options for making its cards.
The page does not hold a table itself. It holds a *choice*, which names an open table (see open_tables.py).
"""

import contextlib
import hashlib
import os
import threading
from typing import Any

from ..batch.cards.templates import decode_template, parse_template
from ..batch.file_names import safe_file_name
from ..page.builders import page_background_of_file
from ..request.options import CHOICES
from ..support import files
from ..support.confinement import check_path, is_within
from ..support.errors import Error, FileError, InvalidValueError, collecting_warnings, message_of
from ..support.escaping import quoted
from ..typefaces import Font
from ..typefaces.containers import SUFFIXES as FONT_SUFFIXES
from .answers import errors_at_field, message_as_dict
from .job_settings import JobSettings, read_job_settings, write_job_settings
from .open_tables import ENCODING_NAMES, OpenTables, Table
from .template_editing import apply_edits, parse_document

DEFAULT_TEMPLATE_NAME = "card.toml"
MAX_UPLOAD_MEGABYTES = 64
MAX_UPLOAD_BYTES = MAX_UPLOAD_MEGABYTES * 1024 * 1024
_MAX_SUGGESTED_FILES = 500
# A PDF counts as an image here, because it can be a design too.
_IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".webp", ".tif", ".tiff", ".gif", ".bmp", ".avif", ".heic", ".heif", ".pdf")


class Workspace:
    """The state of one run of the studio, which all requests share."""

    def __init__(self, text: str | None, template: str | None, table: str | None, language: str | None = None) -> None:
        """Start with a text, or with the path of a template, which need not exist yet. `table` is a path too.

        Without a `language`, the page takes that of the browser.
        """
        self._initial_text = text
        self._language = language
        self._template_path = os.path.abspath(template) if template else None
        self.folder, self._template_name = os.path.split(os.path.abspath(template or DEFAULT_TEMPLATE_NAME))
        if not os.path.isdir(self.folder):
            raise FileError(
                f"there is no folder {quoted(self.folder)} for the template", code="file-not-found", path=self.folder
            )
        self.uploaded_fonts: dict[str, Font] = {}  # The Text view's fonts by file name. They stay in memory.
        self.tables = OpenTables()
        # The page starts with the table from the command line, until a job is saved with a table.
        self._command_line_choice = None if table is None else self._open_table_file(table)
        self._write_lock = threading.RLock()

        # The files from the command line are read once now, so that a mistake is reported before the browser opens.
        document = self._read_current_job()["template"]["document"]
        if self._command_line_choice:
            self.tables.describe({"table": self._command_line_choice, "document": document})

    def describe(self) -> dict[str, Any]:
        """Return all that the page needs when it loads. The page calls this `session`."""
        return {
            "text": self._initial_text,
            "language": self._language,
            "startsWithCardView": self._initial_text is None,
            "hasTemplateName": self._template_path is not None,
            "folder": self.folder,
            "choices": CHOICES,
            "encodings": ENCODING_NAMES,
            "maxUploadBytes": MAX_UPLOAD_BYTES,
            "files": self.list_files(),
            "savedJobs": self.list_saved_jobs(),
            **self._read_current_job(),
        }

    def list_files(self) -> dict[str, list[str]]:
        """Return the names of the images, fonts, templates and subfolders in the folder."""
        names = sorted(name for name in os.listdir(self.folder) if not name.startswith("."))
        names_by_kind = {
            "images": [name for name in names if name.lower().endswith(_IMAGE_SUFFIXES)],
            "fonts": [name for name in names if name.lower().endswith(FONT_SUFFIXES)],
            "templates": [name for name in names if name.lower().endswith(".toml")],
            "folders": [name for name in names if os.path.isdir(os.path.join(self.folder, name))],
        }
        return {kind: kind_names[:_MAX_SUGGESTED_FILES] for kind, kind_names in names_by_kind.items()}

    # Opening a job

    def list_saved_jobs(self) -> list[dict[str, Any]]:
        """Return the `name`, the `table` and the time of saving of each template in the folder, the newest first."""
        jobs: list[dict[str, Any]] = []
        for name in self.list_files()["templates"]:
            path = os.path.join(self.folder, name)
            if not os.path.isfile(path) or not is_within(path, self.folder):
                continue
            with contextlib.suppress(Error, OSError):
                # Other programs have TOML files too. Every template has one of these keys.
                if _read_template(path, name)["document"].keys() & {"image", "size"}:
                    settings = read_job_settings(path)
                    jobs.append({"name": name, "table": settings and settings.table, "time": os.path.getmtime(path)})
        return sorted(jobs, key=lambda job: -job["time"])

    def open_job(self, request: dict[str, Any]) -> dict[str, Any]:
        """Return the job of the template that has the request's `name` in the folder."""
        name = os.path.basename(request["name"])
        return self._read_job(check_path(os.path.join(self.folder, name)), name)

    def _read_current_job(self) -> dict[str, Any]:
        """Return the job that the command line named or that was last saved, as it is on disk now."""
        if self._template_path and os.path.exists(self._template_path):
            job = self._read_job(self._template_path, self._template_name)
        else:
            job = {"template": {"name": self._template_name, "source": "", "document": {}, "version": None}}
        if self._command_line_choice:
            job |= {"table": self._command_line_choice, "tableError": None}
        return job

    def _read_job(self, path: str, name: str) -> dict[str, Any]:
        """Return a `template`, and if they are known, its `table` (or a `tableError`) and its `export` options."""
        job: dict[str, Any] = {"template": _read_template(path, name)}
        settings = read_job_settings(os.path.join(self.folder, name))
        if settings is None:
            return job
        job["export"] = settings.export
        try:
            choice = self._open_remembered_table(settings.table)
            job["table"] = choice | {"sheet": settings.sheet, "encoding": settings.encoding}
        except Error as error:
            job["tableError"] = message_as_dict(message_of(error))
        return job

    def _open_remembered_table(self, name: str) -> dict[str, Any]:
        """Open the table that a file of settings names. That file may come from anyone, so the name is checked."""
        path = os.path.join(self.folder, name)
        if not is_within(path, self.folder):
            raise FileError(
                f"the table {quoted(name)} is outside the template's folder", code="file-outside-folder", path=name
            )
        if not os.path.isfile(path):  # Reading a named pipe would wait for ever.
            raise FileError(f"there is no table {quoted(name)} in the folder", code="file-not-found", path=name)
        return self._open_table_file(path)

    def _open_table_file(self, path: str) -> dict[str, Any]:
        """Read a table from the disk, and return the choice that names it."""
        return self.tables.add(os.path.abspath(path), files.read_bytes(path))

    # Uploads

    def receive_upload(self, kind: str, name: str, data: bytes) -> dict[str, Any]:
        """Take a file that the user has dropped or opened, and return what the page needs to know about it.

        A "table", a "template" and a "font" for the Text view are only read. A "card-font" and an "image" are copied
        into the folder, because the template will name them.
        """
        name = os.path.basename(name.replace("\\", "/"))
        if kind == "table":
            return {"table": self.tables.add(name, data)}
        if kind == "template":
            # A browser does not tell where a file lies. If the folder has the same file, the user has chosen that one.
            path = os.path.join(self.folder, name)
            if _is_plain_file_with(path, data):
                return self._read_job(path, name)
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
            raise InvalidValueError(
                f"{quoted(name)} is no image, PDF, font, table or template that the studio knows",
                code="unknown-file-kind",
                path=name,
            )
        return {"name": self._copy_into_folder(name, data), "files": self.list_files()}

    def _copy_into_folder(self, name: str, data: bytes) -> str:
        """Store the data in the folder, and return its file's name. If the name is taken, "a.png" becomes "a-2.png"."""
        stem, suffix = os.path.splitext(name)
        if not (suffix.isascii() and suffix[1:].isalnum()):  # Only the stem is made safe below.
            stem, suffix = name, ""
        number = 1
        with self._write_lock:
            while True:
                numbered_stem = stem if number == 1 else f"{stem}-{number}"
                candidate, _ = safe_file_name(numbered_stem + suffix, suffix.lower())
                # In a template, braces would stand for a column.
                candidate = candidate.replace("{", "(").replace("}", ")")
                path = os.path.join(self.folder, candidate)
                if not os.path.lexists(path):
                    files.write_atomically(path, data)
                    return candidate
                if _is_plain_file_with(path, data):
                    return candidate
                number += 1

    # Saving a job

    def save_job(self, request: dict[str, Any]) -> dict[str, Any]:
        """Write the request's template to the file `name` in the folder.

        If the request has a `table`, that and the `export` options are stored beside the template. Otherwise earlier
        settings stay, because their table may only be missing today.

        The request's `version` is that of the file as the page last saw it, or None for a new file. The answer has the
        new `version`, and the path of the table in the folder.
        """
        name = request["name"]
        if name != self._template_name and not _is_valid_template_name(name):
            raise InvalidValueError(
                "a template's name ends in .toml, and has no folder in it", code="invalid-template-name", key="name"
            )
        text = apply_edits(request["source"], request["document"])
        data = text.encode()
        table = self.tables.find(request["table"]) if request.get("table") else None
        table_path = None
        with self._write_lock, errors_at_field("name"):
            path = os.path.join(self.folder, name)
            if path != self._template_path:  # The file from the command line may be a link that leaves the folder.
                path = check_path(path)
            if os.path.lexists(path):
                _check_file_is_unchanged(path, name, request["version"])
                _check_template_is_valid(text, path)
            # The template comes last. If an earlier step fails, the page's version of it is still the right one.
            if table:
                table_path = self._keep_table_in_folder(table)
                export_options = dict(request.get("export", {}))
                write_job_settings(path, JobSettings(table_path, table.sheet, table.encoding, export_options))
                self._command_line_choice = None
            files.write_atomically(path, data)
            # A page that is loaded again starts with this job.
            self._template_path = path
            self._template_name = name
        return {"version": _version_of(data), "tablePath": table_path}

    def _keep_table_in_folder(self, table: Table) -> str:
        """Return the table's path from the folder. A table from elsewhere is copied there, to be found another day."""
        if os.path.isabs(table.name) and is_within(table.name, self.folder):
            return os.path.relpath(table.name, self.folder).replace(os.sep, "/")
        return self._copy_into_folder(os.path.basename(table.name), table.data)


def _version_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _read_template(path: str, name: str) -> dict[str, Any]:
    data = files.read_bytes(path, MAX_UPLOAD_BYTES, "read the template")
    return _describe_template(name, data, version=_version_of(data))


def _describe_template(name: str, data: bytes, *, version: str | None) -> dict[str, Any]:
    """Return a template's file as the page gets it. template_editing.py explains the source and the document."""
    source = decode_template(data, name)
    return {"name": name, "source": source, "document": parse_document(source, name), "version": version}


def _is_plain_file_with(path: str, data: bytes) -> bool:
    """Tell whether the path is a file, and no link, that holds exactly this data."""
    return not os.path.islink(path) and os.path.isfile(path) and files.read_bytes(path, len(data) + 1) == data


def _is_valid_template_name(name: str) -> bool:
    """Tell whether the name ends in .toml, and is safe as it is for a file in the folder."""
    stem, suffix = os.path.splitext(name)
    _, was_changed = safe_file_name(name, ".toml")
    return bool(stem) and suffix.lower() == ".toml" and not was_changed


def _check_file_is_unchanged(path: str, name: str, expected_version: str | None) -> None:
    """Raise an error unless the existing file is the one that the page has opened or last saved."""
    if _version_of(files.read_bytes(path, MAX_UPLOAD_BYTES)) == expected_version:
        return
    advice = "and was left as it is. Save under another name."
    if expected_version:
        raise FileError(
            f"{quoted(name)} has changed on disk since it was opened, {advice}", code="file-changed", path=name
        )
    raise FileError(f"{quoted(name)} exists already, {advice}", code="file-exists", path=name)


def _check_template_is_valid(text: str, path: str) -> None:
    """Raise an error if the template has a mistake, so that it does not replace a file that may work."""
    try:
        with collecting_warnings():
            parse_template(text, path, "the template", may_be_empty=True)
    except Error as error:
        raise InvalidValueError(
            f"Not saved. Fix this, or save under another name: {error}", code="template-has-mistake", path=path
        ) from None
