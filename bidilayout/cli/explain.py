"""bidilayout explain"""

import argparse

from ..block.views import Line, line_views
from ..checks.diagrams import draw_ordering_diagram
from ..checks.notation import CHARACTER_MAPS, from_notation, to_notation
from ..checks.ordering_trace import Explanation, explain
from ..display.ordering import display_run
from ..linting.diagnosis import describe_findings
from ..linting.findings import review_string
from ..linting.problems import DisplayContext
from ..linting.wrong_encodings import misreading_of
from ..raster.image_formats import save_image
from ..readers.option_table import TEXT_OPTIONS
from ..support.errors import InvalidValueError, collecting_warnings, fields_of, warn
from ..support.escaping import for_terminal, json_text
from . import flags
from .table_printing import code_point, inert, print_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_input(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("-o", "--output", metavar="PATH", help="draw logical order, levels and visual order")
    parser.add_argument(
        "--notation",
        nargs="?",
        const="hebrew",
        metavar="MAP",
        help=f"capitals are right-to-left, and [ ] {{ }} ^ ~ controls; "
        f"MAP is {', '.join(CHARACTER_MAPS)} (default hebrew)",
    )
    flags.add_options(parser, "text", TEXT_OPTIONS)


def run(arguments: argparse.Namespace) -> int:
    notation, written = arguments.notation, None
    if notation is not None and notation not in CHARACTER_MAPS:
        if flags.has_input(arguments):
            raise InvalidValueError(f"--notation must be one of {', '.join(CHARACTER_MAPS)}, not {notation!r}")
        notation, arguments.text = "hebrew", notation  # `--notation TEXT`
    if notation and arguments.markup:
        raise InvalidValueError("--notation and --markup exclude each other")
    if notation and arguments.visual_input:
        raise InvalidValueError("--notation and --visual-input exclude each other")
    if notation:
        written = flags.plain_text_of(arguments)
    text = flags.text_of(arguments) if written is None else from_notation(written, notation)
    with collecting_warnings() as messages:
        explanation = explain(text, flags.options_of(arguments))
        if arguments.output:
            save_image(draw_ordering_diagram(explanation, written), arguments.output)
    for message in dict.fromkeys(messages):
        if not (notation and message.code == "visual-order-text"):  # the notation's letters spell no words
            warn(message, **fields_of(message))
    displays = [_display(explanation, line, notation) for line in line_views(explanation.block)] if notation else []
    text, context = explanation.block.text, DisplayContext(explanation.block.options.direction)
    if arguments.json:
        more: dict[str, object] = {
            "findings": [finding.to_dict() for finding, _ in review_string(text, context).findings]
        }
        print(json_text(explanation.to_dict() | more | ({"display": "\n".join(displays)} if notation else {}), 2))
    else:
        if not notation and (lines := list(describe_findings(text, context))):
            tailored = ["(So it is shown without the tailoring.)"] * (explanation.block.options.tailoring is not None)
            # The text that a wrong encoding hides is of use only if it can be read.
            escape = for_terminal if misreading_of(text) else inert
            print(*map(escape, lines), *tailored, "", sep="\n")
        _print(explanation, written, displays)
    return 0


def _display(explanation: Explanation, line: Line, notation: str) -> str:
    text = explanation.block.text
    shown = "".join(display_run(text[run.start : run.end], run.level) for run in line.runs)
    return to_notation(shown, notation).strip("\r\n")


def _print(explanation: Explanation, written: str | None, displays: list[str]) -> None:
    lines = line_views(explanation.block)
    for number, line in enumerate(lines):
        direction = "right to left" if line.level & 1 else "left to right"
        if number:
            print()
        print(f"Line {number + 1}: indices {line.start}:{line.end}, paragraph level {line.level} ({direction})\n")
        characters = explanation.characters[line.start : line.end]
        rows = [
            (
                own.index,
                code_point(own.character) + (f" {written[own.index]}" if written else ""),
                own.name,
                own.bidi_class,
                own.level,
                own.position,
                " ".join(f"{rule}:{value}" for rule, value in own.changes),
            )
            for own in characters
        ]
        print_table(("index", "code point", "name", "class", "level", "position", "rules"), rows)
        print("\nLeft to right:", *(own.index for own in sorted(characters, key=lambda own: own.position)))
        if displays:
            print("Display:", inert(displays[number]))
        runs = [
            (
                f"{run.start}:{run.end}",
                run.level,
                run.script,
                run.font.name,
                " ".join(
                    f"{run.font.glyph_name(g.id)}@{g.cluster}" + (f"({g.mirror})" if g.mirror else "")
                    for g in run.glyphs
                ),
            )
            for run in line.runs
        ]
        print()
        print_table(("run", "level", "script", "font", "glyphs, as name@index"), runs)
