"""Read and write a baseline: a JSON file of the findings that a project accepts for now.

A finding is recognised by its file, key, kind and text, and not by its line, so it may move within its file.
"""

import contextlib
import json
import os
from collections import Counter
from collections.abc import Collection, Iterable
from typing import NamedTuple

from ..readers.encodings import decode, describe_input
from ..support import files
from ..support.errors import Error, InvalidValueError
from ..support.escaping import json_text
from .catalogues import FileFinding
from .formats.json_files import BASELINE_KEY

_VERSION = 1
_HEADER_BYTES = 200  # a baseline has BASELINE_KEY within this many bytes of its start


class _FindingIdentity(NamedTuple):
    """What a baseline stores of a finding. The field names are the keys in the file, so they must never change."""

    path: str
    key: str
    kind: str
    text: str


class Baseline:
    """A baseline file. Its paths are relative to its folder, so that it works wherever the command is run."""

    def __init__(self, path: str) -> None:
        self._path = path
        self._folder = os.path.realpath(os.path.dirname(path))
        self._accepted: Counter[_FindingIdentity] = Counter()  # what the file holds
        self._seen: Counter[_FindingIdentity] = Counter()  # what `take` was asked about in this run

    def read(self) -> "Baseline":
        """Load the accepted findings from the file, and return this baseline."""
        label = describe_input(self._path)
        text = decode(files.read_bytes(self._path, action="read the baseline"), label, "utf-8")
        try:
            document = json.loads(text)
            version = document[BASELINE_KEY]
            if version == _VERSION:
                for stored in document["findings"]:
                    identity = _FindingIdentity(*(str(stored[name]) for name in _FindingIdentity._fields))
                    self._accepted[identity] += 1
                return self
        except (ValueError, LookupError, TypeError, RecursionError):
            raise InvalidValueError(f"{label} is not a baseline, or is damaged; --write-baseline makes one") from None
        raise InvalidValueError(f"{label} is a baseline of version {version!r}, which needs a later bidilayout")

    def check_target(self) -> None:
        """Raise an error if the path holds another kind of file, so that a mistyped command destroys no catalogue."""
        header = files.read_bytes(self._path, _HEADER_BYTES) if os.path.isfile(self._path) else b""
        if header.strip() and BASELINE_KEY.encode() not in header:
            raise InvalidValueError(f"{describe_input(self._path)} exists and is not a baseline; give another name")

    def write(self, findings: Iterable[FileFinding], searched: Iterable[str]) -> None:
        """Write these findings to the file. Its earlier findings of files outside the `searched` paths are kept."""
        with contextlib.suppress(Error):  # there is not a baseline yet, or it is damaged
            self.read()
        identities = [*self._accepted_outside(searched), *map(self._identity_of, findings)]
        # Each finding has a line to itself, so that a change to the baseline is easy to review.
        lines = ",".join(f"\n  {json_text(identity._asdict())}" for identity in sorted(identities))
        content = f'{{"{BASELINE_KEY}": {_VERSION}, "findings": [{lines}\n]}}\n'
        files.write_atomically(self._path, content.encode())

    def has(self, file_finding: FileFinding) -> bool:
        """Tell whether the baseline lists this finding."""
        return self._identity_of(file_finding) in self._accepted

    def take(self, file_finding: FileFinding) -> bool:
        """Tell whether the baseline accepts this finding, and use up the line that does.

        Each line accepts only one finding, so that a copy of an old fault counts as a new fault.
        """
        identity = self._identity_of(file_finding)
        self._seen[identity] += 1
        return self._seen[identity] <= self._accepted[identity]

    def count_gone(self, checked: Iterable[str], kinds: Collection[str]) -> int:
        """Return how many accepted findings of these kinds no longer occur in the `checked` files."""
        checked_paths = set(map(self._relative_path, checked))
        gone = self._accepted - self._seen
        return sum(identity.path in checked_paths and identity.kind in kinds for identity in gone.elements())

    def _accepted_outside(self, searched: Iterable[str]) -> list[_FindingIdentity]:
        """Return the accepted findings of the files that still exist and lie outside the searched paths."""
        # Joining with "" adds a final separator, so that "locale" is not taken for a parent of "locales".
        searched_prefixes = tuple(os.path.join(os.path.realpath(path), "") for path in searched)
        kept = []
        for identity in self._accepted.elements():
            path = os.path.realpath(os.path.join(self._folder, identity.path))
            if os.path.isfile(path) and not os.path.join(path, "").startswith(searched_prefixes):
                kept.append(identity)
        return kept

    def _identity_of(self, file_finding: FileFinding) -> _FindingIdentity:
        kind = file_finding.finding.kind
        is_about_whole_file = kind == "punctuation-first"
        return _FindingIdentity(
            path=self._relative_path(file_finding.path),
            key=file_finding.key if file_finding.has_stable_key else "",
            kind=kind,
            text="" if is_about_whole_file else file_finding.text,
        )

    def _relative_path(self, path: str) -> str:
        if path == "-":  # standard input
            return path
        return files.relative_path(os.path.realpath(path), self._folder)
