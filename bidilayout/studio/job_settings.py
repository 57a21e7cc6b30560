"""The file in which the studio remembers what belongs to a template: its table, and how its cards were made.

For "card.toml", this file is "card.studio.json". These settings are not in the template itself, because
`bidilayout batch` takes them as arguments. An example:

    {"bidilayout-studio": 1, "table": "names.xlsx", "sheet": "2027", "encoding": null, "export": {"paper": "a4"}}
"""

import json
import os
from typing import Any, NamedTuple

from ..support import files
from ..support.errors import Error, FileError
from ..support.escaping import quoted

_FORMAT_KEY = "bidilayout-studio"  # It marks the file as ours. Its value is the version of the format.
_MAX_BYTES = 1 << 16


class JobSettings(NamedTuple):
    table: str  # the path of the table, relative to the template
    sheet: str | None
    encoding: str | None
    export: dict[str, Any]  # the page's options for making all cards; see card_export.py


def _settings_path(template_path: str) -> str:
    return os.path.splitext(template_path)[0] + ".studio.json"


def read_job_settings(template_path: str) -> JobSettings | None:
    """Return the settings of a template, or None if it has no valid file of settings."""
    path = _settings_path(template_path)
    if os.path.islink(path) or not os.path.isfile(path):
        return None
    try:
        values = json.loads(files.read_bytes(path, _MAX_BYTES))
    except (Error, ValueError, RecursionError):
        return None
    match values:
        case {"table": str(table), "export": dict(export)} if _FORMAT_KEY in values:
            # Values of other types are left out. The page could not show them, and could not even parse a NaN.
            options = {name: value for name, value in export.items() if isinstance(value, str | bool)}
            return JobSettings(
                table, _text_or_none(values.get("sheet")), _text_or_none(values.get("encoding")), options
            )
    return None


def _text_or_none(value: object) -> str | None:
    return value if isinstance(value, str) else None


def write_job_settings(template_path: str, settings: JobSettings) -> None:
    """Store the settings of a template. Raise an error instead of replacing a file that holds anything else."""
    path = _settings_path(template_path)
    if os.path.lexists(path) and read_job_settings(template_path) is None:
        raise FileError(f"{quoted(path)} exists already, and was left as it is", code="file-exists", path=path)
    text = json.dumps({_FORMAT_KEY: 1, **settings._asdict()}, ensure_ascii=False, indent=2)
    files.write_atomically(path, f"{text}\n".encode())
