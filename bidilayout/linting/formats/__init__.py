"""The files in which programs keep their strings. Each reader keeps places, so that a change is byte-exact."""

from .entries import BrokenFileError, Edit, Entry, NoCatalogueError
from .files import StringFile, read_file
from .known import FORMATS, SUBTITLES, format_of
from .languages import direction_of_language

__all__ = [
    "FORMATS",
    "SUBTITLES",
    "BrokenFileError",
    "Edit",
    "Entry",
    "NoCatalogueError",
    "StringFile",
    "direction_of_language",
    "format_of",
    "read_file",
]
