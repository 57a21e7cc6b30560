"""Messages for the person who runs a command."""

import sys

from .escaping import for_terminal


def notice(message: str) -> None:
    print(f"bidilayout: {for_terminal(message)}", file=sys.stderr)
