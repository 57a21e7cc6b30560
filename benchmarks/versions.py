"""The flag `--against COMMIT`, with which a benchmark also times bidilayout as it was at an earlier commit.

The commit's package is taken from git into a temporary folder. Both versions run today's benchmark scripts, each in
processes of its own. A benchmark should let them take turns in every round, so that a busy moment affects them alike.
"""

import argparse
import compileall
import io
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from common import ROOT


class Version(NamedTuple):
    """The package at one commit, or as it is in the working tree."""

    name: str
    folder: Path  # It holds the folders bidilayout/ and fonts/.

    def environment(self) -> dict[str, str]:
        """Return the environment in which a Python process imports this version."""
        return os.environ | {"PYTHONPATH": str(self.folder)}

    def command(self, *arguments: object) -> list[str]:
        """Return the command line of `bidilayout`. Run it with `environment()`."""
        # Without -P, Python would prefer a package in the current folder.
        return [sys.executable, "-P", "-m", "bidilayout", *map(str, arguments)]


CURRENT = Version("bidilayout", ROOT)


def add_against_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--against", metavar="COMMIT", help="also time bidilayout as it was at this commit")


@contextmanager
def versions_to_time(commit: str | None) -> Iterator[list[Version]]:
    """Yield the current version, and after it that of the commit, if one is given."""
    with tempfile.TemporaryDirectory() as folder:
        versions = [CURRENT]
        if commit is not None:
            _extract(commit, folder)
            versions.append(Version(commit, Path(folder)))
        for version in versions:  # pip does the same when it installs.
            compileall.compile_dir(version.folder / "bidilayout", quiet=1)
        yield versions


def _extract(commit: str, folder: str) -> None:
    """Write the commit's package and its bundled fonts into the folder."""
    command = ["git", "archive", "--format=zip", "-0", "--end-of-options", commit, "bidilayout", "fonts"]
    process = subprocess.run(command, cwd=ROOT, capture_output=True)
    if process.returncode:
        sys.exit(f"cannot take {commit} from git: {process.stderr.decode(errors='replace').strip()}")
    with zipfile.ZipFile(io.BytesIO(process.stdout)) as archive:
        archive.extractall(folder)
