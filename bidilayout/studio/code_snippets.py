"""The Python program and the shell command that the Text view offers to copy. Each renders the text as it is shown."""

import json
import os
import re
import shlex
from typing import Any

from ..bidi.classes import CONTROLS
from ..ucd import is_invisible

# PowerShell ends a quoted string at the apostrophe, and also at the left and right single quotation marks.
_POWERSHELL_QUOTE = "['\u2018\u2019]"


def python_snippet(text: str, options: dict[str, Any], written_options: dict[str, str]) -> str:
    """Return a Python program that renders the text. `written_options` are the options as the user typed them."""
    arguments = ["text"]
    for name, value in options.items():
        if name == "tailoring":
            literal = _tailoring_literal(value)
        elif name == "font":
            # An uploaded font is a Font object, so the name of its file is written instead.
            literal = _string_literal(value if isinstance(value, str) else written_options[name])
        elif isinstance(value, float):
            literal = f"{value:g}"
        else:
            literal = repr(value)
        arguments.append(f"{name}={literal}")
    return (
        "import bidilayout as bl\n\n"
        f"text = {_string_literal(text)}\n"
        f'bl.render({", ".join(arguments)}).save("text.png")\n'
    )


def _tailoring_literal(tailoring: Any) -> str:
    """Return the call that creates this Tailoring, with only the fields that differ from their defaults."""
    defaults = type(tailoring)()
    arguments = [f"{name}={value!r}" for name, value in vars(tailoring).items() if value != getattr(defaults, name)]
    return f"bl.Tailoring({', '.join(arguments)})"


def _string_literal(text: str) -> str:
    """Return a Python string literal. Invisible characters are escaped, so that none is lost or reorders the code."""
    pieces = []
    for character in json.dumps(text, ensure_ascii=False):
        needs_escape = character in CONTROLS or is_invisible(character) or not character.isprintable()
        pieces.append(ascii(character)[1:-1] if needs_escape else character)
    return "".join(pieces)


def command_snippet(text: str, written_options: dict[str, str]) -> str:
    """Return a `bidilayout render` command for the text: for PowerShell on Windows, and else for a POSIX shell."""
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in written_options.items()]
    words = ["bidilayout", "render", *flags, "-o", "text.png", "--", text]
    if os.name == "nt":
        return "& " + " ".join(map(_quote_for_powershell, words))
    return shlex.join(words)


def _quote_for_powershell(word: str) -> str:
    """Return the word in single quotes. A quote inside it is escaped by writing it twice."""
    escaped_word = re.sub(_POWERSHELL_QUOTE, r"\g<0>\g<0>", word)
    return f"'{escaped_word}'"
