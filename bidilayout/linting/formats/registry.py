"""The list of the formats that lint knows, with the reader and the file extensions of each."""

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
from .substation import read_ass
from .subtitles_and_text import read_plain_text, read_srt, read_vtt
from .xml_files import read_resx, read_xml


# The libraries for YAML and Fluent take long to import, so they are imported only when such a file is read.
def _read_yaml(content: str, encoding: str) -> list[StringEntry]:
    from .yaml_files import read_yaml

    return read_yaml(content, encoding)


def _read_fluent(content: str, encoding: str) -> list[StringEntry]:
    from .fluent_files import read_fluent

    return read_fluent(content, encoding)


# The keys are the values of --format. Every reader takes the decoded content of a file and the name of its encoding,
# which few readers need. It returns the file's strings, or raises BrokenFileError or NoCatalogueError.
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
    "text": read_plain_text,
}
SUBTITLE_FORMATS = ("srt", "vtt", "ass")
_FORMAT_BY_EXTENSION = {
    ".po": "po",
    ".pot": "po",
    ".json": "json",
    ".jsonc": "json",
    ".xcstrings": "json",
    ".arb": "arb",
    ".yaml": "yaml",
    ".yml": "yaml",
    ".properties": "properties",
    ".ftl": "fluent",
    ".xliff": "xliff",
    ".xlf": "xliff",
    ".xml": "android",
    ".ts": "qt",
    ".resx": "resx",
    ".resw": "resx",
    ".strings": "strings",
    ".stringsdict": "stringsdict",
    ".srt": "srt",
    ".vtt": "vtt",
    ".ass": "ass",
    ".ssa": "ass",
    ".txt": "text",
}
# The name of a .txt file that a program reads.
# Matches "CMakeLists.txt" and "dev-requirements.txt", but not "notes.txt".
_TEXT_FILE_FOR_PROGRAM = re.compile(
    r"(?i)(?:CMakeLists|CMakeCache|robots|(?:.*[-_])?(?:requirements|constraints).*)\.txt"
)
# The start of a file of Qt's translations, after any byte order mark or white space.
# Matches b"<?xml" and b"\n<TS version", but not b"import a".
_START_OF_QT_FILE = re.compile(rb"[^\x21-\x7e]*<(?:\?xml|!DOCTYPE|!--|TS\b)")
_QT_HEADER_BYTES = 1000


def format_of(path: str) -> str | None:
    """Return the format that a file's name suggests, or None if lint does not know such files."""
    name = os.path.basename(path)
    if _TEXT_FILE_FOR_PROGRAM.fullmatch(name):
        return None
    extension = os.path.splitext(name)[1].lower()
    format = _FORMAT_BY_EXTENSION.get(extension)
    if format == "qt" and not _may_be_qt_file(path):
        return None
    return format


def _may_be_qt_file(path: str) -> bool:
    """Tell whether a .ts file starts as XML does, since TypeScript and video files have the same extension."""
    try:
        header = files.read_bytes(path, _QT_HEADER_BYTES)
    except FileError:  # the error is reported when the file is read
        return True
    return bool(_START_OF_QT_FILE.match(header.replace(b"\0", b"")))  # without the zeros, UTF-16 looks like ASCII
