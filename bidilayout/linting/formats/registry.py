"""The formats, their readers and their extensions."""

import os
import re
from collections.abc import Callable

from ...support import files
from ...support.errors import FileError
from .apple import read_property_list, read_strings
from .entries import StringEntry
from .gettext import read_po
from .json_files import read_arb, read_json
from .properties import read_properties
from .subtitles_and_text import read_ass, read_plain, read_srt, read_vtt
from .xml_files import read_resx, read_xml


def _read_yaml(source: str, encoding: str) -> list[StringEntry]:
    from .yaml_files import read_yaml  # its library takes long to import

    return read_yaml(source, encoding)


def _read_fluent(source: str, encoding: str) -> list[StringEntry]:
    from .fluent_files import read_fluent

    return read_fluent(source, encoding)


FORMATS: dict[str, Callable[[str, str], list[StringEntry]]] = {
    "po": read_po,
    "json": read_json,
    "arb": read_arb,
    "yaml": _read_yaml,
    "properties": read_properties,
    "fluent": _read_fluent,
    "xliff": read_xml,
    "android": read_xml,
    "qt": read_xml,
    "resx": read_resx,
    "strings": read_strings,
    "stringsdict": read_property_list,
    "srt": read_srt,
    "vtt": read_vtt,
    "ass": read_ass,
    "text": read_plain,
}
SUBTITLES = ("srt", "vtt", "ass")
_EXTENSIONS = {f".{name}": name for name in FORMATS if name not in ("fluent", "android", "qt", "text")}
_EXTENSIONS |= {".pot": "po", ".xcstrings": "json", ".jsonc": "json", ".yml": "yaml", ".ftl": "fluent", ".ts": "qt"}
_EXTENSIONS |= {".xlf": "xliff", ".xml": "android", ".resw": "resx", ".ssa": "ass", ".txt": "text"}
_PROGRAMS = re.compile(r"(?i)(?:CMakeLists|CMakeCache|robots|(?:.*[-_])?(?:requirements|constraints).*)\.txt")
_START_OF_QT = re.compile(rb"[^\x21-\x7e]*<(?:\?xml|!DOCTYPE|!--|TS\b)")


def format_of(path: str) -> str | None:
    name = os.path.basename(path)
    format = None if _PROGRAMS.fullmatch(name) else _EXTENSIONS.get(os.path.splitext(name)[1].lower())
    return None if format == "qt" and not _may_be_qt(path) else format


def _may_be_qt(path: str) -> bool:
    """TypeScript and video have the same extension."""
    try:
        return bool(_START_OF_QT.match(files.read_bytes(path, 1000).replace(b"\0", b"")))
    except FileError:  # reading it will say so
        return True
