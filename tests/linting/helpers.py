"""Helpers for tests that run `bidilayout lint` on files. conftest.py gives each test an empty current folder."""

import json
from pathlib import Path


def lint_json(cli, *arguments):
    """Run `lint --json` with these arguments, and return the findings as a list of dictionaries."""
    return json.loads(cli("lint", "--json", *arguments).out)


def write_file(name, content, encoding="utf-8"):
    """Write a text to a file with its line ends unchanged, and return the name. Missing folders are created."""
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(content.encode(encoding))
    return name


def read_bytes(name):
    return Path(name).read_bytes()
