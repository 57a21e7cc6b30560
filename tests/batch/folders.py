"""What a batch left behind."""

import json


def records(folder):
    return [json.loads(line) for line in (folder / "metadata.jsonl").read_text(encoding="utf-8").splitlines()]


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}
