"""Convert HarfBuzz's shaping tests to the cases that tests/shaping/test_harfbuzz_cases.py reads.

Each test is one line of a `.tests` file, with four fields: `font;options of hb-shape;code points;expected glyphs`.
"""

import argparse
import re
import shlex
from pathlib import PurePosixPath

# hb-shape writes a glyph as name=cluster@x offset,y offset+advance<extents>. Only the name is always there.
GLYPH = re.compile(r"(?P<name>[^=@+<#]+)(=\d+)?(@(?P<x>-?\d+),(?P<y>-?\d+))?(\+(?P<advance>-?\d+))?([<#].*)?")
DIRECTIONS = {"l": "ltr", "r": "rtl"}  # hb-shape reads only the first letter.
# The name becomes a path on this machine, so it must not be able to name another folder or a drive.
FONT_NAME = re.compile(r"\w[\w.+-]*", re.ASCII)


def parse_options(text: str) -> argparse.Namespace:
    """Return the options of hb-shape that a case needs. The others do not change the chosen tests' glyphs."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
    for name in ("--features", "--variations", "--language", "--direction"):
        parser.add_argument(name)
    parser.add_argument("--face-index", type=int)
    parser.add_argument("--no-positions", action="store_true")
    try:
        options, _ = parser.parse_known_args(shlex.split(text))
    except argparse.ArgumentError as error:
        raise ValueError(str(error)) from error
    return options


def parse_glyphs(text: str, *, with_positions: bool) -> list[list[str | int]]:
    """Return [name or id, x, y] for each glyph. Positions are in font units, from the left end of the baseline."""
    glyphs = []
    pen_x = 0
    for field in text.strip("[]").split("|"):
        match = GLYPH.fullmatch(field)
        if not match:
            raise ValueError(f"{field!r} is not a glyph")
        name = int(match["name"]) if match["name"].isdigit() else match["name"]
        position = [pen_x + int(match["x"] or 0), int(match["y"] or 0)]
        glyphs.append([name, *position] if with_positions else [name])
        pen_x += int(match["advance"] or 0)
    return glyphs


def convert_line(line: str) -> dict[str, object]:
    """Return the case for one line of a `.tests` file. Raise ValueError if the line is not a test that we can run."""
    font_path, option_text, code_points, glyphs = line.strip().split(";")
    options = parse_options(option_text)
    font_name = PurePosixPath(font_path).name
    if not FONT_NAME.fullmatch(font_name):
        raise ValueError(f"{font_name!r} is not a plain file name")

    case: dict[str, object] = {
        "font": font_name,
        "text": "".join(chr(int(digits, 16)) for digits in re.findall("[0-9A-Fa-f]+", code_points)),
        "glyphs": parse_glyphs(glyphs, with_positions=not options.no_positions),
    }
    if options.features:
        case["features"] = options.features.split(",")
    if options.variations:
        settings = (setting.split("=") for setting in options.variations.split(","))
        case["variations"] = {axis: float(value) for axis, value in settings}
    if options.language:
        case["language"] = options.language
    if options.face_index is not None:
        case["index"] = options.face_index
    if options.direction:
        if options.direction[0] not in DIRECTIONS:
            raise ValueError(f"the direction {options.direction!r} is not horizontal")
        case["direction"] = DIRECTIONS[options.direction[0]]
    return case
