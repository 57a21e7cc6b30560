"""bidilayout fonts"""

import argparse
from itertools import groupby
from typing import Any

from ..api.functions import layout
from ..api.layout import Layout
from ..readers.option_table import TEXT_OPTIONS
from ..request.options import CHOICES
from ..support import validate
from ..support.escaping import for_terminal, json_text
from ..typefaces import Font
from ..typefaces.families import family_styles
from . import flags
from .table_printing import print_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_input(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")
    flags.add_options(parser, "text", TEXT_OPTIONS)


def run(arguments: argparse.Namespace) -> int:
    options = flags.options_of(arguments)
    if arguments.font and not flags.has_input(arguments):
        _print_faces([face for source in options["font"] for face in _faces(Font(source))], arguments.json)
        return 0
    if not flags.has_input(arguments):
        fallback = validate.choice("fallback", options.get("fallback", "system"), CHOICES["fallback"])
        families = family_styles(with_installed=fallback == "system")
        if arguments.json:
            print(json_text([dict(zip(("family", "styles", "origin"), row)) for row in families], 2))
        else:
            print_table(
                ("family", "origin", "styles"),
                [(name, origin, ", ".join(styles)) for name, styles, origin in families],
            )
        return 0
    parts = _parts(layout(flags.text_of(arguments), **options))
    if arguments.json:
        print(json_text(parts, 2))
        return 0
    width = max((len(part["font"] or "") for part in parts), default=0)
    for part in parts:  # the text stands last, where a terminal's own reordering disturbs nothing
        span = f"{part['start']}:{part['end']}"
        print(f"{span:<11} {for_terminal(part['font'] or '(missing)'):<{width}}  text: {for_terminal(part['text'])}")
    return 0


def _faces(font: Font) -> list[dict[str, Any]]:
    """All that the font's file holds."""
    return [
        {"index": own.index, "name": own.name, "axes": own.face.axes, "instances": list(own.face.instances())}
        for own in (Font(font.path or font, index) for index in range(font.face.hb.count))
    ]


def _print_faces(faces: list[dict[str, Any]], as_json: bool) -> None:
    if as_json:
        print(json_text(faces, 2))
        return
    rows = []
    for face in faces:
        axes = ", ".join(f"{tag} {low:g} to {high:g}" for tag, (low, high) in face["axes"].items())
        rows.append((face["index"], face["name"], axes or "-", ", ".join(face["instances"]) or "-"))
    print_table(("index", "face", "axes", "instances"), rows)


def _parts(laid_out: Layout) -> list[dict[str, Any]]:
    missing = set(laid_out.missing)
    runs = sorted((run for line in laid_out.lines for run in line.runs), key=lambda run: run.start)
    fonts = ((index, None if index in missing else run.font) for run in runs for index in range(run.start, run.end))
    parts = []
    for font, group in groupby(fonts, key=lambda pair: pair[1]):
        indices = [index for index, _ in group]
        start, end = indices[0], indices[-1] + 1
        parts.append(
            {
                "start": start,
                "end": end,
                "text": laid_out.text[start:end],
                "font": font and font.name,
                "path": font and font.path,
            }
        )
    return parts
