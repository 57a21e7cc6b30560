"""The command `bidilayout fonts`. It prints one of three things.

- Given a text: which font draws which part of that text.
- Given only --font: the faces in those font files.
- Given neither: the font families that can be used.
"""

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
    flags.add_input_flags(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")
    flags.add_option_flags(parser, "text", TEXT_OPTIONS)


def run(arguments: argparse.Namespace) -> int:
    options = flags.read_options(arguments)
    if flags.has_input(arguments):
        records = _split_text_by_font(layout(flags.read_input(arguments), **options))
        print_records = _print_text_parts
    elif arguments.font:
        records = [face for source in options["font"] for face in _list_faces(Font(source))]
        print_records = _print_faces
    else:
        fallback = validate.choice("fallback", options.get("fallback", "system"), CHOICES["fallback"])
        records = _list_families(with_installed=fallback == "system")
        print_records = _print_families
    if arguments.json:
        print(json_text(records, 2))
    else:
        print_records(records)
    return 0


def _split_text_by_font(text_layout: Layout) -> list[dict[str, Any]]:
    """Return a record for each stretch of the text that one font draws. If no font has it, its font is None."""
    missing_indices = set(text_layout.missing)
    runs = [run for line in text_layout.lines for run in line.runs]
    runs.sort(key=lambda run: run.start)
    indices_and_fonts = [
        (index, None if index in missing_indices else run.font) for run in runs for index in range(run.start, run.end)
    ]
    parts = []
    for font, group in groupby(indices_and_fonts, key=lambda index_and_font: index_and_font[1]):
        indices = [index for index, _ in group]
        start = indices[0]
        end = indices[-1] + 1
        parts.append(
            {
                "start": start,
                "end": end,
                "text": text_layout.text[start:end],
                "font": font.name if font else None,
                "path": font.path if font else None,
            }
        )
    return parts


def _print_text_parts(records: list[dict[str, Any]]) -> None:
    """Print a line for each part. The text comes last, so a terminal that reorders it disturbs no other column."""
    name_width = max((len(part["font"] or "") for part in records), default=0)
    for part in records:
        index_range = f"{part['start']}:{part['end']}"
        font_name = for_terminal(part["font"] or "(missing)")
        print(f"{index_range:<11} {font_name:<{name_width}}  text: {for_terminal(part['text'])}")


def _list_faces(font: Font) -> list[dict[str, Any]]:
    """Return a record for each face in the font's file. A collection (.ttc) has several."""
    records = []
    for index in range(font.face.hb.count):
        member = Font(font.path or font, index)
        instances = list(member.face.instances())
        records.append({"index": member.index, "name": member.name, "axes": member.face.axes, "instances": instances})
    return records


def _print_faces(records: list[dict[str, Any]]) -> None:
    rows = []
    for face in records:
        axes = ", ".join(f"{tag} {minimum:g} to {maximum:g}" for tag, (minimum, maximum) in face["axes"].items())
        instances = ", ".join(face["instances"])
        rows.append((face["index"], face["name"], axes or "-", instances or "-"))
    print_table(("index", "face", "axes", "instances"), rows)


def _list_families(*, with_installed: bool) -> list[dict[str, Any]]:
    """Return a record for each bundled family, and if asked, for each one that is installed on this machine."""
    return [
        {"family": family, "styles": styles, "origin": origin}
        for family, styles, origin in family_styles(with_installed=with_installed)
    ]


def _print_families(records: list[dict[str, Any]]) -> None:
    rows = [(record["family"], record["origin"], ", ".join(record["styles"])) for record in records]
    print_table(("family", "origin", "styles"), rows)
