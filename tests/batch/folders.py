"""Helpers that read the folder of a finished batch."""

import json


def records(folder):
    """Return the parsed lines of the folder's metadata.jsonl."""
    return [json.loads(line) for line in (folder / "metadata.jsonl").read_text(encoding="utf-8").splitlines()]


def contents(folder):
    """Return the bytes of each file in the folder, by its name."""
    return {file.name: file.read_bytes() for file in folder.iterdir()}
