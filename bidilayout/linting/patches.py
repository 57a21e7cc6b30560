"""Write the fixes of a file as a patch that `git apply` and `patch -p1` accept. This is the output of `lint --diff`.

The patch is made of bytes, so it is the same on every system, and keeps the file's encoding and line ends.
"""

import difflib
import re

from ..support import files
from .formats import StringFile

_LINE = re.compile(rb"[^\n]*\n|[^\n]+")  # with its line feed, which the last line may lack
_START_OF_LINE = re.compile(rb"(?m)^(?=.)")
_BYTE_TO_ESCAPE = re.compile(rb"[^\w ./-]")


def make_patch(before: StringFile, after: StringFile) -> bytes:
    """Return the unified diff of two versions of a file.

    Those programs take UTF-16 and UTF-32 for binary data, so the diff of such a file is given as a comment in UTF-8.
    """
    is_utf16_or_32 = len("ab".encode(before.encoding)) > 2
    old_data = before.data
    new_data = after.data
    if is_utf16_or_32:
        old_data = old_data.decode(before.encoding).encode()
        new_data = new_data.decode(after.encoding).encode()
    path = "-" if before.path == "-" else files.relative_path(before.path)
    diff_lines = difflib.diff_bytes(
        difflib.unified_diff,
        _LINE.findall(old_data),
        _LINE.findall(new_data),
        fromfile=_quote_path(f"a/{path}"),
        tofile=_quote_path(f"b/{path}"),
    )
    patch = b"".join(
        line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n" for line in diff_lines
    )
    if is_utf16_or_32:
        note = b"# This file is in UTF-16 or UTF-32, so only --fix can change it:\n"
        patch = note + _START_OF_LINE.sub(b"# ", patch)
    # A pager or a log would obey an escape character, so it is spelled out.
    return patch.replace(b"\x1b", b"\\u001b")


def _quote_path(path: str) -> bytes:
    """Return a path as git writes it in the header of a diff."""
    encoded = path.encode("utf-8", "surrogateescape")
    needs_quotes = not path.isprintable() or '"' in path or "\\" in path
    if needs_quotes:
        with_octal_escapes = _BYTE_TO_ESCAPE.sub(lambda match: b"\\%03o" % ord(match[0]), encoded)
        return b'"' + with_octal_escapes + b'"'
    if " " in path:
        return encoded + b"\t"  # the tab shows where the name ends
    return encoded
