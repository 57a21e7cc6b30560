"""Record the lines and positions that a release gives, and compare today's results with them.

python tools/seeded_calls.py 1 400 | python tools/record_layouts.py record NAME
    Run this with that release installed. It writes tests/release/stored/NAME/layouts.jsonl.

python tools/record_layouts.py show NAME [NUMBER ...]
    Print the recorded and the present result of these calls. Without numbers, print every call whose result is not
    the expected one.

python tools/record_layouts.py accept NAME NUMBER ...
    Store the present results of these calls in tests/release/corrected/NAME.jsonl. Do this only where the release's
    result was wrong, and first give the reason in tests/release/intended_differences.toml.
"""

import argparse
import json
import re
import sys
import tomllib
import warnings
import zlib
from pathlib import Path

import numpy as np
from PIL import Image

import bidilayout as bl

TESTS = Path(__file__).resolve().parent.parent / "tests"
RELEASE_TESTS = TESTS / "release"
# The tolerance is in pixels. Stored numbers are rounded to hundredths, and shrinking finds a size only to 1/64.
TOLERANCE = 0.02
MASK_CELL_SIZE = 40  # pixels for each character of a mask's rows
INVISIBLE = re.compile("[\u00a0\u00ad\u061c\u200b-\u200f\u2028-\u202e\u2066-\u2069]")


def decode_font(font):
    """Return the path of a font of the tests. Any other name is that of a bundled family."""
    if isinstance(font, list):
        return [decode_font(name) for name in font]
    return str(TESTS / "fonts" / font) if font.endswith(".ttf") else font


def decode_region(region):
    """Return a mask for rows such as "##..##", in which text is placed on "#"."""
    if isinstance(region, str):
        return region
    cells = np.array([[255 if cell == "#" else 0 for cell in row] for row in region], np.uint8)
    return cells.repeat(MASK_CELL_SIZE, axis=0).repeat(MASK_CELL_SIZE, axis=1)


# A call is stored as JSON. These functions restore the options whose values JSON cannot hold.
DECODERS = {
    "font": decode_font,
    "region": decode_region,
    "shadow": lambda fields: bl.Shadow(**fields),
    "tailoring": lambda fields: bl.Tailoring(**fields),
    "tabs": lambda stops: [tuple(stop) if isinstance(stop, list) else stop for stop in stops],
}


def decode_options(options: dict) -> dict:
    return {name: DECODERS[name](value) if name in DECODERS else value for name, value in options.items()}


def decode_text(text):
    """Return a string, or a list of strings, spans and inline images."""
    if isinstance(text, str):
        return text
    if isinstance(text, list):
        return [decode_text(part) for part in text]
    fields = decode_options(text)
    if "image" in fields:
        image = Image.new("RGB", tuple(fields.pop("image")), "teal")
        return bl.Inline(image, **fields)
    return bl.Span(fields.pop("text"), **fields)


def round_pixels(value: float) -> float:
    return round(float(value), 2)


def describe_line(line) -> dict:
    """Return a line's place, its runs as [start, end, level, x, width], and a checksum of its fonts and glyphs."""
    glyphs = [[run.font.name, run.rotation, [(glyph.id, glyph.mirror) for glyph in run.glyphs]] for run in line.runs]
    return {
        "range": [line.start, line.end],
        "x": round_pixels(line.x),
        "width": round_pixels(line.width),
        "baseline": round_pixels(line.baseline),
        "runs": [[run.start, run.end, run.level, round_pixels(run.x), round_pixels(run.width)] for run in line.runs],
        "glyphs": f"{zlib.crc32(json.dumps(glyphs).encode()):08x}",
    }


def describe_layout(layout) -> dict:
    """Return what is recorded of a layout: its size, what did not fit, and its lines."""
    return {
        "size": round_pixels(layout.size),
        "box": [round_pixels(layout.width), round_pixels(layout.height)],
        "overflow": [layout.overflowed, layout.overflow_at],
        "truncation": [layout.truncated, layout.truncated_at],
        "lines": [describe_line(line) for line in layout.lines],
    }


def run_call(call: dict) -> list:
    """Return the strings of `wrap`, or a description of the layout and of each one that `reflow` or `rest` gives."""
    text = decode_text(call["text"])
    options = decode_options(call["options"])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", bl.TextWarning)
        if call.get("function") == "wrap":
            return bl.wrap(text, **options)
        layout = bl.layout(text, **options)
        result = [describe_layout(layout)]
        for method, changes in call.get("then", []):
            if method == "reflow":
                result[-1]["width_limits"] = [round_pixels(layout.min_width), round_pixels(layout.max_width)]
            layout = getattr(layout, method)(**decode_options(changes))
            if layout is None:
                break
            result.append(describe_layout(layout))
    return result


def is_same(old, new) -> bool:
    """Return whether two results are equal, with positions within the tolerance."""
    if isinstance(old, dict):
        return isinstance(new, dict) and all(is_same(value, new.get(key)) for key, value in old.items())
    if isinstance(old, list):
        return isinstance(new, list) and len(old) == len(new) and all(map(is_same, old, new))
    if isinstance(old, float) and isinstance(new, float):
        return round(abs(old - new), 6) <= TOLERANCE
    return old == new


def to_json(value) -> str:
    """Return one line of JSON, with escapes for the characters that an editor would not show."""
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return INVISIBLE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def read_entries(path: Path) -> dict[int, dict]:
    """Read a file with one JSON object on each line, and return the objects by the numbers of their calls."""
    entries = [json.loads(line) for line in path.read_bytes().splitlines()]
    return {entry["number"]: entry for entry in entries}


def write_entries(path: Path, entries: dict[int, dict]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes("".join(to_json(entries[number]) + "\n" for number in sorted(entries)).encode())


def record_path(release: str) -> Path:
    return RELEASE_TESTS / "stored" / release / "layouts.jsonl"


def corrections_path(release: str) -> Path:
    return RELEASE_TESTS / "corrected" / f"{release}.jsonl"


def read_corrections(release: str) -> dict[int, dict]:
    """Return the results that replace a release's wrong ones, by the numbers of their calls."""
    path = corrections_path(release)
    return read_entries(path) if path.exists() else {}


def listed_numbers(release: str) -> set[int]:
    """Return the numbers of the calls whose results are meant to differ from the release's."""
    listing = tomllib.loads((RELEASE_TESTS / "intended_differences.toml").read_text(encoding="utf-8"))
    return {int(number) for difference in listing.get("difference", []) for number in difference.get(release, {})}


def format_result(result: list) -> str:
    """Return a result for reading, with one line of the layout to a line."""
    rows = []
    for item in result:
        if isinstance(item, str):
            rows.append(to_json(item))
        else:
            rows.append(to_json({key: value for key, value in item.items() if key != "lines"}))
            rows += [f"  {to_json(line)}" for line in item["lines"]]
    return "".join(f"  {row}\n" for row in rows)


def format_difference(entry: dict, expected: list, present: list) -> str:
    heading = f"Call {entry['number']}: {to_json(entry['call'])}"
    return f"{heading}\nStored:\n{format_result(expected)}Now:\n{format_result(present)}"


def record(release: str) -> None:
    """Run the calls on standard input, and store them with their results."""
    if record_path(release).exists():
        sys.exit(f"{release} is recorded already, and a record never changes.")
    entries = {}
    for number, line in enumerate(sys.stdin, start=1):
        call = json.loads(line)
        try:
            entries[number] = {"number": number, "call": call, "result": run_call(call)}
        except bl.Error as error:
            print(f"Call {number} is left out, because the release refuses it: {error}", file=sys.stderr)
    write_entries(record_path(release), entries)


def show(release: str, numbers: list[int]) -> None:
    """Print the stored and the present result of these calls, or of all calls whose result has changed."""
    entries = read_entries(record_path(release))
    expected = entries if numbers else entries | read_corrections(release)
    for number in numbers or entries:
        present = run_call(entries[number]["call"])
        if numbers or not is_same(expected[number]["result"], present):
            print(format_difference(entries[number], expected[number]["result"], present))


def accept(release: str, numbers: list[int]) -> None:
    """Store the present results of the calls, and drop the corrections that are no longer listed."""
    listed = listed_numbers(release)
    if unlisted := sorted(set(numbers) - listed):
        sys.exit(f"First give the reason for {unlisted} in tests/release/intended_differences.toml.")
    entries = read_entries(record_path(release))
    corrections = {number: entry for number, entry in read_corrections(release).items() if number in listed}
    for number in numbers:
        corrections[number] = {"number": number, "result": run_call(entries[number]["call"])}
    write_entries(corrections_path(release), corrections)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("action", choices=["record", "show", "accept"])
    parser.add_argument("release")
    parser.add_argument("numbers", type=int, nargs="*")
    arguments = parser.parse_args()
    sys.stdout.reconfigure(encoding="utf-8")
    if arguments.action == "record":
        record(arguments.release)
    elif arguments.action == "show":
        show(arguments.release, arguments.numbers)
    else:
        accept(arguments.release, arguments.numbers)
