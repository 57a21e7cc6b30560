"""bidilayout studio"""

import argparse
import contextlib
import importlib.util
import webbrowser

from ..support import validate
from ..support.consoles import notice
from ..support.errors import InvalidValueError

_NEEDED = ("bottle", "tomlkit")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "start", nargs="?", metavar="TEXT | TOML", help="a text to look at, or a template to edit or begin"
    )
    parser.add_argument("--table", metavar="FILE", help="the rows of the cards")
    parser.add_argument("--port", type=int, default=0, metavar="N", help="(default: a free one)")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(arguments: argparse.Namespace) -> int:
    if not all(map(importlib.util.find_spec, _NEEDED)):
        raise InvalidValueError(
            "the studio needs the extra bidilayout[studio] (pip install bottle tomlkit pypdfium2)",
            code="missing-extra",
            details={"extra": "studio"},
        )
    from ..studio.server import Server
    from ..studio.workspace import Workspace

    is_template = (arguments.start or "").lower().endswith(".toml")
    text, template = (None, arguments.start) if is_template else (arguments.start, None)
    with Server(
        Workspace(text, template, arguments.table), validate.integer("--port", arguments.port, 0, 65_535)
    ) as server:
        print(server.address, flush=True)
        notice("the studio is at that address until you press Ctrl-C")
        if not arguments.no_browser:
            webbrowser.open(server.address)
        with contextlib.suppress(KeyboardInterrupt):
            server.serve_forever()
    return 0
