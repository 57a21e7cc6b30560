"""The command `bidilayout explain`, which shows how the bidi algorithm has ordered each character of a text.

With --notation, the text is written in ASCII as in the examples of UAX #9: capitals stand for right-to-left letters.
It is converted to real letters for the layout, and the result is converted back.
"""

import argparse
import textwrap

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
from ..request.content import Text
from ..support.errors import InvalidValueError, collecting_warnings, fields_of, warn
from ..support.escaping import for_terminal, json_text
from . import flags
from .table_printing import escape_rtl_and_invisible, format_code_point, print_table

_DEFAULT_NOTATION = "hebrew"
_HELP_WIDTH = 79

# Every code that can appear in the column "rules". A test compares this with the algorithm and with docs/mirroring.md.
RULE_KEY = {
    "tailoring": "A tailoring gave the character another class. The class e means the embedding direction.",
    "X6": "A bidi control, a span or a tailoring's range set the level. An override also sets the class.",
    "X9": "The character is ignored for ordering, and takes the level of the previous character.",
    "W1": "A diacritic takes the class of the character before it.",
    "W2": "A European digit after Arabic letters counts as an Arabic digit (AN).",
    "W3": "An Arabic letter counts as a right-to-left letter (R).",
    "W4": "A single separator between two digits becomes part of the number.",
    "W5": "A sign such as % or $ beside a European number becomes part of the number.",
    "W6": "A separator or sign that is not part of a number becomes neutral (ON).",
    "W7": "A European number in left-to-right text counts as left-to-right (L).",
    "N0": "Both brackets of a pair take one direction, from the text inside them and before them.",
    "N1": "A neutral character between two texts of one direction takes that direction. Numbers count as R.",
    "N2": "Any other neutral character takes the embedding direction.",
    "I1": "At an even level, right-to-left text goes up one level, and numbers go up two.",
    "I2": "At an odd level, left-to-right text and numbers go up one level.",
    "office": "The tailoring brackets=office changed the level.",
    "L1": "Tabs, and white space before a tab or at the end of a line, take the paragraph's level.",
    "L4": "The character is at an odd level, so it is drawn mirrored.",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_input_flags(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument(
        "-o", "--output", metavar="PATH", help="draw a diagram of the logical order, the levels and the visual order"
    )
    parser.add_argument(
        "--notation",
        nargs="?",
        const=_DEFAULT_NOTATION,
        metavar="MAP",
        help="read capitals as right-to-left letters, and [ ] { } ^ ~ as controls; "
        f"MAP is {', '.join(CHARACTER_MAPS)} (default {_DEFAULT_NOTATION})",
    )
    flags.add_option_flags(parser, "text", TEXT_OPTIONS)
    parser.epilog = _format_rule_key()


def _format_rule_key() -> str:
    """Return the key to the rule codes, for the end of --help."""
    lines = [
        "rule codes:",
        "  The codes name the rules of Unicode's bidi algorithm (UAX #9). After the",
        "  colon comes the new class, as in W2:AN, or the new level, as in I1:2. Even",
        "  levels run from left to right, and odd levels from right to left. The",
        "  embedding direction is that of the paragraph, or of the control or span",
        "  around the character.",
        "",
    ]
    for code, meaning in RULE_KEY.items():
        label = f"  {code:<11}"
        lines += textwrap.wrap(meaning, _HELP_WIDTH, initial_indent=label, subsequent_indent=" " * len(label))
    return "\n".join(lines)


def run(arguments: argparse.Namespace) -> int:
    """Print the explanation as tables or as JSON, and with -o, also draw it."""
    notation = _resolve_notation(arguments)
    notation_text = None  # the text as the user typed it, if that was in a notation
    text: Text
    if notation:
        notation_text = flags.read_plain_input(arguments)
        text = from_notation(notation_text, notation)
    else:
        text = flags.read_input(arguments)
    with collecting_warnings() as warnings:
        explanation = explain(text, flags.read_options(arguments))
        if arguments.output:
            save_image(draw_ordering_diagram(explanation, notation_text), arguments.output)
    for warning in dict.fromkeys(warnings):
        # The letters of the notation spell no words, so they can look like text that is stored backwards.
        is_false_alarm = notation and warning.code == "visual-order-text"
        if not is_false_alarm:
            warn(warning, **fields_of(warning))

    if arguments.json:
        _print_json(explanation, notation)
    else:
        if not notation:
            _print_lint_findings(explanation)
        _print_lines(explanation, notation, notation_text)
        if any(character.changes for character in explanation.characters):
            print("\nFor a key to the rule codes, run: bidilayout explain --help")
    return 0


def _resolve_notation(arguments: argparse.Namespace) -> str | None:
    """Return the name of the notation's character map, or None without --notation.

    In `--notation TEXT`, argparse takes the text for the map's name. That text is moved to `arguments.text`.
    """
    notation: str | None = arguments.notation
    if notation is None:
        return None
    if notation not in CHARACTER_MAPS:
        if flags.has_input(arguments):
            raise InvalidValueError(f"--notation must be one of {', '.join(CHARACTER_MAPS)}, not {notation!r}")
        arguments.text = notation
        notation = _DEFAULT_NOTATION
    if arguments.markup:
        raise InvalidValueError("--notation and --markup exclude each other")
    if arguments.visual_input:
        raise InvalidValueError("--notation and --visual-input exclude each other")
    return notation


def _display_in_notation(text: str, line: Line, notation: str) -> str:
    """Return a line of the text as it is displayed, from left to right, written in the notation."""
    displayed = "".join(display_run(text[run.start : run.end], run.level) for run in line.runs)
    return to_notation(displayed, notation).strip("\r\n")


def _print_json(explanation: Explanation, notation: str | None) -> None:
    block = explanation.block
    review = review_string(block.text, DisplayContext(block.options.direction))
    data = explanation.to_dict()
    data["findings"] = [finding.to_dict() for finding, _ in review.findings]
    if notation:
        data["display"] = "\n".join(_display_in_notation(block.text, line, notation) for line in line_views(block))
    print(json_text(data, 2))


def _print_lint_findings(explanation: Explanation) -> None:
    """Print what lint finds in the text, followed by an empty line. Print nothing if it finds nothing."""
    block = explanation.block
    descriptions = list(describe_findings(block.text, DisplayContext(block.options.direction)))
    if not descriptions:
        return
    # For a text in a wrong encoding, lint gives the real text. That is of use only if its letters are not escaped.
    escape = for_terminal if misreading_of(block.text) else escape_rtl_and_invisible
    for description in descriptions:
        print(escape(description))
    if block.options.tailoring is not None:
        print("(These findings describe the text as it is displayed without the tailoring.)")
    print()


def _print_lines(explanation: Explanation, notation: str | None, notation_text: str | None) -> None:
    """Print a heading, the characters and the runs of each line."""
    for number, line in enumerate(line_views(explanation.block), start=1):
        if number > 1:
            print()
        direction = "right to left" if line.level % 2 else "left to right"
        print(f"Line {number}: indices {line.start}:{line.end}, paragraph level {line.level} ({direction})\n")
        _print_characters(explanation, line, notation_text)
        if notation:
            print("Display:", escape_rtl_and_invisible(_display_in_notation(explanation.block.text, line, notation)))
        print()
        _print_runs(line)


def _print_characters(explanation: Explanation, line: Line, notation_text: str | None) -> None:
    """Print a table of the line's characters in logical order, and then their indices in visual order."""
    entries = explanation.characters[line.start : line.end]
    rows = []
    for entry in entries:
        code_point = format_code_point(entry.character)
        if notation_text:
            code_point += f" {notation_text[entry.index]}"
        rules = " ".join(f"{rule}:{value}" for rule, value in entry.changes)
        rows.append((entry.index, code_point, entry.name, entry.bidi_class, entry.level, entry.position, rules))
    print_table(("index", "code point", "name", "class", "level", "position", "rules"), rows)
    in_visual_order = sorted(entries, key=lambda entry: entry.position)
    print("\nLeft to right:", *(entry.index for entry in in_visual_order))


def _print_runs(line: Line) -> None:
    """Print a table of the line's runs with their glyphs. A mirrored glyph has its method in brackets."""
    rows = []
    for run in line.runs:
        glyphs = []
        for glyph in run.glyphs:
            mirroring = f"({glyph.mirror})" if glyph.mirror else ""
            glyphs.append(f"{run.font.glyph_name(glyph.id)}@{glyph.cluster}{mirroring}")
        rows.append((f"{run.start}:{run.end}", run.level, run.script, run.font.name, " ".join(glyphs)))
    print_table(("run", "level", "script", "font", "glyphs, as name@index"), rows)
