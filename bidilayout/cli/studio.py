"""The command `bidilayout studio`, which starts the studio's local server and opens its page in the browser."""

import argparse
import contextlib
import importlib.util
import webbrowser

from ..studio import LANGUAGES
from ..support import validate
from ..support.consoles import notice
from ..support.errors import InvalidValueError

_REQUIRED_MODULES = ("bottle", "tomlkit")
_HIGHEST_PORT = 65_535


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "start", nargs="?", metavar="TEXT | TOML", help="a text to inspect, or a template to edit or create"
    )
    parser.add_argument("--table", metavar="FILE", help="a table with one row for each card")
    parser.add_argument("--language", choices=LANGUAGES, help="the language of the page (default: the browser's)")
    parser.add_argument("--port", type=int, default=0, metavar="N", help="the port to listen on (default: a free one)")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(arguments: argparse.Namespace) -> int:
    """Serve the studio until the user presses Ctrl-C."""
    if not all(map(importlib.util.find_spec, _REQUIRED_MODULES)):
        raise InvalidValueError(
            "the studio needs the extra bidilayout[studio] (pip install bottle tomlkit pypdfium2)",
            code="missing-extra",
            details={"extra": "studio"},
        )
    # These import the modules of the extra, so they come after the check.
    from ..studio.server import Server
    from ..studio.workspace import Workspace

    if (arguments.start or "").lower().endswith(".toml"):
        workspace = Workspace(text=None, template=arguments.start, table=arguments.table, language=arguments.language)
    else:
        workspace = Workspace(text=arguments.start, template=None, table=arguments.table, language=arguments.language)
    port = validate.integer("--port", arguments.port, 0, _HIGHEST_PORT)
    with Server(workspace, port) as server:
        print(server.address, flush=True)
        notice("the studio is at that address until you press Ctrl-C")
        if not arguments.no_browser:
            webbrowser.open(server.address)
        with contextlib.suppress(KeyboardInterrupt):
            server.serve_forever()
    return 0
