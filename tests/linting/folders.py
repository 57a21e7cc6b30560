import json
from pathlib import Path


def found(cli, *arguments):
    return json.loads(cli("lint", "--json", *arguments).out)


def write(name, content, encoding="utf-8"):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(content.encode(encoding))
    return name


def read(name):
    return Path(name).read_bytes()
