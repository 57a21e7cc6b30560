"""A batch written to a folder, in the Hugging Face imagefolder convention."""

import contextlib
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count

from ..support import files
from ..support.errors import Error, FileError, InvalidValueError, Message, message_of, warn
from ..support.escaping import parse_json, quoted
from .config import BatchConfig
from .digests import VERSION, digest_of
from .file_names import whole_name
from .folder_lock import locked
from .manifest import MANIFEST_NAME, Entry, Ledger
from .tasks import Rendered, Task, failure_message
from .training.dataset import obstacle_to_plain_loading
from .training.labels import LABEL_LIST_NAMES, list_of, text_file_of


@contextlib.contextmanager
def _writing(path: str) -> Iterator[None]:
    try:
        yield
    except Error:
        raise
    except (OSError, ValueError) as error:
        raise files.file_error("write", path, error) from None


def _cannot_resume(cause: str) -> InvalidValueError:
    return InvalidValueError(
        f"cannot resume: {cause}. Failed rows may be mended, but not removed. Use --overwrite, or another folder.",
        code="cannot-resume",
    )


class Folder:
    def __init__(
        self, path: str, plan: BatchConfig, resume: bool, overwrite: bool, stack: contextlib.ExitStack
    ) -> None:
        self._path, self._prefix, self._overwrite = path, os.path.join(path, ""), overwrite
        self._labels, self._is_split = ",".join(plan.labels), plan.split is not None
        self._pool = plan.pool
        self._is_template_picture = plan.is_template_picture
        self.counts: Counter[str] = Counter()
        self._digests: dict[int, str] = {}  # of the rows under way
        with _writing(path):
            os.makedirs(path, exist_ok=True)
            stack.enter_context(locked(path))
            was_begun = os.path.exists(self._prefix + MANIFEST_NAME)
            if was_begun and not (resume or overwrite) and os.path.getsize(self._prefix + MANIFEST_NAME):
                raise FileError(
                    f"{quoted(path)} holds a batch already; use --resume to finish it, or --overwrite",
                    code="folder-has-batch",
                    path=path,
                )
            self._ledger = stack.enter_context(contextlib.closing(Ledger(path)))
            self._remove_partial_files()
        self._holds_old_batch = overwrite  # until a new row has succeeded
        self._resumes = resume and was_begun
        for format in (LABEL_LIST_NAMES.keys() & plan.labels) - self._ledger.label_formats():
            if not overwrite and os.path.lexists(self._prefix + LABEL_LIST_NAMES[format]):
                raise FileError(
                    f"{quoted(path)} has another file {LABEL_LIST_NAMES[format]!r} already; "
                    "remove it, or use --overwrite",
                    code="file-exists",
                    path=self._prefix + LABEL_LIST_NAMES[format],
                )
        self.names = stack.enter_context(contextlib.closing(plan.new_names()))
        for entry in () if overwrite else self._ledger.entries():
            self.names.claim(entry.file_name, entry.row)

    def _remove_partial_files(self) -> None:
        with os.scandir(self._path) as found:
            for file in found:
                if file.name.startswith(files.PARTIAL_PREFIX) and file.name.endswith(files.PARTIAL_SUFFIX):
                    os.unlink(file.path)

    def _remove(self, names: Iterable[str]) -> None:
        for name in names:
            try:
                os.unlink(path := self._prefix + os.path.basename(name))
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

    def _remove_old_batch(self) -> None:
        self._remove(LABEL_LIST_NAMES[format] for format in self._ledger.label_formats() if format in LABEL_LIST_NAMES)
        names = (name for entry in self._ledger.entries() for name in entry.files())
        self._remove(name for name in names if not self._is_template_picture(self._prefix + name))
        with _writing(self._ledger.path):
            self._ledger.clear()
        self._holds_old_batch = False

    def still_to_do(self, tasks: Iterable[Task]) -> Iterator[Task]:
        """A gap among the finished rows waits for the next of them, which shows that no row has moved."""
        last_finished, row = 0 if self._overwrite else self._ledger.last_row, 0
        waiting: list[Task] = []
        for task in tasks:
            try:
                digest = digest_of(task)
            except Exception as error:
                task, digest = task.failed(failure_message(error)), ""
            if task.card and task.card.is_made_of(self._prefix + task.file_name):
                task = task.failed(self._would_replace_input(task.file_name))
            row = task.row
            done = self._ledger.find(row) if row <= last_finished else None
            if done and task.is_hidden:
                warn(
                    f"line {task.line} is hidden now, but {done.file_name!r} was made of it before, and is kept",
                    code="hidden-row-kept",
                    path=self._prefix + done.file_name,
                )
                done = done._replace(digest=digest)
            if done and done.digest != digest and self._pool and self._has_another_font(task, done):
                digest = done.digest
            if done and done.digest != digest:
                cause = "is not what was rendered before: its text, name, font, options or template differ"
                if not done.digest.startswith(f"v{VERSION}-"):
                    cause = "was rendered by a later version of bidilayout"
                raise _cannot_resume(f"line {task.line} {cause}")
            if done and all(os.path.lexists(self._prefix + name) for name in done.files()):
                self.counts["skipped"] += done.parts or 1
            elif not task.is_hidden:
                self._digests[row] = digest
                waiting.append(task._replace(digest=digest))
            if done or row > last_finished:
                yield from waiting
                waiting.clear()
        if row < last_finished:
            raise _cannot_resume(f"the folder holds a row {last_finished}, but the input has only {row}")

    def _has_another_font(self, task: Task, done: Entry) -> bool:
        """An earlier release judged differently which fonts of a pool can show a text, and so chose differently."""
        assert self._pool
        others = (task._replace(options={**task.options, "font": font}) for font in self._pool.sources)
        return self._pool.is_judged_anew and done.digest in map(digest_of, others)

    def store(self, outcomes: list[Rendered]) -> list[Rendered]:
        """The outcomes of one row, which has failed if any of its files cannot be put in place."""
        first = outcomes[0]
        digest = self._digests.pop(first.row)
        if first.error:
            return outcomes
        contents = [(outcome.file_name, outcome.data) for outcome in outcomes]
        if "tesseract" in self._labels:
            contents += [(text_file_of(own.file_name), f"{own.label}\n".encode()) for own in outcomes]
        before = None if self._overwrite else self._ledger.find(first.row)  # one of its files was lost
        own = set(before.files()) if before else set()
        present = {name for name, _ in contents if os.path.lexists(self._prefix + name)}
        for name, data in (content for content in contents if content[0] in present):
            if obstacle := self._obstacle(name, data, may_replace=self._overwrite or name in own):
                return [Rendered(first.row, first.line, name, error=obstacle)]
        if self._holds_old_batch:
            self._remove_old_batch()
        for name, data in contents:
            with _writing(path := self._prefix + name):
                try:
                    files.replace(path, [data], name not in present)
                except PermissionError as error:
                    if name not in present or not files.is_in_use(error):
                        raise
                    return [
                        Rendered(first.row, first.line, name, error=message_of(files.file_error("write", path, error)))
                    ]
        if own:
            self._remove(own.difference(name for name, _ in contents))
        name, parts = (whole_name(first.file_name), len(outcomes)) if self._is_split else (first.file_name, 0)
        self._ledger.add(Entry(first.row, name, digest, parts, self._labels), [own.record for own in outcomes])
        self.counts["written"] += len(outcomes)
        return outcomes

    def _would_replace_input(self, name: str) -> Message:
        return Message(
            f"{name!r} is the template's picture; give the row another name, or use another folder",
            code="would-replace-input",
            path=self._prefix + name,
        )

    def _obstacle(self, name: str, data: bytes, may_replace: bool) -> Message | None:
        path = self._prefix + name
        if os.path.isdir(path):
            return Message(f"{name!r} is a folder; give the row another name", code="file-exists", path=path)
        if self._is_template_picture(path):
            return self._would_replace_input(name)
        if may_replace:
            return None
        # A kill may fall between a row's files and its metadata. The same files are then already there.
        with contextlib.suppress(FileError):
            if os.path.isfile(path) and files.read_bytes(path, len(data) + 1) == data:
                return None
        if not self._resumes:
            return Message(
                f"the folder has another file {name!r} already; remove it, or use --overwrite",
                code="file-exists",
                path=path,
            )
        kept = next(own for number in count(1) if not os.path.lexists(own := f"{path}.{number}.kept"))
        try:
            os.rename(path, kept)
        except OSError as error:
            return message_of(files.file_error("rename", path, error))
        warn(
            f"the folder had another file {name!r}, perhaps from an earlier run; it is now {os.path.basename(kept)!r}",
            code="file-renamed",
            path=kept,
        )
        return None

    def finish(self) -> None:
        if self._holds_old_batch:
            return
        with _writing(self._ledger.path):
            self._ledger.put_in_order()
        for format in self._ledger.label_formats() & LABEL_LIST_NAMES.keys():
            with _writing(path := self._prefix + LABEL_LIST_NAMES[format]):
                files.replace(path, list_of(format, map(parse_json, self._ledger.lines())))
        if obstacle := obstacle_to_plain_loading(self._ledger):
            warn(
                f'load_dataset("imagefolder", ...) of Hugging Face {obstacle}; bidilayout.load_dataset loads it all',
                code="needs-load-dataset",
                path=self._path,
            )
