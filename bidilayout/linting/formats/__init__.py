"""The files in which programs keep their strings. Each reader keeps places, so that a change is byte-exact."""

from .entries import BrokenFileError, Edit, NoCatalogueError, StringEntry
from .languages import direction_of_language
from .registry import FORMATS, SUBTITLES, format_of
from .string_file import StringFile, read_file

__all__ = [
    "FORMATS",
    "SUBTITLES",
    "BrokenFileError",
    "Edit",
    "NoCatalogueError",
    "StringEntry",
    "StringFile",
    "direction_of_language",
    "format_of",
    "read_file",
]
