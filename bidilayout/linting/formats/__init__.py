"""The files in which programs keep their strings. Each reader keeps places, so that a change is byte-exact."""

from .entries import BrokenFileError, Edit, Entry
from .files import FORMATS, StringFile, files_in, read_file
from .languages import direction_of_language
from .xml_files import UnknownXMLError

__all__ = [
    "FORMATS",
    "BrokenFileError",
    "Edit",
    "Entry",
    "StringFile",
    "UnknownXMLError",
    "direction_of_language",
    "files_in",
    "read_file",
]
