"""A mended file as a patch that `git apply` and `patch -p1` take, the same on every system."""

import difflib
import re

from ..support import files
from .formats import StringFile


def make_patch(before: StringFile, after: StringFile) -> bytes:
    """In the file's own bytes. Of UTF-16 and UTF-32, which those programs take for binary, it is a comment."""
    is_wide = len("ab".encode(before.encoding)) > 2
    contents = (file.data.decode(file.encoding).encode() if is_wide else file.data for file in (before, after))
    old, new = (re.findall(rb"[^\n]*\n|[^\n]+", content) for content in contents)
    path = "-" if before.path == "-" else files.relative_path(before.path)
    lines = difflib.diff_bytes(difflib.unified_diff, old, new, _name(f"a/{path}"), _name(f"b/{path}"))
    whole = b"".join(line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n" for line in lines)
    if is_wide:
        whole = b"# This file is in UTF-16 or UTF-32, so only --fix can change it:\n" + re.sub(
            rb"(?m)^(?=.)", b"# ", whole
        )
    return whole.replace(b"\x1b", b"\\u001b")  # a pager or a log would obey it


def _name(path: str) -> bytes:
    """Quoted as git does, where it has to be."""
    name = path.encode("utf-8", "surrogateescape")
    if path.isprintable() and not re.search(r'["\\]', path):
        return name + b"\t" * (" " in path)
    return b'"%s"' % re.sub(rb"[^\w ./-]", lambda match: b"\\%03o" % match[0][0], name)
