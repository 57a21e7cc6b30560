"""The findings that a project has accepted for now. They are known by what they are, not by their line."""

import contextlib
import json
import os
from collections import Counter
from collections.abc import Collection, Iterable

from ..readers.encodings import decode, describe_input
from ..support import files
from ..support.errors import Error, InvalidValueError
from ..support.escaping import json_text
from .catalogs import FileFinding
from .formats.json_files import BASELINE_KEY

_VERSION = 1
_FIELDS = ("path", "key", "kind", "text")


class Baseline:
    """Paths count from the baseline's own folder, so that it serves wherever the command is run."""

    def __init__(self, path: str) -> None:
        self._path = path
        self._folder = os.path.realpath(os.path.dirname(path))
        self._accepted: Counter[tuple[str, ...]] = Counter()
        self._met: Counter[tuple[str, ...]] = Counter()

    def read(self) -> "Baseline":
        label = describe_input(self._path)
        text = decode(files.read_bytes(self._path, action="read the baseline"), label, "utf-8")
        try:
            whole = json.loads(text)
            if (version := whole[BASELINE_KEY]) == _VERSION:
                self._accepted.update(tuple(str(own[name]) for name in _FIELDS) for own in whole["findings"])
                return self
        except (ValueError, LookupError, TypeError, RecursionError):
            raise InvalidValueError(f"{label} is no baseline, or is damaged; --write-baseline makes one") from None
        raise InvalidValueError(f"{label} is a baseline of version {version!r}, which needs a later bidilayout")

    def check_target(self) -> None:
        """A slip of the hand must not put a baseline in place of a catalogue."""
        start = files.read_bytes(self._path, 200) if os.path.isfile(self._path) else b""
        if start.strip() and BASELINE_KEY.encode() not in start:
            raise InvalidValueError(f"{describe_input(self._path)} exists and is no baseline; give another name")

    def write(self, findings: Iterable[FileFinding], searched: Iterable[str]) -> None:
        """One finding a line, for diffs. What it had of files outside the searched paths stays."""
        with contextlib.suppress(Error):  # there is none yet, or it is damaged
            self.read()
        starts = [os.path.join(os.path.realpath(path), "") for path in searched]
        places = {own: os.path.realpath(os.path.join(self._folder, own[0])) for own in self._accepted}
        kept = [
            own
            for own in self._accepted.elements()
            if os.path.isfile(places[own]) and not os.path.join(places[own], "").startswith(tuple(starts))
        ]
        lines = [json_text(dict(zip(_FIELDS, own))) for own in sorted([*kept, *map(self._identity, findings)])]
        listed = "".join(f"{',' * bool(number)}\n  {line}" for number, line in enumerate(lines))
        files.write_atomically(self._path, f'{{"{BASELINE_KEY}": {_VERSION}, "findings": [{listed}\n]}}\n'.encode())

    def has(self, located: FileFinding) -> bool:
        return self._identity(located) in self._accepted

    def take(self, located: FileFinding) -> bool:
        """As `has`, but each line of the baseline serves once: a copy of an old fault is a new one."""
        identity = self._identity(located)
        self._met[identity] += 1
        return self._met[identity] <= self._accepted[identity]

    def count_gone(self, checked: Iterable[str], kinds: Collection[str]) -> int:
        paths = set(map(self._relative, checked))
        return sum(
            n for (path, _, kind, _), n in (self._accepted - self._met).items() if path in paths and kind in kinds
        )

    def _identity(self, located: FileFinding) -> tuple[str, ...]:
        kind = located.finding.kind
        text = "" if kind == "punctuation-first" else located.text  # which is about the whole file
        return self._relative(located.path), located.key if located.has_lasting_key else "", kind, text

    def _relative(self, path: str) -> str:
        return path if path == "-" else files.relative_path(os.path.realpath(path), self._folder)
