"""Writing a batch to a folder, in the "imagefolder" layout of Hugging Face: images and a metadata.jsonl.

The folder may already hold a batch, which is then resumed or overwritten. It may also hold other files of the user.
Those are never replaced without --overwrite, and the files that a template uses are never replaced at all.
"""

import contextlib
import os
from collections.abc import Iterable, Iterator
from itertools import count

from ..support import files
from ..support.errors import Error, FileError, InvalidValueError, Message, message_of, warn
from ..support.escaping import parse_json, quoted
from .config import BatchConfig
from .digests import DIGEST_PREFIX, digest_of
from .file_names import remove_part_number
from .folder_lock import lock_folder
from .manifest import MANIFEST_NAME, FinishedRow, Manifest
from .tasks import Rendered, Task, failure_message
from .training.dataset import find_imagefolder_problem
from .training.labels import LABEL_LIST_NAMES, encode_label_list, label_file_name


class OutputFolder:
    """The folder of a running batch. It stays locked until `stack` is closed.

    Pass the tasks through `unfinished_tasks`, give each row's outcomes to `store`, and call `finish` at the end.
    """

    def __init__(
        self, path: str, config: BatchConfig, stack: contextlib.ExitStack, *, resume: bool, overwrite: bool
    ) -> None:
        self._path = path
        self._path_with_separator = os.path.join(path, "")
        self._config = config
        self._overwrite = overwrite
        # When overwriting, the old batch is kept until the first new row has succeeded.
        self._must_remove_old_batch = overwrite
        self._pending_digests: dict[int, str] = {}  # of the rows that are being rendered, by their numbers
        self.written_count = 0  # images
        self.skipped_count = 0

        with _reporting_write_errors(path):
            os.makedirs(path, exist_ok=True)
            stack.enter_context(lock_folder(path))
            manifest_path = self._path_of(MANIFEST_NAME)
            has_manifest = os.path.exists(manifest_path)
            if has_manifest and not (resume or overwrite) and os.path.getsize(manifest_path):
                raise FileError(
                    f"{quoted(path)} holds a batch already; use --resume to finish it, or --overwrite",
                    code="folder-has-batch",
                    path=path,
                )
            self._manifest = stack.enter_context(contextlib.closing(Manifest(path)))
            self._remove_partial_files()
        self._is_resuming = resume and has_manifest

        self.names = stack.enter_context(contextlib.closing(config.new_name_registry()))
        if not overwrite:
            self._refuse_to_replace_label_lists()
            for finished in self._manifest.finished_rows():
                self.names.reserve(finished.file_name, finished.row)

    def _path_of(self, file_name: str) -> str:
        return self._path_with_separator + file_name

    def _refuse_to_replace_label_lists(self) -> None:
        """Raise an error if a file has the name of a label list that the batch in this folder has not written."""
        new_formats = (LABEL_LIST_NAMES.keys() & self._config.labels) - self._manifest.label_formats()
        for format in new_formats:
            name = LABEL_LIST_NAMES[format]
            if os.path.lexists(self._path_of(name)):
                raise FileError(
                    f"{quoted(self._path)} has another file {name!r} already; remove it, or use --overwrite",
                    code="file-exists",
                    path=self._path_of(name),
                )

    # Choosing the rows to render

    def unfinished_tasks(self, tasks: Iterable[Task]) -> Iterator[Task]:
        """Yield the tasks that must be rendered, each with its digest. Raise an error if a finished row has changed.

        A missing row between finished ones is held back until the next finished row has been compared. Only that
        comparison shows that no rows were inserted or removed.

        A combined PDF needs every row. So a task with `sheets` is also yielded if it gets no file.
        """
        last_finished_row = 0 if self._overwrite else self._manifest.last_row
        row = 0
        held_back: list[Task] = []
        for given_task in tasks:
            task = given_task
            row = task.row
            try:
                digest = digest_of(task)
            except Exception as error:
                task = task.with_error(failure_message(error))
                digest = ""
            if task.card and task.card.uses_file(self._path_of(task.file_name)):
                task = task.with_error(self._would_replace_input_message(task.file_name))
            finished = self._manifest.find(row) if row <= last_finished_row else None
            if finished:
                digest = self._check_unchanged(task, digest, finished)
            is_done = False
            if finished and all(os.path.lexists(self._path_of(name)) for name in finished.file_names()):
                self.skipped_count += finished.part_count or 1
                is_done = True
            elif not task.is_hidden:
                self._pending_digests[row] = digest
                held_back.append(task._replace(digest=digest, sheets=None if task.error else task.sheets))
            if given_task.sheets and not given_task.is_hidden and (is_done or task.error):
                held_back.append(given_task._replace(has_file=False))
            if finished or row > last_finished_row:
                yield from held_back
                held_back.clear()
        if row < last_finished_row:
            raise _cannot_resume_error(f"the folder holds a row {last_finished_row}, but the input has only {row}")

    def _check_unchanged(self, task: Task, digest: str, finished: FinishedRow) -> str:
        """Raise an error if the task is not the row that was finished before. Return the digest to record for it."""
        if task.is_hidden:
            warn(
                f"line {task.line} is hidden now, but {finished.file_name!r} was made of it before, and is kept",
                code="hidden-row-kept",
                path=self._path_of(finished.file_name),
            )
            return digest
        if digest == finished.digest or self._differs_only_in_pool_font(task, finished):
            return finished.digest
        if not finished.digest.startswith(DIGEST_PREFIX):
            raise _cannot_resume_error(f"line {task.line} was rendered by a later version of bidilayout")
        raise _cannot_resume_error(
            f"line {task.line} is not what was rendered before: its text, name, font, options or template differ"
        )

    def _differs_only_in_pool_font(self, task: Task, finished: FinishedRow) -> bool:
        """Return whether an earlier release may have rendered this task with another font of the pool.

        That release judged differently which fonts can show a text, so it made other random choices.
        """
        pool = self._config.font_pool
        if not pool or not pool.differs_from_character_maps:
            return False
        alternatives = (task._replace(options={**task.options, "font": font}) for font in pool.sources)
        return any(digest_of(alternative) == finished.digest for alternative in alternatives)

    # Storing a row

    def store(self, outcomes: list[Rendered]) -> list[Rendered]:
        """Write the files of one row, and then its metadata.

        Return the same outcomes, or one outcome with an error if any of the files cannot be put in place.
        """
        first = outcomes[0]
        digest = self._pending_digests.pop(first.row)
        if first.error:
            return outcomes
        contents = {outcome.file_name: outcome.data for outcome in outcomes}
        if "tesseract" in self._config.labels:
            contents |= {label_file_name(outcome.file_name): f"{outcome.label}\n".encode() for outcome in outcomes}
        # A row that was finished before is rendered again if one of its files is lost.
        finished = None if self._overwrite else self._manifest.find(first.row)
        earlier_names = set(finished.file_names()) if finished else set()

        existing_names = {name for name in contents if os.path.lexists(self._path_of(name))}
        for name, data in contents.items():
            if name in existing_names:
                error = self._resolve_conflict(name, data, may_replace=self._overwrite or name in earlier_names)
                if error:
                    return [Rendered(first.row, first.line, name, error=error)]
        if self._must_remove_old_batch:
            self._remove_old_batch()
        for name, data in contents.items():
            error = self._write_file(name, data, is_new=name not in existing_names)
            if error:
                return [Rendered(first.row, first.line, name, error=error)]
        self._remove_files(earlier_names.difference(contents))

        is_split = self._config.split is not None
        row = FinishedRow(
            row=first.row,
            file_name=remove_part_number(first.file_name) if is_split else first.file_name,
            digest=digest,
            part_count=len(outcomes) if is_split else 0,
            label_formats=",".join(self._config.labels),
        )
        self._manifest.add(row, [outcome.record for outcome in outcomes])
        self.written_count += len(outcomes)
        return outcomes

    def _write_file(self, name: str, data: bytes, *, is_new: bool) -> Message | None:
        """Write a file. If another program has the old file open, return that as the row's error.

        Any other failure, such as a full disk, is raised and stops the batch.
        """
        path = self._path_of(name)
        with _reporting_write_errors(path):
            try:
                files.replace(path, [data], is_new=is_new)
            except PermissionError as error:
                if is_new or not files.is_in_use(error):
                    raise
                return message_of(files.file_error("write", path, error))
        return None

    def _resolve_conflict(self, name: str, data: bytes, *, may_replace: bool) -> Message | None:
        """Handle an existing file that has the name of a new one. Return an error if it must not be replaced."""
        path = self._path_of(name)
        if os.path.isdir(path):
            return Message(f"{name!r} is a folder; give the row another name", code="file-exists", path=path)
        if self._config.is_design_file(path):
            return self._would_replace_input_message(name)
        # If a batch was killed between writing a row's files and its metadata, the same files are already there.
        if may_replace or _has_content(path, data):
            return None
        if self._is_resuming:
            return _keep_under_another_name(path, name)
        return Message(
            f"the folder has another file {name!r} already; remove it, or use --overwrite",
            code="file-exists",
            path=path,
        )

    def _would_replace_input_message(self, name: str) -> Message:
        return Message(
            f"{name!r} is an image that the template uses; give the row another name, or use another folder",
            code="would-replace-input",
            path=self._path_of(name),
        )

    def finish(self) -> None:
        """Sort the metadata and write the label lists. If all rows of an overwriting batch failed, change nothing."""
        if self._must_remove_old_batch:
            return
        with _reporting_write_errors(self._manifest.path):
            self._manifest.sort_rows()
        for format in self._manifest.label_formats() & LABEL_LIST_NAMES.keys():
            path = self._path_of(LABEL_LIST_NAMES[format])
            with _reporting_write_errors(path):
                files.replace(path, encode_label_list(format, map(parse_json, self._manifest.lines())))
        if problem := find_imagefolder_problem(self._manifest):
            warn(
                f'load_dataset("imagefolder", ...) of Hugging Face {problem}; bidilayout.load_dataset loads it all',
                code="needs-load-dataset",
                path=self._path,
            )

    # Removing files

    def _remove_partial_files(self) -> None:
        """Remove the temporary files that a killed batch has left."""
        with os.scandir(self._path) as entries:
            for entry in entries:
                if entry.name.startswith(files.PARTIAL_PREFIX) and entry.name.endswith(files.PARTIAL_SUFFIX):
                    os.unlink(entry.path)

    def _remove_old_batch(self) -> None:
        """Remove the files that the manifest lists, except one that is now the template's design."""
        formats = self._manifest.label_formats() & LABEL_LIST_NAMES.keys()
        self._remove_files(LABEL_LIST_NAMES[format] for format in formats)
        names = (name for finished in self._manifest.finished_rows() for name in finished.file_names())
        self._remove_files(name for name in names if not self._config.is_design_file(self._path_of(name)))
        with _reporting_write_errors(self._manifest.path):
            self._manifest.clear()
        self._must_remove_old_batch = False

    def _remove_files(self, names: Iterable[str]) -> None:
        for name in names:
            path = self._path_of(os.path.basename(name))  # An edited manifest must not reach outside the folder.
            try:
                os.unlink(path)
            except FileNotFoundError:
                continue
            except (OSError, ValueError) as error:
                if not files.is_in_use(error):
                    raise files.file_error("write", path, error) from None
                warn(
                    f"{files.file_error('remove', path, error)}; it is left from the earlier batch",
                    code="file-in-use",
                    path=path,
                )


@contextlib.contextmanager
def _reporting_write_errors(path: str) -> Iterator[None]:
    """Convert an error of the operating system to a FileError that names this path."""
    try:
        yield
    except Error:
        raise
    except (OSError, ValueError) as error:
        raise files.file_error("write", path, error) from None


def _cannot_resume_error(reason: str) -> InvalidValueError:
    return InvalidValueError(
        f"cannot resume: {reason}. Failed rows may be fixed, but not removed. Use --overwrite, or another folder.",
        code="cannot-resume",
    )


def _has_content(path: str, data: bytes) -> bool:
    """Return whether the file holds exactly these bytes."""
    try:
        return os.path.isfile(path) and files.read_bytes(path, len(data) + 1) == data
    except FileError:
        return False


def _keep_under_another_name(path: str, name: str) -> Message | None:
    """Rename a file such as a.png to a.png.1.kept, with a warning. Return an error if that fails."""
    candidates = (f"{path}.{number}.kept" for number in count(1))
    new_path = next(candidate for candidate in candidates if not os.path.lexists(candidate))
    try:
        os.rename(path, new_path)
    except OSError as error:
        return message_of(files.file_error("rename", path, error))
    warn(
        f"the folder had another file {name!r}, perhaps from an earlier run; it is now {os.path.basename(new_path)!r}",
        code="file-renamed",
        path=new_path,
    )
    return None
