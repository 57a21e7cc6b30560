"""Read the files in which programs keep their strings: catalogues of translations, subtitles and plain text.

Each reader records where every character of a string is written, so that a fix changes no other byte of the file.
JSON, XML, YAML and Fluent are read by the usual parsers of those formats. The other formats have readers of our own,
because a fix needs those positions.

To add a format, write a function that returns a list of `StringEntry`, and add it to registry.py.
If it has a new kind of escape, ../screening.py must know that too.
"""

from .entries import BrokenFileError, Edit, NoCatalogueError, StringEntry
from .languages import direction_of_language
from .registry import FORMATS, SUBTITLE_FORMATS, format_of
from .string_file import EncodedFile, StringFile, read_encoded_file, read_file

__all__ = [
    "FORMATS",
    "SUBTITLE_FORMATS",
    "BrokenFileError",
    "Edit",
    "EncodedFile",
    "NoCatalogueError",
    "StringEntry",
    "StringFile",
    "direction_of_language",
    "format_of",
    "read_encoded_file",
    "read_file",
]
